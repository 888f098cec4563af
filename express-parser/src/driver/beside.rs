//! Compiles rule packs and expressions beside a schema that is compiled already.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::session::Session;
use crate::diagnostics::{Code, printable};
use crate::ir::{EntityId, Ir};
use crate::lexer::{self, Lexed};
use crate::lower::beside::{self, Expression};
use crate::parallel::with_deep_stack;
use crate::source::FileId;
use crate::{Diagnostic, Diagnostics, Error, Sources, Span, ast, syntax};

/// Rule packs and expressions as text, ready to be compiled beside any schema.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Beside {
    packs: Vec<Text>,
    expressions: Vec<(Text, Option<EntityId>)>,
    files: Vec<PathBuf>,
    lints: bool,
}

#[derive(Clone, Debug)]
struct Text {
    name: String,
    text: String,
}

/// The result of [`Beside::compile`].
#[derive(Clone, Debug)]
pub struct Extension {
    /// A copy of the schema with the [addition](Ir::addition).
    pub ir: Ir,
    /// What is doubtful in the packs and the expressions.
    pub warnings: Diagnostics,
    /// A sentence on each of the packs' schemas that does not apply to this schema.
    pub notes: Vec<String>,
}

impl Beside {
    /// No pack and no expression.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a pack from a file, or each `.exp` file under a folder.
    pub fn pack(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let (mut session, before) = (Session::default(), self.packs.len());
        let texts = session.read(path.as_ref())?.into_iter().filter(|it| it.is_express || !it.in_folder);
        for text in texts {
            self = self.pack_text(session.sources.name(text.file), session.sources.contents(text.file));
        }
        if self.packs.len() == before {
            return Err(Error::unreadable(path.as_ref(), "the folder holds no rule pack"));
        }
        self.files.append(&mut session.files);
        Ok(self)
    }

    /// Adds a pack from memory.
    pub fn pack_text(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.packs.push(Text { name: name.into(), text: text.into() });
        self
    }

    /// Adds an expression, in which SELF is an instance of `this`. Diagnostics call its text `name`.
    pub fn expression(mut self, name: impl Into<String>, text: impl Into<String>, this: Option<EntityId>) -> Self {
        self.expressions.push((Text { name: name.into(), text: text.into() }, this));
        self
    }

    /// Also warns of code in the packs that hardly means what its author intended.
    pub fn lints(self, lints: bool) -> Self {
        Self { lints, ..self }
    }

    /// Whether there is nothing to compile.
    pub fn is_empty(&self) -> bool {
        self.packs.is_empty() && self.expressions.is_empty()
    }

    /// Every file and folder that was read.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Every word of the texts. With these, [`only_code_for`](crate::Compiler::only_code_for) keeps all that they reach.
    pub fn names(&self) -> Vec<String> {
        let texts = self.packs.iter().chain(self.expressions.iter().map(|(text, _)| text));
        let mut words: Vec<_> = texts.flat_map(|it| lexer::tokens_of(&it.text).map(|at| &it.text[at])).collect();
        words.sort_unstable();
        words.dedup();
        words.into_iter().map(str::to_owned).collect()
    }

    /// Checks the packs and the expressions against a schema, and lowers them onto a copy of it.
    pub fn compile(&self, schema: &Ir) -> Result<Extension, Error> {
        with_deep_stack(|| {
            let (mut sources, mut diagnostics) = (Sources::clone(&schema.sources), Vec::new());
            let (mut packs, mut parsed) = (Vec::new(), Vec::new());
            for Text { name, text } in &self.packs {
                let file = sources.add(name, text.clone());
                packs.extend(parse_pack(&sources, file, &mut diagnostics));
            }
            for (Text { name, text }, this) in &self.expressions {
                let lexed = Lexed::new(sources.add(name, text.clone()), text);
                let syntax = syntax::parse_expression(&lexed, 0..lexed.tokens.len(), &mut diagnostics);
                parsed.extend(syntax.map(|syntax| (syntax, *this)));
            }
            let expressions: Vec<_> = parsed
                .iter()
                .map(|(syntax, this)| Expression { syntax, this: *this, alias: None, pack: None })
                .collect();
            let (packs, passed_over) = beside::applicable(schema, &packs);
            let notes = passed_over.into_iter().map(|(name, reason)| {
                let place = sources.location(name.span);
                printable(&format!("{}:{}: the pack {name} is passed over: {reason}", place.file, place.line))
            });
            let (notes, sources) = (notes.collect(), Arc::new(sources));
            let ir = beside::lower(schema, None, &sources, &packs, &expressions, &mut diagnostics);
            let lints = ir.iter().filter(|_| self.lints).flat_map(crate::lints::check);
            diagnostics.extend(lints.filter(|it| it.span().file >= schema.sources.len()));
            let warnings = Diagnostics::new(diagnostics, sources);
            match ir {
                Some(ir) => Ok(Extension { ir, warnings, notes }),
                None => Err(Error::in_input(warnings, false)),
            }
        })
    }
}

/// The schemas of a pack's file. Declarations outside any SCHEMA make one that is called `pack`.
fn parse_pack(sources: &Sources, file: FileId, diagnostics: &mut Vec<Diagnostic>) -> Vec<ast::Schema> {
    let (reported, start) = (diagnostics.len(), Span::new(file, 0..0));
    let lexed = Lexed { is_pack: true, ..Lexed::new(file, sources.contents(file)) };
    let ast::File { mut schemas, bare, .. } = syntax::parse_lexed(None, &lexed, false, diagnostics);
    if !bare.is_empty() {
        schemas.push(ast::Schema::new(ast::Name { text: "pack".into(), span: start }, bare));
    }
    if schemas.is_empty() && diagnostics.len() == reported {
        diagnostics.push(Diagnostic::error(Code::NoSchema, start, "this file holds no schema and no declaration"));
    }
    schemas
}
