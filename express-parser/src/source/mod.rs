//! Source files and positions in them.

mod decode;

use std::sync::OnceLock;

pub(crate) use decode::decode;

/// Identifies one text of [`Sources`].
pub(crate) type FileId = u32;

/// A range of bytes in the EXPRESS text of one source file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub(crate) file: FileId,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(file: FileId, range: std::ops::Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    pub(crate) fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A position as a person sees it in the original file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location<'a> {
    /// The file's path, as it was given.
    pub file: &'a str,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

/// The files of one compilation.
#[derive(Clone, Default)]
pub struct Sources {
    files: Vec<File>,
}

#[derive(Clone)]
struct File {
    name: String,
    text: String,
    /// For EXPRESS text taken out of a page: the page, and the map of [`Sources::add_extract`].
    origin: Option<(FileId, Vec<(usize, usize)>)>,
    line_starts: OnceLock<Vec<usize>>,
}

impl Sources {
    /// Adds a decoded file. Spans with the returned identifier point into `text`.
    pub(crate) fn add(&mut self, name: &str, text: String) -> FileId {
        let line_starts = OnceLock::new();
        self.files.push(File { name: name.to_owned(), text, origin: None, line_starts });
        self.files.len() as FileId - 1
    }

    /// Adds EXPRESS text that was taken out of `page`. Spans with the returned identifier point
    /// into `text`, and are shown in the page.
    ///
    /// `map` holds pairs of an offset in `text` and its offset in the page, in rising order of the
    /// first. From one pair to the next, the two texts advance together.
    pub(crate) fn add_extract(&mut self, page: FileId, text: String, map: Vec<(usize, usize)>) -> FileId {
        let extract = self.add("", text);
        self.files[extract as usize].origin = Some((page, map));
        extract
    }

    /// The identifier that the next file gets.
    pub(crate) fn len(&self) -> FileId {
        self.files.len() as FileId
    }

    /// Whether the text was taken out of a page.
    pub(crate) fn is_extract(&self, file: FileId) -> bool {
        self.files[file as usize].origin.is_some()
    }

    /// The path of a file, as it was given.
    pub(crate) fn name(&self, file: FileId) -> &str {
        self.location(Span::new(file, 0..0)).file
    }

    /// The whole text that spans of `file` point into.
    pub(crate) fn contents(&self, file: FileId) -> &str {
        &self.files[file as usize].text
    }

    /// The EXPRESS text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        &self.contents(span.file)[span.range()]
    }

    /// Where `span` starts.
    pub fn location(&self, span: Span) -> Location<'_> {
        let span = self.original(span);
        let file = &self.files[span.file as usize];
        let (line, range) = self.line(span);
        let column = file.text[range.start..span.start as usize].chars().count() + 1;
        Location { file: &file.name, line, column }
    }

    /// The part of the file as its author sees it that `span` was made from.
    pub(crate) fn original(&self, span: Span) -> Span {
        let Some((page, map)) = &self.files[span.file as usize].origin else { return span };
        let text = self.contents(*page);
        let in_page = |offset: usize| {
            let pairs = map.partition_point(|&(extract, _)| extract <= offset);
            let (from, to) = pairs.checked_sub(1).map_or((0, 0), |last| map[last]);
            to + (offset - from)
        };
        let start = text.floor_char_boundary(in_page(span.start as usize));
        // The last byte is mapped, since the one after it may lie beyond some markup.
        let last = span.range().next_back();
        let end = last.map_or(start, |last| text.ceil_char_boundary(in_page(last) + 1));
        Span::new(*page, start..end.max(start))
    }

    /// The number and the bytes, less the line end, of the line on which `span` starts.
    pub(crate) fn line(&self, span: Span) -> (usize, std::ops::Range<usize>) {
        let file = &self.files[span.file as usize];
        let starts = file.line_starts.get_or_init(|| {
            let ends = memchr::memchr_iter(b'\n', file.text.as_bytes());
            std::iter::once(0).chain(ends.map(|end| end + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= span.start as usize);
        (line, starts[line - 1]..starts.get(line).map_or(file.text.len(), |next| next - 1))
    }
}

impl std::fmt::Debug for Sources {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let originals = self.files.iter().filter(|file| file.origin.is_none());
        f.debug_list().entries(originals.map(|file| &file.name)).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_in_an_extract_is_located_in_its_page() {
        let mut sources = Sources::default();
        let page = sources.add("page.html", "é\n<b>TYPE</b> t".to_owned());
        let extract = sources.add_extract(page, "TYPE t".to_owned(), vec![(0, 6), (4, 14)]);
        assert_eq!(sources.text(sources.original(Span::new(extract, 0..4))), "TYPE");
        let location = sources.location(Span::new(extract, 5..6));
        assert_eq!(location, Location { file: "page.html", line: 2, column: 13 });
    }
}
