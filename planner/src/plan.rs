//! A schema's code, as written and as planned.

use std::borrow::Cow;
use std::sync::OnceLock;

use express_parser::ir::*;

use crate::helper::Helper;
use crate::{shapes, tables};

/// The code of one rule, formula, algorithm or constant.
#[derive(Clone, Copy)]
pub struct Code<'a> {
    /// Parameters first. Planned code has the written variables, and its own after them.
    pub variables: &'a Arena<Variable>,
    /// An algorithm's statements, or those that a global rule runs before its condition.
    pub statements: &'a [Statement],
    /// A rule's condition, or the value of a formula or a constant.
    pub result: Option<&'a Expr>,
}

/// Whatever has [`Code`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Routine {
    Rule(RuleId),
    Formula(FormulaId),
    Algorithm(AlgorithmId),
    Constant(ConstantId),
}

impl Routine {
    pub fn all(ir: &Ir) -> impl Iterator<Item = Self> + use<> {
        let (rules, formulas) = (ir.rules.ids().map(Self::Rule), ir.formulas.ids().map(Self::Formula));
        let (algorithms, constants) =
            (ir.algorithms.ids().map(Self::Algorithm), ir.constants.ids().map(Self::Constant));
        rules.chain(formulas).chain(algorithms).chain(constants)
    }

    /// Its number in the runtime: its index, above two bits for its kind.
    pub fn number(self) -> u32 {
        let (kind, index) = self.position();
        (index << 2 | kind) as u32
    }

    fn numbered(ir: &Ir, number: u32) -> Option<Self> {
        let index = number as usize >> 2;
        match number % 4 {
            0 => ir.rules.ids().nth(index).map(Self::Rule),
            1 => ir.formulas.ids().nth(index).map(Self::Formula),
            2 => ir.algorithms.ids().nth(index).map(Self::Algorithm),
            _ => ir.constants.ids().nth(index).map(Self::Constant),
        }
    }

    fn position(self) -> (usize, usize) {
        match self {
            Self::Rule(id) => (0, id.index()),
            Self::Formula(id) => (1, id.index()),
            Self::Algorithm(id) => (2, id.index()),
            Self::Constant(id) => (3, id.index()),
        }
    }

    pub fn counts(ir: &Ir) -> [usize; 4] {
        [ir.rules.len(), ir.formulas.len(), ir.algorithms.len(), ir.constants.len()]
    }

    pub fn written(self, ir: &Ir) -> Code<'_> {
        let (variables, statements, result) = match self {
            Self::Rule(id) => match ir[id].owner {
                RuleOwner::Global(it) => (&ir[it].body.variables, &ir[it].body.statements[..], Some(&ir[id].condition)),
                RuleOwner::Entity(_) | RuleOwner::Type(_) => (&ir[id].variables, &[][..], Some(&ir[id].condition)),
            },
            Self::Formula(id) => (&ir[id].variables, &[][..], Some(&ir[id].value)),
            Self::Algorithm(id) => (&ir[id].body.variables, &ir[id].body.statements[..], None),
            Self::Constant(id) => (&ir[id].formula.variables, &[][..], Some(&ir[id].formula.value)),
        };
        Code { variables, statements, result }
    }
}

/// The code of a routine that has some shape.
pub(crate) struct Planned {
    pub variables: Arena<Variable>,
    pub statements: Vec<Statement>,
    pub result: Option<Expr>,
    pub helpers: Vec<Helper>,
    /// What gives the same as a written QUERY faster, by the QUERY's variable.
    pub queries: Vec<(VariableId, Expr)>,
}

/// A schema's optimised code. A routine is planned when it is first asked for, and the same whenever that is.
pub struct Plan<'a> {
    pub(crate) ir: Cow<'a, Ir>,
    planned: [Vec<OnceLock<Option<Box<Planned>>>>; 4],
    pub(crate) function_costs: Vec<OnceLock<u32>>,
}

impl<'a> Plan<'a> {
    /// The plan of a schema.
    pub fn new(ir: &'a Ir) -> Self {
        Self::of(Cow::Borrowed(ir))
    }

    /// The same, where the plan keeps the schema.
    pub fn owning(ir: Ir) -> Self {
        Self::of(Cow::Owned(ir))
    }

    /// A plan that changes nothing, for tests to compare with.
    pub fn as_written(ir: &'a Ir) -> Self {
        let plan = Self::new(ir);
        plan.planned.iter().flatten().for_each(|planned| _ = planned.set(None));
        plan
    }

    fn of(ir: Cow<'a, Ir>) -> Self {
        let planned = Routine::counts(&ir).map(|count| (0..count).map(|_| OnceLock::new()).collect());
        Self { planned, function_costs: vec![OnceLock::new(); ir.algorithms.len()], ir }
    }

    /// The runtime's tables: the declarations, and all code both as written and as planned.
    pub fn tables(&self) -> String {
        let mut tables = self.declarations();
        Routine::all(&self.ir).for_each(|routine| tables::add_code(self, routine, &mut tables));
        tables
    }

    /// The tables without their code.
    pub fn declarations(&self) -> String {
        tables::declarations(&self.ir)
    }

    /// The code of the routine with this number in the runtime; empty if there is none.
    pub fn code_line(&self, number: u32) -> String {
        Routine::numbered(&self.ir, number).map(|routine| tables::code_line(self, routine)).unwrap_or_default()
    }

    /// A WHERE rule. Each clause of a global rule has its own statements.
    pub fn rule(&self, id: RuleId) -> Code<'_> {
        self.code(Routine::Rule(id))
    }

    /// A derived attribute, a bound or a width.
    pub fn formula(&self, id: FormulaId) -> Code<'_> {
        self.code(Routine::Formula(id))
    }

    /// A function or a procedure.
    pub fn algorithm(&self, id: AlgorithmId) -> Code<'_> {
        self.code(Routine::Algorithm(id))
    }

    /// A constant of a schema.
    pub fn constant(&self, id: ConstantId) -> Code<'_> {
        self.code(Routine::Constant(id))
    }

    fn code(&self, routine: Routine) -> Code<'_> {
        match self.planned(routine) {
            Some(it) => Code { variables: &it.variables, statements: &it.statements, result: it.result.as_ref() },
            None => routine.written(&self.ir),
        }
    }

    pub(crate) fn planned(&self, routine: Routine) -> Option<&Planned> {
        let (kind, index) = routine.position();
        self.planned[kind][index].get_or_init(|| shapes::plan(self, routine).map(Box::new)).as_deref()
    }
}
