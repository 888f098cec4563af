//! States a term's value, and what that value was worked out from.

use super::facts::Reason;
use super::record::Origin;
use super::sources::Part;
use super::words::{is_instance, listed};
use super::{Explainer, Term};
use crate::schema::code::{Builtin, Expr};
use crate::schema::{Access, AttributeKind};
use crate::text::counted;

const MOST_INPUTS: usize = 4;
const LONGEST_FORMULA: usize = 60;
/// How many calls and attributes are followed to find where a derived value comes from.
const MOST_DERIVATIONS: usize = 24;

impl<'m> Explainer<'_, 'm> {
    /// `Depth is -3.0`, `Location #12 has Dim 2`
    pub(super) fn stated(&self, term: Term<'m>) -> Reason {
        let (term, value) = (self.resolve(term), self.value(term));
        let shown = self.show(value);
        match (term.expr, self.measured(term)) {
            _ if !value.exists() => self.why_absent(term),
            (Expr::Attribute(owner, attribute), _) if !self.is_subject(term.with(owner)) => {
                Reason::of(self.holder(term.with(owner)), phrase!("has {} {shown}", self.attribute_name(*attribute)))
            }
            (_, Some(of)) if matches!(of.expr, Expr::Attribute(..) | Expr::Index(..) | Expr::This) => {
                Reason::of(self.noun(of), phrase!("has {}", counted(self.length(self.value(of)) as usize, "member")))
            }
            (_, Some(of)) => self.size(of),
            _ => Reason::of(self.noun(term), phrase!("is {shown}")),
        }
    }

    /// The same, with where it comes from if the file does not have it.
    pub(super) fn value_of(&self, term: Term<'m>) -> Reason {
        self.stated(term).noting(self.derivation(term))
    }

    /// `must`, with a subject if the term is stated as a collection that has so many members.
    pub(super) fn must(&self, term: Term<'m>) -> &'static str {
        if self.measured(term).is_some() { "the number must" } else { "must" }
    }

    /// Where a path gets its value, if that is from a derived attribute or a call.
    pub(super) fn derivation(&self, path: Term<'m>) -> Option<String> {
        self.aside(|| self.derived_from(path))
    }

    fn derived_from(&self, path: Term<'m>) -> Option<String> {
        let inner = |term: &Term<'m>| match term.expr {
            Expr::Attribute(value, _) | Expr::Index(value, _) if !is_instance(self.value(term.with(value))) => {
                Some(self.resolve(term.with(value)))
            }
            Expr::Variable(_) if let Some(Origin::Member(source)) = self.origin(*term) => Some(self.unfiltered(source)),
            _ => None,
        };
        let start = self.measured(path).unwrap_or_else(|| self.resolve(path));
        let mut root = start;
        let mut links = std::iter::successors(Some(start), inner).take(MOST_DERIVATIONS).inspect(|&it| root = it);
        let Some(attribute) = links.find(|&it| self.is_derived(it)) else {
            let is_computed = !root.is(start) && self.is_computed(root);
            return is_computed.then(|| self.comes_from(&[path], Part::Whole))?;
        };
        let name = self.last_name(attribute)?;
        let steps = std::iter::successors(self.enter(attribute), |given| self.enter(self.resolve(given.term)));
        let given = steps.take(MOST_DERIVATIONS).last()?;
        let last = self.resolve(given.term);
        if self.is_constant(last)
            && let Some(cause) = self.why_within(given.branch).clause(true)
        {
            let behind = given.branch.and_then(|it| self.tested(it)).map(|it| self.behind(it)).unwrap_or_default();
            return Some(phrase!("{name} is {} because {cause}{behind}", self.show(self.value(last))));
        }
        let stored = |term: Term<'m>| match (term.expr, self.access(term)?) {
            (_, Access::Derived(_)) => None,
            (Expr::Attribute(owner, name), _) if self.is_subject(term.with(owner)) => {
                Some(self.attribute_name(*name).to_owned())
            }
            (Expr::Attribute(owner, name), _) if is_instance(self.value(term.with(owner))) => {
                Some(phrase!("the {} of {}", self.attribute_name(*name), self.briefly(term.with(owner))))
            }
            _ => None,
        };
        let counted = self.measured(last);
        if let Some(count @ Term { expr: Expr::Query(_) | Expr::Count(_), .. }) = counted {
            return Some(phrase!(
                "{name} is {} because {}",
                self.show(self.value(last)),
                self.size(count).clause(false)?
            ));
        }
        let source = (stored(last))
            .or_else(|| self.referring(counted?))
            .or_else(|| Some(phrase!("the size of {}", stored(counted?)?)))
            .or_else(|| self.formula_with_inputs(last))
            .or_else(|| self.sources(&[start], Part::Whole))?;
        Some(phrase!("{name} is derived from {source}"))
    }

    /// What the size of an inverse attribute stands for in the file.
    fn referring(&self, attribute: Term<'m>) -> Option<String> {
        let Access::Inverse(inverse) = self.access(attribute)? else { return None };
        let AttributeKind::Inverse(entity, role) = self.tables[inverse].kind else { return None };
        let (entity, role, owner) = (&self.tables[entity].name, &self.tables[role].name, self.referent(attribute)?);
        Some(phrase!("the number of {entity} instances that refer to {} in {role}", self.briefly(owner)))
    }

    /// `finish - start, where finish is 2 and start is 4`; none unless it is short and takes only explicit attributes.
    fn formula_with_inputs(&self, term: Term<'m>) -> Option<String> {
        let is_arithmetic = matches!(term.expr, Expr::Operation(..)) && self.value(term).as_real().is_some();
        let (inputs, computed) = is_arithmetic.then(|| self.operand_values(&[term]))?;
        let formula = Some(self.path(term)).filter(|it| computed.is_empty() && it.len() <= LONGEST_FORMULA)?;
        Some(phrase!("{formula}, where {}", inputs?))
    }

    /// `that comes from mass (30.0) of #4`
    pub(super) fn comes_from(&self, terms: &[Term<'m>], part: Part<'m>) -> Option<String> {
        Some(phrase!("that comes from {}", self.sources(terms, part)?))
    }

    /// The sources of the computed values that a condition tests, for a note, which can have none of its own.
    pub(super) fn behind(&self, condition: Term<'m>) -> String {
        let computed = self.operand_values_within(vec![self.resolve(condition)]).1;
        let values: Vec<_> = computed.into_iter().filter(|&it| !is_instance(self.value(it))).collect();
        self.comes_from(&values, Part::Whole).map(|it| phrase!("; {it}")).unwrap_or_default()
    }

    /// Whether a path leads through a derived attribute, or starts at something that a function made.
    fn is_computed(&self, mut term: Term<'m>) -> bool {
        for _ in 0..MOST_DERIVATIONS {
            match term.expr {
                Expr::Attribute(..) if self.is_derived(term) => return true,
                Expr::Attribute(value, _) | Expr::Index(value, _) if !is_instance(self.value(term.with(value))) => {
                    term = self.resolve(term.with(value));
                }
                Expr::Variable(_) => {
                    return matches!(self.origin(term), Some(Origin::Assigned(_) | Origin::Changed(..)));
                }
                other => return matches!(other, Expr::Call(..) | Expr::Construct(_)),
            }
        }
        false
    }

    /// `Width is 3 and Height is 4`, for the terms that compute something.
    pub(super) fn inputs(&self, terms: &[Term<'m>]) -> Option<String> {
        let (inputs, computed) = self.operand_values(terms);
        if computed.is_empty() {
            return inputs;
        }
        // Without anything of the file to name, the arguments are better than nothing.
        let arguments = || {
            let Expr::Call(_, arguments) = computed[0].expr else { return None };
            let arguments = arguments.iter().map(|it| self.resolve(computed[0].with(it)));
            self.operand_values_within(arguments.rev().collect()).0
        };
        match (inputs, self.sources(&computed, Part::Whole)) {
            (Some(inputs), Some(sources)) => Some(phrase!("{inputs}; that comes from {sources}")),
            (None, Some(sources)) => Some(phrase!("that comes from {sources}")),
            (inputs, None) => inputs.or_else(arguments),
        }
    }

    /// The operands of some terms: the values of those that can be named, and those that the file does not have.
    fn operand_values(&self, terms: &[Term<'m>]) -> (Option<String>, Vec<Term<'m>>) {
        let has_operands = |it: &Term<'m>| match it.expr {
            Expr::Attribute(..) | Expr::Index(..) => false,
            Expr::Variable(_) => self.is_computed(*it),
            Expr::This | Expr::Integer(_) | Expr::Real(_) | Expr::String(_) | Expr::Item(..) => false,
            _ => self.measured(*it).is_none(),
        };
        self.operand_values_within(terms.iter().rev().map(|&it| self.resolve(it)).filter(has_operands).collect())
    }

    fn operand_values_within(&self, mut pending: Vec<Term<'m>>) -> (Option<String>, Vec<Term<'m>>) {
        let (mut found, mut computed) = (Vec::new(), Vec::new());
        while let Some(term) = pending.pop().filter(|_| found.len() < MOST_INPUTS && self.spend(1)) {
            let mut visit = |expr| pending.push(self.resolve(term.with(expr)));
            match term.expr {
                Expr::Operation(_, left, right) => [right, left].into_iter().for_each(|it| visit(it)),
                Expr::Not(value) | Expr::Negate(value) | Expr::Range(value, ..) => visit(value),
                Expr::Builtin(Builtin::Sizeof | Builtin::Hiindex, _) | Expr::Count(_) => {
                    found.extend(self.stated(term).clause(false));
                }
                Expr::Builtin(_, arguments) => arguments.iter().rev().for_each(visit),
                Expr::Call(..) => computed.push(term),
                Expr::This if self.own_name.is_some() => found.extend(self.stated(term).clause(false)),
                Expr::Attribute(..) | Expr::Index(..) | Expr::Variable(_) if !self.is_constant(term) => {
                    let is_computed = self.is_computed(term);
                    computed.extend(is_computed.then_some(term));
                    if is_computed && matches!(term.expr, Expr::Variable(_)) {
                        continue;
                    }
                    let (name, value) = (self.path(term), self.show(self.value(term)));
                    let input = phrase!("{name} is {value}");
                    if name != value && !found.contains(&input) {
                        found.push(input);
                    }
                }
                _ => {}
            }
        }
        let count = found.len();
        ((count > 0).then(|| listed(found, count, "and")), computed)
    }
}
