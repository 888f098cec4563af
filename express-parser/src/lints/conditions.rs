//! Conditions whose outcome no model can change, and rules that therefore cannot be broken.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{literal, quote, spelling, unconverted};
use crate::Span;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::*;

/// A condition has this value whenever it is not UNKNOWN.
struct Settled {
    value: bool,
    /// The part that settles it.
    span: Span,
    reason: String,
    help: &'static str,
}

pub(super) struct Truths<'a> {
    ir: &'a Ir,
    /// The attributes that some redeclaration lets be `?`.
    loosened: FxHashSet<AttributeId>,
}

impl<'a> Truths<'a> {
    pub fn new(ir: &'a Ir) -> Self {
        let loose = ir.attributes.values().filter(|it| !is_required(ir, it));
        Self { ir, loosened: loose.filter_map(|it| it.redeclares).collect() }
    }

    pub fn check_rule(&self, id: RuleId) -> Option<Diagnostic> {
        let settled = self.settled(&self.ir[id].condition).filter(|it| it.value)?;
        let message = format!("`{}` can never be broken: {}", self.ir.rule_name(id), settled.reason);
        Some(Diagnostic::warning(Code::AlwaysTrue, settled.span, message).with_help(settled.help))
    }

    /// Reports the slips within an expression, whose parent has the operator `around`.
    pub fn check_parts(&self, expr: &Expr, around: Option<Operator>, found: &mut Vec<Diagnostic>) {
        let operator = if let ExprKind::Operation(operator, ..) = expr.kind { Some(operator) } else { None };
        let slip = match operator {
            Some(Operator::And | Operator::Or) if operator == around => None,
            Some(operator @ (Operator::And | Operator::Or)) => self.contradiction(expr, operator),
            _ => self.comparison(expr),
        };
        if let Some(Settled { value, span, reason, help }) = slip {
            let message = format!("this can never be {}: {reason}", if value { "FALSE" } else { "TRUE" });
            found.push(Diagnostic::warning(Code::ConstantCondition, span, message).with_help(help));
        }
        expr.kind.for_each_operand(|operand| self.check_parts(operand, operator, found));
    }

    fn settled(&self, expr: &Expr) -> Option<Settled> {
        let by_itself = |value, reason, help| Some(Settled { value, span: expr.span, reason, help });
        match &expr.kind {
            // Lowering folds a test for an unknown type to a literal, and has warned of that.
            &ExprKind::Logical(Some(value)) if !self.ir.text(expr.span).contains('\'') => {
                by_itself(value, "this is a constant".to_owned(), "state a condition, or remove the rule")
            }
            ExprKind::Not(inner) => self.settled(inner).map(|it| Settled { value: !it.value, ..it }),
            ExprKind::Operation(operator @ (Operator::And | Operator::Or), ..) => {
                let decisive = *operator == Operator::Or;
                let mut parts: Vec<_> = run(expr, *operator).into_iter().map(|it| self.settled(it)).collect();
                match parts.iter().position(|part| part.as_ref().is_some_and(|it| it.value == decisive)) {
                    Some(position) => parts.swap_remove(position),
                    None if parts.iter().all(Option::is_some) => parts.swap_remove(0),
                    None => self.contradiction(expr, *operator),
                }
            }
            ExprKind::Builtin(Builtin::Exists, arguments) => {
                let ExprKind::Attribute(owner, AttributeRef::Known(id)) = &arguments.first()?.kind else { return None };
                let attribute = &self.ir[*id];
                if !matches!(owner.kind, ExprKind::This)
                    || !is_required(self.ir, attribute)
                    || self.loosened.contains(id)
                {
                    return None;
                }
                let (what, help) = match attribute.kind {
                    AttributeKind::Explicit { .. } => (
                        "is not OPTIONAL, so it exists in every valid instance",
                        "remove this test, or test what was meant",
                    ),
                    _ => (
                        "is an aggregate that exists even when it is empty",
                        "to ask for a member, write `SIZEOF(...) > 0`",
                    ),
                };
                by_itself(true, format!("`{}` {what}", attribute.name), help)
            }
            ExprKind::Operation(operator, left, right) => match (number(left), number(right)) {
                (Some(left), Some(right)) => {
                    let value = holds(*operator, left.partial_cmp(&right)?)?;
                    by_itself(value, "it compares two constants".to_owned(), "compare an attribute, or remove the rule")
                }
                _ => self.comparison(expr),
            },
            _ => None,
        }
    }

    /// A value that is compared with itself, or a size that is compared with what is below any.
    fn comparison(&self, expr: &Expr) -> Option<Settled> {
        let ExprKind::Operation(operator, left, right) = &expr.kind else { return None };
        let if_equal = holds(*operator, Ordering::Equal)?;
        for (size, limit, above) in [(left, right, Ordering::Greater), (right, left, Ordering::Less)] {
            let is_size = matches!(
                size.kind,
                ExprKind::Count(_) | ExprKind::CountTypes(..) | ExprKind::Builtin(Builtin::Sizeof | Builtin::Length, _)
            );
            let value = holds(*operator, above)?;
            let (reason, help) = match size.kind {
                _ if is_size => ("a size is never below 0", "to ask for a member, write `> 0`; for none, `= 0`"),
                ExprKind::Builtin(Builtin::Abs, _) => ("ABS is never below 0", "compare the value itself, without ABS"),
                _ => continue,
            };
            if number(limit).is_some_and(|limit| limit < 0.0 || limit == 0.0 && value == if_equal) {
                return Some(Settled { value, span: expr.span, reason: reason.to_owned(), help });
            }
        }
        let is_same = std::mem::discriminant(&left.kind) == std::mem::discriminant(&right.kind)
            && left.span != right.span
            && literal(left).is_none()
            && !constructs(left)
            && spelling(self.ir, left) == spelling(self.ir, right);
        is_same.then(|| Settled {
            value: if_equal,
            span: expr.span,
            reason: format!("`{}` is compared with itself", quote(self.ir, left.span)),
            help: "one side was probably meant to be something else",
        })
    }

    /// `a OR NOT a`, `(x <> 1) OR (x <> 2)`, `(x > 0) OR (x < 9)`, and their opposites with AND.
    fn contradiction(&self, expr: &Expr, operator: Operator) -> Option<Settled> {
        let value = operator == Operator::Or;
        let found = |first: &Expr, second: &Expr, reason, help| {
            Some(Settled { value, span: first.span.to(second.span), reason, help })
        };
        let (mut tests, mut compared) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
        for part in run(expr, operator) {
            let (is_negated, test) = if let ExprKind::Not(test) = &part.kind { (true, &**test) } else { (false, part) };
            let (was_negated, first) = *tests.entry(spelling(self.ir, test)).or_insert((is_negated, part));
            if was_negated != is_negated && first.span.end <= part.span.start {
                let reason = format!("it has both `{}` and its opposite", quote(self.ir, test.span));
                return found(first, part, reason, "one of the two was probably meant to test something else");
            }
            let ExprKind::Operation(relation, subject, constant) = &part.kind else { continue };
            if holds(*relation, Ordering::Equal).is_none() || literal(constant).is_none() && number(constant).is_none()
            {
                continue;
            }
            let earlier = compared.entry(spelling(self.ir, subject)).or_default();
            let excludes =
                |it: &&(&Expr, _)| it.0.span.end <= part.span.start && settle(it.1, (*relation, constant), value);
            if let Some((first, _)) = earlier.iter().rev().take(NEIGHBOURS).find(excludes) {
                let subject = quote(self.ir, subject.span);
                let (reason, help) = match value {
                    true => (
                        format!("any value of `{subject}` passes one of these tests"),
                        "AND may be meant in place of OR",
                    ),
                    false => (
                        format!("no value of `{subject}` passes all of these tests"),
                        "OR may be meant in place of AND",
                    ),
                };
                return found(first, part, reason, help);
            }
            earlier.push((part, (*relation, &**constant)));
        }
        None
    }
}

/// With how many earlier tests of the same value one is compared, which keeps a long run linear.
const NEIGHBOURS: usize = 8;

/// Whether, whatever the value, one of its two comparisons with a constant gives `outcome`.
fn settle(first: (Operator, &Expr), second: (Operator, &Expr), outcome: bool) -> bool {
    use Ordering::{Equal, Greater, Less};

    let is_equality = |it: Operator| holds(it, Less) == holds(it, Greater);
    let order = match (number(first.1), number(second.1), literal(first.1), literal(second.1)) {
        (Some(a), Some(b), ..) => a.partial_cmp(&b),
        (_, _, Some(a), Some(b)) if is_equality(first.0) && is_equality(second.0) => {
            Some(if a == b { Equal } else { Less })
        }
        _ => None,
    };
    // How a value can stand to the two constants.
    let places: &[_] = match order {
        Some(Equal) => &[(Less, Less), (Equal, Equal), (Greater, Greater)],
        Some(Less) => &[(Less, Less), (Equal, Less), (Greater, Less), (Greater, Equal), (Greater, Greater)],
        Some(Greater) => &[(Less, Less), (Less, Equal), (Less, Greater), (Equal, Greater), (Greater, Greater)],
        None => return false,
    };
    places.iter().all(|&(a, b)| holds(first.0, a) == Some(outcome) || holds(second.0, b) == Some(outcome))
}

/// What a comparison gives for operands in this order; none for any other operator.
fn holds(operator: Operator, order: Ordering) -> Option<bool> {
    Some(match operator {
        Operator::Equal | Operator::Same => order.is_eq(),
        Operator::NotEqual | Operator::NotSame => order.is_ne(),
        Operator::Less => order.is_lt(),
        Operator::LessOrEqual => order.is_le(),
        Operator::Greater => order.is_gt(),
        Operator::GreaterOrEqual => order.is_ge(),
        _ => return None,
    })
}

/// A literal number, if a real holds it exactly.
fn number(expr: &Expr) -> Option<f64> {
    match &unconverted(expr).kind {
        ExprKind::Real(value) => Some(*value),
        ExprKind::Integer(value) => i32::try_from(*value).ok().map(f64::from),
        ExprKind::Negate(value) => number(value).map(|it| -it),
        _ => None,
    }
}

/// The operands of a run of one operator.
fn run(expr: &Expr, operator: Operator) -> Vec<&Expr> {
    let (mut operands, mut pending) = (Vec::new(), vec![expr]);
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            ExprKind::Operation(it, left, right) if *it == operator => pending.extend([&**right, &**left]),
            _ => operands.push(expr),
        }
    }
    operands
}

/// Two instances that are constructed alike are still two.
fn constructs(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Construct(_))
}

fn is_required(ir: &Ir, attribute: &Attribute) -> bool {
    match attribute.kind {
        AttributeKind::Explicit { optional } => !optional,
        AttributeKind::Inverse { .. } => matches!(ir.resolve(&attribute.ty), Type::Aggregate(_)),
        AttributeKind::Derived(_) | AttributeKind::ExternalInverse { .. } => false,
    }
}
