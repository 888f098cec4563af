//! One product with all that describes it.
//!
//! In STEP a description refers to what it describes, so following references from a product finds little. Instead,
//! what depends on another product is ruled out, and of the rest everything is taken that leads to this one.

use express_runtime::{Instance, Result, UntypedModel, reflect};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Graph, Node};
use crate::names::*;
use crate::records::{Record, all};
use crate::shapes;

type Set<'m> = FxHashSet<Instance<'m>>;

pub(crate) fn extract<'m>(model: &'m UntypedModel, graph: &Graph<'m>, node: usize) -> Result<UntypedModel> {
    let nodes = with_parts(graph, node)?;
    let anchors = |is_own: bool| {
        let chosen = graph.nodes.iter().enumerate().filter(|(position, _)| nodes.contains(position) == is_own);
        let of_node = |(_, node): (usize, &Node<'m>)| {
            let links = node.links.iter().flat_map(|link| link.marks.iter().chain([&link.source]));
            node.definition.iter().chain(&node.representations).chain(links).copied().collect::<Vec<_>>()
        };
        chosen.flat_map(of_node).collect::<Vec<_>>()
    };
    let mut own = Set::default();
    let found = add_referred(anchors(true), &mut own, &Set::default());

    let mut others = Set::default();
    add_referred(anchors(false), &mut others, &own);
    others.retain(|&it| !is_common(it) || it.is_of(&REPRESENTATION_ITEM));
    others.extend(all(model, &OF_PRODUCT).into_iter().chain(all(model, &PRODUCT_ID)).filter(|it| !own.contains(it)));
    let others = with_dependants(others, &own);

    let (mut waiting, mut seen, mut unrelated) = (found, own.clone(), Set::default());
    while let Some(subject) = waiting.pop() {
        for user in subject.referrers().filter(|it| !others.contains(it)) {
            if is_common(subject) && (unrelated.contains(&user) || !describes_common(user)) {
                unrelated.insert(user);
                continue;
            }
            if !seen.insert(user) {
                continue;
            }
            // What something else refers to is taken with that, if at all.
            if is_unused(user) || user.is_of(&STYLED) {
                let added = add_referred(vec![user], &mut own, &others);
                waiting.extend(added.into_iter().filter(|&it| seen.insert(it)));
            }
            waiting.push(user);
        }
    }
    reflect::subset(model, own.into_iter().collect())
}

/// The node, its parts at any depth, and the raw materials that they are made from.
fn with_parts(graph: &Graph<'_>, node: usize) -> Result<FxHashSet<usize>> {
    let (mut nodes, mut waiting) = (FxHashSet::default(), vec![node]);
    while let Some(next) = waiting.pop() {
        if nodes.insert(next) {
            waiting.extend(graph.nodes[next].links.iter().map(|link| link.part));
            for &(body, _) in &graph.nodes[next].bodies {
                waiting.extend(shapes::mapped_by(body)?.and_then(|shown| graph.unnamed.get(&shown)));
            }
            for made in graph.nodes[next].definition.into_iter().flat_map(|it| it.users(&MADE_PRODUCT)) {
                waiting.extend(graph.by_definition.get(&made.follow(&RAW_MATERIAL)?));
            }
        }
    }
    Ok(nodes)
}

/// Adds these instances and all that they refer to, but for those `barred`. Returns the ones that are new.
fn add_referred<'m>(mut waiting: Vec<Instance<'m>>, set: &mut Set<'m>, barred: &Set<'m>) -> Vec<Instance<'m>> {
    let mut added = Vec::new();
    while let Some(next) = waiting.pop() {
        if !barred.contains(&next) && set.insert(next) {
            waiting.extend(next.references());
            added.push(next);
        }
    }
    added
}

/// Whether unrelated things share such an instance, so that using it says nothing of what they are about.
fn is_common(instance: Instance<'_>) -> bool {
    instance.is_any(&[&REPRESENTATION_CONTEXT, &APPLICATION_CONTEXT, &APPLICATION_CONTEXT_ELEMENT])
        || instance.is_any(&[&NAMED_UNIT, &UNIT_ELEMENTS, &ELEMENT_UNIT, &DIMENSIONS, &MEASURE_VALUE])
        || instance.is_any(&[&LOCATION, &POINT, &DIRECTION_RATIOS])
}

/// Whether it is about the common instance that it refers to, as the name of a unit or the style of a point is.
fn describes_common(user: Instance<'_>) -> bool {
    user.is_of(&STYLED) || is_unused(user) && user.references().len() == 1
}

fn is_unused(instance: Instance<'_>) -> bool {
    reflect::uses(instance).next().is_none()
}

/// Adds all that cannot do without these instances. A set that several products share can, until it is too small.
fn with_dependants<'m>(mut others: Set<'m>, own: &Set<'m>) -> Set<'m> {
    let (mut waiting, mut spare) = (others.iter().copied().collect::<Vec<_>>(), FxHashMap::default());
    while let Some(lost) = waiting.pop() {
        for (user, attribute) in reflect::uses(lost).filter(|(user, _)| !own.contains(user)) {
            let count = || attribute.map_or(0, |attribute| reflect::spare_members(user, attribute));
            match spare.entry((user, attribute)).or_insert_with(count) {
                0 => waiting.extend(others.insert(user).then_some(user)),
                left => *left -= 1,
            }
        }
    }
    others
}
