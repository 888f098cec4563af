//! An expression of the IR as one line of EXPRESS, in which what only the planner has is spelt in lower case.

use express_parser::ir::*;

pub(super) struct Speller<'a> {
    pub ir: &'a Ir,
    pub variables: &'a Arena<Variable>,
    /// The helpers that have been named, in the order of their numbers.
    pub helpers: Vec<u32>,
}

/// The expression without the conversions that nobody wrote.
pub(super) fn written(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::ToDefined(value, _) | ExprKind::ToAggregate { value, .. } | ExprKind::AsMember(value) => {
            written(value)
        }
        _ => expr,
    }
}

impl<'a> Speller<'a> {
    pub fn variable(&self, id: VariableId) -> &str {
        &self.variables[id].name
    }

    pub fn place(&mut self, place: &Place) -> String {
        let mut text = self.variable(place.variable).to_owned();
        for step in &place.path {
            text += &match step {
                Step::Attribute(attribute) => format!(".{}", self.attribute(*attribute)),
                Step::Index(index) => format!("[{}]", self.expr(index)),
                Step::Range(first, last) => format!("[{}:{}]", self.expr(first), self.expr(last)),
            };
        }
        text
    }

    pub fn list<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> String {
        exprs.into_iter().map(|expr| self.expr(expr)).collect::<Vec<_>>().join(", ")
    }

    pub fn expr(&mut self, expr: &Expr) -> String {
        let ir = self.ir;
        match &expr.kind {
            ExprKind::Indeterminate => "?".to_owned(),
            ExprKind::Logical(value) => value.map_or("UNKNOWN", |it| if it { "TRUE" } else { "FALSE" }).to_owned(),
            ExprKind::Integer(value) => value.to_string(),
            ExprKind::Real(value) => format!("{value:?}"),
            ExprKind::String(text) => format!("'{}'", text.replace('\'', "''").replace('\n', "\\n")),
            ExprKind::Binary(bits) => format!("%{bits}"),
            ExprKind::Item(Some(ty), item) => format!("{}.{}", ir[*ty].name, ir[*item].name),
            ExprKind::Item(None, item) => ir[*item].name.clone(),
            ExprKind::This => "SELF".to_owned(),
            ExprKind::Variable(id) => self.variable(*id).to_owned(),
            ExprKind::Constant(id) => ir[*id].name.clone(),
            ExprKind::Population(id) => ir[*id].name.clone(),
            ExprKind::Attribute(owner, attribute) if matches!(owner.kind, ExprKind::This) => {
                self.attribute(*attribute).to_owned()
            }
            ExprKind::Attribute(owner, attribute) => format!("{}.{}", self.operand(owner), self.attribute(*attribute)),
            ExprKind::Group(value, entity) => format!("{}\\{}", self.operand(value), ir[*entity].name),
            ExprKind::Index(whole, index) => format!("{}[{}]", self.operand(whole), self.expr(index)),
            ExprKind::Range(whole, first, last) => {
                format!("{}[{}:{}]", self.operand(whole), self.expr(first), self.expr(last))
            }
            ExprKind::Not(value) => format!("NOT {}", self.operand(value)),
            ExprKind::Negate(value) => format!("-{}", self.operand(value)),
            ExprKind::Operation(operator, left, right) => {
                let is_run = matches!(operator, Operator::And | Operator::Or | Operator::Add | Operator::Multiply)
                    && matches!(left.kind, ExprKind::Operation(it, ..) if it == *operator);
                let left = if is_run { self.expr(left) } else { self.operand(left) };
                format!("{left} {} {}", operator.spelling(), self.operand(right))
            }
            ExprKind::Interval { operands, inclusive } => {
                let [low, value, high] = operands.each_ref().map(|it| self.expr(it));
                let [above, below] = inclusive.map(|it| if it { "<=" } else { "<" });
                format!("{{{low} {above} {value} {below} {high}}}")
            }
            ExprKind::Aggregate(members) => {
                let members = members.iter().map(|(member, times)| match times {
                    Some(times) => format!("{} : {}", self.expr(member), self.expr(times)),
                    None => self.expr(member),
                });
                format!("[{}]", members.collect::<Vec<_>>().join(", "))
            }
            ExprKind::Query(query) => format!("QUERY({})", self.query(query)),
            ExprKind::Count(query) => format!("SIZEOF(QUERY({}))", self.query(query)),
            ExprKind::CountUpTo(query, enough) => format!("count_up_to({enough}, {})", self.query(query)),
            ExprKind::Call(function, arguments) => format!("{}({})", ir[*function].name, self.list(arguments)),
            ExprKind::Builtin(function, arguments) => format!("{}({})", function.spelling(), self.list(arguments)),
            ExprKind::Construct(parts) => {
                let parts =
                    parts.iter().map(|(entity, arguments)| format!("{}({})", ir[*entity].name, self.list(arguments)));
                parts.collect::<Vec<_>>().join(" || ")
            }
            ExprKind::Is(value, declared) => format!("'{}' IN TYPEOF({})", self.qualified(*declared), self.expr(value)),
            ExprKind::CountTypes(value, all) => {
                let names: Vec<_> = all.iter().map(|&it| format!("'{}'", self.qualified(it))).collect();
                format!("SIZEOF([{}] * TYPEOF({}))", names.join(", "), self.expr(value))
            }
            ExprKind::UsedIn(value, entity, attribute) => {
                let role = format!(
                    "{}.{}",
                    self.qualified(Declared::Entity(*entity)),
                    ir[*attribute].name.to_ascii_uppercase()
                );
                format!("USEDIN({}, '{role}')", self.expr(value))
            }
            ExprKind::ToDefined(value, _) | ExprKind::ToAggregate { value, .. } | ExprKind::AsMember(value) => {
                self.expr(value)
            }
            ExprKind::Unavailable(need) => format!("(* it needs {need} *) ?"),
            ExprKind::Let(variable, value, body) => {
                let (value, body) = (self.expr(value), self.expr(body));
                format!("let {} := {value} in {body}", self.variable(*variable))
            }
            ExprKind::Helper(id, captures) => {
                let known = self.helpers.iter().position(|it| it == id);
                self.helpers.extend(known.is_none().then_some(id));
                format!("helper_{}({})", known.map_or(self.helpers.len(), |it| it + 1), self.list(captures))
            }
        }
    }

    fn operand(&mut self, expr: &Expr) -> String {
        let needs_brackets =
            matches!(written(expr).kind, ExprKind::Operation(..) | ExprKind::Is(..) | ExprKind::Let(..));
        if needs_brackets { format!("({})", self.expr(expr)) } else { self.expr(expr) }
    }

    fn query(&mut self, query: &Query) -> String {
        let (source, condition) = (self.expr(&query.source), self.expr(&query.condition));
        format!("{} <* {source} | {condition}", self.variable(query.variable))
    }

    fn attribute(&self, (AttributeRef::Known(id) | AttributeRef::SameName(id)): AttributeRef) -> &str {
        &self.ir[id].name
    }

    fn qualified(&self, declared: Declared) -> &'a str {
        let (names, name) = match declared {
            Declared::Entity(id) => (&self.ir[id].qualified_names, &self.ir[id].name),
            Declared::Type(id) => (&self.ir[id].qualified_names, &self.ir[id].name),
        };
        names.first().unwrap_or(name)
    }
}
