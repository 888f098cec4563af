//! What a project records about an object: how it is classified, and who changed it last.

use express_runtime::{Instance, Result, Text};

use crate::names::{ByName, Relation, chain, name, readable, relation};
use crate::structure::type_object;

pub(crate) static CLASSIFIES: Relation =
    relation!(IfcRelAssociatesClassification: RelatingClassification => RelatedObjects);

/// An object's place in a system of classification.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Classification<'m> {
    /// The system's name, such as `Uniclass`.
    pub system: Option<Text<'m>>,
    /// The class's code within the system.
    pub code: Option<Text<'m>>,
    /// The class's name.
    pub name: Option<Text<'m>>,
    /// The reference, notation or system that the object is associated with.
    pub instance: Instance<'m>,
}

/// An object's classifications, then those of its type in other systems.
pub fn classifications(object: Instance<'_>) -> Result<Vec<Classification<'_>>> {
    let of = |owner| readable(CLASSIFIES.all_up(owner)?)?.into_iter().map(classification).collect::<Result<Vec<_>>>();
    let mut all = of(object)?;
    let mut inherited = type_object(object)?.map(of).transpose()?.unwrap_or_default();
    inherited.retain(|it| !all.iter().any(|own| own == it || own.system.is_some() && own.system == it.system));
    all.append(&mut inherited);
    Ok(all)
}

pub(crate) fn classification(instance: Instance<'_>) -> Result<Classification<'_>> {
    let facets = instance.members(name!(IfcClassificationNotation.NotationFacets));
    if let Some(&facet) = facets.first() {
        let values =
            facets.iter().filter_map(|it| it.text(name!(IfcClassificationNotationFacet.NotationValue)).transpose());
        let code = values.collect::<Result<Vec<_>>>()?.join(" ");
        let item = facet.users(name!(IfcClassificationItem.Notation)).next();
        let system = item.and_then(|it| it.members(name!(IfcClassificationItem.ItemOf)).pop());
        return Ok(Classification {
            system: system.map_or(Ok(None), |it| it.text(name!(IfcClassification.Name)))?,
            code: Some(code.into()),
            name: item.map_or(Ok(None), |it| it.text(name!(IfcClassificationItem.Title)))?,
            instance,
        });
    }
    let source = name!(IfcClassificationReference.ReferencedSource);
    let system = chain(instance, "classification references", |it| it.link(source))?.pop().unwrap_or(instance);
    let code = instance.text(name!(IfcClassificationReference.Identification))?;
    Ok(Classification {
        system: system.text(name!(IfcClassification.Name))?,
        code: code.or(instance.text(name!(IfcClassificationReference.ItemReference))?),
        name: instance.text(name!(IfcClassificationReference.Name))?,
        instance,
    })
}

/// The last change to an instance, or its creation if none is recorded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change<'m> {
    /// Who made it: their given and family names, or else their identification.
    pub person: Option<String>,
    /// For whom.
    pub organization: Option<Text<'m>>,
    /// With what program.
    pub application: Option<Text<'m>>,
    /// When, in seconds since the start of 1970.
    pub time: Option<i64>,
    /// The `IfcOwnerHistory` that says so.
    pub history: Instance<'m>,
}

/// None for an instance without an owner history.
pub fn last_change(root: Instance<'_>) -> Result<Option<Change<'_>>> {
    let Some(history) = root.link(name!(IfcRoot.OwnerHistory))? else { return Ok(None) };
    let either = |last, first| history.link(last)?.map_or_else(|| history.link(first), |it| Ok(Some(it)));
    let user = either(name!(IfcOwnerHistory.LastModifyingUser), name!(IfcOwnerHistory.OwningUser))?;
    let application =
        either(name!(IfcOwnerHistory.LastModifyingApplication), name!(IfcOwnerHistory.OwningApplication))?;
    let of_user = |attribute| user.map_or(Ok(None), |it| it.link(attribute));
    let organization = of_user(name!(IfcPersonAndOrganization.TheOrganization))?;
    let modified = history.read(name!(IfcOwnerHistory.LastModifiedDate))?;
    Ok(Some(Change {
        person: of_user(name!(IfcPersonAndOrganization.ThePerson))?.map_or(Ok(None), name_of_person)?,
        organization: organization.map_or(Ok(None), |it| it.text(name!(IfcOrganization.Name)))?,
        application: application.map_or(Ok(None), |it| it.text(name!(IfcApplication.ApplicationFullName)))?,
        time: modified.or(history.read(name!(IfcOwnerHistory.CreationDate))?),
        history,
    }))
}

fn name_of_person(person: Instance<'_>) -> Result<Option<String>> {
    let names = [name!(IfcPerson.GivenName), name!(IfcPerson.FamilyName)];
    for attributes in [names, [name!(IfcPerson.Identification), name!(IfcPerson.Id)]] {
        let mut words = attributes.iter().filter_map(|it| person.text(it).transpose()).collect::<Result<Vec<_>>>()?;
        words.retain(|word| !word.is_empty());
        if !words.is_empty() {
            return Ok(Some(words.join(" ")));
        }
    }
    Ok(None)
}
