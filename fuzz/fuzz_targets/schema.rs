//! Compiles any text as a schema, going on past its errors.
#![no_main]

use express_parser::Compiler;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    expressc_fuzz::compile_and_generate(Compiler::new().text("fuzz.exp", text).keep_going(true).with_links());
});
