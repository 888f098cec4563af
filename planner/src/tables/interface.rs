//! What of the imported schemas does not count in full, and what an error has left incomplete.

use express_parser::ir::Ir;
use express_parser::ir::links::Need;
use express_tables::declarations::{Interface, UnknownLayout};

use super::{id, ids};

pub(super) fn of(ir: &Ir) -> Interface {
    let links = &ir.links;
    let incomplete = ir.entities.ids().filter(|it| links.incomplete.contains(it)).map(id).collect();
    let unknown_layouts = ir.entities.iter().filter_map(|(entity, it)| {
        let layout = it.unknown_layout.as_ref()?;
        let (leading, trailing) = (layout.leading as u32, layout.trailing as u32);
        Some(UnknownLayout { entity: id(entity), lacking: ids(&layout.lacking), leading, trailing })
    });
    let unknown_layouts = unknown_layouts.collect();
    // What is missing from a partial schema may interface anything.
    if ir.partial {
        return Interface { incomplete, unknown_layouts, ..Interface::default() };
    }
    let mut foreign_items: Vec<_> = links.foreign_items.iter().map(|&(ty, item)| (id(ty), id(item))).collect();
    foreign_items.sort_unstable();
    Interface {
        incomplete,
        foreign: ir.entities.ids().filter(|&it| links.foreign.contains(&Need::Entity(it))).map(id).collect(),
        dependent: ir.entities.ids().filter(|it| links.dependent.contains(it)).map(id).collect(),
        foreign_types: ir.types.ids().filter(|&it| links.foreign.contains(&Need::Type(it))).map(id).collect(),
        foreign_items,
        unknown_layouts,
    }
}
