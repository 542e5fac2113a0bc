//! The arguments that several verbs share.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::Args;
use common::cli::{Failure, FileGuard};
use heromesh::import::{Reader, Role};
use heromesh::{Diagnostic, Diagnostics, Input, Level, Program, PuzzleSet, SetFiles};

/// The `SET` argument.
#[derive(Args)]
pub(crate) struct SetPath {
    /// The set: its files' path without the ending, its folder, or a .fhm file
    #[arg(value_name = "SET")]
    path: PathBuf,
    /// Every file is read through this, so that no output can replace one.
    #[arg(skip)]
    guard: FileGuard,
}

impl SetPath {
    pub(crate) fn files(&self) -> Result<SetFiles<'_>, Diagnostic> {
        SetFiles::find(&self.guard, &self.path)
    }

    pub(crate) fn load(&self) -> Result<PuzzleSet, Diagnostics> {
        PuzzleSet::from_files(&self.files()?)
    }

    /// Compiles the class file, without reading any levels.
    pub(crate) fn program(&self) -> Result<Program, Diagnostics> {
        self.files()?.compile()
    }

    /// The level of a `--level-file`, with any moves that the file gives.
    pub(crate) fn level_file(&self, path: &Path) -> Result<(Level, Vec<Input>), Diagnostics> {
        Reader::new(&self.program()?).load_level(&self.guard, path)
    }

    /// Refuses outputs that are files of the set, or any other file that has been read by now.
    pub(crate) fn check_outputs<'a>(
        &self,
        outputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<(), Failure> {
        self.files()?.paths().for_each(|path| self.guard.note(path));
        self.guard.check_outputs(outputs)
    }
}

/// The flags that choose one level.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub(crate) struct LevelChoice {
    /// The level's number, from 1
    #[arg(long, value_name = "N")]
    pub level: Option<usize>,
    /// A file with one level, in any format that `import` reads
    #[arg(long, value_name = "FILE")]
    level_file: Option<PathBuf>,
}

impl LevelChoice {
    /// The level, with any moves that its own file gives.
    pub(crate) fn load(&self, set: &SetPath) -> Result<(Level, Vec<Input>), Diagnostics> {
        Ok(match &self.level_file {
            Some(path) => set.level_file(path)?,
            None => (set.load()?.level(self.level.unwrap_or(1))?, Vec::new()),
        })
    }
}

/// The value of a `--keys` flag.
#[derive(Clone, Default)]
pub(crate) struct Keys(pub Vec<Input>);

impl FromStr for Keys {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Input::parse_all(text).map(Self).map_err(|error| match error.hint() {
            Some(hint) => format!("{error}; {hint}"),
            None => error.to_string(),
        })
    }
}

/// The flags that give the moves to play.
#[derive(Args)]
pub(crate) struct Moves {
    /// Key names such as RIGHT, SPACE or A, and cells to click such as 3,4
    #[arg(long)]
    keys: Option<Keys>,
    /// The same in Sokoban's notation, such as rrUUl
    #[arg(long, value_name = "MOVES", value_parser = parse_lurd, conflicts_with = "keys")]
    lurd: Option<Keys>,
}

impl Moves {
    pub(crate) fn given(&self) -> Option<&[Input]> {
        self.keys.as_ref().or(self.lurd.as_ref()).map(|keys| &keys.0[..])
    }
}

fn parse_lurd(text: &str) -> Result<Keys, &'static str> {
    Input::parse_lurd(text).map(Keys).ok_or("expected up to 65,534 of the letters l, u, r and d")
}

pub(crate) fn parse_role(text: &str) -> Result<(Role, String), &'static str> {
    let parsed =
        text.split_once('=').and_then(|(role, class)| Some((Role::named(role)?, class.to_owned())));
    parsed.ok_or("expected floor, wall, goal, box or player, then `=` and a class")
}
