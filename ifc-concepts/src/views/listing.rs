//! Concepts with no requirement. They say what may be there, so only a type that they do not list is remarked on.

use express_runtime::reflect::Named;
use express_runtime::{Instance, Schema};

use super::compare::Comparison;
use super::compile::{Check, Concept};
use super::judge::{Reason, seen, some_of};
use super::query::Variants;
use super::syntax::Logic;
use super::walk::{Row, Walker};

/// What an instance has where a concept lists types.
pub(super) enum Listed {
    Nothing,
    Fitting,
    Other(Reason),
}

fn type_of(part: &Logic<Comparison>) -> Option<(&Comparison, Named)> {
    let Logic::Leaf(comparison) = part else { return None };
    Some((comparison, comparison.listed_type()?))
}

impl Concept {
    /// None if any of them cannot be evaluated, since it might list the type that is there.
    fn rules(&self) -> Option<Vec<&Variants>> {
        let leaves = self.test.leaves().into_iter();
        leaves
            .map(
                |it| {
                    if let Check::Rule(variants, _) = it { Some(variants).filter(|it| !it.0.is_empty()) } else { None }
                },
            )
            .collect()
    }

    pub(super) fn listed_types(&self) -> Vec<Named> {
        let parts = self
            .rules()
            .unwrap_or_default()
            .into_iter()
            .flat_map(|it| &it.0)
            .flat_map(|(_, query)| query.logic.conjuncts());
        parts.filter_map(type_of).map(|(_, named)| named).collect()
    }

    /// Whether it lists a subtype of what `general` lists, and so replaces that list instead of adding to it.
    pub(super) fn narrows(&self, general: &Self, schema: &Schema) -> bool {
        let wider = general.listed_types();
        self.listed_types().iter().any(|own| wider.iter().any(|other| own != other && own.is_within(schema, *other)))
    }
}

impl<'m> Walker<'m> {
    /// A rule's other comparisons say where it applies: `Identifier='Axis' AND Items[Type]='IfcCurve'`.
    pub fn listed(&mut self, concept: &Concept, instance: Instance<'m>) -> Listed {
        let (schema, mut misfit, mut wanted) = (instance.model().schema(), None, Vec::new());
        for query in concept.rules().unwrap_or_default().into_iter().filter_map(|it| it.of(instance)) {
            let parts = query.logic.conjuncts();
            let types: Vec<_> = parts.iter().copied().filter_map(type_of).collect();
            let Some(&(first, named)) = types.first() else { continue };
            let Ok(mut rows) = self.rows(query, instance, &[]) else { return Listed::Nothing };
            rows.retain(|row| {
                let mut conditions = parts.iter().filter(|part| type_of(part).is_none());
                types.iter().all(|(it, _)| row.bindings.iter().any(|binding| binding.parameter == it.parameter))
                    && conditions.all(|part| part.evaluate(&mut |it| self.holds(query, it, row).into()).is_true())
            });
            let fits = |row: &Row<'_>, &(comparison, named): &(&Comparison, Named)| {
                let mut bound = row.bindings.iter().filter(|it| it.parameter == comparison.parameter);
                bound.any(|it| {
                    it.member().named.is_some_and(|own| own.is_within(schema, named)) || comparison.holds_of(it)
                })
            };
            if rows.iter().any(|row| types.iter().all(|it| fits(row, it))) {
                return Listed::Fitting;
            }
            if !rows.is_empty() {
                let (failed, named) = types.iter().copied().find(|it| !fits(&rows[0], it)).unwrap_or((first, named));
                misfit.get_or_insert_with(|| (query.text.clone(), seen(query, failed, &rows, instance)));
                wanted.push(named.name(schema).to_owned());
            }
        }
        let Some((rule, found)) = misfit else { return Listed::Nothing };
        Listed::Other(Reason {
            rule,
            message: None,
            because: format!("{found}, but the view lists only {}", some_of(wanted)),
        })
    }
}
