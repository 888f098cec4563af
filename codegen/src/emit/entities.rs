//! Handles, with their accessors and constructors.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashSet;

use super::Emitter;
use super::rust_types::Lifetime::{Model, Static};
use crate::names::{Case, Scope, ident};

/// The methods of `Ord` and `PartialOrd`, which a call would find before an accessor of the same name.
const ORDER_METHODS: &[&str] = &["clamp", "cmp", "ge", "gt", "le", "lt", "max", "min", "partial_cmp"];

impl Emitter<'_> {
    pub(super) fn entity(&self, id: EntityId) -> TokenStream {
        let (entity, name) = (&self.ir[id], self.names.entity(id));
        let parent = entity.supertypes.first().map(|&parent| self.names.entity(parent));
        let inner = parent.map_or(quote!(rt::Instance), |parent| quote!(#parent));
        let order = (!self.reaches_accessor(id, ORDER_METHODS)).then(|| quote!(#[derive(PartialOrd, Ord)]));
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
            #subtype_enum
        }
    }

    /// The macros' calls that give an entity its number and its traits, and the enum of its subtypes theirs.
    pub(super) fn entity_traits(&self, id: EntityId) -> TokenStream {
        let (name, parent) = (self.names.entity(id), self.ir[id].supertypes.first());
        let parent = parent.map(|&parent| format!(": {}", self.names.entity(parent))).unwrap_or_default();
        let unprinted = if self.reaches_accessor(id, &["to_string"]) { ", printed: false" } else { "" };
        let arguments = format!("{name}{parent}, {}, {}{unprinted}", id.index(), self.roles(id));
        let (own, of_subtypes) = (self.verbatim.macro_call("entity", &arguments), self.subtypes_traits(id));
        quote!(#own #of_subtypes)
    }

    /// The entities and selects that it is, beyond what its first supertype passes on, and then what it passes on
    /// itself, if a subtype derefs to it.
    fn roles(&self, id: EntityId) -> String {
        let all = |id: EntityId| self.stands_for(self.ir[id].lineage.iter().map(|&it| Declared::Entity(it)));
        let parent = self.ir[id].supertypes.first().copied();
        let inherited: FxHashSet<_> = parent.into_iter().flat_map(all).collect();
        let own = all(id).into_iter().filter(|it| !inherited.contains(it)).collect::<Vec<_>>().join(", ");
        let is_heir = |it: &EntityId| self.selection.entities.contains(it) && self.ir[*it].supertypes[0] == id;
        match parent {
            _ if !self.ir[id].subtypes.iter().any(is_heir) => format!("[{own}], []"),
            Some(parent) => format!("[{own}], [{own}] + {}", self.names.entity(parent)),
            None => format!("[{own}], [{own}]"),
        }
    }

    /// An entity and each that it derefs to, with the accessors that they declare.
    fn accessors_in_reach(&self, id: EntityId) -> impl Iterator<Item = (EntityId, Vec<&str>)> {
        std::iter::successors(Some(id), |&it| self.ir[it].supertypes.first().copied()).map(|entity| {
            let generated = self.ir[entity].attributes.iter().filter(|&&it| self.has_accessor(it));
            (entity, generated.map(|it| &*self.names.accessors[it]).collect())
        })
    }

    fn reaches_accessor(&self, id: EntityId, names: &[&str]) -> bool {
        self.accessors_in_reach(id).flat_map(|it| it.1).any(|it| names.contains(&it))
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

    /// The name of the enum of an entity's direct subtypes, and those that the module has, if it has any.
    fn subtypes_in_module(&self, id: EntityId) -> Option<(Ident, Vec<EntityId>)> {
        let subtypes: Vec<_> =
            self.ir[id].subtypes.iter().copied().filter(|it| self.selection.entities.contains(it)).collect();
        Some((ident(self.names.subtypes.get(&id).filter(|_| !subtypes.is_empty())?), subtypes))
    }

    fn subtypes_traits(&self, id: EntityId) -> Option<TokenStream> {
        let (name, subtypes) = self.subtypes_in_module(id)?;
        let [heirs, others] = [true, false].map(|is_heir| {
            let alike = subtypes.iter().enumerate().filter(|&(_, &it)| (self.ir[it].supertypes[0] == id) == is_heir);
            alike.map(|(position, &it)| format!("{position} {}", self.names.entity(it))).collect::<Vec<_>>().join(", ")
        });
        let left_out = self.ir[id].subtypes.iter().filter(|it| !self.selection.entities.contains(it));
        let numbers: Vec<_> = subtypes.iter().chain(left_out).map(|it| it.index()).collect();
        let arguments = format!("{name}: {}, [{heirs}], [{others}], {numbers:?}", self.names.entity(id));
        Some(self.verbatim.macro_call("subtypes", &arguments))
    }

    /// The enum of an entity's direct subtypes, and the methods that give it.
    fn subtypes(&self, id: EntityId) -> Option<(TokenStream, TokenStream)> {
        let (name, subtypes) = self.subtypes_in_module(id)?;
        let variants: Vec<_> = subtypes.iter().map(|&it| self.names.entity(it)).collect();
        let docs = variants.iter().map(|variant| format!(" [`{variant}`]"));
        let doc = format!(" The direct subtypes of [`{}`].", self.names.entity(id));
        let item = quote! {
            #[doc = #doc]
            #[non_exhaustive]
            pub enum #name<'m> { #(#[doc = #docs] #variants(#variants<'m>),)* }
        };
        // An attribute of this name was there first.
        let every = ident(if self.reaches_accessor(id, &["subtypes"]) { "subtypes_" } else { "subtypes" });
        let note = format!("an instance may be several of these subtypes at once, and this gives one; use `{every}`");
        let steer = self.selection.combining.contains(&id).then(|| quote!(#[deprecated = #note]));
        let method = quote! {
            /// The instance as the first direct subtype that it is, of those in the module.
            #steer
            #[inline]
            pub fn subtype(&self) -> Option<#name<'m>> {
                rt::subtype(*self, #name::ENTITIES, #name::at)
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
