//! Which representations are the shape of which product.

use express_runtime::{Instance, Result, UntypedModel};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::names::*;
use crate::records::{Record, all};

/// A shape is often split: the product names a representation with an origin, and relationships add those with bodies.
pub(crate) struct Shapes<'m> {
    /// For each representation, those that relationships add to it. None of these is one that a product names.
    added: FxHashMap<Instance<'m>, Vec<Instance<'m>>>,
    /// The relationships with a transformation that are between two products' representations, and are of no usage.
    pub loose_placements: Vec<Instance<'m>>,
}

impl<'m> Shapes<'m> {
    /// `named` are the representations that products name.
    pub fn new(model: &'m UntypedModel, named: &FxHashSet<Instance<'m>>) -> Result<Self> {
        let mut shapes = Self { added: FxHashMap::default(), loose_placements: Vec::new() };
        let places_usage = |it: &Instance<'m>| it.users(&PLACING_RELATIONSHIP).next().is_some();
        for relationship in all(model, &SHAPE_RELATIONSHIP).into_iter().filter(|it| !places_usage(it)) {
            let ends = [relationship.follow(&FIRST_REPRESENTATION)?, relationship.follow(&SECOND_REPRESENTATION)?];
            if relationship.is_of(&TRANSFORMATION) && ends.iter().all(|end| named.contains(end)) {
                shapes.loose_placements.push(relationship);
            }
            for (from, to) in [(ends[0], ends[1]), (ends[1], ends[0])] {
                shapes.added.entry(from).or_default().extend((!named.contains(&to)).then_some(to));
            }
        }
        Ok(shapes)
    }

    /// These representations, and then all that relationships add to them.
    pub fn whole(&self, mut representations: Vec<Instance<'m>>) -> Vec<Instance<'m>> {
        let (mut seen, mut next) = (FxHashSet::default(), 0);
        representations.retain(|&it| seen.insert(it));
        while let Some(representation) = representations.get(next) {
            let added = self.added.get(representation).into_iter().flatten();
            representations.extend(added.filter(|&&it| seen.insert(it)));
            next += 1;
        }
        representations
    }
}

/// The representations that a product, a usage or an aspect names as its shape.
pub(crate) fn named_by(subject: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    subject.users(&PROPERTY_OF).flat_map(|shape| shape.users(&SHAPE_OF)).map(|it| it.follow(&SHAPE_IS)).collect()
}

/// Those that the aspects of a product's shape name. Early exporters of AP203 put a hybrid model's bodies there.
pub(crate) fn of_aspects(definition: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let aspects = definition.users(&PROPERTY_OF).flat_map(|shape| shape.users(&ASPECT_OF));
    Ok(aspects.map(named_by).collect::<Result<Vec<_>>>()?.concat())
}

/// Whether an item of a representation is geometry, as against an origin or a note. A mapped item may be either.
pub(crate) fn is_body(item: Instance<'_>) -> bool {
    item.is_any(&[&GEOMETRIC_ITEM, &TOPOLOGICAL_ITEM])
        && !item.is_any(&[&LOCATION, &OPERATOR_ORIGIN, &DIRECTION_RATIOS, &POINT, &MAPPING_SOURCE])
}

/// The representation that a mapped item shows.
pub(crate) fn mapped_by(item: Instance<'_>) -> Result<Option<Instance<'_>>> {
    item.try_follow(&MAPPING_SOURCE)?.map(|source| source.follow(&MAPPED_REPRESENTATION)).transpose()
}
