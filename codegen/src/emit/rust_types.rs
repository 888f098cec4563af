//! The Rust type of each EXPRESS type.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;

/// The lifetime that a type is written with.
#[derive(Clone, Copy)]
pub(super) enum Lifetime {
    /// `'m`, the borrow of the model.
    Model,
    /// `'static`, where the type only names what the schema declares.
    Static,
}

impl Emitter<'_> {
    pub(super) fn rust_type(&self, ty: &Type, lifetime: Lifetime) -> TokenStream {
        let m = match lifetime {
            Lifetime::Model => quote!('m),
            Lifetime::Static => quote!('static),
        };
        match ty {
            Type::Integer => quote!(i64),
            Type::Real | Type::Number => quote!(f64),
            Type::Boolean => quote!(bool),
            Type::Logical => quote!(rt::Logical),
            Type::String(_) => quote!(rt::Text<#m>),
            Type::Binary(_) => quote!(rt::Binary),
            Type::Entity(entity) => {
                let name = self.names.entity(*entity);
                quote!(#name<#m>)
            }
            Type::Named(id) => {
                let name = self.names.ty(*id);
                if self.borrows(ty) { quote!(#name<#m>) } else { quote!(#name) }
            }
            Type::Aggregate(aggregate) => {
                let member = self.rust_type(&aggregate.member, lifetime);
                if aggregate.optional { quote!(rt::List<#m, Option<#member>>) } else { quote!(rt::List<#m, #member>) }
            }
            Type::GenericEntity => quote!(rt::Instance<#m>),
            Type::Generic => quote!(rt::AnyValue<#m>),
        }
    }

    /// Whether `test` holds for the type underneath, or for that of any member of a select.
    fn any_underlying(&self, ty: &Type, test: fn(&Type) -> bool) -> bool {
        match self.ir.resolve(ty) {
            Type::Named(id) => match &self.ir[*id].kind {
                NamedKind::Select(select) => {
                    select.leaves.iter().any(|&leaf| self.any_underlying(&type_of(leaf), test))
                }
                NamedKind::External => test(&Type::Generic),
                NamedKind::Enumeration(_) | NamedKind::Defined(_) => false,
            },
            underlying => test(underlying),
        }
    }

    pub(super) fn borrows(&self, ty: &Type) -> bool {
        self.any_underlying(ty, |it| {
            matches!(it, Type::String(_) | Type::Entity(_) | Type::Aggregate(_) | Type::GenericEntity | Type::Generic)
        })
    }

    pub(super) fn is_copy(&self, ty: &Type) -> bool {
        !self.any_underlying(ty, |it| matches!(it, Type::String(_) | Type::Binary(_) | Type::Generic))
    }

    /// Whether all its values equal themselves, as a real may not, nor a list that cannot be read.
    pub(super) fn is_hashed(&self, ty: &Type) -> bool {
        !self.any_underlying(ty, |it| matches!(it, Type::Real | Type::Number | Type::Aggregate(_) | Type::Generic))
    }

    /// Whether it is an enumeration, or a select of entities, which sort in file order.
    pub(super) fn is_ordered(&self, ty: &Type) -> bool {
        let &Type::Named(id) = self.ir.resolve(ty) else { return false };
        match &self.ir[id].kind {
            NamedKind::Select(select) => {
                express_planner::leaves(self.ir, select).iter().all(|leaf| matches!(leaf, Declared::Entity(_)))
            }
            kind => matches!(kind, NamedKind::Enumeration(_)),
        }
    }

    /// The types that a value can stand for: each of `own`, and the selects that hold any of them.
    pub(super) fn stands_for(&self, own: impl Iterator<Item = Declared>) -> Vec<String> {
        let holders =
            |declared| self.plan.holders.get(&declared).into_iter().flatten().map(|&select| Declared::Type(select));
        let mut all: Vec<_> = own.flat_map(|declared| holders(declared).chain([declared])).collect();
        all.sort_unstable();
        all.dedup();
        let with_lifetime = |declared| {
            let lifetime = if self.borrows(&type_of(declared)) { "<'static>" } else { "" };
            format!("{}{lifetime}", self.names.types[&declared])
        };
        all.into_iter().map(with_lifetime).collect()
    }
}

/// A type's tokens as they are usually spaced.
pub(super) fn text(ty: &TokenStream) -> String {
    ty.to_string().replace(' ', "").replace(',', ", ")
}

pub(super) fn type_of(declared: Declared) -> Type {
    match declared {
        Declared::Entity(entity) => Type::Entity(entity),
        Declared::Type(ty) => Type::Named(ty),
    }
}
