//! Checks models against an EXPRESS schema that is loaded at run time, with the same findings as generated code.
//!
//! ```
//! use express_runtime::{OpenOptions, Source, UntypedModel};
//!
//! let text = "SCHEMA rods; ENTITY rod; size : REAL; WHERE positive : size > 0; END_ENTITY; END_SCHEMA;";
//! let mut compiled = express_parser::Compiler::new().text("rods.exp", text).compile()?;
//! let schema = express_interpreter::load(compiled.schemas.remove(0));
//!
//! let source = Source::from_bytes("ISO-10303-21; HEADER; ENDSEC; DATA; #1=ROD(-2.); ENDSEC; END-ISO-10303-21;")?;
//! let model = UntypedModel::read(&schema, source, &OpenOptions::new())?;
//! assert_eq!(model.validate_rule("rod.positive")?.findings()[0].instance, Some(1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An [`Interpreter`] also compiles rule packs and expressions beside its schema.
//!
//! ```
//! use express_runtime::{OpenOptions, Source, UntypedModel, ValidateOptions};
//!
//! let text = "SCHEMA rods; ENTITY rod; size : REAL; END_ENTITY; END_SCHEMA;";
//! let mut compiled = express_parser::Compiler::new().text("rods.exp", text).compile()?;
//! let interpreter = express_interpreter::Interpreter::new(compiled.schemas.remove(0));
//! let source = Source::from_bytes("ISO-10303-21; HEADER; ENDSEC; DATA; #1=ROD(7.); ENDSEC; END-ISO-10303-21;")?;
//! let model = UntypedModel::read(interpreter.schema(), source, &OpenOptions::new())?;
//!
//! let doubled = interpreter.expression("2 * size", Some("rod"))?;
//! assert_eq!(doubled.on(&model)?.value(model.instance(1))?.as_f64(), Some(14.0));
//!
//! let pack = "SCHEMA shop; ENTITY rod; WHERE fits : size <= 6; END_ENTITY; END_SCHEMA;";
//! let rules = interpreter.rules_from_text("shop.exp", pack)?;
//! let report = model.validate_with(&ValidateOptions::new().rules(rules.pack()));
//! assert!(report.findings().iter().any(|it| it.rule.as_deref() == Some("rod.fits")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module uses only those before it: expression, interpreter, migration.

mod expression;
mod interpreter;
#[cfg(feature = "migrate")]
mod migration;

use express_parser::ir::Ir;
use express_runtime::Schema;
pub use expression::{Evaluation, Expression};
pub use interpreter::{Interpreter, Rules};

/// A schema whose rules are evaluated from `ir`.
pub fn load(ir: Ir) -> Schema {
    Interpreter::new(ir).schema().clone()
}
