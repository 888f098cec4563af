//! Types as the tables have them.

use std::sync::Arc;

use express_parser::ir::*;
use express_tables::declarations::{self as coded, TypeForm, TypeKind};
use rustc_hash::FxHashMap;

use super::{aggregate_kind, id, ids, leaf, names};

/// A select's members as values are told apart: a type defined on an entity counts as that entity.
pub fn leaves(ir: &Ir, select: &Select) -> Vec<Declared> {
    let mut seen = rustc_hash::FxHashSet::default();
    let plain = |&leaf: &Declared| match leaf {
        Declared::Type(ty) => match ir.resolve(&Type::Named(ty)) {
            Type::Entity(entity) => Declared::Entity(*entity),
            _ => leaf,
        },
        Declared::Entity(_) => leaf,
    };
    select.leaves.iter().map(plain).filter(|&leaf| seen.insert(leaf)).collect()
}

/// A select's members that are defined on an entity, where no other member could be meant for the same instance.
fn types_on_entities<'a>(ir: &'a Ir, select: &'a Select) -> impl Iterator<Item = TypeId> + 'a {
    let entity_of = |leaf: Declared| match ir.resolve(&leaf.into()) {
        Type::Entity(entity) => Some(*entity),
        _ => None,
    };
    select.leaves.iter().filter_map(move |&leaf| {
        let Declared::Type(ty) = leaf else { return None };
        let own = entity_of(leaf)?;
        let others = select.leaves.iter().filter(|&&other| other != leaf);
        let mut others = others.filter_map(|&other| entity_of(other));
        others.all(|it| !ir[own].lineage.contains(&it) && !ir[it].lineage.contains(&own)).then_some(ty)
    })
}

/// Numbers the unnamed types that declarations use, after the named ones.
pub(super) struct Types<'a> {
    ir: &'a Ir,
    unnamed: Vec<coded::Type>,
    by_form: FxHashMap<String, express_tables::TypeId>,
}

impl<'a> Types<'a> {
    pub fn new(ir: &'a Ir) -> Self {
        Self { ir, unnamed: Vec::new(), by_form: FxHashMap::default() }
    }

    pub fn id_of(&mut self, ty: &Type) -> express_tables::TypeId {
        if let Type::Named(named) = ty {
            return id(*named);
        }
        let form = self.form(ty);
        *self.by_form.entry(express_tables::encode(&form)).or_insert_with(|| {
            let (name, keyword) = (self.ir.describe(ty).into(), Box::default());
            self.unnamed.push(coded::Type { name, keyword, type_names: Vec::new(), rules: Vec::new(), form });
            express_tables::TypeId((self.ir.types.len() + self.unnamed.len() - 1) as u32)
        })
    }

    /// The named types, then the unnamed ones that they and [`id_of`](Self::id_of) have used.
    pub fn finish(mut self) -> Vec<coded::Type> {
        let mut types: Vec<_> = self.ir.types.iter().map(|(own, ty)| self.named(own, ty)).collect();
        types.append(&mut self.unnamed);
        types
    }

    /// The unnamed types that [`id_of`](Self::id_of) has used.
    pub fn into_unnamed(self) -> Vec<coded::Type> {
        self.unnamed
    }

    fn named(&mut self, own: TypeId, ty: &NamedType) -> coded::Type {
        let form = match &ty.kind {
            NamedKind::Defined(underlying) => self.form(underlying),
            NamedKind::Enumeration(it) => {
                TypeForm::Own(TypeKind::Enumeration(it.items.iter().map(|it| id(it.item)).collect()))
            }
            NamedKind::Select(select) => TypeForm::Own(TypeKind::Select(Arc::new(self.select(own, select)))),
            NamedKind::External => TypeForm::Own(TypeKind::Any),
        };
        coded::Type {
            name: Box::from(&*ty.name),
            keyword: Box::from(&*ty.exchange_name),
            type_names: names(&ty.qualified_names),
            rules: ids(&ty.rules),
            form,
        }
    }

    fn select(&self, own: TypeId, select: &Select) -> coded::Select {
        let ir = self.ir;
        let nested = select.nested.iter().copied().chain(types_on_entities(ir, select));
        let nested_with_rules: Vec<_> = nested.filter(|&it| !ir[it].rules.is_empty()).map(id).collect();
        // Which way a value comes in matters only to rules, and to the keywords of types defined on selects.
        let is_defined = |&it: &TypeId| matches!(ir[it].kind, NamedKind::Defined(_));
        let is_flat = nested_with_rules.is_empty() && !select.nested.iter().any(is_defined);
        coded::Select {
            id: id(own),
            leaves: leaves(ir, select).iter().map(leaf).collect(),
            nested_with_rules,
            direct: if is_flat { Vec::new() } else { select.members.iter().map(leaf).collect() },
        }
    }

    fn form(&mut self, ty: &Type) -> TypeForm {
        TypeForm::Own(match ty {
            Type::Named(named) => return TypeForm::DefinedOn(id(*named)),
            Type::Integer => TypeKind::Integer,
            Type::Real => TypeKind::Real,
            Type::Number => TypeKind::Number,
            Type::Boolean => TypeKind::Boolean,
            Type::Logical => TypeKind::Logical,
            Type::String(limit) => TypeKind::String(width(*limit)),
            Type::Binary(limit) => TypeKind::Binary(width(*limit)),
            Type::Entity(entity) => TypeKind::Entity(id(*entity)),
            Type::Aggregate(it) => TypeKind::Aggregate(coded::AggregateType {
                kind: aggregate_kind(it.kind),
                low: bound(it.low),
                high: bound(it.high),
                unique: it.unique,
                optional: it.optional,
                member: self.id_of(&it.member),
            }),
            Type::GenericEntity => TypeKind::GenericEntity,
            Type::Generic => TypeKind::Any,
        })
    }
}

fn width(width: Option<Width>) -> coded::Width {
    coded::Width { limit: bound(width.map_or(Bound::Open, |it| it.limit)), fixed: width.is_some_and(|it| it.fixed) }
}

fn bound(bound: Bound) -> coded::Bound {
    match bound {
        Bound::Constant(value) => coded::Bound::Constant(value),
        Bound::Open => coded::Bound::Open,
        Bound::Computed(formula) => coded::Bound::Computed(id(formula)),
    }
}
