//! Shows an expression as EXPRESS.

use super::code::*;
use super::{Leaf, Tables};

impl Tables {
    /// An expression of `code` as EXPRESS on one line. The conversions that the compiler added are left out.
    pub fn express(&self, code: &Code, expr: &Expr) -> String {
        self.express_with(code, expr, &|_| None)
    }

    /// The same, with the text that `replace` gives for any part.
    pub fn express_with<'e>(
        &self,
        code: &Code,
        expr: &'e Expr,
        replace: &dyn Fn(&'e Expr) -> Option<String>,
    ) -> String {
        if let Some(text) = replace(expr) {
            return text;
        }
        let show = |expr: &'e Expr| self.express_with(code, expr, replace);
        let within =
            |expr: &'e Expr, least: u8| if binding(expr) < least { format!("({})", show(expr)) } else { show(expr) };
        let list = |exprs: &'e [Expr]| exprs.iter().map(show).collect::<Vec<_>>().join(", ");
        let query = |it: &'e Query| {
            format!("QUERY({} <* {} | {})", code.variables[it.variable as usize], show(&it.source), show(&it.condition))
        };
        match expr {
            Expr::Indeterminate | Expr::Planned(_) => "?".to_owned(),
            Expr::Logical(value) => value.to_string(),
            Expr::Integer(value) => value.to_string(),
            Expr::Real(value) => format!("{value:?}"),
            Expr::String(text) => format!("'{}'", text.replace('\'', "''")),
            Expr::Binary(bits) => format!("%{bits}"),
            Expr::Item(_, item) => self[*item].to_string(),
            Expr::This => "SELF".to_owned(),
            Expr::Variable(variable) => code.variables[*variable as usize].to_string(),
            Expr::Constant(constant) => self.written(Routine::Constant(*constant)).name.to_string(),
            Expr::Population(entity) => self[*entity].name.to_string(),
            Expr::Attribute(value, AttributeRef::Known(id) | AttributeRef::SameName(id)) => match **value {
                Expr::This if replace(value).is_none() => self[*id].name.to_string(),
                _ => format!("{}.{}", within(value, PRIMARY), self[*id].name),
            },
            Expr::Group(value, entity) => format!("{}\\{}", within(value, PRIMARY), self[*entity].name),
            Expr::Index(value, index) => format!("{}[{}]", within(value, PRIMARY), show(index)),
            Expr::Range(value, first, last) => format!("{}[{}:{}]", within(value, PRIMARY), show(first), show(last)),
            Expr::Not(value) => format!("NOT {}", within(value, PRIMARY)),
            Expr::Negate(value) => format!("-{}", within(value, PRIMARY)),
            Expr::Operation(operator, left, right) => {
                let own = binding(expr);
                let chains = own != RELATION && *operator != Operator::Power;
                format!("{} {} {}", within(left, own + u8::from(!chains)), operator.spelling(), within(right, own + 1))
            }
            Expr::Interval { operands, inclusive } => {
                let [low, value, high] = operands.each_ref().map(|it| within(it, RELATION + 1));
                let [first, second] = inclusive.map(|it| if it { "<=" } else { "<" });
                format!("{{{low} {first} {value} {second} {high}}}")
            }
            Expr::Aggregate(members) => {
                let members = members.iter().map(|(member, times)| match times {
                    Some(times) => format!("{} : {}", show(member), show(times)),
                    None => show(member),
                });
                format!("[{}]", members.collect::<Vec<_>>().join(", "))
            }
            Expr::AsMember(value) | Expr::ToAggregate { value, .. } | Expr::ToDefined(value, _) => show(value),
            Expr::Query(it) => query(it),
            Expr::Count(it) => format!("SIZEOF({})", query(it)),
            Expr::Call(function, arguments) => {
                format!("{}({})", self.written(Routine::Function(*function)).name, list(arguments))
            }
            Expr::Builtin(builtin, arguments) => format!("{}({})", builtin.spelling(), list(arguments)),
            Expr::Construct(parts) => {
                let parts = parts.iter().map(|(entity, values)| format!("{}({})", self[*entity].name, list(values)));
                parts.collect::<Vec<_>>().join(" || ")
            }
            Expr::Is(value, name) => format!("'{}' IN TYPEOF({})", self.qualified_name(*name), show(value)),
            Expr::CountTypes(value, names) => {
                let names: Vec<_> = names.iter().map(|&name| format!("'{}'", self.qualified_name(name))).collect();
                format!("SIZEOF([{}] * TYPEOF({}))", names.join(", "), show(value))
            }
            Expr::UsedIn(value, entity, attribute) => {
                let (entity, attribute) = (self.qualified_name(Leaf::Entity(*entity)), &self[*attribute].name);
                format!("USEDIN({}, '{entity}.{}')", show(value), attribute.to_ascii_uppercase())
            }
            Expr::Unavailable(what) => what.split(',').next().unwrap_or_default().to_owned(),
        }
    }

    fn qualified_name(&self, declared: Leaf) -> &str {
        let names = match declared {
            Leaf::Entity(entity) => &self[entity].type_names,
            Leaf::Type(ty) => &self[ty].type_names,
        };
        names.clone().next().map_or("", |name| &self.type_names[name as usize])
    }
}

const RELATION: u8 = 0;
const PRIMARY: u8 = 5;

/// How tightly an expression holds together.
fn binding(expr: &Expr) -> u8 {
    use Operator::*;

    match expr {
        Expr::AsMember(value) | Expr::ToAggregate { value, .. } | Expr::ToDefined(value, _) => binding(value),
        Expr::Operation(Add | Subtract | Or | Xor, ..) => 1,
        Expr::Operation(Multiply | Divide | IntegerDivide | Modulo | And | Combine, ..) => 2,
        Expr::Construct(parts) if parts.len() > 1 => 2,
        Expr::Operation(Power, ..) => 3,
        Expr::Not(_) | Expr::Negate(_) => 4,
        Expr::Operation(..) | Expr::Is(..) => RELATION,
        _ => PRIMARY,
    }
}
