//! Reads each attribute through the module `ifc` and through the file's own schema, and prints the findings.

use std::collections::{HashMap, HashSet};

use ifc_generated::express_runtime::{Fits, Format, Parameter, Printer, Result};
use ifc_generated::ifc::*;
use ifc_generated::{Instance, Value};

/// None if the instance is not the accessor's entity.
type Reader = fn(Instance<'_>) -> Option<Result<Parameter>>;

const READERS: &[Reader] = include!("readers.rs");

fn value<T>(value: Result<T>) -> Result<Parameter>
where
    for<'a> &'a T: Into<Parameter>,
{
    value.map(|it| (&it).into())
}

fn members<T: Fits<Value<'static>>>(all: impl Iterator<Item = T>) -> Result<Parameter> {
    Ok(Parameter::List(all.map(|it| Parameter::from(&it)).collect()))
}

/// A typed value always has its type's name, and is a real wherever any release allows one.
fn same(own: &Parameter, merged: &Parameter) -> bool {
    match (own, merged) {
        (Parameter::Typed(a, own), Parameter::Typed(b, merged)) => a == b && same(own, merged),
        (_, Parameter::Typed(_, merged)) => same(own, merged),
        (Parameter::List(a), Parameter::List(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b)),
        (Parameter::Integer(whole), Parameter::Real(real)) => *whole as f64 == *real,
        // An inverse that is a set in another release.
        (Parameter::Reference(_), Parameter::List(members)) => members.len() == 1 && members[0] == *own,
        (Parameter::Unset, Parameter::List(members)) => members.is_empty(),
        _ => own == merged,
    }
}

fn is_readable(value: &Parameter) -> bool {
    match value {
        Parameter::Typed(_, value) => is_readable(value),
        Parameter::List(members) => members.iter().all(is_readable),
        _ => !matches!(value, Parameter::Unreadable(_)),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut attributes: HashMap<_, Vec<_>> = HashMap::new();
    for line in include_str!("attributes.tsv").lines() {
        let [schema, entity, attribute, reader] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        attributes.entry((schema, entity)).or_default().push((attribute, READERS[reader.parse::<usize>()?]));
    }
    let (mut equal, mut faulty, mut different) = (0, 0, 0);
    for file in std::env::args().skip(1) {
        let model = Model::open(&file)?;
        let report = model.validate();
        Printer::new(Format::Json).print(&file, &report, &mut std::io::stdout().lock())?;
        let faults = report.findings().iter().filter(|it| it.rule.is_none());
        let faults: HashSet<_> = faults.map(|it| (it.instance, it.attribute.as_deref())).collect();
        for instance in model.instances() {
            let (id, entity) = (Some(instance.id()), instance.entity_name());
            for &(attribute, reader) in attributes.get(&(model.schema().name(), &entity)).into_iter().flatten() {
                let own = value(instance.attribute(attribute)).ok().filter(is_readable);
                let merged = reader(instance).expect("a handle of its own entity").ok().filter(is_readable);
                let is_faulty = faults.contains(&(id, Some(attribute))) || faults.contains(&(id, None));
                match (&own, &merged) {
                    (Some(own), Some(merged)) if same(own, merged) => equal += 1,
                    // Access by name takes any value, where an accessor refuses or mends one of the wrong type.
                    _ if is_faulty => faulty += 1,
                    _ => {
                        eprintln!("{file}: {instance:?}.{attribute} is {own:?}, and through `ifc` {merged:?}");
                        different += 1;
                    }
                }
            }
        }
    }
    eprintln!("{equal} values are equal, {faulty} differ where the file has a fault, {different} elsewhere");
    if different > 0 || equal == 0 { Err("the module `ifc` reads other values".into()) } else { Ok(()) }
}
