//! What the targets share.

use express_codegen::Builder;
use express_parser::Compiler;

/// Inputs either get a report that is safe to print, or compile to code that parses.
pub fn compile_and_generate(compiler: Compiler) {
    match compiler.compile() {
        Ok(compiled) => {
            assert_printable(&compiled.warnings.to_string());
            _ = Builder::new().long_form_from(&compiled);
            match Builder::new().generate_from(compiled) {
                Ok(generated) => {
                    for module in generated.modules {
                        syn::parse_file(&module.source).unwrap();
                    }
                }
                Err(error) => assert!(error.to_string().starts_with("two schemas"), "{error}"),
            }
        }
        Err(error) => assert_printable(&error.to_string()),
    }
}

/// Checks that nothing in `text` could drive a terminal.
pub fn assert_printable(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
}
