//! One comparison of a rule, on the values that a walk has bound.

use std::cmp::Ordering;
use std::rc::Rc;

use express_runtime::reflect::{Member, Named};
use express_runtime::{Instance, Logical, Schema, Value};
use roxmltree::Node;

use super::syntax::{Metric, Operator};
use super::vocabulary::flag;
use crate::document::attribute;
use crate::patterns::Pattern;

/// The position of a parameter among those of its rule.
pub(super) type Parameter = usize;

/// `SELF`
pub(super) const OWN: Parameter = 0;

/// How far apart two numbers may be and still be equal. By default they are compared exactly.
#[derive(Clone, Copy, Default)]
pub(super) struct Precision {
    tolerance: f64,
    is_absolute: bool,
}

impl Precision {
    /// That of an element, which has this one unless it says otherwise.
    pub fn at(self, node: Node<'_, '_>) -> Self {
        let Some(tolerance) = attribute(node, "precision").and_then(|it| it.parse().ok()) else { return self };
        Self { tolerance, is_absolute: flag(node, "relativePrecision") == Some(false) }
    }

    fn order(self, value: f64, wanted: f64) -> Option<Ordering> {
        let scale = if self.is_absolute { 1.0 } else { wanted.abs() };
        if (value - wanted).abs() <= self.tolerance * scale {
            Some(Ordering::Equal)
        } else {
            value.partial_cmp(&wanted)
        }
    }
}

#[derive(Clone)]
pub(super) struct Comparison {
    pub text: String,
    pub parameter: Parameter,
    /// None in the form of mvdXML 1.0, which means the value, or the type if it names one.
    pub metric: Option<Metric>,
    pub operator: Operator,
    pub right: Operand,
    pub precision: Precision,
}

#[derive(Clone)]
pub(super) enum Operand {
    Literal(Literal),
    Pattern(Pattern),
    Parameter(Parameter, Metric),
}

/// A literal in each way that it can be read, since the value that it meets decides which is meant.
#[derive(Clone)]
pub(super) struct Literal {
    text: String,
    pub number: Option<f64>,
    pub logical: Option<Logical>,
    pub named: Option<Named>,
}

impl Literal {
    pub fn new(text: &str, schema: &Schema) -> Self {
        let logical = match &*text.trim_matches('.').to_ascii_uppercase() {
            "TRUE" | "T" => Some(Logical::True),
            "FALSE" | "F" => Some(Logical::False),
            "UNKNOWN" | "U" => Some(Logical::Unknown),
            _ => None,
        };
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        Self { text: text.to_owned(), number, logical, named: Named::find(schema, text) }
    }
}

/// A value that a parameter stands for in one row.
#[derive(Clone)]
pub(super) struct Binding<'m> {
    pub parameter: Parameter,
    pub owner: Instance<'m>,
    /// All that the attribute holds, of the types that the template names.
    pub members: Rc<[Member<'m>]>,
    pub position: usize,
    pub is_aggregate: bool,
}

impl<'m> Binding<'m> {
    pub fn member(&self) -> &Member<'m> {
        &self.members[self.position]
    }

    pub fn size(&self) -> usize {
        match &self.member().value {
            Value::String(text) if !self.is_aggregate => text.chars().count(),
            _ => self.members.len(),
        }
    }

    /// A string of white space is what exporters write for no value.
    pub fn exists(&self) -> bool {
        !matches!(&self.member().value, Value::String(text) if text.trim().is_empty())
    }

    pub fn type_name(&self) -> String {
        match (&self.member().value, self.member().named) {
            (Value::Instance(instance), _) => instance.entity_name().into_owned(),
            (_, named) => named.map_or("", |it| it.name(self.owner.model().schema())).to_owned(),
        }
    }

    fn text(&self, metric: Metric) -> String {
        match metric {
            Metric::Size => self.size().to_string(),
            Metric::Exists => self.exists().to_string(),
            Metric::Type => self.type_name(),
            Metric::Value | Metric::Unique => self.member().value.to_string(),
        }
    }
}

impl Comparison {
    /// Whether it is FALSE unless the parameter has a value, and can be decided from that value alone.
    pub fn needs_a_value(&self) -> bool {
        self.metric != Some(Metric::Unique) && !matches!(self.right, Operand::Parameter(..)) && !self.holds_of_nothing()
    }

    /// The entity or type that it asks for, if that is all it does.
    pub fn listed_type(&self) -> Option<Named> {
        let Operand::Literal(literal) = &self.right else { return None };
        let is_type = matches!(self.metric, None | Some(Metric::Type));
        literal.named.filter(|_| is_type && matches!(self.operator, Operator::Equal | Operator::GreaterOrEqual))
    }

    pub fn holds(&self, row: &[Binding<'_>], is_unique: &mut impl FnMut(&Binding<'_>) -> bool) -> bool {
        let of = |parameter| row.iter().filter(move |it| it.parameter == parameter);
        if of(self.parameter).next().is_none() {
            return self.holds_of_nothing();
        }
        of(self.parameter).any(|binding| match &self.right {
            Operand::Parameter(other, metric) => {
                of(*other).any(|other| match (&binding.member().value, &other.member().value, metric) {
                    (Value::Instance(a), Value::Instance(b), Metric::Value) => {
                        self.operator.accepts((a == b).then_some(Ordering::Equal))
                    }
                    _ => {
                        self.with_literal(binding, &Literal::new(&other.text(*metric), binding.owner.model().schema()))
                    }
                })
            }
            Operand::Literal(literal) if self.metric == Some(Metric::Unique) => self.is(is_unique(binding), literal),
            _ => self.holds_of(binding),
        })
    }

    /// For a comparison with a literal or a pattern.
    pub fn holds_of(&self, binding: &Binding<'_>) -> bool {
        match &self.right {
            Operand::Literal(literal) => self.with_literal(binding, literal),
            Operand::Pattern(pattern) => {
                pattern.is_match(&binding.text(self.metric.unwrap_or(Metric::Value)))
                    == (self.operator == Operator::Equal)
            }
            Operand::Parameter(..) => false,
        }
    }

    fn holds_of_nothing(&self) -> bool {
        match (self.metric, &self.right) {
            (Some(Metric::Exists), Operand::Literal(literal)) => self.is(false, literal),
            (Some(Metric::Size), Operand::Literal(literal)) => {
                self.operator.accepts(Some(0.0).partial_cmp(&literal.number))
            }
            _ => false,
        }
    }

    fn is(&self, truth: bool, literal: &Literal) -> bool {
        self.operator.accepts((literal.logical == Some(truth.into())).then_some(Ordering::Equal))
    }

    fn with_literal(&self, binding: &Binding<'_>, literal: &Literal) -> bool {
        let (member, schema) = (binding.member(), binding.owner.model().schema());
        let order = match (self.metric, &member.value) {
            (Some(Metric::Exists), _) => return self.is(binding.exists(), literal),
            (Some(Metric::Size), _) => literal.number.and_then(|it| (binding.size() as f64).partial_cmp(&it)),
            (Some(Metric::Type), _) | (_, Value::Instance(_)) => self.type_order(member.named, literal.named, schema),
            _ => match self.order(&member.value, literal) {
                Some(Ordering::Equal) => Some(Ordering::Equal),
                _ if self.is_whole_list(binding, literal, schema) => Some(Ordering::Equal),
                _ if self.metric.is_none() && literal.named.is_some() => {
                    self.type_order(member.named, literal.named, schema)
                }
                other => other,
            },
        };
        self.operator.accepts(order)
    }

    /// A subtype is greater than its supertype.
    fn type_order(&self, own: Option<Named>, wanted: Option<Named>, schema: &Schema) -> Option<Ordering> {
        let (own, wanted) = own.zip(wanted)?;
        // Nothing is exactly an abstract entity, and the form of mvdXML 1.0 has no way to ask for subtypes.
        let takes_subtypes = matches!(self.operator, Operator::Equal | Operator::NotEqual)
            && (wanted.is_abstract(schema) || self.metric.is_none());
        match (own.is_within(schema, wanted), wanted.is_within(schema, own)) {
            (true, is_same) if is_same || takes_subtypes => Some(Ordering::Equal),
            (true, _) => Some(Ordering::Greater),
            (false, is_above) => is_above.then_some(Ordering::Less),
        }
    }

    fn order(&self, value: &Value<'_>, literal: &Literal) -> Option<Ordering> {
        let equal_if = |is_equal: bool| is_equal.then_some(Ordering::Equal);
        match value {
            Value::Integer(number) => (*number as f64).partial_cmp(&literal.number?),
            Value::Real(number) => self.precision.order(*number, literal.number?),
            Value::Logical(logical) => equal_if(Some(*logical) == literal.logical),
            Value::Enumeration(item) => equal_if(item.eq_ignore_ascii_case(literal.text.trim_matches('.'))),
            Value::String(text) => Some((**text).cmp(&literal.text)),
            Value::Binary(bits) => {
                let hex: String = bits.to_bytes().iter().map(|byte| format!("{byte:02X}")).collect();
                equal_if(literal.text.strip_prefix('%')?.get(1..)?.eq_ignore_ascii_case(&hex))
            }
            _ => None,
        }
    }

    /// Views write a latitude as `'45, 51, 5'`.
    fn is_whole_list(&self, binding: &Binding<'_>, literal: &Literal, schema: &Schema) -> bool {
        let parts = || literal.text.split(',').map(|part| Literal::new(part.trim(), schema));
        let is_equal =
            |(member, part): (&Member<'_>, Literal)| self.order(&member.value, &part) == Some(Ordering::Equal);
        binding.members.len() > 1
            && parts().count() == binding.members.len()
            && binding.members.iter().zip(parts()).all(is_equal)
    }
}
