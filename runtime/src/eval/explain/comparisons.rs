//! Comparisons of values.

use super::facts::{Contrast, Reason};
use super::record::Origin;
use super::sources::Part;
use super::words::{LONGEST_EXPRESS, is_instance, shortened};
use super::{Explainer, Term};
use crate::Logical;
use crate::eval::Value;
use crate::schema::code::{Builtin, Expr, Operator};

/// How many attributes deep a difference between two instances is looked for.
const MOST_LEVELS: usize = 5;

/// The relation that holds where this one does not.
pub(super) fn opposite(relation: Operator) -> Option<Operator> {
    use Operator::*;
    let pairs = [(Equal, NotEqual), (Same, NotSame), (Less, GreaterOrEqual), (Greater, LessOrEqual)];
    pairs.iter().find_map(|&(a, b)| (relation == a).then_some(b).or((relation == b).then_some(a)))
}

/// The same relation, with its sides exchanged.
pub(super) fn mirrored(relation: Operator) -> Operator {
    match relation {
        Operator::Less => Operator::Greater,
        Operator::Greater => Operator::Less,
        Operator::LessOrEqual => Operator::GreaterOrEqual,
        Operator::GreaterOrEqual => Operator::LessOrEqual,
        other => other,
    }
}

/// What stands before the right side in words, with a space if anything does.
pub(super) fn in_words(relation: Operator) -> &'static str {
    match relation {
        Operator::Less => "less than ",
        Operator::LessOrEqual => "at most ",
        Operator::Greater => "greater than ",
        Operator::GreaterOrEqual => "at least ",
        Operator::NotEqual | Operator::NotSame => "other than ",
        _ => "",
    }
}

/// Whether an expression is a condition by its form.
fn is_test(expr: &Expr) -> bool {
    use Operator::*;
    match expr {
        Expr::Operation(operator, ..) => {
            opposite(*operator).is_some() || matches!(operator, And | Or | Xor | In | Like)
        }
        Expr::Builtin(builtin, _) => matches!(builtin, Builtin::Exists | Builtin::Odd),
        _ => matches!(expr, Expr::Not(_) | Expr::Is(..) | Expr::Interval { .. }),
    }
}

impl<'m> Explainer<'_, 'm> {
    pub(super) fn relation(&self, operator: Operator, left: Term<'m>, right: Term<'m>, truth: Logical) -> Reason {
        if truth == Logical::Unknown {
            let missing = [left, right].into_iter().find(|&it| !self.value(it).exists());
            return missing.map_or_else(|| self.value_of(left), |it| self.why_absent(it));
        }
        match (operator, opposite(operator)) {
            (Operator::In, _) => self.membership(left, right, truth.is_true()),
            (_, Some(_)) if truth.is_true() => self.comparison(operator, left, right),
            (_, Some(opposite)) => self.comparison(opposite, left, right),
            (_, None) => {
                let pattern = self.show(self.value(right));
                let (does, must) = if truth.is_true() { ("matches", "must not") } else { ("does not match", "must") };
                let [among_others, alone] = [phrase!(", which {does}"), phrase!(", but {must} match")];
                self.value_of(left).against(Contrast::words(
                    phrase!("{among_others} the pattern {pattern}"),
                    phrase!("{alone} the pattern {pattern}"),
                ))
            }
        }
    }

    /// Two sides between which the relation `found` holds.
    fn comparison(&self, found: Operator, left: Term<'m>, right: Term<'m>) -> Reason {
        if [left, right].iter().any(|&it| matches!(self.origin(self.passed(it)), Some(Origin::Counter))) {
            return Reason::default();
        }
        let is_member =
            |term| matches!(self.origin(self.root(self.typed(term).unwrap_or(term))), Some(Origin::Member(_)));
        let (left_is_constant, right_is_constant) = (self.is_constant(left), self.is_constant(right));
        let exchange = !right_is_constant && (left_is_constant || is_member(right) && !is_member(left));
        let (found, left, right) = if exchange { (mirrored(found), right, left) } else { (found, left, right) };
        let (value, other) = (self.value(left), self.value(right));
        let is_condition = !matches!(self.resolve(left).expr, Expr::Attribute(..) | Expr::Index(..) | Expr::This);
        if right_is_constant && is_condition && other.logical() != Logical::Unknown {
            return self.why(left, value.logical());
        }
        let circumstances = self.circumstances_of(left).and(self.circumstances_of(right));
        if left_is_constant && right_is_constant {
            return circumstances;
        }
        let (left, right) = (self.resolve(left), self.resolve(right));
        if [left, right].into_iter().all(|it| is_test(it.expr)) {
            let both = self.why(left, value.logical()).in_full().and(self.why(right, other.logical()).in_full());
            let note = (both.len() > 1).then(|| "one of these must change".to_owned());
            return circumstances.and(both.without_suspects().noting(note));
        }
        let reason = match (self.typed(left), self.typed(right)) {
            (Some(left), Some(right)) if mirrored(found) == found => {
                self.same_types(left, right, matches!(found, Operator::Equal | Operator::Same))
            }
            _ => (self.count_comparison(found, left, right))
                .or_else(|| self.first_difference(found, left, right))
                .or_else(|| self.two_members(found, left, right))
                .or_else(|| self.values(found, left, right)),
        };
        circumstances.and(reason)
    }

    /// Two instances, of which the first is no attribute's value; nothing for other terms.
    fn two_members(&self, found: Operator, left: Term<'m>, right: Term<'m>) -> Reason {
        let (value, other) = (self.value(left), self.value(right));
        if !is_instance(value) || !is_instance(other) || matches!(left.expr, Expr::Attribute(..)) {
            return Reason::default();
        }
        let named = if self.is_subject(right) { "the instance itself".to_owned() } else { self.holder(right) };
        match found {
            Operator::NotEqual | Operator::NotSame => {
                let implied_by = Some(self.show(if self.is_subject(left) { other } else { value }));
                Reason::of(self.holder(left), phrase!("is not {named}"))
                    .implied_by(implied_by)
                    .demanding(", but must be")
            }
            _ if self.holder(left) == named => {
                let written =
                    |it: Term<'m>| shortened(self.tables.express(self.routine(it.scope).0, it.expr), LONGEST_EXPRESS);
                Reason::of(phrase!("{} and {}", written(left), written(right)), phrase!("are both {named}"))
                    .demanding(", but must differ")
            }
            _ => {
                let is = if self.same(value, other) { "is" } else { "has the same values as" };
                Reason::of(self.holder(left), phrase!("{is} {named}")).demanding(", which is not allowed")
            }
        }
    }

    fn values(&self, found: Operator, left: Term<'m>, right: Term<'m>) -> Reason {
        let (value, other) = (self.value(left), self.show(self.value(right)));
        let is_constant = self.is_constant(right);
        let named = || if is_constant { other.clone() } else { phrase!("{} ({other})", self.noun(right)) };
        let contrast = match found {
            Operator::Equal | Operator::Same if is_constant => Contrast::words("", ", which is not allowed"),
            Operator::Equal | Operator::Same => {
                let same = match self.is_subject(right) {
                    true => {
                        let itself = ", the instance itself";
                        return self
                            .value_of(left)
                            .against(Contrast::words(itself, phrase!("{itself}, which is not allowed")));
                    }
                    false if self.noun(left) == self.noun(right) => {
                        return self.value_of(left).noting(Some("the rule compares that value with itself".to_owned()));
                    }
                    false if self.noun(right) == other => return self.value_of(left),
                    false if is_instance(value) && !self.same(value, self.value(right)) => {
                        phrase!(", equal to {}", named())
                    }
                    false => phrase!(", the same as {}", self.noun(right)),
                };
                Contrast::words(same.clone(), same + ", but they must differ")
            }
            Operator::NotEqual | Operator::NotSame if is_constant => Contrast::Not(vec![other.clone()]),
            Operator::NotEqual | Operator::NotSame => {
                let but = match (left.expr, right.expr) {
                    (Expr::Attribute(mine, _), Expr::Attribute(owner, _))
                        if self.last_name(left) == self.last_name(right)
                            && [left.with(mine), right.with(owner)].iter().all(|&it| !self.is_subject(it)) =>
                    {
                        let owner = self.resolve(right.with(owner));
                        let is_sibling = matches!(owner.expr, Expr::Index(..));
                        phrase!(
                            ", but {} has {other}",
                            if is_sibling { self.briefly(owner) } else { self.holder(owner) }
                        )
                    }
                    (_, test) if is_test(test) && value.logical() != Logical::Unknown => {
                        let clause = self.why(right, !value.logical()).clause(true).unwrap_or_default();
                        let but = phrase!(", but {clause}");
                        return self.value_of(left).against(Contrast::words(but.clone(), but));
                    }
                    _ => phrase!(", but {}", self.stated(right).clause(false).unwrap_or_default()),
                };
                Contrast::words(but.clone(), but)
            }
            _ => {
                let (wanted, named) = (in_words(opposite(found).unwrap_or(found)), named());
                let is = match found {
                    Operator::LessOrEqual | Operator::GreaterOrEqual => phrase!("not {wanted}"),
                    _ => in_words(found).to_owned(),
                };
                let must = self.must(left);
                Contrast::words(phrase!(", which is {is}{named}"), phrase!(", but {must} be {wanted}{named}"))
            }
        };
        // Where both sides are the same derived attribute, one shows how it goes.
        let mine = self.derivation(left);
        let is_told = is_constant || mine.is_some() && self.last_name(left) == self.last_name(right);
        let theirs = if is_told { None } else { self.derivation(right) };
        self.stated(left).against(contrast).noting(mine).noting(theirs).noting(self.inputs(&[left, right]))
    }

    /// Where two instances or two aggregates part; nothing for other values.
    fn first_difference(&self, found: Operator, left: Term<'m>, right: Term<'m>) -> Reason {
        let (mut mine, mut theirs) = (self.value(left), self.value(right));
        match found {
            Operator::NotEqual => {}
            Operator::Greater => return self.not_within(left, right),
            Operator::Less => return self.not_within(right, left),
            _ => return Reason::default(),
        }
        let mut names = Vec::new();
        while let Some((name, a, b)) = self.differing_attribute(mine, theirs).filter(|_| names.len() < MOST_LEVELS) {
            names.push(name);
            (mine, theirs) = (a, b);
        }
        if names.is_empty() {
            let is_unordered = self.cx.aggregate(mine).is_some_and(|it| it.is_unordered());
            let stray = || self.not_within(left, right).or_else(|| self.not_within(right, left));
            return if is_unordered { stray() } else { Reason::default() };
        }
        let contrast = if self.is_constant(right) {
            // Mending one attribute is no use if others differ too.
            let whole = self.value(right);
            let slots =
                self.guarded(|| self.cx.shape(whole).map(|it| self.cx.slots(whole, it))).flatten().unwrap_or_default();
            let slots =
                shortened(slots.into_iter().map(|it| self.show(it)).collect::<Vec<_>>().join(", "), LONGEST_EXPRESS);
            Contrast::Not(vec![phrase!("{} (its values must be {slots})", self.show(theirs))])
        } else {
            let but = phrase!(", but {} has {}", self.holder(right), self.show(theirs));
            Contrast::words(but.clone(), but)
        };
        let reason = Reason::of(self.holder(left), phrase!("has {} {}", names.join("."), self.show(mine)));
        let made: Vec<_> = [left, right].into_iter().filter(|&it| !is_instance(self.value(it))).collect();
        let source = self.derivation(left).or_else(|| self.comes_from(&made, Part::Attribute(names[0])));
        reason.against(contrast).noting(source)
    }

    fn differing_attribute(&self, left: Value, right: Value) -> Option<(&'m str, Value, Value)> {
        self.guarded(|| {
            let (shape, other) = (self.cx.shape(left)?, self.cx.shape(right)?);
            let slots = shape.slots.iter().filter(|slot| !slot.derived && other.access(slot.origin).is_some());
            let mut pairs = slots.map(|it| {
                (&*self.tables[it.current].name, self.cx.get(left, it.origin), self.cx.get(right, it.origin))
            });
            pairs.find(|&(_, a, b)| self.cx.equal(a, b) == Logical::False)
        })?
    }

    pub(super) fn interval(&self, [low, term, high]: [Term<'m>; 3], inclusive: [bool; 2], truth: Logical) -> Reason {
        if let Some(missing) = [term, low, high].into_iter().find(|&it| !self.value(it).exists()) {
            return self.why_absent(missing);
        }
        if [low, term, high].into_iter().all(|it| self.is_constant(it)) {
            return self.circumstances_of(term);
        }
        let [low, high] = [low, high].map(|end| match self.show(self.value(end)) {
            shown if self.is_constant(end) => shown,
            shown => phrase!("{} ({shown})", self.noun(end)),
        });
        let above = in_words(if inclusive[0] { Operator::GreaterOrEqual } else { Operator::Greater });
        let below = in_words(if inclusive[1] { Operator::LessOrEqual } else { Operator::Less });
        let range = match inclusive {
            [true, true] => phrase!("between {low} and {high}"),
            _ => phrase!("{above}{low} and {below}{high}"),
        };
        let ((is, be), must) = (if truth.is_true() { ("is", "not be") } else { ("is not", "be") }, self.must(term));
        let contrast = Contrast::words(phrase!(", which {is} {range}"), phrase!(", but {must} {be} {range}"));
        let reason =
            self.measured(term).map_or_else(|| self.value_of(term).noting(self.inputs(&[term])), |it| self.size(it));
        reason.against(contrast)
    }
}
