//! From the XML of an IDS to its specifications. The spellings of the drafts before 1.0 are read with a warning.

use roxmltree::Node;

use super::constraint::Constraint;
use super::facets::{Attribute, Classification, Entity, Facet, Material, PartOf, Property, RELATIONS};
use super::specification::{Cardinality, RELEASES, Requirement, Specification, release_of};
use super::values::{Reader, Spelling, text_of};
use crate::document::{Document, DocumentError, attribute, child, children, excerpt, is, one_line};
use crate::nearest::hint;

type Result<T> = std::result::Result<T, DocumentError>;

const NAMESPACE: &str = "http://standards.buildingsmart.org/IDS";
const FACETS: &str = "entity partOf classification attribute property material";
/// The attributes that any facet may have.
const COMMON: &str = "cardinality instructions uri minOccurs maxOccurs use description";

pub(super) fn specifications(document: &Document<'_>) -> Result<Vec<Specification>> {
    let (root, reader) = (document.root(), Reader::new(document));
    if !is(root, "ids") {
        return Err(document.error(root, "it is no IDS, whose root element is ids"));
    }
    if root.tag_name().namespace() != Some(NAMESPACE) {
        document.warn(root, format!("the namespace of an IDS is {NAMESPACE}"));
    }
    document.expect(root, "", "info specifications specification");
    children(root, "", "specifications").into_iter().for_each(|it| _ = document.expect(it, "", "specification"));
    check_info(document);
    let all = children(root, "specifications", "specification");
    if all.is_empty() {
        return Err(document.error(root, "it has no specification, so there is nothing to check"));
    }
    all.into_iter().enumerate().map(|(at, node)| reader.specification(node, at + 1)).collect()
}

fn check_info(document: &Document<'_>) {
    let Some(info) = child(document.root(), "info").filter(|&it| child(it, "title").is_some()) else {
        return document.warn(document.root(), "it has no info with a title");
    };
    document.expect(info, "", "title copyright version description author date purpose milestone");
    let is_address =
        |text: &str| text.split_once('@').is_some_and(|(name, host)| !name.is_empty() && host.contains('.'));
    if let Some(author) = child(info, "author").filter(|&it| !is_address(&text_of(it))) {
        document.warn(author, "the author should be an e-mail address");
    }
    let is_date = |text: &str| {
        text.trim().bytes().take(10).map(|it| it.is_ascii_digit()).eq("0000-00-00".bytes().map(|it| it == b'0'))
    };
    if let Some(date) = child(info, "date").filter(|&it| !is_date(&text_of(it))) {
        document.warn(date, "the date should have the form 2024-06-01");
    }
}

impl Reader<'_, '_> {
    fn specification(&self, node: Node<'_, '_>, number: usize) -> Result<Specification> {
        let attributes = "name ifcVersion identifier description instructions minOccurs maxOccurs use";
        let mut is_whole = self.document.expect(node, attributes, "applicability requirements");
        let name = attribute(node, "name").map(one_line).unwrap_or_else(|| {
            self.document.warn(node, "the specification has no name");
            attribute(node, "identifier").map_or_else(|| format!("specification {number}"), one_line)
        });
        let selector = self.single(node, "applicability")?;
        let selector = selector.ok_or_else(|| self.document.error(node, "the specification has no applicability"))?;
        let drafted = self.occurrences(node)?.inspect(|_| {
            self.document
                .warn(node, "IDS 1.0 has minOccurs and maxOccurs on the applicability, not on the specification");
        });
        let cardinality = self.occurrences(selector)?.or(drafted).unwrap_or(Cardinality::Required);

        let (mut applicability, is_understood) = self.facets(selector, "minOccurs maxOccurs", false)?;
        applicability.retain(|_| is_understood);
        if applicability.is_empty() && is_understood {
            self.document.warn(selector, "the applicability has no facet, so it selects nothing");
        }
        let mut requirements = Vec::new();
        for list in children(node, "", "requirements") {
            let (mut more, is_understood) = self.facets(list, "description", true)?;
            if cardinality == Cardinality::Prohibited && !more.is_empty() {
                self.document.warn(list, "the specification is prohibited, so its requirements have no effect");
            }
            requirements.append(&mut more);
            is_whole &= is_understood;
        }
        Ok(Specification {
            name,
            instructions: attribute(node, "instructions").map(one_line),
            releases: self.releases(node),
            cardinality,
            applicability: applicability.into_iter().map(|it| it.facet).collect(),
            requirements,
            is_partial: !is_whole,
        })
    }

    /// All three, if it names none.
    fn releases(&self, node: Node<'_, '_>) -> Vec<&'static str> {
        let names: Vec<_> = attribute(node, "ifcVersion").unwrap_or_default().split_whitespace().collect();
        if names.is_empty() || !names.iter().all(|it| RELEASES.contains(it)) {
            self.document.warn(node, format!("ifcVersion should list some of {}", RELEASES.join(", ")));
        }
        let releases: Vec<_> = names.iter().flat_map(|it| it.split([',', ';'])).filter_map(release_of).collect();
        if releases.is_empty() { RELEASES.to_vec() } else { releases }
    }

    /// What `minOccurs` and `maxOccurs` say, or an early draft's `use`.
    fn occurrences(&self, node: Node<'_, '_>) -> Result<Option<Cardinality>> {
        let count = |name| match attribute(node, name) {
            Some(text) if text.eq_ignore_ascii_case("unbounded") => Ok(Some(usize::MAX)),
            text => {
                let fault = |text| self.document.error(node, format!("{name} `{}` is no count", excerpt(text)));
                text.map(|it| it.parse().map_err(|_| fault(it))).transpose()
            }
        };
        let (least, most) = (count("minOccurs")?, count("maxOccurs")?);
        let cardinality = match (least, most) {
            (None, None) => return self.cardinality(node, "use"),
            (Some(1..), Some(0)) => return Err(self.document.error(node, "minOccurs is more than maxOccurs")),
            (_, Some(0)) => Cardinality::Prohibited,
            (Some(0), _) => Cardinality::Optional,
            _ => Cardinality::Required,
        };
        if least > Some(1) || most.is_some_and(|it| it != 0 && it != usize::MAX) {
            self.document.warn(
                node,
                "IDS 1.0 does not count: a minOccurs above 0 is read as 1, and such a maxOccurs as unbounded",
            );
        }
        Ok(Some(cardinality))
    }

    fn cardinality(&self, node: Node<'_, '_>, name: &str) -> Result<Option<Cardinality>> {
        let Some(text) = attribute(node, name) else { return Ok(None) };
        Ok(Some(match &*text.to_ascii_lowercase() {
            "required" => Cardinality::Required,
            "optional" => Cardinality::Optional,
            "prohibited" => Cardinality::Prohibited,
            _ => {
                let message = format!("{name} `{}` is none of required, optional and prohibited", excerpt(text));
                return Err(self.document.error(node, message));
            }
        }))
    }

    /// The facets that are understood, and whether all are.
    fn facets(&self, list: Node<'_, '_>, attributes: &str, are_required: bool) -> Result<(Vec<Requirement>, bool)> {
        let (mut facets, mut is_understood) = (Vec::new(), self.document.expect(list, attributes, FACETS));
        is_understood &= self.document.expect_no_text(list);
        for node in list.children().filter(|&node| FACETS.split(' ').any(|it| is(node, it))) {
            self.is_in_doubt.set(!self.document.expect_no_text(node));
            let read = self.facet(node, are_required);
            // A parameter that seems to be missing is probably the one that is misspelt.
            if self.is_in_doubt.get() {
                is_understood = false;
                continue;
            }
            let drafted = self.occurrences(node)?;
            if drafted.is_some() && are_required {
                self.document.warn(node, "IDS 1.0 says with `cardinality` whether a facet is required");
            }
            let cardinality = self.cardinality(node, "cardinality")?.or(drafted).unwrap_or(Cardinality::Required);
            if !are_required && cardinality != Cardinality::Required {
                self.document
                    .warn(node, "a facet of an applicability has no cardinality; this one is read as required");
            }
            facets.push(Requirement {
                facet: read?,
                cardinality,
                instructions: attribute(node, "instructions").map(one_line),
            });
        }
        Ok((facets, is_understood))
    }

    fn facet(&self, node: Node<'_, '_>, is_required: bool) -> Result<Facet> {
        let expect = |attributes: &str, elements| self.expect(node, &format!("{COMMON} {attributes}"), elements);
        let optional = |name| self.parameter(node, &[name], Spelling::Exact);
        Ok(match &*node.tag_name().name().to_ascii_lowercase() {
            // The standard's own tests demand that a required `IfcWall` is never met.
            "entity" if is_required => Facet::Entity(self.entity(node, COMMON, Spelling::Trimmed)?),
            "entity" => Facet::Entity(self.entity(node, COMMON, Spelling::UpperCase)?),
            "attribute" => {
                expect("", "name value");
                Facet::Attribute(Attribute {
                    name: self.needed(node, &["name"], Spelling::Trimmed)?,
                    value: optional("value")?,
                })
            }
            "classification" => {
                expect("", "value system");
                let system = optional("system")?;
                if system.is_none() && !self.is_in_doubt.get() {
                    self.document.warn(node, "the classification names no system, so any system will do");
                }
                Facet::Classification(Classification { system, value: optional("value")? })
            }
            "material" => {
                expect("", "value");
                Facet::Material(Material { value: optional("value")? })
            }
            "property" => {
                expect("dataType measure", "propertySet baseName name value");
                let set = self.needed(node, &["propertySet"], Spelling::Exact)?;
                let name = self.needed(node, &["baseName", "name"], Spelling::Exact)?;
                Facet::Property(Property::new(set, name, self.data_type(node), optional("value")?))
            }
            _ => Facet::PartOf(self.part_of(node)?),
        })
    }

    /// The first name is that of IDS 1.0, and any other a draft's.
    fn parameter(&self, facet: Node<'_, '_>, names: &[&str], spelling: Spelling) -> Result<Option<Constraint>> {
        for &name in names {
            let Some(node) = self.single(facet, name)? else { continue };
            if name != names[0] {
                self.document.warn(node, format!("`{name}` is an earlier draft's spelling of `{}`", names[0]));
            }
            return self.constraint(node, spelling);
        }
        Ok(None)
    }

    fn needed(&self, facet: Node<'_, '_>, names: &[&str], spelling: Spelling) -> Result<Constraint> {
        match self.parameter(facet, names, spelling)? {
            Some(constraint) => Ok(constraint),
            // The facet will be left out.
            None if self.is_in_doubt.get() => Ok(Constraint::default()),
            None => Err(self.document.error(facet, format!("{} has no {}", facet.tag_name().name(), names[0]))),
        }
    }

    fn entity(&self, node: Node<'_, '_>, attributes: &str, spelling: Spelling) -> Result<Entity> {
        self.expect(node, attributes, "name predefinedType subType");
        let predefined_type = self.parameter(node, &["predefinedType", "subType"], Spelling::Exact)?;
        Ok(Entity { name: self.needed(node, &["name"], spelling)?, predefined_type })
    }

    fn data_type(&self, node: Node<'_, '_>) -> Option<(String, usize)> {
        let drafted = attribute(node, "measure").map(|measure| {
            self.document.warn(node, "`measure` is an earlier draft's spelling of `dataType`");
            match &*measure.to_ascii_uppercase() {
                whole if whole.starts_with("IFC") => Some(whole.to_owned()),
                // These stood for several types each.
                "STRING" | "NUMBER" | "BOOLEAN" => None,
                stem => Some(format!("IFC{stem}MEASURE")),
            }
        });
        let name = attribute(node, "dataType").map(|it| self.spelt(node, it, Spelling::UpperCase));
        Some((name.or(drafted.flatten())?, node.range().start))
    }

    fn part_of(&self, node: Node<'_, '_>) -> Result<PartOf> {
        let (attributes, drafted) =
            (format!("{COMMON} relation entity"), "IDS 1.0 has an entity with a name within partOf");
        let entity = match (self.single(node, "entity")?, attribute(node, "entity")) {
            (Some(inner), _) if child(inner, "simpleValue").or(child(inner, "restriction")).is_none() => {
                self.expect(node, &attributes, "entity");
                self.entity(inner, COMMON, Spelling::UpperCase)?
            }
            (Some(_), _) => {
                self.document.warn(node, drafted);
                self.expect(node, &attributes, "entity predefinedType");
                let predefined_type = self.parameter(node, &["predefinedType"], Spelling::Exact)?;
                Entity { name: self.needed(node, &["entity"], Spelling::UpperCase)?, predefined_type }
            }
            (None, Some(name)) => {
                self.document.warn(node, drafted);
                self.expect(node, &attributes, "");
                Entity { name: self.exactly(node, name, Spelling::UpperCase), predefined_type: None }
            }
            (None, None) if node.children().any(|it| it.is_element()) => {
                self.document.warn(node, drafted);
                self.entity(node, &attributes, Spelling::UpperCase)?
            }
            (None, None) => {
                self.document.warn(node, "partOf names no entity, so any whole will do");
                self.expect(node, &attributes, "");
                Entity {
                    name: Constraint { words: "of any kind".to_owned(), ..Constraint::default() },
                    predefined_type: None,
                }
            }
        };
        let relation = attribute(node, "relation").map(|text| {
            let name = self.spelt(node, &one_line(text), Spelling::UpperCase);
            RELATIONS.iter().find(|it| it.0 == name).copied().ok_or_else(|| {
                let hint = hint(&name, RELATIONS.iter().map(|it| it.0));
                self.document.error(node, format!("partOf cannot follow `{}`{hint}", excerpt(&name)))
            })
        });
        Ok(PartOf { entity, relation: relation.transpose()? })
    }
}
