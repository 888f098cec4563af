//! The elements and the text that are values. Each function here writes one value, of a type that is none where the
//! schema does not know the attribute.

use super::{Reader, with_stack};
use crate::schema::{Leaf, ShapeId, TypeId, TypeKind};
use crate::text::excerpt;
use crate::xml::cursor::{Element, Tag};
use crate::xml::words::{Reading, values_at, write_keyword, write_name, write_word};
use crate::xml::{COMPLEX, Fault, UNTYPED, levels};

fn may_refer(kind: &TypeKind) -> bool {
    matches!(kind, TypeKind::Entity(_) | TypeKind::Select(_) | TypeKind::GenericEntity | TypeKind::Any)
}

impl<'x, 's> Reader<'x, 's> {
    fn kind(&self, ty: Option<TypeId>) -> &'s TypeKind {
        ty.map_or(&TypeKind::Any, |ty| &self.tables[ty].kind)
    }

    /// The element of an attribute.
    pub(super) fn value(&mut self, element: Element<'x>, ty: Option<TypeId>) {
        if let Some(text) = &element.part21 {
            if !text.trim().is_empty() && values_at(text, 0).is_some_and(|values| values.len() == 1) {
                self.out.push_str(text);
            } else {
                write_word(text, &TypeKind::Any, None, &mut self.out);
                let message = format!("`{}` is not one value of Part 21, and was kept as a string", excerpt(text));
                self.cursor.remark(Fault::Irregular, element.offset, message);
            }
            return self.nothing_else(&element);
        }
        let levels = ty.into_iter().flat_map(|ty| levels(self.tables, ty, false));
        let (depth, leaf) = levels.fold((0, ty), |(depth, _), level| (depth + 1, Some(level.member)));
        match element.type_name.and_then(|name| self.declaration(name)) {
            Some(Leaf::Type(written)) if element.reference.is_none() => self.typed(element, written, ty),
            _ if self.is_instance(&element, leaf, depth) => {
                let name = with_stack(|| self.instance(element, None, leaf));
                self.out.extend(std::iter::repeat_n('(', depth));
                write_name(name, &mut self.out);
                self.out.extend(std::iter::repeat_n(')', depth));
            }
            _ => self.content(element, ty),
        }
    }

    /// Whether the element of an attribute is itself the instance, and does not hold it.
    fn is_instance(&mut self, element: &Element<'x>, leaf: Option<TypeId>, depth: usize) -> bool {
        let kind = self.kind(leaf);
        if !may_refer(kind) {
            return false;
        }
        if element.reference.is_some() || element.type_name.is_some() || !self.cursor.attributes.is_empty() {
            return true;
        }
        match (kind, element.first_child) {
            _ if self.is_older => false,
            (TypeKind::Entity(entity), Some(child)) => {
                let plan = self.plans.get(self.layout, ShapeId::simple(*entity));
                let is_attribute = plan.member(self.layout, child.name).is_some();
                let is_entity = self.entity(child.name).is_some() || child.name == COMPLEX;
                if depth == 0 { is_attribute || !is_entity } else { is_attribute && !is_entity }
            }
            (TypeKind::Entity(_), None) => {
                depth == 0 && (element.id.is_some() || !element.nil && element.text.trim_ascii().is_empty())
            }
            (kind, _) => matches!(kind, TypeKind::Any) && element.id.is_some(),
        }
    }

    /// An element that is named after an entity or a type.
    pub(super) fn member(&mut self, element: Element<'x>, ty: Option<TypeId>) {
        let has_identity = element.reference.is_some() || element.id.is_some() || !self.cursor.attributes.is_empty();
        let declared = element.type_name.and_then(|name| self.declaration(name));
        let (kind, declared) = (self.kind(ty), declared.or_else(|| self.declaration(element.name)));
        // Some producers say `nil` of an element that has a value.
        let is_nil = element.nil && element.first_child.is_none() && element.text.trim_ascii().is_empty();
        let is_instance = match (declared, kind) {
            (Some(leaf), _) => matches!(leaf, Leaf::Entity(_)),
            _ if matches!(element.name, COMPLEX | UNTYPED) => true,
            _ if element.name.ends_with("-wrapper") || !may_refer(kind) => false,
            (None, TypeKind::Any) => has_identity || element.type_name.is_some(),
            (None, _) => has_identity || element.text.trim_ascii().is_empty(),
        };
        with_stack(|| match declared {
            _ if is_nil && !has_identity => self.content(element, None),
            _ if is_instance => {
                let entity = if let Some(Leaf::Entity(entity)) = declared { Some(entity) } else { None };
                let name = self.instance(element, entity, None);
                write_name(name, &mut self.out);
            }
            Some(Leaf::Type(written)) => self.typed(element, written, ty),
            _ if matches!(kind, TypeKind::Select(_)) => {
                write_keyword(element.name.trim_end_matches("-wrapper"), &mut self.out);
                self.out.push('(');
                self.content(element, None);
                self.out.push(')');
            }
            _ => self.content(element, ty),
        });
    }

    /// A value that says that it is of the type `written`. Part 21 has that said only where the schema does not tell.
    fn typed(&mut self, element: Element<'x>, written: TypeId, ty: Option<TypeId>) {
        if !may_refer(self.kind(ty)) {
            self.content(element, ty);
        } else if may_refer(self.kind(Some(written))) && element.first_child.is_some() {
            self.content(element, Some(written));
        } else {
            self.out.extend([&self.tables[written].keyword, "("]);
            self.content(element, Some(written));
            self.out.push(')');
        }
    }

    /// What an element holds, if it is no instance.
    pub(super) fn content(&mut self, element: Element<'x>, ty: Option<TypeId>) {
        self.no_attributes(&element);
        match (element.first_child, ty, self.kind(ty)) {
            (None, ..) if element.nil && element.text.trim_ascii().is_empty() => self.out.push('$'),
            (None, ..) => self.text(&element.text, ty, &element),
            (Some(_), Some(ty), TypeKind::Aggregate(_)) => self.aggregate_of_elements(&element, ty),
            (Some(first), _, TypeKind::Any) => {
                let (start, mut next, mut count) = (self.out.len(), Some(first), 0);
                while let Some(tag) = next {
                    self.out.push_str(if count == 0 { "" } else { "," });
                    let child = self.cursor.open(tag);
                    self.member(child, None);
                    (next, count) = (self.cursor.next_child(), count + 1);
                }
                if count > 1 {
                    self.out.insert(start, '(');
                    self.out.push(')');
                }
            }
            (Some(first), ..) => {
                let child = self.cursor.open(first);
                self.member(child, ty);
                let surplus = self.cursor.next_child();
                self.unplaced(surplus);
            }
        }
    }

    /// The text of `element`, or of one of its XML attributes.
    pub(super) fn text(&mut self, text: &str, ty: Option<TypeId>, element: &Element<'x>) {
        let (kind, word) = (self.kind(ty), text.trim_ascii());
        let message = match (ty, kind) {
            (Some(ty), TypeKind::Aggregate(_)) => return self.aggregate_of_words(text, ty, element),
            (_, TypeKind::Entity(_) | TypeKind::GenericEntity) if !word.is_empty() => {
                let name = self.records.name_of_text(word, element.offset);
                self.link(name, None, element.offset);
                return write_name(name, &mut self.out);
            }
            _ => match write_word(text, kind, element.extra_bits, &mut self.out) {
                Reading::Regular => return,
                Reading::DecimalComma => format!("`{}` was read with its comma as the decimal point", excerpt(word)),
                Reading::Misfit => {
                    let name = ty.map_or("", |ty| &self.tables[ty].name);
                    format!("`{}` cannot be read as {name}, and was kept as a string", excerpt(word))
                }
            },
        };
        self.cursor.remark(Fault::Irregular, element.offset, message);
    }

    fn no_attributes(&mut self, element: &Element<'x>) {
        if self.cursor.attributes.is_empty() && element.reference.is_none() {
            return;
        }
        let attributes = std::mem::take(&mut self.cursor.attributes);
        let others = attributes.iter().map(|(key, text)| (*key, &**text));
        for (key, text) in others.chain(element.reference.as_deref().map(|id| ("ref", id))) {
            let (name, key, text) = (excerpt(element.name), excerpt(key), excerpt(text));
            let message = format!("<{name}> is a value, so {key}=\"{text}\" has no place");
            self.cursor.remark(Fault::Unplaced, element.offset, message);
        }
    }

    /// Reports all that an element has beside its Part 21 text.
    pub(super) fn nothing_else(&mut self, element: &Element<'x>) {
        self.no_attributes(element);
        self.cursor.no_text(&element.text, element.offset);
        self.unplaced(element.first_child);
    }

    /// Reports `first` and its siblings. The instances among them are read, though nothing refers to them.
    fn unplaced(&mut self, first: Option<Tag<'x>>) {
        let mut next = first;
        while let Some(tag) = next {
            let (start, element) = (self.out.len(), self.cursor.open(tag));
            self.member(element, None);
            // An inverse has taken it, and validation will tell if that is one too many.
            if self.inverse.is_none() || !self.out[start..].starts_with('#') {
                let message = format!("there is one value already, so {} has no place", excerpt(&self.out[start..]));
                self.cursor.remark(Fault::Unplaced, tag.offset, message);
            }
            self.out.truncate(start);
            next = self.cursor.next_child();
        }
    }
}
