//! `--stage typed` and `--stage plan`.

use express_parser::ir::Ir;
use express_planner::{Line, Listing, Plan};
use serde_json::{Value, json};

use super::page::Page;
use super::subject::{self, Subject};
use crate::output::Output;
use crate::wording::counted;

/// Beside a type, longer text is cut, since the lines under it show the rest.
const WIDEST_PART: usize = 76;

pub struct Listed {
    keyword: &'static str,
    name: String,
    listing: Listing,
}

/// The code of one subject, or else of the whole schema.
pub fn list(ir: &Ir, subject: Option<Subject>, as_planned: bool) -> Vec<Listed> {
    let code = match subject {
        Some(subject) => subject.code(ir, true),
        None => subject::declarations(ir).flat_map(|it| it.code(ir, false)).collect(),
    };
    let plan = Plan::new(ir);
    let listed = code.into_iter().map(|(subject, routine)| Listed {
        keyword: subject.keyword(ir),
        name: subject.name(ir),
        listing: if as_planned { plan.planned_listing(routine) } else { plan.typed_listing(routine) },
    });
    listed.collect()
}

pub fn write(page: &mut Page, all: &[Listed], as_planned: bool) {
    for Listed { keyword, name, listing } in all {
        page.title(keyword, name, "");
        if as_planned {
            page.field(
                "Rewrites",
                &if listing.rewrites.is_empty() { "none".to_owned() } else { listing.rewrites.join("; ") },
            );
            page.field("In generated bindings", &evaluation(listing));
            page.line("", None);
        }
        let indented = |line: &Line| format!("{:1$}{2}", "", 2 * line.depth, line.text);
        let typed = listing.lines.iter().filter(|line| line.ty.is_some());
        let width = typed.map(|line| indented(line).chars().count()).max().unwrap_or(0).min(WIDEST_PART);
        for (index, line) in listing.lines.iter().enumerate() {
            let text = indented(line);
            let has_parts = listing.lines.get(index + 1).is_some_and(|next| next.depth > line.depth);
            match &line.ty {
                None => page.wrapped(&line.text, 2 + 2 * line.depth, 6 + 2 * line.depth),
                Some(ty) if has_parts && text.chars().count() > width => {
                    page.line(&(text.chars().take(width - 3).collect::<String>() + "..."), Some(ty));
                }
                Some(ty) => page.line(&format!("{text:width$}"), Some(ty)),
            }
        }
    }
}

fn evaluation(listing: &Listing) -> String {
    match listing.helpers {
        _ if listing.is_unavailable => "not evaluated once it comes to the part that is missing".to_owned(),
        0 => "native code".to_owned(),
        count => format!("native code, with {} of the planner's", counted(count, "helper")),
    }
}

pub fn json(out: &mut Output, all: &[Listed], as_planned: bool) {
    let line = |line: &Line| json!({"depth": line.depth, "text": line.text, "type": line.ty});
    let entry = |Listed { keyword, name, listing }: &Listed| {
        let lines: Vec<_> = listing.lines.iter().map(line).collect();
        let mut entry = json!({"kind": keyword.to_ascii_lowercase(), "name": name, "lines": lines});
        if as_planned {
            entry["rewrites"] = json!(listing.rewrites);
            entry["native"] = json!(!listing.is_unavailable);
            entry["helpers"] = json!(listing.helpers);
        }
        entry
    };
    out.json(&json!({"format": 1, "code": all.iter().map(entry).collect::<Vec<Value>>()}));
}
