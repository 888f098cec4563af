//! Reading inputs: what one run has read so far, and what it has found wrong.

use std::collections::HashSet;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::diagnostics::{Code, Diagnostic};
use crate::source::{FileId, decode};
use crate::{Error, Sources, Span, ast, limits, syntax};

const EXPRESS_EXTENSIONS: [&str; 2] = ["exp", "express"];
const PAGE_EXTENSIONS: [&str; 6] = ["md", "markdown", "txt", "html", "htm", "xhtml"];

#[derive(Default)]
pub(super) struct Session {
    /// Whether to keep what can be kept of a declaration with a syntax error.
    pub mends: bool,
    /// The entities whose code is wanted, if not all.
    pub entities: Option<Vec<String>>,
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// Every file and folder read.
    pub files: Vec<PathBuf>,
}

/// A decoded file that has not been parsed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Text {
    pub file: FileId,
    /// Whether it is EXPRESS and not a page.
    pub is_express: bool,
    /// Whether it was found in a folder, and not named itself.
    pub in_folder: bool,
}

impl Session {
    /// Reads a file, or the schemas and pages anywhere under a folder, in order of their paths.
    pub fn read(&mut self, path: &Path) -> Result<Vec<Text>, Error> {
        let in_folder = path.is_dir();
        let mut paths = vec![path.to_owned()];
        if in_folder {
            paths = self.walk(path)?;
            paths.retain(|path| is_express(path) || has_extension(path, &PAGE_EXTENSIONS));
        }
        if paths.is_empty() {
            return Err(Error::unreadable(path, "the folder holds no schema and no page"));
        }
        let mut texts = Vec::new();
        for path in paths {
            let (text, guess) = decode_file(&path, read_bytes(&path)?)?;
            let text = self.add(&path.to_string_lossy(), text);
            if let Some(guess) = guess.filter(|_| !text.is_express) {
                let first_guessed = self.sources.contents(text.file).char_indices().find(|(_, it)| !it.is_ascii());
                let place = first_guessed.map_or(0..0, |(at, character)| at..at + character.len_utf8());
                let message = format!("this page is not UTF-8 and declares no character set; it was read as {guess}");
                let warning = Diagnostic::warning(Code::PageEncoding, Span::new(text.file, place), message);
                self.diagnostics.push(warning.with_help("if that guess is wrong, save the page as UTF-8"));
            }
            texts.push(Text { in_folder, ..text });
            self.files.push(path);
        }
        Ok(texts)
    }

    /// Reads the pages that are given for their descriptions.
    pub fn read_descriptions(&mut self, path: &Path) -> Result<Vec<FileId>, Error> {
        let pages = self.read(path)?.into_iter().filter(|text| !text.is_express);
        let files: Vec<_> = pages.map(|text| text.file).collect();
        if files.is_empty() {
            return Err(Error::unreadable(path, "descriptions come from pages, and this is not one and holds none"));
        }
        Ok(files)
    }

    /// Adds decoded text under a file's name.
    pub fn add(&mut self, name: &str, text: String) -> Text {
        let is_express = is_express(Path::new(name)) || syntax::starts_with_schema(&text);
        Text { file: self.sources.add(name, text), is_express, in_folder: false }
    }

    /// Parses a file. Declarations outside any SCHEMA are in `bare`.
    pub fn parse(&mut self, file: FileId) -> ast::File {
        syntax::parse_for(self.entities.as_deref(), &self.sources, file, self.mends, &mut self.diagnostics)
    }

    /// Parses an EXPRESS file, which must declare something.
    pub fn parse_express(&mut self, file: FileId) -> ast::File {
        let reported = self.diagnostics.len();
        let parsed = self.parse(file);
        if parsed.schemas.is_empty() && parsed.bare.is_empty() && self.diagnostics.len() == reported {
            let message = "this file holds no schema and no declaration";
            self.diagnostics.push(Diagnostic::error(Code::NoSchema, Span::new(file, 0..0), message));
        }
        parsed
    }

    /// The files under a folder, hidden ones aside, in order of their paths.
    pub(super) fn walk(&mut self, root: &Path) -> Result<Vec<PathBuf>, Error> {
        let (mut files, mut pending, mut seen) = (Vec::new(), vec![root.to_owned()], HashSet::new());
        while let Some(folder) = pending.pop() {
            let unreadable = |error| Error::unreadable(&folder, error);
            // Links may lead in a circle.
            if !seen.insert(folder.canonicalize().map_err(unreadable)?) {
                continue;
            }
            for entry in fs::read_dir(&folder).map_err(unreadable)? {
                let entry = entry.map_err(unreadable)?;
                if !entry.file_name().as_encoded_bytes().starts_with(b".") {
                    let path = entry.path();
                    if path.is_dir() { &mut pending } else { &mut files }.push(path);
                }
            }
            pending.sort_by(|a, b| b.cmp(a));
            self.files.push(folder);
        }
        files.sort();
        Ok(files)
    }
}

pub(super) fn is_express(path: &Path) -> bool {
    has_extension(path, &EXPRESS_EXTENSIONS)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|e| found.eq_ignore_ascii_case(e)))
}

pub(super) fn read_text(path: &Path) -> Result<String, Error> {
    Ok(decode_file(path, read_bytes(path)?)?.0)
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let unreadable = |error| Error::unreadable(path, error);
    let file = fs::File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check_size(path, size)?;
    let mut bytes = Vec::with_capacity(size as usize + 1);
    // A pipe has no size to check beforehand.
    file.take(limits::FILE_SIZE + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

/// The text, and a page's character set if that is a guess.
pub(super) fn decode_file(path: &Path, bytes: Vec<u8>) -> Result<(String, Option<&'static str>), Error> {
    check_size(path, bytes.len() as u64)?;
    let (bytes, guess) = if is_express(path) { (bytes, None) } else { crate::pages::decode_declared(bytes) };
    Ok((decode(bytes), guess))
}

fn check_size(path: &Path, size: u64) -> Result<(), Error> {
    if size > limits::FILE_SIZE {
        let reason = format!("it is larger than the limit of {} MiB", limits::FILE_SIZE >> 20);
        return Err(Error::unreadable(path, reason));
    }
    Ok(())
}
