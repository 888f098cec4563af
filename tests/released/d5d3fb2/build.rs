fn main() -> Result<(), express_codegen::Error> {
    express_codegen::compile(["workshop.exp", "step.exp", "yard.exp"])
}
