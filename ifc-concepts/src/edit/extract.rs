//! A model of some products alone.

use std::collections::BTreeSet;

use express_runtime::support::ToParameter;
use express_runtime::{Instance, Parameter, Result, UntypedKey, UntypedModel, Value, reflect};

use super::editor::{NewId, edit, keys};
use super::ownership::{anchor, closure, dependants, is_object, is_relationship};
use crate::names::{ByName, chain, instances_in, name};
use crate::structure::{CONTAINS, FEATURES, container, host, whole};

/// Some products with their parts, in their places within the project, and with all that describes them.
pub fn extract(model: &UntypedModel, products: &[UntypedKey], new_id: NewId) -> Result<UntypedModel> {
    let chosen = products.iter().map(|&key| model.resolve(key)).collect::<Result<Vec<_>>>()?;
    // An opening cannot be without its wall, but a part can be without its whole.
    let chosen = closure(chosen, |it, _| FEATURES.iter().flat_map(|relation| relation.up(it)).collect());
    let products = closure(chosen, |it, _| dependants(it).chain(CONTAINS.down(it)).collect());
    products.iter().try_for_each(|&product| name!(IfcRelationship).check_users_of(product))?;
    let mut selection = Selection::default();
    selection.add(products.iter().copied().chain(name!(IfcProject).all(model).take(1)).collect())?;
    while selection.add_relationships()? {}

    let mut copy = UntypedModel::new(model.schema());
    let mut header = model.header().clone();
    header.time_stamp.clone_from(&copy.header().time_stamp);
    copy.set_header(header);
    selection.copy_to(&mut copy)?;
    for &product in &products {
        let lost_its_host =
            CONTAINS.up(product).is_empty() && host(product)?.is_some_and(|it| !selection.whole.contains(&it));
        if let Some(container) = container(product)?.filter(|_| lost_its_host) {
            let (container, product) = (copy.import_instance(container)?, copy.import_instance(product)?);
            edit(&mut copy, new_id, |editor| editor.join(&CONTAINS, container, &[product]))?;
        }
    }
    let placements = keys(name!(IfcLocalPlacement).all(&copy));
    edit(&mut copy, new_id, |editor| editor.remove_placed(&[], &placements))?;
    Ok(copy)
}

#[derive(Default)]
struct Selection<'m> {
    /// Copied with all that they refer to.
    whole: BTreeSet<Instance<'m>>,
    /// Relationships and remarks, which are copied without their references to anything else.
    trimmed: BTreeSet<Instance<'m>>,
    /// The relationships that have a selected object at some end.
    undecided: BTreeSet<Instance<'m>>,
}

impl<'m> Selection<'m> {
    fn add(&mut self, mut pending: Vec<Instance<'m>>) -> Result<()> {
        while let Some(instance) = pending.pop() {
            if !self.whole.insert(instance) {
                continue;
            }
            pending.extend(instance.references());
            if instance.is_of(name!(IfcProduct)) {
                pending.extend(container(instance)?);
                let wholes = chain(instance, "wholes and parts", whole)?;
                pending.extend(wholes.into_iter().filter(|it| !it.is_of(name!(IfcElement))));
            }
            let (is_object, is_grid_axis) = (is_object(instance), instance.is_of(name!(IfcGridAxis)));
            for (user, attribute) in reflect::uses(instance) {
                if attribute.is_some() && anchor(user) == attribute {
                    if self.trimmed.insert(user) {
                        let others = reflect::slots(user).filter(|slot| Some(slot.attribute) != attribute);
                        pending.extend(
                            others.filter_map(|slot| reflect::get(user, slot.attribute).ok()).flat_map(instances_in),
                        );
                    }
                } else if is_object && is_relationship(user) && anchor(user).is_none() {
                    self.undecided.insert(user);
                } else if is_grid_axis && user.is_of(name!(IfcGrid)) {
                    pending.push(user);
                }
            }
        }
        Ok(())
    }

    /// Adds the relationships that have a selected object at every end, and tells whether there were any.
    fn add_relationships(&mut self) -> Result<bool> {
        let is_met = |(_, end): (_, Result<Value<'m>>)| {
            let objects: Vec<_> = end.into_iter().flat_map(instances_in).filter(|&it| is_object(it)).collect();
            objects.is_empty() || objects.iter().any(|it| self.whole.contains(it))
        };
        let met: Vec<_> =
            self.undecided.difference(&self.trimmed).copied().filter(|it| it.parameters().all(is_met)).collect();
        self.trimmed.extend(&met);
        self.add(
            met.iter().flat_map(|it| it.references()).filter(|&it| !is_object(it) && !is_relationship(it)).collect(),
        )?;
        Ok(!met.is_empty())
    }

    fn copy_to(&self, copy: &mut UntypedModel) -> Result<()> {
        self.whole.iter().try_for_each(|&it| copy.import_instance(it).map(drop))?;
        for &instance in self.trimmed.difference(&self.whole) {
            let mut values = Vec::new();
            for slot in reflect::slots(instance) {
                values.extend(translated(reflect::get(instance, slot.attribute)?, copy).map(|it| (slot.name, it)));
            }
            copy.insert(&instance.entity_name(), values)?;
        }
        Ok(())
    }
}

/// A value with references to the copies. What has no copy is left out.
fn translated(value: Value<'_>, copy: &UntypedModel) -> Option<Parameter> {
    Some(match value {
        Value::Instance(instance) => Parameter::Reference(copy.imported(instance)?),
        Value::List(list) => Parameter::List(list.iter().flatten().filter_map(|it| translated(it, copy)).collect()),
        Value::Typed(keyword, inner) => Parameter::Typed(keyword.into(), Box::new(translated(*inner, copy)?)),
        value => value.to_parameter(),
    })
}
