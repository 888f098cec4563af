//! Named types, aggregates, and the elements that wrap their values.

use std::collections::BTreeSet;

use express_parser::ir::xml::sizes;
use express_parser::ir::{AggregateKind, AggregateType, Bound, Declared, NamedKind, Select, Type, TypeId};

use super::Writer;
use super::entities::extended;
use super::markup::{Node, node};

/// Validators count occurrences in 32 bits, so a larger bound is left to the EXPRESS schema.
const LARGEST_COUNT: i64 = 1 << 24;

pub(super) fn list_of(item: &str) -> Node {
    node("list").with("itemType", item).within("simpleType")
}

fn lengths(least: Option<i64>, most: Option<i64>) -> impl Iterator<Item = Node> {
    let facet = |(name, value): (_, Option<i64>)| Some(node(name).with("value", value?));
    [("minLength", least), ("maxLength", most)].into_iter().filter_map(facet)
}

pub(super) fn restricted_list(item: &str, least: Option<i64>, most: Option<i64>) -> Node {
    list_of(item).within("restriction").children(lengths(least, most)).within("simpleType")
}

pub(super) fn enumeration(base: &str, items: impl IntoIterator<Item = impl std::fmt::Display>) -> Node {
    let items = items.into_iter().map(|item| node("enumeration").with("value", item));
    node("restriction").with("base", base).children(items).within("simpleType")
}

/// The least and the most members of the innermost aggregates together.
fn total(levels: &[&AggregateType]) -> (i64, Option<i64>) {
    let (least, most) = levels.iter().map(|level| sizes(level)).fold((1_i64, Some(1_i64)), |all, (low, high)| {
        (all.0.saturating_mul(low), all.1.zip(high).map(|(all, high)| all.saturating_mul(high)))
    });
    (least.clamp(0, LARGEST_COUNT), most.filter(|most| (1..=LARGEST_COUNT).contains(most)))
}

/// For instances that have only the root type in common. A reference to the root's element would be stricter, but
/// costs libxml2 the cube of the number of entities, each time.
fn any_element() -> Node {
    node("any").with("namespace", "##targetNamespace")
}

fn kind_of(level: &AggregateType) -> String {
    let may_repeat = matches!(level.kind, AggregateKind::Array | AggregateKind::List);
    let kind = if level.kind == AggregateKind::Any { AggregateKind::Bag } else { level.kind };
    let optional = if level.optional { "-optional" } else { "" };
    let unique = if level.unique && may_repeat { "-unique" } else { "" };
    format!("{}{optional}{unique}", kind.spelling().to_ascii_lowercase())
}

impl<'a> Writer<'a> {
    pub(super) fn named_type(&mut self, id: TypeId) -> Vec<Node> {
        let (ir, mapping) = (self.ir, self.mapping);
        let name = mapping.name(Declared::Type(id));
        let declaration = match &ir[id].kind {
            NamedKind::Enumeration(it) => {
                enumeration("xs:string", it.items.iter().map(|item| item.name.to_ascii_lowercase()))
            }
            NamedKind::Select(select) => self.choice(select).within("group"),
            NamedKind::External => node("restriction").with("base", "xs:string").within("simpleType"),
            NamedKind::Defined(base) => match (base, ir.resolve(base)) {
                // Its values are instances, which have their entities' elements.
                (_, Type::Entity(_) | Type::GenericEntity) => return Vec::new(),
                (_, Type::Named(root)) if matches!(ir[*root].kind, NamedKind::Select(_)) => {
                    self.particle(base).0.within("choice").within("group")
                }
                (Type::Aggregate(_), _) if mapping.is_text(base) => {
                    let (list, (levels, leaf)) = (format!("List-{name}"), mapping.levels(base));
                    let extension = node("extension").with("base", self.qualified(&list));
                    let extension = extension.children(self.aggregate_attributes(&self.item_type(leaf), &levels));
                    let declaration = extension.within("simpleContent").within("complexType");
                    return vec![declaration.named(name), self.list_type(base).named(list)];
                }
                (Type::Aggregate(_), _) => self.tagged(base),
                (_, Type::Aggregate(_) | Type::Binary(_)) => self.extension_of(base, None),
                _ => {
                    let width = if let Type::String(width) = base { *width } else { None };
                    let limit =
                        width.and_then(|it| if let Bound::Constant(limit) = it.limit { Some(limit) } else { None });
                    let facets = lengths(limit.filter(|_| width.is_some_and(|it| it.fixed)), limit);
                    node("restriction").with("base", self.item_type(base)).children(facets).within("simpleType")
                }
            },
        };
        vec![declaration.named(name)]
    }

    /// A complex type for the values of `base`.
    fn extension_of(&self, base: &Type, attributes: Option<Node>) -> Node {
        let name = match base {
            Type::Named(id) => self.mapping.name(Declared::Type(*id)).to_owned(),
            _ => self.mapping.type_name(base).unwrap_or_default(),
        };
        let content = if self.mapping.is_text(base) { "simpleContent" } else { "complexContent" };
        node("extension").with("base", self.qualified(&name)).children(attributes).within(content).within("complexType")
    }

    /// The simple type of one word of a list.
    pub(super) fn item_type(&self, ty: &Type) -> String {
        match self.ir.resolve(ty) {
            Type::Binary(_) => "xs:hexBinary".to_owned(),
            _ => self.qualified(&self.mapping.type_name(ty).unwrap_or_default()),
        }
    }

    /// The simple type of an aggregate that is text.
    pub(super) fn list_type(&self, ty: &'a Type) -> Node {
        let (levels, leaf) = self.mapping.levels(ty);
        let (least, most) = total(&levels);
        restricted_list(&self.item_type(leaf), (least != 1).then_some(least), most)
    }

    /// The complex type of an element that holds an element for the value or for each member.
    pub(super) fn tagged(&mut self, ty: &'a Type) -> Node {
        let (levels, leaf) = self.mapping.levels(ty);
        let ((least, most), (particle, item)) = (total(&levels), self.particle(leaf));
        let particle = particle.occurs(least, most);
        let content = if self.select(leaf).is_some() { particle } else { particle.within("sequence") };
        let attributes = (!levels.is_empty()).then(|| self.aggregate_attributes(&item, &levels));
        content.within("complexType").children(attributes.into_iter().flatten())
    }

    fn aggregate_attributes(&self, item: &str, levels: &[&AggregateType]) -> [Node; 3] {
        let attribute = |name| node("attribute").with("ref", self.qualified(name));
        let kinds: Vec<_> = levels.iter().map(|level| kind_of(level)).collect();
        [
            attribute("itemType").with("fixed", item),
            attribute("cType").with("fixed", kinds.join(" ")),
            attribute("arraySize").with("use", "optional"),
        ]
    }

    fn select(&self, ty: &Type) -> Option<&'a Select> {
        let Type::Named(id) = *self.ir.resolve(ty) else { return None };
        if let NamedKind::Select(select) = &self.ir[id].kind { Some(select) } else { None }
    }

    /// What stands for one value of a type among elements, and the name that it refers to.
    fn particle(&mut self, ty: &Type) -> (Node, String) {
        let (tag, name) = match self.ir.resolve(ty) {
            Type::Entity(entity) if self.covering(*entity).is_some() => {
                ("element", self.entity_name(self.covering(*entity)))
            }
            Type::Entity(_) | Type::GenericEntity => return (any_element(), self.entity_name(None)),
            _ if self.select(ty).is_some() => ("group", self.qualified(self.mapping.member_name(ty))),
            _ => {
                let name = format!("{}-wrapper", self.mapping.member_name(ty));
                self.wrappers.insert(name.clone(), ty.clone());
                ("element", self.qualified(&name))
            }
        };
        (node(tag).with("ref", &name), name)
    }

    /// No element may match two choices, so an entity is left out if another stands for it.
    fn choice(&mut self, select: &Select) -> Node {
        let ir = self.ir;
        let (mut entities, mut values) = (BTreeSet::new(), Vec::new());
        for &leaf in &select.leaves {
            let ty = Type::from(leaf);
            match ir.resolve(&ty) {
                Type::Entity(entity) => _ = entities.insert(self.covering(*entity)),
                Type::GenericEntity => _ = entities.insert(None),
                _ => values.push(self.particle(&ty).0),
            }
        }
        if entities.contains(&None) {
            return any_element().within("choice");
        }
        let is_covered = |id| extended(ir, id).skip(1).any(|it| entities.contains(&Some(it)));
        let distinct = entities.iter().filter(|entity| !entity.is_some_and(is_covered));
        node("choice").children(distinct.map(|&it| node("element").with("ref", self.entity_name(it)))).children(values)
    }

    pub(super) fn wrappers_and_rows(&self) -> Vec<Node> {
        let wrappers = self.wrappers.iter().map(|(name, ty)| {
            let content = self.extension_of(ty, Some(self.instance_attributes()));
            content.within("element").named(name).with("nillable", true)
        });
        let rows = self.rows.iter().map(|(name, (item, least))| {
            restricted_list(item, Some(*least).filter(|&least| least > 1), None).named(name)
        });
        wrappers.chain(rows).collect()
    }
}
