//! Turns blocks into plain-text documentation, with the history notes set apart.

use std::ops::Range;

use crate::ir::Documentation;
use crate::pages::layout::{Block, Cell, Kind, extent, unnumbered};
use crate::pages::mapped::Mapped;
use crate::pages::words::{is_upper_case, is_word_byte, one_line};

/// A page's plain text, and the ranges of it that are declarations or XSD, in order.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub plain: &'a Mapped,
    pub code: &'a [Range<usize>],
}

impl Text<'_> {
    /// The prose in `range`, on one line.
    pub fn line(self, range: Range<usize>) -> String {
        one_line(&self.prose(range))
    }

    pub fn cell(self, cell: &Cell) -> String {
        self.line(extent(cell))
    }

    /// The text of each cell that has any.
    pub fn filled(self, row: &[Cell]) -> Vec<String> {
        row.iter().map(|cell| self.cell(cell)).filter(|text| !text.is_empty()).collect()
    }

    fn prose(self, range: Range<usize>) -> String {
        let mut prose = String::new();
        let mut from = range.start;
        let code = &self.code[self.code.partition_point(|code| code.end <= range.start)..];
        for code in code.iter().take_while(|code| code.start < range.end) {
            prose.push_str(&self.plain.text[from..code.start.max(from)]);
            prose.push(' ');
            from = code.end.clamp(from, range.end);
        }
        prose + &self.plain.text[from..range.end]
    }

    /// Appends `block` to `documentation`.
    pub fn write(self, block: &Block, documentation: &mut Documentation) {
        match &block.kind {
            Kind::Table(_, rows, _) => {
                for row in rows {
                    add(documentation, &self.filled(row).join(" | "), true);
                }
            }
            Kind::Code => {
                let code = self.prose(block.range.clone());
                let lines: Vec<_> = code.lines().map(one_line).filter(|line| !line.is_empty()).collect();
                // The source of a diagram says as little as that of an image.
                if !lines.first().is_some_and(|first| first.starts_with("digraph ")) {
                    append(&mut documentation.text, &lines.join("\n"), false);
                }
            }
            Kind::Heading(_) => {
                add(documentation, unnumbered(&self.line(block.range.clone())), false);
            }
            kind => add(documentation, &self.line(block.range.clone()), matches!(kind, Kind::Item(_))),
        }
    }

    /// The description in some cells of a row.
    pub fn description<'c>(self, cells: impl IntoIterator<Item = &'c Cell>) -> Documentation {
        let mut documentation = Documentation::default();
        // An X marks a model view that has the attribute, and code repeats the declaration.
        let cells = cells.into_iter().filter(|cell| !matches!(&*self.cell(cell), "X" | ":" | "-"));
        for block in cells.flatten().filter(|block| !matches!(block.kind, Kind::Code)) {
            self.write(block, &mut documentation);
        }
        documentation
    }
}

/// Adds a paragraph or a list item, which is on one line.
pub(super) fn add(documentation: &mut Documentation, paragraph: &str, is_item: bool) {
    let paragraph = without_struck(without_classes(paragraph));
    let mut starts = note_starts(&paragraph);
    let text = paragraph[..starts.first().copied().unwrap_or(paragraph.len())].trim();
    if text != "No description available." && text.contains(char::is_alphanumeric) {
        append(&mut documentation.text, text, is_item);
    }
    starts.push(paragraph.len());
    for pair in starts.windows(2) {
        let note = paragraph[pair[0]..pair[1]].trim_start_matches("HISTORY");
        let note = note.trim_start_matches([':', ' ']).trim_end();
        if !note.is_empty() {
            documentation.history.push(note.to_owned());
        }
    }
}

fn append(text: &mut String, paragraph: &str, is_item: bool) {
    if paragraph.is_empty() {
        return;
    }
    if !text.is_empty() {
        let in_list = is_item && text.rsplit('\n').next().is_some_and(|line| line.starts_with("- "));
        text.push_str(if in_list { "\n" } else { "\n\n" });
    }
    text.push_str(if is_item { "- " } else { "" });
    text.push_str(paragraph);
}

/// Removes the `{ .class}` with which some Markdown dialects style a block.
fn without_classes(paragraph: &str) -> String {
    let mut pieces = paragraph.split("{ .");
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('}').filter(|(class, _)| !class.trim().contains(' ')) {
            Some((_, rest)) => kept.push_str(rest.trim_start()),
            None => kept.extend(["{ .", piece]),
        }
    }
    kept
}

/// Removes `~~old words~~`, which some sites leave unrendered.
fn without_struck(paragraph: String) -> String {
    match paragraph.matches("~~").count() {
        marks if marks == 0 || marks % 2 == 1 => paragraph,
        _ => one_line(&paragraph.split("~~").step_by(2).collect::<String>()),
    }
}

/// Where each history note starts. Copying may have run it into the sentence before.
fn note_starts(paragraph: &str) -> Vec<usize> {
    if is_change_note(paragraph) && !paragraph.contains("CHANGE") {
        return vec![0];
    }
    let mut starts: Vec<usize> = is_change_note(paragraph).then_some(0).into_iter().collect();
    for label in ["HISTORY", "CHANGE", "DEPRECATION"] {
        for (at, _) in paragraph.match_indices(label) {
            if paragraph.as_bytes().get(at + label.len()).is_some_and(|&byte| is_word_byte(byte)) {
                continue;
            }
            let before = &paragraph[..at];
            if label != "HISTORY" {
                starts.extend(before.strip_suffix([' ', '-']).and_then(release_start));
            } else if at == 0 || before.trim_end().ends_with(['.', '。']) {
                starts.push(at);
            }
        }
    }
    starts.sort_unstable();
    starts.dedup();
    starts
}

/// Where the release's name starts that `text` ends with, such as `ABC2x3` or `ABC4.3.0`.
fn release_start(text: &str) -> Option<usize> {
    let version = text.trim_end_matches(|c: char| c.is_ascii_digit() || "xX.".contains(c));
    let before = version.trim_end_matches(|c: char| c.is_ascii_uppercase());
    let has_version = text[version.len()..].starts_with(|c: char| c.is_ascii_digit());
    let follows_sentence = !before.trim_end().ends_with(|c: char| c.is_ascii_digit());
    (has_version && version.len() >= before.len() + 3 && follows_sentence).then_some(before.len())
}

/// Whether a paragraph opens like "ABC 2x4 change:", or is the Chinese for "new entity in ABC4".
fn is_change_note(paragraph: &str) -> bool {
    let words: Vec<_> = paragraph.split([' ', '-', ':']).take(5).collect();
    let is_label = |word: &&str| ["change", "deprecation"].iter().any(|label| label.eq_ignore_ascii_case(word));
    let names_release = |label: usize| {
        let release = words[..label].concat();
        let letters = release.bytes().take_while(u8::is_ascii_alphabetic).count();
        (3..5).contains(&letters) && letters < release.len() && is_upper_case(&release[..letters])
    };
    words.iter().position(is_label).is_some_and(names_release)
        || (words.len() == 1 && paragraph.contains("中的新") && paragraph.len() < 40)
}
