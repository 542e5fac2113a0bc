//! Moves in LURD notation, and what they do on a board under Sokoban's own rules.

use std::collections::HashSet;

use super::board::{Board, Cell};
use super::cast::Role;
use super::runs::expand;
use crate::formats::MAX_MOVES;
use crate::input::Input;

const LETTERS: &str = "lurdLURD";

/// Whether a line has moves and nothing but their notation.
pub(super) fn is_moves(line: &str) -> bool {
    let is_notation = |character: char| "0123456789()[]{}* \t".contains(character);
    line.contains(|letter| LETTERS.contains(letter))
        && line.chars().all(|character| LETTERS.contains(character) || is_notation(character))
}

/// One step, with the directions in the order of [`LETTERS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Move(u8);

impl Move {
    fn opposite(self) -> Self {
        Self((self.0 + 2) % 4)
    }

    fn from(self, (x, y): Cell) -> Cell {
        let (right, down) = [(-1, 0), (0, -1), (1, 0), (0, 1)][usize::from(self.0)];
        (x.wrapping_add_signed(right), y.wrapping_add_signed(down))
    }

    pub(super) fn of(input: Input) -> Option<Self> {
        (0..4).map(Self).find(|step| step.input() == Some(input))
    }

    pub(super) fn letter(self, pushes: bool) -> char {
        LETTERS.as_bytes()[usize::from(self.0) + 4 * usize::from(pushes)].into()
    }

    pub(super) fn input(self) -> Option<Input> {
        // The arrow keys have consecutive codes, in the same order.
        const LEFT_KEY: u8 = 37;
        Input::key(LEFT_KEY + self.0)
    }
}

/// The moves that some lines stand for, if they are well formed and not too many. A game in reverse
/// mode, which starts with a jump and pulls the boxes off their goals, is turned round.
pub(super) fn parse(lines: &[&str]) -> Option<Vec<Move>> {
    // The mark of the present position in a saved game is no move.
    let written = lines.concat().replace([' ', '\t', '*'], "");
    let expanded = expand(written.strip_prefix("{}").unwrap_or(&written), MAX_MOVES).ok()?;
    let steps = |letters: &str| -> Option<Vec<Move>> {
        letters.chars().map(|letter| Some(Move(LETTERS.find(letter)? as u8 % 4))).collect()
    };
    match expanded.rsplit_once(']').filter(|_| expanded.starts_with('[')) {
        Some((_, pulls)) => Some(steps(pulls)?.into_iter().rev().map(Move::opposite).collect()),
        None => steps(&expanded),
    }
}

/// What comes of some moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    /// Every box is on a goal after this many of them.
    Solved(usize),
    Unfinished,
    /// One of them cannot be made.
    Illegal,
}

pub(super) fn play(board: &Board, moves: &[Move]) -> Outcome {
    let goals: HashSet<Cell> = board.cells_with(Role::Goal).collect();
    let mut boxes: HashSet<Cell> = board.cells_with(Role::Box).collect();
    let mut player = board.cells_with(Role::Player).next().unwrap_or_default();
    let mut astray = boxes.difference(&goals).count();
    for (made, step) in (1..).zip(moves) {
        player = step.from(player);
        if !board.is_open(player) {
            return Outcome::Illegal;
        }
        if boxes.remove(&player) {
            let beyond = step.from(player);
            if !board.is_open(beyond) || !boxes.insert(beyond) {
                return Outcome::Illegal;
            }
            astray += usize::from(goals.contains(&player));
            astray -= usize::from(goals.contains(&beyond));
            if astray == 0 {
                return Outcome::Solved(made);
            }
        }
    }
    Outcome::Unfinished
}
