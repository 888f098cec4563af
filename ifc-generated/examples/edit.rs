//! Rates one wall, removes another, and saves the result and the first wall alone: `edit MODEL GUID GUID OUT EXTRACT`

use ifc_generated::Error;
use ifc_generated::ifc::psets::PsetWallCommon;
use ifc_generated::ifc::*;

fn main() -> Result<(), Error> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, first, second, output, extract] = &arguments[..] else {
        panic!("usage: edit MODEL GUID GUID OUT EXTRACT")
    };
    let mut model = Model::open(input)?;
    let rated = model.by_guid::<IfcWall>(first).expect("no such wall").key();
    let removed = model.by_guid::<IfcWall>(second).expect("no such wall").key();

    model.set_property(rated, PsetWallCommon::FIRE_RATING, "REI 90")?;
    model.remove_product(removed)?;
    model.save(output)?;
    model.extract([rated])?.save(extract)
}
