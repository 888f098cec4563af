//! Removing a product. All is planned before anything changes, so that a refusal leaves the model as it was.

use std::collections::{BTreeSet, HashSet};

use express_runtime::reflect::{self, AttributeId};
use express_runtime::{ErrorKind, Instance, Parameter, Result, UntypedKey, UntypedModel, Value};

use super::ownership::{anchor, closure, dependants, hosts, is_relationship, stands_alone};
use super::{NewId, contain, take_all};
use crate::names::{ByName, chain, instances_in, name};
use crate::placement::{AXES, Frame, PLACEMENT, RELATIVE_TO};
use crate::structure::{CONTAINS, FILLS, container, host, whole};

/// Removes a product with its parts and openings, and all that only they used.
pub fn remove_product(model: &mut UntypedModel, product: UntypedKey, new_id: NewId) -> Result<()> {
    let products = closure([model.resolve(product)?], |product, going| {
        dependants(product).filter(|&part| hosts(part).all(|host| going.contains(&host))).collect()
    });
    let homeless = homeless(&products)?;
    let placements = products.iter().flat_map(|it| it.members(PLACEMENT)).collect();
    Plan::new(products, placements)?.apply(model)?;
    homeless.into_iter().try_for_each(|(container, element)| contain(model, container, element, new_id))
}

/// Removes the placements that place no product.
pub(super) fn remove_vacant_placements(model: &mut UntypedModel) -> Result<()> {
    Plan::new(BTreeSet::new(), name!(IfcLocalPlacement).all(model).collect())?.apply(model)
}

/// The elements that stay and would lose their container, each after the nearest container that stays.
fn homeless(going: &BTreeSet<Instance<'_>>) -> Result<Vec<(UntypedKey, UntypedKey)>> {
    let fillings = going.iter().flat_map(|&it| FILLS.down(it)).filter(|&it| CONTAINS.up(it).is_empty());
    let fillings = fillings.filter(|&it| matches!(host(it), Ok(Some(host)) if going.contains(&host)));
    let elements: BTreeSet<_> = going.iter().flat_map(|&it| CONTAINS.down(it)).chain(fillings).collect();
    let mut homeless = Vec::new();
    for &element in elements.difference(going) {
        let Some(old) = container(element)? else { continue };
        let new = chain(old, "wholes and parts", whole)?.into_iter().find(|it| !going.contains(it));
        homeless.extend(new.filter(|it| it.is_of(name!(IfcProduct))).map(|it| (it.key(), element.key())));
    }
    Ok(homeless)
}

#[derive(Default)]
struct Plan {
    /// A placement, its new frame, and what that is relative to.
    moved: Vec<(UntypedKey, Frame, Option<UntypedKey>)>,
    /// A list that stays, and a member that goes.
    taken: Vec<(UntypedKey, String, UntypedKey)>,
    unset: Vec<(UntypedKey, String)>,
    removed: Vec<UntypedKey>,
}

/// Works out what goes with some products.
#[derive(Default)]
struct Sweep<'m> {
    going: BTreeSet<Instance<'m>>,
    /// The references that moving placements will undo, each from a placement to its target.
    cut: HashSet<(Instance<'m>, Instance<'m>)>,
    /// What moved placements will be relative to.
    pinned: HashSet<Instance<'m>>,
    /// The attributes that refer to something that goes.
    touched: BTreeSet<(Instance<'m>, AttributeId)>,
}

impl Plan {
    fn new<'m>(products: BTreeSet<Instance<'m>>, mut vacant: BTreeSet<Instance<'m>>) -> Result<Self> {
        let (mut plan, mut sweep) = (Self::default(), Sweep::default());
        vacant.retain(|it| it.is_of(RELATIVE_TO) && it.users(PLACEMENT).all(|user| products.contains(&user)));
        // A door stays where it is when its wall goes. IFC2X3 allows no placement that places nothing, so the
        // door's own takes over those that it was relative to.
        for placement in vacant.iter().flat_map(|it| it.users(RELATIVE_TO)) {
            if !vacant.contains(&placement) && placement.is_of(RELATIVE_TO) {
                let mut links = chain(placement, "placements", |it| it.link(RELATIVE_TO))?;
                let count = 1 + links[1..].iter().take_while(|it| vacant.contains(it)).count();
                let base = links.get(count).copied();
                links.truncate(count);
                plan.moved.push((placement.key(), Frame::along(&links)?, base.map(Instance::key)));
                sweep.cut.extend(placement.references().map(|target| (placement, target)));
                sweep.pinned.extend(base);
            }
        }
        let freed: Vec<_> = sweep.cut.iter().map(|&(_, target)| target).collect();
        sweep.run(products, freed.into_iter().chain(vacant).collect())?;

        for &(user, attribute) in sweep.touched.iter().filter(|(user, _)| !sweep.going.contains(user)) {
            let slot = reflect::slots(user).find(|slot| slot.attribute == attribute);
            match (slot, reflect::get(user, attribute)?) {
                (Some(slot), list @ Value::List(_)) if slot.optional || !sweep.takes_all(list.clone()) => {
                    let members = instances_in(list).into_iter().filter(|it| sweep.going.contains(it));
                    plan.taken.extend(members.map(|member| (user.key(), slot.name.to_owned(), member.key())));
                }
                (Some(slot), Value::Instance(_)) if slot.optional => {
                    plan.unset.push((user.key(), slot.name.to_owned()))
                }
                _ => return Err(in_the_way(user)),
            }
        }
        // A placement between two that go may go as well, and then needs no new axes.
        let going: HashSet<_> = sweep.going.iter().map(|it| it.key()).collect();
        plan.moved.retain(|(placement, ..)| !going.contains(placement));
        plan.removed = sweep.going.iter().map(|it| it.key()).collect();
        Ok(plan)
    }

    fn apply(self, model: &mut UntypedModel) -> Result<()> {
        for (placement, frame, base) in self.moved {
            let axes = add_axes(model, frame)?;
            model.set_attribute(placement, AXES.attribute, Parameter::Reference(axes))?;
            model.set_attribute(
                placement,
                RELATIVE_TO.attribute,
                base.map_or(Parameter::Unset, Parameter::Reference),
            )?;
        }
        for (holder, attribute, member) in self.taken {
            take_all(model, holder, &attribute, member)?;
        }
        for (holder, attribute) in self.unset {
            model.set_attribute(holder, &attribute, Parameter::Unset)?;
        }
        model.remove_deep_all(self.removed, |_| true).map(drop)
    }
}

impl<'m> Sweep<'m> {
    /// Goes in rounds, so that an instance with many users is looked at once for each level and not for each user.
    fn run(&mut self, mut newly: BTreeSet<Instance<'m>>, mut candidates: BTreeSet<Instance<'m>>) -> Result<()> {
        while !newly.is_empty() || !candidates.is_empty() {
            self.going.extend(&newly);
            let mut touched = BTreeSet::new();
            for &instance in &newly {
                candidates.extend(instance.references());
                for (user, attribute) in self.live_uses(instance) {
                    touched.insert((user, attribute.ok_or_else(|| in_the_way(user))?));
                }
            }
            newly = touched.iter().filter(|&&(user, attribute)| self.is_void(user, attribute)).map(|it| it.0).collect();
            newly.extend(std::mem::take(&mut candidates).into_iter().filter(|&it| self.is_garbage(it)));
            self.touched.append(&mut touched);
        }
        Ok(())
    }

    fn live_uses(&self, target: Instance<'m>) -> impl Iterator<Item = (Instance<'m>, Option<AttributeId>)> {
        reflect::uses(target)
            .filter(move |&(user, _)| !self.going.contains(&user) && !self.cut.contains(&(user, target)))
    }

    fn takes_all(&self, value: Value<'m>) -> bool {
        match value {
            // One that stays is soon found in a long list.
            Value::List(members) => members.iter().flatten().all(|member| self.takes_all(member)),
            value => instances_in(value).iter().all(|it| self.going.contains(it)),
        }
    }

    /// Whether a relationship or a remark loses all that is at one of its ends.
    fn is_void(&self, user: Instance<'m>, attribute: AttributeId) -> bool {
        let Ok(value) = reflect::get::<Value>(user, attribute) else { return false };
        // A space boundary outlives its counterpart, and a connection of ports the fitting that made it.
        let is_aside = value.as_instance().is_some_and(is_relationship)
            || name!(IfcRelConnectsPorts.RealizingElement).on(user) == Some(attribute);
        let is_end = is_relationship(user) && !is_aside;
        (is_end || anchor(user) == Some(attribute)) && self.takes_all(value)
    }

    fn is_garbage(&self, instance: Instance<'m>) -> bool {
        !(stands_alone(instance) || self.going.contains(&instance) || self.pinned.contains(&instance))
            && self.live_uses(instance).all(|(user, attribute)| attribute.is_some() && anchor(user) == attribute)
    }
}

fn in_the_way(user: Instance<'_>) -> express_runtime::Error {
    reflect::error(
        user,
        ErrorKind::InUse,
        "it needs the product, or something of the product's; remove or mend it first",
    )
}

fn add_axes(model: &mut UntypedModel, Frame { axes: [x, _, z], origin }: Frame) -> Result<UntypedKey> {
    let mut add = |entity, attribute, numbers: [f64; 3]| {
        model
            .insert(entity, [(attribute, Parameter::List(numbers.map(Parameter::Real).into()))])
            .map(Parameter::Reference)
    };
    let values = [
        ("Location", add("IfcCartesianPoint", "Coordinates", origin)?),
        ("Axis", add("IfcDirection", "DirectionRatios", z)?),
        ("RefDirection", add("IfcDirection", "DirectionRatios", x)?),
    ];
    model.insert("IfcAxis2Placement3D", values)
}
