//! One instance under check. What facets ask of it is read once, however many specifications ask.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use express_runtime::{Instance, Result, Text, Value, reflect};
use rustc_hash::{FxHashMap, FxHashSet};

use super::entities::Entities;
use super::sets::{Entry, Layer, Set, Sets, SharedSets};
use crate::names::{ByName, Name, Relation, chain, name, readable, relation};
use crate::structure::type_object;
use crate::{materials, records};

/// What the things that a facet speaks of come to.
#[derive(Clone, Default)]
pub(super) struct Verdict {
    /// Some are as the facet says.
    pub is_met: bool,
    /// Some are there, and are not as it says.
    pub is_wrong: bool,
    /// One of the sets that it names lacks the property.
    pub is_missing: bool,
}

impl Verdict {
    /// For a facet that any one of several things may meet.
    pub fn of_any(is_met: bool, are_there: bool) -> Self {
        Self { is_met, is_wrong: are_there && !is_met, is_missing: false }
    }
}

/// The first of each sort among the properties that a facet names in one set.
#[derive(Clone, Default)]
pub(super) struct Sorted<'m> {
    pub met: Option<Entry<'m>>,
    pub wrong: Option<Entry<'m>>,
    pub empty: Option<Entry<'m>>,
    pub unset: Option<Entry<'m>>,
}

/// What one thread remembers from one instance to the next. A facet is known by its address.
pub(super) struct Memory<'a, 'm> {
    pub entities: &'a Entities,
    pub sets: SharedSets<'m>,
    /// What a facet found in some large sets.
    pub sorted: RefCell<FxHashMap<(usize, Vec<Instance<'m>>), Sorted<'m>>>,
    /// Whether an instance is, or is part of, what a facet asks for.
    pub wholes: RefCell<FxHashMap<(usize, Instance<'m>), bool>>,
    materials: RefCell<FxHashMap<Instance<'m>, Rc<[Text<'m>]>>>,
}

impl<'a> Memory<'a, '_> {
    pub fn new(entities: &'a Entities) -> Self {
        let (sets, sorted, wholes, materials) = Default::default();
        Self { entities, sets, sorted, wholes, materials }
    }
}

/// One classification of an instance.
pub(super) struct Classified<'m> {
    pub system: Option<Text<'m>>,
    /// Its own, then those of the classes above it.
    pub codes: Vec<Text<'m>>,
}

pub(super) struct Subject<'a, 'm> {
    pub instance: Instance<'m>,
    pub memory: &'a Memory<'a, 'm>,
    sets: OnceCell<(Sets<'m>, Option<Rc<Sets<'m>>>)>,
    classifications: OnceCell<Vec<Classified<'m>>>,
    materials: OnceCell<Option<Rc<[Text<'m>]>>>,
}

fn once<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    cell.get().map_or_else(|| make().map(|made| cell.get_or_init(|| made)), Ok)
}

impl<'a, 'm> Subject<'a, 'm> {
    pub fn new(instance: Instance<'m>, memory: &'a Memory<'a, 'm>) -> Self {
        Self { instance, memory, sets: OnceCell::new(), classifications: OnceCell::new(), materials: OnceCell::new() }
    }

    /// Its own sets and its type's: those with this loose key, or all.
    pub fn sets(&self, key: Option<u64>) -> Result<impl Iterator<Item = &Set<'m>>> {
        let (own, of_type) = once(&self.sets, || {
            let of_type = type_object(self.instance)?.map(|it| self.memory.sets.of_type(it)).transpose()?;
            Ok((Sets::new(self.instance, Layer::Own)?, of_type))
        })?;
        Ok(own.with_key(key).iter().chain(of_type.iter().flat_map(move |it| it.with_key(key))))
    }

    pub fn classifications(&self) -> Result<&[Classified<'m>]> {
        once(&self.classifications, || classifications(self.instance)).map(Vec::as_slice)
    }

    /// The names and categories of its material and of that material's parts; none if it has no material.
    pub fn materials(&self) -> Result<Option<&[Text<'m>]>> {
        let names_of = |definition| -> Result<_> {
            let known = self.memory.materials.borrow().get(&definition).cloned();
            let names = known.map_or_else(|| material_names(definition), Ok)?;
            self.memory.materials.borrow_mut().insert(definition, Rc::clone(&names));
            Ok(names)
        };
        once(&self.materials, || materials::definition(self.instance)?.map(names_of).transpose()).map(Option::as_deref)
    }
}

fn classifications(instance: Instance<'_>) -> Result<Vec<Classified<'_>>> {
    static OF_RESOURCES: [Relation; 2] = [
        relation!(IfcExternalReferenceRelationship: RelatingReference => RelatedResourceObjects),
        relation!(IfcMaterialClassificationRelationship: MaterialClassifications => ClassifiedMaterial),
    ];
    let mut all = records::classifications(instance)?;
    for relation in OF_RESOURCES.iter().filter(|_| !instance.is_of(name!(IfcRoot))) {
        let mut references = readable(relation.all_up(instance)?)?;
        references.retain(|it| it.is_of(name!(IfcClassificationReference)) || !it.is_of(name!(IfcExternalReference)));
        all.extend(references.into_iter().map(records::classification).collect::<Result<Vec<_>>>()?);
    }
    let mut classified = Vec::new();
    for class in all {
        let (source, mut codes) = (name!(IfcClassificationReference.ReferencedSource), Vec::from_iter(class.code));
        for above in &chain(class.instance, "classification references", |it| it.link(source))?[1..] {
            codes.extend(above.text(name!(IfcClassificationReference.Identification))?);
        }
        classified.push(Classified { system: class.system, codes });
    }
    Ok(classified)
}

fn material_names(definition: Instance<'_>) -> Result<Rc<[Text<'_>]>> {
    let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
    for part in materials::with_parts(definition)? {
        for slot in reflect::slots(part).filter(|it| matches!(it.name, "Name" | "LayerSetName" | "Category")) {
            if let Value::String(name) = reflect::get(part, slot.attribute)? {
                names.extend((!name.is_empty() && seen.insert(name.clone())).then_some(name));
            }
        }
    }
    Ok(names.into())
}

/// What an object's predefined type goes by: its type's, or else its own. USERDEFINED comes with the text that names it.
pub(super) fn predefined_types(object: Instance<'_>) -> Result<Vec<Text<'_>>> {
    let of_type = type_object(object)?.map_or(Ok(Vec::new()), own_predefined_types)?;
    if of_type.len() > 1 || of_type.first().is_some_and(|it| it != "NOTDEFINED" && it != "USERDEFINED") {
        return Ok(of_type);
    }
    let mut own = own_predefined_types(object)?;
    if of_type.first().is_some_and(|it| it == "USERDEFINED") && own.iter().all(|it| it == "NOTDEFINED") {
        // The type does not name its kind, but the occurrence may.
        own = of_type.into_iter().chain(object.text(name!(IfcObject.ObjectType))?).collect();
    } else if own.is_empty() {
        own = of_type;
    }
    Ok(own)
}

fn own_predefined_types(object: Instance<'_>) -> Result<Vec<Text<'_>>> {
    static KINDS: [&Name; 5] = [
        name!(IfcObject.ObjectType),
        name!(IfcElementType.ElementType),
        name!(IfcSpatialElementType.ElementType),
        name!(IfcTypeProcess.ProcessType),
        name!(IfcTypeResource.ResourceType),
    ];
    let slot = reflect::slots(object).find(|slot| slot.name == "PredefinedType");
    let item = match slot.map(|it| reflect::get(object, it.attribute)).transpose()? {
        Some(Value::Enumeration(item)) if item == "USERDEFINED" => Some(item),
        Some(Value::Enumeration(item) | Value::String(item)) => return Ok(vec![item]),
        Some(_) => return Ok(Vec::new()),
        // An entity without the attribute, such as IFC2X3's IfcWall, has only the text to tell its kind.
        None => None,
    };
    let text = KINDS.iter().find_map(|kind| object.text(kind).transpose()).transpose()?.filter(|it| !it.is_empty());
    Ok(text.map_or_else(|| Vec::from_iter(item), |text| vec!["USERDEFINED".into(), text]))
}
