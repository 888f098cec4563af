//! The functions by which users call WHERE rules, global rules and FUNCTIONs.

use express_parser::ir::*;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::rust_types::Lifetime::{Model, Static};
use crate::names::{Case, Scope, ident};
use crate::rustdoc::Doc;

impl Emitter<'_> {
    pub(super) fn with_rule_links<'d>(&self, doc: Doc<'d>, owner: RuleOwner) -> Doc<'d> {
        match self.names.rule_modules.get(&owner) {
            Some(module) => doc.markdown(&format!("Its rules are in [`rules::{module}`].")),
            None => doc,
        }
    }

    pub(super) fn rule_module(&self, owner: RuleOwner) -> TokenStream {
        let ir = self.ir;
        let of = |declared| self.doc().markdown(&format!("The rules of [`{}`].", self.names.types[&declared]));
        let (doc, rules) = match owner {
            RuleOwner::Entity(id) => (of(Declared::Entity(id)), &ir[id].rules),
            RuleOwner::Type(id) => (of(Declared::Type(id)), &ir[id].rules),
            RuleOwner::Global(id) => {
                let doc =
                    self.doc().markdown(&format!("The global rule `{}`.", ir[id].name)).summary(&ir[id].documentation);
                (doc.express(ir.text(ir[id].span)).notes(&ir[id].documentation), &ir[id].rules)
            }
        };
        let (doc, name) = (doc.finish(), ident(&self.names.rule_modules[&owner]));
        let functions = rules.iter().map(|&rule| self.rule(rule));
        // A glob in each of a thousand modules would take long to compile.
        let imports = match owner {
            RuleOwner::Entity(id) => [self.names.entity(id)].to_vec(),
            RuleOwner::Type(id) => [ident("Model"), self.names.ty(id)].to_vec(),
            RuleOwner::Global(_) => [ident("Model")].to_vec(),
        };
        let of_type = if let RuleOwner::Type(id) = owner { self.number(id).module() } else { None };
        let numbers = rules.first().and_then(|&rule| self.number(rule).module()).into_iter().chain(of_type).map(ident);
        // A rule's description may link to any type.
        let has_prose =
            |&rule: &RuleId| ir[rule].defect.is_some() || ir[rule].documentation != Documentation::default();
        let for_links = rules.iter().any(has_prose).then(|| quote! { #[cfg(doc)] use super::super::*; });
        quote! { #doc pub mod #name { use super::super::{#(#imports,)* rt #(, #numbers)*}; #for_links #(#functions)* } }
    }

    fn rule(&self, id: RuleId) -> TokenStream {
        let (rule, name, number) = (&self.ir[id], ident(&self.names.rules[&id]), self.number(id));
        let mut doc = self.doc().summary(&rule.documentation);
        if rule.documentation.text.is_empty() {
            doc = doc.markdown(&format!("The rule `{}`.", self.ir.rule_name(id)));
        }
        if let Some(defect) = &rule.defect {
            doc.prose(&format!("This rule is known to be wrong as published: {defect}"));
        }
        let doc = doc.express(self.ir.text(rule.span)).notes(&rule.documentation).finish();
        let (parameters, call) = match rule.owner {
            RuleOwner::Entity(entity) => {
                let entity = self.names.entity(entity);
                (quote!(this: impl rt::Is<#entity<'static>>), quote!(rt::entity_rule(this, #number)))
            }
            RuleOwner::Type(ty) => {
                let (rust, ty) = (self.rust_type(&Type::Named(ty), Static), self.number(ty));
                (quote!(model: &Model, this: impl rt::Fits<#rust>), quote!(rt::type_rule(model, #number, #ty, &this)))
            }
            RuleOwner::Global(_) => (quote!(model: &Model), quote!(rt::global_rule(model, #number))),
        };
        quote! { #doc pub fn #name(#parameters) -> rt::Result<rt::Logical> { #call } }
    }

    /// The way in to a function that is not nested, if the module has all its types.
    pub(super) fn function(&self, id: AlgorithmId) -> TokenStream {
        let (algorithm, number) = (&self.ir[id], self.number(id));
        let parameters: Vec<_> = algorithm.body.variables.values().take(algorithm.parameter_count).collect();
        let is_public = algorithm.parent.is_none() && parameters.iter().all(|it| self.selection.has_type(&it.ty));
        let Some(result) = algorithm.result.as_ref().filter(|result| is_public && self.selection.has_type(result))
        else {
            return TokenStream::new();
        };
        let mut doc = self.doc().summary(&algorithm.documentation);
        if algorithm.documentation.text.is_empty() {
            doc = doc.markdown(&format!("The function `{}`.", algorithm.name));
        }
        let doc = doc.express(self.ir.text(algorithm.span)).notes(&algorithm.documentation).finish();
        let mut scope = Scope::for_variables();
        let names: Vec<_> = parameters.iter().map(|it| ident(&scope.name(Case::Snake, &it.name))).collect();
        let (types, result) =
            (parameters.iter().map(|it| self.rust_type(&it.ty, Static)), self.rust_type(result, Model));
        let (public, logic) = (ident(&self.names.algorithms[&id]), ident(&self.plan.functions[&id]));
        let (positions, values) =
            ((0..names.len()).map(Literal::usize_unsuffixed), if names.is_empty() { quote!(_) } else { quote!(it) });
        quote! {
            #doc
            #[inline]
            pub fn #public<'m>(model: &'m Model, #(#names: impl rt::Fits<#types>),*) -> rt::Result<Option<#result>> {
                rt::call(model, #number, &[#(&#names),*], |cx, #values| native::functions::#logic(cx, #(cx.cast(it[#positions])),*).into())
            }
        }
    }
}
