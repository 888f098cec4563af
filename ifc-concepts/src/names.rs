//! Entities and attributes by name, each looked up once for a schema. What the model's release lacks is absent.

use express_runtime::reflect::{self, AttributeId, Ids, Lookup};
use express_runtime::support::Read;
use express_runtime::{Entity, Error, ErrorKind, Instance, Result, Text, UntypedModel, Value};

/// `name!(IfcWall)` or `name!(IfcRoot.Name)`. The attribute may be an inherited one.
macro_rules! name {
    ($entity:ident $(. $attribute:ident)?) => {{
        static NAME: $crate::names::Name =
            $crate::names::Name::new(stringify!($entity), concat!($(stringify!($attribute))?));
        &NAME
    }};
}

pub(crate) use name;

#[derive(Debug)]
pub(crate) struct Name {
    pub entity: &'static str,
    /// Empty if it names only an entity.
    pub attribute: &'static str,
    lookup: Lookup,
}

impl Name {
    pub const fn new(entity: &'static str, attribute: &'static str) -> Self {
        Self { entity, attribute, lookup: Lookup::new(entity, attribute) }
    }

    #[inline]
    fn ids(&self, model: &UntypedModel) -> Ids {
        self.lookup.ids(model.schema())
    }

    /// The attribute, if the instance is of the entity and its release has the attribute.
    #[inline]
    pub fn on(&self, instance: Instance<'_>) -> Option<AttributeId> {
        self.ids(instance.model()).filter(|&(entity, _)| reflect::is(instance, entity))?.1
    }

    /// Whether the model's release has the attribute, and it may hold the instance.
    pub fn admits(&self, instance: Instance<'_>) -> bool {
        self.ids(instance.model()).and_then(|it| it.1).is_some_and(|attribute| reflect::admits(attribute, instance))
    }

    /// Whether the model's release has the entity, and the attribute if one is named.
    pub fn exists(&self, model: &UntypedModel) -> bool {
        self.ids(model).is_some_and(|(_, attribute)| attribute.is_some() || self.attribute.is_empty())
    }

    /// Fails if a broken record of the entity mentions the instance, since an answer would lack what that says.
    pub fn check_users_of(&self, instance: Instance<'_>) -> Result<()> {
        let broken = self.ids(instance.model()).and_then(|(entity, _)| reflect::unreadable_user(instance, entity));
        broken.map_or(Ok(()), |it| Err(it.fault(&format!("its record is broken, and seems to refer to {instance}"))))
    }

    /// The instances of the entity, in file order.
    pub fn all<'m>(&self, model: &'m UntypedModel) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        model.instances_of(self.entity).into_iter().flatten()
    }
}

/// A relationship, by the attribute at each end.
pub(crate) struct Relation {
    pub relating: &'static Name,
    pub related: &'static Name,
}

/// `relation!(IfcRelAggregates: RelatingObject => RelatedObjects)`
macro_rules! relation {
    ($entity:ident: $relating:ident => $related:ident) => {
        $crate::names::Relation {
            relating: $crate::names::name!($entity.$relating),
            related: $crate::names::name!($entity.$related),
        }
    };
}

pub(crate) use relation;

impl Relation {
    /// What is at the relating end of the relationships that have the instance at the other.
    pub fn up<'m>(&self, instance: Instance<'m>) -> Vec<Instance<'m>> {
        instance.users(self.related).flat_map(|it| it.members(self.relating)).collect()
    }

    /// The same, the other way.
    pub fn down<'m>(&self, instance: Instance<'m>) -> Vec<Instance<'m>> {
        instance.users(self.relating).flat_map(|it| it.members(self.related)).collect()
    }

    /// [`up`](Self::up), or an error if a broken record may hold more.
    pub fn all_up<'m>(&self, instance: Instance<'m>) -> Result<Vec<Instance<'m>>> {
        self.related.check_users_of(instance).map(|()| self.up(instance))
    }

    /// [`down`](Self::down), or an error if a broken record may hold more.
    pub fn all_down<'m>(&self, instance: Instance<'m>) -> Result<Vec<Instance<'m>>> {
        self.relating.check_users_of(instance).map(|()| self.down(instance))
    }
}

/// The first that one of the relations leads up to. If there is none, a broken record that may hold it is an error.
pub(crate) fn first_up<'m>(relations: &[&Relation], instance: Instance<'m>) -> Result<Option<Instance<'m>>> {
    match relations.iter().find_map(|relation| relation.up(instance).first().copied()) {
        None => relations.iter().try_for_each(|relation| relation.related.check_users_of(instance)).map(|()| None),
        found => Ok(found),
    }
}

pub(crate) trait ByName<'m>: Copy {
    fn is_of(self, entity: &Name) -> bool;

    /// The attribute's value; none if it is unset, or the instance has no such attribute.
    fn read<T: Read<'m>>(self, attribute: &Name) -> Result<Option<T>>;

    fn text(self, attribute: &Name) -> Result<Option<Text<'m>>> {
        self.read(attribute)
    }

    /// The one instance that the attribute refers to. A reference to nothing is an error.
    fn link(self, attribute: &Name) -> Result<Option<Instance<'m>>> {
        self.read(attribute)
    }

    /// The instances that the attribute holds, be it one or a list. What refers to nothing is no member.
    fn members(self, attribute: &Name) -> Vec<Instance<'m>> {
        self.read(attribute).ok().flatten().map(instances_in).unwrap_or_default()
    }

    /// The instances that refer to this one through the attribute.
    fn users(self, attribute: &Name) -> impl Iterator<Item = Instance<'m>> + use<'m, Self>;

    fn fault(self, message: &str) -> Error;
}

impl<'m> ByName<'m> for Instance<'m> {
    #[inline]
    fn is_of(self, entity: &Name) -> bool {
        entity.ids(self.model()).is_some_and(|(entity, _)| reflect::is(self, entity))
    }

    fn read<T: Read<'m>>(self, attribute: &Name) -> Result<Option<T>> {
        attribute.on(self).map_or(Ok(None), |attribute| reflect::get(self, attribute))
    }

    fn users(self, attribute: &Name) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let users = |(entity, attribute): (_, Option<_>)| Some(reflect::users(self, entity, attribute?));
        attribute.ids(self.model()).and_then(users).into_iter().flatten()
    }

    fn fault(self, message: &str) -> Error {
        reflect::error(self, ErrorKind::Value, message)
    }
}

pub(crate) fn instances_in(value: Value<'_>) -> Vec<Instance<'_>> {
    match value {
        Value::Instance(instance) => vec![instance],
        Value::List(list) => {
            let instance = |member| if let Ok(Value::Instance(it)) = member { Some(it) } else { None };
            list.iter().filter_map(instance).collect()
        }
        Value::Typed(_, inner) => instances_in(*inner),
        _ => Vec::new(),
    }
}

/// The instances without those that a partial schema leaves out. Any other that cannot be read is an error,
/// because the answer would lack what it holds.
pub(crate) fn readable(mut instances: Vec<Instance<'_>>) -> Result<Vec<Instance<'_>>> {
    instances.retain(|&it| !reflect::is_left_out(it));
    match instances.iter().find(|&&it| reflect::is_untyped(it)) {
        Some(unreadable) => Err(unreadable.fault("its record is broken, or its entity is not in the schema")),
        None => Ok(instances),
    }
}

/// A value by its position, for records that the schema in use may not declare.
pub(crate) fn at(instance: Instance<'_>, position: usize) -> Result<Value<'_>> {
    let missing = || instance.fault("the record has too few values");
    instance.parameters().nth(position).ok_or_else(missing)?.1
}

/// Whether a record is of exactly this entity, which the schema in use may not declare.
pub(crate) fn is_record_of(instance: Instance<'_>, entity: &str) -> bool {
    instance.entity_name().eq_ignore_ascii_case(entity)
}

/// `start`, what `next` gives for it, and so on to the end.
pub(crate) fn chain<'m>(
    start: Instance<'m>,
    what: &str,
    mut next: impl FnMut(Instance<'m>) -> Result<Option<Instance<'m>>>,
) -> Result<Vec<Instance<'m>>> {
    let mut links = vec![start];
    while let Some(link) = next(links[links.len() - 1])? {
        // In a cycle, the link halfway along is sooner or later met again.
        if link == links[links.len() / 2] {
            return Err(link.fault(&format!("{what} form a cycle")));
        }
        links.push(link);
    }
    Ok(links)
}

/// The instance as an `E`, which its place in the model says that it is.
pub fn handle<E: Entity>(instance: Instance<'_>) -> Result<E::In<'_>> {
    instance.downcast::<E>().ok_or_else(|| {
        let entity = std::any::type_name::<E>().rsplit("::").next().unwrap_or_default().trim_end_matches("<'_>");
        instance.fault(&format!("it is no {entity} that these bindings know"))
    })
}

/// The same for several, without those that a partial schema leaves out.
pub fn handles<E: Entity>(instances: Vec<Instance<'_>>) -> Result<Vec<E::In<'_>>> {
    readable(instances)?.into_iter().map(handle::<E>).collect()
}
