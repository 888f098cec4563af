//! Planned EXPRESS code as typed Rust, in the terms of the runtime's `native` module.

mod arrangement;
mod code;
mod declarations;
mod expressions;
mod growth;
mod layout;
mod module;
mod operators;
mod presence;
mod repr;
mod statements;

pub(crate) use arrangement::{ALLOWED, Parts};
use express_parser::ir::*;
pub(crate) use module::{Home, Module, function_names};
use rustc_hash::FxHashMap;

use self::code::Code;
use self::presence::Facts;
use self::repr::Repr;
use crate::names::{Case, Scope};
use express_parser::ir::walk::{self, Part};

/// Translates the code of one rule, formula, constant or algorithm.
struct Logic<'a, 'm> {
    module: &'m mut Module<'a>,
    variables: &'a Arena<Variable>,
    names: Vec<String>,
    /// The Rust type of each variable. That of a counter, a QUERY or a `let` is settled where it is bound.
    reprs: Vec<Repr>,
    /// How many statements assign to each variable.
    assignments: Vec<usize>,
    /// The local variables that the code mentions, without those that an expression binds.
    locals: Vec<bool>,
    /// The SETs that the loops around the current statement grow, each with the name of what stands for it.
    growing: FxHashMap<VariableId, String>,
    /// The attributes of SELF that have been read into a variable, and its name.
    read: FxHashMap<AttributeId, String>,
    /// For more variables' names.
    scope: Scope,
    this: Code,
    result: Repr,
    facts: Facts<'a>,
}

impl<'a, 'm> Logic<'a, 'm> {
    /// `results` are the expressions that follow the statements.
    fn new(module: &'m mut Module<'a>, code: express_planner::Code<'a>, results: &[&'a Expr], this: Repr) -> Self {
        let (ir, variables, mut scope) = (module.ir, code.variables, Scope::for_variables());
        let (mut assignments, mut locals) = (vec![0; variables.len()], vec![false; variables.len()]);
        let (mut exprs, mut bound) = (results.to_vec(), Vec::new());
        walk::statements(code.statements, &mut |part| match part {
            Part::Place(place) => assignments[place.variable.index()] += 1,
            Part::Expr(expr) => exprs.push(expr),
            Part::Statement(_) => {}
        });
        for expr in exprs {
            walk::expressions(expr, &mut |expr| match expr.kind {
                ExprKind::Variable(variable) => locals[variable.index()] = true,
                ExprKind::Let(variable, ..) => bound.push(variable),
                _ => {}
            });
        }
        for (id, variable) in variables.iter() {
            let is_mentioned = locals[id.index()] || assignments[id.index()] > 0;
            locals[id.index()] = is_mentioned && variable.kind == VariableKind::Local && !bound.contains(&id);
        }
        Self {
            module,
            variables,
            names: variables.values().map(|variable| scope.name(Case::Snake, &variable.name)).collect(),
            reprs: variables.values().map(|variable| Repr::of(ir, &variable.ty)).collect(),
            assignments,
            locals,
            read: FxHashMap::default(),
            scope,
            growing: FxHashMap::default(),
            this: Code::new(this, "this"),
            result: Repr::Any,
            facts: Facts::new(ir, variables),
        }
    }

    fn variable(&self, variable: VariableId) -> Code {
        Code::new(self.reprs[variable.index()].clone(), &self.names[variable.index()])
    }

    fn is_local(&self, variable: VariableId) -> bool {
        self.locals[variable.index()]
    }

    /// The pattern that introduces a variable, and stands for this many of its assignments.
    fn binding(&self, variable: VariableId, assignments: usize) -> String {
        let name = &self.names[variable.index()];
        if self.assignments[variable.index()] > assignments { format!("mut {name}") } else { name.clone() }
    }
}
