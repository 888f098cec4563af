//! The trait implementations of generated sets and enumerations, which keep the generated files short.

/// Makes a struct around `Properties` a set, given its name and the entities that may have it.
#[doc(hidden)]
#[macro_export]
macro_rules! __property_set {
    ($name:ident, $set:literal, [$($way:literal $owner:ty),*]) => {
        impl $crate::PropertySet for $name<'_> {
            type In<'m> = $name<'m>;

            const SET_NAME: &'static str = $set;

            #[inline]
            fn wrap(properties: $crate::Properties<'_>) -> $name<'_> {
                $name(properties)
            }
        }

        impl<'m> ::core::ops::Deref for $name<'m> {
            type Target = $crate::Properties<'m>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        $(impl<E: $crate::support::Is<$owner>> $crate::AppliesTo<E, [(); $way]> for $name<'_> {})*
    };
}

/// Makes an enum the values of a property, given the spelling of each variant in order.
#[doc(hidden)]
#[macro_export]
macro_rules! __property_enumeration {
    ($name:ident, [$($variant:ident $spelling:literal),*]) => {
        impl $crate::Enumerated for $name {
            const ITEMS: &'static [(Self, &'static str)] = &[$((Self::$variant, $spelling)),*];

            #[inline]
            fn spelling(self) -> &'static str {
                <Self as $crate::Enumerated>::ITEMS[self as usize].1
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad($crate::Enumerated::spelling(*self))
            }
        }

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(self, f)
            }
        }
    };
}
