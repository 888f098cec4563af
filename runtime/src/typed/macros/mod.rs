//! The trait implementations of generated types. As declarative macros they keep generated files short,
//! and cost `build.rs` no formatting time.

mod defined;
mod entity;
mod enums;

/// Refuses bindings of another version. A failed assertion would not be reached, behind the errors that they cause.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_version {
    (5) => {
        const _: () = assert!($crate::support::VERSION == 5);
    };
    ($other:literal) => {
        $crate::__stale!();
    };
}

/// Says what to do about bindings of another version.
#[doc(hidden)]
#[macro_export]
macro_rules! __stale {
    ($($arguments:tt)*) => {
        ::core::compile_error!("these bindings do not match this version of express-runtime: generate them again");
    };
}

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

/// Lets a crate that includes bindings say how their models import, by giving `Schema` a function `__import`.
#[doc(hidden)]
#[macro_export]
macro_rules! __importer {
    () => {
        fn import(
            model: &mut $crate::UntypedModel,
            instance: $crate::Instance<'_>,
        ) -> $crate::Result<$crate::UntypedKey> {
            // A type's own function comes before a trait's.
            #[allow(unused_imports)]
            use $crate::support::PlainImport as _;
            Self::__import(model, instance)
        }
    };
}
