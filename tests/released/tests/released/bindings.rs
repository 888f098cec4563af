//! The runtime and generated code, in the loose ways of writing that new implementations and names could break.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::error::Error as _;

use express_runtime::{
    Binary, Bindings, Entity, ErrorKind, FindingKind, Format, Header, Instance, Is, Key, Logical, OpenOptions,
    Parameter, Printer, Report, Result, Severity, Source, UntypedKey, UntypedModel, ValidateOptions, Value,
};

use crate::yard::*;

fn yard() -> Model {
    Model::open("yard.stp").unwrap()
}

#[test]
fn values_read_as_their_types() -> Result<()> {
    let model = yard();
    let sample = model.by_id::<Sample>(8).unwrap();
    assert_eq!((sample.whole()?, sample.amount()?, sample.flag()?, sample.maybe()?), (-3, 2.0, true, Logical::Unknown));
    assert_eq!(sample.bits()?.bits().collect::<Vec<_>>(), [true, false, true]);
    assert_eq!((sample.shade()?, Colour::ALL.len(), Colour::Red.as_str()), (Colour::Red, 2, "RED"));
    assert_eq!(sample.run()?.to_vec()?, [4, 5]);
    assert_eq!(sample.gaps()?.to_vec()?, [Some(1), None, Some(3)]);
    assert_eq!(sample.grid()?.iter().rev().map(|row| row.unwrap().len()).collect::<Vec<_>>(), [0, 2]);
    assert_eq!(model.by_id::<Crew>(4).unwrap().head_count()?, Some(2));
    assert_eq!(model.by_id::<SpanGauge>(10).unwrap().reading()?, Span::new(2.0));
    let described = |content| match content {
        Content::ThingSet(things) => things.len().to_string(),
        Content::Span(Span(Distance(length))) => length.to_string(),
        Content::Distance(_) | Content::Thing(_) | Content::Crew(_) => String::new(),
        Content::Label(_) | Content::Colour(_) | Content::IndexRun(_) => String::new(),
    };
    assert_eq!(model.all::<Note>().map(|it| described(it.about().unwrap())).collect::<Vec<_>>(), ["2", "0.25"]);
    Ok(())
}

#[test]
fn inference_finds_the_one_type_that_fits() -> Result<()> {
    let model = yard();
    let sample = model.by_id::<Sample>(8).unwrap();
    let (title, reach) = (sample.title()?, sample.reach()?);
    assert!(*title == "Title" && "Title" == &**title && title.0 == "Title" && title.len() == 5);
    let text: &str = title.as_ref();
    let owned: String = title.clone().0.into();
    assert_eq!(
        (text, owned, title.to_string(), title.parse::<u8>().ok()),
        ("Title", "Title".into(), "Title".into(), None)
    );
    assert!(title == Label("Title".into()) && title == Label::new(String::from("Title")));
    assert!(title.cmp(&Label::new("a")).is_lt() && title.eq(&title.clone()));
    assert!(**reach * 2.0 == 2.0 && reach.sqrt() == 1.0 && reach.max(3.0) == 3.0 && reach.abs() == 1.0);
    assert!(reach < Span::new(2.0f32) && reach.0 == Distance(1.into()));
    // These have one possible type only while no other type compares with, adds to or converts into a number or a string.
    let sum: f64 = [reach].iter().map(|it| ***it).sum();
    assert!(sum == 1u8.into() && sample.whole()? == (-3i32).into() && sum + f64::from(1u8) == "2".parse().unwrap());
    let empty: Vec<f64> = Vec::new();
    assert_eq!(empty, []);
    assert_eq!(sample.maybe()?.or(|| true.into()), true.into());
    assert!(model.by_id::<Thing>(2).unwrap() == model.by_id::<Tool>(2).unwrap().upcast::<Thing>());
    Ok(())
}

#[test]
fn handles_and_keys_are_generic() -> Result<()> {
    fn name_of<E: Entity + Is<Thing<'static>>>(it: E) -> u64 {
        it.as_instance().id()
    }
    fn schema_of<B: Bindings>(_: &express_runtime::Model<B>) -> &'static str {
        B::schema().name()
    }
    fn is_shared<T: Send + Sync>(_: &T) {}

    let model = yard();
    is_shared(&model);
    let tool = model.all::<Tool>().next().unwrap();
    assert_eq!((name_of(tool), schema_of(&model), tool.line()), (2, "yard_v2", Some(9)));
    assert_eq!(
        (format!("{tool:?}"), tool.to_string(), tool.instance().to_string()),
        ("#2 tool".into(), "#2".into(), "#2".into())
    );
    assert!(tool.is::<Thing>() && !tool.is::<Crew>() && tool.is_a("THING"));
    assert!(matches!(tool.upcast::<Thing>().subtype(), Some(ThingSubtype::Tool(it)) if it == tool));
    assert_eq!(model.instance(9).unwrap().downcast::<Right>().unwrap().entity_name(), "base+left+right");
    let keys: HashMap<Key<Thing>, Thing> = model.all::<Thing>().map(|it| (it.key(), it)).collect();
    assert_eq!(keys[&tool.key().upcast()].name()?, Cow::from("Saw"));
    assert_eq!(model.instances().collect::<HashSet<Instance>>().len(), model.len());
    assert_eq!(tool.crews().chain(tool.crews()).count(), 2);
    Ok(())
}

#[test]
fn a_model_is_read_and_edited_by_name() -> Result<()> {
    let source = Source::from_reader(std::fs::File::open("yard.stp").unwrap())?.named("elsewhere.stp");
    assert_eq!(source.header(), Header::open("yard.stp")?);
    let mut model = UntypedModel::read(Schema::schema(), source, &OpenOptions::new().any_schema(true).threads(1))?;
    assert!(model.is_complete() && model.read_findings().is_empty());
    let thing = model.instances_of("thing")?.next().unwrap();
    assert_eq!(thing.attribute("size")?, Value::Real(1.5));
    assert_eq!(thing.parameters().map(|(name, _)| name.unwrap()).collect::<Vec<_>>(), ["name", "size"]);
    assert_eq!(thing.referrers().len(), 3);
    let (key, name): (UntypedKey, _) = (thing.key(), Parameter::from(&thing.attribute("name")?));

    let copy = model.insert("thing", [("name", name)])?;
    model.set_attribute(copy, "size", Parameter::Integer(3))?;
    assert_eq!(model.resolve(copy)?.attribute("size")?.to_string(), "3");
    model.remove(copy)?;
    let refusal = model.remove(key).unwrap_err();
    assert_eq!((refusal.instance(), refusal.attribute(), refusal.source().is_some()), (Some(1), None, false));
    assert_eq!(model.resolve(copy).unwrap_err().kind(), ErrorKind::Key);
    assert_eq!(model.to_bytes(), std::fs::read("yard.stp").unwrap());
    Ok(())
}

#[test]
fn a_model_is_edited_through_its_types() -> Result<()> {
    let mut model = Model::default();
    let thing = model.add(Thing::new("Box").with(Thing::SIZE, 2.0))?;
    let tool = model.replace(thing, Tool::new(String::from("Saw"), 4))?;
    let crew = model.add(Crew::new(vec![tool]))?;
    let note = model.add(Note::new(ThingSet::new([tool])))?;
    model.set(note, Note::ABOUT, Colour::Green)?;
    model.set(crew, Crew::SPARE, tool)?;
    assert_eq!(rules::crew::spare_is_no_member(model.get(crew)?)?, Logical::False);
    model.unset(crew, Crew::SPARE)?;
    let mut header = model.header().clone();
    header.name = "made.stp".into();
    model.set_header(header);

    let mut bytes = Vec::new();
    model.write_to(&mut bytes)?;
    let again = Model::from_bytes(bytes)?.into_untyped();
    assert_eq!((again.len(), &*again.header().name, again.validate().is_valid()), (3, "made.stp", true));
    assert_eq!(Binary::from_bytes(&[5]).to_bytes(), [5]);
    Ok(())
}

#[test]
fn findings_keep_their_fields_and_keys() -> Result<()> {
    let model = ifc_generated::ifc_core::Model::open("site.ifc")?;
    let progress = |done, total| assert!(done <= total);
    let report: Report = model.validate_with(&ValidateOptions::new().step_limit(1000).on_progress(&progress));
    assert_eq!((report.count(Severity::Error), report.instances(), report.waived()), (1, 6, 0));
    assert!(report.rules_evaluated() >= 17);
    let finding = &report.findings()[0];
    assert_eq!((finding.kind, finding.line, finding.instance), (FindingKind::Where, Some(9), Some(2)));
    assert_eq!((&*finding.values[0].name, &*finding.identity[1].value), ("PredefinedType", "'Ceremony'"));

    let mut json = Vec::new();
    Printer::new(Format::Json).colour(false).print("site.ifc", &report, &mut json).unwrap();
    assert_eq!(String::from_utf8(json).unwrap().trim_end(), finding.to_json());
    for member in std::fs::read_to_string("saved/finding.txt").unwrap().lines() {
        assert!(finding.to_json().contains(member), "{member}");
    }
    let rule = model.schema().rule("ifceventtype.correctpredefinedtype").unwrap();
    assert!(rule.express().contains("EXISTS") && rule.description().is_some() && rule.known_defect().is_none());
    assert!(Report::of_refusal("a", &Source::from_bytes("no model").unwrap_err()).is_some());
    Ok(())
}

/// A program's own names and traits, beside globs of all that the crates export.
mod beside_globs {
    use ifc_generated::ifc_core::*;
    use ifc_generated::*;
    use own::*;

    mod own {
        pub struct Property;
        pub struct Placement;
        pub struct Unit;
        pub type Result<T> = std::result::Result<T, ifc_generated::Error>;
    }

    #[test]
    fn the_program_s_names_win() -> Result<()> {
        let _ = (Property, Placement, Unit);
        let id: GlobalId = "0Fq3mYk0j5Ge8wPz1cLrTa".parse().unwrap();
        assert_eq!((GlobalId::from_u128(id.as_u128()), id.to_uuid_string().len()), (id, 36));
        assert_eq!(release_of("site.ifc")?, Some(Release::Ifc4));
        let model = Model::open("site.ifc")?;
        assert_eq!(schema_for(model.header()).unwrap().name(), "IFC4");
        let event = model.all::<IfcEvent>().next().unwrap();
        let _: Option<IfcEventTypeEnum> = event.predefined_type()?;
        assert_eq!(rules::ifc_event::correct_type_assigned(event)?, Logical::True);
        Ok(())
    }
}
