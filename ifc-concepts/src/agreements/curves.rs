//! Points of a curve that coincide, or that make no arc.

use express_runtime::{Instance, List, Value};
use rustc_hash::FxHashMap;

use super::geometry::{Point, Precisions, at_indices, cross, key, length, listed_points, minus, points, shown};
use crate::names::{ByName, name};

/// Up to this many points are compared pair by pair.
const FEW: usize = 32;

fn coincide(a: Point, b: Point, precision: f64) -> bool {
    length(minus(a, b)) < precision
}

/// The positions of the first two points that coincide, other than the pair that is `excused`.
fn repeat(points: &[Point], precision: f64, excused: Option<(usize, usize)>) -> Option<String> {
    let is_repeat = |&(a, b): &(usize, usize)| coincide(points[a], points[b], precision) && Some((a, b)) != excused;
    let (first, second) = if points.len() <= FEW {
        (0..points.len()).flat_map(|b| (0..b).map(move |a| (a, b))).find(is_repeat)?
    } else {
        let mut cells = FxHashMap::<_, Vec<usize>>::default();
        (0..points.len()).find_map(|b| {
            // With cells twice as wide as the precision, only the nearer neighbour along each axis matters.
            let scaled = points[b].map(|it| it / (2.0 * precision));
            let near =
                (0..8).map(|corner| [0, 1, 2].map(|axis| (scaled[axis] - 0.5).floor() + f64::from(corner >> axis & 1)));
            let own = scaled.map(f64::floor);
            let found = near.filter_map(|cell| cells.get(&key(cell))).flatten().map(|&a| (a, b)).find(is_repeat);
            cells.entry(key(own)).or_default().push(b);
            found
        })?
    };
    Some(format!("its points {} and {} coincide at {}", first + 1, second + 1, shown(points[first])))
}

pub(super) fn loop_repeats(poly_loop: Instance<'_>, precisions: &Precisions) -> Option<String> {
    let points = points(poly_loop, name!(IfcPolyLoop.Polygon))?;
    precisions.fault(poly_loop, precisions.coarsest, |precision| repeat(&points, precision, None))
}

pub(super) fn polyline_repeats(polyline: Instance<'_>, precisions: &Precisions) -> Option<String> {
    let (points, instances) =
        (points(polyline, name!(IfcPolyline.Points))?, polyline.members(name!(IfcPolyline.Points)));
    let (first, last) = (*instances.first()?, *instances.last()?);
    let end = points.len() - 1;
    precisions.fault(polyline, precisions.coarsest, |precision| {
        if first != last && coincide(points[0], points[end], precision) {
            return Some(format!("it ends where it starts, but with {last} in place of {first}"));
        }
        repeat(&points, precision, Some((0, end)))
    })
}

/// The points of each segment, with whether it is an arc. Without segments, all the points make one.
fn segments(curve: Instance<'_>) -> Option<Vec<(bool, Vec<Point>)>> {
    let points = listed_points(curve, name!(IfcIndexedPolyCurve.Points))?;
    let Some(segments) = curve.read::<List<'_, Value<'_>>>(name!(IfcIndexedPolyCurve.Segments)).ok()? else {
        return Some(vec![(false, points)]);
    };
    let segment = |segment: Value<'_>| {
        let is_arc = matches!(&segment, Value::Typed(keyword, _) if keyword.eq_ignore_ascii_case("IfcArcIndex"));
        Some((is_arc, at_indices(&points, segment.as_list()?.iter().map(|index| index.ok()?.as_i64()))?))
    };
    segments.iter().map(|it| segment(it.ok()?)).collect()
}

pub(super) fn stands_still(curve: Instance<'_>, precisions: &Precisions) -> Option<String> {
    let segments = segments(curve)?;
    precisions.fault(curve, precisions.coarsest, |precision| {
        let mut steps = segments.iter().flat_map(|(_, points)| points.windows(2));
        let step = steps.find(|step| coincide(step[0], step[1], precision))?;
        Some(format!("two consecutive points coincide at {}", shown(step[0])))
    })
}

pub(super) fn has_straight_arc(curve: Instance<'_>, precisions: &Precisions) -> Option<String> {
    let segments = segments(curve)?;
    precisions.fault(curve, precisions.coarsest, |precision| {
        let is_straight = |(is_arc, points): &(bool, Vec<Point>)| {
            let &[start, middle, end] = &points[..] else { return false };
            let chord = minus(end, start);
            *is_arc && length(cross(minus(middle, start), chord)) <= precision * length(chord)
        };
        segments.iter().position(is_straight).map(|at| format!("the points of Segments[{}] are on one line", at + 1))
    })
}
