//! An instance's entity, without its supertypes, and its predefined type.

use express_runtime::{Instance, Result, reflect};

use super::Test;
use crate::ids::constraint::Constraint;
use crate::ids::entities::{Entities, entity_of};
use crate::ids::scalar::Scalar;
use crate::ids::subject::{Subject, Verdict, predefined_types};
use crate::structure::type_object;

pub(in crate::ids) struct Entity {
    pub name: Constraint,
    pub predefined_type: Option<Constraint>,
}

impl Entity {
    fn has_name(&self, instance: Instance<'_>, entities: &Entities) -> Result<bool> {
        if self.name.accepts_text(entities.name_of(instance)) {
            return Ok(true);
        }
        let its_type = if entities.has_aliases() { type_object(instance)? } else { None };
        Ok(its_type.and_then(|it| entities.alias_of(instance, it)).is_some_and(|it| self.name.accepts_text(it)))
    }

    pub fn fits(&self, instance: Instance<'_>, entities: &Entities) -> Result<bool> {
        Ok(match (self.has_name(instance, entities)?, &self.predefined_type) {
            (true, Some(wanted)) => predefined_types(instance)?.iter().any(|it| wanted.accepts_text(it)),
            (has_name, _) => has_name,
        })
    }

    /// `IFCSLAB with the predefined type ROOF`
    pub fn words(&self) -> String {
        let kind = self.predefined_type.as_ref().map(|it| format!(" with a predefined type that is {}", it.words));
        format!("{}{}", self.name.only().unwrap_or(&self.name.words), kind.unwrap_or_default())
    }
}

impl Test for Entity {
    fn judge(&self, subject: &Subject<'_, '_>) -> Result<Verdict> {
        Ok(Verdict::of_any(self.fits(subject.instance, subject.memory.entities)?, true))
    }

    fn why_not(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let (instance, entities) = (subject.instance, subject.memory.entities);
        if let Some(wanted) = &self.predefined_type
            && self.has_name(instance, entities)?
        {
            let found = predefined_types(instance)?;
            let near = wanted.near_miss(found.iter().map(|it| Scalar::Text(it)));
            let found = found.last().map_or("unset".to_owned(), |it| Scalar::Text(it).to_string());
            return Ok(format!("its predefined type is {found}; it must be {}{near}", wanted.words));
        }
        let (schema, own) = (instance.model().schema(), entities.name_of(instance));
        let is_wanted = |&it| self.name.accepts_text(&reflect::entity_name(schema, it).to_ascii_uppercase());
        let near = if self.name.slip(own).is_some() {
            " (an IDS writes entities in upper case)"
        } else if entity_of(instance).is_some_and(|it| reflect::lineage(schema, it).iter().any(is_wanted)) {
            " (in an IDS, a subtype does not count)"
        } else {
            ""
        };
        Ok(format!("it is an {own}; it must be {}{near}", self.words()))
    }

    fn why_so(&self, subject: &Subject<'_, '_>) -> Result<String> {
        Ok(format!("it is an {}", subject.memory.entities.name_of(subject.instance)))
    }

    fn topic(&self) -> String {
        "its entity".to_owned()
    }

    fn asked(&self) -> String {
        format!("entity is {}", self.words())
    }
}
