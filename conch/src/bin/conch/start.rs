//! `conch start`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use common::Diagnostic;
use common::cli::style::HEADING;
use common::cli::{Failure, replace_file, stdout, unwritable};
use common::files::check_writable;
use conch::campaign::Level;

use super::inputs::{solution_files, unknown_level};
use super::progress;
use super::text::wrapped;

/// Write a built-in puzzle's task and starter, for you to edit
///
/// The task goes to NAME.md and the starter to NAME.conch. Each further thread gets an empty
/// NAME.1.conch, NAME.2.conch and so on. No file is ever replaced.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  conch start total
  conch start total --best cycles --dir saved    get your fastest solution back")]
pub(super) struct Start {
    /// A name from `conch puzzles`
    name: String,
    /// Write your best solution in place of the starter
    #[arg(long, value_name = "BY")]
    best: Option<Measure>,
    /// The folder to write in [default: the current one]
    #[arg(long, value_name = "DIR")]
    dir: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Measure {
    Cycles,
    Lines,
}

impl Start {
    pub(super) fn run(self) -> Result<(), Failure> {
        let level = Level::named(&self.name).ok_or_else(|| unknown_level(&self.name))?;
        let dir = self.dir.as_deref().unwrap_or(Path::new(""));
        let threads: Vec<PathBuf> = solution_files(&level).map(|file| dir.join(file)).collect();
        if let Some(taken) = threads.iter().find(|path| self.best.is_some() && exists(path)) {
            let error = Diagnostic::error(format!("{} is in the way", taken.display()));
            return Err(error.with_hint("move it, or name another folder with `--dir`").into());
        }
        let texts = self.sources(&level)?.into_iter().chain(std::iter::repeat(String::new()));
        let task = (dir.join(format!("{}.md", level.name())), level.task());
        let files = std::iter::once(task).chain(threads.into_iter().zip(texts));
        let (kept, new): (Vec<_>, Vec<_>) = files.partition(|(path, _)| exists(path));

        fs::create_dir_all(dir).map_err(|cause| unwritable(dir.display(), cause))?;
        new.iter().try_for_each(|(path, _)| check_writable(path))?;
        for (path, text) in &new {
            replace_file(path, |file| file.write_all(text.as_bytes()))?;
        }

        let (mut out, puzzle) = (stdout(), level.puzzle());
        writeln!(
            out,
            "{HEADING}{}{HEADING:#}\n{}\n",
            puzzle.title(),
            wrapped(puzzle.description())
        )?;
        for (path, _) in &new {
            writeln!(out, "wrote {}", path.display())?;
        }
        for (path, _) in &kept {
            writeln!(out, "kept {}, which was already there", path.display())?;
        }
        let place = if self.dir.is_some() { " in that folder" } else { "" };
        writeln!(out, "Edit {0}.conch, and score it{place} with `conch test {0}`.", level.name())?;
        Ok(out.flush()?)
    }

    fn sources(&self, level: &Level) -> Result<Vec<String>, Diagnostic> {
        let Some(measure) = self.best else {
            return Ok(vec![level.puzzle().starter().text().to_owned()]);
        };
        let progress = progress::load()?;
        let best = progress.best(level).ok_or_else(|| {
            Diagnostic::error(format!("you have not solved {} yet", level.name()))
                .with_hint("without `--best` you get the starter")
        })?;
        Ok(match measure {
            Measure::Cycles => best.fastest().sources().to_vec(),
            Measure::Lines => best.shortest().sources().to_vec(),
        })
    }
}

/// A link counts even if it leads nowhere.
fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}
