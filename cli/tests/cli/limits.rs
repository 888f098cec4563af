//! What a finding says at a limit, and of a value that is not unique.

use crate::support::Sandbox;

fn report(records: &str) -> String {
    let rods = "ENTITY rod; size : NUMBER; next : OPTIONAL rod; UNIQUE own : size; END_ENTITY;";
    Sandbox::new()
        .with_schema("rods", rods)
        .with_model("a", "RODS", records)
        .run("validate a.stp --schema rods.exp")
        .stdout
}

#[test]
fn a_number_that_is_too_large_is_told_its_limit() {
    for (record, expected) in [
        (
            "#1=ROD(9223372036854775808,$);",
            "limit: an integer lies between -9223372036854775808 and 9223372036854775807",
        ),
        ("#1=ROD(-1.E999,$);", "limit: a real's size is at most 1.7976931348623157E308"),
        ("#1=ROD(1.,#18446744073709551616);", "limit: an instance name is at most #18446744073709551615"),
        (
            "#18446744073709551616=ROD(1.,$);",
            "name `#18446744073709551616` is above #18446744073709551615, which is the",
        ),
        ("#=ROD(1.,$);", "expected an instance name such as `#1`, found `#=ROD"),
    ] {
        let report = report(&format!("{record}\n#2=ROD(2.,$);"));
        assert!(report.contains(expected) && report.contains(": 1 error,"), "{report}");
    }
}

#[test]
fn a_broken_unique_rule_is_explained() {
    let report = report("#1=ROD(2.,$);\n#2=ROD(2.,$);");
    assert!(
        report.starts_with("error[unique]: size is 2., as in #1 on line 2, but no two instances may share it\n"),
        "{report}"
    );
}
