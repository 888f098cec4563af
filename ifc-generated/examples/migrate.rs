//! Carries a model to another IFC release: `migrate IN OUT RELEASE`.

use ifc_generated::ifc::Model;

fn main() -> anyhow::Result<()> {
    let [_, input, output, release] = &std::env::args().collect::<Vec<_>>()[..] else {
        anyhow::bail!("usage: migrate IN OUT ifc2x3|ifc4|ifc4x3");
    };
    let migrated = ifc_generated::migrate(Model::open(input)?, release.parse()?)?;
    for finding in migrated.report().findings() {
        println!("{finding}");
    }
    Ok(migrated.into_model()?.save(output)?)
}
