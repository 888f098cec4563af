//! A map from one schema to another.

use super::{Expr, Name, Schema};

pub(crate) struct SchemaMap {
    /// Its name, functions and constants.
    pub code: Schema,
    pub maps: Vec<Map>,
}

pub(crate) struct Map {
    pub name: Name,
    pub to: Name,
    /// What the expressions call the old instance.
    pub old: Name,
    pub from: Name,
    pub condition: MapCondition,
    /// Each attribute that it names, with its value.
    pub values: Vec<(Name, Expr)>,
}

pub(crate) enum MapCondition {
    Always,
    Where(Expr),
    Otherwise,
}
