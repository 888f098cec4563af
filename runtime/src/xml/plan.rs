//! What the element of an instance holds, worked out once for each shape.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Form, Layout, sizes};
use crate::schema::{AttributeId, AttributeKind, Shape, ShapeId, Shapes, TypeId, TypeKind};

pub(crate) struct Plan<'s> {
    pub shape: &'s Shape,
    pub is_complex: bool,
    /// Every attribute, in the order of the elements.
    pub members: Vec<Member>,
    by_name: FxHashMap<String, usize>,
}

pub(crate) struct Member {
    /// The first declaration, whose name, type and form hold whatever redeclares it.
    pub attribute: AttributeId,
    pub name: String,
    pub ty: TypeId,
    pub form: Form,
    /// Its position in the record; none for an inverse or a derived attribute that has no position.
    pub slot: Option<usize>,
    pub derived: bool,
    /// It is OPTIONAL and cannot be empty, so an empty element means that it is not set.
    pub empty_is_unset: bool,
}

impl<'s> Plan<'s> {
    fn new(layout: &Layout<'s>, id: ShapeId, shape: &'s Shape) -> Self {
        let tables = layout.tables;
        let (mut members, mut taken) = (Vec::new(), FxHashSet::default());
        for &attribute in shape.entities.iter().flat_map(|&entity| &tables[entity].attributes) {
            let declared = &tables[attribute];
            if declared.origin != attribute {
                continue;
            }
            let (mut name, mut form) = (layout.attribute_name(attribute).to_owned(), layout.form(attribute));
            if form != Form::Omitted && !taken.insert(name.to_ascii_lowercase()) {
                name = format!("{}.{name}", layout.entity_name(declared.entity));
            }
            let slot = shape.slots.iter().position(|slot| slot.origin == attribute);
            // The XSD restricts an entity that derives what it inherits, and the restriction has no inverses.
            let mut deriving = shape.slots.iter().filter(|slot| slot.derived).map(|slot| tables[slot.current].entity);
            if slot.is_none() && deriving.any(|entity| !tables[declared.entity].lineage.contains(&entity)) {
                form = Form::Omitted;
            }
            let derived = slot.map_or(matches!(declared.kind, AttributeKind::Derived(_)), |it| shape.slots[it].derived);
            let empty_is_unset = slot.is_some_and(|it| shape.slots[it].optional)
                && matches!(&tables[declared.ty].kind, TypeKind::Aggregate(it) if sizes(it).0 > 0);
            members.push(Member { attribute, name, ty: declared.ty, form, slot, derived, empty_is_unset });
        }
        // Of two with one name, that which has a form takes it.
        let mut order: Vec<_> = (0..members.len()).collect();
        order.sort_by_key(|&index| members[index].form != Form::Omitted);
        let by_name = order.into_iter().map(|index| (members[index].name.clone(), index)).collect();
        let is_complex = shape.parts.first().is_some_and(|&part| id != ShapeId::simple(part));
        Self { shape, is_complex, members, by_name }
    }

    /// The member of this name, or else of any name that EXPRESS has for it, in any letter case.
    pub fn member(&self, layout: &Layout<'_>, name: &str) -> Option<&Member> {
        self.by_name.get(name).map(|&index| &self.members[index]).or_else(|| {
            let origin = self.shape.attribute_named(layout.tables, name)?;
            self.members.iter().find(|member| member.attribute == origin)
        })
    }
}

pub(crate) struct Plans<'s> {
    pub shapes: &'s Shapes,
    made: FxHashMap<ShapeId, Rc<Plan<'s>>>,
}

impl<'s> Plans<'s> {
    pub fn new(shapes: &'s Shapes) -> Self {
        Self { shapes, made: FxHashMap::default() }
    }

    pub fn get(&mut self, layout: &Layout<'s>, id: ShapeId) -> Rc<Plan<'s>> {
        let shapes = self.shapes;
        self.made.entry(id).or_insert_with(|| Rc::new(Plan::new(layout, id, shapes.get(layout.tables, id)))).clone()
    }
}
