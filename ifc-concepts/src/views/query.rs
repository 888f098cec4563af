//! One rule, compiled: its comparisons, and the part of the template that leads to what they speak of.

use std::sync::Arc;

use express_runtime::Instance;
use express_runtime::reflect::{AttributeId, Member, Named};

use super::compare::{Comparison, Parameter};
use super::syntax::Logic;

/// A rule as compiled for each template that has its RuleIDs, with the entity that a sub-template is for.
/// It is empty if the rule cannot be evaluated.
#[derive(Default)]
pub(super) struct Variants(pub Vec<(Option<Named>, Query)>);

impl Variants {
    /// The first that is for the instance.
    pub fn of(&self, instance: Instance<'_>) -> Option<&Query> {
        let is_within =
            |entity| Member::from(instance).named.is_some_and(|it| it.is_within(instance.model().schema(), entity));
        self.0.iter().find(|(entity, _)| entity.is_none_or(is_within)).map(|(_, query)| query)
    }
}

pub(super) struct Query {
    pub text: String,
    pub logic: Logic<Comparison>,
    pub parameters: Vec<String>,
    pub root: Target,
    /// The comparisons of one parameter with a literal that no row can do without.
    pub filters: Vec<Comparison>,
}

/// A scope, with only what one rule needs.
pub(super) struct Target {
    pub named: Option<Named>,
    pub binds: Option<Parameter>,
    pub steps: Vec<Step>,
    pub constraints: Vec<Arc<Logic<Option<Query>>>>,
}

/// A branch, with only what one rule needs.
pub(super) struct Step {
    /// Its number in the template, which the rules of one concept share.
    pub place: usize,
    pub attribute: AttributeId,
    pub binds: Vec<Parameter>,
    pub targets: Vec<Target>,
    /// The parameters that can be bound here or further on, and nowhere else.
    pub owns: Vec<Parameter>,
}
