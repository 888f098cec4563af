//! The built-in functions (clause 15).

use super::{Frame, Guard, unknown};
use crate::ir::*;
use crate::lower::compatibility::Sorts;
use crate::lower::types::aggregate_of;
use crate::{Span, ast};

/// What an argument must be able to be, and that in words.
type Parameter = (Sorts, &'static str);

const ANY: Parameter = (Sorts::ANY, "a value");
const NUMBER: Parameter = (Sorts::NUMBER, "a number");
const STRING: Parameter = (Sorts::STRING, "a string");
const BINARY: Parameter = (Sorts::BINARY, "a binary");
const AGGREGATE: Parameter = (Sorts::AGGREGATE, "an aggregate");

fn parameters(builtin: Builtin) -> &'static [Parameter] {
    use Builtin::*;
    match builtin {
        Abs | Acos | Asin | Cos | Exp | Log | Log2 | Log10 | Odd | Sin | Sqrt | Tan => &[NUMBER],
        Atan => &[NUMBER, NUMBER],
        Blength => &[BINARY],
        Exists | Rolesof | Typeof => &[ANY],
        Format => &[NUMBER, STRING],
        Hibound | Hiindex | Lobound | Loindex | Sizeof | ValueUnique => &[AGGREGATE],
        Length | Value => &[STRING],
        Nvl => &[ANY, ANY],
        Usedin => &[ANY, STRING],
        ValueIn => &[AGGREGATE, ANY],
    }
}

impl<'a> Frame<'_, 'a> {
    pub(super) fn builtin(&mut self, builtin: Builtin, name: &ast::Name, syntax: &'a [ast::Expr], span: Span) -> Expr {
        let parameters = parameters(builtin);
        if !self.has_arguments(name, syntax, parameters.len(), None) {
            return unknown(span);
        }
        let mut arguments: Vec<Expr> = Vec::with_capacity(syntax.len());
        for (argument, &(sorts, wanted)) in syntax.iter().zip(parameters) {
            let context = match arguments.first() {
                Some(first) => &first.ty,
                None if sorts == Sorts::AGGREGATE => &Type::GenericEntity,
                None => &Type::Generic,
            };
            let argument = self.expr_for(argument, context);
            self.expect(&argument, sorts, builtin.spelling(), wanted);
            arguments.push(argument);
        }
        if builtin == Builtin::Typeof {
            self.raise_guard(Guard::Tested);
        }
        if builtin == Builtin::Usedin
            && let Some(folded) = self.used_in(&mut arguments, span)
        {
            return folded;
        }
        let ty = self.builtin_type(builtin, &arguments);
        let kind = match builtin {
            Builtin::Sizeof => self.size_of(arguments.remove(0)),
            _ => ExprKind::Builtin(builtin, arguments),
        };
        self.make(kind, ty, span)
    }

    fn size_of(&self, mut aggregate: Expr) -> ExprKind {
        self.count_types(&mut aggregate).unwrap_or_else(|| match aggregate.kind {
            ExprKind::Query(query) => ExprKind::Count(query),
            _ => ExprKind::Builtin(Builtin::Sizeof, vec![aggregate]),
        })
    }

    fn builtin_type(&self, builtin: Builtin, arguments: &[Expr]) -> Type {
        use Builtin::*;
        match builtin {
            Abs => self.numeric_type(&arguments[0].ty),
            Acos | Asin | Atan | Cos | Exp | Log | Log2 | Log10 | Sin | Sqrt | Tan => Type::Real,
            Blength | Hibound | Hiindex | Length | Lobound | Loindex | Sizeof => Type::Integer,
            Exists => Type::Boolean,
            Format => Type::String(None),
            Nvl => self.common_type(arguments),
            Odd | ValueIn | ValueUnique => Type::Logical,
            Rolesof | Typeof => aggregate_of(AggregateKind::Set, Type::String(None)),
            Usedin => aggregate_of(AggregateKind::Bag, Type::GenericEntity),
            Value => Type::Number,
        }
    }
}
