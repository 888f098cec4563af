//! The expressions that were compiled beside a schema, evaluated on one model.

use super::export::Wanted;
use super::{Context, Stop, Value, with_ample_stack};
use crate::schema::{AttributeId, FormulaId};
use crate::{Error, ErrorKind, Instance, Pack, Parameter, Result, UntypedModel};

/// One thread's state for a [`Pack`]'s expressions. It remembers costly results from one instance to the next.
pub struct Evaluator<'m> {
    pub(super) cx: Context<'m>,
}

impl Pack {
    /// Makes ready to evaluate the expressions on a model, which must be of the pack's schema.
    #[doc(hidden)]
    pub fn evaluator<'m>(&'m self, model: &'m UntypedModel) -> Result<Evaluator<'m>> {
        match self.misfit(model.schema()) {
            Some(misfit) => Err(Error::new(ErrorKind::Schema, format!("the expression cannot be used: {misfit}"))),
            None => Ok(Evaluator { cx: Context::with_tables(model, &self.tables) }),
        }
    }
}

impl Evaluator<'_> {
    /// Limits the steps of each evaluation.
    pub fn set_step_limit(&self, steps: u64) {
        self.cx.set_step_limit(steps);
    }

    /// The value of the expression at this position. A value of a named type is [`Parameter::Typed`].
    pub fn value(&self, expression: usize, this: Option<Instance<'_>>) -> Result<Parameter> {
        self.value_as(Wanted::AnyKeyword, expression, this)
    }

    /// The same, with a keyword only for a value that a SELECT holds.
    pub fn value_as_in_a_file(&self, expression: usize, this: Option<Instance<'_>>) -> Result<Parameter> {
        self.value_as(Wanted::SelectedKeyword, expression, this)
    }

    fn value_as(&self, wanted: Wanted, expression: usize, this: Option<Instance<'_>>) -> Result<Parameter> {
        let cx = &self.cx;
        self.run(expression, this, |it, this| {
            cx.parameter(cx.attempt(|| cx.general_formula(it, this), || {}), wanted, 0)
        })?
    }

    /// Runs one evaluation, if SELF is what the expression was compiled for.
    pub(super) fn run<T>(
        &self,
        expression: usize,
        this: Option<Instance<'_>>,
        evaluation: impl FnOnce(FormulaId, Value) -> T,
    ) -> Result<T> {
        let (cx, (formula, entity)) = (&self.cx, self.cx.tables.added.expressions[expression]);
        let fail = |kind, message: String| match this {
            Some(instance) => instance.error(kind, AttributeId::UNKNOWN, &message),
            None => Error::new(kind, message),
        };
        let value = match (entity, this) {
            (None, _) => Value::INDETERMINATE,
            (Some(_), Some(it)) if !std::ptr::eq(it.model, cx.model) => {
                return Err(fail(ErrorKind::Key, "the instance belongs to another model".to_owned()));
            }
            (Some(_), Some(it)) if cx.model.has_unknown_layout(it.index) => {
                return Err(fail(ErrorKind::NotEvaluated, "the places of its values are not known".to_owned()));
            }
            (Some(entity), Some(it)) if it.shape().is(entity) => it.into(),
            (Some(entity), _) => {
                let message = format!("the expression needs an instance of {} as SELF", cx.tables[entity].name);
                return Err(fail(ErrorKind::NotFound, message));
            }
        };
        let evaluate = || with_ample_stack(|| cx.evaluate(|| evaluation(formula, value)));
        let result = if entity.is_none() { cx.over_populations(evaluate) } else { evaluate() };
        result.map_err(|stop: Stop| fail(ErrorKind::NotEvaluated, format!("not evaluated: {stop}")))
    }
}
