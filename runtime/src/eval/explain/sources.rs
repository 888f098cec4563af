//! Traces a computed value to the explicit attributes that went into it, which are what a file can change.

use rustc_hash::FxHashSet;

use super::record::{Origin, Scope};
use super::words::{is_instance, listed};
use super::{Explainer, Term};
use crate::Logical;
use crate::eval::Value;
use crate::schema::Access;
use crate::schema::code::{Builtin, Expr, Operator, Step};

const MOST_SOURCES: usize = 8;
/// Sources are listed while they take at most this many bytes.
const ROOM: usize = 200;
/// How many calls and derived attributes are followed in all.
const MOST_CALLS: u32 = 48;
/// How many members of a query's source have their condition followed.
const MOST_TESTED: usize = 3;

/// What matters of a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Part<'m> {
    Whole,
    Size,
    Member(i64),
    Attribute(&'m str),
}

/// An explicit attribute of an instance of the file.
struct Source<'m> {
    owner: Term<'m>,
    attribute: Term<'m>,
    name: &'m str,
    part: Part<'m>,
}

enum Task<'m> {
    Follow(Term<'m>, Part<'m>),
    /// If nothing more has been met, a call gave a constant, and what chose that is the source.
    Choices {
        scope: Scope,
        met: u32,
    },
}

#[derive(Default)]
struct Search<'m> {
    pending: Vec<Task<'m>>,
    seen: FxHashSet<(*const Expr, (u32, u32), Part<'m>)>,
    found: Vec<Source<'m>>,
    met: u32,
    calls: u32,
}

impl<'m> Search<'m> {
    /// The terms are followed from first to last.
    fn follow(&mut self, terms: impl IntoIterator<Item = Term<'m>>, part: Part<'m>) {
        let start = self.pending.len();
        self.pending.extend(terms.into_iter().map(|it| Task::Follow(it, part)));
        self.pending[start..].reverse();
    }
}

impl<'m> Explainer<'_, 'm> {
    /// `price (10.0) and qty (3) of #4, and discount (0.5)`; none if no value of the file is found to go into the terms.
    pub(super) fn sources(&self, terms: &[Term<'m>], part: Part<'m>) -> Option<String> {
        let mut search = Search::default();
        search.follow(terms.iter().copied(), part);
        self.sparingly(|| {
            while search.found.len() <= MOST_SOURCES
                && let Some(task) = search.pending.pop_if(|_| self.spend(1))
            {
                match task {
                    Task::Follow(term, part) => self.trace(self.passed(term), part, &mut search),
                    Task::Choices { scope, met } if met == search.met => {
                        search.follow(self.choices(scope), Part::Whole)
                    }
                    Task::Choices { .. } => {}
                }
            }
        });
        let is_whole = search.pending.is_empty() && search.calls <= MOST_CALLS;
        self.sources_in_words(&search.found, is_whole)
    }

    fn trace(&self, term: Term<'m>, part: Part<'m>, search: &mut Search<'m>) {
        if !search.seen.insert((term.expr, term.scope.identity(), part)) {
            return;
        }
        let all = |exprs: &'m [Expr]| exprs.iter().map(move |it| term.with(it));
        match term.expr {
            Expr::Attribute(owner, attribute) => {
                let (owner, name) = (term.with(owner), self.attribute_name(*attribute));
                match self.access(term) {
                    Some(Access::Derived(_)) => self.trace_call(term, &[], part, search),
                    Some(Access::Stored { .. }) if is_instance(self.value(owner)) => {
                        self.record_source(Source { owner, attribute: term, name, part }, search);
                    }
                    Some(Access::Inverse(_)) => {}
                    _ => search.follow([owner], Part::Attribute(name)),
                }
            }
            Expr::Call(_, arguments) => self.trace_call(term, arguments, part, search),
            Expr::Variable(_) => self.trace_variable(term, part, search),
            Expr::Index(collection, index) => {
                let part = self.value(term.with(index)).as_integer().map_or(Part::Whole, Part::Member);
                search.follow([term.with(collection)], part);
            }
            Expr::Aggregate(members) => {
                let position = match part {
                    Part::Member(index) if members.iter().all(|it| it.1.is_none()) => {
                        self.cx.aggregate(self.value(term)).and_then(|it| it.position(Value::integer(index)))
                    }
                    _ => None,
                };
                let chosen = members.iter().zip(0..).filter(|(_, at)| position.is_none_or(|it| it == *at));
                search.follow(chosen.map(|((member, _), _)| term.with(member)), Part::Whole);
            }
            Expr::Builtin(Builtin::Sizeof | Builtin::Hiindex | Builtin::Loindex, of) => {
                search.follow(all(of), Part::Size);
            }
            Expr::Builtin(Builtin::Nvl, both) => {
                let is_set = self.value(term.with(&both[0])).exists();
                search.follow(all(both).take(if is_set { 1 } else { 2 }), part);
            }
            Expr::Builtin(_, arguments) => search.follow(all(arguments), Part::Whole),
            Expr::Construct(parts) => {
                let arguments = parts.iter().flat_map(|(_, values)| all(values));
                match part {
                    Part::Attribute(name) => {
                        let wanted = self.constructed_attribute(self.value(term), name);
                        let is_it = |it: &Term<'m>| wanted.is_some_and(|wanted| self.is_value(self.value(*it), wanted));
                        search.follow(arguments.filter(is_it), Part::Whole);
                    }
                    _ => search.follow(arguments, Part::Whole),
                }
            }
            Expr::Operation(Operator::Combine, left, right) => search.follow([term.with(left), term.with(right)], part),
            Expr::Query(query) | Expr::Count(query) => {
                let members = self.members(self.value(term.with(&query.source))).take(MOST_TESTED);
                let tests = members.map(|it| self.of_member(term, query, it));
                search.follow(std::iter::once(term.with(&query.source)).chain(tests), Part::Whole);
            }
            Expr::Operation(_, left, right) => search.follow([term.with(left), term.with(right)], Part::Whole),
            Expr::Interval { operands, .. } => search.follow(all(&operands[..]), Part::Whole),
            Expr::Not(value) | Expr::Negate(value) | Expr::Range(value, ..) | Expr::Group(value, _) => {
                search.follow([term.with(value)], Part::Whole);
            }
            Expr::Is(value, _) | Expr::CountTypes(value, _) => search.follow([term.with(value)], Part::Whole),
            _ => {}
        }
    }

    fn trace_call(&self, term: Term<'m>, arguments: &'m [Expr], part: Part<'m>, search: &mut Search<'m>) {
        search.calls += 1;
        match (search.calls <= MOST_CALLS).then(|| self.enter(term)).flatten() {
            Some(given) => {
                search.pending.push(Task::Choices { scope: given.term.scope, met: search.met });
                search.follow([given.term], part);
            }
            None => search.follow(arguments.iter().map(|it| term.with(it)), Part::Whole),
        }
    }

    fn trace_variable(&self, variable: Term<'m>, part: Part<'m>, search: &mut Search<'m>) {
        match self.origin(variable) {
            Some(Origin::Assigned(given)) => search.follow([given.term], part),
            Some(Origin::Member(source)) => search.follow([source], Part::Whole),
            Some(Origin::Changed(step, value)) => {
                let is_another_part = match (step, part) {
                    (Step::Attribute(it), Part::Attribute(wanted)) => self.attribute_name(*it) != wanted,
                    (Step::Index(it), Part::Member(wanted)) => self.value(value.with(it)).as_integer() != Some(wanted),
                    (_, part) => part == Part::Size,
                };
                search.follow((!is_another_part).then_some(value), Part::Whole);
                search.follow([value.with(variable.expr)], part);
            }
            _ => {}
        }
    }

    fn constructed_attribute(&self, instance: Value, name: &str) -> Option<Value> {
        self.guarded(|| {
            let slot = self.cx.shape(instance)?.slots.iter().find(|it| *self.tables[it.current].name == *name)?;
            Some(self.cx.get(instance, slot.origin))
        })?
    }

    /// Whether an argument may be what a constructor made this value of.
    fn is_value(&self, argument: Value, value: Value) -> bool {
        argument.exists() == value.exists() && self.guarded(|| self.cx.equal(argument, value)) != Some(Logical::False)
    }

    /// What the branches of a call turned on.
    fn choices(&self, scope: Scope) -> impl Iterator<Item = Term<'m>> {
        self.branches(scope).take(4 * MOST_SOURCES).filter_map(|it| self.tested(it))
    }

    fn record_source(&self, source: Source<'m>, search: &mut Search<'m>) {
        search.met += 1;
        match search.found.iter_mut().find(|it| it.name == source.name && self.is_one_owner(it.owner, source.owner)) {
            Some(known) if known.part != source.part => known.part = Part::Whole,
            Some(_) => {}
            None => search.found.push(source),
        }
    }

    /// An instance counts twice only if two of the subject's attributes refer to it, since either could change.
    fn is_one_owner(&self, one: Term<'m>, other: Term<'m>) -> bool {
        let own_attribute = |term| match self.resolve(term) {
            term @ Term { expr: Expr::Attribute(owner, _), .. } if self.is_subject(term.with(owner)) => {
                self.last_name(term)
            }
            _ => None,
        };
        self.same(self.value(one), self.value(other))
            && own_attribute(one).zip(own_attribute(other)).is_none_or(|(a, b)| a == b)
    }

    fn sources_in_words(&self, found: &[Source<'m>], mut is_whole: bool) -> Option<String> {
        let mut owners: Vec<(Term<'m>, Vec<String>)> = Vec::new();
        for source in found {
            // A reference goes without saying beside the values of what it refers to.
            let value = self.value(source.attribute);
            let first = self.members(value).next().unwrap_or(value);
            if is_instance(first) && source.part != Part::Size {
                let is_owner = |it: &Source<'m>| self.same(self.value(it.owner), first);
                if found.iter().any(|it| !std::ptr::eq(it, source) && is_owner(it)) {
                    continue;
                }
            }
            let words = self.source_in_words(source, value);
            match owners.iter_mut().find(|(known, _)| self.is_one_owner(*known, source.owner)) {
                Some((_, known)) => known.push(words),
                None => owners.push((source.owner, vec![words])),
            }
        }
        let (mut groups, mut length, mut is_nested) = (Vec::new(), 0, false);
        for (owner, values) in owners {
            let count = values.len();
            let group = match listed(values, count, "and") {
                values if self.is_subject(owner) => values,
                values => phrase!("{values} of {}", self.way_to(owner)),
            };
            length += group.len();
            if length > ROOM && !groups.is_empty() {
                is_whole = false;
                break;
            }
            is_nested |= count > 1;
            groups.push(group);
        }
        groups.extend((!is_whole && !groups.is_empty()).then(|| "more".to_owned()));
        let last = groups.pop()?;
        let and = if is_nested { ", and" } else { " and" };
        Some(if groups.is_empty() { last } else { phrase!("{}{and} {last}", groups.join(", ")) })
    }

    fn source_in_words(&self, source: &Source<'m>, value: Value) -> String {
        let name = source.name;
        let bracketed = |value| match self.cx.aggregate(value) {
            Some(_) => self.show(value),
            None => phrase!("({})", self.show(value)),
        };
        match source.part {
            Part::Size if value.exists() => phrase!("the size of {name} ({})", self.length(value)),
            Part::Member(index)
                if value.exists()
                    && let Some(member) = self.guarded(|| self.cx.index(value, Value::integer(index))) =>
            {
                phrase!("{name}[{index}] {}", bracketed(member))
            }
            _ => phrase!("{name} {}", bracketed(value)),
        }
    }

    /// An instance and the last step to it: `Axis #12`, `#13 (the axis of #12)`.
    pub(super) fn way_to(&self, instance: Term<'m>) -> String {
        let (term, name) = (self.resolve(instance), self.show(self.value(instance)));
        match (term.expr, self.access(term)) {
            (Expr::Attribute(owner, attribute), Some(Access::Stored { .. })) => {
                let (owner, attribute) = (term.with(owner), self.attribute_name(*attribute));
                match self.value(owner) {
                    _ if self.is_subject(owner) => phrase!("{attribute} {name}"),
                    owner if is_instance(owner) => phrase!("{name} (the {attribute} of {})", self.show(owner)),
                    _ => name,
                }
            }
            _ => name,
        }
    }
}
