//! The schemas that pages show, and the name of the one that pages make up when they show none.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::reader::Named;
use super::words::{is_identifier, is_word_byte};
use super::{Declaring, Pages, page_of, path_of, word_at};
use crate::source::FileId;
use crate::{Sources, Span, ast, lexer, syntax};

/// Moves the declarations that follow each `SCHEMA` line into a schema of that name. This is done where a page shows
/// several schemas, or imports one that a page shows. Otherwise all the pages make up one schema.
pub(super) fn divide(sources: &Sources, pages: &[Declaring], files: &mut [ast::File]) {
    let heads = |file: &ast::File| page_of(pages, file.id).map_or(&[][..], |page| &page.page.schemas);
    let key = |name: &str| name.to_ascii_lowercase();
    let head_of = |heads: &'_ [(Named, usize)], span: Span| {
        heads.partition_point(|it| it.1 <= span.start as usize).checked_sub(1)
    };
    let declaring = |file: &ast::File| -> HashSet<_> {
        let used = file.bare.declarations.iter().filter_map(|it| head_of(heads(file), it.span));
        used.map(|at| key(&heads(file)[at].0.name)).collect()
    };
    let shown: HashSet<_> = files.iter().flat_map(declaring).collect();
    let mut imports = files.iter().flat_map(|file| &file.bare.interfaces);
    let imports_shown = imports.any(|it| shown.contains(&key(&it.schema.text)));
    if shown.len() < 2 || !imports_shown && files.iter().all(|file| declaring(file).len() < 2) {
        return;
    }
    // By name, the file that first shows a schema, and the schema's place among that file's.
    let mut homes = HashMap::new();
    for at in 0..files.len() {
        let Some(page) = page_of(pages, files[at].id) else { continue };
        let heads = &page.page.schemas;
        let mut home = |span: Span, files: &mut [ast::File]| {
            let Some(head) = head_of(heads, span) else { return (at, None) };
            let named = &heads[head].0;
            *homes.entry(key(&named.name)).or_insert_with(|| {
                let schema = ast::Schema::new(name_at(sources, page.file, named), Default::default());
                files[at].schemas.push(ast::Schema { open: true, ..schema });
                (at, Some(files[at].schemas.len() - 1))
            })
        };
        let bare = std::mem::take(&mut files[at].bare);
        for interface in bare.interfaces {
            body(home(interface.schema.span, files), files).interfaces.push(interface);
        }
        for declaration in bare.declarations {
            body(home(declaration.span, files), files).declarations.push(declaration);
        }
        files[at].bare.unparsed = bare.unparsed;
        files[at].bare.lacks_entity = bare.lacks_entity;
    }
}

fn body((file, schema): (usize, Option<usize>), files: &mut [ast::File]) -> &mut ast::SchemaBody {
    match schema {
        Some(schema) => &mut files[file].schemas[schema].body,
        None => &mut files[file].bare,
    }
}

fn name_at(sources: &Sources, file: FileId, named: &Named) -> ast::Name {
    ast::Name { text: named.name.as_str().into(), span: word_at(sources, file, named.at) }
}

/// An empty schema for the declarations in `files`, which stand in none. `paths` are the files and folders that were
/// read, a folder before anything in it.
pub(super) fn schema_for(sources: &Sources, paths: &[PathBuf], pages: &Pages, files: &[FileId]) -> ast::Schema {
    let named = |text: &str| ast::Name { text: text.into(), span: Span::new(files[0], 0..0) };
    let mut declaring = files.iter().filter_map(|&file| page_of(&pages.declaring, file));
    let shown = declaring.find_map(|page| Some(name_at(sources, page.file, &page.page.schemas.first()?.0)));
    let (name, named_after) = match pages.schema_name.as_deref().map(named).or(shown) {
        Some(name) => (name, None),
        None => {
            let path = path_of(sources, files[0]);
            let folder = paths.iter().find(|read| path.starts_with(read) && *read != path);
            let folder = folder.map(|folder| folder.canonicalize().unwrap_or_else(|_| folder.clone()));
            let stem = folder.as_deref().and_then(Path::file_name).or(path.file_stem()).unwrap_or_default();
            let stem = identifier(&stem.to_string_lossy());
            // These may be the name of a part of the schema or of one build of it, so they keep no file from opening.
            let listed = pages.listed_schema.as_ref().map(|(_, named)| named.name.as_str());
            let hinted = listed.or_else(|| only_prefix(sources, files)).filter(|name| is_schema_name(name));
            (named(hinted.unwrap_or(&stem)), Some(stem))
        }
    };
    ast::Schema { open: true, named_after, ..ast::Schema::new(name, Default::default()) }
}

/// The `SCHEMA` in strings such as `'SCHEMA.NAME'`, if the rules in these texts use just one.
fn only_prefix<'a>(sources: &'a Sources, files: &[FileId]) -> Option<&'a str> {
    let texts = files.iter().map(|&file| sources.contents(file));
    let texts = texts.filter(|text| text.contains("TYPEOF") || text.contains("USEDIN"));
    let tokens = texts.flat_map(|text| lexer::tokens_of(text).map(|range| &text[range]));
    let mut prefixes = tokens.filter_map(|token| {
        let (prefix, rest) = token.strip_prefix('\'')?.strip_suffix('\'')?.split_once('.')?;
        let is_name = is_identifier(prefix) && rest.bytes().all(|byte| is_word_byte(byte) || byte == b'.');
        (is_name && prefix.starts_with(char::is_uppercase)).then_some(prefix)
    });
    let first = prefixes.next()?;
    prefixes.all(|other| other.eq_ignore_ascii_case(first)).then_some(first)
}

pub(crate) fn is_schema_name(name: &str) -> bool {
    is_identifier(name) && syntax::starts_with_schema(&format!("SCHEMA {name};"))
}

/// A valid schema name that resembles a file's name.
fn identifier(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii() || !is_word_byte(c as u8) || c == '_');
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    if is_schema_name(&name) { name } else { format!("pages_{name}").trim_end_matches('_').to_owned() }
}
