//! Runs the grammar on one unit, and gives its result as a tree over the file's tokens.

use std::ops::Range;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use super::errors;
use crate::diagnostics::{Code, Diagnostic};
use crate::lexer::{Kind, Lexed};
use crate::{Span, ast, limits};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/express.pest"]
struct Grammar;

/// The rules that matched, each before those inside it.
pub(super) struct Tree<'a> {
    lexed: &'a Lexed<'a>,
    matches: Vec<Match>,
}

struct Match {
    rule: Rule,
    tokens: Range<u32>,
    /// The index of the first match that is not inside this one.
    after: u32,
}

impl<'a> Tree<'a> {
    pub fn parse(lexed: &'a Lexed<'a>, unit: Range<usize>) -> Result<Self, Diagnostic> {
        Self::parse_as(Rule::unit, lexed, unit)
    }

    pub fn parse_as(rule: Rule, lexed: &'a Lexed<'a>, unit: Range<usize>) -> Result<Self, Diagnostic> {
        check_nesting(lexed, unit.clone())?;
        let mut input = String::with_capacity(unit.len() * 6);
        lexed.tokens[unit.clone()].iter().for_each(|token| input.push_str(token.kind.in_grammar()));
        // The token at an offset in `input`. Offsets are asked for in rising order.
        let (mut token, mut reached) = (unit.start, 0);
        let mut token_at = |offset| {
            while reached < offset {
                reached += lexed.tokens[token].kind.in_grammar().len();
                token += 1;
            }
            token
        };

        let pairs = Grammar::parse(rule, &input).map_err(|error| {
            let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
            let expected = match &error.variant {
                ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
                ErrorVariant::CustomError { .. } => &[],
            };
            // After a declaration another may come, but nothing may after a lone expression.
            let expected: Vec<_> =
                expected.iter().copied().filter(|&it| rule == Rule::unit || it != Rule::EOI).collect();
            errors::unexpected(lexed, &unit, token_at(offset), &expected)
        })?;

        let events = pairs.tokens();
        let (mut matches, mut open) = (Vec::with_capacity(events.len() / 2), Vec::with_capacity(32));
        for event in events {
            match event {
                pest::Token::Start { rule, pos } => {
                    open.push(matches.len());
                    matches.push(Match { rule, tokens: token_at(pos.pos()) as u32..0, after: 0 });
                }
                pest::Token::End { pos, .. } => {
                    let index = open.pop().expect("pest ends only what it started");
                    matches[index].tokens.end = token_at(pos.pos()) as u32;
                    matches[index].after = matches.len() as u32;
                }
            }
        }
        Ok(Self { lexed, matches })
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }
}

/// Refuses what would take the grammar, or anything after it, too deep.
fn check_nesting(lexed: &Lexed, unit: Range<usize>) -> Result<(), Diagnostic> {
    use Kind::*;
    let (mut brackets, mut blocks) = (0_usize, 0_usize);
    for token in unit {
        match lexed.tokens[token].kind {
            Open | OpenBracket | OpenBrace => brackets += 1,
            Close | CloseBracket | CloseBrace => brackets = brackets.saturating_sub(1),
            IF | CASE | REPEAT | BEGIN | ALIAS | FUNCTION | PROCEDURE => blocks += 1,
            END_IF | END_CASE | END_REPEAT | END | END_ALIAS | END_FUNCTION | END_PROCEDURE => {
                blocks = blocks.saturating_sub(1);
            }
            _ => continue,
        }
        if brackets.max(blocks) > limits::NESTING {
            let what = if brackets > blocks { "brackets" } else { "statements" };
            let message = format!("{what} are nested more than {} deep", limits::NESTING);
            return Err(Diagnostic::error(Code::Limit, lexed.span(token..token + 1), message));
        }
    }
    Ok(())
}

/// One match of a rule.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl<'a> Node<'a> {
    pub fn rule(self) -> Rule {
        self.tree.matches[self.index].rule
    }

    pub fn tokens(self) -> Range<usize> {
        let tokens = &self.tree.matches[self.index].tokens;
        tokens.start as usize..tokens.end as usize
    }

    /// The kind of the first token.
    pub fn kind(self) -> Kind {
        self.tree.lexed.tokens[self.tokens().start].kind
    }

    /// The text of the first token.
    pub fn text(self) -> &'a str {
        self.tree.lexed.text_of(self.tokens().start)
    }

    pub fn span(self) -> Span {
        self.tree.lexed.span(self.tokens())
    }

    /// The first token as a name.
    pub fn name(self) -> ast::Name {
        let first = self.tokens().start;
        ast::Name { text: self.text().into(), span: self.tree.lexed.span(first..first + 1) }
    }

    pub fn children(self) -> Children<'a> {
        let end = self.tree.matches[self.index].after as usize;
        Children { tree: self.tree, next: self.index + 1, end }
    }

    pub fn all(self, rule: Rule) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(move |child| child.rule() == rule)
    }

    pub fn find(self, rule: Rule) -> Option<Node<'a>> {
        self.all(rule).next()
    }

    pub fn has(self, rule: Rule) -> bool {
        self.find(rule).is_some()
    }

    /// The first `N` children of a rule, which the grammar must require.
    pub fn required<const N: usize>(self, rule: Rule) -> [Node<'a>; N] {
        let mut children = self.all(rule);
        std::array::from_fn(|_| children.next().expect("the grammar requires this child"))
    }

    /// The first child of a rule, which the grammar must require.
    pub fn child(self, rule: Rule) -> Node<'a> {
        self.required::<1>(rule)[0]
    }

    /// The name that the grammar requires.
    pub fn id(self) -> ast::Name {
        self.child(Rule::simple_id).name()
    }

    /// The names directly inside.
    pub fn ids(self) -> impl Iterator<Item = ast::Name> {
        self.all(Rule::simple_id).map(Node::name)
    }
}

#[derive(Clone)]
pub(super) struct Children<'a> {
    tree: &'a Tree<'a>,
    next: usize,
    end: usize,
}

impl<'a> Children<'a> {
    pub fn peek(&self) -> Option<Node<'a>> {
        (self.next < self.end).then_some(Node { tree: self.tree, index: self.next })
    }

    /// Takes the next child if it is of this rule.
    pub fn next_if(&mut self, rule: Rule) -> Option<Node<'a>> {
        self.peek().filter(|child| child.rule() == rule).and_then(|_| self.next())
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    fn next(&mut self) -> Option<Node<'a>> {
        let child = self.peek()?;
        self.next = self.tree.matches[self.next].after as usize;
        Some(child)
    }
}
