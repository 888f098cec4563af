//! What is written is read back, and what is damaged is refused. `tests/language` does the same with whole schemas.

use express_tables::code::{Code, Expr, Forms, Operator};
use express_tables::declarations::Declarations;
use express_tables::{Logical, Routine, RuleId, decode, encode, read, write};

#[test]
fn any_text_and_number_comes_back_in_words_that_a_raw_string_can_hold() {
    let texts = ["", " ", "it's", "100%;", "\"#", "a\r\nb\t", "Größe 模型 \u{202e}\u{0}", "%41;"];
    let reals = [0.0, -0.0, 0.1, 1e308, 5e-324, f64::INFINITY];
    let all = texts.map(|it| Expr::String(it.into())).into_iter().chain(reals.map(Expr::Real));
    for expr in all.chain([i64::MIN, i64::MAX].map(Expr::Integer)).chain([Expr::Logical(Logical::Unknown)]) {
        let words = encode(&expr);
        assert!(words.bytes().all(|it| matches!(it, b' '..=b'~') && it != b'"'), "{words}");
        assert_eq!(format!("{:?}", decode::<Expr>(&words)), format!("{:?}", Some(expr)));
    }
}

fn one_rule() -> (Declarations, Forms) {
    let result = Expr::Operation(Operator::Less, Box::new(Expr::This), Box::new(Expr::String("a\nb".into())));
    let written = Code {
        name: "".into(),
        variables: [].into(),
        written_variables: 0,
        statements: [].into(),
        result: Some(result),
    };
    let declarations = Declarations { name: "rods".to_owned(), routines: [1, 0, 0, 0], ..Declarations::default() };
    (declarations, Forms { written, planned: None, helpers: Vec::new() })
}

#[test]
fn tables_come_back_whole_or_not_at_all() {
    let (declarations, forms) = one_rule();
    let text = write(&declarations, [forms.clone()].into_iter());
    let whole = |text: &str| {
        let (declarations, code) = read(text.to_owned().into())?;
        Some((declarations, code.forms(Routine::Rule(RuleId(0)))?))
    };
    assert_eq!(whole(&text), Some((declarations, forms)));
    assert!((0..text.trim_end().len()).all(|end| whole(&text[..end]).is_none()));
    assert_eq!(whole(&format!("9{text}")), None);
    assert_eq!(decode::<Vec<u32>>("4000000000 1"), None);
}

#[test]
fn a_helper_leads_back_to_its_routine() {
    for routine in Routine::all([2, 1, 3, 2]) {
        assert_eq!(Routine::of_helper(routine.first_helper().unwrap() + 7), (routine, 7));
    }
    assert_eq!(Routine::Function(u32::MAX).first_helper(), None);
}
