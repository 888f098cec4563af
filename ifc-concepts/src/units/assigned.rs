//! Which units hold for a value that has none of its own: those of its project library, or else the project's.

use express_runtime::{ErrorKind, Instance, Result, UntypedKey, UntypedModel, Value, reflect};
use rustc_hash::FxHashMap;

use super::{Scale, item, keyword};
use crate::names::{ByName, at, chain, instances_in, name};
use crate::structure::{DECLARES, whole};

impl Scale {
    /// The scale of the project's unit of a kind, as `kind_of` names it. With no such unit, values are in SI.
    pub fn of_project(model: &UntypedModel, kind: &str) -> Result<Self> {
        Ok(reflect::memo(model, || Assigned::of_project(model)).scale(model, kind)?.unwrap_or(Self::ONE))
    }

    /// The scale of an instance's values of a kind.
    pub fn at(holder: Instance<'_>, kind: &str) -> Result<Self> {
        let model = holder.model();
        let libraries = reflect::memo(model, || Libraries::new(model));
        if !libraries.0.is_empty() {
            let nearest = match holder.is_of(name!(IfcObjectDefinition)) {
                true => Some(holder),
                false => reflect::memo(model, || Holders::new(model))
                    .0
                    .get(&holder.key())
                    .and_then(|&it| model.resolve(it).ok()),
            };
            for context in nearest.map_or(Ok(Vec::new()), declarers)? {
                if let Some(scale) = libraries.0.get(&context.key()).map_or(Ok(None), |it| it.scale(model, kind))? {
                    return Ok(scale);
                }
            }
        }
        Self::of_project(model, kind)
    }
}

/// An object, what declares it or has it as a part, and so on.
fn declarers(object: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    chain(object, "declarations", |it| DECLARES.up(it).first().map_or_else(|| whole(it), |&it| Ok(Some(it))))
}

/// The IfcUnitAssignment of a project or a library.
pub(crate) fn assignment_of(context: Instance<'_>) -> Result<Option<Instance<'_>>> {
    Ok(context.link(name!(IfcProject.UnitsInContext))?.or(context.link(name!(IfcContext.UnitsInContext))?))
}

/// The units of a project or a library.
pub(crate) fn units_in(context: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    assignment_of(context)?.map_or(Ok(Vec::new()), |it| at(it, 0).map(instances_in))
}

/// A unit's type without `UNIT`, or `MONETARY`. A user-defined one has none.
pub(crate) fn kind_of_unit(unit: Instance<'_>) -> Result<Option<String>> {
    if keyword(unit) == "IFCMONETARYUNIT" {
        return Ok(Some("MONETARY".to_owned()));
    }
    let unit_type = item(unit, 1)?.ok_or_else(|| unit.fault("it has no UnitType"))?;
    Ok(unit_type.strip_suffix("UNIT").map(str::to_owned))
}

/// The units that a project or a library assigns. A faulty one matters only to the values that are in it.
#[derive(Default)]
struct Assigned {
    /// By unit type, without `UNIT`.
    scales: Vec<(String, Result<Scale, String>)>,
    /// Why a unit could not be read at all. It may be the one that is missing.
    fault: Option<String>,
}

impl Assigned {
    fn of_project(model: &UntypedModel) -> Self {
        let mut contexts: Vec<_> = name!(IfcProject).all(model).collect();
        if contexts.is_empty() {
            if !model.is_complete() {
                let fault = "the model has no IfcProject, and part of the file could not be read".to_owned();
                return Self { scales: Vec::new(), fault: Some(fault) };
            }
            contexts.extend(name!(IfcContext).all(model));
        }
        Self::new(contexts)
    }

    fn new<'m>(contexts: impl IntoIterator<Item = Instance<'m>>) -> Self {
        let mut assigned = Self::default();
        for context in contexts {
            if let Err(error) = assigned.add_units_of(context) {
                assigned.fault = Some(error.to_string());
            }
        }
        assigned
    }

    fn add_units_of(&mut self, context: Instance<'_>) -> Result<()> {
        let Some(assignment) = assignment_of(context)? else { return Ok(()) };
        let Value::List(units) = at(assignment, 0)? else { return Err(assignment.fault("its Units are no list")) };
        let results: Vec<_> = units.iter().map(|unit| self.add(assignment, unit?)).collect();
        results.into_iter().collect()
    }

    fn add(&mut self, assignment: Instance<'_>, unit: Value<'_>) -> Result<()> {
        let Value::Instance(unit) = unit else { return Err(assignment.fault("one of its Units is no instance")) };
        let Some(kind) = kind_of_unit(unit)?.filter(|it| it != "MONETARY") else { return Ok(()) };
        let scale = Scale::of(unit).map_err(|error| error.to_string());
        match self.scales.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, known)) if *known != scale => *known = Err(format!("{unit:?} differs from an earlier one")),
            Some(_) => {}
            None => self.scales.push((kind, scale)),
        }
        Ok(())
    }

    fn scale(&self, model: &UntypedModel, kind: &str) -> Result<Option<Scale>> {
        let found = self.scales.iter().find(|(known, _)| known.eq_ignore_ascii_case(kind));
        let fault = match (found, &self.fault) {
            (Some((_, Ok(scale))), _) => return Ok(Some(*scale)),
            (None, None) => return Ok(None),
            (Some((_, Err(fault))), _) | (None, Some(fault)) => fault,
        };
        let message = format!("the project's {}UNIT is not known: {fault}", kind.to_ascii_uppercase());
        Err(reflect::model_error(model, ErrorKind::Value, &message))
    }
}

/// The project libraries that have units of their own.
struct Libraries(FxHashMap<UntypedKey, Assigned>);

impl Libraries {
    fn new(model: &UntypedModel) -> Self {
        let of_project = name!(IfcProject).all(model).next().and_then(|it| assignment_of(it).ok()?);
        let has_own = |&it: &Instance<'_>| assignment_of(it).map_or(true, |it| it.is_some() && it != of_project);
        let libraries = name!(IfcProjectLibrary).all(model).filter(has_own);
        Self(libraries.map(|it| (it.key(), Assigned::new([it]))).collect())
    }
}

/// For each property, material or shape of something that a library declares, that thing.
struct Holders(FxHashMap<UntypedKey, UntypedKey>);

impl Holders {
    fn new(model: &UntypedModel) -> Self {
        let is_in_library = |it| declarers(it).is_ok_and(|all| all.iter().any(|it| it.is_of(name!(IfcProjectLibrary))));
        let mut holders = FxHashMap::default();
        for object in name!(IfcObjectDefinition).all(model).filter(|&it| is_in_library(it)) {
            let mut pending = described_by(object);
            while let Some(next) = pending.pop() {
                if !next.is_of(name!(IfcObjectDefinition)) && !holders.contains_key(&next.key()) {
                    holders.insert(next.key(), object.key());
                    pending.append(&mut described_by(next));
                }
            }
        }
        Self(holders)
    }
}

/// What an instance refers to, and the sets and materials that refer to it. A context is the whole project's.
fn described_by(instance: Instance<'_>) -> Vec<Instance<'_>> {
    let remarks = [
        name!(IfcRelDefinesByProperties.RelatedObjects),
        name!(IfcRelAssociatesMaterial.RelatedObjects),
        name!(IfcMaterialProperties.Material),
        name!(IfcProfileProperties.ProfileDefinition),
    ];
    let references = instance.references().filter(|it| !it.is_of(name!(IfcRepresentationContext)));
    references.chain(remarks.into_iter().flat_map(|it| instance.users(it))).collect()
}
