//! What follows from replacing a base's declaration with a page's.

use std::collections::{HashMap, HashSet};

use super::notation::Notation;
use super::words::{Cursor, one_line};
use crate::ast::{self, AttributeKind, Declaration, DeclarationKind, Name, SupertypeExpr, Underlying};
use crate::caseless::{NameMap, NameSet};
use crate::diagnostics::{Code, Diagnostic};
use crate::{Sources, Span};

const OTHER_RELEASE: &str = "the page's declaration is used; if that is not meant, it may be from another release";

/// Warns of each way in which `page` departs from `base` that changes what a file holds.
/// A partial base may have left out inverses and the members of a select.
pub(super) fn differences(
    sources: &Sources,
    base: &Declaration,
    page: &Declaration,
    is_partial: bool,
) -> Vec<Diagnostic> {
    let mut comparison = Comparison { sources, base, page, is_partial, warnings: Vec::new() };
    match (&base.kind, &page.kind) {
        (DeclarationKind::Entity(old), DeclarationKind::Entity(new)) => {
            comparison.supertypes(old, new);
            comparison.attributes(old, new);
        }
        (DeclarationKind::Type(old), DeclarationKind::Type(new)) => comparison.types(&old.underlying, &new.underlying),
        (old, new) if std::mem::discriminant(old) == std::mem::discriminant(new) => {}
        _ => comparison.another_kind(),
    }
    comparison.rules();
    comparison.warnings
}

/// The WHERE and UNIQUE rules of a declaration: the keyword, the label if there is one, and the whole rule.
fn rules(declaration: &Declaration) -> Vec<(&'static str, Option<&Name>, Span)> {
    let (unique, wheres) = match &declaration.kind {
        DeclarationKind::Entity(entity) => (&entity.unique_rules[..], &entity.rules[..]),
        DeclarationKind::Type(ty) => (&[][..], &ty.rules[..]),
        DeclarationKind::Rule(rule) => (&[][..], &rule.rules[..]),
        _ => Default::default(),
    };
    let unique = unique.iter().map(|rule| ("UNIQUE", rule.label.as_ref(), rule.span));
    unique.chain(wheres.iter().map(|rule| ("WHERE", rule.label.as_ref(), rule.span))).collect()
}

struct Comparison<'a> {
    sources: &'a Sources,
    base: &'a Declaration,
    page: &'a Declaration,
    is_partial: bool,
    warnings: Vec<Diagnostic>,
}

impl Comparison<'_> {
    fn warn(&mut self, code: Code, here: &Name, there: &Name, message: String) {
        let warning = Diagnostic::warning(code, here.span, message);
        self.warnings.push(warning.with_related(there.span, "in the base").with_help(OTHER_RELEASE));
    }

    fn warn_of_whole(&mut self, message: String) {
        self.warn(Code::PageDiffers, &self.page.name, &self.base.name, message);
    }

    fn another_kind(&mut self) {
        self.warn_of_whole(format!("`{}` is another kind of declaration in the base", self.page.name));
    }

    /// A rule stays if the page has its label, or has its text under another label.
    fn rules(&mut self) {
        let sources = self.sources;
        let keys = |&(keyword, label, span): &(&'static str, Option<&Name>, Span)| {
            let text = sources.text(span);
            let text = label.and(text.split_once(':')).map_or(text, |(_, rest)| rest);
            let text = text.split_whitespace().collect::<String>().to_ascii_lowercase();
            [Some(text), label.map(|label| format!("{label}:").to_ascii_lowercase())].map(|key| Some((keyword, key?)))
        };
        let kept: HashSet<_> = rules(self.page).iter().flat_map(keys).flatten().collect();
        for rule @ (keyword, label, span) in rules(self.base) {
            if !keys(&rule).iter().flatten().any(|key| kept.contains(key)) {
                let name = match label {
                    Some(label) => format!("`{}.{label}`", self.page.name),
                    None => format!("`{}` of `{}`", one_line(sources.text(span)), self.page.name),
                };
                let message =
                    format!("the {keyword} rule {name} is in the base, and not on this page, so it is not checked");
                let warning = Diagnostic::warning(Code::PageDiffers, self.page.name.span, message);
                self.warnings.push(warning.with_related(span, "in the base").with_help(OTHER_RELEASE));
            }
        }
    }

    fn supertypes(&mut self, old: &ast::Entity, new: &ast::Entity) {
        if !old.supertypes.iter().map(Name::key).eq(new.supertypes.iter().map(Name::key)) {
            let (here, there) = (listed(&new.supertypes), listed(&old.supertypes));
            let message =
                format!("the supertype of `{}` differs: {here} on this page, {there} in the base", self.page.name);
            let here = new.supertypes.first().unwrap_or(&self.page.name);
            self.warn(Code::PageSupertype, here, old.supertypes.first().unwrap_or(&self.base.name), message);
        }
    }

    fn attributes(&mut self, old: &ast::Entity, new: &ast::Entity) {
        let entity = &self.page.name;
        let mut unmatched: NameMap<_> = old.attributes.iter().zip(0..).map(|(a, at)| (a.name.key(), (a, at))).collect();
        let mut positions = Vec::new();
        for attribute in &new.attributes {
            let (name, is_explicit) = (&attribute.name, matches!(attribute.kind, AttributeKind::Explicit { .. }));
            let Some((before, position)) = unmatched.remove(&name.key()) else {
                if is_explicit || !self.is_partial {
                    self.warn(
                        Code::PageDiffers,
                        name,
                        &self.base.name,
                        format!("`{entity}.{name}` is not in the base"),
                    );
                }
                continue;
            };
            positions.extend(is_explicit.then_some(position));
            let (here, there) = (self.signature(attribute), self.signature(before));
            if !here.eq_ignore_ascii_case(&there) {
                let message = format!("`{entity}.{name}` is `{here}` on this page, and `{there}` in the base");
                self.warn(Code::PageDiffers, name, &before.name, message);
            }
        }
        for name in old.attributes.iter().map(|a| &a.name).filter(|name| unmatched.contains_key(&name.key())) {
            self.warn(
                Code::PageDiffers,
                entity,
                name,
                format!("`{entity}.{name}` is in the base, and not on this page"),
            );
        }
        if !positions.is_sorted() {
            self.warn_of_whole(format!("the attributes of `{entity}` have another order in the base"));
        }
    }

    fn signature(&self, attribute: &ast::Attribute) -> String {
        let ty = self.spelling(&attribute.ty);
        match &attribute.kind {
            AttributeKind::Explicit { optional: true } => format!("OPTIONAL {ty}"),
            AttributeKind::Explicit { optional: false } => ty,
            AttributeKind::Derived(_) => format!("DERIVE {ty}"),
            AttributeKind::Inverse(path) => format!("{ty} FOR {}", path.attribute),
        }
    }

    /// A type, written the same way however the source spaces it.
    fn spelling(&self, ty: &ast::Type) -> String {
        let text = self.sources.text(ty.span);
        match Notation::read(&mut Cursor(text)).filter(|_| !text.contains('(')) {
            Some(notation) => notation.to_string().replace(" [0:?]", ""),
            None => one_line(text).replace(" (", "("),
        }
    }

    fn types(&mut self, old: &Underlying, new: &Underlying) {
        let name = &self.page.name;
        match (old, new) {
            (Underlying::Defined(old), Underlying::Defined(new)) => {
                let (here, there) = (self.spelling(new), self.spelling(old));
                if !here.eq_ignore_ascii_case(&there) {
                    self.warn_of_whole(format!("`{name}` is `{here}` on this page, and `{there}` in the base"));
                }
            }
            (Underlying::Enumeration(old), Underlying::Enumeration(new))
            | (Underlying::Select(old), Underlying::Select(new)) => {
                for (list, other, place) in [(new, old, "on this page"), (old, new, "in the base")] {
                    let other: NameSet = other.items.iter().map(|item| item.name.key()).collect();
                    let names = list.items.iter().map(|item| &item.name);
                    let only: Vec<_> = names.filter(|name| !other.contains(&name.key())).cloned().collect();
                    if !only.is_empty() {
                        self.warn_of_whole(format!("`{name}` has {} only {place}", listed(&only)));
                    }
                }
            }
            _ => self.another_kind(),
        }
    }
}

fn listed(names: &[Name]) -> String {
    let quoted: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    if quoted.is_empty() { "none".to_owned() } else { quoted.join(", ") }
}

/// Drops from SUPERTYPE OF clauses what overlaying has made untrue: a subtype that the base lacks,
/// or one that has moved. `laid` holds the positions of the declarations laid over `schema`.
pub(super) fn prune_subtypes(schema: &mut ast::Schema, laid: &HashSet<usize>, diagnostics: &mut Vec<Diagnostic>) {
    if laid.is_empty() {
        return;
    }
    let body = &mut schema.body;
    let mut entities = HashMap::new();
    for (at, declaration) in body.declarations.iter().enumerate() {
        if let DeclarationKind::Entity(entity) = &declaration.kind {
            entities.insert(declaration.name.text.to_ascii_lowercase(), (at, entity.supertypes.clone()));
        }
    }
    // Only lowering knows of imported names.
    let is_closed = body.interfaces.is_empty() && body.unparsed.is_empty();
    for (at, Declaration { name: supertype, kind, .. }) in body.declarations.iter_mut().enumerate() {
        let DeclarationKind::Entity(entity) = kind else { continue };
        let mut keep = |name: &Name| {
            let problem = match entities.get(&name.text.to_ascii_lowercase()) {
                Some((_, supertypes)) if supertypes.iter().any(|s| s.key() == supertype.key()) => {
                    return true;
                }
                Some((subtype, _)) if !laid.contains(&at) => return !laid.contains(subtype),
                Some(_) => format!("`{name}` is not a subtype of `{supertype}` here"),
                None if is_closed && laid.contains(&at) => format!("`{name}` is not declared"),
                None => return true,
            };
            let message = format!("{problem}, so it is left out of SUPERTYPE OF");
            // With no base, a missing subtype is one more of the names that pages leave external.
            let is_external = schema.open && !entities.contains_key(&name.text.to_ascii_lowercase());
            let code = if is_external { Code::ExternalName } else { Code::PageSubtype };
            diagnostics.push(Diagnostic::warning(code, name.span, message));
            false
        };
        let expression = &mut entity.constraint.expression;
        expression.take_if(|expression| !retain(expression, &mut keep));
    }
}

/// Returns whether anything is left.
fn retain(expression: &mut SupertypeExpr, keep: &mut impl FnMut(&Name) -> bool) -> bool {
    match expression {
        SupertypeExpr::Entity(name) => keep(name),
        SupertypeExpr::OneOf(operands) | SupertypeExpr::And(operands) | SupertypeExpr::AndOr(operands) => {
            operands.retain_mut(|operand| retain(operand, keep));
            !operands.is_empty()
        }
    }
}
