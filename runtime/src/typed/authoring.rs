//! The types that make a wrong edit a compile error.

use std::fmt;
use std::marker::PhantomData;

use crate::model::{Read, ToParameter};
use crate::schema::{AttributeId, EntityId};
use crate::{Binary, Entity, Instance, Is, Key, List, Logical, Parameter, Text, Value};

/// An explicit attribute that `Owner` declares, of type `T`. `Presence` is [`Required`] or [`Optional`].
pub struct Attribute<Owner, T, Presence> {
    pub(super) id: AttributeId,
    types: PhantomData<fn(Owner, T, Presence)>,
}

/// Marks an [`Attribute`] that must have a value.
#[derive(Debug)]
pub enum Required {}

/// Marks an [`Attribute`] that is OPTIONAL.
#[derive(Debug)]
pub enum Optional {}

impl<Owner, T, Presence> Attribute<Owner, T, Presence> {
    #[doc(hidden)]
    pub const fn new(id: u32) -> Self {
        Self { id: AttributeId(id), types: PhantomData }
    }
}

impl<Owner, T, Presence> Clone for Attribute<Owner, T, Presence> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Owner, T, Presence> Copy for Attribute<Owner, T, Presence> {}

impl<Owner, T, Presence> fmt::Debug for Attribute<Owner, T, Presence> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Attribute").field(&self.id.0).finish()
    }
}

/// An instance of `E` that has its required attributes, ready for [`Model::add`](crate::Model::add).
#[derive(Clone, Debug)]
#[must_use = "pass it to `Model::add`"]
pub struct New<E> {
    pub(super) values: Vec<(AttributeId, Parameter)>,
    /// The entities that it is beside `E`.
    pub(super) others: Vec<EntityId>,
    pub(super) entity: PhantomData<fn() -> E>,
}

impl<E> New<E> {
    /// Gives one more attribute a value.
    pub fn with<Owner, T, P>(mut self, attribute: Attribute<Owner, T, P>, value: impl Fits<T>) -> Self
    where
        E: Is<Owner>,
    {
        self.values.push((attribute.id, value.to_parameter()));
        self
    }

    /// Makes it a `Part` too, and so a complex instance. [`with`](Self::with) then takes the attributes of `Part`, and
    /// the instance's key is one to a `Part`.
    ///
    /// Adding it is refused if the schema forbids the combination, or if a required attribute of a part has no value.
    pub fn and<Part: Entity<Bindings = E::Bindings>>(mut self) -> New<Part::In<'static>>
    where
        E: Entity,
    {
        self.others.push(E::ID);
        New { values: self.values, others: self.others, entity: PhantomData }
    }
}

impl<E> Key<E> {
    /// The same key, as one to a supertype or a select, so that keys of several entities can share a list.
    pub fn upcast<T>(self) -> Key<T>
    where
        E: Is<T>,
    {
        self.cast()
    }
}

/// Members with the name of their aggregate type `T`, which a SELECT needs. `T::new` makes one.
#[derive(Clone, Debug)]
pub struct Tagged<T> {
    pub(super) value: Parameter,
    pub(super) ty: PhantomData<fn() -> T>,
}

/// A Rust value that can be written where the schema declares `T`.
///
/// | Declared | Takes |
/// | --- | --- |
/// | An entity | A [`Key`] or a handle, of it or of a subtype |
/// | A simple type, or a type defined on one | `&str`, `String`, `f64`, `i64`, `bool`, [`Logical`], [`Binary`], or the defined type |
/// | An enumeration | Its Rust enum |
/// | An aggregate | An array, a slice or a `Vec` of what its members take |
/// | A select | What its entities take, a value of one of its defined types or enumerations, or its Rust enum |
/// | Anything | A [`Parameter`], unchecked |
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be written where the schema declares `{T}`")]
pub trait Fits<T>: ToParameter {}

/// A type that takes plain Rust values: one that is not an entity, an enumeration or a select.
pub trait Declared {
    /// What it is underneath all defined types, with `'static` for its lifetime.
    type Underlying;
}

macro_rules! simple_types {
    ($($underlying:ty: $($ty:ty => |$value:ident| $parameter:expr),*;)*) => {$(
        impl Declared for $underlying {
            type Underlying = Self;
        }
        $(
            impl ToParameter for $ty {
                fn to_parameter(&self) -> Parameter {
                    let $value = self;
                    $parameter
                }
            }

            impl<T: Declared<Underlying = $underlying>> Fits<T> for $ty {}
        )*
    )*};
}

simple_types! {
    i64: i64 => |value| Parameter::Integer(*value);
    f64: f64 => |value| Parameter::Real(*value);
    Logical: Logical => |value| Parameter::Logical(*value);
    Binary: Binary => |bits| Parameter::Binary(bits.clone());
    Text<'static>:
        &str => |text| Parameter::String((*text).to_owned()),
        String => |text| Parameter::String(text.clone()),
        &String => |text| Parameter::String((*text).clone()),
        Text<'_> => |text| Parameter::String(text.to_string());
}

/// BOOLEAN and LOGICAL, which both take a `bool`.
pub trait Truth {}

impl Truth for bool {}

impl Truth for Logical {}

impl Declared for bool {
    type Underlying = Self;
}

impl ToParameter for bool {
    fn to_parameter(&self) -> Parameter {
        Parameter::Logical((*self).into())
    }
}

impl<T: Declared<Underlying: Truth>> Fits<T> for bool {}

macro_rules! aggregates {
    ($([$($generics:tt)*] $ty:ty,)*) => {$(
        impl<V: ToParameter, $($generics)*> ToParameter for $ty {
            fn to_parameter(&self) -> Parameter {
                Parameter::List(self.iter().map(V::to_parameter).collect())
            }
        }

        impl<Member, T, V, $($generics)*> Fits<T> for $ty
        where
            T: Declared<Underlying = List<'static, Member>>,
            V: Fits<Member>,
        {
        }
    )*};
}

aggregates! {
    [] Vec<V>,
    [] &Vec<V>,
    [] &[V],
    [const N: usize] [V; N],
}

impl<Member> Declared for List<'static, Member> {
    type Underlying = Self;
}

impl<'m, Member, T: Declared<Underlying = List<'static, Member>>, V: Read<'m> + Fits<Member>> Fits<T> for List<'m, V> {}

impl<V: ToParameter> ToParameter for Option<V> {
    fn to_parameter(&self) -> Parameter {
        self.as_ref().map_or(Parameter::Unset, V::to_parameter)
    }
}

impl<T, V: Fits<T>> Fits<Option<T>> for Option<V> {}

impl<E: Entity> ToParameter for E {
    fn to_parameter(&self) -> Parameter {
        self.as_instance().to_parameter()
    }
}

impl<T, E: Entity + Is<T>> Fits<T> for E {}

impl<E> ToParameter for Key<E> {
    fn to_parameter(&self) -> Parameter {
        Parameter::Reference(self.untyped())
    }
}

impl<T, E: Is<T>> Fits<T> for Key<E> {}

impl<T> ToParameter for Tagged<T> {
    fn to_parameter(&self) -> Parameter {
        self.value.clone()
    }
}

impl<T> Fits<T> for Parameter {}

impl Declared for Value<'static> {
    type Underlying = Self;
}

impl<T: Declared<Underlying = Value<'static>>> Fits<T> for Value<'_> {}

// GENERIC_ENTITY takes any instance, and GENERIC any instance or simple value too.
impl<E: Entity> Is<Instance<'static>> for E {}

impl<E: Entity> Is<Value<'static>> for E {}

impl Fits<Instance<'static>> for Instance<'_> {}

impl Fits<Instance<'static>> for Key<Instance<'static>> {}

macro_rules! generic_values {
    ($($ty:ty),*) => { $(impl Fits<Value<'static>> for $ty {})* };
}

generic_values!(i64, f64, bool, Logical, Binary, &str, String, Instance<'_>, Key<Instance<'static>>);
