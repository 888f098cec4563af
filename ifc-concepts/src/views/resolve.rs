//! From a rule's text and its template to a query.

use express_runtime::Schema;
use express_runtime::reflect::Named;

use super::compare::{Comparison, Literal, OWN, Operand, Parameter, Precision};
use super::query::{Query, Step, Target};
use super::scope::{Branch, Scope};
use super::syntax::{self, Logic, Metric, Operator, Right, Subject, Written};
use crate::document::{excerpt, one_line};
use crate::nearest::hint;
use crate::patterns::Patterns;

/// The parameter of a Constraint's bare metric. No RuleID is empty.
const BARE: &str = "";

impl Query {
    /// In a Constraint, `own` is the branch that a bare metric speaks of, and `prefix` that of its template.
    pub fn new(
        text: &str,
        scope: &Scope,
        schema: &Schema,
        patterns: &Patterns,
        precision: Precision,
        own: Option<usize>,
        prefix: &str,
    ) -> Result<Self, String> {
        let mut known = Vec::new();
        rule_ids(scope, true, &mut known);
        let mut resolver =
            Resolver { schema, patterns, scope, known, parameters: vec!["SELF".to_owned()], own, prefix, precision };
        let logic = syntax::parse(text)?.try_map(&mut |written| resolver.comparison(written))?;
        let parameters = resolver.parameters;
        let mut pruner = Pruner { parameters: &parameters, places: 0, bound: Vec::new() };
        let mut root = pruner.target(scope, own);
        root.binds = None;
        settle_owners(&mut root, &pruner.bound);
        let needed =
            logic.conjuncts().into_iter().filter_map(|it| if let Logic::Leaf(it) = it { Some(it) } else { None });
        let filters = needed.filter(|it| it.needs_a_value()).cloned().collect();
        Ok(Self { text: one_line(text), logic, parameters, root, filters })
    }
}

struct RuleId<'a> {
    name: &'a str,
    /// Whether the schema has all of the way to it, and every type that it may be.
    is_reached: bool,
    is_instance: bool,
}

fn rule_ids<'a>(scope: &'a Scope, is_reached: bool, known: &mut Vec<RuleId<'a>>) {
    let is_entity = |scope: &Scope| matches!(scope.named, Some(Named::Entity(_)));
    for branch in &scope.branches {
        let is_reached = is_reached && branch.attribute.is_some();
        known.extend(branch.rule_id.as_deref().map(|name| RuleId {
            name,
            is_reached: is_reached && branch.scopes.iter().all(|it| it.named.is_some()),
            is_instance: !branch.scopes.is_empty() && branch.scopes.iter().all(is_entity),
        }));
        for inner in &branch.scopes {
            let is_reached = is_reached && inner.named.is_some();
            known.extend(inner.rule_id.as_deref().map(|name| RuleId {
                name,
                is_reached,
                is_instance: is_entity(inner),
            }));
            rule_ids(inner, is_reached, known);
        }
    }
}

struct Resolver<'a> {
    schema: &'a Schema,
    patterns: &'a Patterns,
    scope: &'a Scope,
    known: Vec<RuleId<'a>>,
    parameters: Vec<String>,
    own: Option<usize>,
    prefix: &'a str,
    precision: Precision,
}

impl Resolver<'_> {
    fn comparison(&mut self, written: &Written) -> Result<Comparison, String> {
        let (parameter, metric) = (self.parameter(&written.left)?, written.left.metric);
        // An instance is only ever compared with the name of an entity.
        let ids = || self.known.iter().filter(|it| it.name == self.parameters[parameter]);
        let is_instance = ids().next().is_some() && ids().all(|it| it.is_instance);
        let asked =
            if is_instance && matches!(metric, None | Some(Metric::Value)) { Some(Metric::Type) } else { metric };
        let right = match &written.right {
            Right::Text(text) => self.literal(text, asked)?,
            Right::Subject(Subject { name: Some(word), metric: None }) if !self.is_known(word) => {
                self.literal(word, asked)?
            }
            Right::Subject(other) => Operand::Parameter(self.parameter(other)?, other.metric.unwrap_or(Metric::Value)),
            Right::Pattern(_) if !matches!(written.operator, Operator::Equal | Operator::NotEqual) => {
                return Err("a regular expression has no order".to_owned());
            }
            Right::Pattern(pattern) => {
                let compiled = self.patterns.compile(&syntax::with_unicode_classes(pattern));
                Operand::Pattern(
                    compiled.map_err(|why| format!("the pattern `{}` cannot be used: {why}", excerpt(pattern)))?,
                )
            }
        };
        let (text, operator, precision) = (written.text.clone(), written.operator, self.precision);
        Ok(Comparison { text, parameter, metric, operator, right, precision })
    }

    fn literal(&self, text: &str, metric: Option<Metric>) -> Result<Operand, String> {
        let literal = Literal::new(text, self.schema);
        match metric {
            Some(Metric::Type) if literal.named.is_none() => {
                let hint = hint(text, Named::all(self.schema).map(|it| it.name(self.schema)));
                Err(format!("{} has no entity or type `{text}`{hint}", self.schema.name()))
            }
            Some(Metric::Size) if literal.number.is_none() => Err(format!("the size `{text}` is no number")),
            Some(Metric::Exists | Metric::Unique) if literal.logical.is_none() => {
                Err(format!("`{text}` is neither TRUE nor FALSE"))
            }
            _ => Ok(Operand::Literal(literal)),
        }
    }

    fn is_known(&self, name: &str) -> bool {
        self.known.iter().any(|it| it.name.strip_prefix(self.prefix) == Some(name))
    }

    fn parameter(&mut self, subject: &Subject) -> Result<Parameter, String> {
        let id = match subject.name.as_deref() {
            Some(name) if self.is_known(name) => format!("{}{name}", self.prefix),
            Some(name) if name.eq_ignore_ascii_case("SELF") => return Ok(OWN),
            Some(name) if self.scope.rule_id.as_deref() == Some(&format!("{}{name}", self.prefix)) => return Ok(OWN),
            Some(name) => {
                let hint = hint(name, self.known.iter().map(|it| it.name));
                return Err(format!("the template has no RuleID `{name}`{hint}"));
            }
            None if self.own.is_some() => BARE.to_owned(),
            None => return Ok(OWN),
        };
        if id != BARE && !self.known.iter().any(|it| it.name == id && it.is_reached) {
            return Err(format!("{} lacks a part of the way to `{id}`", self.schema.name()));
        }
        Ok(self.parameters.iter().position(|it| *it == id).unwrap_or_else(|| {
            self.parameters.push(id);
            self.parameters.len() - 1
        }))
    }
}

struct Pruner<'a> {
    parameters: &'a [String],
    places: usize,
    /// Each parameter, once for each rule that binds it.
    bound: Vec<Parameter>,
}

impl Pruner<'_> {
    fn bind(&mut self, rule_id: Option<&str>) -> Option<Parameter> {
        let parameter = (1..self.parameters.len()).find(|&it| Some(&*self.parameters[it]) == rule_id);
        self.bound.extend(parameter);
        parameter
    }

    fn target(&mut self, scope: &Scope, own: Option<usize>) -> Target {
        let branches = scope.branches.iter().enumerate();
        let mut steps: Vec<_> = branches.filter_map(|(at, branch)| self.step(branch, own == Some(at))).collect();
        // A name is compared before the members beside it are walked.
        steps.sort_by_key(|step| step.targets.iter().any(|target| !target.steps.is_empty()));
        Target { named: scope.named, binds: None, steps, constraints: scope.constraints.clone() }
    }

    fn step(&mut self, branch: &Branch, is_own: bool) -> Option<Step> {
        self.places += 1;
        let (place, first, attribute) = (self.places, self.bound.len(), branch.attribute?);
        let ids = [branch.rule_id.as_deref(), is_own.then_some(BARE)];
        let binds = ids.into_iter().filter_map(|id| self.bind(id)).collect();
        let mut targets = Vec::new();
        for scope in branch.scopes.iter().filter(|scope| scope.named.is_some()) {
            targets.push(Target { binds: self.bind(scope.rule_id.as_deref()), ..self.target(scope, None) });
        }
        let owns = self.bound[first..].to_vec();
        (!owns.is_empty()).then_some(Step { place, attribute, binds, targets, owns })
    }
}

/// Leaves each step only the parameters that nothing outside it binds.
fn settle_owners(target: &mut Target, all: &[Parameter]) {
    let count = |list: &[Parameter], parameter| list.iter().filter(|&&it| it == parameter).count();
    for step in &mut target.steps {
        let here = step.owns.clone();
        step.owns.retain(|&parameter| count(&here, parameter) == count(all, parameter));
        step.targets.iter_mut().for_each(|inner| settle_owners(inner, all));
    }
}
