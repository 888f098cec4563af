//! What is legal and not followed: other schemas, other files, constants, signatures and user-defined entities.

use express_runtime::ErrorKind;
use model_tests::yard::*;

use crate::*;

fn third_edition(sections: &str) -> Model {
    open(
        format!("{}\n{sections}\nEND-ISO-10303-21;\n", header("4;3", "'YARD_V2','OTHER'")),
        &OpenOptions::new().strict(true),
    )
}

#[test]
fn names_from_other_files_are_no_errors_and_are_not_taken() {
    let mut model = third_edition(
        "REFERENCE;#19=<parts.stp#bolt>;/* ENDSEC; */@28=<http://localhost/a;b#size>;ENDSEC;\n\
         DATA;#1=THING('a',@28);\n#2=CREW((#1),#19);ENDSEC;",
    );
    assert!(model.is_complete());
    assert_findings(
        &model,
        &[&["line 2: warning", "never opened"], &["line 4: warning[not-evaluated]", "<parts.stp#bolt>"]],
    );
    let error = model.by_id::<Thing>(1).unwrap().size().unwrap_err();
    assert!(error.to_string().contains("<http://localhost/a;b#size> in another file"), "{error}");
    let added = model.add(Thing::new("b")).unwrap();
    assert_eq!(model.get(added).unwrap().id(), 29);
}

#[test]
fn names_that_nothing_defines_are_still_errors() {
    let model =
        third_edition("ANCHOR;<a>=#7;ENDSEC;\nREFERENCE;#1=<a.stp>;\nnonsense;ENDSEC;DATA;#1=THING('a',@2);ENDSEC;");
    let expected: [&[&str]; 5] = [
        &["line 2: error", "does not exist"],
        &["line 3: warning"],
        &["line 3: error", "defines this name too"],
        &["line 4: error[syntax]", "nonsense"],
        &["line 4: error[attribute]", "@2"],
    ];
    assert_findings(&model, &expected);
}

#[test]
fn an_anchor_keeps_its_instance() {
    let mut model = third_edition(
        "ANCHOR;<ENDSECTION>=(#1,'#2');<b>=$ {for:#3};ENDSEC;\n\
         DATA;#1=THING('a',$);#2=THING('b',$);#3=THING('c',$);#4=CREW((#2,#3),$);ENDSEC;",
    );
    assert_findings(&model, &[]);
    let error = model.remove(model.instance(1).unwrap().key()).unwrap_err();
    assert_eq!(
        (error.kind(), &*error.to_string()),
        (ErrorKind::InUse, "#1 thing: it is still used by the anchor <ENDSECTION>")
    );
    assert_eq!(model.remove_deep(model.instance(4).unwrap().key()).unwrap(), 2);
    assert_eq!(model.instances().map(|it| it.id()).collect::<Vec<_>>(), [1, 3]);
}

#[test]
fn another_schemas_section_is_kept_and_gets_no_new_record() {
    let other = "DATA('b',('OTHER { 1 2 }'));#2=THING(4);#3=(LEFT(1,2)UNHEARD_OF());ENDSEC;";
    let mut model = third_edition(&format!("DATA('a',('yard_v2'));#1=NOTE(#2);ENDSEC;\n{other}"));
    assert_findings(&model, &[&["line 3: warning", "another schema"]]);
    assert_eq!((model.all::<Thing>().count(), model.instance(2).unwrap().parameters().len()), (0, 1));
    model.add(Thing::new("new")).unwrap();
    assert!(text(&model).contains(&format!("#1=NOTE(#2);#4=THING('new',$);\nENDSEC;\n{other}")), "{}", text(&model));

    let mut model = third_edition(other);
    model.add(Thing::new("new")).unwrap();
    assert!(text(&model).contains(&format!("{other}\nDATA('YARD_V2',('YARD_V2'));\n#4=THING('new',$);\nENDSEC;")));
    assert_eq!(name(&open(model.to_bytes(), &OpenOptions::new()), 4), "new");
}

#[test]
fn a_signature_is_kept_on_either_side_of_the_end() {
    let start = header("4;1", "'YARD_V2'") + "DATA;#1=THING('a',$);ENDSEC;\n";
    for rest in ["SIGNATURE\nQUJD\nENDSEC;END-ISO-10303-21;", "END-ISO-10303-21;SIGNATURE;ENDSECab/+=\nENDSEC;\n"] {
        let model = open(start.clone() + rest, &OpenOptions::new().strict(true));
        assert!(model.is_complete());
        assert_findings(&model, &[&["line 2: warning", "signature is not verified"]]);
    }
    assert!(!open(start + "END-ISO-10303-21;SIGNATURE QUJD", &OpenOptions::new()).is_complete());
}

#[test]
fn a_constant_is_a_warning_if_the_schema_has_it() {
    let schema =
        "CONSTANT big : REAL := 9.0; END_CONSTANT; ENTITY rod; size : REAL; WHERE small : size < 1; END_ENTITY;";
    let model = read_with(schema, "#1=ROD(@BIG);\n#2=ROD(@HUGE);", &OpenOptions::new());
    let expected: [&[&str]; 4] = [
        &["line 2: warning", "@BIG, a constant"],
        &["line 2: warning[not-evaluated]", "@BIG, a constant"],
        &["line 3: error[attribute]", "@HUGE"],
        &["line 3: warning[not-evaluated]"],
    ];
    assert_findings(&model, &expected);
}

#[test]
fn a_reference_to_a_user_defined_entity_is_no_error() {
    let model = open(file("#1=!HINT('x');\n#2=NOTE(#1);"), &OpenOptions::new().strict(true));
    assert_findings(&model, &[&["line 2: warning[entity]: #1 !HINT"]]);
}
