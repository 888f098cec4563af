//! Generates the bindings that the tests use.

use express_codegen::Builder;

fn main() -> Result<(), express_codegen::Error> {
    let editions = Builder::new().input("editions/first.exp").input("editions/second.exp").quiet(true);
    editions.clone().compile()?;
    editions.merge(true).module("depot").compile()?;
    Builder::new().input("yard.exp").module("yard").compile()
}
