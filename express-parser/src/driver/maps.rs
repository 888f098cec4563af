//! Compiles maps beside the schema that they lead from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_tables::migration::{Condition, Map};

use super::session::read_text;
use crate::ast::{self, MapCondition};
use crate::diagnostics::{Code, nearest};
use crate::ir::{AttributeId, AttributeKind, EntityId, Id, Ir, Type};
use crate::lexer::Lexed;
use crate::lower::beside::{self, Expression, may_become};
use crate::parallel::with_deep_stack;
use crate::{Diagnostic, Diagnostics, Error, Sources, syntax};

/// The maps of a migration, as text. They say what the difference of two schemas cannot, and are tried in the order in
/// which they were added.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Maps {
    /// Each one's name and text.
    texts: Vec<(String, String)>,
    files: Vec<PathBuf>,
}

/// The result of [`Maps::compile`].
pub struct CompiledMaps {
    /// A copy of the old schema with the maps' code, unless there is no map.
    pub code: Option<Ir>,
    /// The MAPs of all the files.
    pub maps: Vec<Map>,
    /// What is doubtful in them.
    pub warnings: Diagnostics,
}

impl Maps {
    /// No map.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a map from a file.
    pub fn file(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        self.files.push(path.to_owned());
        Ok(self.text(path.to_string_lossy(), read_text(path)?))
    }

    /// Adds a map from memory. Diagnostics call it `name`.
    pub fn text(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.texts.push((name.into(), text.into()));
        self
    }

    /// Every file that was read.
    #[doc(hidden)]
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Checks the maps against the two schemas.
    #[doc(hidden)]
    pub fn compile(&self, old: &Ir, new: &Ir) -> Result<CompiledMaps, Error> {
        if self.texts.is_empty() {
            return Ok(CompiledMaps { code: None, maps: Vec::new(), warnings: Diagnostics::default() });
        }
        with_deep_stack(|| {
            let (mut sources, mut diagnostics, mut files) = (Sources::clone(&old.sources), Vec::new(), Vec::new());
            for (name, text) in &self.texts {
                files.extend(syntax::parse_map(&Lexed::new(sources.add(name, text.clone()), text), &mut diagnostics));
            }
            let mut resolver = Resolver { old, new, expressions: Vec::new(), types: Vec::new(), diagnostics };
            let all = files.iter().enumerate().flat_map(|(file, it)| it.maps.iter().map(move |map| (file, map)));
            let maps = all.filter_map(|(file, map)| resolver.map(file, map)).collect();

            let Resolver { expressions, types, mut diagnostics, .. } = resolver;
            let (schemas, sources) = (files.iter().map(|it| &it.code).collect::<Vec<_>>(), Arc::new(sources));
            let code = beside::lower(old, Some(new), &sources, &schemas, &expressions, &mut diagnostics);
            if let Some((ir, addition)) = code.as_ref().and_then(|ir| Some((ir, ir.addition.as_ref()?))) {
                let values = addition.expressions.iter().map(|&(formula, _)| &ir[formula].value);
                diagnostics.extend(values.zip(types).filter_map(|(value, ty)| may_become(ir, value, new, ty).err()));
            }
            let warnings = Diagnostics::new(diagnostics, sources);
            if warnings.has_errors() {
                Err(Error::in_input(warnings, false))
            } else {
                Ok(CompiledMaps { code, maps, warnings })
            }
        })
    }
}

struct Resolver<'a> {
    old: &'a Ir,
    new: &'a Ir,
    expressions: Vec<Expression<'a>>,
    /// The new schema's type that each expression must give.
    types: Vec<&'a Type>,
    diagnostics: Vec<Diagnostic>,
}

fn in_tables<T, To: From<u32>>(id: Id<T>) -> To {
    To::from(id.index() as u32)
}

impl<'a> Resolver<'a> {
    fn map(&mut self, file: usize, syntax: &'a ast::Map) -> Option<Map> {
        let (from, to) = (self.entity(self.old, "old", &syntax.from), self.entity(self.new, "new", &syntax.to));
        let (from, to) = from.zip(to)?;
        let add = |resolver: &mut Self, value, ty| {
            resolver.expressions.push(Expression {
                syntax: value,
                this: Some(from),
                alias: Some(&syntax.old),
                pack: Some(file),
            });
            resolver.types.push(ty);
            resolver.types.len() as u32 - 1
        };
        let condition = match &syntax.condition {
            MapCondition::Always => Condition::Always,
            MapCondition::Where(condition) => Condition::Where(add(self, condition, &Type::Logical)),
            MapCondition::Otherwise => Condition::Otherwise,
        };
        let mut values = Vec::new();
        for (name, value) in &syntax.values {
            let Some((origin, ty)) = self.attribute(to, name) else { continue };
            if values.iter().any(|&(earlier, _)| earlier == in_tables(origin)) {
                self.diagnostics.push(Diagnostic::error(
                    Code::Duplicate,
                    name.span,
                    format!("`{name}` is given twice"),
                ));
            }
            values.push((in_tables::<_, express_tables::AttributeId>(origin), add(self, value, ty)));
        }
        Some(Map { name: syntax.name.text.to_string(), from: in_tables(from), to: in_tables(to), condition, values })
    }

    fn entity(&mut self, ir: &Ir, side: &str, name: &ast::Name) -> Option<EntityId> {
        let exported = ir.entities.iter().find(|(_, it)| name.is(&it.exchange_name)).map(|(id, _)| id);
        let found = exported.or_else(|| ir.entity_named(&name.text));
        if found.is_none() {
            let message = format!("the {side} schema, {}, has no entity `{name}`", ir.root().name);
            let near = nearest(&name.text, ir.entities.values().map(|it| it.name.as_str()));
            self.diagnostics.push(Diagnostic::error(Code::UndefinedName, name.span, message).with_suggestion(near));
        }
        found
    }

    /// The first declaration and the type of a value in a new entity's record.
    fn attribute(&mut self, entity: EntityId, name: &ast::Name) -> Option<(AttributeId, &'a Type)> {
        let new = self.new;
        let stored =
            new[entity].slots.iter().filter(|it| matches!(new[it.current].kind, AttributeKind::Explicit { .. }));
        let found = stored.clone().find(|slot| name.is(&new[slot.current].name));
        if found.is_none() {
            let message = format!("the new `{}` has no explicit attribute `{name}`", new[entity].name);
            let near = nearest(&name.text, stored.map(|slot| new[slot.current].name.as_str()));
            self.diagnostics
                .push(Diagnostic::error(Code::UndefinedAttribute, name.span, message).with_suggestion(near));
        }
        found.map(|slot| (slot.origin, &new[slot.current].ty))
    }
}
