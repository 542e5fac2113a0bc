//! Writing a level in the SOK format.

use common::text::{printable, quote};

use super::cast::{Cast, Role};
use crate::formats::code_page::characters;
use crate::level::Level;
use crate::text::{Piece, pieces};

const LINE_LENGTH: usize = 70;
/// A cell that has nothing in it, until it becomes a wall or a blank.
const VOID: u8 = b'?';

/// A level with its title and its solution, which may be empty. An error is why it is not Sokoban.
pub(crate) fn write(level: &Level, lurd: &str, cast: &Cast) -> Result<String, String> {
    let mut rows = symbols(level, cast)?;
    wall_in(&mut rows);
    let mut lines = trimmed(&rows);
    let title = title(level);
    let (title, author) = title.rsplit_once("\nby ").unwrap_or((&title, ""));
    for (key, value) in [("Title", title), ("Author", author)] {
        let value = value.replace('\n', " ");
        lines.extend((!value.trim().is_empty()).then(|| format!("{key}: {}", printable(&value))));
    }
    if !lurd.is_empty() {
        lines.push("\nSolution".to_owned());
        let parts = lurd.as_bytes().chunks(LINE_LENGTH);
        lines.extend(parts.map(|part| String::from_utf8_lossy(part).into_owned()));
    }
    Ok(lines.join("\n") + "\n")
}

/// The symbol of each cell, with a margin of one void cell all round.
fn symbols(level: &Level, cast: &Cast) -> Result<Vec<Vec<u8>>, String> {
    let (width, height) = (usize::from(level.width) + 2, usize::from(level.height) + 2);
    let mut cells = vec![vec![Vec::new(); width]; height];
    for object in level.placements.iter() {
        let role = cast.role(object.class).filter(|_| !object.is_bizarro).ok_or_else(|| {
            format!(
                "{} has no role in Sokoban",
                quote(&level.program.rules().class(object.class).name)
            )
        })?;
        cells[usize::from(object.y)][usize::from(object.x)].push(role);
    }
    let count = |role| cells.iter().flatten().filter(|cell| cell.contains(&role)).count() as u64;
    let [players, boxes, goals] = [Role::Player, Role::Box, Role::Goal].map(count);
    if players != 1 || boxes != goals {
        return Err(format!("its players, boxes and goals number {players}, {boxes} and {goals}"));
    }
    let symbol = |cell: &Vec<Role>| match [Role::Wall, Role::Player, Role::Box, Role::Goal]
        .map(|role| cell.contains(&role))
    {
        [false, false, false, false] if cell.is_empty() => Ok(VOID),
        [false, false, false, false] => Ok(b' '),
        [true, false, false, false] => Ok(b'#'),
        [false, true, false, goal] => Ok(if goal { b'+' } else { b'@' }),
        [false, false, true, goal] => Ok(if goal { b'*' } else { b'$' }),
        [false, false, false, true] => Ok(b'.'),
        _ => Err("no symbol stands for all that is in one of its cells".to_owned()),
    };
    cells.iter().map(|row| row.iter().map(symbol).collect()).collect()
}

/// Void bars the way in a set and is floor to other programs, so where the player could step into it
/// it becomes a wall. The margin keeps the walk inside the rows.
fn wall_in(rows: &mut [Vec<u8>]) {
    let cells = (0..rows.len()).flat_map(|y| (0..rows[0].len()).map(move |x| (x, y)));
    let mut frontier: Vec<_> = cells.filter(|&(x, y)| b"@+".contains(&rows[y][x])).collect();
    let mut is_seen = vec![vec![false; rows[0].len()]; rows.len()];
    while let Some((x, y)) = frontier.pop() {
        if rows[y][x] == VOID {
            rows[y][x] = b'#';
        } else if rows[y][x] != b'#' && !std::mem::replace(&mut is_seen[y][x], true) {
            frontier.extend([(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]);
        }
    }
}

/// The rows as lines, without the sides of the margin that got no wall.
fn trimmed(rows: &[Vec<u8>]) -> Vec<String> {
    let is_blank = |row: &Vec<u8>| row.iter().all(|&symbol| symbol == VOID || symbol == b' ');
    let first = rows.iter().position(|row| !is_blank(row)).unwrap_or(0);
    let last = rows.iter().rposition(|row| !is_blank(row)).unwrap_or(0);
    let margin = usize::from(rows.iter().all(|row| row[0] == VOID));
    let line = |row: &Vec<u8>| {
        let line = String::from_utf8_lossy(&row[margin..]).replace(char::from(VOID), " ");
        // An empty line would end the board.
        if is_blank(row) { "-".to_owned() } else { line.trim_end().to_owned() }
    };
    rows[first..=last].iter().map(line).collect()
}

/// The title's letters and line breaks.
fn title(level: &Level) -> String {
    let pieces: Vec<_> = pieces(&level.title).collect();
    let letter =
        |piece: &Piece<'_>| if let Piece::Character(byte) = piece { Some(*byte) } else { None };
    let lines = pieces.split(|piece| matches!(piece, Piece::Break | Piece::Rule)).map(|line| {
        characters(&line.iter().filter_map(letter).collect::<Vec<_>>(), level.program.rules())
    });
    lines.collect::<Vec<_>>().join("\n")
}
