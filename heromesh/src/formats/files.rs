//! Finding the four files of a set, side by side or inside one `.fhm` archive.

use std::io;
use std::path::{Path, PathBuf};

use common::text::quote;
use common::{Diagnostic, Diagnostics, Loader};

use super::archive::{Archive, MAX_ARCHIVE_BYTES};
use super::picture_file::PictureFile;
use crate::compile::{KnownNames, Program, compile_file};
use crate::syntax::{SyntaxError, TextFile};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Class,
    Level,
    Solution,
    Pictures,
}

impl Part {
    pub(crate) const ALL: [Self; 4] = [Self::Class, Self::Level, Self::Solution, Self::Pictures];

    pub(crate) fn suffix(self) -> &'static str {
        match self {
            Self::Class => ".class",
            Self::Level => ".level",
            Self::Solution => ".solution",
            Self::Pictures => ".xclass",
        }
    }
}

pub(crate) struct SetFiles<'a> {
    loader: &'a dyn Loader,
    /// The base path, or that of the `.fhm` file.
    pub path: PathBuf,
    pub bundle: Option<Archive>,
}

impl<'a> SetFiles<'a> {
    /// The set whose files have this path before their endings.
    pub(crate) fn beside(loader: &'a dyn Loader, path: PathBuf) -> Self {
        Self { loader, path, bundle: None }
    }

    /// Opens a set by its base path, its `.fhm` file, any one of its four files, or a folder that
    /// holds it and has its name.
    pub(crate) fn open(loader: &'a dyn Loader, path: &Path) -> Result<Self, Diagnostic> {
        let mut files = Self::beside(loader, path.to_owned());
        let extension = path
            .extension()
            .map(|extension| format!(".{}", extension.display()))
            .unwrap_or_default();
        if extension.eq_ignore_ascii_case(".fhm") {
            let bytes = loader
                .read(path, MAX_ARCHIVE_BYTES)
                .map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
            files.bundle = Some(Archive::parse(path.display().to_string(), &bytes)?);
        } else if Part::ALL.iter().any(|part| part.suffix() == extension)
            && matches!(files.read(Part::Class), Ok(None))
        {
            files.path.set_extension("");
        } else if matches!(files.read(Part::Class), Ok(None)) {
            let inside = path.file_name().map(|name| Self::beside(loader, path.join(name)));
            files = inside
                .filter(|inside| matches!(inside.read(Part::Class), Ok(Some(_))))
                .unwrap_or(files);
        }
        Ok(files)
    }

    /// The file that holds a part, if the set is not one archive.
    pub(crate) fn path_of(&self, part: Part) -> PathBuf {
        let mut path = self.path.clone().into_os_string();
        path.push(part.suffix());
        path.into()
    }

    pub(crate) fn name_of(&self, part: Part) -> String {
        match self.bundle {
            Some(_) => format!("{}({})", self.path.display(), part.suffix()),
            None => self.path_of(part).display().to_string(),
        }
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

    pub(crate) fn pictures(&self) -> Result<Option<PictureFile>, Diagnostic> {
        self.read(Part::Pictures)?
            .map(|bytes| PictureFile::new(Archive::parse(self.name_of(Part::Pictures), &bytes)?))
            .transpose()
    }

    /// Compiles the class file, and checks its picture names if the set has pictures.
    pub(crate) fn compile(&self, known: &KnownNames) -> Result<Program, Diagnostics> {
        let program = compile_file(self.class_file()?, self, known)?;
        let Some(pictures) = self.pictures()? else {
            return Ok(program);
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
        diagnostics.into_result(program)
    }
}

/// Supplies included files, from inside the `.fhm` archive before beside it.
impl Loader for SetFiles<'_> {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        let lump = self
            .bundle
            .as_ref()
            .zip(path.file_name())
            .and_then(|(bundle, name)| bundle.get(name.as_encoded_bytes()));
        lump.map_or_else(|| self.loader.read(path, max_bytes), |lump| Ok(lump.data.clone()))
    }
}
