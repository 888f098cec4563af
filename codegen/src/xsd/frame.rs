//! What the XSD of every schema declares.

use express_parser::ir::xml::ANY_ENTITY;

use super::Writer;
use super::markup::{Node, node};
use super::types::{enumeration, list_of, restricted_list};

const HEADER: [&str; 8] = [
    "name",
    "time_stamp",
    "author",
    "organization",
    "preprocessor_version",
    "originating_system",
    "authorization",
    "documentation",
];
const AGGREGATE_KINDS: [&str; 8] =
    ["array", "list", "set", "bag", "array-unique", "array-optional", "array-optional-unique", "list-unique"];

impl Writer<'_> {
    pub(super) fn optional_attribute(&self, name: &str, ty: &str) -> Node {
        node("attribute").named(name).with("type", self.qualified(ty)).with("use", "optional")
    }

    /// The root element and its header.
    pub(super) fn document(&self) -> Vec<Node> {
        let fields = HEADER.map(|name| {
            let ty = if name == "time_stamp" { "xs:dateTime" } else { "xs:string" };
            node("element").named(name).with("type", ty).occurs(0, Some(1))
        });
        let header = node("sequence").children(fields).within("complexType").within("element");
        let attributes = [("id", "xs:ID"), ("express", "Seq-anyURI"), ("configuration", "Seq-anyURI")];
        let unit = node("complexType").named("uos").with("abstract", true);
        let (root, base) = (self.mapping.root(), self.qualified("uos"));
        let instances = node("element").with("ref", self.qualified(ANY_ENTITY)).within("choice").occurs(0, None);
        vec![
            node("element").named("uos").with("type", &base).with("abstract", true),
            list_of("xs:anyURI").named("Seq-anyURI"),
            unit.child(header.named("header").occurs(0, Some(1)).within("sequence"))
                .children(attributes.map(|(name, ty)| self.optional_attribute(name, ty))),
            node("element").named(root).with("type", self.qualified(root)).with("substitutionGroup", &base),
            instances
                .within("extension")
                .with("base", &base)
                .within("complexContent")
                .within("complexType")
                .named(root),
        ]
    }

    /// What instances and aggregates have in common, and the simple types that XSD lacks.
    pub(super) fn common(&self) -> Vec<Node> {
        let numbers = || restricted_list("xs:integer", Some(1), None);
        let any_entity = node("element").named(ANY_ENTITY).with("type", self.qualified(ANY_ENTITY));
        let bits = self.optional_attribute("extraBits", "xs:integer").within("extension").with("base", "xs:hexBinary");
        vec![
            any_entity.with("abstract", true).with("nillable", true),
            node("complexType").named(ANY_ENTITY).with("abstract", true).children([
                self.optional_attribute("href", "xs:anyURI"),
                self.optional_attribute("ref", "xs:IDREF"),
                self.instance_attributes(),
            ]),
            node("attributeGroup").named("instanceAttributes").children([
                self.optional_attribute("id", "xs:ID"),
                self.optional_attribute("path", "xs:NMTOKENS"),
                numbers().within("attribute").named("pos").with("use", "optional"),
            ]),
            numbers().within("attribute").named("arraySize"),
            list_of("xs:QName").within("attribute").named("itemType"),
            list_of(&self.qualified("aggregateType")).within("attribute").named("cType"),
            enumeration("xs:normalizedString", AGGREGATE_KINDS).named("aggregateType"),
            bits.within("simpleContent").within("complexType").named("hexBinary"),
            enumeration("xs:normalizedString", ["false", "true", "unknown"]).named("logical"),
        ]
    }

    pub(super) fn instance_attributes(&self) -> Node {
        node("attributeGroup").with("ref", self.qualified("instanceAttributes"))
    }
}
