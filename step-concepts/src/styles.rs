//! The colour that styles give one item.

use express_runtime::{Instance, Result, Text, reflect};
use rustc_hash::FxHashSet;

use crate::names::*;
use crate::records::{Record, seems_to_be, unreadable};
use crate::units::item;

/// Those of ISO 10303-46.
const PREDEFINED: [(&str, [f64; 3]); 8] = [
    ("black", [0.0, 0.0, 0.0]),
    ("red", [1.0, 0.0, 0.0]),
    ("green", [0.0, 1.0, 0.0]),
    ("blue", [0.0, 0.0, 1.0]),
    ("yellow", [1.0, 1.0, 0.0]),
    ("magenta", [1.0, 0.0, 1.0]),
    ("cyan", [0.0, 1.0, 1.0]),
    ("white", [1.0, 1.0, 1.0]),
];

/// The colour of a surface, with the numbers that the file has.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Colour {
    /// Red, green and blue, each from 0 to 1.
    pub rgb: [f64; 3],
    /// From 0, which is opaque, to 1.
    pub transparency: f64,
}

impl Colour {
    /// Red, green and blue, each from 0 to 255.
    pub fn to_bytes(self) -> [u8; 3] {
        self.rgb.map(|it| (it * 255.0).round() as u8)
    }
}

/// Where an item is looked at. A style may hold in one place only, such as one occurrence of a part.
#[derive(Default)]
pub(crate) struct Viewpoint<'a, 'm> {
    /// All that stands for a place in the product tree. Without it, every context is taken for one.
    pub places: Option<&'a FxHashSet<Instance<'m>>>,
    /// Those of them that lead here.
    pub here: FxHashSet<Instance<'m>>,
}

/// How well a style's context fits, the best last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// It is for something outside the tree, such as a drawing, and is better than no colour.
    Unrelated,
    Everywhere,
    /// It is for this place, which it names by so many instances.
    Here(usize),
}

impl<'m> Viewpoint<'_, 'm> {
    /// The colour of the item's own styles. One for this place comes first, then one that overrides, then the last.
    pub fn own_colour(&self, item: Instance<'m>) -> Result<Option<Colour>> {
        let mut unnamed = reflect::uses(item).filter(|(_, attribute)| attribute.is_none());
        if let Some((user, _)) = unnamed.find(|&(user, _)| seems_to_be(user, &["STYLED_ITEM"])) {
            return Err(unreadable(user));
        }
        let (mut candidates, mut overridden) = (Vec::new(), FxHashSet::default());
        for styled in item.users(&STYLED) {
            for assignment in styled.members(&STYLES)? {
                let mut contexts = styled.members(&OVERRIDING_CONTEXT)?;
                contexts.extend(assignment.try_follow(&ASSIGNMENT_CONTEXT)?);
                if let Some(fit) = self.fit(&contexts)
                    && let Some(colour) = assigned_colour(assignment)?
                {
                    overridden.extend(styled.try_follow(&OVERRIDDEN_STYLE)?);
                    candidates.push((fit, styled, colour));
                }
            }
        }
        let rank = |&(fit, styled, _): &(Fit, Instance<'m>, Colour)| {
            (fit, !overridden.contains(&styled), styled.is_of(&OVERRIDDEN_STYLE))
        };
        Ok(candidates.into_iter().max_by_key(rank).map(|(.., colour)| colour))
    }

    /// The colour of the first of these items that has one.
    pub fn first_colour(&self, items: impl IntoIterator<Item = Instance<'m>>) -> Result<Option<Colour>> {
        items.into_iter().find_map(|item| self.own_colour(item).transpose()).transpose()
    }

    /// None if the style is for another place.
    fn fit(&self, contexts: &[Instance<'m>]) -> Option<Fit> {
        let places = || contexts.iter().filter(|it| self.places.is_none_or(|places| places.contains(it)));
        places().all(|it| self.here.contains(it)).then(|| match places().count() {
            0 if contexts.is_empty() => Fit::Everywhere,
            0 => Fit::Unrelated,
            count => Fit::Here(count),
        })
    }
}

/// The colour of the outer side, or else of the inner.
fn assigned_colour(assignment: Instance<'_>) -> Result<Option<Colour>> {
    let mut found = None;
    for usage in known(assignment.members(&ASSIGNED_STYLES)?)?.into_iter().filter(|it| it.is_of(&SURFACE_STYLE)) {
        let colour = side_colour(usage.follow(&SURFACE_STYLE)?)?;
        found = if item(usage, &SURFACE_SIDE)? == "NEGATIVE" { found.or(colour) } else { colour.or(found) };
    }
    Ok(found)
}

/// The colour that it is rendered in, or else the one that it is filled with.
fn side_colour(side: Instance<'_>) -> Result<Option<Colour>> {
    let (mut filled, mut rendered, mut transparency) = (None, None, 0.0);
    for style in known(side.members(&SIDE_STYLES)?)? {
        if let Some(area) = style.try_follow(&FILL_AREA)? {
            for fill in known(area.members(&FILL_STYLES)?)? {
                filled = filled.or(rgb(fill.try_follow(&FILL_COLOUR)?)?);
            }
        }
        rendered = rendered.or(rgb(style.try_follow(&RENDERING_COLOUR)?)?);
        if let Some(property) = style.members(&RENDERING_PROPERTIES)?.into_iter().find(|it| it.is_of(&TRANSPARENCY)) {
            transparency = property.read(&TRANSPARENCY)?;
        }
    }
    Ok(rendered.or(filled).map(|rgb| Colour { rgb, transparency }))
}

/// None for a colour that the file gives no numbers and no standard name for.
fn rgb(colour: Option<Instance<'_>>) -> Result<Option<[f64; 3]>> {
    match colour {
        Some(it) if it.is_of(&RED) => Ok(Some([it.read(&RED)?, it.read(&GREEN)?, it.read(&BLUE)?])),
        Some(it) if it.is_of(&PREDEFINED_COLOUR) => {
            let name: Text = it.read(&PREDEFINED_COLOUR)?;
            Ok(PREDEFINED.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)).map(|&(_, rgb)| rgb))
        }
        Some(it) if reflect::is_untyped(it) => Err(unreadable(it)),
        _ => Ok(None),
    }
}

/// A style that cannot be read might be the one with the colour.
fn known(styles: Vec<Instance<'_>>) -> Result<Vec<Instance<'_>>> {
    match styles.iter().find(|&&it| reflect::is_untyped(it)) {
        Some(&style) => Err(unreadable(style)),
        None => Ok(styles),
    }
}
