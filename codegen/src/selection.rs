//! What a module has: everything, or the entities asked for and what they need.

use std::collections::BTreeSet;

use express_parser::ir::*;
use express_planner::leaves;
use ifc_releases::Published;

use express_parser::ir::walk::{self, Part};

#[derive(Default)]
pub(crate) struct Selection {
    /// The declarations that get Rust types, with their rules.
    pub entities: BTreeSet<EntityId>,
    pub types: BTreeSet<TypeId>,
    pub global_rules: BTreeSet<GlobalRuleId>,
    /// The WHERE rules before this one are left out: in a pack, they are the schema's.
    pub first_rule: usize,
    /// What those evaluate.
    pub formulas: BTreeSet<FormulaId>,
    pub algorithms: BTreeSet<AlgorithmId>,
    pub constants: BTreeSet<ConstantId>,
    /// The entities whose direct subtypes one instance may combine.
    pub combining: BTreeSet<EntityId>,
    /// Patterns for what headers call the module's schemas, each with the schema's position.
    pub header_names: Vec<(&'static str, usize)>,
}

enum Need<'a> {
    Declared(Declared),
    Formula(FormulaId),
    Algorithm(AlgorithmId),
    Body(&'a Body),
    Expr(&'a Expr),
}

struct Selector<'a> {
    ir: &'a Ir,
    selection: Selection,
    needs: Vec<Need<'a>>,
    /// The attributes that expressions may read; none if everything is selected anyway.
    read: Option<BTreeSet<AttributeId>>,
}

impl Selection {
    pub fn new(ir: &Ir, only: Option<&[EntityId]>) -> Self {
        let mut selector =
            Selector { ir, selection: Self::default(), needs: Vec::new(), read: only.map(|_| BTreeSet::new()) };
        match only {
            Some(entities) => entities.iter().for_each(|&entity| selector.asked_for(entity)),
            None => {
                let declared = ir.entities.ids().map(Declared::Entity).chain(ir.types.ids().map(Declared::Type));
                selector.needs.extend(declared.map(Need::Declared).chain(ir.algorithms.ids().map(Need::Algorithm)));
                ir.constants.ids().for_each(|constant| selector.constant(constant));
            }
        }
        selector.satisfy();
        for (id, rule) in ir.global_rules.iter() {
            if rule.entities.iter().all(|entity| selector.selection.entities.contains(entity)) {
                selector.selection.global_rules.insert(id);
                selector.needs.push(Need::Body(&rule.body));
                selector.rules(&rule.rules);
            }
        }
        selector.satisfy();
        selector.selection.for_schemas(ir, std::slice::from_ref(ir))
    }

    /// Adds what depends on the schemas that the module reads, which are `ir` or were merged into it.
    pub fn for_schemas(self, ir: &Ir, schemas: &[Ir]) -> Self {
        let position = |wanted| schemas.iter().position(|it| published(it) == Some(wanted));
        let header_names = Published::header_names().filter_map(|(pattern, it)| Some((pattern, position(it)?)));
        Self { combining: crate::combining::supertypes(ir, schemas), header_names: header_names.collect(), ..self }
    }

    /// The rules that packs have added to a schema, and what they evaluate.
    pub fn of_addition(ir: &Ir) -> Self {
        let first_rule = ir.addition.as_ref().map_or(0, |it| it.own.rules);
        let selection = Self { first_rule, ..Self::default() };
        let mut selector = Selector { ir, selection, needs: Vec::new(), read: Some(BTreeSet::new()) };
        for rule in ir.rules.values().skip(first_rule) {
            selector.needs.push(Need::Expr(&rule.condition));
            match rule.owner {
                RuleOwner::Entity(id) => _ = selector.selection.entities.insert(id),
                RuleOwner::Global(id) if selector.selection.global_rules.insert(id) => {
                    selector.needs.push(Need::Body(&ir[id].body));
                }
                RuleOwner::Global(_) | RuleOwner::Type(_) => {}
            }
        }
        selector.satisfy();
        selector.selection
    }

    /// Whether a type has a Rust type in the module.
    pub fn has_type(&self, ty: &Type) -> bool {
        match declaration(ty) {
            Some(Declared::Entity(entity)) => self.entities.contains(&entity),
            Some(Declared::Type(ty)) => self.types.contains(&ty),
            None => true,
        }
    }

    pub fn has_rule(&self, rule: &Rule) -> bool {
        match rule.owner {
            RuleOwner::Entity(entity) => self.entities.contains(&entity),
            RuleOwner::Type(ty) => self.types.contains(&ty),
            RuleOwner::Global(rule) => self.global_rules.contains(&rule),
        }
    }
}

/// The schema of the catalogue that this is.
pub(crate) fn published(ir: &Ir) -> Option<Published> {
    Published::of_schema(&ir.root().name, ir.entities.len())
}

pub(crate) fn derivation(attribute: &Attribute) -> Option<FormulaId> {
    if let AttributeKind::Derived(formula) = attribute.kind { Some(formula) } else { None }
}

/// The entity or the named type that a type is, or is an aggregate of.
fn declaration(ty: &Type) -> Option<Declared> {
    match ty {
        Type::Entity(entity) => Some(Declared::Entity(*entity)),
        Type::Named(ty) => Some(Declared::Type(*ty)),
        Type::Aggregate(aggregate) => declaration(&aggregate.member),
        _ => None,
    }
}

impl<'a> Selector<'a> {
    /// Inverses are followed only from the entities asked for. From all, they would reach nearly the whole schema.
    fn asked_for(&mut self, entity: EntityId) {
        self.needs.push(Need::Declared(Declared::Entity(entity)));
        self.ir[entity].inverses.iter().for_each(|&inverse| self.ty(&self.ir[inverse].ty));
    }

    fn satisfy(&mut self) {
        let ir = self.ir;
        while let Some(need) = self.needs.pop() {
            match need {
                Need::Declared(Declared::Entity(id)) if self.selection.entities.insert(id) => self.entity(&ir[id]),
                Need::Declared(Declared::Type(id)) if self.selection.types.insert(id) => self.named_type(&ir[id]),
                Need::Formula(id) if self.selection.formulas.insert(id) => self.needs.push(Need::Expr(&ir[id].value)),
                Need::Algorithm(id) if self.selection.algorithms.insert(id) => {
                    self.needs.push(Need::Body(&ir[id].body))
                }
                Need::Declared(_) | Need::Formula(_) | Need::Algorithm(_) => {}
                Need::Body(body) => walk::statements(&body.statements, &mut |part| self.part(part)),
                Need::Expr(expr) => walk::expressions(expr, &mut |expr| self.expression(expr)),
            }
        }
    }

    fn ty(&mut self, ty: &Type) {
        self.needs.extend(declaration(ty).map(Need::Declared));
    }

    fn rules(&mut self, rules: &[RuleId]) {
        self.needs.extend(rules.iter().map(|&rule| Need::Expr(&self.ir[rule].condition)));
    }

    fn entity(&mut self, entity: &Entity) {
        self.needs.extend(entity.supertypes.iter().map(|&it| Need::Declared(Declared::Entity(it))));
        self.rules(&entity.rules);
        for &id in &entity.attributes {
            let attribute = &self.ir[id];
            if matches!(attribute.kind, AttributeKind::Explicit { .. } | AttributeKind::Derived(_)) {
                self.ty(&attribute.ty);
                self.needs.extend(derivation(attribute).map(Need::Formula));
                self.reads(attribute.redeclares.unwrap_or(id));
            }
        }
    }

    fn named_type(&mut self, ty: &NamedType) {
        self.rules(&ty.rules);
        match &ty.kind {
            NamedKind::Defined(underlying) => self.ty(underlying),
            NamedKind::Select(select) => self.needs.extend(leaves(self.ir, select).into_iter().map(Need::Declared)),
            NamedKind::Enumeration(_) | NamedKind::External => {}
        }
    }

    /// An instance of any entity may be read, so every derivation of the attribute is needed.
    fn reads(&mut self, origin: AttributeId) {
        if self.read.as_mut().is_some_and(|read| read.insert(origin)) {
            let forms =
                self.ir.attributes.iter().filter(|(id, attribute)| attribute.redeclares.unwrap_or(*id) == origin);
            self.needs.extend(forms.filter_map(|(_, attribute)| derivation(attribute)).map(Need::Formula));
        }
    }

    fn attribute(&mut self, attribute: AttributeRef) {
        let (AttributeRef::Known(id) | AttributeRef::SameName(id)) = attribute;
        self.reads(id);
        if matches!(attribute, AttributeRef::SameName(_)) && self.read.is_some() {
            for (other, attribute) in self.ir.attributes.iter() {
                if attribute.name.eq_ignore_ascii_case(&self.ir[id].name) {
                    self.reads(attribute.redeclares.unwrap_or(other));
                }
            }
        }
    }

    fn constant(&mut self, constant: ConstantId) {
        if self.selection.constants.insert(constant) {
            self.needs.push(Need::Expr(&self.ir[constant].formula.value));
        }
    }

    fn part(&mut self, part: Part<'a>) {
        match part {
            Part::Statement(Statement::Call(procedure, _)) => self.needs.push(Need::Algorithm(*procedure)),
            Part::Statement(_) => {}
            Part::Expr(expr) => self.needs.push(Need::Expr(expr)),
            Part::Place(place) => place.path.iter().for_each(|step| {
                if let Step::Attribute(attribute) = step {
                    self.attribute(*attribute);
                }
            }),
        }
    }

    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Constant(constant) => self.constant(*constant),
            ExprKind::Attribute(_, attribute) => self.attribute(*attribute),
            ExprKind::Call(function, _) => self.needs.push(Need::Algorithm(*function)),
            _ => {}
        }
    }
}
