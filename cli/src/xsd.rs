//! `expressc xsd`

use express_codegen::Builder;

use crate::failure::{Failure, Outcome};
use crate::inputs::{self, Inputs};
use crate::output::Output;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let compiled = inputs::compile_with_defects(args.inputs.compiler())?;
    let [ir] = &compiled.schemas[..] else {
        let names: Vec<_> = compiled.schemas.iter().map(|ir| ir.root().name.as_str()).collect();
        return Err(Failure::cannot_run(format!("an XSD is of one schema, and the inputs hold {}", names.join(", "))));
    };
    if ir.xml.read_only {
        let name = &ir.root().name;
        writeln!(
            Output::stderr(),
            "note: this is the default mapping; the published XSD of {name} has an older layout"
        );
    }
    for xsd in Builder::new().xsd_from(compiled).map_err(Failure::cannot_run)? {
        write!(out, "{}", xsd.text);
    }
    Ok(())
}
