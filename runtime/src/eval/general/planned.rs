//! What only planned code has.

use super::Frame;
use crate::eval::{Context, Value};
use crate::schema::code::{Planned, Routine};

impl Frame<'_, '_> {
    pub(super) fn planned(&self, planned: &Planned) -> Value {
        match planned {
            Planned::Let(variable, value, body) => {
                self.variable(*variable).set(self.value(value));
                self.value(body)
            }
            Planned::CountUpTo(query, enough) => {
                self.cx.count_up_to(self.value(&query.source), *enough, &|member| self.holds(query, member))
            }
            Planned::Helper(helper, arguments) => self.with_values(arguments, |it| self.cx.helper(*helper, it)),
        }
    }
}

impl Context<'_> {
    /// Calls a helper that the planner made.
    pub fn helper(&self, helper: u32, arguments: &[Value]) -> Value {
        self.run_code(self.tables.written(Routine::Helper(helper)), Value::INDETERMINATE, arguments)
    }
}
