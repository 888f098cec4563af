//! What to call a term, so that a reader finds its value in the file.

use super::record::Origin;
use super::words::{LONGEST_EXPRESS, MOST_MEMBERS, is_instance, listed, shortened};
use super::{Explainer, Term};
use crate::eval::Value;
use crate::schema::code::{AttributeRef, Builtin, Expr, Operator};
use crate::schema::{Access, AttributeId};

/// How many variables deep an expression is spelled out.
const MOST_SUBSTITUTIONS: u32 = 4;
const MOST_ATTRIBUTES: usize = 6;

impl<'m> Explainer<'_, 'm> {
    pub(super) fn attribute_name(&self, attribute: AttributeRef) -> &'m str {
        let (AttributeRef::Known(id) | AttributeRef::SameName(id)) = attribute;
        &self.tables[id].name
    }

    /// How the owner of an attribute has it; none if it has not, or the term is no attribute.
    pub(super) fn access(&self, term: Term<'m>) -> Option<Access> {
        let Expr::Attribute(owner, attribute) = term.expr else { return None };
        let owner = self.value(term.with(owner));
        let id: AttributeId = match *attribute {
            AttributeRef::Known(id) => id,
            AttributeRef::SameName(like) => self.guarded(|| self.cx.same_name(owner, like))??,
        };
        let shape = self.cx.model.shapes.get(self.tables, self.cx.shape_id(owner)?);
        if shape.is_untyped() { None } else { self.tables.access(shape, id) }
    }

    pub(super) fn is_derived(&self, term: Term<'m>) -> bool {
        matches!(term.expr, Expr::Attribute(..)) && matches!(self.access(term), Some(Access::Derived(_)))
    }

    /// Whether the term is the instance that the finding is about.
    pub(super) fn is_subject(&self, term: Term<'m>) -> bool {
        self.own_name.is_none() && matches!(self.resolve(term).expr, Expr::This)
    }

    /// The term as EXPRESS, with each variable replaced by what it stands for.
    pub(super) fn path(&self, term: Term<'m>) -> String {
        shortened(self.spelled(term, MOST_SUBSTITUTIONS), LONGEST_EXPRESS)
    }

    fn spelled(&self, term: Term<'m>, levels: u32) -> String {
        self.part(self.resolve(term), levels)
    }

    fn part(&self, term: Term<'m>, levels: u32) -> String {
        self.tables.express_with(self.routine(term.scope).0, term.expr, &|expr| {
            let part = term.with(expr);
            match expr {
                Expr::Index(collection, index) => Some(match self.value(part) {
                    member if is_instance(member) => self.show(member),
                    _ => phrase!(
                        "{}[{}]",
                        self.part(term.with(collection), levels),
                        self.show(self.value(term.with(index)))
                    ),
                }),
                Expr::Attribute(owner, attribute) if self.is_subject(term.with(owner)) => {
                    Some(self.attribute_name(*attribute).to_owned())
                }
                Expr::Group(value, _) => Some(self.part(term.with(value), levels)),
                Expr::This | Expr::Variable(_) => self.substitute(part, levels),
                Expr::Operation(..) | Expr::Construct(_) if !term.is(part) && self.is_constant(part) => {
                    Some(self.show(self.value(part)))
                }
                _ => None,
            }
        })
    }

    /// What stands for SELF or a variable in a path, unless it is its name.
    fn substitute(&self, part: Term<'m>, levels: u32) -> Option<String> {
        let (term, value) = (self.resolve(part), self.value(part));
        match (term.expr, self.origin(term)) {
            (Expr::This, _) => Some(self.own_name.unwrap_or("SELF").to_owned()),
            (_, Some(Origin::Member(source))) if let Some(position) = self.position(value, source) => {
                Some(phrase!("{}[{position}]", self.spelled(source, levels.saturating_sub(1))))
            }
            (_, Some(Origin::Counter | Origin::Member(_))) => Some(self.show(value)),
            (_, Some(_)) => is_instance(value).then(|| self.show(value)),
            _ if levels == 0 => Some(self.show(value)),
            (Expr::Operation(..), _) if self.cx.aggregate(value).is_some() => Some(self.show(value)),
            (Expr::Operation(..), _) => Some(phrase!("({})", self.spelled(term, levels - 1))),
            _ => Some(shortened(self.spelled(term, levels - 1), LONGEST_EXPRESS)),
        }
    }

    /// Where a member that has no name of its own stands in a query's source.
    fn position(&self, member: Value, source: Term<'m>) -> Option<i64> {
        if is_instance(member) || matches!(self.resolve(source).expr, Expr::Query(_)) {
            return None;
        }
        let all = self.cx.aggregate(self.value(source))?;
        let is_it = |it: Value| it.tag() == member.tag() && self.same(it, member);
        let at = (0..all.length)
            .take_while(|_| self.spend(1))
            .find(|&at| self.guarded(|| self.cx.member(&all, at)).is_some_and(is_it))?;
        all.first_index().checked_add(at.into())
    }

    /// `cells[2] and cells[5]`, for the members after `first` that have no name of their own.
    pub(super) fn by_position(
        &self,
        first: Value,
        others: impl Iterator<Item = Value>,
        count: usize,
        source: Term<'m>,
    ) -> String {
        let Some(all) = self.cx.aggregate(self.value(source)).filter(|_| !self.is_made(source)) else {
            return self.some_of(others, count);
        };
        let (path, mut rest) = (self.path(source), (0..all.length).take_while(|_| self.spend(1)));
        let names = std::iter::once(first).chain(others).map(|member| {
            let is_it = |it: Value| it.tag() == member.tag() && self.same(it, member);
            match rest.find(|&at| self.guarded(|| self.cx.member(&all, at)).is_some_and(is_it)) {
                Some(at) if !is_instance(member) => phrase!("{path}[{}]", all.first_index().saturating_add(at.into())),
                _ => self.show(member),
            }
        });
        listed(names.skip(1).take(MOST_MEMBERS).collect(), count, "and")
    }

    /// A run of attributes such as `Position.Location`, and what it starts from.
    pub(super) fn chain(&self, term: Term<'m>) -> (Term<'m>, String) {
        let mut names = String::new();
        let root = self.walk_chain(term, |name| {
            if !names.is_empty() {
                names.insert(0, '.');
            }
            names.insert_str(0, name);
        });
        (root, names)
    }

    /// Only what it starts from.
    pub(super) fn root(&self, term: Term<'m>) -> Term<'m> {
        self.walk_chain(term, |_| {})
    }

    fn walk_chain(&self, term: Term<'m>, mut visit: impl FnMut(&'m str)) -> Term<'m> {
        let mut root = self.resolve(term);
        for _ in 0..MOST_ATTRIBUTES {
            let Expr::Attribute(owner, attribute) = root.expr else { break };
            visit(self.attribute_name(*attribute));
            root = self.resolve(root.with(owner));
        }
        root
    }

    /// `Depth`, `the Items of #5 in Representations`, `the size of Knots`
    pub(super) fn noun(&self, term: Term<'m>) -> String {
        self.noun_within(term, true)
    }

    /// The same, saying where its owner is only if `in_full`.
    fn noun_within(&self, term: Term<'m>, in_full: bool) -> String {
        let term = self.resolve(term);
        let inner = |term| self.deeper(|| self.noun_within(term, in_full)).unwrap_or_default();
        let target = |expr| match term.with(expr) {
            target if self.is_subject(target) || !is_instance(self.value(target)) => self.briefly(target),
            target => self.way_to(target),
        };
        match (term.expr, self.origin(term)) {
            (Expr::This, _) => self.own_name.unwrap_or("it").to_owned(),
            (Expr::Attribute(..), _) => match self.chain(term) {
                (root, names) if self.is_subject(root) => names,
                (root, names) if in_full => phrase!("the {names} of {}", self.holder(root)),
                (root, names) => phrase!("the {names} of {}", self.briefly(root)),
            },
            (Expr::Population(entity), _) => phrase!("the {} instances", self.tables[*entity].name),
            (Expr::Query(query), _) => inner(term.with(&query.source)),
            (Expr::UsedIn(value, entity, _), _) => {
                phrase!("the {} instances that refer to {}", self.tables[*entity].name, target(value))
            }
            (Expr::Builtin(Builtin::Usedin, arguments), _) => {
                phrase!("the instances that refer to {}", target(&arguments[0]))
            }
            (Expr::Call(..), _)
                if let converted = self.unconverted(term)
                    && !converted.is(term) =>
            {
                inner(converted)
            }
            (Expr::Builtin(Builtin::Sizeof | Builtin::Hiindex, _) | Expr::Count(_), _)
                if let Some(of) = self.measured(term) =>
            {
                match of.expr {
                    Expr::Query(query) | Expr::Count(query) => {
                        let source = of.with(&query.source);
                        let is_plain = !matches!(self.resolve(source).expr, Expr::Query(_));
                        match self.criterion(of.with(&query.condition), query.variable, true).filter(|_| is_plain) {
                            Some(criterion) => phrase!("the number among {} that {criterion}", inner(source)),
                            None => self.path(term),
                        }
                    }
                    Expr::Population(entity) => phrase!("the number of {} instances", self.tables[*entity].name),
                    _ => phrase!("the size of {}", inner(of)),
                }
            }
            (Expr::Builtin(Builtin::Length | Builtin::Blength, of), _) => {
                phrase!("the length of {}", inner(term.with(&of[0])))
            }
            (_, Some(Origin::Member(source))) if is_instance(self.value(term)) => {
                self.deeper(|| self.member_of(self.value(term), source)).unwrap_or_default()
            }
            (_, Some(Origin::Member(source))) if self.position(self.value(term), source).is_none() => {
                phrase!("a member of {}", inner(source))
            }
            _ => self.built_up(term).or_else(|| self.gathered(term)).unwrap_or_else(|| self.path(term)),
        }
    }

    /// `the sum of KnotMultiplicities`, for a number that a loop added up.
    fn built_up(&self, variable: Term<'m>) -> Option<String> {
        let last = self.steps(variable).pop().filter(|it| it.operator == Operator::Add)?;
        last.after.as_real()?;
        let (root, names) = self.chain(last.operand);
        let Expr::Index(collection, _) = root.expr else { return None };
        let collection = self.deeper(|| self.noun_within(root.with(collection), false))?;
        Some(if names.is_empty() {
            phrase!("the sum of {collection}")
        } else {
            phrase!("the sum of {names} in {collection}")
        })
    }

    /// `it` or `#5`
    pub(super) fn briefly(&self, term: Term<'m>) -> String {
        match self.value(term) {
            _ if self.is_subject(term) => "it".to_owned(),
            value if is_instance(value) => self.show(value),
            _ => self.path(term),
        }
    }

    /// An instance and the way to it: `it`, `Location #12`, `#27 in Points`, `#6 (the RelatingType of #5 in IsTypedBy)`.
    pub(super) fn holder(&self, term: Term<'m>) -> String {
        let (term, value) = (self.resolve(term), self.value(term));
        if self.is_subject(term) || !is_instance(value) {
            return self.deeper(|| self.noun(term)).unwrap_or_default();
        }
        let name = self.show(value);
        match (term.expr, self.origin(term)) {
            (Expr::This, _) => phrase!("{} {name}", self.noun(term)),
            (Expr::Attribute(owner, _), _) if self.is_subject(term.with(owner)) => {
                phrase!("{} {name}", self.noun(term))
            }
            (Expr::Attribute(..), _) if matches!(self.root(term).expr, Expr::Attribute(..)) => name,
            (Expr::Call(..), _) if let Some(given) = self.enter(term) => {
                self.deeper(|| self.holder(given.term)).unwrap_or(name)
            }
            (Expr::Attribute(..) | Expr::Call(..), _) => phrase!("{name} ({})", self.noun(term)),
            (Expr::Index(collection, _), _) => {
                self.deeper(|| self.member_of(value, term.with(collection))).unwrap_or(name)
            }
            (_, Some(Origin::Member(source))) => self.deeper(|| self.member_of(value, source)).unwrap_or(name),
            _ => name,
        }
    }

    /// Some members of a collection, and where they are.
    pub(super) fn placed(&self, members: String, collection: Term<'m>, are_several: bool) -> String {
        let collection = self.unfiltered(collection);
        let refers = |to| phrase!("(which refer{} to {})", if are_several { "" } else { "s" }, self.briefly(to));
        match collection.expr {
            Expr::Population(entity) => phrase!("{} {members}", self.tables[*entity].name),
            Expr::UsedIn(value, entity, _) => {
                phrase!("{} {members} {}", self.tables[*entity].name, refers(collection.with(value)))
            }
            Expr::Builtin(Builtin::Usedin, arguments) => {
                phrase!("{members} {}", refers(collection.with(&arguments[0])))
            }
            Expr::Attribute(..) | Expr::This | Expr::Index(..) => {
                let in_full = self.is_near(self.root(collection));
                phrase!("{members} in {}", self.noun_within(collection, in_full))
            }
            _ => members,
        }
    }

    /// Whether a member is one of a population or of the subject's own attribute, which takes few words to say.
    fn is_near(&self, member: Term<'m>) -> bool {
        let source = match (member.expr, self.origin(member)) {
            (Expr::Index(collection, _), _) => member.with(collection),
            (_, Some(Origin::Member(source))) => source,
            _ => return false,
        };
        let source = self.unfiltered(source);
        match source.expr {
            Expr::Attribute(owner, _) => self.is_subject(source.with(owner)),
            other => matches!(other, Expr::Population(_)),
        }
    }
}
