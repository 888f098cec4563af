//! What of the imported schemas counts in the root schema (clause 11).
//!
//! The rest stays in the IR, so that it is checked and has its generated names, but it decides no verdict.

use rustc_hash::FxHashSet;

use super::scopes::Symbol;
use super::{Context, NO_PANIC};
use crate::Span;
use crate::ir::*;

impl Context<'_> {
    /// Records that the text at `span` is a name of `symbol`.
    pub(super) fn mention(&self, span: Span, symbol: Symbol) {
        if let (Some(mentions), Some(need)) = (&self.mentions, symbol.need()) {
            mentions.lock().expect(NO_PANIC).push(Mention { span, need, is_name: true });
        }
    }

    /// Records that the text at `span` needs something that it does not name.
    pub(super) fn imply(&self, span: Span, need: Need) {
        if let Some(mentions) = &self.mentions {
            mentions.lock().expect(NO_PANIC).push(Mention { span, need, is_name: false });
        }
    }

    /// Of the enumerations that list an item themselves, the one that gives it to `enumeration`.
    pub(super) fn source_of_item(&self, listing: &[TypeId], enumeration: TypeId) -> Option<TypeId> {
        self.sources_of_item(listing, enumeration).next()
    }

    fn sources_of_item(&self, listing: &[TypeId], enumeration: TypeId) -> impl Iterator<Item = TypeId> {
        let extends = |id, base| std::iter::successors(Some(id), |&it| self.based_on(it)).any(|it| it == base);
        listing.iter().copied().filter(move |&it| extends(it, enumeration) || extends(enumeration, it))
    }

    pub(super) fn settle_reach(&mut self) {
        let Some(mentions) = self.mentions.take() else { return };
        let links = &mut self.ir.links;
        links.mentions = mentions.into_inner().expect(NO_PANIC);
        links.mentions.sort_unstable();
        links.mentions.dedup();
        links.visible = self.scopes[0].names.values().filter_map(|(symbol, _)| symbol.need()).collect();
        if self.schemas.len() > 1 {
            self.ir.links.foreign = self.foreign();
            self.ir.links.foreign_items = self.foreign_items();
            let is_dependent = |&id: &EntityId| {
                self.ir[id].schema.index() > 0
                    && !self.used.contains(&id)
                    && !self.ir.links.foreign.contains(&Need::Entity(id))
            };
            self.ir.links.dependent = self.ir.entities.ids().filter(is_dependent).collect();
            self.lift_foreign_rules();
        }
    }

    fn foreign(&self) -> FxHashSet<Need> {
        let ir = &self.ir;
        let declared = (ir.entities.iter().map(|(id, it)| (Need::Entity(id), it.schema)))
            .chain(ir.types.iter().map(|(id, it)| (Need::Type(id), it.schema)))
            .chain(ir.constants.iter().map(|(id, it)| (Need::Constant(id), it.schema)))
            .chain(ir.algorithms.iter().map(|(id, it)| (Need::Algorithm(id), it.schema)))
            .chain(ir.global_rules.iter().map(|(id, it)| (Need::Rule(id), it.schema)));
        let (own, imported): (Vec<_>, Vec<_>) = declared.partition(|(_, schema)| schema.index() == 0);
        let seeds = own.into_iter().map(|(need, _)| need).chain(ir.links.visible.iter().copied());
        let mut interfaced = FxHashSet::default();
        ir.close_over(&mut interfaced, seeds.collect(), |_| true);
        // An external type stands for a member that an error has left unknown.
        let is_external = |need| matches!(need, Need::Type(id) if matches!(ir[id].kind, NamedKind::External));
        imported.into_iter().map(|(need, _)| need).filter(|&it| !interfaced.contains(&it) && !is_external(it)).collect()
    }

    fn foreign_items(&self) -> FxHashSet<(TypeId, ItemId)> {
        let mut foreign = FxHashSet::default();
        for (id, ty) in self.ir.types.iter() {
            let NamedKind::Enumeration(enumeration) = &ty.kind else { continue };
            for item in &enumeration.items {
                let (_, listing) = &self.items.declared[&crate::caseless::Caseless(&item.name)];
                if self.sources_of_item(listing, id).all(|it| self.ir.links.foreign.contains(&Need::Type(it))) {
                    foreign.insert((id, item.item));
                }
            }
        }
        foreign
    }

    /// A global rule that is not interfaced demands nothing.
    fn lift_foreign_rules(&mut self) {
        let Ir { global_rules, rules, links, .. } = &mut self.ir;
        for id in global_rules.ids().filter(|&id| links.foreign.contains(&Need::Rule(id))) {
            global_rules[id].body = Body::default();
            for &rule in &global_rules[id].rules {
                let span = rules[rule].condition.span;
                rules[rule].condition = Expr::new(ExprKind::Logical(Some(true)), Type::Boolean, span);
            }
        }
    }
}
