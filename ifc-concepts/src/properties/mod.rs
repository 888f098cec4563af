//! Properties and quantities by name.

mod class;
mod content;
pub(crate) mod sets;
mod value;

use std::collections::HashSet;
use std::fmt;

use express_runtime::{Instance, Result, Text, Value, reflect};

pub use self::class::Class;
pub(crate) use self::content::Content;
pub use self::content::Datum;
pub use self::value::{Bounded, PropertyValue};
use crate::names::{ByName, readable};
use crate::structure::definers;

/// Complex properties may share their parts, so that a small file could hold a vast tree, or a cycle.
const PARTS_LIMIT: usize = 100_000;
const DEPTH_LIMIT: usize = 32;

/// A property or a quantity of an object, a type, a material or a profile.
///
/// ```
/// /// Prints what an element's `properties` gives.
/// fn print(properties: &[ifc_concepts::Property]) -> express_runtime::Result<()> {
///     for property in properties.iter().filter(|it| !it.is_inherited()) {
///         println!("{}.{} = {}", property.set_name(), property.name(), property.value_in_si()?);
///     }
///     Ok(())
/// }
/// ```
#[derive(Clone)]
pub struct Property<'m> {
    set: Instance<'m>,
    set_name: Text<'m>,
    name: Text<'m>,
    /// The set itself, where the property is one of its attributes.
    instance: Instance<'m>,
    slot: Option<reflect::Slot<'m>>,
    is_inherited: bool,
}

/// The properties of an owner, then those of its type that it does not override.
pub fn properties(owner: Instance<'_>) -> Result<Vec<Property<'_>>> {
    properties_in(owner, |_| true)
}

/// The first of [`properties`] that has these names.
pub fn property<'m>(owner: Instance<'m>, set: &str, name: &str) -> Result<Option<Property<'m>>> {
    Ok(properties_of_set(owner, set)?.into_iter().find(|it| it.name == name))
}

/// Own properties come before inherited ones, and a set of the very name before one that stands for it.
pub(crate) fn properties_of_set<'m>(owner: Instance<'m>, set: &str) -> Result<Vec<Property<'m>>> {
    let mut properties = properties_in(owner, |name| sets::answers_to(name, set))?;
    properties.sort_by_key(|it| (it.is_inherited, it.set_name != set));
    Ok(properties)
}

fn properties_in(owner: Instance<'_>, wanted: impl Fn(&str) -> bool) -> Result<Vec<Property<'_>>> {
    let of = |owner, is_inherited| -> Result<_> {
        let mut properties = Vec::new();
        for set in sets::own_sets(owner)? {
            let set_name = sets::set_name(set)?;
            if wanted(&set_name) {
                let blank = Property { set, set_name, name: Text::default(), instance: set, slot: None, is_inherited };
                let start = properties.len();
                blank.list(&mut properties)?;
                blank.apply_overrides(owner, &mut properties, start)?;
            }
        }
        Ok(properties)
    };
    let mut properties = of(owner, false)?;
    for definer in definers(owner)? {
        let mut inherited = of(definer, true)?;
        if !inherited.is_empty() {
            let nearer: HashSet<_> = properties.iter().map(|it| (it.set_name(), it.name())).collect();
            inherited.retain(|it| !nearer.contains(&(it.set_name(), it.name())));
        }
        properties.append(&mut inherited);
    }
    Ok(properties)
}

impl<'m> Property<'m> {
    /// Adds the properties of `self.set`, each otherwise like `self`.
    fn list(&self, properties: &mut Vec<Self>) -> Result<()> {
        if let Some(list) = sets::list_of(self.set) {
            for member in readable(self.set.members(list))? {
                properties.push(self.beside(member)?);
            }
        } else {
            let is_set = |slot: &reflect::Slot| !matches!(reflect::get(self.set, slot.attribute), Ok(Value::Unset));
            let attributes = sets::attributes_of(self.set).filter(is_set);
            properties.extend(attributes.map(|slot| Self { name: slot.name.into(), slot: Some(slot), ..self.clone() }));
        }
        Ok(())
    }

    /// Puts an owner's overriding properties in the place of those of `self.set`, which begin at `start`.
    fn apply_overrides(&self, owner: Instance<'m>, properties: &mut Vec<Self>, start: usize) -> Result<()> {
        for relation in sets::overrides(owner, self.set) {
            for member in readable(relation.members(sets::OVERRIDING))? {
                let property = self.beside(member)?;
                match properties[start..].iter_mut().find(|it| it.name() == property.name()) {
                    Some(overridden) => *overridden = property,
                    None => properties.push(property),
                }
            }
        }
        Ok(())
    }

    fn beside(&self, instance: Instance<'m>) -> Result<Self> {
        Ok(Self { name: sets::property_name(instance)?, instance, set_name: self.set_name.clone(), ..*self })
    }

    /// The name of its set, such as `Pset_WallCommon`; empty if that has none.
    pub fn set_name(&self) -> &str {
        &self.set_name
    }

    /// Its name, such as `FireRating`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it comes from the owner's type, or from the part of a type that the owner reflects.
    pub fn is_inherited(&self) -> bool {
        self.is_inherited
    }

    /// The set that holds it.
    pub fn set(&self) -> Instance<'m> {
        self.set
    }

    /// The IfcProperty or IfcPhysicalQuantity. For an attribute of a set such as IfcDoorLiningProperties, the set.
    pub fn instance(&self) -> Instance<'m> {
        self.instance
    }

    /// The value as the file has it.
    pub fn value(&self) -> Result<PropertyValue<'m>> {
        self.value_by(Datum::as_written, DEPTH_LIMIT, &mut { PARTS_LIMIT })
    }

    /// The value with every measure in SI units: metres, kilograms, seconds, kelvins, radians and what derives from them.
    /// A unit that cannot be converted is an error.
    pub fn value_in_si(&self) -> Result<PropertyValue<'m>> {
        self.value_by(Datum::in_si, DEPTH_LIMIT, &mut { PARTS_LIMIT })
    }

    pub(crate) fn content(&self) -> Result<Content<'m>> {
        match self.slot {
            Some(slot) => Content::of_attribute(self.instance, slot),
            None => Content::of(self.instance),
        }
    }

    /// The properties within a complex one.
    pub(crate) fn parts(&self, parts: Vec<Instance<'m>>) -> Result<Vec<Self>> {
        parts.into_iter().map(|part| self.beside(part)).collect()
    }

    fn value_by(
        &self,
        convert: fn(&Datum<'m>) -> Result<PropertyValue<'m>>,
        depth: usize,
        budget: &mut usize,
    ) -> Result<PropertyValue<'m>> {
        Ok(match self.content()? {
            Content::Single(datum) => convert(&datum)?,
            Content::List(data) => PropertyValue::List(data.iter().map(convert).collect::<Result<_>>()?),
            Content::Bounded(bounds) => PropertyValue::Bounded(Box::new(bounds.try_map(|it| convert(&it).map(Some))?)),
            Content::Table(rows) => {
                PropertyValue::Table(rows.iter().map(|(a, b)| Ok((convert(a)?, convert(b)?))).collect::<Result<_>>()?)
            }
            Content::Complex(parts) => {
                let too_large = || self.instance.fault("complex properties form a cycle, or too large a tree");
                let depth = depth.checked_sub(1).ok_or_else(too_large)?;
                *budget = budget.checked_sub(parts.len()).ok_or_else(too_large)?;
                let entry = |part: Self| Ok((part.name.clone(), part.value_by(convert, depth, budget)?));
                PropertyValue::Complex(self.parts(parts)?.into_iter().map(entry).collect::<Result<_>>()?)
            }
        })
    }
}

impl fmt::Debug for Property<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Property");
        fields.field("set_name", &self.set_name).field("name", &self.name).field("value", &self.value()).finish()
    }
}
