//! Tokens to AST: a split into declarations, then the pest grammar on each, in parallel.

mod algorithms;
mod declarations;
mod errors;
mod expressions;
mod fragments;
mod hints;
mod map;
mod mend;
mod prune;
mod remarks;
mod split;
mod tags;
mod tree;

use std::iter::repeat_with;
use std::ops::Range;

pub(crate) use fragments::{parse_declaration, parse_expression};
pub(crate) use map::parse_map;
use prune::Pruned;
use remarks::Remarks;
use tree::{Rule, Tree};

use crate::diagnostics::{Code, Diagnostic};
use crate::lexer::{Kind, Lexed, Lexer};
use crate::source::FileId;
use crate::{Sources, ast, parallel};

/// Parses schemas and bare declarations. Whatever has no error is kept, and if it `mends`, what it can of the rest.
pub(crate) fn parse(sources: &Sources, id: FileId, mends: bool, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    parse_for(None, sources, id, mends, diagnostics)
}

/// The same. Given some `entities`, it leaves out the code that a model of those cannot run.
pub(crate) fn parse_for(
    entities: Option<&[String]>,
    sources: &Sources,
    id: FileId,
    mends: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> ast::File {
    parse_lexed(entities, &Lexed::new(id, sources.contents(id)), mends, diagnostics)
}

/// The same, from the tokens.
pub(crate) fn parse_lexed(
    entities: Option<&[String]>,
    lexed: &Lexed,
    mends: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> ast::File {
    let units = split::units(lexed);
    let pruned = entities.map(|entities| prune::prune(lexed, &units, entities)).unwrap_or_default();
    let units: Vec<_> = units.into_iter().zip(pruned.into_iter().chain(repeat_with(|| Pruned::Kept))).collect();
    let parsed = parallel::map(&units, |(unit, pruned)| {
        match pruned {
            Pruned::Kept => {}
            Pruned::Dropped => return (Unit::Declarations(Vec::new()), Vec::new()),
            Pruned::Hollow(tokens) => return build(&lexed.with_tokens(tokens.clone()), 0..tokens.len()),
        }
        let (built, mut errors) = build(lexed, unit.clone());
        if mends
            && matches!(built, Unit::Unparsed(_))
            && let Some(mended) = mend::mended(lexed, unit.clone(), &mut errors)
        {
            let (built, more) = build(&mended, 0..mended.tokens.len());
            errors.extend(more);
            return (built, errors);
        }
        (built, errors)
    });

    let mut file = ast::File { id: lexed.file, ..ast::File::default() };
    let mut in_schema = false;
    // For each schema, the token that ends it.
    let mut ends = Vec::new();
    for ((tokens, _), (unit, errors)) in units.into_iter().zip(parsed) {
        diagnostics.extend(errors);
        let first = lexed.span(tokens.start..tokens.start + 1);
        let body = match file.schemas.last_mut() {
            Some(schema) if in_schema => &mut schema.body,
            _ => &mut file.bare,
        };
        match unit {
            Unit::Declarations(declarations) => body.declarations.extend(declarations),
            Unit::Interface(interface) => body.interfaces.push(interface),
            Unit::Unparsed(names) => {
                body.unparsed.extend(names);
                let kind = lexed.tokens[tokens.start].kind;
                body.lacks_entity |= !matches!(kind, Kind::FUNCTION | Kind::PROCEDURE | Kind::RULE | Kind::TYPE);
            }
            Unit::SchemaHead(schema) => {
                diagnostics.extend(file.schemas.last().filter(|_| in_schema).map(unfinished));
                file.schemas.push(*schema);
                ends.push(tokens.start);
                in_schema = true;
            }
            Unit::SchemaEnd if in_schema => in_schema = false,
            // Where the head was misspelt, that is the error.
            Unit::SchemaEnd if !body.unparsed.is_empty() => {}
            Unit::SchemaEnd => {
                let message = "this END_SCHEMA has no SCHEMA before it";
                diagnostics.push(Diagnostic::error(Code::Syntax, first, message));
            }
        }
        if let Some(end) = ends.last_mut() {
            *end = tokens.end;
        }
    }
    let is_cut_by_remark = lexed.tokens.last().is_some_and(|t| t.kind == Kind::UnclosedRemark);
    diagnostics.extend(file.schemas.last().filter(|_| in_schema && !is_cut_by_remark).map(unfinished));
    if let (Some(stray), [_, ..]) = (file.bare.declarations.first(), file.schemas.as_slice()) {
        let message = format!("`{}` is declared outside any schema", stray.name);
        diagnostics.push(Diagnostic::error(Code::Syntax, stray.name.span, message));
    }
    attach_tagged_remarks(lexed, &ends, &mut file);
    file
}

fn build(lexed: &Lexed, unit: Range<usize>) -> (Unit, Vec<Diagnostic>) {
    let mut builder = Builder { remarks: Remarks(lexed), diagnostics: Vec::new() };
    (builder.unit(unit), builder.diagnostics)
}

/// Whether the text starts with `SCHEMA name;`, remarks aside.
pub(crate) fn starts_with_schema(text: &str) -> bool {
    let first: Vec<_> = Lexer::new(text).filter_map(|(kind, _)| kind).take(3).collect();
    matches!(first[..], [Kind::SCHEMA, Kind::Name, Kind::Semicolon | Kind::String])
}

/// The names of the schemas in a text, without parsing it.
pub(crate) fn schema_names(text: &str) -> Vec<&str> {
    let mut tokens = Lexer::new(text).filter(|(kind, _)| kind.is_some());
    let mut names = Vec::new();
    while tokens.any(|(kind, _)| kind == Some(Kind::SCHEMA)) {
        names.extend(tokens.next().map(|(_, range)| &text[range]));
    }
    names
}

fn unfinished(schema: &ast::Schema) -> Diagnostic {
    let message = format!("schema `{}` has no END_SCHEMA", schema.name);
    Diagnostic::error(Code::Syntax, schema.name.span, message)
}

/// Gives each schema the tagged remarks before its end, and the last one the rest.
fn attach_tagged_remarks(lexed: &Lexed, ends: &[usize], file: &mut ast::File) {
    let mut by_schema: Vec<Vec<_>> = (0..ends.len().max(1)).map(|_| Vec::new()).collect();
    for remark in &lexed.remarks {
        if let (Some(tag), text) = Remarks(lexed).contents(remark) {
            let schema = ends.partition_point(|&end| end <= remark.next_token).min(by_schema.len() - 1);
            by_schema[schema].push(tags::Tagged { tag, text, offset: remark.range.start as u32 });
        }
    }
    if file.schemas.is_empty() {
        tags::attach(&by_schema[0], None, &mut file.bare);
    }
    for (schema, remarks) in file.schemas.iter_mut().zip(&by_schema) {
        tags::attach(remarks, Some((&schema.name, &mut schema.documentation)), &mut schema.body);
    }
}

enum Unit {
    SchemaHead(Box<ast::Schema>),
    SchemaEnd,
    Interface(ast::Interface),
    Declarations(Vec<ast::Declaration>),
    /// The names in a unit that has an error.
    Unparsed(Vec<String>),
}

/// Builds the AST of one unit.
struct Builder<'a> {
    remarks: Remarks<'a>,
    diagnostics: Vec<Diagnostic>,
}

impl Builder<'_> {
    fn unit(&mut self, tokens: Range<usize>) -> Unit {
        let lexed = self.remarks.0;
        let tree = Tree::parse(lexed, tokens.clone()).map_err(|error| self.diagnostics.push(error));
        // A schema starts and ends even where that line has an error.
        match (lexed.tokens[tokens.start].kind, tree.as_ref().map(Tree::root)) {
            (Kind::SCHEMA, _) => {
                let token = (tokens.start + 1).min(tokens.end - 1);
                // With `keep_going` the name reaches generated code, so any other token must not stand for one.
                let is_name = |text: &&str| {
                    text.starts_with(|it: char| it.is_ascii_alphabetic())
                        && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
                };
                let text = Some(lexed.text_of(token)).filter(is_name).unwrap_or("unnamed").into();
                let span = lexed.span(token..token + 1);
                let mut schema = ast::Schema::new(ast::Name { text, span }, Default::default());
                schema.documentation = self.remarks.on_declaration(tokens);
                Unit::SchemaHead(Box::new(schema))
            }
            (Kind::END_SCHEMA, _) => Unit::SchemaEnd,
            (Kind::USE | Kind::REFERENCE, Ok(node)) => Unit::Interface(declarations::interface(node)),
            (Kind::CONSTANT, Ok(node)) => {
                let constants = node.all(Rule::constant_body);
                Unit::Declarations(constants.filter_map(|c| self.declaration(c)).collect())
            }
            (_, Ok(node)) => Unit::Declarations(self.declaration(node).into_iter().collect()),
            (_, Err(())) => {
                let names = tokens.filter(|&token| lexed.kind(token) == Some(Kind::Name));
                Unit::Unparsed(names.map(|token| lexed.text_of(token).to_owned()).collect())
            }
        }
    }
}
