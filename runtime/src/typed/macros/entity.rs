//! Entities.

/// Makes a struct around its first supertype, or around `Instance`, an entity. It `Is` what the first list has, and
/// what that supertype passes on. It passes on the second list. With `unprinted` it has no `Display`, whose
/// `to_string` would hide an accessor.
///
/// A schema has thousands of entities, and each function or `impl` here adds a percent or two to its build. So the
/// usual traits are written out: deriving them would add items that a handle does not need.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity {
    ($name:ident $(: $parent:ident)?, $id:expr, [$($is:ty),*], [$($passed_on:ty),*] $(, $unprinted:ident)?) => {
        impl<'m> $name<'m> {
            /// The handle without its type.
            #[inline]
            pub fn instance(&self) -> $crate::Instance<'m> {
                $crate::__entity!(@instance self $($parent)?)
            }

            /// A key that outlives this borrow of the model, for editing.
            #[inline]
            pub fn key(&self) -> $crate::Key<$name<'static>> {
                $crate::support::key(self.instance())
            }

            /// The same instance as one of its supertypes.
            pub fn upcast<Supertype: $crate::Entity>(&self) -> Supertype::In<'m>
            where
                Self: $crate::Is<Supertype::In<'static>>,
            {
                Supertype::wrap(self.instance())
            }

            $crate::__entity!(@to_string $($unprinted)?);
        }

        impl $crate::Entity for $name<'_> {
            type Bindings = Schema;
            type In<'m> = $name<'m>;
            type Untyping = $crate::support::ByDeref;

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
                ::core::cmp::PartialEq::eq(&self.0, &other.0)
            }
        }

        impl ::core::hash::Hash for $name<'_> {
            fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H) {
                ::core::hash::Hash::hash(&self.0, state)
            }
        }

        $crate::__entity!(@display $name $($unprinted)?);
        $crate::__entity!(@common $name $($parent)?);
        $crate::__serialize!('m $name<'m>, $crate::Entity::as_instance);
        $(impl $crate::Is<$is> for $name<'_> {})*
        $(impl $crate::support::PassesOn<$passed_on> for $name<'static> {})*
        $(
            #[diagnostic::do_not_recommend]
            impl<__T> $crate::Is<__T> for $name<'_> where $parent<'static>: $crate::support::PassesOn<__T> {}
        )?
    };
    (@display $name:ident unprinted) => {};
    (@display $name:ident) => {
        impl ::core::fmt::Display for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::support::display(self.instance(), f)
            }
        }
    };
    (@to_string unprinted) => {};
    // Programs of the first release reach `Instance::to_string` through `Deref`, and rely on its result.
    (@to_string) => {
        /// The instance's name alone: `#12`. Printing with `{}` adds its entity.
        #[allow(clippy::inherent_to_string_shadow_display)]
        #[inline]
        pub fn to_string(&self) -> ::std::string::String {
            ::std::string::ToString::to_string(&self.instance())
        }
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
                self.instance().id()
            }

            /// Whether it is this entity of the same module, or a subtype of it.
            #[inline]
            pub fn is<E: $crate::Entity<Bindings = Schema>>(&self) -> bool {
                self.instance().is::<E>()
            }

            /// The instance as this entity of the same module, if it is one.
            #[inline]
            pub fn downcast<E: $crate::Entity<Bindings = Schema>>(&self) -> ::core::option::Option<E::In<'m>> {
                self.instance().downcast::<E>()
            }
        }
    };
    (@instance $this:ident) => { $this.0 };
    (@instance $this:ident $parent:ident) => { $this.0.instance() };
    (@parent $m:lifetime) => { $crate::Instance<$m> };
    (@parent $m:lifetime $parent:ident) => { $parent<$m> };
}

/// Gives the enum of an entity's direct subtypes its traits. Deriving them costs a twentieth of a schema's build.
#[doc(hidden)]
#[macro_export]
macro_rules! __subtypes {
    ($name:ident, [$($variant:ident),*]) => {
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
                    $(Self::$variant(it) => (::core::stringify!($variant), it.instance()),)*
                };
                $crate::support::debug_variant(held, f)
            }
        }
    };
}
