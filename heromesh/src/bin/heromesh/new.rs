//! `new`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use common::cli::{Failure, stdout};
use common::files::{replace_file, unwritable};
use common::text::printable;
use heromesh::edit::{self, Overwrite};
use heromesh::import::{Collection, Reader};
use heromesh::{Diagnostic, Diagnostics, FileLoader, Part, SetFiles};

const LEVELS: &str = "levels.grid";
const PICTURES: &str = "pictures.grid";

/// Start a set that can be played at once
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh new my-game
  heromesh new my-game --from frostkeep
  heromesh new microban --empty")]
pub(crate) struct New {
    /// The folder to make. The set takes its name
    dir: PathBuf,
    /// The example whose rules, pictures and first level to start from
    #[arg(long, value_name = "GAME", default_value = "sokoban")]
    from: Example,
    /// Leave the level out, as for a collection that is to be imported
    #[arg(long)]
    empty: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Example {
    /// Crates to push on to goals
    Sokoban,
    /// Keys, doors, ice, blades and riddles
    Frostkeep,
}

impl Example {
    /// The class file, the levels and the pictures.
    fn texts(self) -> [&'static str; 3] {
        match self {
            Self::Sokoban => [
                include_str!("../../../examples/sokoban.class"),
                include_str!("../../../examples/sokoban-levels.grid"),
                include_str!("../../../examples/sokoban-pictures.grid"),
            ],
            Self::Frostkeep => [
                include_str!("../../../examples/frostkeep.class"),
                include_str!("../../../examples/frostkeep-levels.grid"),
                include_str!("../../../examples/frostkeep-pictures.grid"),
            ],
        }
    }
}

/// The legend of a grid file, and so many of its levels.
fn first_levels(text: &str, count: usize) -> &str {
    text.match_indices("\nlevel ").nth(count).map_or(text, |(end, _)| &text[..end])
}

impl New {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let unusable = |cause| unwritable(self.dir.display(), cause);
        fs::create_dir_all(&self.dir).map_err(unusable)?;
        let folder = fs::canonicalize(&self.dir).map_err(unusable)?;
        let files =
            SetFiles::at(&FileLoader, self.dir.join(folder.file_name().unwrap_or("game".as_ref())));
        let grids = [LEVELS, PICTURES].map(|name| self.dir.join(name));
        let mut paths = files.paths().chain(grids.clone());
        if let Some(taken) = paths.find(|path| path.symlink_metadata().is_ok()) {
            return Err(Diagnostic::error(format!("{} is there already", taken.display()))
                .with_hint("choose another folder")
                .into());
        }

        let [rules, levels, pictures] = self.from.texts();
        let write =
            |path: &Path, text: &str| replace_file(path, |out| out.write_all(text.as_bytes()));
        write(&files.path_of(Part::Class), rules)?;
        write(&grids[0], first_levels(levels, (!self.empty).into()))?;
        write(&grids[1], pictures)?;
        edit::update(&files, |editor| {
            let (reader, mut collection) =
                (Reader::new(editor.set().program()), Collection::default());
            for path in &grids {
                collection.append(reader.load(&FileLoader, path)?);
            }
            editor.import(&collection, Overwrite::Nothing).map_err(Diagnostics::from)
        })?;
        self.explain(&files, &grids)
    }

    fn explain(
        &self,
        files: &SetFiles<'_>,
        [levels, pictures]: &[PathBuf; 2],
    ) -> Result<(), Failure> {
        let mut out = stdout();
        let folder = as_argument(&self.dir);
        // A folder such as `.` does not spell the set's name.
        let is_named = self.dir.file_name() == files.path().file_name();
        let set = as_argument(if is_named { &self.dir } else { files.path() });
        writeln!(out, "Rules     {}", as_argument(&files.path_of(Part::Class)))?;
        writeln!(out, "Levels    {}", as_argument(levels))?;
        writeln!(out, "Pictures  {}\n", as_argument(pictures))?;
        if !self.empty {
            writeln!(out, "To play as you edit:  heromesh play {set}")?;
        }
        writeln!(out, "To store the changes: heromesh import {set} {folder}/*.grid --sync")?;
        Ok(out.flush()?)
    }
}

/// A path as it would be typed in a shell.
fn as_argument(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = printable(text.trim_end_matches('/'));
    if text.chars().all(|character| character.is_alphanumeric() || "/._-".contains(character)) {
        text.into_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
