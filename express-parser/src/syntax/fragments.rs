//! Parses a part of a text by itself: one expression, or one declaration.

use std::ops::Range;

use super::remarks::Remarks;
use super::tree::{Rule, Tree};
use super::{Builder, Unit, build};
use crate::diagnostics::{Code, Diagnostic};
use crate::lexer::Lexed;
use crate::{Sources, Span, ast};

/// The expression that these tokens are.
pub(crate) fn parse_expression(
    lexed: &Lexed,
    tokens: Range<usize>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<ast::Expr> {
    if tokens.is_empty() {
        let at = lexed.tokens.get(tokens.start).map_or(0, |token| token.start as usize);
        diagnostics.push(Diagnostic::error(Code::Syntax, Span::new(lexed.file, at..at), "expected an expression"));
        return None;
    }
    let tree = Tree::parse_as(Rule::lone_expression, lexed, tokens).map_err(|error| diagnostics.push(error)).ok()?;
    let mut builder = Builder { remarks: Remarks(lexed), diagnostics: Vec::new() };
    let expr = builder.expr(tree.root());
    diagnostics.append(&mut builder.diagnostics);
    Some(expr)
}

/// The declaration that `span` covers, if it has no syntax error.
pub(crate) fn parse_declaration(sources: &Sources, span: Span) -> Option<ast::Declaration> {
    let lexed = Lexed::within(span, sources.contents(span.file));
    let tokens = Some(0..lexed.tokens.len()).filter(|tokens| !tokens.is_empty())?;
    match build(&lexed, tokens) {
        (Unit::Declarations(mut declarations), _) => declarations.pop(),
        _ => None,
    }
}
