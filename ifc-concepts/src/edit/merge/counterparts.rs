//! Which instances of another model are things that this model has already.

use std::collections::HashMap;

use express_runtime::support::ToParameter;
use express_runtime::{Instance, Parameter, Result, UntypedKey, UntypedModel, reflect};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edit::body::{CONTEXT, CONTEXTS, subcontexts};
use crate::edit::editor::{NewId, refuse};
use crate::edit::ownership::{is_object, is_relationship};
use crate::names::{ByName, at, is_record_of, name};
use crate::placement::{Frame, PLACEMENT};
use crate::units::Conversion;

#[derive(Default)]
pub(super) struct Counterparts<'s> {
    same: FxHashMap<Instance<'s>, UntypedKey>,
    /// The relationships of this model, by those of the other that have their GlobalId. Their members may differ.
    pub namesakes: FxHashMap<Instance<'s>, UntypedKey>,
    /// What is another thing, though its GlobalId is taken.
    clashing: FxHashSet<Instance<'s>>,
    /// The enumerations whose name is taken by one with other values, each with a free name.
    renamed: FxHashMap<Instance<'s>, String>,
}

fn text(record: Instance<'_>, position: usize) -> Option<String> {
    Some(at(record, position).ok()?.as_str()?.to_owned())
}

/// A partial schema does not say which of the records that it leaves out are rooted, but their first value does.
fn global_id(instance: Instance<'_>) -> Option<String> {
    match instance.is_of(name!(IfcRoot)) {
        true => text(instance, 0),
        false => reflect::is_untyped(instance)
            .then(|| text(instance, 0))?
            .filter(|it| it.len() == 22 && instance.parameters().len() > 4),
    }
}

impl<'s> Counterparts<'s> {
    pub fn new(other: &'s UntypedModel, project: Instance<'_>, conversion: &Conversion<'s>) -> Result<Self> {
        let (mut found, model) = (Self::default(), project.model());
        let mut by_id = HashMap::new();
        for instance in model.instances() {
            global_id(instance).into_iter().for_each(|id| _ = by_id.entry(id).or_insert(instance));
        }
        for theirs in other.instances() {
            if theirs.is_of(name!(IfcProject)) {
                found.same.insert(theirs, project.key());
            } else if let Some(&ours) = global_id(theirs).and_then(|id| by_id.get(&id)) {
                found.add_rooted(theirs, ours, conversion)?;
            }
        }
        found.add_contexts(other, project);
        found.add_resources(other, model);
        Ok(found)
    }

    fn add_rooted(&mut self, theirs: Instance<'s>, ours: Instance<'_>, conversion: &Conversion<'s>) -> Result<()> {
        let is_alike = theirs.entity_name() == ours.entity_name()
            || is_object(ours) && (ours.is_a(&theirs.entity_name()) || theirs.is_a(&ours.entity_name()));
        if !is_alike && is_object(theirs) && is_object(ours) {
            return refuse(theirs, &format!("its GlobalId is that of {ours:?} in the model that it is merged into"));
        } else if !is_alike || is_relationship(theirs) {
            self.clashing.insert(theirs);
            self.namesakes.extend(is_alike.then_some((theirs, ours.key())));
            return Ok(());
        }
        self.same.insert(theirs, ours.key());
        // What is placed relative to it can rest on our placement, if that is in the same place.
        fn placed(product: Instance<'_>) -> Option<(Instance<'_>, Frame)> {
            let placement = product.members(PLACEMENT).pop()?;
            Some((placement, Frame::in_world(placement).ok()??))
        }
        if let (Some((placement, from)), Some((own, to))) = (placed(theirs), placed(ours)) {
            let factor = conversion.number(placement, "Length", 1.0)?;
            let numbers =
                |frame: Frame, factor: f64| frame.axes.into_iter().flatten().chain(frame.origin.map(|it| it * factor));
            if numbers(from, factor).zip(numbers(to, 1.0)).all(|(a, b)| (a - b).abs() <= 1e-12 * a.abs().max(1.0)) {
                self.same.insert(placement, own.key());
            }
        }
        Ok(())
    }

    /// Contexts are alike in their type and dimension, and subcontexts in their name, scale and view too.
    fn add_contexts(&mut self, other: &'s UntypedModel, project: Instance<'_>) {
        const OF_SUBCONTEXT: [usize; 5] = [0, 1, 7, 8, 9];

        let features = |record: Instance<'_>, positions: &[usize]| -> Vec<_> {
            positions.iter().map(|&it| at(record, it).ok().map(|it| it.to_string().to_lowercase())).collect()
        };
        let ours = project.members(CONTEXTS).into_iter().rev().filter(|&it| is_record_of(it, CONTEXT));
        let ours: HashMap<_, _> = ours.map(|it| (features(it, &[1, 2]), it)).collect();
        for theirs in other.instances().filter(|&it| is_record_of(it, CONTEXT)) {
            let Some(&context) = ours.get(&features(theirs, &[1, 2])) else { continue };
            self.same.insert(theirs, context.key());
            let ours: HashMap<_, _> =
                subcontexts(context).into_iter().rev().map(|it| (features(it, &OF_SUBCONTEXT), it.key())).collect();
            let alike = |it: Instance<'s>| Some((it, *ours.get(&features(it, &OF_SUBCONTEXT))?));
            self.same.extend(subcontexts(theirs).into_iter().filter_map(alike));
        }
    }

    /// The resources that a model may have only once.
    fn add_resources(&mut self, other: &'s UntypedModel, model: &UntypedModel) {
        let is_renamed = name!(IfcClassification.Description).exists(model);
        let keys: [(_, &[usize]); 3] = [
            (name!(IfcApplication), &[3]),
            (name!(IfcApplication), &[1, 2]),
            (name!(IfcClassification), if is_renamed { &[0, 1, 2, 3] } else { &[0, 1, 3] }),
        ];
        for (entity, positions) in keys {
            let key = |it: Instance<'_>| Vec::from_iter(positions.iter().map(|&at| text(it, at)));
            let ours: HashMap<_, _> = entity.all(model).map(|it| (key(it), it.key())).collect();
            for theirs in entity.all(other) {
                ours.get(&key(theirs)).into_iter().for_each(|&it| _ = self.same.entry(theirs).or_insert(it));
            }
        }
        let enumerations = name!(IfcPropertyEnumeration);
        let ours: HashMap<_, _> = enumerations.all(model).filter_map(|it| Some((text(it, 0)?, it))).collect();
        let mut taken: FxHashSet<_> =
            ours.keys().cloned().chain(enumerations.all(other).filter_map(|it| text(it, 0))).collect();
        for theirs in enumerations.all(other) {
            let Some((name, &own)) = text(theirs, 0).and_then(|it| ours.get_key_value(&it)) else { continue };
            let values = |it: Instance<'_>| at(it, 1).ok().map(|it| it.to_parameter());
            let is_text = |it| matches!(at(it, 1), Ok(express_runtime::Value::List(all)) if all.iter().flatten().all(|it| it.as_str().is_some()));
            if is_text(theirs) && values(theirs) == values(own) {
                self.same.insert(theirs, own.key());
            } else {
                self.renamed.extend(
                    (2..)
                        .map(|number| format!("{name} ({number})"))
                        .find(|it| taken.insert(it.clone()))
                        .map(|it| (theirs, it)),
                );
            }
        }
    }

    pub fn get(&self, theirs: Instance<'s>) -> Option<UntypedKey> {
        self.same.get(&theirs).copied()
    }

    pub fn has(&self, theirs: Instance<'s>) -> bool {
        self.same.contains_key(&theirs)
    }

    /// Gives a copy another GlobalId or name, where its own is taken.
    pub fn make_unique(&self, original: Instance<'s>, values: &mut [Parameter], new_id: NewId) {
        if self.clashing.contains(&original) {
            values[0] = new_id().to_parameter();
        } else if let Some(name) = self.renamed.get(&original) {
            values[0] = name.to_parameter();
        }
    }
}
