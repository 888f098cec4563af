//! The official schemas and real pages.

use express_parser::ir::{AttributeKind, Declared, NamedKind};

use super::*;

const ENTITIES: [&str; 5] =
    ["IfcActuatorType", "IfcEvent", "IfcEventType", "IfcTransportElementType", "IfcTypeProcess"];

fn shared(path: &str) -> PathBuf {
    let path = workspace().join("../shared").join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

fn release(name: &str) -> PathBuf {
    shared(&format!("corpus/schemas/ifc/{name}.exp"))
}

fn from(path: PathBuf) -> Compiler {
    Compiler::new().input(path)
}

/// The report, less what it says of the official schemas' own defects.
fn on_pages(compiler: Compiler) -> String {
    report(compiler).split_inclusive('\n').filter(|line| !line.starts_with("IFC")).collect()
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_five_pages_change_nothing_in_their_base() {
    for base in [release("IFC4"), workspace().join("schemas/ifc_core")] {
        let compiler = from(shared("documents")).base(&base);
        assert_eq!(on_pages(compiler.clone()), "");
        let (laid, alone) = (schema(compiler), schema(from(base)));
        assert_eq!(laid.entities.len(), alone.entities.len());
        for Entity { name, .. } in alone.entities.values() {
            for list in [slots, inverses, rule_names] {
                assert_eq!(list(&laid, name), list(&alone, name), "{name}");
            }
        }
        for entity in ENTITIES.map(|name| entity(&laid, name)) {
            assert!(laid.sources.location(entity.span).file.ends_with(".txt"));
            assert!(!entity.documentation.text.is_empty());
            assert!(entity.attributes.iter().all(|&id| !laid[id].documentation.text.is_empty()));
        }
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_five_pages_alone_give_the_official_order() {
    let official = schema(from(release("IFC4")));
    for name in ENTITIES {
        for input in [shared("documents"), shared(&format!("documents/{name}.txt"))] {
            assert_eq!(on_pages(from(input.clone())), "");
            let ir = schema(from(input));
            if name == "IfcEvent" {
                assert_eq!(slots(&ir, name)[7..], slots(&official, name)[7..]);
            } else {
                assert_eq!(slots(&ir, name), slots(&official, name));
                assert_eq!(inverses(&ir, name), inverses(&official, name));
            }
        }
    }
    let ir = schema(from(shared("documents")));
    assert!(member(&ir, "IfcEventType.CorrectPredefinedType").text.contains("ProcessType"));
    assert!(member(&ir, "IfcEvent.CorrectPredefinedType").text.contains("ObjectType"));
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_page_of_another_release_is_told_by_its_supertype() {
    let compiler = from(shared("documents/IfcTransportElementType.txt")).base(release("IFC4X3_ADD2"));
    let report = on_pages(compiler.clone());
    assert!(report.contains("Warning[page-supertype]") && report.contains("IfcTransportationDeviceType"), "{report}");
    schema(compiler);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn every_entity_with_a_page_gets_its_text() {
    let docs = shared("corpus/ifc4x3-docs");
    let Compiled { schemas, files, .. } = from(release("IFC4X3_ADD2")).docs(docs).compile().unwrap();
    let ir = &schemas[0];
    let pages = files.iter().filter_map(|path| ir.entity_named(path.file_stem()?.to_str()?));
    let texts: Vec<_> = pages.map(|id| (&ir[id].name, &ir[id].documentation.text)).collect();
    assert_eq!(texts.len(), 876);
    for (name, text) in texts {
        let has_markup = ["<!--", "{ .", "](", "<em>", "_Ifc "].iter().any(|markup| text.contains(markup));
        assert!(!text.is_empty() && !has_markup, "{name}: {text}");
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_embedded_subset_agrees_with_the_official_schema() {
    let (core, official) = (clean(from(workspace().join("schemas/ifc_core"))), schema(from(release("IFC4"))));
    let signature = |ir: &Ir, id| {
        let attribute: &express_parser::ir::Attribute = &ir[id];
        let role = match attribute.kind {
            AttributeKind::Inverse { attribute, .. } => ir[attribute].name.clone(),
            ref kind => format!("{kind:?}"),
        };
        format!("{} {} {role}", attribute.name, ir.describe(&attribute.ty))
    };
    let facts = |ir: &Ir, entity: &Entity| -> Vec<String> {
        let attributes = entity.attributes.iter().map(|&id| signature(ir, id));
        let rules = entity.rules.iter().map(|&id| ir[id].label.clone());
        attributes.chain(rules).chain(entity.unique_rules.iter().map(|rule| rule.label.clone())).collect()
    };
    for ours in core.entities.values() {
        let (name, theirs) = (&ours.name, entity(&official, &ours.name));
        assert_eq!((name, ours.is_abstract), (&theirs.name, theirs.is_abstract));
        assert_eq!(lineage(&core, name), lineage(&official, name));
        assert_eq!(slots(&core, name), slots(&official, name));
        // Declaring IfcNamedUnit would add a variant to the released enum IfcUnit, so that select stands in for it.
        let known: Vec<_> =
            facts(&official, theirs).iter().map(|it| it.replace(" IfcNamedUnit ", " IfcUnit ")).collect();
        facts(&core, ours).iter().for_each(|fact| assert!(known.contains(fact), "{name}: {fact}"));
    }
    // A select may lack only the entities that the subset leaves untyped.
    let definition = |ir: &Ir, kind: &NamedKind| -> Vec<String> {
        let member = |member: &Declared| match *member {
            Declared::Entity(id) => core.entity_named(&ir[id].name).map(|_| ir[id].name.clone()),
            Declared::Type(id) => Some(ir[id].name.clone()),
        };
        match kind {
            NamedKind::Defined(ty) => vec![ir.describe(ty)],
            NamedKind::Enumeration(list) => list.items.iter().map(|item| item.name.clone()).collect(),
            NamedKind::Select(select) => select.members.iter().filter_map(member).collect(),
            NamedKind::External => panic!("a type is external"),
        }
    };
    for ours in core.types.values() {
        let theirs = official.types.values().find(|ty| ty.name == ours.name).expect(&ours.name);
        assert_eq!(definition(&core, &ours.kind), definition(&official, &theirs.kind), "{}", ours.name);
    }
}
