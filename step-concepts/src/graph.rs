//! The products of a model and the links between them, each once.

use express_runtime::{ErrorKind, Instance, Result, UntypedModel, reflect};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::links::{self, Link, Usage};
use crate::names::*;
use crate::placement::{self, Relationships};
use crate::records::{Record, all, seems_to_be, unreadable};
use crate::shapes::{self, Shapes};

/// The ends of the keywords that the tree is made of. If one of them cannot be read, the tree would lack a part.
pub(crate) const KEYWORDS: &[&str] = &[
    "ASSEMBLY_COMPONENT_USAGE",
    "ASSEMBLY_USAGE_OCCURRENCE",
    "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION",
    "PRODUCT_DEFINITION",
    "PRODUCT_DEFINITION_SHAPE",
    "SHAPE_DEFINITION_REPRESENTATION",
    "SHAPE_REPRESENTATION_RELATIONSHIP",
];

/// How often one occurrence of AP242 may be defined by another.
const LONGEST_CHAIN: usize = 100;

/// A product, or a representation that is mapped into a shape and is no product's.
#[derive(Default)]
pub(crate) struct Node<'m> {
    pub definition: Option<Instance<'m>>,
    pub representations: Vec<Instance<'m>>,
    /// Each with its representation.
    pub bodies: Vec<(Instance<'m>, Instance<'m>)>,
    /// Those that lead to a product.
    pub links: Vec<Link<'m>>,
}

#[derive(Default)]
pub(crate) struct Graph<'m> {
    pub nodes: Vec<Node<'m>>,
    pub roots: Vec<usize>,
    pub by_definition: FxHashMap<Instance<'m>, usize>,
    /// The nodes that are no product, by their representation.
    pub unnamed: FxHashMap<Instance<'m>, usize>,
    /// All by which a style may name a place in the tree.
    pub places: FxHashSet<Instance<'m>>,
}

impl<'m> Graph<'m> {
    pub fn new(model: &'m UntypedModel) -> Result<Self> {
        if DEFINITION.ids(model.schema()).is_none() {
            let message = format!("{} has no products as STEP defines them", model.schema().name());
            return Err(reflect::model_error(model, ErrorKind::Schema, &message));
        }
        if let Some(record) = model.instances().find(|&it| seems_to_be(it, KEYWORDS)) {
            return Err(unreadable(record));
        }
        let mut graph = Self::default();
        all(model, &DEFINITION).into_iter().for_each(|definition| _ = graph.product(definition));
        let mut usages = Vec::new();
        for usage in all(model, &USAGE_WHOLE).into_iter().filter(|&it| links::is_direct(it)) {
            let [whole, part] = [&USAGE_WHOLE, &USAGE_PART].map(|end| defined_by(usage.follow(end)?));
            usages.push((graph.product(whole?), graph.product(part?), usage));
        }
        let mut builder = Builder::new(model, graph)?;
        builder.link(usages)?;
        builder.graph.settle()
    }

    fn product(&mut self, definition: Instance<'m>) -> usize {
        *self.by_definition.entry(definition).or_insert_with(|| {
            self.nodes.push(Node { definition: Some(definition), ..Node::default() });
            self.nodes.len() - 1
        })
    }

    /// Refuses a cycle, and finds the roots. The walk keeps its own stack, since a tree may be very deep.
    fn settle(mut self) -> Result<Self> {
        let (mut is_open, mut is_done) = (vec![false; self.nodes.len()], vec![false; self.nodes.len()]);
        for start in 0..self.nodes.len() {
            let mut path = Vec::from_iter((!is_done[start]).then_some((start, 0)));
            while let Some((node, next)) = path.pop() {
                let Some(link) = self.nodes[node].links.get(next) else {
                    (is_open[node], is_done[node]) = (false, true);
                    self.finish(node);
                    continue;
                };
                is_open[node] = true;
                if is_open[link.part] {
                    let inner = &self.nodes[link.part];
                    let inner = inner.definition.unwrap_or_else(|| inner.representations[0]);
                    return Err(link.source.fault(&format!("it puts {inner} inside itself, so the tree has a cycle")));
                }
                path.push((node, next + 1));
                path.extend((!is_done[link.part]).then_some((link.part, 0)));
            }
        }
        let links = || self.nodes.iter().flat_map(|node| &node.links);
        let parts: FxHashSet<_> = links().map(|link| link.part).collect();
        let representations = self.nodes.iter().flat_map(|node| &node.representations);
        self.places = links().flat_map(|link| &link.marks).chain(representations).copied().collect();
        self.roots =
            (0..self.nodes.len()).filter(|it| self.nodes[*it].definition.is_some() && !parts.contains(it)).collect();
        Ok(self)
    }

    /// A mapped item that shows no product is a body if it shows any, and a link if a product is further in.
    fn finish(&mut self, node: usize) {
        let (mut bodies, mut links) =
            (std::mem::take(&mut self.nodes[node].bodies), std::mem::take(&mut self.nodes[node].links));
        let shown = links.iter().map(|link| (link.source, &self.nodes[link.part]));
        let copies: FxHashSet<_> =
            shown.filter(|(_, it)| it.definition.is_none() && !it.bodies.is_empty()).map(|it| it.0).collect();
        bodies.retain(|(item, _)| !item.is_of(&MAPPING_SOURCE) || copies.contains(item));
        links.retain(|link| self.nodes[link.part].definition.is_some() || !self.nodes[link.part].links.is_empty());
        (self.nodes[node].bodies, self.nodes[node].links) = (bodies, links);
    }
}

/// The product definition, or the reference to one in another file, that an end of a usage stands for.
fn defined_by(end: Instance<'_>) -> Result<Instance<'_>> {
    let mut current = end;
    for _ in 0..LONGEST_CHAIN {
        match current.try_follow(&DEFINITION_OCCURRENCE)? {
            Some(definition) => current = definition,
            None if reflect::is_untyped(current) => return Err(unreadable(current)),
            None => return Ok(current),
        }
    }
    Err(end.fault("it is defined by itself"))
}

struct Builder<'m> {
    graph: Graph<'m>,
    shapes: Shapes<'m>,
    /// The first product that has each representation.
    owners: FxHashMap<Instance<'m>, usize>,
    /// Every product with each of its representations.
    owned: FxHashSet<(usize, Instance<'m>)>,
    relationships: Relationships<'m>,
}

impl<'m> Builder<'m> {
    /// Gives each product its representations.
    fn new(model: &'m UntypedModel, mut graph: Graph<'m>) -> Result<Self> {
        let named = graph.nodes.iter().filter_map(|node| node.definition).map(shapes::named_by);
        let named = named.collect::<Result<Vec<_>>>()?;
        let shapes = Shapes::new(model, &named.iter().flatten().copied().collect())?;
        let (mut owners, mut owned) = (FxHashMap::default(), FxHashSet::default());
        for ((position, node), named) in graph.nodes.iter_mut().enumerate().zip(named) {
            node.representations = shapes.whole(named);
            for &representation in &node.representations {
                owners.entry(representation).or_insert(position);
                owned.insert((position, representation));
            }
        }
        Ok(Self { graph, shapes, owners, owned, relationships: Relationships::default() })
    }

    fn link(&mut self, usages: Vec<(usize, usize, Instance<'m>)>) -> Result<()> {
        let (mut by_whole, mut loose) = (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        for (whole, part, usage) in usages {
            let usage = self.usage(whole, part, usage)?;
            by_whole.entry(whole).or_default().push(usage);
        }
        for &relationship in &self.shapes.loose_placements {
            let [part, whole] = [&FIRST_REPRESENTATION, &SECOND_REPRESENTATION].map(|end| relationship.follow(end));
            let (part, whole) = (self.owners[&part?], self.owners[&whole?]);
            let link = || Link::placed(part, relationship, self.relationships.transform(relationship));
            loose.entry(whole).or_default().extend((part != whole).then(link));
        }
        // Mapped items add nodes as this goes.
        let mut node = 0;
        while node < self.graph.nodes.len() {
            let (usages, mut mapped) = (by_whole.remove(&node).unwrap_or_default(), self.read_items(node)?);
            mapped.extend(loose.remove(&node).unwrap_or_default());
            if let Node { definition: Some(definition), bodies, representations, .. } = &mut self.graph.nodes[node]
                && bodies.is_empty()
                && usages.is_empty()
                && mapped.is_empty()
            {
                representations.extend(shapes::of_aspects(*definition)?);
                mapped = self.read_items(node)?;
            }
            self.graph.nodes[node].links = links::paired(usages, mapped);
            node += 1;
        }
        Ok(())
    }

    fn usage(&mut self, whole: usize, part: usize, usage: Instance<'m>) -> Result<Usage<'m>> {
        let mut placements = Vec::new();
        for placing in usage.users(&PROPERTY_OF).flat_map(|shape| shape.users(&PLACED_USAGE)) {
            let relationship = placing.follow(&PLACING_RELATIONSHIP)?;
            let (first, second) =
                (relationship.follow(&FIRST_REPRESENTATION)?, relationship.follow(&SECOND_REPRESENTATION)?);
            let has = |node, representation| self.owned.contains(&(node, representation));
            // The part's representation should be the first, but the usage has the last word on which is the part.
            let is_reversed = (has(whole, first) || has(part, second)) && !has(part, first) && !has(whole, second);
            let transform = self.relationships.transform(relationship);
            let mut link =
                Link::placed(part, relationship, transform.map(|it| if is_reversed { it.inverse() } else { it }));
            link.marks.push(placing);
            placements.push(link);
        }
        let own = shapes::named_by(usage)?;
        let items = own.iter().map(|it| it.members(&ITEMS)).collect::<Result<Vec<_>>>()?.concat();
        // An exporter may give a usage the part's own representation, which names no one place.
        let marks = own.into_iter().filter(|it| !self.owners.contains_key(it)).collect();
        let link = Link { part, source: usage, quantity: links::quantity(usage)?, placement: None, marks };
        Ok(Usage { link, placements, items })
    }

    /// Notes a node's bodies, with all its mapped items among them for now, and returns a link for each mapped item.
    fn read_items(&mut self, node: usize) -> Result<Vec<Link<'m>>> {
        let (mut seen, mut links) = (FxHashSet::default(), Vec::new());
        for representation in self.graph.nodes[node].representations.clone() {
            if reflect::is_untyped(representation) {
                return Err(unreadable(representation));
            }
            for item in representation.members(&ITEMS)?.into_iter().filter(|&it| seen.insert(it)) {
                if let Some(shown) = shapes::mapped_by(item)? {
                    let part = self.node_of(shown, node);
                    links.push(Link::placed(part, item, placement::of_mapped_item(item, representation)));
                } else if !item.is_of(&REPRESENTATION_ITEM) {
                    return Err(unreadable(item));
                } else if !shapes::is_body(item) {
                    continue;
                }
                self.graph.nodes[node].bodies.push((item, representation));
            }
        }
        Ok(links)
    }

    /// The node that a mapped item of `holder` shows. A product that shows a representation of its own is no part of
    /// itself.
    fn node_of(&mut self, representation: Instance<'m>, holder: usize) -> usize {
        let owner = self.owners.get(&representation).filter(|_| !self.owned.contains(&(holder, representation)));
        owner.copied().unwrap_or_else(|| {
            *self.graph.unnamed.entry(representation).or_insert_with(|| {
                let representations = self.shapes.whole(vec![representation]);
                self.graph.nodes.push(Node { representations, ..Node::default() });
                self.graph.nodes.len() - 1
            })
        })
    }
}
