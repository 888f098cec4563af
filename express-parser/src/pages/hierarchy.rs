//! What the tables of all the pages say of the supertypes that no page declares.

use super::positions::Testimony;
use super::reader::{AttributeRow, Form, Group, Subject, Table};
use super::record::{self, Record, own_slots};
use crate::Span;
use crate::ast;
use crate::caseless::{Caseless, NameMap, NameSet};
use crate::source::FileId;

/// Bounds the work on hierarchies that are absurdly deep, or that pages make circular.
pub(super) const LONGEST_CHAIN: usize = 256;

/// What is known of an entity, from its declaration or from all the tables.
#[derive(Default)]
pub(super) struct Known<'a> {
    pub name: &'a str,
    pub declaration: Option<&'a ast::Entity>,
    /// Where a page names or lists it.
    pub place: Span,
    /// Supertypes that tables show, at any distance. Those of a declaration follow them.
    pub listed: Vec<&'a str>,
    /// How many entities the table had above it that `listed` comes from. One with fewer has skipped something.
    depth: usize,
    /// Its explicit attributes. One that the numbering shows and the table does not has no row.
    pub slots: Vec<Option<&'a AttributeRow>>,
    pub inverses: Vec<&'a AttributeRow>,
    /// The attributes that some subtype derives.
    pub starred: NameSet<'a>,
    /// How many attributes come before its own, if a table's numbers say.
    pub offset: Option<usize>,
    /// Whether a table says that it has attributes and does not show them.
    pub is_hidden: bool,
    /// Whether it may have attributes of which no table gives a declaration.
    pub has_unlisted: bool,
}

impl<'a> Known<'a> {
    pub fn supertypes(&self) -> Vec<&'a str> {
        let declared = self.declaration.iter().flat_map(|entity| &entity.supertypes).map(|name| name.text.as_str());
        let mut seen = NameSet::default();
        self.listed.iter().copied().chain(declared).filter(|name| seen.insert(Caseless(name))).collect()
    }

    pub fn slot_count(&self) -> usize {
        self.declaration.map_or(self.slots.len(), |entity| own_slots(entity).count())
    }

    /// Takes these rows if they say more than the ones that it has.
    fn offer(&mut self, rows: impl Iterator<Item = &'a AttributeRow> + Clone, place: Span) {
        let explicit = rows.clone().filter(|row| row.is_explicit());
        let offset = explicit.clone().next().and_then(|row| row.position).map(|position| position - 1);
        // A name that a table repeats would be an error in the declaration that is written from it.
        let (mut slots, mut names) = (Vec::new(), NameSet::default());
        for row in explicit {
            let index = row.position.zip(offset).map_or(0, |(position, offset)| position.saturating_sub(offset + 1));
            slots.resize(index.max(slots.len()), None);
            slots.push(names.insert(Caseless(&row.name.name)).then_some(row));
            self.starred.extend(row.is_starred.then_some(Caseless(&row.name.name)));
        }
        let inverses = rows.clone().filter(|row| row.ty.inverse_of.is_some());
        let inverses: Vec<_> = inverses.filter(|row| names.insert(Caseless(&row.name.name))).collect();
        self.has_unlisted |= rows.clone().any(|row| row.is_computed || !row.is_typed);
        let worth = |slots: &[Option<&AttributeRow>], inverses: &[_]| {
            (slots.len(), slots.iter().flatten().filter(|row| row.is_typed).count(), inverses.len())
        };
        if self.declaration.is_none() && worth(&slots, &inverses) > worth(&self.slots, &self.inverses) {
            (self.slots, self.inverses, self.offset, self.place) = (slots, inverses, offset, place);
        } else if self.inverses.is_empty() && self.place.file == place.file {
            // Some pages have a table for each kind of attribute.
            self.inverses = inverses;
        }
    }
}

#[derive(Default)]
pub(super) struct Hierarchy<'a> {
    /// In the order of their first mention.
    pub entities: Vec<Known<'a>>,
    positions: NameMap<'a, usize>,
    /// The entities with several supertypes, each with the owners of what it inherits.
    joins: Vec<(&'a str, Vec<&'a str>)>,
}

impl<'a> Hierarchy<'a> {
    pub fn entry(&mut self, name: &'a str, place: Span) -> &mut Known<'a> {
        let at = *self.positions.entry(Caseless(name)).or_insert(self.entities.len());
        if at == self.entities.len() {
            self.entities.push(Known { name, place, ..Known::default() });
        }
        &mut self.entities[at]
    }

    fn known(&self, name: &str) -> Option<&Known<'a>> {
        Some(&self.entities[*self.positions.get(&Caseless(name))?])
    }

    fn declaration(&self, name: &str) -> Option<&'a ast::Entity> {
        self.known(name)?.declaration
    }

    /// The entity and its supertypes, in the order that their attributes have in a record.
    pub fn lineage(&self, entity: usize) -> Vec<usize> {
        let (mut lineage, mut seen, mut pending) = (Vec::new(), Vec::new(), vec![(entity, false)]);
        while let Some((at, is_visited)) = pending.pop() {
            if is_visited {
                lineage.push(at);
            } else if seen.len() < LONGEST_CHAIN && !seen.contains(&at) {
                seen.push(at);
                pending.push((at, true));
                let supertypes = self.entities[at].supertypes().into_iter().rev();
                pending.extend(supertypes.filter_map(|name| Some((*self.positions.get(&Caseless(name))?, false))));
            }
        }
        lineage
    }

    pub fn add_tables(&mut self, page: FileId, subject: &'a Subject, testimony: &mut Testimony) {
        let Some(entity) = self.declaration(&subject.name).filter(|it| !it.supertypes.is_empty()) else { return };
        let (name, above) = (subject.name.as_str(), |table| groups_above(table, &subject.name));
        let offset = subject.tables.iter().find_map(|table| record::offset(table, name, entity));
        self.entry(name, Span::default()).offset = offset;
        let place = |at: usize| Span::new(page, at..at);

        let Some(table) = main_table(subject, entity) else { return };
        let (groups, unowned) = (above(table), record::unowned(table, entity));
        let owners: Vec<_> = groups.iter().flat_map(|group| &group.entity).map(|it| it.name.as_str()).collect();
        for (group, named) in groups.iter().filter_map(|group| Some((group, group.entity.as_ref()?))) {
            let known = self.entry(&named.name, place(named.at));
            known.is_hidden |= group.rows.is_empty() && group.count.is_some_and(|count| count > 0);
            known.has_unlisted |= !table.is_exhaustive || table.is_doubtful;
            known.offer(group.rows.iter(), place(named.at));
        }
        for group in subject.tables.iter().filter(|it| !std::ptr::eq(*it, table)).flat_map(above) {
            if let Some(named) = group.entity.as_ref().filter(|it| self.known(&it.name).is_some()) {
                let inverses = group.rows.iter().filter(|row| !row.is_explicit());
                self.entry(&named.name, place(named.at)).offer(inverses, place(named.at));
            }
        }
        let is_line = table.form == Form::Line && self.has_one_line(name, &owners);
        if is_line || table.form == Form::Flat && unowned.is_empty() {
            self.add_line(name, &owners, table.is_exhaustive && !owners.is_empty(), place(table.at));
        } else if table.form == Form::Flat {
            self.add_unowned(entity, &unowned, place(table.at));
        } else {
            self.add_owners(name, &owners, place(table.at));
        }

        for table in &subject.tables {
            let mut shown = record::read(table, &above(table), name, entity);
            // Apart from the first, an owner may have any of those before it as supertypes, or none.
            shown.supertypes.truncate(if is_line && table.form == Form::Line { usize::MAX } else { 1 });
            shown.supertypes.iter().for_each(|(name, record)| testimony.add(name, record));
            shown.inherited.into_iter().for_each(|inherited| self.testify(name, inherited, testimony));
        }
    }

    /// An entity's record is what it inherits and then its own. With one supertype, the first part is that one's.
    fn testify(&self, mut name: &'a str, mut record: Record<'a>, testimony: &mut Testimony) {
        record.extend(self.declaration(name).into_iter().flat_map(own_slots).map(Some));
        for _ in 0..LONGEST_CHAIN {
            testimony.add(name, &record);
            let Some(entity) = self.declaration(name) else { return };
            let ([supertype], Some(length)) =
                (&entity.supertypes[..], record.len().checked_sub(own_slots(entity).count()))
            else {
                return;
            };
            name = &supertype.text;
            record.truncate(length);
        }
    }

    /// Whether no declaration among these has several supertypes.
    fn has_one_line(&self, name: &str, owners: &[&str]) -> bool {
        let is_single = |name: &str| self.declaration(name).is_none_or(|entity| entity.supertypes.len() < 2);
        is_single(name) && owners.iter().all(|owner| is_single(owner))
    }

    /// Makes each owner a subtype of the one before it.
    fn add_line(&mut self, name: &'a str, owners: &[&'a str], is_exhaustive: bool, place: Span) {
        let mut chain = Vec::new();
        for &owner in owners {
            self.link_supertype_of(owner, &mut chain, place);
            self.extend(&mut chain, owner, place);
        }
        self.link_supertype_of(name, &mut chain, place);
        if !is_exhaustive {
            chain.into_iter().for_each(|above| self.entry(above, place).has_unlisted = true);
        }
    }

    /// Tables skip the entities that add no attribute, even a direct supertype.
    fn link_supertype_of(&mut self, mut name: &'a str, chain: &mut Vec<&'a str>, place: Span) {
        for _ in 0..LONGEST_CHAIN {
            let Some([supertype]) = self.declaration(name).map(|entity| &entity.supertypes[..]) else { return };
            if chain.iter().any(|listed| supertype.is(listed)) {
                return;
            }
            name = &supertype.text;
            if self.declaration(name).is_none() {
                self.extend(chain, name, place);
            }
        }
    }

    fn extend(&mut self, chain: &mut Vec<&'a str>, name: &'a str, place: Span) {
        self.put_below(name, &chain[chain.len().saturating_sub(1)..], chain.len(), place);
        chain.push(name);
    }

    /// Gives an undeclared entity these supertypes, unless a longer table gave it some or another page has it above them.
    fn put_below(&mut self, name: &'a str, supertypes: &[&'a str], depth: usize, place: Span) {
        let known = self.entry(name, place);
        if depth > known.depth && known.declaration.is_none() && !self.is_above(name, supertypes) {
            let known = self.entry(name, place);
            (known.listed, known.depth) = (supertypes.to_vec(), depth);
        }
    }

    fn is_above(&self, name: &str, others: &[&str]) -> bool {
        let others = others.iter().filter_map(|other| self.positions.get(&Caseless(other)));
        others.flat_map(|&at| self.lineage(at)).any(|at| self.entities[at].name.eq_ignore_ascii_case(name))
    }

    /// Puts the owners above the nearest supertype that has no declaration. How they relate to each other is not known.
    fn add_owners(&mut self, mut name: &'a str, mut owners: &[&'a str], place: Span) {
        for _ in 0..LONGEST_CHAIN {
            let up_to = |name: &str| owners.iter().position(|owner| owner.eq_ignore_ascii_case(name));
            owners = &owners[..up_to(name).unwrap_or(owners.len())];
            match self.declaration(name).map(|entity| &entity.supertypes[..]) {
                Some([]) => return,
                Some([only]) => name = &only.text,
                Some([first, ..]) => {
                    self.joins.push((name, owners.to_vec()));
                    // All that stands before the attributes of the first supertype is that one's.
                    if !owners.iter().any(|owner| first.is(owner)) {
                        return;
                    }
                    name = &first.text;
                }
                None => {
                    self.entry(name, place).has_unlisted = true;
                    return self.put_below(name, owners, owners.len(), place);
                }
            }
        }
    }

    /// Gives the rows that name no owner to the only supertype, if nothing else is known of that.
    fn add_unowned(&mut self, entity: &'a ast::Entity, rows: &[&'a AttributeRow], place: Span) {
        let names: NameSet = rows.iter().map(|row| Caseless(&row.name.name)).collect();
        if let ([supertype], true) = (&entity.supertypes[..], names.len() == rows.len()) {
            let known = self.entry(&supertype.text, place);
            if known.listed.is_empty() {
                known.has_unlisted = true;
                known.offer(rows.iter().copied(), place);
            }
        }
    }

    /// Where it is not known which of several supertypes brings an owner, lists the owners on the entity itself.
    pub fn settle_joins(&mut self) {
        for (name, owners) in std::mem::take(&mut self.joins) {
            let at = self.positions[&Caseless(name)];
            let lineage: Vec<_> = self.lineage(at).into_iter().map(|it| Caseless(self.entities[it].name)).collect();
            let listed: Vec<_> = owners.iter().map(|owner| Caseless(owner)).collect();
            if !lineage.iter().filter(|it| listed.contains(it)).eq(&listed) && !self.is_above(name, &owners) {
                self.entities[at].listed = owners;
            }
        }
    }
}

fn groups_above<'a>(table: &'a Table, subject: &str) -> Vec<&'a Group> {
    table.groups.iter().filter(|group| !group.is_of(subject)).take(LONGEST_CHAIN).collect()
}

/// The table that an entity's supertypes are taken from.
pub(super) fn main_table<'a>(subject: &'a Subject, entity: &ast::Entity) -> Option<&'a Table> {
    let worth = |table: &&Table| {
        let (groups, unowned) = (groups_above(table, &subject.name), record::unowned(table, entity));
        let rows = groups.iter().flat_map(|group| group.explicit()).count() + unowned.len();
        (rows, groups.len(), record::offset(table, &subject.name, entity))
    };
    let sure = subject.tables.iter().filter(|table| !table.is_doubtful).max_by_key(worth);
    // A doubtful table still names supertypes. Without own attributes to show that it is about this entity, only the
    // first one is taken.
    let is_usable = |(at, table): &(usize, &Table)| match table.form {
        _ if table.is_disordered => false,
        Form::Line => true,
        Form::Owners => *at == 0 && own_slots(entity).next().is_none(),
        Form::Flat => false,
    };
    let doubtful = || subject.tables.iter().enumerate().find(is_usable).map(|(_, table)| table);
    sure.filter(|table| table.form != Form::Flat || worth(table).0 > 0).or_else(doubtful).or(sure)
}
