//! A concept template as a tree of attributes and types.

use std::sync::Arc;

use express_runtime::reflect::{AttributeId, Named};

use super::query::Query;
use super::syntax::Logic;

/// An AttributeRule.
#[derive(Clone)]
pub(super) struct Branch {
    pub rule_id: Option<String>,
    /// None if the schema lacks it.
    pub attribute: Option<AttributeId>,
    pub scopes: Vec<Scope>,
}

/// An EntityRule, or a whole template.
#[derive(Clone, Default)]
pub(super) struct Scope {
    pub rule_id: Option<String>,
    /// None if the schema lacks it.
    pub named: Option<Named>,
    pub branches: Vec<Branch>,
    /// What an instance must meet to be in this scope.
    pub constraints: Vec<Arc<Logic<Option<Query>>>>,
}
