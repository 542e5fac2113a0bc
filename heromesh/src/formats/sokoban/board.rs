//! One Sokoban board.

use common::Diagnostic;
use common::text::{counted, quote};
use nom::character::complete::{anychar, u16 as count};
use nom::combinator::{consumed, iterator, opt};

use super::layout::BLANKS;
use super::{Cast, Role};
use crate::formats::Glossary;
use crate::input::MAX_SIDE;
use crate::level::Placement;

/// Each symbol of a line with how often it stands there, and its place: `3#` is three walls.
pub(super) fn runs(line: &str) -> impl Iterator<Item = (char, usize, &str)> {
    let runs = iterator::<_, (), _>(line, consumed((opt(count), anychar)));
    runs.map(|(written, (times, symbol))| (symbol, times.unwrap_or(1).into(), written))
}

fn roles_of(symbol: char) -> Option<&'static [Role]> {
    Some(match symbol {
        '#' => &[Role::Wall],
        '.' => &[Role::Goal],
        '$' | 'b' => &[Role::Box],
        '*' | 'B' => &[Role::Goal, Role::Box],
        '@' | 'p' => &[Role::Player],
        '+' | 'P' => &[Role::Goal, Role::Player],
        _ if BLANKS.contains(&symbol) => &[],
        _ => return None,
    })
}

/// What stands on each cell, by rows of equal length.
pub(super) struct Board(Vec<Vec<&'static [Role]>>);

impl Board {
    pub(super) fn read(lines: &[&str], glossary: &Glossary<'_>) -> Result<Self, Diagnostic> {
        let mut rows: Vec<Vec<_>> = Vec::new();
        for line in lines.iter().flat_map(|line| line.split_terminator('|')) {
            if rows.len() == usize::from(MAX_SIDE) {
                return Err(glossary.error(line, "this level has more than 64 rows"));
            }
            rows.push(read_row(line, glossary)?);
        }
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        rows.iter_mut().for_each(|row| row.resize(width, &[]));
        let board = Self(rows);
        let [players, boxes, goals] =
            [Role::Player, Role::Box, Role::Goal].map(|role| board.cells_with(role).count() as u64);
        if players != 1 {
            Err(glossary.error(
                lines[0],
                format!("this level has {}, but needs one", counted(players, "player")),
            ))
        } else if boxes != goals {
            Err(glossary.error(
                lines[0],
                format!("the boxes and goals of this level differ in number: {boxes} and {goals}"),
            ))
        } else {
            Ok(board)
        }
    }

    pub(super) fn size(&self) -> (u8, u8) {
        (self.0[0].len() as u8, self.0.len() as u8)
    }

    fn cells(&self) -> impl Iterator<Item = (usize, usize, &'static [Role])> {
        self.0
            .iter()
            .enumerate()
            .flat_map(|(y, row)| row.iter().enumerate().map(move |(x, &roles)| (x, y, roles)))
    }

    fn cells_with(&self, role: Role) -> impl Iterator<Item = (usize, usize)> {
        self.cells().filter(move |(_, _, roles)| roles.contains(&role)).map(|(x, y, _)| (x, y))
    }

    /// Which cells the player could reach if there were no boxes.
    fn inside(&self) -> Vec<Vec<bool>> {
        let mut inside = vec![vec![false; self.0[0].len()]; self.0.len()];
        let mut frontier: Vec<_> = self.cells_with(Role::Player).collect();
        while let Some((x, y)) = frontier.pop() {
            let is_open = self
                .0
                .get(y)
                .and_then(|row| row.get(x))
                .is_some_and(|roles| !roles.contains(&Role::Wall));
            if is_open && !std::mem::replace(&mut inside[y][x], true) {
                frontier.extend([
                    (x + 1, y),
                    (x.wrapping_sub(1), y),
                    (x, y + 1),
                    (x, y.wrapping_sub(1)),
                ]);
            }
        }
        inside
    }

    pub(super) fn placements(&self, cast: &Cast) -> Vec<Placement> {
        let inside = self.inside();
        let objects = self.cells().flat_map(|(x, y, roles)| {
            let has_floor = inside[y][x] || roles.iter().any(|&role| role != Role::Wall);
            let roles = has_floor.then_some(Role::Floor).into_iter().chain(roles.iter().copied());
            let classes = roles.filter_map(|role| cast.class(role));
            classes.map(move |class| Placement {
                class,
                x: x as u8 + 1,
                y: y as u8 + 1,
                ..Placement::default()
            })
        });
        objects.collect()
    }
}

fn read_row(line: &str, glossary: &Glossary<'_>) -> Result<Vec<&'static [Role]>, Diagnostic> {
    let mut row = Vec::new();
    for (symbol, times, written) in runs(line) {
        let roles = roles_of(symbol).ok_or_else(|| match symbol {
            '\t' => glossary
                .error(written, "a tab leaves it unclear where this row's cells are")
                .with_hint("use spaces"),
            _ => glossary.error(written, format!("{} is not a Sokoban symbol", quote(written))),
        })?;
        if row.len() + times > usize::from(MAX_SIDE) {
            return Err(glossary.error(written, "this level has more than 64 columns"));
        }
        row.extend(std::iter::repeat_n(roles, times));
    }
    Ok(row)
}
