//! Expressions whose value is logical, which then needs no wrapping.

use super::Frame;
use crate::Logical;
use crate::eval::Value;
use crate::eval::value::Repr;
use crate::schema::Leaf;
use crate::schema::code::{Builtin, Expr, Operator};

impl Frame<'_, '_> {
    pub fn condition(&self, expr: &Expr) -> Logical {
        match expr {
            Expr::Operation(operator, left, right) => self.relation(*operator, left, right),
            Expr::Not(value) => !self.condition(value),
            Expr::Is(value, Leaf::Entity(entity)) => self.cx.is(self.value(value), *entity).into(),
            Expr::Is(value, Leaf::Type(ty)) => self.cx.is_type(self.value(value), *ty).into(),
            Expr::Builtin(Builtin::Exists, arguments) => self.value(&arguments[0]).exists().into(),
            _ => self.value(expr).logical(),
        }
    }

    #[inline(always)]
    pub(super) fn relation(&self, operator: Operator, left: &Expr, right: &Expr) -> Logical {
        match operator {
            Operator::And => self.condition(left).and(|| self.condition(right)),
            Operator::Or => self.condition(left).or(|| self.condition(right)),
            Operator::Xor => self.condition(left).xor(self.condition(right)),
            _ => self.comparison(operator, self.value(left), right),
        }
    }

    fn comparison(&self, operator: Operator, left: Value, right: &Expr) -> Logical {
        let cx = self.cx;
        // Most strings of a model are compared with a literal, which need not be copied for that.
        if let (Repr::StoredString(_, word), Operator::Equal | Operator::NotEqual, Expr::String(literal)) =
            (left.0, operator, right)
        {
            return ((word.bytes(&cx.model.segment.text) == literal.as_bytes()) == (operator == Operator::Equal))
                .into();
        }
        let right = self.value(right);
        match operator {
            Operator::Equal => cx.equal(left, right),
            Operator::NotEqual => cx.not_equal(left, right),
            Operator::Less => cx.less(left, right),
            Operator::LessOrEqual => cx.less_or_equal(left, right),
            Operator::Greater => cx.greater(left, right),
            Operator::GreaterOrEqual => cx.greater_or_equal(left, right),
            Operator::Same => cx.same(left, right),
            Operator::NotSame => cx.not_same(left, right),
            Operator::In => cx.is_in(left, right),
            Operator::Like => cx.like(left, right),
            // The others are no conditions, but may stop the evaluation.
            _ => self.arithmetic(operator, left, right).logical(),
        }
    }
}
