//! Rule packs as Rust: their tables and their native code, which need no generated type.

use express_parser::ir::Ir;
use express_planner::Plan;

use crate::logic;
use crate::names::Names;
use crate::selection::Selection;

const FUNCTION: &str = "    /// The rule pack for a model's schema, to give to `ValidateOptions::rules`.
    ///
    /// It is an error if the pack was not compiled for that schema.
    pub fn rule_pack(schema: &rt::Schema) -> rt::Result<::express_runtime::Pack> {
        rt::native::Embedded::choose(&ALL, schema)
    }
";

/// The items that give a module the function `rule_pack`. Each IR has the packs as they apply to one schema.
pub(crate) fn items(extended: &[Ir]) -> String {
    let entry = |(number, ir): (usize, &Ir)| {
        let name = &ir.root().name;
        format!("        rt::native::Embedded::new({name:?}, schema_{number}::TABLES, schema_{number}::NATIVE),\n")
    };
    let entries: String = extended.iter().enumerate().map(entry).collect();
    let modules: String = extended.iter().enumerate().map(|(number, ir)| module(number, ir)).collect();
    format!(
        "\n#[allow(unused_imports)]\npub use self::generated_pack::rule_pack;\n\n\
         #[allow(dead_code, clippy::too_many_arguments, clippy::upper_case_acronyms, reason = \"the pack chooses\")]\n\
         mod generated_pack {{\n    use ::express_runtime::support as rt;\n\n    rt::require_version!({});\n\n\
         {FUNCTION}\n    static ALL: [rt::native::Embedded; {}] = [\n{entries}    ];\n{modules}}}\n",
        express_planner::VERSION,
        extended.len()
    )
}

/// The schema's functions that the pack calls are translated again, so that it serves any bindings, or none.
fn module(number: usize, ir: &Ir) -> String {
    let (plan, names) = (Plan::new(ir), Names::new(ir));
    let functions = logic::function_names(&names);
    let native = logic::Module::new(ir, &plan, &names, &functions).text(&Selection::of_addition(ir));
    let indented = native.lines().map(|line| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") });
    format!(
        "\n    mod schema_{number} {{\n        pub static NATIVE: &super::rt::native::Native = &native::NATIVE;\n{}\n        \
         pub const TABLES: &str = r\"\n{}\";\n    }}\n",
        indented.collect::<String>(),
        plan.pack_tables()
    )
}
