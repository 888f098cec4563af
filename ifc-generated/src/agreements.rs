//! buildingSMART's normative rules, on a model of an official release.

use express_runtime::{ErrorKind, Pack, Report, Result, UntypedModel, ValidateOptions, reflect};

/// Each schema's name, its number of entities, and the tables of its pack.
const PACKS: &[(&str, usize, &str)] = include!(concat!(env!("OUT_DIR"), "/agreements.rs"));

pub(crate) fn validate(model: &UntypedModel, options: &ValidateOptions<'_>) -> Result<Report> {
    let schema = model.schema();
    // The embedded subset has the name of a release, and not its entities.
    let is_own = |(name, entities, _): &&(&str, usize, &str)| {
        *name == schema.name() && *entities == reflect::entities(schema).count()
    };
    let (.., tables) = PACKS.iter().find(is_own).ok_or_else(|| {
        let message =
            "the agreements need the bindings of a whole release, from the feature `ifc` or one such as `ifc4`";
        reflect::model_error(model, ErrorKind::Schema, message)
    })?;
    let pack = Pack::from_tables(schema, *tables);
    let mut report = model.validate_with(&options.clone().rules(&pack));
    ifc_concepts::support::check_agreements(model, true, options, &mut report);
    Ok(report)
}
