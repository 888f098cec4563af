//! Writes and reads a company's own sets and the official ones, in a model of each release: `acme MODEL…`
#![deny(warnings)]

mod acme {
    ifc_generated::express_runtime::include_schema!("acme");
}

use acme::{AcmeAnything, AcmeWall, Option_};
use ifc_generated::express_runtime::ErrorKind;
use ifc_generated::ifc::psets::{PEnumElementStatus, PsetWallCommon};
use ifc_generated::ifc::*;
use ifc_generated::ifc_concepts::{Bounded, Si};

fn main() -> anyhow::Result<()> {
    for path in std::env::args().skip(1) {
        let mut model = Model::open(path)?;
        let errors = model.validate().findings().len();
        let wall = model.all::<IfcWall>().next().expect("it has a wall").key();
        let finish = model.add(IfcMaterial::new("Paint"))?;
        model.set_property(wall, AcmeWall::HÖHE, Si(2.5))?;
        model.set_property(wall, AcmeWall::TYPE, [Option_::None, Option_::N2Leaves])?;
        model.set_property(
            wall,
            AcmeWall::RANGE,
            Bounded { lower: Some(Si(1.0)), upper: Some(Si(2.0)), set_point: None },
        )?;
        model.set_property(wall, AcmeWall::CURVE, [(1, "low"), (2, "high")])?;
        model.set_property(wall, AcmeWall::FINISH, finish)?;
        model.set_property(wall, AcmeWall::GAP, true)?;
        model.set_property(wall, AcmeWall::PIECES, 3.0)?;
        model.set_property(wall, AcmeAnything::NOTES, ["a", "b"])?;
        let status = model.set_property(wall, PsetWallCommon::STATUS, PEnumElementStatus::Existing);
        let is_ifc2x3 = model.schema().name() == "IFC2X3";
        assert_eq!(status.err().map(|it| it.kind()), is_ifc2x3.then_some(ErrorKind::Absent));

        let guid = model.get(wall)?.global_id()?.to_string();
        let model = Model::from_bytes(model.to_bytes())?;
        assert_eq!(model.validate().findings().len(), errors);
        let wall = model.by_guid::<IfcWall>(guid).expect("it was saved");
        let set = wall.pset::<AcmeWall>()?;
        assert_eq!(set.höhe()?.map(|it| it.si()), Some(2.5));
        assert_eq!(set.type_()?, [Option_::None, Option_::N2Leaves]);
        assert_eq!(set.range()?.and_then(|it| it.upper).map(|it| it.si()), Some(2.0));
        assert_eq!(set.curve()?, [(1, "low".into()), (2, "high".into())]);
        assert!(set.finish()?.expect("it was set").name()? == "Paint");
        assert_eq!((set.gap()?.and_then(|it| it.as_bool()), set.pieces()?), (Some(true), Some(3.0)));
        assert!(set.notes()?.is_empty() && set.parts()?.is_empty());
        assert_eq!(wall.pset::<AcmeAnything>()?.notes()?, ["a", "b"]);
    }
    println!("all hold");
    Ok(())
}
