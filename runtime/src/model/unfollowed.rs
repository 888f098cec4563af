//! What a file may rightly hold, and is kept but not checked: user-defined entities, the sections of other schemas,
//! and names that stand for constants or for things in other files.

use rustc_hash::{FxHashMap, FxHashSet};

use super::UntypedModel;
use super::names::Names;
use crate::part21::{Cell, Data, Links, Note, Problem, Token, keyword_of_record};
use crate::schema::{AttributeId, ShapeId, Tables};
use crate::text::excerpt;

#[derive(Clone, Default)]
pub(crate) struct Unfollowed {
    records: FxHashSet<u32>,
    /// The entities have short names and there is no table, so nothing can be checked.
    pub lacks_short_names: bool,
    /// Who knows the entities that this schema does not.
    pub relatives: Option<super::Relatives>,
}

impl Unfollowed {
    /// Takes their entities from the records of the sections that are not `is_own` schema's.
    pub(super) fn new(data: &mut Data, is_own: impl Fn(&str) -> bool) -> Self {
        let mut records = FxHashSet::default();
        let others = data.sections.extract_if(.., |section| section.schema.as_deref().is_some_and(|it| !is_own(it)));
        for section in others {
            let message = "this section is of another schema; its records are kept, but not checked";
            data.notes.push(Note { offset: section.start, record: None, problem: Problem::NotFollowed(message) });
            for index in section.records {
                let row = &mut data.records.rows[index as usize];
                if row.shape != ShapeId::BROKEN {
                    row.shape = ShapeId::UNKNOWN;
                    records.insert(index);
                }
            }
        }
        let is_of_entity = |note: &Note| matches!(note.problem, Problem::PartLength(..));
        data.notes.retain(|note| !is_of_entity(note) || note.record.is_none_or(|it| !records.contains(&it)));
        let user_defined = data.notes.iter().filter(|note| note.problem == Problem::UserDefined);
        records.extend(user_defined.filter_map(|note| note.record));
        Self { records, ..Self::default() }
    }

    /// Notes it, once, if half of the records have keywords that abbreviate the names of entities.
    pub(super) fn detect_short_names(&mut self, data: &mut Data, text: &[u8], tables: &Tables) {
        let rows = &data.records.rows;
        let unknown = || {
            let all = (0..).zip(rows).filter(|(_, row)| row.shape == ShapeId::UNKNOWN);
            all.map(|(index, _)| index).filter(|index| !self.records.contains(index))
        };
        let half = (rows.len() - self.records.len()).div_ceil(2).max(1);
        if unknown().count() < half {
            return;
        }
        let mut verdicts: FxHashMap<String, bool> = FxHashMap::default();
        let mut is_short = |keyword: &str| {
            keyword.len() <= 6 && *verdicts.entry(keyword.to_owned()).or_insert_with(|| abbreviates(keyword, tables))
        };
        let start = |index| data.records.offset(index).unwrap_or_default();
        let short: Vec<_> =
            unknown().filter(|&it| keyword_of_record(text, start(it)).split('+').any(&mut is_short)).collect();
        // One or two that keep their vowels are more likely misspelt.
        let found: Vec<_> = verdicts.iter().filter(|(_, is_short)| **is_short).map(|(keyword, _)| keyword).collect();
        let is_sure = found.len() > 2 || found.iter().all(|it| !it.bytes().skip(1).any(|it| b"AEIOU".contains(&it)));
        if short.len() >= half && is_sure {
            let problem = Problem::ShortNames(short.len() as u32);
            data.notes.push(Note { offset: start(short[0]), record: Some(short[0]), problem });
            self.records.extend(short);
            self.lacks_short_names = true;
        }
    }
}

/// Whether `keyword` is some entity's with letters left out, and perhaps a digit added to tell it from another.
fn abbreviates(keyword: &str, tables: &Tables) -> bool {
    let letters = keyword.trim_end_matches(|it: char| it.is_ascii_digit()).as_bytes();
    let fits = |long: &str| {
        let mut rest = long.bytes();
        long.as_bytes().first() == letters.first() && letters.iter().all(|&letter| rest.any(|it| it == letter))
    };
    letters.len() > 1 && tables.entity_named(keyword).is_none() && tables.entities.iter().any(|it| fits(&it.keyword))
}

/// Keeps new records from taking the names that the ANCHOR and REFERENCE sections have, and notes those that clash.
pub(super) fn reserve_names(links: &Links, names: &mut Names, notes: &mut Vec<Note>) {
    let mut note = |offset, message| notes.push(Note { offset, record: None, problem: Problem::Illegal(message) });
    for (&name, link) in links.instances.iter().chain(&links.values) {
        if names.get(name).is_some() {
            note(link.offset, "a DATA section defines this name too, and references go there");
        }
    }
    for (name, anchor) in &links.anchors {
        if names.get(*name).is_none() && !links.instances.contains_key(name) {
            note(anchor.offset, "this anchor is to an instance that does not exist");
        }
    }
    let named = links.anchors.keys().chain(links.instances.keys()).chain(links.values.keys());
    names.largest = named.copied().fold(names.largest, u64::max);
}

impl UntypedModel {
    /// Whether the value is a name that reading has warned of already, as not followed.
    pub(crate) fn is_known_to_be_unchecked(&self, cell: Cell<'_>) -> bool {
        cell.word.target().is_some_and(|target| self.is_foreign(target)) || self.external(cell).is_some()
    }

    /// Whether the instance is of an entity that the schema is not meant to know. Reading has said so already.
    pub(crate) fn is_foreign(&self, index: u32) -> bool {
        self.row(index).1.shape == ShapeId::UNKNOWN && self.unfollowed.records.contains(&index)
    }

    /// Whether the instance is of an entity that the schema should know and does not, which is an error.
    pub(crate) fn is_unknown(&self, index: u32) -> bool {
        self.row(index).1.shape == ShapeId::UNKNOWN && !self.tables().partial && !self.is_foreign(index)
    }

    /// Those instances, in file order.
    pub(crate) fn unknown_records(&self) -> impl Iterator<Item = u32> {
        let rows = self.records.rows.iter().zip(0..);
        rows.filter(|&(row, index)| row.shape == ShapeId::UNKNOWN && self.is_unknown(index)).map(|it| it.1)
    }

    /// One of those that refers to `target`. Nothing tells through which attribute it does.
    pub(crate) fn unknown_user(&self, target: u32) -> Option<u32> {
        self.uses_through(target, AttributeId::UNKNOWN).find(|&user| self.is_unknown(user))
    }

    /// The anchor through which other files may refer to an instance.
    pub(crate) fn anchor_of(&self, index: u32) -> Option<&str> {
        let name = self.name_of(index);
        self.header.links.anchors.get(&name).filter(|_| self.names.get(name) == Some(index)).map(|it| &*it.address)
    }

    /// What the value is, if it is a name that the REFERENCE section defines.
    pub(crate) fn external(&self, cell: Cell<'_>) -> Option<String> {
        let links = &self.header.links;
        let link = match cell.token() {
            Token::Dangling(name) => links.instances.get(&name),
            Token::Bad => links.values.get(&cell.spelling().strip_prefix('@')?.parse().ok()?),
            _ => None,
        };
        Some(format!("{}, which is {} in another file", self.show(cell), link?.address))
    }

    /// What the value is, if it names one of the schema's constants.
    pub(crate) fn constant(&self, cell: Cell<'_>) -> Option<String> {
        let spelling = matches!(cell.token(), Token::Bad).then(|| cell.spelling())?;
        let name = spelling.strip_prefix(['#', '@'])?;
        let is_constant = self.tables().constants.iter().any(|it| it.eq_ignore_ascii_case(name));
        is_constant.then(|| format!("{}, a constant whose value is not looked up", excerpt(&spelling)))
    }
}
