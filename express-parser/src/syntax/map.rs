//! A map: `SCHEMA_MAP`, with MAPs among its functions and constants. Its own words are reserved nowhere else.

use std::ops::Range;

use super::{parse_expression, parse_lexed};
use crate::Span;
use crate::ast::{self, MapCondition};
use crate::diagnostics::{Code, Diagnostic};
use crate::lexer::{Kind, Lexed};

/// Whatever has no error is kept. None if the file does not start as a map.
pub(crate) fn parse_map(lexed: &Lexed, diagnostics: &mut Vec<Diagnostic>) -> Option<ast::SchemaMap> {
    let mut parser = Parser { lexed, at: 0, diagnostics };
    parser.word("SCHEMA_MAP")?;
    let name = parser.name("the map's name")?;
    parser.token(Kind::Semicolon);
    let (mut maps, mut rest) = (Vec::new(), Vec::new());
    while parser.at < lexed.tokens.len() && !parser.is_word("END_SCHEMA_MAP") {
        if !parser.starts_map() {
            rest.push(lexed.tokens[parser.at]);
            parser.at += 1;
        } else if let Some(map) = parser.map() {
            maps.push(map);
        } else {
            parser.skip_map();
        }
    }
    if parser.word("END_SCHEMA_MAP").and_then(|()| parser.token(Kind::Semicolon)).is_some()
        && parser.at < lexed.tokens.len()
    {
        parser.expected::<()>("the end of the file");
    }
    let ast::File { schemas, bare: mut body, .. } = parse_lexed(None, &lexed.with_tokens(rest), false, diagnostics);
    let is_code = |it: &ast::Declaration| {
        matches!(it.kind, ast::DeclarationKind::Algorithm(_) | ast::DeclarationKind::Constant(..))
    };
    let others = body.declarations.extract_if(.., |it| !is_code(it)).map(|it| it.name.span);
    let others =
        others.chain(body.interfaces.drain(..).map(|it| it.schema.span)).chain(schemas.iter().map(|it| it.name.span));
    let refusal =
        |span| Diagnostic::error(Code::Misplaced, span, "a map has only MAPs, functions, procedures and constants");
    diagnostics.extend(others.map(refusal));
    Some(ast::SchemaMap { code: ast::Schema::new(name, body), maps })
}

struct Parser<'p, 'a> {
    lexed: &'p Lexed<'a>,
    at: usize,
    diagnostics: &'p mut Vec<Diagnostic>,
}

impl Parser<'_, '_> {
    fn starts_map(&self) -> bool {
        let follows_semicolon = self.lexed.kind(self.at - 1) == Some(Kind::Semicolon);
        self.is_word("MAP") && follows_semicolon && matches!(self.lexed.kind(self.at + 1), Some(Kind::Name | Kind::AS))
    }

    fn map(&mut self) -> Option<ast::Map> {
        self.word("MAP")?;
        let name = self.name("the MAP's name")?;
        let (new, to) = self.binding(Kind::AS)?;
        let (old, from) = self.binding(Kind::FROM)?;
        let condition = if self.eat(Kind::WHERE) {
            MapCondition::Where(self.expression()?)
        } else if self.eat(Kind::OTHERWISE) {
            self.token(Kind::Semicolon).map(|()| MapCondition::Otherwise)?
        } else {
            MapCondition::Always
        };
        let mut values = Vec::new();
        let has_values = self.eat(Kind::SELECT);
        while has_values && !self.is_word("END_MAP") {
            if !self.is_word(&new.text) {
                return self.expected(&format!("`{new}.attribute := …;` or `END_MAP`"));
            }
            self.at += 1;
            self.token(Kind::Dot)?;
            let attribute = self.name("an attribute")?;
            self.token(Kind::Becomes)?;
            values.push((attribute, self.expression()?));
        }
        if !self.is_word("END_MAP") {
            return self.expected("`SELECT` or `END_MAP`");
        }
        self.at += 1;
        self.token(Kind::Semicolon)?;
        Some(ast::Map { name, to, old, from, condition, values })
    }

    /// `AS new : entity;` or `FROM old : entity;`
    fn binding(&mut self, keyword: Kind) -> Option<(ast::Name, ast::Name)> {
        self.token(keyword)?;
        let variable = self.name("a name for the instance")?;
        self.token(Kind::Colon)?;
        let entity = self.name("an entity")?;
        self.token(Kind::Semicolon).map(|()| (variable, entity))
    }

    /// An expression and the semicolon after it.
    fn expression(&mut self) -> Option<ast::Expr> {
        let start = self.at;
        let ends = |kind| matches!(kind, Kind::Semicolon | Kind::SELECT);
        while self.lexed.kind(self.at).is_some_and(|kind| !ends(kind)) && !self.is_word("END_MAP") {
            self.at += 1;
        }
        let tokens: Range<usize> = start..self.at;
        self.token(Kind::Semicolon)?;
        parse_expression(self.lexed, tokens, self.diagnostics)
    }

    fn skip_map(&mut self) {
        while self.at < self.lexed.tokens.len() && !self.starts_map() && !self.is_word("END_SCHEMA_MAP") {
            let is_end = self.is_word("END_MAP");
            self.at += 1;
            if is_end {
                self.eat(Kind::Semicolon);
                return;
            }
        }
    }

    fn is_word(&self, word: &str) -> bool {
        self.lexed.kind(self.at) == Some(Kind::Name) && self.lexed.text_of(self.at).eq_ignore_ascii_case(word)
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let is_next = self.lexed.kind(self.at) == Some(kind);
        self.at += usize::from(is_next);
        is_next
    }

    fn word(&mut self, word: &str) -> Option<()> {
        if self.is_word(word) { self.token(Kind::Name) } else { self.expected(&format!("`{word}`")) }
    }

    fn token(&mut self, kind: Kind) -> Option<()> {
        if self.eat(kind) { Some(()) } else { self.expected(&format!("`{}`", kind.in_grammar().trim_end())) }
    }

    fn name(&mut self, what: &str) -> Option<ast::Name> {
        if !self.eat(Kind::Name) {
            return self.expected(what);
        }
        Some(ast::Name { text: self.lexed.text_of(self.at - 1).into(), span: self.lexed.span(self.at - 1..self.at) })
    }

    fn expected<T>(&mut self, what: &str) -> Option<T> {
        let end = self.lexed.tokens.last().map_or(0, |last| last.end as usize);
        let (span, message) = match self.lexed.kind(self.at) {
            Some(_) => (self.lexed.span(self.at..self.at + 1), format!("expected {what}")),
            None => (Span::new(self.lexed.file, end..end), format!("expected {what}, but the file ends here")),
        };
        self.diagnostics.push(Diagnostic::error(Code::Syntax, span, message));
        None
    }
}
