//! The XML schema (ISO 10303-28) of an EXPRESS schema.

mod builder;
mod entities;
mod frame;
mod markup;
mod types;

use std::collections::{BTreeMap, HashSet};

use express_parser::ir::xml::Mapping;
use express_parser::ir::{AttributeId, AttributeKind, EntityId, Ir, Type};

use markup::node;

/// The XML schema of one EXPRESS schema.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Xsd {
    /// The EXPRESS schema's name, as declared.
    pub schema: String,
    /// The document.
    pub text: String,
}

struct Writer<'a> {
    ir: &'a Ir,
    mapping: &'a Mapping<'a>,
    /// The attributes that some subtype derives, and so leaves out.
    derivable: HashSet<AttributeId>,
    /// XSD has single inheritance, so these entities have subtypes that do not extend them.
    bypassed: HashSet<EntityId>,
    /// The types that need an element of their own, by its name.
    wrappers: BTreeMap<String, Type>,
    /// The types of rows by name, each with its members' type and the least length that any use allows.
    rows: BTreeMap<String, (String, i64)>,
}

fn write(ir: &Ir) -> Xsd {
    let mapping = Mapping::new(ir);
    let derived = ir.attributes.values().filter(|attribute| matches!(attribute.kind, AttributeKind::Derived(_)));
    let mut writer = Writer {
        ir,
        mapping: &mapping,
        derivable: derived.filter_map(|attribute| attribute.redeclares).collect(),
        bypassed: entities::bypassed(ir),
        wrappers: BTreeMap::new(),
        rows: BTreeMap::new(),
    };
    let mut declarations = writer.document();
    declarations.extend(ir.entities.ids().flat_map(|id| writer.entity(id)));
    declarations.extend(ir.types.ids().flat_map(|id| writer.named_type(id)));
    declarations.extend(writer.wrappers_and_rows());
    declarations.extend(writer.common());
    let schema = node("schema")
        .with("xmlns:xs", "http://www.w3.org/2001/XMLSchema")
        .with(&format!("xmlns:{}", mapping.prefix()), mapping.namespace())
        .with("targetNamespace", mapping.namespace())
        .with("elementFormDefault", "qualified")
        .with("attributeFormDefault", "unqualified");
    let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
    schema.children(declarations).write(0, &mut text);
    Xsd { schema: ir.root().name.clone(), text }
}

impl Writer<'_> {
    /// A reference to a declaration of this XSD, unless the name is one of XSD's own.
    fn qualified(&self, name: &str) -> String {
        if name.starts_with("xs:") { name.to_owned() } else { format!("{}:{name}", self.mapping.prefix()) }
    }
}
