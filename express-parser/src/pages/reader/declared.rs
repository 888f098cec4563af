//! The names in a declaration, by which the tables about it are recognised.

use std::collections::{HashMap, HashSet};

use crate::ast::{self, DeclarationKind, Underlying};
use crate::ir::{self, Ir, NamedKind};
use crate::pages::notation::Notation;
use crate::pages::words::Cursor;
use crate::{Sources, syntax};

/// What one declaration holds. The keys are in lower case.
#[derive(Debug, Default)]
pub(in crate::pages) struct Declared {
    pub name: String,
    pub is_entity: bool,
    pub supertypes: Vec<String>,
    attributes: HashMap<String, Own>,
    /// How many of the attributes have a position of their own.
    pub slots: usize,
    /// The labels of rules, and the items of an enumeration.
    members: HashSet<String>,
}

#[derive(Debug)]
pub(in crate::pages) struct Own {
    pub role: Role,
    /// The last name in its type.
    pub base: String,
}

#[derive(Debug, PartialEq)]
pub(in crate::pages) enum Role {
    /// With its index among the entity's own explicit attributes.
    Slot(usize),
    /// It redeclares an attribute of this supertype.
    Redeclaration(String),
    /// Derived or inverse.
    Computed,
}

impl Declared {
    /// Reads the EXPRESS of one declaration. Its faults are reported when the page is compiled.
    pub fn parse(express: &str) -> Declared {
        let mut sources = Sources::default();
        let file = sources.add("", express.to_owned());
        let parsed = syntax::parse(&sources, file, true, &mut Vec::new());
        let Some(declaration) = parsed.bare.declarations.first() else { return Declared::default() };
        let mut declared = Declared { name: declaration.name.to_string(), ..Declared::default() };
        let mut labels: Vec<&ast::Name> = Vec::new();
        match &declaration.kind {
            DeclarationKind::Entity(entity) => {
                declared.is_entity = true;
                declared.supertypes = entity.supertypes.iter().map(ToString::to_string).collect();
                for attribute in &entity.attributes {
                    let above = attribute.redeclares.as_ref().and_then(|path| path.entity.as_ref());
                    let is_explicit = matches!(attribute.kind, ast::AttributeKind::Explicit { .. });
                    let above = above.map(|name| name.text.as_str());
                    declared.add(&attribute.name.text, sources.text(attribute.ty.span), above, is_explicit);
                }
                labels.extend(entity.rules.iter().flat_map(|rule| &rule.label));
                labels.extend(entity.unique_rules.iter().flat_map(|rule| &rule.label));
            }
            DeclarationKind::Type(ty) => {
                labels.extend(ty.rules.iter().flat_map(|rule| &rule.label));
                if let Underlying::Enumeration(choices) = &ty.underlying {
                    labels.extend(choices.items.iter().map(|item| &item.name));
                }
            }
            DeclarationKind::Rule(rule) => labels.extend(rule.rules.iter().flat_map(|rule| &rule.label)),
            _ => {}
        }
        declared.with_members(labels.into_iter().map(|name| name.text.as_str()))
    }

    pub fn of_entity(ir: &Ir, entity: &ir::Entity) -> Declared {
        let supertypes = entity.supertypes.iter().map(|&id| ir[id].name.clone()).collect();
        let mut declared = Declared { name: entity.name.clone(), is_entity: true, supertypes, ..Declared::default() };
        for attribute in entity.attributes.iter().map(|&id| &ir[id]) {
            let above = attribute.redeclares.map(|origin| ir[ir[origin].entity].name.as_str());
            let is_explicit = matches!(attribute.kind, ir::AttributeKind::Explicit { .. });
            declared.add(&attribute.name, &ir.describe(&attribute.ty), above, is_explicit);
        }
        let unique = entity.unique_rules.iter().map(|rule| rule.label.as_str());
        declared.with_members(entity.rules.iter().map(|&id| ir[id].label.as_str()).chain(unique))
    }

    pub fn of_type(ir: &Ir, ty: &ir::NamedType) -> Declared {
        let items = if let NamedKind::Enumeration(enumeration) = &ty.kind { &enumeration.items[..] } else { &[] };
        let labels = ty.rules.iter().map(|&id| ir[id].label.as_str());
        let declared = Declared { name: ty.name.clone(), ..Declared::default() };
        declared.with_members(labels.chain(items.iter().map(|item| item.name.as_str())))
    }

    fn add(&mut self, name: &str, ty: &str, redeclares_from: Option<&str>, is_explicit: bool) {
        let role = match redeclares_from {
            Some(supertype) => Role::Redeclaration(supertype.to_owned()),
            None if is_explicit => Role::Slot(self.slots),
            None => Role::Computed,
        };
        self.slots += usize::from(matches!(role, Role::Slot(_)));
        let base = Notation::read(&mut Cursor(ty)).map(|ty| ty.base).unwrap_or_default();
        self.attributes.insert(name.to_ascii_lowercase(), Own { role, base });
    }

    fn with_members<'a>(mut self, names: impl Iterator<Item = &'a str>) -> Declared {
        self.members.extend(names.map(str::to_ascii_lowercase));
        self
    }

    pub fn attribute(&self, name: &str) -> Option<&Own> {
        self.attributes.get(&name.to_ascii_lowercase())
    }

    pub fn has_member(&self, name: &str) -> bool {
        self.members.contains(&name.to_ascii_lowercase())
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn has_supertype(&self, name: &str) -> bool {
        self.supertypes.iter().any(|supertype| supertype.eq_ignore_ascii_case(name))
    }
}
