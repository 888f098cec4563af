//! No page causes a panic or a hang.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::*;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "ENTITY Bolt;", "ENTITY ", "END_ENTITY;", "FUNCTION f(a : ", "END_FUNCTION;", "entity a subtype of (", "USE FROM a (",
    "SCHEMA a;", "(*", "*)", "'", "--", ";", "|", "\t", "\n", "\n\n", "# ", "## Attributes\n", "### a\n", "```\n", "> ", "- ",
    "<table>", "<tr>", "<td>", "</table>", "<h2>", "<pre>", "<nav>", "<xs:", "<xs:complexType name=\"Bolt\">", "<", "&", "&nbsp;",
    "&nGt;", "\u{a0}", "螺", "\0", "999999999999999999999 ", "Bolt (2)", "Item", "SET [", "SET OF ", "@", "~~", "{ .",
    "HISTORY ", "ABC4 CHANGE ", "# | Attribute | Type | Description |\n", "Name | Description |\n", "1 | a | b |\n", "a |\n",
    "Bolt\n", "A (1)\n", "TYPE a = ", "a, ", "...", "FUNCTION f : a; ...\n", "a\tb\tc\n", "<th>", "- |",
];

/// Compiles a page in each role, and prints what is wrong with it.
fn exercise(name: &str, text: &str) {
    for compiler in [page(name, text), over_shop(name, text)] {
        let diagnostics = diagnostics(compiler);
        assert_eq!(diagnostics.to_string().is_empty(), diagnostics.is_empty());
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..Config::default() })]

    #[test]
    fn mutated_pages_are_read_or_refused(
        layout in select(&LAYOUTS[..]),
        name in select(&["a.txt", "a.md", "a.html"][..]),
        edits in prop::collection::vec((any::<Index>(), 0..40_usize, select(PIECES)), 1..8),
    ) {
        let mut text = fixture(layout);
        for (place, removed, piece) in edits {
            let start = text.floor_char_boundary(place.index(text.len()));
            text.replace_range(start..text.ceil_char_boundary(start + removed), piece);
        }
        exercise(layout, &text);
        exercise(name, &text);
    }
}

/// At this size, a scan that restarts at every piece would seem to hang.
#[test]
fn long_runs_of_any_piece_are_read_in_one_pass() {
    let pages: Vec<_> = PIECES.iter().map(|piece| piece.repeat(60_000 / piece.len())).collect();
    for extension in ["txt", "md", "html"] {
        let names: Vec<_> = (0..pages.len()).map(|at| format!("{at}.{extension}")).collect();
        let mut files: Vec<_> = names.iter().zip(&pages).map(|(name, text)| (&name[..], text.as_bytes())).collect();
        files.push(("Kit.txt", b"A box."));
        let ir = clean(Compiler::new().input(fixture_path("shop.exp")).docs(folder("runs", &files)));
        assert_eq!(entity(&ir, "Kit").documentation.text, "A box.");
    }
}
