//! How generated code names a declaration's position in the tables.
//!
//! One new attribute moves all the later ones. So code that people keep and review uses named constants, and only the
//! file that defines them changes. Code in `OUT_DIR` uses the numbers themselves, which compile sooner.

use std::collections::BTreeMap;
use std::fmt;

use express_parser::ir::*;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::names::{Case, Scope, ident};
use crate::selection::Selection;

/// A kind of declaration that code refers to by its position.
pub(super) trait Numbered {
    /// The module of its constants.
    const MODULE: &'static str;
}

macro_rules! numbered {
    ($($kind:ident in $module:literal),*) => {$(
        impl Numbered for $kind {
            const MODULE: &'static str = $module;
        }
    )*};
}

numbered!(Attribute in "attribute_id", NamedType in "type_id", Rule in "rule_id", Algorithm in "function_id");

/// The names of the constants, by module and position. The default has none.
#[derive(Default)]
pub(super) struct Numbers(BTreeMap<&'static str, BTreeMap<usize, String>>);

/// A position, as an expression of the type `u32`.
pub(super) enum Number<'a> {
    Literal(usize),
    Constant { module: &'static str, name: &'a str },
}

impl Numbers {
    pub fn named(ir: &Ir, selection: &Selection) -> Self {
        let mut numbers = Self::default();
        let attributes = selection.entities.iter().flat_map(|&id| &ir[id].attributes);
        let has_members = |id: TypeId| matches!(ir[id].kind, NamedKind::Enumeration(_) | NamedKind::Select(_));
        let types = selection.types.iter().filter(|&&id| has_members(id) || !ir[id].rules.is_empty());
        let rules = ir.rules.iter().filter(|(_, rule)| selection.has_rule(rule));
        let functions = selection.algorithms.iter().filter(|&&id| ir[id].parent.is_none());
        numbers.add(attributes.map(|&id| (id, format!("{}_{}", ir[ir[id].entity].name, ir[id].name))));
        numbers.add(types.map(|&id| (id, ir[id].name.clone())));
        numbers.add(rules.map(|(id, _)| (id, ir.rule_name(id))));
        numbers.add(functions.map(|&id| (id, ir[id].name.clone())));
        numbers
    }

    fn add<T: Numbered>(&mut self, all: impl Iterator<Item = (Id<T>, String)>) {
        let names = Scope::default().names(Case::Upper, all.map(|(id, name)| (id.index(), name)));
        self.0.insert(T::MODULE, names.into_iter().collect());
    }

    pub fn of<T: Numbered>(&self, id: Id<T>) -> Number<'_> {
        match self.0.get(T::MODULE).and_then(|names| names.get(&id.index())) {
            Some(name) => Number::Constant { module: T::MODULE, name },
            None => Number::Literal(id.index()),
        }
    }

    /// The modules that define the constants.
    pub fn definitions(&self) -> String {
        let module = |(module, names): (&&str, &BTreeMap<usize, String>)| {
            let constants = names.iter().map(|(index, name)| format!("    pub const {name}: u32 = {index};\n"));
            format!("\nmod {module} {{\n{}}}\n", constants.collect::<String>())
        };
        self.0.iter().map(module).collect()
    }
}

impl Number<'_> {
    /// The module that has to be in scope for it.
    pub fn module(&self) -> Option<&'static str> {
        if let Self::Constant { module, .. } = self { Some(module) } else { None }
    }
}

impl fmt::Display for Number<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(index) => index.fmt(f),
            Self::Constant { module, name } => write!(f, "{module}::{name}"),
        }
    }
}

impl ToTokens for Number<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Literal(index) => Literal::usize_unsuffixed(*index).to_tokens(tokens),
            Self::Constant { module, name } => {
                let (module, name) = (ident(module), ident(name));
                tokens.extend(quote!(#module::#name));
            }
        }
    }
}
