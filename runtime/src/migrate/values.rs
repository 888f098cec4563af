//! Writes a value as a type of the new schema: as it stands if it fits, and else converted where that loses nothing.

use super::records::{Change, Writer};
use crate::eval::{Datum, Further};
use crate::part21::{Cell, NESTING_LIMIT, Token, whole_number, write_real, write_string};
use crate::schema::{Leaf, Select, Shape, Slot, TypeId, TypeKind};
use crate::{Binary, Logical};

/// Why a value has no form in a type.
type Loss = String;

/// Every integer up to this is a real too.
const LARGEST_EXACT: u64 = 1 << f64::MANTISSA_DIGITS;

fn takes(kind: &TypeKind, shape: &Shape) -> bool {
    match kind {
        TypeKind::Entity(entity) => shape.is(*entity),
        TypeKind::Select(select) => shape.is_in(select.id),
        kind => matches!(kind, TypeKind::GenericEntity | TypeKind::Any),
    }
}

impl Writer<'_, '_> {
    /// Writes a stored value as it stands, and tells whether it fits. If not, some of it may have been written.
    pub fn copy(&mut self, cell: Cell<'_>, kind: &TypeKind) -> bool {
        use TypeKind::*;

        let (old, new) = (self.routes.old, self.routes.new);
        match (cell.token(), kind) {
            (Token::Reference(index), _) => return self.reference(index, kind),
            (Token::Real, Real | Number | Any) | (Token::Bad, Any) => self.out.extend_from_slice(cell.bytes()),
            (Token::Integer(value), Integer | Number | Any) => self.text(value),
            (Token::String, String(_) | Any) if cell.bytes().is_ascii() => self.between(b'\'', cell.bytes()),
            (Token::String, String(_) | Any) => self.string(&cell.string()),
            (Token::Binary, Binary(_) | Any) => self.between(b'"', cell.bytes()),
            (Token::Item(item), _) => {
                self.between(b'.', old[item].as_bytes());
                return match kind {
                    Enumeration(items) => self.items[item.0 as usize].is_some_and(|it| items.contains(&it)),
                    Boolean => old.logical(item).is_some_and(|it| it != crate::Logical::Unknown),
                    Logical => old.logical(item).is_some(),
                    _ => matches!(kind, Any),
                };
            }
            (Token::UnknownItem, Any) => self.between(b'.', cell.bytes()),
            (Token::Unset, Any) => self.out.push(b'$'),
            (Token::Star, Any) => self.out.push(b'*'),
            (Token::Dangling(name), Entity(_) | Select(_) | GenericEntity | Any) => self.name(name),
            (Token::List(members), Aggregate(_) | Any) => {
                let (member, has_gaps) =
                    if let Aggregate(it) = kind { (&new[it.member].kind, it.optional) } else { (kind, true) };
                self.out.push(b'(');
                for (at, value) in cell.segment.cells(members).enumerate() {
                    self.out.extend((at > 0).then_some(b','));
                    let is_gap = has_gaps && matches!(value.token(), Token::Unset);
                    if !self.copy(value, if is_gap { &Any } else { member }) {
                        return false;
                    }
                }
                self.out.push(b')');
            }
            (Token::Typed(written, value), Select(_) | Any) => {
                let (keyword, mut inner) = (cell.keyword(old), &Any);
                if let Select(select) = kind {
                    let is_listed = |&ty: &TypeId| new[ty].selects.contains(&select.id) && *new[ty].keyword == *keyword;
                    match written.and_then(|it| self.successor(it)).filter(is_listed) {
                        Some(ty) if select.direct.is_empty() => inner = &new[ty].kind,
                        _ => return false,
                    }
                }
                self.text(format_args!("{keyword}("));
                let fits = self.copy(value, inner);
                self.out.push(b')');
                return fits;
            }
            _ => return false,
        }
        true
    }

    /// Writes a value in a slot, or as much of it as has a place, or else `$`.
    pub fn slot_value(&mut self, value: &Datum, slot: &Slot, is_mapped: bool) -> Change {
        self.change = Change { is_mapped, ..Change::default() };
        self.in_slot(value, slot);
        std::mem::take(&mut self.change)
    }

    fn in_slot(&mut self, value: &Datum, slot: &Slot) {
        let (new, start) = (self.routes.new, self.out.len());
        // A value is written as its attribute was first declared, so one that a subtype narrows may need its keyword.
        let written = new[slot.origin].ty;
        let result = match (&new[written].kind, &new[slot.ty].kind) {
            (TypeKind::Select(_), TypeKind::Select(_) | TypeKind::Entity(_)) => self.convert(value, written, 0),
            (TypeKind::Select(select), _) if let Some(listed) = new.listed_as(select.id, slot.ty) => {
                self.with_keyword(value, written, listed, 0)
            }
            _ => self.convert(value, written, 0),
        };
        if result.is_err() || self.out[start..] == *b"()" && self.is_unset_if_empty(slot) {
            self.out.truncate(start);
            self.out.push(b'$');
            self.change.rewrite = Some("an empty aggregate is left unset");
        }
        self.change.loss = result.err().or(self.change.loss.take());
    }

    fn convert(&mut self, value: &Datum, ty: TypeId, depth: usize) -> Result<(), Loss> {
        let (old, new) = (self.routes.old, self.routes.new);
        let kind = &new[ty].kind;
        match (value.bare(), kind) {
            _ if depth > NESTING_LIMIT / 2 => return Err("the value is nested too deep".to_owned()),
            (Datum::List(members), TypeKind::Aggregate(it)) if self.listed(value, it.member).is_none() => {
                self.members(members, it.member, it.optional, depth);
            }
            (_, TypeKind::Aggregate(aggregate)) => {
                self.out.push(b'(');
                self.convert(value, aggregate.member, depth + 1)?;
                self.out.push(b')');
                self.change.rewrite = Some("one value becomes an aggregate");
            }
            (Datum::Instance(index), _) if self.reference(*index, kind) => {}
            (Datum::Instance(index), _) => {
                let entity = self.routes.model.at(*index).entity_name();
                return Err(match self.fates.route(*index).map(|route| &self.routes.all[route].form.shape.name) {
                    Some(name) => format!("{} takes no {name}", new[ty].name),
                    None => format!("it refers to an instance of {entity}, which is left out"),
                });
            }
            (Datum::Dangling(name), _) => self.name(*name),
            (Datum::Further(further), _) => self.further(further, ty)?,
            (_, TypeKind::Select(select)) if let Some(leaf) = self.leaf_for(value, ty, select) => {
                self.with_keyword(value, ty, leaf, depth)?;
                let is_same = matches!(value, Datum::Old(was, true, _) if old[*was].keyword == new[leaf].keyword);
                self.change.rewrite = self.change.rewrite.or((!is_same).then_some("the value gets the name of a type"));
            }
            (Datum::List(members), TypeKind::Any) => {
                self.members(members, ty, true, depth);
            }
            (Datum::List(members), _) if let [only] = &members[..] => {
                self.convert(only, ty, depth + 1)?;
                self.change.rewrite = Some("an aggregate of one becomes its member");
            }
            (bare, _) => {
                self.leave_select(value, ty)?;
                self.simple(bare, kind)
                    .ok_or_else(|| format!("{} has no place in {}", self.describe(value), new[ty].name))?;
            }
        }
        Ok(())
    }

    /// A value that a select held may lose its type's name, but may not become one of another named type.
    fn leave_select(&mut self, value: &Datum, ty: TypeId) -> Result<(), Loss> {
        let (new, Datum::Old(was, true, _)) = (self.routes.new, value) else { return Ok(()) };
        let mut successors = self.routes.old[*was].chain.iter().filter_map(|&link| self.successor(link));
        if !self.change.is_mapped && !new[ty].keyword.is_empty() && !successors.any(|it| new.related(it, ty)) {
            return Err(format!("{} has no place in {}", self.describe(value), new[ty].name));
        }
        self.change.rewrite = Some("the value loses the name of its type");
        Ok(())
    }

    fn simple(&mut self, value: &Datum, kind: &TypeKind) -> Option<()> {
        use TypeKind as Kind;

        let new = self.routes.new;
        match (value, kind) {
            (Datum::Integer(value), Kind::Integer | Kind::Any) => self.text(value),
            (Datum::Integer(value), Kind::Real | Kind::Number) if value.unsigned_abs() <= LARGEST_EXACT => {
                self.text(format_args!("{value}."));
                self.change.rewrite = Some("an integer becomes a real");
            }
            (Datum::Real(value), Kind::Real | Kind::Number | Kind::Any) => {
                let mut text = String::new();
                write_real(*value, &mut text);
                self.text(text);
            }
            (Datum::Real(value), Kind::Integer) => {
                self.text(whole_number(*value)?);
                self.change.rewrite = Some("a whole real becomes an integer");
            }
            (Datum::Logical(Logical::Unknown), Kind::Logical | Kind::Any) => self.text(".U."),
            (Datum::Logical(value), Kind::Logical | Kind::Boolean | Kind::Any) if *value != Logical::Unknown => {
                self.text(if value.is_true() { ".T." } else { ".F." });
            }
            (Datum::String(text), Kind::String(_) | Kind::Any) => self.string(text),
            (Datum::Binary(bits), Kind::Binary(_) | Kind::Any) => {
                self.text(format_args!("\"{}\"", bits.bytes().map(|bit| bit == b'1').collect::<Binary>()));
            }
            (Datum::Item(name), Kind::String(_)) if self.change.is_mapped => self.string(name),
            (Datum::String(name), Kind::Enumeration(_)) if self.change.is_mapped => {
                self.simple(&Datum::Item(name.to_ascii_uppercase()), kind)?;
            }
            (Datum::Item(name), Kind::Any) => self.between(b'.', name.as_bytes()),
            (Datum::Item(name), _) => self.simple(&Datum::NewItem(*new.item_keywords.get(name.as_bytes())?), kind)?,
            (Datum::NewItem(item), Kind::Enumeration(items)) if items.contains(item) => {
                self.between(b'.', new[*item].as_bytes());
            }
            _ => return None,
        }
        Some(())
    }

    /// A member with no place is left out. So is one that a MAP gives as `?`, where the aggregate has no gaps.
    fn members(&mut self, members: &[Datum], ty: TypeId, has_gaps: bool, depth: usize) {
        self.out.push(b'(');
        let first = self.out.len();
        for member in members {
            let start = self.out.len();
            self.out.extend((start > first).then_some(b','));
            let (after_comma, is_unset) = (self.out.len(), matches!(member, Datum::Unset));
            let result = match is_unset {
                true if has_gaps || self.change.is_mapped => Ok(()),
                _ => self.convert(member, ty, depth + 1),
            };
            if is_unset || result.is_err() {
                self.out.truncate(if has_gaps { after_comma } else { start });
                self.out.extend(has_gaps.then_some(b'$'));
            }
            self.change.loss = self.change.loss.take().or(result.err());
        }
        self.out.push(b')');
    }

    fn successor(&self, old: TypeId) -> Option<TypeId> {
        *self.routes.plan.types.get(old.0 as usize)?
    }

    /// The member of a select that a value's named type is, or is defined on.
    fn listed(&self, value: &Datum, select: TypeId) -> Option<TypeId> {
        let listed = |ty| self.routes.new.listed_as(select, ty);
        match *value {
            Datum::New(ty, _) => listed(ty),
            Datum::Old(ty, ..) => self.routes.old[ty].chain.iter().find_map(|&link| listed(self.successor(link)?)),
            _ => None,
        }
    }

    /// The value's own type; or else, if no file or map has named one, the only member that could hold it.
    fn leaf_for(&self, value: &Datum, ty: TypeId, select: &Select) -> Option<TypeId> {
        use TypeKind as Kind;

        if let listed @ Some(_) = self.listed(value, ty) {
            return listed;
        }
        (!matches!(value, Datum::New(..) | Datum::Old(_, true, _))).then_some(())?;
        let new = self.routes.new;
        let holding = |widens: bool| -> Vec<_> {
            let leaves =
                select.leaves.iter().filter_map(|leaf| if let Leaf::Type(it) = leaf { Some(*it) } else { None });
            let holds = |&leaf: &TypeId| match (value.bare(), &new[leaf].kind) {
                (Datum::Integer(_), Kind::Real | Kind::Number) => widens,
                (Datum::Item(name), Kind::Enumeration(items)) => items.iter().any(|&it| *new[it] == **name),
                (Datum::NewItem(item), Kind::Enumeration(items)) => items.contains(item),
                (Datum::Integer(_), Kind::Integer)
                | (Datum::Real(_), Kind::Real | Kind::Number)
                | (Datum::Logical(_), Kind::Boolean | Kind::Logical)
                | (Datum::String(_), Kind::String(_))
                | (Datum::Binary(_), Kind::Binary(_))
                | (Datum::List(_), Kind::Aggregate(_)) => true,
                _ => false,
            };
            leaves.filter(holds).collect()
        };
        let candidates = [false, true].map(holding).into_iter().find(|it| !it.is_empty())?;
        (candidates.len() == 1).then_some(candidates[0])
    }

    fn with_keyword(&mut self, value: &Datum, select: TypeId, leaf: TypeId, depth: usize) -> Result<(), Loss> {
        let new = self.routes.new;
        let keywords: Vec<_> = new.keyword_around(select, leaf).into_iter().chain([leaf]).collect();
        keywords.iter().for_each(|&ty| self.text(format_args!("{}(", new[ty].keyword)));
        self.convert(value.bare(), leaf, depth + 1)?;
        self.out.extend(keywords.iter().map(|_| b')'));
        Ok(())
    }

    #[inline]
    fn reference(&mut self, index: u32, kind: &TypeKind) -> bool {
        let fits = self.fates.route(index).is_some_and(|route| takes(kind, self.routes.all[route].form.shape));
        if fits {
            self.name(self.routes.model.name_of(index));
        }
        fits
    }

    /// Writes a reference to a further instance, and the first time its record too.
    fn further(&mut self, further: &Further, ty: TypeId) -> Result<(), Loss> {
        let new = self.routes.new;
        let entities: Vec<_> = further.parts.iter().map(|part| part.0).collect();
        let form = self.routes.form(&entities).ok_or("no record of what it constructs can be written")?;
        if !takes(&new[ty].kind, form.shape) {
            return Err(format!("{} takes no {}", new[ty].name, form.shape.name));
        }
        if let Some(name) = further.name.get() {
            self.name(name);
            return Ok(());
        }
        let name = self.free_names.next().ok_or("the model has no instance name left")?;
        further.name.set(Some(name));
        let values: Vec<_> = further
            .parts
            .iter()
            .flat_map(|(entity, is_whole, values)| self.routes.arguments(*entity, *is_whole).into_iter().zip(values))
            .collect();
        let outer = std::mem::take(&mut self.out);
        self.name(name);
        for (slot, before) in form.shape.slots.iter().zip(&form.frame) {
            self.text(before);
            match values.iter().find(|(origin, _)| *origin == slot.origin) {
                _ if slot.derived => self.out.push(b'*'),
                None | Some((_, Datum::Unset)) => self.out.push(b'$'),
                Some((_, value)) => self.in_slot(value, slot),
            }
        }
        self.text(&form.frame[form.shape.slots.len()]);
        self.further.extend(std::mem::replace(&mut self.out, outer));
        form.is_used.set(true);
        self.verdicts.note_further(self.routes.model, self.index);
        self.name(name);
        Ok(())
    }

    fn between(&mut self, mark: u8, text: &[u8]) {
        self.out.push(mark);
        self.out.extend_from_slice(text);
        self.out.push(mark);
    }

    fn string(&mut self, text: &str) {
        let mut encoded = String::new();
        write_string(text, &mut encoded);
        self.text(encoded);
    }

    fn describe(&self, value: &Datum) -> String {
        match (value, value.bare()) {
            (_, Datum::Item(name)) => format!("the item {name}"),
            (_, Datum::NewItem(item)) => format!("the item {}", self.routes.new[*item]),
            (Datum::Old(ty, ..), _) => format!("this value of {}", self.routes.old[*ty].name),
            (Datum::New(ty, _), _) => format!("this value of {}", self.routes.new[*ty].name),
            (_, Datum::Unset) => "an unset member".to_owned(),
            (_, Datum::List(_)) => "this aggregate".to_owned(),
            _ => "this value".to_owned(),
        }
    }
}
