//! A value without a type, written as the property that it replaces was: in its class, its type and its unit.

use express_runtime::reflect::{self, Underlying};
use express_runtime::support::ToParameter;
use express_runtime::{Instance, Parameter, Result, Value};

use super::editor::{LABEL_WIDTH, item, refuse};
use super::record::{Record, as_type};
use crate::names::{ByName, name};
use crate::properties::{Class, Content};
use crate::typed::Assigned;

fn is_bare(value: &Parameter) -> bool {
    matches!(value, Parameter::Real(_) | Parameter::Integer(_) | Parameter::String(_) | Parameter::Logical(_))
}

/// A value without its type's keyword.
fn bare(value: &Value<'_>) -> Parameter {
    if let Value::Typed(_, inner) = value { bare(inner) } else { value.to_parameter() }
}

/// Whether a value is a number, a text or a truth value, as the type is.
fn is_of_kind(underlying: Option<Underlying>, value: &Parameter) -> bool {
    matches!(
        (underlying, value),
        (Some(Underlying::Integer | Underlying::Real), Parameter::Integer(_) | Parameter::Real(_))
            | (Some(Underlying::Logical | Underlying::Boolean), Parameter::Logical(_))
            | (Some(Underlying::String), Parameter::String(_))
    )
}

/// The record for a value in the place of `old`. It is none if the value brings its own type, or is of another kind.
pub(super) fn record_like(old: Instance<'_>, value: &Assigned) -> Result<Option<Record>> {
    let plain = |it: &Assigned| if let Assigned::Plain(value) = it { Some(value.clone()) } else { None };
    let (members, is_list) = match value {
        Assigned::List(members) => (members.iter().map(plain).collect(), true),
        one => (plain(one).map(|it| vec![it]), false),
    };
    let (Some(class), Some(members)) = (Class::of(old), members) else { return Ok(None) };
    let unit = old.attribute("Unit").ok().map(|it| ("Unit", it.to_parameter()));
    if class == Class::Single && members == [Parameter::Unset] {
        return Ok(Some(Record { class, values: Vec::from_iter(unit) }));
    } else if members.is_empty() || !members.iter().all(is_bare) {
        return Ok(None);
    }
    let sample = match Content::of(old)? {
        Content::Single(datum) => Some(datum),
        Content::List(data) => data.into_iter().next(),
        Content::Bounded(range) => range.set_point.or(range.lower).or(range.upper),
        Content::Table(_) | Content::Complex(_) => {
            return refuse(
                old,
                "it holds a table or other properties, which one value would wipe out; remove it first",
            );
        }
    };
    let (schema, enumeration) =
        (old.model().schema(), old.link(name!(IfcPropertyEnumeratedValue.EnumerationReference))?);
    let listed = enumeration.map_or(Ok(None), |it| {
        it.read::<express_runtime::List<Value>>(name!(IfcPropertyEnumeration.EnumerationValues))
    })?;
    let listed = listed.map(|it| it.to_vec()).transpose()?;
    let type_name = match (&sample, listed.as_ref().and_then(|it| it.first())) {
        (Some(datum), _) if !datum.type_name.is_empty() => datum.type_name.to_string(),
        (_, Some(Value::Typed(keyword, _))) => keyword.to_string(),
        // It has no value yet, so only its unit can be kept.
        _ if class == Class::Reference => return Ok(None),
        _ => super::record::plainest(&members[0]).to_owned(),
    };
    let is_too_long = |it: &Parameter| matches!(it, Parameter::String(text) if text.chars().count() > LABEL_WIDTH);
    let type_name =
        if members.iter().any(is_too_long) && class.measure().is_none() { "IfcText".to_owned() } else { type_name };
    if !members.iter().all(|it| is_of_kind(reflect::underlying(schema, &type_name), it)) {
        return Ok(None);
    }
    let mut values = Vec::new();
    for member in members {
        let Some(mut value) = as_type(schema, &type_name, member) else {
            return refuse(
                old,
                &format!("its type {type_name} cannot hold that value; give the value a type to change it"),
            );
        };
        if let Some(listed) = &listed {
            let is_it = |it: &&Value<'_>| match &value {
                Parameter::String(text) => it.as_str().is_some_and(|it| it.eq_ignore_ascii_case(text)),
                Parameter::Real(number) => it.as_f64() == Some(*number),
                Parameter::Integer(number) => it.as_f64() == Some(*number as f64),
                other => bare(it) == *other,
            };
            let exact = listed.iter().find(|it| bare(it) == value);
            let Some(found) = exact.or_else(|| listed.iter().find(is_it)) else {
                return refuse(old, "its enumeration does not list that value");
            };
            value = bare(found);
        }
        values.push(Parameter::Typed(type_name.clone(), Box::new(value)));
    }
    let class = if is_list && class == Class::Single { Class::List } else { class };
    let mut values = match class {
        Class::Enumerated => vec![
            (class.value().attribute, values.to_parameter()),
            ("EnumerationReference", enumeration.map(Instance::key).to_parameter()),
        ],
        Class::List => vec![(class.value().attribute, values.to_parameter())],
        _ if is_list => return refuse(old, "it takes one value, not a list"),
        Class::Bounded if name!(IfcPropertyBoundedValue.SetPointValue).exists(old.model()) => {
            let kept = |name| old.attribute(name).map(|it| (name, it.to_parameter()));
            vec![kept("LowerBoundValue")?, kept("UpperBoundValue")?, ("SetPointValue", values.remove(0))]
        }
        Class::Bounded => return refuse(old, "it holds a range, which one value would wipe out; remove it first"),
        _ => vec![(class.value().attribute, values.remove(0))],
    };
    values.extend(unit);
    Ok(Some(Record { class, values }))
}

/// The value for an attribute of a set such as IfcDoorLiningProperties.
pub(super) fn attribute_value(set: Instance<'_>, slot: reflect::Slot<'_>, record: &Record) -> Result<Parameter> {
    let (schema, value) = (set.model().schema(), record.values.first().map_or(Parameter::Unset, |it| it.1.clone()));
    let kind = |name| crate::units::kind_of(name).map(str::to_ascii_uppercase);
    let fitting = match value {
        _ if !matches!(record.class, Class::Single | Class::Reference) && record.class.measure().is_none() => None,
        Parameter::Unset => slot.optional.then_some(Parameter::Unset),
        Parameter::Reference(key) => reflect::admits(slot.attribute, set.model().resolve(key)?).then_some(value),
        Parameter::Typed(ref own, _) if kind(own).is_some() && kind(own) != kind(slot.type_name) => None,
        Parameter::Typed(_, bare) => match *bare {
            Parameter::String(ref text) if let items @ [_, ..] = &reflect::items(schema, slot.attribute)[..] => {
                items.iter().find(|it| it.eq_ignore_ascii_case(text)).map(|it| item(it))
            }
            bare => as_type(schema, slot.type_name, bare),
        },
        _ => None,
    };
    fitting
        .map_or_else(|| refuse(set, &format!("its {} must be a value of the type {}", slot.name, slot.type_name)), Ok)
}
