//! Functions that can come to their end without a RETURN.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Literal, literal, spelling};
use crate::Span;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::*;
use crate::lexer::tokens_of;

/// A longer run of type tests is taken to be complete, which keeps the check linear.
const MOST_TYPES: usize = 256;

pub(super) fn check(ir: &Ir, function: &Algorithm) -> Option<Diagnostic> {
    function.result.as_ref()?;
    let statements = &function.body.statements;
    let way = Paths { ir, tested: tested_variables(statements) }.through(statements, &mut RuledOut::default())?;
    let start = function.span.start as usize;
    let name = tokens_of(ir.text(function.span)).nth(1)?;
    let span = Span::new(function.span.file, start + name.start..start + name.end);
    let message = format!("`{}` can come to its end without a RETURN, and then gives `?`", function.name);
    let warning = Diagnostic::warning(Code::MissingReturn, span, message)
        .with_help("put a RETURN before END_FUNCTION; if `?` is meant, write `RETURN (?);`");
    Some(way.0.into_iter().fold(warning, |warning, (span, label)| warning.with_related(span, label)))
}

/// A way to the end of some statements, by the last choice on it.
struct Way(Option<(Span, String)>);

impl Way {
    fn or(self, at: &Expr, label: impl Into<String>) -> Self {
        Self(self.0.or_else(|| Some((at.span, label.into()))))
    }
}

/// The conditions that are not TRUE at some point, since they would have led elsewhere.
#[derive(Default)]
struct RuledOut {
    /// Each with whether it stood under a NOT.
    tests: FxHashSet<(bool, Vec<String>)>,
    /// For each value, the types that it does not have.
    types: FxHashMap<Vec<String>, FxHashSet<Declared>>,
}

impl RuledOut {
    /// Adds a condition, and returns whether some possibility is left.
    fn add(&mut self, ir: &Ir, condition: &Expr) -> bool {
        let (is_negated, test) =
            if let ExprKind::Not(test) = &condition.kind { (true, &**test) } else { (false, condition) };
        if let ExprKind::Is(value, declared) = &condition.kind {
            let excluded = self.types.entry(spelling(ir, value)).or_default();
            excluded.insert(*declared);
            if excluded.len() > MOST_TYPES || is_exhausted(ir, &value.ty, excluded) {
                return false;
            }
        }
        let test = spelling(ir, test);
        self.tests.insert((is_negated, test.clone()));
        !self.tests.contains(&(!is_negated, test))
    }
}

/// Whether every value of a type has one of these.
fn is_exhausted(ir: &Ir, ty: &Type, types: &FxHashSet<Declared>) -> bool {
    let mut pending = match *ir.resolve(ty) {
        Type::Entity(entity) => vec![Declared::Entity(entity)],
        Type::Named(id) => vec![Declared::Type(id)],
        _ => return false,
    };
    let mut seen = FxHashSet::default();
    while let Some(declared) = pending.pop() {
        match declared {
            _ if types.contains(&declared) || !seen.insert(declared) => {}
            Declared::Entity(id) if ir[id].lineage.iter().any(|&it| types.contains(&Declared::Entity(it))) => {}
            Declared::Entity(id) if ir[id].is_abstract => {
                pending.extend(ir[id].subtypes.iter().copied().map(Declared::Entity))
            }
            Declared::Entity(_) => return false,
            Declared::Type(id) => match &ir[id].kind {
                NamedKind::Select(select) => pending.extend(&select.members),
                _ => return false,
            },
        }
    }
    true
}

struct Paths<'a> {
    ir: &'a Ir,
    /// The variables that some IF tests, and so may have kept within the labels of a CASE.
    tested: FxHashSet<VariableId>,
}

impl Paths<'_> {
    fn through(&self, statements: &[Statement], ruled_out: &mut RuledOut) -> Option<Way> {
        let mut last = Way(None);
        for statement in statements {
            let way = match statement {
                Statement::Return(_) => return None,
                Statement::If(condition, then, otherwise) => match self.through(then, &mut RuledOut::default()) {
                    Some(way) => way.or(condition, "nothing is returned where this is TRUE"),
                    None => {
                        ruled_out.add(self.ir, condition).then_some(())?;
                        last = self
                            .through(otherwise, ruled_out)?
                            .or(condition, "nothing is returned where this is not TRUE");
                        continue;
                    }
                },
                Statement::Case(case) => self.through_case(case)?,
                Statement::Repeat(repeat) if is_endless(repeat) => return None,
                _ => Way(None),
            };
            // The statement may have changed what was tested.
            *ruled_out = RuledOut::default();
            last = Way(way.0.or(last.0));
        }
        Some(last)
    }

    fn through_case(&self, case: &Case) -> Option<Way> {
        let (ir, selector) = (self.ir, &case.selector);
        for (labels, arm) in &case.arms {
            if let Some(way) = self.through(arm, &mut RuledOut::default()) {
                return Some(way.or(labels.first().unwrap_or(selector), "nothing is returned in this case"));
            }
        }
        let way = self.through(&case.otherwise, &mut RuledOut::default())?;
        let mut labels = case.arms.iter().flat_map(|(labels, _)| labels);
        let unmatched = "nothing is returned where no label matches this";
        if literal(selector).is_some() {
            let mut ruled_out = RuledOut::default();
            return labels.all(|label| ruled_out.add(ir, label)).then(|| way.or(selector, unmatched));
        }
        if matches!(selector.kind, ExprKind::Variable(it) if self.tested.contains(&it)) {
            return None;
        }
        let truths =
            [("TRUE", Some(true)), ("FALSE", Some(false)), ("UNKNOWN", None)].map(|it| (it.0, Literal::Logical(it.1)));
        let ty = ir.resolve(&selector.ty);
        let values = match (ty, if let Type::Named(id) = ty { Some(&ir[*id].kind) } else { None }) {
            (Type::Boolean, _) => truths[..2].to_vec(),
            (Type::Logical, _) => truths.to_vec(),
            (_, Some(NamedKind::Enumeration(enumeration))) => {
                enumeration.items.iter().map(|it| (it.name.as_str(), Literal::Item(it.item))).collect()
            }
            _ => return Some(way.or(selector, unmatched)),
        };
        let labels: FxHashSet<_> = labels.filter_map(literal).collect();
        let (missing, _) = values.iter().find(|(_, value)| !labels.contains(value))?;
        Some(way.or(selector, format!("nothing is returned where this is `{missing}`")))
    }
}

fn tested_variables(statements: &[Statement]) -> FxHashSet<VariableId> {
    let mut tested = FxHashSet::default();
    walk::statements(statements, &mut |part| {
        let walk::Part::Statement(Statement::If(condition, ..)) = part else { return };
        walk::expressions(condition, &mut |test| {
            if matches!(test.kind, ExprKind::Operation(..) | ExprKind::Interval { .. }) {
                test.kind.for_each_operand(|operand| {
                    if let ExprKind::Variable(variable) = operand.kind {
                        tested.insert(variable);
                    }
                });
            }
        });
    });
    tested
}

/// Whether only a RETURN can end it.
fn is_endless(repeat: &Repeat) -> bool {
    let is_always = |condition: &Option<Expr>, value| {
        condition.as_ref().is_none_or(|it| literal(it) == Some(Literal::Logical(Some(value))))
    };
    repeat.counter.is_none()
        && is_always(&repeat.while_condition, true)
        && is_always(&repeat.until_condition, false)
        && !escapes(&repeat.body)
}

fn escapes(statements: &[Statement]) -> bool {
    statements.iter().any(|statement| match statement {
        Statement::Escape => true,
        Statement::If(_, then, otherwise) => escapes(then) || escapes(otherwise),
        Statement::Case(case) => escapes(&case.otherwise) || case.arms.iter().any(|(_, arm)| escapes(arm)),
        _ => false,
    })
}
