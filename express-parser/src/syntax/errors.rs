//! Syntax errors in the words of a schema's author.

use std::ops::Range;

use super::expressions::operator;
use super::tree::Rule;
use crate::Span;
use crate::diagnostics::{Code, Diagnostic, nearest};
use crate::lexer::{Kind, Lexed};

const LONGEST_QUOTE: usize = 40;
const A_NAME: &str = "a name";
const AN_EXPRESSION: &str = "an expression";
const A_DECLARATION: &str = "a declaration";
const A_STATEMENT: &str = "a statement";
const AN_ATTRIBUTE: &str = "an attribute";
const AN_OPERATOR: &str = "an operator";
const DECLARATION_KEYWORDS: [&str; 9] =
    ["SCHEMA", "END_SCHEMA", "ENTITY", "TYPE", "FUNCTION", "PROCEDURE", "RULE", "CONSTANT", "REFERENCE"];

/// The error for a `token` of `unit`, or the one after it, where one of `rules` had to match.
pub(super) fn unexpected(lexed: &Lexed, unit: &Range<usize>, token: usize, rules: &[Rule]) -> Diagnostic {
    let expected = expectations(rules);
    let wanted = match expected.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => "something else".to_owned(),
    };
    let Some(kind) = lexed.kind(token) else {
        let message = format!("expected {wanted}, found the end of the text");
        return Diagnostic::error(Code::Syntax, lexed.span(token - 1..token), message);
    };
    let (span, text) = (lexed.span(token..token + 1), lexed.text_of(token));
    let hint = super::hints::hint(lexed, unit, token, rules);
    if let Some(error) = bad_token(kind, span, text) {
        return hint.filter(|_| error.help().is_none()).into_iter().fold(error, Diagnostic::with_help);
    }
    let quoted = &text[..text.floor_char_boundary(LONGEST_QUOTE)];
    let cut = if quoted.len() < text.len() { "..." } else { "" };
    let error = Diagnostic::error(Code::Syntax, span, format!("expected {wanted}, found `{quoted}{cut}`"));

    let keywords = expected.iter().filter_map(|e| e.strip_prefix('`')?.strip_suffix('`'));
    let starts = DECLARATION_KEYWORDS.into_iter().filter(|_| token == unit.start);
    let misspelt = nearest(text, keywords.chain(starts)).filter(|_| kind == Kind::Name);
    let wants_name = expected.iter().any(|e| e == A_NAME || e == AN_ATTRIBUTE);
    let is_used_as_name =
        matches!(lexed.kind(token + 1), Some(Kind::Colon | Kind::Comma | Kind::Close | Kind::Semicolon | Kind::Equal));
    if let Some(hint) = hint {
        error.with_help(hint)
    } else if misspelt.is_some() {
        error.with_suggestion(misspelt)
    } else if token > unit.start && rules.contains(&Rule::semicolon) && lexed.starts_line(token) {
        error.with_related(lexed.span(token - 1..token), "a `;` may be missing after this")
    } else if rules.contains(&Rule::binary_op) && is_comparison(kind) {
        error.with_help("comparisons bind last and do not chain: write `(a < b) AND (b < c)`")
    } else if token == unit.end {
        error.with_related(lexed.span(unit.start..unit.start + 1), "this is not finished")
    } else if kind.is_keyword() && wants_name && is_used_as_name && !kind.in_grammar().starts_with("END") {
        error.with_help(format!("`{text}` is a reserved word, so it cannot be a name"))
    } else {
        error
    }
}

fn is_comparison(kind: Kind) -> bool {
    operator(kind).is_some_and(|(_, precedence)| precedence == 0)
}

/// The error for a token that is wrong wherever it stands.
fn bad_token(kind: Kind, span: Span, text: &str) -> Option<Diagnostic> {
    let opening = |length| Span { end: span.start + length, ..span };
    Some(match kind {
        Kind::UnclosedString => Diagnostic::error(Code::Syntax, opening(1), "this string has no closing quote"),
        Kind::UnclosedRemark => Diagnostic::error(Code::Syntax, opening(2), "this remark has no end")
            .with_help("remarks nest, so each `(*` inside it needs its own `*)`"),
        Kind::Stray => {
            let character = text.chars().next()?;
            let message = format!("`{text}` (U+{:04X}) cannot stand here", u32::from(character));
            let error = Diagnostic::error(Code::Syntax, span, message);
            match character {
                '‘' | '’' | '“' | '”' | '`' | '´' => error.with_help("a string is written in `'`"),
                '–' | '—' | '−' => error.with_help("a minus is written `-`, and a remark `--`"),
                _ if character == '_' || character.is_alphabetic() => {
                    error.with_help("a name starts with a letter from A to Z, and goes on with those, digits and `_`")
                }
                _ => error,
            }
        }
        _ => return None,
    })
}

fn expectations(rules: &[Rule]) -> Vec<String> {
    let mut expected = Vec::new();
    for words in rules.iter().map(|&rule| describe(rule)) {
        if !expected.contains(&words) {
            expected.push(words);
        }
    }
    // Each of these is implied by the other, or is rarely what the author left out.
    let implied = [
        (A_NAME, AN_EXPRESSION),
        (A_NAME, A_STATEMENT),
        (A_DECLARATION, A_STATEMENT),
        ("`(`", AN_OPERATOR),
        ("`EXTENSIBLE`", "a type"),
        (A_NAME, "a type"),
    ];
    for (minor, major) in implied {
        if expected.iter().any(|words| words == major) {
            expected.retain(|words| words != minor);
        }
    }
    expected
}

fn describe(rule: Rule) -> String {
    use Rule::*;
    let words = match rule {
        EOI
        | unit
        | schema_head
        | schema_end
        | interface_specification
        | constant_decl
        | type_decl
        | entity_decl
        | function_decl
        | procedure_decl
        | rule_decl
        | subtype_constraint_decl => A_DECLARATION,
        simple_id | resource_or_rename | constant_body | formal_parameter | local_variable | increment_control
        | supertype_expression | supertype_factor => A_NAME,
        parameter_type | aggregation_types | generic_type | simple_types | enumeration_type | select_type => "a type",
        explicit_attr | derived_attr | inverse_attr | attribute_decl | qualified_attribute => AN_ATTRIBUTE,
        unique_rule | domain_rule | rule_label_id => "a rule",
        stmts | alias_stmt | assignment_stmt | general_ref | case_stmt | compound_stmt | escape_stmt | if_stmt
        | null_stmt | procedure_call_stmt | repeat_stmt | return_stmt | skip_stmt => A_STATEMENT,
        expression
        | primary_expression
        | element
        | interval
        | interval_item
        | parenthesised
        | query_expression
        | aggregate_initializer
        | literal
        | built_in_constant
        | unary_op
        | case_action => AN_EXPRESSION,
        binary_op | rel_op_extended | attribute_qualifier | group_qualifier | index_qualifier => AN_OPERATOR,
        interval_op => "`<` or `<=`",
        extension => "`BASED_ON`",
        supertype_constraint => "`SUPERTYPE`",
        subtype_declaration => "`SUBTYPE`",
        abstract_supertype => "`ABSTRACT`",
        total_over => "`TOTAL_OVER`",
        one_of => "`ONEOF`",
        while_control => "`WHILE`",
        until_control => "`UNTIL`",
        open | id_list | width_spec | precision_spec | actual_parameter_list => "`(`",
        bound_spec => "`[`",
        colon | type_label => "`:`",
        backslash => "`\\`",
        bar => "`|`",
        becomes => "`:=`",
        close => "`)`",
        close_brace => "`}`",
        close_bracket => "`]`",
        comma => "`,`",
        dot => "`.`",
        drawn_from => "`<*`",
        equals => "`=`",
        semicolon => "`;`",
        keyword => return format!("`{keyword:?}`"),
    };
    words.to_owned()
}
