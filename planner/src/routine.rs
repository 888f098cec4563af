//! A schema's code, as written and as planned.

use express_parser::ir::*;

use crate::helper::Helper;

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

    pub fn numbered(ir: &Ir, number: u32) -> Option<Self> {
        let index = number as usize >> 2;
        match number % 4 {
            0 => ir.rules.ids().nth(index).map(Self::Rule),
            1 => ir.formulas.ids().nth(index).map(Self::Formula),
            2 => ir.algorithms.ids().nth(index).map(Self::Algorithm),
            _ => ir.constants.ids().nth(index).map(Self::Constant),
        }
    }

    pub fn position(self) -> (usize, usize) {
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
