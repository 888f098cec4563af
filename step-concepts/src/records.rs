//! Reading instances by [`Name`], whatever their schema.

use express_runtime::support::Read;
use express_runtime::{Error, ErrorKind, Instance, List, Result, UntypedModel, Value, reflect};

use crate::names::Name;

pub(crate) trait Record<'m>: Copy {
    /// Whether it is of the name's entity.
    fn is_of(self, name: &Name) -> bool;

    /// The value of the name's attribute. It is an error if the instance is of another entity.
    fn read<T: Read<'m>>(self, name: &Name) -> Result<T>;

    /// The instances of the name's entity that refer to it through the name's attribute.
    fn users(self, name: &Name) -> impl Iterator<Item = Instance<'m>> + use<'m, Self>;

    /// An error that names it.
    fn fault(self, message: &str) -> Error;

    fn is_any(self, names: &[&Name]) -> bool {
        names.iter().any(|name| self.is_of(name))
    }

    /// The instance that the attribute refers to.
    fn follow(self, name: &Name) -> Result<Instance<'m>> {
        self.read(name)
    }

    /// The same, or none if the instance is of another entity or the attribute is unset.
    fn try_follow(self, name: &Name) -> Result<Option<Instance<'m>>> {
        if self.is_of(name) { self.read(name) } else { Ok(None) }
    }

    /// The instances in an aggregate, which may hold other values too. There are none if it is of another entity.
    fn members(self, name: &Name) -> Result<Vec<Instance<'m>>> {
        let Some(list) = self.is_of(name).then(|| self.read::<List<Value>>(name)).transpose()? else {
            return Ok(Vec::new());
        };
        list.iter().filter_map(|member| member.map(|it| it.as_instance()).transpose()).collect()
    }
}

impl<'m> Record<'m> for Instance<'m> {
    #[inline]
    fn is_of(self, name: &Name) -> bool {
        name.ids(self.model().schema()).is_some_and(|(entity, _)| reflect::is(self, entity))
    }

    fn read<T: Read<'m>>(self, name: &Name) -> Result<T> {
        let schema = self.model().schema();
        match name.ids(schema) {
            Some((entity, Some(attribute))) if reflect::is(self, entity) => reflect::get(self, attribute),
            Some((entity, _)) if !reflect::is_untyped(self) => {
                Err(self.fault(&format!("it is used where a {} belongs", reflect::entity_name(schema, entity))))
            }
            _ => Err(unreadable(self)),
        }
    }

    fn users(self, name: &Name) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let ids = name.ids(self.model().schema()).and_then(|(entity, attribute)| Some((entity, attribute?)));
        ids.into_iter().flat_map(move |(entity, attribute)| reflect::users(self, entity, attribute))
    }

    fn fault(self, message: &str) -> Error {
        reflect::error(self, ErrorKind::Value, message)
    }
}

/// The instances of the name's entity, in file order.
pub(crate) fn all<'m>(model: &'m UntypedModel, name: &Name) -> Vec<Instance<'m>> {
    name.ids(model.schema()).map(|(entity, _)| reflect::instances(model, &[entity])).unwrap_or_default()
}

/// The error for a record that is needed, and that is broken or of an entity that the schema lacks.
pub(crate) fn unreadable(instance: Instance<'_>) -> Error {
    instance.fault(&format!("it is needed, but cannot be read with the schema {}", instance.model().schema().name()))
}

/// Whether a record that the schema says nothing of is written with a keyword that ends in one of these ways.
pub(crate) fn seems_to_be(instance: Instance<'_>, endings: &[&str]) -> bool {
    reflect::is_untyped(instance)
        && instance.entity_name().to_ascii_uppercase().split('+').any(|it| endings.iter().any(|end| it.ends_with(end)))
}
