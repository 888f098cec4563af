//! Statements (clause 13).

use super::{Frame, stop, unknown};
use crate::Span;
use crate::ast::{self, StatementKind};
use crate::diagnostics::Code;
use crate::ir::*;
use crate::lower::compatibility::Sorts;
use crate::lower::scopes::Symbol;

impl<'a> Frame<'_, 'a> {
    pub(super) fn statements(&mut self, syntax: &'a [ast::Statement], out: &mut Vec<Statement>) {
        for statement in syntax {
            let lowered = self.statement(statement, out);
            out.extend(lowered);
        }
    }

    fn block(&mut self, syntax: &'a [ast::Statement]) -> Vec<Statement> {
        let mut block = Vec::with_capacity(syntax.len());
        // What a block assigns may be unset after it, since it may not run.
        let unset = self.unset.clone();
        self.statements(syntax, &mut block);
        self.unset = unset;
        block
    }

    /// Returns the statement, or adds those that it is flattened into to `out`.
    fn statement(&mut self, syntax: &'a ast::Statement, out: &mut Vec<Statement>) -> Option<Statement> {
        match &syntax.kind {
            StatementKind::Assign(target, value) => self.assignment(target, value, out),
            StatementKind::If(condition, then, otherwise) => {
                Some(Statement::If(self.condition(condition), self.block(then), self.block(otherwise)))
            }
            StatementKind::Case { selector, arms, otherwise } => Some(self.case(selector, arms, otherwise)),
            StatementKind::Repeat(repeat) => Some(self.repeat(repeat)),
            StatementKind::Call(name, arguments) => self.procedure_call(name, arguments, out),
            StatementKind::Return(value) => self.return_statement(value.as_ref(), syntax.span),
            StatementKind::Escape => self.in_loop(Statement::Escape, "ESCAPE", syntax.span),
            StatementKind::Skip => self.in_loop(Statement::Skip, "SKIP", syntax.span),
            StatementKind::Compound(body) => {
                self.statements(body, out);
                None
            }
            StatementKind::Alias(name, target, body) => {
                let mut target = self.expr(target);
                self.pin(&name.text, &mut target, out);
                self.bindings.push((name, target));
                self.statements(body, out);
                self.bindings.pop();
                None
            }
        }
    }

    fn assignment(
        &mut self,
        target: &'a ast::Expr,
        value: &'a ast::Expr,
        out: &mut Vec<Statement>,
    ) -> Option<Statement> {
        let target = self.expr(target);
        let (ty, value) = (target.ty.clone(), self.expr_for(value, &target.ty));
        if matches!(target.kind, ExprKind::Unavailable(_)) {
            return Some(stop(target));
        }
        self.make_room(&target, &value, out);
        let place = self.target(target)?;
        let is_member = place.path.iter().all(|step| matches!(step, Step::Index(_)));
        let shape = self.shapes.get(&place.variable).filter(|_| is_member);
        let shape = shape.and_then(|shape| shape.get(place.path.len()..)).unwrap_or_default().to_vec();
        Some(Statement::Assign(place, self.flow(value, &ty, &shape)))
    }

    fn case(
        &mut self,
        selector: &'a ast::Expr,
        arms: &'a [(Vec<ast::Expr>, ast::Statement)],
        otherwise: &'a [ast::Statement],
    ) -> Statement {
        let selector = self.expr(selector);
        let arms = arms.iter().map(|(labels, action)| {
            let labels: Vec<_> = labels.iter().map(|label| self.expr_for(label, &selector.ty)).collect();
            labels.iter().for_each(|label| self.check_fit(label, &selector.ty));
            (labels, self.block(std::slice::from_ref(action)))
        });
        let arms = arms.collect();
        Statement::Case(Case { selector, arms, otherwise: self.block(otherwise) })
    }

    fn repeat(&mut self, syntax: &'a ast::Repeat) -> Statement {
        let outer_bindings = self.bindings.len();
        let counter = syntax.counter.as_ref().map(|ast::Counter { name, from, to, step }| {
            let [from, to] = [from, to].map(|limit| self.number(limit, "REPEAT"));
            let step = match step {
                Some(step) => self.number(step, "REPEAT"),
                None => Expr::new(ExprKind::Integer(1), Type::Integer, name.span),
            };
            let is_whole = [&from, &step].iter().all(|e| self.numeric_type(&e.ty) == Type::Integer);
            let ty = if is_whole { Type::Integer } else { Type::Number };
            let variable = self.add_variable(&name.text, ty, VariableKind::Counter);
            self.bindings.push((name, self.variable(variable, name.span)));
            Counter { variable, from, to, step }
        });
        let while_condition = syntax.while_condition.as_ref().map(|c| self.condition(c));
        let until_condition = syntax.until_condition.as_ref().map(|c| self.condition(c));
        let was_in_loop = std::mem::replace(&mut self.is_in_loop, true);
        let body = self.block(&syntax.body);
        self.is_in_loop = was_in_loop;
        self.bindings.truncate(outer_bindings);
        Statement::Repeat(Box::new(Repeat { counter, while_condition, until_condition, body }))
    }

    fn in_loop(&self, statement: Statement, keyword: &str, span: Span) -> Option<Statement> {
        if !self.is_in_loop {
            self.cx.error(Code::Misplaced, span, format!("{keyword} has a meaning only inside a REPEAT"));
        }
        self.is_in_loop.then_some(statement)
    }

    fn return_statement(&mut self, value: Option<&'a ast::Expr>, span: Span) -> Option<Statement> {
        let cx = self.cx;
        let Some(Parent::Algorithm(id)) = self.owner else {
            cx.error(Code::Misplaced, span, "a RULE cannot RETURN");
            return None;
        };
        Some(Statement::Return(match (&cx.ir[id].result, value) {
            (Some(ty), Some(value)) => {
                let value = self.expr_for(value, ty);
                Some(self.flow(value, ty, &self.result_shape.clone()))
            }
            (Some(_), None) => {
                cx.warn(Code::Misplaced, span, "this RETURN has no value, so the function gives `?`");
                Some(unknown(span))
            }
            (None, Some(value)) => {
                cx.error(Code::Misplaced, value.span, "a procedure returns no value");
                None
            }
            (None, None) => None,
        }))
    }

    fn procedure_call(
        &mut self,
        name: &'a ast::Name,
        syntax: &'a [ast::Expr],
        out: &mut Vec<Statement>,
    ) -> Option<Statement> {
        let cx = self.cx;
        let procedure = |symbol: Symbol| symbol.algorithm().filter(|id| !cx.algorithms[id.index()].is_function());
        let Some(id) = cx.resolve(self.scope, name, procedure) else {
            if name.is("INSERT") || name.is("REMOVE") {
                return self.list_change(name, syntax, out);
            }
            let candidates = cx.visible(self.scope, procedure).chain(["INSERT", "REMOVE"]);
            cx.not_found(self.scope, name, "a procedure", candidates);
            self.check_only(syntax);
            return Some(stop(self.missing(name)));
        };
        let signature = &cx.algorithms[id.index()];
        if !self.has_arguments(name, syntax, signature.parameters.len(), Some(signature.site.name.span)) {
            return None;
        }
        let mut arguments = Vec::new();
        for (index, (value, parameter)) in syntax.iter().zip(signature.parameters).enumerate() {
            arguments.push(if parameter.kind == ast::VariableKind::VarParameter {
                self.var_argument(value, &cx.scopes[signature.site.scope].variable_types[index], out)
            } else {
                Argument::Value(self.value_argument(id, index, value))
            });
        }
        for (&variable, &is_changed) in &signature.captures {
            let value = self.declared_variable(variable, name);
            let place = if is_changed { self.as_place(value) } else { Err(value) };
            arguments.push(place.map_or_else(Argument::Value, Argument::Place));
        }
        Some(Statement::Call(id, arguments))
    }

    fn var_argument(&mut self, syntax: &'a ast::Expr, ty: &Type, out: &mut Vec<Statement>) -> Argument {
        let value = self.expr_for(syntax, ty);
        if let ExprKind::Index(whole, _) = &value.kind {
            self.create(whole, out);
        }
        self.check_fit(&value, ty);
        self.as_place(value).map(Argument::Place).unwrap_or_else(|value| {
            let message = "this is no variable, so what the procedure does to it is lost";
            self.cx.warn(Code::NotAssignable, value.span, message);
            Argument::Value(self.flow(value, ty, &[]))
        })
    }

    /// INSERT or REMOVE (clause 16).
    fn list_change(
        &mut self,
        name: &ast::Name,
        syntax: &'a [ast::Expr],
        out: &mut Vec<Statement>,
    ) -> Option<Statement> {
        let is_insert = name.is("INSERT");
        if !self.has_arguments(name, syntax, if is_insert { 3 } else { 2 }, None) {
            return None;
        }
        let list = self.expr(&syntax[0]);
        self.expect(&list, Sorts::AGGREGATE, &name.text, "a list");
        let member = is_insert.then(|| self.argument(&syntax[1], &self.cx.member_of(&list.ty)));
        let position = self.number(&syntax[syntax.len() - 1], "a position");
        if matches!(list.kind, ExprKind::Unavailable(_)) {
            return Some(stop(list));
        }
        if is_insert {
            self.create(&list, out);
        }
        let list = self.target(list)?;
        Some(match member {
            Some(member) => Statement::Insert(list, member, position),
            None => Statement::Remove(list, position),
        })
    }
}
