//! Importing, removing with what is left unused, looking up, and cloning.

use express_runtime::{ErrorKind, Parameter};
use model_tests::yard::*;

use crate::{assert_refused, read, records, yard};

#[test]
fn what_imports_share_is_copied_once() {
    let (source, mut model) = (yard(), read("#20=THING('own',$);"));
    let route = model.import(source.by_id::<Route>(7).unwrap()).unwrap();
    model.import(source.by_id::<Left>(9).unwrap()).unwrap();
    assert_eq!(model.import(source.by_id::<Route>(7).unwrap()).unwrap(), route);
    let expected = [
        r"#21=THING('Cr\X2\00E8\X0\me ''pot''',1.5);",
        "#22=TOOL('Saw',$,11);",
        "#23=THING('Crate',2.5);",
        "#24=CREW((#21,#22),#23);",
        "#25=ROUTE((#24,#21),#25);",
        "#26=(BASE(*)LEFT(((#22,#23)))RIGHT());",
    ];
    assert_eq!(records(&model)[1..], expected);
    assert_eq!(model.by_id::<Thing>(21).unwrap().crews().count(), 1);

    model.remove(route).unwrap();
    model.import(source.by_id::<Route>(7).unwrap()).unwrap();
    assert_eq!(records(&model).last().unwrap(), "#27=ROUTE((#24,#21),#27);");
}

#[test]
fn an_import_is_whole_or_not_at_all() {
    let (source, mut model) = (read("#1=ODD(#2,X(1.));#2=THING('a',$);#3=CREW((#2),#99);"), Model::new());
    let refusal = "#3 crew.spare: refers to #99, which does not exist";
    assert_refused(model.import(source.by_id::<Crew>(3).unwrap()), ErrorKind::Value, refusal);
    assert!(model.is_empty());
    model.import_instance(source.instance(1).unwrap()).unwrap();
    assert_eq!(records(&model), ["#1=ODD(#2,X(1.));", "#2=THING('a',$);"]);
}

#[test]
fn removal_takes_what_only_the_instance_used() {
    let text =
        "#1=THING('shared',$);#2=THING('own',$);#3=CREW((#1,#2),$);#4=ROUTE((#3),#5);#5=ROUTE((),#4);#6=NOTE(#1);";
    let mut model = read(text);
    let ids = |model: &Model| model.instances().map(|it| it.id()).collect::<Vec<_>>();
    let [crew, route] = [3, 4].map(|id| model.instance(id).unwrap().key());
    assert_refused(model.remove_deep(crew), ErrorKind::InUse, "#3 crew: it is still used by #4 route");

    let mut spared = model.clone();
    assert_eq!(spared.remove_deep_all([route], |it| it.is::<Crew>()).unwrap(), 2);
    assert_eq!(ids(&spared), [1, 2, 3, 6]);
    assert_eq!(model.remove_deep(route).unwrap(), 4);
    assert_eq!(ids(&model), [1, 6]);
    assert!(model.validate().is_valid());
}

#[test]
fn long_chains_need_no_stack() {
    let links: String = (1..50_000).map(|id| format!("#{id}=ROUTE((),#{});", id + 1)).collect();
    let (source, mut model) = (read(&(links + "#50000=ROUTE((),$);")), Model::new());
    let first = model.import(source.by_id::<Route>(1).unwrap()).unwrap();
    assert_eq!(model.remove_deep(first).unwrap(), 50_000);
}

#[test]
fn the_index_follows_edits() {
    let mut model = yard();
    let found = |model: &Model, serial: i64| model.find(Tool::SERIAL, serial).map(|it| it.id());
    assert_eq!([11, 12].map(|it| found(&model, it)), [Some(2), None]);
    let (saw, drill) = (model.by_id::<Tool>(2).unwrap().key(), model.add(Tool::new("Drill", 12)).unwrap());
    model.set(saw, Tool::SERIAL, 13).unwrap();
    assert_eq!([11, 12, 13].map(|it| found(&model, it)), [None, Some(11), Some(2)]);
    model.remove(drill).unwrap();
    assert_eq!(found(&model, 12), None);

    let named = |entity| model.instances_with(entity, "NAME", Parameter::String("Crate".into())).map(Iterator::count);
    assert_eq!((named("thing").unwrap(), named("tool").unwrap()), (1, 0));
    assert_refused(named("crew"), ErrorKind::NotFound, "crew has no explicit attribute NAME");
}

#[test]
fn a_clone_knows_the_keys_from_before_it_and_no_later_ones() {
    let mut model = yard();
    let saw = model.by_id::<Tool>(2).unwrap().key();
    let mut clone = model.clone();
    assert_eq!(clone.to_bytes(), model.to_bytes());
    assert_eq!(clone.by_id::<Left>(9).unwrap().rank().unwrap(), 7);
    clone.set(saw, Thing::NAME, "Axe").unwrap();
    assert_eq!([&model, &clone].map(|it| it.get(saw).unwrap().name().unwrap()), ["Saw", "Axe"]);

    let later = model.add(Thing::new("later")).unwrap();
    clone.add(Thing::new("other")).unwrap();
    assert_refused(clone.get(later), ErrorKind::Key, "the key belongs to another model");
}
