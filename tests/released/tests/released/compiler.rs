//! The compiler's libraries and the catalogue.

use express_codegen::{Builder, Generated, module_name};
use express_parser::ir::*;
use express_parser::{Compiled, Compiler, Severity};
use ifc_releases::Release;

fn workshop() -> Compiled {
    Compiler::new().input("workshop.exp").include(".").compile().unwrap()
}

/// The IR's enums can be matched without a wildcard.
fn kind(ir: &Ir, ty: &Type) -> &'static str {
    match ir.resolve(ty) {
        Type::Integer | Type::Real | Type::Number | Type::Boolean | Type::Logical => "simple",
        Type::String(_) | Type::Binary(_) | Type::GenericEntity | Type::Generic => "other",
        Type::Entity(_) => "entity",
        Type::Aggregate(aggregate) => match (aggregate.kind, aggregate.high) {
            (_, Bound::Open | Bound::Computed(_)) | (AggregateKind::Any, _) => "unbounded",
            (
                AggregateKind::Array | AggregateKind::List | AggregateKind::Set | AggregateKind::Bag,
                Bound::Constant(_),
            ) => aggregate.kind.spelling(),
        },
        Type::Named(id) => match ir[*id].kind {
            NamedKind::Defined(_) | NamedKind::External => "other",
            NamedKind::Enumeration(_) => "enumeration",
            NamedKind::Select(_) => "select",
        },
    }
}

#[test]
fn the_ir_describes_declarations() {
    let Compiled { mut schemas, warnings, files, .. } = workshop();
    assert!(warnings.is_empty() && !files.is_empty());
    let ir = &mut schemas[0];
    let plank = &ir[ir.entity_named("PLANK").unwrap()];
    let kinds: Vec<_> = plank.slots.iter().map(|slot| kind(ir, &ir[slot.current].ty)).collect();
    assert_eq!(kinds, ["other", "select", "LIST", "enumeration"]);
    let is_explicit = |attribute: &&Attribute| match attribute.kind {
        AttributeKind::Explicit { .. } => true,
        AttributeKind::Derived(_) | AttributeKind::Inverse { .. } | AttributeKind::ExternalInverse { .. } => false,
    };
    assert_eq!(ir.attributes.values().filter(is_explicit).count(), 5);
    assert_eq!((ir.rule_name(plank.rules[0]), &*ir[plank.supertypes[0]].name), ("plank.lengthwise".into(), "part"));
    assert!(matches!(ir[plank.rules[0]].owner, RuleOwner::Entity(_)) && ir.externals().is_empty());
    assert_eq!((ir.text(ir.root().span), ir.describe(&ir[plank.derived[0]].ty)), ("workshop", "REAL".into()));

    assert!(ir.note_defect("plank.lengthwise", "A note."));
    let schema = express_interpreter::load(schemas.remove(0));
    assert_eq!(schema.rule("plank.lengthwise").unwrap().known_defect(), Some("A note."));
}

#[test]
fn errors_have_diagnostics() {
    let compiler = Compiler::new().text("a.exp", "SCHEMA a; ENTITY b; c : d; END_ENTITY; END_SCHEMA;");
    assert!(compiler.parse().unwrap().to_string().contains('b'));
    let error = compiler.compile().unwrap_err();
    let diagnostics = error.diagnostics().unwrap();
    let first = diagnostics.iter().next().unwrap();
    assert_eq!((first.severity(), first.code(), diagnostics.len()), (Severity::Error, "undefined-name", 1));
    assert_eq!(diagnostics.sources().location(first.span()).column, 25);
    assert!(diagnostics.render(false).contains(first.message()));
    assert!(express_codegen::Error::from(error).diagnostics().is_some());
}

#[test]
fn a_builder_generates_in_memory_and_into_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    let builder =
        Builder::new().input("workshop.exp").only(["kit"]).module("shop").known_defect("a.b", "c").quiet(true);
    let Generated { modules, .. } = builder.generate().unwrap();
    assert_eq!((&*modules[0].name, &*modules[0].schema), ("shop", "workshop"));
    assert_eq!(builder.generate_from(workshop()).unwrap().modules, modules);
    builder.out_dir(folder.path()).compile().unwrap();
    assert_eq!(std::fs::read_to_string(folder.path().join("shop.rs")).unwrap(), modules[0].source);
    assert_eq!(module_name("My_Schema"), "my_schema");
}

#[test]
fn the_releases_keep_their_names_and_files() {
    let files: Vec<_> = Release::ALL.iter().map(|release| (release.name(), release.file_name())).collect();
    assert_eq!(files[..3], [("ifc2x3", "IFC2X3.exp"), ("ifc4", "IFC4.exp"), ("ifc4x3", "IFC4X3_ADD2.exp")]);
    assert_eq!(
        (Release::nearest("IFC4X3_RC4"), Release::of_schema("ifc4")),
        ("ifc4x3".parse().ok(), Some(Release::Ifc4))
    );
    assert_eq!(Release::Ifc2x3.known_defects()[0].rule, "IfcNamedUnit.WR1");
    let cached = ifc_releases::cache_dir().map(|folder| folder.join("IFC4.exp"));
    assert!(cached.is_none_or(|path| Release::Ifc4.search_paths(&[]).contains(&path)));
    assert!(ifc_releases::SEARCH_VARIABLES.contains(&"IFC_SCHEMA_DIR"));
    let _: fn(ifc_releases::Missing) -> (Release, Vec<std::path::PathBuf>) = |it| (it.release, it.searched);
}
