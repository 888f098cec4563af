//! An EXPRESS expression that is ready to be evaluated on models.

use express_parser::Diagnostics;
use express_runtime::{Instance, Pack, Reading, Result, UntypedModel, Value};

/// An expression that was compiled beside a schema, by [`Interpreter::expression`](crate::Interpreter::expression).
#[derive(Clone, Debug)]
pub struct Expression {
    pub(crate) pack: Pack,
    pub(crate) warnings: Diagnostics,
}

/// An [`Expression`] on one model. It remembers costly results from one instance to the next.
pub struct Evaluation<'e, 'm> {
    evaluator: express_runtime::Evaluator<'e>,
    model: &'m UntypedModel,
}

impl Expression {
    /// What is doubtful in its text.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Makes it ready for a model, which must have been read with the expression's schema.
    pub fn on<'e, 'm: 'e>(&'e self, model: &'m UntypedModel) -> Result<Evaluation<'e, 'm>> {
        Ok(Evaluation { evaluator: self.pack.evaluator(model)?, model })
    }
}

impl<'m> Evaluation<'_, 'm> {
    /// The value, with `this` as SELF if the expression was compiled for an entity. `?` is [`Value::Unset`].
    ///
    /// It is an error if the expression needs a damaged record or runs to a limit. The model keeps an aggregate or a
    /// constructed instance in the result until the model is edited or dropped.
    pub fn value(&self, this: Option<Instance<'_>>) -> Result<Value<'m>> {
        self.model.hold(self.evaluator.value_as_in_a_file(0, this)?)
    }

    /// The expression and then each of its parts, with its depth in the whole, its text and its value. A call of a
    /// function is followed by the function's variables as they were when it returned.
    pub fn trace(&self, this: Option<Instance<'_>>) -> Result<Vec<(usize, Reading)>> {
        self.evaluator.parts(0, this)
    }

    /// Sets the steps that one evaluation may take. The default grows with the model, from 20 million.
    #[must_use]
    pub fn step_limit(self, steps: u64) -> Self {
        self.evaluator.set_step_limit(steps);
        self
    }
}

impl std::fmt::Debug for Evaluation<'_, '_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Evaluation").field(self.model).finish()
    }
}
