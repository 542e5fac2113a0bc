//! Keeping unfinished games from one start to the next, in `SET.progress`.
//!
//! ```
//! use heromesh::resume::Games;
//! use heromesh::{FileLoader, PuzzleSet};
//!
//! let set = PuzzleSet::load(&FileLoader, "examples/sokoban")?;
//! let mut games = Games::default();
//! let mut timeline = games.resume(&set, 2)?;
//! timeline.step("UP".parse()?);
//! games.keep(&set, 2, &timeline);
//!
//! assert_eq!(games.resume(&set, 2)?.machine(), timeline.machine());
//! assert!(games.to_string().starts_with("heromesh progress 1\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::fmt;

use common::{Diagnostic, Source};

use super::set::PuzzleSet;
use super::timeline::Timeline;
use crate::formats::SetFiles;
use crate::input::Input;
use crate::vm::{Machine, Settings, Status};

const SUFFIX: &str = ".progress";
const SIGNATURE: &str = "heromesh progress";
const VERSION: &str = "1";

/// The unfinished games of a set. Only their moves are kept, so they outlive changes to the rules and
/// the levels. It displays as the text of its file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Games(Vec<Game>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Game {
    number: usize,
    title: String,
    made: Vec<Input>,
    /// The moves that can be redone.
    ahead: Vec<Input>,
}

/// A level's title as the file has it, on one line.
fn title(set: &PuzzleSet, number: usize) -> Option<String> {
    Some(set.title(number)?.trim().escape_debug().to_string())
}

impl Games {
    /// Reads the file beside a set, which need not exist.
    pub fn load(files: &SetFiles<'_>) -> Result<Self, Diagnostic> {
        let Some(bytes) = files.read_companion(SUFFIX)? else { return Ok(Self::default()) };
        Self::parse(&Source::decode(files.companion(SUFFIX).display().to_string(), &bytes)?)
    }

    /// Reads the text of such a file.
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        let error =
            |at, message: &str| Diagnostic::error(message).at(source.locate(source.span_of(at)));
        let mut lines = source.text().lines().map(str::trim).filter(|line| !line.is_empty());
        let Some(header) = lines.next() else { return Ok(Self::default()) };
        match header.strip_prefix(SIGNATURE).map(str::trim) {
            Some(VERSION) => {}
            Some(_) => {
                return Err(error(header, "this version of the file needs a later heromesh"));
            }
            None => return Err(error(header, "this is not a file of unfinished games")),
        }
        let mut games: Vec<Game> = Vec::new();
        for line in lines {
            let (keyword, rest) = line.split_once(' ').unwrap_or((line, ""));
            let moves = || Input::parse_all(rest).map_err(|cause| error(line, &cause.to_string()));
            match (keyword, games.last_mut()) {
                ("made", Some(game)) => game.made = moves()?,
                ("ahead", Some(game)) => game.ahead = moves()?,
                ("level", _) => {
                    let (number, title) = rest.split_once(' ').unwrap_or((rest, ""));
                    let number =
                        number.parse().map_err(|_| error(line, "expected a level's number"))?;
                    games.push(Game { number, title: title.to_owned(), ..Game::default() });
                }
                _ => return Err(error(line, "expected `level`, and then `made` or `ahead`")),
            }
        }
        Ok(Self(games))
    }

    /// A game belongs to the level with its number and title or, if that has moved, with its title.
    fn index(&self, set: &PuzzleSet, number: usize) -> Option<usize> {
        let wanted = title(set, number)?;
        let has_moved =
            |game: &Game| !wanted.is_empty() && title(set, game.number).as_ref() != Some(&wanted);
        let mut games = self.0.iter();
        games.rposition(|game| game.title == wanted && (game.number == number || has_moved(game)))
    }

    /// Whether a level has been left after some moves.
    pub fn is_begun(&self, set: &PuzzleSet, number: usize) -> bool {
        self.index(set, number).is_some_and(|index| !self.0[index].made.is_empty())
    }

    /// The number of the begun level that was left last.
    pub fn latest(&self, set: &PuzzleSet) -> Option<usize> {
        let numbers = (1..=set.level_count()).filter(|&number| self.is_begun(set, number));
        numbers.max_by_key(|&number| self.index(set, number))
    }

    /// A level where it was left, or at its start.
    pub fn resume(&self, set: &PuzzleSet, number: usize) -> Result<Timeline, Diagnostic> {
        let start = Machine::new(&set.level(number)?, &Settings::default());
        let game = self.index(set, number).map(|index| self.0[index].clone()).unwrap_or_default();
        let position = game.made.len() as u64;
        let mut timeline = Timeline::with_moves(start, [game.made, game.ahead].concat());
        timeline.seek(position);
        Ok(timeline)
    }

    /// Keeps a game in place of its level's last. One that is won is forgotten, and one that has ended
    /// in another way is kept as it was a move before.
    pub fn keep(&mut self, set: &PuzzleSet, number: usize, timeline: &Timeline) {
        if let Some(index) = self.index(set, number) {
            self.0.remove(index);
        }
        let mut made = [timeline.moves_made(), timeline.moves_ahead()].concat();
        let status = timeline.machine().status();
        if status != Status::Won && !made.is_empty() {
            let has_ended = usize::from(status != Status::Running);
            let ahead = made.split_off(timeline.moves_made().len().saturating_sub(has_ended));
            self.0.push(Game {
                number,
                title: title(set, number).unwrap_or_default(),
                made,
                ahead,
            });
        }
    }

    /// Does [`keep`](Self::keep) to the file, as it is now. A file that cannot be read is left alone.
    #[cfg(feature = "files")]
    pub fn save(
        files: &SetFiles<'_>,
        set: &PuzzleSet,
        number: usize,
        timeline: &Timeline,
    ) -> Result<(), Diagnostic> {
        use common::files::{replace_file, unwritable};

        let _lock = super::edit::lock(files);
        let (before, path) = (Self::load(files)?, files.companion(SUFFIX));
        let mut games = before.clone();
        games.keep(set, number, timeline);
        if games == before {
            Ok(())
        } else if games.0.is_empty() && !path.is_symlink() {
            std::fs::remove_file(&path).map_err(|cause| unwritable(path.display(), cause))
        } else {
            replace_file(&path, |out| write!(out, "{games}"))
        }
    }
}

impl fmt::Display for Games {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{SIGNATURE} {VERSION}")?;
        for Game { number, title, made, ahead } in &self.0 {
            writeln!(f, "\n{}", format!("level {number} {title}").trim_end())?;
            for (keyword, moves) in [("made", made), ("ahead", ahead)] {
                if !moves.is_empty() {
                    writeln!(f, "{keyword} {}", Input::spell_all(moves))?;
                }
            }
        }
        Ok(())
    }
}
