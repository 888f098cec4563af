//! Where a product is.

use express_runtime::{Instance, List, Result, reflect};

use crate::names::{ByName, Name, chain, name};
use crate::units::Scale;

/// Four rows of four, which take a point from a product's coordinates to the world's. The first three columns are its
/// axes, and the last is its origin.
pub type Matrix = [[f64; 4]; 4];

type Vector = [f64; 3];

/// Exporters round directions to as few as six digits. Two that are closer than this to a right angle are taken as
/// written, as other readers take them; a projection would only move the rounding elsewhere.
const ROUNDING: f64 = 1e-5;

pub(crate) static PLACEMENT: &Name = name!(IfcProduct.ObjectPlacement);
pub(crate) static RELATIVE_TO: &Name = name!(IfcLocalPlacement.PlacementRelTo);
pub(crate) static AXES: &Name = name!(IfcLocalPlacement.RelativePlacement);

/// A system of coordinates within another, in the file's unit of length.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    pub axes: [Vector; 3],
    pub origin: Vector,
}

/// A product's placement in metres; none if it has none, or if it rests on a grid or an alignment.
pub fn placement(product: Instance<'_>) -> Result<Option<Matrix>> {
    let Some(own) = product.link(PLACEMENT)? else { return Ok(None) };
    let links = chain(own, "placements", |it| it.link(RELATIVE_TO))?;
    let last = links[links.len() - 1];
    if !last.is_of(RELATIVE_TO) {
        let is_placement = last.is_of(name!(IfcObjectPlacement)) || reflect::is_left_out(last);
        return if is_placement { Ok(None) } else { Err(last.fault("it is no placement that can be read")) };
    }
    let (Frame { axes: [x, y, z], origin }, scale) = (Frame::along(&links)?, Scale::of_project(own.model(), "Length")?);
    let row = |row: usize| [x[row], y[row], z[row], scale.to_si(origin[row])];
    Ok(Some([row(0), row(1), row(2), [0.0, 0.0, 0.0, 1.0]]))
}

impl Frame {
    const WORLD: Self = Self { axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], origin: [0.0; 3] };

    /// The frame of the first of some local placements, each relative to the next.
    pub fn along(placements: &[Instance<'_>]) -> Result<Self> {
        placements.iter().rev().try_fold(Self::WORLD, |outer, placement| {
            let inner = Self::of(placement.link(AXES)?.ok_or_else(|| placement.fault("it has no RelativePlacement"))?)?;
            let origin = plus(outer.origin, 1.0, outer.turn(inner.origin));
            Ok(Self { axes: inner.axes.map(|axis| outer.turn(axis)), origin })
        })
    }

    fn turn(&self, vector: Vector) -> Vector {
        self.axes.iter().zip(vector).fold([0.0; 3], |sum, (&axis, length)| plus(sum, length, axis))
    }

    fn of(axes: Instance<'_>) -> Result<Self> {
        let location = axes.link(name!(IfcPlacement.Location))?.ok_or_else(|| axes.fault("it has no Location"))?;
        let direction = |attribute| {
            let unit = |it: Instance<'_>| {
                normalised(vector(it, name!(IfcDirection.DirectionRatios))?)
                    .ok_or_else(|| it.fault("its length is zero"))
            };
            axes.link(attribute)?.map(unit).transpose()
        };
        let [world_x, world_y, world_z] = Self::WORLD.axes;
        let z = direction(name!(IfcAxis2Placement3D.Axis))?.unwrap_or(world_z);
        let across = |x| normalised(plus(x, -dot(x, z), z));
        let x = match direction(name!(IfcAxis2Placement3D.RefDirection))?
            .or(direction(name!(IfcAxis2Placement2D.RefDirection))?)
        {
            Some(x) if dot(x, z).abs() < ROUNDING => Some(x),
            Some(x) => across(x),
            None if dot(world_x, z).abs() < ROUNDING => Some(world_x),
            None => across(world_x).or_else(|| across(world_y)),
        };
        let x_and_y = x.and_then(|x| Some((x, normalised(cross(z, x))?)));
        let (x, y) = x_and_y.ok_or_else(|| axes.fault("its Axis and its RefDirection are parallel"))?;
        Ok(Self { axes: [x, y, z], origin: vector(location, name!(IfcCartesianPoint.Coordinates))? })
    }
}

/// Two numbers lie in the plane where the third is zero.
fn vector(instance: Instance<'_>, attribute: &Name) -> Result<Vector> {
    let numbers = instance.read::<List<f64>>(attribute)?.filter(|it| (2..=3).contains(&it.len()));
    let expected = || instance.fault(&format!("expected an {} with two or three numbers", attribute.entity));
    let mut vector = [0.0; 3];
    for (place, number) in vector.iter_mut().zip(numbers.ok_or_else(expected)?) {
        *place = number?;
    }
    Ok(vector)
}

fn plus(a: Vector, times: f64, b: Vector) -> Vector {
    [0, 1, 2].map(|axis| a[axis] + times * b[axis])
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn normalised(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    (length > 1e-12 && length.is_finite()).then(|| vector.map(|it| it / length))
}
