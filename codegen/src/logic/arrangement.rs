//! Where the functions of the logic stand: all in the module `native`, or each beside its declaration.

use rustc_hash::FxHashMap;

use super::declarations::PRELUDE;
use super::layout::{block, render};
use super::module::{Function, Home, Module};
use crate::rustdoc::printable_lines;
use crate::selection::Selection;

/// Lints that would judge the schema's algorithms, which the Rust follows statement by statement.
pub(crate) const ALLOWED: &str = "#[allow(
    unused,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    clippy::approx_constant,
    clippy::complexity,
    clippy::eq_op,
    clippy::erasing_op,
    clippy::ifs_same_cond,
    clippy::impossible_comparisons,
    clippy::never_loop,
    clippy::overly_complex_bool_expr,
    clippy::self_assignment,
    clippy::almost_swapped,
    clippy::style,
    clippy::suspicious,
    reason = \"this follows the schema's code statement by statement\"
)]";

const GROUPS: [&str; 4] = ["rules", "functions", "derived", "constants"];

/// The logic of a module that is split into files.
pub(crate) struct Parts {
    /// The contents of a block for each declaration that has code.
    pub by_home: FxHashMap<Home, String>,
    /// The module `native`, which has all that depends on the numbering.
    pub shared: String,
}

impl Module<'_> {
    /// The module `native` with all the logic, as an item one level deep.
    pub fn text(mut self, selection: &Selection) -> String {
        let ((functions, table), mut items) = (self.translate(selection), vec![PRELUDE.to_owned()]);
        for group in GROUPS {
            let texts: Vec<_> = functions.iter().filter(|it| it.group == group).map(|it| &*it.text).collect();
            if !texts.is_empty() {
                items.push(format!("pub mod {group} {}", block(&["use super::*;\n".to_owned(), texts.join("\n\n")])));
            }
        }
        items.extend([table, self.declarations.module()]);
        let doc = "/// The logic of the rules, functions, derived attributes and constants.";
        render(&format!("\n{doc}\n{ALLOWED}\nmod native {}\n", block(&[items.join("\n\n")])), 1)
    }

    /// The same by declaration. Each group is a type here, since a type can get its functions from many files.
    pub fn parts(mut self, selection: &Selection) -> Parts {
        let (functions, table) = self.translate(selection);
        let mut by_home = FxHashMap::<_, Vec<_>>::default();
        functions.iter().for_each(|function| by_home.entry(function.home).or_default().push(function));
        let groups = GROUPS.map(|group| format!("pub enum {group} {{}}")).join("\n");
        let items = [PRELUDE.to_owned(), groups, table, self.declarations.module()];
        Parts {
            by_home: by_home.into_iter().map(|(home, own)| (home, self.part(&own))).collect(),
            shared: render(&format!("\nuse self::native::id;\n\nmod native {}\n", block(&[items.join("\n\n")])), 0),
        }
    }

    fn part(&self, functions: &[&Function]) -> String {
        // Each import is work for rustc, and there are hundreds of these blocks.
        let is_called = |group: &&&str| functions.iter().any(|it| it.text.contains(&format!("{group}::")));
        let imports = GROUPS.iter().filter(is_called).map(|group| format!("\nuse self::native::{group};"));
        let mut items = vec![PRELUDE.to_owned() + &imports.collect::<String>()];
        let under_its_source = |function: &&Function| {
            let source = printable_lines(self.ir.text(function.source)).into_iter().map(|line| format!("// {line}\n"));
            source.collect::<String>() + &function.text
        };
        for same in functions.chunk_by(|a, b| a.group == b.group) {
            let texts: Vec<_> = same.iter().map(under_its_source).collect();
            items.push(format!("impl native::{} {}", same[0].group, block(&[texts.join("\n\n")])));
        }
        render(&(items.join("\n\n") + "\n"), 1)
    }
}
