//! The trait implementations of generated types. As declarative macros they keep generated files short,
//! and cost `build.rs` no formatting time.

mod defined;
mod entity;
mod enums;

/// Implements `Serialize` through the runtime's own types. Generated code is the same with and without the feature.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize {
    ($m:lifetime $ty:ty, $view:path) => {
        impl<$m> $crate::support::serde::Serialize for $ty {
            #[inline]
            fn serialize<__S: $crate::support::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::support::serde::Serialize::serialize(&$view(self), serializer)
            }
        }
    };
}

/// Stands for `Serialize` when the feature is off.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize {
    ($m:lifetime $ty:ty, $view:path) => {};
}
