use express_runtime::UntypedModel;
use step_concepts::{Assembly, Occurrence};

use crate::{along, model, placed, product, solid, usage};

/// `name x quantity at millimetres along x`, indented by depth.
fn outline(model: &UntypedModel) -> Vec<String> {
    let line = |it: Occurrence| {
        let at = it.placement().unwrap().map_or("?".to_owned(), |rows| format!("{:.1}", 1000.0 * rows[0][3]));
        format!("{}{} x{} at {at}", " ".repeat(it.depth()), it.product().name().unwrap(), it.total_quantity())
    };
    Assembly::of(model).unwrap().occurrences().map(line).collect()
}

fn mapped(id: u32, representation: u32, target: u32) -> String {
    format!("#{id}=MAPPED_ITEM('',#{0},#{target}); #{0}=REPRESENTATION_MAP(#3,#{representation});", id + 1)
}

#[test]
fn each_end_of_a_placement_has_its_own_unit_in_whichever_order_it_is_written() {
    let products = [product(10, "cart", 1, ",#30"), product(20, "wheel", 2, ",#32"), along(30, 100.0), along(32, 1.0)];
    for (representations, items) in [([21, 11], [32, 30]), ([11, 21], [30, 32]), ([21, 11], [30, 32])] {
        let model = model(&[&products.concat(), &usage(40, 10, 20), &placed(40, representations, items)]);
        assert_eq!(outline(&model), ["cart x1 at 0.0", " wheel x1 at 74.6"], "{representations:?} {items:?}");
    }
    // Both representations have the origin.
    let model = model(&[&products.concat(), &usage(40, 10, 20), &placed(40, [21, 11], [30, 3])]);
    assert_eq!(outline(&model)[1], " wheel x1 at 100.0");
}

#[test]
fn placements_turn_mirror_and_scale_all_the_way_down() {
    let turned = "#40=AXIS2_PLACEMENT_3D('',#8,$,#41); #41=DIRECTION('',(0.,5.,3.));
                  #42=CARTESIAN_TRANSFORMATION_OPERATOR_3D('',$,#43,#44,2.,$); #43=DIRECTION('',(0.,-1.,0.));
                  #44=CARTESIAN_POINT('',(1000.,0.,0.));";
    let products = [product(10, "a", 1, ",#50"), product(20, "b", 1, ",#52"), product(30, "c", 1, "")];
    let model = model(&[&products.concat(), turned, &mapped(50, 21, 40), &mapped(52, 31, 42)]);
    let assembly = Assembly::of(&model).unwrap();
    let rows = assembly.occurrences().last().unwrap().placement().unwrap().unwrap();
    assert_eq!(rows, [[0.0, 2.0, 0.0, 0.0], [2.0, 0.0, 0.0, 1.0], [0.0, 0.0, 2.0, 0.0], [0.0, 0.0, 0.0, 1.0]]);
}

#[test]
fn a_part_with_a_usage_and_a_mapped_item_counts_once() {
    let base = [product(10, "cart", 1, ",#50,#52"), product(20, "wheel", 1, ""), along(30, 1.0), along(32, 2.0)];
    let base = [base.concat(), mapped(50, 21, 30), mapped(52, 21, 32)].concat();
    let both = ["cart x1 at 0.0", " wheel x1 at 1.0", " wheel x1 at 2.0"];
    assert_eq!(outline(&model(&[&base])), both);
    assert_eq!(outline(&model(&[&base, &usage(40, 10, 20), &usage(45, 10, 20)])), both);
    assert_eq!(outline(&model(&[&base, &usage(40, 10, 20), &placed(40, [21, 11], [3, 30])])), both);
    let four = "#40=QUANTIFIED_ASSEMBLY_COMPONENT_USAGE('','',$,#10,#20,$,#4);";
    assert_eq!(outline(&model(&[&base, four])), [&both[..], &[" wheel x2 at ?"]].concat());
}

#[test]
fn quantities_multiply_and_only_direct_usages_count() {
    let products = [product(10, "cart", 1, ""), product(20, "wheel", 1, ""), product(30, "spoke", 1, "")].concat();
    let usages = "#40=QUANTIFIED_ASSEMBLY_COMPONENT_USAGE('','',$,#10,#20,$,#4);
        #41=(ASSEMBLY_COMPONENT_USAGE('','',$,#20,#30,$)NEXT_ASSEMBLY_USAGE_OCCURRENCE()QUANTIFIED_ASSEMBLY_COMPONENT_USAGE(#4));
        #42=QUANTIFIED_ASSEMBLY_COMPONENT_USAGE('','',$,#10,#30,$,#7); #43=PROMISSORY_USAGE_OCCURRENCE('','',$,#10,#30,$);";
    let model = model(&[&products, usages]);
    assert_eq!(outline(&model), ["cart x1 at 0.0", " wheel x4 at ?", "  spoke x16 at ?", " spoke x1 at ?"]);
    let assembly = Assembly::of(&model).unwrap();
    let parts: Vec<_> = assembly.roots().flat_map(|it| it.parts()).map(|it| it.usage().unwrap().id()).collect();
    assert_eq!(parts, [40, 42]);
}

#[test]
fn a_mapped_representation_of_no_product_is_a_body_or_a_way_to_a_part() {
    let inner = "#60=SHAPE_REPRESENTATION('',(#70,#52),#1);";
    let products = [product(10, "cart", 1, ",#50"), product(20, "wheel", 1, ""), along(30, 1.0), along(32, 2.0)];
    let model = model(&[&products.concat(), inner, &solid(70), &mapped(50, 60, 30), &mapped(52, 21, 32)]);
    assert_eq!(outline(&model), ["cart x1 at 0.0", " wheel x1 at 3.0"]);
    let assembly = Assembly::of(&model).unwrap();
    let bodies = assembly.products().next().unwrap().bodies().unwrap();
    assert_eq!(bodies.iter().map(|it| (it.item.id(), it.faces.len())).collect::<Vec<_>>(), [(50, 2)]);
}

#[test]
fn a_cycle_or_an_unreadable_usage_is_an_error_and_a_bad_placement_harms_only_itself() {
    let products = [product(10, "a", 1, ""), product(20, "b", 1, "")].concat();
    let refusal = |records: &[&str]| Assembly::of(&model(records)).unwrap_err().to_string();
    assert_eq!(
        refusal(&[&products, &usage(40, 10, 20), &usage(41, 20, 10)]),
        "#41 next_assembly_usage_occurrence: it puts #10 inside itself, so the tree has a cycle"
    );
    assert!(refusal(&[&product(10, "a", 1, ",#50"), &mapped(50, 11, 3)]).contains("cycle"));
    assert!(refusal(&[&products, "#40=NEXT_ASSEMBLY_USAGE_OCCURRENCE('',,#10,#20);"]).starts_with("#40 "));

    let parallel = "#30=AXIS2_PLACEMENT_3D('',#8,#31,#31); #31=DIRECTION('',(0.,0.,1.));";
    let model = model(&[&products, parallel, &usage(40, 10, 20), &placed(40, [21, 11], [3, 30])]);
    let assembly = Assembly::of(&model).unwrap();
    let error = assembly.occurrences().nth(1).unwrap().placement().unwrap_err().to_string();
    assert!(error.ends_with("it cannot be placed: #30 axis2_placement_3d: its axes are parallel"), "{error}");
}

/// It has more than 2 to the 5,000th occurrences.
#[test]
fn a_deep_tree_that_shares_its_branches_is_walked_lazily() {
    let level = |id: u32| [product(id, "", 1, ""), usage(id + 6, id, id + 10), usage(id + 7, id, id + 10)].concat();
    let levels: String = (1..=5_000).map(|it| level(10 * it)).collect();
    let model = model(&[&levels, &product(50_010, "", 1, "")]);
    let assembly = Assembly::of(&model).unwrap();
    let depths: Vec<_> = assembly.occurrences().skip(5_000).take(3).map(|it| it.depth()).collect();
    assert_eq!(depths, [5_000, 5_000, 4_999]);
}
