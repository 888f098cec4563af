//! Spares a costly check for an instance that has the same values as one that has passed it.
//!
//! A model has thousands of placements and few different directions. Only that a check has passed is remembered, so
//! every finding still comes from its own instance.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::inputs::inputs;
use crate::UntypedModel;
use crate::eval::Stop;
use crate::part21::{Cell, Token};
use crate::schema::ShapeId;
use crate::schema::code::Routine;

/// Finding a check's inputs pays only for more instances than this.
const FEW: usize = 32;
/// How many sets of values are kept for one check, and how many bytes one may take.
const MOST_KEYS: usize = 1024;
const LONGEST_KEY: usize = 256;

/// One thread's knowledge of each check on each shape.
#[derive(Default)]
pub(super) struct Repeats(FxHashMap<(ShapeId, Routine), Check>);

enum Check {
    /// With the number of instances so far.
    Rare(usize),
    Known(Option<Passed>),
}

pub(super) struct Passed {
    /// Where the check's inputs are in a record.
    positions: Box<[u32]>,
    keys: FxHashSet<Box<[u8]>>,
    key: Vec<u8>,
}

impl Repeats {
    /// What has passed a check that `count` more instances are to have, if its result follows from their values.
    pub fn of(&mut self, model: &UntypedModel, shape: ShapeId, routine: Routine, count: usize) -> Option<&mut Passed> {
        let check = self.0.entry((shape, routine)).or_insert(Check::Rare(0));
        if let Check::Rare(so_far) = *check {
            let passed = |positions| Passed { positions, keys: FxHashSet::default(), key: Vec::new() };
            *check = match so_far + count {
                total @ ..=FEW => Check::Rare(total),
                _ => Check::Known(inputs(model.tables(), model.shape(shape), routine).map(passed)),
            };
        }
        if let Check::Known(passed) = check { passed.as_mut() } else { None }
    }
}

impl Passed {
    /// The instances that are not seen to pass, of some whose records are sound. `check` decides for one whose values
    /// have not passed before. It is not asked again once it has stopped, since that may have taken long.
    pub fn others(
        &mut self,
        model: &UntypedModel,
        batch: &[u32],
        check: impl Fn(u32) -> Result<bool, Stop>,
    ) -> Vec<u32> {
        let mut has_stopped = false;
        let mut check = |index| if has_stopped { Ok(false) } else { check(index).inspect_err(|_| has_stopped = true) };
        batch.iter().copied().filter(|&index| !self.passes(model, index, &mut check)).collect()
    }

    /// The same for one instance.
    pub fn passes(&mut self, model: &UntypedModel, index: u32, check: impl FnOnce(u32) -> Result<bool, Stop>) -> bool {
        if self.write_key(model, index).is_none() {
            return false;
        }
        if self.keys.contains(&self.key[..]) {
            return true;
        }
        let passes = check(index) == Ok(true);
        if passes {
            if self.keys.len() == MOST_KEYS {
                self.keys.clear();
            }
            self.keys.insert(self.key[..].into());
        }
        passes
    }

    /// None if the instance's values are not such as can be compared.
    fn write_key(&mut self, model: &UntypedModel, index: u32) -> Option<()> {
        self.key.clear();
        let row = model.records.rows[index as usize];
        let mut key = Key { model, bytes: &mut self.key, targets: Some(([0; _], 0)) };
        self.positions.iter().try_for_each(|&at| key.value(model.segment.cell(row.first + at)))
    }
}

/// Writes values so that no code can tell apart two sets of them that are written alike.
struct Key<'a> {
    model: &'a UntypedModel,
    bytes: &'a mut Vec<u8>,
    /// The instances referred to so far, and their number. None within one of them, which must refer to nothing.
    targets: Option<([u32; 8], usize)>,
}

impl Key<'_> {
    fn value(&mut self, cell: Cell<'_>) -> Option<()> {
        match cell.token() {
            Token::Unset => self.mark(b'$', 0),
            Token::Star => self.mark(b'*', 0),
            Token::Item(item) => self.mark(b'.', item.0),
            Token::Integer(value) => {
                self.mark(b'i', 0)?;
                self.bytes.extend(value.to_le_bytes());
                Some(())
            }
            Token::Real | Token::String => {
                let text = cell.bytes();
                self.mark(cell.word.tag() as u8 | 0x80, (text.len() < LONGEST_KEY).then_some(text.len() as u32)?)?;
                self.bytes.extend_from_slice(text);
                Some(())
            }
            // A list of an instance's own is seldom the same twice, and is often long.
            Token::List(members) if self.targets.is_none() => self.values(members),
            Token::Reference(target) => self.instance(target),
            _ => None,
        }
    }

    fn values(&mut self, positions: Range<u32>) -> Option<()> {
        self.mark(b'(', positions.len() as u32)?;
        self.model.segment.cells(positions).try_for_each(|cell| self.value(cell))
    }

    /// Code can see whether two references are to one instance, but not to which.
    fn instance(&mut self, target: u32) -> Option<()> {
        let (mut targets, count) = self.targets?;
        if let Some(earlier) = targets[..count].iter().position(|&it| it == target) {
            return self.mark(b'=', earlier as u32);
        }
        *targets.get_mut(count)? = target;
        let row = *self.model.records.rows.get(target as usize)?;
        (row.shape.index() < ShapeId::REMOVED.index()).then_some(())?;
        self.mark(b'#', row.shape.index() as u32)?;
        self.targets = None;
        self.values(row.positions())?;
        self.targets = Some((targets, count + 1));
        Some(())
    }

    #[inline]
    fn mark(&mut self, sign: u8, number: u32) -> Option<()> {
        let [a, b, c, d] = number.to_le_bytes();
        self.bytes.extend_from_slice(&[sign, a, b, c, d]);
        (self.bytes.len() <= LONGEST_KEY).then_some(())
    }
}
