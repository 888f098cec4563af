//! Putting a product somewhere, and keeping it there when it gets another parent.

use express_runtime::support::ToParameter;
use express_runtime::{Instance, Parameter, Result, UntypedKey, UntypedModel};

use super::editor::{Editor, NewId, edit, keys, refuse};
use super::ownership::dependants;
use crate::Matrix;
use crate::names::{ByName, chain, name};
use crate::placement::{AXES, Frame, PLACEMENT, RELATIVE_TO, bases};
use crate::structure::{CONTAINS, FILLS, parent};
use crate::units::Scale;

/// What a placement is relative to, and where that is in the world.
type Base = (Option<UntypedKey>, Frame);

const WORLD: Base = (None, Frame::WORLD);

/// Places a product in world coordinates and metres. All else stays where it is.
pub fn set_placement(model: &mut UntypedModel, product: UntypedKey, matrix: Matrix, new_id: NewId) -> Result<()> {
    let frame = frame_for(model.resolve(product)?, matrix)?;
    edit(model, new_id, |editor| editor.place(product, frame, false))
}

/// The same, but what is placed relative to the product moves with it.
pub fn move_product(model: &mut UntypedModel, product: UntypedKey, matrix: Matrix, new_id: NewId) -> Result<()> {
    let frame = frame_for(model.resolve(product)?, matrix)?;
    edit(model, new_id, |editor| editor.place(product, frame, true))
}

fn frame_for(product: Instance<'_>, matrix: Matrix) -> Result<Frame> {
    let message =
        "a placement needs right-handed axes of length 1 at right angles, a finite origin, and the last row 0 0 0 1";
    Frame::of_matrix(matrix, Scale::at(product, "Length")?).ok_or_else(|| product.fault(message))
}

/// A placement as a base for `own`. One that rests on `own` cannot be, and a flat one may carry only flat ones.
fn as_base<'m>(placement: Instance<'m>, own: Option<Instance<'m>>) -> Result<Option<Base>> {
    let is_flat = placement.members(AXES).iter().any(|it| it.is_of(name!(IfcAxis2Placement2D)));
    if is_flat || bases(placement)?.into_iter().any(|it| Some(it) == own) {
        return Ok(None);
    }
    Ok(Frame::in_world(placement)?.map(|frame| (Some(placement.key()), frame)))
}

/// The placement of an object, or of the nearest of its parents that has one that can be a base for `own`.
fn base_at<'m>(object: Option<Instance<'m>>, own: Option<Instance<'m>>) -> Result<Base> {
    for outer in object.map_or(Ok(Vec::new()), |it| chain(it, "wholes and parts", parent))? {
        if let Some(base) = outer.link(PLACEMENT)?.map_or(Ok(None), |it| as_base(it, own))? {
            return Ok(base);
        }
    }
    Ok(WORLD)
}

/// What has an object as its parent.
fn children(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let all = dependants(object).chain(FILLS.down(object)).chain(CONTAINS.down(object));
    all.filter(move |&it| parent(it).is_ok_and(|it| it == Some(object)))
}

/// Whether a placement is a local one that no other product has.
fn is_own<'m>(placement: Instance<'m>, product: Instance<'m>) -> bool {
    placement.is_of(RELATIVE_TO) && placement.users(PLACEMENT).all(|user| user == product)
}

impl Editor<'_> {
    /// Makes a product's placement relative to that of a new parent, and leaves it where it is in the world.
    pub fn rebase(&mut self, product: UntypedKey, parent: UntypedKey) -> Result<()> {
        // Where it has no placement, those of what is within it rested on its old parent's.
        let (mut pending, mut seen) = (vec![product], rustc_hash::FxHashSet::default());
        while let Some(key) = pending.pop() {
            let next = self.get(key)?;
            match next.link(PLACEMENT)? {
                _ if !seen.insert(key) => {}
                Some(own) => self.put_on(key, base_at(Some(self.get(parent)?), Some(own))?)?,
                None => pending.append(&mut keys(children(next))),
            }
        }
        Ok(())
    }

    /// One that rests on a grid or an alignment stays on that.
    fn put_on(&mut self, product: UntypedKey, (base, frame): Base) -> Result<()> {
        let Some(own) = self.get(product)?.link(PLACEMENT)?.filter(|it| it.is_of(RELATIVE_TO)) else { return Ok(()) };
        let old = own.link(RELATIVE_TO)?;
        if old.map(Instance::key) == base || old.is_some_and(|it| !it.is_of(RELATIVE_TO)) {
            return Ok(());
        }
        Frame::in_world(own)?.map_or(Ok(()), |world| self.give(product, world.relative_to(frame), base).map(drop))
    }

    /// Gives a product that has no placement one at its parent's origin.
    pub fn ensure_placed(&mut self, product: UntypedKey) -> Result<()> {
        match self.get(product)?.link(PLACEMENT)? {
            Some(_) => Ok(()),
            None => self.place(product, base_at(parent(self.get(product)?)?, None)?.1, false),
        }
    }

    fn place(&mut self, key: UntypedKey, world: Frame, moves_others: bool) -> Result<()> {
        let product = self.get(key)?;
        let own = product.link(PLACEMENT)?;
        let kept = own.map_or(Ok(None), |it| it.link(RELATIVE_TO))?.map_or(Ok(None), |it| as_base(it, own))?;
        let (base, frame) = kept.map_or_else(|| base_at(parent(product)?, own), Ok)?;
        let (old, is_reused) = (own.map_or(Ok(None), Frame::in_world)?, own.is_some_and(|it| is_own(it, product)));
        let is_left_vacant = own.is_some_and(|own| !is_reused && own.users(PLACEMENT).all(|user| user == product));

        // The placements that will be relative to the product's, each with the product that it is given to, if that
        // must be named, and with where it will be in the product's new frame.
        let mut carried = Vec::new();
        if let Some(own) = own.filter(|_| is_left_vacant || is_reused && !moves_others) {
            for child in own.users(RELATIVE_TO).filter(|it| it.is_of(RELATIVE_TO)) {
                let local = match Frame::in_world(child)? {
                    _ if moves_others => Frame::along(&[child])?,
                    Some(frame) => frame.relative_to(world),
                    None => {
                        return refuse(child, "only geometry could tell where it is, so it cannot be kept in place");
                    }
                };
                carried.push((child.key(), None, local));
            }
        } else if !is_reused {
            for child in children(product) {
                let Some(placement) = child.link(PLACEMENT)?.filter(|&it| it.is_of(RELATIVE_TO) && Some(it) != own)
                else {
                    continue;
                };
                let is_beneath = base.map_or(Ok(Vec::new()), |it| bases(self.get(it)?))?.contains(&placement);
                let is_free = bases(placement)?.iter().all(|it| it.is_of(RELATIVE_TO));
                if let Some(frame) = Frame::in_world(placement)?.filter(|_| is_free && !is_beneath) {
                    let from = old.filter(|_| moves_others).unwrap_or(world);
                    carried.push((placement.key(), Some(child.key()), frame.relative_to(from)));
                }
            }
        }
        let placement = Some(self.give(key, world.relative_to(frame), base)?);
        for (child, product, local) in carried {
            match product {
                Some(product) => _ = self.give(product, local, placement)?,
                None => self.replace_placement(child, local, placement)?,
            }
        }
        Ok(())
    }

    /// Rewrites a product's placement, or makes it one if it has none of its own, and returns that.
    fn give(&mut self, key: UntypedKey, local: Frame, base: Option<UntypedKey>) -> Result<UntypedKey> {
        let product = self.get(key)?;
        let old = product.link(PLACEMENT)?;
        if let Some(own) = old.filter(|&it| is_own(it, product)).map(Instance::key) {
            return self.replace_placement(own, local, base).map(|()| own);
        }
        let old = old.map(Instance::key);
        let values = [(RELATIVE_TO.attribute, base.to_parameter()), (AXES.attribute, self.add_axes(local)?)];
        let placement = self.add(AXES.entity, values)?;
        self.set(key, PLACEMENT.attribute, placement);
        self.release(old);
        Ok(placement)
    }

    fn replace_placement(&mut self, placement: UntypedKey, local: Frame, base: Option<UntypedKey>) -> Result<()> {
        let old = keys(self.get(placement)?.references());
        self.release(old);
        self.rewrite_placement(placement, local, base)
    }

    pub fn rewrite_placement(&mut self, placement: UntypedKey, local: Frame, base: Option<UntypedKey>) -> Result<()> {
        let axes = self.add_axes(local)?;
        self.set(placement, AXES.attribute, axes);
        self.set(placement, RELATIVE_TO.attribute, base);
        Ok(())
    }

    pub fn add_axes(&mut self, Frame { axes: [x, _, z], origin }: Frame) -> Result<Parameter> {
        // Adding zero turns -0 into 0.
        let mut add =
            |entity, numbers: [f64; 3]| self.add_in_order(entity, [numbers.map(|it| it + 0.0).to_parameter()]);
        let location = add("IfcCartesianPoint", origin)?;
        let [axis, direction] = match [x, z] == [Frame::WORLD.axes[0], Frame::WORLD.axes[2]] {
            true => [None, None],
            false => [Some(add("IfcDirection", z)?), Some(add("IfcDirection", x)?)],
        };
        let values = [Some(location), axis, direction].map(|it| it.to_parameter());
        self.add_in_order("IfcAxis2Placement3D", values).map(Parameter::Reference)
    }
}
