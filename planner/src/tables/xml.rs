//! The mapping to XML as the tables have it.

use express_parser::ir::xml::Mapping;
use express_parser::ir::{Declared, Id, Ir, Type};
use express_tables::declarations::Xml;

use super::id;

pub(super) fn of(ir: &Ir) -> Xml {
    fn renamed<T, To: From<u32>>(own: Id<T>, declared: &str, in_xml: &str) -> Option<(To, String)> {
        (declared != in_xml).then(|| (id(own), in_xml.to_owned()))
    }
    let mapping = Mapping::new(ir);
    let types: Vec<_> = ir.types.ids().map(Type::Named).collect();
    let entity_names = ir.entities.iter().map(|(id, it)| renamed(id, &it.name, mapping.name(Declared::Entity(id))));
    let type_names = ir.types.iter().map(|(id, it)| renamed(id, &it.name, mapping.name(Declared::Type(id))));
    let attribute_names = ir.attributes.iter().map(|(id, it)| renamed(id, &it.name, &mapping.attribute_name(id)));
    Xml {
        namespace: mapping.namespace().to_string(),
        root: mapping.root().to_string(),
        prefix: mapping.prefix().to_string(),
        marks: ir.xml.marks.clone(),
        read_only: ir.xml.read_only,
        forms: ir.attributes.ids().map(|id| mapping.form(id)).collect(),
        is_text: types.iter().map(|ty| mapping.is_text(ty)).collect(),
        entity_names: entity_names.flatten().collect(),
        type_names: type_names.flatten().collect(),
        attribute_names: attribute_names.flatten().collect(),
    }
}
