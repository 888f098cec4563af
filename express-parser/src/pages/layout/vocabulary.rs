//! The headings and column titles that documentation sites use.

/// What the part of a page under a heading is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::pages) enum Section {
    Definition,
    Attributes,
    /// Rules or enumeration items.
    Members,
    PropertySets,
    Concepts,
    Translations,
    Changes,
    /// Nothing that describes the declaration.
    Ignored,
}

#[rustfmt::skip]
const HEADINGS: &[(Section, &[&str])] = &[
    (Section::Definition, &[
        "semantic definition", "semantic definitions", "semantic definitions at the entity",
        "semantic definitions at the type", "entity definition", "type definition", "function definition",
        "rule definition", "definition", "description", "语义定义",
    ]),
    (Section::Attributes, &[
        "attributes", "attribute definitions", "attribute inheritance", "inverse attributes",
        "derived attributes", "explicit attributes", "inherited attributes", "特性", "实体属性", "属性", "属性定义",
    ]),
    (Section::Members, &[
        "formal propositions", "rules", "where rules", "unique rules", "uniquerules", "items", "values",
        "type values", "enumeration definition", "enumerated item definitions", "select definition",
        "形式命题", "正式命题", "类型值",
    ]),
    (Section::PropertySets, &["property sets", "quantity sets", "属性集"]),
    (Section::Concepts, &["concepts", "concept usage", "concept inheritance", "概念用法"]),
    (Section::Translations, &["natural language names", "translations"]),
    (Section::Changes, &["change log", "changelog", "history"]),
    (Section::Ignored, &[
        "entity inheritance", "inheritance graph", "inherited definitions from supertypes",
        "formal representation", "formal representations", "express", "express specification",
        "express-g diagram", "xsd", "xsd specification", "xml specification", "mvdxml specification",
        "references", "referenced by", "supertypes", "subtypes", "immediate subtypes", "instance diagram", "link to this page", "实体继承", "形式表示", "正式表示",
    ]),
];

/// No title of a section or of a table's columns is longer, in bytes.
const LONGEST_TITLE: usize = 120;

/// `heading` without its section number.
pub(in crate::pages) fn unnumbered(heading: &str) -> &str {
    let title = heading.trim_start_matches(|c: char| c.is_ascii_digit() || ". 、".contains(c));
    let number = &heading[..heading.len() - title.len()];
    // In "2D shapes" the digit is part of a word.
    let is_word = number.ends_with(|c: char| c.is_ascii_digit()) && title.starts_with(|c: char| c.is_ascii());
    if is_word { heading.trim() } else { title.trim() }
}

impl Section {
    /// The section that `heading` opens, if the heading is a usual one.
    pub fn named(heading: &str) -> Option<Section> {
        if heading.len() > LONGEST_TITLE {
            return None;
        }
        let counted = |c: char| c.is_ascii_digit() || ":：() ".contains(c);
        let title = unnumbered(heading).trim_end_matches(counted);
        if title.starts_with("Definitions applying to ") {
            return Some(Section::Concepts);
        }
        // A translated heading may keep the English one in parentheses.
        let english = title.split_once(['(', '（']).filter(|(own, _)| !own.is_ascii());
        let title = english.map_or(title, |(_, english)| english.trim_end_matches('）'));
        let is_title = |known: &&str| known.eq_ignore_ascii_case(title);
        HEADINGS.iter().find(|(_, titles)| titles.iter().any(is_title)).map(|entry| entry.0)
    }
}

/// What a table lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::pages) enum Listing {
    /// Attributes, with their types.
    Attributes,
    /// Numbered rows, under titles that we do not know.
    Numbered,
    /// Names, each with a description.
    Descriptions,
    Changes,
    Concepts,
    Unknown,
}

#[rustfmt::skip]
const COLUMNS: &[(&str, &str)] = &[
    ("#", "#"), ("attribute", "name"), ("name", "name"), ("rule", "name"), ("constant", "name"),
    ("item", "name"), ("value", "name"), ("属性", "name"), ("名称", "name"), ("type", "type"), ("类型", "type"),
    ("cardinality", "count"), ("description", "text"), ("描述", "text"), ("说明", "text"), ("spf", "flag"),
    ("xml", "flag"), ("change", "change"), ("concept", "concept"), ("usage", "use"), ("template", "use"),
    ("modelview", "use"),
];

impl Listing {
    /// What a table with this first row lists. Copying may have run the column titles together.
    pub fn under(header: &str) -> Listing {
        if header.len() > 4 * LONGEST_TITLE {
            return Listing::Unknown;
        }
        let letters = header.chars().filter(|&c| !c.is_whitespace() && c != '|');
        let letters = letters.collect::<String>().to_ascii_lowercase();
        let mut rest = letters.as_str();
        let mut columns = Vec::new();
        while let Some((title, column)) = COLUMNS.iter().find(|(title, _)| rest.starts_with(title)) {
            rest = &rest[title.len()..];
            columns.push(*column);
        }
        // Other columns may follow the description. Run together, only a model view's initial can.
        let is_divided = header.starts_with('#') || header.contains(['|', '\t']);
        let complete = rest.is_empty()
            || (rest.len() <= 3 && !rest.ends_with([':', '.']))
            || (is_divided && columns.len() > 2 && columns.contains(&"text"));
        match columns.strip_prefix(&["#"]).unwrap_or(&columns) {
            ["name", "flag", "flag", "change", ..] => Listing::Changes,
            ["name", "type", ..] if complete && columns.len() > 2 => Listing::Attributes,
            ["name" | "type", "text"] if complete => Listing::Descriptions,
            ["concept", "use", _, ..] if complete => Listing::Concepts,
            _ if header.starts_with('#') && header.matches(['|', '\t']).count() > 2 => Listing::Numbered,
            _ => Listing::Unknown,
        }
    }
}

/// What a column's title says that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::pages) enum Title {
    Name,
    Type,
    Owner,
}

#[rustfmt::skip]
const TITLES: &[(Title, &[&str])] = &[
    (Title::Name, &["attribute", "attributes", "attribute name", "name", "attribut", "属性", "特性", "名称"]),
    (Title::Type, &["type", "data type", "attribute type", "typ", "tipo", "类型"]),
    (Title::Owner, &["defined by", "defined in", "declared by", "declared in", "inherited from", "entity", "owner"]),
];

impl Title {
    pub fn of(cell: &str) -> Option<Title> {
        let title = cell.split('（').next().unwrap_or(cell);
        TITLES.iter().find(|(_, titles)| titles.iter().any(|it| it.eq_ignore_ascii_case(title))).map(|entry| entry.0)
    }
}

/// The kind of attribute that some words speak of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::pages) enum Mention {
    Explicit,
    /// Derived or inverse.
    Computed,
}

/// The start of a word, or in a script without spaces any part of one.
#[rustfmt::skip]
const MENTIONS: &[(Mention, &[&str])] = &[
    (Mention::Explicit, &["explicit", "explícit", "explizit", "esplicit", "явн", "显式", "明示"]),
    (Mention::Computed, &[
        "deriv", "dériv", "abgeleitet", "invers", "производн", "обратн", "派生", "导出", "衍生", "反向", "逆",
    ]),
];

impl Mention {
    /// Whether a paragraph is a label, or leads up to what follows it.
    pub fn introduces(line: &str) -> bool {
        !line.is_empty()
            && line.len() < 4 * LONGEST_TITLE
            && (line.ends_with([':', '：']) || Section::named(line).is_some())
    }

    /// None if the text speaks of both kinds, or of neither.
    pub fn of(text: &str) -> Option<Mention> {
        let text = text.to_lowercase();
        // A word with an underscore is a name.
        let words = || text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.contains('_'));
        let holds = |stem: &&str| words().any(|word| word.starts_with(stem) || *stem >= "一" && word.contains(stem));
        let mut found = MENTIONS.iter().filter(|(_, stems)| stems.iter().any(holds));
        found.next().filter(|_| found.next().is_none()).map(|entry| entry.0)
    }

    /// What a cell of a single word says.
    pub fn of_cell(cell: &str) -> Option<Mention> {
        const LONGEST_WORD: usize = 24;
        let is_word = cell.len() <= LONGEST_WORD && cell.chars().all(char::is_alphabetic);
        is_word.then(|| Mention::of(cell)).flatten()
    }
}
