use ifc_generated::ifc_core::*;

use crate::navigation::STOREY;
use crate::{assert_valid, fails, listed, model, wall};

fn ids(model: &Model) -> Vec<u64> {
    model.instances().map(|it| it.id()).collect()
}

#[test]
fn a_wall_takes_its_parts_and_openings_and_leaves_what_filled_them_in_place() {
    let mut model = model(STOREY);
    let lift = model.by_id::<IfcElement>(12).unwrap();
    let (placement, lift) = (lift.placement().unwrap(), lift.key());
    model.remove_product(wall(&model, 4).key()).unwrap();

    let lift = model.get(lift).unwrap();
    assert_eq!((lift.placement().unwrap(), lift.container().unwrap().unwrap().id()), (placement, 2));
    assert_eq!(ids(&model).into_iter().filter(|&id| id <= 27).collect::<Vec<_>>(), [1, 2, 3, 12, 22]);
    assert_valid(&model);
}

#[test]
fn what_others_use_stays_and_so_do_types_and_materials() {
    let mut model = Model::open("ifc-generated/examples/house.ifc").unwrap();
    let (before, south) = (ids(&model), listed(&model, 21));
    let gone = |model: &Model| before.iter().copied().filter(|&id| model.instance(id).is_none()).collect::<Vec<_>>();
    model.remove_product(wall(&model, 20).key()).unwrap();
    assert_eq!((gone(&model), listed(&model, 21)), (vec![20, 23, 24, 25, 40, 41, 42, 43], south));
    model.remove_product(wall(&model, 21).key()).unwrap();
    assert_eq!(gone(&model), [20, 21, 22, 23, 24, 25, 31, 40, 41, 42, 43]);
}

#[test]
fn the_elements_of_a_storey_move_to_its_building() {
    let mut model = Model::open("ifc-generated/examples/house.ifc").unwrap();
    let placement = wall(&model, 20).placement().unwrap();
    model.remove_product(model.by_id::<IfcBuildingStorey>(6).unwrap().key()).unwrap();
    assert_eq!(
        (wall(&model, 20).placement().unwrap(), wall(&model, 20).container().unwrap().unwrap().id()),
        (placement, 5)
    );
}

#[test]
fn a_user_that_is_not_understood_stops_the_removal_before_any_change() {
    let mut model = model(&format!("{STOREY} #30=IFCSOMETHINGELSE(#10);"));
    let before = model.to_bytes();
    fails(model.remove_product(wall(&model, 4).key()), "#30 IFCSOMETHINGELSE");
    assert_eq!(model.to_bytes(), before);
}

#[test]
fn an_extract_has_its_products_in_their_context_and_no_others() {
    let model = Model::open("ifc-generated/examples/house.ifc").unwrap();
    let extract = model.extract([wall(&model, 20).key()]).unwrap();
    let [north] = extract.all::<IfcWall>().collect::<Vec<_>>()[..] else { panic!("not one wall") };
    assert_eq!(
        (listed(&extract, north.id()), north.placement().unwrap()),
        (listed(&model, 20), wall(&model, 20).placement().unwrap())
    );
    assert_eq!(north.materials().unwrap()[0].name().unwrap(), "Brick");
    let building = north.container().unwrap().unwrap().whole().unwrap().unwrap();
    assert_eq!(extract.project().unwrap().children().unwrap(), [building]);
    assert_eq!(extract.all::<IfcEvent>().count(), 0);
    assert_valid(&extract);
}

#[test]
fn a_filling_or_a_part_is_extracted_without_its_host_and_an_opening_with_it() {
    let model = model(STOREY);
    for (id, elements) in [(12, 1), (6, 1), (10, 4)] {
        let original = model.by_id::<IfcElement>(id).unwrap();
        let extract = model.extract([original.key()]).unwrap();
        let copy = extract.by_guid::<IfcElement>(original.global_id().unwrap()).unwrap();
        assert_eq!(
            (extract.all::<IfcElement>().count(), copy.placement().unwrap()),
            (elements, original.placement().unwrap())
        );
        assert!(copy.container().unwrap().is_some());
        assert_valid(&extract);
    }
}

#[test]
fn a_placement_between_two_that_go_leaves_nothing_behind() {
    let records =
        STOREY.replace("#21=IFCLOCALPLACEMENT(#20,", "#30=IFCLOCALPLACEMENT(#20,#24); #21=IFCLOCALPLACEMENT(#30,");
    let mut model = model(&records);
    model.remove_product(model.by_id::<IfcElement>(12).unwrap().key()).unwrap();
    model.remove_product(wall(&model, 4).key()).unwrap();
    assert_eq!(ids(&model), [1, 2, 3]);
}
