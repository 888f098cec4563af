//! Several supertypes, redeclarations and complex instances.

use express_runtime::Result;
use language_tests::inheritance::*;

use crate::support::{assert_findings, typed};

#[test]
fn a_diamond_has_the_top_once() -> Result<()> {
    assert_findings::<Schema>(
        "#1=BOTH('a',1,2.5,.T.);
         #2=BOTH('',3,2.5,.T.); => where top.named, where both.ordered
         #3=HALVED('a',3,*);
         #4=HALVED('a',*,1.5); => attribute tag, attribute tag",
    );
    let model = typed::<Schema>("#1=BOTH('a',1,2.5,.T.);#2=HALVED('b',3,*);");
    let both = model.by_id::<Both>(1).unwrap();
    assert_eq!((&*both.name()?, both.own()?), ("a", true));
    assert_eq!((both.upcast::<L>().tag()?, both.upcast::<R>().tag()?), (1, 2.5));
    let halved = model.by_id::<Halved>(2).unwrap();
    assert_eq!((halved.upcast::<L>().tag()?, halved.upcast::<R>().tag()?), (3, 1.5));
    assert_eq!(model.all::<Top>().count(), 2);
    assert!(matches!(both.upcast::<L>().subtypes().unwrap()[..], [LSubtype::Both(it)] if it == both));
    assert!(matches!(halved.upcast::<R>().subtypes().unwrap()[..], [RSubtype::Halved(it)] if it == halved));
    assert_eq!(format!("{:?}", both.upcast::<R>().subtypes().unwrap()), format!("[Both({both:?})]"));
    Ok(())
}

#[test]
fn a_redeclaration_narrows_the_same_slot() -> Result<()> {
    assert_findings::<Schema>(
        "#1=BASE($);
         #2=WHOLE(2);
         #3=WHOLE(2.5); => attribute size
         #4=WHOLE($); => attribute size
         #5=WHOLE(*); => attribute size
         #6=RENAMING(0.5); => where renaming.wide
         #7=RENAMING($); => attribute width
         #8=PRESET(*);
         #9=PRESET($); => attribute size
         #10=KEPT($);
         #11=KEPT($); => inverse owners
         #12=KEEPER(#10);
         #13=OWNER(#11);
         #14=WHOLE(2.);",
    );
    let pointed = typed::<Schema>("#1=WHOLE(2.);#2=WHOLE(2.5);#3=L('',2.);");
    assert_eq!(pointed.all::<Whole>().map(|it| it.size().ok()).collect::<Vec<_>>(), [Some(2), None]);
    assert!(pointed.by_id::<L>(3).unwrap().tag().is_err());
    let model = typed::<Schema>("#1=WHOLE(2);#2=RENAMING(1.5);#3=PRESET(*);#4=KEPT($);#5=KEEPER(#4);");
    assert_eq!(model.by_id::<Whole>(1).unwrap().size()?, 2_i64);
    assert_eq!(model.by_id::<Renaming>(2).unwrap().width()?, 1.5);
    let sizes: Result<Vec<_>> = model.all::<Base>().map(|base| base.size()).collect();
    assert_eq!(sizes?, [Some(2.0), Some(1.5), Some(4.0), None]);
    let keepers: Vec<Keeper> = model.by_id::<Kept>(4).unwrap().owners().collect();
    assert_eq!(keepers, [model.by_id::<Keeper>(5).unwrap()]);
    Ok(())
}

#[test]
fn a_complex_instance_has_a_view_of_each_part() -> Result<()> {
    assert_findings::<Schema>(
        "#1=(BASE(*)NESTED(((#1,#2)))PRESET());
         #2=(BASE(3)NESTED(())WHOLE());
         #3=(BASE(3)NESTED(())PRESET()); => attribute size
         #4=(BASE(3.5)NESTED(())WHOLE()); => attribute size
         #5=(L(1)R(2.)TOP('')); => where top.named
         #6=(CAR()HIRED()); => entity
         #7=(BASE($)VEHICLE()); => entity",
    );
    let model = typed::<Schema>("#1=(BASE(*)NESTED(((#1,#2)))PRESET());#2=BASE($);");
    let nested = model.by_id::<Nested>(1).unwrap();
    assert_eq!(nested.cells()?.to_vec()?[0].to_vec()?[1].id(), 2);
    assert_eq!(nested.size()?, Some(4.0));
    assert_eq!(nested.downcast::<Preset>().unwrap().size()?, Some(4));
    assert!(nested.downcast::<Whole>().is_none());
    assert!(matches!(nested.subtypes().unwrap()[..], [BaseSubtype::Preset(_), BaseSubtype::Nested(_)]));
    Ok(())
}

#[test]
fn oneof_and_andor() {
    assert_findings::<Schema>(
        "#1=VEHICLE();
         #2=VAN();
         #3=(CAR()HIRED()VEHICLE());
         #4=(BOAT()HIRED()VEHICLE()WRECKED());
         #5=(BOAT()CAR()VEHICLE()); => entity
         #6=(BOAT()CAR()HIRED()VAN()VEHICLE()); => entity
         #7=GAUGE();
         #8=(DIAL()GAUGE()METRIC());
         #9=METRIC(); => entity
         #10=(DIAL()DIGITAL()GAUGE()METRIC()); => entity",
    );
}

#[test]
fn subtype_constraints() {
    assert_findings::<Schema>(
        "#1=HINGED();
         #2=(DOOR()GLAZED()SLIDING());
         #3=GLAZED(); => entity
         #4=(DOOR()HINGED()SLIDING()); => entity
         #5=DOOR(); => entity, entity",
    );
}
