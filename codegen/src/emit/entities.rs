//! Handles, with their accessors and constructors.

use express_parser::ir::*;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rustc_hash::FxHashSet;

use super::Emitter;
use super::rust_types::Lifetime::{Model, Static};
use crate::names::{Case, Scope, ident};

/// The methods of `Ord` and `PartialOrd`, which a call would find before an accessor of the same name.
const ORDER_METHODS: &[&str] = &["clamp", "cmp", "ge", "gt", "le", "lt", "max", "min", "partial_cmp"];

impl Emitter<'_> {
    pub(super) fn entity(&self, id: EntityId) -> TokenStream {
        let (entity, name, number) = (&self.ir[id], self.names.entity(id), self.number(id));
        let parent = entity.supertypes.first().map(|&parent| self.names.entity(parent));
        let inner = parent.as_ref().map_or(quote!(rt::Instance), |parent| quote!(#parent));
        let roles = self.roles(id);
        let parent = parent.map(|parent| format!(": {parent}")).unwrap_or_default();
        let has_any = |names: &[&str]| self.accessors_in_reach(id).flat_map(|it| it.1).any(|it| names.contains(&it));
        let order = (!has_any(ORDER_METHODS)).then(|| quote!(#[derive(PartialOrd, Ord)]));
        let unprinted = if has_any(&["to_string"]) { ", unprinted" } else { "" };
        let traits = self.verbatim.macro_call("entity", &format!("{name}{parent}, {number}, {roles}{unprinted}"));
        let doc = self.entity_doc(id);

        let (subtype_enum, subtype_method) = self.subtypes(id).unzip();
        let readers: Vec<_> =
            entity.attributes.iter().filter_map(|&it| self.accessor(it)).chain(subtype_method).collect();
        let readers = (!readers.is_empty()).then(|| quote!(impl<'m> #name<'m> { #(#readers)* }));
        let constants = entity.attributes.iter().filter_map(|&it| self.attribute_constant(it));
        let writers: Vec<_> = constants.chain(self.constructor(entity)).collect();
        let writers = (!writers.is_empty()).then(|| quote!(impl #name<'static> { #(#writers)* }));
        quote! {
            #doc
            #order
            pub struct #name<'m>(#inner<'m>);

            #readers
            #writers
            #traits
            #subtype_enum
        }
    }

    /// Two lists of entities and selects: those that it is, beyond what its first supertype passes on, and those
    /// that it passes on itself.
    fn roles(&self, id: EntityId) -> String {
        let all = |id: EntityId| self.stands_for(self.ir[id].lineage.iter().map(|&it| Declared::Entity(it)));
        let inherited: FxHashSet<_> = self.ir[id].supertypes.iter().take(1).flat_map(|&it| all(it)).collect();
        let own: Vec<_> = all(id).into_iter().filter(|it| !inherited.contains(it)).collect();
        let is_heir = |it: &EntityId| self.selection.entities.contains(it) && self.ir[*it].supertypes[0] == id;
        let passed_on = if self.ir[id].subtypes.iter().any(is_heir) { all(id) } else { Vec::new() };
        format!("[{}], [{}]", own.join(", "), passed_on.join(", "))
    }

    /// An entity and each that it derefs to, with the accessors that they declare.
    fn accessors_in_reach(&self, id: EntityId) -> impl Iterator<Item = (EntityId, Vec<&str>)> {
        std::iter::successors(Some(id), |&it| self.ir[it].supertypes.first().copied()).map(|entity| {
            let generated = self.ir[entity].attributes.iter().filter(|&&it| self.has_accessor(it));
            (entity, generated.map(|it| &*self.names.accessors[it]).collect())
        })
    }

    fn has_accessor(&self, id: AttributeId) -> bool {
        self.selection.has_type(&self.ir[id].ty) && !matches!(self.ir[id].kind, AttributeKind::ExternalInverse { .. })
    }

    fn entity_doc(&self, id: EntityId) -> TokenStream {
        let entity = &self.ir[id];
        let link = |&id: &EntityId| format!("[`{}`]", self.names.types[&Declared::Entity(id)]);
        let mut doc = self.doc().summary(&entity.documentation);
        if entity.documentation.text.is_empty() {
            doc = doc.markdown(&format!("The entity `{}`.", entity.name));
        }
        let others: Vec<_> = entity.supertypes.iter().skip(1).map(link).collect();
        let upcast = if others.is_empty() { String::new() } else { format!(" upcasts to {}, and", others.join(", ")) };
        doc = doc.markdown(&format!("It{upcast} derefs to these, whose methods it has too:"));
        let inherited = self.accessors_in_reach(id).skip(1).map(|(supertype, accessors)| match accessors.is_empty() {
            true => link(&supertype),
            false => format!("{} with `{}`", link(&supertype), accessors.join("`, `")),
        });
        doc = doc.list(inherited.chain(["[`rt::Instance`]".to_owned()]));
        let source = self.ir.text(entity.span);
        // An entity that is known only from a page's table has no EXPRESS text.
        if source.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("ENTITY")) {
            doc = doc.express(source);
        }
        self.with_rule_links(doc, RuleOwner::Entity(id))
            .details(&entity.documentation, &self.names.types[&Declared::Entity(id)])
            .finish()
    }

    fn accessor(&self, id: AttributeId) -> Option<TokenStream> {
        let (attribute, name, number) = (&self.ir[id], ident(&self.names.accessors[&id]), self.number(id));
        if !self.has_accessor(id) {
            return None;
        }
        let (ty, get) = (self.rust_type(&attribute.ty, Model), quote!(rt::get::<Schema, _>(self.instance(), #number)));
        let described = self.ir.describe(&attribute.ty).replace(['`', '\n'], " ");
        let (declaration, result, body) = match attribute.kind {
            AttributeKind::Explicit { optional: false } => (described, quote!(rt::Result<#ty>), get),
            AttributeKind::Explicit { optional: true } => {
                (format!("OPTIONAL {described}"), quote!(rt::Result<Option<#ty>>), get)
            }
            AttributeKind::Derived(_) => (described, quote!(rt::Result<Option<#ty>>), get),
            AttributeKind::Inverse { attribute: role, .. } => {
                let declaration = format!("{described} FOR {}", self.ir[role].name);
                match &attribute.ty {
                    Type::Aggregate(aggregate) => {
                        let user = self.rust_type(&aggregate.member, Model);
                        (
                            declaration,
                            quote!(rt::Inverse<'m, #user>),
                            quote!(rt::inverse::<Schema, _>(self.instance(), #number)),
                        )
                    }
                    _ => (declaration, quote!(rt::Result<#ty>), get),
                }
            }
            AttributeKind::ExternalInverse { .. } => return None,
        };
        let doc = self.doc().summary(&attribute.documentation);
        let doc = match attribute.kind {
            AttributeKind::Derived(_) => {
                doc.markdown("Derived, and `None` where it is `?`.").express(self.ir.text(attribute.span))
            }
            _ => doc.markdown(&format!("`{} : {declaration}`", attribute.name)),
        };
        let doc = doc.notes(&attribute.documentation).finish();
        Some(quote! { #doc #[inline] pub fn #name(&self) -> #result { #body } })
    }

    fn attribute_constant(&self, id: AttributeId) -> Option<TokenStream> {
        let AttributeKind::Explicit { optional } = self.ir[id].kind else { return None };
        let accessor = &self.names.accessors[&id];
        // `Entity::ID` is not in the way, since an inherent constant comes first.
        let name = ident(accessor.to_ascii_uppercase().trim_end_matches('_'));
        let (ty, number) = (self.rust_type(&self.ir[id].ty, Static), self.number(id));
        let presence = if optional { quote!(rt::Optional) } else { quote!(rt::Required) };
        let doc = self.doc().markdown(&format!("Names `{}`, for setting it.", self.ir[id].name)).finish();
        Some(quote! { #doc pub const #name: rt::Attribute<Self, #ty, #presence> = rt::Attribute::new(#number); })
    }

    fn constructor(&self, entity: &Entity) -> Option<TokenStream> {
        if entity.is_abstract {
            return None;
        }
        let is_required = |id: &AttributeId| matches!(self.ir[*id].kind, AttributeKind::Explicit { optional: false });
        let required: Vec<_> = entity.slots.iter().map(|slot| slot.current).filter(is_required).collect();
        let mut scope = Scope::default();
        let names: Vec<_> = required.iter().map(|&id| ident(&scope.name(Case::Snake, &self.ir[id].name))).collect();
        let types = required.iter().map(|&id| self.rust_type(&self.ir[id].ty, Static));
        let numbers = required.iter().map(|&id| self.number(id));
        Some(quote! {
            /// A new instance with its required attributes.
            #[inline]
            pub fn new(#(#names: impl rt::Fits<#types>),*) -> rt::New<Self> {
                rt::new(&[#((#numbers, &#names)),*])
            }
        })
    }

    /// The enum of an entity's direct subtypes, and the method that gives it.
    fn subtypes(&self, id: EntityId) -> Option<(TokenStream, TokenStream)> {
        let subtypes: Vec<_> =
            self.ir[id].subtypes.iter().copied().filter(|it| self.selection.entities.contains(it)).collect();
        let name = ident(self.names.subtypes.get(&id).filter(|_| !subtypes.is_empty())?);
        let variants: Vec<_> = subtypes.iter().map(|&it| self.names.entity(it)).collect();
        let docs = variants.iter().map(|variant| format!(" [`{variant}`]"));
        let (numbers, positions) =
            (subtypes.iter().map(|&it| self.number(it)), (0..subtypes.len()).map(Literal::usize_unsuffixed));
        let doc = format!(" The direct subtypes of [`{}`].", self.names.entity(id));
        let listed: Vec<_> = variants.iter().map(ToString::to_string).collect();
        let traits = self.verbatim.macro_call("subtypes", &format!("{name}, [{}]", listed.join(", ")));
        // Most subtypes are a struct around this very entity, and rustc checks that much sooner than a trait's call.
        let handles =
            subtypes.iter().zip(&variants).map(|(&it, variant)| match self.ir[it].supertypes.first() == Some(&id) {
                true => quote!(#variant(of)),
                false => quote!(<#variant as rt::Entity>::wrap(of.instance())),
            });
        let left_out = self.ir[id].subtypes.iter().filter(|it| !self.selection.entities.contains(it));
        let (left_out, supertype) = (left_out.map(|it| Literal::usize_unsuffixed(it.index())), self.names.entity(id));
        let item = quote! {
            #[doc = #doc]
            #[non_exhaustive]
            pub enum #name<'m> { #(#[doc = #docs] #variants(#variants<'m>),)* }

            impl<'m> #name<'m> {
                const ENTITIES: &'static [u32] = &[#(#numbers,)* #(#left_out),*];

                #[inline]
                fn at(of: #supertype<'m>, position: usize) -> Option<Self> {
                    Some(match position { #(#positions => Self::#variants(#handles),)* _ => return None })
                }
            }

            #traits
        };
        // An attribute of this name was there first.
        let is_taken = self.accessors_in_reach(id).any(|it| it.1.contains(&"subtypes"));
        let every = ident(if is_taken { "subtypes_" } else { "subtypes" });
        let note = format!("an instance may be several of these subtypes at once, and this gives one; use `{every}`");
        let steer = self.selection.combining.contains(&id).then(|| quote!(#[deprecated = #note]));
        let method = quote! {
            /// The instance as the first direct subtype that it is, of those in the module.
            #steer
            #[inline]
            pub fn subtype(&self) -> Option<#name<'m>> {
                #name::at(*self, rt::first_of::<Schema>(self.instance(), #name::ENTITIES))
            }

            /// The instance as each direct subtype that it is. One that is not in the module is an error.
            #[inline]
            pub fn #every(&self) -> rt::Result<Vec<#name<'m>>> {
                rt::subtypes(*self, #name::ENTITIES, #name::at)
            }
        };
        Some((item, method))
    }
}
