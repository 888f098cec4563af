//! The fields of a line.

use std::fmt::Write;

use express_parser::ir::*;

/// EXPRESS text for showing by itself: without the indentation of its surroundings, and without blank lines.
pub fn dedented(source: &str) -> String {
    let source = if source.contains('\t') { &source.replace('\t', "    ") } else { source };
    let lines: Vec<_> = source
        .split('\n')
        .flat_map(|line| line.split('\r'))
        .map(str::trim_end)
        .filter(|line| !line.is_empty())
        .collect();
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let common = lines.iter().skip(1).map(|line| indent(line)).min().unwrap_or(0);
    // The first line starts where the declaration does. A closing keyword belongs under it, and anything else inside.
    let closes =
        lines.last().is_some_and(|last| last.trim_start().get(..4).is_some_and(|it| it.eq_ignore_ascii_case("END_")));
    let margin = if closes { "\n" } else { "\n  " };
    lines
        .iter()
        .enumerate()
        .map(|(number, line)| if number == 0 { line } else { &line[common..] })
        .collect::<Vec<_>>()
        .join(margin)
}

pub(super) fn flag(on: bool) -> &'static str {
    if on { "y" } else { "" }
}

pub(super) fn ids<T>(ids: &[Id<T>]) -> String {
    let mut words = String::with_capacity(5 * ids.len());
    ids.iter().for_each(|id| push_number(&mut words, id.index()).push(' '));
    words.pop();
    words
}

/// Most of the tables is small numbers, on which `write!` would take most of the time.
pub(super) fn push_number(out: &mut String, number: usize) -> &mut String {
    if number >= 10 {
        push_number(out, number / 10);
    }
    out.push(char::from(b'0' + (number % 10) as u8));
    out
}

pub(super) fn declared(all: &[Declared]) -> String {
    let word = |declared: &Declared| match declared {
        Declared::Entity(entity) => format!("e{}", entity.index()),
        Declared::Type(ty) => format!("t{}", ty.index()),
    };
    all.iter().map(word).collect::<Vec<_>>().join(" ")
}

pub(super) fn bound(bound: Bound) -> String {
    match bound {
        Bound::Constant(value) => value.to_string(),
        Bound::Open => "?".to_owned(),
        Bound::Computed(formula) => format!("={}", formula.index()),
    }
}

/// Leaves only printable ASCII and no `"`, so that the tables can stand in a raw Rust string.
pub(super) fn text(text: &str) -> String {
    let (mut encoded, mut rest) = (String::with_capacity(text.len() + text.len() / 8), text);
    while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'%' | b'|' | b'"' | ..b' ' | 0x7f..)) {
        let mut after = rest[at..].chars();
        encoded.push_str(&rest[..at]);
        match after.next() {
            Some('\n') => encoded.push_str("%00000A"),
            other => _ = write!(encoded, "%{:06X}", other.map_or(0, u32::from)),
        }
        rest = after.as_str();
    }
    encoded + rest
}

pub(super) fn subtype_expression(expression: &SubtypeExpr) -> String {
    let (operator, operands) = match expression {
        SubtypeExpr::Entity(entity) => return entity.index().to_string(),
        SubtypeExpr::OneOf(operands) => ("oneof", operands),
        SubtypeExpr::And(operands) => ("and", operands),
        SubtypeExpr::AndOr(operands) => ("andor", operands),
    };
    format!("{operator} {} {}", operands.len(), operands.iter().map(subtype_expression).collect::<Vec<_>>().join(" "))
}
