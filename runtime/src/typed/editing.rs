//! The edits of a model that knows its bindings.

use super::authoring::Declared;
use super::foreign::Foreign;
use crate::model::ToParameter;
use crate::schema::{AttributeId, EntityId, Shape, Slot};
use crate::{
    Attribute, Bindings, Entity, Error, ErrorKind, Fits, Header, Is, Key, List, Model, New, Optional, Parameter,
    Result, UntypedKey,
};

type Values = Vec<(AttributeId, Parameter)>;

impl<B: Bindings> Model<B> {
    /// Adds an instance, under the next free name.
    pub fn add<E: Entity<Bindings = B>>(&mut self, new: New<E>) -> Result<Key<E>> {
        let (parts, values) = self.record(E::ID, &new.others, new.values)?;
        self.0.add_record(&parts, &values).map(Key::cast)
    }

    /// Gives an instance all new values, or makes it a subtype, keeping its name and its place.
    /// This is also how to mend a record that is broken or has the wrong number of values.
    pub fn replace<Old, E: Entity<Bindings = B>>(&mut self, key: Key<Old>, new: New<E>) -> Result<Key<E>> {
        let (parts, values) = self.record(E::ID, &new.others, new.values)?;
        self.0.replace_record(key.untyped(), &parts, &values).map(|()| key.cast())
    }

    /// Sets an attribute. The rest of the record keeps its bytes.
    pub fn set<E, Owner, T, P>(
        &mut self,
        key: Key<E>,
        attribute: Attribute<Owner, T, P>,
        value: impl Fits<T>,
    ) -> Result<()>
    where
        E: Entity<Bindings = B> + Is<Owner>,
    {
        let (attribute, value) = self.value(key.untyped(), attribute.id, value.to_parameter())?;
        self.0.set_value(key.untyped(), attribute, &value)
    }

    /// Clears an OPTIONAL attribute.
    pub fn unset<E, Owner, T>(&mut self, key: Key<E>, attribute: Attribute<Owner, T, Optional>) -> Result<()>
    where
        E: Entity<Bindings = B> + Is<Owner>,
    {
        self.set(key, attribute, Parameter::Unset)
    }

    /// Appends a member to an aggregate, at a cost that does not grow with it. One that is unset starts with this member.
    /// A SET, or a LIST OF UNIQUE, refuses a member that it has already.
    pub fn push<E, Owner, T, P, Member>(
        &mut self,
        key: Key<E>,
        attribute: Attribute<Owner, T, P>,
        member: impl Fits<Member>,
    ) -> Result<()>
    where
        E: Entity<Bindings = B> + Is<Owner>,
        T: Declared<Underlying = List<'static, Member>>,
    {
        let (attribute, member) = self.member(key.untyped(), attribute.id, &member)?;
        self.0.push_member(key.untyped(), attribute, &member)
    }

    /// Takes the first member with this value from an aggregate, as [`take_attribute`](Self::take_attribute) does.
    pub fn take<E, Owner, T, P, Member>(
        &mut self,
        key: Key<E>,
        attribute: Attribute<Owner, T, P>,
        member: impl Fits<Member>,
    ) -> Result<bool>
    where
        E: Entity<Bindings = B> + Is<Owner>,
        T: Declared<Underlying = List<'static, Member>>,
    {
        let (attribute, member) = self.member(key.untyped(), attribute.id, &member)?;
        self.0.take_member(key.untyped(), attribute, &member)
    }

    /// Copies an instance of another model with all that it refers to, as [`import_instance`](Self::import_instance) does.
    pub fn import<E: Entity<Bindings = B>>(&mut self, instance: E) -> Result<Key<E::In<'static>>> {
        self.import_instance(instance.as_instance()).map(Key::cast)
    }

    /// The parts and the values of a new record, as the model's schema numbers them.
    fn record(&self, entity: EntityId, others: &[EntityId], mut values: Values) -> Result<(Vec<EntityId>, Values)> {
        let foreign = Foreign::of::<B>(&self.0);
        let entities = others.iter().chain([&entity]).map(|&it| foreign.map_or(Ok(it), |foreign| foreign.entity(it)));
        let parts = self.0.parts_of(&entities.collect::<Result<Vec<_>>>()?);
        let shape = self.0.shape_for(&parts);
        if let Some(foreign) = foreign {
            let translated = values.into_iter().map(|(attribute, value)| foreign.translate(shape, attribute, value));
            values = translated.collect::<Result<_>>()?;
        }
        if !others.is_empty() {
            self.check_combination(shape, &values)?;
        }
        Ok((parts, values))
    }

    /// What the types check of one entity, and cannot of several.
    fn check_combination(&self, shape: &Shape, values: &Values) -> Result<()> {
        let tables = self.tables();
        let is_given = |slot: &Slot| values.iter().any(|(attribute, _)| tables[*attribute].origin == slot.origin);
        let missing = shape.slots.iter().find(|slot| !slot.optional && !slot.derived && !is_given(slot));
        let missing = missing.map(|slot| &tables[slot.origin]);
        let missing =
            missing.map(|it| format!("{}.{} needs a value; give it with `with`", tables[it.entity].name, it.name));
        let fault = shape.faults.first().cloned().or(missing);
        fault.map_or(Ok(()), |fault| Err(Error::new(ErrorKind::Value, format!("{}: {fault}", shape.name))))
    }

    fn value(&self, key: UntypedKey, attribute: AttributeId, value: Parameter) -> Result<(AttributeId, Parameter)> {
        let Some(foreign) = Foreign::of::<B>(&self.0) else { return Ok((attribute, value)) };
        let instance = self.resolve(key)?;
        foreign
            .translate(instance.shape(), attribute, value)
            .map_err(|error| foreign.locate(error, instance, attribute))
    }

    fn member(
        &self,
        key: UntypedKey,
        attribute: AttributeId,
        member: &dyn ToParameter,
    ) -> Result<(AttributeId, Parameter)> {
        Ok(match self.value(key, attribute, Parameter::List(vec![member.to_parameter()]))? {
            (attribute, Parameter::List(mut members)) => (attribute, members.remove(0)),
            other => other,
        })
    }
}

impl<B: super::support::Merging> Model<B> {
    /// Brings in another model of the same schema. Only the modules of `ifc-generated` have this.
    ///
    /// The other model comes under this model's project, in its units and in its contexts. What has a GlobalId that
    /// this model has already is the same thing, and stays as this model has it. A refused merge changes nothing.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        B::merge(&mut self.0, &other.0)
    }
}

/// The edits of [`UntypedModel`](crate::UntypedModel). They are not left to `DerefMut`, through which an argument could
/// not borrow the model.
impl<B: Bindings> Model<B> {
    /// Removes an instance, unless another refers to it.
    pub fn remove<E>(&mut self, key: Key<E>) -> Result<()> {
        self.0.remove(key)
    }

    /// Removes an instance and all that only it refers to, at any depth, and returns how many went.
    /// It is refused if an instance that stays refers to it.
    pub fn remove_deep<E>(&mut self, key: Key<E>) -> Result<usize> {
        self.0.remove_deep(key)
    }

    /// The same for several instances, which may refer to each other. Of what they use, those that `spare` picks stay.
    pub fn remove_deep_all(
        &mut self,
        keys: impl IntoIterator<Item = UntypedKey>,
        spare: impl Fn(crate::Instance<'_>) -> bool,
    ) -> Result<usize> {
        self.0.remove_deep_all(keys, spare)
    }

    /// Adds an instance by names, as [`UntypedModel::insert`](crate::UntypedModel::insert) does.
    pub fn insert<'a>(
        &mut self,
        entity: &str,
        values: impl IntoIterator<Item = (&'a str, Parameter)>,
    ) -> Result<UntypedKey> {
        self.0.insert(entity, values)
    }

    /// Sets an explicit attribute by name. The rest of the record keeps its bytes.
    pub fn set_attribute<E>(&mut self, key: Key<E>, attribute: &str, value: Parameter) -> Result<()> {
        self.0.set_attribute(key, attribute, value)
    }

    /// Appends a member to the aggregate of this name.
    pub fn push_attribute<E>(&mut self, key: Key<E>, attribute: &str, member: Parameter) -> Result<()> {
        self.0.push_attribute(key, attribute, member)
    }

    /// Takes the first member with this value from the aggregate of this name, and tells whether there was one.
    /// An OPTIONAL aggregate that may not be empty is unset when its last member goes.
    pub fn take_attribute<E>(&mut self, key: Key<E>, attribute: &str, member: Parameter) -> Result<bool> {
        self.0.take_attribute(key, attribute, member)
    }

    /// Copies an instance of another model of the same schema, with all that it refers to, under new names.
    /// What an earlier call copied is shared, not copied again, even if it has changed since.
    /// The IFC modules of `ifc-generated` convert its measures to this model's units.
    pub fn import_instance(&mut self, instance: crate::Instance<'_>) -> Result<UntypedKey> {
        B::import(&mut self.0, instance)
    }

    /// Replaces the header. Only the header entities that differ are written anew.
    pub fn set_header(&mut self, header: Header) {
        self.0.set_header(header);
    }
}
