//! Which entities have direct subtypes that one instance may combine (ISO 10303-11, 9.2.5).

use std::collections::BTreeSet;

use express_parser::ir::*;
use rustc_hash::FxHashMap;

/// Those of `ir` for which any of these schemas allows it.
pub(crate) fn supertypes(ir: &Ir, schemas: &[Ir]) -> BTreeSet<EntityId> {
    let all = schemas.iter().flat_map(|schema| schema.entities.values().filter(|it| lets_combine(schema, it)));
    let names: BTreeSet<_> = all.map(|entity| &entity.exchange_name).collect();
    ir.entities.iter().filter(|(_, entity)| names.contains(&entity.exchange_name)).map(|(id, _)| id).collect()
}

/// Subtypes combine unless a ONEOF of the entity or of a supertype keeps them apart.
fn lets_combine(ir: &Ir, entity: &Entity) -> bool {
    if entity.subtypes.len() < 2 {
        return false;
    }
    let mut choices = Vec::new();
    let constraints = entity.lineage.iter().flat_map(|&it| &ir[it].constraints);
    constraints.filter_map(|it| it.expression.as_ref()).for_each(|it| _ = mentioned(it, &mut choices));
    let are_apart = |choice: &Choice, a, b| match (choice.get(a), choice.get(b)) {
        (Some(a), Some(b)) => a.iter().all(|operand| !b.contains(operand)),
        _ => false,
    };
    // The usual case, one ONEOF of them all, needs no look at each pair.
    let parts_all = |choice: &Choice| {
        let mut taken = BTreeSet::new();
        entity.subtypes.iter().all(|it| choice.get(it).is_some_and(|own| own.iter().all(|&it| taken.insert(it))))
    };
    let mut pairs =
        entity.subtypes.iter().enumerate().flat_map(|(at, a)| entity.subtypes[..at].iter().map(move |b| (a, b)));
    !choices.iter().any(parts_all) && pairs.any(|(a, b)| !choices.iter().any(|choice| are_apart(choice, a, b)))
}

/// One ONEOF: the operands that each entity stands in.
type Choice = FxHashMap<EntityId, Vec<usize>>;

/// The entities in an expression. Each ONEOF in it is added to `choices`, unless an outer one has other operands with
/// two of its entities, as in `ONEOF (ONEOF (a, b), a AND b)`.
fn mentioned(expression: &SubtypeExpr, choices: &mut Vec<Choice>) -> Vec<EntityId> {
    let operands = match expression {
        SubtypeExpr::Entity(entity) => return vec![*entity],
        SubtypeExpr::OneOf(operands) | SubtypeExpr::And(operands) | SubtypeExpr::AndOr(operands) => operands,
    };
    let (mut choice, mut inner) = (Choice::default(), Vec::new());
    for (position, operand) in operands.iter().enumerate() {
        mentioned(operand, &mut inner).into_iter().for_each(|entity| choice.entry(entity).or_default().push(position));
    }
    let entities = choice.keys().copied().collect();
    if matches!(expression, SubtypeExpr::OneOf(_)) {
        inner.retain(|it: &Choice| it.keys().filter(|entity| choice[entity].len() > 1).count() < 2);
        choices.push(choice);
    }
    choices.append(&mut inner);
    entities
}
