//! Appending to aggregates and taking from them.

use express_runtime::{ErrorKind, Parameter};
use model_tests::yard::*;
use proptest::prelude::*;

use crate::{assert_refused, read, records, yard};

#[test]
fn members_come_and_go_and_the_rest_keeps_its_bytes() {
    let mut model = read("#1=THING('a',$);\n#2=THING('b',$);\n#3= CREW( ( #1 ) , /* none */ $ );");
    let [a, b] = [1, 2].map(|id| model.by_id::<Thing>(id).unwrap().key());
    let crew = model.by_id::<Crew>(3).unwrap().key();
    assert!(!model.take(crew, Crew::MEMBERS, b).unwrap());
    assert_eq!(records(&model)[2], "#3= CREW( ( #1 ) , /* none */ $ );");

    model.push(crew, Crew::MEMBERS, b).unwrap();
    assert_eq!(model.get(crew).unwrap().head_count().unwrap(), Some(2));
    assert!(model.take(crew, Crew::MEMBERS, a).unwrap());
    assert_eq!(model.get(crew).unwrap().head_count().unwrap(), Some(1));
    assert_eq!([a, b].map(|it| model.get(it).unwrap().crews().count()), [0, 1]);
    assert_eq!(records(&model)[2], "#3= CREW( (#2) , /* none */ $ );");

    model.set(crew, Crew::SPARE, a).unwrap();
    assert_eq!(records(&model)[2], "#3= CREW( (#2) , /* none */ #1 );");
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut model = yard();
    let (before, sample) = (model.to_bytes(), model.by_id::<Sample>(8).unwrap().key());
    let refusal = "#8 sample.grid: NaN cannot be written as a real";
    assert_refused(model.push(sample, Sample::GRID, [f64::NAN]), ErrorKind::Value, refusal);
    let refusal = "#8 sample.whole: INTEGER is no aggregate, so it can only be set whole";
    assert_refused(model.push_attribute(sample, "whole", Parameter::Integer(1)), ErrorKind::Value, refusal);
    assert_eq!(model.to_bytes(), before);

    let mut model = read("#1=ROUTE(5,$);#2=ROUTE(());");
    for (id, words) in [(1, "write the members in parentheses"), (2, "positions are in doubt")] {
        let key = model.instance(id).unwrap().key();
        assert!(model.push_attribute(key, "stops", Parameter::Reference(key)).unwrap_err().to_string().contains(words));
    }
}

/// Large enough for the last member to fill a gap, and for the text of taken members to be collected.
#[test]
fn a_large_bag_stays_whole() {
    let mut model = yard();
    let sample = model.by_id::<Sample>(8).unwrap().key();
    let tag = |number: usize| format!("{number:0>400}");
    (0..6000).for_each(|number| model.push(sample, Sample::TAGS, tag(number)).unwrap());
    let taken = |number: &usize| !number.is_multiple_of(6);
    for number in (0..6000).map(|it| it * 1013 % 6000).filter(taken) {
        assert!(model.take(sample, Sample::TAGS, tag(number)).unwrap());
    }
    let mut expected: Vec<_> = (0..6000).filter(|it| !taken(it)).map(tag).chain(["a".into(), "a".into()]).collect();
    expected.sort();
    for model in [&model, &Model::from_bytes(model.to_bytes()).unwrap()] {
        let tags = model.by_id::<Sample>(8).unwrap().tags().unwrap();
        let mut tags: Vec<String> = tags.iter().map(|it| it.unwrap().into()).collect();
        tags.sort();
        assert_eq!(tags, expected);
    }
}

fn take_first<T: PartialEq>(all: &mut Vec<T>, member: &T) -> bool {
    all.iter().position(|it| it == member).map(|at| all.remove(at)).is_some()
}

proptest! {
    /// Two aggregates of one record, one of them nested, and a list of references.
    #[test]
    fn edits_do_what_they_do_to_a_vec(steps in prop::collection::vec((0..8u8, 0..3usize), 0..60)) {
        let mut model = yard();
        let (sample, crew) = (model.by_id::<Sample>(8).unwrap().key(), model.by_id::<Crew>(4).unwrap().key());
        let things: Vec<_> = model.all::<Thing>().map(|it| it.key()).collect();
        let (mut grid, mut tags) = (vec![vec![1.0, 2.0], vec![]], vec!["a", "a"]);
        let mut members = things[..2].to_vec();
        for (step, pick) in steps {
            let (row, tag, thing) = ([1.0, 2.0][..pick].to_vec(), ["a", "é'", "c"][pick], things[pick]);
            match step {
                0 => { model.push(sample, Sample::GRID, &row)?; grid.push(row) }
                1 => prop_assert_eq!(model.take(sample, Sample::GRID, &row)?, take_first(&mut grid, &row)),
                2 => { model.push(sample, Sample::TAGS, tag)?; tags.push(tag) }
                3 => prop_assert_eq!(model.take(sample, Sample::TAGS, tag)?, take_first(&mut tags, &tag)),
                4 => { model.push(crew, Crew::MEMBERS, thing)?; members.push(thing) }
                5 => prop_assert_eq!(model.take(crew, Crew::MEMBERS, thing)?, take_first(&mut members, &thing)),
                6 => model.set(sample, Sample::WHOLE, pick as i64)?,
                _ => model = model.clone(),
            }
        }
        for model in [&model, &Model::from_bytes(model.to_bytes())?] {
            let sample = model.by_id::<Sample>(8).unwrap();
            prop_assert_eq!(&sample.grid()?.iter().map(|row| row?.to_vec()).collect::<Result<Vec<_>, _>>()?, &grid);
            prop_assert_eq!(&sample.tags()?.to_vec()?, &tags);
            let position = |key| things.iter().position(|it| it == key).unwrap() as u64 + 1;
            let ids: Vec<_> = members.iter().map(position).collect();
            let held = model.by_id::<Crew>(4).unwrap().members()?.to_vec()?;
            prop_assert_eq!(&held.iter().map(|it| it.id()).collect::<Vec<_>>(), &ids);
            for thing in model.all::<Thing>() {
                prop_assert_eq!(thing.crews().count(), usize::from(ids.contains(&thing.id())));
            }
        }
    }
}
