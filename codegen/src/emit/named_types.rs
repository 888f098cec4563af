//! Defined types, enumerations and selects.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::rust_types::Lifetime::{Model, Static};
use super::rust_types::{text, type_of};
use crate::names::{Case, Scope, ident};

impl Emitter<'_> {
    pub(super) fn named_type(&self, id: TypeId) -> TokenStream {
        let (declared, name) = (&self.ir[id], &self.names.types[&Declared::Type(id)]);
        let doc = self.doc().summary(&declared.documentation);
        let doc = match declared.kind {
            NamedKind::External => {
                doc.markdown(&format!("`{}`, which the schema's pages do not declare: any value.", declared.name))
            }
            _ if declared.documentation.text.is_empty() => {
                doc.markdown(&format!("The type `{}`.", declared.name)).express(self.ir.text(declared.span))
            }
            _ => doc.express(self.ir.text(declared.span)),
        };
        let doc = self.with_rule_links(doc, RuleOwner::Type(id)).details(&declared.documentation, name).finish();
        let item = match &declared.kind {
            NamedKind::Defined(underlying) => self.defined_type(id, underlying),
            NamedKind::External => self.defined_type(id, &Type::Generic),
            NamedKind::Enumeration(enumeration) => self.enumeration(id, enumeration),
            NamedKind::Select(select) => self.select(id, select),
        };
        quote!(#doc #item)
    }

    /// The types that a value of this one can be written as.
    fn fits(&self, id: TypeId) -> String {
        let base =
            |&ty: &TypeId| if let NamedKind::Defined(Type::Named(base)) = self.ir[ty].kind { Some(base) } else { None };
        self.stands_for(std::iter::successors(Some(id), base).map(Declared::Type)).join(", ")
    }

    fn defined_type(&self, id: TypeId, inner: &Type) -> TokenStream {
        let [ty, static_ty] = [Model, Static].map(|lifetime| self.rust_type(&Type::Named(id), lifetime));
        let (value, underlying) = (self.rust_type(inner, Model), self.ir.resolve(inner));
        let plain = match *underlying {
            Type::Named(base) if matches!(self.ir[base].kind, NamedKind::External) => {
                self.rust_type(&Type::Generic, Static)
            }
            Type::Named(_) => quote!(),
            _ => self.rust_type(underlying, Static),
        };
        let new = match (underlying, self.rust_type(underlying, Model)) {
            (Type::Entity(_) | Type::GenericEntity, _) => return quote!(pub type #ty = #value;),
            (Type::Aggregate(_), _) => quote!(members),
            (_, raw) if underlying == inner => raw,
            (_, raw) => quote!(#raw, #value),
        };
        let copy = self.is_copy(inner).then(|| quote!(Copy,));
        let (kind, derives) = match underlying {
            Type::String(_) => ("text", quote!(, Eq, PartialOrd, Ord, Hash, Default)),
            Type::Integer => ("integer", quote!(, Eq, PartialOrd, Ord, Hash, Default)),
            Type::Boolean => ("boolean", quote!(, Eq, PartialOrd, Ord, Hash, Default)),
            Type::Logical => ("logical", quote!(, Eq, PartialOrd, Ord, Hash)),
            Type::Real | Type::Number => ("real", quote!(, PartialOrd, Default)),
            Type::Binary(_) => ("other", quote!(, Eq, Hash, Default)),
            _ if self.is_ordered(inner) => ("other", quote!(, Eq, PartialOrd, Ord, Hash)),
            _ if self.is_hashed(inner) => ("other", quote!(, Eq, Hash)),
            _ => ("other", quote!()),
        };
        let (keyword, fits) = (&self.ir[id].exchange_name, self.fits(id));
        let [own, static_ty, inner, plain, new] = [&ty, &static_ty, &value, &plain, &new].map(text);
        let arguments = format!("{own}, {static_ty}, {keyword:?}, 'm, {inner}, [{plain}], ({new}), {kind}, [{fits}]");
        let traits = self.verbatim.macro_call("defined", &arguments);
        quote! {
            #[derive(Clone, #copy Debug, PartialEq #derives)]
            pub struct #ty(pub #value);

            #traits
        }
    }

    fn enumeration(&self, id: TypeId, enumeration: &Enumeration) -> TokenStream {
        let mut scope = Scope::reserving(&["ALL"]);
        let names = scope.names(Case::Camel, enumeration.items.iter().map(|item| (item.item, &item.name)));
        let variants: Vec<_> = enumeration.items.iter().map(|item| ident(&names[&item.item])).collect();
        let spellings: Vec<_> = enumeration.items.iter().map(|item| &self.ir[item.item].name).collect();
        let docs = enumeration.items.iter().zip(&spellings).map(|(item, spelling)| {
            self.doc()
                .summary(&item.documentation)
                .markdown(&format!("`.{spelling}.`"))
                .notes(&item.documentation)
                .finish()
        });
        let (name, keyword, fits) = (self.names.ty(id), &self.ir[id].exchange_name, self.fits(id));
        let items: Vec<_> =
            variants.iter().zip(&spellings).map(|(variant, spelling)| format!("{variant} {spelling:?}")).collect();
        let arguments = format!("{name}, {}, {keyword:?}, [{}], [{fits}]", self.number(id), items.join(", "));
        let traits = self.verbatim.macro_call("enumeration", &arguments);
        quote! {
            #[derive(Clone, Copy, PartialEq, PartialOrd, Ord, Hash)]
            pub enum #name { #(#docs #variants,)* }

            #traits
        }
    }

    fn select(&self, id: TypeId, select: &Select) -> TokenStream {
        let (mut variants, mut entities, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (position, member) in express_planner::leaves(self.ir, select).into_iter().enumerate() {
            let name = &self.names.types[&member];
            let (doc, variant, held) = (format!(" [`{name}`]"), ident(name), self.rust_type(&type_of(member), Model));
            variants.push(quote!(#[doc = #doc] #variant(#held)));
            match member {
                Declared::Entity(_) => entities.push(format!("{position} {variant}")),
                Declared::Type(ty) => values.push(format!("{position} {variant} {:?}", self.ir[ty].name)),
            }
        }
        let [ty, static_ty] = [Model, Static].map(|lifetime| self.rust_type(&Type::Named(id), lifetime));
        let (copy, fits) = (self.is_copy(&Type::Named(id)).then(|| quote!(, Copy)), self.fits(id));
        let (own, static_ty, entities, values) = (text(&ty), text(&static_ty), entities.join(", "), values.join(", "));
        let comparisons = match &Type::Named(id) {
            it if self.is_ordered(it) => "Eq, Ord",
            it if self.is_hashed(it) => "Eq",
            _ => "",
        };
        let arguments =
            format!("{own}, {static_ty}, {}, 'm, [{entities}], [{values}], [{comparisons}], [{fits}]", self.number(id));
        let traits = self.verbatim.macro_call("select", &arguments);
        quote! {
            #[derive(Clone #copy)]
            pub enum #ty { #(#variants,)* }

            #traits
        }
    }
}
