//! The rule grammar: from a rule's text to a tree whose names are not resolved yet.

use std::cmp::Ordering;

use express_runtime::Logical;
use pest::Parser as _;
use pest::error::InputLocation;
use pest::iterators::Pair;

use self::grammar::{Parser, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "views/rule.pest"]
    pub(super) struct Parser;
}

const NESTING_LIMIT: usize = 32;

/// Leaves joined by logical operators.
#[derive(Debug)]
pub(super) enum Logic<Leaf> {
    Leaf(Leaf),
    Not(Box<Self>),
    /// From left to right. With no operand it is TRUE.
    Chain(Vec<(Connective, Self)>),
}

/// What joins an operand to those before it. That of the first operand is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Connective {
    And,
    Nand,
    Or,
    Nor,
    Xor,
    Nxor,
}

impl<Leaf> Logic<Leaf> {
    pub fn evaluate<'a>(&'a self, leaf: &mut impl FnMut(&'a Leaf) -> Logical) -> Logical {
        match self {
            Self::Leaf(it) => leaf(it),
            Self::Not(operand) => !operand.evaluate(leaf),
            Self::Chain(operands) => {
                let Some(((_, first), rest)) = operands.split_first() else { return Logical::True };
                let first = first.evaluate(leaf);
                rest.iter().fold(first, |left, (connective, right)| match connective {
                    Connective::And => left.and(|| right.evaluate(leaf)),
                    Connective::Nand => !left.and(|| right.evaluate(leaf)),
                    Connective::Or => left.or(|| right.evaluate(leaf)),
                    Connective::Nor => !left.or(|| right.evaluate(leaf)),
                    Connective::Xor => left.xor(right.evaluate(leaf)),
                    Connective::Nxor => !left.xor(right.evaluate(leaf)),
                })
            }
        }
    }

    pub fn joined(connective: Connective, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::Chain(operands.into_iter().map(|operand| (connective, operand)).collect())
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { Self::Not(Box::new(self)) } else { self }
    }

    /// The parts that must all hold for the whole to hold.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::Chain(operands) if operands.iter().skip(1).all(|(it, _)| *it == Connective::And) => {
                operands.iter().flat_map(|(_, operand)| operand.conjuncts()).collect()
            }
            _ => vec![self],
        }
    }

    pub fn leaves(&self) -> Vec<&Leaf> {
        match self {
            Self::Leaf(leaf) => vec![leaf],
            Self::Not(operand) => operand.leaves(),
            Self::Chain(operands) => operands.iter().flat_map(|(_, operand)| operand.leaves()).collect(),
        }
    }

    pub fn try_map<Other, E>(&self, map: &mut impl FnMut(&Leaf) -> Result<Other, E>) -> Result<Logic<Other>, E> {
        Ok(match self {
            Self::Leaf(leaf) => Logic::Leaf(map(leaf)?),
            Self::Not(operand) => Logic::Not(Box::new(operand.try_map(map)?)),
            Self::Chain(operands) => {
                let mapped = operands.iter().map(|(connective, operand)| Ok((*connective, operand.try_map(map)?)));
                Logic::Chain(mapped.collect::<Result<_, E>>()?)
            }
        })
    }
}

#[derive(Debug)]
pub(super) struct Written {
    pub text: String,
    pub left: Subject,
    pub operator: Operator,
    pub right: Right,
}

#[derive(Debug)]
pub(super) struct Subject {
    /// A RuleID or `SELF`; none in a Constraint that speaks of its own rule.
    pub name: Option<String>,
    pub metric: Option<Metric>,
}

#[derive(Debug)]
pub(super) enum Right {
    Text(String),
    Pattern(String),
    Subject(Subject),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Metric {
    Value,
    Size,
    Type,
    Unique,
    Exists,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Operator {
    /// Values that have no order between them are only unequal.
    pub fn accepts(self, order: Option<Ordering>) -> bool {
        let Some(order) = order else { return self == Self::NotEqual };
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterOrEqual => order.is_ge(),
        }
    }
}

pub(super) fn parse(text: &str) -> Result<Logic<Written>, String> {
    let text = &with_plain_quotes(text)?;
    if nesting(text) > NESTING_LIMIT {
        return Err(format!("its brackets nest more than {NESTING_LIMIT} deep"));
    }
    let mut pairs = Parser::parse(Rule::whole, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        match text[at..].chars().take(20).collect::<String>() {
            rest if rest.is_empty() => "it ends too soon".to_owned(),
            rest => format!("it cannot be read from `{rest}`"),
        }
    })?;
    Ok(pairs.find(|pair| pair.as_rule() == Rule::disjunction).map_or(Logic::Chain(Vec::new()), logic))
}

/// Editors and word processors put other quotes around a value than the straight single ones of the grammar.
fn with_plain_quotes(text: &str) -> Result<String, String> {
    let (mut plain, mut closers, mut characters) = (String::new(), "", text.chars());
    while let Some(character) = characters.next() {
        match character {
            '\\' if !closers.is_empty() => plain.extend([character].into_iter().chain(characters.next())),
            _ if closers.contains(character) => {
                plain.push('\'');
                closers = "";
            }
            '\'' if !closers.is_empty() => plain.push_str("\\'"),
            _ if !closers.is_empty() => plain.push(character),
            _ => {
                let opens_value = || plain.trim_end().ends_with(['=', '<', '>']) || plain.trim_end().ends_with("reg");
                closers = match character {
                    '\'' => "'",
                    '"' if opens_value() => "\"",
                    '“' | '”' | '„' if opens_value() => "“”",
                    '‘' | '’' | '‚' if opens_value() => "‘’",
                    '«' | '»' if opens_value() => "«»",
                    '‹' | '›' if opens_value() => "‹›",
                    '`' | '´' if opens_value() => "`´",
                    _ => "",
                };
                plain.push(if closers.is_empty() { character } else { '\'' });
            }
        }
    }
    if closers.is_empty() { Ok(plain) } else { Err("it ends too soon, within quotes".to_owned()) }
}

/// How deep the brackets outside strings go.
fn nesting(text: &str) -> usize {
    let (mut depth, mut deepest, mut is_in_text, mut bytes) = (0usize, 0, false, text.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\'' => is_in_text = !is_in_text,
            b'\\' if is_in_text => _ = bytes.next(),
            b'(' if !is_in_text => depth += 1,
            b')' if !is_in_text => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

fn logic(pair: Pair<'_, Rule>) -> Logic<Written> {
    if pair.as_rule() == Rule::comparison {
        return Logic::Leaf(comparison(pair));
    }
    let (mut operands, mut connective, mut negate) = (Vec::new(), Connective::And, false);
    for part in pair.into_inner() {
        match part.as_rule() {
            Rule::and => connective = Connective::And,
            Rule::nand => connective = Connective::Nand,
            Rule::or => connective = Connective::Or,
            Rule::nor => connective = Connective::Nor,
            Rule::xor => connective = Connective::Xor,
            Rule::nxor => connective = Connective::Nxor,
            Rule::not => negate = !negate,
            _ => operands.push((connective, logic(part).negated_if(negate))),
        }
    }
    if operands.len() == 1 { operands.remove(0).1 } else { Logic::Chain(operands) }
}

fn comparison(pair: Pair<'_, Rule>) -> Written {
    let (text, mut parts) = (pair.as_str().split_whitespace().collect::<Vec<_>>().join(" "), pair.into_inner());
    let [left, operator, right] = [(); 3].map(|()| parts.next().expect("the grammar gives three parts"));
    let operator = match operator.as_str() {
        "=" => Operator::Equal,
        "<" => Operator::Less,
        "<=" => Operator::LessOrEqual,
        ">" => Operator::Greater,
        ">=" => Operator::GreaterOrEqual,
        _ => Operator::NotEqual,
    };
    let inside = |quoted: &str| quoted[1..quoted.len() - 1].to_owned();
    let right = match right.as_rule() {
        Rule::text => Right::Text(unescaped(&inside(right.as_str()))),
        Rule::pattern => Right::Pattern(unescaped_pattern(&inside(right.into_inner().as_str()))),
        _ => Right::Subject(subject(right)),
    };
    Written { text, left: subject(left), operator, right }
}

fn subject(pair: Pair<'_, Rule>) -> Subject {
    let parts: Vec<_> = if pair.as_rule() == Rule::metric { vec![pair] } else { pair.into_inner().collect() };
    let part = |rule| parts.iter().find(|part| part.as_rule() == rule).map(Pair::as_str);
    let metric = part(Rule::metric).map(|metric| match &*metric.to_ascii_lowercase() {
        "[size]" => Metric::Size,
        "[type]" => Metric::Type,
        "[unique]" => Metric::Unique,
        "[exists]" => Metric::Exists,
        _ => Metric::Value,
    });
    Subject { name: part(Rule::name).map(str::to_owned), metric }
}

/// A backslash that starts no escape stands for itself.
fn unescaped(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        let code = || char::from_u32(u32::from_str_radix(after.strip_prefix('u')?.get(..4)?, 16).ok()?);
        let (character, length) = match after.chars().next() {
            Some(same @ ('\\' | '\'' | '"')) => (same, 1),
            Some('n') => ('\n', 1),
            Some('r') => ('\r', 1),
            Some('t') => ('\t', 1),
            Some('b') => ('\u{8}', 1),
            Some('f') => ('\u{c}', 1),
            _ => code().map_or(('\\', 0), |character| (character, 5)),
        };
        plain.push_str(before);
        plain.push(character);
        rest = &after[length..];
    }
    plain + rest
}

/// A pattern is a string, so `\\` is one backslash. Its other escapes are its own.
fn unescaped_pattern(text: &str) -> String {
    text.split(r"\\").map(|part| part.replace(r"\'", "'").replace("\\\"", "\"")).collect::<Vec<_>>().join("\\")
}

/// POSIX's classes hold the letters of every language, where those of the crate `regex` hold only ASCII's.
pub(super) fn with_unicode_classes(pattern: &str) -> String {
    const CLASSES: [(&str, &str); 10] = [
        ("alpha", r"\p{Alphabetic}"),
        ("alnum", r"\p{Alphabetic}\d"),
        ("upper", r"\p{Uppercase}"),
        ("lower", r"\p{Lowercase}"),
        ("word", r"\w"),
        ("space", r"\s"),
        ("blank", r"\t\p{Zs}"),
        ("punct", r"\p{P}\p{S}"),
        ("graph", r"[^\s\p{C}]"),
        ("print", r"\P{C}"),
    ];
    CLASSES.iter().fold(pattern.to_owned(), |pattern, (name, members)| {
        pattern
            .replace(&format!("[:{name}:]"), &format!("[{members}]"))
            .replace(&format!("[:^{name}:]"), &format!("[^{members}]"))
    })
}
