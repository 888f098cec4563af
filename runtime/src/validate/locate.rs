//! Where a finding is: its file, its line, and what people know its instance by.

use std::cell::RefCell;
use std::sync::Arc;

use super::checker::Place;
use super::finding::Background;
use crate::eval::Fault;
use crate::part21::Token;
use crate::schema::{AttributeId, RuleScope, ShapeId};
use crate::text::excerpt;
use crate::{Finding, FindingKind, Instance, Reading, Severity, UntypedModel};

/// The most of a record that a finding keeps, in bytes.
const LONGEST_RECORD: usize = 600;

pub(super) struct Locator<'m> {
    model: &'m UntypedModel,
    /// The attributes that are by themselves unique.
    identifying: Vec<AttributeId>,
    /// The last instance's record, for the many findings that one may have.
    last_record: RefCell<Option<(u32, Arc<str>)>>,
}

impl<'m> Locator<'m> {
    pub fn new(model: &'m UntypedModel) -> Self {
        let identifying = model.tables().rules.iter().filter_map(|rule| match &rule.scope {
            RuleScope::Unique(_, attributes) if attributes.len() == 1 => Some(attributes[0]),
            _ => None,
        });
        Self { model, identifying: identifying.collect(), last_record: RefCell::default() }
    }

    fn record(&self, index: u32) -> Arc<str> {
        let mut last = self.last_record.borrow_mut();
        last.take_if(|(known, _)| *known != index);
        last.get_or_insert_with(|| (index, self.model.at(index).record_start(LONGEST_RECORD).into())).1.clone()
    }

    pub fn locate(&self, finding: Finding, place: Option<Place>) -> Finding {
        let finding = Finding { file: self.model.file.clone(), ..finding };
        let Some(place) = place else { return finding };
        let (instance, tables) = (self.model.at(place.index), self.model.tables());
        let (segment, row) = self.model.row(place.index);
        let values = instance.shape().slots.iter().zip(segment.cells(row.positions()));
        let identity = values.filter(|(slot, cell)| {
            let identifies =
                self.identifying.contains(&slot.origin) || tables[slot.current].name.eq_ignore_ascii_case("name");
            identifies && matches!(cell.token(), Token::String) && !cell.bytes().is_empty()
        });
        let reading = |attribute: AttributeId, cell| Reading {
            name: tables[attribute].name.to_string(),
            value: self.model.show(cell),
        };
        let name = instance.entity_name();
        let spoils_record = match finding.kind {
            FindingKind::Syntax => row.shape == ShapeId::BROKEN && finding.severity == Severity::Error,
            FindingKind::Entity => row.shape == ShapeId::UNKNOWN,
            kind => kind == FindingKind::Attribute && place.attribute.is_none(),
        };
        let reports = spoils_record.then_some(Fault::Record(place.index));
        Finding {
            line: instance.line(),
            instance: Some(instance.id()),
            entity: Some(if instance.shape().is_untyped() { excerpt(&name) } else { name.into_owned() })
                .filter(|it| !it.is_empty()),
            identity: identity.map(|(slot, cell)| reading(slot.current, cell)).collect(),
            attribute: place.attribute.map(|attribute| tables[attribute].name.to_string()),
            background: Background { record: Some(self.record(place.index)), reports, ..finding.background },
            ..finding
        }
    }
}

/// For the checks of other crates, which then set `rule`, `attribute` and `because`.
#[doc(hidden)]
impl Finding {
    /// A finding with the file, line, entity and identity of an instance.
    pub fn about(instance: Instance<'_>, severity: Severity, kind: FindingKind, message: String) -> Self {
        Locator::new(instance.model).locate(Self::new(severity, kind, message), Some(Place::instance(instance.index)))
    }

    /// Makes it one group, in reports for people, with the findings that have the same heading.
    #[must_use]
    pub fn grouped_under(mut self, heading: &str) -> Self {
        self.heading = Some(Arc::new(heading.to_owned()));
        self
    }

    /// A finding about no instance in particular.
    pub fn about_model(model: &UntypedModel, severity: Severity, kind: FindingKind, message: String) -> Self {
        Self { file: model.file.clone(), ..Self::new(severity, kind, message) }
    }
}
