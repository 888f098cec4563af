//! Comparisons of counts: finds the members that are too many, or missing.

use super::comparisons::opposite;
use super::conditions::operands;
use super::facts::{Contrast, Reason};
use super::history::Step;
use super::record::Origin;
use super::words::is_instance;
use super::{Explainer, Term};
use crate::Logical;
use crate::eval::Value;
use crate::schema::code::{Expr, Operator, Query};

/// How many members are looked at for the one that comes nearest to meeting a condition.
const MOST_CANDIDATES: usize = 20;

/// A count, and how it stands to the number that it was compared with.
#[derive(Clone, Copy)]
struct Tally {
    count: i64,
    found: Operator,
    limit: i64,
}

impl Tally {
    fn is_too_high(self) -> bool {
        match self.found {
            Operator::Greater | Operator::GreaterOrEqual => true,
            Operator::NotEqual | Operator::NotSame => self.count > self.limit,
            Operator::Equal | Operator::Same => self.count > 0,
            _ => false,
        }
    }

    /// The least and the most that would have done; neither if any other number would.
    fn wanted(self) -> (Option<i64>, Option<i64>) {
        match opposite(self.found) {
            Some(Operator::Equal | Operator::Same) => (Some(self.limit), Some(self.limit)),
            Some(Operator::Less) => (None, Some(self.limit.saturating_sub(1))),
            Some(Operator::LessOrEqual) => (None, Some(self.limit)),
            Some(Operator::Greater) => (Some(self.limit.saturating_add(1)), None),
            Some(Operator::GreaterOrEqual) => (Some(self.limit), None),
            _ if self.limit == 0 => (Some(1), None),
            _ => (None, None),
        }
    }

    fn allows_none(self) -> bool {
        self.wanted().1 == Some(0)
    }

    /// `, but at least 1 is needed`
    fn demand(self) -> String {
        let are = |number: i64| phrase!("{number} {}", if number == 1 { "is" } else { "are" });
        match self.wanted() {
            (_, Some(0)) => ", but none is allowed".to_owned(),
            (Some(least), Some(_)) => phrase!(", but exactly {} needed", are(least)),
            (Some(least), None) => phrase!(", but at least {} needed", are(least)),
            (None, Some(most)) => phrase!(", but at most {} allowed", are(most)),
            (None, None) if self.limit == 1 => ", but none or at least 2 are needed".to_owned(),
            (None, None) => ", but fewer or more are needed".to_owned(),
        }
    }

    fn contrast(self) -> Contrast {
        let among_others = match self.wanted() {
            (Some(1), _) if self.count == 0 => String::new(),
            (_, Some(0)) | (None, None) => String::new(),
            (Some(least), Some(_)) => phrase!(", not {least}"),
            (Some(least), None) => phrase!(", fewer than {least}"),
            (None, Some(most)) => phrase!(", more than {most}"),
        };
        Contrast::words(among_others, self.demand())
    }
}

impl<'m> Explainer<'_, 'm> {
    /// Two sides between which the relation `found` holds; nothing unless they are counts that there is more to say of.
    pub(super) fn count_comparison(&self, found: Operator, left: Term<'m>, right: Term<'m>) -> Reason {
        let (Some(count), Some(limit)) = (self.value(left).as_integer(), self.value(right).as_integer()) else {
            return Reason::default();
        };
        if self.is_constant(right) {
            return self.against_number(left, Tally { count, found, limit });
        }
        if count == limit {
            return Reason::default();
        }
        let (smaller, larger) = if count < limit { (left, right) } else { (right, left) };
        self.repeats(smaller).or_else(|| self.left_out(smaller, larger))
    }

    fn against_number(&self, term: Term<'m>, tally: Tally) -> Reason {
        if let Some((of, tested)) = self.counted_types(term) {
            return self.type_test(of, &tested, tally.is_too_high());
        }
        if let Some(collection) = self.measured(term) {
            return self.against_size(collection, tally);
        }
        match term.expr {
            Expr::Operation(Operator::Add, ..) => {
                let parts = operands(term.expr, Operator::Add).into_iter().map(|it| self.measured(term.with(it)));
                let parts = parts.collect::<Option<Vec<_>>>().unwrap_or_default().into_iter();
                let parts = parts.filter(|&it| !tally.is_too_high() || self.length(self.collection(it)) > 0);
                parts.map(|it| self.size(it)).collect::<Reason>().noting(Some(phrase!(
                    "that makes {}{}",
                    tally.count,
                    tally.demand()
                )))
            }
            Expr::Operation(Operator::Modulo, number, divisor)
                if tally.limit == 0 && opposite(tally.found).is_some() =>
            {
                self.divisibility(term.with(number), term.with(divisor), tally)
            }
            Expr::Variable(_) if tally.is_too_high() => {
                let steps = self.steps(term);
                let is_count = steps.iter().all(|it| it.operator == Operator::Add && self.is_constant(it.operand));
                if is_count { self.counted_by_loop(&steps, tally) } else { Reason::default() }
            }
            Expr::Call(..) => {
                let within =
                    self.enter(term).and_then(|it| self.deeper(|| self.against_number(self.resolve(it.term), tally)));
                within.unwrap_or_default()
            }
            _ => Reason::default(),
        }
    }

    /// A remainder that is compared with 0.
    fn divisibility(&self, number: Term<'m>, divisor: Term<'m>, tally: Tally) -> Reason {
        let (is, be) = match tally.found {
            _ if !self.is_constant(divisor) => return Reason::default(),
            Operator::Equal => ("", "not be"),
            Operator::NotEqual => ("not ", "be"),
            _ => return Reason::default(),
        };
        let multiple = phrase!("a multiple of {}", self.show(self.value(divisor)));
        let alone = phrase!(", but {} {be} {multiple}", self.must(number));
        self.value_of(number)
            .against(Contrast::words(phrase!(", {is}{multiple}"), alone))
            .noting(self.inputs(&[number]))
    }

    fn against_size(&self, collection: Term<'m>, tally: Tally) -> Reason {
        let plainly = || {
            let name = match collection.expr {
                Expr::Population(entity) => Some(self.tables[*entity].name.to_string()),
                _ => self.last_name(collection),
            };
            let implied_by = name.filter(|_| tally.allows_none() || tally.wanted() == (None, Some(1)));
            self.size(collection).against(tally.contrast()).implied_by(implied_by)
        };
        match collection.expr {
            Expr::Query(query) | Expr::Count(query) if tally.allows_none() => {
                self.culprits(collection, query).or_else(plainly)
            }
            Expr::Query(query) | Expr::Count(query) if tally.wanted() == (None, None) && tally.count == 1 => {
                let sole = Some(self.culprits(collection, query)).filter(|it| it.len() == 1);
                sole.map_or_else(plainly, |it| it.or_instead("a second member like it would also do"))
            }
            Expr::Query(query) | Expr::Count(query) if !tally.is_too_high() => {
                self.too_few(collection, query, tally).unwrap_or_else(plainly)
            }
            // Why a function found nothing says more than its name.
            Expr::Call(..) if tally.count == 0 => match self.emptiness(collection) {
                cause if cause.ends_in_count() => cause.against(tally.contrast()),
                cause => cause.or_else(plainly),
            },
            Expr::Variable(_) if tally.is_too_high() => {
                let mut steps = self.steps(collection);
                steps.retain(|it| self.length(it.after) > self.length(it.before));
                self.counted_by_loop(&steps, tally).or_else(plainly)
            }
            _ => plainly(),
        }
    }

    /// A query that too few members pass; none if no member fails it either.
    fn too_few(&self, term: Term<'m>, query: &'m Query, tally: Tally) -> Option<Reason> {
        let nearest = Some(self.nearest_miss(term, query)).filter(|it| it.len() > 0)?;
        let source = term.with(&query.source);
        let size = self.length(self.value(source));
        let is_sole = size == 1 && tally.wanted().0 == Some(1);
        let is_simple = !matches!(query.condition, Expr::Operation(Operator::And, ..));
        let is_nested = |it: &str| it.contains(" that ");
        let criterion = self.criterion(term.with(&query.condition), query.variable, false).filter(|it| !is_nested(it));
        Some(match criterion {
            _ if is_sole && (is_simple || criterion.is_none()) => nearest,
            Some(_) => {
                let example = nearest.clause(false).map(|it| phrase!("for instance, {it}"));
                self.size(term).against(tally.contrast()).noting(example)
            }
            None => {
                let (passing, among) = (tally.count, self.noun(source));
                nearest.noting(Some(phrase!("{passing} of {size} among {among} will do{}", tally.demand())))
            }
        })
    }

    /// A query's condition, of one member.
    pub(super) fn of_member(&self, term: Term<'m>, query: &'m Query, member: Value) -> Term<'m> {
        let scope = self.bind(term.scope, query.variable, member, Origin::Member(term.with(&query.source)));
        Term { expr: &query.condition, scope }
    }

    /// Why the first member passes a query that none may pass, and which others do.
    fn culprits(&self, term: Term<'m>, query: &'m Query) -> Reason {
        let passing = self.collection(term);
        let Some(first) = self.members(passing).next() else { return Reason::default() };
        let others = self.length(passing) as usize - 1;
        let reason = self.why(self.of_member(term, query, first), Logical::True);
        self.likewise(reason, first, self.members(passing).skip(1), others, term)
    }

    /// Adds the other members at fault to the reason of the first, and the first too if its reason does not name it.
    fn likewise(
        &self,
        reason: Reason,
        first: Value,
        others: impl Iterator<Item = Value>,
        count: usize,
        of: Term<'m>,
    ) -> Reason {
        let name = self.show(first);
        let others = match is_instance(first) {
            _ if count == 0 => String::new(),
            true => self.some_of(others, count),
            false => self.by_position(first, others, count, self.unfiltered(of)),
        };
        let note = match (is_instance(first) && !reason.mentions(&name), count) {
            (true, 0) => phrase!("this concerns {}", self.member_of(first, of)),
            (true, _) => phrase!("this concerns {}, and likewise {others}", self.member_of(first, of)),
            (false, 0) => return reason,
            (false, _) if reason.names_others() && is_instance(first) => {
                phrase!("likewise {}", self.placed(others, of, count > 1))
            }
            (false, _) => phrase!("likewise {others}"),
        };
        reason.with_others(note)
    }

    /// Why the member that gets furthest through a query's condition fails it.
    fn nearest_miss(&self, term: Term<'m>, query: &'m Query) -> Reason {
        let parts = operands(&query.condition, Operator::And);
        let members = self.members(self.value(term.with(&query.source))).take_while(|_| self.spend(1));
        let misses = members.map(|it| self.of_member(term, query, it)).filter_map(|condition| {
            Some((condition, parts.iter().position(|&part| !self.truth(condition.with(part)).is_true())?))
        });
        let candidates = if parts.len() > 1 { MOST_CANDIDATES } else { 1 };
        let nearest = misses.take(candidates).min_by_key(|&(_, passed)| std::cmp::Reverse(passed));
        nearest.map(|(condition, _)| self.why(condition, self.truth(condition)).without_suspects()).unwrap_or_default()
    }

    /// The members that fail a query, if its count is compared with the size of its source.
    fn left_out(&self, part: Term<'m>, whole: Term<'m>) -> Reason {
        let Some(term) = self.measured(part) else { return Reason::default() };
        let (Expr::Query(query) | Expr::Count(query)) = term.expr else { return Reason::default() };
        let all = self.value(term.with(&query.source));
        if self.value(whole).as_integer() != Some(self.length(all).into()) {
            return Reason::default();
        }
        let members = self.members(all).take_while(|_| self.spend(1));
        let mut failing = members.filter(|&it| !self.truth(self.of_member(term, query, it)).is_true());
        let Some(first) = failing.next() else { return Reason::default() };
        let condition = self.of_member(term, query, first);
        let others = self.length(all).saturating_sub(self.length(self.collection(term)) + 1) as usize;
        self.likewise(self.why(condition, self.truth(condition)), first, failing, others, term)
    }

    /// Why a loop counted or collected too much: the branches in which it did.
    fn counted_by_loop(&self, steps: &[Step<'m>], tally: Tally) -> Reason {
        let shown = if tally.allows_none() { 1 } else { 2 };
        let reason: Reason = steps.iter().take(shown).map(|it| self.why_within(it.branch)).collect();
        let rest = steps.iter().skip(shown).map(|it| self.value(self.resolve(it.operand)));
        let note = match rest.clone().next() {
            None if tally.allows_none() => None,
            Some(next) if is_instance(next) && tally.allows_none() => {
                Some(phrase!("likewise {}", self.some_of(rest, steps.len() - 1)))
            }
            _ => Some(phrase!("there are {} such cases{}", steps.len(), tally.demand())),
        };
        reason.noting(note)
    }
}
