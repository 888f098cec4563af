//! How a schema's instances stand in XML (ISO 10303-28, as IFC4 configures it).
//!
//! This is the one mapping: the XSD is written from it, the runtime gets it in its tables, and the fragments of XSD
//! on documentation pages are compared with it.

mod configuration;

use rustc_hash::{FxHashMap, FxHashSet};

pub use configuration::Configuration;

use super::{
    AggregateKind, AggregateType, AttributeId, AttributeKind, Bound, Declared, EntityId, Ir, NamedKind, Type, TypeId,
};

/// The type that the entities with no supertype extend.
pub const ANY_ENTITY: &str = "Entity";
/// The XML attributes that have a meaning of their own on any element.
const INSTANCE_ATTRIBUTES: &str = "id ref href path pos nil cType itemType arraySize extraBits entities part21 xmlns";
/// What every XSD declares, or a document holds beside instances.
const FIXED_NAMES: [&str; 9] = [
    ANY_ENTITY,
    "uos",
    "header",
    "express",
    "schema_population",
    "complexEntity",
    "hexBinary",
    "aggregateType",
    "logical",
];
/// With `-wrapper`, the elements for simple values whose type has no name.
const SIMPLE_NAMES: [&str; 4] = ["long", "double", "string", "boolean"];

pub use express_tables::declarations::XmlForm as Form;

/// An attribute as one entity's element has it.
#[derive(Clone, Debug)]
pub struct Member {
    /// Its first declaration.
    pub attribute: AttributeId,
    /// Its name in XML.
    pub name: String,
    /// Never [`Form::Omitted`].
    pub form: Form,
    /// Whether this entity derives it, so that it is not written.
    pub derived: bool,
}

/// The mapping of one schema.
pub struct Mapping<'a> {
    /// The schema.
    pub ir: &'a Ir,
    configured: FxHashMap<AttributeId, Form>,
    /// The declarations that cannot have their own name.
    renamed: FxHashMap<Declared, String>,
}

impl<'a> Mapping<'a> {
    /// The default mapping, but for what the IR's configuration says of attributes that exist and can have that form.
    pub fn new(ir: &'a Ir) -> Self {
        let mut mapping = Self { ir, configured: FxHashMap::default(), renamed: FxHashMap::default() };
        for (entity, name, form) in &ir.xml.forms {
            let attributes = ir.entity_named(entity).map_or(&[][..], |entity| &ir[entity].attributes);
            let found = attributes.iter().find(|&&id| ir[id].name.eq_ignore_ascii_case(name));
            if let Some(&id) = found.filter(|&&id| mapping.can_have(id, *form)) {
                mapping.configured.insert(id, *form);
            }
        }
        let mut taken: FxHashSet<_> = FIXED_NAMES.iter().chain(&SIMPLE_NAMES).map(|&name| name.to_owned()).collect();
        taken.insert(mapping.root().to_owned());
        let entities = ir.entities.iter().map(|(id, it)| (Declared::Entity(id), &it.name, &it.exchange_name));
        let types = ir.types.iter().map(|(id, it)| (Declared::Type(id), &it.name, &it.exchange_name));
        for (id, own, exchanged) in entities.chain(types) {
            let wanted = if own.eq_ignore_ascii_case(exchanged) { own.clone() } else { exchanged.to_ascii_lowercase() };
            let mut name = wanted.clone();
            for number in 2.. {
                if taken.insert(name.clone()) {
                    break;
                }
                name = format!("{wanted}-{number}");
            }
            if name != *own {
                mapping.renamed.insert(id, name);
            }
        }
        mapping
    }

    /// The namespace that is written.
    pub fn namespace(&self) -> String {
        self.ir.xml.namespace.clone().unwrap_or_else(|| format!("urn:express:{}", self.ir.root().name))
    }

    /// The namespace's prefix.
    pub fn prefix(&self) -> &'a str {
        self.ir.xml.prefix.as_deref().unwrap_or("tns")
    }

    /// The name of a document's root element.
    pub fn root(&self) -> &'a str {
        self.ir.xml.root.as_deref().unwrap_or("model")
    }

    /// An entity's or a type's name in XML.
    pub fn name(&self, declared: Declared) -> &str {
        self.renamed.get(&declared).unwrap_or(match declared {
            Declared::Entity(id) => &self.ir[id].name,
            Declared::Type(id) => &self.ir[id].name,
        })
    }

    /// An attribute's name in XML: with a capital, if XML has a use for its own.
    pub fn attribute_name(&self, id: AttributeId) -> String {
        let name = &self.ir[id].name;
        match INSTANCE_ATTRIBUTES.split(' ').any(|reserved| reserved == name) {
            true => name[..1].to_ascii_uppercase() + &name[1..],
            false => name.clone(),
        }
    }

    /// The form of an attribute's first declaration. A redeclaration changes nothing.
    pub fn form(&self, id: AttributeId) -> Form {
        let attribute = &self.ir[id];
        self.configured.get(&id).copied().unwrap_or_else(|| match (&attribute.kind, self.ir.resolve(&attribute.ty)) {
            _ if attribute.redeclares.is_some() => Form::Omitted,
            (AttributeKind::Explicit { .. }, Type::Entity(_) | Type::GenericEntity | Type::Binary(_)) => Form::Single,
            (AttributeKind::Explicit { .. }, _) if self.is_text(&attribute.ty) => Form::Attribute,
            (AttributeKind::Explicit { .. }, _) => Form::Tagged,
            _ => Form::Omitted,
        })
    }

    /// Whether a configuration may give the attribute this form.
    pub fn can_have(&self, id: AttributeId, form: Form) -> bool {
        let attribute = &self.ir[id];
        let (levels, member) = self.levels(&attribute.ty);
        match (&attribute.kind, form) {
            _ if attribute.redeclares.is_some() => false,
            (AttributeKind::Inverse { .. }, Form::Single) => true,
            (AttributeKind::Inverse { .. }, Form::Repeated | Form::Tagged) => !levels.is_empty(),
            (AttributeKind::Explicit { .. }, Form::Tagged) => !levels.is_empty(),
            (AttributeKind::Explicit { .. }, Form::Rows) => levels.len() == 2 && self.is_word(member),
            // A reference can be written at its other end.
            (AttributeKind::Explicit { .. }, Form::Omitted) => !self.is_word(member),
            _ => false,
        }
    }

    /// What an entity's element holds, inherited attributes included, in the order of the elements.
    pub fn members(&self, entity: EntityId) -> Vec<Member> {
        let ir = self.ir;
        let mut taken = FxHashSet::default();
        let attributes = ir[entity].lineage.iter().flat_map(|&owner| &ir[owner].attributes);
        let shown = attributes.map(|&id| (id, self.form(id))).filter(|(_, form)| *form != Form::Omitted);
        let member = |(attribute, form): (AttributeId, Form)| {
            let mut name = self.attribute_name(attribute);
            if !taken.insert(name.to_ascii_lowercase()) {
                name = format!("{}.{name}", self.name(Declared::Entity(ir[attribute].entity)));
            }
            let slot = ir[entity].slots.iter().find(|slot| slot.origin == attribute);
            let derived = slot.is_some_and(|slot| matches!(ir[slot.current].kind, AttributeKind::Derived(_)));
            Member { attribute, name, form, derived }
        };
        shown.map(member).collect()
    }

    /// A type's aggregates from the outside in, and what the innermost holds. A named member is not looked into.
    pub fn levels(&self, ty: &'a Type) -> (Vec<&'a AggregateType>, &'a Type) {
        let Type::Aggregate(outer) = self.ir.resolve(ty) else { return (Vec::new(), ty) };
        let (mut levels, mut member) = (vec![&**outer], &outer.member);
        while let Type::Aggregate(inner) = member {
            levels.push(inner);
            member = &inner.member;
        }
        (levels, member)
    }

    /// Whether a value is plain text: a simple one, or an aggregate of them whose inner sizes the schema fixes.
    pub fn is_text(&self, ty: &'a Type) -> bool {
        let (levels, member) = self.levels(ty);
        let is_fixed = |level: &&AggregateType| matches!(sizes(level), (low @ 1.., Some(high)) if low == high);
        self.is_word(member) && levels.iter().skip(1).all(is_fixed)
    }

    fn is_word(&self, ty: &Type) -> bool {
        match self.ir.resolve(ty) {
            Type::Named(id) => !matches!(self.ir[*id].kind, NamedKind::Select(_)),
            Type::Entity(_) | Type::GenericEntity | Type::Aggregate(_) => false,
            _ => true,
        }
    }

    /// The XSD type of an [attribute](Form::Attribute) or a [single](Form::Single) element of this type, with `xs:`
    /// before XSD's own. None for an aggregate that has no name.
    pub fn type_name(&self, ty: &Type) -> Option<String> {
        let own = |declared| Some(self.name(declared).to_owned());
        let simple = match (ty, self.ir.resolve(ty)) {
            (_, Type::Entity(entity)) => return own(Declared::Entity(*entity)),
            (_, Type::GenericEntity) => ANY_ENTITY,
            (Type::Named(id), Type::Aggregate(_)) => return Some(format!("List-{}", own(self.first_name(*id))?)),
            (Type::Named(id), _) => return own(Declared::Type(*id)),
            (_, Type::Aggregate(_)) => return None,
            (_, Type::Integer) => "xs:long",
            (_, Type::Real | Type::Number) => "xs:double",
            (_, Type::Boolean) => "xs:boolean",
            (_, Type::Logical) => "logical",
            (_, Type::Binary(_)) => "hexBinary",
            _ => "xs:normalizedString",
        };
        Some(simple.to_owned())
    }

    /// The last of a chain of types that are defined on one another.
    fn first_name(&self, mut id: TypeId) -> Declared {
        while let NamedKind::Defined(Type::Named(base)) = self.ir[id].kind {
            id = base;
        }
        Declared::Type(id)
    }

    /// The name that the elements for members of this type are named after.
    pub fn member_name(&self, ty: &Type) -> &str {
        match ty {
            Type::Named(id) => self.name(Declared::Type(*id)),
            Type::Integer => "long",
            Type::Real | Type::Number => "double",
            Type::Boolean => "boolean",
            Type::Logical => "logical",
            Type::Binary(_) => "hexBinary",
            _ => "string",
        }
    }
}

/// The least and the most members of an aggregate, as far as constants tell.
pub fn sizes(aggregate: &AggregateType) -> (i64, Option<i64>) {
    let constant = |bound| if let Bound::Constant(value) = bound { Some(value) } else { None };
    match (aggregate.kind, constant(aggregate.low), constant(aggregate.high)) {
        (AggregateKind::Array, Some(low), Some(high)) => {
            let size = high.saturating_sub(low).saturating_add(1);
            (size, Some(size))
        }
        (AggregateKind::Array, ..) => (0, None),
        (_, low, high) => (low.unwrap_or(0), high),
    }
}

impl Ir {
    /// Takes the configuration of its XML, if that is for a schema of this name.
    #[doc(hidden)]
    pub fn configure_xml(&mut self, configuration: &Configuration) {
        if configuration.schema.eq_ignore_ascii_case(&self.root().name) {
            self.xml = configuration.clone();
        }
    }
}
