//! What a rule read, for its finding.

use std::cell::{Cell, RefCell};

use super::value::Repr;
use super::{Context, Stop, Value};
use crate::part21::write_real;
use crate::schema::{AttributeId, RuleId};
use crate::text::{counted, excerpt, some_of};
use crate::{Logical, Reading};

const MOST_READINGS: usize = 8;
/// How many levels of aggregates a shown value has.
const SHOWN_LEVELS: u32 = 2;

#[derive(Default)]
pub(super) struct Trace {
    /// Reads are recorded at depths below this.
    depth: Cell<u32>,
    this: Cell<Option<u32>>,
    readings: RefCell<Vec<Reading>>,
    /// While a map runs, every depth there is; and the stored attributes that it has read.
    recording: Cell<u32>,
    reads: RefCell<Vec<(u32, AttributeId)>>,
}

impl Trace {
    #[inline]
    pub fn watches(&self, depth: u32) -> bool {
        depth < self.depth.get()
    }

    /// Whether a read of a stored value must be noted or traced.
    #[inline]
    pub fn sees_reads(&self, depth: u32) -> bool {
        depth < self.depth.get() | self.recording.get()
    }

    pub fn note_read(&self, instance: u32, attribute: AttributeId) {
        if self.recording.get() != 0 {
            self.reads.borrow_mut().push((instance, attribute));
        }
    }

    /// Adds to `reads` the stored attributes that `evaluation` reads.
    #[cfg(feature = "migrate")]
    pub fn recording<T>(&self, reads: &mut Vec<(u32, AttributeId)>, evaluation: impl FnOnce() -> T) -> T {
        self.recording.set(u32::MAX);
        let result = evaluation();
        self.recording.set(0);
        reads.append(&mut self.reads.borrow_mut());
        result
    }
}

impl Context<'_> {
    /// Evaluates a rule, and records what it reads down to this depth of calls and queries.
    pub(crate) fn trace_rule(
        &self,
        rule: RuleId,
        this: &dyn Fn() -> Value,
        depth: u32,
    ) -> (Result<Logical, Stop>, Vec<Reading>) {
        let result = self.run_rule(rule, || {
            let this = this();
            self.trace.depth.set(depth);
            self.trace.this.set(if let Repr::Instance(index) = this.0 { Some(index) } else { None });
            if this.exists() && self.trace.this.get().is_none() {
                self.trace_value("SELF".to_owned(), this);
            }
            this
        });
        self.trace.depth.set(0);
        (result, self.trace.readings.take())
    }

    #[cold]
    pub(super) fn trace_attribute(&self, of: Value, attribute: AttributeId, value: Value) {
        let name = &self.tables[attribute].name;
        match of.0 {
            Repr::Instance(index) if self.trace.this.get() == Some(index) => self.trace_value(name.to_string(), value),
            Repr::Instance(index) => self.trace_value(format!("#{}.{name}", self.model.name_of(index)), value),
            _ => {}
        }
    }

    #[cold]
    pub(super) fn trace_value(&self, name: String, value: Value) {
        if self.trace.readings.borrow().len() < MOST_READINGS && self.spend(0) {
            // Showing a member that the rule never reads must not stop the rule.
            let reading = Reading { name, value: self.without_stopping(|| self.show(value)) };
            let mut readings = self.trace.readings.borrow_mut();
            if !readings.contains(&reading) {
                readings.push(reading);
            }
        }
    }

    /// A value for a message: much as a file would have it, and short.
    pub(crate) fn show(&self, value: Value) -> String {
        self.show_levels(value, SHOWN_LEVELS)
    }

    fn show_levels(&self, value: Value, levels: u32) -> String {
        let text = || excerpt(&String::from_utf8_lossy(self.text(&self.heap.borrow(), value).unwrap_or_default()));
        let mut shown = String::new();
        match value.0 {
            Repr::Indeterminate => shown.push('?'),
            Repr::Logical(_, value) => shown = value.to_string(),
            Repr::Integer(_, value) => shown = value.to_string(),
            Repr::Real(_, value) => write_real(value, &mut shown),
            Repr::Item(_, item) => shown = format!(".{}.", excerpt(&self.item_name(item))),
            Repr::StoredString(..) | Repr::String(..) | Repr::TypeName(_) => shown = format!("'{}'", text()),
            Repr::Binary(..) => shown = format!("%{}", text()),
            Repr::Instance(index) => {
                shown = format!("#{} {}", self.model.name_of(index), excerpt(&self.model.at(index).entity_name()))
            }
            Repr::Constructed(_) => {
                shown = format!("a constructed {}", self.shape(value).map_or("", |shape| &shape.name))
            }
            Repr::StoredAggregate(..) | Repr::Aggregate(..) => match self.aggregate(value) {
                Some(aggregate) if levels > 0 => {
                    let members =
                        (0..aggregate.length).map(|at| self.show_levels(self.member(&aggregate, at), levels - 1));
                    shown = format!("({})", some_of(members, aggregate.length as usize));
                }
                aggregate => shown = format!("({})", counted(aggregate.map_or(0, |it| it.length as usize), "member")),
            },
        }
        let keywords = value.tag().selected_type().into_iter().chain(self.select_keyword(value));
        keywords.fold(shown, |shown, ty| format!("{}({shown})", self.tables[ty].keyword))
    }
}
