//! The declared types of constants, parameters, results and variables.

use std::collections::BTreeMap;

use super::scopes::VariableRef;
use super::types::Setting;
use super::{Context, Site};
use crate::ast::{self, VariableKind};

/// What a caller needs to know of an algorithm.
pub(super) struct Signature<'a> {
    /// Its scope is the algorithm's own.
    pub site: Site<'a, ast::Algorithm>,
    pub parameters: &'a [ast::Variable],
    /// The variables that it takes from around it, and whether it changes each for its caller.
    pub captures: BTreeMap<VariableRef, bool>,
}

impl<'a> Signature<'a> {
    pub fn new(site: Site<'a, ast::Algorithm>) -> Self {
        let variables = &site.syntax.body.variables;
        let count = variables
            .partition_point(|variable| matches!(variable.kind, VariableKind::Parameter | VariableKind::VarParameter));
        Self { site, parameters: &variables[..count], captures: BTreeMap::new() }
    }

    /// Records the use of a variable, unless it is the algorithm's own. Returns whether that is news.
    pub fn capture(&mut self, variable: VariableRef, is_assigned: bool) -> bool {
        if variable.0 == self.site.scope {
            return false;
        }
        let before = self.captures.get(&variable).copied();
        let is_changed = before == Some(true) || (is_assigned && !self.is_function());
        self.captures.insert(variable, is_changed) != Some(is_changed)
    }

    pub fn is_function(&self) -> bool {
        self.site.syntax.result.is_some()
    }
}

impl Context<'_> {
    pub(super) fn define_signatures(&mut self) {
        let (own, first_scope) = (self.own_counts(), self.beside.as_ref().map_or(0, |it| it.first_scope));
        for id in self.ir.constants.ids().skip(own.constants) {
            let (site, ty) = self.constants[id.index()];
            self.ir.constants[id].ty = self.lower_type(ty, site.scope, Setting::Schema);
        }
        for scope in first_scope..self.scopes.len() {
            let variables = self.scopes[scope].variables.iter();
            let types = variables.map(|v| self.lower_type(&v.ty, scope, Setting::Algorithm));
            self.scopes[scope].variable_types = types.collect();
        }
        for id in self.ir.algorithms.ids().skip(own.algorithms) {
            let Site { syntax, scope, .. } = self.algorithms[id.index()].site;
            let result = syntax.result.as_ref().map(|ty| self.lower_type(ty, scope, Setting::Algorithm));
            self.ir.algorithms[id].result = result;
        }
        for id in self.ir.global_rules.ids().skip(own.global_rules) {
            let Site { syntax, scope, .. } = self.global_rules[id.index()];
            let entities = syntax.entities.iter().filter_map(|name| self.group(scope, None, name));
            self.ir.global_rules[id].entities = entities.collect();
        }
    }
}
