//! Part 21 text for what XML has no form for. It is ASCII, whatever the file's encoding was.

use std::fmt::Write;

use crate::UntypedModel;
use crate::part21::{Cell, Token, write_string};
use crate::schema::ShapeId;

/// A record without its name. None if it could not be read, or has parts whose values cannot be told apart.
pub(super) fn record(model: &UntypedModel, index: u32) -> Option<String> {
    let (segment, row) = model.row(index);
    let mut out = model.at(index).entity_name().to_ascii_uppercase();
    if row.shape == ShapeId::BROKEN || out.contains('+') {
        return None;
    }
    if let Some(&entity) = model.shape(row.shape).parts.first() {
        out = model.tables()[entity].keyword.to_string();
    }
    list(model, segment.cells(row.positions()), &mut out);
    Some(out)
}

fn list<'m>(model: &UntypedModel, cells: impl Iterator<Item = Cell<'m>>, out: &mut String) {
    out.push('(');
    for (position, cell) in cells.enumerate() {
        out.push_str(if position == 0 { "" } else { "," });
        value(model, cell, out);
    }
    out.push(')');
}

pub(super) fn value(model: &UntypedModel, cell: Cell<'_>, out: &mut String) {
    let token = || cell.spelling().replace(|it| !matches!(it, ' '..='~'), "?");
    match cell.token() {
        Token::String => write_string(&cell.string(), out),
        Token::Binary => _ = write!(out, "\"{}\"", token()),
        Token::UnknownItem => _ = write!(out, ".{}.", token()),
        Token::Real | Token::Bad => out.push_str(&token()),
        Token::List(members) => list(model, cell.segment.cells(members), out),
        Token::Typed(_, inner) => {
            out.push_str(&cell.keyword(model.tables()));
            list(model, [inner].into_iter(), out);
        }
        _ => _ = write!(out, "{}", model.show(cell)),
    }
}
