#![allow(clippy::all, reason = "these programs are frozen, however the API grows")]

use express_runtime::Result;

#[allow(dead_code, reason = "they have only to compile")]
mod programs {
    mod append;
    mod open;
    mod tour;
    mod validate;
}

mod yard {
    express_runtime::include_schema!("yard_v2");
}

/// Each instance with all its values.
fn contents(path: &str) -> Result<Vec<String>> {
    let model = yard::Model::open(path)?;
    assert!(model.is_complete() && model.validate().findings().is_empty(), "{path}");
    let show = |it: express_runtime::Instance<'_>| {
        let values = it.parameters().map(|(_, value)| Ok(value?.to_string())).collect::<Result<Vec<_>>>()?;
        Ok(format!("#{} {} {values:?}", it.id(), it.entity_name()))
    };
    let mut all = model.instances().map(show).collect::<Result<Vec<_>>>()?;
    all.sort();
    Ok(all)
}

#[test]
fn what_the_release_saved_opens_whole() -> Result<()> {
    let original = contents("yard.stp")?;
    assert!(original.len() > 5);
    for file in ["yard.xml", "yard.xml.zip", "yard.stp.gz"] {
        assert_eq!(contents(&format!("saved/{file}"))?, original, "{file}");
    }
    Ok(())
}
