//! Collects the text and blocks that a markup reader reports, however badly its tags nest.

use std::mem::take;

use super::{Block, Kind, Listing, Row, extent};
use crate::pages::mapped::Mapped;

/// Tables nested deeper are read as plain blocks, which bounds the recursion of later stages.
const DEEPEST_TABLE: usize = 16;
/// Taller cells are followed in so many columns, which bounds the empty cells of a row.
const SPANNED_COLUMNS: usize = 16;

#[derive(Default)]
pub(super) struct Builder {
    plain: Mapped,
    blocks: Vec<Block>,
    /// The kind and start of the block being written.
    kind: Kind,
    start: usize,
    tables: Vec<OpenTable>,
    skipped_tables: usize,
    lists: usize,
}

#[derive(Default)]
struct OpenTable {
    start: usize,
    rows: Vec<Row>,
    in_cell: bool,
    has_header: bool,
    /// How many header cells the second row has.
    subtitles: usize,
    /// The column of the next cell, counting every one that a wide cell takes.
    column: usize,
    /// For each column, the number of rows up to which a cell from above fills it.
    filled: [usize; SPANNED_COLUMNS],
}

/// How many rows and columns a cell takes.
#[derive(Clone, Copy)]
pub(super) struct CellSize {
    pub rows: usize,
    pub columns: usize,
}

impl CellSize {
    pub const ONE: Self = Self { rows: 1, columns: 1 };
}

impl OpenTable {
    /// Adds a cell. The places that taller cells fill get empty ones, so that it stays in its column.
    fn add_cell(&mut self, size: CellSize) {
        if self.rows.is_empty() {
            self.rows.push(Row::new());
        }
        let count = self.rows.len();
        while self.filled.get(self.column).is_some_and(|&up_to| up_to >= count) {
            self.rows[count - 1].push(Vec::new());
            self.column += 1;
        }
        self.rows[count - 1].push(Vec::new());
        self.filled.iter_mut().skip(self.column).take(size.columns).for_each(|it| *it = count - 1 + size.rows);
        self.column += size.columns;
        self.in_cell = true;
    }
}

impl Builder {
    pub fn text(&mut self, text: &str, origin: usize) {
        self.plain.push_clean(text, origin);
    }

    /// Starts a block of this kind.
    pub fn begin(&mut self, kind: Kind) {
        self.divide();
        self.kind = kind;
    }

    /// Ends the block if it has text, so that a paragraph that opens a list item stays that item.
    pub fn divide(&mut self) {
        let range = self.start..self.plain.text.len();
        if !self.plain.text[range.clone()].trim_start().is_empty() {
            let kind = take(&mut self.kind);
            self.add(Block { kind, range });
            self.plain.text.push('\n');
        }
        self.start = self.plain.text.len();
    }

    pub fn end(&mut self) {
        self.begin(Kind::Paragraph);
    }

    pub fn line_break(&mut self, origin: usize) {
        match self.kind {
            Kind::Code => self.text("\n", origin),
            _ => self.divide(),
        }
    }

    pub fn begin_list(&mut self) {
        self.end();
        self.lists += 1;
    }

    pub fn begin_item(&mut self) {
        self.begin(Kind::Item(self.lists.saturating_sub(1)));
    }

    pub fn end_list(&mut self) {
        self.end();
        self.lists = self.lists.saturating_sub(1);
    }

    pub fn begin_table(&mut self) {
        self.end();
        // As in a browser, a table that is in no cell closes the one before it.
        if self.tables.last().is_some_and(|table| !table.in_cell) {
            self.end_table();
        }
        if self.tables.len() == DEEPEST_TABLE {
            self.skipped_tables += 1;
        } else {
            self.tables.push(OpenTable { start: self.start, ..OpenTable::default() });
        }
    }

    pub fn begin_row(&mut self) {
        if let Some(table) = self.leave_cell() {
            table.rows.push(Row::new());
            table.column = 0;
        }
    }

    pub fn begin_cell(&mut self, size: CellSize) {
        if let Some(table) = self.leave_cell() {
            table.add_cell(size);
        }
    }

    /// Says that the row being written is a header.
    pub fn mark_header(&mut self) {
        if let Some(table) = self.tables.last_mut().filter(|_| self.skipped_tables == 0) {
            // A header cell that starts a row may only be the title of that row.
            table.has_header |= matches!(&table.rows[..], [first] if first.len() != 1);
            table.subtitles += usize::from(table.rows.len() == 2);
        }
    }

    pub fn end_cell(&mut self) {
        self.leave_cell();
    }

    pub fn end_table(&mut self) {
        self.end();
        if self.skipped_tables > 0 {
            self.skipped_tables -= 1;
        } else if let Some(OpenTable { start, mut rows, mut has_header, subtitles, .. }) = self.tables.pop() {
            // Of two rows of titles, the longer one has a title for each column.
            let filled = |row: &Row| row.iter().filter(|cell| !cell.is_empty()).count();
            if subtitles > 1 && subtitles >= filled(&rows[1]) && (has_header || rows[0].len() == 1) {
                rows.remove(usize::from(filled(&rows[0]) > subtitles));
                has_header = true;
            }
            rows.retain(|row| !row.is_empty());
            let header = rows.first().into_iter().flatten();
            let header: Vec<_> = header.map(|cell| &self.plain.text[extent(cell)]).collect();
            let kind = Kind::Table(Listing::under(&header.join("|")), rows, has_header);
            self.add(Block { kind, range: start..self.start });
        }
    }

    pub fn finish(mut self) -> (Mapped, Vec<Block>) {
        self.end();
        while !self.tables.is_empty() {
            self.end_table();
        }
        (self.plain, self.blocks)
    }

    fn leave_cell(&mut self) -> Option<&mut OpenTable> {
        self.end();
        let table = self.tables.last_mut().filter(|_| self.skipped_tables == 0)?;
        table.in_cell = false;
        Some(table)
    }

    fn add(&mut self, block: Block) {
        let table = self.tables.iter_mut().rev().find(|table| table.in_cell);
        let cell = table.and_then(|table| table.rows.last_mut()?.last_mut());
        cell.unwrap_or(&mut self.blocks).push(block);
    }
}
