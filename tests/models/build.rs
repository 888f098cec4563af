//! Generates the bindings that the tests use.

use express_codegen::Builder;

fn main() -> Result<(), express_codegen::Error> {
    let editions = Builder::new().input("editions/first.exp").input("editions/second.exp").quiet(true);
    editions.clone().compile()?;
    editions.merge(true).module("depot").compile()?;
    // Stand-ins for the releases in the `ifc` module: their names and XML configurations, and one entity.
    let releases =
        ifc_releases::Release::ALL.iter().map(|it| it.schema_name()).fold(Builder::new(), |builder, name| {
            builder.text(name, format!("SCHEMA {name}; ENTITY IfcWall; Name : STRING; END_ENTITY; END_SCHEMA;"))
        });
    let releases = ifc_releases::xml_configurations().fold(releases, Builder::xml_configuration);
    releases.merge(true).module("releases").compile()?;
    Builder::new().input("yard.exp").module("yard").compile()
}
