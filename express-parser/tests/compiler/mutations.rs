//! No damage to a schema makes the compiler panic or hang.

use express_parser::{Compiler, Severity};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::EVERYTHING;

#[derive(Clone, Debug)]
enum Mutation {
    Remove(Index),
    /// Puts one token of the schema in the place of another.
    Replace(Index, Index),
    /// The same for names only, which mostly keeps the syntax and so reaches lowering.
    Rename(Index, Index),
    Insert(Index, String),
}

fn mutation() -> impl Strategy<Value = Mutation> {
    prop_oneof![
        1 => any::<Index>().prop_map(Mutation::Remove),
        1 => any::<(Index, Index)>().prop_map(|(at, with)| Mutation::Replace(at, with)),
        8 => any::<(Index, Index)>().prop_map(|(at, with)| Mutation::Rename(at, with)),
        1 => (any::<Index>(), "[-'\"(*)%;\n\r\0\u{1B}é字]{1,3}").prop_map(|(at, text)| Mutation::Insert(at, text)),
    ]
}

fn mutate(text: &str, mutations: &[Mutation]) -> String {
    let is_in_word = |c: &u8| c.is_ascii_alphanumeric() || *c == b'_';
    let tokens = text.as_bytes().chunk_by(|a, b| is_in_word(a) && is_in_word(b));
    let mut tokens: Vec<_> = tokens.map(|token| str::from_utf8(token).unwrap()).collect();
    let count = tokens.len();
    let names: Vec<_> = (0..count).filter(|&at| tokens[at].starts_with(char::is_lowercase)).collect();
    for mutation in mutations {
        match mutation {
            Mutation::Remove(at) => tokens[at.index(count)] = "",
            Mutation::Replace(at, with) => tokens[at.index(count)] = tokens[with.index(count)],
            Mutation::Rename(at, with) => tokens[*at.get(&names)] = tokens[*with.get(&names)],
            Mutation::Insert(at, text) => tokens.insert(at.index(count), text),
        }
    }
    tokens.concat()
}

/// Either an IR, or a report with an error in it and no control character.
fn check(text: String) {
    let compiler = Compiler::new().text("test.exp", text);
    let went_on = compiler.clone().keep_going(true).compile();
    let report = match compiler.compile() {
        Ok(compiled) => {
            assert!(!compiled.schemas.is_empty());
            compiled.warnings.to_string()
        }
        Err(error) => {
            assert!(error.diagnostics().unwrap().iter().any(|d| d.severity() == Severity::Error));
            assert!(went_on.is_ok_and(|it| !it.warnings.errors().is_empty()) == error.can_keep_going());
            error.to_string()
        }
    };
    assert!(!report.contains(|c: char| c.is_control() && c != '\n'));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_mutated_schema(mutations in prop::collection::vec(mutation(), 1..24)) {
        check(mutate(EVERYTHING, &mutations));
    }

    #[test]
    fn mutated_declarations_with_no_schema(mutations in prop::collection::vec(mutation(), 1..6)) {
        let bare = &EVERYTHING[EVERYTHING.find("CONSTANT").unwrap()..EVERYTHING.find("END_SCHEMA").unwrap()];
        check(mutate(bare, &mutations));
    }

    #[test]
    fn a_schema_cut_short(end in 0..EVERYTHING.len()) {
        check(EVERYTHING[..end].to_owned());
    }
}
