//! One of the two schemas, with what comparing it asks again and again.

use std::collections::{HashMap, HashSet};

use crate::ir::{AttributeKind, Declared, EntityId, Ir, NamedKind, Rule, RuleId, RuleOwner, Schema, TypeId};

use super::change::{Breaks, Declaration, Property, Recorder};
use crate::references;
use crate::wording::{self, tokens::tokens};

pub struct Sides<'a> {
    pub old: Side<'a>,
    pub new: Side<'a>,
}

impl Sides<'_> {
    /// The byte at which each of two pieces of EXPRESS starts to say something else, if they do.
    fn divergence(&self, old: &str, new: &str) -> Option<[usize; 2]> {
        let (before, after) = (self.old.words(old), self.new.words(new));
        let shared = before.iter().zip(&after).take_while(|(old, new)| old.1 == new.1).count();
        let start = |words: &[(usize, String)], text: &str| words.get(shared).map_or(text.len(), |word| word.0);
        (shared < before.len().max(after.len())).then(|| [start(&before, old), start(&after, new)])
    }

    /// Records a change if two pieces of EXPRESS do not say the same.
    pub fn compare_text(&self, part: &mut Recorder, property: Property, [old, new]: [&str; 2], breaks: Breaks) {
        if let Some(focus) = self.divergence(old, new) {
            part.changed_at(focus, property, old, new, breaks);
        }
    }

    /// The new schema's entity that files call what they called `old`.
    pub fn successor(&self, old: EntityId) -> Option<EntityId> {
        self.new.entity(&self.old.ir[old].exchange_name)
    }
}

/// A WHERE or UNIQUE rule, ready to compare.
pub struct Condition<'a> {
    pub owner: &'a str,
    pub label: &'a str,
    pub text: String,
    /// Equal for rules that say the same.
    pub essence: String,
}

pub struct Side<'a> {
    pub ir: &'a Ir,
    entities: HashMap<&'a str, EntityId>,
    conditions: Vec<Condition<'a>>,
    /// Upper-case words that some rule depends on, however indirectly.
    checked: HashSet<String>,
    /// Entities that an attribute's type names, also through a select.
    referenced: HashSet<EntityId>,
    /// Types whose name a file writes, because a select holds them.
    selected: HashSet<TypeId>,
    /// What the schema's text calls the declarations that have been given the other schema's names.
    former: HashMap<Declared, String>,
    /// The same from the old name to the new, in upper case.
    renames: HashMap<String, String>,
}

impl<'a> Side<'a> {
    pub fn new(ir: &'a Ir, former: &HashMap<Declared, String>) -> Self {
        let renames =
            former.iter().map(|(&it, old)| (old.to_ascii_uppercase(), wording::name(ir, it).to_ascii_uppercase()));
        let explicit = ir.attributes.values().filter(|it| matches!(it.kind, AttributeKind::Explicit { .. }));
        let leaves = ir.types.values().flat_map(|ty| match &ty.kind {
            NamedKind::Select(select) => &select.leaves[..],
            _ => &[],
        });
        let selected = leaves.filter_map(|leaf| match *leaf {
            Declared::Type(id) => Some(id),
            Declared::Entity(_) => None,
        });
        let mut side = Self {
            ir,
            // Reversed so that the first of two namesakes wins.
            entities: ir.entities.iter().rev().map(|(id, it)| (it.exchange_name.as_str(), id)).collect(),
            conditions: Vec::new(),
            checked: checked_words(ir),
            referenced: explicit.flat_map(|attribute| references::targets(ir, &attribute.ty)).collect(),
            selected: selected.collect(),
            former: former.clone(),
            renames: renames.collect(),
        };
        side.conditions = ir.rules.values().map(|rule| side.read(rule)).collect();
        side
    }

    fn read(&self, rule: &'a Rule) -> Condition<'a> {
        let owner = match rule.owner {
            RuleOwner::Entity(id) => &self.ir[id].name,
            RuleOwner::Type(id) => &self.ir[id].name,
            RuleOwner::Global(id) => &self.ir[id].name,
        };
        let text = wording::condition(self.ir, rule);
        let essence = self.words(&text).into_iter().map(|(_, word)| word + " ").collect();
        Condition { owner, label: &rule.label, essence, text }
    }

    /// Records that a declaration was renamed, if it was. That breaks the files in which its name `is_written`.
    pub fn note_renaming(&self, declared: Declared, is_written: bool, found: &mut Declaration) {
        if let Some(former) = self.former.get(&declared) {
            let breaks = Breaks { files: is_written, code: true };
            found.whole().changed(Property::Name, &**former, wording::name(self.ir, declared), breaks);
        }
    }

    pub fn entity(&self, exchange_name: &str) -> Option<EntityId> {
        self.entities.get(exchange_name).copied()
    }

    pub fn condition(&self, rule: RuleId) -> &Condition<'a> {
        &self.conditions[rule.index()]
    }

    /// Whether the verdict of some rule may depend on the function, constant or attribute `name`.
    pub fn is_checked(&self, name: &str) -> bool {
        self.checked.contains(&name.to_ascii_uppercase())
    }

    pub fn is_referenced(&self, entity: EntityId) -> bool {
        self.referenced.contains(&entity)
    }

    pub fn is_selected(&self, ty: TypeId) -> bool {
        self.selected.contains(&ty)
    }

    /// A word in upper case as the other schema has it, with any dot or quote that ends it.
    fn renamed(&self, word: &str) -> String {
        let (upper, length) = (word.to_ascii_uppercase(), word.trim_end_matches(['.', '\'']).len());
        self.renames.get(&upper[..length]).map(|name| format!("{name}{}", &upper[length..])).unwrap_or(upper)
    }

    /// The tokens of `text` and where they start, without layout, remarks, letter case outside
    /// strings, where a long string is cut, and the schema's own name in type names.
    fn words(&self, text: &str) -> Vec<(usize, String)> {
        let mut words: Vec<(usize, String)> = Vec::new();
        for (start, token) in tokens(text) {
            match (&mut words[..], token.strip_prefix('\'')) {
                ([.., (_, string), (_, plus)], Some(rest)) if plus == "+" && string.starts_with('\'') => {
                    string.pop();
                    string.push_str(rest);
                    words.pop();
                }
                (_, Some(_)) => words.push((start, token.to_owned())),
                (_, None) => words.push((start, self.renamed(token))),
            }
        }
        for (_, word) in &mut words {
            if let Some((schema, name)) = word.strip_prefix('\'').and_then(|it| it.split_once('.')) {
                let is_named = |it: &Schema| it.name.eq_ignore_ascii_case(schema);
                if is_named(self.ir.root()) {
                    // No EXPRESS token starts like this, so it equals no other string.
                    *word = format!(
                        "@'{}",
                        name.split_inclusive(['.', '\'']).map(|it| self.renamed(it)).collect::<String>()
                    );
                } else if self.ir.schemas.values().any(is_named) {
                    word.make_ascii_uppercase();
                }
            }
        }
        words
    }
}

/// Goes by spelling alone, so it may find too much and never too little.
fn checked_words(ir: &Ir) -> HashSet<String> {
    let derived = ir.attributes.values().filter(|it| matches!(it.kind, AttributeKind::Derived(_)));
    let named = (derived.map(|it| (&it.name, it.span)))
        .chain(ir.constants.values().map(|it| (&it.name, it.span)))
        .chain(wording::algorithms(ir).map(|it| (&it.name, it.span)));
    let mut definitions: HashMap<_, Vec<_>> = HashMap::new();
    for (name, span) in named {
        definitions.entry(name.to_ascii_uppercase()).or_default().push(span);
    }

    let unique = ir.entities.values().flat_map(|entity| &entity.unique_rules).map(|it| it.span);
    let mut pending: Vec<_> = unique.chain(ir.rules.values().map(|it| it.span)).collect();
    pending.extend(ir.global_rules.values().map(|it| it.span));
    let mut words = HashSet::new();
    while let Some(span) = pending.pop() {
        for (_, token) in tokens(ir.text(span)) {
            let word = token.to_ascii_uppercase();
            pending.extend(definitions.remove(&word).unwrap_or_default());
            words.insert(word);
        }
    }
    words
}
