//! Reads the XSD fragments that pages show beside their declarations.

use std::ops::Range;

use super::{Named, XsdMember, XsdType};
use crate::pages::mapped::Mapped;
use crate::pages::words::is_identifier;

/// The named complex types in `plain`, and the range of every XSD tag.
pub(super) fn read(plain: &Mapped) -> (Vec<XsdType>, Vec<Range<usize>>) {
    let (mut types, mut ranges) = (Vec::new(), Vec::new());
    let mut open: Option<XsdType> = None;
    let mut depth = 0_usize;
    for (start, _) in plain.text.match_indices('<') {
        let Some(tag) = Tag::at(&plain.text[start + 1..]) else { continue };
        ranges.push(start..start + tag.text.len() + 2);
        let named = |attribute| {
            let name = tag.name_in(attribute)?;
            Some(Named { name, at: plain.origin(start) })
        };
        match (tag.name, tag.text.starts_with('/'), &mut open) {
            ("complexType", false, _) if !tag.text.ends_with('/') => {
                if depth == 0 {
                    open = named("name").map(|name| XsdType { name, base: None, members: Vec::new() });
                }
                depth += 1;
            }
            ("complexType", true, _) => {
                depth = depth.saturating_sub(1);
                types.extend(open.take_if(|_| depth == 0));
            }
            ("extension", false, Some(ty)) if depth == 1 => ty.base = named("base"),
            ("attribute" | "element", false, Some(ty)) if depth == 1 => {
                let is_element = tag.name == "element";
                ty.members.extend(named("name").map(|name| XsdMember { name, ty: tag.name_in("type"), is_element }));
            }
            _ => {}
        }
    }
    (types, ranges)
}

struct Tag<'a> {
    /// All between the angle brackets.
    text: &'a str,
    /// Without its prefix.
    name: &'a str,
}

impl<'a> Tag<'a> {
    fn at(text: &'a str) -> Option<Self> {
        let unslashed = text.strip_prefix('/').unwrap_or(text);
        let local = unslashed.strip_prefix("xs:").or_else(|| unslashed.strip_prefix("xsd:"))?;
        let end = text.find(['<', '>']).filter(|&end| text[end..].starts_with('>'))?;
        Some(Tag { text: &text[..end], name: local.split(|c: char| !c.is_ascii_alphabetic()).next()? })
    }

    /// An attribute's value without any prefix but XSD's own, if that could be the name of a declaration.
    fn name_in(&self, attribute: &str) -> Option<String> {
        let mut parts = self.text.split(['"', '\'']);
        while let (Some(before), Some(value)) = (parts.next(), parts.next()) {
            if before.trim_end().trim_end_matches('=').split_whitespace().next_back() == Some(attribute) {
                let (prefix, name) = value.split_once(':').unwrap_or(("", value));
                let prefix = if matches!(prefix, "xs" | "xsd") { "xs:" } else { "" };
                return name.split(['-', '.']).all(is_identifier).then(|| format!("{prefix}{name}"));
            }
        }
        None
    }
}
