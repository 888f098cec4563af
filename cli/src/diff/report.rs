//! The differences as text and as JSON.

use express_parser::ir::Ir;
use serde::Serialize;

use crate::output::{CAUTION, ERROR, FAINT, GOOD, Output, PLAIN, STRONG};
use crate::wording::{counted, list};
use express_parser::diff::{Action, Breaks, Change, Declaration, Property, Value};

const FORMAT: u32 = 1;

/// Longer values go on lines of their own.
const LONGEST_INLINE: usize = 90;

/// How many characters of an expression or a body are shown, and how many before they differ.
const EXCERPT: usize = 110;
const LEAD_IN: usize = 30;

#[derive(Serialize)]
struct Summary {
    added: usize,
    removed: usize,
    changed: usize,
    breaking_files: usize,
    breaking_code: usize,
}

impl Summary {
    fn of(declarations: &[Declaration]) -> Self {
        let count = |test: fn(&&Declaration) -> bool| declarations.iter().filter(test).count();
        Self {
            added: count(|it| it.change == Action::Added),
            removed: count(|it| it.change == Action::Removed),
            changed: count(|it| it.change == Action::Changed),
            breaking_files: count(|it| it.breaks.files),
            breaking_code: count(|it| it.breaks.code),
        }
    }
}

pub fn json(out: &mut Output, old: &[Ir], new: &[Ir], declarations: &[Declaration]) {
    #[derive(Serialize)]
    struct Document<'a> {
        format: u32,
        old: Vec<&'a str>,
        new: Vec<&'a str>,
        summary: Summary,
        declarations: &'a [Declaration],
    }
    let [old, new] = [old, new].map(|side| side.iter().map(|ir| ir.root().name.as_str()).collect());
    out.json(&Document { format: FORMAT, old, new, summary: Summary::of(declarations), declarations });
}

pub fn text(out: &mut Output, declarations: &[Declaration]) {
    for declaration in declarations {
        sign(out, declaration.change);
        write!(out, "{} ", word(declaration.kind));
        out.styled(STRONG, &declaration.name);
        if declaration.change != Action::Changed {
            write!(out, " {}", word(declaration.change));
            declaration.description.iter().for_each(|text| write!(out, ": {text}"));
            breaks(out, declaration.breaks);
        }
        writeln!(out);
        declaration.changes.iter().for_each(|it| change(out, it));
    }
    if !declarations.is_empty() {
        let Summary { added, removed, changed, breaking_files, breaking_code } = Summary::of(declarations);
        let added = counted(added, "declaration");
        write!(out, "\n{added} added, {removed} removed, {changed} changed; ");
        writeln!(out, "{breaking_files} breaking files, {breaking_code} breaking code");
    }
}

fn change(out: &mut Output, change: &Change) {
    write!(out, "    ");
    sign(out, change.change);
    if let (Some(part), Some(name)) = (change.part, &change.name) {
        write!(out, "{} {name}{}", word(part), if change.property.is_some() { ": " } else { " " });
    }
    let [old, new] = [&change.old, &change.new].map(|value| value.as_ref().map(shown));
    let mut below = Vec::new();
    match (change.property, old, new) {
        (Some(Property::Optional), ..) => {
            write!(out, "now {}", flag(change, "optional", "required"))
        }
        (Some(Property::Abstract), ..) => {
            write!(out, "now {}", flag(change, "abstract", "instantiable"))
        }
        (Some(Property::Derived), ..) => {
            write!(out, "now {}", flag(change, "derived (*)", "explicit"))
        }
        (Some(property), Some(old), Some(new)) if old.len() + new.len() <= LONGEST_INLINE => {
            write!(out, "{} {old} -> {new}", word(property));
        }
        (Some(property), Some(old), Some(new)) => {
            write!(out, "{} changed", word(property));
            below = vec![("was", excerpt(&old, change.focus[0])), ("now", excerpt(&new, change.focus[1]))];
        }
        (_, old, new) => {
            write!(out, "{}", word(change.change));
            old.or(new).iter().for_each(|text| write!(out, ": {}", excerpt(text, 0)));
        }
    }
    change.inherited_from.iter().for_each(|owner| out.styled(FAINT, format_args!(" (from {owner})")));
    breaks(out, change.breaks);
    writeln!(out);
    below.iter().for_each(|(when, text)| writeln!(out, "        {when}: {text}"));
}

fn flag<'a>(change: &Change, set: &'a str, clear: &'a str) -> &'a str {
    if change.new == Some(Value::Flag(true)) { set } else { clear }
}

fn shown(value: &Value) -> String {
    match value {
        Value::Text(text) => text.clone(),
        Value::List(items) if items.is_empty() => "none".to_owned(),
        Value::List(items) => list(items),
        Value::Flag(flag) => flag.to_string(),
        Value::Position(position) => position.to_string(),
    }
}

/// `text`, or if it is long, the part from a little before the byte `focus`.
fn excerpt(text: &str, focus: usize) -> String {
    let lead = if text.len() > EXCERPT { &text[..focus] } else { "" };
    let skip = lead.chars().count().saturating_sub(LEAD_IN);
    let mut rest = text.chars().skip(skip);
    let middle: String = rest.by_ref().take(EXCERPT).collect();
    let dots = |cut| if cut { "..." } else { "" };
    format!("{}{middle}{}", dots(skip > 0), dots(rest.next().is_some()))
}

/// A variant's name in the JSON format, so that both reports use the same words.
fn word(variant: impl Serialize) -> String {
    serde_json::to_value(variant).unwrap_or_default().as_str().unwrap_or_default().replace('_', " ")
}

fn sign(out: &mut Output, action: Action) {
    match action {
        Action::Added => out.styled(GOOD, "+ "),
        Action::Removed => out.styled(ERROR, "- "),
        Action::Changed => out.styled(PLAIN, "~ "),
    }
}

fn breaks(out: &mut Output, breaks: Breaks) {
    match breaks {
        Breaks::NOTHING => {}
        Breaks::FILES => out.styled(ERROR, "  [breaks files]"),
        Breaks::CODE => out.styled(CAUTION, "  [breaks code]"),
        Breaks::BOTH => out.styled(ERROR, "  [breaks files and code]"),
    }
}
