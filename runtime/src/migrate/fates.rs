//! The route that each instance takes. It must be known of all before a reference to any is written.

use rustc_hash::{FxHashMap, FxHashSet};

use express_tables::migration::{Condition, Map};

use super::routes::{Choices, Routes};
use crate::eval::{Context, Datum, Stop};
use crate::part21::Tag;
use crate::schema::{AttributeId, ShapeId};
use crate::{Finding, FindingKind, Logical, Severity, UntypedModel};

const NO_ROUTE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Fates {
    routes: Vec<u32>,
    /// What its MAP gives an instance.
    pub values: FxHashMap<u32, Vec<Result<Datum, Stop>>>,
    /// The attributes that the MAPs which apply have read, by their first declarations.
    pub read: FxHashSet<(u32, AttributeId)>,
    pub dissolved: FxHashSet<u32>,
    pub findings: Vec<Finding>,
}

impl Fates {
    pub fn decide(routes: &mut Routes<'_>, cx: &Context<'_>) -> Self {
        let model = routes.model;
        let mut fates = Self { routes: Vec::with_capacity(model.records.rows.len()), ..Self::default() };
        let (mut choices, mut homeless) = (FxHashMap::<ShapeId, Choices>::default(), Vec::new());
        for (row, index) in model.records.rows.iter().zip(0..) {
            let choices = choices.entry(row.shape).or_insert_with(|| routes.choices(model.shape(row.shape)));
            let fits = |&route: &usize| routes.all[route].map.is_some_and(|map| fates.try_map(map, index, model, cx));
            let mapped = choices.mapped.iter().copied().find(fits);
            if mapped.is_none() && choices.by_name.is_none_or(|route| routes.all[route].is_kin) {
                homeless.push(index);
            }
            fates.routes.push(mapped.or(choices.by_name).map_or(NO_ROUTE, |route| route as u32));
        }
        fates.dissolved = homeless.into_iter().filter(|&index| fates.is_read_whole(model, index)).collect();
        fates.dissolved.iter().for_each(|&index| fates.routes[index as usize] = NO_ROUTE);
        fates
    }

    #[inline]
    pub fn route(&self, index: u32) -> Option<usize> {
        self.routes.get(index as usize).filter(|&&route| route != NO_ROUTE).map(|&route| route as usize)
    }

    /// Evaluates a MAP on an instance, if its condition holds.
    fn try_map(&mut self, map: &Map, index: u32, model: &UntypedModel, cx: &Context<'_>) -> bool {
        // An expression would take a value for another attribute's.
        if !model.is_in_place(model.row(index).1, &model.shape_of(index).slots)
            && model.misplaced(index).contains(&true)
        {
            return false;
        }
        let mut reads = Vec::new();
        if let Condition::Where(condition) = map.condition {
            match cx.mapped(condition, index, &mut reads) {
                Ok(verdict) if matches!(verdict.bare(), Datum::Logical(Logical::True)) => {}
                Ok(_) => return false,
                Err(stop) => {
                    let message = format!("the WHERE of the MAP {} was not evaluated: {stop}", map.name);
                    self.findings.push(Finding::about(
                        model.at(index),
                        Severity::Error,
                        FindingKind::Migration,
                        message,
                    ));
                    return false;
                }
            }
        }
        let values = map.values.iter().map(|&(_, expression)| cx.mapped(expression, index, &mut reads));
        self.values.insert(index, values.collect());
        self.read.extend(reads);
        true
    }

    /// Whether a MAP has come to the instance, and all its values were read.
    fn is_read_whole(&self, model: &UntypedModel, index: u32) -> bool {
        let ((segment, row), shape) = (model.row(index), model.shape_of(index));
        let is_read = |attribute| self.read.contains(&(index, attribute));
        let is_reached = shape.slots.iter().any(|slot| is_read(slot.origin))
            || model.uses(index).any(|(attribute, user)| self.read.contains(&(user, attribute)));
        let mut values = shape.slots.iter().zip(segment.cells(row.positions()));
        is_reached
            && !shape.is_untyped()
            && !model.has_wrong_count(index)
            && model.layout.misplaced(row.shape).is_none()
            && values.all(|(slot, cell)| matches!(cell.word.tag(), Tag::Unset | Tag::Star) || is_read(slot.origin))
    }
}
