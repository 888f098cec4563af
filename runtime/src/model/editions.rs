//! What the earlier editions of a schema allow, for a file that names one of them and is read with the later one.
//!
//! The tables hold it as text. A line `editions NAME…` says which files the lines after it are for.
//!
//! | Line | In those editions |
//! | --- | --- |
//! | `optional Entity.Attribute` | The attribute need not be set |
//! | `items Type ITEM…` | The enumeration has these items too |
//! | `member Select Type` | The select lists this type |
//! | `values Entity COUNT` | A record has this many values; those that both editions have stand in the same places |
//! | `without Owner.Label` | There is no such rule, or it says something else |

use super::UntypedModel;
use crate::part21::{Cell, Token};
use crate::schema::{AttributeId, RuleId, ShapeId, Tables, TypeId, by_keyword};

#[derive(Clone, Default)]
pub(crate) struct Earlier {
    optional: Vec<AttributeId>,
    items: Vec<(TypeId, String)>,
    members: Vec<(TypeId, TypeId)>,
    counts: Vec<(ShapeId, u32)>,
    pub lacking_rules: Vec<RuleId>,
}

impl Earlier {
    /// What is allowed in any edition that a file may be of.
    pub fn new(tables: &Tables, may_be: impl Fn(&str) -> bool) -> Self {
        let (mut earlier, mut applies) = (Self::default(), false);
        for line in tables.earlier_editions.lines() {
            match line.strip_prefix("editions ") {
                Some(names) => applies = names.split(' ').any(&may_be),
                None if applies => _ = earlier.add(tables, &line.split(' ').collect::<Vec<_>>()),
                None => {}
            }
        }
        earlier
    }

    /// None if the line is about something that the schema lacks, as one that pages have changed may.
    fn add(&mut self, tables: &Tables, words: &[&str]) -> Option<()> {
        let ty = |name: &str| by_keyword(&tables.type_keywords, name.as_bytes());
        match *words {
            ["optional", name] => {
                let (entity, name) = name.split_once('.')?;
                let mut slots = tables.own_slots(tables.entity_named(entity)?);
                self.optional.push(slots.find(|&it| *tables[it].name == *name)?);
            }
            ["items", name, ref items @ ..] => {
                let enumeration = ty(name)?;
                self.items.extend(items.iter().map(|&item| (enumeration, item.to_owned())));
            }
            ["member", select, member] => self.members.push((ty(select)?, ty(member)?)),
            ["values", entity, count] => {
                self.counts.push((ShapeId::simple(tables.entity_named(entity)?), count.parse().ok()?));
            }
            ["without", rule] => self.lacking_rules.push(tables.rule_named(rule)?),
            _ => return None,
        }
        Some(())
    }
}

impl UntypedModel {
    /// Whether a value that is not of its type is of that type in the file's own edition.
    pub(crate) fn is_earlier_value(&self, cell: Cell<'_>, ty: TypeId, attribute: Option<AttributeId>) -> bool {
        let has_item = |item: &str| self.earlier.items.iter().any(|it| it.0 == ty && it.1.eq_ignore_ascii_case(item));
        match cell.token() {
            Token::Unset => attribute.is_some_and(|it| self.earlier.optional.contains(&it)),
            Token::Item(item) => has_item(&self.tables()[item]),
            Token::UnknownItem => has_item(&cell.spelling()),
            Token::Typed(Some(written), _) => self.earlier.members.contains(&(ty, written)),
            _ => false,
        }
    }

    /// Whether a record has as many values as its entity has in the file's own edition.
    pub(crate) fn has_earlier_count(&self, index: u32) -> bool {
        let row = self.row(index).1;
        self.earlier.counts.contains(&(row.shape, row.count))
    }
}
