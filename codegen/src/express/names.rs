//! One name for each declaration, where several schemas become one.

use express_parser::ir::links::Need;
use express_parser::ir::{Declared, Ir, SchemaId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::contents::Contents;

pub(super) struct Names<'a> {
    ir: &'a Ir,
    /// The names that are not the declared ones.
    changed: FxHashMap<Need, String>,
    /// In lower case.
    taken: FxHashSet<String>,
    /// By `SCHEMA.NAME`.
    qualified: FxHashMap<&'a str, Declared>,
}

impl<'a> Names<'a> {
    pub fn new(ir: &'a Ir, contents: &Contents) -> Self {
        let mut names =
            Self { ir, changed: FxHashMap::default(), taken: FxHashSet::default(), qualified: FxHashMap::default() };
        // An entity or a type has the name that files write, so that they stay valid.
        let entities =
            ir.entities.iter().map(|(id, it)| (Declared::Entity(id), &it.exchange_name, &it.qualified_names));
        let types = ir.types.iter().map(|(id, it)| (Declared::Type(id), &it.exchange_name, &it.qualified_names));
        for (declared, keyword, qualified) in entities.chain(types) {
            names.qualified.extend(qualified.iter().map(|name| (name.as_str(), declared)));
            let name = keyword.to_ascii_lowercase().replace('.', "_dot_");
            names.taken.extend(contents.has(declared.into()).then(|| name.clone()));
            names.give(declared.into(), name);
        }
        let code = (ir.constants.iter().map(|(id, it)| (Need::Constant(id), it.schema)))
            .chain(ir.algorithms.iter().map(|(id, it)| (Need::Algorithm(id), it.schema)))
            .chain(ir.global_rules.iter().map(|(id, it)| (Need::Rule(id), it.schema)));
        for (need, schema) in code.filter(|(need, _)| contents.has(*need) && !ir.links.nested.contains(need)) {
            let name = names.of(need).to_owned();
            if matches!(need, Need::Constant(_)) && schema.index() > 0 && names_a_variable(ir, &name) {
                // It may have been imported under another name so as not to be hidden.
                names.taken.insert(name.to_ascii_lowercase());
            }
            let free = names.claim(&name, schema);
            names.give(need, free);
        }
        if ir.schemas.len() == 1 {
            names.changed.clear();
        }
        names
    }

    fn give(&mut self, need: Need, name: String) {
        if !self.of(need).eq_ignore_ascii_case(&name) {
            self.changed.insert(need, name);
        }
    }

    /// The name, or where that is taken `schema_dot_name`, as annex G has it.
    pub fn claim(&mut self, name: &str, schema: SchemaId) -> String {
        let long = format!("{}_dot_{name}", self.ir[schema].name);
        let numbered = (2..).map(|number| format!("{long}_{number}"));
        let mut choices = [name.to_owned(), long.clone()].into_iter().chain(numbered);
        choices.find(|choice| self.taken.insert(choice.to_ascii_lowercase())).unwrap_or_default()
    }

    pub fn of(&self, need: Need) -> &str {
        let ir = self.ir;
        self.changed.get(&need).unwrap_or(match need {
            Need::Constant(id) => &ir[id].name,
            Need::Type(id) => &ir[id].name,
            Need::Entity(id) => &ir[id].name,
            Need::Algorithm(id) => &ir[id].name,
            Need::Rule(id) => &ir[id].name,
            Need::Attribute(id) | Need::Reading { attribute: id, .. } => &ir[id].name,
        })
    }

    /// `SCHEMA.NAME`, as TYPEOF gives it in the long form.
    pub fn qualified(&self, need: Need) -> String {
        format!("{}.{}", self.ir.root().name, self.of(need)).to_ascii_uppercase()
    }

    /// What a string becomes that starts with the name of one of the schemas and a dot, or is such a name.
    pub fn requalified(&self, string: &str) -> Option<String> {
        let upper = string.to_ascii_uppercase();
        let mut parts = upper.split('.');
        let schema =
            parts.next().filter(|&name| self.ir.schemas.values().any(|it| it.name.eq_ignore_ascii_case(name)))?;
        let through_name = &upper[..parts.next().map_or(0, |name| schema.len() + 1 + name.len())];
        let (start, length) = match self.qualified.get(through_name) {
            Some(&declared) => (self.qualified(declared.into()), through_name.len()),
            None => (self.ir.root().name.to_ascii_uppercase(), schema.len()),
        };
        (start != upper[..length]).then(|| start + &string[length..])
    }
}

fn names_a_variable(ir: &Ir, name: &str) -> bool {
    let variables = (ir.algorithms.values().map(|it| &it.body.variables))
        .chain(ir.global_rules.values().map(|it| &it.body.variables))
        .chain(ir.rules.values().map(|it| &it.variables))
        .chain(ir.formulas.values().map(|it| &it.variables));
    let variables = variables.flat_map(|variables| variables.values().map(|it| &it.name));
    variables.chain(ir.attributes.values().map(|it| &it.name)).any(|it| it.eq_ignore_ascii_case(name))
}
