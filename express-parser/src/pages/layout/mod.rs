//! Reduces copied text, Markdown and HTML to one form: plain text, divided into blocks.

mod builder;
mod copied;
mod copied_tables;
mod html;
mod markdown;
mod vocabulary;

use std::ops::Range;

pub(super) use copied::blocks as copied_blocks;
pub(super) use vocabulary::{Listing, Mention, Section, Title, unnumbered};

use super::mapped::Mapped;
use builder::Builder;

/// How a page is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Copied,
    Markdown,
    Html,
}

impl Format {
    /// Goes by the file's extension, unless the content is plainly something else.
    pub fn of(extension: &str, page: &str) -> Format {
        let starts = |prefix: &str| {
            let start = page.trim_start().get(..prefix.len());
            start.is_some_and(|start| start.eq_ignore_ascii_case(prefix))
        };
        let has_line = |prefix| page.lines().any(|line| line.starts_with(prefix));
        let extension = extension.to_ascii_lowercase();
        if matches!(&*extension, "htm" | "html" | "xhtml") || starts("<!doctype") || starts("<html") {
            Format::Html
        } else if has_line("# |") {
            // The header of a copied table, which Markdown would take for a heading.
            Format::Copied
        } else if matches!(&*extension, "md" | "markdown") || has_line("```") {
            Format::Markdown
        } else {
            Format::Copied
        }
    }
}

/// A part of the plain text.
#[derive(Debug)]
pub(super) struct Block {
    pub kind: Kind,
    pub range: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) enum Kind {
    #[default]
    Paragraph,
    /// A heading and its level, from 1.
    Heading(usize),
    /// A list item and its depth, from 0.
    Item(usize),
    Code,
    /// What a table's titles say that it lists, its rows, and whether the first is marked as a header.
    Table(Listing, Vec<Row>, bool),
}

/// The level of a heading that folds a part of the page away, whatever its rank.
pub(super) const FOLD: usize = 7;

/// The cells in one row of a table.
pub(super) type Row = Vec<Cell>;

/// The blocks in one cell of a table.
pub(super) type Cell = Vec<Block>;

/// The text that `blocks` cover.
pub(super) fn extent(blocks: &[Block]) -> Range<usize> {
    let start = blocks.iter().map(|block| block.range.start).min().unwrap_or(0);
    start..blocks.iter().map(|block| block.range.end).max().unwrap_or(0)
}

/// A page's plain text and, if markup marks them, its blocks.
pub(super) fn flatten(page: &str, format: Format) -> (Mapped, Option<Vec<Block>>) {
    let mut builder = Builder::default();
    match format {
        Format::Markdown => markdown::read(page, &mut builder),
        Format::Html => html::read(page, 0, &mut builder),
        Format::Copied => {
            let mut plain = Mapped::default();
            plain.push_clean(page, 0);
            return (plain, None);
        }
    }
    let (plain, blocks) = builder.finish();
    (plain, Some(blocks))
}
