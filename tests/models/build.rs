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
    // Stand-ins for two editions of AP203, which the catalogue knows by their names.
    let protocols = ["ap203e1", "ap203e2"].map(|it| ifc_releases::Published::named(it).and_then(|it| it.schema_name()));
    let mut protocols = protocols
        .into_iter()
        .flatten()
        .zip(["", include_str!("complex.txt")])
        .map(|(name, more)| (name, format!("SCHEMA {name}; ENTITY product; END_ENTITY; {more} END_SCHEMA;")));
    let both = protocols.clone().fold(Builder::new(), |builder, (name, text)| builder.text(name, text));
    both.merge(true).module("ap203").quiet(true).compile()?;
    let (name, second) = protocols.nth(1).expect("both are in the catalogue");
    Builder::new().text(name, second).only(["knotted"]).module("knotted_only").quiet(true).compile()?;
    let club =
        Builder::new().earlier_with_map("versions/club-1.exp", "versions/club-1.map").earlier("versions/club-2.exp");
    club.input("versions/club-3.exp").compile()?;
    Builder::new().input("yard.exp").module("yard").compile()
}
