//! Which of an instance's stored values a rule or a formula depends on, where it depends on nothing else.

use rustc_hash::FxHashSet;

use crate::eval::operands;
use crate::schema::code::{Argument, AttributeRef, Builtin, Expr, Place, Routine, Statement, Step};
use crate::schema::{Access, AttributeId, AttributeKind, Shape, Tables};

/// The positions in a record of this shape. None if the result may also depend on which instance it is, on who refers
/// to an instance, or on a population; and none if no function is called, since the code is then quick anyway.
pub(super) fn inputs(tables: &Tables, shape: &Shape, routine: Routine) -> Option<Box<[u32]>> {
    let mut search = Search {
        tables,
        shape,
        pending: vec![(routine, true)],
        seen: FxHashSet::default(),
        names: FxHashSet::default(),
        positions: Vec::new(),
        calls: false,
    };
    while let Some((routine, on_self)) = search.pending.pop() {
        if search.seen.insert((routine, on_self)) {
            let code = tables.written(routine);
            let mut exprs: Vec<_> = code.result.iter().collect();
            search.statements(&code.statements, &mut exprs)?;
            while let Some(expr) = exprs.pop() {
                search.expression(expr, on_self, &mut exprs)?;
            }
        }
    }
    search.positions.sort_unstable();
    search.positions.dedup();
    search.calls.then(|| search.positions.into())
}

struct Search<'t> {
    tables: &'t Tables,
    shape: &'t Shape,
    /// The code to look at, and whether its SELF is the instance in question.
    pending: Vec<(Routine, bool)>,
    seen: FxHashSet<(Routine, bool)>,
    /// The attributes that are read from other values.
    names: FxHashSet<AttributeId>,
    positions: Vec<u32>,
    calls: bool,
}

impl<'t> Search<'t> {
    /// Adds the parts that remain to be looked at to `exprs`.
    fn expression(&mut self, expr: &'t Expr, on_self: bool, exprs: &mut Vec<&'t Expr>) -> Option<()> {
        match expr {
            Expr::Attribute(owner, AttributeRef::Known(attribute)) if on_self && is_self(owner) => {
                match self.shape.access(*attribute)? {
                    Access::Stored { position, ty } if !self.tables[ty].computed_bounds => {
                        self.positions.push(position)
                    }
                    Access::Derived(formula) => self.pending.push((Routine::Formula(formula), true)),
                    _ => return None,
                }
                return Some(());
            }
            Expr::This if on_self => return None,
            Expr::Population(_) | Expr::UsedIn(..) | Expr::Unavailable(_) | Expr::Planned(_) => return None,
            Expr::Builtin(Builtin::Usedin | Builtin::Rolesof, _) => return None,
            Expr::Attribute(_, attribute) => self.attribute(*attribute)?,
            Expr::Call(function, _) => self.call(*function),
            Expr::Constant(constant) => self.pending.push((Routine::Constant(*constant), false)),
            Expr::Query(query) | Expr::Count(query) => exprs.push(&query.condition),
            Expr::ToAggregate { bounds, .. } => exprs.extend(&**bounds),
            _ => {}
        }
        exprs.extend(operands(expr));
        Some(())
    }

    fn call(&mut self, function: u32) {
        self.calls = true;
        self.pending.push((Routine::Function(function), false));
    }

    /// Any attribute that has the same name, or redeclares this one, may be the one that is read.
    fn attribute(&mut self, attribute: AttributeRef) -> Option<()> {
        let (AttributeRef::Known(id) | AttributeRef::SameName(id)) = attribute;
        let (tables, read) = (self.tables, &self.tables[id]);
        if !self.names.insert(id) {
            return Some(());
        }
        let is_meant = |origin: AttributeId| origin == read.origin || tables[origin].namesake == read.namesake;
        for meant in tables.attributes.iter().filter(|it| it.namesake == read.namesake || is_meant(it.origin)) {
            match meant.kind {
                _ if tables[meant.ty].computed_bounds => return None,
                AttributeKind::Explicit { .. } => {}
                AttributeKind::Derived(formula) => self.pending.push((Routine::Formula(formula), false)),
                AttributeKind::Inverse(..) | AttributeKind::ExternalInverse => return None,
            }
        }
        Some(())
    }

    fn statements(&mut self, statements: &'t [Statement], exprs: &mut Vec<&'t Expr>) -> Option<()> {
        for statement in statements {
            match statement {
                Statement::Assign(place, value) | Statement::Remove(place, value) => {
                    self.place(place, exprs)?;
                    exprs.push(value);
                }
                Statement::Insert(place, member, after) => {
                    self.place(place, exprs)?;
                    exprs.extend([member, after]);
                }
                Statement::If(condition, then, otherwise) => {
                    exprs.push(condition);
                    self.statements(then, exprs)?;
                    self.statements(otherwise, exprs)?;
                }
                Statement::Case(case) => {
                    exprs.push(&case.selector);
                    for (labels, body) in &case.arms {
                        exprs.extend(labels);
                        self.statements(body, exprs)?;
                    }
                    self.statements(&case.otherwise, exprs)?;
                }
                Statement::Repeat(repeat) => {
                    exprs.extend(repeat.counter.iter().flat_map(|it| [&it.from, &it.to, &it.step]));
                    exprs.extend(repeat.while_condition.iter().chain(&repeat.until_condition));
                    self.statements(&repeat.body, exprs)?;
                }
                Statement::Call(procedure, arguments) => {
                    self.call(*procedure);
                    for argument in arguments {
                        match argument {
                            Argument::Value(value) => exprs.push(value),
                            Argument::Place(place) => self.place(place, exprs)?,
                        }
                    }
                }
                Statement::Return(value) => exprs.extend(value),
                Statement::Escape | Statement::Skip => {}
            }
        }
        Some(())
    }

    fn place(&mut self, place: &'t Place, exprs: &mut Vec<&'t Expr>) -> Option<()> {
        for step in &place.path {
            match step {
                Step::Attribute(attribute) => self.attribute(*attribute)?,
                Step::Index(index) => exprs.push(index),
                Step::Range(first, last) => exprs.extend([first, last]),
            }
        }
        Some(())
    }
}

fn is_self(expr: &Expr) -> bool {
    match expr {
        Expr::Group(inner, _) => is_self(inner),
        _ => matches!(expr, Expr::This),
    }
}
