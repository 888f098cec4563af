//! Compares WHERE and UNIQUE rules.

use crate::ir::{Entity, RuleId};

use super::change::{Breaks, Declaration, PartKind, Property};
use super::pairing::{Pair, Pairing};
use super::side::{Condition, Side, Sides};
use crate::wording;

pub fn compare_where(sides: &Sides, old: &[RuleId], new: &[RuleId], found: &mut Declaration) {
    let old = old.iter().map(|&rule| sides.old.condition(rule));
    let new = new.iter().map(|&rule| sides.new.condition(rule));
    compare(sides, PartKind::Rule, Pairing::new(old, new), found);
}

pub fn compare_unique(sides: &Sides, old: &Entity, new: &Entity, found: &mut Declaration) {
    let (old, new) = (unique_rules(&sides.old, old), unique_rules(&sides.new, new));
    compare(sides, PartKind::Unique, Pairing::new(&old, &new), found);
}

fn unique_rules<'a>(side: &Side<'a>, entity: &Entity) -> Vec<Condition<'a>> {
    let mut conditions = Vec::new();
    for owner in entity.lineage.iter().map(|&id| &side.ir[id]) {
        for rule in &owner.unique_rules {
            let mut names = wording::unique_attributes(side.ir, rule);
            let text = wording::list(&names);
            names.sort_by_key(|name| name.to_ascii_uppercase());
            let essence = wording::list(names).to_ascii_uppercase();
            conditions.push(Condition { owner: &owner.name, label: &rule.label, text, essence });
        }
    }
    conditions
}

/// A rule that says the same under another label, or in another supertype, is the same rule.
fn compare(sides: &Sides, kind: PartKind, rules: Pairing<&Condition>, found: &mut Declaration) {
    let name = |rule: &Condition| (rule.owner.to_ascii_uppercase(), rule.label.to_ascii_uppercase());
    let pairs = rules.by(|rule| (name(rule), &rule.essence)).by(|rule| &rule.essence).by(name);
    let declaration = found.name.clone();
    // A WHERE rule is a Rust function, named after its owner and its label.
    let loses_function = |old: &Condition| Breaks {
        files: false,
        code: kind == PartKind::Rule && old.owner.eq_ignore_ascii_case(&declaration),
    };
    for pair in pairs.finish() {
        let mut part = found.part(kind, pair.latest().label, Some(pair.latest().owner));
        match pair {
            Pair::Removed(old) => part.removed(Some(old.text.clone()), loses_function(old)),
            Pair::Added(new) => part.added(Some(new.text.clone()), Breaks::FILES),
            Pair::Both(old, new) => {
                part.compare_names(Property::Name, old.label, new.label, loses_function(old));
                part.compare_names(Property::DeclaredBy, old.owner, new.owner, loses_function(old));
                if old.essence != new.essence {
                    sides.compare_text(&mut part, Property::Expression, [&old.text, &new.text], Breaks::FILES);
                }
            }
        }
    }
}
