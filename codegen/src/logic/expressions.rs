//! Expressions. Each evaluates at least what the general evaluator would, so that it meets any damage that that does.

use express_parser::ir::*;
use express_planner::Kept;

use super::Logic;
use super::code::{Code, Form};
use super::declarations::Numbered;
use super::layout::{call, closure, slice};
use super::repr::Repr;
use crate::names::Case;

impl<'a> Logic<'a, '_> {
    pub(super) fn code(&mut self, expr: &'a Expr) -> Code {
        let mut code = self.translate(expr);
        if code.repr == Repr::Any {
            code.expected = self.repr(&expr.ty);
        }
        code
    }

    pub(super) fn repr(&self, ty: &Type) -> Repr {
        Repr::of(self.module.ir, ty)
    }

    /// `cx.method(operands…)`, one of the general evaluator's operators.
    pub(super) fn general(&mut self, repr: Repr, method: &str, operands: impl IntoIterator<Item = &'a Expr>) -> Code {
        let operands: Vec<_> = operands.into_iter().map(|it| self.code(it).operand()).collect();
        Code::call(repr, &format!("cx.{method}"), &operands)
    }

    pub(super) fn values(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<String> {
        exprs.into_iter().map(|it| self.code(it).value()).collect()
    }

    fn translate(&mut self, expr: &'a Expr) -> Code {
        let ir = self.module.ir;
        match &expr.kind {
            ExprKind::Indeterminate => Code::new(Repr::Any, "cx.any(UNSET)").shaped(Form::Unset),
            ExprKind::Logical(Some(value)) => Code::new(Repr::Bool, value.to_string()),
            ExprKind::Logical(None) => Code::new(Repr::Truth, "UNKNOWN").shaped(Form::Condition),
            ExprKind::Integer(value) => Code::literal(Repr::Integer, "integer", value.to_string()),
            ExprKind::Real(value) => Code::literal(Repr::Real, "real", format!("{value:?}")),
            ExprKind::String(text) => Code::literal(Repr::Text, "cx.text", format!("{text:?}")),
            ExprKind::Binary(bits) => Code::new(Repr::Any, format!("cx.binary({bits:?})")),
            ExprKind::Unavailable(_) => Code::new(Repr::Any, "cx.unavailable()"),
            ExprKind::Item(ty, item) => Code::new(Repr::Item, self.module.declarations.item(*ty, *item)),
            ExprKind::This => self.this.clone(),
            ExprKind::Variable(variable) => self.variable(*variable),
            ExprKind::Constant(id) => {
                Code::new(self.repr(&ir[*id].ty), format!("constants::{}(cx)", self.module.constants[id]))
            }
            ExprKind::Population(entity) => {
                Code::call(Repr::Entity.list(), "cx.population", &[self.module.declarations.entity(*entity)])
            }
            ExprKind::Attribute(of, attribute) => self.attribute(of, *attribute),
            ExprKind::Group(of, entity) => {
                self.code(of).entity().method(Repr::Entity, "group", &[self.module.declarations.entity(*entity)])
            }
            ExprKind::Index(of, index) => self.index(of, index),
            ExprKind::Range(of, first, last) => self.general(Repr::Any, "range", [&**of, first, last]),
            ExprKind::Not(value) => self.code(value).not(),
            ExprKind::Negate(value) => self.negate(value),
            ExprKind::Operation(operator, left, right) => self.operation(*operator, left, right, &expr.ty),
            ExprKind::Interval { operands, inclusive } => self.interval(operands, *inclusive),
            ExprKind::Aggregate(members) => self.initialiser(members),
            ExprKind::AsMember(value) => self.general(Repr::Any.list(), "as_member", [&**value]),
            ExprKind::Query(query) => self.query("query", query, None),
            ExprKind::Count(query) => self.query("count", query, None),
            ExprKind::CountUpTo(query, enough) => self.query("count_up_to", query, Some(*enough)),
            ExprKind::Call(function, arguments) => {
                let arguments = arguments.iter().map(|it| self.code(it)).collect();
                let result = ir[*function].result.as_ref().map_or(Repr::Any, |ty| self.repr(ty));
                Code::new(result, self.call(*function, arguments))
            }
            ExprKind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            ExprKind::Construct(parts) => {
                let entities: Vec<_> = parts.iter().map(|part| self.module.declarations.entity(part.0)).collect();
                let arguments = self.values(parts.iter().flat_map(|part| &part.1));
                Code::call(Repr::Entity, "cx.construct", &[slice(&entities), slice(&arguments)])
            }
            ExprKind::Is(value, declared) => {
                let (value, name) = (self.code(value), self.module.declarations.declared(*declared));
                match declared {
                    Declared::Entity(_) => value.entity().method(Repr::Bool, "is", &[name]),
                    Declared::Type(_) => Code::call(Repr::Bool, "cx.is_type", &[value.operand(), name]),
                }
            }
            ExprKind::CountTypes(value, all) => {
                let (entities, types): (Vec<_>, Vec<_>) = all.iter().partition(|it| matches!(it, Declared::Entity(_)));
                let [entities, types] = [entities, types].map(|list| {
                    slice(&list.into_iter().map(|it| self.module.declarations.declared(it)).collect::<Vec<_>>())
                });
                Code::call(Repr::Integer, "cx.count_types", &[self.code(value).operand(), entities, types])
            }
            ExprKind::UsedIn(value, entity, role) => {
                let (value, declarations) = (self.code(value).operand(), &mut self.module.declarations);
                let arguments = [value, declarations.entity(*entity), declarations.attribute(*role)];
                Code::call(Repr::Entity.list(), "cx.users", &arguments)
            }
            ExprKind::ToAggregate { value, kind, bounds } => {
                let value = self.code(value);
                let [low, high] = bounds.each_ref().map(|it| self.code(it).operand());
                self.declared(value, &expr.ty, [format!("Kind::{kind:?}"), low, high])
            }
            ExprKind::ToDefined(value, ty) => {
                let value = self.code(value);
                let widens = value.repr == Repr::Integer && self.repr(&Type::Named(*ty)) == Repr::Real;
                let repr = if widens { Repr::Real } else { value.repr.common(&value.repr) };
                let arguments = [self.module.declarations.declared(Declared::Type(*ty)), value.to(&repr).text()];
                Code::call(repr, "cx.defined", &arguments)
            }
            ExprKind::Let(variable, value, body) => self.with_let(*variable, value, |logic| logic.code(body)),
            ExprKind::Helper(helper, captures) => self.helper(*helper, captures),
        }
    }

    fn helper(&mut self, helper: u32, captures: &'a [Expr]) -> Code {
        let name = format!("{}_helper", self.module.current);
        let number = self.module.declarations.number(Numbered::Helper(helper), &name);
        let mut captures = self.values(captures);
        match self.module.plan.kept(helper) {
            Some(Kept::ByCaptures(value)) => {
                let value = closure("", &self.code(value).value());
                Code::call(Repr::Any, "cx.remembered", &[number, slice(&captures), value])
            }
            Some(Kept::ByEntity) => Code::call(Repr::Any, "cx.by_entity", &[number, captures.remove(0)]),
            None => Code::call(Repr::Any, "cx.helper", &[number, slice(&captures)]),
        }
    }

    /// A call of a function or a procedure.
    pub(super) fn call(&self, algorithm: AlgorithmId, arguments: Vec<Code>) -> String {
        let parameters = self.module.ir[algorithm].body.variables.values();
        let arguments = arguments.into_iter().zip(parameters).map(|(it, to)| it.into_known(&self.repr(&to.ty)));
        let arguments: Vec<_> = ["cx".to_owned()].into_iter().chain(arguments).collect();
        call(&format!("functions::{}", self.module.functions[&algorithm]), &arguments)
    }

    pub(super) fn with_let(&mut self, id: VariableId, value: &'a Expr, body: impl FnOnce(&mut Self) -> Code) -> Code {
        let (mark, is_present, value) = (self.facts.mark(), self.facts.is_present(value), self.code(value));
        self.reprs[id.index()] = value.repr.clone();
        self.facts.assign(id, is_present);
        let (binding, body) = (format!("let {} = {};", self.names[id.index()], value.text()), body(self));
        self.facts.back_to(mark);
        body.after(binding)
    }

    fn attribute(&mut self, of: &'a Expr, reference: AttributeRef) -> Code {
        let ir = self.module.ir;
        let (method, repr, attribute, of) = match reference {
            AttributeRef::Known(it) => ("get", self.repr(&ir[it].ty), it, without_group(ir, of, it)),
            AttributeRef::SameName(it) => ("named", Repr::Any, it, of),
        };
        if let (ExprKind::This, AttributeRef::Known(_), Some(name)) = (&of.kind, reference, self.read.get(&attribute)) {
            return Code::new(repr, name);
        }
        self.code(of).entity().method(repr, method, &[self.module.declarations.attribute(attribute)])
    }

    /// A `let` for each aggregate of SELF that the conditions read more than once, unless it may be derived. For a
    /// simple value that would only make the code longer.
    pub(super) fn read_once(&mut self, conditions: &[&'a Expr]) -> Vec<String> {
        let (ir, mut reads) = (self.module.ir, Vec::new());
        for condition in conditions {
            walk::expressions(condition, &mut |expr| {
                if let ExprKind::Attribute(of, AttributeRef::Known(attribute)) = &expr.kind
                    && matches!(without_group(ir, of, *attribute).kind, ExprKind::This)
                    && self.repr(&ir[*attribute].ty).member().is_some()
                    && !self.module.derivable.contains(attribute)
                {
                    reads.push((*attribute, expr));
                }
            });
        }
        reads.sort_by_key(|it| it.0);
        let repeated = reads.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1).map(|same| same[0]);
        let bind = |(attribute, read): (AttributeId, &'a Expr)| {
            let (value, name) = (self.code(read).text(), self.scope.name(Case::Snake, &ir[attribute].name));
            self.read.insert(attribute, name.clone());
            format!("let {name} = {value};")
        };
        repeated.map(bind).collect()
    }

    fn index(&mut self, of: &'a Expr, index: &'a Expr) -> Code {
        let (of, index) = (self.code(of), self.code(index));
        match of.expected.member().filter(|_| index.expected == Repr::Integer).cloned() {
            Some(member) => of.to(&member.clone().list()).method(member, "at", &[index.to(&Repr::Integer).second()]),
            None => Code::call(Repr::Any, "cx.index", &[of.operand(), index.operand()]),
        }
    }

    fn initialiser(&mut self, members: &'a [(Expr, Option<Expr>)]) -> Code {
        if members.iter().any(|(_, count)| count.is_some()) {
            let pair = |(member, count): &'a (Expr, Option<Expr>)| {
                let count = count.as_ref().map_or("integer(1).into()".to_owned(), |it| self.code(it).value());
                format!("({}, {count})", self.code(member).value())
            };
            return Code::call(
                Repr::Any.list(),
                "cx.repeated",
                &[slice(&members.iter().map(pair).collect::<Vec<_>>())],
            );
        }
        let members: Vec<_> = members.iter().map(|(member, _)| self.code(member)).collect();
        let Some(first) = members.first() else { return Code::empty(&Repr::Any, "") };
        let repr = members.iter().fold(first.repr.clone(), |repr, member| repr.common(&member.repr));
        let members: Vec<_> = members.into_iter().map(|member| member.to(&repr).text()).collect();
        Code::call(repr.list(), "cx.list", &[slice(&members)])
    }

    /// A value with the kind and the bounds that it is declared with.
    fn declared(&self, value: Code, ty: &Type, arguments: [String; 3]) -> Code {
        if let Form::Empty(calls) = &value.form {
            return Code::empty(&Repr::Any, &format!("{calls}{}", call(".declared", &arguments)));
        }
        let repr = match value.repr.member() {
            Some(Repr::Any) if self.repr(ty).member().is_some() => self.repr(ty),
            Some(_) => value.repr.clone(),
            None => Repr::Any,
        };
        value.to(&repr).method(repr, "declared", &arguments)
    }

    fn query(&mut self, method: &str, query: &'a Query, enough: Option<i64>) -> Code {
        let (mark, source) = (self.facts.mark(), self.code(&query.source).aggregate());
        self.reprs[query.variable.index()] = source.repr.member().cloned().unwrap_or(Repr::Any);
        self.facts.assign(query.variable, true);
        let condition = self.holds(&query.condition).text();
        self.facts.back_to(mark);
        let condition = closure(&self.names[query.variable.index()], &condition);
        let arguments: Vec<_> = enough.map(|it| it.to_string()).into_iter().chain([condition]).collect();
        let repr = if method == "query" { source.repr.clone() } else { Repr::Integer };
        source.method(repr, method, &arguments)
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &'a [Expr]) -> Code {
        use Builtin::*;

        let (method, first) = (builtin.spelling().to_ascii_lowercase(), &arguments[0]);
        let repr = match builtin {
            Exists => {
                let value = self.code(first);
                return if value.repr == Repr::Bool { value.truth() } else { value }.method(Repr::Bool, "exists", &[]);
            }
            Nvl => {
                let (value, substitute) = (self.code(first), self.code(&arguments[1]));
                let other = if matches!(substitute.form, Form::Empty(_)) { value.repr.member() } else { None };
                let repr = value.repr.common(if other.is_some() { &value.repr } else { &substitute.repr });
                let substitute = closure("", &substitute.to(&repr).text());
                return value.to(&repr).method(repr, "nvl", &[substitute]);
            }
            Sizeof => return self.code(first).aggregate().method(Repr::Integer, "size", &[]),
            Hiindex => return self.code(first).aggregate().method(Repr::Integer, "hiindex", &[]),
            Abs | Sqrt => {
                let value = self.code(first);
                if !value.expected.is_number() {
                    let repr = if builtin == Abs { Repr::Any } else { Repr::Real };
                    return Code::call(repr, &format!("cx.{method}"), &[value.operand()]);
                }
                let repr = if builtin == Abs { value.expected.clone() } else { Repr::Real };
                return value.to(&repr).method(repr, &method, &[]);
            }
            Typeof => return self.general(Repr::Text.list(), "type_of", arguments),
            Rolesof => Repr::Text.list(),
            Usedin => Repr::Entity.list(),
            Format => Repr::Text,
            Odd | ValueIn | ValueUnique => Repr::Truth,
            Blength | Hibound | Length | Lobound | Loindex => Repr::Integer,
            Acos | Asin | Atan | Cos | Exp | Log | Log2 | Log10 | Sin | Tan | Value => Repr::Real,
        };
        self.general(repr, &method, arguments)
    }
}

/// The owner of an attribute, without a qualifier that names the attribute's own entity. Only an instance of that
/// entity has the attribute anyway.
fn without_group<'a>(ir: &Ir, owner: &'a Expr, attribute: AttributeId) -> &'a Expr {
    match &owner.kind {
        ExprKind::Group(whole, entity) if *entity == ir[attribute].entity => whole,
        _ => owner,
    }
}
