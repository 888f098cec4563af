//! Which declarations a long form has.

use express_parser::ir::links::Need;
use express_parser::ir::*;
use rustc_hash::FxHashSet;

use super::text;

pub(super) struct Contents<'a> {
    ir: &'a Ir,
    found: FxHashSet<Need>,
    /// Whether the schema is a long form already, and is wanted whole.
    pub is_unchanged: bool,
}

impl<'a> Contents<'a> {
    /// All that the root schema interfaces, or else what `only` needs.
    pub fn new(ir: &'a Ir, only: &[EntityId]) -> Self {
        let is_unchanged = only.is_empty() && ir.schemas.len() == 1;
        let mut contents = Self { ir, found: FxHashSet::default(), is_unchanged };
        let mut seeds = if only.is_empty() { contents.whole() } else { contents.held_by(only) };
        while !seeds.is_empty() {
            let admits = |need| match need {
                Need::Attribute(id) => only.is_empty() || !is_idle_inverse(ir, id),
                Need::Rule(_) => !ir.links.foreign.contains(&need),
                _ => true,
            };
            ir.close_over(&mut contents.found, seeds, admits);
            seeds = contents.still_lacking();
        }
        if !is_unchanged {
            contents.drop_idle_selects(only.is_empty());
        }
        contents
    }

    pub fn has(&self, need: Need) -> bool {
        self.found.contains(&need) && !self.is_external(need)
    }

    /// Whether files may hold it. What is not interfaced is written only because other text needs it.
    pub fn is_usable(&self, need: Need) -> bool {
        self.found.contains(&need) && !self.ir.links.foreign.contains(&need)
    }

    /// Whether a select lists this member of its own.
    pub fn is_listed(&self, member: Declared) -> bool {
        match member {
            Declared::Type(id) if let Some(select) = self.ir.select_of(id) => {
                select.leaves.iter().any(|&leaf| self.is_listed(leaf))
            }
            _ => self.is_usable(member.into()) || self.is_external(member.into()),
        }
    }

    fn is_external(&self, need: Need) -> bool {
        matches!(need, Need::Type(id) if matches!(self.ir[id].kind, NamedKind::External))
    }

    /// Every entity, type and rule that is interfaced, and the root schema's own code, called or not.
    fn whole(&self) -> Vec<Need> {
        let ir = self.ir;
        let algorithms =
            ir.algorithms.iter().filter(|(_, it)| it.schema.index() == 0).map(|(id, _)| Need::Algorithm(id));
        let constants = ir.constants.iter().filter(|(_, it)| it.schema.index() == 0).map(|(id, _)| Need::Constant(id));
        let others = (ir.entities.ids().map(Need::Entity))
            .chain(ir.types.ids().map(Need::Type))
            .chain(ir.global_rules.ids().map(Need::Rule));
        others
            .filter(|&need| !ir.links.foreign.contains(&need) && !self.is_external(need))
            .chain(algorithms)
            .chain(constants)
            .collect()
    }

    /// The entities, and all that their records may hold or refer to, through every member of a select.
    fn held_by(&self, entities: &[EntityId]) -> Vec<Need> {
        let ir = self.ir;
        let mut pending: Vec<_> = entities.iter().copied().map(Type::Entity).collect();
        let mut held = FxHashSet::default();
        let mut is_new = |need| !ir.links.foreign.contains(&need) && held.insert(need);
        while let Some(ty) = pending.pop() {
            match ty {
                Type::Aggregate(aggregate) => pending.push(aggregate.member.clone()),
                Type::Entity(id) if is_new(Need::Entity(id)) => {
                    let stored = ir[id].slots.iter().map(|slot| &ir[slot.current]);
                    let stored = stored.filter(|it| matches!(it.kind, AttributeKind::Explicit { .. }));
                    pending.extend(stored.map(|attribute| attribute.ty.clone()));
                }
                Type::Named(id) if is_new(Need::Type(id)) => match &ir[id].kind {
                    NamedKind::Defined(underlying) => pending.push(underlying.clone()),
                    NamedKind::Select(select) => {
                        pending.extend(select.members.iter().map(|&member| Type::from(member)))
                    }
                    NamedKind::Enumeration(_) | NamedKind::External => {}
                },
                _ => {}
            }
        }
        held.into_iter().collect()
    }

    /// What the declarations so far need, though they do not name it.
    fn still_lacking(&self) -> Vec<Need> {
        let ir = self.ir;
        let name = |id: AttributeId| ir[id].name.to_ascii_lowercase();
        let (mut read, mut declared) = (FxHashSet::default(), FxHashSet::default());
        for need in &self.found {
            match *need {
                Need::Reading { attribute, .. } => _ = read.insert(name(attribute)),
                Need::Attribute(attribute) => _ = declared.insert(name(attribute)),
                _ => {}
            }
        }
        let mut lacking = Vec::new();
        for &need in &self.found {
            match need {
                Need::Reading { attribute, is_guarded: false } if !declared.contains(&name(attribute)) => {
                    lacking.push(Need::Entity(ir[attribute].entity));
                }
                Need::Entity(id) => {
                    let is_of_use = |&&id: &&AttributeId| match ir[id].kind {
                        AttributeKind::Inverse { entity, .. } => {
                            self.has(Need::Entity(entity)) || read.contains(&name(id))
                        }
                        _ => false,
                    };
                    lacking.extend(ir[id].attributes.iter().filter(is_of_use).map(|&id| Need::Attribute(id)));
                    let expressions = ir[id].constraints.iter().flat_map(|constraint| &constraint.expression);
                    expressions.for_each(|expression| self.add_partners(expression, &mut lacking));
                }
                _ => {}
            }
        }
        lacking.retain(|need| !self.found.contains(need));
        lacking
    }

    /// A subtype that must go AND another would be set free if the other were left out.
    fn add_partners(&self, expression: &SubtypeExpr, lacking: &mut Vec<Need>) {
        let is_there = |operand: &SubtypeExpr| subtypes(operand).into_iter().any(|id| self.has(Need::Entity(id)));
        if let SubtypeExpr::And(operands) = expression
            && is_there(expression)
        {
            let missing = operands.iter().filter(|operand| !is_there(operand));
            lacking.extend(missing.flat_map(|operand| subtypes(operand).first().copied()).map(Need::Entity));
        }
        operands(expression).iter().for_each(|operand| self.add_partners(operand, lacking));
    }

    /// Drops the selects that nothing names. Most are extensions, whose members their bases now list.
    fn drop_idle_selects(&mut self, keeps_visible: bool) {
        let ir = self.ir;
        let is_select = |need: &Need| matches!(*need, Need::Type(id) if ir.select_of(id).is_some());
        let (selects, others): (Vec<_>, Vec<_>) = self.found.iter().copied().partition(is_select);
        let quoted: FxHashSet<_> = self.found.iter().flat_map(|&need| text::quoted_names(ir, need)).collect();
        let is_wanted = |&need: &Need| {
            let Need::Type(id) = need else { return false };
            let is_extension = matches!(&ir[id].kind, NamedKind::Select(select) if select.based_on.is_some());
            let mut names = ir[id].qualified_names.iter().filter_map(|name| name.rsplit('.').next());
            let is_visible = keeps_visible && !is_extension && ir.links.visible.contains(&need);
            (is_visible || names.any(|name| quoted.contains(name))) && self.is_listed(Declared::Type(id))
        };
        let named = others.iter().flat_map(|&need| ir.needs(need)).filter(is_select);
        let mut pending: Vec<_> = named.chain(selects.into_iter().filter(is_wanted)).collect();
        let mut kept = FxHashSet::default();
        while let Some(need) = pending.pop() {
            let Need::Type(id) = need else { continue };
            if kept.insert(need) {
                let select = if let NamedKind::Select(select) = &ir[id].kind { Some(select) } else { None };
                let base = select.and_then(|select| select.based_on).map(Need::Type);
                let members = select.iter().flat_map(|select| &select.members).filter(|&&it| self.is_listed(it));
                let needs = ir.needs(need).into_iter().filter(|&it| Some(it) != base);
                pending.extend(needs.chain(members.map(|&member| member.into())).filter(is_select));
            }
        }
        self.found.retain(|need| !is_select(need) || kept.contains(need));
    }
}

/// Whether an attribute is an inverse that may be empty, and so demands nothing while its entity is not there.
fn is_idle_inverse(ir: &Ir, id: AttributeId) -> bool {
    let Attribute { kind: AttributeKind::Inverse { .. }, ty: Type::Aggregate(users), redeclares: None, .. } = &ir[id]
    else {
        return false;
    };
    matches!(users.low, Bound::Open | Bound::Constant(0)) && ir.attributes.values().all(|it| it.redeclares != Some(id))
}

fn operands(expression: &SubtypeExpr) -> &[SubtypeExpr] {
    match expression {
        SubtypeExpr::Entity(_) => &[],
        SubtypeExpr::OneOf(operands) | SubtypeExpr::And(operands) | SubtypeExpr::AndOr(operands) => operands,
    }
}

fn subtypes(expression: &SubtypeExpr) -> Vec<EntityId> {
    match expression {
        SubtypeExpr::Entity(id) => vec![*id],
        _ => operands(expression).iter().flat_map(subtypes).collect(),
    }
}
