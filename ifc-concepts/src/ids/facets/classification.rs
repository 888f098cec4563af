//! An instance's classifications, with those of its type in other systems. A class is also in the classes above it.

use express_runtime::Result;

use super::Test;
use crate::ids::constraint::Constraint;
use crate::ids::scalar::{Scalar, listed};
use crate::ids::subject::{Classified, Subject, Verdict};

pub(in crate::ids) struct Classification {
    pub system: Option<Constraint>,
    pub value: Option<Constraint>,
}

impl Classification {
    fn is_in_system(&self, class: &Classified<'_>) -> bool {
        self.system.as_ref().is_none_or(|wanted| class.system.as_ref().is_some_and(|it| wanted.accepts_text(it)))
    }

    fn fits(&self, class: &Classified<'_>) -> bool {
        self.is_in_system(class)
            && self.value.as_ref().is_none_or(|wanted| class.codes.iter().any(|it| wanted.accepts_text(it)))
    }

    fn wanted(&self) -> String {
        let system = self.system.as_ref().map(|it| format!("in a system that is {}", it.words));
        let code = self.value.as_ref().map(|it| format!("with a code that is {}", it.words));
        ["classified".to_owned()].into_iter().chain(system).chain(code).collect::<Vec<_>>().join(" ")
    }
}

fn shown(class: &Classified<'_>) -> String {
    let code = class.codes.first().map_or("with no code".to_owned(), |it| format!("as {}", Scalar::Text(it)));
    format!(
        "{code} in {}",
        class.system.as_ref().map_or("no named system".to_owned(), |it| Scalar::Text(it).to_string())
    )
}

impl Test for Classification {
    fn judge(&self, subject: &Subject<'_, '_>) -> Result<Verdict> {
        let classes = subject.classifications()?;
        Ok(Verdict::of_any(classes.iter().any(|it| self.fits(it)), !classes.is_empty()))
    }

    fn why_not(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let classes = subject.classifications()?;
        if classes.is_empty() {
            return Ok(format!("it has no classification; it must be {}", self.wanted()));
        }
        let near = match classes.iter().any(|it| self.is_in_system(it)) {
            true => {
                let codes = classes.iter().filter(|it| self.is_in_system(it)).flat_map(|it| &it.codes);
                self.value.as_ref().map(|wanted| wanted.near_miss(codes.map(|it| Scalar::Text(it))))
            }
            false => {
                let systems = classes.iter().filter_map(|it| it.system.as_deref());
                self.system.as_ref().map(|wanted| wanted.near_miss(systems.map(Scalar::Text)))
            }
        };
        let (found, near) = (listed(classes.iter().map(shown)), near.unwrap_or_default());
        Ok(format!("it is classified {found}; it must be {}{near}", self.wanted()))
    }

    fn why_so(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let class = subject.classifications()?.iter().find(|it| self.fits(it));
        Ok(format!("it is classified {}", class.map(shown).unwrap_or_default()))
    }

    fn topic(&self) -> String {
        "its classification".to_owned()
    }

    fn asked(&self) -> String {
        format!("classification says that it is {}", self.wanted())
    }
}
