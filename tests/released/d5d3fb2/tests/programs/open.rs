//! Opens a model with the bindings for its release, and counts its instances: `open MODEL`

use ifc_generated::express_runtime::{OpenOptions, Source, UntypedModel};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = Source::open(std::env::args_os().nth(1).ok_or("usage: open MODEL")?)?;
    let schema = ifc_generated::schema_for(&source.header())?;
    let model = UntypedModel::read(schema, source, &OpenOptions::new().any_schema(true))?;
    println!("{} instances of {}", model.len(), schema.name());
    Ok(())
}
