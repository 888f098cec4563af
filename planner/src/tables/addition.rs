//! What packs and expressions add to a schema, as the tables have it.

use express_parser::ir::*;
use express_tables::addition::{self as coded, AddedRule, Outline};

use super::declarations::{attributes, unique_rule, where_rule};
use super::id;
use super::types::Types;
use crate::routine::Routine;

/// What a remark starts with to make its rule a warning.
const WARNING: &str = "warning:";

pub(crate) fn addition(ir: &Ir, addition: &Addition) -> coded::Addition {
    let (own, mut types) = (addition.own, Types::new(ir));
    let wheres = ir.rules.iter().skip(own.rules).map(|(rule_id, rule)| {
        let (entity, outer) = match rule.owner {
            RuleOwner::Entity(entity) => (Some(id(entity)), None),
            RuleOwner::Global(owner) => (None, Some(&ir[owner].documentation.text)),
            RuleOwner::Type(_) => (None, None),
        };
        let rule = added(where_rule(ir, rule_id));
        AddedRule { entity, is_warning: rule.is_warning || outer.is_some_and(|it| after_warning(it).is_some()), ..rule }
    });
    let uniques = addition.unique_rules.iter().map(|&(it, at)| added(unique_rule(ir, it, &ir[it].unique_rules[at])));
    let names = (ir.entities.values().map(|it| &it.name))
        .chain(ir.attributes.values().take(own.attributes).map(|it| &it.name))
        .chain(ir.types.values().map(|it| &it.name))
        .chain(ir.items.values().map(|it| &it.name));
    coded::Addition {
        schema: Outline {
            name: ir.root().name.to_string(),
            named_types: ir.types.len() as u32,
            items: ir.items.len() as u32,
            digest: Outline::digest(names.map(String::as_str)),
            routines: [own.rules, own.formulas, own.algorithms, own.constants].map(|count| count as u32),
        },
        attributes: attributes(ir, own.attributes, &mut types),
        types: types.into_unnamed(),
        rules: wheres.chain(uniques).collect(),
        constants: ir.constants.values().skip(own.constants).map(|it| Box::from(&*it.name)).collect(),
        expressions: addition.expressions.iter().map(|&(formula, this)| (id(formula), this.map(id))).collect(),
        routines: Routine::counts(ir),
    }
}

fn added(mut rule: express_tables::declarations::Rule) -> AddedRule {
    let message = rule.description.as_deref().and_then(after_warning).map(str::to_owned);
    let is_warning = message.is_some();
    if let Some(message) = message {
        rule.description = (!message.is_empty()).then(|| message.into());
    }
    AddedRule { rule, entity: None, is_warning }
}

fn after_warning(remark: &str) -> Option<&str> {
    let (start, rest) = remark.split_at_checked(WARNING.len())?;
    start.eq_ignore_ascii_case(WARNING).then(|| rest.trim_start())
}
