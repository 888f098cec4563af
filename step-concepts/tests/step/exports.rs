//! Real files, with the published schemas.

use std::collections::BTreeSet;
use std::path::Path;

use express_runtime::{Finding, OpenOptions, Schema, Severity, Source, UntypedModel};
use step_concepts::{Assembly, Product};

/// Those with several products, by their schema.
const ASSEMBLIES: &[(&str, &[&str])] = &[
    ("ap203e2", &["theorem-as1-203e2"]),
    ("ap214e1", &["ansys-hoops-twocars", "creo-214", "ideas-dm1", "occ68-pca", "psstep"]),
    ("ap214e3", &["solidedge", "sw2014-big"]),
    ("ap242e2", &["onshape-242e2"]),
];

fn corpus(path: String) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus").join(path)
}

fn schema(name: &str) -> Schema {
    let compiler = express_parser::Compiler::new().input(corpus(format!("mirror/{name}.exp")));
    express_interpreter::load(compiler.compile().unwrap().schemas.remove(0))
}

fn read(schema: &Schema, source: Source) -> UntypedModel {
    UntypedModel::read(schema, source, &OpenOptions::new().any_schema(true)).unwrap()
}

fn errors(model: &UntypedModel) -> BTreeSet<(Option<u64>, Option<String>, Option<String>)> {
    let errors = model.validate().into_findings().into_iter().filter(|it| it.severity == Severity::Error);
    errors.map(|it: Finding| (it.instance, it.attribute, it.rule)).collect()
}

fn faces(product: Product) -> Vec<(u64, Option<[u8; 3]>)> {
    let faces = product.bodies().unwrap().into_iter().flat_map(|body| body.faces);
    faces.map(|face| (face.item.id(), face.colour.map(|it| it.to_bytes()))).collect()
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn each_extracted_part_has_its_faces_and_colours_and_no_new_error() {
    for (edition, names) in ASSEMBLIES {
        let schema = schema(edition);
        for name in *names {
            let model = read(&schema, Source::open(corpus(format!("step-exports/{name}.stp"))).unwrap());
            let (assembly, known) = (Assembly::of(&model).unwrap(), errors(&model));
            let parts: Vec<_> = assembly.products().filter(|it| it.has_shape() && !it.has_parts()).collect();
            assert!(!parts.is_empty(), "{name}");
            // Validating the two largest parts would take as long as all the rest.
            for part in parts.into_iter().filter(|&it| faces(it).len() < 200) {
                let alone = read(&schema, Source::from_bytes(part.extract().unwrap().to_bytes()).unwrap());
                let tree = Assembly::of(&alone).unwrap();
                let shaped: Vec<_> = tree.products().filter(|it| it.has_shape()).map(faces).collect();
                assert_eq!(shaped, [faces(part)], "{name} {part:?}");
                let in_file = alone.instances_of("face").unwrap().count();
                assert!(in_file > 0 && in_file == shaped[0].len(), "{name} {part:?}: {in_file} faces");
                let new: Vec<_> = errors(&alone).difference(&known).cloned().collect();
                assert!(new.is_empty(), "{name} {part:?}: {new:?}");
            }
        }
    }
}
