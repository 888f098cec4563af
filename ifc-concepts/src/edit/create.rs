//! New rooted instances.

use express_runtime::support::ToParameter;
use express_runtime::{AttributeInfo, ErrorKind, Parameter, Result, UntypedKey, UntypedModel, reflect};

use super::editor::{Editor, NewId, edit, item, label, refuse};
use crate::names::name;

const SI_UNITS: [(&str, &str); 4] = [
    ("LENGTHUNIT", "METRE"),
    ("AREAUNIT", "SQUARE_METRE"),
    ("VOLUMEUNIT", "CUBIC_METRE"),
    ("PLANEANGLEUNIT", "RADIAN"),
];

/// Adds an instance of an IfcRoot entity with a GlobalId, a name, and each required value that has a neutral choice.
pub fn create(model: &mut UntypedModel, entity: &str, name: &str, new_id: NewId) -> Result<UntypedKey> {
    let schema = model.schema().clone();
    let Some(declared) = schema.entity(entity) else {
        return Err(reflect::model_error(
            model,
            ErrorKind::Absent,
            &format!("{} has no entity {entity}", schema.name()),
        ));
    };
    let required = declared
        .attributes()
        .take_while(|it| it.position().is_some())
        .filter(|it| !it.is_optional() && !it.is_derived());
    let mut values: Vec<_> = required.filter_map(|it| Some((it.name(), neutral(it)?))).collect();
    values.push(("Name", label(model, name)?));
    let is_project = declared.name() == "IfcProject";
    if let Some(project) = name!(IfcProject).all(model).next().filter(|_| is_project) {
        return refuse(project, "a model has one project, and this is it");
    }
    edit(model, new_id, |editor| {
        if is_project {
            values.push(("UnitsInContext", editor.add_si_units()?.to_parameter()));
            let context = editor.add_model_context()?;
            editor.add_body_context(context)?;
            values.push(("RepresentationContexts", [context].to_parameter()));
        }
        editor.add_root(entity, None, values)
    })
}

/// The value that says nothing.
fn neutral(attribute: AttributeInfo<'_>) -> Option<Parameter> {
    let choices = ["NOTDEFINED", "NOTKNOWN", "ELEMENT"];
    match attribute.type_name() {
        "BOOLEAN" | "IfcBoolean" => Some(false.to_parameter()),
        "LOGICAL" | "IfcLogical" => Some(express_runtime::Logical::Unknown.to_parameter()),
        _ => choices.into_iter().find(|&choice| attribute.items().any(|it| it == choice)).map(item),
    }
}

impl Editor<'_> {
    fn add_si_units(&mut self) -> Result<UntypedKey> {
        let add = |(kind, name)| {
            self.add_in_order("IfcSIUnit", [Parameter::Derived, item(kind), Parameter::Unset, item(name)])
        };
        let units = SI_UNITS.into_iter().map(add).collect::<Result<Vec<_>>>()?;
        self.add_in_order("IfcUnitAssignment", [units.to_parameter()])
    }
}
