//! Files that were written with another version of their schema.

use express_runtime::{ErrorKind, OpenOptions, Parameter, Schema, Severity, Source, UntypedModel};

use crate::{assert_refused, file, text};

fn schema(attributes: &str) -> Schema {
    let text = format!("SCHEMA yard; ENTITY member; {attributes} END_ENTITY; ENTITY dog; END_ENTITY; END_SCHEMA;");
    express_interpreter::load(
        express_parser::Compiler::new().text("yard.exp", text).compile().unwrap().schemas.remove(0),
    )
}

fn open(attributes: &str, text: &str) -> UntypedModel {
    UntypedModel::read(&schema(attributes), Source::from_bytes(text).unwrap(), &OpenOptions::new()).unwrap()
}

/// The first instance's attributes, with `!` for an error.
fn values(model: &UntypedModel, names: &str) -> String {
    let value = |name| match model.instance(1).unwrap().attribute(name) {
        Ok(value) => value.as_str().map_or_else(|| value.type_name().to_string(), str::to_owned),
        Err(_) => "!".to_owned(),
    };
    names.split(' ').map(value).collect::<Vec<_>>().join(" ")
}

fn messages(model: &UntypedModel) -> Vec<String> {
    model.read_findings().into_iter().filter(|it| !it.message.contains("YARD_V2")).map(|it| it.message).collect()
}

fn written() -> String {
    let mut model = UntypedModel::new(&schema("name, phone, mail : STRING;"));
    let values = [("name", "Ana"), ("phone", "555"), ("mail", "a@b")];
    model.insert("member", values.map(|(name, value)| (name, Parameter::String(value.into())))).unwrap();
    text(&model)
}

#[test]
fn the_types_show_which_value_is_missing_or_surplus() {
    let model = open("a : STRING; b : INTEGER; c : STRING;", &file("#1=MEMBER('x','y');"));
    assert_eq!(messages(&model), ["the record has 2 values, but member has 3: by the values' types, b is missing"]);
    assert_eq!(values(&model, "a b c"), "x ! !");
    let names: Vec<_> = model.instance(1).unwrap().parameters().map(|(name, _)| name).collect();
    assert_eq!(names, [Some("a"), None]);

    let model = open("a, b : STRING; c : INTEGER;", &file("#1=MEMBER('x',1);"));
    assert!(messages(&model)[0].ends_with("1 of a, b is missing"));
    assert_eq!(values(&model, "a b c"), "! ! !");

    let model = open("a, c : STRING;", &file("#1=MEMBER('x',1,'y');"));
    assert!(messages(&model)[0].ends_with("value 2 is surplus"));
    assert_eq!(values(&model, "a c"), "x !");
}

#[test]
fn a_record_that_may_only_lack_its_last_values_is_read_and_reported() {
    let model = open("a, b, c : STRING;", &file("#1=MEMBER('x','y');"));
    assert!(messages(&model)[0].ends_with("add c at the end, unless it is an earlier value that is missing"));
    assert_eq!(values(&model, "a b c"), "x y !");
}

#[test]
fn a_new_file_shows_a_swap() {
    assert!(written().contains("/* EXPRESS layout\nMEMBER(name,phone,mail) */\nENDSEC;"), "{}", written());
    let mut model = open("name, mail, phone : STRING;", &written());
    let message = "the file was written for member(name, phone, mail), and the schema has member(name, mail, phone); \
                   migrate the file";
    assert_eq!(messages(&model), [message]);
    assert!(!model.validate().is_valid());
    assert_eq!(values(&model, "name phone mail"), "Ana ! !");

    let key = model.instance(1).unwrap().key();
    assert_refused(model.set_attribute(key, "mail", Parameter::Unset), ErrorKind::Schema, "migrate the file");
    assert_refused(model.insert("member", []), ErrorKind::Schema, "migrate the file");
    model.insert("dog", []).unwrap();
    assert!(text(&model).contains("layout\nDOG()\nMEMBER(name,phone,mail) */"));
}

#[test]
fn a_new_file_shows_an_insertion_that_the_types_do_not() {
    let model = open("name, street, phone, mail : STRING;", &written());
    assert_eq!(values(&model, "name street phone mail"), "Ana ! ! !");
}

#[test]
fn a_layout_that_moves_nothing_is_read() {
    let same = open("NAME, phone, mail : STRING;", &written());
    assert_eq!((messages(&same), text(&same)), (Vec::new(), written()));
    assert_eq!(values(&open("name, phone, mail, street : STRING;", &written()), "mail street"), "a@b !");
    let renamed = open("name, telephone, mail : STRING;", &written());
    assert_eq!((renamed.read_findings()[0].severity, &*values(&renamed, "telephone")), (Severity::Warning, "555"));
}
