use express_runtime::UntypedModel;
use step_concepts::{Assembly, Body, Colour, colour};

use crate::{model, placed, product, solid, usage};

/// The style assignment `#id`.
fn style(id: u32, colour: &str) -> String {
    let [usage, side, fill, area, entry, last] = [1, 2, 3, 4, 5, 6].map(|it| id + it);
    format!(
        "#{id}=PRESENTATION_STYLE_ASSIGNMENT((#{usage})); #{usage}=SURFACE_STYLE_USAGE(.BOTH.,#{side});
         #{side}=SURFACE_SIDE_STYLE('',(#{fill})); #{fill}=SURFACE_STYLE_FILL_AREA(#{area});
         #{area}=FILL_AREA_STYLE('',(#{entry})); #{entry}=FILL_AREA_STYLE_COLOUR('',#{last}); #{last}={colour};"
    )
}

/// A cart with two wheels and a seat. A wheel is red with one grey face, and the second is blue in place of red.
fn cart() -> UntypedModel {
    let products = [product(10, "cart", 1, ""), product(20, "wheel", 1, ""), product(30, "seat", 1, ",#75")];
    let place = |(id, part)| [usage(id, 10, part), placed(id, [part + 1, 11], [3, 3])].concat();
    let styles = [
        style(100, "DRAUGHTING_PRE_DEFINED_COLOUR('red')"),
        style(110, "COLOUR_RGB('',0.5,0.5,0.5)"),
        style(120, "DRAUGHTING_PRE_DEFINED_COLOUR('blue')"),
    ];
    let rest = "#60=SHAPE_REPRESENTATION('',(#70),#1); #61=SHAPE_REPRESENTATION_RELATIONSHIP('',$,#21,#60);
        #80=STYLED_ITEM('',(#100),#70); #81=OVER_RIDING_STYLED_ITEM('',(#110),#72,#82); #82=STYLED_ITEM('',(#120),#72);
        #83=CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',(#120),#70,#80,(#46)); #84=STYLED_ITEM('',(#120),#75);
        #85=REPRESENTATION('',(#80,#81,#82,#83,#84),#1); #86=PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#13,#23,#33));";
    let usages = [(40, 20), (45, 20), (50, 30)].map(place);
    model(&[&products.concat(), &usages.concat(), &styles.concat(), &solid(70), &solid(75), rest])
}

const RED: [u8; 3] = [255, 0, 0];
const GREY: [u8; 3] = [128, 128, 128];
const BLUE: [u8; 3] = [0, 0, 255];

fn of_faces(bodies: Vec<Body>) -> Vec<[u8; 3]> {
    bodies.iter().flat_map(|body| &body.faces).map(|face| face.colour.unwrap().to_bytes()).collect()
}

#[test]
fn a_face_has_its_overriding_colour_or_else_that_of_its_body() {
    let model = cart();
    let of = |id| colour(model.instance(id).unwrap()).unwrap().map(Colour::to_bytes);
    assert_eq!([70, 72, 73, 3].map(of), [Some(RED), Some(GREY), Some(RED), None]);
    let assembly = Assembly::of(&model).unwrap();
    let wheel = assembly.product(model.instance(20).unwrap()).unwrap();
    assert_eq!(wheel.colours().unwrap().iter().map(|it| it.to_bytes()).collect::<Vec<_>>(), [RED, GREY]);
    let placed: Vec<_> = assembly.occurrences().map(|it| of_faces(it.bodies().unwrap())).collect();
    assert_eq!(placed, [&[][..], &[GREY, RED], &[GREY, BLUE], &[BLUE, BLUE]]);
}

#[test]
fn a_style_that_cannot_be_read_is_an_error() {
    let model = model(&[&solid(70), "#80=NOVEL_STYLED_ITEM('',(),#70);"]);
    assert_eq!(colour(model.instance(72).unwrap()).unwrap_err().instance(), Some(80));
}

#[test]
fn an_extracted_part_has_its_share_of_the_sets_and_nothing_of_the_others() {
    let model = cart();
    let assembly = Assembly::of(&model).unwrap();
    let extract = |id| assembly.product(model.instance(id).unwrap()).unwrap().extract().unwrap();
    let wheel = extract(20);
    let record = |id| wheel.instance(id).map(|it| format!("{it:#}"));
    assert_eq!(record(85).unwrap(), "#85=REPRESENTATION('',(#80,#81,#82),#1);");
    assert_eq!(record(86).unwrap(), "#86=PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#23));");
    assert_eq!([10, 33, 40, 75, 83].map(record), [const { None }; 5]);
    assert_eq!(of_faces(Assembly::of(&wheel).unwrap().roots().next().unwrap().bodies().unwrap()), [GREY, RED]);
    assert_eq!(Assembly::of(&extract(10)).unwrap().occurrences().count(), 4);
}
