//! The IR's expressions and statements in a short notation, for tests to compare.

use express_parser::ir::*;

pub struct Notation<'a> {
    pub ir: &'a Ir,
    pub variables: &'a Arena<Variable>,
}

fn join<T>(items: impl IntoIterator<Item = T>, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

impl Notation<'_> {
    pub fn expr(&self, expr: &Expr) -> String {
        let ir = self.ir;
        let declared = |declared: &Declared| ir.describe(&(*declared).into());
        let mut operands = Vec::new();
        expr.kind.for_each_operand(|operand| operands.push(self.expr(operand)));
        let head = match &expr.kind {
            ExprKind::Indeterminate => return "?".to_owned(),
            ExprKind::Logical(value) => return format!("{value:?}"),
            ExprKind::Integer(value) => return value.to_string(),
            ExprKind::Real(value) => return format!("{value:?}"),
            ExprKind::String(text) => return format!("'{text}'"),
            ExprKind::Binary(bits) => return format!("%{bits}"),
            ExprKind::Item(ty, item) => {
                return format!("{}.{}", ty.map_or("_", |ty| &ir[ty].name), ir[*item].name);
            }
            ExprKind::This => return "SELF".to_owned(),
            ExprKind::Variable(id) => return self.variables[*id].name.clone(),
            ExprKind::Constant(id) => return ir[*id].name.clone(),
            ExprKind::Attribute(_, attribute) => {
                return operands.remove(0) + &self.attribute(*attribute);
            }
            ExprKind::Operation(operator, ..) => {
                return format!("({} {} {})", operands[0], operator.spelling(), operands[1]);
            }
            ExprKind::Aggregate(_) => return format!("[{}]", operands.join(", ")),
            ExprKind::Construct(parts) => {
                let part = |(id, values): &(EntityId, Vec<Expr>)| {
                    format!("{}({})", ir[*id].name, join(values, |value| self.expr(value)))
                };
                return format!("Construct({})", join(parts, part));
            }
            ExprKind::Population(id) => format!("Population<{}>", ir[*id].name),
            ExprKind::Group(_, id) => format!("Group<{}>", ir[*id].name),
            ExprKind::Call(id, _) => ir[*id].name.clone(),
            ExprKind::Builtin(builtin, _) => builtin.spelling().to_owned(),
            ExprKind::Is(_, name) => format!("Is<{}>", declared(name)),
            ExprKind::CountTypes(_, names) => format!("CountTypes<{}>", join(names, declared)),
            ExprKind::UsedIn(_, id, attribute) => {
                format!("UsedIn<{}{}>", ir[*id].name, self.attribute(AttributeRef::Known(*attribute)))
            }
            ExprKind::ToAggregate { kind, .. } => format!("To{kind:?}"),
            ExprKind::ToDefined(_, id) => format!("To<{}>", ir[*id].name),
            ExprKind::Unavailable(what) => format!("Unavailable<{}>", what.split(',').next().unwrap()),
            other => format!("{other:?}").chars().take_while(char::is_ascii_alphabetic).collect(),
        };
        format!("{head}({})", operands.join(", "))
    }

    /// `.owner::name`, or `.*::name` for whichever has the name.
    fn attribute(&self, attribute: AttributeRef) -> String {
        let ir = self.ir;
        match attribute {
            AttributeRef::Known(id) => format!(".{}::{}", ir[ir[id].entity].name, ir[id].name),
            AttributeRef::SameName(id) => format!(".*::{}", ir[id].name),
        }
    }

    fn place(&self, place: &Place) -> String {
        let steps = place.path.iter().map(|step| match step {
            Step::Attribute(attribute) => self.attribute(*attribute),
            Step::Index(index) => format!("[{}]", self.expr(index)),
            Step::Range(first, last) => format!("[{}:{}]", self.expr(first), self.expr(last)),
        });
        self.variables[place.variable].name.clone() + &steps.collect::<String>()
    }

    pub fn statement(&self, statement: &Statement) -> String {
        let block = |block: &[Statement]| join(block, |statement| self.statement(statement));
        match statement {
            Statement::Assign(place, value) => {
                format!("{} := {}", self.place(place), self.expr(value))
            }
            Statement::If(condition, then, otherwise) => {
                format!("If {} {{{}}} {{{}}}", self.expr(condition), block(then), block(otherwise))
            }
            Statement::Case(case) => {
                let arm = |(labels, body): &(Vec<Expr>, Vec<Statement>)| {
                    format!("{} {{{}}}", join(labels, |label| self.expr(label)), block(body))
                };
                let (selector, arms) = (self.expr(&case.selector), join(&case.arms, arm));
                format!("Case {selector}: {arms} {{{}}}", block(&case.otherwise))
            }
            Statement::Repeat(repeat) => {
                let counter = repeat.counter.iter().flat_map(|c| [&c.from, &c.to, &c.step]);
                let controls = counter.chain(&repeat.while_condition).chain(&repeat.until_condition);
                format!("Repeat {} {{{}}}", join(controls, |e| self.expr(e)), block(&repeat.body))
            }
            Statement::Call(id, arguments) => {
                let arguments = join(arguments, |argument| match argument {
                    Argument::Value(value) => self.expr(value),
                    Argument::Place(place) => format!("VAR {}", self.place(place)),
                });
                format!("{}({arguments})", self.ir[*id].name)
            }
            Statement::Insert(list, member, at) => {
                format!("Insert({}, {}, {})", self.place(list), self.expr(member), self.expr(at))
            }
            Statement::Remove(list, at) => {
                format!("Remove({}, {})", self.place(list), self.expr(at))
            }
            Statement::Return(value) => {
                format!("Return({})", join(value, |value| self.expr(value)))
            }
            Statement::Escape | Statement::Skip => format!("{statement:?}"),
        }
    }
}
