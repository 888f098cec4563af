//! Points, and the precision within which they coincide.

use std::collections::VecDeque;

use express_runtime::{Instance, List, UntypedModel};
use rustc_hash::FxHashSet;

use crate::names::{ByName, Name, name};

/// A point in the plane has 0 as its third coordinate.
pub(super) type Point = [f64; 3];

/// What holds where no context gives a precision.
const DEFAULT_PRECISION: f64 = 1e-5;

pub(super) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub(super) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub(super) fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

/// The same for equal coordinates, 0 and -0 among them.
pub(super) fn key(point: Point) -> [u64; 3] {
    point.map(|it| (it + 0.0).to_bits())
}

pub(super) fn shown([x, y, z]: Point) -> String {
    format!("({x}, {y}, {z})")
}

fn from_list(coordinates: List<'_, f64>) -> Option<Point> {
    let mut point = [0.0; 3];
    for (place, coordinate) in point.iter_mut().zip(coordinates.iter()) {
        *place = coordinate.ok()?;
    }
    Some(point)
}

pub(super) fn point(instance: Instance<'_>) -> Option<Point> {
    from_list(instance.read(name!(IfcCartesianPoint.Coordinates)).ok()??)
}

/// The points that an attribute refers to.
pub(super) fn points(owner: Instance<'_>, attribute: &Name) -> Option<Vec<Point>> {
    owner.read::<List<'_, Instance<'_>>>(attribute).ok()??.iter().map(|it| point(it.ok()?)).collect()
}

/// The points of the IfcCartesianPointList that an attribute refers to.
pub(super) fn listed_points(owner: Instance<'_>, attribute: &Name) -> Option<Vec<Point>> {
    let list = owner.link(attribute).ok()??;
    let read = |attribute| list.read::<List<'_, List<'_, f64>>>(attribute).ok().flatten();
    let all =
        read(name!(IfcCartesianPointList3D.CoordList)).or_else(|| read(name!(IfcCartesianPointList2D.CoordList)))?;
    all.iter().map(|it| from_list(it.ok()?)).collect()
}

/// The members at some indices, which count from 1.
pub(super) fn at_indices(points: &[Point], indices: impl Iterator<Item = Option<i64>>) -> Option<Vec<Point>> {
    indices.map(|index| points.get(usize::try_from(index?).ok()?.checked_sub(1)?).copied()).collect()
}

/// The range of a model's precisions. Finding an item's own takes a search, which few items need.
pub(super) struct Precisions {
    pub finest: f64,
    pub coarsest: f64,
}

impl Precisions {
    pub fn of(model: &UntypedModel) -> Self {
        let all = || name!(IfcGeometricRepresentationContext).all(model).filter_map(of_context);
        Self { finest: all().fold(DEFAULT_PRECISION, f64::min), coarsest: all().fold(DEFAULT_PRECISION, f64::max) }
    }

    /// The fault that an item has at its own precision. One that has none at the `strictest` has none at all.
    pub fn fault(&self, item: Instance<'_>, strictest: f64, fault: impl Fn(f64) -> Option<String>) -> Option<String> {
        let at_strictest = fault(strictest)?;
        if self.finest == self.coarsest { Some(at_strictest) } else { fault(of_item(item)) }
    }
}

fn of_context(context: Instance<'_>) -> Option<f64> {
    let parent = context.link(name!(IfcGeometricRepresentationSubContext.ParentContext)).ok()?;
    parent
        .unwrap_or(context)
        .read(name!(IfcGeometricRepresentationContext.Precision))
        .ok()?
        .filter(|&it: &f64| it > 0.0)
}

/// That of the nearest representation that holds the item.
fn of_item(item: Instance<'_>) -> f64 {
    let (mut pending, mut seen) = (VecDeque::from([item]), FxHashSet::default());
    while let Some(instance) = pending.pop_front() {
        if let Ok(Some(context)) = instance.link(name!(IfcRepresentation.ContextOfItems)) {
            return of_context(context).unwrap_or(DEFAULT_PRECISION);
        }
        pending.extend(instance.referrers().filter(|user| seen.insert(user.id())));
    }
    DEFAULT_PRECISION
}
