//! Removing a product.

use std::collections::{BTreeMap, BTreeSet};

use express_runtime::{ErrorKind, Instance, List, Result, UntypedKey, UntypedModel, Value, reflect};

use super::editor::{Editor, NewId, edit, keys};
use super::ownership::{closure, dependants, hosts, stands_alone};
use super::sweep::Sweep;
use crate::names::{ByName, chain};
use crate::placement::{Frame, PLACEMENT, RELATIVE_TO};
use crate::structure::{CONTAINS, FILLS, container, host, is_spatial, parent, whole};

/// Removes a product with its parts and openings, and all that only they used.
pub fn remove_product(model: &mut UntypedModel, product: UntypedKey, new_id: NewId) -> Result<()> {
    let product = model.resolve(product)?;
    let products = closure([product], |product, going| {
        dependants(product).filter(|&part| hosts(part).all(|host| going.contains(&host))).collect()
    });
    let homeless = homeless(product, &products)?;
    let fillings = keys(products.iter().flat_map(|&it| FILLS.down(it)).filter(|it| !products.contains(it)));
    let (placements, products) = (keys(products.iter().flat_map(|it| it.members(PLACEMENT))), keys(products));
    edit(model, new_id, |editor| {
        for (&container, elements) in &homeless {
            // A relationship that holds only what goes will go too, and cannot take them.
            let instance = editor.get(container)?;
            let members = instance
                .users(CONTAINS.relating)
                .next()
                .and_then(|it| it.read::<List<Value>>(CONTAINS.related).ok()?);
            let is_staying =
                |it: Value<'_>| it.as_instance().is_some_and(|it| products.binary_search(&it.key()).is_err());
            match members.into_iter().flatten().flatten().any(is_staying) {
                true => editor.join(&CONTAINS, container, elements)?,
                false => editor.relate(&CONTAINS, container, elements)?,
            }
        }
        editor.remove_placed(&products, &placements)
    })?;
    // A door without its opening should not move with the wall any more. If this is refused, it is still in its place.
    for filling in fillings {
        _ = edit(model, new_id, |editor| {
            let parent = parent(editor.get(filling)?)?.map(Instance::key);
            parent.map_or(Ok(()), |parent| editor.rebase(filling, parent))
        });
    }
    Ok(())
}

/// The elements that stay and would lose their container, by the nearest container that stays.
fn homeless<'m>(
    product: Instance<'m>,
    going: &BTreeSet<Instance<'m>>,
) -> Result<BTreeMap<UntypedKey, Vec<UntypedKey>>> {
    let fillings = going.iter().flat_map(|&it| FILLS.down(it)).filter(|&it| CONTAINS.up(it).is_empty());
    let fillings = fillings.filter(|&it| matches!(host(it), Ok(Some(host)) if going.contains(&host)));
    let elements: BTreeSet<_> = going.iter().flat_map(|&it| CONTAINS.down(it)).chain(fillings).collect();
    let (mut homeless, mut stranded) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for &element in elements.difference(going) {
        let Some(old) = container(element)? else { continue };
        match chain(old, "wholes and parts", whole)?.into_iter().find(|it| !going.contains(it) && is_spatial(*it)) {
            Some(new) => homeless.entry(new.key()).or_default().push(element.key()),
            None => stranded.push(element),
        }
    }
    let Some(first) = stranded.first() else { return Ok(homeless) };
    let others = if stranded.len() > 1 { format!(" and {} more", stranded.len() - 1) } else { String::new() };
    let message = format!("{first:?}{others} would be left with no container; move or remove what it contains first");
    Err(reflect::error(product, ErrorKind::InUse, &message))
}

impl Editor<'_> {
    /// Removes some products, and those of some placements that then place no product.
    pub fn remove_placed(&mut self, products: &[UntypedKey], placements: &[UntypedKey]) -> Result<()> {
        let resolved = |keys: &[UntypedKey]| keys.iter().map(|&key| self.get(key)).collect::<Result<BTreeSet<_>>>();
        let (products, mut vacant) = (resolved(products)?, resolved(placements)?);
        vacant.retain(|it| it.is_of(RELATIVE_TO) && it.users(PLACEMENT).all(|user| products.contains(&user)));
        // A door stays where it is when its wall goes. IFC2X3 allows no placement that places nothing, so the
        // door's own takes over those that it was relative to.
        let (mut moved, mut sweep) = (Vec::new(), Sweep::new(stands_alone));
        for placement in vacant.iter().flat_map(|it| it.users(RELATIVE_TO)) {
            if !vacant.contains(&placement) && placement.is_of(RELATIVE_TO) {
                let mut links = chain(placement, "placements", |it| it.link(RELATIVE_TO))?;
                let count = 1 + links[1..].iter().take_while(|it| vacant.contains(it)).count();
                let base = links.get(count).copied();
                links.truncate(count);
                moved.push((placement, Frame::along(&links)?, base.map(Instance::key)));
                sweep.cut.extend(placement.references().map(|target| (placement, target)));
                sweep.pinned.extend(base);
            }
        }
        let freed: Vec<_> = sweep.cut.iter().map(|&(_, target)| target).collect();
        let mut steps = sweep.run(products, freed.into_iter().chain(vacant).collect())?;
        // A placement between two that go may go as well, and then needs no new axes.
        let moved = moved.into_iter().filter(|(placement, ..)| !sweep.going.contains(placement));
        for (placement, frame, base) in moved.map(|(it, frame, base)| (it.key(), frame, base)).collect::<Vec<_>>() {
            self.rewrite_placement(placement, frame, base)?;
        }
        self.steps.append(&mut steps);
        Ok(())
    }
}
