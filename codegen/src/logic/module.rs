//! A function for each rule, algorithm, derived attribute and constant.

use express_parser::Span;
use express_parser::ir::*;
use express_planner::Plan;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Logic;
use super::declarations::{Declarations, Numbered};
use super::layout::{block, call, closure, slice};
use super::repr::Repr;
use super::statements::tuple;
use crate::names::{Case, Names, Scope};
use crate::selection::{Selection, derivation};

/// The runtime's functions, which one of the schema's must not hide.
const TAKEN: &[&str] = &["integer", "real", "truth"];

/// The name of each algorithm's function in `native::functions`.
pub(crate) fn function_names(names: &Names) -> FxHashMap<AlgorithmId, String> {
    let mut all: Vec<_> = names.algorithms.iter().map(|(&id, name)| (id, name)).collect();
    all.sort_unstable();
    Scope::reserving(TAKEN).names(Case::Snake, all)
}

/// The declaration that a function belongs beside.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Home {
    Owner(RuleOwner),
    Algorithm(AlgorithmId),
    Constant(ConstantId),
}

pub(super) struct Function {
    /// What its callers write before its name: `rules`, `functions`, `derived` or `constants`.
    pub group: &'static str,
    pub home: Home,
    /// The EXPRESS that it was made from.
    pub source: Span,
    pub text: String,
}

pub(crate) struct Module<'a> {
    pub(super) ir: &'a Ir,
    pub(super) plan: &'a Plan<'a>,
    names: &'a Names,
    pub(super) functions: &'a FxHashMap<AlgorithmId, String>,
    pub(super) constants: FxHashMap<ConstantId, String>,
    pub(super) declarations: Declarations<'a>,
    /// The attributes that some entity derives.
    pub(super) derivable: FxHashSet<AttributeId>,
    /// The names of rules and of derived attributes.
    scope: Scope,
    /// The name of the function that is being written.
    pub(super) current: String,
}

impl<'a> Module<'a> {
    pub fn new(
        ir: &'a Ir,
        plan: &'a Plan<'a>,
        names: &'a Names,
        functions: &'a FxHashMap<AlgorithmId, String>,
    ) -> Self {
        let derived = ir.attributes.iter().filter(|(_, attribute)| derivation(attribute).is_some());
        Self {
            ir,
            plan,
            names,
            functions,
            constants: Scope::reserving(TAKEN).names(Case::Snake, ir.constants.iter().map(|(id, it)| (id, &it.name))),
            declarations: Declarations::new(ir, names),
            derivable: derived.map(|(id, attribute)| attribute.redeclares.unwrap_or(id)).collect(),
            scope: Scope::reserving(TAKEN),
            current: String::new(),
        }
    }

    /// The function of each rule, derived attribute, algorithm and constant, and the item `NATIVE` that lists them.
    pub(super) fn translate(&mut self, selection: &Selection) -> (Vec<Function>, String) {
        let (ir, mut functions) = (self.ir, Vec::new());
        let mut rule_table = vec!["Rule::LeftOut".to_owned(); ir.rules.len()];
        for (id, rule) in ir.rules.iter().skip(selection.first_rule).filter(|(_, rule)| selection.has_rule(rule)) {
            let clauses = self.sharing_statements(id, rule);
            if clauses[0] == id {
                let (text, entries) = self.rule(&clauses);
                clauses.iter().zip(entries).for_each(|(clause, entry)| rule_table[clause.index()] = entry);
                let source = if let RuleOwner::Global(owner) = rule.owner { ir[owner].span } else { rule.span };
                functions.push(Function { group: "rules", home: Home::Owner(rule.owner), source, text });
            }
        }
        let mut formula_table = vec!["Formula::General".to_owned(); ir.formulas.len()];
        for attribute in ir.attributes.values() {
            if let Some(id) = derivation(attribute).filter(|id| selection.formulas.contains(id)) {
                let text;
                (text, formula_table[id.index()]) = self.formula(id, attribute);
                let home = Home::Owner(RuleOwner::Entity(attribute.entity));
                functions.push(Function { group: "derived", home, source: attribute.span, text });
            }
        }
        for &id in &selection.algorithms {
            let (home, text) = (Home::Algorithm(id), self.algorithm(id));
            functions.push(Function { group: "functions", home, source: ir[id].span, text });
        }
        for &id in &selection.constants {
            let (home, text) = (Home::Constant(id), self.constant(id));
            functions.push(Function { group: "constants", home, source: ir[id].span, text });
        }
        let tables = [format!("rules: {},", slice(&rule_table)), format!("formulas: {},", slice(&formula_table))];
        (functions, format!("pub static NATIVE: Native = Native {};", block(&tables)))
    }

    /// Whether an expression calls nothing and has no loop.
    pub(super) fn is_simple(&self, expr: &Expr) -> bool {
        use ExprKind::*;
        use express_parser::ir::Builtin::{Abs, Exists, Hiindex, Loindex, Nvl, Sizeof, Sqrt};

        let is_scalar = |it: &Expr| !matches!(Repr::of(self.ir, &it.ty), Repr::Entity | Repr::List(_) | Repr::Any);
        let mut is_simple = true;
        walk::expressions(expr, &mut |expr| {
            is_simple &= match &expr.kind {
                Attribute(_, AttributeRef::Known(attribute)) => !self.derivable.contains(attribute),
                Operation(_, left, right) => is_scalar(left) && is_scalar(right),
                Builtin(builtin, _) => matches!(builtin, Abs | Exists | Hiindex | Loindex | Nvl | Sizeof | Sqrt),
                Indeterminate | Logical(_) | Integer(_) | Real(_) | String(_) | Item(..) | This | Variable(_) => true,
                Group(..) | Index(..) | Not(_) | Negate(_) | Interval { .. } | Is(..) | ToDefined(..) => true,
                _ => false,
            }
        });
        is_simple
    }

    /// The clauses of a global rule that run the same statements as this one, and so share a function.
    fn sharing_statements(&self, id: RuleId, rule: &Rule) -> Vec<RuleId> {
        let own = self.plan.rule(id);
        let shares = |&other: &RuleId| {
            let other = self.plan.rule(other);
            std::ptr::eq(own.statements, other.statements) && std::ptr::eq(own.variables, other.variables)
        };
        match rule.owner {
            RuleOwner::Global(owner) if !own.statements.is_empty() => {
                self.ir[owner].rules.iter().copied().filter(shares).collect()
            }
            _ => vec![id],
        }
    }

    /// The function of one rule or of several clauses, and the entry of each in the table.
    fn rule(&mut self, clauses: &[RuleId]) -> (String, Vec<String>) {
        let (ir, plan, owner) = (self.ir, self.plan, self.ir[clauses[0]].owner);
        let name = format!("{}_{}", self.names.rule_modules[&owner], self.names.rules[&clauses[0]]);
        let name = self.scope.name(Case::Snake, &name);
        self.current.clone_from(&name);
        let conditions: Vec<_> = clauses.iter().filter_map(|&clause| plan.rule(clause).result).collect();
        let this = match owner {
            RuleOwner::Entity(_) => Repr::Entity,
            RuleOwner::Type(ty) => Repr::of(ir, &Type::Named(ty)),
            RuleOwner::Global(_) => Repr::Any,
        };
        let mut logic = Logic::new(self, plan.rule(clauses[0]), &conditions, this.clone());
        let mut lines = if this == Repr::Entity { logic.read_once(&conditions) } else { Vec::new() };
        lines.extend(logic.body(plan.rule(clauses[0]).statements));
        let mut verdicts: Vec<_> = conditions.iter().map(|condition| logic.code(condition)).collect();
        if clauses.len() > 1 {
            let pattern = |at: usize| if at + 1 < clauses.len() { at.to_string() } else { "_".to_owned() };
            let arms =
                verdicts.into_iter().enumerate().map(|(at, it)| format!("{} => {},", pattern(at), it.truth().text()));
            lines.push(format!("match clause {}", block(&arms.collect::<Vec<_>>())));
            let entries = (0..clauses.len()).map(|at| format!("Rule::Global(|cx| rules::{name}(cx, {at}))"));
            return (format!("pub fn {name}(cx: Cx, clause: usize) -> Truth {}", block(&lines)), entries.collect());
        }
        let verdict = verdicts.remove(0);
        let (variant, parameter, verdict) = match owner {
            RuleOwner::Entity(_) if verdict.repr == Repr::Bool => ("Boolean", ", this: Entity", verdict),
            RuleOwner::Entity(_) => ("Logical", ", this: Entity", verdict.truth()),
            RuleOwner::Type(_) => {
                if this != Repr::Any {
                    lines.insert(0, format!("let this: {} = this.to();", this.name("")));
                }
                ("OfValue", ", this: Any", verdict.truth())
            }
            RuleOwner::Global(_) => ("Global", "", verdict.truth()),
        };
        let result = verdict.repr.name("");
        lines.extend(verdict.lines());
        let function = format!("pub fn {name}(cx: Cx{parameter}) -> {result} {}", block(&lines));
        (function, vec![format!("Rule::{variant}(rules::{name})")])
    }

    /// The function of a derived attribute, and its entry in the table.
    fn formula(&mut self, id: FormulaId, attribute: &Attribute) -> (String, String) {
        let name = self.scope.name(Case::Snake, &format!("{}_{}", self.ir[attribute.entity].name, attribute.name));
        self.current.clone_from(&name);
        let code = self.plan.formula(id);
        let is_simple = code.statements.is_empty() && code.result.is_some_and(|value| self.is_simple(value));
        let mut logic = Logic::new(self, code, code.result.as_slice(), Repr::Entity);
        let mut lines = logic.body(code.statements);
        lines.extend(logic.values(code.result));
        let entry = format!("Formula::{}(derived::{name})", if is_simple { "Simple" } else { "Nested" });
        (format!("pub fn {name}(cx: Cx, this: Entity) -> Value {}", block(&lines)), entry)
    }

    fn constant(&mut self, id: ConstantId) -> String {
        let (code, repr, name) =
            (self.plan.constant(id), Repr::of(self.ir, &self.ir[id].ty), self.constants[&id].clone());
        self.current.clone_from(&name);
        let number = self.declarations.number(Numbered::Constant(id), &name);
        let mut logic = Logic::new(self, code, code.result.as_slice(), Repr::Any);
        let mut lines = logic.body(code.statements);
        lines.extend(code.result.map(|value| logic.code(value).into_known(&repr)));
        let value = if let [value] = &lines[..] { value.clone() } else { block(&lines) };
        let body = call("cx.constant", &[number, closure("", &value)]);
        format!("pub fn {name}<'c>(cx: Cx<'c>) -> {} {}", repr.name("'c"), block(&[body]))
    }

    fn algorithm(&mut self, id: AlgorithmId) -> String {
        let (ir, code, name) = (self.ir, self.plan.algorithm(id), &self.functions[&id]);
        self.current.clone_from(name);
        let number = self.declarations.number(Numbered::Function(id), name);
        let mut logic = Logic::new(self, code, &[], Repr::Any);
        let parameters: Vec<_> = code.variables.ids().take(ir[id].parameter_count).collect();
        let type_of = |logic: &Logic<'_, '_>, it: VariableId| logic.reprs[it.index()].name("'c");
        let typed = parameters.iter().map(|&it| format!("{}: {}", logic.binding(it, 0), type_of(&logic, it)));
        let typed: Vec<_> = ["cx: Cx<'c>".to_owned()].into_iter().chain(typed).collect();
        let (result, lines) = if let Some(result) = &ir[id].result {
            logic.result = Repr::of(ir, result);
            let arguments = slice(&parameters.iter().map(|&it| logic.variable(it).value()).collect::<Vec<_>>());
            let body = block(&logic.function_body(code.statements));
            (logic.result.name("'c"), vec![format!("cx.function({number}, {arguments}, &mut || {body})")])
        } else {
            // A procedure hands back its VAR parameters.
            let changed = parameters.iter().filter(|&&it| code.variables[it].kind == VariableKind::VarParameter);
            let (names, types): (Vec<_>, Vec<_>) =
                changed.map(|&it| (logic.variable(it).text(), type_of(&logic, it))).unzip();
            let body = block(&logic.body(code.statements));
            (tuple(&types), vec![format!("cx.procedure(&mut || {body});"), tuple(&names)])
        };
        format!("{} -> {result} {}", call(&format!("pub fn {name}<'c>"), &typed), block(&lines))
    }
}
