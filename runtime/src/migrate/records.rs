//! Writes the new file, and reports what happens to each instance and each value.

use std::io::Write;
use std::ops::RangeInclusive;

use super::fates::Fates;
use super::routes::{Route, Routes, Supply};
use super::verdicts::Verdicts;
use crate::eval::{Context, Datum, Stop};
use crate::model::layout::END_OF_FILE;
use crate::part21::{Cell, Tag, Token};
use crate::schema::{Bound, ItemId, ShapeId, Slot, TypeId, TypeKind};
use crate::{Finding, FindingKind, Reading, Severity};

pub(super) struct Writer<'m, 'c> {
    pub routes: Routes<'m>,
    pub fates: Fates,
    pub verdicts: &'c mut Verdicts,
    cx: &'c Context<'m>,
    /// The new schema's item for each of the old one's.
    pub items: Vec<Option<ItemId>>,
    pub out: Vec<u8>,
    /// The records of the further instances.
    pub further: Vec<u8>,
    pub free_names: RangeInclusive<u64>,
    /// The source's instance that is being written.
    pub index: u32,
    /// What has happened to the value that is being converted.
    pub change: Change,
    findings: Vec<Finding>,
}

#[derive(Default)]
pub(super) struct Change {
    /// Whether a MAP has asked for the value.
    pub is_mapped: bool,
    pub loss: Option<String>,
    pub rewrite: Option<&'static str>,
}

impl<'m, 'c> Writer<'m, 'c> {
    pub fn new(routes: Routes<'m>, cx: &'c Context<'m>, verdicts: &'c mut Verdicts) -> Self {
        let items =
            routes.old.items.iter().map(|name| routes.new.item_keywords.get(name.as_bytes()).copied()).collect();
        let (fates, further, change, findings) = Default::default();
        let (out, free_names) = (Vec::new(), routes.model.unused_names());
        Self { routes, fates, verdicts, cx, items, out, further, free_names, index: 0, change, findings }
    }

    /// The file's text, and the findings so far.
    pub fn file(mut self, mut fates: Fates) -> (Vec<u8>, Vec<Finding>) {
        let (model, new) = (self.routes.model, self.routes.new);
        self.findings = std::mem::take(&mut fates.findings);
        self.fates = fates;
        self.unread_parts();
        // Room that is never written to costs no memory.
        self.out.reserve(model.segment.text.len() / 2 * 3);
        for (row, index) in model.records.rows.iter().zip(0..) {
            self.index = index;
            match self.fates.route(index) {
                Some(route) => self.record(&self.routes.all[route].clone()),
                None if row.shape == ShapeId::REMOVED => {}
                None => self.left_out(),
            }
        }
        let mut header = model.header().clone();
        if !header.schema_names().any(|name| name.eq_ignore_ascii_case(&new.name)) {
            header.schemas = vec![new.name.to_ascii_uppercase()];
        }
        let start = new.start_of_file(&header, &self.routes.used_shapes().map(|it| new.layout_line(it)).collect());
        self.out.splice(0..0, start.into_bytes());
        self.out.append(&mut self.further);
        self.out.extend_from_slice(END_OF_FILE.as_bytes());
        (self.out, self.findings)
    }

    /// Reports what the file has beside its records that is not carried over.
    fn unread_parts(&mut self) {
        let (model, before) = (self.routes.model, self.findings.len());
        let unread = if model.is_complete() { Vec::new() } else { model.read_findings() };
        for mut finding in unread.into_iter().filter(|it| it.severity == Severity::Error) {
            finding.message = format!("some of the source could not be read: {}", finding.message);
            finding.kind = FindingKind::Migration;
            self.findings.push(finding);
        }
        if !model.is_complete() && self.findings.len() == before {
            let message = "some of the source could not be read; validating it says where";
            self.findings.push(Finding::about_model(model, Severity::Error, FindingKind::Migration, message.into()));
        }
        if model.has_more_than_a_header() {
            let message = "the header's optional entities, the anchors and the references are not carried over";
            self.findings.push(Finding::about_model(model, Severity::Error, FindingKind::Migration, message.into()));
        }
    }

    fn left_out(&mut self) {
        let (instance, old, new) = (self.routes.model.at(self.index), self.routes.old, &self.routes.new.name);
        let name = &instance.shape().name;
        if self.fates.dissolved.contains(&self.index) {
            self.report(Severity::Warning, None, format!("{name} is dissolved: a map has read all its values"), None);
        } else if instance.shape().is_untyped() {
            let message = format!("it cannot be read as an instance of {}, so it is left out", old.name);
            self.report(Severity::Error, None, message, None);
        } else {
            let advice = format!("a map would need a MAP from {name}, or one that reads all its values");
            self.report(Severity::Error, None, format!("{name} has no place in {new}; {advice}"), None);
        }
    }

    fn record(&mut self, route: &Route<'m>) {
        let (model, index, form) = (self.routes.model, self.index, &route.form);
        let ((segment, row), old) = (model.row(index), model.shape_of(index));
        self.announce(route);
        let is_in_place = model.is_in_place(row, &old.slots);
        let misplaced = if is_in_place { Vec::new() } else { model.misplaced(index) };
        if !is_in_place
            && (misplaced.contains(&true) || model.has_wrong_count(index) || row.count as usize > old.slots.len())
        {
            let message =
                format!("it does not fit the schema that it is migrated from: {}", model.describe_misplaced(index));
            self.report(Severity::Error, None, message, None);
        }
        let cell = |at: usize| {
            (at < row.count as usize && misplaced.get(at) != Some(&true)).then(|| segment.cell(row.first + at as u32))
        };
        let values =
            if route.map.is_some() { self.fates.values.remove(&index).unwrap_or_default() } else { Vec::new() };

        self.name(model.name_of(index));
        for ((slot, supply), before) in form.shape.slots.iter().zip(&route.supplies).zip(&form.frame) {
            self.out.extend_from_slice(before.as_bytes());
            match *supply {
                _ if slot.derived => self.out.push(b'*'),
                Supply::Nothing => self.unset(slot, None),
                Supply::Mapped(at) => self.mapped(slot, &values[at], route),
                Supply::Slot(at) | Supply::Renamed(at) => match cell(at).filter(|it| it.word.tag() != Tag::Unset) {
                    Some(cell) => self.carry(cell, &old.slots[at], slot, matches!(supply, Supply::Renamed(_))),
                    None => self.unset(slot, Some(&old.slots[at])),
                },
            }
        }
        self.out.extend_from_slice(form.frame[form.shape.slots.len()].as_bytes());
        form.is_used.set(true);
        self.verdicts.note_record(model, index);
        for (at, cell) in route.left_over.iter().filter_map(|&at| Some((at, cell(at)?))) {
            if !matches!(cell.word.tag(), Tag::Unset | Tag::Star) {
                self.left_over(cell, &old.slots[at], route);
            }
        }
    }

    /// Says what becomes of the instance as a whole, unless it stays what it is.
    fn announce(&mut self, route: &Route<'m>) {
        let (old, new) = (&self.routes.model.shape_of(self.index).name, &route.form.shape.name);
        let (severity, message) = match route.map {
            None if !route.is_kin && old.eq_ignore_ascii_case(new) => return,
            _ if route.is_kin => {
                let (schema, advice) = (&self.routes.new.name, format!("a map would need a MAP from {old}"));
                (
                    Severity::Error,
                    format!("{old} has no place in {schema}, and becomes its nearest kin, {new}; {advice}"),
                )
            }
            Some(map) => (Severity::Warning, format!("the MAP {} writes it as {new}", map.name)),
            None => (Severity::Warning, format!("{old} is now written as {new}")),
        };
        self.report(severity, None, message, None);
    }

    fn unset(&mut self, slot: &Slot, old: Option<&Slot>) {
        self.out.push(b'$');
        if slot.optional {
            return;
        }
        let (name, entity) = (&self.routes.new[slot.current].name, &self.routes.model.shape_of(self.index).name);
        self.verdicts.excuse(self.routes.model.name_of(self.index), name);
        if old.is_none_or(|old| old.optional) {
            let message =
                format!("{name} is required and has no value; a MAP from {entity} would need `new.{name} := …;`");
            self.report(Severity::Error, Some(name), message, None);
        }
    }

    fn mapped(&mut self, slot: &Slot, value: &Result<Datum, Stop>, route: &Route<'m>) {
        let (name, map) = (&self.routes.new[slot.current].name, route.map.map_or("", |it| &it.name));
        let loss = match value {
            Ok(Datum::Unset) => return self.unset(slot, None),
            Ok(value) => self.slot_value(value, slot, true).loss,
            Err(stop) => {
                self.out.push(b'$');
                Some(format!("it was not evaluated: {stop}"))
            }
        };
        if let Some(loss) = loss {
            self.verdicts.excuse(self.routes.model.name_of(self.index), name);
            self.report(Severity::Error, Some(name), format!("the value from the MAP {map} is lost: {loss}"), None);
        }
    }

    /// Writes a stored value in its new place.
    fn carry(&mut self, cell: Cell<'m>, old: &Slot, slot: &Slot, is_renamed: bool) {
        let (model, tables, start) = (self.routes.model, self.routes.new, self.out.len());
        let (id, old_name, name) =
            (model.name_of(self.index), &self.routes.old[old.current].name, &tables[slot.current].name);
        if is_renamed {
            self.report(Severity::Warning, Some(old_name), format!("{old_name} is now called {name}"), None);
            if self.verdicts.was_faulty(id, old_name) {
                self.verdicts.excuse(id, name);
            }
        }
        let is_empty = matches!(cell.token(), Token::List(members) if members.is_empty());
        if !(is_empty && self.is_unset_if_empty(slot)) && self.copy(cell, &tables[tables[slot.origin].ty].kind) {
            return;
        }
        self.out.truncate(start);
        let change = match self.stored(cell, old.ty) {
            Ok(value) => self.slot_value(&value, slot, false),
            Err(stop) => {
                self.out.push(b'$');
                Change { loss: Some(stop.to_string()), ..Change::default() }
            }
        };
        if let Some(loss) = change.loss {
            // A value that was wrong before stays as it was, and is no fault of the migration.
            let converted = self.out.split_off(start);
            if self.verdicts.was_faulty(id, old_name) && self.copy(cell, &TypeKind::Any) {
                return;
            }
            self.out.truncate(start);
            self.out.extend(converted);
            self.verdicts.excuse(id, name);
            let message =
                format!("{loss}; a MAP from {} would need `new.{name} := …;`", model.shape_of(self.index).name);
            self.report(Severity::Error, Some(old_name), message, Some(cell));
        } else if let Some(rewrite) = change.rewrite {
            let message = format!("{rewrite}, since {name} is now {}", tables[slot.ty].name);
            self.report(Severity::Warning, Some(old_name), message, None);
        }
    }

    /// A stored value to convert. A reference to nothing stays one, and does not spoil the rest of its aggregate.
    fn stored(&self, cell: Cell<'m>, ty: TypeId) -> Result<Datum, Stop> {
        self.cx.stored_datum(cell, ty, self.index).or_else(|stop| match (cell.token(), &self.routes.old[ty].kind) {
            (Token::Dangling(name), _) => Ok(Datum::Dangling(name)),
            (Token::List(members), TypeKind::Aggregate(it)) => cell
                .segment
                .cells(members)
                .map(|member| self.stored(member, it.member))
                .collect::<Result<_, _>>()
                .map(Datum::List),
            _ => Err(stop),
        })
    }

    pub fn is_unset_if_empty(&self, slot: &Slot) -> bool {
        let needs_member = |low| matches!(low, Bound::Constant(1..));
        slot.optional && matches!(self.routes.new[slot.ty].kind, TypeKind::Aggregate(it) if needs_member(it.low))
    }

    fn left_over(&mut self, cell: Cell<'m>, old: &Slot, route: &Route<'m>) {
        let (name, entity) = (&self.routes.old[old.current].name, &self.routes.model.shape_of(self.index).name);
        if !self.fates.read.contains(&(self.index, old.origin)) {
            let (new, advice) =
                (&route.form.shape.name, format!("a MAP from {entity} would need to read `old.{name}`"));
            let message = format!("the value of {name} has no place in the new {new}; {advice}");
            self.report(Severity::Error, Some(name), message, Some(cell));
        } else if route.map.is_none() {
            self.report(Severity::Warning, Some(name), format!("a map has carried {name} elsewhere"), None);
        }
    }

    /// Writes `#name`, without the cost of formatting.
    pub fn name(&mut self, mut name: u64) {
        let (mut text, mut start) = ([b'#'; 21], 21);
        while start == 21 || name > 0 {
            start -= 1;
            (text[start], name) = (b'0' + (name % 10) as u8, name / 10);
        }
        self.out.extend_from_slice(&text[start - 1..]);
    }

    pub fn text(&mut self, text: impl std::fmt::Display) {
        write!(self.out, "{text}").expect("writing to memory cannot fail");
    }

    #[cold]
    fn report(&mut self, severity: Severity, attribute: Option<&str>, message: String, lost: Option<Cell<'_>>) {
        let model = self.routes.model;
        let mut finding = Finding::about(model.at(self.index), severity, FindingKind::Migration, message);
        finding.attribute = attribute.map(str::to_owned);
        let reading = |(name, cell): (&str, _)| Reading { name: name.to_owned(), value: model.show(cell) };
        finding.values.extend(attribute.zip(lost).map(reading));
        self.findings.push(finding);
    }
}
