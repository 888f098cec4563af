//! EXPRESS text that has been parsed already, without its layout and remarks.

use std::iter;

/// Words, string literals and single other characters, each with where it starts.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    iter::from_fn(move || {
        let start = skip_gap(rest);
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let length = match start.chars().next()? {
            '\'' => string_length(start),
            c if is_word(c) => start.find(|c| !is_word(c)).unwrap_or(start.len()),
            c => c.len_utf8(),
        };
        let token;
        (token, rest) = start.split_at(length);
        Some((text.len() - start.len(), token))
    })
}

/// `text` with each run of white space and remarks as one space, and none just inside brackets.
pub fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    let mut end = 0;
    for (start, token) in tokens(text) {
        let tight = line.is_empty() || line.ends_with(['(', '[']) || matches!(token, ")" | "]" | "," | ";");
        if start > end && !tight {
            line.push(' ');
        }
        line += token;
        end = start + token.len();
    }
    line
}

fn skip_gap(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if text.starts_with("--") {
            text = text.find(['\n', '\r']).map_or("", |end| &text[end..]);
        } else if text.starts_with("(*") {
            text = &text[remark_length(text.as_bytes())..];
        } else {
            return text;
        }
    }
}

fn remark_length(text: &[u8]) -> usize {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < text.len() {
        (depth, at) = match text[at..] {
            [b'(', b'*', ..] => (depth + 1, at + 2),
            [b'*', b')', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    at
}

fn string_length(text: &str) -> usize {
    let mut end = 0;
    // A doubled quote reads as one literal straight after another.
    while text[end..].starts_with('\'') {
        end = text[end + 1..].find('\'').map_or(text.len(), |close| end + close + 2);
    }
    end
}

#[cfg(test)]
mod tests {
    use super::one_line;

    #[test]
    fn remarks_go_and_strings_stay() {
        let text = " f( a (* é (* 'nested *) *)\r\n\t, -- it's\r 'b  ''(*--' )\u{a0}> 1";
        assert_eq!(one_line(text), "f(a, 'b  ''(*--') > 1");
    }
}
