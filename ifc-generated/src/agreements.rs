//! buildingSMART's normative rules, on a model of an official release.

use express_runtime::{ErrorKind, Pack, Report, Result, Schema, UntypedModel, ValidateOptions, reflect};

/// Gives one release's pack, unless the schema is another.
type PackFor = fn(&Schema) -> Result<Pack>;

include!(concat!(env!("OUT_DIR"), "/agreements.rs"));

pub(crate) fn validate(model: &UntypedModel, options: &ValidateOptions<'_>) -> Result<Report> {
    let pack = PACKS.iter().find_map(|pack_for| pack_for(model.schema()).ok()).ok_or_else(|| {
        let message = "the agreements need a whole release's bindings, from the feature `ifc` or one such as `ifc4`";
        reflect::model_error(model, ErrorKind::Schema, message)
    })?;
    let mut report = model.validate_with(&options.clone().rules(&pack));
    ifc_concepts::support::check_agreements(model, true, options, &mut report);
    Ok(report)
}
