//! The one thing that `--name` asks for.

use express_parser::ir::*;
use express_planner::Routine;

use crate::failure::{Failure, Outcome};
use crate::inputs;
use crate::wording;

#[derive(Clone, Copy)]
pub enum Subject {
    Entity(EntityId),
    Type(TypeId),
    Algorithm(AlgorithmId),
    GlobalRule(GlobalRuleId),
    Constant(ConstantId),
    /// One WHERE rule.
    Rule(RuleId),
    Derived(AttributeId, FormulaId),
}

/// Everything that can be asked for.
pub fn all(ir: &Ir) -> impl Iterator<Item = Subject> {
    declarations(ir)
        .chain(ir.rules.ids().map(Subject::Rule))
        .chain(ir.attributes.ids().filter_map(|id| derived(ir, id)))
}

pub fn declarations(ir: &Ir) -> impl Iterator<Item = Subject> {
    let types = ir.types.ids().filter(|&id| !matches!(ir[id].kind, NamedKind::External));
    (ir.constants.ids().map(Subject::Constant))
        .chain(types.map(Subject::Type))
        .chain(wording::entities(ir).map(Subject::Entity))
        .chain(ir.algorithms.ids().map(Subject::Algorithm))
        .chain(ir.global_rules.ids().map(Subject::GlobalRule))
}

fn derived(ir: &Ir, id: AttributeId) -> Option<Subject> {
    if let AttributeKind::Derived(formula) = ir[id].kind { Some(Subject::Derived(id, formula)) } else { None }
}

impl Subject {
    pub fn name(self, ir: &Ir) -> String {
        match self {
            Self::Entity(id) => ir[id].name.clone(),
            Self::Type(id) => ir[id].name.clone(),
            Self::Algorithm(id) => match ir[id].parent {
                None => ir[id].name.clone(),
                Some(Parent::Algorithm(outer)) => format!("{}.{}", ir[outer].name, ir[id].name),
                Some(Parent::Rule(outer)) => format!("{}.{}", ir[outer].name, ir[id].name),
            },
            Self::GlobalRule(id) => ir[id].name.clone(),
            Self::Constant(id) => ir[id].name.clone(),
            Self::Rule(id) => ir.rule_name(id),
            Self::Derived(id, _) => format!("{}.{}", ir[ir[id].entity].name, ir[id].name),
        }
    }

    pub fn keyword(self, ir: &Ir) -> &'static str {
        match self {
            Self::Entity(_) => "ENTITY",
            Self::Type(_) => "TYPE",
            Self::Algorithm(id) if ir[id].result.is_some() => "FUNCTION",
            Self::Algorithm(_) => "PROCEDURE",
            Self::GlobalRule(_) => "RULE",
            Self::Constant(_) => "CONSTANT",
            Self::Rule(_) => "WHERE",
            Self::Derived(..) => "DERIVE",
        }
    }

    /// The declaration of a schema that it is, or is part of.
    pub fn declaration(self, ir: &Ir) -> Self {
        match self {
            Self::Rule(id) => match ir[id].owner {
                RuleOwner::Entity(owner) => Self::Entity(owner),
                RuleOwner::Type(owner) => Self::Type(owner),
                RuleOwner::Global(owner) => Self::GlobalRule(owner),
            },
            Self::Derived(id, _) => Self::Entity(ir[id].entity),
            whole => whole,
        }
    }

    pub fn place(self, ir: &Ir) -> (SchemaId, express_parser::Span) {
        match self {
            Self::Entity(id) => (ir[id].schema, ir[id].span),
            Self::Type(id) => (ir[id].schema, ir[id].span),
            Self::Algorithm(id) => (ir[id].schema, ir[id].span),
            Self::GlobalRule(id) => (ir[id].schema, ir[id].span),
            Self::Constant(id) => (ir[id].schema, ir[id].span),
            Self::Rule(id) => (self.declaration(ir).place(ir).0, ir[id].span),
            Self::Derived(id, _) => (ir[ir[id].entity].schema, ir[id].span),
        }
    }

    /// The pieces of code that it declares. An entity has those that it inherits too, if asked.
    pub fn code(self, ir: &Ir, inherited: bool) -> Vec<(Self, Routine)> {
        let rules = |rules: &[RuleId]| rules.iter().map(|&id| (Self::Rule(id), Routine::Rule(id))).collect::<Vec<_>>();
        match self {
            Self::Entity(id) => {
                let in_force = ir[id].slots.iter().map(|slot| slot.current).chain(ir[id].derived.iter().copied());
                let attributes =
                    in_force.filter(|&it| inherited || ir[it].entity == id).filter_map(|it| derived(ir, it));
                let owners = ir[id].lineage.iter().filter(|&&owner| inherited || owner == id);
                attributes
                    .flat_map(|it| it.code(ir, false))
                    .chain(owners.flat_map(|&it| rules(&ir[it].rules)))
                    .collect()
            }
            Self::Type(id) => rules(&ir[id].rules),
            Self::GlobalRule(id) => rules(&ir[id].rules),
            Self::Algorithm(id) => vec![(self, Routine::Algorithm(id))],
            Self::Constant(id) => vec![(self, Routine::Constant(id))],
            Self::Rule(id) => vec![(self, Routine::Rule(id))],
            Self::Derived(_, formula) => vec![(self, Routine::Formula(formula))],
        }
    }
}

/// What is called `NAME` or `SCHEMA.NAME`, in any letter case. An entity comes before anything else.
pub fn find<'a>(schemas: &'a [Ir], name: &str) -> Outcome<(&'a Ir, Subject)> {
    let no_entity = match inputs::find_entity(schemas, name) {
        Ok((ir, id)) => return Ok((ir, Subject::Entity(id))),
        Err(failure) => failure,
    };
    let everything: Vec<_> = schemas.iter().flat_map(|ir| all(ir).map(move |it| (ir, it, it.name(ir)))).collect();
    let qualified = |(ir, subject, name): &&(&Ir, Subject, String)| format!("{}.{name}", ir[subject.place(ir).0].name);
    let is_named =
        |it: &&(&Ir, Subject, String)| it.2.eq_ignore_ascii_case(name) || qualified(it).eq_ignore_ascii_case(name);
    let mut found: Vec<_> = everything.iter().filter(is_named).collect();
    // Several inputs may import the same declaration.
    found.sort_by_cached_key(qualified);
    found.dedup_by_key(|it| qualified(it));

    let reason = match found[..] {
        [&(ir, subject, _)] => return Ok((ir, subject)),
        [_, _, ..] => format!(
            "several declarations are named `{name}`; write one of {}",
            wording::list(found.iter().map(qualified))
        ),
        [] if schemas.iter().flat_map(Ir::externals).any(|it| it.eq_ignore_ascii_case(name)) => return Err(no_entity),
        [] if let Some(constrained) = constrained_by(schemas, name) => return Ok(constrained),
        [] => match inputs::nearest(name, everything.iter().map(|it| it.2.as_str())) {
            Some(near) => format!("nothing is named `{name}`; did you mean `{near}`?"),
            None => format!("nothing is named `{name}`"),
        },
    };
    Err(Failure::CannotRun(reason))
}

/// A SUBTYPE_CONSTRAINT is shown as a part of the entity that it is for.
fn constrained_by<'a>(schemas: &'a [Ir], name: &str) -> Option<(&'a Ir, Subject)> {
    let is_named = |it: &SubtypeConstraint| it.name.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(name));
    schemas.iter().find_map(|ir| {
        let id = ir.entities.ids().find(|&id| ir[id].constraints.iter().any(is_named))?;
        Some((ir, Subject::Entity(id)))
    })
}
