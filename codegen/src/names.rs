//! Every Rust name of a module.
//!
//! Names are given for the whole schema whatever is selected, and a clash is settled by spelling, not by the order
//! of declarations, so that a name stays the same when the selection changes or the schema is rearranged.

use std::hash::Hash;

use express_parser::ir::*;
use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};
use rustc_hash::{FxHashMap, FxHashSet};

const KEYWORDS: &[&str] = &[
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro",
    "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "self", "static", "struct", "super",
    "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The module's own types and statics, and the types of the prelude, which a glob import would hide.
const TYPES: &[&str] = &[
    "Model", "Schema", "RULES", "FORMULAS", "TABLES", "Option", "Some", "None", "Result", "Ok", "Err", "Box", "String",
    "Vec",
];

/// The methods that every handle has.
const METHODS: &[&str] = &[
    "id",
    "key",
    "instance",
    "is",
    "upcast",
    "downcast",
    "subtype",
    "new",
    "clone",
    "eq",
    "ne",
    "into",
    "try_into",
    "to_owned",
    "as_instance",
];

/// The variables that generated functions introduce, and the functions that they call.
const VARIABLES: &[&str] =
    &["cx", "this", "model", "clause", "selector", "path", "paths", "results", "integer", "real", "truth"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Case {
    Camel,
    Snake,
    Upper,
}

impl Case {
    fn apply(self, name: &str) -> String {
        let is_camel = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase) && !name.contains('_');
        let converted = match self {
            Self::Camel if is_camel => name.to_owned(),
            Self::Camel => name.to_upper_camel_case(),
            Self::Snake => name.to_snake_case(),
            Self::Upper => name.to_snake_case().to_ascii_uppercase(),
        };
        // Only a rule without a label starts with a digit.
        if converted.starts_with(char::is_alphabetic) { converted } else { self.apply(&format!("rule_{name}")) }
    }
}

/// One Rust namespace.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    reserved: &'static [&'static str],
    taken: FxHashSet<String>,
}

impl Scope {
    pub fn reserving(reserved: &'static [&'static str]) -> Self {
        Self { reserved, taken: FxHashSet::default() }
    }

    pub fn for_variables() -> Self {
        Self::reserving(VARIABLES)
    }

    /// A keyword or a reserved name gets `_`. A name that is taken gets a number, from 2.
    pub fn name(&mut self, case: Case, name: &str) -> String {
        let plain = case.apply(name);
        let is_reserved = KEYWORDS.binary_search(&&*plain).is_ok() || self.reserved.contains(&&*plain);
        let mut candidate = if is_reserved { format!("{plain}_") } else { plain.clone() };
        for number in 2.. {
            if self.taken.insert(candidate.clone()) {
                break;
            }
            candidate = format!("{plain}{}{number}", if case == Case::Camel { "" } else { "_" });
        }
        candidate
    }

    /// Names several things. Of those that clash, the shortest spelling keeps the plain name.
    pub fn names<K: Hash + Eq, N: AsRef<str>>(
        &mut self,
        case: Case,
        all: impl IntoIterator<Item = (K, N)>,
    ) -> FxHashMap<K, String> {
        let mut all: Vec<_> = all.into_iter().collect();
        all.sort_by(|(_, a), (_, b)| (a.as_ref().len(), a.as_ref()).cmp(&(b.as_ref().len(), b.as_ref())));
        all.into_iter().map(|(key, name)| (key, self.name(case, name.as_ref()))).collect()
    }
}

pub(crate) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// The module name for a schema's name or a file's stem: lower case, with `_` for what Rust does not allow.
pub fn module_name(name: &str) -> String {
    let words: Vec<_> = name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let name = words.join("_").to_ascii_lowercase();
    match name.starts_with(char::is_alphabetic) {
        true if KEYWORDS.contains(&&*name) => name + "_",
        true => name,
        false => module_name(&format!("schema_{name}")),
    }
}

/// The names of the functions of one module.
fn functions<K: Hash + Eq, N: AsRef<str>>(all: impl IntoIterator<Item = (K, N)>) -> FxHashMap<K, String> {
    // Released bindings spell this one `evaluate_`.
    Scope::reserving(&["evaluate"]).names(Case::Snake, all)
}

#[derive(Default)]
pub(crate) struct Names {
    pub types: FxHashMap<Declared, String>,
    /// The enums of entities' subtypes.
    pub subtypes: FxHashMap<EntityId, String>,
    pub accessors: FxHashMap<AttributeId, String>,
    pub rule_modules: FxHashMap<RuleOwner, String>,
    pub rules: FxHashMap<RuleId, String>,
    pub algorithms: FxHashMap<AlgorithmId, String>,
}

impl Names {
    pub fn new(ir: &Ir) -> Self {
        let mut names = Self::default();
        names.name_types(ir);
        names.name_accessors(ir);
        names.name_logic(ir);
        names
    }

    fn name_types(&mut self, ir: &Ir) {
        let entities = ir.entities.iter().map(|(id, entity)| (Declared::Entity(id), &entity.name));
        let types = ir.types.iter().map(|(id, ty)| (Declared::Type(id), &ty.name));
        let mut scope = Scope::reserving(TYPES);
        self.types = scope.names(Case::Camel, entities.chain(types));
        let supertypes = ir.entities.iter().filter(|(_, entity)| !entity.subtypes.is_empty());
        let named = supertypes
            .map(|(id, _)| (id, format!("{}Subtype", self.types[&Declared::Entity(id)].trim_end_matches('_'))));
        self.subtypes = scope.names(Case::Camel, named);
    }

    /// A handle derefs to its first supertype, so an accessor must not hide one of those by accident.
    /// A redeclaration hides the one that it narrows on purpose.
    fn name_accessors(&mut self, ir: &Ir) {
        let mut entities: Vec<_> = ir.entities.values().filter(|entity| !entity.attributes.is_empty()).collect();
        entities.sort_by_key(|entity| entity.lineage.len());
        for entity in entities {
            let chain = std::iter::successors(entity.supertypes.first(), |&&it| ir[it].supertypes.first());
            let is_hidden = |id: &AttributeId| {
                entity.attributes.iter().any(|&own| ir[own].name.eq_ignore_ascii_case(&ir[*id].name))
            };
            let inherited = chain.flat_map(|&it| &ir[it].attributes).filter(|id| !is_hidden(id));
            let mut scope =
                Scope { reserved: METHODS, taken: inherited.map(|id| self.accessors[id].clone()).collect() };
            self.accessors.extend(scope.names(Case::Snake, entity.attributes.iter().map(|&id| (id, &ir[id].name))));
        }
    }

    fn name_logic(&mut self, ir: &Ir) {
        let entities = ir.entities.iter().map(|(id, it)| (RuleOwner::Entity(id), &it.name, &it.rules));
        let types = ir.types.iter().map(|(id, it)| (RuleOwner::Type(id), &it.name, &it.rules));
        let globals = ir.global_rules.iter().map(|(id, it)| (RuleOwner::Global(id), &it.name, &it.rules));
        let owners: Vec<_> = entities.chain(types).chain(globals).filter(|(.., rules)| !rules.is_empty()).collect();
        self.rule_modules = Scope::default().names(Case::Snake, owners.iter().map(|&(owner, name, _)| (owner, name)));
        self.rules =
            owners.iter().flat_map(|(.., rules)| functions(rules.iter().map(|&id| (id, &ir[id].label)))).collect();

        let algorithms = ir.algorithms.iter().map(|(id, algorithm)| match algorithm.parent {
            Some(Parent::Algorithm(parent)) => (id, format!("{}_{}", ir[parent].name, algorithm.name)),
            Some(Parent::Rule(parent)) => (id, format!("{}_{}", ir[parent].name, algorithm.name)),
            None => (id, algorithm.name.clone()),
        });
        self.algorithms = functions(algorithms);
    }

    pub fn entity(&self, entity: EntityId) -> Ident {
        ident(&self.types[&Declared::Entity(entity)])
    }

    pub fn ty(&self, ty: TypeId) -> Ident {
        ident(&self.types[&Declared::Type(ty)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_are_sorted_for_searching() {
        assert!(KEYWORDS.is_sorted());
    }

    #[test]
    fn clashes_do_not_depend_on_order() {
        for order in [["a_b", "a__b"], ["a__b", "a_b"]] {
            let names = Scope::default().names(Case::Camel, order.map(|name| (name, name)));
            assert_eq!((&*names["a_b"], &*names["a__b"]), ("AB", "AB2"));
        }
    }

    #[test]
    fn any_stem_makes_a_module_name() {
        let names = ["IFC4X3_ADD2", "10303-1012 arm", "type", "模型", "my--schema"].map(module_name);
        assert_eq!(names, ["ifc4x3_add2", "schema_10303_1012_arm", "type_", "schema", "my_schema"]);
    }
}
