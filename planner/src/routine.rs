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
pub enum Routine {
    /// A WHERE rule.
    Rule(RuleId),
    /// A derived attribute, a bound or a width.
    Formula(FormulaId),
    /// A function or a procedure.
    Algorithm(AlgorithmId),
    /// A constant of a schema.
    Constant(ConstantId),
}

impl Routine {
    /// The routine that the tables know by this position.
    pub(crate) fn of(ir: &Ir, routine: express_tables::Routine) -> Option<Self> {
        let (_, index) = routine.position();
        match routine {
            express_tables::Routine::Rule(_) => ir.rules.ids().nth(index).map(Self::Rule),
            express_tables::Routine::Formula(_) => ir.formulas.ids().nth(index).map(Self::Formula),
            express_tables::Routine::Function(_) => ir.algorithms.ids().nth(index).map(Self::Algorithm),
            express_tables::Routine::Constant(_) => ir.constants.ids().nth(index).map(Self::Constant),
        }
    }

    pub(crate) fn in_tables(self) -> express_tables::Routine {
        match self {
            Self::Rule(id) => express_tables::Routine::Rule((id.index() as u32).into()),
            Self::Formula(id) => express_tables::Routine::Formula((id.index() as u32).into()),
            Self::Algorithm(id) => express_tables::Routine::Function(id.index() as u32),
            Self::Constant(id) => express_tables::Routine::Constant(id.index() as u32),
        }
    }

    pub(crate) fn counts(ir: &Ir) -> [u32; express_tables::Routine::KINDS] {
        [ir.rules.len(), ir.formulas.len(), ir.algorithms.len(), ir.constants.len()].map(|count| count as u32)
    }

    /// Its code as it is written.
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
    /// What was done to it, in words for the schema's author.
    pub rewrites: Vec<&'static str>,
    /// What gives the same as a written QUERY faster, by the QUERY's variable.
    pub queries: Vec<(VariableId, Expr)>,
}
