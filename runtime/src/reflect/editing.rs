//! What an edit of several records needs, so that it can be refused before the first of them changes.

use crate::schema::{AttributeId, TypeKind};
use crate::{Instance, Parameter, Result, UntypedKey, UntypedModel};

/// Whether an attribute's type, or that of its members, takes an instance.
pub fn admits(attribute: AttributeId, instance: Instance<'_>) -> bool {
    let tables = instance.model.tables();
    let mut kind = &tables[tables[attribute].ty].kind;
    if let TypeKind::Aggregate(aggregate) = kind {
        kind = &tables[aggregate.member].kind;
    }
    match kind {
        TypeKind::Entity(entity) => instance.shape().is(*entity),
        TypeKind::Select(select) => instance.shape().is_in(select.id),
        kind => matches!(kind, TypeKind::GenericEntity | TypeKind::Any),
    }
}

/// Gives the error that setting the attribute would, and changes nothing.
pub fn check_value(model: &UntypedModel, key: UntypedKey, attribute: &str, value: &Parameter) -> Result<()> {
    model.check_value(key, attribute, value)
}

/// Adds a record from all its values in order. A partial schema need not declare its entity.
pub fn add_in_order(model: &mut UntypedModel, entity: &'static str, values: &[Parameter]) -> Result<UntypedKey> {
    model.add_in_order(entity, values)
}

/// Copies instances of `source` with all that they refer to, and returns the new ones. What has a `stand_in` in the
/// model is not copied. `adapt` may change a record's values, whose references are to either model.
pub fn import_all<'s>(
    model: &mut UntypedModel,
    source: &'s UntypedModel,
    roots: &[Instance<'s>],
    stand_in: &dyn Fn(Instance<'s>) -> Option<UntypedKey>,
    adapt: &dyn Fn(Instance<'s>, &mut Vec<Parameter>) -> Result<()>,
) -> Result<Vec<UntypedKey>> {
    model.import_all(source, roots, stand_in, adapt)
}
