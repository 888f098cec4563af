//! Defined types.

/// Makes a struct around one value a defined type. It is followed by the type whose plain values fit it, if there
/// is one, by how it is made, by the kind of value that it behaves as, and by the types that it fits.
#[doc(hidden)]
#[macro_export]
macro_rules! __defined {
    (
        $ty:ty, $static:ty, $keyword:literal, $m:lifetime, $inner:ty, [$($underlying:ty)?], $new:tt, $kind:ident, $fits:tt
    ) => {
        $crate::__behaves!($kind $m $ty);
        $crate::__serialize!($m $ty, $crate::support::Contents::contents);
        $crate::__defined!(@new $new $ty, $static, $keyword, $m, $inner, $fits);
        $crate::__defined!(@fits $m $ty, $fits);

        impl<$m> ::core::ops::Deref for $ty {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<$m> ::core::fmt::Display for $ty {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }

        impl<$m> $crate::support::Read<$m> for $ty {
            #[inline]
            fn read(field: $crate::support::Field<$m>) -> $crate::Result<Self> {
                $crate::support::read_as(field, Self)
            }
        }

        impl<$m> $crate::support::ToParameter for $ty {
            #[inline]
            fn to_parameter(&self) -> $crate::Parameter {
                $crate::support::typed($keyword, $crate::support::ToParameter::to_parameter(&self.0))
            }
        }

        impl<$m> $crate::support::Contents for $ty {
            #[inline]
            fn contents(&self) -> $crate::Value<'_> {
                $crate::support::Contents::contents(&self.0)
            }
        }

        $(impl $crate::support::Declared for $static {
            type Underlying = $underlying;
        })?
    };
    (@fits $m:lifetime $ty:ty, [$($fits:ty),*]) => { $(impl<$m> $crate::Fits<$fits> for $ty {})* };
    (@new (members) $ty:ty, $static:ty, $keyword:literal, $m:lifetime, $inner:ty, $fits:tt) => {
        impl $static {
            /// These members with this type's name, as a SELECT needs them.
            pub fn new(members: impl $crate::Fits<Self>) -> $crate::Tagged<Self> {
                $crate::support::tagged($keyword, &members)
            }
        }

        $crate::__defined!(@fits $m $crate::Tagged<$static>, $fits);
    };
    (@new ($underlying:ty $(, $through:ty)?) $ty:ty, $static:ty, $keyword:literal, $m:lifetime, $inner:ty, $fits:tt) => {
        impl<$m> $ty {
            /// A value of this type. Its rules are checked when the model is validated.
            #[inline]
            pub fn new(value: impl ::core::convert::Into<$underlying>) -> Self {
                Self($(<$through>::new)?(::core::convert::Into::<$underlying>::into(value)))
            }
        }
    };
}

/// Makes a defined type compare, convert and compute as its value does.
#[doc(hidden)]
#[macro_export]
macro_rules! __behaves {
    (other $m:lifetime $ty:ty) => {};
    (text $m:lifetime $ty:ty) => {
        impl<$m> $ty {
            /// The text.
            #[inline]
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl<$m> ::core::convert::From<$ty> for ::std::string::String {
            #[inline]
            fn from(value: $ty) -> Self {
                Self::from(value.0)
            }
        }

        impl<$m> ::core::cmp::PartialEq<$ty> for &str {
            #[inline]
            fn eq(&self, other: &$ty) -> bool {
                *self == other.as_str()
            }
        }

        $crate::__behaves!(@equals $m $ty, str, &str, ::std::string::String);
    };
    (real $m:lifetime $ty:ty) => { $crate::__behaves!(@number $ty, f64); };
    (integer $m:lifetime $ty:ty) => { $crate::__behaves!(@number $ty, i64); };
    (boolean $m:lifetime $ty:ty) => { $crate::__behaves!(@plain $ty, bool); };
    (logical $m:lifetime $ty:ty) => { $crate::__behaves!(@plain $ty, $crate::Logical); };
    (@equals $m:lifetime $ty:ty, $($other:ty),*) => {$(
        impl<$m> ::core::cmp::PartialEq<$other> for $ty {
            #[inline]
            fn eq(&self, other: &$other) -> bool {
                self.0 == *other
            }
        }
    )*};
    (@plain $ty:ty, $plain:ty) => {
        $crate::__behaves!(@equals 'm $ty, $plain);

        impl ::core::convert::From<$ty> for $plain {
            #[inline]
            fn from(value: $ty) -> Self {
                Self::from(value.0)
            }
        }
    };
    // `f64 == measure` is left out: a second way to compare a number would break inference in any crate that links this.
    (@number $ty:ty, $number:ty) => {
        $crate::__behaves!(@plain $ty, $number);
        $crate::__behaves!(@operators $ty, $number, Add add +, Sub sub -, Mul mul *, Div div /);

        impl ::core::cmp::PartialOrd<$number> for $ty {
            #[inline]
            fn partial_cmp(&self, other: &$number) -> ::core::option::Option<::core::cmp::Ordering> {
                <$number>::from(*self).partial_cmp(other)
            }
        }

        impl ::core::ops::Neg for $ty {
            type Output = $number;

            #[inline]
            fn neg(self) -> $number {
                -<$number>::from(self)
            }
        }

        impl ::core::ops::AddAssign<$ty> for $number {
            #[inline]
            fn add_assign(&mut self, other: $ty) {
                *self += Self::from(other);
            }
        }

        impl ::core::iter::Sum<$ty> for $number {
            #[inline]
            fn sum<__I: ::core::iter::Iterator<Item = $ty>>(all: __I) -> Self {
                $crate::support::sum(all)
            }
        }
    };
    (@operators $ty:ty, $number:ty, $($operator:ident $method:ident $sign:tt),*) => {$(
        impl<__N: ::core::convert::Into<$number>> ::core::ops::$operator<__N> for $ty {
            type Output = $number;

            #[inline]
            fn $method(self, other: __N) -> $number {
                <$number>::from(self) $sign other.into()
            }
        }

        impl ::core::ops::$operator<$ty> for $number {
            type Output = $number;

            #[inline]
            fn $method(self, other: $ty) -> $number {
                self $sign Self::from(other)
            }
        }
    )*};
}
