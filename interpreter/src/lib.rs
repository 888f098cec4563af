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

use express_parser::ir::Ir;
use express_runtime::Schema;

/// A schema whose rules are evaluated from `ir`.
pub fn load(ir: Ir) -> Schema {
    // A model needs a small part of a large schema's code, so each routine is planned when it first runs.
    let plan = express_planner::Plan::owning(ir);
    Schema::with_code_on_demand(plan.declarations(), Box::new(move |routine| plan.forms(routine)))
}
