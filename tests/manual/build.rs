//! Generates the bindings of the manual's schemas. `workshop.exp` is a copy, as a packaged crate cannot reach `docs/`.

fn main() -> Result<(), express_codegen::Error> {
    express_codegen::Builder::new()
        .input("step.exp")
        .rules("acme_parts.exp")
        .rules_only(true)
        .module("acme")
        .compile()?;
    express_codegen::compile(["workshop.exp", "step.exp"])
}
