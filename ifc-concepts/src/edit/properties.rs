//! Setting and removing a property of one owner, and of no other.

use express_runtime::support::ToParameter;
use express_runtime::{Instance, Parameter, Result, UntypedKey, UntypedModel, Value, reflect};

use super::editor::{Editor, NewId, absent, edit, keys, label, refuse};
use super::existing::{attribute_value, record_like};
use super::own_sets::{Swap, is_shared};
use super::record::{Record, undeclared};
use super::steps::Step;
use crate::PropertyValue;
use crate::names::{ByName, Name, at, name};
use crate::properties::sets::{self, OVERRIDING, QUANTITIES};
use crate::structure::definers;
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
        return Err(absent(model.resolve(owner)?, &message));
    };
    let address = Address { owner, set: S::SET_NAME, name: definition.name };
    edit(model, new_id, |editor| address.set(editor, Some(&declaration), value.assigned()))
}

/// Sets a property by its names.
pub fn set_custom_property(
    model: &mut UntypedModel,
    owner: UntypedKey,
    [set, name]: [&str; 2],
    value: impl Assign<PropertyValue<'static>>,
    new_id: NewId,
) -> Result<()> {
    edit(model, new_id, |editor| Address { owner, set, name }.set(editor, None, value.assigned()))
}

/// Takes a property from an owner, and tells whether the owner had it as its own.
pub fn remove_property(
    model: &mut UntypedModel,
    owner: UntypedKey,
    [set, name]: [&str; 2],
    new_id: NewId,
) -> Result<bool> {
    edit(model, new_id, |editor| Address { owner, set, name }.remove(editor))
}

#[derive(Clone, Copy)]
struct Address<'a> {
    owner: UntypedKey,
    set: &'a str,
    name: &'a str,
}

/// A set of the right name.
struct Target {
    set: UntypedKey,
    /// The attribute that lists its properties. Without one, the property is itself an attribute of the set.
    list: Option<&'static Name>,
    /// Its properties of the right name.
    old: Vec<UntypedKey>,
    /// The IFC2X3 relationships that override the property for this owner, each with the properties that do.
    overrides: Vec<(UntypedKey, Vec<UntypedKey>)>,
    is_shared: bool,
}

impl Target {
    fn has_it(&self) -> bool {
        self.list.is_none() || !self.old.is_empty() || !self.overrides.is_empty()
    }

    /// The property that the owner reads.
    fn in_force(&self) -> Option<UntypedKey> {
        self.overrides.last().map_or(&self.old, |it| &it.1).first().copied()
    }
}

impl Address<'_> {
    /// An owner's sets that have the property or could list it. One of the very name comes first.
    fn targets(self, owner: Instance<'_>) -> Result<Vec<Target>> {
        let named = |holder: Instance<'_>, list| {
            keys(holder.members(list).into_iter().filter(|&it| sets::property_name(it).is_ok_and(|it| it == self.name)))
        };
        let mut targets = Vec::new();
        for set in sets::own_sets(owner)? {
            let (set_name, list) = (sets::set_name(set)?, sets::list_of(set));
            if sets::answers_to(&set_name, self.set) && (list.is_some() || self.slot_of(set).is_some()) {
                let overrides = sets::overrides(owner, set).into_iter().map(|it| (it.key(), named(it, OVERRIDING)));
                let (old, overrides) =
                    (list.map(|it| named(set, it)), overrides.filter(|it| !it.1.is_empty()).collect());
                let target = Target {
                    set: set.key(),
                    list,
                    old: old.unwrap_or_default(),
                    overrides,
                    is_shared: is_shared(set, owner),
                };
                targets.insert(if set_name == self.set { 0 } else { targets.len() }, target);
            }
        }
        Ok(targets)
    }

    fn slot_of(self, set: Instance<'_>) -> Option<reflect::Slot<'_>> {
        sets::attributes_of(set).find(|slot| slot.name == self.name)
    }

    /// The property that the owner inherits, which an overriding one takes after.
    fn inherited(self, owner: Instance<'_>) -> Result<Option<UntypedKey>> {
        for definer in definers(owner)? {
            match self.targets(definer)?.into_iter().find(Target::has_it) {
                Some(Target { list: None, .. }) => {
                    let (set, name) = (self.set, self.name);
                    return refuse(
                        owner,
                        &format!("{set}.{name} is an attribute of a set that only {definer:?} may have; set it there"),
                    );
                }
                Some(target) => return Ok(target.in_force()),
                None => {}
            }
        }
        Ok(None)
    }

    fn set(self, editor: &mut Editor, declaration: Option<&Declaration>, value: Assigned) -> Result<()> {
        let owner = editor.get(self.owner)?;
        let located = |error: express_runtime::Error| {
            reflect::error(owner, error.kind(), &format!("{}.{}: {error}", self.set, self.name))
        };
        let mut targets = self.targets(owner)?;
        let has_it = targets.iter().any(Target::has_it);
        let inherited = if has_it { None } else { self.inherited(owner)? };
        let record_for = |old: Option<UntypedKey>| {
            let old = old.or(inherited).filter(|_| declaration.is_none());
            match old.map_or(Ok(None), |old| record_like(editor.get(old)?, &value))? {
                Some(record) => Ok(record),
                None => Record::new(owner, declaration.unwrap_or(&undeclared(&value)), value.clone()).map_err(located),
            }
        };
        if has_it {
            targets.retain(Target::has_it)
        } else {
            targets.truncate(1)
        }
        if targets.is_empty() {
            let record = record_for(None)?;
            return self.add_set(editor, record);
        }
        let records = targets.iter().map(|it| record_for(it.in_force())).collect::<Result<Vec<_>>>()?;
        let mut swaps = Vec::new();
        for (target, record) in targets.into_iter().zip(records) {
            let set = editor.get(target.set)?;
            swaps.extend(match (target.list, self.slot_of(set)) {
                (None, Some(slot)) => {
                    let value = attribute_value(set, slot, &record)?;
                    self.set_attribute(editor, &target, value)?
                }
                _ => {
                    let message =
                        "it holds quantities, so the value must be a length, an area or the like, with its type";
                    let record = record.for_set(set.is_of(QUANTITIES)).ok_or_else(|| set.fault(message))?;
                    self.replace(editor, &target, record)?
                }
            });
        }
        editor.swap_sets(self.owner, &swaps)
    }

    fn set_attribute(self, editor: &mut Editor, target: &Target, value: Parameter) -> Result<Option<Swap>> {
        if target.is_shared {
            return Ok(Some((target.set, Some(editor.copy_set(target.set, self.name, value)?))));
        }
        editor.set(target.set, self.name, value);
        Ok(None)
    }

    fn replace(self, editor: &mut Editor, target: &Target, record: Record) -> Result<Option<Swap>> {
        let old = target.in_force().map(|key| editor.get(key)).transpose()?;
        // A property that is the owner's alone keeps its name in the file, and so the constraints and approvals on it.
        let is_own = |old: &Instance<'_>| {
            !target.is_shared
                && target.old.len() == 1
                && target.overrides.is_empty()
                && old.entity_name() == record.class.value().entity
                && reflect::uses(*old).all(|(user, attribute)| {
                    user.key() == target.set || attribute.is_some() && super::ownership::anchor(user) == attribute
                })
        };
        if let Some(old) = old.filter(is_own) {
            let (key, unit) =
                (old.key(), old.attribute("Unit").ok().and_then(|it| it.as_instance()).map(Instance::key));
            let mut steps = Vec::new();
            for slot in reflect::slots(old).skip(2) {
                let value =
                    record.values.iter().find(|it| it.0 == slot.name).map_or(Parameter::Unset, |it| it.1.clone());
                if reflect::get::<Value>(old, slot.attribute).ok().is_none_or(|it| it.to_parameter() != value) {
                    steps.push(Step::Set(key, slot.name.to_owned(), value));
                }
            }
            editor.steps.append(&mut steps);
            editor.release(unit);
            return Ok(None);
        }
        let description =
            old.and_then(|it| at(it, 1).ok()).filter(|it| matches!(it, Value::String(_))).map(|it| it.to_parameter());
        let property = self.add_property(editor, record, description)?;
        self.exchange(editor, target, Some(property))
    }

    /// Puts a property, or none, in the place of the old ones: in the set, or in the owner's copy if it is shared.
    fn exchange(self, editor: &mut Editor, target: &Target, new: Option<UntypedKey>) -> Result<Option<Swap>> {
        let Some(list) = target.list else { return self.set_attribute(editor, target, Parameter::Unset) };
        let set = editor.get(target.set)?;
        let (is_rooted, mut members) = (set.is_of(name!(IfcRoot)), keys(set.members(list)));
        members.retain(|it| !target.old.contains(it));
        members.extend(new);
        for (relation, old) in &target.overrides {
            if new.is_none() && editor.get(*relation)?.members(OVERRIDING).len() == old.len() {
                editor.drop_override(self.owner, *relation, target.set, !members.is_empty() && !target.is_shared)?;
            } else {
                new.into_iter().for_each(|new| editor.push(*relation, OVERRIDING.attribute, new));
                old.iter().for_each(|&old| editor.take(*relation, OVERRIDING.attribute, old));
            }
            editor.release(old.iter().copied());
        }
        editor.release(target.old.iter().copied());
        Ok(if members.is_empty() {
            is_rooted.then_some((target.set, None)).or_else(|| {
                editor.release([target.set]);
                None
            })
        } else if target.is_shared {
            Some((target.set, Some(editor.copy_set(target.set, list.attribute, members.to_parameter())?)))
        } else {
            new.into_iter().for_each(|new| editor.push(target.set, list.attribute, new));
            target.old.iter().for_each(|&old| editor.take(target.set, list.attribute, old));
            None
        })
    }

    fn remove(self, editor: &mut Editor) -> Result<bool> {
        let (mut swaps, mut had_it) = (Vec::new(), false);
        for target in self.targets(editor.get(self.owner)?)?.into_iter().filter(Target::has_it) {
            let set = editor.get(target.set)?;
            match self.slot_of(set).filter(|_| target.list.is_none()) {
                Some(slot) if matches!(reflect::get(set, slot.attribute), Ok(Value::Unset)) => continue,
                Some(slot) if !slot.optional => return refuse(set, &format!("it must have a {}", slot.name)),
                _ => had_it = true,
            }
            swaps.extend(self.exchange(editor, &target, None)?);
        }
        editor.swap_sets(self.owner, &swaps).map(|()| had_it)
    }

    fn add_property(self, editor: &mut Editor, record: Record, description: Option<Parameter>) -> Result<UntypedKey> {
        let is_renamed = record.class.measure().is_none() && name!(IfcProperty.Specification).exists(editor.model);
        let description = description.map(|it| (if is_renamed { "Specification" } else { "Description" }, it));
        let values = record.values.into_iter().chain([("Name", label(editor.model, self.name)?)]).chain(description);
        editor.add(record.class.value().entity, values)
    }

    /// A set that holds only this property, which leaves those that the owner inherits as they are.
    fn add_set(self, editor: &mut Editor, record: Record) -> Result<()> {
        static FOR_RESOURCES: [(&Name, &Name, &str); 3] = [
            (name!(IfcMaterialDefinition), name!(IfcMaterialProperties.Properties), "Material"),
            (name!(IfcMaterial), name!(IfcExtendedMaterialProperties.ExtendedProperties), "Material"),
            (name!(IfcProfileDef), name!(IfcProfileProperties.Properties), "ProfileDefinition"),
        ];
        let owner = editor.get(self.owner)?;
        let resource = FOR_RESOURCES.iter().find(|(entity, list, _)| owner.is_of(entity) && list.exists(editor.model));
        if resource.is_none() && !owner.is_of(name!(IfcObjectDefinition)) {
            return Err(absent(owner, "it cannot have property sets"));
        }
        let as_quantity =
            record.for_set(true).filter(|_| record.class.measure().is_some() || self.set.starts_with("Qto_"));
        let record = as_quantity.filter(|_| resource.is_none()).or_else(|| record.for_set(false)).unwrap_or(record);
        let list = if record.class.measure().is_some() { QUANTITIES } else { sets::LISTS[0] };
        let mut values = vec![("Name", label(editor.model, self.set)?)];
        let properties = [self.add_property(editor, record, None)?].to_parameter();
        if let Some(&(_, list, owner)) = resource {
            values.extend([(list.attribute, properties), (owner, Parameter::Reference(self.owner))]);
            return editor.add(list.entity, values).map(drop);
        }
        if std::ptr::eq(list, QUANTITIES) && self.set.starts_with("Qto_") {
            values.push(("MethodOfMeasurement", "BaseQuantities".to_parameter()));
        }
        values.push((list.attribute, properties));
        let set = editor.add_root(list.entity, Some(self.owner), values)?;
        editor.attach(self.owner, set)
    }
}
