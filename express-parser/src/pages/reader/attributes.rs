//! Reads a table of attributes, or the outline that older pages have in its place.

use std::collections::HashSet;
use std::ops::Range;

use super::arrangement::{self, Clues};
use super::cells::{self, Name, Number, Owner, Type};
use super::columns::{Columns, Grid};
use super::declared::Declared;
use super::prose::Text;
use super::{AttributeRow, Form, Group, Named, Table};
use crate::pages::layout::{Cell, Mention, Row, Title, extent};
use crate::pages::notation::Notation;
use crate::pages::words::Cursor;

/// A number that exceeds the count of rows by more is no position. This bounds the placeholders for hidden attributes.
const MOST_HIDDEN: usize = 1000;

/// A table on a page, and what is known of it before its cells are read.
pub(super) struct Candidate<'a> {
    pub text: Text<'a>,
    pub rows: &'a [Row],
    pub declared: &'a Declared,
    /// Whether its titles are the usual ones: a number, a name, a type and a description.
    pub is_familiar: bool,
    /// Whether markup sets the first row apart.
    pub has_header: bool,
    /// Whether it stands under a heading for attributes.
    pub is_announced: bool,
    /// The kind of attribute that the text before it speaks of.
    pub mention: Option<Mention>,
}

pub(super) enum Reading {
    Attributes(Table),
    /// It has names and types, and nothing ties them to the declaration.
    Unrelated,
    /// It has names and descriptions, with the names in this column.
    Descriptions(usize),
    Other,
}

/// A row's cells, without a number that starts it where copying has dropped the empty cells.
struct Line<'a> {
    row: &'a [Cell],
    cells: &'a [String],
    number: Option<Number>,
}

impl Line<'_> {
    fn is_title(&self) -> bool {
        self.number.is_none() && self.cells.iter().filter(|cell| !cell.is_empty()).count() == 1
    }
}

impl Candidate<'_> {
    pub fn read(&self) -> Reading {
        let texts = |row: &Row| row.iter().map(|cell| self.text.cell(cell)).collect::<Vec<_>>();
        let cells: Vec<_> = self.rows.iter().map(texts).collect();
        let lines = self.lines(&cells);
        let mut full = lines.iter().filter(|line| !line.is_title()).map(|line| line.cells).peekable();
        let starts_full = lines.first().is_some_and(|line| !line.is_title() && line.number.is_none());
        let titles = full.next_if(|_| starts_full && (self.has_header || lines.len() > 1)).unwrap_or_default();
        let grid = Grid { declared: self.declared, titles, rows: full.collect() };

        let familiar = || Columns { number: None, name: 0, ty: 1, owner: grid.owner(0, 1), is_sure: true };
        let columns = if self.is_familiar { Some(familiar()) } else { grid.detect() };
        let has_numbers = cells.first().is_some_and(|titles| titles.iter().any(|title| title == "#"));
        match columns {
            Some(columns) if self.is_familiar || self.is_related(&grid, columns, &lines) => {
                Reading::Attributes(self.table(&lines, columns, !titles.is_empty(), has_numbers))
            }
            Some(columns) if self.declared.is_entity && 2 * grid.evident_types(columns.ty) > grid.rows.len() => {
                Reading::Unrelated
            }
            // Every supertype is folded away.
            None if grid.rows.is_empty() && has_numbers && self.names_relative(&lines) => {
                Reading::Attributes(self.table(&lines, familiar(), true, true))
            }
            _ => match grid.described() {
                Some(column) if !self.is_shifted(&cells) => Reading::Descriptions(column),
                _ => Reading::Other,
            },
        }
    }

    /// Whether the cells of a row may have moved to the left.
    fn is_shifted(&self, cells: &[Vec<String>]) -> bool {
        let full = || cells.iter().filter(|row| row.iter().filter(|cell| !cell.is_empty()).count() > 1);
        let width = full().next().map(Vec::len);
        let starts_with_number = |row: &Vec<String>| Number::read(&row[0]).is_some_and(|it| it.value.is_some());
        self.is_familiar || full().any(|row| Some(row.len()) != width) && full().any(starts_with_number)
    }

    fn lines<'a>(&'a self, cells: &'a [Vec<String>]) -> Vec<Line<'a>> {
        let is_shifted = self.is_shifted(cells);
        let lines = self.rows.iter().zip(cells).filter_map(|(row, cells)| {
            let first = cells.iter().position(|cell| !cell.is_empty())?;
            let number = Number::read(&cells[first]).filter(|_| is_shifted);
            let start = if is_shifted { first + usize::from(number.is_some() || cells[first] == "#") } else { 0 };
            Some(Line { row: &row[start..], cells: &cells[start..], number })
        });
        lines.filter(|line| line.cells.iter().any(|cell| !cell.is_empty())).collect()
    }

    /// Whether the table is about the entity: it has the entity's attributes, or says that it has the inherited ones.
    fn is_related(&self, grid: &Grid, columns: Columns, lines: &[Line]) -> bool {
        let Columns { name, ty, .. } = columns;
        let is_numbered = columns.number.is_some() || lines.iter().any(|line| line.number.is_some());
        let has_types = grid.evident_types(ty) > 0 || grid.is_titled(ty, Title::Type);
        if grid.declared_names(name) > 0 && (grid.agreements(name, ty) > 0 || has_types && is_numbered) {
            return true;
        }
        let names_relative = self.names_relative(lines) || columns.owner.is_some_and(|it| grid.relatives(it) > 0);
        let has_owners = columns.owner.is_some() || lines.iter().any(|line| self.group(line).is_some());
        !self.declared.supertypes.is_empty()
            && has_owners
            && (has_types || is_numbered)
            && (names_relative || self.is_announced || self.mention.is_some() || is_numbered && has_types)
    }

    fn names_relative(&self, lines: &[Line]) -> bool {
        let mut names = lines.iter().filter_map(|line| self.group(line)?.entity);
        names.any(|it| self.declared.is(&it.name) || self.declared.has_supertype(&it.name))
    }

    fn table(&self, lines: &[Line], columns: Columns, has_titles: bool, has_numbers: bool) -> Table {
        let (is_familiar, mention) = (self.is_familiar, self.mention);
        let mut clues = Clues { is_familiar, has_numbers, mention, is_sure: columns.is_sure, has_aside: false };
        let (mut groups, mut names) = (Vec::<Group>::new(), HashSet::new());
        for (at, line) in lines.iter().enumerate() {
            if line.is_title() {
                let group = self.group(line);
                clues.has_aside |= at > 0 && group.is_none() && !has_numbers;
                groups.extend(group.filter(|_| columns.owner.is_none()));
                continue;
            }
            // A long table may repeat its titles.
            if at > 0 && has_titles && line.cells == lines[0].cells {
                continue;
            }
            let mut row = self.attribute(line, columns);
            if let Some(row) = &mut row {
                let is_repeated = !names.insert(row.name.name.to_ascii_lowercase());
                // `SELF\part.size` is the `size` above it, and has no position of its own.
                row.is_computed |= is_repeated && row.position.is_none() && line.cells[columns.name].contains('\\');
            }
            if at == 0 && has_titles {
                let is_header = self.has_header || line.cells.iter().any(|cell| Title::of(cell).is_some());
                let is_row = row.as_ref().is_some_and(|row| self.is_evident(row, &line.cells[columns.ty]));
                if self.has_header || !is_row {
                    // Titles may happen to read as a name and a type, and so may a first row.
                    clues.is_sure &= is_header || row.is_none();
                    continue;
                }
            }
            let owner = columns.owner.and_then(|column| self.owner(line, column, row.as_ref()));
            let is_same = |last: &Group, owner: &Named| last.entity.as_ref().is_some_and(|it| it.name == owner.name);
            if groups.last().is_none_or(|last| owner.as_ref().is_some_and(|owner| !is_same(last, owner))) {
                groups.push(Group { entity: owner, ..Group::default() });
            }
            let last = groups.len() - 1;
            match row {
                Some(row) => groups[last].rows.push(row),
                // A formula may hold bars of its own, and no derived attribute is taken from a table.
                None if line.cells.iter().any(|cell| cell.contains(":=")) => {}
                None => {
                    let first = line.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
                    groups[last].unread.push(self.origin(&line.row[first]));
                    groups[last].lacks_slot |= !has_numbers || self.number(line, columns).value.is_some();
                }
            }
        }
        let form = if columns.owner.is_some() { Form::Owners } else { Form::Line };
        let at = self.rows.iter().flatten().find(|cell| !cell.is_empty()).map_or(0, |cell| self.origin(cell));
        arrangement::arrange(Table { at, groups, form, ..Table::default() }, self.declared, clues)
    }

    /// Whether this can only be a row, and no header.
    fn is_evident(&self, row: &AttributeRow, ty: &str) -> bool {
        let is_declared = self.declared.attribute(&row.name.name).is_some_and(|own| own.base == row.ty.base);
        is_declared || row.position.is_some() || Type::read(ty).is_some_and(|ty| ty.is_evident)
    }

    fn origin(&self, cell: &Cell) -> usize {
        let range = extent(cell);
        self.text.plain.origin(range.end - self.text.plain.text[range].trim_start().len())
    }

    /// Reads a row that only names an entity, perhaps with the count of its rows.
    fn group(&self, line: &Line) -> Option<Group> {
        let column = line.cells.iter().position(|cell| !cell.is_empty()).filter(|_| line.is_title())?;
        let mut cursor = Cursor(&line.cells[column]);
        let name = cursor.identifier().filter(|name| !cells::is_keyword(name))?.to_owned();
        let count = if cursor.symbol("(") || cursor.symbol("（") { cursor.digits()?.parse().ok() } else { None };
        _ = cursor.symbol(")") || cursor.symbol("）");
        let entity = Some(Named { name, at: self.origin(&line.row[column]) });
        cursor.is_done().then_some(Group { entity, count, ..Group::default() })
    }

    /// An empty cell means the entity itself beside one of its attributes, and otherwise the same as above.
    fn owner(&self, line: &Line, column: usize, row: Option<&AttributeRow>) -> Option<Named> {
        match line.cells.get(column).and_then(|cell| Owner::read(cell)) {
            Some(owner) => Some(Named { name: owner.name.to_owned(), at: self.origin(&line.row[column]) }),
            None => {
                let own = row.filter(|row| self.declared.attribute(&row.name.name).is_some())?;
                Some(Named { name: self.declared.name.clone(), at: own.name.at })
            }
        }
    }

    fn number(&self, line: &Line, columns: Columns) -> Number {
        line.number.or_else(|| Number::read(line.cells.get(columns.number?)?)).unwrap_or_default()
    }

    fn attribute(&self, line: &Line, columns: Columns) -> Option<AttributeRow> {
        let name = Name::read(line.cells.get(columns.name)?).filter(|name| !cells::is_keyword(name.text))?;
        let (type_cell, number) = (line.cells.get(columns.ty)?, self.number(line, columns));
        // A dash stands for an attribute that the page's model view leaves out.
        let ty = if cells::is_dash(type_cell) { None } else { Some(Type::read(type_cell)?) };
        let is_noted = ty.as_ref().is_some_and(|ty| ty.is_computed && ty.notation.inverse_of.is_none());
        let ty = ty.map(|ty| ty.notation);
        let owner = columns.owner.and_then(|column| Owner::read(line.cells.get(column)?));
        let mut row = AttributeRow {
            name: Named { name: name.text.to_owned(), at: self.origin(&line.row[columns.name]) },
            position: number.value.filter(|&position| position <= self.rows.len() + MOST_HIDDEN),
            is_computed: number.is_starred && number.value.is_none() || name.has_formula || is_noted,
            is_starred: name.is_starred || number.is_starred,
            is_typed: ty.is_some() && !name.is_starred && owner.is_none_or(|it| it.redeclarer.is_none()),
            ty: ty.unwrap_or_default(),
            ..AttributeRow::default()
        };
        let type_range = extent(&line.row[columns.ty]);
        let base = self.text.plain.text[type_range.clone()].find(&row.ty.base).unwrap_or(0);
        row.base_at = self.text.plain.origin(type_range.start + base);

        let (mut is_left_out, mut description) = (false, Vec::new());
        let taken = [columns.number, Some(columns.name), Some(columns.ty), columns.owner];
        for (column, cell) in line.cells.iter().enumerate().filter(|(column, _)| !taken.contains(&Some(*column))) {
            let (mut counted, mut cursor) = (Notation::default(), Cursor(cell));
            counted.optional = cursor.keyword("OPTIONAL");
            counted.read_cardinality(&mut cursor);
            if cursor.is_done() {
                row.ty.add(counted);
            } else if cells::is_dash(cell) {
                is_left_out |= column == columns.ty + 1;
            } else if let Some(mention) = Mention::of_cell(cell) {
                row.is_computed |= mention == Mention::Computed && row.ty.inverse_of.is_none();
            } else {
                description.push(&line.row[column]);
            }
        }
        row.optional = (row.is_typed && !is_left_out).then_some(row.ty.optional);
        Some(AttributeRow { documentation: self.text.description(description), ..row })
    }
}

/// Reads `ENTITY leaf; ENTITY root; name : type; INVERSE … ENTITY leaf; … END_ENTITY;`.
pub(super) fn outline(text: Text, range: Range<usize>) -> Table {
    let mut groups: Vec<Group> = Vec::new();
    let mut cursor = Cursor(&text.plain.text[range.clone()]);
    let named = |name: &str, rest: Cursor| Named {
        name: name.to_owned(),
        at: text.plain.origin(range.end - rest.0.len() - name.len()),
    };
    let mut is_derived = false;
    while let Some(word) = cursor.identifier() {
        match word {
            "ENTITY" => {
                let entity = cursor.identifier().map(|name| named(name, cursor));
                groups.push(Group { entity, ..Group::default() });
                is_derived = false;
                cursor.symbol(";");
            }
            "DERIVE" | "INVERSE" => is_derived = word == "DERIVE",
            _ => {
                let name = named(word, cursor);
                let (mut statement, rest) = match cursor.0.split_once(';') {
                    Some((statement, rest)) => (Cursor(statement), rest),
                    None => break,
                };
                if statement.symbol(":")
                    && let (Some(ty), Some(group)) = (Notation::read(&mut statement), groups.last_mut())
                {
                    let (base_at, optional, is_computed) = (name.at, Some(ty.optional), is_derived);
                    let row = AttributeRow { is_typed: true, ..AttributeRow::default() };
                    group.rows.push(AttributeRow { base_at, name, is_computed, optional, ty, ..row });
                }
                cursor = Cursor(rest);
            }
        }
    }
    // The first line only says whose outline it is.
    let groups = groups.into_iter().skip(1).collect();
    Table { at: text.plain.origin(range.start), groups, is_exhaustive: true, ..Table::default() }
}
