//! The names by which a file's header may ask for a schema, beside the schema's own.
//!
//! The catalogue states them as patterns. It chooses a published schema by them, and bindings choose among their own.

/// Whether the entries of a FILE_SCHEMA fit a pattern.
///
/// A pattern is terms joined by `&`, each of which some entry must fit. A term is the start of a name, in upper case.
/// In braces it may add a part of ISO 10303, and the last version of it that the entry's object identifier may have.
pub fn header_fits(pattern: &str, entries: &[impl AsRef<str>]) -> bool {
    pattern.split('&').all(|term| entries.iter().any(|entry| fits(term.trim(), entry.as_ref())))
}

fn fits(term: &str, entry: &str) -> bool {
    let ((start, wanted), (name, identifier)) = (split(term), split(entry));
    let mut wanted = numbers(wanted);
    let mut found = numbers(identifier).skip_while(|&number| number != 10303).skip(1);
    name.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start))
        && wanted.next().is_none_or(|part| {
            found.next() == Some(part) && found.next().is_some_and(|it| wanted.next().is_none_or(|last| it <= last))
        })
}

fn split(text: &str) -> (&str, &str) {
    let (name, identifier) = text.split_once('{').unwrap_or((text, ""));
    (name.trim(), identifier)
}

/// Those of `1 0 10303 214 3 1 1`, or of `iso standard 10303 part(214) version(3)`.
fn numbers(identifier: &str) -> impl Iterator<Item = i64> {
    identifier.split(|it: char| !it.is_ascii_digit() && it != '-').filter_map(|it| it.parse().ok())
}
