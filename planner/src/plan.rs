//! A schema's code, as written and as planned.

use express_parser::ir::*;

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

/// A schema's optimised code.
pub struct Plan<'a> {
    pub(crate) ir: &'a Ir,
}

impl<'a> Plan<'a> {
    /// Plans all the code of a schema.
    pub fn new(ir: &'a Ir) -> Self {
        Self { ir }
    }

    /// The runtime's tables: the declarations, and all code both as written and as planned.
    pub fn tables(&self) -> String {
        crate::tables::encode(self)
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
        routine.written(self.ir)
    }
}
