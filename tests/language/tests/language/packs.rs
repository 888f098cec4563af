//! Rule packs, through native code and through the interpreter.

use express_interpreter::Interpreter;
use express_parser::Compiler;
use express_runtime::support::native::hand_overs;
use express_runtime::{Bindings, OpenOptions, Report, Source, UntypedModel, ValidateOptions};
use language_tests::{growers, orchard, orchards};

use crate::support::{briefs, file, typed};

const GROWERS: &str = "schemas/packs/growers.exp";

pub fn interpreter() -> Interpreter {
    Interpreter::new(Compiler::new().input("schemas/packs/orchard.exp").compile().unwrap().schemas.remove(0))
}

pub fn read(interpreter: &Interpreter, records: &str) -> UntypedModel {
    let source = Source::from_bytes(file(interpreter.schema().name(), records)).unwrap();
    UntypedModel::read(interpreter.schema(), source, &OpenOptions::new()).unwrap()
}

/// The report, which must be the same with every kind of pack on every kind of model.
#[track_caller]
fn check(records: &str, options: ValidateOptions<'_>) -> Report {
    let interpreter = interpreter();
    let (loaded, rules) = (read(&interpreter, records), interpreter.rules([GROWERS]).unwrap());
    let (generated, merged) =
        (typed::<orchard::Schema>(records), orchards::Model::from_bytes(file("orchard", records)));
    let expected = loaded.validate_with(&options.clone().rules(rules.pack()));
    for model in [&loaded, &generated, &merged.unwrap()] {
        let native =
            [orchard::rule_pack, orchards::rule_pack, growers::rule_pack].map(|it| it(model.schema()).unwrap());
        for pack in native.iter().chain([rules.pack()]) {
            assert_eq!(model.validate_with(&options.clone().rules(pack)), expected);
        }
    }
    expected
}

#[track_caller]
fn assert_finds(records: &str, expected: &[&str]) {
    assert_eq!(briefs(&check(records, ValidateOptions::new())), expected);
}

const SOUND: &str = "#1=TREE('pear',60.,.EARLY.);\n#2=TREE('plum',20.,.LATE.);\n#3=ROW(1,(#1,#2));\n";

#[test]
fn a_sound_model_passes_in_native_code_and_the_schema_stays_as_it_was() {
    assert_finds(SOUND, &[]);
    let source = Source::from_bytes(file("orchard", SOUND)).unwrap();
    let model = UntypedModel::read(orchard::Schema::schema(), source, &OpenOptions::new().threads(1)).unwrap();
    let (pack, before) = (orchard::rule_pack(model.schema()).unwrap(), hand_overs());
    let with_pack = model.validate_with(&ValidateOptions::new().rules(&pack));
    assert_eq!(hand_overs(), before);
    assert_eq!((model.validate().rules_evaluated(), with_pack.rules_evaluated()), (4, 24));
    assert_eq!((model.schema().rules().len(), pack.rules().len()), (3, 13));
}

#[test]
fn an_entity_gains_rules_that_its_subtypes_inherit() {
    assert_finds("#1=PLANT('xanthium');", &["#1 where plant.planted", "#1 where plant.3"]);
    assert_finds("#1=TREE('xylia',$,.EARLY.);#2=ROW(1,(#1));", &["#1 where plant.3", "#1 where tree.weighed"]);
    assert_finds("#1=(PLANT('oak')TREE(300.,.EARLY.));#2=ROW(1,(#1));", &["#1 where tree.carried"]);
}

#[test]
fn the_remark_is_the_message_and_gives_the_severity() {
    let records = "#1=TREE('pear',6.,.EARLY.);\n#2=TREE('pear',1.,.LATE.);\n#3=ROW(1,(#1,#2));\n#4=PLANT('ivy');";
    let report = check(records, ValidateOptions::new());
    assert_eq!(briefs(&report), ["#2 where? tree.pays", "#2 unique? tree.once", "#4 where plant.planted"]);
    assert_eq!(report.findings()[0].message, "tree.pays is broken: \"A crop pays for its picking.\"");
    assert!(report.findings()[2].message.ends_with("\"Only trees have a licence to grow here.\""));
}

#[test]
fn a_pack_calls_the_schema_by_its_own_name() {
    let records = "#1=TREE('ROW',60.,.LATE.);\n#2=ROW(1,(#1));\n#3=ROW(2,(#1));";
    let rows = ["#2 where row.starts_early", "#2 where row.named", "#3 where row.starts_early", "#3 where row.named"];
    assert_finds(records, &[&["#1 where tree.single"][..], &rows].concat());
}

#[test]
fn only_a_packs_global_rule_is_reported_on_each_instance() {
    let records = "#1=TREE('pear',60.,.EARLY.);\n#2=TREE('plum',20.,.LATE.);\n#3=ROW(101,());\n#4=ROW(102,());";
    let report = check(records, ValidateOptions::new());
    let (placed, filled) = ("global? in_a_row.placed", "global? in_a_row.filled");
    let each = [format!("#1 {placed}"), format!("#2 {placed}"), format!("#3 {filled}"), format!("#4 {filled}")];
    assert_eq!(briefs(&report), [&each[..], &["global few_rows.coded".to_owned()]].concat());
    let because = |at: usize| report.findings()[at].because.clone().unwrap();
    assert!(because(1).contains("#2") && !because(1).contains("#1"), "{}", because(1));
    assert!(because(3).contains("#4") && because(3).contains("trees"), "{}", because(3));
    assert!(report.findings()[3].message.ends_with("\"A row has a tree.\""));
}

#[test]
fn a_global_rule_of_another_form_is_reported_once() {
    let rows: String = (1..=6).map(|n| format!("#{n}=ROW({n},(#1{n}));#1{n}=TREE('t{n}',9.,.EARLY.);\n")).collect();
    assert_finds(&rows, &["global? in_a_row.counted"]);
}

#[test]
fn a_damaged_instance_hides_no_other_that_breaks_a_global_rule() {
    let records = "#1=TREE('a',9.,.EARLY.);#2=TREE('b',20.,.LATE.);#3=TREE('c',9.,.EARLY.);\n#4=ROW(1,(#3,#9));\n#5=ROW(2,(#1,#2));";
    let found = briefs(&check(records, ValidateOptions::new()));
    assert_eq!(found, ["#4 reference trees", "#4 not-evaluated? tidy.heavy_first", "#5 global tidy.heavy_first"]);
}

#[test]
fn a_packs_rules_are_waived_and_skipped_by_name() {
    let records = "#1=TREE('pear',$,.EARLY.);#2=TREE('plum',20.,.LATE.);";
    let report = check(records, ValidateOptions::new().allow("in_a_row").skip("TREE.weighed"));
    assert_eq!((report.findings().len(), report.waived()), (0, 2));
}

#[test]
fn each_schema_of_a_merged_module_has_its_own_rules() {
    let model = orchards::Model::from_bytes(file("grove", "#1=TREE(2.);")).unwrap();
    let pack = orchards::rule_pack(model.schema()).unwrap();
    assert_eq!(briefs(&model.validate_with(&ValidateOptions::new().rules(&pack))), ["#1 where tree.tall"]);
}

#[test]
fn a_pack_for_another_schema_is_an_error_and_not_a_pass() {
    let model = orchards::Model::from_bytes(file("grove", "#1=TREE(2.);")).unwrap();
    let error = growers::rule_pack(model.schema()).unwrap_err();
    assert_eq!(error.to_string(), "the rule pack was compiled for orchard, and the schema is grove");
    let pack = growers::rule_pack(orchard::Schema::schema()).unwrap();
    assert_eq!(briefs(&model.validate_with(&ValidateOptions::new().rules(&pack))), ["not-evaluated"]);

    let text = std::fs::read_to_string("schemas/packs/orchard.exp").unwrap().replace("(early, late)", "(late, early)");
    let other = express_interpreter::load(Compiler::new().text("o.exp", text).compile().unwrap().schemas.remove(0));
    assert!(growers::rule_pack(&other).unwrap_err().to_string().contains("another version of orchard"));
}

#[test]
fn each_fault_of_a_pack_is_a_located_diagnostic() {
    let interpreter = interpreter();
    for (body, expected) in [
        ("ENTITY tree; age : INTEGER; WHERE age > 0; END_ENTITY;", "Error not-in-pack age"),
        ("ENTITY tree; INVERSE n : SET OF row FOR trees; END_ENTITY;", "Error not-in-pack n"),
        ("ENTITY tree; DERIVE SELF\\plant.kind : STRING := ''; END_ENTITY;", "Error not-in-pack kind"),
        ("ENTITY tree SUBTYPE OF (row); END_ENTITY;", "Error not-in-pack tree"),
        ("TYPE age = INTEGER; END_TYPE;", "Error not-in-pack age"),
        ("FUNCTION f : REAL; TYPE t = REAL; END_TYPE; RETURN (1); END_FUNCTION;", "Error not-in-pack t"),
        ("ENTITY tree; DERIVE kind : STRING := ''; END_ENTITY;", "Error duplicate kind"),
        ("ENTITY tree; WHERE krop > 0; END_ENTITY;", "Error undefined-name krop"),
        ("ENTITY tree; WHERE doubled(1, 2) > 0; END_ENTITY;", "Error argument-count doubled"),
        ("ENTITY row; WHERE first(trees).code > 0; END_ENTITY;", "Warning undefined-attribute code"),
        ("ENTITY row; WHERE coded : TRUE = (code > 0); END_ENTITY;", "Warning duplicate coded"),
        ("ENTITY mass; END_ENTITY;", "Error wrong-kind mass"),
        ("ENTITY bush; WHERE anything > 0; END_ENTITY;", "Warning passed-over bush"),
        ("RULE r FOR (tree, bush); WHERE SIZEOF(bush) = 0; END_RULE;", "Warning passed-over bush"),
        ("USE FROM orchard; ENTITY bush; END_ENTITY;", "Error undefined-name bush"),
        ("USE FROM orchard (bush);", "Error bad-import bush"),
        ("USE FROM orchard (tree AS bush); ENTITY bush; WHERE krop > 0; END_ENTITY;", "Error undefined-name krop"),
        ("FUNCTION f (b : bush) : REAL; RETURN (1); END_FUNCTION;", "Error undefined-name bush"),
        ("REFERENCE FROM comon;", "Error missing-schema comon"),
        ("CONSTANT a : REAL := a; END_CONSTANT;", "Error definition-cycle a"),
    ] {
        let compiled = interpreter.rules_from_text("p.exp", &format!("SCHEMA p; {body} END_SCHEMA;"));
        let all = compiled.as_ref().map_or_else(|error| error.diagnostics().unwrap(), |rules| rules.warnings());
        let found = all.iter().map(|it| format!("{:?} {} {}", it.severity(), it.code(), all.sources().text(it.span())));
        assert_eq!(found.collect::<Vec<_>>(), [expected], "{body}");
    }
}

#[test]
fn a_schema_that_is_passed_over_takes_those_that_need_it_along() {
    let text = "SCHEMA a; USE FROM grove; END_SCHEMA;\nSCHEMA b; REFERENCE FROM a; ENTITY tree; WHERE f; END_ENTITY; END_SCHEMA;";
    let rules = interpreter().rules_from_text("p.exp", text).unwrap();
    let expected = [
        "p.exp:1: the pack a is passed over: it is for grove, not for orchard",
        "p.exp:2: the pack b is passed over: it needs a, which is passed over",
    ];
    assert_eq!((rules.notes(), rules.pack().rules().len()), (&expected.map(str::to_owned)[..], 0));
}

fn many_trees(count: usize) -> String {
    (1..=count).map(|n| format!("#{n}=TREE('t{n}',9.,.EARLY.);\n")).collect()
}

#[test]
fn a_query_that_is_the_same_for_every_instance_is_remembered() {
    let rule = "ENTITY tree; WHERE heavy : SIZEOF(QUERY(t <* tree | t.crop > 10)) < crop; END_ENTITY;";
    let ir = express_parser::Beside::new().pack_text("p.exp", rule).compile(interpreter().ir()).unwrap().ir;
    let added = express_tables::Routine::Rule(express_tables::RuleId(ir.rules.len() as u32 - 1));
    let helpers = express_planner::Plan::new(&ir).forms(added).unwrap().helpers;
    assert!(matches!(&helpers[..], [it] if matches!(it.shape, express_tables::code::Shape::Remembered(_))));
    let interpreter = interpreter();
    let model = read(&interpreter, &(many_trees(3) + "#4=TREE('oak',11.,.LATE.);#5=TREE('elm',1.,.LATE.);"));
    let report = model.validate_with(&ValidateOptions::new().rules(&interpreter.link(ir)));
    assert_eq!(briefs(&report), ["#5 where tree.heavy"]);
}

#[test]
fn costly_explanations_end_and_the_findings_go_on() {
    let interpreter = interpreter();
    let model = read(&interpreter, &many_trees(2500));
    let explained = |condition: &str| {
        let rule = format!("RULE r FOR (tree); WHERE SIZEOF(QUERY(t <* tree | {condition})) = 0; END_RULE;");
        let rules = interpreter.rules_from_text("p.exp", &rule).unwrap();
        let report = model.validate_with(&ValidateOptions::new().rules(rules.pack()));
        assert_eq!(report.findings().len(), 2500);
        report.findings().iter().filter(|it| it.because.is_some()).count()
    };
    assert_eq!(explained("SIZEOF(QUERY(u <* tree | u.kind = t.kind)) = 1"), 2500);
    assert!((100..2000).contains(&explained("NOT (t IN QUERY(u <* tree | u.crop > 10))")));
}
