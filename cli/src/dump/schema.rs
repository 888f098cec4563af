//! Whole schemas, and single declarations, as text.

use express_parser::ir::{Ir, NamedKind, NamedType};

use super::page::{Page, Row};
use super::subject::{self, Subject};
use super::{entity, users};
use crate::wording::{self, entity_names, list};

pub fn write(page: &mut Page, schemas: &[Ir]) {
    for ir in schemas {
        heading(page, ir);
        let is_nested = |it: &Subject| matches!(*it, Subject::Algorithm(id) if ir[id].parent.is_some());
        subject::declarations(ir).filter(|it| !is_nested(it)).for_each(|it| declaration(page, ir, it, false));
    }
}

/// The answer to `--name`: also where it is declared, its text if it is code, and what uses it.
pub fn write_alone(page: &mut Page, ir: &Ir, subject: Subject) {
    if let Subject::Entity(id) = subject {
        return entity::write_alone(page, ir, id);
    }
    declaration(page, ir, subject, true);
    if !matches!(subject, Subject::Type(_) | Subject::Constant(_)) {
        page.line("", None);
        express_planner::dedented(ir.text(subject.place(ir).1)).lines().for_each(|line| page.line(line, None));
    }
    let users = users::of(ir, subject).into_iter();
    page.table("Used by", users.map(|user| Row { name: user.name, detail: user.r#as, ..Row::default() }));
}

fn declaration(page: &mut Page, ir: &Ir, subject: Subject, alone: bool) {
    let (rest, documentation) = match subject {
        Subject::Entity(id) => return entity::write(page, ir, id, alone),
        Subject::Constant(id) => (format!(" : {}", ir.describe(&ir[id].ty)), &ir[id].documentation),
        Subject::Type(id) => (format!(" = {}", wording::underlying(ir, &ir[id])), &ir[id].documentation),
        Subject::Algorithm(id) => (wording::signature(ir, &ir[id]), &ir[id].documentation),
        Subject::GlobalRule(id) => {
            (format!(" FOR ({})", list(entity_names(ir, &ir[id].entities))), &ir[id].documentation)
        }
        Subject::Rule(id) => (String::new(), &ir[id].documentation),
        Subject::Derived(id, _) => (format!(" : {}", ir.describe(&ir[id].ty)), &ir[id].documentation),
    };
    page.title(subject.keyword(ir), &subject.name(ir), &rest);
    if alone {
        let (schema, span) = subject.place(ir);
        let at = ir.sources.location(span);
        page.field("Declared in", &format!("{}, {}:{}", ir[schema].name, at.file, at.line));
    }
    if let Subject::Constant(id) = subject {
        page.field("Value", &wording::assigned(ir.text(ir[id].span)));
    }
    page.documentation(documentation);
    match subject {
        Subject::Type(id) => values_and_rules(page, ir, &ir[id]),
        Subject::GlobalRule(id) => page.rules(ir, ir[id].rules.iter().copied()),
        _ => {}
    }
}

fn heading(page: &mut Page, ir: &Ir) {
    page.title("SCHEMA", &ir.root().name, if ir.partial { " (partial)" } else { "" });
    page.field("Holds", &wording::contents(ir));
    page.field("Imports", &list(ir.imports().map(|schema| &schema.name)));
    page.field("Rule packs", &list(ir.packs().map(|schema| &schema.name)));
    page.field("External names", &list(ir.externals()));
    page.documentation(&ir.root().documentation);
}

fn values_and_rules(page: &mut Page, ir: &Ir, ty: &NamedType) {
    match &ty.kind {
        NamedKind::Enumeration(enumeration) => {
            let rows = enumeration.items.iter().map(|item| Row {
                name: item.name.clone(),
                description: &item.documentation.text,
                ..Row::default()
            });
            page.table("Items", rows);
        }
        NamedKind::Select(select) => {
            let names = select.members.iter().map(|&member| wording::name(ir, member).to_owned());
            page.table("Members", names.map(|name| Row { name, ..Row::default() }));
        }
        NamedKind::Defined(_) | NamedKind::External => {}
    }
    page.rules(ir, ty.rules.iter().copied());
}
