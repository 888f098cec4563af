//! Setting a property of one owner, and of no other.

use express_runtime::support::ToParameter;
use express_runtime::{ErrorKind, Instance, Parameter, Result, UntypedKey, UntypedModel, Value, reflect};

use super::ownership::stands_alone;
use super::record::{Record, undeclared};
use super::{NewId, add_root, relate, take_all};
use crate::PropertyValue;
use crate::names::{ByName, Name, at, name};
use crate::properties::sets::{self, DEFINES, OF_TYPE, OVERRIDING, QUANTITIES};
use crate::typed::{Assign, Assigned, Declaration, Definition, PropertySet};

/// Sets a property as its library declares it for the model's release.
pub fn set_property<S: PropertySet, T>(
    model: &mut UntypedModel,
    owner: UntypedKey,
    definition: Definition<S, T>,
    value: impl Assign<T>,
    new_id: NewId,
) -> Result<()> {
    let Some(declaration) = definition.declaration(model.schema().name()) else {
        let (set, name, schema) = (S::SET_NAME, definition.name, model.schema().name());
        let message = format!("{schema} has no property {set}.{name} of this type; `set_custom_property` writes any");
        return Err(reflect::error(model.resolve(owner)?, ErrorKind::Absent, &message));
    };
    Edit { model, owner, set: S::SET_NAME, name: definition.name, new_id }.run(&declaration, value.assigned())
}

/// Sets a property by its names.
pub fn set_custom_property(
    model: &mut UntypedModel,
    owner: UntypedKey,
    [set, name]: [&str; 2],
    value: impl Assign<PropertyValue<'static>>,
    new_id: NewId,
) -> Result<()> {
    let value = value.assigned();
    Edit { model, owner, set, name, new_id }.run(&undeclared(&value), value)
}

/// A property only points to its material, person or enumeration, which the caller may want again.
fn outlives_property(instance: Instance<'_>) -> bool {
    stands_alone(instance) || instance.users(name!(IfcPropertyReferenceValue.PropertyReference)).next().is_some()
}

struct Edit<'a> {
    model: &'a mut UntypedModel,
    owner: UntypedKey,
    set: &'a str,
    name: &'a str,
    new_id: NewId,
}

/// One of the owner's sets that the property goes into.
struct Target {
    set: UntypedKey,
    list: &'static Name,
    /// Its properties of the same name.
    old: Vec<UntypedKey>,
    record: Record,
}

impl Edit<'_> {
    fn run(&mut self, declaration: &Declaration, value: Assigned) -> Result<()> {
        let owner = self.model.resolve(self.owner)?;
        let record = Record::new(self.model, declaration, value)
            .map_err(|error| reflect::error(owner, error.kind(), &format!("{}.{}: {error}", self.set, self.name)))?;
        let targets = self.targets(owner, &record)?;
        if targets.is_empty() {
            return self.add_set(record);
        }
        for Target { set, list, old, record } in targets {
            let description = old.first().and_then(|&it| at(self.model.resolve(it).ok()?, 1).ok());
            let description = description.filter(|it| matches!(it, Value::String(_))).map(|it| it.to_parameter());
            let property = self.add_property(record, description)?;
            let set = self.put(property, set, list).inspect_err(|_| _ = self.model.remove(property))?;
            for old in old {
                self.discard(old, set, list)?;
            }
            self.replace_overrides(property, set)?;
        }
        Ok(())
    }

    /// Takes a property from a list, and from the model if nothing else has it.
    fn discard(&mut self, old: UntypedKey, holder: UntypedKey, list: &Name) -> Result<()> {
        take_all(self.model, holder, list.attribute, old)?;
        if self.model.resolve(old).is_ok_and(|it| reflect::uses(it).next().is_none()) {
            self.model.remove_deep_all([old], outlives_property)?;
        }
        Ok(())
    }

    /// An overriding property of the same name would hide the new one.
    fn replace_overrides(&mut self, property: UntypedKey, set: UntypedKey) -> Result<()> {
        let mut hiding = Vec::new();
        for relation in sets::overrides(self.model.resolve(self.owner)?, self.model.resolve(set)?) {
            let mut old = relation.members(OVERRIDING);
            old.retain(|&it| sets::property_name(it).is_ok_and(|name| name == self.name));
            if !old.is_empty() {
                hiding.push((relation.key(), old.into_iter().map(Instance::key).collect::<Vec<_>>()));
            }
        }
        for (relation, old) in hiding {
            self.model.push_attribute(relation, OVERRIDING.attribute, Parameter::Reference(property))?;
            old.into_iter().try_for_each(|old| self.discard(old, relation, OVERRIDING))?;
        }
        Ok(())
    }

    /// Adds a property to a set or to the owner's copy of it, and returns which.
    fn put(&mut self, property: UntypedKey, set: UntypedKey, list: &Name) -> Result<UntypedKey> {
        let set = self.own_copy(set)?;
        self.model.push_attribute(set, list.attribute, Parameter::Reference(property)).map(|()| set)
    }

    /// The owner's sets of this name that have the property, or else the best of them.
    fn targets(&self, owner: Instance<'_>, record: &Record) -> Result<Vec<Target>> {
        let mut targets = Vec::new();
        for set in sets::own_sets(owner)? {
            let set_name = sets::set_name(set)?;
            let Some(list) = sets::list_of(set).filter(|_| sets::answers_to(&set_name, self.set)) else { continue };
            let mut old = set.members(list);
            old.retain(|&it| sets::property_name(it).is_ok_and(|name| name == self.name));
            let message = "it holds quantities, so the value must be a length, an area or the like, with its type";
            let record = record.for_set(set.is_of(QUANTITIES)).ok_or_else(|| set.fault(message))?;
            let target = Target { set: set.key(), list, old: old.into_iter().map(Instance::key).collect(), record };
            targets.insert(if set_name == self.set { 0 } else { targets.len() }, target);
        }
        match targets.iter().any(|it| !it.old.is_empty()) {
            true => targets.retain(|it| !it.old.is_empty()),
            false => targets.truncate(1),
        }
        Ok(targets)
    }

    fn add_property(&mut self, record: Record, description: Option<Parameter>) -> Result<UntypedKey> {
        let is_renamed = record.class.measure().is_none() && name!(IfcProperty.Specification).exists(self.model);
        let description = description.map(|it| (if is_renamed { "Specification" } else { "Description" }, it));
        let values = record.values.into_iter().chain([("Name", self.name.to_parameter())]).chain(description);
        self.model.insert(record.class.value().entity, values)
    }

    /// A set that holds only this property, which leaves those that the owner inherits as they are.
    fn add_set(&mut self, record: Record) -> Result<()> {
        static FOR_RESOURCES: [(&Name, &Name, &str); 3] = [
            (name!(IfcMaterialDefinition), name!(IfcMaterialProperties.Properties), "Material"),
            (name!(IfcMaterial), name!(IfcExtendedMaterialProperties.ExtendedProperties), "Material"),
            (name!(IfcProfileDef), name!(IfcProfileProperties.Properties), "ProfileDefinition"),
        ];
        let owner = self.model.resolve(self.owner)?;
        let resource = FOR_RESOURCES.iter().find(|(entity, list, _)| owner.is_of(entity) && list.exists(self.model));
        if resource.is_none() && !owner.is_of(name!(IfcObjectDefinition)) {
            return Err(reflect::error(owner, ErrorKind::Absent, "it cannot have property sets"));
        }
        let as_quantity =
            record.for_set(true).filter(|_| record.class.measure().is_some() || self.set.starts_with("Qto_"));
        let record = as_quantity.filter(|_| resource.is_none()).or_else(|| record.for_set(false)).unwrap_or(record);
        let list = if record.class.measure().is_some() { QUANTITIES } else { sets::LISTS[0] };
        let properties = Parameter::List(vec![Parameter::Reference(self.add_property(record, None)?)]);
        let mut values = vec![("Name", self.set.to_parameter())];
        if let Some(&(_, list, owner)) = resource {
            values.extend([(list.attribute, properties), (owner, Parameter::Reference(self.owner))]);
            return self.model.insert(list.entity, values).map(drop);
        }
        if std::ptr::eq(list, QUANTITIES) && self.set.starts_with("Qto_") {
            values.push(("MethodOfMeasurement", "BaseQuantities".to_parameter()));
        }
        values.push((list.attribute, properties));
        let set = add_root(self.model, list.entity, self.owner, values, self.new_id)?;
        self.attach(set)
    }

    fn attach(&mut self, set: UntypedKey) -> Result<()> {
        match self.model.resolve(self.owner)?.is_of(OF_TYPE) {
            true => self.model.push_attribute(self.owner, OF_TYPE.attribute, Parameter::Reference(set)),
            false => relate(self.model, &DEFINES, set, self.owner, self.new_id),
        }
    }

    /// The set itself if only the owner has it. Otherwise the owner leaves it for a copy, with the same properties.
    fn own_copy(&mut self, key: UntypedKey) -> Result<UntypedKey> {
        let (set, owner) = (self.model.resolve(key)?, self.model.resolve(self.owner)?);
        if sets::owners(set).iter().all(|&it| it == owner) {
            return Ok(key);
        }
        let keys = |instances: Vec<Instance<'_>>| instances.into_iter().map(Instance::key).collect::<Vec<_>>();
        // A relationship may give several sets at once, and the owner must keep the others.
        let relations: Vec<_> = (owner.users(DEFINES.related).map(|it| (it, keys(it.members(DEFINES.relating)))))
            .filter(|(_, sets)| sets.contains(&key))
            .map(|(it, sets)| (it.key(), it.members(DEFINES.related).iter().all(|&it| it == owner), sets))
            .collect();
        let is_listed = owner.members(OF_TYPE).contains(&set);
        let mut values = Vec::new();
        for slot in reflect::slots(set).filter(|slot| !matches!(slot.name, "GlobalId" | "OwnerHistory")) {
            values.push((slot.name.to_owned(), reflect::get::<Value>(set, slot.attribute)?.to_parameter()));
        }
        let (entity, values) = (set.entity_name().into_owned(), values.iter().map(|(name, it)| (&**name, it.clone())));
        let copy = add_root(self.model, &entity, key, values, self.new_id)?;
        let overrides = keys(sets::overrides(self.model.resolve(self.owner)?, self.model.resolve(key)?));
        if !relations.iter().any(|(relation, is_sole, _)| *is_sole && overrides.contains(relation)) {
            self.attach(copy)?;
        }
        if is_listed {
            take_all(self.model, self.owner, OF_TYPE.attribute, key)?;
        }
        for (relation, is_sole, sets) in relations {
            match is_sole {
                true if overrides.contains(&relation) => {
                    self.model.set_attribute(relation, DEFINES.relating.attribute, Parameter::Reference(copy))?;
                }
                true => self.model.remove(relation)?,
                false => take_all(self.model, relation, DEFINES.related.attribute, self.owner)?,
            }
            sets.into_iter().filter(|&it| it != key).try_for_each(|other| self.attach(other))?;
        }
        Ok(copy)
    }
}
