//! Whether a known defect of a rule explains one of its failures.

use super::checker::{Checker, Place};
use crate::schema::RuleId;
use crate::{Logical, Pack, Parameter, UntypedModel};

/// The corrected conditions of a model's schema. The schema cannot keep them, since a pack keeps its schema.
struct Corrected(Option<Pack>);

fn corrections(model: &UntypedModel) -> Option<&Pack> {
    let text = || model.tables().corrections.get().and_then(|it| Option::clone(it));
    model.computed.memo(|| Corrected(text().map(|text| Pack::from_tables(model.schema(), text)))).0.as_ref()
}

impl Checker<'_> {
    /// Whether the rule has a known defect, and would hold here without it. A correction that cannot be evaluated
    /// excuses nothing.
    pub fn is_excused(&self, id: RuleId, place: Option<Place>) -> bool {
        let (rule, model) = (&self.tables[id], self.model);
        let Some(position) = rule.correction else { return rule.defect.is_some() };
        let Some(evaluator) = self.corrected.get_or_init(|| corrections(model)?.evaluator(model).ok()) else {
            return false;
        };
        let verdict = evaluator.value_as_in_a_file(position as usize, place.map(|place| model.at(place.index)));
        verdict.is_ok_and(|it| it != Parameter::Logical(Logical::False))
    }

    /// Whether the finding that a rule is broken is to be left out, in which case it is counted.
    pub fn waives_failure(&mut self, id: RuleId, place: Option<Place>) -> bool {
        let is_waived_defect = self.waives_defects && self.is_excused(id, place);
        self.outcome.waived += usize::from(is_waived_defect);
        is_waived_defect || self.waives(id)
    }
}
