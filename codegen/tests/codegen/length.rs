//! Generated logic is about as long as the EXPRESS that it comes from.

use express_codegen::Builder;
use express_parser::Compiler;

use crate::source;

const PAGES: [&str; 4] = ["IfcActuatorType", "IfcEvent", "IfcEventType", "IfcTransportElementType"];

/// The lines of the function of this name in the module `native`.
fn lines_of(module: &str, function: &str) -> usize {
    let native = &module[module.find("mod native {").unwrap()..];
    let is_head = |line: &str| line.split(['(', '<']).next().unwrap().ends_with(&format!(" fn {function}"));
    let mut lines = native.lines().skip_while(|line| !is_head(line)).peekable();
    let end = lines.peek().expect(function).split("pub").next().unwrap().to_owned() + "}";
    lines.take_while(|line| *line != end).count() + 1
}

fn assert_pages_are_short(folder: &str) {
    let ir = Compiler::new().input(folder).compile().unwrap().schemas.remove(0);
    let (module, mut rules) = (source(Builder::new().input(folder)), 0);
    for page in PAGES {
        for &rule in &ir[ir.entity_named(page).unwrap()].rules {
            let name = heck::AsSnakeCase(ir.rule_name(rule)).to_string();
            // A page may have a whole entity on one line, so lines count as wide as the Rust's are.
            let express: usize = ir.text(ir[rule].span).lines().map(|line| line.len().div_ceil(120)).sum();
            assert!(lines_of(&module, &name) <= express + 4, "{name}");
            rules += 1;
        }
    }
    assert_eq!(rules, 6);
}

#[test]
fn the_rules_of_the_embedded_pages() {
    assert_pages_are_short("../schemas/ifc_core");
}

#[test]
#[ignore = "needs the corpus"]
fn the_rules_of_the_published_pages() {
    assert_pages_are_short("../../shared/documents");
}

#[test]
#[ignore = "needs the corpus"]
fn a_function_of_ifc4() {
    let path = "../../shared/corpus/schemas/ifc/IFC4.exp";
    let ir = Compiler::new().input(path).compile().unwrap().schemas.remove(0);
    let function = ir.algorithms.values().find(|it| it.name == "IfcCrossProduct").unwrap();
    let module = source(Builder::new().input(path).only(["IfcAxis2Placement3D"]));
    assert!(lines_of(&module, "ifc_cross_product") <= 2 * ir.text(function.span).lines().count());
}
