//! The six facets. Each judges an instance cheaply, and explains only the verdicts that are reported.

mod attribute;
mod classification;
mod entity;
mod material;
mod part_of;
mod property;

use express_runtime::Result;

pub(super) use self::attribute::Attribute;
pub(super) use self::classification::Classification;
pub(super) use self::entity::Entity;
pub(super) use self::material::Material;
pub(super) use self::part_of::{PartOf, RELATIONS};
pub(super) use self::property::Property;
use super::subject::{Subject, Verdict};

#[expect(clippy::large_enum_variant, reason = "the largest is the commonest")]
pub(super) enum Facet {
    Entity(Entity),
    Attribute(Attribute),
    Property(Property),
    Classification(Classification),
    Material(Material),
    PartOf(PartOf),
}

pub(super) trait Test {
    fn judge(&self, subject: &Subject<'_, '_>) -> Result<Verdict>;

    /// What was found and what was asked, for a subject that does not meet it.
    fn why_not(&self, subject: &Subject<'_, '_>) -> Result<String>;

    /// What was found, for a subject that meets it.
    fn why_so(&self, subject: &Subject<'_, '_>) -> Result<String>;

    /// What it is about, in a word or two.
    fn topic(&self) -> String;

    /// What it asks, to follow "whose".
    fn asked(&self) -> String;
}

impl Facet {
    pub fn test(&self) -> &dyn Test {
        match self {
            Self::Entity(it) => it,
            Self::Attribute(it) => it,
            Self::Property(it) => it,
            Self::Classification(it) => it,
            Self::Material(it) => it,
            Self::PartOf(it) => it,
        }
    }
}
