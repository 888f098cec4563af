//! Bindings that know their schema's earlier versions, and migrations there and back between random schemas.

use std::collections::BTreeSet;

use express_interpreter::Interpreter;
use express_parser::{Compiler, Maps};
use express_runtime::{ErrorKind, OpenOptions, Severity, Source, UntypedModel};
use model_tests::club::{Member, Model};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::assert_refused;

fn club(layout: &str, record: &str) -> String {
    crate::file(record).replace("YARD_V2'));", &format!("CLUB'));{layout}"))
}

fn member(model: &Model) -> (String, String, i64) {
    let it = model.by_id::<Member>(1).unwrap();
    (it.name().unwrap().to_string(), it.phone().unwrap().to_string(), it.age().unwrap())
}

#[test]
fn bindings_open_the_files_of_each_earlier_version() {
    for file in [
        club("", "#1=LODGER('Ana','555',1970);"),
        club("/* EXPRESS layout MEMBER(name,phone,age,note) */", "#1=MEMBER('Ana','555',30,$);"),
        club("/* EXPRESS layout MEMBER(phone,name,age,badge) */", "#1=MEMBER('555','Ana',30,$);"),
        club("", "#1=MEMBER('555','Ana',30,7);"),
    ] {
        let model = Model::from_bytes(&*file).unwrap();
        assert_eq!(member(&model), ("Ana".to_owned(), "555".to_owned(), 30), "{file}");
        assert_eq!(member(&Model::from_bytes(model.to_bytes()).unwrap()), member(&model), "{file}");
    }
}

#[test]
fn bindings_neither_lose_a_value_nor_guess_a_version() {
    let source = |record| Source::from_bytes(club("", record)).unwrap();
    let (noted, options) = ("#1=MEMBER('Ana','555',30,'late');", OpenOptions::new());
    assert_refused(Model::read(source(noted), &options), ErrorKind::Schema, "note has no place");
    let (model, report) = Model::read_migrating(source(noted), &options).unwrap().force();
    assert_eq!((member(&model).0, report.count(Severity::Error)), ("Ana".to_owned(), 1));

    let unclear = "#1=MEMBER('Ana','555',30,$);";
    assert_refused(Model::read(source(unclear), &options), ErrorKind::Schema, "versions 1 and 2");
    let name =
        |version| member(&Model::read_version(version, source(unclear), &options).unwrap().into_model().unwrap()).0;
    assert_eq!([name(1), name(2)], ["Ana", "555"]);
}

/// Each type with two of its values. `@` stands for a reference.
const TYPES: [(&str, [&str; 2]); 11] = [
    ("INTEGER", ["1", "-20"]),
    ("REAL", ["2.", "0.25"]),
    ("STRING", ["'a'", "'it''s'"]),
    ("LOGICAL", [".T.", ".U."]),
    ("BOOLEAN", [".T.", ".F."]),
    ("mass", ["3.", "0.5"]),
    ("amount", ["MASS(3.)", "WORD('w')"]),
    ("colour", [".RED.", ".BLUE."]),
    ("LIST OF STRING", ["('a')", "('b','c')"]),
    ("root", ["@", "@"]),
    ("LIST OF root", ["(@)", "(@,@)"]),
];
const ENTITIES: usize = 4;
const INSTANCES: usize = 12;

#[derive(Clone, Debug)]
struct Attribute {
    name: String,
    ty: usize,
    optional: bool,
}

/// The first entity is the abstract supertype of the others.
#[derive(Clone, Debug)]
struct Design {
    entities: Vec<(String, Vec<Attribute>)>,
    items: &'static str,
}

impl Design {
    fn load(&self) -> Interpreter {
        let entity = |(name, attributes): &(String, Vec<Attribute>)| {
            let head = if name == "root" { "ABSTRACT SUPERTYPE" } else { "SUBTYPE OF (root)" };
            let declare = |it: &Attribute| {
                format!("{} : {} {};", it.name, if it.optional { "OPTIONAL" } else { "" }, TYPES[it.ty].0)
            };
            format!("ENTITY {name} {head}; {} END_ENTITY;", attributes.iter().map(declare).collect::<String>())
        };
        let text = format!(
            "SCHEMA yard_v2; TYPE mass = REAL; END_TYPE; TYPE word = STRING; END_TYPE;
             TYPE amount = SELECT (mass, word); END_TYPE; TYPE colour = ENUMERATION OF ({}); END_TYPE; {} END_SCHEMA;",
            self.items,
            self.entities.iter().map(entity).collect::<String>()
        );
        Interpreter::new(Compiler::new().text("random.exp", text).compile().unwrap().schemas.remove(0))
    }

    fn population(&self, mut dice: impl FnMut(usize) -> usize) -> String {
        let mut text = String::new();
        for id in 1..=INSTANCES {
            let (name, own) = &self.entities[1 + dice(self.entities.len() - 1)];
            let values = self.entities[0].1.iter().chain(own).map(|it| match dice(if it.optional { 3 } else { 2 }) {
                2 => "$".to_owned(),
                which => TYPES[it.ty].1[which].replace('@', &format!("#{}", 1 + dice(INSTANCES))),
            });
            text += &format!("#{id}={}({});\n", name.to_uppercase(), values.collect::<Vec<_>>().join(","));
        }
        text
    }

    fn change(&mut self, number: usize, mut dice: impl FnMut(usize) -> usize) {
        let (which, other) = (dice(self.entities.len()), dice(self.entities.len()));
        let attributes = &mut self.entities[which].1;
        let (at, count) = (dice(attributes.len().max(1)), attributes.len());
        match dice(10) {
            0 => attributes.insert(
                at,
                Attribute { name: format!("added{number}"), ty: dice(TYPES.len()), optional: dice(2) == 0 },
            ),
            1 => self.items = ["red", "blue, red, green"][dice(2)],
            2 if which > 0 => self.entities[which].0 = format!("renamed{number}"),
            3 if which > 0 && self.entities.len() > 2 => drop(self.entities.remove(which)),
            _ if self.entities[which].1.is_empty() => {}
            4 => drop(self.entities[which].1.remove(at)),
            5 => self.entities[which].1.swap(at, dice(count)),
            6 => self.entities[which].1[at].name = format!("called{number}"),
            7 => self.entities[which].1[at].optional ^= true,
            8 => {
                let moved = self.entities[which].1.remove(at);
                self.entities[other].1.push(moved);
            }
            _ => self.entities[which].1[at].ty = dice(TYPES.len()),
        }
    }
}

/// The new model, and the instances that have an error.
fn migrate(from: &Interpreter, to: &Interpreter, model: UntypedModel) -> (UntypedModel, BTreeSet<u64>) {
    let (model, report) = from.migration(to, &Maps::new()).unwrap().0.apply(model).unwrap().force();
    let errors = report.findings().iter().filter(|it| it.severity == Severity::Error);
    (model, errors.map(|it| it.instance.unwrap()).collect())
}

#[test]
fn what_has_no_error_comes_back_equal() {
    let config = Config { cases: 200, rng_seed: RngSeed::Fixed(24), failure_persistence: None, ..Config::default() };
    let (compared, reported) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    proptest!(config, |(throws in prop::collection::vec(any::<u16>(), 400))| {
        let mut throws = throws.into_iter().cycle();
        let mut dice = |sides: usize| usize::from(throws.next().unwrap()) % sides;
        let mut old = Design { entities: Vec::new(), items: "red, blue" };
        for entity in 0..ENTITIES {
            let count = dice(4);
            let attribute = |n| Attribute { name: format!("a{entity}_{n}"), ty: dice(TYPES.len()), optional: dice(2) == 0 };
            old.entities.push((if entity == 0 { "root".into() } else { format!("e{entity}") }, (0..count).map(attribute).collect()));
        }
        let mut new = old.clone();
        (0..=dice(4)).for_each(|number| new.change(number, &mut dice));
        let (text, from, to) = (crate::file(&old.population(&mut dice)), old.load(), new.load());
        let source = UntypedModel::read(from.schema(), Source::from_bytes(text).unwrap(), &OpenOptions::new()).unwrap();

        let (there, mut errors) = migrate(&from, &to, source.clone());
        let faults = there.validate();
        let faulty = faults.findings().iter().filter(|it| it.severity == Severity::Error);
        prop_assert!(faulty.clone().all(|it| errors.contains(&it.instance.unwrap())), "{faults:#?}");
        let (back, more) = migrate(&to, &from, there);
        errors.extend(more);
        for instance in source.instances().filter(|it| !errors.contains(&it.id())) {
            let returned = back.instance(instance.id()).map(|it| format!("{it:#}"));
            prop_assert_eq!(returned, Some(format!("{instance:#}")), "{:?}\n{:?}", old, new);
            compared.set(compared.get() + 1);
        }
        reported.set(reported.get() + errors.len());
    });
    // Neither outcome may be so rare that the test says nothing.
    assert!(compared.get() > 600 && reported.get() > 200, "{compared:?} compared, {reported:?} reported");
}
