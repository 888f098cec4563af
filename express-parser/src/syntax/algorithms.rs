//! Builds the bodies of functions, procedures and global rules.

use super::Builder;
use super::tree::{Node, Rule};
use crate::ast::{Body, Counter, Repeat, Statement, StatementKind, Variable, VariableKind};
use crate::diagnostics::{Code, Diagnostic};
use crate::lexer::Kind;

impl Builder<'_> {
    pub(super) fn body(&mut self, algorithm: Node) -> Body {
        let mut body = Body::default();
        for node in algorithm.children() {
            match node.rule() {
                Rule::formal_parameter if node.kind() == Kind::VAR => {
                    if algorithm.rule() == Rule::function_decl {
                        let message = "only a procedure can have a VAR parameter";
                        self.diagnostics.push(Diagnostic::error(Code::Syntax, node.span(), message));
                    }
                    self.variables(node, VariableKind::VarParameter, &mut body);
                }
                Rule::formal_parameter => self.variables(node, VariableKind::Parameter, &mut body),
                Rule::local_variable => self.variables(node, VariableKind::Local, &mut body),
                Rule::constant_decl => {
                    for constant in node.all(Rule::constant_body) {
                        self.variables(constant, VariableKind::Constant, &mut body);
                    }
                }
                Rule::stmts => body.statements = self.statements(node),
                _ => body.declarations.extend(self.declaration(node)),
            }
        }
        body
    }

    fn variables(&mut self, node: Node, kind: VariableKind, body: &mut Body) {
        for name in node.ids() {
            let (ty, initial) = (self.inner_type(node), self.optional_expr(node));
            body.variables.push(Variable { name, kind, ty, initial });
        }
    }

    /// The statements among the children of `node`.
    fn statements(&mut self, node: Node) -> Vec<Statement> {
        // Most blocks have one statement, for which `collect` would make room for four.
        let mut statements = Vec::with_capacity(node.children().count());
        statements.extend(node.children().filter_map(|child| self.statement(child)));
        statements
    }

    /// The statements of the block with this index in `node`, if there is one.
    fn block(&mut self, node: Node, index: usize) -> Vec<Statement> {
        node.all(Rule::stmts).nth(index).map_or_else(Vec::new, |block| self.statements(block))
    }

    fn statement(&mut self, node: Node) -> Option<Statement> {
        let kind = match node.rule() {
            Rule::alias_stmt => {
                let target = self.expr(node.child(Rule::primary_expression));
                StatementKind::Alias(node.id(), target, self.block(node, 0))
            }
            Rule::assignment_stmt => {
                StatementKind::Assign(self.expr(node.child(Rule::general_ref)), self.inner_expr(node))
            }
            Rule::case_stmt => StatementKind::Case {
                selector: self.inner_expr(node),
                arms: node
                    .all(Rule::case_action)
                    .filter_map(|arm| Some((self.exprs(arm), self.statements(arm).pop()?)))
                    .collect(),
                otherwise: self.statements(node),
            },
            Rule::compound_stmt | Rule::null_stmt => StatementKind::Compound(self.block(node, 0)),
            Rule::if_stmt => StatementKind::If(self.inner_expr(node), self.block(node, 0), self.block(node, 1)),
            Rule::procedure_call_stmt => {
                let arguments = node.find(Rule::actual_parameter_list);
                StatementKind::Call(node.id(), arguments.map_or_else(Vec::new, |a| self.exprs(a)))
            }
            Rule::repeat_stmt => StatementKind::Repeat(Box::new(self.repeat(node))),
            Rule::return_stmt => StatementKind::Return(self.optional_expr(node)),
            Rule::escape_stmt => StatementKind::Escape,
            Rule::skip_stmt => StatementKind::Skip,
            _ => return None,
        };
        Some(Statement { kind, span: node.span() })
    }

    fn repeat(&mut self, node: Node) -> Repeat {
        let counter = node.find(Rule::increment_control).map(|control| {
            let [from, to] = control.required(Rule::expression).map(|expr| self.expr(expr));
            let step = control.all(Rule::expression).nth(2).map(|expr| self.expr(expr));
            Counter { name: control.id(), from, to, step }
        });
        Repeat {
            counter,
            while_condition: node.find(Rule::while_control).map(|c| self.inner_expr(c)),
            until_condition: node.find(Rule::until_control).map(|c| self.inner_expr(c)),
            body: self.block(node, 0),
        }
    }
}
