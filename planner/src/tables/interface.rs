//! What of the imported schemas does not count in full, and what an error has left incomplete.

use express_parser::ir::Ir;
use express_parser::ir::links::Need;
use express_tables::declarations::Interface;

use super::id;

pub(super) fn of(ir: &Ir) -> Interface {
    let links = &ir.links;
    let incomplete = ir.entities.ids().filter(|it| links.incomplete.contains(it)).map(id).collect();
    // What is missing from a partial schema may interface anything.
    if ir.partial {
        return Interface { incomplete, ..Interface::default() };
    }
    let mut foreign_items: Vec<_> = links.foreign_items.iter().map(|&(ty, item)| (id(ty), id(item))).collect();
    foreign_items.sort_unstable();
    Interface {
        incomplete,
        foreign: ir.entities.ids().filter(|&it| links.foreign.contains(&Need::Entity(it))).map(id).collect(),
        dependent: ir.entities.ids().filter(|it| links.dependent.contains(it)).map(id).collect(),
        foreign_types: ir.types.ids().filter(|&it| links.foreign.contains(&Need::Type(it))).map(id).collect(),
        foreign_items,
    }
}
