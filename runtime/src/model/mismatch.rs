//! Says how a value differs from its type, and what to write instead. Accessors and findings share the words.

use super::UntypedModel;
use crate::part21::{Cell, Token};
use crate::schema::{Leaf, ShapeId, TypeId, TypeKind};
use crate::text::{excerpt, some_of};

impl UntypedModel {
    #[cold]
    pub(crate) fn describe_mismatch(&self, cell: Cell<'_>, ty: Option<TypeId>) -> String {
        let (tables, found) = (self.tables(), self.show(cell));
        let expected = ty.map_or("a value", |ty| &tables[ty].name);
        let kind = ty.map_or(&TypeKind::Any, |ty| &tables[ty].kind);
        if let Some(what) = self.external(cell).or_else(|| self.constant(cell)) {
            return format!("refers to {what}");
        }
        let advice = match (cell.token(), kind) {
            (Token::Dangling(name), _) => return format!("refers to #{name}, which does not exist"),
            (Token::Unset, _) => return format!("a value of {expected} is required, found $"),
            (Token::Bad, _) if found.is_empty() => return format!("a value of {expected} is missing"),
            (Token::Bad, _) if let Some(limit) = limit_of(&cell.spelling()) => {
                return format!("expected {expected}, found `{found}`, which is beyond the limit: {limit}");
            }
            (Token::Bad, _) => {
                return format!("expected {expected}, found `{found}`, which is no Part 21 value that can be read");
            }
            (Token::Star, _) => {
                ", which is only for attributes that a subtype derives; write a value, or $ if it is optional"
                    .to_owned()
            }
            (Token::Reference(index), _) if self.row(index).1.shape == ShapeId::BROKEN => {
                ", which could not be read".to_owned()
            }
            (Token::Reference(index), _) => format!(" {}", excerpt(&self.at(index).entity_name())),
            (Token::Typed(written, value), TypeKind::Select(select)) => {
                match written.and_then(|it| tables.listed_as(select.id, it)) {
                    Some(listed) => format!(
                        ", whose type that select does not list; write {}({})",
                        tables[listed].keyword,
                        self.show(value)
                    ),
                    None => ", whose type is not in that select".to_owned(),
                }
            }
            (Token::Typed(written, _), _) if written.zip(ty).is_some_and(|(it, ty)| !tables.narrows(it, ty)) => {
                ", which is of another type".to_owned()
            }
            (Token::Typed(_, value), _) => {
                format!("; only a select takes a type's name, so write {}", self.show(value))
            }
            (Token::String, TypeKind::Enumeration(_)) => "; write an item between dots, without quotes".to_owned(),
            (_, TypeKind::Enumeration(items)) => {
                format!(
                    "; the items are {}",
                    some_of(items.iter().map(|&item| format!(".{}.", tables[item])), items.len())
                )
            }
            (_, TypeKind::Select(select)) if select.leaves.iter().any(|leaf| matches!(leaf, Leaf::Type(_))) => {
                format!("; a select takes a value with its type's name, as in TYPE({found})")
            }
            (_, TypeKind::Aggregate(_)) => "; write the members in parentheses".to_owned(),
            (_, TypeKind::Boolean) => "; write .T. or .F.".to_owned(),
            (_, TypeKind::Logical) => "; write .T., .F. or .U.".to_owned(),
            (_, TypeKind::Integer) => "; write a whole number, without a point".to_owned(),
            (_, TypeKind::Real | TypeKind::Number) => "; write a number".to_owned(),
            (_, TypeKind::String(_)) => "; write a string, in single quotes".to_owned(),
            _ => String::new(),
        };
        format!("expected {expected}, found {found}{advice}")
    }
}

/// The limit that keeps a token from being read, if it has the form of a number or a reference.
fn limit_of(token: &str) -> Option<String> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = token.strip_prefix(['+', '-']).unwrap_or(token);
    if token.strip_prefix('#').is_some_and(is_digits) {
        Some(format!("an instance name is at most #{}", u64::MAX))
    } else if is_digits(unsigned) {
        Some(format!("an integer lies between {} and {}", i64::MIN, i64::MAX))
    } else {
        let is_huge = unsigned.starts_with(|it: char| it.is_ascii_digit()) && unsigned.parse() == Ok(f64::INFINITY);
        is_huge.then(|| format!("a real's size is at most {:E}", f64::MAX))
    }
}
