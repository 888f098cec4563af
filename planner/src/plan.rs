//! The plan of a whole schema, made a routine at a time.

use std::borrow::Cow;
use std::sync::OnceLock;

use express_parser::Beside;
use express_parser::ir::*;
use express_tables::code::Forms;
use express_tables::declarations::Declarations;

use crate::cost::Costs;
use crate::helper::{Kept, Shape};
use crate::routine::{Code, Planned, Routine};
use crate::{shapes, tables};

/// A schema's optimised code. A routine is planned when it is first asked for, and the same whenever that is.
pub struct Plan<'a> {
    pub(crate) ir: Cow<'a, Ir>,
    planned: [Vec<OnceLock<Option<Box<Planned>>>>; express_tables::Routine::KINDS],
    function_costs: Vec<OnceLock<u32>>,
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

    /// The runtime's tables as text: the declarations, and all code both as written and as planned.
    pub fn tables(&self) -> String {
        let routines = express_tables::Routine::all(Routine::counts(&self.ir));
        let declarations = Declarations { corrections: self.correction_tables(), ..self.declarations() };
        express_tables::write(&declarations, routines.filter_map(|routine| self.forms(routine)))
    }

    /// The tables of the corrected conditions of the rules with known defects, which are compiled beside the schema.
    /// There are none if the schema was so changed that the corrections do not fit it.
    pub fn correction_tables(&self) -> Option<String> {
        let add = |beside: Beside, (rule, condition): &(RuleId, String)| {
            let this = if let RuleOwner::Entity(entity) = self.ir[*rule].owner { Some(entity) } else { None };
            beside.expression(self.ir.rule_name(*rule), condition, this)
        };
        let beside = Some(self.ir.corrections.iter().fold(Beside::new(), add)).filter(|it| !it.is_empty())?;
        Some(Plan::owning(beside.compile(&self.ir).ok()?.ir).pack_tables())
    }

    /// The same without the code, for a schema whose rules are never run.
    pub fn tables_without_code(&self) -> String {
        express_tables::write(&self.declarations(), std::iter::empty())
    }

    /// The declarations as the runtime takes them.
    pub fn declarations(&self) -> Declarations {
        tables::declarations(&self.ir)
    }

    /// What packs and expressions have added to the schema, as the runtime takes it.
    ///
    /// # Panics
    /// If the IR is a plain schema's.
    pub fn addition(&self) -> express_tables::addition::Addition {
        tables::addition(&self.ir, self.ir.addition.as_ref().expect("an IR that was compiled beside a schema"))
    }

    /// The [addition](Self::addition) and its code as text.
    pub fn pack_tables(&self) -> String {
        let addition = self.addition();
        express_tables::write(&addition, addition.added_routines().filter_map(|routine| self.forms(routine)))
    }

    /// The IR that it is the plan of.
    pub fn ir(&self) -> &Ir {
        &self.ir
    }

    /// A routine's code as the runtime takes it, if the schema has that routine.
    pub fn forms(&self, routine: express_tables::Routine) -> Option<Forms> {
        Routine::of(&self.ir, routine).map(|routine| tables::forms(&self.ir, routine, self.planned(routine)))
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

    /// What the helper of this number keeps, if that is all that it does.
    pub fn kept(&self, helper: u32) -> Option<Kept<'_>> {
        let (routine, index) = express_tables::Routine::of_helper(helper);
        match &self.planned(Routine::of(&self.ir, routine)?)?.helpers[index].shape {
            Shape::Remembered(value) => Some(Kept::ByCaptures(value)),
            Shape::ByEntity(_) => Some(Kept::ByEntity),
            _ => None,
        }
    }

    pub(crate) fn code(&self, routine: Routine) -> Code<'_> {
        match self.planned(routine) {
            Some(it) => Code { variables: &it.variables, statements: &it.statements, result: it.result.as_ref() },
            None => routine.written(&self.ir),
        }
    }

    pub(crate) fn planned(&self, routine: Routine) -> Option<&Planned> {
        let (kind, index) = routine.in_tables().position();
        let costs = Costs { ir: &self.ir, of_functions: &self.function_costs };
        self.planned[kind][index].get_or_init(|| shapes::plan(&self.ir, costs, routine).map(Box::new)).as_deref()
    }
}
