//! One edit of several records, which is made whole or not at all.
//!
//! While an edit is planned, new instances are added at once, since they can be taken back. Changes to other records
//! wait, so the plan reads those records as they were.

use std::collections::BTreeSet;

use express_runtime::support::ToParameter;
use express_runtime::{Error, ErrorKind, Instance, Parameter, Result, UntypedKey, UntypedModel, Value, reflect};

use super::ownership::outlives_replacement;
use super::steps::Step;
use super::sweep::{Sweep, in_the_way};
use crate::names::{ByName, Name, Relation, instances_in, name};

/// Makes a GlobalId.
pub type NewId = fn() -> String;

/// The identifier, and the name, of the application in the owner histories that IFC2X3 requires.
const APPLICATION: &str = env!("CARGO_PKG_NAME");

pub(super) struct Editor<'a> {
    pub model: &'a mut UntypedModel,
    pub new_id: NewId,
    pub added: Vec<UntypedKey>,
    pub steps: Vec<Step>,
    /// What goes afterwards, if nothing uses it any more.
    released: Vec<UntypedKey>,
}

/// Runs a plan, and then makes its changes.
pub(super) fn edit<T>(
    model: &mut UntypedModel,
    new_id: NewId,
    plan: impl FnOnce(&mut Editor) -> Result<T>,
) -> Result<T> {
    let mut editor = Editor { model, new_id, added: Vec::new(), steps: Vec::new(), released: Vec::new() };
    let planned = plan(&mut editor);
    let Editor { model, added, steps, released, .. } = editor;
    let check = |steps: &[Step], model: &UntypedModel| steps.iter().try_for_each(|step| step.check(model));
    let result = match planned.and_then(|result| check(&steps, model).map(|()| result)) {
        Err(refusal) if !added.is_empty() => return model.remove_deep_all(added, |_| true).and(Err(refusal)),
        checked => checked?,
    };
    steps.into_iter().try_for_each(|step| step.apply(model))?;
    if !released.is_empty() {
        let unused = released.into_iter().filter_map(|key| model.resolve(key).ok()).collect();
        // The edit is whole by now. What a faulty record keeps from going merely stays unused.
        let steps = Sweep::new(outlives_replacement).run(BTreeSet::new(), unused);
        let steps = steps.and_then(|steps| check(&steps, model).map(|()| steps));
        steps.into_iter().flatten().try_for_each(|step| step.apply(model))?;
    }
    Ok(result)
}

/// An edit that does not suit an instance.
pub(super) fn refuse<T>(instance: Instance<'_>, message: &str) -> Result<T> {
    Err(instance.fault(message))
}

pub(super) fn keys<'m>(instances: impl IntoIterator<Item = Instance<'m>>) -> Vec<UntypedKey> {
    instances.into_iter().map(Instance::key).collect()
}

pub(super) fn item(name: &str) -> Parameter {
    Parameter::Enumeration(name.to_owned())
}

/// Whether an attribute holds any instance but this one. A long list soon shows that it does.
pub(super) fn holds_other<'m>(holder: Instance<'m>, attribute: &Name, member: Instance<'m>) -> bool {
    match holder.read(attribute) {
        Ok(Some(Value::List(members))) => {
            members.iter().flatten().any(|it| it.as_instance().is_some_and(|it| it != member))
        }
        value => value.ok().flatten().into_iter().flat_map(instances_in).any(|it| it != member),
    }
}

impl Editor<'_> {
    pub fn get(&self, key: UntypedKey) -> Result<Instance<'_>> {
        self.model.resolve(key)
    }

    pub fn add<'n>(
        &mut self,
        entity: &str,
        values: impl IntoIterator<Item = (&'n str, Parameter)>,
    ) -> Result<UntypedKey> {
        self.model.insert(entity, values).inspect(|&key| self.added.push(key))
    }

    /// Adds a unit, a context or geometry, whose layout all releases share and a partial schema need not declare.
    pub fn add_in_order<const N: usize>(&mut self, entity: &'static str, values: [Parameter; N]) -> Result<UntypedKey> {
        reflect::add_in_order(self.model, entity, &values).inspect(|&key| self.added.push(key))
    }

    /// Adds an IfcRoot with a new GlobalId and the owner history of `like`.
    pub fn add_root<'n>(
        &mut self,
        entity: &str,
        like: Option<UntypedKey>,
        values: impl IntoIterator<Item = (&'n str, Parameter)>,
    ) -> Result<UntypedKey> {
        let like = like.map(|key| self.get(key)).transpose()?;
        let history = match like.and_then(|it| it.members(name!(IfcRoot.OwnerHistory)).pop()).map(Instance::key) {
            None if self.needs_history() => Some(self.own_history()?),
            history => history,
        };
        let id = Parameter::String((self.new_id)());
        self.add(entity, values.into_iter().chain([("GlobalId", id), ("OwnerHistory", history.to_parameter())]))
    }

    fn needs_history(&self) -> bool {
        let history = self.model.schema().entity("IfcRoot").and_then(|it| it.attribute("OwnerHistory"));
        history.is_some_and(|it| !it.is_optional())
    }

    /// The history of what has been created since the model was opened. It names no person, since none is known.
    fn own_history(&mut self) -> Result<UntypedKey> {
        let text = |text: &str| text.to_parameter();
        let known = self.model.instances_with("IfcApplication", "ApplicationIdentifier", text(APPLICATION))?.next();
        if let Some(known) = known {
            let mut histories =
                self.model.instances_with("IfcOwnerHistory", "OwningApplication", known.to_parameter())?;
            if let Some(history) = histories.find(|it| it.line().is_none()) {
                return Ok(history.key());
            }
        }
        let application = match known.map(Instance::key) {
            Some(known) => known,
            None => {
                let developer = self.add("IfcOrganization", [("Name", text("expressc"))])?.to_parameter();
                let version = text(env!("CARGO_PKG_VERSION"));
                self.add_in_order("IfcApplication", [developer, version, text(APPLICATION), text(APPLICATION)])?
            }
        };
        let person = self.add("IfcPerson", [("FamilyName", text("Unknown"))])?.to_parameter();
        let organization = self.add("IfcOrganization", [("Name", text("Unknown"))])?.to_parameter();
        let user = self.add("IfcPersonAndOrganization", [("ThePerson", person), ("TheOrganization", organization)])?;
        let values = [
            ("OwningUser", user.to_parameter()),
            ("OwningApplication", application.to_parameter()),
            ("ChangeAction", item("ADDED")),
            ("CreationDate", Parameter::Integer(reflect::now() as i64)),
        ];
        self.add("IfcOwnerHistory", values)
    }

    pub fn set(&mut self, holder: UntypedKey, attribute: &str, value: impl ToParameter) {
        self.steps.push(Step::Set(holder, attribute.to_owned(), value.to_parameter()));
    }

    pub fn push(&mut self, holder: UntypedKey, attribute: &str, member: UntypedKey) {
        self.steps.push(Step::Push(holder, attribute.to_owned(), member));
    }

    pub fn take(&mut self, holder: UntypedKey, attribute: &str, member: UntypedKey) {
        self.steps.push(Step::Take(holder, attribute.to_owned(), member));
    }

    /// Lets instances go after the edit, with what only they use, unless something still uses them.
    pub fn release(&mut self, keys: impl IntoIterator<Item = UntypedKey>) {
        self.released.extend(keys);
    }

    /// Adds a relationship.
    pub fn relate(&mut self, relation: &Relation, relating: UntypedKey, related: &[UntypedKey]) -> Result<()> {
        let ends = [(relation.relating, relating)].into_iter().chain(related.iter().map(|&it| (relation.related, it)));
        { ends }.try_for_each(|(end, key)| self.check_end(end, key))?;
        // Of the relationships that are made here, those whose attribute is in the plural hold a list.
        let value =
            if relation.related.attribute.ends_with('s') { related.to_parameter() } else { related[0].to_parameter() };
        let values = [(relation.relating.attribute, relating.to_parameter()), (relation.related.attribute, value)];
        self.add_root(relation.relating.entity, Some(related[0]), values).map(drop)
    }

    /// Puts instances in a relationship that `relating` has, or else in a new one.
    pub fn join(&mut self, relation: &Relation, relating: UntypedKey, related: &[UntypedKey]) -> Result<()> {
        relation.relating.check_users_of(self.get(relating)?)?;
        let existing = self.get(relating)?.users(relation.relating).next().map(Instance::key);
        let Some(existing) = existing.filter(|_| relation.related.attribute.ends_with('s')) else {
            return self.relate(relation, relating, related);
        };
        for &member in related {
            self.check_end(relation.related, member)?;
            self.push(existing, relation.related.attribute, member);
        }
        Ok(())
    }

    fn check_end(&self, end: &Name, key: UntypedKey) -> Result<()> {
        let (instance, schema, Name { entity, attribute, .. }) = (self.get(key)?, self.model.schema().name(), end);
        match (end.exists(self.model), end.admits(instance)) {
            (true, true) => Ok(()),
            (true, false) => refuse(instance, &format!("{schema} does not allow it as the {attribute} of an {entity}")),
            _ => Err(absent(instance, &format!("{schema} has no {entity}"))),
        }
    }

    /// Takes an instance out of the relationships that relate it to anything but `kept`, and tells whether one does
    /// relate it to that.
    pub fn leave(&mut self, relation: &Relation, related: UntypedKey, kept: Option<UntypedKey>) -> Result<bool> {
        let (instance, kept) = (self.get(related)?, kept.map(|key| self.get(key)).transpose()?);
        relation.related.check_users_of(instance)?;
        let mut old: Vec<_> = instance.users(relation.related).collect();
        let fitting = old.iter().position(|it| kept.is_some_and(|kept| it.members(relation.relating) == [kept]));
        let is_kept = fitting.map(|at| old.remove(at)).is_some();
        keys(old).into_iter().try_for_each(|old| self.leave_one(relation, old, related))?;
        Ok(is_kept)
    }

    /// Takes an instance out of a relationship, which goes if that leaves it empty.
    pub fn leave_one(&mut self, relation: &Relation, relationship: UntypedKey, related: UntypedKey) -> Result<()> {
        let instance = self.get(relationship)?;
        if holds_other(instance, relation.related, self.get(related)?) {
            self.take(relationship, relation.related.attribute, related);
        } else if let Some((user, _)) = reflect::uses(instance).next() {
            return Err(in_the_way(user));
        } else {
            let unused = keys(instance.references());
            self.release(unused);
            self.steps.push(Step::Remove(vec![relationship]));
        }
        Ok(())
    }
}

pub(super) fn absent(instance: Instance<'_>, message: &str) -> Error {
    reflect::error(instance, ErrorKind::Absent, message)
}

/// A text that must fit an IfcLabel or an IfcIdentifier.
pub(super) fn label(model: &UntypedModel, text: &str) -> Result<Parameter> {
    match text.chars().count() {
        ..=LABEL_WIDTH => Ok(text.to_parameter()),
        count => {
            let message = format!("a name or a code may have {LABEL_WIDTH} characters, and this one has {count}");
            Err(reflect::model_error(model, ErrorKind::Value, &message))
        }
    }
}

pub(super) const LABEL_WIDTH: usize = 255;
