//! Types that are defined on a select and are members of another. Part 21 writes their keywords around a value's own.

use rustc_hash::FxHashSet;

use super::{Leaf, Select, Tables, TypeId, TypeKind};

impl Tables {
    /// The named types among the members of a select and of the selects within it that `enters` accepts.
    fn types_within(&self, select: &Select, enters: impl Fn(TypeId, &Select) -> bool) -> Vec<TypeId> {
        let (mut pending, mut seen, mut found) = (vec![select], FxHashSet::default(), Vec::new());
        while let Some(select) = pending.pop() {
            for member in select.members() {
                let Leaf::Type(member) = *member else { continue };
                found.push(member);
                if let TypeKind::Select(inner) = &self[member].kind
                    && enters(member, inner)
                    && seen.insert(inner.id)
                {
                    pending.push(inner);
                }
            }
        }
        found
    }

    /// Whether `ty`, which is defined on a select, is a member of `select` or of a select within it.
    pub fn nests(&self, select: &Select, ty: TypeId) -> bool {
        !select.direct.is_empty() && self.types_within(select, |_, _| true).contains(&ty)
    }

    /// The type defined on a select through which alone a `leaf` gets into the select `ty`, if there is one.
    pub fn keyword_around(&self, ty: TypeId, leaf: TypeId) -> Option<TypeId> {
        let TypeKind::Select(select) = &self[ty].kind else { return None };
        if select.direct.is_empty() {
            return None;
        }
        let mut ways = self.types_within(select, |member, inner| member == inner.id);
        let is_defined = |way| self.select_keywords.binary_search(&way).is_ok();
        ways.retain(|&way| way == leaf || is_defined(way) && self[leaf].selects.contains(&way));
        ways.first().copied().filter(|&first| first != leaf && ways.iter().all(|&way| way == first))
    }
}
