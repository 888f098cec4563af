//! Large models and endless rules. Work that is not near-linear runs into the limit on steps.

use express_runtime::{FindingKind, Report, ValidateOptions};
use language_tests::scale::Schema;

use crate::support::{Both, briefs, typed};

const MANY: usize = 100_000;

fn records(record: impl Fn(usize) -> String) -> String {
    (1..=MANY).map(|id| format!("#{id}={};\n", record(id))).collect()
}

fn count(report: &Report, kind: FindingKind) -> usize {
    report.findings().iter().filter(|finding| finding.kind == kind).count()
}

#[test]
fn a_long_chain_of_derived_attributes() {
    // The fourth instance needs all that follow it. The first three end at a flat one.
    let chain = records(|id| match id {
        MANY => "OPERAND($,.F.)".to_owned(),
        _ => format!("OPERAND(#{},{})", id + 1, if id == 3 { ".T." } else { ".F." }),
    });
    let expected = [1, 2, 3].map(|id| format!("#{id} where operand.solid"));
    assert_eq!(briefs(&Both::new::<Schema>(&chain).validate()), expected);
}

/// A model that forgot its results between calls would make 200 million calls of a function.
#[test]
fn a_program_asks_each_instance_of_a_chain_for_a_derived_attribute() {
    const LENGTH: u64 = 20_000;

    let links = (1..LENGTH).map(|id| format!("#{}=OPERAND(#{id},.F.);\n", id + 1));
    let model = typed::<Schema>(&("#1=OPERAND($,.F.);".to_owned() + &links.collect::<String>()));
    let start = std::time::Instant::now();
    for operand in model.instances() {
        assert_eq!(operand.attribute("dimension").unwrap().as_i64(), Some(3), "{operand}");
        assert!(start.elapsed().as_secs() < 60, "it is not linear");
    }
}

#[test]
fn a_cycle_of_derived_attributes_is_not_evaluated() {
    let ring = (1..=1000).map(|id| format!("#{id}=OPERAND(#{},.F.);\n", id % 1000 + 1));
    let others = "#1001=OPERAND(#1001,.F.);\n#1002=OPERAND(#1,.F.);\n#1003=OPERAND($,.F.);";
    let report = Both::new::<Schema>(&(ring.collect::<String>() + others)).validate();
    assert_eq!(count(&report, FindingKind::NotEvaluated), 1002);
    assert!(report.findings().iter().all(|finding| finding.message.contains("cycle")));
}

#[test]
fn one_relation_with_many_members() {
    let members: Vec<_> = (1..=MANY).map(|id| format!("#{id}")).collect();
    let relation = format!("#{}=RELATION(({}));", MANY + 1, members.join(","));
    let model = records(|id| format!("MEMBER({})", id.min(MANY - 1))) + &relation;
    assert_eq!(
        briefs(&Both::new::<Schema>(&model).validate()),
        ["#100000 unique member.coded", "#100001 where relation.differ"]
    );
}

#[test]
fn value_equality_of_long_cycles() {
    let model = records(|id| format!("LINK(#{})", id % MANY + 1)) + "#100001=TWINS(#1,#2);";
    assert_eq!(briefs(&Both::new::<Schema>(&model).validate()), ["#100001 where twins.differ"]);
}

#[track_caller]
fn assert_stops(entity: &str, options: &ValidateOptions<'_>, cause: &str) -> Report {
    let report = Both::new::<Schema>(&format!("#1={entity}();")).ask(|it| it.validate_with(options));
    assert_eq!(briefs(&report)[0], format!("#1 not-evaluated? {entity}.ends").to_lowercase());
    assert!(report.findings()[0].message.contains(cause), "{}", report.findings()[0]);
    report
}

#[test]
fn an_endless_repeat_stops_and_harms_no_other_rule() {
    let report = assert_stops("LOOPING", &ValidateOptions::new(), "more than 20000000 steps");
    assert_eq!(briefs(&report)[1..], ["#1 where looping.later"]);
}

#[test]
fn endless_recursion_stops() {
    assert_stops("CIRCLING", &ValidateOptions::new(), "cycle");
    assert_stops("DESCENDING", &ValidateOptions::new(), "nest deeper");
    assert_stops("RECURSING", &ValidateOptions::new().step_limit(50_000), "50000 steps");
}

#[test]
fn endless_growth_stops() {
    assert_stops("DOUBLING", &ValidateOptions::new().step_limit(100_000), "steps");
    assert_stops("HOARDING", &ValidateOptions::new(), "steps");
    assert_stops("HOARDING", &ValidateOptions::new().step_limit(u64::MAX), "memory");
}

#[test]
fn an_endless_rule_is_not_tried_on_every_instance() {
    let records: String = (1..=5).map(|name| format!("#{name}=RECURSING();")).collect();
    let report =
        Both::new::<Schema>(&records).ask(|model| model.validate_with(&ValidateOptions::new().step_limit(1000)));
    let tried: Vec<_> = report.findings().iter().map(|it| it.message.contains("1000 steps")).collect();
    assert_eq!(tried, [true, true, true, false, false]);
}
