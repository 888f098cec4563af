//! The mapping to XML, as one line of the tables:
//!
//! ```text
//! xml|namespace|root|prefix|marks of other namespaces|read-only|forms|types that are text|names
//! ```
//!
//! The forms are a letter for each attribute, and the next field has `y` or `n` for each named type. The names are
//! those that differ in XML, as `e`, `t` or `a` for an entity, a type or an attribute, its number, `=` and the name.

use express_parser::ir::xml::{Form, Mapping};
use express_parser::ir::{Declared, Ir, Type};

pub(super) fn line(ir: &Ir) -> String {
    let mapping = Mapping::new(ir);
    let forms = ir.attributes.ids().map(|id| match mapping.form(id) {
        Form::Attribute => 'a',
        Form::Single => 's',
        Form::Repeated => 'p',
        Form::Tagged => 't',
        Form::Rows => 'r',
        Form::Omitted => '-',
    });
    let types: Vec<_> = ir.types.ids().map(Type::Named).collect();
    let texts = types.iter().map(|ty| if mapping.is_text(ty) { 'y' } else { 'n' });

    let mut names = Vec::new();
    let mut name = |letter: char, index: usize, own: &str, name: &str| {
        names.extend((own != name).then(|| format!("{letter}{index}={name}")));
    };
    ir.entities.iter().for_each(|(id, it)| name('e', id.index(), &it.name, mapping.name(Declared::Entity(id))));
    ir.types.iter().for_each(|(id, it)| name('t', id.index(), &it.name, mapping.name(Declared::Type(id))));
    ir.attributes.iter().for_each(|(id, it)| name('a', id.index(), &it.name, &mapping.attribute_name(id)));
    format!(
        "xml|{}|{}|{}|{}|{}|{}|{}|{}\n",
        mapping.namespace(),
        mapping.root(),
        mapping.prefix(),
        ir.xml.marks.join(" "),
        super::flag(ir.xml.read_only),
        forms.collect::<String>(),
        texts.collect::<String>(),
        names.join(" ")
    )
}
