//! The arguments that several verbs share.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::Args;
use common::cli::{Failure, FileGuard, report};
use heromesh::import::{Reader, Role};
use heromesh::render::Pictures;
use heromesh::workspace::{Build, Workspace};
use heromesh::{Diagnostic, Diagnostics, Input, Level, Program, SetFiles};

/// The `SET` argument.
#[derive(Args)]
pub(crate) struct SetPath {
    /// The set: its files' path without the ending, its folder, or a .fhm file. Except to
    /// import or verify, also a grid file beside it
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

    /// The set, or a file of levels beside one.
    pub(crate) fn workspace(&self) -> Result<Workspace<'_>, Diagnostic> {
        Workspace::find(&self.guard, &self.path)
    }

    /// Whether it is a file of levels. A grid file that is missing, or has no set beside it, is an error.
    fn names_grid(&self) -> Result<bool, Diagnostic> {
        match self.workspace() {
            Err(error) if self.path.extension().is_some_and(|it| it == "grid") => Err(error),
            found => Ok(found.is_ok_and(|found| found.level_file().is_some())),
        }
    }

    /// The set to play, whose pictures may be yet to come.
    pub(crate) fn load(&self) -> Result<Build, Diagnostics> {
        let build = self.workspace()?.load()?;
        report(build.warnings().clone());
        Ok(build)
    }

    /// Compiles the class file. It reads no levels, unless the path is that of a file of them.
    pub(crate) fn program(&self) -> Result<Program, Diagnostics> {
        let workspace = self.workspace()?;
        match workspace.level_file() {
            Some(_) => Ok(self.load()?.set().program().clone()),
            None => workspace.files().compile(),
        }
    }

    /// The level of a `--level-file`, with any moves that the file gives.
    pub(crate) fn level_file(&self, path: &Path) -> Result<(Level, Vec<Input>), Diagnostics> {
        Reader::new(&self.workspace()?.program()?).load_level(&self.guard, path)
    }

    /// Refuses outputs that are files of the set, or any other file that has been read by now.
    pub(crate) fn check_outputs<'a>(
        &self,
        outputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<(), Failure> {
        self.workspace()?.files().paths().for_each(|path| self.guard.note(path));
        self.guard.check_outputs(outputs)
    }
}

/// The flags that choose one level.
#[derive(Args)]
#[group(multiple = false)]
pub(crate) struct LevelChoice {
    /// The level's number, from 1 [default for a grid file: 1]
    #[arg(long, value_name = "N")]
    level: Option<usize>,
    /// A file with one level, in any format that `import` reads
    #[arg(long, value_name = "FILE")]
    level_file: Option<PathBuf>,
}

/// A level, and what goes with it.
pub(crate) struct Chosen {
    pub level: Level,
    /// The recorded solution, or the moves in the level's file.
    pub solution: Result<Option<Vec<Input>>, Diagnostic>,
    pub pictures: Result<Pictures, Diagnostic>,
}

impl LevelChoice {
    pub(crate) fn is_file(&self) -> bool {
        self.level_file.is_some()
    }

    pub(crate) fn load(&self, set: &SetPath) -> Result<Chosen, Failure> {
        if let Some(path) = &self.level_file {
            let (level, moves) = set.level_file(path)?;
            let solution = Ok(Some(moves).filter(|moves| !moves.is_empty()));
            return Ok(Chosen { level, solution, pictures: set.workspace()?.files().pictures() });
        }
        let number = match self.level {
            Some(number) => number,
            None if set.names_grid()? => 1,
            None => {
                let message = "choose a level with `--level N` or `--level-file FILE`";
                return Err(Failure::Usage(message.to_owned()));
            }
        };
        let build = set.load()?;
        let (level, solution) = (build.set().level(number)?, build.set().solution(number));
        Ok(Chosen { level, solution, pictures: Ok(build.pictures().clone()) })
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
