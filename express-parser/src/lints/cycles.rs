//! Derived attributes that need their own value.

use rustc_hash::FxHashMap;

use crate::diagnostics::{Code, Diagnostic};
use crate::ir::*;

/// How many attributes of a cycle a message names.
const NAMED: usize = 6;

pub(super) fn check(ir: &Ir) -> Vec<Diagnostic> {
    let mut reads = FxHashMap::<AttributeId, Vec<AttributeId>>::default();
    for (id, attribute) in ir.attributes.iter() {
        if let AttributeKind::Derived(formula) = attribute.kind {
            own_attributes(&ir[formula].value, reads.entry(id).or_default());
        }
    }
    // A cycle first closes where an entity derives something, or joins two lines of inheritance.
    let may_close = |it: &&Entity| it.supertypes.len() > 1 || it.attributes.iter().any(|id| reads.contains_key(id));
    ir.entities.values().filter(may_close).flat_map(|entity| cycles_in(ir, entity, &reads)).collect()
}

/// The attributes of SELF that an expression is sure to read.
fn own_attributes(expr: &Expr, found: &mut Vec<AttributeId>) {
    let is_this = |it: &Expr| matches!(it.kind, ExprKind::This);
    match &expr.kind {
        ExprKind::Attribute(owner, AttributeRef::Known(attribute)) if is_this(owner) => found.push(*attribute),
        ExprKind::Builtin(Builtin::Nvl, arguments) => arguments.iter().take(1).for_each(|it| own_attributes(it, found)),
        ExprKind::Query(query) | ExprKind::Count(query) => own_attributes(&query.source, found),
        kind => kind.for_each_operand(|operand| own_attributes(operand, found)),
    }
}

fn cycles_in(ir: &Ir, entity: &Entity, reads: &FxHashMap<AttributeId, Vec<AttributeId>>) -> Vec<Diagnostic> {
    let all = entity.slots.iter().map(|slot| slot.current).chain(entity.derived.iter().copied());
    let mut derived: Vec<_> = all.filter(|id| reads.contains_key(id)).collect();
    derived.sort_unstable();
    let in_force: FxHashMap<_, _> = derived.iter().map(|&id| (ir[id].redeclares.unwrap_or(id), id)).collect();
    // Where each attribute that was met stands in the path, if it still does.
    let (mut met, mut found) = (FxHashMap::<AttributeId, Option<usize>>::default(), Vec::new());
    for start in derived {
        let mut path = Vec::new();
        let mut next = Some(start);
        loop {
            match next.map(|id| (id, met.get(&id).copied())) {
                Some((id, None)) => {
                    met.insert(id, Some(path.len()));
                    path.push((id, reads[&id].iter()));
                }
                Some((_, Some(Some(position)))) => found.push(warning(ir, path[position..].iter().map(|it| it.0))),
                Some((_, Some(None))) => {}
                None => met.extend(path.pop().map(|(id, _)| (id, None))),
            }
            let Some((_, unread)) = path.last_mut() else { break };
            next = unread.find_map(|origin| in_force.get(origin).copied());
        }
    }
    found
}

fn warning(ir: &Ir, cycle: impl Iterator<Item = AttributeId>) -> Diagnostic {
    let cycle: Vec<_> = cycle.take(NAMED + 1).map(|id| &ir[id]).collect();
    let mut others: Vec<_> = cycle[1..].iter().map(|it| format!("`{}`", it.name)).collect();
    others.iter_mut().skip(NAMED - 1).for_each(|last| *last = "others".to_owned());
    let through = if others.is_empty() { String::new() } else { format!(", through {}", others.join(", ")) };
    let message = format!("`{}` is derived from itself{through}, so it has no value", cycle[0].name);
    let warning = Diagnostic::warning(Code::DerivedCycle, cycle[0].span, message)
        .with_help("derive one of these attributes from something else, or make it explicit");
    cycle[1..]
        .last()
        .into_iter()
        .fold(warning, |warning, it| warning.with_related(it.span, "this is part of the cycle"))
}
