//! The constants by which generated logic names entities, types, attributes and items.

use std::collections::BTreeMap;

use express_parser::ir::*;

use super::layout::block;
use super::repr::Repr;
use crate::names::{Case, Names, Scope};

pub(super) const PRELUDE: &str = "use ::express_runtime::support::native::*;";

/// What the module `id` imports from the runtime, or declares itself.
const TAKEN: &str = "Any Attribute Cx Entity EntityId FALSE Formula Integer Item Items Kind List Native Number Real Rule \
                     Step TRUE Text Truth TypeId Typed UNKNOWN UNSET Value";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Member {
    Attribute(AttributeId),
    Item(ItemId),
}

/// Code that the runtime knows by a number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Numbered {
    Function(AlgorithmId),
    Constant(ConstantId),
    Helper(u32),
}

#[derive(Default)]
struct Owner {
    /// Whether the code names the entity or the type itself.
    is_named: bool,
    scope: Scope,
    members: BTreeMap<Member, String>,
}

/// Those that the code so far has used.
pub(super) struct Declarations<'a> {
    ir: &'a Ir,
    names: &'a Names,
    /// Under none, the items that several enumerations have.
    owners: BTreeMap<Option<Declared>, Owner>,
    numbers: BTreeMap<Numbered, String>,
    number_scope: Scope,
}

impl<'a> Declarations<'a> {
    pub fn new(ir: &'a Ir, names: &'a Names) -> Self {
        Self { ir, names, owners: BTreeMap::new(), numbers: BTreeMap::new(), number_scope: Scope::default() }
    }

    pub fn declared(&mut self, declared: Declared) -> String {
        self.owners.entry(Some(declared)).or_default().is_named = true;
        format!("id::{}", self.name(Some(declared)))
    }

    pub fn entity(&mut self, entity: EntityId) -> String {
        self.declared(Declared::Entity(entity))
    }

    pub fn attribute(&mut self, id: AttributeId) -> String {
        self.member(Some(Declared::Entity(self.ir[id].entity)), Member::Attribute(id), &self.ir[id].name)
    }

    pub fn item(&mut self, ty: Option<TypeId>, item: ItemId) -> String {
        self.member(ty.map(Declared::Type), Member::Item(item), &self.ir[item].name)
    }

    pub fn number(&mut self, code: Numbered, name: &str) -> String {
        format!("id::Number::{}", self.numbers.entry(code).or_insert_with(|| self.number_scope.name(Case::Upper, name)))
    }

    fn name(&self, owner: Option<Declared>) -> String {
        let Some(name) = owner.map(|declared| &self.names.types[&declared]) else { return "Items".to_owned() };
        if TAKEN.split(' ').any(|taken| taken == name) { format!("{name}_") } else { name.clone() }
    }

    fn member(&mut self, owner: Option<Declared>, member: Member, spelling: &str) -> String {
        let name = self.name(owner);
        let Owner { scope, members, .. } = self.owners.entry(owner).or_default();
        format!("id::{name}::{}", members.entry(member).or_insert_with(|| scope.name(Case::Upper, spelling)))
    }

    /// The module `id`. For each entity or type it has a constant of its name, and a module of that name with a
    /// constant for each member. Those modules import nothing, since a schema may have thousands.
    pub fn module(&self) -> String {
        let mut items = vec![PRELUDE.to_owned()];
        for (&declared, owner) in &self.owners {
            let name = self.name(declared);
            items.extend(declared.filter(|_| owner.is_named).map(|declared| match declared {
                Declared::Entity(id) => format!("pub const {name}: EntityId = EntityId({});", id.index()),
                Declared::Type(id) => format!("pub const {name}: TypeId = TypeId({});", id.index()),
            }));
            let members = owner.members.iter().map(|(&member, name)| match (member, declared) {
                (Member::Attribute(id), _) => {
                    let ty = Repr::of(self.ir, &self.ir[id].ty).name_in("super::", "'static");
                    format!("pub const {name}: super::Attribute<{ty}> = super::Attribute::new({});", id.index())
                }
                (Member::Item(item), Some(Declared::Type(ty))) => {
                    format!("pub const {name}: super::Item = super::Item::of({}, {});", ty.index(), item.index())
                }
                (Member::Item(item), _) => {
                    format!("pub const {name}: super::Item = super::Item::untyped({});", item.index())
                }
            });
            if !owner.members.is_empty() {
                items.push(format!("pub mod {name} {}", block(&members.collect::<Vec<_>>())));
            }
        }
        let numbers = self.numbers.iter().map(|(code, name)| {
            let number = match *code {
                Numbered::Function(id) => id.index(),
                Numbered::Constant(id) => id.index(),
                Numbered::Helper(id) => id as usize,
            };
            format!("pub const {name}: u32 = {number};")
        });
        if !self.numbers.is_empty() {
            items.push(format!("pub mod Number {}", block(&numbers.collect::<Vec<_>>())));
        }
        format!("pub mod id {}", block(&items))
    }
}
