//! An object's material, or else its type's, by any name or category within it.

use express_runtime::Result;

use super::Test;
use crate::ids::constraint::Constraint;
use crate::ids::scalar::{Scalar, listed};
use crate::ids::subject::{Subject, Verdict};

pub(in crate::ids) struct Material {
    pub value: Option<Constraint>,
}

impl Material {
    fn wanted(&self) -> &str {
        self.value.as_ref().map_or("set", |it| &it.words)
    }
}

impl Test for Material {
    fn judge(&self, subject: &Subject<'_, '_>) -> Result<Verdict> {
        let Some(names) = subject.materials()? else { return Ok(Verdict::default()) };
        Ok(Verdict::of_any(
            self.value.as_ref().is_none_or(|wanted| names.iter().any(|it| wanted.accepts_text(it))),
            true,
        ))
    }

    fn why_not(&self, subject: &Subject<'_, '_>) -> Result<String> {
        Ok(match (subject.materials()?, &self.value) {
            (_, None) => "it has no material; it must have one".to_owned(),
            (None, Some(wanted)) => format!("it has no material; it must have one that is {}", wanted.words),
            (Some([]), Some(wanted)) => format!("its material has no name; it must be {}", wanted.words),
            (Some(names), Some(wanted)) => {
                let found = || names.iter().map(|it| Scalar::Text(it));
                format!("its material is {}; it must be {}{}", listed(found()), wanted.words, wanted.near_miss(found()))
            }
        })
    }

    fn why_so(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let mut names = subject.materials()?.into_iter().flatten();
        let name = names.find(|name| self.value.as_ref().is_none_or(|it| it.accepts_text(name)));
        Ok(name.map_or("it has a material".to_owned(), |it| format!("its material is {}", Scalar::Text(it))))
    }

    fn topic(&self) -> String {
        "its material".to_owned()
    }

    fn asked(&self) -> String {
        format!("material is {}", self.wanted())
    }
}
