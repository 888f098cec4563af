//! The schema tables of `express-runtime`, worked out here for generated code and the interpreter alike.
//!
//! They are text, so that generated bindings hold them as one string that takes no time to compile. Each line is
//! a record, and `|` separates its fields. Declarations are numbered by their order, as in the IR. A flag is empty
//! when off, a list has spaces between its members, and in free text `%` and six hexadecimal digits stand for a
//! character. A bound is a number, `?`, or `=` and a formula.
//!
//! ```text
//! schema|version|name|partial
//! items|names
//! entity|name|keyword|TYPEOF names|abstract|lineage|attributes|WHERE rules
//! constraint|text|TOTAL_OVER|expression, in prefix order with operand counts    (of the entity before it)
//! attribute|name|entity|first declaration|type|kind and its fields
//! rule|name|text|description|defect|scope and its fields                        (WHERE rules, then UNIQUE rules)
//! signature|parameter types and result type                                     (one for each algorithm)
//! type|name|keyword|TYPEOF names|rules|form and its fields                      (named types, then the others)
//! constants|names                                                               (if there are any)
//! alphabet|type|characters|first characters|reason
//! routines|how many rules, formulas, functions and constants
//! interface|what is not interfaced in full, as the module `interface` describes it
//! xml|the mapping to XML, as the module `xml` describes it
//! code|kind|name|variables|trees                                                (for each routine, unless given on demand)
//! ```

mod code;
mod fields;
mod interface;
mod xml;

use std::fmt::Write;

use express_parser::Span;
use express_parser::ir::*;
use rustc_hash::FxHashMap;

pub(crate) use self::code::{add_code, code_line, words};
pub use self::fields::dedented;
use self::fields::{bound, declared, flag, ids, subtype_expression, text};
use crate::routine::Routine;

/// The version of the format, which is also that of the calls that generated code makes.
pub const VERSION: u32 = 2;

/// The tables of a schema, up to its code.
pub(crate) fn declarations(ir: &Ir) -> String {
    let mut encoder = Encoder { ir, out: String::new(), unnamed: String::new(), unnamed_ids: FxHashMap::default() };
    encoder.line(&["schema", &VERSION.to_string(), &text(&ir.root().name), flag(ir.partial)]);
    for items in ir.items.values().as_slice().chunks(8) {
        encoder.line(&["items", &items.iter().map(|item| &*item.name).collect::<Vec<_>>().join(" ")]);
    }
    ir.entities.values().for_each(|entity| encoder.entity(entity));
    ir.attributes.iter().for_each(|(id, attribute)| encoder.attribute(id, attribute));
    encoder.rules();
    for algorithm in ir.algorithms.values() {
        let parameters = algorithm.body.variables.values().take(algorithm.parameter_count).map(|it| &it.ty);
        let types: Vec<_> = parameters.chain(&algorithm.result).map(|ty| encoder.type_id(ty)).collect();
        encoder.line(&["signature", &types.join(" ")]);
    }
    ir.types.values().for_each(|ty| encoder.named_type(ty));
    let constants: Vec<_> = ir.constants.values().map(|constant| &*constant.name).collect();
    if !constants.is_empty() {
        encoder.line(&["constants", &constants.join(" ")]);
    }
    for (ty, [characters, first, reason]) in &ir.alphabets {
        encoder.line(&["alphabet", &ty.index().to_string(), &text(characters), &text(first), &text(reason)]);
    }
    encoder.line(&["routines", &Routine::counts(ir).map(|count| count.to_string()).join(" ")]);
    encoder.out + &encoder.unnamed + &interface::line(ir) + &xml::line(ir)
}

/// A select's members as values are told apart: a type defined on an entity counts as that entity.
pub fn leaves(ir: &Ir, select: &Select) -> Vec<Declared> {
    let mut seen = rustc_hash::FxHashSet::default();
    let plain = |&leaf: &Declared| match leaf {
        Declared::Type(ty) => match ir.resolve(&Type::Named(ty)) {
            Type::Entity(entity) => Declared::Entity(*entity),
            _ => leaf,
        },
        Declared::Entity(_) => leaf,
    };
    select.leaves.iter().map(plain).filter(|&leaf| seen.insert(leaf)).collect()
}

/// A select's members that are defined on an entity, where no other member could be meant for the same instance.
fn types_on_entities<'a>(ir: &'a Ir, select: &'a Select) -> impl Iterator<Item = TypeId> + 'a {
    let entity_of = |leaf: Declared| match ir.resolve(&leaf.into()) {
        Type::Entity(entity) => Some(*entity),
        _ => None,
    };
    select.leaves.iter().filter_map(move |&leaf| {
        let Declared::Type(ty) = leaf else { return None };
        let own = entity_of(leaf)?;
        let others = select.leaves.iter().filter(|&&other| other != leaf);
        let mut others = others.filter_map(|&other| entity_of(other));
        others.all(|it| !ir[own].lineage.contains(&it) && !ir[it].lineage.contains(&own)).then_some(ty)
    })
}

struct Encoder<'a> {
    ir: &'a Ir,
    out: String,
    /// The lines of the unnamed types, and their numbers by form.
    unnamed: String,
    unnamed_ids: FxHashMap<String, usize>,
}

impl Encoder<'_> {
    fn line(&mut self, fields: &[&str]) {
        fields.iter().for_each(|field| self.out.extend([field, "|"]));
        self.out.pop();
        self.out.push('\n');
    }

    fn entity(&mut self, entity: &Entity) {
        let (names, lineage) = (entity.qualified_names.join(" "), ids(&entity.lineage));
        let (attributes, rules) = (ids(&entity.attributes), ids(&entity.rules));
        self.line(&[
            "entity",
            &entity.name,
            &entity.exchange_name,
            &names,
            flag(entity.is_abstract),
            &lineage,
            &attributes,
            &rules,
        ]);
        for constraint in &entity.constraints {
            // The clause of a large supertype runs to pages, and a finding names the subtypes at fault anyway.
            let source = self.ir.text(constraint.span).split_whitespace().take(101).collect::<Vec<_>>().join(" ");
            let source =
                source.char_indices().nth(200).map_or(source.clone(), |(end, _)| format!("{}…", &source[..end]));
            let expression = constraint.expression.as_ref().map(subtype_expression).unwrap_or_default();
            self.line(&["constraint", &text(&source), &ids(&constraint.total_over), &expression]);
        }
    }

    fn attribute(&mut self, id: AttributeId, attribute: &Attribute) {
        let kind = match attribute.kind {
            AttributeKind::Explicit { optional } => if optional { "optional" } else { "required" }.to_owned(),
            AttributeKind::Derived(formula) => format!("derived|{}", formula.index()),
            AttributeKind::Inverse { entity, attribute } => {
                format!("inverse|{}|{}", entity.index(), attribute.index())
            }
            AttributeKind::ExternalInverse { .. } => "external".to_owned(),
        };
        let (origin, ty) = (attribute.redeclares.unwrap_or(id), self.type_id(&attribute.ty));
        self.line(&["attribute", &attribute.name, &ids(&[attribute.entity]), &ids(&[origin]), &ty, &kind]);
    }

    fn rules(&mut self) {
        let ir = self.ir;
        for (id, rule) in ir.rules.iter() {
            let (scope, documentation) = match rule.owner {
                RuleOwner::Entity(_) => ("entity", &rule.documentation),
                RuleOwner::Type(_) => ("type", &rule.documentation),
                RuleOwner::Global(owner) if rule.documentation.text.is_empty() => ("global", &ir[owner].documentation),
                RuleOwner::Global(_) => ("global", &rule.documentation),
            };
            self.rule(&ir.rule_name(id), rule.span, documentation, rule.defect.as_deref(), scope);
        }
        for (id, entity) in ir.entities.iter() {
            for rule in &entity.unique_rules {
                let scope = format!("unique|{}|{}", id.index(), ids(&rule.attributes));
                self.rule(&format!("{}.{}", entity.name, rule.label), rule.span, &rule.documentation, None, &scope);
            }
        }
    }

    fn rule(&mut self, name: &str, span: Span, documentation: &Documentation, defect: Option<&str>, scope: &str) {
        let summary = documentation
            .text
            .split("\n\n")
            .next()
            .unwrap_or_default()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        self.line(&[
            "rule",
            name,
            &text(&dedented(self.ir.text(span))),
            &text(&summary),
            &text(defect.unwrap_or_default()),
            scope,
        ]);
    }

    fn named_type(&mut self, ty: &NamedType) {
        let form = match &ty.kind {
            NamedKind::Defined(underlying) => self.form(underlying),
            NamedKind::Enumeration(it) => {
                format!("enumeration|{}", ids(&it.items.iter().map(|it| it.item).collect::<Vec<_>>()))
            }
            NamedKind::Select(select) => {
                let with_rules: Vec<_> = select
                    .nested
                    .iter()
                    .copied()
                    .chain(types_on_entities(self.ir, select))
                    .filter(|&it| !self.ir[it].rules.is_empty())
                    .collect();
                // Which way a value comes in matters only to rules, and to the keywords of types defined on selects.
                let is_defined = |&it: &TypeId| matches!(self.ir[it].kind, NamedKind::Defined(_));
                let is_flat = with_rules.is_empty() && !select.nested.iter().any(is_defined);
                let members = if is_flat { &[][..] } else { &select.members };
                format!("select|{}|{}|{}", declared(&leaves(self.ir, select)), ids(&with_rules), declared(members))
            }
            NamedKind::External => "any".to_owned(),
        };
        self.line(&["type", &ty.name, &ty.exchange_name, &ty.qualified_names.join(" "), &ids(&ty.rules), &form]);
    }

    fn type_id(&mut self, ty: &Type) -> String {
        if let Type::Named(id) = ty {
            return id.index().to_string();
        }
        let (form, next) = (self.form(ty), self.ir.types.len() + self.unnamed_ids.len());
        let id = self.unnamed_ids.entry(form).or_insert_with_key(|form| {
            _ = writeln!(self.unnamed, "type|{}||||{form}", text(&self.ir.describe(ty)));
            next
        });
        id.to_string()
    }

    fn form(&mut self, ty: &Type) -> String {
        let width = |width: &Option<Width>| {
            width.map_or("?|".to_owned(), |it| format!("{}|{}", bound(it.limit), flag(it.fixed)))
        };
        match ty {
            Type::Integer | Type::Real | Type::Number | Type::Boolean | Type::Logical => {
                self.ir.describe(ty).to_ascii_lowercase()
            }
            Type::String(limit) => format!("string|{}", width(limit)),
            Type::Binary(limit) => format!("binary|{}", width(limit)),
            Type::Entity(id) => format!("entity|{}", id.index()),
            Type::Named(id) => format!("defined|{}", id.index()),
            Type::Aggregate(it) => {
                let (kind, member) = (it.kind.spelling().to_ascii_lowercase(), self.type_id(&it.member));
                format!(
                    "{kind}|{}|{}|{}|{}|{member}",
                    bound(it.low),
                    bound(it.high),
                    flag(it.unique),
                    flag(it.optional)
                )
            }
            Type::GenericEntity => "generic-entity".to_owned(),
            Type::Generic => "any".to_owned(),
        }
    }
}
