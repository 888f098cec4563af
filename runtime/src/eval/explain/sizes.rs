//! How many members a collection has, in the words that suit its kind.

use super::facts::Reason;
use super::history::Step;
use super::sources::Part;
use super::words::{LONGEST_EXPRESS, is_instance, shortened, with_article};
use super::{Explainer, Term};
use crate::eval::Value;
use crate::schema::TypeKind;
use crate::schema::code::{Builtin, Expr, Operator};
use crate::text::counted;

impl<'m> Explainer<'_, 'm> {
    /// The collection whose size a term is, if it is one. That of a count is the count itself.
    pub(super) fn measured(&self, term: Term<'m>) -> Option<Term<'m>> {
        let term = self.resolve(term);
        match term.expr {
            Expr::Count(_) => Some(term),
            Expr::Builtin(Builtin::Sizeof, of) => Some(self.resolve(term.with(&of[0]))),
            Expr::Builtin(Builtin::Hiindex, of) => {
                let starts_at_one = self.cx.aggregate(self.value(term.with(&of[0])))?.first_index() == 1;
                starts_at_one.then(|| self.resolve(term.with(&of[0])))
            }
            _ => None,
        }
    }

    /// A collection, or the argument of a function that only makes another kind of aggregate of it.
    pub(super) fn unconverted(&self, collection: Term<'m>) -> Term<'m> {
        let collection = self.resolve(collection);
        let Expr::Call(_, arguments) = collection.expr else { return collection };
        let [argument] = &arguments[..] else { return collection };
        let (given, result) = (self.value(collection.with(argument)), self.value(collection));
        let is_same = self.cx.aggregate(given).is_some()
            && self.length(given) == self.length(result)
            && self.members(given).zip(self.members(result)).take(8).all(|(a, b)| self.same(a, b));
        if is_same { self.resolve(collection.with(argument)) } else { collection }
    }

    /// The collection that any queries start from.
    pub(super) fn unfiltered(&self, collection: Term<'m>) -> Term<'m> {
        let mut collection = self.unconverted(collection);
        while let Expr::Query(query) | Expr::Count(query) = collection.expr {
            collection = self.unconverted(collection.with(&query.source));
        }
        collection
    }

    /// `Styles has 2 members (#4 and #5)`, `it is not in the items of any representation`
    pub(super) fn size(&self, collection: Term<'m>) -> Reason {
        let collection = self.unconverted(collection);
        let members = self.collection(collection);
        let count = self.members(members).take(2).count();
        // Each query narrows its source by a condition, which becomes a relative clause.
        let (mut source, mut clauses) = (collection, Vec::new());
        while let Expr::Query(query) | Expr::Count(query) = source.expr {
            let condition = source.with(&query.condition);
            clauses.push(self.criterion(condition, query.variable, count > 1).unwrap_or_else(|| {
                let condition =
                    shortened(self.tables.express(self.routine(source.scope).0, condition.expr), LONGEST_EXPRESS);
                phrase!("{} `{condition}`", if count > 1 { "meet" } else { "meets" })
            }));
            source = self.unconverted(source.with(&query.source));
        }
        clauses.reverse();
        let clause = if clauses.is_empty() { String::new() } else { phrase!(" that {}", clauses.join(" and ")) };
        if let Some(referent) = self.referent(source).filter(|_| count == 0)
            && let value = self.value(referent)
            && value.exists()
            && self.guarded(|| self.cx.shape(value)).flatten().is_none()
        {
            let state = phrase!("is {}, not an instance that others can refer to", with_article(&self.kind(value)));
            return Reason::of(self.noun(referent), state);
        }
        let reason = || self.size_within(source, members, &clause).counting();
        let is_call = matches!(source.expr, Expr::Call(..));
        if count > 0 || !clause.is_empty() {
            // Instances say where they are by themselves.
            let is_opaque = is_call && self.members(self.value(source)).next().is_some_and(|it| !is_instance(it));
            return reason().noting(if is_opaque {
                self.comes_from(&[source], Part::Whole)
            } else {
                self.derivation(source)
            });
        }
        if !is_call {
            return reason().noting(self.aside(|| self.why_empty(source)));
        }
        // What a function found nothing in says more than its name.
        match self.emptiness(source) {
            cause if cause.ends_in_count() => cause,
            cause => reason().noting(cause.clause(true).map(|it| phrase!("that is because {it}"))),
        }
    }

    fn size_within(&self, source: Term<'m>, members: Value, clause: &str) -> Reason {
        let count = self.length(members) as usize;
        let some =
            |noun: &str| phrase!("{}{clause} ({})", counted(count, noun), self.some_of(self.members(members), count));
        let instances = |entity: &str| match count {
            1 => some(entity),
            _ => some(&phrase!("{entity} instance")),
        };
        match source.expr {
            Expr::Population(entity) => {
                let entity = &self.tables[*entity].name;
                let state =
                    if count == 0 { phrase!("has no {entity}{clause}") } else { phrase!("has {}", instances(entity)) };
                Reason::of("the model".to_owned(), state)
            }
            Expr::UsedIn(value, entity, attribute) => {
                let (entity, attribute) = (&self.tables[*entity].name, &self.tables[*attribute]);
                let within = if matches!(self.tables[attribute.ty].kind, TypeKind::Aggregate(_)) { "in " } else { "" };
                let state = match count {
                    0 => phrase!("is not {within}the {} of any {entity}{clause}", attribute.name),
                    _ => phrase!("is {within}the {} of {}", attribute.name, instances(entity)),
                };
                Reason::of(self.holder(source.with(value)), state)
            }
            Expr::Builtin(Builtin::Usedin, arguments) => {
                let role = self.cx.owned_text(self.value(source.with(&arguments[1]))).filter(|it| !it.is_empty());
                let role = role.map(|it| phrase!(" as '{}'", shortened(it, LONGEST_EXPRESS))).unwrap_or_default();
                let state = match count {
                    0 => phrase!("is not used{role} by any instance{clause}"),
                    _ => phrase!("is used{role} by {}", some("instance")),
                };
                Reason::of(self.holder(source.with(&arguments[0])), state)
            }
            Expr::Operation(operator @ (Operator::Multiply | Operator::Subtract), left, right) => {
                let sides = [source.with(left), source.with(right)];
                let is_common = *operator == Operator::Multiply;
                let is_empty = |side: usize| self.length(self.value(sides[side])) == 0;
                if let Some(side) = (0..=usize::from(is_common)).find(|&side| is_empty(side)) {
                    let empty = self.unconverted(sides[side]);
                    // Not any user would do, but only one that the other side has.
                    if is_common && !is_empty(1 - side) && matches!(empty.expr, Expr::UsedIn(..)) {
                        return self.size_within(empty, members, &phrase!(" among {}", self.noun(sides[1 - side])));
                    }
                    return self.deeper(|| self.size(empty)).unwrap_or_default();
                }
                let sole = self.members(members).next().filter(|_| is_common && count == 1);
                let home =
                    |side| sole.filter(|_| self.is_made(self.resolve(side))).map_or(side, |it| self.home(it, side));
                let [left, right] = sides.map(|it| self.noun(home(it)));
                let subject = if count == 0 { phrase!("nothing{clause}") } else { some("member") };
                let is = if count > 1 { "are" } else { "is" };
                Reason::of(
                    subject,
                    phrase!("{is} among {left} and {}among {right}", if is_common { "also " } else { "not " }),
                )
            }
            _ => {
                let state = match count {
                    0 if self.length(self.value(source)) > 0 => phrase!("has no member{clause}"),
                    0 if clause.is_empty() => phrase!("is empty{}", self.nothing_refers(source)),
                    0 => phrase!("is empty{}, and so has no member{clause}", self.nothing_refers(source)),
                    _ => phrase!("has {}", some("member")),
                };
                Reason::of(self.noun(source), state)
            }
        }
    }

    /// Why a function or a derived attribute gave an empty collection.
    pub(super) fn why_empty(&self, collection: Term<'m>) -> Option<String> {
        let given = self.enter(collection)?;
        let clause =
            self.emptiness(given.term).or_else(|| self.circumstances(given, None, given.term.scope)).clause(true)?;
        Some(phrase!("that is because {clause}"))
    }

    /// An intersection, in a loop, of one instance with another.
    fn nothing_in_common(&self, variable: Term<'m>, step: &Step<'m>) -> Option<Reason> {
        let sole = |side: Term<'m>| {
            let value = self.value(side);
            let member = self.members(value).next().filter(|&it| is_instance(it) && self.length(value) == 1)?;
            Some(self.member_of(member, side))
        };
        let earlier = Some(step.operand.with(variable.expr)).filter(|_| step.operator == Operator::Multiply)?;
        Some(Reason::of(sole(step.operand)?, phrase!("is not the same instance as {}", sole(earlier)?)))
    }

    pub(super) fn emptiness(&self, term: Term<'m>) -> Reason {
        let within = |term| self.deeper(|| self.emptiness(term)).filter(|_| self.spend(1)).unwrap_or_default();
        let collection = self.resolve(term);
        match collection.expr {
            _ if self.is_constant(collection) => self.circumstances_of(term),
            Expr::Call(..) => self.enter(collection).map_or_else(Reason::default, |given| {
                within(given.term).or_else(|| self.circumstances(given, None, given.term.scope))
            }),
            // A variable that was built up was emptied by a step, or else was empty from the start.
            Expr::Variable(_) => {
                let steps = self.steps(collection);
                match (steps.iter().rfind(|it| self.length(it.before) > 0), steps.first()) {
                    (Some(step), _)
                        if self.length(self.value(step.operand)) == 0
                            && let cause = within(step.operand)
                            && cause.len() > 0 =>
                    {
                        cause
                    }
                    (Some(step), _) if let Some(reason) = self.nothing_in_common(collection, step) => reason,
                    (Some(step), _) => {
                        let (before, operand) = (self.show(step.before), self.show(self.value(step.operand)));
                        Reason::of(self.path(step.operand), phrase!("is {operand}, which leaves nothing of {before}"))
                    }
                    (None, Some(first)) => {
                        within(first.operand.with(collection.expr)).or_else(|| within(first.operand))
                    }
                    (None, None) => Reason::default(),
                }
            }
            _ => self.size(collection),
        }
    }
}
