//! A routine's code for a person to read: as written with the type of each part, or as planned.

mod expressions;

use express_parser::ir::*;

use self::expressions::{Speller, written};
use crate::helper::{Graph, Piece, Shape, Side};
use crate::plan::Plan;
use crate::routine::{Code, Routine};
use crate::tree;

/// The code of one routine.
pub struct Listing {
    /// Its variables, statements and result, and then the helpers that they call.
    pub lines: Vec<Line>,
    /// What the planner did to it, each once.
    pub rewrites: Vec<&'static str>,
    /// How many helpers it calls.
    pub helpers: usize,
    /// Whether it needs something that is not declared or has an error.
    pub is_unavailable: bool,
}

/// A statement, or a part of an expression.
pub struct Line {
    /// How many lines it is nested in.
    pub depth: usize,
    /// Its text.
    pub text: String,
    /// The static type of an expression or a variable.
    pub ty: Option<String>,
}

impl Plan<'_> {
    /// A routine as written, with a line for each part of each expression.
    pub fn typed_listing(&self, routine: Routine) -> Listing {
        let mut lister = Lister::new(&self.ir, routine.written(&self.ir), true);
        lister.code();
        lister.finish(Vec::new())
    }

    /// A routine as planned.
    pub fn planned_listing(&self, routine: Routine) -> Listing {
        let (mut lister, planned) = (Lister::new(&self.ir, self.code(routine), false), self.planned(routine));
        lister.code();
        // A helper may name further ones.
        let mut listed = 0;
        while let Some(&id) = lister.speller.helpers.get(listed) {
            listed += 1;
            if let Some(helper) = planned.and_then(|it| it.helpers.iter().find(|helper| helper.id == id)) {
                let captures = lister.speller.list(&helper.captures);
                lister.line(0, format!("helper_{listed}({captures}):"));
                lister.shape(&helper.shape);
            }
        }
        let mut rewrites = Vec::new();
        for rewrite in planned.iter().flat_map(|it| &it.rewrites) {
            rewrites.extend((!rewrites.contains(rewrite)).then_some(*rewrite));
        }
        lister.finish(rewrites)
    }
}

struct Lister<'a> {
    code: Code<'a>,
    speller: Speller<'a>,
    with_types: bool,
    lines: Vec<Line>,
}

impl<'a> Lister<'a> {
    fn new(ir: &'a Ir, code: Code<'a>, with_types: bool) -> Self {
        Self {
            code,
            speller: Speller { ir, variables: code.variables, helpers: Vec::new() },
            with_types,
            lines: Vec::new(),
        }
    }

    fn finish(self, rewrites: Vec<&'static str>) -> Listing {
        let mut exprs: Vec<_> = self.code.result.into_iter().collect();
        tree::for_each_expr(self.code.statements, |expr| exprs.push(expr));
        let is_unavailable =
            exprs.iter().any(|it| tree::contains(it, &|kind| matches!(kind, ExprKind::Unavailable(_))));
        Listing { lines: self.lines, rewrites, helpers: self.speller.helpers.len(), is_unavailable }
    }

    fn line(&mut self, depth: usize, text: impl Into<String>) {
        self.lines.push(Line { depth, text: text.into(), ty: None });
    }

    fn code(&mut self) {
        let is_declared = |it: &&Variable| !matches!(it.kind, VariableKind::Counter | VariableKind::Query);
        for variable in self.code.variables.values().filter(is_declared).filter(|_| self.with_types) {
            let keyword = if variable.kind == VariableKind::Local { "LOCAL" } else { "parameter" };
            let ty = Some(self.speller.ir.describe(&variable.ty));
            self.lines.push(Line { depth: 0, text: format!("{keyword} {}", variable.name), ty });
        }
        self.block(0, self.code.statements);
        match self.code.result {
            Some(result) if self.with_types => self.parts(0, result),
            Some(result) => self.with(0, "{}", [result]),
            None => {}
        }
    }

    /// A line with the expressions in place of each `{}`, and perhaps their parts under it.
    fn with<'e>(&mut self, depth: usize, pattern: &str, exprs: impl IntoIterator<Item = &'e Expr> + Clone) {
        let mut pieces = pattern.split("{}");
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for (expr, after) in exprs.clone().into_iter().zip(pieces) {
            text = text + &self.speller.expr(expr) + after;
        }
        self.line(depth, text);
        if self.with_types {
            exprs.into_iter().for_each(|expr| self.parts(depth + 1, expr));
        }
    }

    fn parts(&mut self, depth: usize, expr: &Expr) {
        let expr = written(expr);
        let (text, ty) = (self.speller.expr(expr), Some(self.speller.ir.describe(&expr.ty)));
        self.lines.push(Line { depth, text, ty });
        match &expr.kind {
            ExprKind::Attribute(owner, _) if matches!(owner.kind, ExprKind::This) => {}
            ExprKind::Operation(operator @ (Operator::And | Operator::Or), ..) => {
                tree::run(expr, *operator).into_iter().for_each(|operand| self.parts(depth + 1, operand));
            }
            kind => kind.for_each_operand(|operand| self.parts(depth + 1, operand)),
        }
    }

    fn block(&mut self, depth: usize, statements: &[Statement]) {
        statements.iter().for_each(|statement| self.statement(depth, statement));
    }

    fn statement(&mut self, depth: usize, statement: &Statement) {
        match statement {
            Statement::Assign(place, value) => {
                let place = self.speller.place(place);
                self.with(depth, &format!("{place} := {{}};"), [value]);
            }
            Statement::Insert(place, member, position) => {
                let place = self.speller.place(place);
                self.with(depth, &format!("INSERT({place}, {{}}, {{}});"), [member, position]);
            }
            Statement::Remove(place, position) => {
                let place = self.speller.place(place);
                self.with(depth, &format!("REMOVE({place}, {{}});"), [position]);
            }
            Statement::If(condition, then, otherwise) => {
                self.with(depth, "IF {}", [condition]);
                self.line(depth, "THEN");
                self.block(depth + 1, then);
                self.otherwise(depth, "ELSE", otherwise);
                self.line(depth, "END_IF;");
            }
            Statement::Case(case) => {
                self.with(depth, "CASE {} OF", [&case.selector]);
                for (labels, arm) in &case.arms {
                    let labels = self.speller.list(labels);
                    self.line(depth + 1, format!("{labels} :"));
                    self.block(depth + 2, arm);
                }
                self.otherwise(depth + 1, "OTHERWISE :", &case.otherwise);
                self.line(depth, "END_CASE;");
            }
            Statement::Repeat(repeat) => self.repeat(depth, repeat),
            Statement::Call(procedure, arguments) => {
                let (mut pattern, mut values) = (Vec::new(), Vec::new());
                for argument in arguments {
                    match argument {
                        Argument::Place(place) => pattern.push(self.speller.place(place)),
                        Argument::Value(value) => {
                            pattern.push("{}".to_owned());
                            values.push(value);
                        }
                    }
                }
                self.with(depth, &format!("{}({});", self.speller.ir[*procedure].name, pattern.join(", ")), values);
            }
            Statement::Return(Some(value)) => self.with(depth, "RETURN ({});", [value]),
            Statement::Return(None) => self.line(depth, "RETURN;"),
            Statement::Escape => self.line(depth, "ESCAPE;"),
            Statement::Skip => self.line(depth, "SKIP;"),
        }
    }

    fn otherwise(&mut self, depth: usize, keyword: &str, statements: &[Statement]) {
        if !statements.is_empty() {
            self.line(depth, keyword);
            self.block(depth + 1, statements);
        }
    }

    fn repeat(&mut self, depth: usize, repeat: &Repeat) {
        let (mut pattern, mut exprs) = ("REPEAT".to_owned(), Vec::new());
        if let Some(counter) = &repeat.counter {
            pattern += &format!(" {} := {{}} TO {{}}", self.speller.variable(counter.variable));
            exprs.extend([&counter.from, &counter.to]);
        }
        let step = repeat.counter.as_ref().map(|it| &it.step).filter(|it| !matches!(it.kind, ExprKind::Integer(1)));
        let controls = [
            (" BY {}", step),
            (" WHILE {}", repeat.while_condition.as_ref()),
            (" UNTIL {}", repeat.until_condition.as_ref()),
        ];
        for (words, expr) in controls {
            pattern.extend(expr.map(|_| words));
            exprs.extend(expr);
        }
        self.with(depth, &(pattern + ";"), exprs);
        self.block(depth + 1, &repeat.body);
        self.line(depth, "END_REPEAT;");
    }

    fn shape(&mut self, shape: &Shape) {
        match shape {
            Shape::Remembered(value) => self.with(1, "{}, remembered", [value]),
            Shape::ByEntity(value) => self.with(1, "{}, once for each entity", [value]),
            Shape::AddEach { set, source, last, .. } => {
                self.with(1, "{} with the members 1 to {} of {}", [set, last, source])
            }
            Shape::Walk { graph, visited, .. } => {
                self.with(1, "all that is reached from {}, but not through {}", [&graph.start, visited]);
                self.graph(graph);
            }
            Shape::Gather { graph, each, .. } => {
                self.with(1, "what is gathered on a walk from {}", [&graph.start]);
                self.graph(graph);
                self.line(1, "and gathers");
                self.pieces(2, each);
            }
            Shape::Lookup { variable, source, join } => {
                let side = |side: &Side| if side.many { "a member of {}" } else { "{}" };
                let (variable, equal) = (self.speller.variable(*variable), if join.by_value { "=" } else { ":=:" });
                let pattern = format!(
                    "by an index, each {variable} of {{}} where {} {equal} {}",
                    side(&join.key),
                    side(&join.probe)
                );
                self.with(1, &pattern, [source, &join.key.value, &join.probe.value]);
            }
        }
    }

    fn graph(&mut self, graph: &Graph) {
        self.line(1, format!("where each {} leads to", self.speller.variable(graph.node)));
        self.pieces(2, &graph.next);
    }

    fn pieces(&mut self, depth: usize, pieces: &[Piece]) {
        for piece in pieces {
            match piece {
                Piece::One(value) | Piece::All(value) => self.with(depth, "{}", [value]),
                Piece::If(condition, inner) => {
                    self.with(depth, "if {}", [condition]);
                    self.pieces(depth + 1, inner);
                }
                Piece::Each(variable, source, inner) => {
                    self.with(depth, &format!("for each {} of {{}}", self.speller.variable(*variable)), [source]);
                    self.pieces(depth + 1, inner);
                }
                Piece::Found => {}
            }
        }
    }
}
