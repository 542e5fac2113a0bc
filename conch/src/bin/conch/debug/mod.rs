//! `conch debug`.

mod draw;
mod screen;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use common::FileLoader;
use common::cli::{Failure, interact, require_terminal};
use common::text::counted;
use conch::Machine;

use super::inputs::{Attempt, Inputs, is_puzzle, load_programs};
use screen::Screen;

/// Step through a run in the terminal, forward and back
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  conch debug gcd.conch --arg 0=84 --arg 1=36
  conch debug producer.conch consumer.conch --list DAT0=1,2,3
  conch debug total
  conch debug puzzle.json mine.conch --test 2")]
pub(super) struct Debug {
    /// The source of each thread, perhaps after a puzzle's .json file, folder or name
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Which of the puzzle's tests to run, from 1, the seeded ones last [default: the first that fails]
    #[arg(long, value_name = "N", conflicts_with = "Inputs")]
    test: Option<usize>,
    #[command(flatten)]
    inputs: Inputs,
}

impl Debug {
    pub(super) fn run(self) -> Result<(), Failure> {
        let mut screen = self.open()?;
        require_terminal("debug")?;
        let shown = ratatui::try_init().and_then(|mut terminal| {
            interact(&mut screen, |screen| {
                terminal.draw(|frame| draw::draw(frame, screen)).map(drop)
            })
        });
        ratatui::restore();
        Ok(shown?)
    }

    fn open(self) -> Result<Screen, Failure> {
        let Some((path, solutions)) =
            self.files.split_first().filter(|(first, _)| is_puzzle(first))
        else {
            if self.test.is_some() {
                return Err(Failure::Usage("--test needs a puzzle as the first file".to_owned()));
            }
            let settings = self.inputs.into_settings(self.files.len())?;
            return Ok(Screen::new(
                Machine::new(&load_programs(&self.files, false)?, &settings),
                None,
            ));
        };
        if self.inputs.into_settings(solutions.len().max(1))? != conch::Settings::default() {
            return Err(Failure::Usage(
                "a puzzle's test sets the inputs and the limit; choose one with --test".to_owned(),
            ));
        }
        let Attempt { puzzle, programs, .. } = Attempt::load(&FileLoader, path, solutions)?;
        let test = match self.test {
            Some(number) => {
                let tests: Vec<_> = puzzle.tests().iter().chain(puzzle.seeded_tests()?).collect();
                let count = counted(tests.len() as u64, "test");
                let missing = || Failure::Usage(format!("the puzzle has {count}, numbered from 1"));
                *tests.get(number.wrapping_sub(1)).ok_or_else(missing)?
            }
            None => puzzle.first_failure(&programs)?.unwrap_or(&puzzle.tests()[0]),
        };
        Ok(Screen::new(Machine::new(&programs, test.settings()), Some(test.clone())))
    }
}
