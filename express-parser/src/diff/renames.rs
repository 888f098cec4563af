//! Finds the entities and types that only have another name.
//!
//! A removed and an added declaration are taken for one if they have the same content, or a like content and the same
//! use, and if neither has a second candidate. A content that says little, such as `REAL`, never suffices alone.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::declarations::{entity_pairs, type_pairs};
use super::pairing::{Pair, by_name};
use super::side::{Side, Sides};
use crate::ir::{AttributeKind, Declared, EntityId, Ir, NamedKind, Type};
use crate::references::innermost;
use crate::wording;

/// One renaming may be what shows the next.
const MOST_ROUNDS: usize = 8;

/// The old schema under the new one's names.
pub struct Renamed<'a> {
    pub ir: Cow<'a, Ir>,
    /// What each renamed declaration was called.
    former: HashMap<Declared, String>,
}

impl<'a> Renamed<'a> {
    pub fn new(old: &'a Ir, new: &Ir) -> Self {
        let mut renamed = Self { ir: Cow::Borrowed(old), former: HashMap::new() };
        for _ in 0..MOST_ROUNDS {
            let found = Search::new(&renamed.ir, new).renames();
            if found.is_empty() {
                break;
            }
            found.into_iter().for_each(|(before, after)| renamed.rename(before, new, after));
        }
        renamed
    }

    fn rename(&mut self, before: Declared, new: &Ir, after: Declared) {
        self.former.insert(before, wording::name(&self.ir, before).to_owned());
        let ir = self.ir.to_mut();
        match (before, after) {
            (Declared::Entity(before), Declared::Entity(after)) => {
                ir.entities[before].name.clone_from(&new[after].name);
                ir.entities[before].exchange_name.clone_from(&new[after].exchange_name);
            }
            (Declared::Type(before), Declared::Type(after)) => {
                ir.types[before].name.clone_from(&new[after].name);
                ir.types[before].exchange_name.clone_from(&new[after].exchange_name);
            }
            _ => {}
        }
    }

    pub fn sides<'s>(&'s self, new: &'s Ir) -> Sides<'s> {
        Sides { old: Side::new(&self.ir, &self.former), new: Side::new(new, &HashMap::new()) }
    }
}

/// The declarations of one schema that the other lacks.
struct Unpaired<'a> {
    ir: &'a Ir,
    all: HashSet<Declared>,
}

struct Search<'a> {
    old: Unpaired<'a>,
    new: Unpaired<'a>,
    kept: Vec<(Declared, Declared)>,
}

type Candidates = BTreeSet<(Declared, Declared)>;

impl<'a> Search<'a> {
    fn new(old: &'a Ir, new: &'a Ir) -> Self {
        let [old, new] = [old, new].map(|ir| Unpaired { ir, all: HashSet::new() });
        let entities = entity_pairs(old.ir, new.ir).into_iter().map(|pair| pair.map(Declared::Entity));
        let types = type_pairs(old.ir, new.ir).into_iter().map(|pair| pair.map(Declared::Type));
        let mut search = Self { old, new, kept: Vec::new() };
        for pair in entities.chain(types) {
            match pair {
                Pair::Removed(it) => _ = search.old.all.insert(it),
                Pair::Added(it) => _ = search.new.all.insert(it),
                Pair::Both(old, new) => search.kept.push((old, new)),
            }
        }
        search
    }

    fn renames(&self) -> Vec<(Declared, Declared)> {
        if self.old.all.is_empty() || self.new.all.is_empty() {
            return Vec::new();
        }
        let by_use = unrivalled(&self.with_same_use());
        if by_use.is_empty() { self.with_same_content() } else { by_use }
    }

    fn with_same_content(&self) -> Vec<(Declared, Declared)> {
        let mut alike = BTreeMap::<_, [Vec<Declared>; 2]>::new();
        for (side, unpaired) in [&self.old, &self.new].into_iter().enumerate() {
            for &declared in &unpaired.all {
                let (frame, parts) = unpaired.content(declared);
                if !parts.is_empty() {
                    alike.entry((frame, parts)).or_default()[side].push(declared);
                }
            }
        }
        let alone = alike.into_values().filter(|[old, new]| old.len() == 1 && new.len() == 1);
        alone.map(|[old, new]| (old[0], new[0])).collect()
    }

    /// Those that stand in the same place in a declaration that both schemas have.
    fn with_same_use(&self) -> Candidates {
        let (old, new, mut found) = (self.old.ir, self.new.ir, Candidates::new());
        let mut offer = |before: Vec<Declared>, after: Vec<Declared>| {
            let [before, after] = [(before, &self.old), (after, &self.new)]
                .map(|(named, side)| named.into_iter().filter(|it| side.all.contains(it)).collect::<Vec<_>>());
            if let ([before], [after]) = (&before[..], &after[..]) {
                found.insert((*before, *after));
            }
        };
        let named = |ty: &Type| Vec::from_iter(innermost(ty));
        let entities = |ids: &[EntityId]| ids.iter().copied().map(Declared::Entity).collect();
        for &pair in &self.kept {
            match pair {
                (Declared::Entity(before), Declared::Entity(after)) => {
                    offer(entities(&old[before].supertypes), entities(&new[after].supertypes));
                    let [before, after] = [(old, before), (new, after)]
                        .map(|(ir, id)| ir[id].attributes.iter().map(move |&attribute| &ir[attribute]));
                    for pair in by_name(before, after, |attribute| &attribute.name) {
                        if let Pair::Both(before, after) = pair {
                            offer(named(&before.ty), named(&after.ty));
                        }
                    }
                }
                (Declared::Type(before), Declared::Type(after)) => match (&old[before].kind, &new[after].kind) {
                    (NamedKind::Defined(before), NamedKind::Defined(after)) => offer(named(before), named(after)),
                    (NamedKind::Select(before), NamedKind::Select(after)) => {
                        offer(before.members.clone(), after.members.clone());
                        // Where several are renamed at once, only their places tell which is which.
                        if before.members.len() == after.members.len() {
                            before.members.iter().zip(&after.members).for_each(|(&a, &b)| offer(vec![a], vec![b]));
                        }
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        found.retain(|&(before, after)| self.are_alike(before, after));
        found
    }

    /// Whether two declarations have the same frame, and each has more than half of its parts in the other.
    fn are_alike(&self, old: Declared, new: Declared) -> bool {
        let ((old_frame, before), (new_frame, after)) = (self.old.content(old), self.new.content(new));
        let most = before.len().max(after.len());
        old_frame == new_frame && (most == 0 || 2 * before.intersection(&after).count() > most)
    }
}

fn unrivalled(candidates: &Candidates) -> Vec<(Declared, Declared)> {
    let mut counts = HashMap::<_, usize>::new();
    candidates.iter().flat_map(|it| [(0, it.0), (1, it.1)]).for_each(|key| *counts.entry(key).or_default() += 1);
    candidates.iter().copied().filter(|it| counts[&(0, it.0)] == 1 && counts[&(1, it.1)] == 1).collect()
}

impl Unpaired<'_> {
    /// What kind of declaration it is, and its explicit attributes, items or members.
    fn content(&self, declared: Declared) -> (String, BTreeSet<String>) {
        let ir = self.ir;
        match declared {
            Declared::Entity(id) => {
                let supertypes = wording::list(ir[id].supertypes.iter().map(|&it| self.name(Declared::Entity(it))));
                let own = ir[id].attributes.iter().map(|&it| &ir[it]);
                let explicit = own.filter(|it| matches!(it.kind, AttributeKind::Explicit { .. }));
                let parts = explicit.map(|it| format!("{} {}", it.name.to_ascii_uppercase(), self.spelling(&it.ty)));
                (format!("ENTITY {supertypes}"), parts.collect())
            }
            Declared::Type(id) => match &ir[id].kind {
                NamedKind::Defined(underlying) => (format!("TYPE {}", self.spelling(underlying)), BTreeSet::new()),
                NamedKind::Enumeration(it) => {
                    ("ENUMERATION".into(), it.items.iter().map(|it| ir[it.item].name.clone()).collect())
                }
                NamedKind::Select(it) => ("SELECT".into(), it.members.iter().map(|&it| self.name(it)).collect()),
                NamedKind::External => Default::default(),
            },
        }
    }

    fn spelling(&self, ty: &Type) -> String {
        match (ty, innermost(ty)) {
            (Type::Aggregate(it), _) => format!("{} {}", it.kind.spelling(), self.spelling(&it.member)),
            (_, Some(declared)) => self.name(declared),
            _ => self.ir.describe(ty),
        }
    }

    /// A name that the other schema lacks may itself be renamed, so what it stands for takes its place.
    fn name(&self, declared: Declared) -> String {
        match declared {
            _ if !self.all.contains(&declared) => wording::name(self.ir, declared).to_ascii_uppercase(),
            Declared::Type(id) => match &self.ir[id].kind {
                NamedKind::Enumeration(it) => wording::list(it.items.iter().map(|it| &self.ir[it.item].name)),
                _ => format!("?{}", wording::underlying(self.ir, &self.ir[id]).to_ascii_uppercase()),
            },
            Declared::Entity(_) => "?".to_owned(),
        }
    }
}
