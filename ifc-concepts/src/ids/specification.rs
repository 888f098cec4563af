//! A specification: which instances it applies to, and what it requires of them.

use express_runtime::Result;

use super::facets::Facet;
use super::subject::Subject;

/// The values of `ifcVersion`.
pub(super) const RELEASES: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];

/// The release that a schema's name or a draft's `ifcVersion` belongs to.
pub(super) fn release_of(name: &str) -> Option<&'static str> {
    let stem = name.split('_').next().unwrap_or(name);
    RELEASES.into_iter().find(|it| it.split('_').next().is_some_and(|it| it.eq_ignore_ascii_case(stem)))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cardinality {
    Required,
    Optional,
    Prohibited,
}

pub(super) struct Specification {
    pub name: String,
    pub instructions: Option<String>,
    pub releases: Vec<&'static str>,
    /// Whether the model must, may or must not have instances that it applies to.
    pub cardinality: Cardinality,
    /// Empty if a part of it is not understood, since the rest would select too much.
    pub applicability: Vec<Facet>,
    pub requirements: Vec<Requirement>,
    /// Whether a requirement is left out because it is not understood.
    pub is_partial: bool,
}

pub(super) struct Requirement {
    pub facet: Facet,
    pub cardinality: Cardinality,
    pub instructions: Option<String>,
}

impl Cardinality {
    pub fn holds(self, facet: &Facet, subject: &Subject<'_, '_>) -> Result<bool> {
        let verdict = facet.test().judge(subject)?;
        Ok(match self {
            Self::Required => verdict.is_met && !verdict.is_wrong && !verdict.is_missing,
            Self::Optional => !verdict.is_wrong,
            Self::Prohibited => !verdict.is_met,
        })
    }
}

impl Specification {
    pub fn applies_to(&self, subject: &Subject<'_, '_>) -> Result<bool> {
        let mut unreadable = None;
        for facet in &self.applicability {
            match Cardinality::Required.holds(facet, subject) {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(error) => unreadable = Some(error),
            }
        }
        unreadable.map_or(Ok(true), Err)
    }

    /// What it applies to, to follow "instance".
    pub fn selection(&self) -> String {
        self.applicability.iter().map(|it| format!("whose {}", it.test().asked())).collect::<Vec<_>>().join(" and ")
    }
}

impl Requirement {
    pub fn explain(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let reason = match self.cardinality {
            Cardinality::Prohibited => self.facet.test().why_so(subject)? + ", which is prohibited",
            _ => self.facet.test().why_not(subject)?,
        };
        Ok(self.instructions.iter().fold(reason, |reason, advice| format!("{reason} (instructions: \"{advice}\")")))
    }
}
