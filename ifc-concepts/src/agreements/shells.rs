//! Faces that are bent, and shells that are open or fall apart. A vertex is known by its coordinates.

use express_runtime::{Instance, List};
use rustc_hash::FxHashMap;

use super::geometry::{
    Point, Precisions, at_indices, cross, dot, key, length, listed_points, minus, point, points, shown,
};
use crate::names::{ByName, name};

/// The corners of a face's bound, in the direction in which the face uses them.
fn corners(bound: Instance<'_>) -> Option<Vec<Point>> {
    let path = bound.link(name!(IfcFaceBound.Bound)).ok()??;
    let start = |oriented: Instance<'_>| {
        let edge = oriented.link(name!(IfcOrientedEdge.EdgeElement)).ok()??;
        let is_forward = oriented.read(name!(IfcOrientedEdge.Orientation)).ok()??;
        let vertex = edge.link(if is_forward { name!(IfcEdge.EdgeStart) } else { name!(IfcEdge.EdgeEnd) }).ok()??;
        point(vertex.link(name!(IfcVertexPoint.VertexGeometry)).ok()??)
    };
    let mut corners = match path.is_of(name!(IfcPolyLoop)) {
        true => points(path, name!(IfcPolyLoop.Polygon))?,
        false => path.members(name!(IfcEdgeLoop.EdgeList)).into_iter().map(start).collect::<Option<_>>()?,
    };
    if bound.read(name!(IfcFaceBound.Orientation)).ok()? == Some(false) {
        corners.reverse();
    }
    Some(corners)
}

fn loops(face: Instance<'_>) -> Option<Vec<Vec<Point>>> {
    face.read::<List<'_, Instance<'_>>>(name!(IfcFace.Bounds)).ok()??.iter().map(|bound| corners(bound.ok()?)).collect()
}

fn faces(shell: Instance<'_>) -> Option<Vec<Vec<Vec<Point>>>> {
    let faces = shell.read::<List<'_, Instance<'_>>>(name!(IfcConnectedFaceSet.CfsFaces)).ok()??;
    faces.iter().map(|face| loops(face.ok()?)).collect()
}

pub(super) fn falls_apart(shell: Instance<'_>, _: &Precisions) -> Option<String> {
    fn root(parents: &mut [usize], mut face: usize) -> usize {
        while parents[face] != face {
            parents[face] = parents[parents[face]];
            face = parents[face];
        }
        face
    }

    let mut faces = faces(shell)?;
    // A face that only a vertex bounds, such as a whole sphere, has no corner to be joined by.
    faces.retain(|loops| loops.iter().any(|corners| !corners.is_empty()));
    let (mut parents, mut first_face): (Vec<_>, FxHashMap<_, _>) = ((0..faces.len()).collect(), FxHashMap::default());
    for (face, loops) in faces.iter().enumerate() {
        for &corner in loops.iter().flatten() {
            let (own, other) =
                (root(&mut parents, face), root(&mut parents, *first_face.entry(key(corner)).or_insert(face)));
            parents[own] = other;
        }
    }
    let pieces = parents.iter().enumerate().filter(|&(face, &parent)| face == parent).count();
    (pieces > 1).then(|| format!("its faces make {pieces} pieces that share no point"))
}

pub(super) fn is_bent(face: Instance<'_>, precisions: &Precisions) -> Option<String> {
    (!face.is_of(name!(IfcFaceSurface))).then_some(())?;
    let loops = loops(face)?;
    let outer = face.members(name!(IfcFace.Bounds)).iter().position(|it| it.is_of(name!(IfcFaceOuterBound)));
    let outline = loops.get(outer.unwrap_or(0))?;
    // Coordinates are taken from a corner, so that a face far from the origin loses no digits.
    let origin = *outline.first()?;
    let (mut normal, mut centre) = ([0.0; 3], [0.0; 3]);
    for (from, to) in edges(outline).map(|(from, to)| (minus(from, origin), minus(to, origin))) {
        let area = cross(from, to);
        (0..3).for_each(|axis| (normal[axis], centre[axis]) = (normal[axis] + area[axis], centre[axis] + from[axis]));
    }
    let (centre, size) = (centre.map(|sum| sum / outline.len() as f64), length(normal));
    // Points on one line lie in any plane through it, and three points always lie in one.
    (size > 0.0 && loops.iter().map(Vec::len).sum::<usize>() > 3).then_some(())?;
    let distances = loops.iter().flatten().map(|&it| (dot(minus(minus(it, origin), centre), normal).abs() / size, it));
    let (distance, farthest) = distances.max_by(|a, b| a.0.total_cmp(&b.0))?;
    precisions.fault(face, precisions.finest, |precision| {
        (distance > precision).then(|| {
            format!(
                "the point {} is {distance:.1e} from its plane, and the precision is {precision:e}",
                shown(farthest)
            )
        })
    })
}

fn edges(corners: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}

/// The first edge that the loops do not use once in each direction.
fn unpaired_edge(loops: &[Vec<Point>]) -> Option<String> {
    let all = || loops.iter().flat_map(|corners| edges(corners));
    let mut uses =
        FxHashMap::<_, usize>::with_capacity_and_hasher(loops.iter().map(Vec::len).sum(), Default::default());
    all().for_each(|(from, to)| *uses.entry((key(from), key(to))).or_default() += 1);
    let count = |from, to| uses.get(&(key(from), key(to))).copied().unwrap_or(0);
    all().find_map(|(from, to)| {
        let fault = match (count(from, to), count(to, from)) {
            _ if key(from) == key(to) => "has no length".to_owned(),
            (1, 1) => return None,
            (1, 0) => "belongs to one face only".to_owned(),
            (along, against) => format!("has {along} uses in that direction and {against} in the other"),
        };
        Some(format!("the edge from {} to {} {fault}", shown(from), shown(to)))
    })
}

pub(super) fn has_open_shell(brep: Instance<'_>, _: &Precisions) -> Option<String> {
    let shells = [name!(IfcManifoldSolidBrep.Outer), name!(IfcFacetedBrepWithVoids.Voids)].map(|it| brep.members(it));
    shells.into_iter().flatten().find_map(|shell| {
        let loops: Vec<_> = faces(shell)?.into_iter().flatten().collect();
        Some(format!("in {shell}, {}", unpaired_edge(&loops)?))
    })
}

pub(super) fn is_open_mesh(mesh: Instance<'_>, _: &Precisions) -> Option<String> {
    type Indices<'m> = List<'m, i64>;

    let (closed, renumbering) = match mesh.is_of(name!(IfcTriangulatedFaceSet)) {
        true => (name!(IfcTriangulatedFaceSet.Closed), name!(IfcTriangulatedFaceSet.PnIndex)),
        false => (name!(IfcPolygonalFaceSet.Closed), name!(IfcPolygonalFaceSet.PnIndex)),
    };
    mesh.read::<bool>(closed).ok()??.then_some(())?;
    let pick = |points: &[Point], indices: Indices<'_>| at_indices(points, indices.iter().map(Result::ok));
    let mut points = listed_points(mesh, name!(IfcTessellatedFaceSet.Coordinates))?;
    if let Some(indices) = mesh.read(renumbering).ok()? {
        points = pick(&points, indices)?;
    }
    let mut loops = Vec::new();
    let mut lists = vec![mesh.read::<List<'_, Indices<'_>>>(name!(IfcTriangulatedFaceSet.CoordIndex)).ok()?];
    for face in mesh.members(name!(IfcPolygonalFaceSet.Faces)) {
        loops.push(pick(&points, face.read(name!(IfcIndexedPolygonalFace.CoordIndex)).ok()??)?);
        lists.push(face.read(name!(IfcIndexedPolygonalFaceWithVoids.InnerCoordIndices)).ok()?);
    }
    for indices in lists.iter().flatten().flat_map(List::iter) {
        loops.push(pick(&points, indices.ok()?)?);
    }
    unpaired_edge(&loops)
}
