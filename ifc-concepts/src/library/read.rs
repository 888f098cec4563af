//! Reading templates. It goes by keyword and position, since IFC2X3 has no templates and its library is an IFC4X3 file.

use express_runtime::{ErrorKind, Instance, OpenOptions, Result, Schema, Source, UntypedModel, Value, reflect};

use super::{Applicable, Holders, PropertyTemplate, SetTemplate};
use crate::names::{ByName, at};
use crate::properties::Class;

/// The templates of one set, at all depths. More means a cycle, or a tree that sharing has made vast.
const TEMPLATE_LIMIT: usize = 10_000;
const DEPTH_LIMIT: usize = 16;

pub(super) fn sets(schema: &Schema, source: Source) -> Result<Vec<SetTemplate>> {
    let model = UntypedModel::read(schema, source, &OpenOptions::new().any_schema(true))?;
    let refuse = |message: &str| reflect::model_error(&model, ErrorKind::Format, message);
    if !model.is_complete() {
        let findings = model.findings_of_form();
        let first = findings.iter().find(|it| it.severity == express_runtime::Severity::Error);
        let cause = first.map(|it| format!(": line {}: {}", it.line.unwrap_or(1), it.message)).unwrap_or_default();
        return Err(refuse(&format!("the library cannot be read whole{cause}")));
    }
    let templates = model.instances().filter(|&it| is(it, "IfcPropertySetTemplate"));
    let sets = templates.map(set).collect::<Result<Vec<_>>>().map_err(|error| refuse(&error.to_string()))?;
    if sets.is_empty() { Err(refuse("it holds no IfcPropertySetTemplate")) } else { Ok(sets) }
}

fn is(instance: Instance<'_>, entity: &str) -> bool {
    instance.entity_name().eq_ignore_ascii_case(entity)
}

/// The official libraries have spaces and line ends around some of their words.
fn text(instance: Instance<'_>, position: usize) -> Result<String> {
    Ok(at(instance, position)?.as_str().unwrap_or_default().trim().to_owned())
}

fn name(template: Instance<'_>) -> Result<String> {
    Some(text(template, 2)?).filter(|it| !it.is_empty()).ok_or_else(|| template.fault("it has no Name"))
}

fn list(instance: Instance<'_>, position: usize) -> Result<Vec<Value<'_>>> {
    at(instance, position)?.as_list().map_or(Ok(Vec::new()), |list| list.to_vec())
}

fn set(template: Instance<'_>) -> Result<SetTemplate> {
    let template_type = text(template, 4)?.to_ascii_uppercase();
    let (prefix, driver) = template_type.split_once('_').unwrap_or_default();
    let holders = match driver {
        "OCCURRENCEDRIVEN" => Holders::Occurrences,
        "TYPEDRIVENONLY" => Holders::Types,
        "TYPEDRIVENOVERRIDE" => Holders::TypesAndOverrides,
        "PERFORMANCEDRIVEN" => Holders::Histories,
        _ => Holders::Any,
    };
    Ok(SetTemplate {
        name: name(template)?,
        description: text(template, 3)?,
        properties: properties(template, DEPTH_LIMIT, &mut { TEMPLATE_LIMIT })?,
        holders,
        is_for_quantities: Some(prefix == "QTO").filter(|_| !prefix.is_empty()),
        applicable: text(template, 5)?.split(',').filter_map(|it| applicable(template.model().schema(), it)).collect(),
    })
}

/// `IfcWall`, `IfcWall/PARAPET` or `IfcWall[PerformanceHistory]`; or `IFCKERNEL/IfcProduct`, after IFC2X3's modules.
fn applicable(schema: &Schema, text: &str) -> Option<Applicable> {
    let mut words = text.split('/').map(|word| word.split('[').next().unwrap_or(word).trim());
    let entity = words.find_map(|word| reflect::entity(schema, word))?;
    let is_for_histories = text.to_ascii_uppercase().contains("[PERFORMANCEHISTORY]");
    Some(Applicable {
        entity,
        predefined_type: words.next().filter(|it| !it.is_empty()).map(str::to_owned),
        is_for_histories,
    })
}

/// A set's template and a complex property's list theirs in the same place.
fn properties(holder: Instance<'_>, depth: usize, budget: &mut usize) -> Result<Vec<PropertyTemplate>> {
    let members = list(holder, 6)?;
    let too_deep =
        || format!("complex templates form a cycle, or nest more than {} deep, which is the limit", DEPTH_LIMIT - 1);
    let too_many = || format!("a set has more than {TEMPLATE_LIMIT} templates at all depths, which is the limit");
    let depth = depth.checked_sub(1).ok_or_else(|| holder.fault(&too_deep()))?;
    *budget = budget.checked_sub(members.len()).ok_or_else(|| holder.fault(&too_many()))?;
    let property = |member: Value<'_>| match member.as_instance() {
        Some(it) if is(it, "IfcSimplePropertyTemplate") => simple(it),
        Some(it) if is(it, "IfcComplexPropertyTemplate") => Ok(PropertyTemplate {
            name: name(it)?,
            description: text(it, 3)?,
            class: Class::of_template(&text(it, 5)?),
            types: [None, None],
            enumeration: String::new(),
            items: Vec::new(),
            further_items: "",
            parts: properties(it, depth, budget)?,
        }),
        _ => Err(holder.fault(&format!("{member} is no property template"))),
    };
    members.into_iter().map(property).collect()
}

/// IFC4's library ends some enumerations with a full stop, which has slipped into their last item.
pub(super) fn without_slip(item: &str) -> &str {
    if item == "UNSET." { "UNSET" } else { item }
}

fn simple(template: Instance<'_>) -> Result<PropertyTemplate> {
    let (schema, class) = (template.model().schema(), Class::of_template(&text(template, 4)?));
    let declared = |position| -> Result<_> {
        let name = text(template, position)?;
        Ok(match class {
            Some(Class::Reference) => reflect::entity(schema, &name).map(|it| reflect::entity_name(schema, it)),
            _ => reflect::type_names(schema, &name)
                .next()
                .filter(|_| reflect::type_names(schema, &name).any(|it| it == "IfcValue")),
        })
    };
    let first = class.and_then(Class::measure).or(declared(5)?);
    let second = declared(6)?.filter(|_| class == Some(Class::Table));
    let enumeration = at(template, 7)?.as_instance();
    let values = enumeration.map_or(Ok(Vec::new()), |it| list(it, 1))?;
    let item = |value: &Value<'_>| without_slip(value.to_string().trim()).to_owned();
    Ok(PropertyTemplate {
        name: name(template)?,
        description: text(template, 3)?,
        class,
        types: [first, second].map(|it| it.map(str::to_owned)),
        enumeration: enumeration.map_or(Ok(String::new()), |it| text(it, 0))?,
        items: values.iter().map(item).collect(),
        further_items: "",
        parts: Vec::new(),
    })
}
