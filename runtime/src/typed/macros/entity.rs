//! Entities.

/// Makes a struct around its first supertype, or around `Instance`, an entity. It `Is` what the first list has, and
/// what that supertype passes on. It passes on the second list, and what the entity after `+` does. With
/// `printed: false` it has no `Display`, whose `to_string` would hide an accessor.
///
/// A schema has thousands of entities, and each function or `impl` here adds a percent or two to its build. So the
/// usual traits are written out: deriving them would add items that a handle does not need. Methods are
/// called by their paths, since a dot makes rustc search every supertype.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity {
    (
        $name:ident $(: $parent:ident)?, $id:literal, [$($is:ty),*], [$($passed_on:ty),*] $(+ $also:ident)?
        $(, printed: $printed:tt)?
    ) => {
        impl<'m> $name<'m> {
            /// The handle without its type.
            #[inline]
            pub fn instance(&self) -> $crate::Instance<'m> {
                $crate::__entity!(@instance self $($parent)?)
            }

            /// A key that outlives this borrow of the model, for editing.
            #[inline]
            pub fn key(&self) -> $crate::Key<$name<'static>> {
                $crate::support::key(Self::instance(self))
            }

            /// The same instance as one of its supertypes.
            pub fn upcast<Supertype: $crate::Entity>(&self) -> Supertype::In<'m>
            where
                Self: $crate::Is<Supertype::In<'static>>,
            {
                <Supertype as $crate::Entity>::wrap(Self::instance(self))
            }

            // Programs of the first release reach `Instance::to_string` through `Deref`, and rely on its result.
            /// The instance's name alone: `#12`. Printing with `{}` adds its entity.
            $(#[cfg($printed)])?
            #[allow(clippy::inherent_to_string_shadow_display)]
            #[inline]
            pub fn to_string(&self) -> ::std::string::String {
                $crate::support::name(Self::instance(self))
            }
        }

        impl $crate::Entity for $name<'_> {
            type Bindings = Schema;
            type In<'m> = $name<'m>;

            const NUMBER: u32 = $id;

            #[inline]
            fn wrap(instance: $crate::Instance<'_>) -> $name<'_> {
                $name($(<$parent as $crate::Entity>::wrap)?(instance))
            }
        }

        // Rustdoc would list every supertype's `key` and `upcast`, and constants that a subtype cannot name.
        #[cfg_attr(doc, doc(hidden))]
        impl<'m> ::core::ops::Deref for $name<'m> {
            type Target = $crate::__entity!(@parent 'm $($parent)?);

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl ::core::fmt::Debug for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }

        impl ::core::marker::Copy for $name<'_> {}

        impl ::core::clone::Clone for $name<'_> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl ::core::cmp::Eq for $name<'_> {}

        impl ::core::cmp::PartialEq for $name<'_> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.0 == other.0
            }
        }

        impl ::core::hash::Hash for $name<'_> {
            fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H) {
                ::core::hash::Hash::hash(&self.0, state)
            }
        }

        $(#[cfg($printed)])?
        impl ::core::fmt::Display for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::support::display(Self::instance(self), f)
            }
        }

        $crate::__entity!(@common $name $($parent)?);
        $crate::__serialize!('m $name<'m>, $crate::Entity::as_instance);
        $(impl $crate::Is<$is> for $name<'_> {})*
        $(impl $crate::support::PassesOn<$passed_on> for $name<'static> {})*
        $(impl<__T> $crate::support::PassesOn<__T> for $name<'static> where $also<'static>: $crate::support::PassesOn<__T> {})?
        $(
            #[diagnostic::do_not_recommend]
            impl<__T> $crate::Is<__T> for $name<'_> where $parent<'static>: $crate::support::PassesOn<__T> {}
        )?
    };
    // A subtype has these through `Deref`, so it declares them only to be documented.
    (@common $name:ident $parent:ident) => {
        #[cfg(doc)]
        $crate::__entity!(@common $name);
    };
    (@common $name:ident) => {
        impl<'m> $name<'m> {
            /// The instance's name: 12 for `#12`. It is 0 for one that a derived attribute or a function made.
            #[inline]
            pub fn id(&self) -> u64 {
                Self::instance(self).id()
            }

            /// Whether it is this entity of the same module, or a subtype of it.
            #[inline]
            pub fn is<E: $crate::Entity<Bindings = Schema>>(&self) -> bool {
                Self::instance(self).is::<E>()
            }

            /// The instance as this entity of the same module, if it is one.
            #[inline]
            pub fn downcast<E: $crate::Entity<Bindings = Schema>>(&self) -> ::core::option::Option<E::In<'m>> {
                Self::instance(self).downcast::<E>()
            }
        }
    };
    (@instance $this:ident) => { $this.0 };
    (@instance $this:ident $parent:ident) => { $parent::instance(&$this.0) };
    (@parent $m:lifetime) => { $crate::Instance<$m> };
    (@parent $m:lifetime $parent:ident) => { $parent<$m> };
}

/// Completes the enum of an entity's direct subtypes. It is given the positions of those that are a struct around this
/// very entity, which rustc checks much sooner, then those of the others, and the entity at each position. Deriving its
/// traits would cost a twentieth of a schema's build.
#[doc(hidden)]
#[macro_export]
macro_rules! __subtypes {
    ($name:ident: $supertype:ident, [$($h:literal $heir:ident),*], [$($o:literal $other:ident),*], $entities:tt) => {
        impl<'m> $name<'m> {
            const ENTITIES: &'static [u32] = &$entities;

            #[inline]
            fn at(of: $supertype<'m>, position: usize) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(match position {
                    $($h => Self::$heir($heir(of)),)*
                    $($o => Self::$other(<$other as $crate::Entity>::wrap(of.instance())),)*
                    _ => return ::core::option::Option::None,
                })
            }
        }

        impl ::core::marker::Copy for $name<'_> {}

        impl ::core::clone::Clone for $name<'_> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl ::core::fmt::Debug for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let held = match *self {
                    $(Self::$heir(ref it) => (::core::stringify!($heir), $heir::instance(it)),)*
                    $(Self::$other(ref it) => (::core::stringify!($other), $other::instance(it)),)*
                };
                $crate::support::debug_variant(held, f)
            }
        }
    };
}
