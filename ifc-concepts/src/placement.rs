//! Where a product is.

use express_runtime::{Instance, List, Result, reflect};

use crate::names::{ByName, Name, chain, name};
use crate::units::Scale;

/// Four rows of four, which take a point from a product's coordinates to the world's. The first three columns are its
/// axes, and the last is its origin.
///
/// ```
/// // A product at (6, 0, 3), turned left by a right angle.
/// let placement: ifc_concepts::Matrix =
///     [[0.0, -1.0, 0.0, 6.0], [1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0, 3.0], [0.0, 0.0, 0.0, 1.0]];
/// let in_world = |[x, y, z]: [f64; 3]| placement.map(|row| row[0] * x + row[1] * y + row[2] * z + row[3]);
/// assert_eq!(in_world([4.0, 0.0, 0.0])[..3], [6.0, 4.0, 3.0]);
/// ```
pub type Matrix = [[f64; 4]; 4];

type Vector = [f64; 3];

/// Exporters round directions to as few as six digits. Two that are closer than this to a right angle are taken as
/// written, as other readers take them; a projection would only move the rounding elsewhere.
const ROUNDING: f64 = 1e-5;

pub(crate) static PLACEMENT: &Name = name!(IfcProduct.ObjectPlacement);
pub(crate) static RELATIVE_TO: &Name = name!(IfcLocalPlacement.PlacementRelTo);
static ON_ALIGNMENT: &Name = name!(IfcLinearPlacement.CartesianPosition);
pub(crate) static AXES: &Name = name!(IfcLocalPlacement.RelativePlacement);

/// A system of coordinates within another, in the file's unit of length.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Frame {
    pub axes: [Vector; 3],
    pub origin: Vector,
}

/// A product's placement in metres. It is none if it has none, if it rests on a grid, or if it rests on an alignment
/// and the file does not say where that puts it.
pub fn placement(product: Instance<'_>) -> Result<Option<Matrix>> {
    let Some(frame) = product.link(PLACEMENT)?.map_or(Ok(None), Frame::in_world)? else { return Ok(None) };
    let (Frame { axes: [x, y, z], origin }, scale) = (frame, Scale::at(product, "Length")?);
    let row = |row: usize| [x[row], y[row], z[row], scale.to_si(origin[row])];
    Ok(Some([row(0), row(1), row(2), [0.0, 0.0, 0.0, 1.0]]))
}

/// A placement, the one that it is relative to, and so on.
pub(crate) fn bases(placement: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let of_linear = name!(IfcLinearPlacement.PlacementRelTo);
    chain(placement, "placements", |it| it.link(if it.is_of(of_linear) { of_linear } else { RELATIVE_TO }))
}

impl Frame {
    pub const WORLD: Self = Self { axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], origin: [0.0; 3] };

    /// Where a placement is in the world; none if only geometry could tell.
    pub fn in_world(placement: Instance<'_>) -> Result<Option<Self>> {
        let links = bases(placement)?;
        for &link in &links {
            if !link.is_of(RELATIVE_TO) && link.link(ON_ALIGNMENT)?.is_none() {
                let is_placement = link.is_of(name!(IfcObjectPlacement)) || reflect::is_left_out(link);
                return if is_placement { Ok(None) } else { Err(link.fault("it is no placement that can be read")) };
            }
        }
        Self::along(&links).map(Some)
    }

    /// The frame that a matrix in metres stands for; none unless it only turns and shifts.
    pub fn of_matrix(matrix: Matrix, scale: Scale) -> Option<Self> {
        let [x, y, z, origin] = [0, 1, 2, 3].map(|column| [0, 1, 2].map(|row| matrix[row][column]));
        let faults = [dot(x, x) - 1.0, dot(z, z) - 1.0, dot(x, z)].into_iter().chain(plus(cross(z, x), -1.0, y));
        let is_rigid = { faults }.all(|fault| fault.abs() < 10.0 * ROUNDING) && matrix[3] == [0.0, 0.0, 0.0, 1.0];
        let origin = origin.map(|metres| scale.to_unit(metres));
        (is_rigid && origin.iter().all(|it| it.is_finite())).then_some(Self { axes: [x, y, z], origin })
    }

    /// The frame of the first of some placements, each relative to the next.
    pub fn along(placements: &[Instance<'_>]) -> Result<Self> {
        placements.iter().rev().try_fold(Self::WORLD, |outer, placement| {
            let axes = placement.link(if placement.is_of(ON_ALIGNMENT) { ON_ALIGNMENT } else { AXES })?;
            let inner = Self::of(axes.ok_or_else(|| placement.fault("it has no RelativePlacement"))?)?;
            let origin = plus(outer.origin, 1.0, outer.turn(inner.origin));
            Ok(Self { axes: inner.axes.map(|axis| outer.turn(axis)), origin })
        })
    }

    /// The same frame as seen from `base`. Rounded axes are not quite square, so transposing them would not do.
    pub fn relative_to(self, base: Self) -> Self {
        let [x, y, z] = base.axes;
        let (rows, volume) = ([cross(y, z), cross(z, x), cross(x, y)], dot(x, cross(y, z)));
        let within = |vector| rows.map(|row| dot(row, vector) / volume);
        Self { axes: self.axes.map(within), origin: within(plus(self.origin, -1.0, base.origin)) }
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
