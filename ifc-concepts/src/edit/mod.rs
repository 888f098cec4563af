//! Edits that keep a model's relationships whole.

mod extract;
mod ownership;
mod properties;
mod record;
mod remove;

use express_runtime::{Parameter, Result, UntypedKey, UntypedModel};

pub use self::extract::extract;
pub use self::properties::{set_custom_property, set_property};
pub use self::remove::remove_product;
use crate::names::{ByName, Relation, name};
use crate::structure::CONTAINS;

/// Makes a GlobalId.
pub type NewId = fn() -> String;

/// Adds an IfcRoot with a new GlobalId, and with the owner history of `like`, which IFC2X3 requires.
fn add_root<'a>(
    model: &mut UntypedModel,
    entity: &str,
    like: UntypedKey,
    values: impl IntoIterator<Item = (&'a str, Parameter)>,
    new_id: NewId,
) -> Result<UntypedKey> {
    let history = model.resolve(like)?.members(name!(IfcRoot.OwnerHistory)).pop();
    let history = history.map_or(Parameter::Unset, |it| Parameter::Reference(it.key()));
    model.insert(
        entity,
        values.into_iter().chain([("GlobalId", Parameter::String(new_id())), ("OwnerHistory", history)]),
    )
}

/// Adds a relationship with one instance at each end.
fn relate(
    model: &mut UntypedModel,
    relation: &Relation,
    relating: UntypedKey,
    related: UntypedKey,
    new_id: NewId,
) -> Result<()> {
    let values = [
        (relation.relating.attribute, Parameter::Reference(relating)),
        (relation.related.attribute, Parameter::List(vec![Parameter::Reference(related)])),
    ];
    add_root(model, relation.relating.entity, related, values, new_id).map(drop)
}

fn contain(model: &mut UntypedModel, container: UntypedKey, element: UntypedKey, new_id: NewId) -> Result<()> {
    let existing = model.resolve(container)?.users(CONTAINS.relating).next().map(|it| it.key());
    match existing {
        Some(relation) => model.push_attribute(relation, CONTAINS.related.attribute, Parameter::Reference(element)),
        None => relate(model, &CONTAINS, container, element, new_id),
    }
}

/// Takes an instance from a list, however often it is there.
fn take_all(model: &mut UntypedModel, holder: UntypedKey, attribute: &str, member: UntypedKey) -> Result<()> {
    while model.take_attribute(holder, attribute, Parameter::Reference(member))? {}
    Ok(())
}
