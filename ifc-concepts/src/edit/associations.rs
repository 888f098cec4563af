//! Giving an object a type, a material or a classification.

use express_runtime::support::ToParameter;
use express_runtime::{Instance, Parameter, Result, UntypedKey, UntypedModel, Value, reflect};

use super::editor::{Editor, NewId, edit, item, keys, label, refuse};
use crate::materials::MATERIAL;
use crate::names::{ByName, Name, first_up, name};
use crate::records::{CLASSIFIES, classification};
use crate::structure::TYPES;

/// Gives an object a type. The old type stays in the model.
pub fn set_type_object(model: &mut UntypedModel, object: UntypedKey, kind: UntypedKey, new_id: NewId) -> Result<()> {
    let (instance, its_type) = (model.resolve(object)?, model.resolve(kind)?);
    check_type(instance, its_type)?;
    // Where the type says these, its occurrences may not.
    let is_said =
        |it: Instance<'_>, name| matches!(it.attribute(name), Ok(Value::Enumeration(item)) if item != "NOTDEFINED");
    let superseded = reflect::slots(instance).filter(|slot| {
        slot.optional
            && ["PredefinedType", "OperationType", "PartitioningType"].contains(&slot.name)
            && instance.attribute(slot.name).is_ok_and(|it| it != Value::Unset)
            && is_said(its_type, slot.name)
    });
    let superseded: Vec<_> = superseded.map(|slot| slot.name.to_owned()).collect();
    edit(model, new_id, |editor| {
        if editor.leave(&TYPES, object, Some(kind))? {
            return Ok(());
        }
        superseded.iter().for_each(|attribute| editor.set(object, attribute, Parameter::Unset));
        editor.join(&TYPES, kind, &[object])
    })
}

/// An entity's type is named after it, or after the nearest of its supertypes that has one.
fn check_type(object: Instance<'_>, kind: Instance<'_>) -> Result<()> {
    let schema = object.model().schema();
    let Some(entity) = schema.entity(&object.entity_name()) else { return Ok(()) };
    if kind.is_of(name!(IfcTypeProduct)) && !object.is_of(name!(IfcProduct)) {
        return refuse(object, &format!("it is no product, so {kind:?} cannot be its type"));
    }
    // IFC2X3 has no rule on this, and for most elements only these two types.
    let is_general = ["IfcTypeObject", "IfcTypeProduct"].contains(&&*kind.entity_name());
    if is_general && !name!(IfcObject.IsTypedBy).exists(object.model()) {
        return Ok(());
    }
    let mut lineage = [entity].into_iter().chain(entity.supertypes().rev()).filter(|it| !it.is_abstract());
    let type_of = |name: &str| ["Type", "Style"].iter().find_map(|suffix| schema.entity(&format!("{name}{suffix}")));
    match lineage.find_map(|it| type_of(it.name())) {
        Some(wanted) if !kind.is_a(wanted.name()) => {
            refuse(object, &format!("its type must be an {}, not {kind:?}", wanted.name()))
        }
        _ => Ok(()),
    }
}

/// Gives an object or a type a material, or a set or a list of them.
pub fn set_material(model: &mut UntypedModel, object: UntypedKey, material: UntypedKey, new_id: NewId) -> Result<()> {
    static SINCE_IFC4: [&Name; 6] = [
        name!(IfcElement),
        name!(IfcElementType),
        name!(IfcDoorStyle),
        name!(IfcWindowStyle),
        name!(IfcStructuralMember),
        name!(IfcPort),
    ];
    let instance = model.resolve(object)?;
    let is_allowed = match name!(IfcMaterialDefinition).exists(model) {
        true => SINCE_IFC4.iter().any(|it| instance.is_of(it)),
        false => instance.is_of(name!(IfcProduct)) || instance.is_of(name!(IfcTypeProduct)),
    };
    if !is_allowed || instance.is_of(name!(IfcFeatureElementSubtraction)) || instance.is_of(name!(IfcVirtualElement)) {
        return refuse(instance, &format!("{} allows it no material", model.schema().name()));
    }
    edit(model, new_id, |editor| {
        let material = editor.as_usage(object, material)?;
        if editor.leave(&MATERIAL, object, Some(material))? {
            Ok(())
        } else {
            editor.join(&MATERIAL, material, &[object])
        }
    })
}

/// The elements whose material must be a usage, with the attributes from that usage to its set and to the set's parts.
static STANDARD_CASES: [(&[&Name], &Name, &Name); 2] = [
    (
        &[name!(IfcWallStandardCase), name!(IfcSlabStandardCase), name!(IfcPlateStandardCase)],
        name!(IfcMaterialLayerSetUsage.ForLayerSet),
        name!(IfcMaterialLayerSet.MaterialLayers),
    ),
    (
        &[name!(IfcBeamStandardCase), name!(IfcColumnStandardCase), name!(IfcMemberStandardCase)],
        name!(IfcMaterialProfileSetUsage.ForProfileSet),
        name!(IfcMaterialProfileSet.MaterialProfiles),
    ),
];

impl Editor<'_> {
    /// What to associate so that an object has a material. A standard case gets a usage like the one that it had.
    fn as_usage(&mut self, object: UntypedKey, key: UntypedKey) -> Result<UntypedKey> {
        let (object, material) = (self.get(object)?, self.get(key)?);
        let case = STANDARD_CASES.iter().find(|(entities, ..)| entities.iter().any(|it| object.is_of(it)));
        let Some(&(_, to_set, to_parts)) = case.filter(|(_, to_set, _)| !material.is_of(to_set)) else {
            return Ok(key);
        };
        let old = first_up(&[&MATERIAL], object)?.filter(|it| it.is_of(to_set));
        let old_set = old.map_or(Ok(None), |it| it.link(to_set))?;
        let parts = old_set.map(|it| it.members(to_parts)).unwrap_or_default();
        let is_layered = to_set.attribute == "ForLayerSet";
        let is_made_of_it =
            |part: &Instance<'_>| part.attribute("Material").is_ok_and(|it| it.as_instance() == Some(material));
        if let Some(old) =
            old.filter(|_| old_set == Some(material) || !parts.is_empty() && parts.iter().all(is_made_of_it))
        {
            return Ok(old.key());
        }
        // With no layers or profiles there is no usage to imitate, and the object breaks its rule already.
        if !material.is_of(to_parts) && parts.is_empty() {
            return Ok(key);
        }
        let mut usage = match old {
            Some(old) => values_but(old, &["ForLayerSet", "ForProfileSet", "ForProfileEndSet", "CardinalEndPoint"])?,
            None if is_layered => {
                let axis = item(if object.is_of(name!(IfcWall)) { "AXIS2" } else { "AXIS3" });
                let values = [
                    ("LayerSetDirection", axis),
                    ("DirectionSense", item("POSITIVE")),
                    ("OffsetFromReferenceLine", Parameter::Real(0.0)),
                ];
                values.map(|(name, value)| (name.to_owned(), value)).into()
            }
            None => Vec::new(),
        };
        let set = if material.is_of(to_parts) {
            key
        } else if !material.is_of(name!(IfcMaterial)) {
            return refuse(
                object,
                &format!("it needs an {} or an {}, not {material:?}", to_parts.entity, to_set.entity),
            );
        } else {
            let (entity, attribute) =
                if is_layered { ("IfcMaterialLayer", "LayerThickness") } else { ("IfcMaterialProfile", "Profile") };
            let mut shapes = parts.iter().map(|it| it.attribute(attribute)).collect::<Result<Vec<_>>>()?;
            if is_layered {
                shapes = vec![Value::Real(shapes.iter().filter_map(Value::as_f64).sum())];
            }
            let shapes: Vec<_> = shapes.iter().map(Value::to_parameter).collect();
            let parts = shapes
                .into_iter()
                .map(|shape| self.add(entity, [("Material", key.to_parameter()), (attribute, shape)]));
            let parts = parts.collect::<Result<Vec<_>>>()?;
            self.add(to_parts.entity, [(to_parts.attribute, parts.to_parameter())])?
        };
        usage.push((to_set.attribute.to_owned(), set.to_parameter()));
        self.add(to_set.entity, usage.iter().map(|(name, value)| (&**name, value.clone())))
    }

    /// The system's reference with this code and name, which is added if the model has none.
    fn reference(&mut self, system: &str, code: &str, name: &str) -> Result<UntypedKey> {
        let (entity, is_renamed) =
            ("IfcClassificationReference", name!(IfcClassificationReference.Identification).exists(self.model));
        let attribute = if is_renamed { "Identification" } else { "ItemReference" };
        let [system_name, code, title] =
            [label(self.model, system)?, label(self.model, code)?, label(self.model, name)?];
        let fits = |it: &Instance<'_>| {
            classification(*it).is_ok_and(|it| it.system.as_deref() == Some(system) && it.name.as_deref() == Some(name))
        };
        if let Some(known) = self.model.instances_with(entity, attribute, code.clone())?.find(fits) {
            return Ok(known.key());
        }
        let known =
            self.model.instances_with("IfcClassification", "Name", system_name.clone())?.next().map(Instance::key);
        // IFC2X3 requires a source and an edition, which are not known.
        let required = ["Source", "Edition"].map(|it| (it, "".to_parameter())).into_iter().filter(|_| !is_renamed);
        let system =
            known.map_or_else(|| self.add("IfcClassification", required.chain([("Name", system_name)])), Ok)?;
        self.add(entity, [(attribute, code), ("Name", title), ("ReferencedSource", system.to_parameter())])
    }
}

/// An instance's values by name, without some.
pub(super) fn values_but(instance: Instance<'_>, left_out: &[&str]) -> Result<Vec<(String, Parameter)>> {
    let value = |slot: reflect::Slot| {
        Ok((slot.name.to_owned(), reflect::get::<Value>(instance, slot.attribute)?.to_parameter()))
    };
    reflect::slots(instance).filter(|slot| !left_out.contains(&slot.name)).map(value).collect()
}

/// Gives an object a code in a system of classification, in place of those that it had in that system.
pub fn set_classification(
    model: &mut UntypedModel,
    object: UntypedKey,
    [system, code, name]: [&str; 3],
    new_id: NewId,
) -> Result<()> {
    edit(model, new_id, |editor| {
        let reference = editor.reference(system, code, name)?;
        let (instance, wanted) = (editor.get(object)?, editor.get(reference)?);
        CLASSIFIES.related.check_users_of(instance)?;
        let (mut old, mut is_kept) = (Vec::new(), false);
        for relationship in instance.users(CLASSIFIES.related) {
            let Some(class) = relationship.link(CLASSIFIES.relating)? else { continue };
            if class == wanted && !is_kept {
                is_kept = true;
            } else if classification(class)?.system.as_deref() == Some(system) {
                old.push(relationship);
            }
        }
        keys(old).into_iter().try_for_each(|old| editor.leave_one(&CLASSIFIES, old, object))?;
        if is_kept { Ok(()) } else { editor.join(&CLASSIFIES, reference, &[object]) }
    })
}
