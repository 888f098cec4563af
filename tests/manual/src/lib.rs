//! Each page is the documentation of a module, so that `cargo test` runs its Rust examples.

macro_rules! pages {
    ($($module:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../../", $path))]
        mod $module {}
    )*};
}

pages! {
    readme: "README.md",
    bindings: "docs/bindings.md",
    complex_instances: "docs/complex-instances.md",
    concepts: "docs/concepts.md",
    editing: "docs/editing.md",
    eval: "docs/eval.md",
    mapping: "docs/mapping.md",
    models: "docs/models.md",
    own_schema: "docs/own-schema.md",
    property_sets: "docs/property-sets.md",
    recipes: "docs/recipes.md",
    rule_packs: "docs/rule-packs.md",
    ids: "docs/ids.md",
    step: "docs/step.md",
    views: "docs/views.md",
}

#[test]
fn the_manual_shows_the_schema_that_is_compiled() {
    assert!(include_str!("../../../docs/mapping.md").contains(include_str!("../workshop.exp")));
}

#[test]
fn the_manual_shows_the_packs_that_are_run() {
    for pack in [include_str!("../acme_buildings.exp"), include_str!("../acme_parts.exp")] {
        assert!(include_str!("../../../docs/rule-packs.md").contains(pack));
    }
}

#[test]
fn the_manual_reads_the_house_that_it_links_to() {
    assert_eq!(include_str!("../house.ifc"), include_str!("../../../ifc-generated/examples/house.ifc"));
}
