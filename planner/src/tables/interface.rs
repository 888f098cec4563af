//! What of the imported schemas does not count in full, and what an error has left incomplete.
//!
//! ```text
//! interface|incomplete entities|foreign entities|dependent entities|foreign types|foreign items, each after its type
//! ```

use express_parser::ir::links::Need;
use express_parser::ir::{Id, Ir};

use super::ids;

/// Nothing for a schema that has neither imports nor errors.
pub(super) fn line(ir: &Ir) -> String {
    fn those<T>(all: impl Iterator<Item = Id<T>>, keep: impl Fn(&Id<T>) -> bool) -> String {
        ids(&all.filter(keep).collect::<Vec<_>>())
    }
    let links = &ir.links;
    // What is missing from a partial schema may interface anything.
    let is_foreign = |need| !ir.partial && links.foreign.contains(&need);
    let mut items: Vec<_> = links.foreign_items.iter().filter(|_| !ir.partial).collect();
    items.sort_unstable();
    let items: Vec<_> = items.iter().map(|(ty, item)| format!("{} {}", ty.index(), item.index())).collect();
    let fields = [
        those(ir.entities.ids(), |id| links.incomplete.contains(id)),
        those(ir.entities.ids(), |&id| is_foreign(Need::Entity(id))),
        those(ir.entities.ids(), |id| !ir.partial && links.dependent.contains(id)),
        those(ir.types.ids(), |&id| is_foreign(Need::Type(id))),
        items.join(" "),
    ];
    if fields.iter().all(String::is_empty) { String::new() } else { format!("interface|{}\n", fields.join("|")) }
}
