//! Collects the text and blocks that a markup reader reports, however badly its tags nest.

use std::mem::take;

use super::{Block, Kind, Listing, Row, extent};
use crate::pages::mapped::Mapped;

/// Tables nested deeper are read as plain blocks, which bounds the recursion of later stages.
const DEEPEST_TABLE: usize = 16;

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

struct OpenTable {
    start: usize,
    rows: Vec<Row>,
    in_cell: bool,
    has_header: bool,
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
            self.tables.push(OpenTable { start: self.start, rows: Vec::new(), in_cell: false, has_header: false });
        }
    }

    pub fn begin_row(&mut self) {
        if let Some(table) = self.leave_cell() {
            table.rows.push(Row::new());
        }
    }

    pub fn begin_cell(&mut self) {
        if let Some(table) = self.leave_cell() {
            match table.rows.last_mut() {
                Some(row) => row.push(Vec::new()),
                None => table.rows.push(vec![Vec::new()]),
            }
            table.in_cell = true;
        }
    }

    /// Says that the row being written is a header.
    pub fn mark_header(&mut self) {
        if let Some(table) = self.tables.last_mut().filter(|_| self.skipped_tables == 0) {
            // A header cell that starts a row may only be the title of that row.
            table.has_header |= matches!(&table.rows[..], [first] if first.len() != 1);
        }
    }

    pub fn end_cell(&mut self) {
        self.leave_cell();
    }

    pub fn end_table(&mut self) {
        self.end();
        if self.skipped_tables > 0 {
            self.skipped_tables -= 1;
        } else if let Some(OpenTable { start, mut rows, has_header, .. }) = self.tables.pop() {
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
