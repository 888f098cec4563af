//! Recovers the rows of a copied table. Its cells are divided by bars, by tabs or by mere spaces,
//! and may run over several lines.

use std::ops::Range;

use super::copied::{Line, list_item, wraps};
use super::{Block, Cell, Kind, Listing, Row};
use crate::pages::notation::Notation;
use crate::pages::words::{Cursor, is_identifier, is_upper_case};

/// How many entities in a row may have no attributes, in a table whose titles are not known.
const LONGEST_RUN_OF_GROUPS: usize = 16;

/// Whether `line` is the `---|---` under a header.
pub(super) fn is_rule_line(line: &str) -> bool {
    line.bytes().all(|byte| b"-|: ".contains(&byte)) && line.contains("--") && line.contains('|')
}

/// What the table lists that starts at the first of `lines` and has no header that we know.
pub(super) fn headless(lines: &[Line]) -> Option<Listing> {
    let first = lines[0].text;
    if is_counted_group(first.trim_end_matches([' ', '|', '\t'])) {
        let row = lines.get(1)?.text;
        let is_numbered = Cursor(row).digits().is_some();
        return (is_numbered || is_counted_group(row)).then_some(Listing::Attributes);
    }
    let has_columns = |line: &Line| ['|', '\t'].iter().any(|&it| line.text.trim().matches(it).count() > 1);
    let goes_on = || lines.get(1).is_some_and(|next| has_columns(next) || is_group(next.text));
    (first.trim_end().ends_with('|') || has_columns(&lines[0]) && goes_on()).then_some(Listing::Unknown)
}

/// Reads a table from the start of `lines`, and says how many of them it took.
pub(super) fn read(text: &str, lines: &[Line], listing: Listing) -> (Block, usize) {
    let separator = if lines[0].text.contains('|') { '|' } else { '\t' };
    let is_divided = |line: &Line| line.text.contains(separator);
    let length = match listing {
        Listing::Unknown => {
            let heads_rows = |at: usize| {
                let mut below = lines[at..].iter().take(LONGEST_RUN_OF_GROUPS).skip_while(|line| is_group(line.text));
                is_group(lines[at].text) && below.next().is_some_and(is_divided)
            };
            (0..lines.len()).take_while(|&at| is_divided(&lines[at]) || heads_rows(at)).count()
        }
        Listing::Changes => {
            let is_label = |line: &Line| separator == '\t' && line.text.len() < 50 && !line.text.ends_with('.');
            lines.iter().take_while(|line| is_divided(line) || is_label(line)).count()
        }
        _ if separator == '|' => lines.iter().rposition(is_divided).map_or(0, |last| last + 1),
        _ => lines.len(),
    };
    let lines = &lines[..length.max(1)];
    let has_header = listing != Listing::Unknown && !is_counted_group(lines[0].text.trim_end_matches([' ', '|', '\t']))
        || lines.get(1).is_some_and(|line| is_rule_line(line.text));
    let (titled, listing) = (listing, if listing == Listing::Numbered { Listing::Attributes } else { listing });
    let table = Table { text, listing, separator, is_spaced: !is_divided(&lines[0]) };

    let mut starts = vec![0];
    for (at, line) in lines.iter().enumerate().skip(1) {
        let opened_row = at > 1 && starts.last() == Some(&(at - 1));
        if table.starts_row(line.text, opened_row && table.awaits_description(lines[at - 1].text)) {
            starts.push(at);
        }
    }
    starts.push(lines.len());
    let rows = starts.windows(2).map(|pair| &lines[pair[0]..pair[1]]);
    let rows = rows.filter(|row| !is_rule_line(row[0].text)).map(|row| table.row(row)).collect();
    let range = lines[0].start..lines[lines.len() - 1].range().end;
    (Block { kind: Kind::Table(titled, rows, has_header), range }, lines.len())
}

struct Table<'a> {
    text: &'a str,
    listing: Listing,
    separator: char,
    /// Whether only spaces divide the cells.
    is_spaced: bool,
}

impl Table<'_> {
    /// Whether the row that `line` opens has its description on the next line.
    fn awaits_description(&self, line: &str) -> bool {
        if line.contains(self.separator) {
            let key = line.trim_end_matches([' ', self.separator]);
            line.trim_end_matches(' ').ends_with(self.separator) && !key.is_empty() && !is_rule_line(line)
        } else if self.listing == Listing::Attributes {
            self.spaced_cells(line).is_some()
        } else {
            is_identifier(line.trim())
        }
    }

    fn starts_row(&self, line: &str, awaits_description: bool) -> bool {
        let separators = line.matches(self.separator).count();
        let mut cells = line.split(self.separator).map(str::trim).filter(|cell| !cell.is_empty());
        let Some(first) = cells.next() else { return true };
        let is_alone = cells.next().is_none();
        if is_rule_line(line) || is_counted_group(first) || first.starts_with("Click to ") {
            return true;
        }
        match self.listing {
            Listing::Unknown | Listing::Changes => true,
            Listing::Concepts => separators > 1,
            // The mark of a model view, which closes the row above.
            _ if is_alone && first == "X" && self.listing == Listing::Attributes => false,
            _ if is_alone && separators < 2 && is_identifier(first) => {
                !awaits_description || (self.listing == Listing::Descriptions && is_upper_case(first))
            }
            _ if separators == 0 => self.spaced_cells(line).is_some() && !self.reads_as_prose(awaits_description),
            _ => {
                let key = first.split(":=").next().unwrap_or(first).trim_end_matches([' ', '*']);
                key.bytes().all(|byte| byte.is_ascii_digit()) || is_identifier(key) || is_redeclared(key)
            }
        }
    }

    fn reads_as_prose(&self, awaits_description: bool) -> bool {
        !self.is_spaced || (awaits_description && self.listing == Listing::Descriptions)
    }

    /// Where each cell but the description ends, in a row that only spaces divide.
    fn spaced_cells(&self, line: &str) -> Option<Vec<usize>> {
        let is_capital = |word: &str| word.trim_start().starts_with(|c: char| c.is_ascii_uppercase());
        let mut cursor = Cursor(line);
        let is_numbered = cursor.digits().is_some();
        let is_derived = cursor.symbol("*");
        let mut ends = vec![line.len() - cursor.0.len()];
        let name = cursor.identifier()?;
        ends.push(line.len() - cursor.0.len());
        if self.listing == Listing::Descriptions {
            let is_name = name.bytes().skip(1).any(|byte| byte.is_ascii_uppercase());
            let is_label = matches!(name, "NOTE" | "EXAMPLE" | "HISTORY") || cursor.0.contains("CHANGE");
            return (is_name && !is_label && is_capital(cursor.0)).then_some(ends);
        }
        let notation = Notation::read(&mut cursor)?;
        ends.push(line.len() - cursor.0.len());
        let is_row = notation.inverse_of.is_some()
            || ((is_numbered || is_derived) && cursor.is_done())
            || (is_numbered && is_capital(name) && is_capital(&notation.base));
        is_row.then_some(ends)
    }

    fn row(&self, lines: &[Line]) -> Row {
        let (start, end) = (lines[0].start, lines[lines.len() - 1].range().end);
        let first = lines[0].text;
        // Where each cell ends, and where the next starts.
        let cuts: Vec<(usize, usize)> = if first.contains(self.separator) {
            self.text[start..end].match_indices(self.separator).map(|(at, _)| (at, at + 1)).collect()
        } else {
            let ends = self.spaced_cells(first).unwrap_or_else(|| vec![first.len()]);
            ends.into_iter().map(|at| (at, at)).collect()
        };
        let mut from = start;
        let cuts = cuts.into_iter().map(|(end, next)| (start + end, start + next)).chain([(end, end)]);
        cuts.map(|(end, next)| self.cell(lines, std::mem::replace(&mut from, next)..end)).collect()
    }

    /// A block for each paragraph in `range`.
    fn cell(&self, lines: &[Line], range: Range<usize>) -> Cell {
        let lines = &lines[lines.partition_point(|line| line.range().end <= range.start)..];
        let mut cell = Cell::new();
        for (at, line) in lines.iter().enumerate().take_while(|(_, line)| line.start < range.end) {
            let piece = line.start.max(range.start)..line.range().end.min(range.end);
            let text = &self.text[piece.clone()];
            match (cell.last_mut(), list_item(text).filter(|_| at > 0)) {
                _ if text.trim().is_empty() => {}
                (_, Some(item)) => cell.push(Block { kind: Kind::Item(0), range: piece.end - item.len()..piece.end }),
                (Some(last), _) if wraps(&lines[at - 1], line) => last.range.end = piece.end,
                _ => cell.push(Block { kind: Kind::Paragraph, range: piece }),
            }
        }
        cell
    }
}

fn is_group(line: &str) -> bool {
    is_identifier(line.trim()) || is_counted_group(line)
}

/// Whether `text` is an entity's name and the count of its rows: `thing (4)`.
fn is_counted_group(text: &str) -> bool {
    let mut cursor = Cursor(text);
    cursor.identifier().is_some()
        && cursor.symbol("(")
        && cursor.digits().is_some()
        && cursor.symbol(")")
        && cursor.is_done()
}

fn is_redeclared(name: &str) -> bool {
    name.trim_start_matches("SELF").starts_with('\\') && !name.contains(' ')
}
