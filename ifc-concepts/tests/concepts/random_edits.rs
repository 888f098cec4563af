//! Seeded sequences of all the edits, on a house that they build themselves.

use std::collections::{BTreeMap, BTreeSet};

use express_runtime::{Instance, OpenOptions, Parameter, Result, Schema, Source, UntypedKey, UntypedModel};
use ifc_concepts::{Matrix, support as concepts};

use crate::load;
use crate::releases::{faults, new_id, unused};

/// SplitMix64, so that a seed gives the same edits everywhere.
struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 33) as usize % count
    }

    fn pick(&mut self, model: &UntypedModel, entity: &str) -> Option<UntypedKey> {
        let all: Vec<_> = model.instances_of(entity).unwrap().collect();
        all.get(self.below(all.len().max(1))).map(|it| it.key())
    }

    fn place(&mut self) -> Matrix {
        let [(sin, cos), (tilt, upright)] = [360, 3].map(|count| (self.below(count) as f64).sin_cos());
        let [x, y, z] = [(); 3].map(|()| self.below(200) as f64 / 7.0);
        [
            [cos, -sin * upright, sin * tilt, x],
            [sin, cos * upright, -cos * tilt, y],
            [0.0, tilt, upright, z],
            [0.0, 0.0, 0.0, 1.0],
        ]
    }
}

const OUTLINE: [[f64; 2]; 3] = [[0.0, 0.0], [4.0, 0.0], [4.0, 0.3]];

fn house(schema: &Schema, random: &mut Random, prefix: &str) -> Result<UntypedModel> {
    let mut empty = UntypedModel::new(schema);
    concepts::create(&mut empty, "IfcProject", "House", new_id)?;
    let text = String::from_utf8(empty.to_bytes()).unwrap().replace("$,.METRE.", &format!("{prefix},.METRE."));
    let model = &mut UntypedModel::read(schema, Source::from_bytes(text)?, &OpenOptions::new())?;
    let (project, building) =
        (concepts::project(model)?.key(), concepts::create(model, "IfcBuilding", "House", new_id)?);
    concepts::set_whole(model, building, project, new_id)?;
    for name in ["Lower", "Upper"] {
        model.insert("IfcMaterial", [("Name", Parameter::String(name.into()))])?;
        let [storey, kind] =
            ["IfcBuildingStorey", "IfcWallType"].map(|it| concepts::create(model, it, name, new_id).unwrap());
        concepts::set_whole(model, storey, building, new_id)?;
        concepts::set_placement(model, storey, random.place(), new_id)?;
        concepts::set_custom_property(model, kind, ["A", "X"], name, new_id)?;
        for _ in 0..2 {
            let [wall, opening, lift] = ["IfcWall", "IfcOpeningElement", "IfcTransportElement"]
                .map(|it| concepts::create(model, it, name, new_id).unwrap());
            concepts::set_type_object(model, wall, kind, new_id)?;
            concepts::set_container(model, wall, storey, new_id)?;
            concepts::set_host(model, opening, wall, new_id)?;
            concepts::set_host(model, lift, opening, new_id)?;
            [wall, opening, lift]
                .into_iter()
                .try_for_each(|it| concepts::set_placement(model, it, random.place(), new_id))?;
        }
    }
    // One set that all walls share.
    let walls: Vec<_> = model.instances_of("IfcWall")?.map(Instance::key).collect();
    for name in ["X", "Y"] {
        concepts::set_custom_property(model, walls[0], ["B", name], 1.5, new_id)?;
    }
    let relation = model.instances_of("IfcRelDefinesByProperties")?.last().unwrap().key();
    walls[1..].iter().try_for_each(|&it| model.push_attribute(relation, "RelatedObjects", Parameter::Reference(it)))?;
    Ok(model.clone())
}

/// All that the getters say of each product, by its number and the aspect.
type State = BTreeMap<(u64, &'static str), String>;

fn state(model: &UntypedModel) -> Result<State> {
    let mut state = State::new();
    for it in model.instances_of("IfcProduct")? {
        let mut properties = Vec::new();
        for property in concepts::properties(it)? {
            properties.push(format!("{}.{}={}", property.set_name(), property.name(), property.value_in_si()?));
        }
        properties.sort();
        let codes: BTreeSet<_> = concepts::classifications(it)?.into_iter().map(|it| (it.system, it.code)).collect();
        let aspects = [
            ("container", format!("{:?}", concepts::container(it)?)),
            ("whole", format!("{:?}", concepts::whole(it)?)),
            ("host", format!("{:?}", concepts::direct_host(it)?)),
            ("type", format!("{:?}", concepts::type_object(it)?)),
            ("materials", format!("{:?}", concepts::materials(it)?)),
            ("codes", format!("{codes:?}")),
            ("properties", properties.join(" ")),
            ("placement", format!("{:?}", concepts::placement(it)?.map(rounded))),
            ("shape", format!("{:?}", it.attribute("Representation")?.as_instance().map(|it| format!("{it:#}")))),
        ];
        state.extend(aspects.map(|(aspect, text)| ((it.id(), aspect), text)));
    }
    Ok(state)
}

/// The shift keeps round numbers away from the boundaries.
fn rounded(matrix: Matrix) -> [[i64; 4]; 4] {
    matrix.map(|row| row.map(|it| (it * 1e5 + 0.377).floor() as i64))
}

/// A product and all that is within it.
fn within(model: &UntypedModel, outer: UntypedKey) -> Vec<u64> {
    let is_within = |&product: &Instance<'_>| {
        let mut pending = vec![product];
        while let Some(next) = pending.pop() {
            if next.key() == outer {
                return true;
            }
            let parents = [concepts::whole(next), concepts::direct_host(next), concepts::container(next)];
            pending.extend(parents.into_iter().filter_map(Result::unwrap));
        }
        false
    };
    model.instances_of("IfcProduct").unwrap().filter(is_within).map(Instance::id).collect()
}

/// Makes one edit, and checks that it changes only what it names. Tells which edit was made, unless it was refused.
fn step(model: &mut UntypedModel, random: &mut Random) -> Result<Option<usize>> {
    let which = random.below(13);
    let entity = if random.below(5) == 0 { "IfcProduct" } else { "IfcElement" };
    let picks = [entity, "IfcElement", "IfcSpatialStructureElement", "IfcWallType", "IfcMaterial"]
        .map(|it| random.pick(model, it));
    let [Some(key), Some(element), Some(storey), Some(kind), Some(material)] = picks else { return Ok(None) };
    let (before, bytes, id, inner) = (state(model)?, model.to_bytes(), model.resolve(key)?.id(), within(model, key));
    let (names, place) = ([["A", "B"][random.below(2)], ["X", "Y"][random.below(2)]], random.place());
    let show = |key| format!("Some({:?})", model.resolve(key).unwrap());
    let [shown_element, shown_storey, shown_kind] = [element, storey, kind].map(show);
    let shown_place = format!("{:?}", Some(rounded(place)));

    // The aspect that is set, with a part of its new value; what else of the product, and of those within it, may follow.
    let (result, (aspect, value), own, of_inner): (_, (_, &str), &[_], &[_]) = match which {
        0 => (
            concepts::set_container(model, key, storey, new_id),
            ("container", &shown_storey),
            &["whole"],
            &["container"],
        ),
        1 => (concepts::set_whole(model, key, element, new_id), ("whole", &shown_element), &[], &["container"]),
        2 => (concepts::set_host(model, key, element, new_id), ("host", &shown_element), &[], &["container"]),
        3 => (concepts::set_type_object(model, key, kind, new_id), ("type", &shown_kind), &["properties"], &[]),
        4 => (concepts::set_material(model, key, material, new_id), ("materials", "IfcMaterial"), &[], &[]),
        5 => {
            (concepts::set_classification(model, key, [names[0], names[1], "N"], new_id), ("codes", names[1]), &[], &[])
        }
        6 => (concepts::set_placement(model, key, place, new_id), ("placement", &shown_place), &[], &[]),
        7 => (concepts::move_product(model, key, place, new_id), ("placement", &shown_place), &[], &["placement"]),
        8 => (concepts::set_extrusion(model, key, &OUTLINE, 2.0, new_id), ("shape", "Some"), &["placement"], &[]),
        9 => (concepts::set_custom_property(model, key, names, 7.25, new_id), ("properties", "7.25"), &[], &[]),
        10 => (concepts::remove_property(model, key, names, new_id).map(drop), ("properties", ""), &[], &[]),
        11 => (concepts::remove_product(model, key, new_id), ("", ""), &[], &["container", "host"]),
        _ if random.below(4) > 0 => (concepts::create(model, "IfcWall", "New", new_id).map(drop), ("", ""), &[], &[]),
        _ => {
            let other = house(&model.schema().clone(), random, ".CENTI.")?;
            (concepts::merge(model, &other, new_id), ("", ""), &[], &[])
        }
    };
    if result.is_err() {
        assert_eq!(model.to_bytes(), bytes, "edit {which} was refused: {result:?}");
        return Ok(None);
    }
    let after = state(model)?;
    assert!(
        aspect.is_empty() || after[&(id, aspect)].contains(value),
        "edit {which} of #{id}: {}",
        after[&(id, aspect)]
    );
    for (&(product, name), old) in &before {
        let is_free = product == id && (name == aspect || own.contains(&name))
            || inner.contains(&product) && of_inner.contains(&name);
        match after.get(&(product, name)) {
            None => assert!(which == 11 && inner.contains(&product), "edit {which} of #{id} lost #{product}"),
            Some(new) => assert!(
                is_free || new == old,
                "edit {which} of #{id} changed the {name} of #{product} from {old} to {new}"
            ),
        }
    }
    Ok(Some(which))
}

fn run(schema: &Schema, seeds: u64) {
    let mut made = BTreeSet::new();
    for seed in 0..seeds {
        println!("{} with the seed {seed}", schema.name());
        let mut random = Random(seed);
        let mut model = house(schema, &mut random, ["$", ".MILLI."][seed as usize % 2]).unwrap();
        for _ in 0..40 {
            let which = step(&mut model, &mut random).unwrap();
            assert_eq!((faults(&model), unused(&model)), (BTreeSet::new(), 0), "after edit {which:?}");
            made.extend(which);
        }
    }
    assert_eq!(made.len(), 13);
}

#[test]
fn random_edits_change_only_what_they_name() {
    run(&load("schemas/ifc_core"), 8);
}

#[test]
#[ignore = "needs the corpus"]
fn random_edits_change_only_what_they_name_in_each_release() {
    for release in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
        run(&load(&format!("../shared/corpus/mirror/{release}.exp")), 4);
    }
}
