//! Collections that a rule puts together, named by where the file has their members.

use super::record::Origin;
use super::words::is_instance;
use super::{Explainer, Term};
use crate::eval::Value;
use crate::schema::Access;
use crate::schema::code::{Builtin, Expr, Operator};

/// How many unions, calls and variables a member is followed through.
const MOST_HOPS: usize = 40;

impl<'m> Explainer<'_, 'm> {
    /// The collection of the file that a member was taken from; the one given, if that is not found.
    pub(super) fn home(&self, member: Value, collection: Term<'m>) -> Term<'m> {
        self.sparingly(|| self.find_home(member, collection)).unwrap_or(collection)
    }

    fn find_home(&self, member: Value, collection: Term<'m>) -> Option<Term<'m>> {
        let has = |it: Value| self.members(it).take_while(|_| self.spend(1)).any(|it| self.same(it, member));
        let gives = |it: &Term<'m>| self.same(self.value(*it), member) || has(self.value(*it));
        let mut term = collection;
        for _ in 0..MOST_HOPS {
            term = self.unfiltered(term);
            let is_member = !term.is(collection) && self.same(self.value(term), member);
            let next = match (term.expr, self.origin(term)) {
                (Expr::Index(from, _), _) if is_member => Some(term.with(from)),
                (_, Some(Origin::Member(from))) if is_member => Some(from),
                (Expr::Call(..) | Expr::Attribute(..), _) if self.is_made(term) => self.enter(term).map(|it| it.term),
                (Expr::Operation(_, left, right), _) => [term.with(left), term.with(right)].into_iter().find(gives),
                (Expr::Aggregate(members), _) => members.iter().map(|it| term.with(&it.0)).find(gives),
                (Expr::Variable(_), _) => {
                    let steps = self.steps(term);
                    match steps.first() {
                        Some(first) if has(first.before) => Some(first.operand.with(term.expr)),
                        _ => steps.iter().filter(|it| it.operator == Operator::Add).map(|it| it.operand).find(gives),
                    }
                }
                (Expr::Attribute(..) | Expr::Population(_) | Expr::UsedIn(..), _) => return Some(term),
                (Expr::Builtin(Builtin::Usedin, _), _) => return Some(term),
                _ => None,
            };
            term = next?;
        }
        None
    }

    /// An instance, and where the file has it.
    pub(super) fn member_of(&self, member: Value, collection: Term<'m>) -> String {
        let (name, collection) = (self.show(member), self.unfiltered(collection));
        if !self.is_made(collection) {
            return self.placed(name, collection, false);
        }
        let home = self.home(member, collection);
        match self.referent(home) {
            Some(through) if !self.is_subject(through) && self.leads_to_subject(through) => {
                phrase!("{name} (which refers to it through {})", self.briefly(through))
            }
            None if matches!(home.expr, Expr::Attribute(..)) && is_instance(self.value(home)) => self.holder(home),
            _ => self.placed(name, home, false),
        }
    }

    /// Whether a collection is the work of the rule, of a function or of a derived attribute.
    pub(super) fn is_made(&self, collection: Term<'m>) -> bool {
        matches!(collection.expr, Expr::Call(..) | Expr::Operation(..) | Expr::Aggregate(_))
            || self.assignment(collection).is_some()
            || self.is_derived(collection)
    }

    /// What the members of a USEDIN refer to.
    pub(super) fn referent(&self, users: Term<'m>) -> Option<Term<'m>> {
        match users.expr {
            Expr::UsedIn(value, ..) => Some(users.with(value)),
            Expr::Builtin(Builtin::Usedin, arguments) => Some(users.with(&arguments[0])),
            Expr::Attribute(owner, _) if matches!(self.access(users), Some(Access::Inverse(_))) => {
                Some(users.with(owner))
            }
            _ => None,
        }
    }

    /// Whether an instance was reached from the subject by asking only who refers to what.
    fn leads_to_subject(&self, instance: Term<'m>) -> bool {
        let referent = |&term: &Term<'m>| {
            let term = self.resolve(term);
            let collection = match (term.expr, self.origin(term)) {
                (Expr::Index(collection, _), _) => term.with(collection),
                (_, Some(Origin::Member(collection))) => collection,
                _ => return None,
            };
            self.referent(self.home(self.value(term), collection))
        };
        std::iter::successors(Some(instance), referent).take(MOST_HOPS).any(|it| self.is_subject(it))
    }

    /// A name for a collection that a loop or a recursion grew; none for any other term.
    pub(super) fn gathered(&self, term: Term<'m>) -> Option<String> {
        let is_grown = match term.expr {
            Expr::Operation(Operator::Add, left, right) => [left, right].into_iter().any(|side| {
                let (written, side) = (term.with(side), self.resolve(term.with(side)));
                matches!(written.expr, Expr::Variable(_))
                    && matches!(side.expr, Expr::Operation(..) | Expr::Aggregate(_) | Expr::Variable(_))
            }),
            _ => self.assignment(term).is_some(),
        };
        let value = Some(term).filter(|_| is_grown).map(|it| self.value(it))?;
        self.cx.aggregate(value)?;
        let first = self.members(value).next();
        let what = if first.is_some_and(is_instance) { "instances" } else { "values" };
        let home = first.filter(|_| self.assignment(term).is_some()).map(|it| self.home(it, term));
        Some(match home.filter(|it| !self.is_made(*it)) {
            Some(home) => phrase!("the {what} gathered, such as from {}", self.deeper(|| self.noun(home))?),
            None => phrase!("the {what} met so far"),
        })
    }
}
