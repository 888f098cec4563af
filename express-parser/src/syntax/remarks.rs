//! Remarks as documentation, by where they stand.

use std::ops::Range;

use crate::ir::Documentation;
use crate::lexer::{Kind, Lexed, Remark};

/// What marks a remark as a licence, a version stamp or code that was switched off.
const NOT_PROSE: [&str; 11] = [
    "copyright",
    "©",
    "licence",
    "license",
    "all rights reserved",
    "$id",
    "end_entity;",
    "end_type;",
    "end_function;",
    "end_rule;",
    "end_if;",
];

/// Finds the remarks that belong to some tokens.
#[derive(Clone, Copy)]
pub(super) struct Remarks<'a>(pub &'a Lexed<'a>);

impl<'a> Remarks<'a> {
    /// Those directly above a declaration, and those at the end of its head's line.
    pub fn on_declaration(self, tokens: Range<usize>) -> Documentation {
        let head_end = tokens.clone().find(|&token| self.0.kind(token) == Some(Kind::Semicolon));
        // The last item of a list keeps the remark on its own line.
        let is_type = self.0.kind(tokens.start) == Some(Kind::TYPE);
        let ends_list = |end: usize| self.0.kind(end - 1) == Some(Kind::Close) && self.has_own_line(end - 2);
        let head_end = head_end.filter(|&end| !(is_type && ends_list(end)));
        let trailing = head_end.map_or(&[][..], |semicolon| self.trailing(semicolon));
        self.documentation([self.leading(tokens.start), trailing])
    }

    /// Those directly above an attribute or a rule, and those at the end of its line.
    pub fn on_member(self, tokens: Range<usize>) -> Documentation {
        self.documentation([self.leading(tokens.start), self.trailing(tokens.end - 1)])
    }

    /// The same for an item of a list, whose remark may follow the comma or the end of the list.
    pub fn on_item(self, tokens: Range<usize>) -> Documentation {
        let lexed = self.0;
        let follows = |token, kind| lexed.kind(token) == Some(kind) && !lexed.starts_line(token);
        let mut last = tokens.start;
        let has_own_line = self.has_own_line(last);
        for kind in [Kind::Comma, Kind::Close, Kind::Semicolon] {
            if self.trailing(last).is_empty() && has_own_line && follows(last + 1, kind) {
                last += 1;
            }
        }
        self.on_member(tokens.start..last + 1)
    }

    /// Whether an item is the first on its line. After a whole list, a remark is about the type.
    fn has_own_line(self, item: usize) -> bool {
        self.0.starts_line(item) || self.0.starts_line(item - 1)
    }

    /// The remarks between a token and the one before it.
    fn before(self, token: usize) -> &'a [Remark] {
        let remarks = self.0.remarks.as_slice();
        let remarks = &remarks[remarks.partition_point(|remark| remark.next_token < token)..];
        &remarks[..remarks.iter().take_while(|remark| remark.next_token == token).count()]
    }

    fn line_breaks(self, gap: Range<usize>) -> usize {
        self.0.text[gap].matches('\n').count()
    }

    /// The remarks on the line of `token`, and those that go on below them, indented beyond the code.
    fn trailing(self, token: usize) -> &'a [Remark] {
        let remarks = self.before(token + 1);
        let column = |offset: usize| self.0.text[..offset].bytes().rev().take_while(|&b| b != b'\n').count();
        let mut end = self.0.tokens[token].end as usize;
        let belongs = |&(index, remark): &(usize, &Remark)| {
            let gap = std::mem::replace(&mut end, remark.range.end)..remark.range.start;
            match self.line_breaks(gap) {
                0 => true,
                1 if index > 0 => column(remark.range.start) >= column(remarks[index - 1].range.start),
                _ => false,
            }
        };
        &remarks[..remarks.iter().enumerate().take_while(belongs).count()]
    }

    /// The remarks before `token` that no blank line parts from it, and that trail nothing.
    fn leading(self, token: usize) -> &'a [Remark] {
        let taken = token.checked_sub(1).map_or(0, |before| self.trailing(before).len());
        let remarks = &self.before(token)[taken..];
        let mut start = self.0.tokens[token].start as usize;
        let adjacent = remarks.iter().rev().take_while(|remark| {
            self.line_breaks(remark.range.end..std::mem::replace(&mut start, remark.range.start)) < 2
        });
        &remarks[remarks.len() - adjacent.count()..]
    }

    fn documentation(self, groups: [&[Remark]; 2]) -> Documentation {
        let mut documentation = Documentation::default();
        for group in groups.into_iter().filter(|group| !group.is_empty()) {
            let untagged = group.iter().map(|remark| self.contents(remark)).filter(|c| c.0.is_none());
            let text = untagged.map(|(_, text)| text).collect::<Vec<_>>().join("\n");
            let lower = text.to_lowercase();
            if self.0.is_pack || !NOT_PROSE.iter().any(|mark| lower.contains(mark)) {
                append(&mut documentation, &text);
            }
        }
        documentation
    }

    /// A remark's tag, if it has one, and its text (clause 7.1.6.3).
    pub fn contents(self, remark: &Remark) -> (Option<&'a str>, &'a str) {
        let whole = &self.0.text[remark.range.clone()];
        let inner = whole.strip_prefix("--").unwrap_or_else(|| &whole[2..whole.len() - 2]);
        let is_path = |tag: &str| tag.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c));
        match inner.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
            Some((tag, text)) if is_path(tag) => (Some(tag), text),
            _ => (None, inner),
        }
    }
}

/// Adds a remark's text as paragraphs, without its frame and its decorative rules.
pub(super) fn append(documentation: &mut Documentation, remark: &str) {
    let text = &mut documentation.text;
    let mut separator = "\n\n";
    for line in remark.lines().map(unframed) {
        if !line.contains(char::is_alphanumeric) {
            separator = "\n\n";
            continue;
        }
        if !text.is_empty() {
            text.push_str(if separator == " " && line.starts_with("- ") { "\n" } else { separator });
        }
        text.extend(line.chars().map(|c| if c.is_control() { ' ' } else { c }));
        separator = " ";
    }
}

fn unframed(line: &str) -> &str {
    let mut line = line.trim().trim_matches('*').trim();
    for rule in ["--", "==", "##"] {
        let stroke = |c| rule.starts_with(c);
        if line.starts_with(rule) {
            line = line.trim_start_matches(stroke).trim_start();
        }
        if line.ends_with(rule) {
            line = line.trim_end_matches(stroke).trim_end();
        }
    }
    line
}
