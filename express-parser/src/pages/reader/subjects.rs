//! Walks a page's blocks, and files each under the declaration that it is about.

use std::collections::HashMap;
use std::rc::Rc;

use super::declarations::{Found, Shape};
use super::prose::{self, Text};
use super::{Declared, Member, Subject, arrangement, attributes, lists};
use crate::ir::Documentation;
use crate::pages::layout::{Block, FOLD, Format, Kind, Mention, Section, unnumbered};
use crate::pages::words::{Cursor, is_identifier, one_line};

pub(super) struct Walker<'a> {
    pub text: Text<'a>,
    pub format: Format,
    /// The declarations that the walk has not passed yet.
    pub ahead: &'a [Found<'a>],
    /// Whether a heading that ends in this name starts the part of the page about it.
    is_subject: &'a dyn Fn(&str) -> bool,
    pub declaration: &'a dyn Fn(&str) -> Declared,
    /// What that has given so far, by name in upper case.
    pub declared: HashMap<String, Rc<Declared>>,
    /// The kind of attribute that the text since the last table speaks of.
    pub mention: Option<Mention>,
    /// Never empty. Only the first can lack a name.
    pub subjects: Vec<Subject>,
    by_name: HashMap<String, usize>,
    pub current: usize,
    /// The level of the heading that named the current subject.
    pub title_level: Option<usize>,
    /// Whether the current subject's declaration has been passed, and the prose since.
    after_declaration: Option<Documentation>,
    pub place: Place,
}

/// Where the walk is within a subject.
pub(super) struct Place {
    pub section: Section,
    /// The level of the section's heading; 0 before the first.
    pub level: usize,
    /// The level or depth of the section's first entry.
    pub entry_level: Option<usize>,
    /// Whether prose belongs to the last member.
    pub in_member: bool,
    /// In a change log, the release that the entries are for.
    release: String,
}

impl Place {
    fn new(section: Section, level: usize) -> Self {
        Place { section, level, entry_level: None, in_member: false, release: String::new() }
    }

    pub fn lists_members(&self) -> bool {
        matches!(self.section, Section::Attributes | Section::Members)
    }
}

impl<'a> Walker<'a> {
    pub fn new(
        text: Text<'a>,
        format: Format,
        found: &'a [Found],
        is_subject: &'a dyn Fn(&str) -> bool,
        declaration: &'a dyn Fn(&str) -> Declared,
    ) -> Self {
        Walker {
            declaration,
            declared: HashMap::new(),
            mention: None,
            text,
            format,
            ahead: found,
            is_subject,
            subjects: vec![Subject::default()],
            by_name: HashMap::new(),
            current: 0,
            title_level: None,
            after_declaration: None,
            place: Place::new(Section::Definition, 0),
        }
    }

    /// `stem` is the file's name, which says what the page is about where no heading does.
    pub fn walk(mut self, blocks: &[Block], stem: &str) -> Vec<Subject> {
        if (self.is_subject)(stem) {
            self.current = self.subject_named(stem);
        }
        self.blocks(blocks);
        self.pass_declarations(usize::MAX);
        self.close_subject();
        self.subjects.retain(|subject| !subject.name.is_empty());
        self.subjects.iter_mut().for_each(arrangement::compare_tables);
        self.subjects
    }

    pub fn blocks(&mut self, blocks: &[Block]) {
        for block in blocks {
            self.pass_declarations(block.range.start);
            match &block.kind {
                Kind::Table(listing, rows, has_header) => self.table(block, *listing, rows, *has_header),
                _ => self.leaf(block),
            }
        }
    }

    fn pass_declarations(&mut self, offset: usize) {
        while let Some((found, ahead)) = self.ahead.split_first().filter(|(found, _)| found.range.start < offset) {
            self.ahead = ahead;
            if !found.declares() && found.shape != Shape::Outline {
                continue;
            }
            let is_new = !self.by_name.contains_key(&found.name.to_ascii_uppercase());
            let subject = self.subject_named(found.name);
            if found.shape == Shape::Outline {
                self.subjects[subject].tables.push(attributes::outline(self.text, found.range.clone()));
            } else if subject == self.current {
                self.after_declaration.get_or_insert_default();
            } else if is_new && self.title_level.is_none() && self.after_declaration.is_some() {
                // With no titles, the prose between two declarations introduces the second.
                self.subjects[subject].documentation =
                    self.after_declaration.replace(Documentation::default()).unwrap_or_default();
                self.current = subject;
                self.place = Place::new(Section::Definition, 0);
            }
        }
    }

    pub fn subject_named(&mut self, name: &str) -> usize {
        *self.by_name.entry(name.to_ascii_uppercase()).or_insert_with(|| {
            if !self.subjects[0].name.is_empty() {
                self.subjects.push(Subject::default());
            }
            let last = self.subjects.len() - 1;
            self.subjects[last].name = name.to_owned();
            last
        })
    }

    /// Outside Markdown, what follows a declaration is mostly the site's own footer.
    fn close_subject(&mut self) {
        let Some(after) = self.after_declaration.take() else { return };
        let documentation = &mut self.subjects[self.current].documentation;
        if !after.text.is_empty() && (self.format == Format::Markdown || documentation.text.is_empty()) {
            documentation.text.push_str(if documentation.text.is_empty() { "" } else { "\n\n" });
            documentation.text.push_str(&after.text);
        }
        documentation.history.extend(after.history);
    }

    pub fn documentation(&mut self) -> &mut Documentation {
        &mut self.subjects[self.current].documentation
    }

    pub fn definition(&mut self) -> &mut Documentation {
        self.after_declaration.as_mut().unwrap_or(&mut self.subjects[self.current].documentation)
    }

    pub fn leaf(&mut self, block: &Block) {
        let line = self.text.line(block.range.clone());
        if matches!(block.kind, Kind::Heading(_)) || Mention::introduces(&line) {
            let kept = self.mention.filter(|_| !matches!(block.kind, Kind::Heading(_)));
            self.mention = Mention::of(&line).or(kept);
        } else if !line.is_empty() && self.format == Format::Copied {
            self.mention = None;
        }
        // Older sites style a paragraph as a heading.
        let is_styled = self.format != Format::Markdown && matches!(block.kind, Kind::Paragraph);
        let is_read = match block.kind {
            _ if line.is_empty() => true,
            Kind::Heading(level) => self.heading(&line, level),
            _ if is_styled && Section::named(&line).is_some() => self.heading(&line, 1),
            _ if is_styled && self.place.level == 0 => self.title(&line, 1),
            _ => false,
        };
        if is_read {
            return;
        }
        let subject = &mut self.subjects[self.current];
        match self.place.section {
            Section::Attributes | Section::Members => self.member_prose(block, &line),
            Section::Definition => self.text.write(block, self.definition()),
            Section::PropertySets => {
                lists::property(&line, &block.kind, &mut self.place.entry_level, &mut subject.documentation);
            }
            Section::Concepts if lists::is_set_name(&line) => lists::add_set(&line, &mut subject.documentation),
            Section::Concepts if matches!(block.kind, Kind::Item(0)) && self.place.entry_level.is_none() => {
                subject.documentation.concepts.push(line);
            }
            Section::Translations => {
                let cells = self.text.plain.text[block.range.clone()].split('\t').map(one_line);
                lists::translation(cells.collect(), &mut subject.documentation);
            }
            Section::Changes if self.format == Format::Markdown || matches!(block.kind, Kind::Item(_)) => {
                lists::add_change(&self.place.release, &line, &mut subject.documentation);
            }
            _ => {}
        }
    }

    /// Starts a subject if `line` is its title, perhaps after a section number or a site's tag.
    fn title(&mut self, line: &str, level: usize) -> bool {
        // A translated page has the translation after the name.
        let title = unnumbered(line).split('（').next().unwrap_or_default().trim_end();
        let words: Vec<_> = title.split(' ').take(3).collect();
        let ([name] | [_, name]) = words[..] else { return false };
        if !is_identifier(name) || !(self.is_subject)(name) {
            return false;
        }
        if self.title_level.is_none() && self.after_declaration.is_none() && self.format != Format::Markdown {
            // What precedes the first title is the site's navigation, unless it ends in a sentence.
            let text = &mut self.documentation().text;
            if !text.ends_with(['.', '。']) {
                text.clear();
            }
        }
        self.close_subject();
        self.current = self.subject_named(name);
        self.title_level = Some(level);
        self.place = Place::new(Section::Definition, 0);
        true
    }

    /// Returns false for a heading that is part of the prose.
    fn heading(&mut self, line: &str, level: usize) -> bool {
        let is_below = level > self.place.level || (level == FOLD && self.place.section == Section::Concepts);
        let named = Section::named(line);
        let title = unnumbered(line);
        // In Markdown, an attribute may well be called Items or Description.
        let may_be_member = named.is_none() || self.format == Format::Markdown;
        if self.place.lists_members() && is_below && may_be_member && is_identifier(title) {
            let is_entry = level <= *self.place.entry_level.get_or_insert(level);
            if is_entry {
                self.add_member(title, Documentation::default());
            }
            return is_entry;
        }
        if self.place.section == Section::Concepts && is_below && may_be_member {
            let is_entry = level <= *self.place.entry_level.get_or_insert(level);
            if is_entry {
                self.documentation().concepts.push(title.to_owned());
            }
            return is_entry;
        }
        if let Some(section) = named {
            if section == Section::Definition && self.place.level == 0 && self.format != Format::Markdown {
                // Only banners come between a title and its definition.
                self.documentation().text.clear();
            }
            self.place = Place::new(section, level);
            return true;
        }
        let is_outer = self.title_level.is_none_or(|title| level <= title);
        let is_declared_next = self.ahead.first().is_some_and(|next| title.ends_with(next.name));
        if (is_outer || is_declared_next) && self.title(line, level) {
            return true;
        }
        match self.place.section {
            Section::Changes if is_below => self.place.release = title.to_owned(),
            Section::Definition => {
                return self.title_level.is_none() && self.definition().text.is_empty();
            }
            _ if is_below => return false,
            _ if self.format == Format::Markdown => {
                self.place = Place::new(Section::Definition, level);
                return false;
            }
            _ => self.place = Place::new(Section::Ignored, level),
        }
        true
    }

    pub fn add_member(&mut self, name: &str, documentation: Documentation) {
        let is_attribute = self.place.section == Section::Attributes;
        self.subjects[self.current].members.push(Member { name: name.to_owned(), is_attribute, documentation });
        self.place.in_member = true;
    }

    /// Prose in a section of members: `Name : description`, or more about the last one.
    fn member_prose(&mut self, block: &Block, line: &str) {
        let mut cursor = Cursor(line);
        let name = cursor.identifier().filter(|name| !matches!(*name, "NOTE" | "EXAMPLE" | "HISTORY"));
        if let Some(name) = name.filter(|_| self.place.entry_level.is_none() && cursor.symbol(":")) {
            let mut documentation = Documentation::default();
            prose::add(&mut documentation, cursor.0.trim(), false);
            self.add_member(name, documentation);
        } else if let Some(member) = self.subjects[self.current].members.last_mut().filter(|_| self.place.in_member) {
            self.text.write(block, &mut member.documentation);
        } else if self.format == Format::Markdown {
            self.text.write(block, self.definition());
        }
    }
}
