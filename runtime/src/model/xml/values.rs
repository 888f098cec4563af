//! Values in the forms of the mapping. A function that returns `None` has met one that its form cannot hold.

use std::fmt::Write;

use super::Writer;
use crate::part21::{Cell, Token};
use crate::schema::{AggregateType, EntityId, TypeId, TypeKind};
use crate::xml::{Form, Member, UNTYPED, is_character, levels, sizes};
use crate::{Binary, Logical};

/// Text for an XML attribute or an element.
pub(super) fn escape(text: &str, out: &mut String) {
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            // A reader turns these into spaces or line feeds otherwise.
            '\t' | '\n' | '\r' | '\u{7f}'..='\u{9f}' | '\u{2028}' => _ = write!(out, "&#{};", u32::from(character)),
            _ => out.push(character),
        }
    }
}

fn extra_bits(cell: Cell<'_>) -> usize {
    let is_binary = matches!(cell.token(), Token::Binary);
    if is_binary { Binary::bits_of_token(cell.bytes()).count().wrapping_neg() % 8 } else { 0 }
}

impl<'m> Writer<'m> {
    pub(super) fn value(&mut self, member: &Member, form: Form, cell: Cell<'m>) -> Option<()> {
        let (name, ty) = (&*member.name, member.ty);
        match (form, cell.token(), &self.tables[ty].kind) {
            (Form::Attribute, ..) => {
                let start = self.body.len();
                self.words(cell, ty, 0)?;
                self.tag.extend([" ", name, "=\"", &self.body[start..], "\""]);
                self.body.truncate(start);
            }
            (Form::Single, Token::Reference(target), TypeKind::Entity(_) | TypeKind::GenericEntity) => {
                self.reference(Some(name), target, ty, "", 2);
            }
            (Form::Single, Token::Binary, TypeKind::Binary(_)) => self.text_element(name, cell, ty, "", 2)?,
            (Form::Tagged, ..) => self.tagged(name, cell, ty, "", 2)?,
            (Form::Rows, Token::List(rows), TypeKind::Aggregate(outer)) => {
                let leaf = levels(self.tables, ty, false).last()?.member;
                let row_name = format!("Seq-{}-wrapper", self.layout.type_name(leaf));
                self.check_count(outer, rows.len());
                self.body.extend(["    <", name, ">\n"]);
                for row in cell.segment.cells(rows) {
                    self.text_element(&row_name, row, outer.member, "", 3)?;
                }
                self.body.extend(["    </", name, ">\n"]);
            }
            _ => return None,
        }
        Some(())
    }

    pub(super) fn check_count(&mut self, aggregate: &AggregateType, count: usize) {
        let (least, most) = sizes(aggregate);
        if (count as i64) < least || most.is_some_and(|most| count as i64 > most) {
            self.objection("the number of members is out of bounds");
        }
    }

    fn open(&mut self, name: &str, more: &str, indent: usize) {
        self.body.extend(std::iter::repeat_n("  ", indent).chain(["<", name, more]));
    }

    /// A reference: in the element `name` of an attribute, or else in one that is named after the target's entity.
    pub(super) fn reference(&mut self, name: Option<&str>, target: u32, ty: TypeId, more: &str, indent: usize) {
        let (tables, shape) = (self.tables, self.model.shape_of(target));
        let is_declared = |it: &EntityId| match &tables[ty].kind {
            TypeKind::Entity(entity) => it == entity,
            TypeKind::Select(select) => tables[*it].selects.contains(&select.id),
            _ => true,
        };
        // Of a complex instance, any part will do that is of the type.
        let fits = |it: &&EntityId| !tables[**it].is_abstract && tables[**it].lineage.iter().any(is_declared);
        let entity = shape.entities.iter().rev().find(fits).or_else(|| {
            self.objection("the instance referred to is not of this type");
            shape.parts.first()
        });
        let entity = entity.map_or(UNTYPED, |&entity| self.layout.entity_name(entity));
        self.open(name.unwrap_or(entity), "", indent);
        if name.is_some() {
            self.body.extend([" xsi:type=\"", entity, "\""]);
        }
        _ = writeln!(self.body, " ref=\"i{}\" xsi:nil=\"true\"{more}/>", self.model.name_of(target));
    }

    fn text_element(&mut self, name: &str, cell: Cell<'m>, ty: TypeId, more: &str, indent: usize) -> Option<()> {
        self.open(name, more, indent);
        if let bits @ 1.. = extra_bits(cell) {
            _ = write!(self.body, " extraBits=\"{bits}\"");
        }
        self.body.push('>');
        self.words(cell, ty, 0)?;
        self.body.extend(["</", name, ">\n"]);
        Some(())
    }

    /// An element that holds an element for the value, or for each member of its innermost aggregates.
    fn tagged(&mut self, name: &str, cell: Cell<'m>, ty: TypeId, more: &str, indent: usize) -> Option<()> {
        let levels: Vec<_> = levels(self.tables, ty, false).collect();
        self.open(name, more, indent);
        if let Some(sizes) = rectangle(cell, levels.len()).filter(|_| levels.len() > 1) {
            _ = write!(self.body, " {}:arraySize=\"{}\"", self.layout.prefix, spaced(&sizes));
        }
        self.body.push_str(">\n");
        self.members(cell, ty, &levels, &mut Vec::new(), indent + 1)?;
        self.body.extend(std::iter::repeat_n("  ", indent).chain(["</", name, ">\n"]));
        Some(())
    }

    fn members(
        &mut self,
        cell: Cell<'m>,
        ty: TypeId,
        levels: &[&AggregateType],
        position: &mut Vec<usize>,
        indent: usize,
    ) -> Option<()> {
        let Some(level) = levels.get(position.len()) else {
            let more = if position.len() > 1 { format!(" pos=\"{}\"", spaced(position)) } else { String::new() };
            return self.member(cell, ty, &more, indent);
        };
        // An empty inner aggregate would leave no trace.
        let Token::List(members) = cell.token() else { return None };
        (position.is_empty() || !members.is_empty()).then_some(())?;
        self.check_count(level, members.len());
        for (index, member) in cell.segment.cells(members).enumerate() {
            position.push(index);
            self.members(member, level.member, levels, position, indent)?;
            position.pop();
        }
        Some(())
    }

    /// An element that is named after the value's entity or type.
    fn member(&mut self, cell: Cell<'m>, ty: TypeId, more: &str, indent: usize) -> Option<()> {
        let tables = self.tables;
        let (cell, ty) = match (cell.token(), &tables[ty].kind) {
            (Token::Reference(target), TypeKind::Entity(_) | TypeKind::Select(_) | TypeKind::GenericEntity) => {
                self.reference(None, target, ty, more, indent);
                return Some(());
            }
            (Token::Typed(Some(written), inner), TypeKind::Select(select)) => {
                if !tables[written].selects.contains(&select.id) {
                    self.objection("the select does not list this type");
                }
                (inner, written)
            }
            _ => (cell, ty),
        };
        let name = format!("{}-wrapper", self.layout.type_name(ty));
        match tables[ty].kind {
            TypeKind::Aggregate(_) if !self.layout.is_text(ty) => self.tagged(&name, cell, ty, more, indent),
            _ => self.text_element(&name, cell, ty, more, indent),
        }
    }

    /// Adds a value to `body` as text. `depth` counts the aggregates around it.
    fn words(&mut self, cell: Cell<'m>, ty: TypeId, depth: usize) -> Option<()> {
        let (tables, out) = (self.tables, &mut self.body);
        match (cell.token(), &tables[ty].kind) {
            (Token::List(members), TypeKind::Aggregate(aggregate)) => {
                // Only the schema can say where an inner aggregate ends.
                let count = members.len() as i64;
                (depth == 0 || count > 0 && sizes(aggregate) == (count, Some(count))).then_some(())?;
                self.check_count(aggregate, members.len());
                for (index, member) in cell.segment.cells(members).enumerate() {
                    self.body.push_str(if index == 0 { "" } else { " " });
                    self.words(member, aggregate.member, depth + 1)?;
                }
            }
            (Token::Integer(value), TypeKind::Integer) => _ = write!(out, "{value}"),
            // The zero in front tells the reader that it is no real.
            (Token::Integer(value), TypeKind::Real | TypeKind::Number) => {
                _ = write!(out, "{}0{}", if value < 0 { "-" } else { "" }, value.unsigned_abs());
            }
            // Every spelling that the reader of Part 21 takes is an `xs:double` too.
            (Token::Real, TypeKind::Real | TypeKind::Number) => out.push_str(&cell.spelling()),
            (Token::Item(item), kind @ (TypeKind::Boolean | TypeKind::Logical)) => {
                out.push_str(match tables.logical(item)? {
                    Logical::True => "true",
                    Logical::False => "false",
                    Logical::Unknown => matches!(kind, TypeKind::Logical).then_some("unknown")?,
                });
            }
            (Token::Item(item), TypeKind::Enumeration(items)) if items.contains(&item) => {
                out.extend(tables[item].chars().map(|it| it.to_ascii_lowercase()));
            }
            (Token::String, kind @ (TypeKind::String(_) | TypeKind::Any)) => {
                let text = cell.string();
                let is_word = || !text.is_empty() && !text.contains(|it: char| it.is_ascii_whitespace());
                (text.chars().all(is_character) && (depth == 0 || is_word())).then_some(())?;
                escape(&text, out);
                if let TypeKind::String(width) = kind
                    && let Some(limit) = width.limit.constant()
                    && let length = text.chars().count() as i64
                    && (length > limit || width.fixed && length < limit)
                {
                    self.objection("the string is not of this type's width");
                }
            }
            (Token::Binary, TypeKind::Binary(_)) => {
                let extra = extra_bits(cell);
                let bits: Binary =
                    Binary::bits_of_token(cell.bytes()).chain(std::iter::repeat_n(false, extra)).collect();
                (depth == 0 || extra == 0 && !bits.is_empty()).then_some(())?;
                bits.to_bytes().iter().for_each(|byte| _ = write!(out, "{byte:02X}"));
            }
            _ => return None,
        }
        Some(())
    }
}

fn spaced(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
}

/// The size of each of `depth` levels, if the aggregates of one level are all alike.
fn rectangle(cell: Cell<'_>, depth: usize) -> Option<Vec<usize>> {
    let Token::List(members) = cell.token() else { return (depth == 0).then(Vec::new) };
    if depth <= 1 {
        return Some(vec![members.len(); depth]);
    }
    let mut inner = cell.segment.cells(members.clone()).map(|member| rectangle(member, depth - 1));
    let first = inner.next()??;
    inner.all(|sizes| sizes.as_ref() == Some(&first)).then(|| [vec![members.len()], first].concat())
}
