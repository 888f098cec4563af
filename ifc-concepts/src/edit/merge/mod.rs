//! Bringing in another model, or some instances of it, in this model's units.

mod counterparts;
mod relationships;
mod selection;
mod units;

use express_runtime::support::ToParameter;
use express_runtime::{ErrorKind, Instance, Parameter, Result, UntypedKey, UntypedModel, reflect};

use self::counterparts::Counterparts;
use self::selection::Selection;
use super::body::{CONTEXT, CONTEXTS, shared_frame};
use super::editor::{NewId, edit, keys};
use crate::names::{ByName, is_record_of, name};
use crate::placement::RELATIVE_TO;
use crate::units::{Conversion, assignment_of};

/// Copies an instance with all that it refers to. If both models have a project, its measures are converted.
pub fn import(model: &mut UntypedModel, instance: Instance<'_>) -> Result<UntypedKey> {
    let source = instance.model();
    let has_units = name!(IfcProject).all(source).chain(name!(IfcContext).all(source)).next().is_some();
    let Some(project) = name!(IfcProject).all(model).next().filter(|_| has_units) else {
        return model.import_instance(instance);
    };
    let conversion = Conversion::new(source, model)?;
    if !conversion.is_needed() {
        return model.import_instance(instance);
    }
    // A copy of the other project or library would bring back the units that the values have left.
    let (units, project) = (assignment_of(project)?.map(Instance::key), project.key());
    let stand_in = |it: Instance<'_>| it.is_of(name!(IfcProject)).then_some(project);
    let adapt = |original, values: &mut Vec<Parameter>| {
        conversion.apply(original, values)?;
        replace(original, values, "UnitsInContext", units.to_parameter());
        Ok(())
    };
    reflect::import_all(model, source, &[instance], &stand_in, &adapt)?;
    Ok(stand_in(instance).or(model.imported(instance)).expect("it has just been copied"))
}

/// Brings in all of another model of the same release. What has a GlobalId that the model has is the same thing.
pub fn merge(model: &mut UntypedModel, other: &UntypedModel, new_id: NewId) -> Result<()> {
    let refusal = |kind, message: &str| Err(reflect::model_error(other, kind, message));
    let (ours, theirs) = (model.schema().name(), other.schema().name());
    if !ours.eq_ignore_ascii_case(theirs) {
        return refusal(
            ErrorKind::Schema,
            &format!("it is a model of {theirs}, and cannot be merged into one of {ours}; migrate it first"),
        );
    } else if !other.is_complete() {
        return refusal(ErrorKind::Value, "part of it could not be read, so a merge would lose that part");
    }
    let Some(project) = name!(IfcProject).all(model).next().map(Instance::key) else {
        if name!(IfcRoot).all(model).next().is_some() {
            return Err(reflect::model_error(
                model,
                ErrorKind::NotFound,
                "the model has no IfcProject, so its units are not known",
            ));
        }
        let all: Vec<_> = other.instances().collect();
        return reflect::import_all(model, other, &all, &|_| None, &|_, _| Ok(())).map(drop);
    };
    let conversion = Conversion::new(other, model)?;
    let placements = edit(model, new_id, |editor| {
        let counterparts = Counterparts::new(other, editor.get(project)?, &conversion)?;
        let selection = Selection::new(other, editor.model, &counterparts)?;
        let units = editor.add_lacking_units(project, other)?;
        let (frame, mut roots) = (shared_frame(editor.get(project)?), Vec::from_iter(selection.copied.iter().copied()));
        roots.retain(|it| !counterparts.has(*it));
        let adapt = |original, values: &mut Vec<Parameter>| {
            selection.trim(original, values);
            conversion.apply(original, values)?;
            counterparts.make_unique(original, values, new_id);
            if original.is_of(name!(IfcContext)) && assignment_of(original)?.is_some() {
                replace(original, values, "UnitsInContext", units.to_parameter());
            } else if let (Some(frame), Some(own)) =
                (&frame, values.get_mut(3..5).filter(|_| is_record_of(original, CONTEXT)))
            {
                own.clone_from_slice(frame);
            }
            Ok(())
        };
        let copies = reflect::import_all(editor.model, other, &roots, &|it| counterparts.get(it), &adapt)?;
        editor.added.extend(&copies);
        // A context that was copied has taken this model's coordinate system in place of its own.
        let contexts = roots.iter().filter(|&&it| is_record_of(it, CONTEXT));
        let replaced = contexts.flat_map(|it| it.references()).filter_map(|it| editor.model.imported(it));
        editor.release(replaced.collect::<Vec<_>>());

        let copy_of = |it| counterparts.get(it).or(editor.model.imported(it));
        let mut pushes: Vec<_> =
            selection.joined.iter().filter_map(|(holder, list, it)| Some((*holder, *list, copy_of(*it)?))).collect();
        let listed = keys(editor.get(project)?.members(CONTEXTS));
        let contexts = name!(IfcProject).all(other).flat_map(|it| it.members(CONTEXTS)).filter_map(copy_of);
        pushes.extend(contexts.filter(|it| !listed.contains(it)).map(|it| (project, CONTEXTS.attribute, it)));
        let mut seen = rustc_hash::FxHashSet::default();
        pushes
            .into_iter()
            .filter(|&it| seen.insert(it))
            .for_each(|(holder, list, member)| editor.push(holder, list, member));
        Ok(Vec::from_iter(copies.into_iter().filter(|&it| editor.get(it).is_ok_and(|it| it.is_of(RELATIVE_TO)))))
    })?;
    // Where the two models place a shared storey differently, the other's placement came only as a base for its
    // elements. If it cannot be taken out from under them it stays, and they are in their places all the same.
    _ = edit(model, new_id, |editor| editor.remove_placed(&[], &placements));
    Ok(())
}

/// Gives an attribute of a record another value, if the record has the attribute.
fn replace(original: Instance<'_>, values: &mut [Parameter], attribute: &str, value: Parameter) {
    if let Some(position) = original.parameters().position(|(name, _)| name == Some(attribute)) {
        values[position] = value;
    }
}
