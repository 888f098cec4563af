//! Suggestions for misspelt names. The parser has such a search too, but this crate must not depend on the compiler.

/// The name that `wanted` is a slip of the hand away from, in any letter case.
pub(crate) fn nearest<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (wanted, most) = (wanted.to_lowercase(), wanted.len().div_ceil(4));
    let similar = names.filter(|name| name.len().abs_diff(wanted.len()) <= most);
    let scored = similar.map(|name| (strsim::osa_distance(&wanted, &name.to_lowercase()), name));
    scored.filter(|&(distance, _)| distance <= most).min().map(|(_, name)| name)
}

/// The end of a message, with the name that `wanted` is a slip of the hand away from.
pub(crate) fn hint<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> String {
    nearest(wanted, names).map(|near| format!("; did you mean `{near}`?")).unwrap_or_default()
}
