//! Standard output and standard error: buffered, safe for a terminal, and indifferent to a closed pipe.

use std::env;
use std::fmt::{self, Display};
use std::io::{self, BufWriter, IsTerminal, Write};

use clap::ValueEnum;
use clap::builder::styling::{AnsiColor, Style};
use express_parser::Diagnostics;
use express_runtime::{Printer, Report};
use serde::Serialize;

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const HEADING: Style = AnsiColor::Cyan.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const CAUTION: Style = AnsiColor::Yellow.on_default();
pub const ERROR: Style = AnsiColor::Red.on_default().bold();

/// The value of `--format` for a report.
#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
}

/// A stream for `write!`, which escapes control characters and cannot fail here: the first error
/// is kept for [`finish`](Self::finish), so that `| head` leaves the exit status as it would be.
pub struct Output {
    stream: BufWriter<Box<dyn Write>>,
    colour: bool,
    error: Option<io::Error>,
}

impl Output {
    pub fn stdout() -> Self {
        Self::new(io::stdout())
    }

    /// What is written appears when the value is dropped.
    pub fn stderr() -> Self {
        Self::new(io::stderr())
    }

    fn new(stream: impl Write + IsTerminal + 'static) -> Self {
        let colour = stream.is_terminal()
            && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && env::var_os("TERM").is_none_or(|value| value != "dumb");
        Self { stream: BufWriter::with_capacity(1 << 16, Box::new(stream)), colour, error: None }
    }

    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) {
        // Only a broken `Display` could fail.
        let _ = fmt::write(&mut Escaping(self), arguments);
    }

    pub fn styled(&mut self, style: Style, text: impl Display) {
        let style = if self.colour { style } else { PLAIN };
        self.send(|stream| style.write_to(stream));
        write!(self, "{text}");
        self.send(|stream| style.write_reset_to(stream));
    }

    /// An indented JSON document.
    pub fn json(&mut self, value: &impl Serialize) {
        match serde_json::to_string_pretty(value) {
            Ok(json) => writeln!(self, "{json}"),
            Err(error) => self.error = Some(error.into()),
        }
    }

    pub fn diagnostics(&mut self, diagnostics: &Diagnostics) {
        if !diagnostics.is_empty() {
            // The renderer escapes what it quotes, and its colours must pass.
            let report = diagnostics.render(self.colour);
            self.send(|stream| writeln!(stream, "{}\n", report.trim_end()));
        }
    }

    /// Models' reports, which escape what they quote.
    pub fn reports(&mut self, printer: Printer, reports: &[(String, Report)]) {
        let (printer, named) = (printer.colour(self.colour), reports.iter().map(|(name, report)| (&**name, report)));
        self.send(|stream| printer.print_all(named, stream));
        self.flush();
    }

    pub fn flush(&mut self) {
        self.send(Write::flush);
    }

    /// Whether everything was written, or else the reader chose to stop.
    pub fn finish(mut self) -> io::Result<()> {
        self.flush();
        self.error.filter(|error| error.kind() != io::ErrorKind::BrokenPipe).map_or(Ok(()), Err)
    }

    fn send(&mut self, write: impl FnOnce(&mut BufWriter<Box<dyn Write>>) -> io::Result<()>) {
        if self.error.is_none() {
            self.error = write(&mut self.stream).err();
        }
    }
}

struct Escaping<'a>(&'a mut Output);

impl fmt::Write for Escaping<'_> {
    /// The escape is JSON's own, so a JSON string keeps its meaning.
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.send(|stream| {
            let mut start = 0;
            for (at, hidden) in text.char_indices().filter(|&(_, c)| needs_escape(c)) {
                write!(stream, "{}\\u{:04x}", &text[start..at], u32::from(hidden))?;
                start = at + hidden.len_utf8();
            }
            stream.write_all(&text.as_bytes()[start..])
        });
        Ok(())
    }
}

pub fn is_printable(text: &str) -> bool {
    !text.contains(needs_escape)
}

/// What could drive a terminal, reorder the text around it, or make XML ill-formed.
fn needs_escape(c: char) -> bool {
    !matches!(c, ' '..='~' | '\n' | '\t')
        && (c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}'))
}
