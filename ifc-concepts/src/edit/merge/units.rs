//! The units that one model has and another lacks.

use express_runtime::support::ToParameter;
use express_runtime::{Instance, Parameter, Result, UntypedKey, UntypedModel};

use crate::edit::editor::{Editor, item};
use crate::names::{at, instances_in, is_record_of, name};
use crate::units::{Scale, assignment_of, kind_of_unit, units_in};

impl Editor<'_> {
    /// Gives the project a unit of each kind that only `other` has, and returns its assignment.
    ///
    /// Values without a unit count as SI, and must keep their meaning. So what is added is the SI unit of the kind.
    pub(super) fn add_lacking_units(
        &mut self,
        project: UntypedKey,
        other: &UntypedModel,
    ) -> Result<Option<UntypedKey>> {
        let ours = units_in(self.get(project)?)?;
        let mut kinds = ours.into_iter().map(kind_of_unit).collect::<Result<Vec<_>>>()?;
        let mut lacking = Vec::new();
        for context in name!(IfcProject).all(other).chain(name!(IfcProjectLibrary).all(other)) {
            for unit in units_in(context)? {
                let kind = kind_of_unit(unit)?;
                if kind.is_some() && !kinds.contains(&kind) {
                    kinds.push(kind);
                    if is_record_of(unit, "IfcMonetaryUnit") {
                        lacking.push(self.add_in_order("IfcMonetaryUnit", [at(unit, 0)?.to_parameter()])?);
                    } else if Scale::of(unit).is_ok() {
                        lacking.push(self.add_si_unit_like(unit)?);
                    }
                }
            }
        }
        let mut assignment = assignment_of(self.get(project)?)?.map(Instance::key);
        match assignment {
            Some(assignment) => lacking.into_iter().for_each(|unit| self.push(assignment, "Units", unit)),
            None if lacking.is_empty() => {}
            None => {
                assignment = Some(self.add_in_order("IfcUnitAssignment", [lacking.to_parameter()])?);
                self.set(project, "UnitsInContext", assignment);
            }
        }
        Ok(assignment)
    }

    /// The unit must have a scale, which shows that its definition is whole and has no cycle.
    fn add_si_unit_like(&mut self, unit: Instance<'_>) -> Result<UntypedKey> {
        let first = |record, position| at(record, position).map(|it| instances_in(it)[0]);
        if is_record_of(unit, "IfcDerivedUnit") {
            let mut elements = Vec::new();
            for element in instances_in(at(unit, 0)?) {
                let base = self.add_si_unit_like(first(element, 0)?)?.to_parameter();
                elements.push(self.add_in_order("IfcDerivedUnitElement", [base, at(element, 1)?.to_parameter()])?);
            }
            let [elements, kind] = [elements.to_parameter(), at(unit, 1)?.to_parameter()];
            return match name!(IfcDerivedUnit.Name).exists(self.model) {
                true => self.add_in_order("IfcDerivedUnit", [elements, kind, Parameter::Unset, Parameter::Unset]),
                false => self.add_in_order("IfcDerivedUnit", [elements, kind, Parameter::Unset]),
            };
        } else if !is_record_of(unit, "IfcSIUnit") {
            return self.add_si_unit_like(first(first(unit, 3)?, 1)?);
        }
        let name = at(unit, 3)?.as_str().unwrap_or_default().to_ascii_uppercase();
        let prefix = if name == "GRAM" { item("KILO") } else { Parameter::Unset };
        let name = item(if name == "DEGREE_CELSIUS" { "KELVIN" } else { &name });
        self.add_in_order("IfcSIUnit", [Parameter::Derived, at(unit, 1)?.to_parameter(), prefix, name])
    }
}
