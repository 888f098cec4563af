//! Migrations between the IFC releases, whose plans the build has made.

use express_runtime::{Migrated, Migration, Result};

use crate::Release;
use crate::ifc::Model;

/// The names of two schemas, and the plan and the code that lead from the first to the second.
const PLANS: &[[&str; 4]] = include!(concat!(env!("OUT_DIR"), "/migrations.rs"));

/// Carries a model to another IFC release, as `expressc migrate` does.
///
/// ```no_run
/// use ifc_generated::{Release, ifc::Model};
///
/// let migrated = ifc_generated::migrate(Model::open("old.ifc")?, Release::Ifc4x3)?;
/// migrated.report().findings().iter().for_each(|finding| println!("{finding}"));
/// migrated.into_model()?.save("new.ifc")?;
/// # Ok::<(), ifc_generated::Error>(())
/// ```
pub fn migrate(model: Model, to: Release) -> Result<Migrated<Model>> {
    let (from, to) = (model.schema(), Model::schema_named(to.schema_name())?);
    let plan = PLANS.iter().find(|plan| plan[..2] == [from.name(), to.name()]);
    let [.., plan, code] = plan.expect("the build plans every pair of the module's schemas");
    let migration = Migration::from_tables(from, to, plan, code);
    Ok(migration.apply(model.into_untyped())?.map(Model::from_untyped))
}
