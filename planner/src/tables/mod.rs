//! The IR as the types of `express-tables`, for generated code and the interpreter alike.

mod addition;
mod code;
mod declarations;
mod dedent;
mod interface;
mod types;
mod xml;

use express_parser::ir::{AggregateKind, Declared, Id};
use express_tables::declarations::Leaf;

pub(crate) use self::addition::addition;
pub(crate) use self::code::{forms, words};
pub(crate) use self::declarations::declarations;
pub use self::dedent::dedented;
pub use self::types::leaves;

/// The tables number declarations as the IR does.
pub(crate) fn id<T, To: From<u32>>(id: Id<T>) -> To {
    To::from(id.index() as u32)
}

fn ids<T, To: From<u32>>(ids: &[Id<T>]) -> Vec<To> {
    ids.iter().copied().map(id).collect()
}

fn names<T: AsRef<str>>(names: &[T]) -> Vec<Box<str>> {
    names.iter().map(|name| name.as_ref().into()).collect()
}

fn leaf(declared: &Declared) -> Leaf {
    match *declared {
        Declared::Entity(entity) => Leaf::Entity(id(entity)),
        Declared::Type(ty) => Leaf::Type(id(ty)),
    }
}

fn aggregate_kind(kind: AggregateKind) -> express_tables::AggregateKind {
    match kind {
        AggregateKind::Array => express_tables::AggregateKind::Array,
        AggregateKind::List => express_tables::AggregateKind::List,
        AggregateKind::Set => express_tables::AggregateKind::Set,
        AggregateKind::Bag => express_tables::AggregateKind::Bag,
        AggregateKind::Any => express_tables::AggregateKind::Any,
    }
}
