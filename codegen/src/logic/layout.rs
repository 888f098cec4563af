//! Lines and indentation for generated logic.
//!
//! Code is put together as text with marks in it, which say where a line may break. The marks are control characters,
//! which no name and no escaped literal holds. A group stays on one line if it fits, and else takes all its own breaks.

const WIDTH: usize = 120;
/// Arguments up to this long are not worth a line of their own.
const SHORT: usize = 60;

const OPEN: char = '\u{1}';
const CLOSE: char = '\u{2}';
const SPACE_OR_BREAK: char = '\u{3}';
const BREAK: char = '\u{4}';
const INDENT: char = '\u{5}';
const DEDENT: char = '\u{6}';
/// These three show only in a group that breaks.
const COMMA: char = '\u{7}';
const OPEN_BRACE: char = '\u{e}';
const CLOSE_BRACE: char = '\u{f}';

pub(super) fn group(text: &str) -> String {
    format!("{OPEN}{text}{CLOSE}")
}

/// `left operator right`, which breaks with the group around it.
pub(super) fn infix(left: &str, operator: &str, right: &str) -> String {
    format!("{left}{INDENT}{SPACE_OR_BREAK}{operator} {right}{DEDENT}")
}

/// `receiver.call`, which breaks only if the call cannot start on the receiver's line.
pub(super) fn chain(receiver: &str, call: &str) -> String {
    format!("{receiver}{OPEN}{INDENT}{BREAK}.{DEDENT}{CLOSE}{call}")
}

/// Items with commas between them.
pub(super) fn list(open: &str, items: &[String], close: &str) -> String {
    let is_hugged = matches!(items, [.., last] if last.starts_with("&|") || items.len() == 1 && last.starts_with("&["));
    if is_hugged || items.iter().map(String::len).sum::<usize>() <= SHORT {
        return format!("{open}{}{close}", items.join(", "));
    }
    let items = items.join(&format!(",{SPACE_OR_BREAK}"));
    format!("{open}{OPEN}{INDENT}{BREAK}{items}{COMMA}{DEDENT}{BREAK}{CLOSE}{close}")
}

/// `function(arguments)`
pub(super) fn call(function: &str, arguments: &[String]) -> String {
    list(&format!("{function}("), arguments, ")")
}

/// `&[items]`
pub(super) fn slice(items: &[String]) -> String {
    list("&[", items, "]")
}

/// `&|parameter| body`
pub(super) fn closure(parameter: &str, body: &str) -> String {
    format!("&|{parameter}| {OPEN}{INDENT}{OPEN_BRACE}{body}{DEDENT}{CLOSE_BRACE}{CLOSE}")
}

/// An expression in braces, which breaks with the group around it.
pub(super) fn braced(value: &str) -> String {
    format!("{{{INDENT}{SPACE_OR_BREAK}{value}{DEDENT}{SPACE_OR_BREAK}}}")
}

/// Lines in braces.
pub(super) fn block(lines: &[String]) -> String {
    if lines.is_empty() { "{}".to_owned() } else { format!("{{{INDENT}\n{}{DEDENT}\n}}", lines.join("\n")) }
}

/// The text without its marks, this many levels deep.
pub(super) fn render(text: &str, mut level: usize) -> String {
    let (mut out, mut column) = (String::with_capacity(text.len() * 5 / 4), 0);
    // How many of the open groups, from the innermost, are on one line.
    let mut flat = 0;
    for (position, character) in text.char_indices() {
        let mut put = |character: char| {
            if column == 0 && character != '\n' {
                column = 4 * level;
                out.extend(std::iter::repeat_n(' ', column));
            }
            out.push(character);
            column = if character == '\n' { 0 } else { column + 1 };
        };
        match (character, flat > 0) {
            (INDENT, _) => level += 1,
            (DEDENT, _) => level -= 1,
            (OPEN, true) => flat += 1,
            (OPEN, false) => flat = usize::from(fits(&text[position..], column.max(4 * level))),
            (CLOSE, is_flat) => flat -= usize::from(is_flat),
            (SPACE_OR_BREAK, true) => put(' '),
            (BREAK | COMMA | OPEN_BRACE | CLOSE_BRACE, true) => {}
            (SPACE_OR_BREAK | BREAK, false) => put('\n'),
            (COMMA, false) => put(','),
            (OPEN_BRACE, false) => "{\n".chars().for_each(put),
            (CLOSE_BRACE, false) => "\n}".chars().for_each(put),
            _ => put(character),
        }
    }
    out
}

/// Whether the group that `text` starts with fits on the line, with what follows it up to the next chance to break.
fn fits(text: &str, mut column: usize) -> bool {
    let (mut depth, mut has_closed) = (0, false);
    for character in text.chars() {
        match character {
            '\n' | SPACE_OR_BREAK | BREAK | OPEN_BRACE | CLOSE_BRACE if has_closed => return true,
            '\n' => return false,
            OPEN => depth += 1,
            CLOSE => {
                depth -= 1;
                has_closed |= depth == 0;
            }
            BREAK | INDENT | DEDENT | COMMA | OPEN_BRACE | CLOSE_BRACE => {}
            _ if column >= WIDTH => return false,
            _ => column += 1,
        }
    }
    true
}
