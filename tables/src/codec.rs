//! Values as words.
//!
//! A struct is its fields in order, and an enum is a word for its variant and then that variant's fields. A list is
//! its length and its members, and an option is a list of at most one. Text stands between apostrophes, with `%A;` for
//! the character with that hexadecimal code. Only printable ASCII other than `"` is written, so that the words can
//! stand in a raw Rust string.

use std::borrow::Cow;
use std::fmt::Write;
use std::sync::Arc;

/// What the tables can hold.
pub trait Coded: Sized {
    /// Whether it is long enough for a list to give each member a line.
    const IS_RECORD: bool = false;

    /// Adds its words.
    fn write(&self, out: &mut Writer);

    /// Takes its words. `None` if they are not what `write` gives.
    fn read(words: &mut Reader<'_>) -> Option<Self>;
}

/// The words of a value.
pub fn encode<T: Coded>(value: &T) -> String {
    let mut out = Writer(String::new());
    value.write(&mut out);
    out.0.pop();
    out.0
}

/// The value whose words are all of the text.
pub fn decode<T: Coded>(text: &str) -> Option<T> {
    let mut words = Reader(text);
    T::read(&mut words).filter(|_| words.0.trim_ascii().is_empty())
}

/// The words so far, each with a space or a line break after it.
pub struct Writer(pub(crate) String);

impl Writer {
    pub(crate) fn word(&mut self, word: &str) {
        self.0.push_str(word);
        self.0.push(' ');
    }

    /// Most of the tables is small numbers, on which `write!` would take most of the time.
    fn digits(&mut self, number: u32) {
        if number >= 10 {
            self.digits(number / 10);
        }
        self.0.push(char::from(b'0' + (number % 10) as u8));
    }

    fn text(&mut self, mut text: &str) {
        self.0.push('\'');
        while let Some(at) = text.bytes().position(|byte| matches!(byte, b'%' | b'\'' | b'"' | ..b' ' | 0x7f..)) {
            let mut after = text[at..].chars();
            self.0.push_str(&text[..at]);
            _ = write!(self.0, "%{:X};", after.next().map_or(0, u32::from));
            text = after.as_str();
        }
        self.0.push_str(text);
        self.word("'");
    }

    pub(crate) fn end_line(&mut self) {
        self.0.pop();
        self.0.push('\n');
    }

    fn list<T: Coded>(&mut self, members: &[T]) {
        (members.len() as u32).write(self);
        for member in members {
            if T::IS_RECORD {
                self.end_line();
            }
            member.write(self);
        }
        if T::IS_RECORD {
            self.end_line();
        }
    }
}

/// The words that are still to be read.
pub struct Reader<'a>(pub(crate) &'a str);

impl<'a> Reader<'a> {
    #[inline]
    pub(crate) fn word(&mut self) -> Option<&'a str> {
        let end = self.0.bytes().position(|byte| byte <= b' ').unwrap_or(self.0.len());
        let word = &self.0[..end];
        self.0 = self.0.get(end + 1..).unwrap_or_default();
        (end > 0).then_some(word)
    }

    /// Most words are small numbers, and decoding the declarations is most of the time that a small model takes.
    #[inline]
    fn number(&mut self) -> Option<u32> {
        let (mut number, mut length) = (0u32, 0);
        while let Some(digit @ b'0'..=b'9') = self.0.as_bytes().get(length) {
            (number, length) = (number.checked_mul(10)?.checked_add((digit - b'0').into())?, length + 1);
        }
        self.0 = self.0.get(length + 1..).unwrap_or_default();
        (length > 0).then_some(number)
    }

    fn text(&mut self) -> Option<Cow<'a, str>> {
        let (mut rest, mut text) = (self.0.strip_prefix('\'')?, String::new());
        loop {
            let (plain, after) = rest.split_at(rest.bytes().position(|byte| matches!(byte, b'\'' | b'%'))?);
            if after.starts_with('\'') {
                self.0 = after.get(2..).unwrap_or_default();
                return Some(if text.is_empty() { plain.into() } else { (text + plain).into() });
            }
            let end = after.bytes().position(|byte| byte == b';')?;
            text.push_str(plain);
            text.push(char::from_u32(u32::from_str_radix(&after[1..end], 16).ok()?)?);
            rest = &after[end + 1..];
        }
    }

    fn list<T: Coded>(&mut self) -> Option<Vec<T>> {
        let count = u32::read(self)? as usize;
        // A damaged count must not ask for more memory than the text could fill.
        let mut members = Vec::with_capacity(count.min(self.0.len()));
        for _ in 0..count {
            members.push(T::read(self)?);
        }
        Some(members)
    }
}

/// Implements [`Coded`] with the first expression to write and the second to read.
macro_rules! by_hand {
    ($(<$($generic:ident),*> $ty:ty: |$value:ident, $out:ident| $write:expr, |$words:ident| $read:expr;)*) => {$(
        impl<$($generic: $crate::codec::Coded),*> $crate::codec::Coded for $ty {
            #[inline]
            fn write(&self, $out: &mut $crate::codec::Writer) {
                let $value = self;
                $write;
            }

            #[inline]
            fn read($words: &mut $crate::codec::Reader<'_>) -> Option<Self> {
                $read
            }
        }
    )*};
}

by_hand! {
    <> u32: |it, out| { out.digits(*it); out.0.push(' ') }, |words| words.number();
    <> i64: |it, out| out.word(&it.to_string()), |words| words.word()?.parse().ok();
    <> f64: |it, out| out.word(&format!("{it:?}")), |words| words.word()?.parse().ok();
    <> bool: |it, out| out.word(if *it { "y" } else { "n" }), |words| Some(words.word()? == "y");
    <> String: |it, out| out.text(it), |words| words.text().map(String::from);
    <> Box<str>: |it, out| out.text(it), |words| words.text().map(Box::from);
    <> Arc<str>: |it, out| out.text(it), |words| words.text().map(Arc::from);
    <T> Vec<T>: |it, out| out.list(it), |words| words.list();
    <T> Box<[T]>: |it, out| out.list(it), |words| words.list().map(Box::from);
    <T> Arc<[T]>: |it, out| out.list(it), |words| words.list().map(Arc::from);
    <T> Box<T>: |it, out| T::write(it, out), |words| T::read(words).map(Box::new);
    <T> Arc<T>: |it, out| T::write(it, out), |words| T::read(words).map(Arc::new);
    <T> Option<T>: |it, out| out.list(it.as_slice()),
        |words| if words.word()? == "0" { Some(None) } else { T::read(words).map(Some) };
    <A, B> (A, B): |it, out| { it.0.write(out); it.1.write(out) }, |words| Some((A::read(words)?, B::read(words)?));
}

impl<T: Coded, const N: usize> Coded for [T; N] {
    fn write(&self, out: &mut Writer) {
        self.iter().for_each(|member| member.write(out));
    }

    fn read(words: &mut Reader<'_>) -> Option<Self> {
        (0..N).map(|_| T::read(words)).collect::<Option<Vec<_>>>()?.try_into().ok()
    }
}

/// Declares structs and enums together with their written form. A `record` is a struct that has a line to itself. Each
/// variant is followed by its word, and the fields of a tuple have names, which only say what they are.
macro_rules! coded {
    () => {};
    ($(#[$meta:meta])* record $name:ident $fields:tt $($rest:tt)*) => {
        coded!(@struct true, $(#[$meta])* $name $fields);
        coded!($($rest)*);
    };
    ($(#[$meta:meta])* struct $name:ident $fields:tt $($rest:tt)*) => {
        coded!(@struct false, $(#[$meta])* $name $fields);
        coded!($($rest)*);
    };
    (@struct $is_record:literal, $(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $field:ident: $ty:ty,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name {
            $($(#[$doc])* pub $field: $ty,)*
        }

        impl $crate::codec::Coded for $name {
            const IS_RECORD: bool = $is_record;

            fn write(&self, out: &mut $crate::codec::Writer) {
                $($crate::codec::Coded::write(&self.$field, out);)*
            }

            fn read(words: &mut $crate::codec::Reader<'_>) -> Option<Self> {
                Some(Self { $($field: $crate::codec::Coded::read(words)?,)* })
            }
        }
    };
    (
        $(#[$meta:meta])* enum $name:ident {$(
            $(#[$doc:meta])* $variant:ident
            $(($($member:ident: $member_ty:ty),*))? $({ $($field:ident: $field_ty:ty),* })? = $word:literal,
        )*}
        $($rest:tt)*
    ) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        pub enum $name {
            $($(#[$doc])* $variant $(($($member_ty),*))? $({ $($field: $field_ty),* })?,)*
        }

        impl $crate::codec::Coded for $name {
            fn write(&self, out: &mut $crate::codec::Writer) {
                match self {$(
                    Self::$variant $(($($member),*))? $({ $($field),* })? => {
                        out.word($word);
                        $($($crate::codec::Coded::write($member, out);)*)?
                        $($($crate::codec::Coded::write($field, out);)*)?
                    }
                )*}
            }

            #[deny(unreachable_patterns, reason = "two variants with one word could not be told apart")]
            fn read(words: &mut $crate::codec::Reader<'_>) -> Option<Self> {
                Some(match words.word()? {
                    $($word => Self::$variant
                        $(($(<$member_ty as $crate::codec::Coded>::read(words)?),*))?
                        $({ $($field: $crate::codec::Coded::read(words)?),* })?,
                    )*
                    _ => return None,
                })
            }
        }

        coded!($($rest)*);
    };
}
