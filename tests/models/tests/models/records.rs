//! Records as real files have them, and damaged ones.

use express_runtime::ErrorKind;
use model_tests::yard::*;

use crate::*;

#[test]
fn comments_may_stand_anywhere_but_in_strings() {
    let model = read("#1 /* it's #2=X(); */ =THING('/*', /* , ) */ 3.) /**/ ;");
    assert_eq!(ids(&model), [1]);
    assert_eq!(thing(&model, 1).name().unwrap(), "/*");
    assert_eq!(thing(&model, 1).size().unwrap(), Some(3.0));
    assert_findings(&model, &[]);
}

#[test]
fn an_empty_list_is_read_and_then_checked() {
    let model = read("#1=CREW((),$);");
    assert!(model.by_id::<Crew>(1).unwrap().members().unwrap().is_empty());
    assert!(model.read_findings().is_empty());
    assert_findings(&model, &[&["error[attribute]: #1 crew.members", "at least 1"]]);
}

#[test]
fn keywords_are_read_in_any_case() {
    let model = read("#1=note(Colour(.red.));");
    assert_eq!(model.by_id::<Note>(1).unwrap().about().unwrap(), Content::Colour(Colour::Red));
    assert_findings(&model, &[]);
}

#[test]
fn references_cross_data_sections() {
    let model = read("#1=CREW((#2),$);\nENDSEC;\nDATA('more',('YARD_V2'));\n#2=THING('a',$);");
    assert_eq!(thing(&model, 2).crews().count(), 1);
    assert_findings(&model, &[]);
}

#[test]
fn a_user_defined_record_is_read_untyped() {
    let model = read("#1=THING('a',$);\n#2=!MINE(#1,'b');");
    let mine = model.instance(2).unwrap();
    assert_eq!((&*mine.entity_name(), mine.parameters().len()), ("!MINE", 2));
    assert_eq!(thing(&model, 1).referrers().collect::<Vec<_>>(), [mine]);
    assert!(model.is_complete());
    assert_findings(&model, &[&["line 3: warning[entity]: #2", "user-defined"]]);
}

/// A table indexed by these names could not be allocated.
#[test]
fn names_may_be_huge() {
    for name in [9_000_000_000, 1 << 60, u64::MAX - 1] {
        let mut model = read(&format!("#1=CREW((#{name}),$);\n#{name}=THING('a',$);"));
        assert_eq!(thing(&model, name).crews().next().unwrap().id(), 1);
        let added = model.add(Thing::new("b")).unwrap();
        assert_eq!(model.get(added).unwrap().id(), name + 1);
        assert_findings(&model, &[]);
    }
}

#[test]
fn a_reference_to_nothing_leaves_the_other_members() {
    let model = read("#1=THING('a',$);\n#2=THING('b',$);\n#3=CREW((#1,#99,#2),$);");
    let members = model.by_id::<Crew>(3).unwrap().members().unwrap();
    let found: Vec<_> = members.iter().map(|member| member.ok().map(|it| it.id())).collect();
    assert_eq!(found, [Some(1), None, Some(2)]);
    assert_refused(members.to_vec(), ErrorKind::Value, "#3 crew.members: refers to #99");
    assert_eq!(thing(&model, 2).crews().count(), 1);
    assert_findings(&model, &[&["line 4: error[reference]: #3", "#99"]]);
}

#[test]
fn a_name_defined_twice_is_reported_on_both_lines() {
    let model = read("#1=THING('first',$);\n#1=THING('second',$);");
    assert_eq!(thing(&model, 1).name().unwrap(), "first");
    assert_eq!(model.all::<Thing>().count(), 2);
    assert_findings(&model, &[&["line 2: error[entity]", "on line 3"], &["line 3: error[entity]", "on line 2"]]);
}

#[test]
fn a_dollar_for_a_star_is_told_what_to_write() {
    let model = read("#1=RIGHT($);");
    assert_eq!(model.by_id::<Base>(1).unwrap().rank().unwrap(), 7);
    assert_findings(&model, &[&["line 2: error[attribute]: #1", "write * in place of $"]]);
}

#[test]
fn another_count_of_values_moves_none_of_them() {
    let model = read("#1=TOOL('a',1.);\n#2=TOOL('b',2.,5,$);");
    let [short, long] = [1, 2].map(|id| model.by_id::<Tool>(id).unwrap());
    assert_eq!((short.size().unwrap(), long.serial().unwrap()), (Some(1.0), 5));
    assert_refused(short.serial(), ErrorKind::Value, "has 2 values, not 3");
    assert_findings(&model, &[&["line 2", "add serial"], &["not-evaluated"], &["line 3", "remove the last"]]);
}

#[test]
fn a_typed_aggregate_keeps_its_type_and_members() {
    let model = read("#1=THING('a',$);\n#2=NOTE(THING_SET((#1)));\n#3=NOTE(INDEX_RUN((4,5,6)));");
    let about = |id| model.by_id::<Note>(id).unwrap().about().unwrap();
    let (Content::ThingSet(set), Content::IndexRun(run)) = (about(2), about(3)) else {
        panic!("{:?} and {:?}", about(2), about(3));
    };
    assert_eq!(set.to_vec().unwrap(), [thing(&model, 1)]);
    assert_eq!(run.to_vec().unwrap(), [4, 5, 6]);
    assert_eq!(thing(&model, 1).notes().map(|note| note.id()).collect::<Vec<_>>(), [2]);
    assert_findings(&model, &[]);
}

#[test]
fn a_complex_instance_has_a_view_of_each_part() {
    let model = read("#1=(BASE(*)LEFT(((#2,#3)))RIGHT());\n#2=THING('a',$);\n#3=THING('b',$);");
    let left = model.by_id::<Left>(1).unwrap();
    assert_eq!(left.rows().unwrap().to_string(), "((#2, #3))");
    assert_eq!(left.rank().unwrap(), 7);
    assert!(left.downcast::<Right>().is_some());
    assert_eq!(model.all::<Base>().count(), 1);
    assert_findings(&model, &[]);
    assert_findings(&read("#1=(BASE(1)LEFT(())RIGHT());"), &[&["write * in place of 1"]]);
}

#[test]
fn reading_resumes_at_the_record_after_a_bad_one() {
    for bad in [
        "#2=THING('b' ? 1.);",
        "#2=THING('it's',$);",
        "#2=THING('b,$);",
        "#2=THING('b',($);",
        "#2=THING('b',",
        "#2=THING('b',1.",
        "#2=CREW((#1,",
        "#2=THING(\"0F,$);",
        "#2=THING(/* 'b',$);",
        "#2 THING('b',$);",
        "#2=",
        "#2=(",
        "#99999999999999999999=THING('b',$);",
        "<<<<<<< ours",
    ] {
        let source = format!("#1=THING('a',$);\n{bad}\n#3=NOTE(#1);\n#4=THING('d',$);");
        let model = read(&source);
        let names: Vec<_> = model.all::<Thing>().map(|thing| thing.name().unwrap()).collect();
        assert_eq!(names, ["a", "d"], "{bad}");
        assert_eq!(thing(&model, 1).notes().count(), 1, "{bad}");
        assert!(!model.is_complete(), "{bad}");
        assert_findings(&model, &[&["line 3: error[syntax]"]]);
        assert_eq!(records(&model), source);
    }
}

#[test]
fn a_record_that_lacks_only_its_semicolon_is_kept() {
    let model = read("#1=THING('a',$)\n#2=THING('b',$);\n#3=THING('c',$)");
    assert_eq!(model.all::<Thing>().count(), 3);
    assert_findings(&model, &[&["line 2: error[syntax]: #1", "`;`"], &["line 4", "#3", "`;`"]]);
}

#[test]
fn a_file_cut_anywhere_is_not_complete() {
    let whole = Model::from_bytes(YARD).unwrap();
    assert!(whole.is_complete());
    for end in "ISO-10303-21".len()..YARD.trim_end().len() {
        let model = Model::from_bytes(&YARD[..end]).unwrap();
        assert!(!model.is_complete() && !model.validate().is_valid(), "{}", &YARD[..end]);
        let finished = YARD[..end].lines().filter(|it| it.starts_with('#') && it.contains(");"));
        assert!(model.len() >= finished.count());
        assert_eq!(text(&model), YARD[..end]);
    }
}

#[test]
fn records_after_the_end_make_a_model_incomplete() {
    assert!(Model::from_bytes(format!("{YARD}\x1A\0")).unwrap().is_complete());
    let model = Model::from_bytes(YARD.repeat(2)).unwrap();
    assert!(!model.is_complete());
    assert_findings(&model, &[&["line 20", "was not read"]]);
}

#[test]
fn an_instance_has_the_findings_that_the_model_has_for_it() {
    let records = "#1=THING('\\',.5)\n#2=THING('\\',.5);\n#2=THING('\\',$);";
    let model = Model::from_bytes(file(records).replace("DATA;", "")).unwrap();
    let mut of_model = model.validate().into_findings();
    of_model.retain(|finding| finding.instance.is_some());
    let of_each = model.instances().flat_map(|instance| instance.validate().into_findings());
    assert_eq!(of_each.collect::<Vec<_>>(), of_model);
    assert_eq!(of_model.len(), 8);
}
