//! The references that the mapping writes at their other end.

use rustc_hash::FxHashSet;

use super::Writer;
use crate::UntypedModel;
use crate::part21::Token;
use crate::schema::{AttributeId, AttributeKind, TypeKind};
use crate::xml::{Form, Layout, Member, Plans, RANK, levels};

pub(super) struct Inverses {
    /// Sorted.
    uses: Vec<Use>,
    /// The instances and their attributes that `uses` gives in full.
    carried: FxHashSet<(u32, AttributeId)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    target: u32,
    inverse: AttributeId,
    source: u32,
    /// The target's place in the source's aggregate, where the file's order does not tell it.
    rank: Option<u32>,
}

impl Inverses {
    pub fn new<'m>(model: &'m UntypedModel, layout: &Layout<'m>, plans: &mut Plans<'m>) -> Self {
        let mut inverses = Self { uses: Vec::new(), carried: FxHashSet::default() };
        for source in model.instances().map(|instance| instance.index) {
            let Some(plan) = model.regular_shape(source).map(|shape| plans.get(layout, shape)) else { continue };
            for member in plan.members.iter().filter(|member| member.form == Form::Omitted && !member.derived) {
                if let Some(uses) = uses_of(model, layout, plans, source, member) {
                    inverses.uses.extend(uses);
                    inverses.carried.insert((source, member.attribute));
                }
            }
        }
        inverses.uses.sort_unstable();
        inverses
    }

    pub fn carries(&self, source: u32, attribute: AttributeId) -> bool {
        self.carried.contains(&(source, attribute))
    }
}

/// Where an attribute's references go, if each of their targets has an inverse for it.
fn uses_of<'m>(
    model: &'m UntypedModel,
    layout: &Layout<'m>,
    plans: &mut Plans<'m>,
    source: u32,
    member: &Member,
) -> Option<Vec<Use>> {
    let (tables, cell) = (model.tables(), model.cell_at(source, member.slot?));
    let targets: Vec<_> = match (cell.token(), matches!(tables[member.ty].kind, TypeKind::Aggregate(_))) {
        (Token::Reference(target), false) => vec![target],
        (Token::List(members), true) if !members.is_empty() => {
            cell.segment.cells(members).map(|member| member.word.target()).collect::<Option<_>>()?
        }
        _ => return None,
    };
    let is_ordered = targets.is_sorted_by(|a, b| a < b);
    let is_first = model.instance(model.name_of(source)).is_some_and(|first| first.index == source);
    (is_first && (is_ordered || targets.iter().collect::<FxHashSet<_>>().len() == targets.len())).then_some(())?;
    let is_inverse = |it: &&Member| {
        let AttributeKind::Inverse(entity, attribute) = tables[it.attribute].kind else { return false };
        it.form != Form::Omitted && attribute == member.attribute && model.shape_of(source).is(entity)
    };
    let uses = targets.iter().zip(1..).map(|(&target, rank)| {
        let inverse = plans.get(layout, model.regular_shape(target)?).members.iter().find(is_inverse)?.attribute;
        Some(Use { target, inverse, source, rank: (!is_ordered).then_some(rank) })
    });
    uses.collect()
}

impl Writer<'_> {
    pub(super) fn inverse(&mut self, target: u32, member: &Member) {
        let (all, key) = (&self.inverses.uses, (target, member.attribute));
        let first = all.partition_point(|it| (it.target, it.inverse) < key);
        let uses: Vec<_> = all[first..].iter().take_while(|it| (it.target, it.inverse) == key).copied().collect();
        let level = levels(self.tables, member.ty, false).next();
        let is_tagged = member.form == Form::Tagged && !uses.is_empty();
        if is_tagged {
            self.body.extend(["    <", &member.name, ">\n"]);
            level.into_iter().for_each(|level| self.check_count(level, uses.len()));
        }
        for Use { source, rank, .. } in &uses {
            let more = rank.map(|rank| format!(" path=\"{RANK}{rank}\"")).unwrap_or_default();
            let ty = level.map_or(member.ty, |level| level.member);
            self.reference((!is_tagged).then_some(&member.name), *source, ty, &more, 2 + usize::from(is_tagged));
        }
        if is_tagged {
            self.body.extend(["    </", &member.name, ">\n"]);
        } else if member.form == Form::Single && uses.len() > 1 {
            self.objection("it allows one of these, and all are written");
        }
    }
}
