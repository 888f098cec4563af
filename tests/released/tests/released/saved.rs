//! The files in `saved/` were written by the release.

use express_runtime::{Parameter, Result};

use crate::yard::*;

#[test]
fn what_the_release_saved_opens_whole() -> Result<()> {
    for file in ["edited.stp", "edited.stpZ", "edited-utf16.stp"] {
        let model = Model::open(format!("saved/{file}"))?;
        assert!(model.is_complete() && model.validate().is_valid(), "{file}");
        assert_eq!((model.len(), &*model.header().name), (12, "Cour d'été"), "{file}");
        assert_eq!(model.by_id::<Thing>(11).unwrap().name()?, "it's D:\\é 支架 😀\n");
        let sample = model.by_id::<Sample>(8).unwrap();
        assert_eq!((sample.amount()?, **sample.reach()?), (3.0, 1e-7));
        assert!(matches!(model.by_id::<Note>(12).unwrap().about()?, Content::Label(it) if *it == "a"));
    }
    Ok(())
}

#[test]
fn and_saves_to_the_same_bytes_until_it_is_edited() -> Result<()> {
    for file in ["saved/edited.stp", "saved/edited-utf16.stp"] {
        let mut model = Model::open(file)?;
        assert_eq!(model.to_bytes(), std::fs::read(file).unwrap());
        model.insert("thing", [("name", Parameter::String("New".into()))])?;
        assert_eq!(Model::from_bytes(model.to_bytes())?.len(), 13);
    }
    Ok(())
}
