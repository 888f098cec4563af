//! The encodings of characters in strings (ISO 10303-21, 6.4.3).

use std::fmt::Write;

use encoding_rs::Encoding;

use super::Problem;
use super::charset::Charset;
use super::gaps::{after_gap, joined, without_line_breaks};
use super::quotes::{ESCAPE, after_doubled};

pub(super) const LOWER_CASE_DIGITS: Problem =
    Problem::StrictOnly("a hexadecimal code holds lower-case letters; write it in capitals");

/// Decodes a string's content. What cannot be decoded stays as written. The first problem of each kind is returned.
pub(super) fn decode(content: &[u8], charset: Charset) -> (String, [Option<Problem>; 4]) {
    let mut text = String::with_capacity(content.len());
    match usual(content, |character| text.push(character)) {
        Some(()) => (text, [None; 4]),
        None => decode_any(content, charset),
    }
}

/// Gives the characters of a faultless string with only the common escapes, as nearly all are. None for any other.
#[inline]
pub(super) fn usual(mut rest: &[u8], mut push: impl FnMut(char)) -> Option<()> {
    let coded = |digits: &[u8]| char::from_u32(hexadecimal(digits)?).filter(|_| digits.iter().all(|it| *it < b'a'));
    loop {
        let (character, after) = match rest {
            [] => return Some(()),
            [plain @ (b' '..=b'&' | b'('..=b'[' | b']'..=b'~'), after @ ..]
            | [b'\\', plain @ b'\\', after @ ..]
            | [b'\'', plain @ b'\'', after @ ..] => (char::from(*plain), after),
            [b'\\', b'S', b'\\', low @ (b' '..=b'&' | b'('..=b'~'), after @ ..] => (char::from(low | 0x80), after),
            [b'\\', b'X', b'\\', high, low, after @ ..] => (coded(&[*high, *low])?, after),
            [b'\\', b'X', b'2', b'\\', run @ ..] => {
                let mut run = run;
                loop {
                    let (digits, after) = run.split_at_checked(4)?;
                    match after.strip_prefix(b"\\X0\\") {
                        Some(after) => break (coded(digits)?, after),
                        None => push(coded(digits)?),
                    }
                    run = after;
                }
            }
            _ => return None,
        };
        push(character);
        rest = after;
    }
}

fn decode_any(content: &[u8], charset: Charset) -> (String, [Option<Problem>; 4]) {
    let content = without_line_breaks(content);
    let plain = decode_bytes(&content, charset);
    // A writer that knows nothing of the code page doubles a `\` or a `'` even where it is half of a character.
    let (is_jis, is_sound) = (content.contains(&ESCAPE), |problems: &[_; 4]| matches!(problems, [_, None, ..]));
    let is_doubled = |at: usize| match content[..=at] {
        [.., 0x80..=0xFF, b'\\', b'\\'] => true,
        [.., b'\\', b'\\'] | [.., b'\'', b'\''] => is_jis,
        _ => false,
    };
    if (!is_sound(&plain.1) || is_jis && plain.0.contains('\u{FFFD}')) && (0..content.len()).any(is_doubled) {
        let single: Vec<_> = (0..content.len()).filter(|&at| !is_doubled(at)).map(|at| content[at]).collect();
        let mended = decode_bytes(&single, charset);
        if is_sound(&mended.1) && !mended.0.contains('\u{FFFD}') {
            return mended;
        }
    }
    plain
}

fn decode_bytes(content: &[u8], charset: Charset) -> (String, [Option<Problem>; 4]) {
    let (raw, of_bytes) = charset.decode(content);
    let mut decoder = Decoder::run_over(&raw, true);
    if decoder.fault == Some(Problem::LoneBackslash) {
        // In a path such as `D:\jobs\N\a.ifc` there is no directive.
        decoder = Decoder::run_over(&raw, false);
    }
    let control = raw
        .bytes()
        .any(|byte| byte.is_ascii_control())
        .then_some(Problem::Illegal(r"a string holds a control character, which was kept; write it as a \X\ code"));
    (decoder.decoded, [of_bytes, decoder.fault, decoder.irregularity, control])
}

struct Decoder<'a> {
    rest: &'a str,
    decoded: String,
    /// The part of ISO 8859 that `\S\` refers to, unless it is the first.
    page: Option<&'static Encoding>,
    takes_print_directives: bool,
    fault: Option<Problem>,
    /// What leaves no doubt, but is not as the standard has it.
    irregularity: Option<Problem>,
}

impl<'a> Decoder<'a> {
    fn run_over(rest: &'a str, takes_print_directives: bool) -> Self {
        let decoded = String::with_capacity(rest.len());
        let mut decoder = Self { rest, decoded, page: None, takes_print_directives, fault: None, irregularity: None };
        while let Some(special) = memchr::memchr2(b'\\', b'\'', decoder.rest.as_bytes()) {
            decoder.decoded.push_str(&decoder.rest[..special]);
            decoder.rest = &decoder.rest[special..];
            let length = decoder.special().unwrap_or_else(|problem| {
                decoder.fault.get_or_insert(problem);
                decoder.push('\\', 1)
            });
            decoder.rest = &decoder.rest[length..];
        }
        decoder.decoded.push_str(decoder.rest);
        decoder
    }

    /// Decodes the quote or the directive that `rest` starts with, and returns its length.
    fn special(&mut self) -> Result<usize, Problem> {
        let bytes = self.rest.as_bytes();
        let length = match *bytes {
            [b'\'', ..] => self.push('\'', after_doubled(bytes, 0).unwrap_or(1)),
            [_, b'\\', ..] => self.push('\\', 2),
            [_, b'N' | b'F', b'\\', ..] if self.takes_print_directives => 3,
            [_, b'S', b'\\', low @ b' '..=b'~', ..] => {
                // Some writers double the quote here as they do elsewhere.
                let quotes = bytes[3..].iter().take_while(|&&byte| byte == b'\'').count();
                let is_doubled = quotes > 0 && quotes % 2 == 0;
                self.irregular(is_doubled, Problem::StrictOnly(r"the quote after \S\ is doubled; write it once"));
                self.push(self.upper_half(low | 0x80)?, 4 + usize::from(is_doubled))
            }
            [_, b'P', part @ b'A'..=b'I', b'\\', ..] => {
                let label = format!("iso-8859-{}", part - b'A' + 1);
                self.page = Encoding::for_label(label.as_bytes()).filter(|_| part != b'A');
                4
            }
            [_, b'X', b'\\', high, low, ..] => {
                self.push(hexadecimal(&[high, low]).and_then(char::from_u32).ok_or(Problem::BadDirective)?, 5)
            }
            [_, b'X' | b'x', b'2', b'\\', ..] => self.run(4).ok_or(Problem::BadDirective)?,
            [_, b'X' | b'x', b'4', b'\\', ..] => self.run(8).ok_or(Problem::BadDirective)?,
            _ => return Err(Problem::LoneBackslash),
        };
        let is_code = matches!(bytes, [b'\\', b'X' | b'x', ..]);
        self.irregular(is_code && bytes[..length].iter().any(u8::is_ascii_lowercase), LOWER_CASE_DIGITS);
        Ok(length)
    }

    fn irregular(&mut self, is_so: bool, problem: Problem) {
        self.irregularity = self.irregularity.or(is_so.then_some(problem));
    }

    fn push(&mut self, character: char, length: usize) -> usize {
        self.decoded.push(character);
        length
    }

    fn upper_half(&self, byte: u8) -> Result<char, Problem> {
        let Some(page) = self.page else { return Ok(char::from(byte)) };
        let byte = [byte];
        let text = page.decode_without_bom_handling_and_without_replacement(&byte);
        text.and_then(|text| text.chars().next()).ok_or(Problem::BadDirective)
    }

    /// Decodes a `\X2\` or `\X4\` run of codes with `digits` digits each, and returns its length.
    fn run(&mut self, digits: usize) -> Option<usize> {
        let mut codes = Vec::new();
        let mut rest = &self.rest.as_bytes()[4..];
        loop {
            let mut length = 0;
            loop {
                length += rest[length..].iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
                match after_gap(rest, length) {
                    after if after > length => length = after,
                    _ => break,
                }
            }
            let run = joined(&rest[..length]);
            run.len().is_multiple_of(digits).then_some(())?;
            codes.extend(run.chunks(digits).filter_map(hexadecimal));
            let [b'\\', b'X' | b'x', b'0', b'\\', after @ ..] = &rest[length..] else { return None };
            rest = after;
            // Some writers give each half of a surrogate pair a run of its own.
            match rest.strip_prefix(b"\\X2\\") {
                Some(next) if digits == 4 && matches!(codes.last(), Some(0xD800..=0xDBFF)) => rest = next,
                _ => break,
            }
        }
        let has_pairs = codes.iter().any(|code| (0xD800..=0xDFFF).contains(code));
        self.irregular(has_pairs, Problem::StrictOnly(r"a \X2\ run holds a surrogate pair; write a \X4\ code"));
        self.irregular(codes.is_empty(), Problem::StrictOnly(r"a \X2\ or \X4\ run is empty; remove it"));
        let text: Option<String> = match digits {
            4 => char::decode_utf16(codes.iter().map(|&code| code as u16)).map(Result::ok).collect(),
            _ => codes.into_iter().map(char::from_u32).collect(),
        };
        self.decoded.push_str(&text?);
        Some(self.rest.len() - rest.len())
    }
}

fn hexadecimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |value, &digit| Some(value << 4 | char::from(digit).to_digit(16)?))
}

/// Writes `text` as a string token of printable ASCII.
pub(crate) fn encode(text: &str, out: &mut String) {
    out.push('\'');
    let mut open_run = 0;
    for character in text.chars() {
        let digits = match character {
            ' '..='~' => 0,
            '\0'..='\u{ffff}' => 4,
            _ => 8,
        };
        if digits != open_run {
            out.push_str(if open_run == 0 { "" } else { "\\X0\\" });
            out.push_str(["", "\\X2\\", "\\X4\\"][digits / 4]);
            open_run = digits;
        }
        match character {
            '\'' => out.push_str("''"),
            '\\' => out.push_str("\\\\"),
            ' '..='~' => out.push(character),
            _ => _ = write!(out, "{:0digits$X}", u32::from(character)),
        }
    }
    out.push_str(if open_run == 0 { "'" } else { "\\X0\\'" });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_way_agrees_with_the_full_decoder() {
        let pieces = r"a ' '' \ \\ \S\ \X\ \X2\ \X4\ \X0\ \PB\ \N\ E4 e4 00 00E4 D83D DE00 G".split(' ');
        let pieces: Vec<_> = pieces.chain(["", "\n", "\x7F", "é"]).collect();
        let mut taken = 0;
        for number in 0..pieces.len().pow(4) {
            let content: String = (0..4).map(|at| pieces[number / pieces.len().pow(at) % pieces.len()]).collect();
            if usual(content.as_bytes(), |_| ()).is_some() {
                let [short, full] = [decode, decode_any].map(|decode| decode(content.as_bytes(), Charset::default()));
                assert!(short == full, "{content}: {} against {}", short.0, full.0);
                taken += 1;
            }
        }
        assert!(taken > 10_000, "{taken}");
    }
}
