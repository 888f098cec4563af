//! Builds declarations, with their types, attributes and rules.

use super::Builder;
use super::tree::{Node, Rule};
use crate::ast::*;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::AggregateKind;
use crate::lexer::Kind;
use crate::limits;

impl Builder<'_> {
    /// The declaration that `node` is, if it is one.
    pub(super) fn declaration(&mut self, node: Node) -> Option<Declaration> {
        let kind = match node.rule() {
            Rule::constant_body => DeclarationKind::Constant(self.inner_type(node), self.inner_expr(node)),
            Rule::type_decl => DeclarationKind::Type(TypeDeclaration {
                underlying: self.underlying(node),
                rules: self.domain_rules(node),
            }),
            Rule::entity_decl => DeclarationKind::Entity(self.entity(node)),
            Rule::function_decl | Rule::procedure_decl => DeclarationKind::Algorithm(Algorithm {
                result: node.find(Rule::parameter_type).map(|ty| self.ty(ty)),
                body: self.body(node),
            }),
            Rule::rule_decl => DeclarationKind::Rule(GlobalRule {
                entities: listed(node),
                body: self.body(node),
                rules: self.domain_rules(node),
            }),
            Rule::subtype_constraint_decl => {
                let [_, entity] = node.required(Rule::simple_id);
                DeclarationKind::SubtypeConstraint(entity.name(), subtype_constraint(node))
            }
            _ => return None,
        };
        let documentation = self.remarks.on_declaration(node.tokens());
        Some(Declaration { name: node.id(), kind, documentation, span: node.span() })
    }

    fn underlying(&mut self, declaration: Node) -> Underlying {
        if let Some(node) = declaration.find(Rule::enumeration_type) {
            Underlying::Enumeration(self.choices(node))
        } else if let Some(node) = declaration.find(Rule::select_type) {
            Underlying::Select(self.choices(node))
        } else {
            Underlying::Defined(self.inner_type(declaration))
        }
    }

    fn choices(&self, node: Node) -> Choices {
        let extension = node.find(Rule::extension);
        let list = extension.unwrap_or(node).find(Rule::id_list);
        let items = list.into_iter().flat_map(|list| list.all(Rule::simple_id));
        Choices {
            extensible: node.has(Rule::EXTENSIBLE),
            generic_entity: node.has(Rule::GENERIC_ENTITY),
            based_on: extension.map(Node::id),
            items: items.map(|id| Item { name: id.name(), documentation: self.remarks.on_item(id.tokens()) }).collect(),
        }
    }

    /// The type that the grammar requires in `node`.
    pub(super) fn inner_type(&mut self, node: Node) -> Type {
        self.ty(node.child(Rule::parameter_type))
    }

    fn ty(&mut self, node: Node) -> Type {
        let mut layers: Vec<_> = node.all(Rule::aggregation_types).collect();
        let base = node.children().last().expect("the grammar requires a member type");
        if let Some(excess) = layers.get(limits::AGGREGATE_NESTING) {
            let message = format!("aggregates are nested more than {} deep", limits::AGGREGATE_NESTING);
            self.diagnostics.push(Diagnostic::error(Code::Limit, excess.span(), message));
            layers.truncate(limits::AGGREGATE_NESTING);
        }
        let kind = match base.kind() {
            Kind::INTEGER => TypeKind::Integer,
            Kind::REAL => TypeKind::Real,
            Kind::NUMBER => TypeKind::Number,
            Kind::BOOLEAN => TypeKind::Boolean,
            Kind::LOGICAL => TypeKind::Logical,
            Kind::STRING => TypeKind::String(self.width(base)),
            Kind::BINARY => TypeKind::Binary(self.width(base)),
            Kind::GENERIC => TypeKind::Generic(type_label(base)),
            Kind::GENERIC_ENTITY => TypeKind::GenericEntity(type_label(base)),
            _ => TypeKind::Named(base.name()),
        };
        let member = Type { kind, span: base.span() };
        layers.into_iter().rfold(member, |member, layer| self.aggregate(layer, member))
    }

    fn width(&mut self, ty: Node) -> Option<Box<Width>> {
        let node = ty.find(Rule::width_spec)?;
        Some(Box::new(Width { limit: self.inner_expr(node), fixed: node.has(Rule::FIXED) }))
    }

    fn aggregate(&mut self, node: Node, member: Type) -> Type {
        let span = node.span().to(member.span);
        let bounds = node.find(Rule::bound_spec);
        let aggregate = AggregateType {
            kind: match node.kind() {
                Kind::ARRAY => AggregateKind::Array,
                Kind::LIST => AggregateKind::List,
                Kind::SET => AggregateKind::Set,
                Kind::BAG => AggregateKind::Bag,
                _ => AggregateKind::Any,
            },
            label: type_label(node),
            bounds: bounds.map(|b| b.required(Rule::expression).map(|expr| self.expr(expr))),
            optional: node.has(Rule::OPTIONAL),
            unique: node.has(Rule::UNIQUE),
            member,
        };
        Type { kind: TypeKind::Aggregate(Box::new(aggregate)), span }
    }

    fn entity(&mut self, node: Node) -> Entity {
        let mut entity = Entity { rules: self.domain_rules(node), ..Entity::default() };
        for child in node.children() {
            match child.rule() {
                Rule::supertype_constraint => entity.constraint = subtype_constraint(child),
                Rule::subtype_declaration => entity.supertypes = listed(child),
                Rule::unique_rule => entity.unique_rules.push(self.unique_rule(child)),
                Rule::explicit_attr | Rule::derived_attr | Rule::inverse_attr => {
                    let names = child.all(Rule::attribute_decl);
                    entity.attributes.extend(names.map(|name| self.attribute(child, name)));
                }
                _ => {}
            }
        }
        entity
    }

    fn attribute(&mut self, node: Node, declared: Node) -> Attribute {
        let kind = match node.rule() {
            Rule::derived_attr => AttributeKind::Derived(self.inner_expr(node)),
            Rule::inverse_attr => AttributeKind::Inverse(attribute_path(node)),
            _ => AttributeKind::Explicit { optional: node.has(Rule::OPTIONAL) },
        };
        let redeclares = declared.find(Rule::qualified_attribute).map(attribute_path);
        let name = match &redeclares {
            Some(original) if !declared.has(Rule::RENAMED) => original.attribute.clone(),
            _ => declared.id(),
        };
        let documentation = self.remarks.on_member(node.tokens());
        let ty = self.inner_type(node);
        Attribute { name, redeclares, ty, kind, documentation, span: node.span() }
    }

    fn unique_rule(&self, node: Node) -> UniqueRule {
        let attributes = node.children().filter_map(|child| match child.rule() {
            Rule::simple_id => Some(AttributePath { entity: None, attribute: child.name() }),
            Rule::qualified_attribute => Some(attribute_path(child)),
            _ => None,
        });
        UniqueRule {
            label: node.find(Rule::rule_label_id).map(Node::name),
            attributes: attributes.collect(),
            documentation: self.remarks.on_member(node.tokens()),
            span: node.span(),
        }
    }

    fn domain_rules(&mut self, owner: Node) -> Vec<DomainRule> {
        let rules = owner.all(Rule::domain_rule).map(|node| DomainRule {
            label: node.find(Rule::rule_label_id).map(Node::name),
            condition: self.inner_expr(node),
            documentation: self.remarks.on_member(node.tokens()),
            span: node.span(),
        });
        rules.collect()
    }
}

pub(super) fn interface(node: Node) -> Interface {
    let items = node.all(Rule::resource_or_rename).map(|item| (item.id(), item.ids().nth(1)));
    Interface { is_use: node.kind() == Kind::USE, schema: node.id(), items: items.collect() }
}

/// The names in the list that the grammar requires in `node`.
fn listed(node: Node) -> Vec<Name> {
    node.child(Rule::id_list).ids().collect()
}

fn type_label(node: Node) -> Option<Name> {
    node.find(Rule::type_label).map(Node::id)
}

fn attribute_path(node: Node) -> AttributePath {
    match node.ids().nth(1) {
        Some(attribute) => AttributePath { entity: Some(node.id()), attribute },
        None => AttributePath { entity: None, attribute: node.id() },
    }
}

fn subtype_constraint(node: Node) -> SubtypeConstraint {
    SubtypeConstraint {
        is_abstract: node.kind() == Kind::ABSTRACT || node.has(Rule::abstract_supertype),
        total_over: node.find(Rule::total_over).map_or_else(Vec::new, listed),
        expression: node.find(Rule::supertype_expression).and_then(supertype_expr),
        span: node.span(),
    }
}

fn supertype_expr(node: Node) -> Option<SupertypeExpr> {
    let combine = match node.rule() {
        Rule::simple_id => return Some(SupertypeExpr::Entity(node.name())),
        Rule::one_of => SupertypeExpr::OneOf,
        Rule::supertype_factor => SupertypeExpr::And,
        Rule::supertype_expression => SupertypeExpr::AndOr,
        _ => return None,
    };
    let mut operands: Vec<_> = node.children().filter_map(supertype_expr).collect();
    let stands_alone = operands.len() == 1 && node.rule() != Rule::one_of;
    if stands_alone { operands.pop() } else { Some(combine(operands)) }
}
