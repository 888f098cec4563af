//! Writing a model as XML, in IFC4's layout.
//!
//! Every instance is a child of the root, in file order, and every reference is a `ref`, so that nothing nests and
//! reading gives the same names in the same order. What the mapping has no place for is written all the same, in a
//! form that the reader knows, with a remark.

mod files;
mod inverses;
mod part21;
mod values;

use std::fmt::Write as _;
use std::io::{self, Write};

use super::UntypedModel;
use crate::part21::{Cell, Tag, Token};
use crate::schema::{AttributeId, AttributeKind, ShapeId, Tables, TypeKind};
use crate::xml::{
    COMPLEX, Fault, Form, HEADER_INSTRUCTION, Layout, Member, Plan, Plans, Remark, UNTYPED, exact_header, header_fields,
};
use inverses::Inverses;
use values::escape;

struct Writer<'m> {
    model: &'m UntypedModel,
    tables: &'m Tables,
    layout: &'m Layout<'m>,
    plans: Plans<'m>,
    inverses: Inverses,
    /// The start tag of the instance that is being written, and its children.
    tag: String,
    body: String,
    subject: (u32, Option<AttributeId>),
    remarks: Vec<Remark>,
}

impl UntypedModel {
    /// Writes the document. Returns what the XSD will object to, and the records that had to be left out.
    pub(crate) fn write_document(&self, out: &mut dyn Write) -> io::Result<Vec<Remark>> {
        let layout = Layout::of(self.tables());
        let mut plans = Plans::new(&self.shapes);
        let inverses = Inverses::new(self, &layout, &mut plans);
        let (tag, body, subject, remarks) = Default::default();
        let mut writer = Writer {
            model: self,
            tables: self.tables(),
            layout: &layout,
            plans,
            inverses,
            tag,
            body,
            subject,
            remarks,
        };
        out.write_all(writer.start().as_bytes())?;
        let links = &self.header.links;
        if !(links.anchors.is_empty() && links.instances.is_empty() && links.values.is_empty()) {
            let message =
                "XML has no ANCHOR or REFERENCE section, so the links to other files are not written".to_owned();
            writer.remarks.push(Remark { fault: Fault::Header, place: None, instance: None, attribute: None, message });
        }
        for instance in self.instances() {
            writer.tag.clear();
            writer.body.clear();
            writer.instance(instance.index);
            out.write_all(writer.tag.as_bytes())?;
        }
        writeln!(out, "</{}>", layout.root).map(|()| writer.remarks)
    }

    /// The shape of an instance whose values can be told by their attributes.
    fn regular_shape(&self, index: u32) -> Option<ShapeId> {
        let (row, shape) = (self.row(index).1, self.shape_of(index));
        let is_in_place = row.count as usize == shape.slots.len() && self.layout.misplaced(row.shape).is_none();
        (!shape.is_untyped() && !shape.is_fitted && is_in_place).then_some(row.shape)
    }

    fn cell_at(&self, index: u32, slot: usize) -> Cell<'_> {
        let (segment, row) = self.row(index);
        segment.cell(row.positions().start + slot as u32)
    }
}

impl<'m> Writer<'m> {
    fn start(&self) -> String {
        let Layout { root, namespace, prefix, .. } = self.layout;
        let namespace = self.model.original.xml_namespace.as_deref().unwrap_or(namespace);
        let mut out = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
        if let Some(records) = exact_header(&self.model.header.as_written(), &self.tables.name) {
            _ = writeln!(out, "<?{HEADER_INSTRUCTION}\n{records}\n?>");
        }
        _ = write!(out, "<{root} xmlns=\"{namespace}\" xmlns:{prefix}=\"{namespace}\"");
        out.push_str(" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\n  <header>\n");
        for (name, text) in header_fields(self.model.header()).iter().filter(|(_, text)| !text.is_empty()) {
            _ = write!(out, "    <{name}>");
            escape(text, &mut out);
            _ = writeln!(out, "</{name}>");
        }
        out + "  </header>\n"
    }

    fn remark(&mut self, fault: Fault, message: String) {
        let (index, attribute) = self.subject;
        let (place, instance) = (self.model.line_of(index), Some(self.model.name_of(index)));
        self.remarks.push(Remark { fault, place, instance, attribute, message });
    }

    /// Says once for each attribute why the XSD will not take what is written.
    #[cold]
    fn objection(&mut self, reason: &str) {
        let subject = (Some(self.model.name_of(self.subject.0)), self.subject.1);
        if self.remarks.last().is_none_or(|last| (last.instance, last.attribute) != subject) {
            self.remark(Fault::Irregular, format!("the XSD will object: {reason}"));
        }
    }

    /// Leaves the instance's element in `tag`.
    fn instance(&mut self, index: u32) {
        self.subject = (index, None);
        let id = self.model.name_of(index);
        if self.model.instance(id).is_some_and(|first| first.index != index) {
            self.objection("another instance has the same name, and this one will be read under a new one");
        }
        let Some(shape) = self.model.regular_shape(index) else { return self.irregular_instance(index) };
        let plan = self.plans.get(self.layout, shape);
        let name = if plan.is_complex { COMPLEX } else { self.layout.entity_name(plan.shape.parts[0]) };
        _ = write!(self.tag, "  <{name} id=\"i{id}\"");
        if plan.is_complex {
            let parts: Vec<_> = plan.shape.parts.iter().map(|&part| self.layout.entity_name(part)).collect();
            _ = write!(self.tag, " entities=\"{}\"", parts.join(" "));
            self.objection("it has no element for a complex instance");
        } else if self.tables[plan.shape.parts[0]].is_abstract {
            self.objection("the entity is abstract");
        }
        for member in &plan.members {
            self.subject.1 = Some(member.attribute);
            match member.slot {
                Some(slot) => self.attribute(&plan, member, self.model.cell_at(index, slot)),
                None if member.form != Form::Omitted => self.inverse(index, member),
                None => {}
            }
        }
        match self.body.is_empty() {
            true => self.tag.push_str("/>\n"),
            false => self.tag.extend([">\n", &self.body, "  </", name, ">\n"]),
        }
    }

    #[cold]
    fn irregular_instance(&mut self, index: u32) {
        let Some(record) = part21::record(self.model, index) else {
            return self
                .remark(Fault::Malformed, "this record could not be read, so it cannot be written as XML".to_owned());
        };
        _ = write!(self.tag, "  <{UNTYPED} id=\"i{}\" part21=\"", self.model.name_of(index));
        escape(&record, &mut self.tag);
        self.tag.push_str("\"/>\n");
        self.objection("the record is not one of the schema's, and is written as Part 21 text");
    }

    fn attribute(&mut self, plan: &Plan<'m>, member: &Member, cell: Cell<'m>) {
        let is_required = matches!(self.tables[member.attribute].kind, AttributeKind::Explicit { optional: false });
        let is_empty = matches!(cell.token(), Token::List(members) if members.is_empty());
        match cell.word.tag() {
            Tag::Star if member.derived => return,
            Tag::Unset if !member.derived => {
                if is_required && matches!(member.form, Form::Single | Form::Tagged) && !plan.is_complex {
                    self.objection("a required value is missing");
                }
                return;
            }
            _ if member.derived || is_empty && member.empty_is_unset => return self.as_part21(member, cell),
            _ => {}
        }
        let kind = &self.tables[member.ty].kind;
        let (form, objection) = match member.form {
            Form::Omitted if self.inverses.carries(self.subject.0, member.attribute) => return,
            Form::Omitted => {
                let form = if matches!(kind, TypeKind::Entity(_)) { Form::Single } else { Form::Tagged };
                (form, Some("it has no place for this reference, which is written as an element"))
            }
            form => (form, None),
        };
        if self.try_form(member, form, cell) {
            objection.into_iter().for_each(|reason| self.objection(reason));
        } else if matches!(kind, TypeKind::Aggregate(_))
            && form != Form::Tagged
            && self.try_form(member, Form::Tagged, cell)
        {
            self.objection("spaces cannot tell the members apart, so each is written as an element");
        } else {
            self.as_part21(member, cell);
        }
    }

    /// Writes the value in a form, or nothing if reading that would not give it back.
    fn try_form(&mut self, member: &Member, form: Form, cell: Cell<'m>) -> bool {
        let before = (self.tag.len(), self.body.len(), self.remarks.len());
        let written = self.value(member, form, cell).is_some();
        if !written {
            self.tag.truncate(before.0);
            self.body.truncate(before.1);
            self.remarks.truncate(before.2);
        }
        written
    }

    #[cold]
    fn as_part21(&mut self, member: &Member, cell: Cell<'m>) {
        let mut text = String::new();
        part21::value(self.model, cell, &mut text);
        _ = write!(self.body, "    <{} part21=\"", member.name);
        escape(&text, &mut self.body);
        self.body.push_str("\"/>\n");
        self.objection("XML has no form for this value here, so it is written as Part 21 text");
    }
}
