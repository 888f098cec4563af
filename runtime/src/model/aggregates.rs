//! Appending to an aggregate and taking from it, at a cost that does not grow with it.
//!
//! The first such edit opens the aggregate: its members' words move to the end of the tape, with room to spare, and
//! its text is kept as one piece for each member. The pieces are joined when the record's text is next needed.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::Range;

use super::{Field, UntypedModel};
use crate::part21::{ParsedRecord, Token, Word};
use crate::schema::{AggregateKind, AggregateType, AttributeId, Bound, TypeKind};
use crate::{ErrorKind, Key, Parameter, Result, UntypedKey};

/// What stands before values, so that the reader takes them for a record.
const RECORD_START: &[u8] = b"#0=MEMBERS";

/// The most members of a SET or a BAG that are moved to close a gap. Beyond that, the last member fills it.
const SHIFT_LIMIT: usize = 1024;

/// By instance, and by position in its record.
pub(super) type OpenAggregates = BTreeMap<(u32, usize), OpenAggregate>;

#[derive(Clone)]
pub(super) struct OpenAggregate {
    /// The value in the record's text, which is out of date once `changed`.
    span: Range<usize>,
    changed: bool,
    /// The places on the tape for the members, who fill it from its start.
    room: Range<u32>,
    members: VecDeque<Member>,
    /// The members' fingerprints and serials, from the first time that one is looked for.
    by_value: Option<BTreeSet<(u64, u64)>>,
}

#[derive(Clone)]
struct Member {
    /// Rises along the aggregate, so that a member can be found after others have gone.
    serial: u64,
    text: Range<usize>,
}

/// The attribute that is edited.
#[derive(Clone, Copy)]
struct Target {
    index: u32,
    position: usize,
    origin: AttributeId,
    ty: AggregateType,
    optional: bool,
}

impl Target {
    fn is_unique(self) -> bool {
        self.ty.unique || self.ty.kind == AggregateKind::Set
    }
}

impl UntypedModel {
    /// Appends a member to the aggregate of this name. One that is unset starts with this member.
    /// A SET, or a LIST OF UNIQUE, refuses a member that it has already.
    pub fn push_attribute<E>(&mut self, key: Key<E>, attribute: &str, member: Parameter) -> Result<()> {
        let attribute = self.resolve(key)?.attribute_named(attribute)?;
        self.push_member(key.untyped(), attribute, &member)
    }

    /// Takes the first member with this value from the aggregate of this name, and tells whether there was one.
    /// Where a file repeats a member of a SET, all the repeats go.
    /// An OPTIONAL aggregate that may not be empty is unset when its last member goes.
    pub fn take_attribute<E>(&mut self, key: Key<E>, attribute: &str, member: Parameter) -> Result<bool> {
        let attribute = self.resolve(key)?.attribute_named(attribute)?;
        self.take_member(key.untyped(), attribute, &member)
    }

    pub(crate) fn push_member(&mut self, key: UntypedKey, attribute: AttributeId, member: &Parameter) -> Result<()> {
        let (target, text) = self.target(key, attribute, member)?;
        let mut open = self.open_aggregate(target)?;
        if target.is_unique() && self.find_member(target, &mut open, member).is_some() {
            self.edits.aggregates.insert((target.index, target.position), open);
            let message = format!("it has the member {} already, and may not have it twice", &text[1..text.len() - 1]);
            return Err(self.at(target.index).error(ErrorKind::Value, attribute, &message));
        }
        let count = open.members.len() as u32;
        if count == open.room.len() as u32 {
            open.room = self.make_room(open.room);
        }
        let offset = self.segment.text.len();
        self.segment.text.extend([RECORD_START, text.as_bytes(), b";"].concat());
        let ParsedRecord { row, .. } = self.read_appended(offset);
        let place = open.room.start + count;
        self.move_word(row.first, place);
        self.index_member(target, place, true);

        let serial = open.members.back().map_or(0, |last| last.serial + 1);
        let start = offset + RECORD_START.len();
        open.members.push_back(Member { serial, text: start + 1..start + text.len() - 1 });
        if let Some(by_value) = &mut open.by_value {
            by_value.insert((self.member_at(target, place).fingerprint(), serial));
        }
        self.publish(target, open);
        Ok(())
    }

    pub(crate) fn take_member(&mut self, key: UntypedKey, attribute: AttributeId, member: &Parameter) -> Result<bool> {
        let (target, _) = self.target(key, attribute, member)?;
        let was_there = self.take_first(target, member)?;
        while was_there && target.is_unique() && self.take_first(target, member)? {}
        Ok(was_there)
    }

    /// The place of the first member with this value.
    fn find_member(&self, target: Target, open: &mut OpenAggregate, member: &Parameter) -> Option<usize> {
        let OpenAggregate { room, members, by_value, .. } = open;
        let value_at = |at: usize| self.member_at(target, room.start + at as u32);
        let entry = |(at, member): (usize, &Member)| (value_at(at).fingerprint(), member.serial);
        let by_value = by_value.get_or_insert_with(|| members.iter().enumerate().map(entry).collect());
        let wanted = member.fingerprint();
        let candidates = by_value.range((wanted, 0)..=(wanted, u64::MAX));
        candidates
            .map(|&(_, serial)| members.partition_point(|it| it.serial < serial))
            .find(|&at| self.same_value(&value_at(at), member))
    }

    fn take_first(&mut self, target: Target, member: &Parameter) -> Result<bool> {
        let mut open = self.open_aggregate(target)?;
        let Some(at) = self.find_member(target, &mut open, member) else {
            self.edits.aggregates.insert((target.index, target.position), open);
            return Ok(false);
        };
        let (first, count, wanted) = (open.room.start, open.members.len(), member.fingerprint());
        let by_value = open.by_value.get_or_insert_default();
        by_value.remove(&(wanted, open.members[at].serial));
        let (place, last) = (first + at as u32, count - 1);
        self.index_member(target, place, false);
        self.discard_text(target.index, open.members[at].text.clone(), 2 * RECORD_START.len());

        let is_ordered = !matches!(target.ty.kind, AggregateKind::Set | AggregateKind::Bag);
        if !is_ordered && at.min(last - at) > SHIFT_LIMIT {
            let (fingerprint, serial) =
                (self.member_at(target, first + last as u32).fingerprint(), open.members[last].serial);
            by_value.remove(&(fingerprint, serial));
            by_value.insert((fingerprint, open.members[at].serial));
            self.move_word(first + last as u32, place);
            open.members[last].serial = open.members[at].serial;
            open.members.swap_remove_back(at);
        } else {
            if at < last - at {
                (first..place).rev().for_each(|from| self.move_word(from, from + 1));
                open.room.start += 1;
            } else {
                (place..first + last as u32).for_each(|to| self.move_word(to + 1, to));
            }
            open.members.remove(at);
        }
        self.publish(target, open);
        self.collect_garbage_if_due();
        Ok(true)
    }

    /// Checks that the edit can be made, and gives the text of a list with just this member.
    fn target(&self, key: UntypedKey, attribute: AttributeId, member: &Parameter) -> Result<(Target, String)> {
        let instance = self.resolve(key)?;
        let refuse = |error: crate::Error| instance.error(error.kind(), attribute, &error.to_string());
        let list = Parameter::List(vec![member.clone()]);
        let position = self.position_to_set(instance.shape(), attribute, &list).map_err(refuse)?;
        let (tables, slot) = (self.tables(), &instance.shape().slots[position]);
        let (TypeKind::Aggregate(ty), TypeKind::Aggregate(_)) =
            (&tables[slot.ty].kind, &tables[tables[slot.origin].ty].kind)
        else {
            let message =
                format!("{} is no aggregate, so it can only be set whole", tables[tables[slot.origin].ty].name);
            return Err(instance.error(ErrorKind::Value, attribute, &message));
        };
        let target = Target { index: key.index, position, origin: slot.origin, ty: *ty, optional: slot.optional };
        Ok((target, self.encode(slot, &list).map_err(refuse)?))
    }

    /// Takes the aggregate out of those that are open, or opens it.
    fn open_aggregate(&mut self, target: Target) -> Result<OpenAggregate> {
        let Target { index, position, origin, .. } = target;
        if let Some(open) = self.edits.aggregates.remove(&(index, position)) {
            return Ok(open);
        }
        let span = self.value_spans(index, origin)?.spans[position].clone();
        let field = self.at(index).stored_field(origin)?;
        let pieces = match field.cell.token() {
            Token::Unset => Vec::new(),
            Token::List(members) => {
                let list = self.parse_text(&[RECORD_START, &self.segment.text[span.clone()], b";"].concat(), 0);
                Some(list.spans).filter(|it| it.len() == members.len()).ok_or_else(|| field.mismatch())?
            }
            _ => return Err(field.mismatch()),
        };
        let shift = self.make_editable(index);
        let span = span.start + shift..span.end + shift;
        let in_text = |offset: usize| offset - RECORD_START.len() + span.start;
        let member =
            |(piece, serial): (Range<usize>, u64)| Member { serial, text: in_text(piece.start)..in_text(piece.end) };
        let members = pieces.into_iter().zip(0..).map(member).collect();
        let room = match self.segment.cell(self.place_of(target)).token() {
            Token::List(members) => members,
            _ => 0..0,
        };
        Ok(OpenAggregate { span, changed: false, room, members, by_value: None })
    }

    /// Makes the record's word stand for the members as they are now.
    fn publish(&mut self, target: Target, open: OpenAggregate) {
        let (place, count) = (self.place_of(target), open.members.len() as u32);
        let may_be_empty = matches!(target.ty.low, Bound::Open | Bound::Constant(..=0));
        let word = match count == 0 && target.optional && !may_be_empty {
            true => Word::UNSET,
            false => Word::list_at(place, open.room.start, count),
        };
        self.segment.words.set(place, word);
        self.computed.clear();
        self.lookups.forget(target.origin);
        self.edits.aggregates.insert((target.index, target.position), OpenAggregate { changed: true, ..open });
    }

    fn place_of(&self, target: Target) -> u32 {
        self.records.rows[target.index as usize].first + target.position as u32
    }

    /// Moves members to the end of the tape, with room for as many again.
    fn make_room(&mut self, members: Range<u32>) -> Range<u32> {
        let (start, size) = (self.segment.words.len(), 2 * members.len() + 2);
        self.segment.words.resize(start + size);
        members.zip(start as u32..).for_each(|(from, to)| self.move_word(from, to));
        start as u32..(start + size) as u32
    }

    fn move_word(&mut self, from: u32, to: u32) {
        self.segment.words.set(to, self.segment.words.get(from).moved(from, to));
    }

    fn member_at(&self, target: Target, place: u32) -> Parameter {
        let (owner, cell) = (self.at(target.index), self.segment.cell(place));
        let field = Field { owner, attribute: target.origin, cell, ty: Some(target.ty.member) };
        field.copy().unwrap_or_else(|| Parameter::Unreadable(self.show(cell)))
    }

    fn index_member(&mut self, target: Target, place: u32, present: bool) {
        let mut referred = Vec::new();
        self.segment.cell(place).for_each_reference(&mut |it| referred.push(it));
        for referred in referred {
            self.inverse.change(
                target.index,
                target.origin,
                referred,
                |count| if present { count + 1 } else { count - 1 },
            );
        }
    }

    pub(super) fn has_open_aggregates(&self, index: u32) -> bool {
        self.edits.aggregates.range((index, 0)..=(index, usize::MAX)).next().is_some()
    }

    /// Forgets a record's open aggregates, and returns about how much text that makes useless.
    pub(super) fn drop_aggregates(&mut self, index: u32) -> usize {
        let dropped = self.edits.aggregates.extract_if((index, 0)..=(index, usize::MAX), |_, _| true);
        dropped.flat_map(|(_, open)| open.members).map(|member| member.text.len() + 2 * RECORD_START.len()).sum()
    }

    /// The text of an edited record, with its aggregates as they are now.
    pub(super) fn edited_text(&self, index: u32) -> Cow<'_, [u8]> {
        let (text, whole) = (&self.segment.text, self.edits.records[&index].text.clone());
        let (mut out, mut done) = (Vec::new(), whole.start);
        let all = self.edits.aggregates.range((index, 0)..=(index, usize::MAX));
        for (&(_, position), open) in all.filter(|(_, open)| open.changed) {
            out.extend_from_slice(&text[done..open.span.start]);
            if self.segment.words.get(self.records.rows[index as usize].first + position as u32) == Word::UNSET {
                out.push(b'$');
            } else {
                let pieces: Vec<_> = open.members.iter().map(|member| &text[member.text.clone()]).collect();
                out.extend([&b"("[..], &pieces.join(&b','), b")"].concat());
            }
            done = open.span.end;
        }
        if out.is_empty() { Cow::Borrowed(&text[whole]) } else { Cow::Owned([&out, &text[done..whole.end]].concat()) }
    }
}
