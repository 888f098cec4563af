//! Expressions. Operands are evaluated from left to right, as the interpreter does, so both read the same values.

use express_parser::ir::*;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Logic;
use super::code::{Code, Kind, Precedence};
use crate::names::ident;

impl Logic<'_> {
    /// The expression as a `Value`.
    pub fn value(&self, expr: &Expr) -> TokenStream {
        self.code(expr).value()
    }

    /// The expression as a `Logical`.
    pub fn logical(&self, expr: &Expr) -> TokenStream {
        self.code(expr).logical().tokens
    }

    /// Whether the expression is TRUE, as a `bool`.
    pub(super) fn holds(&self, expr: &Expr) -> Code {
        match &expr.kind {
            ExprKind::Operation(Operator::Or, left, right) => self.holds(left).join(Precedence::Or, self.holds(right)),
            ExprKind::Operation(Operator::And, left, right) => match self.code(left) {
                left if left.kind == Kind::Bool => left.join(Precedence::And, self.holds(right)),
                // After UNKNOWN the right operand is still evaluated, as it is everywhere else.
                left => connect(Operator::And, left, self.code(right)).holds(),
            },
            _ => self.code(expr).holds(),
        }
    }

    fn values<'e>(&self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<TokenStream> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    /// `cx.method(operands…, extra…)`
    fn call(&self, kind: Kind, method: &str, operands: &[&Expr], extra: &[TokenStream]) -> Code {
        let (method, operands) = (ident(method), self.values(operands.iter().copied()));
        let arguments = operands.iter().chain(extra);
        Code::new(kind, quote!(cx.#method(#(#arguments),*)))
    }

    fn declared(&self, declared: Declared) -> TokenStream {
        let (module, name) = match declared {
            Declared::Entity(id) => (ident("entity"), ident(&self.emitter.names.entity_ids[&id])),
            Declared::Type(id) => (ident("ty"), ident(&self.emitter.names.type_ids[&id])),
        };
        quote!(#module::#name)
    }

    fn entity(&self, entity: EntityId) -> TokenStream {
        self.declared(Declared::Entity(entity))
    }

    pub(super) fn attribute(&self, attribute: AttributeId) -> TokenStream {
        let name = ident(&self.emitter.names.attribute_ids[&attribute]);
        quote!(attribute::#name)
    }

    fn code(&self, expr: &Expr) -> Code {
        use Kind::{Bool, Logical, Value};

        let names = self.emitter.names;
        Code::new(
            Value,
            match &expr.kind {
                ExprKind::Indeterminate => quote!(rt::INDETERMINATE),
                ExprKind::Logical(Some(value)) => return Code::new(Bool, quote!(#value)),
                ExprKind::Logical(None) => return Code::new(Logical, quote!(rt::Logical::Unknown)),
                ExprKind::Integer(value) => literal("integer", Literal::i64_unsuffixed(*value)),
                ExprKind::Real(value) => literal("real", Literal::f64_unsuffixed(*value)),
                ExprKind::String(text) => quote!(cx.string(#text)),
                ExprKind::Binary(bits) => quote!(cx.binary(#bits)),
                ExprKind::Unavailable(name) => quote!(cx.unavailable(#name)),
                ExprKind::Let(..) | ExprKind::CountUpTo(..) | ExprKind::Helper(..) => {
                    unreachable!("not in written code")
                }
                ExprKind::This => quote!(this),
                ExprKind::Variable(variable) => {
                    let name = self.variable(*variable);
                    quote!(#name)
                }
                ExprKind::Item(ty, item) => {
                    let name = ident(&names.item_ids[&(*ty, *item)]);
                    quote!(item::#name)
                }
                ExprKind::Constant(constant) => {
                    let name = ident(&names.constants[constant]);
                    quote!(constants::#name(cx))
                }
                ExprKind::Call(function, arguments) => {
                    let (name, arguments) = (ident(&names.algorithms[function].logic), self.values(arguments));
                    quote!(functions::#name(cx, #(#arguments),*))
                }
                ExprKind::Aggregate(members) => self.initialiser(members),
                ExprKind::Construct(parts) => {
                    let entities = parts.iter().map(|(entity, _)| self.entity(*entity));
                    let arguments = self.values(parts.iter().flat_map(|(_, arguments)| arguments));
                    quote!(cx.construct(&[#(#entities),*], &[#(#arguments),*]))
                }
                ExprKind::Interval { operands, inclusive } => {
                    let operands = self.values(&**operands);
                    return Code::new(Logical, quote!(cx.interval([#(#operands),*], [#(#inclusive),*])));
                }
                ExprKind::CountTypes(value, all) => {
                    let (entities, types): (Vec<_>, Vec<_>) =
                        all.iter().partition(|it| matches!(it, Declared::Entity(_)));
                    let lists = [entities, types].map(|list| list.into_iter().map(|it| self.declared(it)));
                    return self.call(Value, "count_types", &[value], &lists.map(|list| quote!(&[#(#list),*])));
                }
                ExprKind::ToAggregate { value, kind, bounds } => {
                    let (kind, value, bounds) =
                        (ident(&format!("{kind:?}")), self.value(value), self.values(&**bounds));
                    quote!(cx.to_aggregate(#value, rt::AggregateKind::#kind, #(#bounds),*))
                }
                ExprKind::Population(entity) => return self.call(Value, "population", &[], &[self.entity(*entity)]),
                ExprKind::Attribute(value, AttributeRef::Known(it)) => {
                    return self.call(Value, "get", &[value], &[self.attribute(*it)]);
                }
                ExprKind::Attribute(value, AttributeRef::SameName(it)) => {
                    return self.call(Value, "get_named", &[value], &[self.attribute(*it)]);
                }
                ExprKind::Group(value, entity) => return self.call(Value, "group", &[value], &[self.entity(*entity)]),
                ExprKind::Index(value, index) => return self.call(Value, "index", &[value, index], &[]),
                ExprKind::Range(value, first, last) => return self.call(Value, "range", &[value, first, last], &[]),
                ExprKind::Not(value) => return self.code(value).not(),
                ExprKind::AsMember(value) => return self.call(Value, "as_member", &[value], &[]),
                ExprKind::Negate(value) => return self.call(Value, "negate", &[value], &[]),
                ExprKind::Operation(operator, left, right) => return self.operation(*operator, left, right),
                ExprKind::Query(query) => return self.query("query", query),
                ExprKind::Count(query) => return self.query("count", query),
                ExprKind::Builtin(builtin, arguments) => return self.builtin(*builtin, arguments),
                ExprKind::Is(value, it @ Declared::Entity(_)) => {
                    return self.call(Bool, "is", &[value], &[self.declared(*it)]);
                }
                ExprKind::Is(value, it @ Declared::Type(_)) => {
                    return self.call(Bool, "is_type", &[value], &[self.declared(*it)]);
                }
                ExprKind::UsedIn(value, entity, it) => {
                    return self.call(Value, "used_in", &[value], &[self.entity(*entity), self.attribute(*it)]);
                }
                ExprKind::ToDefined(value, ty) => {
                    return self.call(Value, "to_defined", &[value], &[self.declared(Declared::Type(*ty))]);
                }
            },
        )
    }

    fn initialiser(&self, members: &[(Expr, Option<Expr>)]) -> TokenStream {
        let values = self.values(members.iter().map(|(member, _)| member));
        if members.iter().all(|(_, count)| count.is_none()) {
            return quote!(cx.initialiser(&[#(#values),*]));
        }
        let counts =
            members.iter().map(|(_, count)| count.as_ref().map_or(quote!(rt::integer(1)), |count| self.value(count)));
        quote!(cx.repeated(&[#((#values, #counts)),*]))
    }

    fn query(&self, method: &str, query: &Query) -> Code {
        let (variable, condition) = (self.variable(query.variable), self.holds(&query.condition).tokens);
        self.call(Kind::Value, method, &[&query.source], &[quote!(&|#variable| #condition)])
    }

    fn operation(&self, operator: Operator, left: &Expr, right: &Expr) -> Code {
        let (kind, method) = match operator {
            Operator::And | Operator::Or | Operator::Xor => {
                return connect(operator, self.code(left), self.code(right));
            }
            Operator::NotEqual => (Kind::Logical, "not_equal"),
            Operator::NotSame => (Kind::Logical, "not_same"),
            Operator::Add => (Kind::Value, "add"),
            Operator::Subtract => (Kind::Value, "subtract"),
            Operator::Multiply => (Kind::Value, "multiply"),
            Operator::Divide => (Kind::Value, "divide"),
            Operator::IntegerDivide => (Kind::Value, "integer_divide"),
            Operator::Modulo => (Kind::Value, "modulo"),
            Operator::Power => (Kind::Value, "power"),
            Operator::Combine => (Kind::Value, "combine"),
            Operator::Equal => (Kind::Logical, "equal"),
            Operator::Less => (Kind::Logical, "less"),
            Operator::LessOrEqual => (Kind::Logical, "less_or_equal"),
            Operator::Greater => (Kind::Logical, "greater"),
            Operator::GreaterOrEqual => (Kind::Logical, "greater_or_equal"),
            Operator::Same => (Kind::Logical, "same"),
            Operator::In => (Kind::Logical, "is_in"),
            Operator::Like => (Kind::Logical, "like"),
        };
        self.call(kind, method, &[left, right], &[])
    }

    fn builtin(&self, builtin: Builtin, arguments: &[Expr]) -> Code {
        let (operands, method) = (arguments.iter().collect::<Vec<_>>(), builtin.spelling().to_ascii_lowercase());
        match builtin {
            Builtin::Exists => {
                let value = self.value(&arguments[0]);
                Code::new(Kind::Bool, quote!(#value.exists()))
            }
            Builtin::Nvl => {
                let (value, substitute) = (self.value(&arguments[0]), self.value(&arguments[1]));
                Code::new(Kind::Value, quote!(#value.nvl(|| #substitute)))
            }
            Builtin::Typeof => self.call(Kind::Value, "type_of", &operands, &[]),
            Builtin::Odd | Builtin::ValueIn | Builtin::ValueUnique => self.call(Kind::Logical, &method, &operands, &[]),
            _ => self.call(Kind::Value, &method, &operands, &[]),
        }
    }
}

fn literal(function: &str, literal: Literal) -> TokenStream {
    let function = ident(function);
    quote!(rt::#function(#literal))
}

/// AND, OR or XOR.
fn connect(operator: Operator, left: Code, right: Code) -> Code {
    if operator != Operator::Xor && left.kind == Kind::Bool && right.kind == Kind::Bool {
        return left.join(if operator == Operator::And { Precedence::And } else { Precedence::Or }, right);
    }
    let (left, right) = (left.logical().at(Precedence::Call), right.logical().tokens);
    Code::new(
        Kind::Logical,
        match operator {
            Operator::And => quote!(#left.and(|| #right)),
            Operator::Or => quote!(#left.or(|| #right)),
            _ => quote!(#left.xor(#right)),
        },
    )
}
