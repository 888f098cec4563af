//! Names that people bring from other languages.

/// What EXPRESS has, and the names that it goes by elsewhere.
const NAMES: [(&str, &[&str]); 12] = [
    ("INTEGER", &["int", "long", "short", "uint", "i32", "i64", "u32", "u64", "usize"]),
    ("REAL", &["float", "double", "decimal", "f32", "f64"]),
    ("BOOLEAN", &["bool"]),
    ("STRING", &["str", "char", "text", "varchar"]),
    ("?", &["null", "nil", "none"]),
    ("SELF", &["this"]),
    ("SIZEOF", &["len", "size", "count"]),
    ("NVL", &["coalesce"]),
    ("**", &["pow"]),
    ("LOG", &["ln"]),
    ("ESCAPE", &["break"]),
    ("SKIP", &["continue"]),
];

/// The help for a name that is not declared, if it is one of those.
pub(crate) fn foreign_name(name: &str) -> Option<String> {
    let (ours, _) = NAMES.iter().find(|(_, theirs)| theirs.iter().any(|it| it.eq_ignore_ascii_case(name)))?;
    Some(format!("in EXPRESS this is written `{ours}`"))
}
