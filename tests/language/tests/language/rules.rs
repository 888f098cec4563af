//! WHERE, UNIQUE and global rules, and the ways to run them.

use express_runtime::{ErrorKind, FindingKind, Logical, OpenOptions, ValidateOptions};
use language_tests::rules::{Item, Schema, Tool, rules};
use language_tests::{builtins, defective, importing, only_shelf};

use crate::support::{Both, assert_findings, briefs, file, typed};

const STORE: &str = "#1=ITEM('a',1,-1.);\n#2=TOOL('a',1,200.);\n#3=ITEM('',$,$);";

#[test]
fn only_false_breaks_a_rule() {
    assert_findings::<Schema>(
        "#1=ITEM('a',$,1.);
         #2=ITEM('b',$,$);
         #3=ITEM('c',$,0.); => where item.weighs
         #4=TOOL('void',$,-1.); => where item.weighs, where item.2
         #5=TOOL('Void',$,10.); => where tool.light
         #6=ITEM('',$,1.); => where name tag.filled",
    );
}

#[test]
fn unusable_data_is_never_a_silent_pass() {
    let report = Both::new::<Schema>("#1=ITEM('a',$,'heavy');").validate();
    assert_eq!(
        briefs(&report)[..3],
        ["#1 attribute weight", "#1 not-evaluated? item.weighs", "not-evaluated? stock.bearable"]
    );
}

#[test]
fn unique_rules_span_subtypes_and_compare_instances_by_identity() {
    assert_findings::<Schema>(
        r"#1=TOOL('a',1,$);
          #2=SPARE('a',2,$);
          #3=SPARE('A',1,$);
          #4=SPARE('\X\61',1,$); => unique item.lot
          #5=ITEM('a',1,$); => unique item.lot
          #6=ITEM('b',$,$);
          #7=ITEM('b',$,$);
          #8=BAY();
          #9=BAY();
          #10=SHELF(#8,1.2);
          #11=SHELF(#9,1.7); => unique shelf.rated
          #12=SHELF(#8,2.); => unique shelf.placed",
    );
}

#[test]
fn global_rules_see_whole_populations() {
    assert!(Both::new::<Schema>("").validate().findings().is_empty());
    let records = "#1=TOOL('a',$,1.);#2=TOOL('b',$,$);#3=TOOL('c',$,1.);#4=SPARE('d',$,99.);#5=BAY();";
    let report = Both::new::<Schema>(records).validate();
    assert_eq!(briefs(&report), ["global stock.bearable", "global stock.few_tools", "global housed.enough"]);
    assert_eq!(report.findings()[0].line, None);
}

#[test]
fn allow_waives_a_rule_or_an_owner() {
    let options = ValidateOptions::new().allow("ITEM.Weighs").allow("item.lot").allow("stock");
    let report = Both::new::<Schema>(STORE).ask(|model| model.validate_with(&options));
    assert_eq!(briefs(&report), ["#2 where tool.light", "#3 where name tag.filled"]);
    assert_eq!(report.waived(), 3);
}

#[test]
fn one_rule_or_one_instance() {
    let both = Both::new::<Schema>(STORE);
    for (rule, expected) in [
        ("Item.Weighs", "#1 where item.weighs"),
        ("item.lot", "#2 unique item.lot"),
        ("tag.filled", "#3 where name tag.filled"),
        ("stock.bearable", "global stock.bearable"),
    ] {
        assert_eq!(briefs(&both.ask(|model| model.validate_rule(rule).unwrap())), [expected]);
    }
    assert_eq!(both.ask(|it| it.validate_rule("item.x").unwrap_err().kind()), ErrorKind::NotFound);
    let second = both.ask(|model| model.instance(2).unwrap().validate());
    assert_eq!(briefs(&second), ["#2 where tool.light", "#2 unique item.lot"]);
}

#[test]
fn rule_functions_give_all_three_verdicts() -> express_runtime::Result<()> {
    let model = typed::<Schema>(STORE);
    let verdicts: Result<Vec<_>, _> = model.all::<Item>().map(rules::item::weighs).collect();
    assert_eq!(verdicts?, [Logical::False, Logical::True, Logical::Unknown]);
    assert_eq!(rules::item::rule_2(model.by_id::<Tool>(2).unwrap())?, Logical::True);
    assert_eq!(rules::tag::filled(&model, "")?, Logical::False);
    assert_eq!(rules::stock::few_tools(&model)?, Logical::True);
    assert_eq!(rules::stock::undecided(&model)?, Logical::Unknown);
    Ok(())
}

#[test]
fn a_schema_lists_its_rules() {
    let listed = Both::new::<Schema>("").ask(|model| {
        let rules = model.schema().rules();
        rules.map(|it| (it.name().to_owned(), it.kind(), it.express().to_owned())).collect::<Vec<_>>()
    });
    assert_eq!(listed.len(), 12);
    for (name, kind, express) in [
        ("item.2", FindingKind::Where, "name <> 'void'"),
        ("item.lot", FindingKind::Unique, "lot : name, batch"),
        ("stock.bearable", FindingKind::Global, "bearable : total <= 100"),
    ] {
        assert!(listed.iter().any(|it| it.0 == name && it.1 == kind && it.2.starts_with(express)));
    }
}

#[test]
fn a_known_defect_is_evaluated_as_published_and_named() {
    let report = typed::<defective::Schema>(STORE).validate_rule("item.weighs").unwrap();
    assert!(report.findings()[0].message.ends_with("wrong as published: it forgets air)"));
}

#[test]
fn the_header_has_no_say_in_typeof() {
    let text = file("BUILTINS_V2", "#1=CASES($,(5,6),(1.,$,3.),(),'x',#2,#2,.T.);#2=PEG();");
    let both = Both::read::<builtins::Schema>(&text, &OpenOptions::new().any_schema(true));
    let source = std::fs::read_to_string("schemas/builtins.exp").unwrap();
    let line = source.lines().position(|line| line.contains("TYPEOF(pin) = ")).unwrap() + 1;
    let case = format!("line_{line}");
    assert_eq!(both.ask(|it| it.instance(1).unwrap().attribute(&case).unwrap().to_string()), "TRUE");
}

#[test]
fn any_number_of_threads_gives_the_same_report() {
    let record = |id| format!("#{id}=TOOL('{}',1,{}.);\n", id % 9000, id % 12);
    let text = file("rules", &(1..=10_000).map(record).collect::<String>());
    let [one, four] =
        [1, 4].map(|threads| Both::read::<Schema>(&text, &OpenOptions::new().threads(threads)).validate());
    // 833 weigh nothing, 1,666 are heavy, 1,000 repeat a name, and two global rules fail.
    assert_eq!(one.findings().len(), 833 + 1666 + 1000 + 2);
    assert_eq!(one, four);
}

#[test]
fn bindings_of_some_entities_read_whole_files_and_say_what_they_leave_out() {
    let model = typed::<only_shelf::Schema>(&format!("{STORE}\n#4=BAY();#5=SHELF(#4,0.);"));
    assert_eq!(model.by_id::<only_shelf::Shelf>(5).unwrap().place().unwrap().id(), 4);
    assert_eq!(model.instance(2).unwrap().attribute("batch").unwrap().to_string(), "1");
    let found = briefs(&model.validate());
    for expected in ["#5 where shelf.bears", "#2 unique item.lot"] {
        assert!(found.iter().any(|it| it == expected), "{expected} in {found:?}");
    }
    let report = model.validate();
    let left_out: Vec<_> = report.findings().iter().filter(|it| it.kind == FindingKind::NotEvaluated).collect();
    assert!(
        left_out.len() == 1 && left_out[0].message.contains("leave out 7 rules: item.2, item.weighs,"),
        "{left_out:?}"
    );
}

#[test]
fn imports_keep_their_rules_under_new_names() {
    assert_findings::<importing::Schema>(
        "#1=SCREW(4);
         #2=SCREW(5);
         #3=SCREW(0); => where size gauge.coarse_enough
         #4=WASHER(#1);
         #5=JOINT(#1);
         #6=JOINT(#2); => where joint.stocked
         #7=JOINT(#3); => where joint.stocked
         #8=TEMPLATE('large');",
    );
    let model = typed::<importing::Schema>("#1=SCREW(4);#2=JOINT(#1);");
    let joint = model.by_id::<importing::Joint>(2).unwrap();
    assert_eq!(*joint.held_by().unwrap().size().unwrap(), 4);
    assert_eq!(importing::rules::joint::by_both_names(joint).unwrap(), Logical::True);
}
