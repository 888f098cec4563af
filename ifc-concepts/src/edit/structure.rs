//! Giving an object another container, whole or host.

use express_runtime::{Result, UntypedKey, UntypedModel};

use super::editor::{NewId, edit, refuse};
use crate::names::{ByName, name};
use crate::structure::{
    self, ADHERES, AGGREGATES, CONTAINS, FILLS, NESTS, PROJECTS, VOIDS, direct_host, is_spatial, is_within,
};

/// Puts an element in a storey, a space or a site. A part thereby leaves its whole.
pub fn set_container(
    model: &mut UntypedModel,
    element: UntypedKey,
    container: UntypedKey,
    new_id: NewId,
) -> Result<()> {
    check_no_cycle(model, element, container)?;
    let instance = model.resolve(element)?;
    if is_spatial(instance) {
        return refuse(instance, "a spatial element is a part of another, not contained in it; use `set_whole`");
    } else if instance.is_of(name!(IfcFeatureElement)) {
        return refuse(instance, "a feature is in the container of its host; use `set_host`");
    }
    let is_part = instance.is_of(name!(IfcElement)) && structure::whole(instance)?.is_some();
    if is_part && structure::container(instance)? == Some(model.resolve(container)?) {
        return Ok(());
    }
    // A door is placed relative to its opening, whatever contains it.
    let follows = direct_host(instance)?.map_or(container, |it| it.key());
    edit(model, new_id, |editor| {
        if is_part {
            [&AGGREGATES, &NESTS].into_iter().try_for_each(|it| editor.leave(it, element, None).map(drop))?;
        }
        if editor.leave(&CONTAINS, element, Some(container))? {
            return Ok(());
        }
        editor.rebase(element, follows)?;
        editor.join(&CONTAINS, container, &[element])
    })
}

/// Makes an object a part of another. An element thereby leaves its container for that of its whole.
pub fn set_whole(model: &mut UntypedModel, part: UntypedKey, whole: UntypedKey, new_id: NewId) -> Result<()> {
    check_no_cycle(model, part, whole)?;
    let (instance, outer) = (model.resolve(part)?, model.resolve(whole)?);
    let (is_element, is_outer_spatial) =
        (instance.is_of(name!(IfcElement)), is_spatial(outer) || outer.is_of(name!(IfcProject)));
    if instance.is_of(name!(IfcProject)) {
        return refuse(instance, "a project is a part of nothing");
    } else if instance.is_of(name!(IfcFeatureElement)) {
        return refuse(instance, "a feature has a host, not a whole; use `set_host`");
    } else if is_spatial(instance) && !is_outer_spatial {
        return refuse(instance, &format!("it can be a part of a project or a spatial element, not of {outer:?}"));
    } else if is_element && is_outer_spatial {
        return refuse(instance, &format!("an element cannot be a part of {outer:?}; use `set_container`"));
    }
    edit(model, new_id, |editor| {
        if is_element {
            editor.leave(&CONTAINS, part, None)?;
        }
        let is_aggregated = editor.leave(&AGGREGATES, part, Some(whole))?;
        let is_nested = editor.leave(&NESTS, part, Some(whole))?;
        editor.rebase(part, whole)?;
        if is_aggregated || is_nested { Ok(()) } else { editor.join(&AGGREGATES, whole, &[part]) }
    })
}

/// Makes an opening void an element, another feature belong to one, or an element fill an opening.
pub fn set_host(model: &mut UntypedModel, element: UntypedKey, host: UntypedKey, new_id: NewId) -> Result<()> {
    check_no_cycle(model, element, host)?;
    let instance = model.resolve(element)?;
    let of_feature = [&VOIDS, &PROJECTS, &ADHERES].into_iter().find(|it| it.related.admits(instance));
    if of_feature.is_none() && !FILLS.relating.admits(model.resolve(host)?) {
        return refuse(
            instance,
            &format!("it is no feature, so its host must be an opening, not {:?}", model.resolve(host)?),
        );
    }
    if VOIDS.related.admits(instance) && VOIDS.related.admits(model.resolve(host)?) {
        return refuse(instance, &format!("{:?} is a void itself, so it cannot be voided", model.resolve(host)?));
    }
    let (relation, is_part) = (of_feature.unwrap_or(&FILLS), structure::whole(instance)?.is_some());
    edit(model, new_id, |editor| {
        if editor.leave(relation, element, Some(host))? {
            return Ok(());
        }
        if of_feature.is_some() {
            editor.leave(&CONTAINS, element, None)?;
        }
        if !is_part {
            editor.rebase(element, host)?;
        }
        editor.join(relation, host, &[element])
    })
}

fn check_no_cycle(model: &UntypedModel, inner: UntypedKey, outer: UntypedKey) -> Result<()> {
    let (inner, outer) = (model.resolve(inner)?, model.resolve(outer)?);
    if is_within(outer, inner) {
        refuse(inner, &format!("within {outer:?}, it would be within itself"))
    } else {
        Ok(())
    }
}
