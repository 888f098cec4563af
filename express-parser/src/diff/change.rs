//! What a comparison finds.

use std::ops::BitOr;

/// What a change can break.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Breaks {
    /// A file that is valid under the old schema may be invalid, or be misread, under the new.
    #[cfg_attr(feature = "serde", serde(rename = "breaks_files"))]
    pub files: bool,
    /// Rust written against the old bindings may not compile against the new.
    #[cfg_attr(feature = "serde", serde(rename = "breaks_code"))]
    pub code: bool,
}

impl Breaks {
    pub const NOTHING: Self = Self { files: false, code: false };
    pub const FILES: Self = Self { files: true, code: false };
    pub const CODE: Self = Self { files: false, code: true };
    pub const BOTH: Self = Self { files: true, code: true };
}

impl BitOr for Breaks {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { files: self.files || other.files, code: self.code || other.code }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Action {
    Added,
    Removed,
    Changed,
}

/// The kinds of declaration, in the order of the report.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Kind {
    Schema,
    Entity,
    Type,
    Function,
    Procedure,
    Rule,
    Constant,
}

/// What a declaration consists of.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum PartKind {
    Supertype,
    Attribute,
    Derived,
    Inverse,
    Unique,
    Rule,
    Item,
    Member,
}

/// What can change about a declaration or a part that both schemas have.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Property {
    Name,
    Abstract,
    Supertypes,
    SubtypeConstraints,
    Type,
    Optional,
    Derived,
    Position,
    DeclaredBy,
    Expression,
    Order,
    Signature,
    Body,
}

/// A declaration that differs.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Declaration {
    pub kind: Kind,
    pub name: String,
    pub schema: String,
    pub change: Action,
    /// What an added declaration is.
    pub description: Option<String>,
    /// All that its changes break.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub breaks: Breaks,
    pub changes: Vec<Change>,
}

impl Declaration {
    pub fn new(kind: Kind, name: &str, schema: &str) -> Self {
        Self {
            kind,
            name: name.to_owned(),
            schema: schema.to_owned(),
            change: Action::Changed,
            description: None,
            breaks: Breaks::NOTHING,
            changes: Vec::new(),
        }
    }

    pub fn added(self, description: Option<String>, breaks: Breaks) -> Self {
        Self { change: Action::Added, description, breaks, ..self }
    }

    pub fn removed(self, breaks: Breaks) -> Self {
        Self { change: Action::Removed, breaks, ..self }
    }

    pub fn differs(&self) -> bool {
        self.change != Action::Changed || !self.changes.is_empty()
    }

    /// Records changes to the declaration as a whole.
    pub fn whole(&mut self) -> Recorder<'_> {
        Recorder { declaration: self, part: None, inherited_from: None }
    }

    /// Records changes to a part, which is inherited unless `owner` is this declaration.
    pub fn part<'a>(&'a mut self, kind: PartKind, name: &'a str, owner: Option<&'a str>) -> Recorder<'a> {
        let inherited_from = owner.filter(|owner| !owner.eq_ignore_ascii_case(&self.name));
        Recorder { declaration: self, part: Some((kind, name)), inherited_from }
    }
}

/// One difference within a declaration.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Change {
    pub change: Action,
    pub part: Option<PartKind>,
    pub name: Option<String>,
    pub property: Option<Property>,
    pub old: Option<Value>,
    pub new: Option<Value>,
    pub inherited_from: Option<String>,
    /// The bytes of `old` and `new` that an excerpt should show.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub focus: [usize; 2],
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub breaks: Breaks,
}

/// What a property was, or is now.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(untagged))]
pub enum Value {
    Flag(bool),
    Position(usize),
    Text(String),
    List(Vec<String>),
}

macro_rules! value_from {
    ($($ty:ty: $convert:expr,)*) => {$(
        impl From<$ty> for Value {
            fn from(value: $ty) -> Self {
                ($convert)(value)
            }
        }
    )*};
}

value_from! {
    bool: Self::Flag,
    usize: Self::Position,
    String: Self::Text,
    &str: |text: &str| Self::Text(text.to_owned()),
    Vec<String>: Self::List,
    Vec<&str>: |texts: Vec<&str>| Self::List(texts.into_iter().map(str::to_owned).collect()),
}

pub struct Recorder<'a> {
    declaration: &'a mut Declaration,
    part: Option<(PartKind, &'a str)>,
    inherited_from: Option<&'a str>,
}

impl Recorder<'_> {
    pub fn added(&mut self, description: Option<String>, breaks: Breaks) {
        self.record(Action::Added, None, [None, description.map(Value::from)], breaks);
    }

    pub fn removed(&mut self, description: Option<String>, breaks: Breaks) {
        self.record(Action::Removed, None, [description.map(Value::from), None], breaks);
    }

    pub fn changed<T: Into<Value>>(&mut self, property: Property, old: T, new: T, breaks: Breaks) {
        self.record(Action::Changed, Some(property), [Some(old.into()), Some(new.into())], breaks);
    }

    pub fn changed_at(&mut self, focus: [usize; 2], property: Property, old: &str, new: &str, breaks: Breaks) {
        self.changed(property, old, new, breaks);
        if let Some(change) = self.declaration.changes.last_mut() {
            change.focus = focus;
        }
    }

    /// A change if the two names differ in more than letter case.
    pub fn compare_names(&mut self, property: Property, old: &str, new: &str, breaks: Breaks) {
        if !old.eq_ignore_ascii_case(new) {
            self.changed(property, old, new, breaks);
        }
    }

    fn record(&mut self, change: Action, property: Option<Property>, values: [Option<Value>; 2], breaks: Breaks) {
        let [old, new] = values;
        self.declaration.breaks = self.declaration.breaks | breaks;
        self.declaration.changes.push(Change {
            change,
            part: self.part.map(|(kind, _)| kind),
            name: self.part.map(|(_, name)| name.to_owned()),
            property,
            old,
            new,
            inherited_from: self.inherited_from.map(str::to_owned),
            focus: [0, 0],
            breaks,
        });
    }
}
