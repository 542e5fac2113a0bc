//! Solutions alone, in LURD notation: a letter for each step, which is a capital if it pushes.

use common::Diagnostic;

use super::moves::{self, Move, is_moves};
use crate::formats::{Collection, Glossary};
use crate::input::Input;
use crate::level::Level;
use crate::vm::{Machine, Settings};

/// The most moves of one file. Runs let a short text stand for very many.
const MAX_MOVES_IN_ALL: usize = 1 << 24;

impl Input {
    /// The arrow keys that a text in Sokoban's LURD notation stands for, such as `rr3(Ul)`.
    pub fn parse_lurd(text: &str) -> Option<Vec<Self>> {
        let words: Vec<&str> = text.split_whitespace().collect();
        Some(moves::parse(&words)?.into_iter().filter_map(Move::input).collect())
    }

    /// Inputs in LURD notation, if all are arrow keys. They are played from the start of the level,
    /// and one that moves a shovable object other than the player gets a capital.
    pub fn spell_lurd(inputs: &[Self], level: &Level) -> Option<String> {
        let shovables = |game: &Machine| -> Vec<(u8, u8)> {
            let objects = game.objects();
            let shovable = objects.filter(|it| it.class.traits.shovable != 0 && !it.is_player());
            shovable.map(|object| (object.x(), object.y())).collect()
        };
        let mut game = Machine::new(level, &Settings::default());
        let mut before = shovables(&game);
        let letter = |&input: &Self| {
            game.step(input);
            let earlier = std::mem::replace(&mut before, shovables(&game));
            Some(Move::of(input)?.letter(earlier != before))
        };
        inputs.iter().map(letter).collect()
    }
}

pub(crate) fn has_letter(input: Input) -> bool {
    Move::of(input).is_some()
}

pub(crate) fn recognises(text: &str) -> bool {
    text.lines().map(str::trim).all(|line| line.is_empty() || is_moves(line))
}

/// Reads a solution from each line. An empty line stands for a level that has none.
pub(crate) fn read(glossary: &Glossary<'_>) -> Result<Collection, Diagnostic> {
    let (mut collection, mut count) = (Collection::default(), 0);
    for line in glossary.file.source.text().trim_end().lines() {
        let moves = Input::parse_lurd(line)
            .ok_or_else(|| glossary.error(line, "expected up to 65,534 moves in LURD notation"))?;
        count += moves.len();
        if count > MAX_MOVES_IN_ALL || collection.bare_solutions.len() == usize::from(u16::MAX) {
            return Err(Collection::too_large(glossary, line));
        }
        collection.bare_solutions.push(moves);
    }
    Ok(collection)
}
