//! The plan of a migration, from the difference of two schemas and their maps.

use express_parser::CompiledMaps;
use express_parser::diff::Correspondence;
use express_parser::ir::Ir;
use express_tables::migration::{self, Map};

use crate::Plan;
use crate::tables::id;

/// The plan as the runtime takes it.
pub fn migration(old: &Ir, new: &Ir, maps: Vec<Map>) -> migration::Plan {
    let Correspondence { entities, types, renamed_attributes } = Correspondence::new(old, new);
    migration::Plan {
        entities: entities.into_iter().map(|it| it.map(id)).collect(),
        types: types.into_iter().map(|it| it.map(id)).collect(),
        renamed_attributes: renamed_attributes.into_iter().map(|(old, new)| (id(old), id(new))).collect(),
        maps,
    }
}

/// The plan and the maps' code as text, which `Migration::from_tables` reads.
pub fn migration_tables(old: &Ir, new: &Ir, maps: &CompiledMaps) -> [String; 2] {
    let code = maps.code.as_ref().map(|ir| Plan::new(ir).pack_tables());
    [express_tables::encode(&migration(old, new, maps.maps.clone())), code.unwrap_or_default()]
}
