//! A program's files, the includes and macro calls that led to each line, and the errors so far.

use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use common::text::{grouped, quote};
use common::{Diagnostic, Diagnostics, Loader, Location, MAX_SOURCE_BYTES, Source, without_dots};

use crate::syntax::{MAX_WORD_BYTES, Place, Problem, SyntaxError, Term};

const MAX_FILES: usize = 10_000;

/// The innermost include or macro call around a line; `None` in the main file's own text.
pub(super) type Chain = Option<u32>;

#[derive(Clone, Copy)]
pub(super) enum Via {
    Include,
    Macro,
}

struct Link {
    via: Via,
    place: Place,
    outer: Chain,
}

/// An error that is not yet tied to its chain.
pub(super) struct Mistake {
    place: Place,
    diagnostic: Diagnostic,
}

impl Mistake {
    pub(super) fn new(place: Place, message: impl Into<String>) -> Self {
        let diagnostic = Diagnostic::error(message);
        Self { place, diagnostic }
    }

    /// Adds notes or hints.
    pub(super) fn map(self, add: impl FnOnce(Diagnostic) -> Diagnostic) -> Self {
        let diagnostic = add(self.diagnostic);
        Self { diagnostic, ..self }
    }

    pub(super) fn with_hint(self, hint: impl Into<String>) -> Self {
        self.map(|diagnostic| diagnostic.with_hint(hint))
    }
}

pub(super) struct Files {
    sources: Vec<Source>,
    by_path: HashMap<PathBuf, u32>,
    bytes: usize,
    links: Vec<Link>,
    errors: Diagnostics,
    gave_up: bool,
}

impl Files {
    pub(super) const MAIN: u32 = 0;

    pub(super) fn new(main: &Source) -> Self {
        Self {
            sources: vec![main.clone()],
            by_path: HashMap::from([(without_dots(Path::new(main.name())), Self::MAIN)]),
            bytes: main.text().len(),
            links: Vec::new(),
            errors: Diagnostics::new(),
            gave_up: false,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.sources.len()
    }

    pub(super) fn source(&self, file: u32) -> &Source {
        &self.sources[file as usize]
    }

    pub(super) fn locate(&self, place: Place) -> Location {
        self.source(place.file).locate(place.span)
    }

    /// A term as its author spelled it, for a message.
    pub(super) fn quote(&self, term: &Term) -> String {
        quote(self.locate(term.place).text())
    }

    /// Where a path may lead: from the main file's folder, or else from the naming file's.
    fn candidates(&self, path: &str, named_in: u32) -> [PathBuf; 2] {
        let path = path.replace('\\', "/");
        [Self::MAIN, named_in].map(|file| {
            let folder = Path::new(self.source(file).name()).parent();
            folder.unwrap_or(Path::new("")).join(&path)
        })
    }

    /// The included file that a path names.
    pub(super) fn find(&self, path: &str, named_in: u32) -> Option<u32> {
        let candidates = self.candidates(path, named_in);
        (candidates.iter()).find_map(|path| self.by_path.get(&without_dots(path)).copied())
    }

    /// Reads a file, or gives `None` if it has been read before.
    pub(super) fn open(
        &mut self,
        loader: &dyn Loader,
        path: &str,
        place: Place,
    ) -> Result<Option<u32>, Mistake> {
        let unreadable =
            |cause: &str| Mistake::new(place, format!("cannot read {}: {cause}", quote(path)));
        for candidate in self.candidates(path, place.file) {
            let key = without_dots(&candidate);
            if self.by_path.contains_key(&key) {
                return Ok(None);
            }
            let bytes = match loader.read(&candidate, MAX_SOURCE_BYTES) {
                Err(error) if error.kind() == ErrorKind::NotFound => continue,
                other => other.map_err(|error| unreadable(&error.to_string()))?,
            };
            self.bytes += bytes.len();
            if self.bytes > MAX_SOURCE_BYTES || self.sources.len() == MAX_FILES {
                self.gave_up = true;
                return Err(unreadable(&format!(
                    "a program may have {} files and {} bytes in all",
                    grouped(MAX_FILES as u64),
                    grouped(MAX_SOURCE_BYTES as u64)
                )));
            }
            let source = Source::decode(candidate.display().to_string(), &bytes)
                .map_err(|diagnostic| Mistake { place, diagnostic })?;
            let file = self.sources.len() as u32;
            self.sources.push(source);
            self.by_path.insert(key, file);
            return Ok(Some(file));
        }
        let hint = "paths start from the main file's folder, or else from this file's";
        Err(unreadable("there is no such file").with_hint(hint))
    }

    pub(super) fn link(&mut self, via: Via, place: Place, outer: Chain) -> Chain {
        self.links.push(Link { via, place, outer });
        Some(self.links.len() as u32 - 1)
    }

    pub(super) fn report(&mut self, mistake: Mistake, mut chain: Chain) {
        if self.is_flooded() {
            self.errors.push(mistake.diagnostic);
            // Nobody reads on from here, and every further error costs time.
            self.gave_up |= self.errors.omitted() >= 100 * Diagnostics::LIMIT;
            return;
        }
        let mut diagnostic = mistake.diagnostic.at(self.locate(mistake.place));
        while let Some(link) = chain.map(|index| &self.links[index as usize]) {
            let note = match link.via {
                Via::Include => "included from here",
                Via::Macro => "in the macro called here",
            };
            diagnostic = diagnostic.with_note(note, self.locate(link.place));
            chain = link.outer;
        }
        self.errors.push(diagnostic);
    }

    pub(super) fn report_syntax(&mut self, error: &SyntaxError, file: u32, chain: Chain) {
        let span = error.span;
        let text = quote(self.source(file).locate(span).text());
        let message = match error.problem {
            Problem::Unexpected => format!("unexpected {text}"),
            Problem::MalformedNumber => format!("{text} is not a whole number"),
            Problem::HugeNumber => format!("{text} does not fit in 32 bits"),
            Problem::UnclosedText => "this path has no closing `\"`".to_owned(),
            Problem::MissingValue => format!("expected a number or a name after {text}"),
            Problem::LongWord => format!("{text} is longer than {MAX_WORD_BYTES} characters"),
            Problem::LongStatement => "this statement has too many parts".to_owned(),
        };
        self.report(Mistake::new(Place { file, span }, message), chain);
    }

    /// Whether further errors are only counted, so that no hint is worth looking for.
    pub(super) fn is_flooded(&self) -> bool {
        self.errors.len() == Diagnostics::LIMIT
    }

    /// Ends the work, after a limit has been reported.
    pub(super) fn give_up(&mut self) {
        self.gave_up = true;
    }

    pub(super) fn gave_up(&self) -> bool {
        self.gave_up
    }

    pub(super) fn into_errors(mut self) -> Diagnostics {
        self.errors.sort();
        self.errors
    }
}
