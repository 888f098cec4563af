//! Which declaration needs which, and what follows from that: what is interfaced, and what a long form holds.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::*;
use crate::{Span, lexer};

/// Something that a declaration may need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Need {
    /// A constant.
    Constant(ConstantId),
    /// A named type.
    Type(TypeId),
    /// An entity.
    Entity(EntityId),
    /// A function or a procedure.
    Algorithm(AlgorithmId),
    /// A global rule.
    Rule(GlobalRuleId),
    /// An attribute's declaration, with its type and its expression.
    Attribute(AttributeId),
    /// An expression reads an attribute of this one's name.
    Reading {
        /// One of the attributes that may be meant.
        attribute: AttributeId,
        /// Whether the expression compiles even if no entity has such an attribute.
        is_guarded: bool,
    },
}

impl From<Declared> for Need {
    fn from(declared: Declared) -> Self {
        match declared {
            Declared::Entity(id) => Self::Entity(id),
            Declared::Type(id) => Self::Type(id),
        }
    }
}

/// A place in the text that needs something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mention {
    pub span: Span,
    pub need: Need,
    /// Whether the text there is a name of what is needed.
    pub is_name: bool,
}

/// How the declarations of a schema and its imports hang together.
#[derive(Clone, Debug, Default)]
pub struct Links {
    /// In the order of the text. Only recorded where there are imports, or on request.
    pub(crate) mentions: Vec<Mention>,
    /// What has a name in the root schema, recorded with the mentions.
    pub visible: FxHashSet<Need>,
    /// What is declared inside an algorithm or a global rule.
    pub nested: FxHashSet<Need>,
    /// What an imported schema declares, and the root schema does not interface (ISO 10303-11, 11).
    pub foreign: FxHashSet<Need>,
    /// The items that an enumeration has only from extensions that are not interfaced.
    pub foreign_items: FxHashSet<(TypeId, ItemId)>,
    /// The entities that come through REFERENCE or implicitly, whose instances exist only to be referred to.
    pub dependent: FxHashSet<EntityId>,
    /// The entities that an error has left without one of their supertypes.
    pub incomplete: FxHashSet<EntityId>,
}

/// A token of EXPRESS text.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    /// The spaces and remarks before it.
    pub gap: &'a str,
    /// Its text.
    pub text: &'a str,
    /// The declaration that it names.
    pub names: Option<Need>,
}

impl Ir {
    fn mentions_in(&self, span: Span) -> &[Mention] {
        let before =
            |offset| self.links.mentions.partition_point(|it| (it.span.file, it.span.start) < (span.file, offset));
        &self.links.mentions[before(span.start)..before(span.end)]
    }

    /// The tokens of some text.
    #[doc(hidden)]
    pub fn words(&self, span: Span) -> Vec<Word<'_>> {
        let (text, mut end) = (self.text(span), 0);
        let word = |range: Range<usize>| {
            let at = Span::new(span.file, span.start as usize + range.start..span.start as usize + range.end);
            let names = self.mentions_in(at).iter().find(|it| it.is_name).map(|it| it.need);
            Word { gap: &text[std::mem::replace(&mut end, range.end)..range.start], text: &text[range], names }
        };
        lexer::tokens_of(text).map(word).collect()
    }

    /// The select that a type is, or is defined on.
    #[doc(hidden)]
    pub fn select_of(&self, id: TypeId) -> Option<&Select> {
        let Type::Named(id) = *self.resolve(&Type::Named(id)) else { return None };
        if let NamedKind::Select(select) = &self[id].kind { Some(select) } else { None }
    }

    /// What something needs directly. An entity does not need its subtypes, nor a select its members.
    #[doc(hidden)]
    pub fn needs(&self, of: Need) -> Vec<Need> {
        let within = |span| self.mentions_in(span).iter().map(|mention| mention.need);
        let in_rules = |rules: &[RuleId]| rules.iter().flat_map(|&rule| within(self[rule].span)).collect::<Vec<_>>();
        match of {
            Need::Entity(id) => {
                let Entity { supertypes, attributes, rules, unique_rules, .. } = &self[id];
                let unique = unique_rules.iter().flat_map(|rule| &rule.attributes);
                let mut needs = in_rules(rules);
                needs.extend(supertypes.iter().copied().map(Need::Entity));
                needs.extend(attributes.iter().copied().map(Need::Attribute));
                needs.extend(unique.map(|&attribute| Need::Reading { attribute, is_guarded: false }));
                needs
            }
            Need::Type(id) if let NamedKind::Select(select) = &self[id].kind => {
                in_rules(&self[id].rules).into_iter().chain(select.based_on.map(Need::Type)).collect()
            }
            Need::Type(id) => within(self[id].span).collect(),
            Need::Attribute(id) => within(self[id].span).collect(),
            Need::Constant(id) => within(self[id].span).collect(),
            Need::Algorithm(id) => within(self[id].span).collect(),
            Need::Rule(id) => within(self[id].span).collect(),
            Need::Reading { .. } => Vec::new(),
        }
    }

    /// Adds `seeds` to `found`, and all that comes with them and that `admits` lets in (ISO 10303-11, 11.4): what they
    /// need, the selects that hold them, and the global rules whose entities are all there.
    #[doc(hidden)]
    pub fn close_over(&self, found: &mut FxHashSet<Need>, seeds: Vec<Need>, admits: impl Fn(Need) -> bool) {
        let mut pending = seeds;
        while !pending.is_empty() {
            while let Some(need) = pending.pop() {
                if found.insert(need) {
                    pending.extend(self.needs(need).into_iter().filter(|&need| admits(need)));
                }
            }
            let holds_one = |select: &Select| select.leaves.iter().any(|&leaf| found.contains(&leaf.into()));
            let selects = self.types.ids().filter(|&id| self.select_of(id).is_some_and(holds_one));
            let applies = |rule: &GlobalRule| {
                !rule.entities.is_empty() && rule.entities.iter().all(|&it| found.contains(&Need::Entity(it)))
            };
            let rules = self.global_rules.iter().filter(|(_, rule)| applies(rule)).map(|(id, _)| Need::Rule(id));
            pending.extend(selects.map(Need::Type).chain(rules).filter(|need| !found.contains(need) && admits(*need)));
        }
    }
}
