//! Imports run one way: each crate's root says in which order its modules stand, and this holds them to it.
//!
//! It reads paths, so it cannot see a call of a method that a later module adds to an earlier one's type.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const ROOTS: [&str; 12] = [
    "cli/src/main.rs",
    "codegen/src/lib.rs",
    "express-parser/src/lib.rs",
    "ifc-concepts/src/ids/mod.rs",
    "ifc-concepts/src/lib.rs",
    "ifc-concepts/src/views/mod.rs",
    "planner/src/lib.rs",
    "runtime/src/lib.rs",
    "step-concepts/src/lib.rs",
    "runtime/src/part21/mod.rs",
    "system/src/lib.rs",
    "tables/src/lib.rs",
];

/// What stands before the modules' names, which a full stop ends.
const ORDER: &str = "// Each module uses only those before it:";

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|word| !word.is_empty())
}

fn without_comments(source: &str) -> String {
    source.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

/// The module that each name in the root is, or comes from.
fn homes(root: &str) -> BTreeMap<&str, &str> {
    let (mut homes, mut modules) = (BTreeMap::new(), Vec::new());
    for (end, _) in root.match_indices('\n') {
        let statement = root[end + 1..].split(';').next().unwrap();
        let statement = statement.strip_prefix("pub ").or(statement.strip_prefix("pub(crate) ")).unwrap_or(statement);
        if let Some(name) = statement.strip_prefix("mod ").filter(|it| !it.contains('{')) {
            modules.push((name, name));
        } else if let Some((module, names)) = statement.strip_prefix("use ").and_then(|it| it.split_once("::")) {
            homes.extend(words(names).map(|name| (name, module)));
        }
    }
    homes.extend(modules);
    homes
}

/// The first segment of the path at the start of the text, or of each path in the braces there.
fn heads(text: &str) -> Vec<&str> {
    let (mut heads, mut depth) = (Vec::new(), 0);
    for (at, character) in text.char_indices() {
        depth += i32::from(character == '{') - i32::from(character == '}');
        let rest = text[at + character.len_utf8()..].trim_start();
        match (depth, character) {
            (0, _) if at == 0 => return words(text).take(1).collect(),
            (0, _) => break,
            (1, '{' | ',') if !rest.starts_with('}') => heads.extend(words(rest).next()),
            _ => {}
        }
    }
    heads
}

/// The names that a file takes from the root, which is `depth` modules above it. Its unit tests may use anything.
fn imports(source: &str, depth: usize) -> Vec<String> {
    let code = without_comments(source.split("#[cfg(test)]\nmod tests {").next().unwrap());
    let mut names = Vec::new();
    for prefix in ["crate::".to_owned(), "super::".repeat(depth)] {
        // `$crate` is followed only where a macro is used.
        let paths = code.match_indices(&prefix).filter(|&(at, _)| !code[..at].ends_with('$'));
        names.extend(paths.flat_map(|(at, _)| heads(&code[at + prefix.len()..])).map(str::to_owned));
    }
    names
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => path.extension().filter(|&it| it == "rs").map(|_| path.to_owned()).into_iter().collect(),
    }
}

fn faults(root: &Path) -> Vec<String> {
    let (folder, text) = (root.parent().unwrap(), fs::read_to_string(root).unwrap());
    let (_, order) = text.split_once(ORDER).unwrap_or_else(|| panic!("{} states no order", root.display()));
    let (order, homes) = (words(order.split('.').next().unwrap()).collect::<Vec<_>>(), homes(&text));
    let place = |module: &str| order.iter().position(|&it| it == module);
    let (root_code, mut faults) = (without_comments(&text), Vec::new());
    for file in rust_files(folder).into_iter().filter(|file| file != root) {
        let path = file.strip_prefix(folder).unwrap().with_extension("");
        let modules: Vec<_> = path.iter().map(|it| it.to_str().unwrap()).filter(|&it| it != "mod").collect();
        let own = place(modules[0]).unwrap_or_else(|| panic!("{} is not in its crate's order", file.display()));
        for name in imports(&fs::read_to_string(&file).unwrap(), modules.len()) {
            let is_later = match homes.get(&*name) {
                // A home that has no place in the order is another crate, or the rest of this one.
                Some(home) => place(home).is_some_and(|it| it > own),
                // What a crate's root defines comes after every module. A name that the root lacks is in generated code.
                None => !root.ends_with("mod.rs") && words(&root_code).any(|it| it == name),
            };
            if is_later {
                faults.push(format!("{} uses `{name}`", file.display()));
            }
        }
    }
    faults
}

#[test]
fn each_module_uses_only_those_before_it() {
    let faults = ROOTS.map(|root| faults(&Path::new(env!("CARGO_MANIFEST_DIR")).join(root))).concat();
    assert!(faults.is_empty(), "imports against the order:\n{}", faults.join("\n"));
}

#[test]
fn imports_are_found_in_every_form() {
    let source = "use crate::{\n    a::{B, C},\n    D,\n};\nuse super::E;\nuse super::super::F;\n\
                  // crate::G\nfn h() { crate::i::j($crate::K) }";
    assert_eq!(imports(source, 2), ["a", "D", "i", "F"]);
}
