//! The syntax tree in one uniform shape, to print as text or as JSON.

use std::fmt;

use super::*;
use crate::Sources;
use crate::diagnostics::printable;

/// A node of the tree.
#[derive(Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub(crate) struct Outline {
    kind: &'static str,
    /// A name, a literal, an operator or a type.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "String::is_empty"))]
    text: String,
    /// Given for schemas and declarations.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    line: Option<usize>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    children: Vec<Outline>,
}

fn node(kind: &'static str, text: impl ToString) -> Outline {
    Outline { kind, text: text.to_string(), line: None, children: Vec::new() }
}

fn flag(kind: &'static str, is_set: bool) -> Option<Outline> {
    is_set.then(|| node(kind, ""))
}

fn names<'a>(kind: &'static str, names: &'a [Name]) -> impl Iterator<Item = Outline> + 'a {
    names.iter().map(move |name| node(kind, name))
}

fn label(label: &Option<Name>) -> &str {
    label.as_ref().map_or("", |label| &label.text)
}

impl Outline {
    pub fn of(file: &File, sources: &Sources) -> Self {
        let outliner = Outliner(sources);
        let schemas = file
            .schemas
            .iter()
            .map(|schema| outliner.located("schema", &schema.name).with(outliner.schema_body(&schema.body)));
        node("file", sources.name(file.id)).with(schemas).with(outliner.schema_body(&file.bare))
    }

    fn with(mut self, children: impl IntoIterator<Item = Outline>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn write(&self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        let space = if self.text.is_empty() { "" } else { " " };
        write!(f, "{:indent$}{}{space}{}", "", self.kind, printable(&self.text))?;
        match self.line {
            Some(line) => writeln!(f, " (line {line})")?,
            None => writeln!(f)?,
        }
        self.children.iter().try_for_each(|child| child.write(f, indent + 2))
    }
}

struct Outliner<'a>(&'a Sources);

impl Outliner<'_> {
    fn located(&self, kind: &'static str, name: &Name) -> Outline {
        Outline { line: Some(self.0.line(self.0.original(name.span)).0), ..node(kind, name) }
    }

    fn schema_body(&self, body: &SchemaBody) -> Vec<Outline> {
        let interfaces = body.interfaces.iter().map(|interface| {
            let items = interface.items.iter();
            node(if interface.is_use { "use" } else { "reference" }, &interface.schema)
                .with(items.map(|(name, alias)| node("name", name).with(names("as", alias.as_slice()))))
        });
        interfaces.chain(body.declarations.iter().map(|d| self.declaration(d))).collect()
    }

    fn declaration(&self, declaration: &Declaration) -> Outline {
        let head = |kind| self.located(kind, &declaration.name);
        match &declaration.kind {
            DeclarationKind::Constant(ty, value) => head("constant").with([self.ty("of", ty), self.expr(value)]),
            DeclarationKind::Type(ty) => {
                let underlying = match &ty.underlying {
                    Underlying::Defined(ty) => self.ty("of", ty),
                    Underlying::Enumeration(items) => choices("enumeration", items),
                    Underlying::Select(members) => choices("select", members),
                };
                head("type").with([underlying]).with(self.rules(&ty.rules))
            }
            DeclarationKind::Entity(entity) => head("entity")
                .with(constraint(&entity.constraint))
                .with(names("subtype-of", &entity.supertypes))
                .with(entity.attributes.iter().map(|attribute| self.attribute(attribute)))
                .with(entity.unique_rules.iter().map(|rule| {
                    let attributes = rule.attributes.iter().map(|p| path("attribute", p));
                    node("unique", label(&rule.label)).with(attributes)
                }))
                .with(self.rules(&entity.rules)),
            DeclarationKind::Algorithm(Algorithm { result, body }) => {
                head(if result.is_some() { "function" } else { "procedure" })
                    .with(result.iter().map(|ty| self.ty("result", ty)))
                    .with(self.body(body))
            }
            DeclarationKind::Rule(rule) => head("rule")
                .with(names("for", &rule.entities))
                .with(self.body(&rule.body))
                .with(self.rules(&rule.rules)),
            DeclarationKind::SubtypeConstraint(entity, body) => {
                head("subtype-constraint").with([node("for", entity)]).with(constraint(body))
            }
        }
    }

    fn ty(&self, kind: &'static str, ty: &Type) -> Outline {
        node(kind, self.0.text(ty.span).split_whitespace().collect::<Vec<_>>().join(" "))
    }

    fn attribute(&self, attribute: &Attribute) -> Outline {
        let (kind, detail) = match &attribute.kind {
            AttributeKind::Explicit { optional } => ("explicit", flag("optional", *optional)),
            AttributeKind::Derived(value) => ("derived", Some(self.expr(value))),
            AttributeKind::Inverse(target) => ("inverse", Some(path("for", target))),
        };
        node(kind, &attribute.name)
            .with(attribute.redeclares.iter().map(|original| path("redeclares", original)))
            .with([self.ty("of", &attribute.ty)])
            .with(detail)
    }

    fn rules(&self, rules: &[DomainRule]) -> Vec<Outline> {
        let rule = |r: &DomainRule| node("where", label(&r.label)).with([self.expr(&r.condition)]);
        rules.iter().map(rule).collect()
    }

    fn body(&self, body: &Body) -> Vec<Outline> {
        let variables = body.variables.iter().map(|variable| {
            let kind = match variable.kind {
                VariableKind::Parameter => "parameter",
                VariableKind::VarParameter => "var-parameter",
                VariableKind::Constant => "constant",
                VariableKind::Local => "local",
            };
            let ty = self.ty("of", &variable.ty);
            node(kind, &variable.name).with([ty]).with(self.exprs(&variable.initial))
        });
        let declarations = body.declarations.iter().map(|d| self.declaration(d));
        variables.chain(declarations).chain(self.statements(&body.statements)).collect()
    }

    fn statements<'s>(&self, statements: impl IntoIterator<Item = &'s Statement>) -> Vec<Outline> {
        statements.into_iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&self, statement: &Statement) -> Outline {
        let block =
            |kind, body: &[Statement]| flag(kind, !body.is_empty()).map(|block| block.with(self.statements(body)));
        let head = match &statement.kind {
            StatementKind::If(condition, then, otherwise) => {
                let branches = block("then", then).into_iter().chain(block("else", otherwise));
                return node("if", "").with([self.expr(condition)]).with(branches);
            }
            StatementKind::Case { selector, arms, otherwise } => {
                let arms = arms
                    .iter()
                    .map(|(labels, action)| node("when", "").with(self.exprs(labels)).with([self.statement(action)]));
                let case = node("case", "").with([self.expr(selector)]);
                return case.with(arms).with(block("otherwise", otherwise));
            }
            StatementKind::Repeat(repeat) => {
                let counter = repeat.counter.iter().map(|Counter { name, from, to, step }| {
                    node("counter", name).with(self.exprs([from, to].into_iter().chain(step)))
                });
                let control = |kind, condition| node(kind, "").with([self.expr(condition)]);
                return node("repeat", "")
                    .with(counter)
                    .with(repeat.while_condition.iter().map(|c| control("while", c)))
                    .with(repeat.until_condition.iter().map(|c| control("until", c)))
                    .with(self.statements(&repeat.body));
            }
            StatementKind::Alias(name, ..) => node("alias", name),
            StatementKind::Assign(..) => node("assign", ""),
            StatementKind::Call(name, _) => node("call", name),
            StatementKind::Compound(_) => node("begin", ""),
            StatementKind::Return(_) => node("return", ""),
            StatementKind::Escape => node("escape", ""),
            StatementKind::Skip => node("skip", ""),
        };
        let (exprs, statements) = statement.parts();
        head.with(self.exprs(exprs)).with(self.statements(statements))
    }

    fn exprs<'e>(&self, exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Outline> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn expr(&self, expr: &Expr) -> Outline {
        let head = match &expr.kind {
            ExprKind::Qualified(value, qualifiers) => {
                let qualifiers = qualifiers.iter().map(|qualifier| match qualifier {
                    Qualifier::Attribute(name) => node("attribute", name),
                    Qualifier::Group(name) => node("group", name),
                    Qualifier::Index(first, last, _) => {
                        node("index", "").with([self.expr(first)]).with(self.exprs(last.as_deref()))
                    }
                });
                return node("qualified", "").with([self.expr(value)]).with(qualifiers);
            }
            ExprKind::Aggregate(members) => {
                let members = members.iter().map(|(member, times)| match times {
                    Some(times) => node("repeated", "").with(self.exprs([member, times])),
                    None => self.expr(member),
                });
                return node("aggregate", "").with(members);
            }
            ExprKind::Indeterminate | ExprKind::Faulty => node("indeterminate", ""),
            ExprKind::This => node("self", ""),
            ExprKind::Integer(value) => node("integer", value),
            ExprKind::Real(value) => node("real", format!("{value:?}")),
            ExprKind::String(text) => node("string", text),
            ExprKind::Binary(bits) => node("binary", bits),
            ExprKind::Name(name) => node("name", name),
            ExprKind::Call(name, _) => node("call", name),
            ExprKind::Unary(UnaryOperator::Plus, _) => node("unary", "+"),
            ExprKind::Unary(UnaryOperator::Minus, _) => node("unary", "-"),
            ExprKind::Unary(UnaryOperator::Not, _) => node("unary", "NOT"),
            ExprKind::Chain(_, rest) => {
                let operators: Vec<_> = rest.iter().map(|(op, _)| op.spelling()).collect();
                node("operation", operators.join(" "))
            }
            ExprKind::Interval(_, inclusive) => {
                node("interval", inclusive.map(|is| if is { "<=" } else { "<" }).join(" "))
            }
            ExprKind::Query(variable, _) => node("query", variable),
        };
        head.with(self.exprs(expr.parts()))
    }
}

fn choices(kind: &'static str, choices: &Choices) -> Outline {
    node(kind, "")
        .with(flag("extensible", choices.extensible))
        .with(flag("generic-entity", choices.generic_entity))
        .with(names("based-on", choices.based_on.as_slice()))
        .with(choices.items.iter().map(|item| node("name", &item.name)))
}

fn path(kind: &'static str, AttributePath { entity, attribute }: &AttributePath) -> Outline {
    match entity {
        Some(entity) => node(kind, format!("{entity}.{attribute}")),
        None => node(kind, attribute),
    }
}

fn constraint(constraint: &SubtypeConstraint) -> impl Iterator<Item = Outline> {
    let subtypes = constraint.expression.iter();
    flag("abstract", constraint.is_abstract)
        .into_iter()
        .chain(names("total-over", &constraint.total_over))
        .chain(subtypes.map(|expr| node("supertype-of", "").with([supertype_expr(expr)])))
}

fn supertype_expr(expr: &SupertypeExpr) -> Outline {
    let (kind, operands) = match expr {
        SupertypeExpr::Entity(name) => return node("name", name),
        SupertypeExpr::OneOf(operands) => ("oneof", operands),
        SupertypeExpr::And(operands) => ("and", operands),
        SupertypeExpr::AndOr(operands) => ("andor", operands),
    };
    node(kind, "").with(operands.iter().map(supertype_expr))
}
