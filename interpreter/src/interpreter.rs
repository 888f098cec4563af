//! A loaded schema that keeps its IR, so that packs and expressions can be compiled beside it.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use express_parser::ir::Ir;
use express_parser::{Beside, Diagnostics, Error, Extension};
use express_planner::Plan;
use express_runtime::{Pack, Schema};

use crate::Expression;

/// What diagnostics call an expression's text.
const EXPRESSION: &str = "<expression>";

/// A schema, beside which rule packs and expressions can be compiled. Clones share everything.
#[derive(Clone)]
pub struct Interpreter {
    plan: Arc<Plan<'static>>,
    schema: Schema,
}

/// Rule packs that were compiled beside a schema.
#[derive(Clone, Debug)]
pub struct Rules {
    interpreter: Interpreter,
    texts: Beside,
    pack: Pack,
    warnings: Diagnostics,
    notes: Vec<String>,
}

impl Interpreter {
    /// Loads a schema.
    pub fn new(ir: Ir) -> Self {
        // A model needs a small part of a large schema's code, so each routine is planned when it first runs.
        let plan = Arc::new(Plan::owning(ir));
        let (code, corrections) = (Arc::clone(&plan), Arc::clone(&plan));
        let schema = Schema::with_code_on_demand(plan.declarations(), Box::new(move |it| code.forms(it)));
        Self { schema: schema.with_corrections(move || corrections.correction_tables()), plan }
    }

    /// The schema to read models with.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// Compiles the rule packs in these files or folders.
    pub fn rules(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Rules, Error> {
        self.beside(&paths.into_iter().try_fold(Beside::new(), Beside::pack)?)
    }

    /// Compiles a rule pack from memory. Diagnostics call it `name`.
    pub fn rules_from_text(&self, name: &str, text: &str) -> Result<Rules, Error> {
        self.beside(&Beside::new().pack_text(name, text))
    }

    /// Compiles an expression, in which an entity's name stands for the set of its instances. With the name of an
    /// entity as `this`, it is compiled as in a rule of that entity.
    pub fn expression(&self, text: &str, this: Option<&str>) -> Result<Expression, Error> {
        self.expression_with(Beside::new(), text, this)
    }

    fn expression_with(&self, packs: Beside, text: &str, this: Option<&str>) -> Result<Expression, Error> {
        let entity = |name: &str| {
            let mut all = self.ir().entities.iter();
            let found = all.find(|(_, it)| it.exchange_name.eq_ignore_ascii_case(name)).map(|(id, _)| id);
            let unknown = || Error::could_not_run(format!("{} has no entity {name}", self.schema.name()));
            found.or_else(|| self.ir().entity_named(name)).ok_or_else(unknown)
        };
        let Rules { pack, warnings, .. } =
            self.beside(&packs.expression(EXPRESSION, text, this.map(entity).transpose()?))?;
        Ok(Expression { pack, warnings })
    }

    /// The schema as it was compiled.
    #[doc(hidden)]
    pub fn ir(&self) -> &Ir {
        self.plan.ir()
    }

    /// The schema with all its code, as the text that `Schema::interpreted` takes.
    #[doc(hidden)]
    pub fn tables(&self) -> String {
        self.plan.tables()
    }

    /// Compiles packs and expressions.
    #[doc(hidden)]
    pub fn beside(&self, texts: &Beside) -> Result<Rules, Error> {
        let Extension { ir, warnings, notes } = texts.compile(self.ir())?;
        Ok(Rules { interpreter: self.clone(), texts: texts.clone(), pack: self.link(ir), warnings, notes })
    }

    /// The pack of an IR that was lowered beside this schema.
    #[doc(hidden)]
    pub fn link(&self, extended: Ir) -> Pack {
        let plan = Plan::owning(extended);
        Pack::with_code_on_demand(&self.schema, plan.addition(), Box::new(move |routine| plan.forms(routine)))
    }
}

impl fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Interpreter").field(&self.schema.name()).finish()
    }
}

impl Rules {
    /// What [`ValidateOptions::rules`](express_runtime::ValidateOptions::rules) takes.
    pub fn pack(&self) -> &Pack {
        &self.pack
    }

    /// What is doubtful in the packs, such as an entity that the schema lacks.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// A sentence on each of the packs' schemas that is passed over because it is for another schema.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// As [`Interpreter::expression`], with the functions, constants and derived attributes of the packs.
    pub fn expression(&self, text: &str, this: Option<&str>) -> Result<Expression, Error> {
        self.interpreter.expression_with(self.texts.clone(), text, this)
    }
}
