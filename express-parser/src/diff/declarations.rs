//! Pairs the declarations of two schemas, and compares those that consist of code.

use crate::Span;
use crate::ir::{Algorithm, Constant, Entity, GlobalRule, Id, Ir, NamedKind, NamedType, SchemaId};

use super::change::{Breaks, Declaration, Kind, Property};
use super::pairing::{Pair, Pairing};
use super::side::Sides;
use super::{entities, fit, rules, types};
use crate::wording::tokens::{one_line, tokens};
use crate::wording::{self, entity_names, list};

/// The declarations that differ, by kind and then by name.
pub fn compare(sides: &Sides) -> Vec<Declaration> {
    let (old_name, name) = (&sides.old.ir.root().name, &sides.new.ir.root().name);
    let mut schema = Declaration::new(Kind::Schema, name, name);
    // A file's header names its schema, and the generated module is named after it.
    schema.whole().compare_names(Property::Name, old_name, name, Breaks::BOTH);

    let mut found = vec![schema];
    found.extend(each(sides, Kind::Entity, entities::compare, declared_entities));
    found.extend(each(sides, Kind::Type, types::compare, declared_types));
    for (kind, returns) in [(Kind::Function, true), (Kind::Procedure, false)] {
        found.extend(each(sides, kind, algorithm, |ir| {
            let outermost = ir.algorithms.iter().filter(|(_, it)| it.parent.is_none());
            let of_kind = outermost.filter(|(_, it)| it.result.is_some() == returns);
            of_kind.map(|(id, it)| (id, &it.name, it.schema)).collect()
        }));
    }
    found.extend(each(sides, Kind::Rule, global_rule, |ir| {
        ir.global_rules.iter().map(|(id, it)| (id, &it.name, it.schema)).collect()
    }));
    found.extend(each(sides, Kind::Constant, constant, |ir| {
        ir.constants.iter().map(|(id, it)| (id, &it.name, it.schema)).collect()
    }));
    found.retain(Declaration::differs);
    found.sort_by_cached_key(|declaration| (declaration.kind, declaration.name.to_ascii_uppercase()));
    found
}

/// A declaration with its name and its schema.
type Listed<'a, T> = (Id<T>, &'a String, SchemaId);

fn declared_entities(ir: &Ir) -> Vec<Listed<'_, Entity>> {
    wording::entities(ir).map(|id| (id, &ir[id].name, ir[id].schema)).collect()
}

fn declared_types(ir: &Ir) -> Vec<Listed<'_, NamedType>> {
    let declared = ir.types.iter().filter(|(_, it)| !matches!(it.kind, NamedKind::External));
    declared.map(|(id, it)| (id, &it.name, it.schema)).collect()
}

pub fn entity_pairs(old: &Ir, new: &Ir) -> Vec<Pair<Id<Entity>>> {
    pairs(old, new, declared_entities).into_iter().map(|pair| pair.map(|(id, ..)| id)).collect()
}

pub fn type_pairs(old: &Ir, new: &Ir) -> Vec<Pair<Id<NamedType>>> {
    pairs(old, new, declared_types).into_iter().map(|pair| pair.map(|(id, ..)| id)).collect()
}

fn pairs<'a, T>(
    old: &'a Ir,
    new: &'a Ir,
    declared: impl Fn(&Ir) -> Vec<Listed<'_, T>>,
) -> Vec<Pair<(Id<T>, &'a String, &'a String)>> {
    let [old, new] =
        [old, new].map(|ir| declared(ir).into_iter().map(move |(id, name, schema)| (id, name, &ir[schema].name)));
    // Imported schemas may each declare the same name.
    Pairing::new(old, new)
        .by(|(_, name, schema)| (name.to_ascii_uppercase(), schema.to_ascii_uppercase()))
        .by(|(_, name, _)| name.to_ascii_uppercase())
        .finish()
}

/// Runs `compare` on each pair of the declarations that `declared` lists.
fn each<T>(
    sides: &Sides,
    kind: Kind,
    compare: impl Fn(&Sides, Pair<Id<T>>, Declaration) -> Declaration,
    declared: impl Fn(&Ir) -> Vec<Listed<'_, T>>,
) -> Vec<Declaration> {
    let compared = pairs(sides.old.ir, sides.new.ir, declared).into_iter().map(|pair| {
        let (_, name, schema) = pair.latest();
        compare(sides, pair.map(|(id, ..)| id), Declaration::new(kind, name, schema))
    });
    compared.collect()
}

fn algorithm(sides: &Sides, pair: Pair<Id<Algorithm>>, mut found: Declaration) -> Declaration {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    let (old, new) = match pair {
        Pair::Removed(_) => return found.removed(Breaks::CODE),
        Pair::Added(_) => return found.added(None, Breaks::NOTHING),
        Pair::Both(old, new) => (&old_ir[old], &new_ir[new]),
    };
    let files = sides.new.is_checked(&new.name);
    let (before, after) = (wording::signature(old_ir, old), wording::signature(new_ir, new));
    let code = rust_signature(old_ir, old) != rust_signature(new_ir, new);
    sides.compare_text(&mut found.whole(), Property::Signature, [&before, &after], Breaks { files, code });
    // The signature leaves out bounds that are expressions, so the head is compared again
    // unless it has been reported.
    let with_head = found.changes.is_empty();
    let (before, after) = (body(old_ir, old.span, with_head), body(new_ir, new.span, with_head));
    sides.compare_text(&mut found.whole(), Property::Body, [&before, &after], Breaks { files, code: false });
    found
}

fn rust_signature(ir: &Ir, algorithm: &Algorithm) -> Vec<String> {
    let parameters = wording::parameters(algorithm).map(|it| format!("{:?} {}", it.kind, fit::rust_shape(ir, &it.ty)));
    parameters.chain(algorithm.result.iter().map(|ty| fit::rust_shape(ir, ty))).collect()
}

/// An algorithm's text. Its head ends at the first semicolon outside parentheses.
fn body(ir: &Ir, span: Span, with_head: bool) -> String {
    let (text, mut depth) = (ir.text(span), 0);
    let end_of_head = tokens(text).find(|&(_, token)| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        token == ";" && depth == 0
    });
    one_line(end_of_head.filter(|_| !with_head).map_or(text, |(at, _)| &text[at + 1..]))
}

fn global_rule(sides: &Sides, pair: Pair<Id<GlobalRule>>, mut found: Declaration) -> Declaration {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    let (old, new) = match pair {
        Pair::Removed(_) => return found.removed(Breaks::CODE),
        Pair::Added(new) => {
            let entities = list(entity_names(new_ir, &new_ir[new].entities));
            return found.added(Some(format!("FOR ({entities})")), Breaks::FILES);
        }
        Pair::Both(old, new) => (&old_ir[old], &new_ir[new]),
    };
    let [before, after] = [old_ir.text(old.span), new_ir.text(new.span)].map(before_where);
    sides.compare_text(&mut found.whole(), Property::Body, [&before, &after], Breaks::FILES);
    rules::compare_where(sides, &old.rules, &new.rules, &mut found);
    found
}

/// Up to the last WHERE: nested declarations may have their own.
fn before_where(rule: &str) -> String {
    let last = tokens(rule).filter(|(_, token)| token.eq_ignore_ascii_case("WHERE")).last();
    one_line(last.map_or(rule, |(at, _)| &rule[..at]))
}

fn constant(sides: &Sides, pair: Pair<Id<Constant>>, mut found: Declaration) -> Declaration {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    let (old, new) = match pair {
        Pair::Removed(_) => return found.removed(Breaks::CODE),
        Pair::Added(new) => {
            return found.added(Some(new_ir.describe(&new_ir[new].ty)), Breaks::NOTHING);
        }
        Pair::Both(old, new) => (&old_ir[old], &new_ir[new]),
    };
    let files = sides.new.is_checked(&new.name);
    fit::compare(sides, &old.ty, &new.ty, &mut found.whole(), || files);
    let [before, after] = [old_ir.text(old.span), new_ir.text(new.span)].map(wording::assigned);
    sides.compare_text(&mut found.whole(), Property::Expression, [&before, &after], Breaks { files, code: false });
    found
}
