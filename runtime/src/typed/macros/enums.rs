//! Enumerations and selects.

/// Makes an enum an ENUMERATION. Deriving `Debug` and `Eq` would take rustc longer.
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    ($name:ident, $id:expr, $keyword:literal, [$($variant:ident $item:literal),*], [$($fits:ty),*]) => {
        impl $name {
            /// Every item, in the schema's order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The item as files spell it, without the dots.
            #[inline]
            pub fn as_str(self) -> &'static str {
                let items: &[&str] = &[$($item),*];
                items[self as usize]
            }
        }

        impl ::core::cmp::Eq for $name {}

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::support::debug_item(::core::stringify!($($variant)*), *self as usize, f)
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl<'m> $crate::support::Read<'m> for $name {
            #[inline]
            fn read(field: $crate::support::Field<'m>) -> $crate::Result<Self> {
                $crate::support::item::<Schema, Self>(field, $id, Self::ALL)
            }
        }

        impl $crate::support::ToParameter for $name {
            #[inline]
            fn to_parameter(&self) -> $crate::Parameter {
                $crate::support::typed_item($keyword, self.as_str())
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = $crate::Error;

            #[inline]
            fn from_str(text: &str) -> $crate::Result<Self> {
                $crate::support::parse_item(text, ::core::stringify!($name), Self::ALL, Self::as_str)
            }
        }

        impl $crate::support::Contents for $name {
            #[inline]
            fn contents(&self) -> $crate::Value<'_> {
                $crate::Value::Enumeration($crate::Text::Borrowed(self.as_str()))
            }
        }

        $crate::__serialize!('m $name, $crate::support::Contents::contents);

        $(impl $crate::Fits<$fits> for $name {})*
    };
}

/// Makes an enum a SELECT, given the positions of its entities and of its other members, and which of
/// `Eq` with `Hash`, and `Ord`, it has.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    (
        $ty:ty, $static:ty, $id:expr, $m:lifetime, [$($e:literal $entity:ident),*],
        [$($v:literal $value:ident $value_name:literal),*], [$($comparison:ident),*], [$($fits:ty),*]
    ) => {
        #[allow(unreachable_patterns)]
        impl<$m> $ty {
            /// The instance that it holds, if it holds one.
            #[inline]
            pub fn instance(&self) -> ::core::option::Option<$crate::Instance<$m>> {
                match *self {
                    $(Self::$entity(it) => ::core::option::Option::Some(it.instance()),)*
                    _ => ::core::option::Option::None,
                }
            }

            /// The instance that it holds as this entity of the same module, if it is one. A complex instance is several.
            #[inline]
            pub fn downcast<__E: $crate::Entity<Bindings = Schema>>(&self) -> ::core::option::Option<__E::In<$m>> {
                self.instance()?.downcast::<__E>()
            }

            /// The name of the type that it holds, or of the instance's own entity, as declared.
            #[inline]
            pub fn type_name(&self) -> &$m str {
                self.choice().type_name(self.instance())
            }

            /// The real that it holds, or the integer as one.
            #[inline]
            pub fn as_f64(&self) -> ::core::option::Option<f64> {
                self.choice().bare().as_f64()
            }

            /// The integer that it holds.
            #[inline]
            pub fn as_i64(&self) -> ::core::option::Option<i64> {
                self.choice().bare().as_i64()
            }

            /// The string or the enumeration item that it holds.
            #[inline]
            pub fn as_str(&self) -> ::core::option::Option<&str> {
                self.choice().as_str()
            }

            /// The TRUE or FALSE that it holds.
            #[inline]
            pub fn as_bool(&self) -> ::core::option::Option<bool> {
                self.choice().bare().as_bool()
            }

            #[inline]
            fn choice(&self) -> $crate::support::Choice<'_> {
                match *self {
                    $(Self::$value(ref it) => $crate::support::Choice::Value($value_name, it),)*
                    _ => $crate::support::Choice::entity(self.instance()),
                }
            }
        }

        impl<$m> $crate::support::Contents for $ty {
            #[inline]
            fn contents(&self) -> $crate::Value<'_> {
                self.choice().typed()
            }
        }

        $crate::__serialize!($m $ty, $crate::support::Contents::contents);
        $($crate::__compares!($comparison $m $ty);)*

        impl<$m> $crate::support::Read<$m> for $ty {
            #[inline]
            fn read(field: $crate::support::Field<$m>) -> $crate::Result<Self> {
                let (position, _held) = $crate::support::member::<Schema>(field, $id)?;
                match position {
                    $($e => $crate::support::entity_as(_held, Self::$entity),)*
                    $($v => $crate::support::read_as(_held, Self::$value),)*
                    _ => ::core::result::Result::Err($crate::support::mismatch(field)),
                }
            }
        }

        impl<$m> ::core::fmt::Display for $ty {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.choice(), f)
            }
        }

        impl<$m> ::core::fmt::Debug for $ty {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.choice(), f)
            }
        }

        impl<$m> $crate::support::ToParameter for $ty {
            #[inline]
            fn to_parameter(&self) -> $crate::Parameter {
                self.choice().to_parameter()
            }
        }

        impl<$m> ::core::cmp::PartialEq for $ty {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.choice() == other.choice()
            }
        }

        $(impl<$m> $crate::Fits<$fits> for $ty {})*
        $(impl $crate::Fits<$fits> for $crate::Key<$static> {})*
    };
}

/// Compares a select's values by what they hold, whichever variant holds it.
#[doc(hidden)]
#[macro_export]
macro_rules! __compares {
    (Eq $m:lifetime $ty:ty) => {
        impl<$m> ::core::cmp::Eq for $ty {}

        impl<$m> ::core::hash::Hash for $ty {
            #[inline]
            fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H) {
                ::core::hash::Hash::hash(&self.choice(), state);
            }
        }
    };
    (Ord $m:lifetime $ty:ty) => {
        impl<$m> ::core::cmp::PartialOrd for $ty {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> ::core::option::Option<::core::cmp::Ordering> {
                ::core::option::Option::Some(::core::cmp::Ord::cmp(self, other))
            }
        }

        impl<$m> ::core::cmp::Ord for $ty {
            #[inline]
            fn cmp(&self, other: &Self) -> ::core::cmp::Ordering {
                ::core::cmp::Ord::cmp(&self.instance(), &other.instance())
            }
        }
    };
}
