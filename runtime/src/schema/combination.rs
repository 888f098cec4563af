//! Which sets of entities one instance may be (ISO 10303-11, 9.2.5, 9.7 and annex B).

use super::{EntityId, Shape, SubtypeExpr, Tables};

/// Every reason why an instance may not have this shape.
pub(super) fn faults(tables: &Tables, shape: &Shape, complex: bool) -> Vec<String> {
    let names = |ids: &[EntityId]| ids.iter().map(|&id| &*tables[id].name).collect::<Vec<_>>().join(", ");
    let mut faults = if complex { faults_of_parts(tables, shape) } else { Vec::new() };
    if let Some(&foreign) = shape.parts.iter().find(|part| tables.interface.foreign.contains(part)) {
        let (schema, name) = (&tables.name, &tables[foreign].name);
        faults.push(format!("{schema} has no entity {name}: an imported schema declares it, and it is not interfaced"));
    }
    for &id in &shape.entities {
        let (entity, name) = (&tables[id], &tables[id].name);
        if entity.is_abstract && !shape.entities.iter().any(|&other| other != id && tables[other].lineage.contains(&id))
        {
            faults.push(format!("{name} is abstract: use one of its subtypes"));
        }
        for constraint in &entity.constraints {
            if !constraint.total_over.is_empty() && !constraint.total_over.iter().any(|&subtype| shape.is(subtype)) {
                faults.push(format!("every {name} must be one of {}", names(&constraint.total_over)));
            }
            if let Some(expression) = &constraint.expression
                && fit(expression, shape) != Fit::Allowed
            {
                let (present, express) = (names(&present(expression, shape)), &constraint.express);
                faults.push(format!("{name} does not allow the subtypes ({present}) as one instance: {express}"));
            }
        }
    }
    faults
}

fn faults_of_parts(tables: &Tables, shape: &Shape) -> Vec<String> {
    let mut faults = Vec::new();
    for &entity in &shape.entities {
        match shape.parts.iter().filter(|&&part| part == entity).count() {
            0 => faults.push(format!("the part {} is missing: list every supertype", tables[entity].keyword)),
            1 => {}
            _ => faults.push(format!("the part {} is written more than once", tables[entity].keyword)),
        }
    }
    let mut related = tables[shape.parts[0]].lineage.clone();
    let mut apart: Vec<_> = shape.parts.clone();
    while let Some(next) = apart.iter().position(|&part| tables[part].lineage.iter().any(|it| related.contains(it))) {
        related.extend(&tables[apart.remove(next)].lineage);
    }
    if let Some(&stranger) = apart.first() {
        let (first, stranger) = (&tables[shape.parts[0]].name, &tables[stranger].name);
        faults.push(format!("{first} and {stranger} share no supertype, so one instance cannot be both"));
    }
    faults
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Allowed,
    /// An AND lacks one of its operands.
    Incomplete,
    /// A ONEOF has several of its operands.
    Conflict,
}

/// The entities that `expression` mentions and the instance is, sorted.
fn present(expression: &SubtypeExpr, shape: &Shape) -> Vec<EntityId> {
    let mut found: Vec<_> = match expression {
        SubtypeExpr::Entity(entity) => shape.is(*entity).then_some(*entity).into_iter().collect(),
        SubtypeExpr::OneOf(operands) | SubtypeExpr::And(operands) | SubtypeExpr::AndOr(operands) => {
            operands.iter().flat_map(|operand| present(operand, shape)).collect()
        }
    };
    found.sort_unstable();
    found.dedup();
    found
}

/// An entity may stand in several operands, as in `ONEOF(a, b, a AND b)`, so counting operands is not enough.
fn fit(expression: &SubtypeExpr, shape: &Shape) -> Fit {
    let all = present(expression, shape);
    let (SubtypeExpr::OneOf(operands) | SubtypeExpr::And(operands) | SubtypeExpr::AndOr(operands)) = expression else {
        return Fit::Allowed;
    };
    if all.is_empty() {
        return Fit::Allowed;
    }
    let operands: Vec<_> = operands.iter().map(|operand| (present(operand, shape), fit(operand, shape))).collect();
    let worst = operands.iter().map(|(_, fit)| *fit).max().unwrap_or(Fit::Allowed);
    match expression {
        SubtypeExpr::OneOf(_) => {
            operands.iter().filter(|(found, _)| *found == all).map(|(_, fit)| *fit).min().unwrap_or(Fit::Conflict)
        }
        SubtypeExpr::And(_) if operands.iter().any(|(found, _)| found.is_empty()) => worst.max(Fit::Incomplete),
        SubtypeExpr::AndOr(_) if worst == Fit::Incomplete => {
            let allowed = |entity| operands.iter().any(|(found, fit)| *fit == Fit::Allowed && found.contains(entity));
            if all.iter().all(allowed) { Fit::Allowed } else { worst }
        }
        _ => worst,
    }
}
