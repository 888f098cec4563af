//! Reading the parameters of facets: a `simpleValue`, or an `xs:restriction`.

use std::cell::Cell;
use std::cmp::Ordering;

use roxmltree::Node;

use super::constraint::{Bound, Choices, Constraint, Limit};
use super::scalar::{Scalar, listed};
use super::xsd_pattern;
use crate::document::{Document, DocumentError, child, children, excerpt, is};
use crate::patterns::{Pattern, Patterns};

const PARTS: &str = "annotation enumeration pattern minInclusive minExclusive maxInclusive maxExclusive length minLength \
                     maxLength totalDigits fractionDigits";

const BOUNDS: [(&str, Ordering, bool, &str); 4] = [
    ("minInclusive", Ordering::Greater, true, "at least"),
    ("minExclusive", Ordering::Greater, false, "more than"),
    ("maxInclusive", Ordering::Less, true, "at most"),
    ("maxExclusive", Ordering::Less, false, "less than"),
];

/// How the text of a parameter is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    Exact,
    /// A name from the schema, which has no space in it.
    Trimmed,
    /// The same, and another letter case is a slip whose meaning is clear.
    UpperCase,
}

pub(super) struct Reader<'a, 'i> {
    pub document: &'a Document<'i>,
    patterns: Patterns,
    /// Whether something in the facet at hand was not understood.
    pub is_in_doubt: Cell<bool>,
}

/// The text directly in an element, which comments may interrupt.
pub(super) fn text_of(node: Node<'_, '_>) -> String {
    node.children().filter(Node::is_text).filter_map(|it| it.text()).collect()
}

impl<'a, 'i> Reader<'a, 'i> {
    pub fn new(document: &'a Document<'i>) -> Self {
        Self { document, patterns: Patterns::default(), is_in_doubt: Cell::new(false) }
    }

    /// [`Document::expect`], for an element whose meaning depends on all its parts.
    pub fn expect(&self, node: Node<'_, '_>, attributes: &str, elements: &str) {
        self.is_in_doubt.set(!self.document.expect(node, attributes, elements) | self.is_in_doubt.get());
    }

    /// The one child of this name.
    pub fn single<'n, 't>(&self, node: Node<'n, 't>, name: &str) -> Result<Option<Node<'n, 't>>, DocumentError> {
        match children(node, "", name)[..] {
            [_, second, ..] => {
                Err(self.document.error(second, format!("{} has a second {name}", node.tag_name().name())))
            }
            ref found => Ok(found.first().copied()),
        }
    }

    /// None if the parameter is empty.
    pub fn constraint(&self, node: Node<'_, '_>, spelling: Spelling) -> Result<Option<Constraint>, DocumentError> {
        self.expect(node, "", "simpleValue restriction");
        let holder = match (self.single(node, "simpleValue")?, self.single(node, "restriction")?) {
            (Some(_), Some(second)) => return Err(self.document.error(second, "there is a simpleValue already")),
            (None, Some(restriction)) => return self.restriction(restriction, spelling).map(Some),
            (Some(simple), None) => {
                self.expect(simple, "", "");
                simple
            }
            (None, None) => node,
        };
        let text = if holder == node { text_of(node).trim().to_owned() } else { text_of(holder) };
        match (text.is_empty(), holder == node) {
            (true, _) if self.is_in_doubt.get() => {}
            (true, _) => self.document.warn(node, format!("{} is empty, and is passed over", node.tag_name().name())),
            (false, true) => self.document.warn(node, "IDS 1.0 writes a value within a simpleValue"),
            (false, false) => {}
        }
        Ok(Some(text).filter(|it| !it.is_empty()).map(|it| self.exactly(holder, &it, spelling)))
    }

    pub fn exactly(&self, node: Node<'_, '_>, text: &str, spelling: Spelling) -> Constraint {
        let text = self.spelt(node, text, spelling);
        let is_plain = super::constraint::number(&text).is_some() || text == "true" || text == "false";
        let words = if is_plain { excerpt(&text) } else { Scalar::Text(&text).to_string() };
        Constraint {
            offset: node.range().start,
            words,
            choices: Some(Choices::new(vec![text])),
            ..Constraint::default()
        }
    }

    pub fn spelt(&self, node: Node<'_, '_>, text: &str, spelling: Spelling) -> String {
        let trimmed = if spelling == Spelling::Exact { text } else { text.trim() };
        let read = if spelling == Spelling::UpperCase { trimmed.to_ascii_uppercase() } else { trimmed.to_owned() };
        if read != trimmed {
            self.document.warn(node, format!("IDS 1.0 writes `{}` as `{}`", excerpt(trimmed), excerpt(&read)));
        }
        read
    }

    /// The parts of a restriction that have this name, each with its value.
    fn parts<'n, 't>(&self, node: Node<'n, 't>, name: &str) -> Result<Vec<(Node<'n, 't>, &'n str)>, DocumentError> {
        let with_value = |part: Node<'n, 't>| {
            let value = part.attributes().find(|it| it.name().eq_ignore_ascii_case("value"));
            Ok((part, value.ok_or_else(|| self.document.error(part, format!("{name} has no value")))?.value()))
        };
        node.children().filter(|&it| is(it, name)).map(with_value).collect()
    }

    fn count(&self, node: Node<'_, '_>, name: &str) -> Result<Option<usize>, DocumentError> {
        self.single(node, name)?;
        let parsed = self.parts(node, name)?.pop().map(|(part, text)| {
            text.trim()
                .parse()
                .map_err(|_| self.document.error(part, format!("{name} `{}` is no count", excerpt(text))))
        });
        parsed.transpose()
    }

    fn restriction(&self, node: Node<'_, '_>, spelling: Spelling) -> Result<Constraint, DocumentError> {
        let keeps_spaces = child(node, "whiteSpace").is_some_and(|it| it.attribute("value") == Some("preserve"));
        self.expect(node, "base id", &if keeps_spaces { format!("{PARTS} whiteSpace") } else { PARTS.to_owned() });
        self.is_in_doubt.set(!self.document.expect_no_text(node) | self.is_in_doubt.get());
        let (mut it, mut words) = (Constraint { offset: node.range().start, ..Constraint::default() }, Vec::new());
        let choices = self.parts(node, "enumeration")?.into_iter().map(|(part, text)| self.spelt(part, text, spelling));
        it.choices = Some(choices.collect::<Vec<_>>()).filter(|it| !it.is_empty()).map(Choices::new);
        match it.written() {
            [] => {}
            [only] => words.push(Scalar::Text(only).to_string()),
            several => words.push(format!("one of {}", listed(several.iter().map(|it| excerpt(it))))),
        }
        let patterns = self.parts(node, "pattern")?;
        it.patterns = patterns.iter().map(|&(part, text)| self.pattern(part, text)).collect::<Result<_, _>>()?;
        let quoted = listed(patterns.iter().map(|(_, text)| format!("`{}`", excerpt(text))));
        words.extend((!patterns.is_empty()).then(|| format!("a match for {}", quoted.replace("`, `", "` or `"))));
        for (name, side, is_inclusive, phrase) in BOUNDS {
            for (part, text) in self.parts(node, name)? {
                let fault = || format!("{name} `{}` is no number, date, time or duration", excerpt(text));
                let limit = Limit::new(text.trim()).ok_or_else(|| self.document.error(part, fault()))?;
                it.bounds.push(Bound { limit, side, is_inclusive });
                words.push(format!("{phrase} {}", excerpt(text.trim())));
            }
        }
        for (name, phrase) in [("length", "exactly"), ("minLength", "at least"), ("maxLength", "at most")] {
            let Some(count) = self.count(node, name)? else { continue };
            let (least, most) =
                (if name == "maxLength" { 0 } else { count }, if name == "minLength" { usize::MAX } else { count });
            it.lengths.push(least..=most);
            words.push(format!("{phrase} {count} characters long"));
        }
        (it.total_digits, it.fraction_digits) = (self.count(node, "totalDigits")?, self.count(node, "fractionDigits")?);
        words.extend(it.total_digits.map(|most| format!("of at most {most} digits")));
        words.extend(it.fraction_digits.map(|most| format!("of at most {most} decimals")));
        it.words = if words.is_empty() { "any simple value".to_owned() } else { words.join(" and ") };
        Ok(it)
    }

    fn pattern(&self, node: Node<'_, '_>, text: &str) -> Result<Pattern, DocumentError> {
        if text.starts_with('^') || text.ends_with('$') && !text.ends_with("\\$") {
            let advice = "`^` and `$` stand for themselves in a pattern, which always matches a whole value";
            self.document.warn(node, advice);
        }
        let compiled = xsd_pattern::translate(text).and_then(|it| self.patterns.compile(&it));
        compiled
            .map_err(|why| self.document.error(node, format!("the pattern `{}` cannot be used: {why}", excerpt(text))))
    }
}
