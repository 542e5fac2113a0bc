//! A program's files, the includes and macro calls that led to each line, and the errors so far.

use std::collections::{HashMap, HashSet};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use common::text::{grouped, quote};
use common::{Diagnostic, Diagnostics, Loader, Location, MAX_SOURCE_BYTES, Source, without_dots};

use super::roots::{self, SourceRoot};
use crate::Dialect;
use crate::syntax::{self, Place, Sign, SyntaxError, Term};

const MAX_FILES: usize = 10_000;
/// Nobody reads this many errors, and each costs time.
const MAX_REPORTS: usize = 100 * Diagnostics::LIMIT;

/// The innermost include, import or macro call around a line; `None` in the main file's own text.
pub(super) type Chain = Option<u32>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Via {
    Include,
    Import,
    Macro,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
    dialect: Dialect,
    roots: Vec<SourceRoot>,
    sources: Vec<Source>,
    by_path: HashMap<PathBuf, u32>,
    bytes: usize,
    links: Vec<Link>,
    /// Equal links are one, so that each round of a `.REPEAT` has the same chain.
    link_numbers: HashMap<Link, u32>,
    /// By file, found when its first error is reported.
    signs: HashMap<u32, Vec<Sign>>,
    errors: Diagnostics,
    reported: HashSet<(Place, Chain, String)>,
    reports: usize,
    gave_up: bool,
}

impl Files {
    pub(super) const MAIN: u32 = 0;

    pub(super) fn new(main: &Source, dialect: Dialect, roots: &[SourceRoot]) -> Self {
        let path = Path::new(main.name());
        Self {
            dialect,
            roots: match roots {
                [] => vec![SourceRoot::new(path.parent().unwrap_or(Path::new("")))],
                _ => roots.to_vec(),
            },
            sources: vec![main.clone()],
            by_path: HashMap::from([(without_dots(path), Self::MAIN)]),
            bytes: main.text().len(),
            links: Vec::new(),
            link_numbers: HashMap::new(),
            signs: HashMap::new(),
            errors: Diagnostics::new(),
            reported: HashSet::new(),
            reports: 0,
            gave_up: false,
        }
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.dialect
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

    /// Where a path may lead, in the order of trying.
    fn candidates(&self, path: &str, named_in: u32) -> Result<Vec<PathBuf>, Diagnostic> {
        let path = path.replace('\\', "/");
        let beside = |file| {
            let folder = Path::new(self.source(file).name()).parent();
            folder.unwrap_or(Path::new("")).join(&path)
        };
        match self.dialect {
            Dialect::One => Ok([Self::MAIN, named_in].map(beside).into()),
            Dialect::Two => roots::candidates(&self.roots, &path),
        }
    }

    /// The file, already read, that a path names.
    pub(super) fn find(&self, path: &str, named_in: u32) -> Option<u32> {
        let candidates = self.candidates(path, named_in).ok()?;
        (candidates.iter()).find_map(|path| self.by_path.get(&without_dots(path)).copied())
    }

    /// The file to lay out here. Dialect 1 lays a file out only once, and then gets `None`.
    pub(super) fn open(
        &mut self,
        loader: &dyn Loader,
        path: &str,
        place: Place,
    ) -> Result<Option<u32>, Mistake> {
        let here = |diagnostic| Mistake { place, diagnostic };
        let unreadable = |cause: String| here(Diagnostic::unreadable(quote(path), cause));
        let candidates = self.candidates(path, place.file).map_err(here)?;
        for candidate in &candidates {
            let key = without_dots(candidate);
            if let Some(&file) = self.by_path.get(&key) {
                if self.dialect == Dialect::One {
                    return Ok(None);
                }
                self.make_room(self.source(file).text().len()).map_err(unreadable)?;
                return Ok(Some(file));
            }
            let bytes = match loader.read(candidate, MAX_SOURCE_BYTES) {
                Err(error) if error.kind() == ErrorKind::NotFound => continue,
                other => other.map_err(|error| unreadable(error.to_string()))?,
            };
            self.make_room(bytes.len()).map_err(unreadable)?;
            let source = Source::decode(candidate.display().to_string(), &bytes).map_err(here)?;
            let file = self.sources.len() as u32;
            self.sources.push(source);
            self.by_path.insert(key, file);
            return Ok(Some(file));
        }
        let hint = match self.dialect {
            Dialect::One => {
                "paths start from the main file's folder, or else from this file's".to_owned()
            }
            Dialect::Two => roots::looked_in(&candidates),
        };
        Err(unreadable("there is no such file".to_owned()).with_hint(hint))
    }

    /// Counts a file each time that it is laid out, since it is parsed each time.
    fn make_room(&mut self, bytes: usize) -> Result<(), String> {
        self.bytes += bytes;
        if self.bytes <= MAX_SOURCE_BYTES && self.sources.len() < MAX_FILES {
            return Ok(());
        }
        self.gave_up = true;
        let [files, bytes] = [MAX_FILES, MAX_SOURCE_BYTES].map(|limit| grouped(limit as u64));
        Err(format!("a program may have {files} files and {bytes} bytes in all"))
    }

    pub(super) fn link(&mut self, via: Via, place: Place, outer: Chain) -> Chain {
        let link = Link { via, place, outer };
        Some(*self.link_numbers.entry(link).or_insert_with(|| {
            self.links.push(link);
            self.links.len() as u32 - 1
        }))
    }

    pub(super) fn report(&mut self, mistake: Mistake, mut chain: Chain) {
        self.reports += 1;
        self.gave_up |= self.reports > MAX_REPORTS;
        if !self.reported.insert((mistake.place, chain, mistake.diagnostic.message().to_owned())) {
            return;
        }
        if self.is_flooded() {
            return self.errors.push(mistake.diagnostic);
        }
        let location = self.locate(mistake.place);
        let mut diagnostic =
            self.blame_dialect(&mistake).unwrap_or(mistake.diagnostic).at(location);
        while let Some(link) = chain.map(|index| &self.links[index as usize]) {
            let note = match link.via {
                Via::Include => "included from here",
                Via::Import => "imported from here",
                Via::Macro => "in the macro called here",
            };
            diagnostic = diagnostic.with_note(note, self.locate(link.place));
            chain = link.outer;
        }
        self.errors.push(diagnostic);
    }

    /// The same error with other advice, if it starts at a word of the other dialect.
    fn blame_dialect(&mut self, mistake: &Mistake) -> Option<Diagnostic> {
        let (Place { file, span }, ours) = (mistake.place, self.dialect);
        let foreign = *(self.signs_of(file).iter())
            .find(|sign| sign.dialect != ours && sign.span.range().start == span.range().start)?;
        let word = quote(self.source(file).locate(foreign.span).text());
        let mut advice = format!("{word} belongs to dialect {}", foreign.dialect);
        if let Some(instead) = foreign.instead {
            advice += &format!("; dialect {ours} has {instead}");
        }
        let error = Diagnostic::error(mistake.diagnostic.message()).with_hint(advice);
        let own = [file, Self::MAIN].into_iter().find_map(|file| {
            let sign = self.signs_of(file).iter().find(|sign| sign.dialect == ours)?;
            Some(Place { file, span: sign.span })
        });
        Some(match own {
            Some(own) => error.with_note(
                format!("this belongs to dialect {ours}, and a program cannot mix the two"),
                self.locate(own),
            ),
            None => error.with_hint(format!("this program is being read as dialect {ours}")),
        })
    }

    fn signs_of(&mut self, file: u32) -> &[Sign] {
        self.signs.entry(file).or_insert_with(|| syntax::signs(&self.sources[file as usize]))
    }

    pub(super) fn report_syntax(&mut self, error: &SyntaxError, file: u32, chain: Chain) {
        let source = self.source(file);
        let mistake = Mistake::new(Place { file, span: error.span }, error.message(source));
        self.report(error.hint(source).into_iter().fold(mistake, Mistake::with_hint), chain);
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
