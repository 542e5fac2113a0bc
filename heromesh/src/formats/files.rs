//! The four files of a set, side by side or inside one `.fhm` archive.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use common::text::quote;
use common::{Diagnostic, Diagnostics, Loader};

use super::archive::{Archive, Lump, MAX_ARCHIVE_BYTES};
use super::picture_file::PictureFile;
use super::pictures::Pictures;
use crate::compile::{KnownNames, Program, compile_file};
use crate::syntax::{SyntaxError, TextFile};

pub(super) const BUNDLE_SUFFIX: &str = ".fhm";

/// One of the four files of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// The rules, in `.class`.
    Class,
    /// The levels, in `.level`.
    Level,
    /// The recorded solutions, in `.solution`.
    Solution,
    /// The pictures and sounds, in `.xclass`.
    Pictures,
}

impl Part {
    pub(super) const ALL: [Self; 4] = [Self::Class, Self::Level, Self::Solution, Self::Pictures];

    pub(super) fn suffix(self) -> &'static str {
        match self {
            Self::Class => ".class",
            Self::Level => ".level",
            Self::Solution => ".solution",
            Self::Pictures => ".xclass",
        }
    }
}

/// Whether a path ends in a suffix such as `.fhm`, in any case.
pub(super) fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(&suffix[1..]))
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut path = path.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}

/// The file that has this suffix after `base`, in small letters, in capitals or with one capital.
fn existing(loader: &dyn Loader, base: &Path, suffix: &str) -> Option<PathBuf> {
    let capitalised = suffix[..2].to_ascii_uppercase() + &suffix[2..];
    let mut paths = [suffix.to_owned(), suffix.to_ascii_uppercase(), capitalised]
        .into_iter()
        .map(|suffix| with_suffix(base, &suffix));
    // Asking for no bytes tells a missing file from one that is there, without reading it.
    let is_missing = |error: io::Error| {
        matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
    };
    paths.find(|path| !loader.read(path, 0).is_err_and(is_missing))
}

/// Where the files of a set are. Each is read when it is asked for, and an archive when it is opened.
#[derive(Clone)]
pub struct SetFiles<'a> {
    loader: &'a dyn Loader,
    /// The base path, or that of the `.fhm` file.
    path: PathBuf,
    bundle: Option<Archive>,
}

impl<'a> SetFiles<'a> {
    /// The set whose files have exactly this path before their endings. They need not exist yet.
    pub fn at(loader: &'a dyn Loader, base: impl Into<PathBuf>) -> Self {
        Self { loader, path: base.into(), bundle: None }
    }

    /// Opens a set by its base path, its `.fhm` file, any one of its four files, or a folder that
    /// holds it and has its name. [`SetFiles::find`] also looks through a folder of another name.
    pub fn open(loader: &'a dyn Loader, path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        if has_suffix(path, BUNDLE_SUFFIX) {
            return Self::open_bundle(loader, path.to_owned());
        }
        let is_part = Part::ALL.iter().any(|part| has_suffix(path, part.suffix()));
        let other = if is_part {
            Some(path.with_extension(""))
        } else {
            path.file_name().map(|name| path.join(name))
        };
        let has_rules = |base: &&Path| existing(loader, base, Part::Class.suffix()).is_some();
        if let Some(base) = [path].into_iter().chain(other.as_deref()).find(has_rules) {
            return Ok(Self::at(loader, base));
        }
        match existing(loader, path, BUNDLE_SUFFIX) {
            Some(bundle) => Self::open_bundle(loader, bundle),
            None => Ok(Self::at(loader, other.filter(|_| is_part).unwrap_or(path.to_owned()))),
        }
    }

    fn open_bundle(loader: &'a dyn Loader, path: PathBuf) -> Result<Self, Diagnostic> {
        let bytes = loader
            .read(&path, MAX_ARCHIVE_BYTES)
            .map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
        let bundle = Some(Archive::parse(path.display().to_string(), &bytes)?);
        Ok(Self { loader, path, bundle })
    }

    /// The same set as it is now, after whatever other programs have done to it.
    pub fn reopen(&self) -> Result<Self, Diagnostic> {
        self.reopen_with(self.loader)
    }

    pub(crate) fn reopen_with<'b>(
        &self,
        loader: &'b dyn Loader,
    ) -> Result<SetFiles<'b>, Diagnostic> {
        match self.bundle {
            Some(_) => SetFiles::open_bundle(loader, self.path.clone()),
            None => Ok(SetFiles::at(loader, &self.path)),
        }
    }

    pub(crate) fn loader(&self) -> &'a dyn Loader {
        self.loader
    }

    /// A file of ours beside the set, which has the set's name and this ending.
    pub(crate) fn companion(&self, suffix: &str) -> PathBuf {
        with_suffix(&self.path, suffix)
    }

    /// The contents of such a file, if it exists.
    pub(crate) fn read_companion(&self, suffix: &str) -> Result<Option<Vec<u8>>, Diagnostic> {
        let path = self.companion(suffix);
        match self.loader.read(&path, MAX_ARCHIVE_BYTES) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
            read => read.map(Some).map_err(|cause| Diagnostic::unreadable(path.display(), cause)),
        }
    }

    /// The path before the files' endings, or that of the `.fhm` file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The file that holds a part, or that would if the set had it.
    pub fn path_of(&self, part: Part) -> PathBuf {
        if self.bundle.is_some() {
            return self.path.clone();
        }
        let found = existing(self.loader, &self.path, part.suffix());
        found.unwrap_or_else(|| with_suffix(&self.path, part.suffix()))
    }

    /// The file of each part. Files that the rules include are not among them.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        Part::ALL.map(|part| self.path_of(part)).into_iter()
    }

    /// What messages call a part.
    pub fn name_of(&self, part: Part) -> String {
        match self.bundle {
            Some(_) => format!("{}({})", self.path.display(), part.suffix()),
            None => self.path_of(part).display().to_string(),
        }
    }

    /// Compiles the class file, without reading any levels.
    pub fn compile(&self) -> Result<Program, Diagnostics> {
        let program = self.compile_unchecked(&KnownNames::default())?;
        self.check_pictures(&program)?;
        Ok(program)
    }

    /// Reads the pictures, of which there are none if the set has no such file.
    pub fn pictures(&self) -> Result<Pictures, Diagnostic> {
        self.picture_file().map(Pictures::new)
    }

    /// The files within the `.fhm` archive, if the set is one, named as those of a set beside it.
    pub fn unpacked(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let mut parts = Vec::from(Part::ALL);
        let file = |lump: &Lump| {
            // The first lump with a part's ending is that part, and any later one is included by name.
            let path = match parts.iter().position(|part| lump.stem(part.suffix()).is_some()) {
                Some(index) => self.path.with_extension(&parts.remove(index).suffix()[1..]),
                None => self.path.with_file_name(&*String::from_utf8_lossy(&lump.name)),
            };
            (path, lump.data.clone())
        };
        self.bundle.iter().flat_map(Archive::lumps).map(file).collect()
    }

    /// Whether there is a class file or an archive at all.
    pub(super) fn exists(&self) -> bool {
        self.bundle.is_some() || existing(self.loader, &self.path, Part::Class.suffix()).is_some()
    }

    /// The files to write, with their contents, so that the set has these parts.
    pub(crate) fn with_parts(
        &self,
        parts: Vec<(Part, Vec<u8>)>,
    ) -> Result<Vec<(PathBuf, Vec<u8>)>, Diagnostic> {
        let files = match &self.bundle {
            Some(bundle) if !parts.is_empty() => {
                vec![(self.path.clone(), self.bundled(bundle.clone(), parts))]
            }
            _ => parts.into_iter().map(|(part, bytes)| (self.path_of(part), bytes)).collect(),
        };
        match files.iter().find(|(_, bytes)| bytes.len() > MAX_ARCHIVE_BYTES) {
            Some((path, _)) => Err(Diagnostic::error(format!(
                "cannot write {}: it would be larger than the limit of 64 MiB",
                path.display()
            ))),
            None => Ok(files),
        }
    }

    fn bundled(&self, mut bundle: Archive, parts: Vec<(Part, Vec<u8>)>) -> Vec<u8> {
        let stem = self.path.file_stem().unwrap_or_default().as_encoded_bytes();
        for (part, bytes) in parts {
            let known = bundle.lumps().iter().find(|lump| lump.stem(part.suffix()).is_some());
            let name = known.map_or_else(
                || [stem, part.suffix().as_bytes()].concat(),
                |lump| lump.name.clone(),
            );
            bundle.set(name, bytes);
        }
        bundle.to_bytes()
    }

    /// The bytes of a part, if the set has it.
    pub(crate) fn read(&self, part: Part) -> Result<Option<Vec<u8>>, Diagnostic> {
        if let Some(bundle) = &self.bundle {
            return Ok(bundle
                .lumps()
                .iter()
                .find(|lump| lump.stem(part.suffix()).is_some())
                .map(|lump| lump.data.clone()));
        }
        match self.loader.read(&self.path_of(part), MAX_ARCHIVE_BYTES) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
            outcome => {
                outcome.map(Some).map_err(|cause| Diagnostic::unreadable(self.name_of(part), cause))
            }
        }
    }

    fn required(&self, part: Part) -> Result<Vec<u8>, Diagnostic> {
        self.read(part)?
            .ok_or_else(|| Diagnostic::unreadable(self.name_of(part), "there is no such file"))
    }

    pub(crate) fn class_file(&self) -> Result<TextFile, Diagnostic> {
        TextFile::decode(self.name_of(Part::Class), &self.required(Part::Class)?)
    }

    pub(crate) fn required_archive(&self, part: Part) -> Result<Archive, Diagnostic> {
        Archive::parse(self.name_of(part), &self.required(part)?)
    }

    pub(crate) fn archive_or_empty(&self, part: Part) -> Result<Archive, Diagnostic> {
        Archive::parse(self.name_of(part), &self.read(part)?.unwrap_or_default())
    }

    pub(crate) fn picture_file(&self) -> Result<Option<PictureFile>, Diagnostic> {
        self.read(Part::Pictures)?
            .map(|bytes| PictureFile::new(Archive::parse(self.name_of(Part::Pictures), &bytes)?))
            .transpose()
    }

    pub(crate) fn compile_unchecked(&self, known: &KnownNames) -> Result<Program, Diagnostics> {
        compile_file(self.class_file()?, &Includes(self), known)
    }

    /// Checks a program's picture names, if the set has pictures.
    pub(crate) fn check_pictures(&self, program: &Program) -> Result<(), Diagnostics> {
        let Some(pictures) = self.picture_file()? else {
            return Ok(());
        };
        let (rules, mut diagnostics) = (program.rules(), Diagnostics::new());
        for (name, place) in rules
            .classes
            .iter()
            .flat_map(|class| &class.images)
            .filter(|image| !pictures.has(&image.0))
        {
            diagnostics.push_with(|| {
                let message = format!(
                    "there is no picture {} in {}",
                    quote(name),
                    self.name_of(Part::Pictures)
                );
                rules.places.explain(
                    SyntaxError::new(*place, message).with_suggestion(name, pictures.names()),
                )
            });
        }
        diagnostics.sort();
        diagnostics.into_result(())
    }
}

impl fmt::Debug for SetFiles<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SetFiles").field(&self.path).finish()
    }
}

/// Supplies included files, from inside the `.fhm` archive before beside it.
struct Includes<'a>(&'a SetFiles<'a>);

impl Loader for Includes<'_> {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        let lump = self
            .0
            .bundle
            .as_ref()
            .zip(path.file_name())
            .and_then(|(bundle, name)| bundle.get(name.as_encoded_bytes()));
        lump.map_or_else(|| self.0.loader.read(path, max_bytes), |lump| Ok(lump.data.clone()))
    }
}
