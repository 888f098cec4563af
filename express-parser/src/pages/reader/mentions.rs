//! Tells a declaration from what only looks like the start of one: a heading, an entry in a list, or a sketch.

use crate::pages::words::Cursor;

const CLAUSES: [&str; 8] = ["ABSTRACT", "SUPERTYPE", "SUBTYPE", "DERIVE", "INVERSE", "UNIQUE", "WHERE", "SELF"];

/// Whether `rest`, which follows a declaration's keyword, is a name and then nothing that a declaration goes on with.
pub(super) fn is_bare(rest: &str) -> bool {
    let mut rest = Cursor(rest);
    rest.identifier();
    skip_remarks(&mut rest);
    if !rest.symbol(";") && (["=", "(", ":"].iter().any(|it| rest.symbol(it)) || rest.keyword("FOR")) {
        return false;
    }
    skip_remarks(&mut rest);
    match rest.identifier() {
        Some(word) => !CLAUSES.contains(&word) && !rest.symbol(":") && !rest.symbol(","),
        None => true,
    }
}

fn skip_remarks(rest: &mut Cursor) {
    loop {
        let end = match () {
            () if rest.symbol("(*") => "*)",
            () if rest.symbol("--") => "\n",
            () => return,
        };
        rest.0 = rest.0.split_once(end).map_or("", |(_, after)| after);
    }
}

/// The offset of the first `...` or `…` in `text` that is in no string and no remark.
pub(super) fn ellipsis(text: &str) -> Option<usize> {
    let mut dots = text.match_indices(['.', '…']).filter(|&(at, dot)| dot == "…" || text[at..].starts_with("..."));
    let mut read = 0;
    dots.find_map(|(at, _)| {
        read = skip_code(text, read, at);
        (read == at).then_some(at)
    })
}

/// Where the ellipsis ends that stands for the rest of a declaration. One in the prose after it does not count.
pub(super) fn trailing_ellipsis(text: &str) -> Option<usize> {
    let (before, after) = text.split_at(ellipsis(text)?);
    let line = before.rsplit('\n').next().unwrap_or(before).trim();
    let is_alone = line.is_empty() && after.lines().next().unwrap_or("").trim_matches(['.', '…', ' ', ';']).is_empty();
    let is_code = is_alone || before.trim_end().ends_with([';', ':', '=', '(', ',']) || !before.contains(['\n', ';']);
    is_code.then(|| text.len() - after.trim_start_matches(['.', '…']).len())
}

/// Reads EXPRESS from `at` up to `limit`, and further if a string or a remark runs past it.
pub(super) fn skip_code(text: &str, mut at: usize, limit: usize) -> usize {
    let bytes = text.as_bytes();
    while at < limit {
        let rest = &bytes[at..];
        at += match rest {
            [b'\'', string @ ..] => match string.iter().position(|byte| b"'\n".contains(byte)) {
                Some(end) if string[end] == b'\'' => end + 2,
                _ => 1,
            },
            [b'-', b'-', ..] => rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len()),
            [b'(', b'*', ..] => remark_length(rest),
            _ => 1,
        };
    }
    at
}

fn remark_length(remark: &[u8]) -> usize {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 && at < remark.len() {
        (at, depth) = match remark[at..] {
            [b'(', b'*', ..] => (at + 2, depth + 1),
            [b'*', b')', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}
