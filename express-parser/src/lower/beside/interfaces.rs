//! USE FROM and REFERENCE FROM in a pack, which name either a schema that it applies to, or another of the packs.

use crate::ast;
use crate::caseless::{Caseless, NameSet};
use crate::diagnostics::{Code, Diagnostic, nearest};
use crate::ir::Ir;
use crate::lower::Context;
use crate::lower::scopes::{ScopeId, Symbol};

fn is_part_of(base: &Ir, name: &ast::Name) -> bool {
    base.schemas.values().any(|schema| name.is(&schema.name))
}

/// The packs' schemas that apply to `base`, and a note on each of the others.
pub(crate) fn applicable<'p>(
    base: &Ir,
    packs: &'p [ast::Schema],
) -> (Vec<&'p ast::Schema>, Vec<(&'p ast::Name, String)>) {
    let all: NameSet = packs.iter().map(|pack| pack.name.key()).collect();
    let is_pack = |name: &ast::Name| all.contains(&name.key()) && !is_part_of(base, name);
    let (mut kept, mut notes) = (Vec::new(), Vec::new());
    for pack in packs {
        let used = pack.body.interfaces.iter().filter(|it| it.is_use && !is_pack(&it.schema));
        let wanted: Vec<_> = used.map(|it| &it.schema).collect();
        if wanted.is_empty() || wanted.iter().any(|name| is_part_of(base, name)) {
            kept.push(pack);
        } else {
            let wanted: Vec<_> = wanted.iter().map(|name| name.text.as_str()).collect();
            notes.push((&pack.name, format!("it is for {}, not for {}", wanted.join(" or "), base.root().name)));
        }
    }
    loop {
        let present: NameSet = kept.iter().map(|pack| pack.name.key()).collect();
        let before = notes.len();
        kept.retain(|pack| {
            let mut needed = pack.body.interfaces.iter().map(|it| &it.schema);
            let lost = needed.find(|name| is_pack(name) && !present.contains(&name.key()));
            notes.extend(lost.map(|lost| (&pack.name, format!("it needs {lost}, which is passed over"))));
            lost.is_none()
        });
        if notes.len() == before {
            return (kept, notes);
        }
    }
}

impl<'a> Context<'a> {
    /// Whether a pack says which schemas it applies to.
    pub(super) fn is_limited(&self, scope: ScopeId) -> bool {
        let is_base =
            |name: &ast::Name| self.schemas[..self.own_counts().schemas].iter().any(|it| name.is(&it.name.text));
        self.schemas[scope].body.interfaces.iter().any(|it| it.is_use && is_base(&it.schema))
    }

    pub(super) fn import_into_packs(&mut self) {
        let (first_pack, schemas) = (self.own_counts().schemas, self.schemas);
        let Some(everything) = self.beside.as_ref().map(|it| it.everything) else { return };
        // A pack passes on only what it declares itself.
        let declared: Vec<_> = self.pack_scopes().map(|scope| self.scopes[scope].names.clone()).collect();
        let mut aliases = NameSet::default();
        for into in self.pack_scopes() {
            aliases.insert(schemas[into].name.key());
            for interface in &schemas[into].body.interfaces {
                aliases.insert(interface.schema.key());
                // Several files may each have a schema of this name.
                let is_neighbour = |&it: &ScopeId| {
                    let name = &schemas[it].name;
                    it != into && name.key() == interface.schema.key() && name.span.file == interface.schema.span.file
                };
                let from =
                    self.pack_scopes().find(is_neighbour).or(self.schema_scopes.get(&interface.schema.key()).copied());
                match from {
                    Some(from) if from >= first_pack && interface.items.is_empty() => {
                        for (&name, &meaning) in &declared[from - first_pack] {
                            self.scopes[into].names.entry(name).or_insert(meaning);
                        }
                    }
                    Some(from) => self.import_items(interface, if from < first_pack { everything } else { from }, into),
                    None if interface.is_use => {}
                    None => self.report_missing_pack(&interface.schema, into),
                }
            }
        }
        aliases.retain(|name| schemas[..first_pack].iter().all(|schema| schema.name.key() != *name));
        for &alias in &aliases {
            self.schema_scopes.entry(alias).or_insert(everything);
        }
        self.beside.iter_mut().for_each(|beside| beside.aliases = std::mem::take(&mut aliases));
    }

    fn import_items(&mut self, interface: &'a ast::Interface, from: ScopeId, into: ScopeId) {
        for (name, alias) in &interface.items {
            let local = alias.as_ref().unwrap_or(name);
            match self.scopes[from].names.get(&name.key()).copied() {
                Some((symbol, _)) if symbol != Symbol::Constraint => {
                    self.scopes[into].names.entry(local.key()).or_insert((symbol, local.span));
                }
                _ => {
                    let message = format!("schema `{}` has no `{name}`", interface.schema);
                    let error = Diagnostic::error(Code::BadImport, name.span, message);
                    self.report(error.with_suggestion(nearest(&name.text, self.visible(from, Some))));
                    self.excused.insert(Caseless(&local.text));
                }
            }
        }
    }

    fn report_missing_pack(&mut self, name: &ast::Name, into: ScopeId) {
        let error = Diagnostic::error(Code::MissingSchema, name.span, format!("no pack has a schema `{name}`"));
        self.report(match nearest(&name.text, self.schemas.iter().map(|it| it.name.text.as_str())) {
            Some(near) => error.with_suggestion(Some(near)),
            None => error.with_help("to say which schemas the pack applies to, write USE FROM"),
        });
        self.scopes[into].lacks_import = true;
    }
}
