//! Named types, functions and derived attributes through the generated API.

use express_runtime::{ErrorKind, Result};
use language_tests::types::*;

use crate::support::{assert_findings, typed};

#[test]
fn extensible_types_hold_their_extensions() -> Result<()> {
    assert_findings::<Schema>(
        "#1=PALETTE(.TEAL.,.RED.,.AMBER.);
         #2=PALETTE(.AMBER.,.TEAL.,.RED.); => attribute warm, where tinted tint.not_red
         #3=POINT(0.,0.);
         #4=DISC(#3,.DISC.);
         #5=DRAWING(#3,#4);
         #6=DRAWING(#1,#1); => reference first, reference second",
    );
    assert_eq!(WarmHue::ALL, [WarmHue::Red, WarmHue::Disc, WarmHue::Amber]);
    let model = typed::<Schema>("#1=PALETTE(.TEAL.,.RED.,.AMBER.);#2=POINT(0.,0.);#3=DRAWING(#2,#2);");
    let palette = model.by_id::<Palette>(1).unwrap();
    assert_eq!((palette.any()?, palette.tinted()?), (Hue::Teal, Some(Shade(Tint(Hue::Amber)))));
    assert!(matches!(**model.by_id::<Drawing>(3).unwrap().second()?, Shape::Point(_)));
    Ok(())
}

#[test]
fn empty_types_hold_nothing() {
    assert_findings::<Schema>(
        "#1=HOLLOW($,$,$);
         #2=HOLLOW(.RED.,#1,$); => attribute a, reference b",
    );
    let model = typed::<Schema>("#1=HOLLOW(.RED.,#1,$);");
    let hollow = model.by_id::<Hollow>(1).unwrap();
    assert!(NoItems::ALL.is_empty() && hollow.a().is_err() && hollow.b().is_err());
}

#[test]
fn generic_entity_takes_any_instance_until_it_is_narrowed() -> Result<()> {
    assert_findings::<Schema>(
        "#1=LOOSE_POINTER(#1);
         #2=LOOSE_POINTER(1); => attribute target
         #3=DISC_POINTER(#1); => reference target",
    );
    let model = typed::<Schema>("#1=LOOSE_POINTER(#1);");
    assert!(model.by_id::<Pointer>(1).unwrap().target()?.is::<LoosePointer>());
    Ok(())
}

#[test]
fn a_type_may_hold_itself() -> Result<()> {
    let record = "#1=FOREST(BRANCH((LEAF(1),BRANCH((LEAF(2),LEAF(3))),BRANCH(()))));";
    assert_findings::<Schema>(record);
    let model = typed::<Schema>(record);
    let tree = model.by_id::<Forest>(1).unwrap().grown()?;
    let Tree::Branch(branch) = tree else { panic!("{tree:?}") };
    assert_eq!(branch.to_vec()?[0], Tree::Leaf(Leaf(1)));
    assert_eq!(functions::leaves(&model, tree)?, Some(3));
    assert_eq!(functions::leaves(&model, Branch::new([Leaf(1), Leaf(2)]))?, Some(2));
    Ok(())
}

#[test]
fn functions_take_and_give_rust_values() -> Result<()> {
    let model = typed::<Schema>("#1=MARKER(1.,2.,'a');");
    let doubled = functions::scaled(&model, model.by_id::<Marker>(1).unwrap(), 2.0)?.unwrap();
    assert_eq!(functions::scaled(&model, doubled, 2.0)?.unwrap().y()?, 8.0);
    assert_eq!(functions::greeting(&model, ["a", "é'\\"], Hue::Red)?.as_deref(), Some("é'\\!"));
    assert_eq!(functions::greeting(&model, ["a", "b"], Hue::Teal)?, None);
    assert_eq!(functions::first_of(&model, [7, 8])?, Some(7));
    assert_eq!(functions::nth(&model, [7, 8], -1, 0)?, Some(7));
    assert_eq!(functions::halved(&model, 6)?, Some(3));
    assert!(functions::halved(&model, 7).is_err());
    assert_eq!(functions::squared(&model, i64::MAX).unwrap_err().kind(), ErrorKind::NotEvaluated);
    assert_eq!(model.len(), 1);
    Ok(())
}

#[test]
fn derived_attributes_give_constructed_instances() -> Result<()> {
    let model = typed::<Schema>("#1=POINT(1.,2.);#2=DISC(#1,.DISC.);");
    let disc = model.by_id::<Disc>(2).unwrap();
    let opposite = disc.opposite()?.unwrap();
    assert_eq!((opposite.x()?, opposite.centre_of().count()), (-1.0, 0));
    assert_eq!(opposite.downcast::<Marker>().unwrap().note()?, "opposite");
    assert_eq!(disc.opposite()?, Some(opposite));
    assert!(opposite.validate().is_valid() && opposite.referrers().len() == 0);
    let ends = disc.ends()?.unwrap().to_vec()?;
    assert_eq!((ends[0].id(), ends[1].y()?), (1, -2.0));
    assert_eq!(disc.doubled()?.unwrap().doubled()?.unwrap().centre()?.x()?, 1.0);
    assert_eq!((disc.nothing()?, disc.is_disc()?), (None, Some(true)));
    assert_eq!(disc.depth()?, Some(Tree::Leaf(Leaf(3))));
    assert_eq!(model.all::<Point>().count(), 1);
    Ok(())
}

#[test]
fn a_type_on_a_select_keeps_its_keyword() -> Result<()> {
    let mut model = typed::<Schema>("#1=HOLLOW($,$,PLAINER(LEAF(3)));#2=HOLLOW($,$,$);");
    assert!(matches!(model.by_id::<Hollow>(1).unwrap().c()?, Some(Mixed::Leaf(Leaf(3)))));
    let key = model.by_id::<Hollow>(2).unwrap().key();
    model.set(key, Hollow::C, Leaf(4))?;
    assert!(String::from_utf8(model.to_bytes()).unwrap().contains("#2=HOLLOW($,$,PLAINER(LEAF(4)));"));
    Ok(())
}
