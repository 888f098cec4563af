//! Leaves out the code that instances of some entities can never run, before it is parsed.
//!
//! A model uses a tenth of a large schema's entities, and code is two thirds of the text. What can run is judged from
//! names alone, so too much may be kept, but never too little. Errors in what is left out go unseen.

use std::ops::Range;

use crate::caseless::{Caseless, NameMap};
use crate::lexer::{
    Kind::{self, *},
    Lexed, Token,
};

/// What becomes of a unit.
pub(super) enum Pruned {
    Kept,
    /// An entity with no instance: its tokens, with a `?` for each rule's condition and each derived value.
    Hollow(Vec<Token>),
    /// A function or a procedure that nothing calls.
    Dropped,
}

/// What becomes of each unit, for a model whose instances are of these entities.
pub(super) fn prune(lexed: &Lexed, units: &[Range<usize>], entities: &[std::string::String]) -> Vec<Pruned> {
    let kind_of = |unit: usize| lexed.tokens[units[unit].start].kind;
    let count = |kinds: &[Kind]| (0..units.len()).filter(|&unit| kinds.contains(&kind_of(unit))).count();
    // With several schemas, one name may stand for another.
    if count(&[SCHEMA, USE, REFERENCE]) != 1 {
        return units.iter().map(|_| Pruned::Kept).collect();
    }
    let is_optional = |unit: usize| matches!(kind_of(unit), ENTITY | FUNCTION | PROCEDURE) && units[unit].len() > 1;
    let optional = (0..units.len()).filter(|&unit| is_optional(unit));
    let by_name: NameMap<_> = optional.map(|unit| (Caseless(lexed.text_of(units[unit].start + 1)), unit)).collect();
    let named = |token: &Token| {
        let name = (token.kind == Name).then(|| &lexed.text[token.start as usize..token.end as usize])?;
        by_name.get(&Caseless(name)).copied()
    };

    let mut pending: Vec<_> = entities.iter().filter_map(|name| by_name.get(&Caseless(name)).copied()).collect();
    let mut pruned = Vec::with_capacity(units.len());
    for (unit, tokens) in units.iter().enumerate() {
        pending.extend((!is_optional(unit)).then_some(unit));
        pruned.push(if kind_of(unit) == ENTITY {
            let tokens = hollowed(&lexed.tokens[tokens.clone()]);
            pending.extend(bounds(&tokens).filter_map(named).filter(|&it| kind_of(it) != ENTITY));
            Pruned::Hollow(tokens)
        } else {
            Pruned::Dropped
        });
    }
    while let Some(unit) = pending.pop() {
        if matches!(std::mem::replace(&mut pruned[unit], Pruned::Kept), Pruned::Kept) {
            continue;
        }
        let mut lists_supertypes = false;
        for pair in lexed.tokens[units[unit].clone()].windows(2) {
            lists_supertypes = pair[0].kind == SUBTYPE || lists_supertypes && pair[0].kind != Close;
            // To name an entity makes no instance of it, unless the name is that of a constructor.
            let can_run = |&it: &usize| kind_of(it) != ENTITY || lists_supertypes || pair[1].kind == Open;
            pending.extend(named(&pair[0]).filter(can_run));
        }
    }
    pruned
}

/// An entity's tokens with a `?` for each expression, which the builder takes for code that cannot run.
fn hollowed(entity: &[Token]) -> Vec<Token> {
    let (mut tokens, mut has_rules) = (Vec::new(), false);
    for clause in entity.split_inclusive(|token| token.kind == Semicolon) {
        let kind = |at: usize| clause.get(at).map(|token| token.kind);
        let first = usize::from(kind(0) == Some(WHERE));
        has_rules = (has_rules || first == 1) && kind(0) != Some(END_ENTITY);
        let start = match has_rules {
            true => Some(first + if kind(first + 1) == Some(Colon) { 2 } else { 0 }),
            false => clause.iter().position(|token| token.kind == Becomes).map(|at| at + 1),
        };
        match start.and_then(|start| clause.split_at_checked(start)) {
            Some((head, [Token { start, .. }, .., _])) => {
                tokens.extend_from_slice(head);
                // With no text, which the tables would carry.
                tokens.extend([Question, Semicolon].map(|kind| Token { kind, start: *start, end: *start }));
            }
            _ => tokens.extend_from_slice(clause),
        }
    }
    tokens
}

/// The tokens in brackets after an entity's head. Bounds and widths are among them, and may call a function.
fn bounds(entity: &[Token]) -> impl Iterator<Item = &Token> {
    let mut depth = 0;
    entity.iter().skip_while(|token| token.kind != Semicolon).filter(move |token| {
        depth += i32::from(matches!(token.kind, Open | OpenBracket));
        depth -= i32::from(matches!(token.kind, Close | CloseBracket));
        depth > 0
    })
}
