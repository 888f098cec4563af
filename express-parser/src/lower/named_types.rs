//! TYPE declarations: defined types, enumerations and selects, with their extensions.

use std::sync::Mutex;

use rustc_hash::FxHashSet;

use super::graph::{Edges, Relation};
use super::scopes::Symbol;
use super::types::Setting;
use super::{Context, Site};
use crate::ast::{self, Underlying};
use crate::caseless::NameMap;
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::ir::*;
use crate::{Span, limits};

/// Enumeration items by name.
#[derive(Default)]
pub(super) struct Items<'a> {
    /// Each with the enumerations that list it themselves.
    pub declared: NameMap<'a, (ItemId, Vec<TypeId>)>,
    /// Those of external enumerations, found in expressions. Their identifiers follow the others.
    pub external: Mutex<NameMap<'a, ItemId>>,
}

impl<'a> Context<'a> {
    pub(super) fn define_types(&mut self) {
        let mut edges: Edges = (0..self.types.len()).map(|index| self.define_type(index)).collect();
        edges.resize(self.ir.types.len(), Vec::new());
        let had_edge: Vec<_> = edges.iter().map(|edges| !edges.is_empty()).collect();
        let relation = Relation { code: Code::DefinitionCycle, verb: "is defined by" };
        self.untangle(&mut edges, &relation, |index| self.types[index].name);
        for id in self.ir.types.ids().filter(|id| had_edge[id.index()] && edges[id.index()].is_empty()) {
            self.ir.types[id].kind = NamedKind::Defined(Type::Generic);
        }
        self.check_extensions();
        self.merge_extensions();
        for id in self.ir.types.ids() {
            self.flatten_select(id);
        }
    }

    /// Defines a type by what it says itself. Returns the type that it is defined or based on.
    fn define_type(&mut self, index: usize) -> Vec<(usize, Span)> {
        let (id, Site { syntax, scope, .. }) = (Id::new(index), self.types[index]);
        let choices = match &syntax.underlying {
            Underlying::Enumeration(choices) | Underlying::Select(choices) => choices,
            Underlying::Defined(written) => {
                let ty = self.lower_type(written, scope, Setting::Schema);
                let edge = match innermost(&ty) {
                    Type::Named(on) => vec![(on.index(), written.span)],
                    _ => Vec::new(),
                };
                self.ir.types[id].kind = NamedKind::Defined(ty);
                return edge;
            }
        };
        self.warn_of_duplicates(choices.items.iter().map(|item| &item.name));
        let ast::Choices { extensible, generic_entity, .. } = *choices;
        let base = choices.based_on.as_ref();
        let base = base.and_then(|name| Some((self.require(scope, name, "a type", Symbol::named_type)?, name.span)));
        let based_on = base.map(|(base, _)| base);
        self.ir.types[id].kind = if matches!(syntax.underlying, Underlying::Select(_)) {
            let members = choices.items.iter().filter_map(|item| {
                self.named_type(&item.name, scope)
                    .or_else(|| self.keeps_going.then(|| self.stand_in(scope, &item.name)))
            });
            let (mut members, leaves, nested) = (members.collect::<Vec<_>>(), Vec::new(), Vec::new());
            let undefined_base = choices.based_on.as_ref().filter(|_| self.keeps_going && base.is_none());
            members.extend(undefined_base.map(|name| self.stand_in(scope, name)));
            // A member that is undefined could be anything, and must cause no further errors.
            let extensible = extensible || members.len() < choices.items.len();
            NamedKind::Select(Select { members, leaves, nested, extensible, generic_entity, based_on })
        } else {
            let items = choices.items.iter().map(|item| self.declare_item(item, id)).collect();
            NamedKind::Enumeration(Enumeration { items, extensible, based_on })
        };
        base.map(|(base, span)| (base.index(), span)).into_iter().collect()
    }

    fn declare_item(&mut self, item: &'a ast::Item, enumeration: TypeId) -> EnumerationItem {
        let name = item.name.text.to_string();
        let (id, enumerations) = self
            .items
            .declared
            .entry(item.name.key())
            .or_insert_with(|| (self.ir.items.push(Item { name: name.to_ascii_uppercase() }), Vec::new()));
        if enumerations.last() != Some(&enumeration) {
            enumerations.push(enumeration);
        }
        EnumerationItem { name, item: *id, documentation: item.documentation.clone() }
    }

    pub(super) fn based_on(&self, id: TypeId) -> Option<TypeId> {
        match &self.ir[id].kind {
            NamedKind::Enumeration(enumeration) => enumeration.based_on,
            NamedKind::Select(select) => select.based_on,
            _ => None,
        }
    }

    /// Makes each BASED_ON name a type of the same kind, or nothing.
    fn check_extensions(&mut self) {
        for id in self.ir.types.ids() {
            let Some(named) = self.based_on(id) else { continue };
            let renamed = Type::Named(named);
            let base = if let Type::Named(base) = self.ir.resolve(&renamed) { *base } else { named };
            let (is_same_kind, extensible) = match (&self.ir[id].kind, &self.ir[base].kind) {
                (NamedKind::Select(_), NamedKind::Select(base)) => (true, base.extensible),
                (NamedKind::Enumeration(_), NamedKind::Enumeration(base)) => (true, base.extensible),
                _ => (false, false),
            };
            let is_unknown = matches!(self.ir[base].kind, NamedKind::External | NamedKind::Defined(Type::Generic));
            if !extensible && !is_unknown {
                let (severity, fault) = match self.ir[id].kind {
                    _ if is_same_kind => (Severity::Warning, "EXTENSIBLE"),
                    NamedKind::Select(_) => (Severity::Error, "a SELECT"),
                    _ => (Severity::Error, "an ENUMERATION"),
                };
                let name = self.types[id.index()].name;
                let message = format!("`{name}` is based on `{}`, which is not {fault}", self.ir[base].name);
                let diagnostic = Diagnostic::new(severity, Code::BadExtension, name.span, message);
                self.report(diagnostic.with_related(self.ir[base].span, "declared here"));
            }
            if let NamedKind::Enumeration(Enumeration { based_on, .. }) | NamedKind::Select(Select { based_on, .. }) =
                &mut self.ir.types[id].kind
            {
                *based_on = is_same_kind.then_some(base);
            }
        }
    }

    /// Gives each enumeration and select the choices of its bases and of its extensions, each once.
    fn merge_extensions(&mut self) {
        let mut families = vec![Vec::new(); self.ir.types.len()];
        let bases = |id| std::iter::successors(self.based_on(id), |&base| self.based_on(base));
        for id in self.ir.types.ids() {
            families[id.index()].extend([id].into_iter().chain(bases(id)));
            families[id.index()].reverse();
        }
        for id in self.ir.types.ids() {
            bases(id).for_each(|base| families[base.index()].push(id));
        }
        let own: Vec<_> = self.ir.types.values().map(|ty| ty.kind.clone()).collect();
        for (id, family) in self.ir.types.ids().zip(families) {
            let family = family.iter().map(|relative| &own[relative.index()]);
            match &mut self.ir.types[id].kind {
                NamedKind::Enumeration(enumeration) => {
                    let mut seen = FxHashSet::default();
                    let items = family.flat_map(|kind| match kind {
                        NamedKind::Enumeration(relative) => relative.items.as_slice(),
                        _ => &[],
                    });
                    enumeration.items = items.filter(|item| seen.insert(item.item)).cloned().collect();
                }
                NamedKind::Select(select) => {
                    let mut seen = FxHashSet::default();
                    let members = family.flat_map(|kind| match kind {
                        NamedKind::Select(relative) => relative.members.as_slice(),
                        _ => &[],
                    });
                    select.members = members.copied().filter(|&member| seen.insert(member)).collect();
                }
                _ => {}
            }
        }
    }

    /// The select that a type is, or renames.
    pub(super) fn as_select<'t>(&'t self, ty: &'t Type) -> Option<&'t Select> {
        let Type::Named(id) = self.ir.resolve(ty) else { return None };
        if let NamedKind::Select(select) = &self.ir[*id].kind { Some(select) } else { None }
    }

    /// Fills in `leaves` and `nested`. Extensions can make a select hold itself, which adds nothing.
    fn flatten_select(&mut self, id: TypeId) {
        let NamedKind::Select(select) = &self.ir[id].kind else { return };
        let (mut leaves, mut nested) = (Vec::new(), Vec::new());
        let mut seen = FxHashSet::from_iter([Declared::Type(id)]);
        let mut pending: Vec<_> = select.members.iter().rev().map(|&member| (member, 1)).collect();
        while let Some((member, depth)) = pending.pop() {
            match member {
                _ if !seen.insert(member) => {}
                _ if depth > limits::CHAIN => {
                    let (name, limit) = (self.types[id.index()].name, limits::CHAIN);
                    let message = format!("`{name}` holds selects that are nested more than {limit} deep");
                    return self.error(Code::Limit, name.span, message);
                }
                Declared::Type(inner) if self.as_select(&Type::Named(inner)).is_some() => {
                    nested.push(inner);
                    match &self.ir[inner].kind {
                        NamedKind::Select(select) => {
                            pending.extend(select.members.iter().rev().map(|&m| (m, depth + 1)));
                        }
                        NamedKind::Defined(Type::Named(renamed)) => {
                            pending.push((Declared::Type(*renamed), depth + 1));
                        }
                        _ => {}
                    }
                }
                _ => leaves.push(member),
            }
        }
        if let NamedKind::Select(select) = &mut self.ir.types[id].kind {
            (select.leaves, select.nested) = (leaves, nested);
        }
    }
}

/// The members of an aggregate of any depth, or else the type itself.
fn innermost(ty: &Type) -> &Type {
    if let Type::Aggregate(aggregate) = ty { innermost(&aggregate.member) } else { ty }
}
