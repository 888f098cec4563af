//! USE FROM and REFERENCE FROM (clause 11), and the names that they give.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashSet;

use super::Context;
use super::scopes::{ScopeId, Symbol};
use crate::caseless::{Caseless, NameSet};
use crate::diagnostics::{Code, Diagnostic, nearest};
use crate::ir::{Declared, Need};
use crate::{Span, ast};

/// What a schema passes on to those that import all of it: its own and what it USEs, in order.
#[derive(Default)]
struct Exports<'a> {
    list: Vec<(Caseless<'a>, Symbol)>,
    names: NameSet<'a>,
}

impl<'a> Exports<'a> {
    fn add(&mut self, name: Caseless<'a>, symbol: Symbol) {
        if self.names.insert(name) {
            self.list.push((name, symbol));
        }
    }
}

/// One interface, and how far it has been followed.
struct Import<'a> {
    into: ScopeId,
    from: ScopeId,
    interface: &'a ast::Interface,
    /// How many of the other schema's exports have been taken.
    taken: usize,
    /// The listed names that have not been found yet.
    waiting: Vec<&'a (ast::Name, Option<ast::Name>)>,
}

impl<'a> Context<'a> {
    pub(super) fn import(&mut self) {
        let mut imports = self.list_imports();
        if imports.is_empty() {
            return;
        }
        let mut exports: Vec<_> = (0..self.schemas.len()).map(|scope| self.own_exports(scope)).collect();
        // Schemas may import each other, so this goes on until nothing new arrives.
        let mut is_changing = true;
        while std::mem::take(&mut is_changing) {
            for import in imports.iter_mut().rev() {
                is_changing |= self.follow(import, &mut exports);
            }
        }
        self.used = exports[0].list.iter().filter_map(|(_, symbol)| symbol.entity()).collect();
        for import in imports {
            self.check_chaining(&import, &exports[import.from]);
            for (name, alias) in import.waiting {
                self.report_unexported(import.from, name);
                self.excused.insert(alias.as_ref().unwrap_or(name).key());
            }
        }
    }

    /// A schema passes on what it USEs, and not what it only REFERENCEs (clause 11.3).
    fn check_chaining(&self, import: &Import<'a>, exports: &Exports<'a>) {
        for (name, _) in import.interface.items.iter().filter(|(name, _)| !exports.names.contains(&name.key())) {
            if let Some(&(_, span)) = self.scopes[import.from].names.get(&name.key()) {
                let message =
                    format!("schema `{}` only REFERENCEs `{name}`, so it cannot pass it on", import.interface.schema);
                let warning = Diagnostic::warning(Code::BadImport, name.span, message)
                    .with_related(span, "referenced here")
                    .with_help("import it from the schema that declares it");
                self.report(warning);
            }
        }
    }

    fn list_imports(&mut self) -> Vec<Import<'a>> {
        let mut imports = Vec::new();
        for (into, schema) in self.schemas.iter().enumerate() {
            for interface in &schema.body.interfaces {
                let waiting: Vec<_> = interface.items.iter().collect();
                let from = self.schema_scopes.get(&interface.schema.key());
                self.lacks_schema |= from.is_none();
                match from {
                    Some(&from) => imports.push(Import { into, from, interface, taken: 0, waiting }),
                    None if waiting.is_empty() => self.scopes[into].lacks_import = true,
                    None => {
                        let names = waiting.iter().map(|(name, alias)| alias.as_ref().unwrap_or(name));
                        self.excused.extend(names.map(ast::Name::key));
                    }
                }
            }
        }
        imports
    }

    fn own_exports(&self, scope: ScopeId) -> Exports<'a> {
        let mut exports = Exports::default();
        for ast::Declaration { name, .. } in &self.schemas[scope].body.declarations {
            exports.add(name.key(), self.scopes[scope].names[&name.key()].0);
        }
        exports
    }

    /// Takes what has become available through one interface. Returns whether there was anything.
    fn follow(&mut self, import: &mut Import<'a>, exports: &mut [Exports<'a>]) -> bool {
        let Import { into, from, interface, .. } = *import;
        let mut arrived = Vec::new();
        if interface.items.is_empty() {
            if self.scopes[from].lacks_import && !self.scopes[into].lacks_import {
                self.scopes[into].lacks_import = true;
                return true;
            }
            let fresh = &exports[from].list[import.taken..];
            import.taken += fresh.len();
            let wanted = fresh.iter().filter(|(_, symbol)| !interface.is_use || symbol.declared().is_some());
            arrived.extend(wanted.map(|&(name, symbol)| (name, symbol, interface.schema.span)));
        }
        import.waiting.retain(|(name, alias)| {
            let Some(&(symbol, _)) = self.scopes[from].names.get(&name.key()) else { return true };
            if symbol == Symbol::Constraint {
                self.warn(Code::BadImport, name.span, format!("`{name}` is a constraint, which needs no import"));
            } else if interface.is_use && symbol.declared().is_none() {
                let message = format!("`{name}` is {}, which USE does not import", self.what_is(symbol));
                let warning = Diagnostic::warning(Code::BadImport, name.span, message);
                self.report(warning.with_help("write REFERENCE FROM"));
            }
            let local = alias.as_ref().unwrap_or(name);
            arrived.push((local.key(), symbol, local.span));
            false
        });
        arrived.retain(|&(_, symbol, _)| symbol != Symbol::Constraint);
        for &(name, symbol, span) in &arrived {
            if self.admit(into, name, symbol, span) && interface.is_use {
                exports[into].add(name, symbol);
            }
        }
        !arrived.is_empty()
    }

    /// Gives an imported symbol its name in a schema, unless the name means something else there.
    fn admit(&mut self, scope: ScopeId, name: Caseless<'a>, symbol: Symbol, span: Span) -> bool {
        let (other, other_span) = match self.scopes[scope].names.entry(name) {
            Entry::Occupied(entry) if entry.get().0 != Symbol::Constraint => *entry.get(),
            entry => {
                entry.insert_entry((symbol, span));
                let qualified = self.qualified(scope, name.0);
                match symbol.declared() {
                    Some(Declared::Entity(id)) => self.ir.entities[id].qualified_names.push(qualified),
                    Some(Declared::Type(id)) => self.ir.types[id].qualified_names.push(qualified),
                    None => {}
                }
                return true;
            }
        };
        if other != symbol {
            let message = format!("this imports a second `{}`, which stays hidden", name.0);
            let warning = Diagnostic::warning(Code::ImportClash, span, message)
                .with_related(other_span, "the name means the one from here")
                .with_help("import one of them under another name, with AS");
            self.report(warning);
        }
        other == symbol
    }

    fn report_unexported(&self, from: ScopeId, name: &ast::Name) {
        if !self.is_excused(from, &name.text) {
            let message = format!("schema `{}` has no `{name}`", self.schemas[from].name);
            let error = Diagnostic::error(Code::BadImport, name.span, message);
            self.report(error.with_suggestion(nearest(&name.text, self.visible(from, Some))));
        }
    }

    /// Gives each entity and type a name of its own for exchange files: the root schema's, else the
    /// declared one, else, where that is taken, one that no file can hold.
    pub(super) fn name_for_exchange(&mut self) {
        let mut in_root: Vec<_> = (self.scopes[0].names.iter())
            .filter_map(|(name, &(symbol, span))| Some((span, name.0, symbol.declared()?)))
            .collect();
        in_root.sort_unstable();
        let mut taken = FxHashSet::default();
        for (_, name, declared) in in_root {
            let (exchange_name, _) = self.exchange_name(declared);
            if exchange_name.is_empty() {
                *exchange_name = name.to_ascii_uppercase();
                taken.insert(exchange_name.clone());
            }
        }
        let entities = self.ir.entities.ids().map(Declared::Entity);
        let mut all: Vec<_> = entities.chain(self.ir.types.ids().map(Declared::Type)).collect();
        if !self.ir.links.foreign.is_empty() {
            // What is not interfaced must not take the name of what is.
            all.sort_by_key(|&declared| self.ir.links.foreign.contains(&Need::from(declared)));
        }
        for declared in all {
            let (exchange_name, qualified) = self.exchange_name(declared);
            if exchange_name.is_empty() {
                let plain = qualified.rsplit('.').next().unwrap_or(qualified);
                let numbered = (2..).map(|number| format!("{qualified}.{number}"));
                let mut choices = [plain, qualified].map(str::to_owned).into_iter().chain(numbered);
                *exchange_name = choices.find(|name| taken.insert(name.clone())).unwrap_or_default();
            }
        }
    }

    /// A declaration's exchange name, and its first qualified name.
    fn exchange_name(&mut self, declared: Declared) -> (&mut String, &str) {
        match declared {
            Declared::Entity(id) => {
                let entity = &mut self.ir.entities[id];
                (&mut entity.exchange_name, &entity.qualified_names[0])
            }
            Declared::Type(id) => {
                let ty = &mut self.ir.types[id];
                (&mut ty.exchange_name, &ty.qualified_names[0])
            }
        }
    }
}
