//! `.attribute`, `\entity` and `[index]`.

use super::names::unavailable;
use super::{Frame, Guard, faulty, unknown};
use crate::Span;
use crate::ast::{self, Qualifier};
use crate::diagnostics::{Code, Diagnostic, Severity, nearest};
use crate::ir::*;
use crate::lower::attributes::{Found, NameId};
use crate::lower::compatibility::Sorts;
use crate::lower::scopes::Symbol;

const TEXT: Sorts = Sorts::STRING.or(Sorts::BINARY);
const MOST_OWNERS_NAMED: usize = 3;

/// What the name after a dot may mean.
enum Meaning {
    /// One of these, which a value of the type may have.
    Among(Vec<AttributeId>),
    /// One of these, of unrelated entities. They say nothing of the type that the author had in mind.
    Unrelated(Vec<AttributeId>),
    /// Nothing, since no entity has such an attribute.
    Nothing,
    /// Something in a part of the schema that is missing.
    Unknown,
}

impl<'a> Frame<'_, 'a> {
    pub(super) fn qualified(&mut self, syntax: &'a ast::Expr, qualifiers: &'a [Qualifier]) -> Expr {
        let item = match (&syntax.kind, qualifiers) {
            (ast::ExprKind::Name(ty), [Qualifier::Attribute(item)]) => self.qualified_item(ty, item),
            _ => None,
        };
        item.unwrap_or_else(|| {
            let whole = self.expr_for(syntax, &Type::GenericEntity);
            qualifiers.iter().fold(whole, |value, qualifier| match qualifier {
                _ if matches!(value.kind, ExprKind::Unavailable(_)) => value,
                Qualifier::Attribute(name) => self.attribute(value, name),
                Qualifier::Group(name) => self.group(value, name),
                Qualifier::Index(first, last, span) => self.index(value, first, last.as_deref(), *span),
            })
        })
    }

    fn group(&mut self, value: Expr, name: &ast::Name) -> Expr {
        self.expect(&value, Sorts::ENTITY, "`\\`", "an entity");
        let known = if let Type::Entity(known) = value.ty { Some(known) } else { None };
        let entity = self.not_imported(known, name).or_else(|| self.cx.group(self.scope, known, name));
        let Some(entity) = entity else { return unavailable(name) };
        let (ty, span) = (Type::Entity(entity), value.span.to(name.span));
        if matches!(value.kind, ExprKind::This) && known.is_some_and(|k| self.cx.is_subtype(k, entity)) {
            return Expr { ty, span, ..value };
        }
        self.make(ExprKind::Group(Box::new(value), entity), ty, span)
    }

    /// The only entity of this name, where a schema reaches it through others without importing it.
    fn not_imported(&self, known: Option<EntityId>, name: &ast::Name) -> Option<EntityId> {
        let cx = self.cx;
        if cx.find(self.scope, &name.text, Some).is_some() {
            return None;
        }
        let mut namesakes = cx.ir.entities.ids().filter(|&id| name.is(&cx.ir[id].name));
        let (Some(entity), None) = (namesakes.next(), namesakes.next()) else { return None };
        if !known.is_some_and(|known| cx.is_subtype(known, entity)) {
            let schema = &cx.ir[cx.ir[entity].schema].name;
            let message = format!("`{name}` is not imported, so that of `{schema}` is taken");
            cx.warn(Code::BadImport, name.span, message);
        }
        cx.mention(name.span, Symbol::Entity(entity));
        Some(entity)
    }

    fn index(&mut self, value: Expr, first: &'a ast::Expr, last: Option<&'a ast::Expr>, brackets: Span) -> Expr {
        let (sorts, span) = (self.cx.sorts(&value.ty), value.span.to(brackets));
        let ty = match sorts.and(if last.is_some() { TEXT } else { TEXT.or(Sorts::AGGREGATE) }) {
            Sorts::STRING => Type::String(None),
            Sorts::BINARY => Type::Binary(None),
            Sorts::AGGREGATE => self.cx.member_of(&value.ty),
            _ => Type::Generic,
        };
        let first = Box::new(self.number(first, "an index"));
        let kind = if let Some(last) = last {
            self.expect(&value, TEXT, "a range", "a string or a binary");
            ExprKind::Range(Box::new(value), first, Box::new(self.number(last, "an index")))
        } else {
            self.expect(&value, TEXT.or(Sorts::AGGREGATE), "an index", "an aggregate, a string or a binary");
            ExprKind::Index(Box::new(value), first)
        };
        self.make(kind, ty, span)
    }

    pub(super) fn attribute(&mut self, value: Expr, name: &ast::Name) -> Expr {
        let (cx, span) = (self.cx, value.span.to(name.span));

        if !cx.sorts(&value.ty).meets(Sorts::ENTITY) {
            self.expect(&value, Sorts::ENTITY, &format!("`.{name}`"), "an entity");
            return unknown(span);
        }
        let id = cx.attributes.name(&name.text);
        let (reference, ty) = match (&value.ty, id) {
            (&Type::Entity(entity), Some(id)) if let Some(Found { attribute, rival: None }) = cx.lookup(entity, id) => {
                (AttributeRef::Known(cx.origin(attribute)), cx.ir[attribute].ty.clone())
            }
            _ => match self.meaning(&value.ty, name, id) {
                Meaning::Among(candidates) => self.choose(&candidates),
                Meaning::Unrelated(candidates) => (self.choose(&candidates).0, Type::Generic),
                Meaning::Nothing => return unknown(span),
                Meaning::Unknown => return Expr { span, ..unavailable(name) },
            },
        };
        let (AttributeRef::Known(attribute) | AttributeRef::SameName(attribute)) = reference;
        if cx.mentions.is_some() {
            let is_guarded = cx.as_select(&value.ty).is_some() && self.may_be_dead(&value.ty);
            cx.imply(name.span, Need::Reading { attribute, is_guarded });
        }
        // Only an entity's own rules can be sure that its values are in their places: they run on no other record.
        let owner = cx.ir[attribute].entity;
        if cx.keeps_going
            && cx.incomplete.contains(&owner)
            && !cx.is_open(self.scope)
            && !matches!(value.kind, ExprKind::This)
        {
            return faulty(&cx.ir[owner].name, span);
        }
        self.make(ExprKind::Attribute(Box::new(value), reference), ty, span)
    }

    /// What a name may mean on a value of this type, with any diagnostic reported.
    fn meaning(&self, ty: &Type, name: &ast::Name, id: Option<NameId>) -> Meaning {
        let cx = self.cx;
        let alternatives = cx.alternatives(ty);
        let as_entity = |ty| if let Type::Entity(entity) = *cx.ir.resolve(ty) { Some(entity) } else { None };
        let entities: Vec<_> = alternatives.iter().filter_map(as_entity).collect();
        let is_unbounded = cx.is_unbounded(ty) || *cx.ir.resolve(ty) == Type::GenericEntity;
        let has_gap = alternatives.iter().any(|ty| cx.as_external(ty).is_some())
            || entities.iter().any(|entity| cx.incomplete.contains(entity))
            || is_unbounded && cx.is_open(self.scope);

        let (mut candidates, mut lacking) = (Vec::new(), Vec::new());
        for &entity in &entities {
            match id.and_then(|id| cx.lookup(entity, id)) {
                Some(Found { attribute, rival }) => {
                    candidates.push(attribute);
                    candidates.extend(rival);
                    if let (Some(rival), [_]) = (rival, entities.as_slice()) {
                        cx.warn_of_ambiguity(name, attribute, rival);
                    }
                }
                None => lacking.push(entity),
            }
        }
        if has_gap && (candidates.is_empty() || entities.len() < alternatives.len()) {
            return Meaning::Unknown;
        }
        let Some(id) = id else {
            if cx.lacks_schema || cx.is_excused(self.scope, &name.text) {
                return Meaning::Unknown;
            }
            if !self.may_be_dead(ty) {
                self.report_no_attribute(ty, name, &entities, Severity::Error);
                return Meaning::Unknown;
            }
            self.report_no_attribute(ty, name, &entities, Severity::Warning);
            self.raise_guard(Guard::Missed);
            return Meaning::Nothing;
        };
        let is_direct = !candidates.is_empty();
        for subtype in cx.descendants(&lacking) {
            if cx.ir[subtype].supertypes.len() > 1 {
                let found = cx.lookup(subtype, id);
                candidates.extend(found.into_iter().flat_map(|f| [f.attribute].into_iter().chain(f.rival)));
            } else {
                candidates.extend(cx.attributes.own(subtype, id));
            }
        }
        if candidates.is_empty() {
            // An instance may still be complex, and have it from a branch that the type says nothing of.
            let namesakes = cx.attributes.namesakes(id).to_vec();
            if is_unbounded {
                return if self.guard.get() >= Guard::Missed {
                    Meaning::Unrelated(namesakes)
                } else {
                    Meaning::Among(namesakes)
                };
            }
            self.report_no_attribute(ty, name, &entities, Severity::Warning);
            self.raise_guard(Guard::Missed);
            return Meaning::Unrelated(namesakes);
        }
        if !is_direct {
            self.warn_of_subtypes(ty, name, &candidates);
        }
        Meaning::Among(candidates)
    }

    /// One reference and one type for all the attributes that may be meant.
    fn choose(&self, candidates: &[AttributeId]) -> (AttributeRef, Type) {
        let cx = self.cx;
        let origin = cx.origin(candidates[0]);
        let first_type = &cx.ir[candidates[0]].ty;
        if candidates.iter().all(|&other| cx.origin(other) == origin) {
            let agree = candidates.iter().all(|&other| cx.ir[other].ty == *first_type);
            return (AttributeRef::Known(origin), if agree { first_type } else { &cx.ir[origin].ty }.clone());
        }
        let ty = candidates.iter().fold(first_type.clone(), |ty, &other| cx.common(&ty, &cx.ir[other].ty));
        (AttributeRef::SameName(candidates[0]), ty)
    }

    fn warn_of_subtypes(&self, ty: &Type, name: &ast::Name, candidates: &[AttributeId]) {
        let ir = &self.cx.ir;
        let mut owners: Vec<_> = candidates.iter().map(|&id| ir[ir[id].entity].name.as_str()).collect();
        owners.sort_unstable();
        owners.dedup();
        let more = if owners.len() > MOST_OWNERS_NAMED { " and others" } else { "" };
        owners.truncate(MOST_OWNERS_NAMED);
        let message = format!("only some subtypes of `{}` have `{name}`", ir.describe(ty));
        let help = format!("it is declared in `{}`{more}; elsewhere the value is `?`", owners.join("`, `"));
        self.cx.report(Diagnostic::warning(Code::SubtypeAttribute, name.span, message).with_help(help));
    }

    fn report_no_attribute(&self, ty: &Type, name: &ast::Name, entities: &[EntityId], severity: Severity) {
        let cx = self.cx;
        if cx.lacks_schema || cx.is_excused(self.scope, &name.text) {
            return;
        }
        let relatives = entities.iter().copied().chain(cx.descendants(entities));
        let suggestion = match entities {
            [] => nearest(&name.text, cx.ir.attributes.values().map(|a| a.name.as_str())),
            _ => nearest(&name.text, relatives.flat_map(|entity| cx.attribute_names(entity))),
        };
        let message = match entities {
            [] => format!("no entity has an attribute `{name}`"),
            _ => format!("`{}` has no attribute `{name}`", cx.ir.describe(ty)),
        };
        let diagnostic = Diagnostic::new(severity, Code::UndefinedAttribute, name.span, message);
        cx.report(diagnostic.with_suggestion(suggestion));
    }
}
