//! A quick test of each instance, made once for each entity from its declaration.
//!
//! It reports nothing and evaluates nothing. It only clears the values that the full checks would pass in silence,
//! which in a real file is nearly all of them, and leaves the rest in doubt.

use std::cell::{Cell as Latest, OnceCell, RefCell};
use std::ops::{Range, RangeInclusive};

use crate::UntypedModel;
use crate::part21::{Row, Segment, Short, Tag, Token};
use crate::schema::{
    AggregateKind, AggregateType, AttributeId, AttributeKind, Bound, EntityId, ItemId, Shape, ShapeId, Slot, Tables,
    TypeId, TypeKind,
};

/// Up to this many references, comparing each pair beats sorting.
const FEW: usize = 12;

/// One thread's plans, each made when its shape is first met.
#[derive(Default)]
pub(in crate::validate) struct Plans {
    by_shape: Vec<Option<Box<Plan>>>,
    /// The tests of the types that selects hold.
    by_type: OnceCell<Box<[OnceCell<Box<Test>>]>>,
    sorted: RefCell<Vec<u32>>,
    pub(super) needed: super::interface::Needed,
}

struct Plan {
    slots: Box<[Test]>,
    /// For each bounded inverse, the attribute that refers, and whether a single reference may break the bounds.
    roles: Box<[(AttributeId, bool)]>,
    /// The inverses whose bounds may be broken even if nothing refers.
    demanding: Positions,
}

struct Test {
    /// A bit for each tag that needs no further look.
    tags: u16,
    form: Form,
}

enum Form {
    Nothing,
    /// With the latest shape that fitted, which the next reference is likely to have too.
    Entity(EntityId, Latest<Option<ShapeId>>),
    Select(TypeId),
    /// At most this many bytes, and so at most as many characters.
    String(usize),
    /// Just this many characters.
    Fixed(usize),
    Items(Box<[ItemId]>),
    Aggregate {
        count: RangeInclusive<i64>,
        distinct: bool,
        member: Box<Test>,
    },
}

/// What needs the full checks.
pub(super) struct Doubts {
    pub slots: Positions,
    pub inverses: Positions,
}

/// A set of positions, whose last bit stands for all the later ones too.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Positions(u64);

impl Positions {
    #[inline]
    fn insert(&mut self, position: usize) {
        self.0 |= 1 << position.min(63);
    }

    pub fn among<T>(self, all: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        all.enumerate().filter(move |(position, _)| self.0 >> (*position).min(63) & 1 == 1).map(|(_, it)| it)
    }
}

impl Doubts {
    const ALL: Self = Self { slots: Positions(u64::MAX), inverses: Positions(u64::MAX) };

    #[inline]
    pub fn any(&self) -> bool {
        self.slots.0 | self.inverses.0 != 0
    }
}

impl Plan {
    #[inline(always)]
    fn doubtful_inverses(&self, model: &UntypedModel, index: u32) -> Positions {
        let mut doubts = self.demanding;
        if !self.roles.is_empty() && model.inverse.may_have_declared(index) {
            // The references through one attribute come together.
            let mut previous = None;
            for (attribute, _) in model.inverse.declared(index) {
                let is_another = previous.replace(attribute) == Some(attribute);
                let matching =
                    self.roles.iter().enumerate().filter(|(_, it)| it.0 == attribute && (is_another || it.1));
                matching.for_each(|(position, _)| doubts.insert(position));
            }
        }
        doubts
    }
}

impl Plans {
    #[inline(always)]
    pub(super) fn doubts(&mut self, model: &UntypedModel, index: u32, shape: &Shape) -> Doubts {
        let Some(row) = model.records.rows.get(index as usize) else { return Doubts::ALL };
        self.add(model, row.shape, shape);
        let plan = match self.by_shape.get(row.shape.index()) {
            Some(Some(plan)) if plan.slots.len() == row.count as usize => plan,
            _ => return Doubts::ALL,
        };
        let mut slots = Positions::default();
        for (position, (test, at)) in plan.slots.iter().zip(row.positions()).enumerate() {
            if !self.passes(model, test, at) {
                slots.insert(position);
            }
        }
        Doubts { slots, inverses: plan.doubtful_inverses(model, index) }
    }

    /// Moves the instances of one shape of which anything is in doubt from `batch` to `doubtful`.
    pub(in crate::validate) fn keep_sound(
        &mut self,
        model: &UntypedModel,
        shape: ShapeId,
        batch: &mut Vec<u32>,
        doubtful: &mut Vec<u32>,
    ) {
        self.add(model, shape, model.shape(shape));
        let Some(Some(plan)) = self.by_shape.get(shape.index()) else { return doubtful.append(batch) };
        let is_sound = |index: u32| {
            let row = model.records.rows[index as usize];
            plan.slots.len() == row.count as usize
                && plan.slots.iter().zip(row.first..).all(|(test, at)| self.passes(model, test, at))
                && plan.doubtful_inverses(model, index) == Positions::default()
        };
        doubtful.extend(batch.extract_if(.., |&mut index| !is_sound(index)));
    }

    #[inline(always)]
    fn add(&mut self, model: &UntypedModel, id: ShapeId, shape: &Shape) {
        if !matches!(self.by_shape.get(id.index()), Some(Some(_))) && !model.conventions.without_shortcuts {
            self.make(model.tables(), id, shape);
        }
    }

    /// A shape that is at fault by itself gets no plan.
    #[cold]
    fn make(&mut self, tables: &Tables, id: ShapeId, shape: &Shape) {
        if shape.is_untyped() || !shape.faults.is_empty() {
            return;
        }
        let (mut roles, mut demanding) = (Vec::new(), Positions::default());
        for (position, &inverse) in shape.bounded_inverses.iter().enumerate() {
            let counts = match &tables[tables[inverse].ty].kind {
                TypeKind::Aggregate(declared) => counts(declared),
                _ => None,
            };
            let allows = |count| counts.as_ref().is_some_and(|counts| counts.contains(&count));
            if !allows(0) {
                demanding.insert(position);
            }
            let role = if let AttributeKind::Inverse(_, role) = tables[inverse].kind { role } else { inverse };
            roles.push((role, !allows(1)));
        }
        let slots = shape.slots.iter().map(|slot| Test::of_slot(tables, slot)).collect();
        self.by_shape.resize_with(self.by_shape.len().max(id.index() + 1), || None);
        self.by_shape[id.index()] = Some(Box::new(Plan { slots, roles: roles.into(), demanding }));
    }

    /// Whether the value at this position of the tape is sure to be right.
    #[inline(always)]
    fn passes(&self, model: &UntypedModel, test: &Test, at: u32) -> bool {
        let short = model.segment.words.short(at);
        match &test.form {
            Form::Aggregate { count, distinct, member } if short.is_among(bit(Tag::List)) => {
                let members = model.segment.members(at);
                let mut all = model.segment.words.shorts(members.clone()).iter().zip(members.start..);
                count.contains(&(members.len() as i64))
                    && all.all(|(&short, at)| self.passes_simply(model, member, short, at))
                    && (!distinct || members.len() < 2 || self.are_distinct_references(&model.segment, members))
            }
            _ => self.passes_simply(model, test, short, at),
        }
    }

    /// The same, with only the tests of single values inlined.
    #[inline(always)]
    fn passes_simply(&self, model: &UntypedModel, test: &Test, short: Short, at: u32) -> bool {
        if short.is_among(test.tags) {
            return true;
        }
        let (Form::Entity(entity, latest), true) = (&test.form, short.is(Tag::Reference)) else {
            return self.passes_other(model, test, at);
        };
        let Some(&Row { shape, .. }) = model.records.rows.get(short.number() as usize) else { return false };
        let fits = latest.get() == Some(shape) || model.shape(shape).is(*entity);
        if fits {
            latest.set(Some(shape));
        }
        fits
    }

    fn passes_other(&self, model: &UntypedModel, test: &Test, at: u32) -> bool {
        let (tables, cell) = (model.tables(), model.segment.cell(at));
        match (&test.form, cell.token()) {
            (Form::Aggregate { .. }, Token::List(_)) => self.passes(model, test, at),
            (Form::String(most), Token::String) => cell.bytes().len() <= *most,
            (Form::Fixed(length), Token::String) => cell.word.is(Tag::PlainString) && cell.bytes().len() == *length,
            (Form::Items(items), Token::Item(item)) => items.contains(&item),
            (Form::Select(select), Token::Reference(target)) => model.shape_of(target).is_in(*select),
            (Form::Select(select), Token::Typed(Some(written), value)) => {
                let tests = self.by_type.get_or_init(|| tables.types.iter().map(|_| OnceCell::new()).collect());
                let test = || tests[written.0 as usize].get_or_init(|| Box::new(Test::of(tables, written, 0)));
                !matches!(tables[written].kind, TypeKind::Select(_))
                    && tables[written].selects.contains(select)
                    && self.passes_simply(model, test(), model.segment.words.short(value.position), value.position)
            }
            _ => false,
        }
    }

    /// Whether the members are references, and none is repeated.
    #[inline]
    pub(super) fn are_distinct_references(&self, segment: &Segment, members: Range<u32>) -> bool {
        let target = |position| segment.cell(position).word.target();
        let words = segment.words.shorts(members.clone());
        if words.len() <= FEW && words.iter().all(|word| word.is(Tag::Reference)) {
            return words.iter().enumerate().all(|(at, word)| words[..at].iter().all(|earlier| earlier != word));
        }
        let mut sorted = self.sorted.borrow_mut();
        sorted.clear();
        sorted.extend(members.clone().filter_map(target));
        sorted.sort_unstable();
        sorted.len() == members.len() && sorted.windows(2).all(|pair| pair[0] != pair[1])
    }
}

impl Test {
    const NOTHING: Self = Self { tags: 0, form: Form::Nothing };
    /// Aggregates nested deeper get the full checks.
    const LEVELS: u32 = 4;

    fn of_slot(tables: &Tables, slot: &Slot) -> Self {
        let mut test = match slot.derived {
            true => Self { tags: bit(Tag::Star), ..Self::NOTHING },
            // A redeclared attribute must also be written as its other declarations have it.
            false if !slot.also.is_empty() || !same_spelling(tables, tables[slot.origin].ty, slot.ty) => Self::NOTHING,
            false => Self::of(tables, slot.ty, 0),
        };
        test.tags |= if slot.optional { bit(Tag::Unset) } else { 0 };
        test
    }

    fn of(tables: &Tables, ty: TypeId, level: u32) -> Self {
        let tags = |tags| Self { tags, ..Self::NOTHING };
        let [no, unknown, yes] = tables.logical_items;
        let form = match &tables[ty].kind {
            _ if !tables[ty].rules.is_empty() => Form::Nothing,
            TypeKind::Integer => return tags(bit(Tag::Integer)),
            TypeKind::Real | TypeKind::Number => return tags(bit(Tag::Real)),
            TypeKind::String(width) => match width.limit {
                Bound::Open => return tags(bit(Tag::PlainString) | bit(Tag::EscapedString)),
                Bound::Constant(most @ 0..) if !width.fixed => Form::String(most as usize),
                Bound::Constant(length @ 0..) => Form::Fixed(length as usize),
                _ => Form::Nothing,
            },
            TypeKind::Boolean => Form::Items([no, yes].into()),
            TypeKind::Logical => Form::Items([no, unknown, yes].into()),
            TypeKind::Enumeration(items) => {
                Form::Items(items.iter().copied().filter(|&item| !tables.is_foreign_item(ty, item)).collect())
            }
            TypeKind::Entity(entity) => Form::Entity(*entity, None.into()),
            TypeKind::Select(select) if select.nested_with_rules.is_empty() => Form::Select(select.id),
            TypeKind::Aggregate(declared) if level < Self::LEVELS => counts(declared).map_or(Form::Nothing, |count| {
                let mut member = Box::new(Self::of(tables, declared.member, level + 1));
                member.tags |= if declared.optional { bit(Tag::Unset) } else { 0 };
                Form::Aggregate { count, distinct: declared.unique || declared.kind == AggregateKind::Set, member }
            }),
            _ => Form::Nothing,
        };
        Self { tags: 0, form }
    }
}

/// Whether a value that suits the `narrower` type is sure to be written as the `first` one wants.
fn same_spelling(tables: &Tables, mut first: TypeId, mut narrower: TypeId) -> bool {
    for _ in 0..Test::LEVELS {
        match (&tables[first].kind, &tables[narrower].kind) {
            _ if first == narrower => return true,
            (_, TypeKind::Entity(_) | TypeKind::Select(_)) => return true,
            (TypeKind::Aggregate(a), TypeKind::Aggregate(b)) => (first, narrower) = (a.member, b.member),
            _ => break,
        }
    }
    false
}

/// The numbers of members that an aggregate may have, unless they depend on the instance.
fn counts(declared: &AggregateType) -> Option<RangeInclusive<i64>> {
    match (declared.kind, declared.low, declared.high) {
        (_, Bound::Computed(_), _) | (_, _, Bound::Computed(_)) => None,
        (AggregateKind::Array, low, high) => {
            let count = high.constant()?.saturating_sub(low.constant()?).saturating_add(1);
            Some(count..=count)
        }
        (_, low, high) => Some(low.constant().unwrap_or(0)..=high.constant().unwrap_or(i64::MAX)),
    }
}

#[inline]
fn bit(tag: Tag) -> u16 {
    1 << tag as u16
}
