//! Going on past errors: code that holds one is replaced by a stop, so that no verdict rests on it.

use super::Context;
use super::code::{faulty, stop};
use crate::Span;
use crate::diagnostics::{Diagnostic, Severity};
use crate::ir::*;

/// Where the errors start, in order.
struct Errors(Vec<(u32, u32)>);

impl Errors {
    fn count_in(&self, span: Span) -> usize {
        let before = |offset| self.0.partition_point(|&start| start < (span.file, offset));
        before(span.end) - before(span.start)
    }

    fn any_in(&self, span: Span) -> bool {
        self.count_in(span) > 0
    }
}

impl Context<'_> {
    pub(super) fn salvage(&mut self, diagnostics: &[Diagnostic]) {
        let errors = diagnostics.iter().filter(|it| it.severity() == Severity::Error);
        let mut starts: Vec<_> = errors.map(|error| (error.span().file, error.span().start)).collect();
        starts.sort_unstable();
        let errors = Errors(starts);
        self.stop_formulas(&errors);
        self.stop_bodies(&errors);

        let is_damaged = |id: &&EntityId| !self.schemas[self.ir[**id].schema.index()].open;
        self.ir.links.incomplete = self.incomplete.iter().filter(is_damaged).copied().collect();
        // A file may hold instances of what could not be read, and they are not its fault.
        self.ir.partial |= self.lacks_schema || self.schemas.iter().any(|schema| schema.body.lacks_entity);
    }

    fn stop_formulas(&mut self, errors: &Errors) {
        let ir = &mut self.ir;
        let formula = |name: &str, span| Formula { value: faulty(name, span), variables: Arena::default() };
        for id in ir.formulas.ids() {
            let span = ir[id].value.span;
            if errors.any_in(span) {
                ir.formulas[id] = formula("an expression", span);
            }
        }
        for Attribute { name, entity, kind, span, .. } in ir.attributes.values() {
            if let AttributeKind::Derived(id) = *kind
                && errors.any_in(*span)
            {
                ir.formulas[id] = formula(&format!("{}.{name}", ir.entities[*entity].name), *span);
            }
        }
        for id in ir.constants.ids() {
            if errors.any_in(ir[id].span) {
                ir.constants[id].formula = formula(&ir[id].name, ir[id].span);
            }
        }
        for id in ir.rules.ids() {
            if errors.any_in(ir[id].span) {
                ir.rules[id].condition = faulty("its condition", ir[id].span);
            }
        }
    }

    fn stop_bodies(&mut self, errors: &Errors) {
        let ir = &mut self.ir;
        for id in ir.algorithms.ids() {
            let algorithm = &mut ir.algorithms[id];
            if errors.any_in(algorithm.span) {
                algorithm.body.statements = vec![stop(faulty(&algorithm.name, algorithm.span))];
            }
        }
        for id in ir.global_rules.ids() {
            let rule = &mut ir.global_rules[id];
            let in_conditions: usize = rule.rules.iter().map(|&it| errors.count_in(ir.rules[it].span)).sum();
            if errors.count_in(rule.span) > in_conditions {
                rule.body.statements.clear();
                for &condition in &rule.rules {
                    ir.rules[condition].condition = faulty(&rule.name, ir.rules[condition].span);
                }
            }
        }
    }
}
