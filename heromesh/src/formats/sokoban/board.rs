//! One Sokoban board.

use std::borrow::Cow;

use common::Diagnostic;
use common::text::{counted, quote};

use super::cast::{Cast, Role};
use super::runs::{BadRuns, expand};
use crate::formats::Glossary;
use crate::input::MAX_SIDE;
use crate::level::Placement;

/// What can stand for empty floor. Web pages use the last.
pub(super) const FLOORS: [char; 4] = [' ', '-', '_', '\u{a0}'];
/// What a line of a board may have besides symbols: run lengths, and `|` between rows.
pub(super) const NOTATION: &str = "0123456789()|";
/// Room for the largest board with wide margins round it.
const MAX_BYTES: usize = 1 << 15;

pub(super) fn roles_of(symbol: char) -> Option<&'static [Role]> {
    Some(match symbol {
        '#' | 'W' => &[Role::Wall],
        '.' => &[Role::Goal],
        '$' | 'b' => &[Role::Box],
        '*' | 'B' => &[Role::Goal, Role::Box],
        '@' | 'p' => &[Role::Player],
        '+' | 'P' => &[Role::Goal, Role::Player],
        _ if FLOORS.contains(&symbol) => &[],
        _ => return None,
    })
}

/// One line of a board, and the slice of the file that it came from.
#[derive(Clone, Debug)]
pub(super) struct Row<'a> {
    pub text: Cow<'a, str>,
    pub at: &'a str,
}

/// A column and a row, from 0. A step off the top or the left wraps to a cell that no board has.
pub(super) type Cell = (usize, usize);

/// What stands on each cell, by rows of equal length. There is exactly one player.
#[derive(Clone, Debug)]
pub(super) struct Board(Vec<Vec<&'static [Role]>>);

impl Board {
    /// Reads the lines of a board. Mistakes of the whole board are reported at `start`.
    pub(super) fn read(
        lines: &[Row<'_>],
        start: &str,
        glossary: &Glossary<'_>,
    ) -> Result<Self, Diagnostic> {
        let error = |message: String| Err(glossary.error(start, message));
        let (mut rows, mut room) = (Vec::<Vec<_>>::new(), MAX_BYTES);
        for line in lines {
            let expanded = expand_row(line, room, glossary)?;
            room = room.saturating_sub(expanded.len() + 1);
            let parts = expanded.strip_suffix('|').unwrap_or(&expanded).split('|');
            rows.extend(parts.map(|row| row.chars().filter_map(roles_of).collect()));
        }
        let too_large = |rows: &[Vec<_>]| width_of(rows).max(rows.len()) > MAX_SIDE.into();
        if too_large(&rows) {
            crop_margins(&mut rows);
        }
        let (width, height) = (width_of(&rows), rows.len());
        if too_large(&rows) {
            return error(format!("this level is {width} by {height}, but the most is 64 by 64"));
        }
        rows.iter_mut().for_each(|row| row.resize(width, &[]));
        let board = Self(rows);
        let [players, boxes, goals] =
            [Role::Player, Role::Box, Role::Goal].map(|role| board.cells_with(role).count() as u64);
        if players != 1 {
            error(format!("this level has {}, but needs one", counted(players, "player")))
        } else if boxes != goals {
            error(format!(
                "the boxes and goals of this level differ in number: {boxes} and {goals}"
            ))
        } else {
            Ok(board)
        }
    }

    pub(super) fn size(&self) -> (u8, u8) {
        (self.0[0].len() as u8, self.0.len() as u8)
    }

    pub(super) fn area(&self) -> usize {
        self.0[0].len() * self.0.len()
    }

    fn cells(&self) -> impl Iterator<Item = (Cell, &'static [Role])> {
        let rows = self.0.iter().enumerate();
        rows.flat_map(|(y, row)| row.iter().enumerate().map(move |(x, &roles)| ((x, y), roles)))
    }

    pub(super) fn cells_with(&self, role: Role) -> impl Iterator<Item = Cell> {
        self.cells().filter(move |(_, roles)| roles.contains(&role)).map(|(cell, _)| cell)
    }

    /// Whether a cell is on the board and is no wall.
    pub(super) fn is_open(&self, (x, y): Cell) -> bool {
        self.0.get(y).and_then(|row| row.get(x)).is_some_and(|roles| !roles.contains(&Role::Wall))
    }

    /// Which cells the player could reach if there were no boxes.
    fn inside(&self) -> Vec<Vec<bool>> {
        let mut inside = vec![vec![false; self.0[0].len()]; self.0.len()];
        let mut frontier: Vec<_> = self.cells_with(Role::Player).collect();
        while let Some((x, y)) = frontier.pop() {
            if self.is_open((x, y)) && !std::mem::replace(&mut inside[y][x], true) {
                let (left, up) = (x.wrapping_sub(1), y.wrapping_sub(1));
                frontier.extend([(x + 1, y), (left, y), (x, y + 1), (x, up)]);
            }
        }
        inside
    }

    /// Whether the player can reach floor in the top or the bottom row, as if a row were missing.
    pub(super) fn lacks_a_wall(&self) -> bool {
        let inside = self.inside();
        let is_outermost = |y: usize| y == 0 || y == self.0.len() - 1;
        self.cells()
            .any(|((x, y), roles)| is_outermost(y) && inside[y][x] && !roles.contains(&Role::Box))
    }

    pub(super) fn placements(&self, cast: &Cast) -> Vec<Placement> {
        let inside = self.inside();
        let objects = self.cells().flat_map(|((x, y), roles)| {
            let has_floor = inside[y][x] || roles.iter().any(|&role| role != Role::Wall);
            let roles = has_floor.then_some(Role::Floor).into_iter().chain(roles.iter().copied());
            let (x, y) = (x as u8 + 1, y as u8 + 1);
            let classes = roles.filter_map(|role| cast.class(role));
            classes.map(move |class| Placement { class, x, y, ..Placement::default() })
        });
        objects.collect()
    }
}

fn width_of(rows: &[Vec<&[Role]>]) -> usize {
    rows.iter().map(Vec::len).max().unwrap_or(0)
}

/// Takes away the columns at the left and the right that hold nothing.
fn crop_margins(rows: &mut [Vec<&[Role]>]) {
    let firsts = rows.iter().filter_map(|row| row.iter().position(|roles| !roles.is_empty()));
    let margin = firsts.min().unwrap_or(0);
    for row in rows {
        while row.pop_if(|roles| roles.is_empty()).is_some() {}
        row.drain(..margin.min(row.len()));
    }
}

fn expand_row(row: &Row<'_>, room: usize, glossary: &Glossary<'_>) -> Result<String, Diagnostic> {
    let is_stray = |symbol: char| roles_of(symbol).is_none() && !NOTATION.contains(symbol);
    if let Some(stray) = row.text.matches(is_stray).next() {
        let at = row.at.matches(stray).next().unwrap_or(row.at);
        return Err(match stray {
            "\t" => glossary
                .error(at, "a tab leaves it unclear where this row's cells are")
                .with_hint("use spaces"),
            _ => glossary.error(at, format!("{} is not a Sokoban symbol", quote(stray))),
        });
    }
    expand(&row.text, room).map_err(|problem| match problem {
        BadRuns::Malformed => {
            glossary.error(row.at, "a number here repeats nothing, or a parenthesis has no partner")
        }
        BadRuns::TooLong => glossary.error(row.at, "this level is larger than 64 by 64"),
    })
}
