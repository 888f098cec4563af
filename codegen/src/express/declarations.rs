//! Writes one declaration. Only the lists that a long form cuts down or merges are composed anew.

use std::fmt::Write;

use express_parser::Span;
use express_parser::ir::links::Need;
use express_parser::ir::*;

use super::Writer;
use super::text::bracketed;

impl Writer<'_> {
    /// Writes a declaration, if the long form has it.
    pub(super) fn declaration(&mut self, need: Need) {
        if !self.is_written(need) {
            return;
        }
        let (ir, name) = (self.ir, self.name(need));
        self.out.push('\n');
        let (documentation, rules) = match need {
            Need::Type(id) => {
                self.named_type(id, &name);
                (&ir[id].documentation, &ir[id].rules[..])
            }
            Need::Entity(id) => {
                self.entity(id, &name);
                (&ir[id].documentation, &ir[id].rules[..])
            }
            Need::Algorithm(id) => {
                self.copy(&ir.words(ir[id].span));
                (&ir[id].documentation, &[][..])
            }
            Need::Rule(id) => {
                let mut words = ir.words(ir[id].span);
                words[1].names = Some(need);
                self.copy(&words);
                (&ir[id].documentation, &ir[id].rules[..])
            }
            Need::Constant(_) | Need::Attribute(_) | Need::Reading { .. } => return,
        };
        self.describe(&name, documentation);
        rules.iter().for_each(|&rule| self.describe(&format!("{name}.{}", ir[rule].label), &ir[rule].documentation));
    }

    fn section(&mut self, keyword: &str, members: impl Iterator<Item = Span>) {
        let mut members: Vec<_> = members.collect();
        // The attributes of `a, b : REAL;` share their text.
        members.dedup();
        if !members.is_empty() {
            self.out += keyword;
            members.into_iter().for_each(|span| self.member(span));
        }
    }

    /// An extensible type and its extensions become plain lists of all that they may be (annex G.2).
    fn named_type(&mut self, id: TypeId, name: &str) {
        let (ir, ty) = (self.ir, &self.ir[id]);
        let items = if let NamedKind::Enumeration(enumeration) = &ty.kind { &enumeration.items[..] } else { &[] };
        let items = items.iter().filter(|item| !ir.links.foreign_items.contains(&(id, item.item)));
        let list: Option<(_, _, Vec<_>)> = match &ty.kind {
            _ if self.contents.is_unchanged => None,
            NamedKind::Enumeration(_) => {
                Some(("ENUMERATION", " OF", items.clone().map(|it| it.name.clone()).collect()))
            }
            NamedKind::Select(select) => {
                let members =
                    select.members.iter().filter(|&&it| it != Declared::Type(id) && self.contents.is_listed(it));
                Some(("SELECT", "", members.map(|&member| self.name(member.into())).collect()))
            }
            NamedKind::Defined(_) | NamedKind::External => None,
        };
        if let Some((keyword, of, list)) = list {
            _ = match list.is_empty() {
                // No other way of writing it lets a list be empty.
                true => writeln!(self.out, "TYPE {name} = EXTENSIBLE {keyword};"),
                false => writeln!(self.out, "TYPE {name} = {keyword}{of} {};", bracketed(&list)),
            };
            self.section("WHERE\n", ty.rules.iter().map(|&rule| ir[rule].span));
            self.out += "END_TYPE;\n";
        } else {
            self.copy(&ir.words(ty.span));
        }
        items.for_each(|item| self.describe(&format!("{name}.{}", item.name), &item.documentation));
    }

    fn entity(&mut self, id: EntityId, name: &str) {
        let (ir, entity) = (self.ir, &self.ir[id]);
        let totals = entity.constraints.iter().filter(|constraint| !constraint.total_over.is_empty());
        let totals: Vec<_> = totals.map(|constraint| (constraint, self.names_of(&constraint.total_over))).collect();
        let is_abstract = entity.is_abstract
            || !self.contents.is_usable(Need::Entity(id))
            || totals.iter().any(|(_, subtypes)| subtypes.is_empty());
        self.head(entity, name, is_abstract);

        let attributes = entity.attributes.iter().filter(|&&it| self.contents.has(Need::Attribute(it)));
        let attributes: Vec<_> = attributes.map(|&it| &ir[it]).collect();
        let heading = |attribute: &Attribute| match attribute.kind {
            AttributeKind::Explicit { .. } => "",
            AttributeKind::Derived(_) => "DERIVE\n",
            AttributeKind::Inverse { .. } | AttributeKind::ExternalInverse { .. } => "INVERSE\n",
        };
        for section in attributes.chunk_by(|a, b| heading(a) == heading(b)) {
            self.section(heading(section[0]), section.iter().map(|attribute| attribute.span));
        }
        self.section("UNIQUE\n", entity.unique_rules.iter().map(|rule| rule.span));
        self.section("WHERE\n", entity.rules.iter().map(|&rule| ir[rule].span));
        self.out += "END_ENTITY;\n";
        attributes.iter().for_each(|it| self.describe(&format!("{name}.{}", it.name), &it.documentation));
        entity.unique_rules.iter().for_each(|it| self.describe(&format!("{name}.{}", it.label), &it.documentation));

        for (constraint, subtypes) in totals.iter().filter(|(_, subtypes)| !subtypes.is_empty()) {
            let own = self.names.claim(constraint.name.as_deref().unwrap_or(name), entity.schema);
            _ = writeln!(self.out, "\nSUBTYPE_CONSTRAINT {own} FOR {name};");
            _ = writeln!(self.out, "  TOTAL_OVER {};\nEND_SUBTYPE_CONSTRAINT;", bracketed(subtypes));
        }
    }

    /// The names of those entities that the long form has.
    fn names_of(&self, entities: &[EntityId]) -> Vec<String> {
        entities
            .iter()
            .map(|&id| Need::Entity(id))
            .filter(|&it| self.contents.has(it))
            .map(|it| self.name(it))
            .collect()
    }

    /// The head, into which the SUBTYPE_CONSTRAINTs are merged.
    fn head(&mut self, entity: &Entity, name: &str, is_abstract: bool) {
        let expressions = entity.constraints.iter().flat_map(|constraint| &constraint.expression);
        let expressions: Vec<_> = expressions.filter_map(|expression| self.subtypes(expression)).collect();
        _ = write!(self.out, "ENTITY {name}");
        if is_abstract || !expressions.is_empty() {
            self.out += if is_abstract { "\n  ABSTRACT SUPERTYPE" } else { "\n  SUPERTYPE" };
        }
        if !expressions.is_empty() {
            _ = write!(self.out, " OF ({})", expressions.join("\n    ANDOR "));
        }
        if !entity.supertypes.is_empty() {
            _ = write!(self.out, "\n  SUBTYPE OF {}", bracketed(&self.names_of(&entity.supertypes)));
        }
        self.out += ";\n";
    }

    /// A supertype expression without the subtypes that the long form lacks (annex C).
    fn subtypes(&self, expression: &SubtypeExpr) -> Option<String> {
        let (operator, operands) = match expression {
            SubtypeExpr::Entity(id) => return self.names_of(&[*id]).pop(),
            SubtypeExpr::OneOf(operands) => (None, operands),
            SubtypeExpr::And(operands) => (Some(" AND "), operands),
            SubtypeExpr::AndOr(operands) => (Some(" ANDOR "), operands),
        };
        let operand = |operand: &SubtypeExpr| {
            let is_bare = operator.is_none() || matches!(operand, SubtypeExpr::Entity(_) | SubtypeExpr::OneOf(_));
            self.subtypes(operand).map(|text| if is_bare { text } else { format!("({text})") })
        };
        let kept: Vec<_> = operands.iter().filter_map(operand).collect();
        (!kept.is_empty()).then(|| operator.map_or_else(|| format!("ONEOF {}", bracketed(&kept)), |it| kept.join(it)))
    }
}
