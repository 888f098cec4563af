//! Trees, placements, units, colours and extraction, on small models of a stand-in for AP214 and on real exports.

mod colours;
mod exports;
mod trees;
mod units;

use std::sync::LazyLock;

use express_runtime::{OpenOptions, Schema, Source, UntypedModel};

static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
    let compiler = express_parser::Compiler::new().text("step.exp", include_str!("../../../tests/manual/step.exp"));
    express_interpreter::load(compiler.compile().unwrap().schemas.remove(0))
});

/// `#1` is a context in millimetres, `#2` one in inches, `#3` the origin, and `#4` a count of four.
const COMMON: &str = "
    #1=GLOBAL_UNIT_ASSIGNED_CONTEXT('','',(#5)); #2=GLOBAL_UNIT_ASSIGNED_CONTEXT('','',(#6));
    #3=AXIS2_PLACEMENT_3D('',#8,$,$); #4=MEASURE_WITH_UNIT(COUNT_MEASURE(4.),#9);
    #5=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
    #6=(CONVERSION_BASED_UNIT('INCH',#7)LENGTH_UNIT()NAMED_UNIT($)); #7=MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#5);
    #8=CARTESIAN_POINT('',(0.,0.,0.)); #9=NAMED_UNIT($);";

fn model(records: &[&str]) -> UntypedModel {
    let text = format!("ISO-10303-21;HEADER;ENDSEC;DATA;{COMMON}{}ENDSEC;END-ISO-10303-21;", records.concat());
    UntypedModel::read(&SCHEMA, Source::from_bytes(text).unwrap(), &OpenOptions::new()).unwrap()
}

/// Six records from `#id`: the definition first, and then its representation, which has the origin and `items`.
fn product(id: u32, name: &str, context: u32, items: &str) -> String {
    let [representation, formation, product, shape] = [1, 2, 3, 4].map(|it| id + it);
    format!(
        "#{id}=PRODUCT_DEFINITION('',$,#{formation},$); #{representation}=SHAPE_REPRESENTATION('',(#3{items}),#{context});
         #{formation}=PRODUCT_DEFINITION_FORMATION('',$,#{product}); #{product}=PRODUCT('{name}','{name}',$,());
         #{shape}=PRODUCT_DEFINITION_SHAPE('',$,#{id}); #{}=SHAPE_DEFINITION_REPRESENTATION(#{shape},#{representation});",
        id + 5
    )
}

fn usage(id: u32, whole: u32, part: u32) -> String {
    format!("#{id}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',$,#{whole},#{part},$);")
}

/// Places the usage `#id`, by the relationship `#id + 1` between two representations and two items.
fn placed(id: u32, [first, second]: [u32; 2], [from, to]: [u32; 2]) -> String {
    let [relationship, operator, shape, placing] = [1, 2, 3, 4].map(|it| id + it);
    format!(
        "#{relationship}=(REPRESENTATION_RELATIONSHIP('',$,#{first},#{second})
         REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{operator})SHAPE_REPRESENTATION_RELATIONSHIP());
         #{operator}=ITEM_DEFINED_TRANSFORMATION('',$,#{from},#{to}); #{shape}=PRODUCT_DEFINITION_SHAPE('',$,#{id});
         #{placing}=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{relationship},#{shape});"
    )
}

/// The placement `#id`, so far along x.
fn along(id: u32, x: f64) -> String {
    format!("#{id}=AXIS2_PLACEMENT_3D('',#{0},$,$); #{0}=CARTESIAN_POINT('',({x:?},0.,0.));", id + 1)
}

/// The solid `#id`, with the faces `#id + 2` and `#id + 3`.
fn solid(id: u32) -> String {
    let [shell, a, b] = [1, 2, 3].map(|it| id + it);
    format!(
        "#{id}=MANIFOLD_SOLID_BREP('',#{shell}); #{shell}=CONNECTED_FACE_SET('',(#{a},#{b})); #{a}=FACE(''); #{b}=FACE('');"
    )
}
