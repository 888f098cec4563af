//! Short names, with their table and without.

use model_tests::yard::*;

use crate::*;

const RECORDS: &str = "#1=THNG('a',$);\n#2=NT(CLR(.RD.));\n#3=CREW((#1),$);\n#4=(BS(*)LFT(((#1)))RGHT());";
const TABLE: &str = "thing, THNG\nnote, NT\ncolour, CLR\nred, RD\nbase, BS\nleft, LFT\nright, RGHT\n";

#[test]
fn a_table_gives_entities_types_and_items_their_names() {
    let spreadsheet = format!("\u{FEFF}# names\r\n\r\n{}", TABLE.replace(", ", ";").replace('\n', ";YARD\r\n"));
    let utf16: Vec<_> = spreadsheet.replace(';', "\t").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for table in [TABLE.as_bytes(), spreadsheet.as_bytes(), &utf16] {
        let mut model = open(file(RECORDS), &OpenOptions::new().strict(true).short_names(table).unwrap());
        assert_eq!(model.by_id::<Note>(2).unwrap().about().unwrap(), Content::Colour(Colour::Red));
        model.set(model.by_id::<Thing>(1).unwrap().key(), Thing::NAME, "b").unwrap();
        assert_eq!((name(&model, 1), model.to_bytes()), ("b".to_owned(), file(RECORDS.replace("'a'", "'b'"))));
        assert_findings(&model, &[]);
    }
}

#[test]
fn a_bad_table_is_refused_with_its_line() {
    for (table, words) in [("thing, THNG\nnote\n", "line 2"), ("thing, TH-NG", "line 1"), ("\n", "no line")] {
        let error = OpenOptions::new().short_names(table).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn without_a_table_the_cause_is_given_once() {
    assert_findings(&read(RECORDS), &[&["line 2: error[entity]: #1 THNG", "3 records", "--short-names"]]);
    assert_findings(&read("#1=THIN('a',$);"), &[&["has no entity THIN"]]);
    assert_findings(&read("#1=THNG('a',$);#2=THING('b',$);#3=THING('c',$);"), &[&["has no entity THNG"]]);
}
