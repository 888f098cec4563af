//! The part of the walk that decides what each table lists.

use std::rc::Rc;

use super::attributes::{Candidate, Reading};
use super::declared::Declared;
use super::subjects::Walker;
use super::{Member, lists};
use crate::pages::layout::{Block, Cell, Format, Kind, Listing, Row, Section, extent};
use crate::pages::words::is_identifier;

impl Walker<'_> {
    pub(super) fn table(&mut self, block: &Block, listing: Listing, rows: &[Row], has_header: bool) {
        let (text, section) = (self.text, self.place.section);
        let describes_members = self.place.lists_members() && self.place.entry_level.is_none();
        // Elsewhere, "Name, Type, Description" heads a table of properties or of ports.
        let is_familiar =
            listing == Listing::Attributes && (describes_members || !text.cell(&rows[0][0]).starts_with("Name"));
        match listing {
            Listing::Changes => {
                lists::changes(text, rows, self.documentation());
                self.place.section = Section::Definition;
            }
            Listing::Concepts => lists::concepts(text, rows, self.documentation()),
            _ if !is_familiar && self.holds_page(block, rows) => {
                rows.iter().flatten().for_each(|cell| self.blocks(cell))
            }
            Listing::Descriptions if describes_members || self.format == Format::Copied => self.members(&rows[1..]),
            _ if self.read_by_content(block, rows, is_familiar, has_header) => {}
            _ if describes_members => self.members(rows),
            _ if section == Section::Translations || self.opens_with_translations(rows) => {
                rows.iter().for_each(|row| lists::translation(text.filled(row), self.documentation()));
            }
            _ if matches!(section, Section::Concepts | Section::PropertySets | Section::Ignored) => {
                let names = rows.iter().flatten().filter_map(|cell| cell.first());
                let names = names.map(|block| text.line(block.range.clone()));
                names
                    .filter(|name| lists::is_set_name(name))
                    .for_each(|name| lists::add_set(&name, self.documentation()));
            }
            Listing::Descriptions if section == Section::Definition => {
                self.members(&rows[1..]);
                self.leaf(block);
            }
            _ => self.leaf(block),
        }
        self.mention = None;
    }

    /// Returns whether the table lists attributes, or describes what the declaration holds.
    fn read_by_content(&mut self, block: &Block, rows: &[Row], is_familiar: bool, has_header: bool) -> bool {
        let (text, section, mention) = (self.text, self.place.section, self.mention);
        if !is_familiar && matches!(section, Section::Concepts | Section::PropertySets | Section::Changes) {
            return false;
        }
        let (subject, declared) = self.subject_of(rows);
        let is_announced = section == Section::Attributes;
        match (Candidate { text, rows, declared: &declared, is_familiar, has_header, is_announced, mention }).read() {
            Reading::Attributes(table) => {
                self.subjects[subject].tables.push(table);
                // What is listed next are rules, even if we do not know their heading.
                if is_announced {
                    self.place.section = Section::Members;
                } else if self.format == Format::Copied && !self.definition().text.is_empty() {
                    // The headings were lost in copying, but the definition is over.
                    self.place.section = Section::Ignored;
                }
            }
            Reading::Descriptions(column) => {
                for row in &rows[usize::from(has_header)..] {
                    self.described_member(subject, &declared, row, column);
                }
                self.place.in_member = false;
                // Older pages explain the items of a type within its definition.
                if section == Section::Definition && !declared.is_entity && self.format != Format::Copied {
                    self.leaf(block);
                }
            }
            Reading::Unrelated => {
                self.subjects[subject].unrelated.push(text.plain.origin(block.range.start));
                return false;
            }
            Reading::Other => return false,
        }
        true
    }

    /// The current subject, or the next declaration if the table ends with one of its attributes.
    fn subject_of(&mut self, rows: &[Row]) -> (usize, Rc<Declared>) {
        let name = self.subjects[self.current].name.clone();
        let current = self.declared(&name);
        let Some(next) = self.ahead.iter().take(4).find(|found| found.declares()).map(|found| found.name) else {
            return (self.current, current);
        };
        let upcoming = self.declared(next);
        let last = rows.last().map(|row| self.text.filled(row)).unwrap_or_default();
        let holds = |declared: &Declared| last.iter().any(|cell| declared.attribute(cell).is_some());
        match name.is_empty() {
            true => (self.current, upcoming),
            false if holds(&upcoming) && !holds(&current) && self.title_level.is_none() => {
                (self.subject_named(next), upcoming)
            }
            false => (self.current, current),
        }
    }

    fn declared(&mut self, name: &str) -> Rc<Declared> {
        let declaration = self.declaration;
        self.declared.entry(name.to_ascii_uppercase()).or_insert_with(|| Rc::new(declaration(name))).clone()
    }

    fn described_member(&mut self, subject: usize, declared: &Declared, row: &[Cell], column: usize) {
        let text = self.text;
        let Some(name) = row.get(column).map(|cell| text.cell(cell)).filter(|name| is_identifier(name)) else { return };
        let is_prose = |cell: &&Cell| {
            let words = text.plain.text[extent(cell)].trim();
            let is_rule = ["<", ">", "=", "EXISTS(", "SIZEOF(", "TYPEOF("].iter().any(|sign| words.contains(sign));
            let is_alone = row.len() <= 2 || cell.len() > 1;
            (is_alone || !is_rule || words.ends_with(['.', '。'])) && !words.bytes().all(|byte| byte.is_ascii_digit())
        };
        let others = row[..column].iter().chain(&row[column + 1..]);
        let is_attribute = match (declared.attribute(&name), declared.has_member(&name)) {
            (Some(_), true) => self.place.section == Section::Attributes,
            (attribute, _) => attribute.is_some(),
        };
        let documentation = text.description(others.filter(is_prose));
        self.subjects[subject].members.push(Member { name, is_attribute, documentation });
    }

    /// Whether a table only lays out the page, so that its cells hold sections of their own.
    fn holds_page(&self, table: &Block, rows: &[Row]) -> bool {
        let is_heading = |block: &Block| match block.kind {
            Kind::Heading(_) => self.place.section != Section::Concepts,
            Kind::Paragraph if block.range.len() < 80 => {
                let line = self.text.line(block.range.clone());
                line.contains(' ') && Section::named(&line).is_some()
            }
            _ => false,
        };
        let holds_declaration = self.ahead.first().is_some_and(|next| next.range.start < table.range.end);
        let is_frame = rows.iter().all(|row| row.len() == 1)
            && rows.iter().flatten().flatten().any(|block| matches!(block.kind, Kind::Table(..)));
        self.format != Format::Copied
            && (holds_declaration || is_frame || rows.iter().flatten().flatten().any(is_heading))
    }

    /// Whether this is a table of translations whose heading and flags were lost in copying.
    fn opens_with_translations(&mut self, rows: &[Row]) -> bool {
        self.format == Format::Copied
            && self.place.level == 0
            && self.definition().text.is_empty()
            && rows.iter().all(|row| self.text.filled(row).len() <= 2)
    }

    fn members(&mut self, rows: &[Row]) {
        for row in rows {
            let Some(first) = row.iter().position(|cell| !cell.is_empty()) else { continue };
            let name = self.text.line(row[first][0].range.clone());
            if is_identifier(&name) {
                self.add_member(&name, self.text.description(&row[first + 1..]));
            }
        }
        self.place.in_member = false;
    }
}
