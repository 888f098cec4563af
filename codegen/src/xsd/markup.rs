//! Indented XSD. Values are names, numbers and a checked namespace, so none needs an escape.

use std::fmt::Write;

/// An element of XML Schema's own namespace.
#[derive(Clone)]
pub(super) struct Node {
    tag: &'static str,
    attributes: String,
    children: Vec<Node>,
}

pub(super) fn node(tag: &'static str) -> Node {
    Node { tag, attributes: String::new(), children: Vec::new() }
}

impl Node {
    pub fn with(mut self, name: &str, value: impl std::fmt::Display) -> Self {
        _ = write!(self.attributes, " {name}=\"{value}\"");
        self
    }

    pub fn with_if(self, wanted: bool, name: &str, value: impl std::fmt::Display) -> Self {
        if wanted { self.with(name, value) } else { self }
    }

    pub fn named(self, name: impl std::fmt::Display) -> Self {
        self.with("name", name)
    }

    pub fn occurs(self, least: i64, most: Option<i64>) -> Self {
        let most = most.map_or("unbounded".to_owned(), |most| most.to_string());
        self.with_if(least != 1, "minOccurs", least).with_if(most != "1", "maxOccurs", &most)
    }

    pub fn child(self, child: Node) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Node>) -> Self {
        self.children.extend(children);
        self
    }

    /// A new element around this one.
    pub fn within(self, tag: &'static str) -> Self {
        node(tag).child(self)
    }

    pub fn write(&self, depth: usize, out: &mut String) {
        let (indent, tag) = ("  ".repeat(depth), self.tag);
        if self.children.is_empty() {
            _ = writeln!(out, "{indent}<xs:{tag}{}/>", self.attributes);
        } else {
            _ = writeln!(out, "{indent}<xs:{tag}{}>", self.attributes);
            self.children.iter().for_each(|child| child.write(depth + 1, out));
            _ = writeln!(out, "{indent}</xs:{tag}>");
        }
    }
}
