//! Long forms: a schema and what it interfaces as one schema (ISO 10303-11, annex G), or a part of that.
//!
//! Expressions and statements are copied from the source, token by token, with the names that the long form has.

mod contents;
mod declarations;
mod dependence;
mod names;
mod text;

use express_parser::ir::links::Need;
use express_parser::ir::{EntityId, Ir};
use express_parser::{Compiled, Diagnostics};

use crate::{Builder, Error};
use contents::Contents;
use names::Names;

/// The result of [`Builder::long_form`].
#[derive(Debug)]
#[non_exhaustive]
pub struct LongForm {
    /// The EXPRESS text: one schema for each that no other input imports.
    pub text: String,
    /// What the compiler warned of.
    pub warnings: Diagnostics,
}

impl Builder {
    /// Writes a schema and its imports as one self-contained schema, or with [`only`](Self::only) the smallest schema
    /// around some entities.
    ///
    /// ```
    /// let text = "SCHEMA shop; USE FROM parts (bolt); END_SCHEMA;
    ///     SCHEMA parts; ENTITY bolt; END_ENTITY; ENTITY nut; END_ENTITY; END_SCHEMA;";
    /// let long_form = express_codegen::Builder::new().text("shop.exp", text).long_form()?.text;
    /// assert!(long_form.contains("ENTITY bolt;") && !long_form.contains("nut"));
    /// # Ok::<(), express_codegen::Error>(())
    /// ```
    pub fn long_form(&self) -> Result<LongForm, Error> {
        self.long_form_from(&self.compiler.clone().with_links().compile()?)
    }

    /// The same, from schemas that were compiled with their links.
    #[doc(hidden)]
    pub fn long_form_from(&self, compiled: &Compiled) -> Result<LongForm, Error> {
        let Compiled { schemas, warnings, .. } = compiled;
        if let Some(name) = self.only.iter().find(|name| schemas.iter().all(|ir| interfaced(ir, name).is_none())) {
            self.check_options(schemas)?;
            return Err(Error::new(format!("`{name}` is in an imported schema, and is not interfaced")));
        }
        let mut texts = Vec::new();
        for ir in schemas {
            // After errors, the external names are those that were reported.
            if let Some(name) = ir.externals().first().filter(|_| warnings.errors().is_empty()) {
                return Err(Error::new(format!(
                    "`{name}` is used and not declared, so no schema can be self-contained; add its page, or a base"
                )));
            }
            let only: Vec<_> = self.only.iter().filter_map(|name| interfaced(ir, name)).collect();
            if self.only.is_empty() || !only.is_empty() {
                let contents = Contents::new(ir, &only);
                texts.push(Writer { ir, names: Names::new(ir, &contents), contents, out: String::new() }.schema());
            }
        }
        Ok(LongForm { text: texts.join("\n"), warnings: warnings.clone() })
    }
}

/// The entity that the root schema has under this name, or else the one that is declared with it.
fn interfaced(ir: &Ir, name: &str) -> Option<EntityId> {
    let entities = || ir.entities.ids().filter(|&id| !ir.links.foreign.contains(&Need::Entity(id)));
    let renamed = entities().find(|&id| ir[id].exchange_name.eq_ignore_ascii_case(name));
    renamed.or_else(|| entities().find(|&id| ir[id].name.eq_ignore_ascii_case(name)))
}

struct Writer<'a> {
    ir: &'a Ir,
    contents: Contents<'a>,
    names: Names<'a>,
    out: String,
}

impl Writer<'_> {
    fn schema(mut self) -> String {
        let (ir, name) = (self.ir, &self.ir.root().name);
        self.out = format!("SCHEMA {name};\n");
        self.describe(name, &ir.root().documentation);
        if ir.partial {
            self.out +=
                "(*\"expressc.partial\" Instances of the entities that are not declared here stay untyped. *)\n";
        }
        let constants: Vec<_> = ir.constants.ids().filter(|&id| self.is_written(Need::Constant(id))).collect();
        if !constants.is_empty() {
            self.out += "\nCONSTANT\n";
            constants.iter().for_each(|&id| self.member(ir[id].span));
            self.out += "END_CONSTANT;\n";
            constants.iter().for_each(|&id| self.describe(&self.name(Need::Constant(id)), &ir[id].documentation));
        }
        let declarations = (ir.types.ids().map(Need::Type))
            .chain(ir.entities.ids().map(Need::Entity))
            .chain(ir.algorithms.ids().map(Need::Algorithm));
        declarations.for_each(|declaration| self.declaration(declaration));
        self.dependence_rule();
        ir.global_rules.ids().for_each(|rule| self.declaration(Need::Rule(rule)));
        self.out + "\nEND_SCHEMA;\n"
    }

    /// Whether it is in the long form, and not just as a part of another declaration's text.
    fn is_written(&self, need: Need) -> bool {
        self.contents.has(need) && !self.ir.links.nested.contains(&need)
    }

    fn name(&self, need: Need) -> String {
        self.names.of(need).to_owned()
    }
}
