//! Why rules are broken, in the same words both ways.

use express_runtime::ValidateOptions;
use language_tests::explanations::Schema;

use crate::support::Both;

const PARTS: &str = "#4=BOLT('a',30.);#5=NUT('a',25.);#6=NUT('b',$);#8=BOLT('c',1.);";

/// Each broken rule, and its explanation.
fn explained(records: &str) -> Vec<String> {
    let report = Both::new::<Schema>(records).validate();
    let line =
        |it: &express_runtime::Finding| format!("{}: {}", it.rule.as_ref().unwrap(), it.because.as_ref().unwrap());
    report.findings().iter().map(line).collect()
}

/// Paragraphs, each of some records and then the lines that [`explained`] gives for them, beside `common`.
#[track_caller]
fn assert_explained(common: &str, table: &str) {
    let mut wrong = String::new();
    for paragraph in table.trim().split("\n\n") {
        let lines: Vec<_> = paragraph.lines().map(str::trim).collect();
        let found = explained(&format!("{common}{}", lines[0]));
        if found != lines[1..] {
            wrong += &format!("\n{}\n  {}", lines[0], found.join("\n  "));
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_condition_names_the_values_that_fail_it() {
    assert_explained(
        "",
        "#1=BOARD(-3.,1.,(0.5,1.5),'A-1');
        span.positive: width is -3.0, but must be greater than 0
        share.bounded: knots[2] is 1.5, but must be between 0 and 1
        code.patterned: mark is 'A-1', but must match the pattern '@@-##'

        #1=BOARD(3.,2.,(),$);
        board.slim: 2 * depth is 4.0, but must be at most ABS(width) (3.0); depth is 2.0 and width is 3.0

        #1=FINISH(.CUSTOM.,$,$,$);
        finish.described: quality is CUSTOM, and recipe is not set
        finish.sourced: supplier and maker are not set; exactly one of these must change

        #1=FINISH(.FINE.,$,'x','Cedar');
        finish.sourced: supplier is set to 'x', and maker is set to 'Cedar'; only one of these may be so
        finish.known: maker is 'Cedar', not 'Acme' or 'Birch'

        #1=DRAWER();
        drawer.housed: cabinets is empty (no cabinet refers to it in drawers), but exactly 1 is needed

        #1=RELIC();
        relic.never: 1 > 2 is FALSE whatever the values",
    );
}

#[test]
fn queries_calls_and_loops_are_followed_to_the_member_at_fault() {
    assert_explained(
        "#1=POINT((0.,0.,0.));#2=POINT((1.,1.));#3=POINT((2.,2.));\
         #4=BOLT('a',30.);#5=NUT('a',25.);#6=NUT('b',$);#7=PART('c',1.);#8=BOLT('a',30.);",
        "#9=PATH((#1,#2,#3));
        path.even: #2 in points has dim 2, but #1 has 3; likewise #3; dim is derived from the size of the coordinates of #2

        #9=PATH((#1));
        path.long: points has 1 member (#1), but at least 2 are needed

        #9=KIT((#4,#5,#6));
        kit.named: two members of parts have the name 'a': #4 and #5
        kit.one_nut: parts has 2 members that are each a nut (#5 and #6), but at most 1 is allowed
        kit.light: total_mass(parts) is 55.0, but must be less than 50; that comes from mass (30.0) of #4, mass (25.0) of #5 and mass (not set) of #6

        #9=BOLT_BOX((#4,#8,#6,#7));
        bolt_box.sorted: #6 in parts is a nut, not a bolt
        bolt_box.varied: parts has #4 and #8, each a bolt with the same values

        #9=LADDER((1.,20.,19.));
        ladder.rising: rungs[3] is 19.0, but must be greater than rungs[2] (20.0)
        ladder.gapless: rungs[2] - rungs[1] is 19.0, but must be at most 10; rungs[2] is 20.0 and rungs[1] is 1.0

        #9=LINK(#10);#10=LINK(#9);
        link.ends: next #10 has next #9, the instance itself, which is not allowed
        link.ends: next #9 has next #10, the instance itself, which is not allowed

        #9=LABEL(#7,('red','blue','green'));
        label.on_fastener: subject #7 is a part, not a bolt or a nut
        label.legible: colours[1] is 'red', not 'black'; likewise the 2 others tried",
    );
}

#[test]
fn a_computed_value_is_traced_to_the_explicit_attributes() {
    assert_explained(
        PARTS,
        "#1=ARROW(3.,4.);#2=MOUNT(#1);#3=MOUNT($);#9=HINGE(#2,#3);
        hinge.aligned: dot(still.axes[2], moving.axes[2]) is 0.8, not 1.0; that comes from x (3.0) and y (4.0) of #1 (the up of #2), and up (not set) of moving #3
        hinge.upright: still.axes[2] has x 0.6, not 0.0; axes is derived from x (3.0) and y (4.0) of #1 (the up of #2)

        #9=SHIFT(4,2,(#4,#5));
        shift.forward: hours is -2, but must be greater than 0; hours is derived from stop - start, where stop is 2 and start is 4
        shift.bearable: mass is 55.0, but must be less than 50; mass is derived from mass (30.0) of #4 and mass (25.0) of #5
        shift.nutless: nuts is 1, but must be less than 1; nuts is 1 because load has 1 member that is a nut (#5)

        #9=DUTY(1,11,(0.5,1.));
        weights.whole: sum_of(shares) is 1.5, not 1.0; shares is (0.5, 1.0)
        duty.banded: band is 'long', not 'day'; band is 'long' because hours is 10, which is greater than 8; that comes from stop (11) and start (1)
        duty.kept_brief: brief is FALSE, but must be TRUE; brief is FALSE because hours is 10, which is not less than 4; that comes from stop (11) and start (1)
        duty.listed: rosters is 0, but must be greater than 0; rosters is derived from the number of roster instances that refer to it in duties

        #1=TRAY((#4));#2=TRAY((#5,#6));#9=CART(#1,#2);
        cart.bolted: #5 in back.parts is a nut, not a bolt; likewise #6
        cart.roomy: cargo has 3 members (#4, #5 and #6), but at most 2 are allowed; cargo is derived from parts (#4) of front #1 and parts (#5, #6) of back #2",
    );
}

#[test]
fn a_count_says_what_would_do() {
    assert_explained(
        PARTS,
        "#9=TABLE(((1,2),(3,12,14)));
        table.digits: rows[2][2] is 12, but must be at most 9; likewise rows[2][3]
        table.centred: rows has 2 members, but the number must be odd
        table.triples: rows has 2 members, but the number must be a multiple of 3
        table.no_pair: rows has 2 members ((1, 2) and (3, 12, 14)), but fewer or more are needed

        #9=TRAY((#4,#5));
        tray.no_stray: #5 in parts is a nut, but must be a bolt (a second member like it would also do)

        #1=BOLT_BOX((#4));#2=BOLT_BOX((#8));#9=RACK((#1,#2));
        rack.pure: trays has 2 members that have only members of parts that are each a bolt (#1 and #2), but at most 1 is allowed",
    );
}

#[test]
fn a_member_without_a_name_has_its_position() {
    assert_explained(
        "",
        "#1=MESH(((1,-1),(3,4,-1)),(0,$));
        corner.counted: faces[1][2] is -1, but must be greater than 0
        corner.counted: faces[2][3] is -1, but must be greater than 0
        corner.counted: spare[0] is 0, but must be greater than 0",
    );
}

#[test]
fn further_faults_under_one_and_are_named() {
    assert_explained(
        "",
        "#1=PARCEL(160,300,$,$,$);
        parcel.mailable: length is 160, but must be at most 100. Also, girth is 300, but must be at most 200; and content is not set, but a value is needed
        parcel.traceable: sender and courier are not set, but at least one of them is needed
        parcel.boxed: length is 160, which is not less than 150, and content is not set, where a bolt is wanted
        parcel.escorted: girth is 300, which is greater than 250, and courier is not set; one of these must change",
    );
}

#[test]
fn a_gathered_collection_is_named_by_where_its_members_are() {
    assert_explained(
        "",
        "#1=STROKE();
        stroke.shown: it is not in the strokes of any figure, but at least 1 is needed

        #1=STROKE();#2=FIGURE((#1));
        stroke.shown: figure #2 (which refers to it) is not in the figures of any sheet, but at least 1 is needed

        #1=STROKE();#2=FIGURE((#1));#3=DRAFT((#2));
        stroke.final: #3 (which refers to it through #2) is a draft, which is not allowed

        #1=BOLT('a',$);#2=BOLT('b',$);#3=LABEL(#1,('black'));#4=LABEL(#2,('black'));#5=CONVOY((#3,#4));
        convoy.united: common is empty, but at least 1 is needed; that is because #2 (the subject of #4 in labels) is not the same instance as #1 (the subject of #3 in labels)

        #1=BRANCH(#2);#2=BRANCH(#1);
        branch.rooted: #1 (parent.parent) is among the instances met so far (#1 and #2), but must not be
        branch.rooted: #2 (parent.parent) is among the instances met so far (#2 and #1), but must not be",
    );
}

#[test]
fn an_operand_that_the_rule_never_came_to_may_run_to_the_limit() {
    let fuses: String = (1..=2_000).map(|id| format!("#{id}=FUSE(9);")).collect();
    let options = || ValidateOptions::new().step_limit(1_000_000);
    let report = Both::new::<Schema>(&fuses).ask(|model| model.validate_with(&options()));
    let because: Vec<_> = report.findings().iter().map(|it| it.because.as_deref()).collect();
    assert_eq!(because, [Some("turns is 9, but must be less than 9"); 2_000]);
}

#[test]
fn a_global_rule_names_the_instances_that_break_it() {
    assert_explained(
        "",
        "#1=SITE('N');#2=SITE('S');#3=SITE('N');#4=TAG(#2,'owner');#5=TAG(#3,'owner');
        sites.few: the model has 3 site instances (#1, #2 and #3), but at most 2 are allowed
        sites.distinct: site #1 has code 'N', the same as the code of site #3, but they must differ; likewise #3
        sites.owned: site #1 is not the subject of any tag that has role 'owner', but at least 1 is needed

        #1=SITE('N');#2=TAG(#1,'visitor');
        sites.owned: tag #2 (which refers to #1) has role 'visitor', not 'owner'

        #1=CRATE(1.);#2=CRATE(101.);#3=CRATE(150.);
        crates.liftable: crate #2 has load 101.0, but must be at most 100; likewise #3",
    );
}

#[test]
fn an_explanation_says_which_user_would_do_and_that_one_nested_condition_is_enough() {
    assert_explained(
        "#1=HALL();",
        "#2=SHELF(#1,());#3=TIN(#1,.T.,.F.,1);
        tin.shelved: it is not in the tins of any shelf among home.shelves, but at least 1 is needed

        #2=SHELF(#1,(#3));#3=TIN(#1,.F.,.F.,3);
        tin.edible: sealed and chilled are FALSE, and age is 3, which is greater than 2; one of these must change",
    );
}

#[test]
fn an_explanation_is_short_whatever_the_size_of_the_model() {
    const COUNT: usize = 20_000;
    let parts: String = (1..=COUNT).map(|id| format!("#{id}=NUT('{}',$);", id.min(COUNT - 1))).collect();
    let names = (1..=COUNT).map(|id| format!("#{id}")).collect::<Vec<_>>().join(",");
    let crates: String = (1..=COUNT).map(|id| format!("#{}=CRATE(200.);", 100_000 + id)).collect();
    let long = "x".repeat(100_000);
    let found = explained(&format!("{parts}#90000=KIT(({names}));#90001=FINISH(.FINE.,$,$,'{long}');{crates}"));
    assert_eq!(found[0], "kit.named: two members of parts have the name '19999': #19999 and #20000");
    assert!(found[1].contains("(#1, #2, #3, #4 and 19996 more)"), "{}", found[1]);
    assert!(found[3].ends_with("likewise #100002, #100003, #100004, #100005 and 19995 more"), "{}", found[3]);
    assert!(found.len() == 4 && found.iter().all(|it| it.len() < 200), "{found:?}");
}

#[test]
fn a_sum_over_many_members_names_the_first_few() {
    const COUNT: usize = 20_000;
    let parts: String = (1..=COUNT).map(|id| format!("#{id}=BOLT('',1.);")).collect();
    let names = (1..=COUNT).map(|id| format!("#{id}")).collect::<Vec<_>>().join(",");
    let found = explained(&format!("{parts}#90000=SHIFT(1,2,({names}));"));
    assert!(found[0].contains("mass is derived from mass (1.0) of #1, mass (1.0) of #2, "), "{found:?}");
    assert!(found.len() == 1 && found[0].ends_with(" and more") && found[0].len() < 300, "{found:?}");
}

#[test]
fn a_long_chain_is_followed_only_so_far() {
    const COUNT: usize = 400;
    let relays: String = (1..COUNT).map(|id| format!("#{id}=RELAY(#{},());", id + 1)).collect();
    let found = explained(&format!("{relays}#{COUNT}=RELAY($,());"));
    let start = "relay.stocked: stock is empty, but at least 1 is needed";
    assert!(found.len() == COUNT && found.iter().all(|it| it.starts_with(start) && it.len() < 500), "{found:?}");
    assert_eq!(found[COUNT - 1], format!("{start}; that is because own is empty"));
}
