//! The strings that name types and attributes in TYPEOF and USEDIN tests, resolved now.

use super::names::undeclared;
use super::{Frame, Guard};
use crate::Span;
use crate::caseless::Caseless;
use crate::diagnostics::{Code, Diagnostic, nearest};
use crate::ir::*;
use crate::lower::scopes::Symbol;
use crate::lower::types::aggregate_of;

/// What TYPEOF gives without a schema's name.
const SIMPLE_NAMES: [&str; 11] =
    ["INTEGER", "REAL", "NUMBER", "BOOLEAN", "LOGICAL", "STRING", "BINARY", "ARRAY", "LIST", "SET", "BAG"];

/// Whether an expression is a TYPEOF, or is made of one by set operations.
fn holds_type_names(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Builtin(Builtin::Typeof, _) => true,
        ExprKind::Operation(Operator::Add | Operator::Subtract | Operator::Multiply, left, right) => {
            holds_type_names(right) || holds_type_names(left)
        }
        _ => false,
    }
}

/// Takes the argument out of a TYPEOF.
fn take_subject(expr: &mut Expr) -> Option<Box<Expr>> {
    let ExprKind::Builtin(Builtin::Typeof, arguments) = &mut expr.kind else { return None };
    arguments.pop().map(Box::new)
}

impl Frame<'_, '_> {
    /// The value of a string literal. A pack may hand `'PACK.NAME'` to a function that tests for it.
    pub(super) fn string(&self, text: &str) -> String {
        let own = self.cx.in_own_schema(text).filter(|_| !text.contains(char::is_lowercase));
        own.unwrap_or_else(|| text.to_owned())
    }

    /// Makes `'PACK.' + name` give a name that TYPEOF and USEDIN know.
    fn correct_prefix(&self, name: &mut Expr) {
        let ExprKind::Operation(Operator::Add, first, _) = &mut name.kind else { return };
        let of_page = |text| Some(self.cx.qualified(self.scope, self.without_page_prefix(text, first.span)?));
        let corrected =
            |text| self.cx.own_prefix(text).or_else(|| self.cx.in_own_schema(text)).or_else(|| of_page(text));
        match self.literal_string(first).and_then(corrected) {
            Some(prefix) => first.kind = ExprKind::String(prefix),
            None => self.correct_prefix(first),
        }
    }

    /// What `SCHEMA.NAME` names, in a string at `span`.
    fn declared(&self, qualified: &str, span: Span) -> Option<Declared> {
        let cx = self.cx;
        let (schema, name) = qualified.split_once('.')?;
        let own = cx.scopes[self.scope].schema;
        let scope = match cx.schema_scopes.get(&Caseless(schema)) {
            Some(&schema) if schema != own => schema,
            None if !self.takes_any_prefix(span) => return None,
            _ => self.scope,
        };
        cx.find(scope, name, Symbol::declared).filter(|&declared| match declared {
            Declared::Entity(id) => !cx.ir[id].external,
            Declared::Type(id) => !matches!(cx.ir[id].kind, NamedKind::External),
        })
    }

    /// Whether a prefix that names no schema means this one. A page may be from another build of its schema.
    fn takes_any_prefix(&self, span: Span) -> bool {
        self.cx.is_open(self.scope) || self.cx.ir.sources.is_extract(span.file)
    }

    /// What follows such a prefix, if the text has one.
    fn without_page_prefix<'t>(&self, text: &'t str, span: Span) -> Option<&'t str> {
        let (schema, rest) = text.split_once('.').filter(|_| self.takes_any_prefix(span))?;
        (!self.cx.schema_scopes.contains_key(&Caseless(schema))).then_some(rest)
    }

    /// Checks the strings that an operator puts beside a TYPEOF. Returns what replaces the operation.
    pub(super) fn type_test(&mut self, operator: Operator, left: &mut Expr, right: &mut Expr) -> Option<Expr> {
        let (names, types) = match (holds_type_names(left), holds_type_names(right)) {
            _ if operator == Operator::Like => return None,
            (false, true) => (left, right),
            (true, false) => (right, left),
            _ => return None,
        };
        if operator == Operator::In
            && let Some(declared) = self.literal_string(names).and_then(|name| self.declared(name, names.span))
            && let Some(subject) = take_subject(types)
        {
            return Some(self.make(ExprKind::Is(subject, declared), Type::Logical, names.span));
        }
        self.check_type_names(names)
    }

    /// Writes type names as TYPEOF does, and warns of those that name nothing. Returns what
    /// replaces the test, if it needs an external name.
    fn check_type_names(&self, names: &mut Expr) -> Option<Expr> {
        if let ExprKind::Aggregate(members) = &mut names.kind {
            let unavailable = members.iter_mut().filter_map(|(member, _)| self.check_type_names(member));
            return unavailable.reduce(|first, _| first);
        }
        self.correct_prefix(names);
        let written = self.literal_string(names)?;
        let mut name = self.cx.in_own_schema(written).unwrap_or_else(|| written.to_ascii_uppercase());
        let has_other_prefix = self.cx.is_open(self.scope) || self.without_page_prefix(written, names.span).is_some();
        match self.declared(written, names.span) {
            Some(Declared::Entity(id)) if has_other_prefix => name.clone_from(&self.cx.ir[id].qualified_names[0]),
            Some(Declared::Type(id)) if has_other_prefix => name.clone_from(&self.cx.ir[id].qualified_names[0]),
            Some(_) => {}
            None if SIMPLE_NAMES.contains(&name.as_str()) => {}
            None if self.cx.is_open(self.scope) => {
                return Some(self.needs_external(written, names.span));
            }
            None if self.may_be_lost(written) => return Some(undeclared(written, names.span)),
            None => {
                self.raise_guard(Guard::Absent);
                let message = format!("`{written}` names no type or entity, so TYPEOF never gives it");
                let warning = Diagnostic::warning(Code::UnknownTypeName, names.span, message);
                self.cx.report(warning.with_suggestion(self.nearest_type(&name)));
            }
        }
        names.kind = ExprKind::String(name);
        None
    }

    fn needs_external(&self, name: &str, span: Span) -> Expr {
        if !name.split('.').skip(1).any(|name| self.cx.is_unparsed(name)) {
            self.cx.warn(Code::ExternalName, span, format!("`{name}` is not declared, so this test cannot be made"));
        }
        undeclared(name, span)
    }

    /// Whether an error that was already reported may be why a string names nothing.
    fn may_be_lost(&self, text: &str) -> bool {
        text.split('.').skip(1).any(|name| self.cx.is_excused(self.scope, name))
    }

    /// The `SCHEMA.NAME` that a string was meant to be.
    fn nearest_type(&self, written: &str) -> Option<String> {
        let cx = self.cx;
        let (schema, name) = written.rsplit_once('.').unwrap_or(("", written));
        let scopes = cx.schema_scopes.get(&Caseless(schema)).into_iter().chain([&self.scope]);
        let exact = scopes.clone().find(|&&scope| cx.find(scope, name, Symbol::declared).is_some());
        if let Some(&scope) = exact {
            return Some(cx.qualified(scope, name));
        }
        let scope = *scopes.into_iter().next()?;
        let near = nearest(name, cx.visible(scope, Symbol::declared)).map(|near| cx.qualified(scope, near));
        near.or_else(|| nearest(name, SIMPLE_NAMES).map(str::to_owned))
    }

    /// Folds `SIZEOF([names] * TYPEOF(value))`, given the argument.
    pub(super) fn count_types(&self, argument: &mut Expr) -> Option<ExprKind> {
        let ExprKind::Operation(Operator::Multiply, left, right) = &mut argument.kind else {
            return None;
        };
        let (names, types) = if holds_type_names(left) { (right, left) } else { (left, right) };
        let ExprKind::Aggregate(members) = &names.kind else { return None };
        let mut listed: Vec<(Declared, &str)> = Vec::with_capacity(members.len());
        for (member, times) in members {
            let name = self.literal_string(member).filter(|_| times.is_none())?;
            let declared = self.declared(name, member.span)?;
            match listed.iter().find(|(earlier, _)| *earlier == declared) {
                None => listed.push((declared, name)),
                Some((_, earlier)) if *earlier == name => {}
                // TYPEOF holds both names, so this one type counts twice.
                Some(_) => return None,
            }
        }
        let listed = listed.into_iter().map(|(declared, _)| declared).collect();
        Some(ExprKind::CountTypes(take_subject(types)?, listed))
    }

    /// Folds `USEDIN(value, role)`, given the two arguments.
    pub(super) fn used_in(&mut self, arguments: &mut Vec<Expr>, span: Span) -> Option<Expr> {
        let cx = self.cx;
        self.correct_prefix(&mut arguments[1]);
        let role = self.literal_string(&arguments[1]).filter(|role| !role.is_empty())?;
        let (owner, name) = role.rsplit_once('.').unwrap_or((role, ""));
        let entity = if let Some(Declared::Entity(entity)) = self.declared(owner, span) { Some(entity) } else { None };
        let found = entity.and_then(|entity| cx.lookup_name(entity, name));
        let attribute = found.map(|found| cx.origin(found.attribute));
        let is_explicit = |id: &AttributeId| matches!(cx.ir[*id].kind, AttributeKind::Explicit { .. });
        if let (Some(entity), Some(attribute)) = (entity, attribute.filter(is_explicit)) {
            let kind = ExprKind::UsedIn(Box::new(arguments.swap_remove(0)), entity, attribute);
            return Some(self.make(kind, aggregate_of(AggregateKind::Bag, Type::Entity(entity)), span));
        }
        if cx.is_open(self.scope) {
            return Some(self.needs_external(role, arguments[1].span));
        }
        if self.may_be_lost(role) {
            return Some(undeclared(role, arguments[1].span));
        }
        let suggestion = match entity {
            Some(_) if attribute.is_some() => None,
            Some(entity) => {
                Some(format!("{owner}.{}", nearest(name, cx.attribute_names(entity))?.to_ascii_uppercase()))
            }
            None => {
                Some(format!("{}.{name}", self.nearest_type(owner)?)).filter(|near| !near.eq_ignore_ascii_case(role))
            }
        };
        let message = format!("`{role}` names no explicit attribute, so USEDIN finds nothing");
        cx.report(Diagnostic::warning(Code::UnknownRole, arguments[1].span, message).with_suggestion(suggestion));
        None
    }
}
