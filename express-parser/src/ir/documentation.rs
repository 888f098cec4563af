//! What pages and remarks say about a declaration.

/// Prose about a declaration. All of it is plain text, never markup.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Documentation {
    /// The definition. A blank line separates paragraphs, and a line that starts with `- ` is a list item.
    pub text: String,
    /// History and change notes.
    pub history: Vec<String>,
    /// The declaration's name in natural languages.
    pub translations: Vec<String>,
    /// The property sets that the page lists.
    pub property_sets: Vec<PropertySet>,
    /// The names of the concepts that the page lists.
    pub concepts: Vec<String>,
    /// What a model view says of those concepts that it describes.
    pub concept_texts: Vec<ConceptText>,
}

impl Documentation {
    /// The names of the concepts that are listed, and not described.
    #[doc(hidden)]
    pub fn concepts_without_text(&self) -> impl Iterator<Item = &String> {
        self.concepts.iter().filter(|&name| self.concept_texts.iter().all(|concept| concept.name != *name))
    }
}

/// What a model view says of one of an entity's concepts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConceptText {
    /// The concept's name.
    pub name: String,
    /// Its text, in the form of [`Documentation::text`].
    pub text: String,
}

/// A property set that a page lists.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PropertySet {
    /// The set's name.
    pub name: String,
    /// The names of its properties.
    pub properties: Vec<String>,
}
