//! Where one representation lies in another, in metres. Each has its own unit of length.

use express_runtime::{Instance, List, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::names::*;
use crate::records::Record;
use crate::transform::{Transform, Vector, cross, dot, normal, plus};
use crate::units;

/// Two directions are taken as parallel if the sine of their angle is less.
const PARALLEL: f64 = 1e-12;

/// Where a mapped item puts its source in the representation that holds it.
pub(crate) fn of_mapped_item(item: Instance<'_>, holder: Instance<'_>) -> Result<Transform> {
    let source = item.follow(&MAPPING_SOURCE)?;
    let origin = frame(source.follow(&MAPPING_ORIGIN)?, source.follow(&MAPPED_REPRESENTATION)?)?;
    Ok(frame(item.follow(&MAPPING_TARGET)?, holder)?.after(&origin.inverse()))
}

/// Reads the transformations of relationships.
#[derive(Default)]
pub(crate) struct Relationships<'m> {
    /// An assembly has an item for each of its parts, so searching its items for each would be quadratic.
    items: FxHashMap<Instance<'m>, FxHashSet<Instance<'m>>>,
}

impl<'m> Relationships<'m> {
    /// Where a relationship puts its first representation in its second.
    pub fn transform(&mut self, relationship: Instance<'m>) -> Result<Transform> {
        let Some(operator) = relationship.try_follow(&TRANSFORMATION)? else { return Ok(Transform::IDENTITY) };
        let (first, second) =
            (relationship.follow(&FIRST_REPRESENTATION)?, relationship.follow(&SECOND_REPRESENTATION)?);
        if !operator.is_of(&FIRST_ITEM) {
            return frame(operator, second);
        }
        let (mut from, mut to) = (operator.follow(&FIRST_ITEM)?, operator.follow(&SECOND_ITEM)?);
        // Some exporters write the two items the other way round than their representations.
        let is_in_order = self.holds(first, from)? && self.holds(second, to)?;
        if !is_in_order && self.holds(first, to)? && self.holds(second, from)? {
            (from, to) = (to, from);
        }
        Ok(frame(to, second)?.after(&frame(from, first)?.inverse()))
    }

    fn holds(&mut self, representation: Instance<'m>, item: Instance<'m>) -> Result<bool> {
        if let Some(items) = self.items.get(&representation) {
            return Ok(items.contains(&item));
        }
        let items = representation.members(&ITEMS)?.into_iter().collect();
        Ok(self.items.entry(representation).or_insert(items).contains(&item))
    }
}

/// An axis placement or a transformation operator of a representation, with the defaults of ISO 10303-42.
fn frame(item: Instance<'_>, representation: Instance<'_>) -> Result<Transform> {
    let (axes, origin) = if item.is_of(&OPERATOR_ORIGIN) {
        (operator_axes(item)?, item.follow(&OPERATOR_ORIGIN)?)
    } else if item.is_of(&AXIS) {
        (axes(item, direction(item, &AXIS)?, direction(item, &REFERENCE_DIRECTION)?)?, item.follow(&LOCATION)?)
    } else if item.is_of(&PLANE_DIRECTION) {
        (axes(item, None, direction(item, &PLANE_DIRECTION)?)?, item.follow(&LOCATION)?)
    } else {
        return Err(item.fault("it is neither an axis placement with two axes nor a Cartesian transformation"));
    };
    let origin = vector(origin, &COORDINATES)?;
    if origin == [0.0; 3] {
        return Ok(Transform { axes, origin });
    }
    let unit = units::assigned(representation, &LENGTH_UNIT)?;
    let unit = unit.ok_or_else(|| representation.fault("its context assigns no unit of length"))?;
    Ok(Transform { axes, origin: origin.map(|it| it * unit) })
}

fn axes(item: Instance<'_>, z: Option<Vector>, x: Option<Vector>) -> Result<[Vector; 3]> {
    let [unit_x, unit_y, unit_z] = Transform::IDENTITY.axes;
    let z = z.unwrap_or(unit_z);
    let across = |it: Vector| normal(plus(it, -dot(it, z), z), PARALLEL);
    let x = x.map_or_else(|| across(unit_x).or_else(|| across(unit_y)), across);
    let x = x.ok_or_else(|| item.fault("its axes are parallel"))?;
    Ok([x, cross(z, x), z])
}

/// Unlike a placement, an operator may mirror and scale.
fn operator_axes(operator: Instance<'_>) -> Result<[Vector; 3]> {
    let [x, y, z] = axes(operator, direction(operator, &OPERATOR_Z)?, direction(operator, &OPERATOR_X)?)?;
    let default = if operator.is_of(&OPERATOR_Z) { Transform::IDENTITY.axes[1] } else { y };
    let is_mirrored = dot(direction(operator, &OPERATOR_Y)?.unwrap_or(default), y) < -PARALLEL;
    let scale = operator.read::<Option<f64>>(&OPERATOR_SCALE)?.unwrap_or(1.0);
    if scale <= 0.0 {
        return Err(operator.fault("its scale is not positive"));
    }
    Ok([x, if is_mirrored { y.map(|it| -it) } else { y }, z].map(|axis| axis.map(|it| it * scale)))
}

fn direction(owner: Instance<'_>, name: &Name) -> Result<Option<Vector>> {
    let unit =
        |it: Instance<'_>| normal(vector(it, &DIRECTION_RATIOS)?, 0.0).ok_or_else(|| it.fault("it has no length"));
    owner.try_follow(name)?.map(unit).transpose()
}

fn vector(instance: Instance<'_>, name: &Name) -> Result<Vector> {
    match instance.read::<List<f64>>(name)?.to_vec()?[..] {
        [x, y] => Ok([x, y, 0.0]),
        [x, y, z] => Ok([x, y, z]),
        _ => Err(instance.fault("it has neither two nor three numbers")),
    }
}
