//! A product's bodies and faces, with the colours that they show.

use std::collections::VecDeque;

use express_runtime::{Instance, Result};
use rustc_hash::FxHashSet;

use crate::graph::{Graph, Node};
use crate::names::*;
use crate::records::Record;
use crate::shapes;
use crate::styles::{Colour, Viewpoint};

/// One piece of a product's geometry: a solid, a surface model, a set of curves, or a mapped copy of such pieces.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Body<'m> {
    /// The representation item.
    pub item: Instance<'m>,
    /// The representation that holds it, and that has its [`Units`](crate::Units).
    pub representation: Instance<'m>,
    /// The colour of its own style, or else of its representation's.
    pub colour: Option<Colour>,
    /// Its faces, each once.
    pub faces: Vec<Face<'m>>,
}

/// A face of a [`Body`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Face<'m> {
    /// The face, the tessellated face, or the surface in a geometric set.
    pub item: Instance<'m>,
    /// The colour of its own style, or else of its shell or its body.
    pub colour: Option<Colour>,
}

/// The colour of a body or a face: that of its own style, or else that of the nearest thing that it is a part of.
///
/// Styles that hold for one occurrence only are left aside. [`Occurrence::bodies`](crate::Occurrence::bodies) has them.
pub fn colour(item: Instance<'_>) -> Result<Option<Colour>> {
    let (mut seen, mut waiting) = (FxHashSet::from_iter([item]), VecDeque::from([item]));
    let mut representations = Vec::new();
    while let Some(inner) = waiting.pop_front() {
        if let Some(colour) = Viewpoint::default().own_colour(inner)? {
            return Ok(Some(colour));
        }
        waiting.extend(inner.referrers().filter(|&outer| holds(outer, inner) && seen.insert(outer)));
        representations.extend(inner.users(&ITEMS));
    }
    Viewpoint::default().first_colour(representations)
}

fn is_face(item: Instance<'_>) -> bool {
    item.is_any(&[&FACE, &SURFACE, &TESSELLATED_FACE, &TESSELLATED_SURFACES]) && !item.is_of(&ORIENTED_FACE)
}

/// Whether `inner`, which `outer` refers to, is a face of it or has faces of it.
fn holds(outer: Instance<'_>, inner: Instance<'_>) -> bool {
    if outer.is_any(&[&SHELL, &SOLID, &SHELL_MODEL, &FACE_MODEL, &ORIENTED_FACE]) {
        inner.is_any(&[&FACE, &SHELL, &SOLID])
    } else if outer.is_any(&[&TESSELLATED_SOLID, &TESSELLATED_SHELL]) {
        inner.is_of(&TESSELLATED_ITEM)
    } else {
        outer.is_of(&GEOMETRIC_SET) && inner.is_of(&SURFACE)
    }
}

/// The bodies of a node. `around` is the colour of those that have none.
pub(crate) fn of<'m>(
    graph: &Graph<'m>,
    node: &Node<'m>,
    viewpoint: &Viewpoint<'_, 'm>,
    around: Option<Colour>,
) -> Result<Vec<Body<'m>>> {
    let around = viewpoint.first_colour(node.representations.first().copied())?.or(around);
    let mut bodies = Vec::new();
    for group in node.bodies.chunk_by(|a, b| a.1 == b.1) {
        let around = viewpoint.own_colour(group[0].1)?.or(around);
        for &(item, representation) in group {
            let colour = viewpoint.own_colour(item)?.or(around);
            bodies.push(Body { item, representation, colour, faces: faces(graph, item, viewpoint, colour)? });
        }
    }
    Ok(bodies)
}

fn faces<'m>(
    graph: &Graph<'m>,
    body: Instance<'m>,
    viewpoint: &Viewpoint<'_, 'm>,
    colour: Option<Colour>,
) -> Result<Vec<Face<'m>>> {
    let (mut faces, mut seen, mut waiting) =
        (Vec::new(), FxHashSet::from_iter([body]), VecDeque::from([(body, colour)]));
    while let Some((item, colour)) = waiting.pop_front() {
        if is_face(item) {
            faces.push(Face { item, colour });
            continue;
        }
        let inside: Vec<_> = match shapes::mapped_by(item)?.and_then(|shown| graph.unnamed.get(&shown)) {
            Some(&node) => graph.nodes[node].bodies.iter().map(|&(inner, _)| inner).collect(),
            None => item.references().filter(|&inner| holds(item, inner)).collect(),
        };
        for inner in inside.into_iter().filter(|&it| seen.insert(it)) {
            waiting.push_back((inner, viewpoint.own_colour(inner)?.or(colour)));
        }
    }
    Ok(faces)
}
