//! From an assigned value to the record of a property or a quantity.

use express_runtime::reflect::{self, Underlying};
use express_runtime::{ErrorKind, Instance, Logical, Parameter, Result, Schema};

use super::editor::LABEL_WIDTH;
use crate::properties::{Bounded, Class};
use crate::typed::{Assigned, Declaration};
use crate::units::{Scale, kind_of};

/// A property or a quantity, without its name.
pub(super) struct Record {
    pub class: Class,
    pub values: Vec<(&'static str, Parameter)>,
}

/// What a value is written as where no library says.
pub(super) fn undeclared(value: &Assigned) -> Declaration {
    let class = match value {
        Assigned::Plain(Parameter::Reference(_)) => Class::Reference,
        Assigned::List(_) => Class::List,
        _ => Class::Single,
    };
    Declaration { class, types: [""; 2], items: Vec::new() }
}

impl Record {
    pub fn new(owner: Instance<'_>, declaration: &Declaration, value: Assigned) -> Result<Self> {
        let model = owner.model();
        let refuse = |message| Err(reflect::model_error(model, ErrorKind::Value, message));
        let Declaration { class, types: [first, second], .. } = *declaration;
        let typed = |value| typed(owner, declaration, class.measure().unwrap_or(first), value);
        let list = |values: Vec<_>, type_name| match values.is_empty() {
            true => Err(reflect::model_error(model, ErrorKind::Value, "it needs at least one value")),
            false => values
                .into_iter()
                .map(|it| self::typed(owner, declaration, type_name, it))
                .collect::<Result<_>>()
                .map(Parameter::List),
        };
        let main = class.value().attribute;
        let values = match (class, value) {
            (Class::Complex | Class::ComplexQuantity, _) => {
                return refuse("a complex property cannot be set as one value");
            }
            (Class::Enumerated | Class::List, Assigned::List(values)) => vec![(main, list(values, first)?)],
            (Class::Enumerated | Class::List, value) => vec![(main, list(vec![value], first)?)],
            (Class::Table, Assigned::Table(rows)) => {
                let (defining, defined) = rows.into_iter().unzip();
                vec![(main, list(defining, first)?), ("DefinedValues", list(defined, second)?)]
            }
            (Class::Bounded, Assigned::Bounded(range)) => {
                let bounds =
                    [(main, range.lower), ("UpperBoundValue", range.upper), ("SetPointValue", range.set_point)];
                let given = bounds.into_iter().filter_map(|(name, bound)| Some((name, bound?)));
                given.map(|(name, bound)| Ok((name, typed(bound)?))).collect::<Result<_>>()?
            }
            (Class::Table | Class::Bounded, _) => return refuse("its library declares a table or a bounded value"),
            (_, Assigned::List(mut values)) if values.len() == 1 => vec![(main, typed(values.remove(0))?)],
            (_, Assigned::Bounded(range)) => match *range {
                Bounded { lower: None, upper: None, set_point: Some(value) } => vec![(main, typed(value)?)],
                _ => return refuse("its library declares a single value, so give only a set point"),
            },
            (_, value) => vec![(main, typed(value)?)],
        };
        Ok(Self { class, values })
    }

    /// The same value as a quantity, or as a property, whichever a set holds. None if it cannot be one.
    pub fn for_set(&self, of_quantities: bool) -> Option<Self> {
        let class = match (self.class, self.class.measure(), &self.values[..]) {
            (_, Some(_), _) if !of_quantities => Class::Single,
            (Class::Single, _, [(_, Parameter::Typed(type_name, _)), ..]) if of_quantities => {
                Class::of_measure(type_name)?
            }
            (_, None, _) if of_quantities => return None,
            (class, ..) => return Some(Self { class, values: self.values.clone() }),
        };
        // The value comes first, and then perhaps its unit.
        let mut values = self.values.clone();
        values[0].0 = class.value().attribute;
        Some(Self { class, values })
    }
}

/// One value with the keyword of its declared type, or of the plainest type that holds it.
fn typed(owner: Instance<'_>, declaration: &Declaration, declared: &str, value: Assigned) -> Result<Parameter> {
    let model = owner.model();
    let refuse = |message: String| Err(reflect::model_error(model, ErrorKind::Value, &message));
    let value = match value {
        Assigned::Plain(value) => value,
        Assigned::Si(si) => match kind_of(declared) {
            Some(kind) => Parameter::Real(Scale::at(owner, kind)?.to_unit(si)),
            None => Parameter::Real(si),
        },
        _ => return refuse("it takes one value here".to_owned()),
    };
    let (type_name, value) = match (reflect::underlying(model.schema(), declared), value) {
        (_, value @ Parameter::Reference(_)) if declaration.class == Class::Reference => return Ok(value),
        (Some(Underlying::String), Parameter::String(text)) if !declaration.items.is_empty() => {
            let exact = declaration.items.iter().find(|item| **item == text);
            match exact.or_else(|| declaration.items.iter().find(|item| item.eq_ignore_ascii_case(&text))) {
                Some(&item) => (declared, Parameter::String(item.to_owned())),
                None => return refuse(format!("{} does not list the value `{text}`", model.schema().name())),
            }
        }
        (Some(_), Parameter::Typed(own, value)) if own.eq_ignore_ascii_case(declared) => (declared, *value),
        (Some(_), value) => match as_type(model.schema(), declared, value) {
            Some(value) => (declared, value),
            None => return refuse(format!("{} declares it as {declared}", model.schema().name())),
        },
        (None, Parameter::Typed(own, value))
            if reflect::type_names(model.schema(), &own).any(|it| it == "IfcValue") =>
        {
            return Ok(Parameter::Typed(own, value));
        }
        (None, Parameter::Unset) => return Ok(Parameter::Unset),
        (None, value) => match plainest(&value) {
            "" => return refuse(format!("the value is no IfcValue of {}", model.schema().name())),
            type_name => (type_name, value),
        },
    };
    Ok(Parameter::Typed(type_name.to_owned(), Box::new(value)))
}

/// The plainest type that holds a bare value; empty for any other.
pub(super) fn plainest(value: &Parameter) -> &'static str {
    match value {
        Parameter::String(text) if text.chars().count() > LABEL_WIDTH => "IfcText",
        Parameter::String(_) => "IfcLabel",
        Parameter::Logical(Logical::Unknown) => "IfcLogical",
        Parameter::Logical(_) => "IfcBoolean",
        Parameter::Integer(_) => "IfcInteger",
        Parameter::Real(_) => "IfcReal",
        _ => "",
    }
}

/// A bare value as one of a named or a simple type, if that can hold it.
pub(super) fn as_type(schema: &Schema, type_name: &str, value: Parameter) -> Option<Parameter> {
    let underlying = match type_name {
        "INTEGER" => Underlying::Integer,
        "REAL" | "NUMBER" => Underlying::Real,
        "BOOLEAN" => Underlying::Boolean,
        "LOGICAL" => Underlying::Logical,
        "STRING" => Underlying::String,
        _ => reflect::underlying(schema, type_name)?,
    };
    match (underlying, value) {
        (Underlying::Integer, Parameter::Real(real)) if real as i64 as f64 == real => {
            Some(Parameter::Integer(real as i64))
        }
        (Underlying::Boolean, Parameter::Logical(Logical::Unknown)) => None,
        (Underlying::Integer, value @ Parameter::Integer(_))
        | (Underlying::Real, value @ (Parameter::Real(_) | Parameter::Integer(_)))
        | (Underlying::String, value @ Parameter::String(_))
        | (Underlying::Logical | Underlying::Boolean, value @ Parameter::Logical(_)) => Some(value),
        _ => None,
    }
}
