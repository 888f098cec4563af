//! A model that knows its bindings.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::path::Path;

use express_tables::header_fits;

use super::foreign::Foreign;
use crate::schema::EntityId;
use crate::{
    Attribute, Bindings, Entity, Error, ErrorKind, Fits, Key, OpenOptions, Result, Schema, Source, UntypedModel,
};

/// A model of the schema that `B` was generated from. Each generated module names it `Model`.
///
/// It derefs to [`UntypedModel`], which validates and saves.
pub struct Model<B>(pub(super) UntypedModel, PhantomData<fn() -> B>);

impl<B: Bindings> Model<B> {
    /// A model with no instances. In a module for several schemas, it is of the newest.
    pub fn new() -> Self {
        Self(UntypedModel::new(B::schema()), PhantomData)
    }

    /// A model with no instances, of the schema with this name among the module's.
    pub fn for_schema(schema: &str) -> Result<Self> {
        Ok(Self(UntypedModel::new(Self::schema_named(schema)?), PhantomData))
    }

    /// Reads a file. Faults in its records are findings, not errors.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(Source::open(path)?, &OpenOptions::new())
    }

    /// Reads a file's bytes.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::read(Source::from_bytes(bytes)?, &OpenOptions::new())
    }

    /// Reads all that a reader gives.
    pub fn from_reader(reader: impl std::io::Read) -> Result<Self> {
        Self::read(Source::from_reader(reader)?, &OpenOptions::new())
    }

    /// Reads a source, with options.
    pub fn read(source: Source, options: &OpenOptions) -> Result<Self> {
        #[cfg(feature = "migrate")]
        if B::__earlier().is_some() {
            return Self::read_any_version(source, options);
        }
        let mut options = options.clone();
        let known = (!B::HEADER_NAMES.is_empty()).then(|| Self::schema_known_as(&source.header().schemas)).flatten();
        options.any_schema |= known.is_some();
        let schema = match (known, B::merged()) {
            (Some(known), _) => known,
            (None, Some(merged)) => merged
                .for_header(&source.header(), options.any_schema)
                .map_err(|it| it.in_file(source.name.as_deref()))?,
            (None, None) => B::schema(),
        };
        options.relatives = options.relatives.or_else(|| B::merged().map(|merged| merged.relatives()));
        Ok(Self(UntypedModel::read(schema, source, &options)?, PhantomData))
    }

    /// The module's schema that the catalogue knows by these entries of a header.
    fn schema_known_as(entries: &[impl AsRef<str>]) -> Option<&'static Schema> {
        let &(_, position) = B::HEADER_NAMES.iter().find(|(pattern, _)| header_fits(pattern, entries))?;
        Some(B::merged().map_or_else(B::schema, |merged| merged.1[position].schema()))
    }

    /// Reads a source with the schema of this name among the module's, whatever its header names.
    pub fn read_as(schema: &str, source: Source, options: &OpenOptions) -> Result<Self> {
        Ok(Self(
            UntypedModel::read(Self::schema_named(schema)?, source, &options.clone().any_schema(true))?,
            PhantomData,
        ))
    }

    /// The module's schema that has this name in any letter case, or of which it names a variant such as `IFC4X3_RC2`.
    pub fn schema_named(name: &str) -> Result<&'static Schema> {
        let found = Self::schema_known_as(&[name]).or_else(|| match B::merged() {
            Some(merged) => merged.named(&[name.to_owned()]),
            None => Some(B::schema()).filter(|own| Schema::are_variants(own.name(), name)),
        });
        found.ok_or_else(|| {
            let own = B::merged().map_or_else(|| B::schema().name().to_owned(), |merged| merged.names());
            Error::new(ErrorKind::Schema, format!("these bindings are for {own}, not for {name}"))
        })
    }

    /// Chooses the namespace that the model's XML is written in, as [`UntypedModel::set_xml_namespace`] does.
    #[cfg(feature = "xml")]
    pub fn set_xml_namespace(&mut self, namespace: &str) -> Result<()> {
        self.0.set_xml_namespace(namespace)
    }

    /// The instances of `E` and of its subtypes, in file order.
    pub fn all<E: Entity<Bindings = B>>(&self) -> impl Iterator<Item = E::In<'_>> {
        population::<B>(&self.0, E::ID).map(|index| E::wrap(self.0.at(index)))
    }

    /// The instance that the file calls `#id`, if there is one and it is an `E`.
    pub fn by_id<E: Entity<Bindings = B>>(&self, id: u64) -> Option<E::In<'_>> {
        self.0.instance(id)?.downcast::<E>()
    }

    /// The instance that a key stands for.
    pub fn get<E: Entity<Bindings = B>>(&self, key: Key<E>) -> Result<E::In<'_>> {
        self.0.resolve(key).map(E::wrap)
    }

    /// The first instance whose attribute has this value: for a UNIQUE attribute of a valid model, the only one.
    /// The first search makes an index of the attribute, which then follows edits.
    pub fn find<E: Entity<Bindings = B>, T, P>(
        &self,
        attribute: Attribute<E, T, P>,
        value: impl Fits<T>,
    ) -> Option<E::In<'_>> {
        let origins = match Foreign::of::<B>(&self.0) {
            None => vec![self.tables()[attribute.id].origin],
            Some(foreign) => foreign.origins(attribute.id),
        };
        let value = value.to_parameter();
        let found = origins.into_iter().flat_map(|origin| self.0.search(origin, &value));
        found.filter(|it| it.is::<E>()).min().map(E::wrap)
    }

    /// For crates that extend the bindings. The model must be of one of the module's schemas.
    #[doc(hidden)]
    pub fn from_untyped(model: UntypedModel) -> Self {
        Self(model, PhantomData)
    }

    /// For crates that extend the bindings. The model must keep its schema.
    #[doc(hidden)]
    pub fn untyped_mut(&mut self) -> &mut UntypedModel {
        &mut self.0
    }

    /// The model without its bindings.
    pub fn into_untyped(self) -> UntypedModel {
        self.0
    }
}

/// Not generic over the entity, so that it is compiled once.
fn population<B: Bindings>(model: &UntypedModel, entity: EntityId) -> impl Iterator<Item = u32> {
    let foreign = Foreign::of::<B>(model);
    model.instances_where(move |shape| foreign.map_or_else(|| shape.is(entity), |it| it.binding(shape).is(entity)))
}

impl<B> Clone for Model<B> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<B: Bindings> Default for Model<B> {
    fn default() -> Self {
        Self::new()
    }
}

impl<B> Deref for Model<B> {
    type Target = UntypedModel;

    fn deref(&self) -> &UntypedModel {
        &self.0
    }
}

impl<B> fmt::Debug for Model<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
