//! One module for the curves and units of AP203, AP214 and AP242, from the schemas that `expressc fetch` saves.

const ENTITIES: [&str; 8] = [
    "b_spline_curve_with_knots",
    "geometric_representation_context",
    "global_unit_assigned_context",
    "length_unit",
    "plane_angle_unit",
    "rational_b_spline_curve",
    "representation",
    "si_unit",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = std::path::PathBuf::from(std::env::var("EXPRESS_SCHEMA_DIR")?);
    let oldest_first = ["ap203e1.exp", "ap214e3.exp", "ap203e2.exp", "ap242e4.exp"].map(|file| folder.join(file));
    let builder = oldest_first.iter().fold(express_codegen::Builder::new(), express_codegen::Builder::input);
    Ok(builder.merge(true).module("step").only(ENTITIES).quiet(true).compile()?)
}
