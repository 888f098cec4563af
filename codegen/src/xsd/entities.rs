//! An element and a complex type for each entity.

use std::collections::HashSet;

use express_parser::ir::xml::{ANY_ENTITY, Form, Member, sizes};
use express_parser::ir::{AttributeKind, Declared, EntityId, Ir, Type};

use super::Writer;
use super::markup::{Node, node};

/// An entity, its first supertype, that one's, and so on: the types that its own extends.
pub(super) fn extended(ir: &Ir, entity: EntityId) -> impl Iterator<Item = EntityId> {
    std::iter::successors(Some(entity), |&id| ir[id].supertypes.first().copied())
}

pub(super) fn bypassed(ir: &Ir) -> HashSet<EntityId> {
    let of = |id: EntityId| ir[id].lineage.iter().copied().filter(move |&it| extended(ir, id).all(|base| base != it));
    ir.entities.ids().flat_map(of).collect()
}

impl Writer<'_> {
    /// The nearest entity whose XSD type every instance of `entity` extends; none if only the common root does.
    pub(super) fn covering(&self, entity: EntityId) -> Option<EntityId> {
        extended(self.ir, entity).find(|id| !self.bypassed.contains(id))
    }

    pub(super) fn entity_name(&self, entity: Option<EntityId>) -> String {
        self.qualified(entity.map_or(ANY_ENTITY, |id| self.mapping.name(Declared::Entity(id))))
    }

    pub(super) fn entity(&mut self, id: EntityId) -> Vec<Node> {
        let (ir, mapping) = (self.ir, self.mapping);
        let (entity, name) = (&ir[id], mapping.name(Declared::Entity(id)));
        let parent = entity.supertypes.first().copied();
        let mut base = self.entity_name(parent);
        let element = node("element").named(name).with("type", self.qualified(name));
        let element = element.with_if(entity.is_abstract, "abstract", true).with("substitutionGroup", &base);
        let mut declarations = vec![element.with("nillable", true)];
        let complex_type = |derivation: Node| derivation.within("complexContent").within("complexType");

        let (members, inherited) = (mapping.members(id), parent.map(|it| mapping.members(it)).unwrap_or_default());
        let (kept, own) = members.split_at(inherited.len());
        // An extension cannot take away what the entity derives, so a restriction comes between.
        if kept.iter().zip(&inherited).any(|(now, before)| now.derived && !before.derived) {
            let is_explicit = |member: &&Member| matches!(ir[member.attribute].kind, AttributeKind::Explicit { .. });
            let kept = kept.iter().filter(is_explicit).filter(|it| !it.derived && it.form != Form::Attribute);
            let restriction = node("sequence").children(kept.map(|it| self.element(it))).within("restriction");
            let between = format!("{name}-temp");
            declarations.push(complex_type(restriction.with("base", &base)).named(&between).with("abstract", true));
            base = self.qualified(&between);
        }
        let (attributes, elements): (Vec<_>, Vec<_>) =
            own.iter().filter(|member| !member.derived).partition(|member| member.form == Form::Attribute);
        let sequence =
            (!elements.is_empty()).then(|| node("sequence").children(elements.iter().map(|it| self.element(it))));
        let extension = node("extension").with("base", base).children(sequence);
        let extension = extension.children(attributes.iter().map(|member| self.attribute(member)));
        declarations.push(complex_type(extension).named(name).with_if(entity.is_abstract, "abstract", true));
        declarations
    }

    /// It is optional whatever EXPRESS says, since an element that only refers to an instance has the same type.
    fn attribute(&self, member: &Member) -> Node {
        let ty = &self.ir[member.attribute].ty;
        match self.mapping.type_name(ty) {
            Some(name) => self.optional_attribute(&member.name, &name),
            None => self.list_type(ty).within("attribute").named(&member.name).with("use", "optional"),
        }
    }

    fn element(&mut self, member: &Member) -> Node {
        let (ir, mapping) = (self.ir, self.mapping);
        let attribute = &ir[member.attribute];
        let optional = !matches!(attribute.kind, AttributeKind::Explicit { optional: false });
        let least = i64::from(!optional && !self.derivable.contains(&member.attribute));
        let (levels, leaf) = mapping.levels(&attribute.ty);
        let element = node("element").named(&member.name);
        match (member.form, ir.resolve(leaf)) {
            (Form::Single | Form::Repeated, resolved) => {
                let (ty, refers) = match resolved {
                    Type::Entity(entity) => (self.entity_name(self.covering(*entity)), true),
                    Type::GenericEntity => (self.entity_name(None), true),
                    _ => (self.qualified(&mapping.type_name(leaf).unwrap_or_default()), false),
                };
                let element = element.with("type", ty).with_if(optional || refers, "nillable", true);
                element.occurs(least, (member.form == Form::Single).then_some(1))
            }
            (Form::Rows, _) => {
                let (name, length) = (format!("Seq-{}", mapping.member_name(leaf)), sizes(levels[1]).0);
                let item = self.item_type(leaf);
                let (_, shortest) = self.rows.entry(name.clone()).or_insert((item, length));
                *shortest = length.min(*shortest);
                let row = node("element").named(format!("{name}-wrapper")).with("type", self.qualified(&name));
                let rows = row.occurs(sizes(levels[0]).0.min(1), None).within("sequence");
                element.occurs(0, Some(1)).child(rows.within("complexType"))
            }
            _ => element.with_if(optional, "nillable", true).occurs(least, Some(1)).child(self.tagged(&attribute.ty)),
        }
    }
}
