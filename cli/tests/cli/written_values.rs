//! Values whose form follows from more than the type in force: narrowed numbers, and types defined on selects.

use crate::support::Sandbox;

fn findings(declarations: &str, records: &str) -> Vec<String> {
    let sandbox = Sandbox::new().with_schema("s", declarations).with_model("m", "S", records);
    sandbox.run("validate m.stp --schema s.exp --format json").findings()
}

#[test]
fn a_narrowed_number_is_written_as_first_declared() {
    let declarations = "TYPE amount = NUMBER; END_TYPE; TYPE value = SELECT (amount); END_TYPE;
        TYPE small = INTEGER; WHERE w : SELF < 5; END_TYPE;
        ENTITY wide; n : NUMBER; r : LIST OF REAL; s : value; i : INTEGER; END_ENTITY;
        ENTITY whole SUBTYPE OF (wide); SELF\\wide.n : small; SELF\\wide.r : LIST OF INTEGER; SELF\\wide.s : INTEGER;
          SELF\\wide.i : small;
        WHERE odd_one : ODD(n) AND ('INTEGER' IN TYPEOF(r[1])); END_ENTITY;";
    let records =
        "#1=WHOLE(3.,(1.,2.E1),AMOUNT(2.),1); #2=WHOLE(6.,(1.),AMOUNT(2.),1); #3=WHOLE(3,(1,2.5),AMOUNT(2),1);
        #4=WHOLE(3.,(1.),AMOUNT(2.5),1); #5=WHOLE(3.,(1.),AMOUNT(2.),1.);";
    let expected = ["#2 where small.w", "#2 where whole.odd_one", "#3 attribute", "#4 attribute", "#5 attribute"];
    assert_eq!(findings(declarations, records), expected);
}

const MASSES: &str = "TYPE float = REAL; END_TYPE; TYPE word = STRING; END_TYPE;
    TYPE extended = SELECT (float, word); END_TYPE;
    TYPE computed = extended; WHERE positive : SELF > 0; END_TYPE;
    TYPE estimated = extended; END_TYPE; TYPE guessed = extended; END_TYPE; TYPE measured = REAL; END_TYPE;
    TYPE known = SELECT (measured, computed); WHERE small : SELF < 100; END_TYPE;
    TYPE mass = SELECT (known, estimated); END_TYPE;";

#[test]
fn the_keyword_of_a_type_on_a_select_chooses_its_rules_and_members() {
    let records = "#1=BAR(COMPUTED(FLOAT(-1.))); #2=BAR(ESTIMATED(FLOAT(-1.))); #3=BAR(COMPUTED(MEASURED(1.)));
        #4=BAR(GUESSED(FLOAT(1.))); #5=BAR(COMPUTED(FLOAT(200.))); #6=BAR(ESTIMATED(FLOAT(200.)));
        #7=BAR(KNOWN(MEASURED(1.)));";
    let found = findings(&format!("{MASSES} ENTITY bar; m : mass; END_ENTITY;"), records);
    assert_eq!(found, ["#1 where computed.positive", "#3 attribute", "#4 attribute", "#5 where known.small"]);
}

#[test]
fn rules_see_that_keyword() {
    let bar = "ENTITY bar; m : SET OF mass; DERIVE first : mass := m[1];
        WHERE tested : 'S.COMPUTED' IN TYPEOF(first); listed : NOT (['S.ESTIMATED', 'S.FLOAT'] <= TYPEOF(m[1])); END_ENTITY;";
    let records = "#1=BAR((COMPUTED(FLOAT(1.)),ESTIMATED(FLOAT(1.)))); #2=BAR((ESTIMATED(FLOAT(1.))));";
    assert_eq!(findings(&format!("{MASSES} {bar}"), records), ["#2 where bar.tested", "#2 where bar.listed"]);
}

#[test]
fn a_select_takes_what_any_of_its_members_takes() {
    let declarations = "ENTITY cup; END_ENTITY; ENTITY plate; END_ENTITY; ENTITY fork; END_ENTITY;
        TYPE ware = SELECT (cup, plate, fork); END_TYPE;
        TYPE hollow = ware; WHERE w : 'S.CUP' IN TYPEOF(SELF); END_TYPE;
        TYPE flat = ware; WHERE w : 'S.PLATE' IN TYPEOF(SELF); END_TYPE;
        TYPE china = SELECT (hollow, flat); END_TYPE; ENTITY shelf; holds : china; END_ENTITY;";
    let records = "#1=CUP(); #2=PLATE(); #3=FORK(); #4=SHELF(#1); #5=SHELF(#2); #6=SHELF(#3);";
    assert_eq!(findings(declarations, records), ["#6 where hollow.w", "#6 where flat.w"]);
}
