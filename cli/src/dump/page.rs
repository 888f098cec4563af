//! The layout of the text dump: titles, wrapped paragraphs and aligned rows.

use express_parser::ir::{Documentation, Ir, RuleId};
use textwrap::{Options, WordSplitter};

use crate::output::{FAINT, HEADING, Output, PLAIN, STRONG};
use crate::wording;

const WIDTH: usize = 100;

/// A longer cell pushes its own row out of line rather than widen the column for all.
const WIDEST_COLUMN: usize = 60;

pub struct Page<'a> {
    out: &'a mut Output,
    started: bool,
}

/// One line of a table, and the paragraphs under it.
#[derive(Default)]
pub struct Row<'a> {
    pub number: Option<usize>,
    pub name: String,
    pub detail: String,
    pub origin: String,
    pub code: Option<String>,
    pub description: &'a str,
}

impl<'a> Page<'a> {
    pub fn new(out: &'a mut Output) -> Self {
        Self { out, started: false }
    }

    pub fn title(&mut self, keyword: &str, name: &str, rest: &str) {
        if std::mem::replace(&mut self.started, true) {
            writeln!(self.out);
        }
        self.out.styled(HEADING, keyword);
        self.out.styled(STRONG, format_args!(" {name}"));
        writeln!(self.out, "{rest}");
    }

    /// `label: text`, unless there is no text.
    pub fn field(&mut self, label: &str, text: &str) {
        if !text.is_empty() {
            self.wrapped(&format!("{label}: {text}"), 2, 4);
        }
    }

    pub fn documentation(&mut self, documentation: &Documentation) {
        self.field("Translations", &wording::list(&documentation.translations));
        let property_sets = documentation.property_sets.iter().map(|set| &set.name);
        self.field("Property sets", &wording::list(property_sets));
        self.field("Concepts", &wording::list(&documentation.concepts));
        let paragraphs = [&documentation.text].into_iter().chain(&documentation.history);
        for text in paragraphs.filter(|text| !text.is_empty()) {
            writeln!(self.out);
            self.wrapped(text, 2, 2);
        }
        for concept in &documentation.concept_texts {
            self.out.styled(STRONG, format_args!("\n  Concept: {}\n", concept.name));
            self.wrapped(&concept.text, 4, 4);
        }
    }

    pub fn rules(&mut self, ir: &Ir, rules: impl Iterator<Item = RuleId>) {
        let row = |id| Row {
            name: ir.rule_name(id),
            code: Some(wording::condition(ir, &ir[id])),
            description: &ir[id].documentation.text,
            ..Row::default()
        };
        self.table("Rules", rules.map(row));
    }

    /// A heading and its rows, unless there are none.
    pub fn table<'r>(&mut self, heading: &str, rows: impl Iterator<Item = Row<'r>>) {
        let rows: Vec<_> = rows.collect();
        let Some(last) = rows.last() else { return };
        self.out.styled(STRONG, format_args!("\n  {heading} ({})\n", rows.len()));

        let width =
            |cell: fn(&Row) -> usize| rows.iter().map(cell).filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0);
        let (names, details) = (width(|row| row.name.len()), width(|row| row.detail.len()));
        let indent = 4 + last.number.map_or(0, |number| number.to_string().len() + 2);
        for row in &rows {
            let number = row.number.map(|number| format!("{number}  ")).unwrap_or_default();
            let line = format!("{number:>indent$}{:names$}  {:details$}", row.name, row.detail);
            if row.origin.is_empty() {
                self.out.styled(PLAIN, line.trim_end());
            } else {
                self.out.styled(PLAIN, line);
                self.out.styled(FAINT, format_args!("  {}", row.origin));
            }
            writeln!(self.out);
            row.code.iter().for_each(|code| self.wrapped(code, indent + 4, indent + 6));
            self.wrapped(row.description, indent + 4, indent + 4);
        }
    }

    /// A line as it is, perhaps with a remark after it.
    pub fn line(&mut self, text: &str, remark: Option<&str>) {
        write!(self.out, "{}{text}", if text.is_empty() { "" } else { "  " });
        remark.inspect(|remark| self.out.styled(FAINT, format_args!("  {remark}")));
        writeln!(self.out);
    }

    pub fn wrapped(&mut self, text: &str, first_indent: usize, later_indent: usize) {
        let (first, later) = (" ".repeat(first_indent), " ".repeat(later_indent));
        let options = Options::new(WIDTH)
            .initial_indent(&first)
            .subsequent_indent(&later)
            .break_words(false)
            .word_splitter(WordSplitter::NoHyphenation);
        for line in text.lines().flat_map(|line| textwrap::wrap(line, &options)) {
            writeln!(self.out, "{}", line.trim_end());
        }
    }
}
