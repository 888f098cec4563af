//! An owner's properties and quantities, with those of its type that it does not override.
//!
//! Every set that the facet names must have the property, and every property that it names must fit.

use std::cmp::Ordering;

use express_runtime::{Instance, Result, Value, reflect};
use rustc_hash::FxHashMap;

use super::Test;
use crate::ids::constraint::Constraint;
use crate::ids::scalar::{Scalar, emptiness, listed, loose_key};
use crate::ids::sets::{Entry, LARGE, Set};
use crate::ids::subject::{Sorted, Subject, Verdict};
use crate::properties::{Content, Datum};

pub(in crate::ids) struct Property {
    pub set: Constraint,
    pub name: Constraint,
    /// In upper case, with its place in the file.
    pub data_type: Option<(String, usize)>,
    pub value: Option<Constraint>,
    /// The loose keys of the set and the name, where only one is meant.
    keys: (Option<u64>, Option<u64>),
}

/// The values of a property. None for a complex property or a reference.
fn data<'m>(entry: &Entry<'m>) -> Result<Option<Vec<Datum<'m>>>> {
    let mut data = match entry.content()? {
        Content::Single(datum) => vec![datum],
        Content::List(data) => data,
        Content::Bounded(range) => [range.lower, range.upper, range.set_point].into_iter().flatten().collect(),
        Content::Table(rows) => rows.into_iter().flat_map(<[_; 2]>::from).collect(),
        Content::Complex(_) => return Ok(None),
    };
    data.retain(|it| !it.is_unset());
    Ok(Some(data).filter(|data| !data.iter().any(|it| matches!(it.value, Value::Instance(_)))))
}

fn scalars<'a>(data: &'a [Datum<'a>]) -> Result<Vec<Scalar<'a>>> {
    data.iter().map(Scalar::of).collect()
}

impl Property {
    pub fn new(
        set: Constraint,
        name: Constraint,
        data_type: Option<(String, usize)>,
        value: Option<Constraint>,
    ) -> Self {
        Self { keys: (set.only().map(loose_key), name.only().map(loose_key)), set, name, data_type, value }
    }

    fn has_type(&self, datum: &Datum<'_>) -> bool {
        self.data_type.as_ref().is_none_or(|(wanted, _)| wanted.eq_ignore_ascii_case(&datum.type_name))
    }

    /// A range must hold all the values of a property. Any other constraint is met by one of them.
    fn fits(&self, entry: &Entry<'_>, data: &[Datum<'_>]) -> Result<bool> {
        let mut typed = data.iter().filter(|it| emptiness(&it.value).is_none() && self.has_type(it)).peekable();
        let (Some(wanted), Some(_)) = (&self.value, typed.peek()) else { return Ok(typed.peek().is_some()) };
        let is_range = !wanted.bounds.is_empty();
        for datum in typed {
            if wanted.accepts(Scalar::of(datum)?) != is_range {
                return Ok(!is_range);
            }
        }
        Ok(is_range && self.open_end(entry)?.is_none())
    }

    /// The bound that a bounded value lacks, and that the facet's range has.
    fn open_end(&self, entry: &Entry<'_>) -> Result<Option<&'static str>> {
        let Content::Bounded(range) = entry.content()? else { return Ok(None) };
        let is_limited = |side| self.value.iter().flat_map(|it| &it.bounds).any(|it| it.side == side);
        let ends = [("lower", range.lower, Ordering::Greater), ("upper", range.upper, Ordering::Less)];
        let open = ends.iter().find(|(_, end, side)| is_limited(*side) && end.as_ref().is_none_or(Datum::is_unset));
        Ok(open.map(|it| it.0))
    }

    /// What it finds under each name of a set that it accepts. Sets of one name count as one.
    fn by_set<'s, 'm>(&self, subject: &'s Subject<'_, 'm>) -> Result<Vec<(&'s str, Sorted<'m>)>> {
        let mut sets: Vec<_> = subject.sets(self.keys.0)?.filter(|it| self.set.accepts_text(&it.name)).collect();
        sets.sort_by_key(|&it| (&it.name, it.layer));
        let named = sets.chunk_by(|a, b| a.name == b.name);
        named.map(|sets| Ok((&*sets[0].name, self.remembered(sets, subject)?))).collect()
    }

    fn remembered<'m>(&self, sets: &[&Set<'m>], subject: &Subject<'_, 'm>) -> Result<Sorted<'m>> {
        let sizes = sets.iter().map(|it| Ok(it.entries(self.keys.1, &subject.memory.sets)?.len()));
        if sizes.sum::<Result<usize>>()? <= LARGE {
            return self.sort(sets, subject);
        }
        let key = (std::ptr::from_ref(self).addr(), sets.iter().map(|it| it.instance).collect::<Vec<Instance<'m>>>());
        let known = subject.memory.sorted.borrow().get(&key).cloned();
        let sorted = known.map_or_else(|| self.sort(sets, subject), Ok)?;
        subject.memory.sorted.borrow_mut().insert(key, sorted.clone());
        Ok(sorted)
    }

    fn sort<'m>(&self, sets: &[&Set<'m>], subject: &Subject<'_, 'm>) -> Result<Sorted<'m>> {
        let (mut sorted, mut layers) = (Sorted::default(), FxHashMap::default());
        for set in sets {
            let entries = set.entries(self.keys.1, &subject.memory.sets)?;
            for entry in entries.iter().filter(|it| self.name.accepts_text(&it.name)) {
                if sets.len() > 1 && *layers.entry(&entry.name).or_insert(set.layer) != set.layer {
                    continue;
                }
                let first = match data(entry)? {
                    Some(data) if data.is_empty() => &mut sorted.unset,
                    Some(data) if data.iter().all(|it| emptiness(&it.value).is_some()) => &mut sorted.empty,
                    Some(data) if self.fits(entry, &data)? => &mut sorted.met,
                    _ => &mut sorted.wrong,
                };
                first.get_or_insert_with(|| entry.clone());
            }
        }
        Ok(sorted)
    }

    fn wanted(&self) -> String {
        match (&self.value, &self.data_type) {
            (Some(value), _) => value.words.clone(),
            (None, Some((data_type, _))) => format!("an {data_type}"),
            (None, None) => "set".to_owned(),
        }
    }

    fn why_wrong(&self, set: &str, entry: &Entry<'_>) -> Result<String> {
        let (start, wanted) = (format!("{} in {set} is", entry.name), self.wanted());
        let Some(mut data) = data(entry)? else {
            return Ok(format!("{start} a complex property or a reference, which an IDS cannot check"));
        };
        data.retain(|it| emptiness(&it.value).is_none());
        if let (Some((data_type, _)), Some(first), false) =
            (&self.data_type, data.first(), data.iter().any(|it| self.has_type(it)))
        {
            let own = reflect::type_names(entry.instance.model().schema(), &first.type_name).next();
            let value = Scalar::of(first).map(|it| format!(", {it}")).unwrap_or_default();
            return Ok(format!("{start} an {}{value}; it must be an {data_type}", own.unwrap_or(&first.type_name)));
        }
        data.retain(|it| self.has_type(it));
        let found = scalars(&data)?;
        let near = self.value.as_ref().map(|it| it.near_miss(found.iter().copied())).unwrap_or_default();
        if let Some(end) = self.open_end(entry)? {
            return Ok(format!("{start} {}, with no {end} bound; it must be {wanted}", listed(found)));
        }
        let is_for_each = found.len() > 1 && self.value.as_ref().is_some_and(|it| !it.bounds.is_empty());
        Ok(format!("{start} {}; {} must be {wanted}{near}", listed(found), if is_for_each { "each" } else { "it" }))
    }

    /// Where the subject has what was probably meant: under a name that differs slightly, or in another set.
    fn near_miss(&self, subject: &Subject<'_, '_>) -> Result<String> {
        for set in subject.sets(self.keys.0)?.chain(subject.sets(None)?).take(LARGE) {
            let is_named = self.set.accepts_text(&set.name);
            let mut entries = set.entries(self.keys.1, &subject.memory.sets)?.iter().take(LARGE);
            let found = entries.find_map(|entry| match (self.name.accepts_text(&entry.name), is_named) {
                (true, true) => None,
                (true, false) if self.set.slip(&set.name).is_some() => Some((entry, self.set.slip(&set.name)?)),
                (true, false) => self.keys.1.map(|_| (entry, "that is another set")),
                (false, _) => Some((entry, self.name.slip(&entry.name)?)),
            });
            if let Some((entry, difference)) = found {
                return Ok(format!(" (it has {} in {}, but {difference})", entry.name, Scalar::Text(&set.name)));
            }
        }
        Ok(String::new())
    }
}

impl Test for Property {
    fn judge(&self, subject: &Subject<'_, '_>) -> Result<Verdict> {
        let mut verdict = Verdict::default();
        for (_, sorted) in self.by_set(subject)? {
            verdict.is_met |= sorted.met.is_some();
            verdict.is_wrong |= sorted.wrong.is_some() || sorted.met.is_none() && sorted.empty.is_some();
            verdict.is_missing |= sorted.met.is_none();
        }
        Ok(verdict)
    }

    fn why_not(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let (sets, name, wanted) = (self.by_set(subject)?, self.name.as_name(), self.wanted());
        if let Some((set, entry)) = sets.iter().find_map(|(set, it)| Some((set, it.wrong.as_ref()?))) {
            return self.why_wrong(set, entry);
        }
        let lacking = sets.iter().filter(|(_, it)| it.met.is_none()).min_by_key(|(_, it)| it.empty.is_none());
        let Some((set, sorted)) = lacking else {
            let (set, near) = (self.set.as_name(), self.near_miss(subject)?);
            return Ok(format!("it has no set {set}, in which {name} must be {wanted}{near}"));
        };
        let Some(entry) = sorted.empty.as_ref().or(sorted.unset.as_ref()) else {
            return Ok(format!("{set} has no property {name}, which must be {wanted}{}", self.near_miss(subject)?));
        };
        let found = data(entry)?.into_iter().flatten().find_map(|it| emptiness(&it.value)).unwrap_or("unset");
        Ok(format!("{} in {set} is {found}; it must be {wanted}", entry.name))
    }

    fn why_so(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let met = self.by_set(subject)?.into_iter().find_map(|(set, it)| Some((set, it.met?)));
        let Some((set, entry)) = met else { return Ok(String::new()) };
        let data = data(&entry)?.unwrap_or_default();
        Ok(format!("{} in {set} is {}", entry.name, scalars(&data).map_or("set".to_owned(), listed)))
    }

    fn topic(&self) -> String {
        self.name.as_name()
    }

    fn asked(&self) -> String {
        format!("{} in {} is {}", self.name.as_name(), self.set.as_name(), self.wanted())
    }
}
