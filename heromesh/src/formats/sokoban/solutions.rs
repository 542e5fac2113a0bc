//! Finding the best solution among the notes under a board.

use super::board::Board;
use super::moves::{self, Move, Outcome, is_moves};
use super::notes::{Note, announces_moves};

/// Only so many of a board's saved games and solutions are tried.
const MAX_GAMES: usize = 64;
/// A line of moves that is this long is no word.
const LONGER_THAN_WORDS: usize = 12;

/// The moves that came with a board.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Solution<'a> {
    #[default]
    None,
    Moves(Vec<Move>),
    /// This line starts a solution that is not in the notation, or is too long.
    Unreadable(&'a str),
}

/// A saved game or a solution.
struct Game<'a> {
    first_line: &'a str,
    moves: Option<Vec<Move>>,
    outcome: Outcome,
    is_called_solution: bool,
}

impl<'a> Game<'a> {
    /// Without a board to play it on, a game is only kept from being taken for a title.
    fn new(lines: &[&'a str], heading: &str, board: Option<&Board>) -> Self {
        let moves = board.and_then(|_| moves::parse(lines));
        let played = board.zip(moves.as_ref()).map(|(board, moves)| moves::play(board, moves));
        Self {
            first_line: lines[0],
            moves,
            outcome: played.unwrap_or(Outcome::Illegal),
            is_called_solution: board.is_some()
                && heading.to_ascii_lowercase().contains("solution"),
        }
    }
}

/// Takes the games out of the notes that follow a board, and gives the shortest that solves it. If
/// none does it gives the first that claims to, since the set's rules need not be Sokoban's.
pub(super) fn take<'a>(
    notes: &mut [Note<'a>],
    board: Option<&Board>,
    moves_read: &mut usize,
) -> Solution<'a> {
    let (mut games, mut at) = (Vec::new(), 0);
    while at < notes.len() {
        let line_of =
            |note: &Note<'a>| if let Note::Moves(line) = note { Some(*line) } else { None };
        let mut lines: Vec<&str> = notes[at + 1..].iter().map_while(line_of).collect();
        let block = at..at + 1 + lines.len();
        let board = board.filter(|_| games.len() < MAX_GAMES);
        match notes[at] {
            Note::Property(key, value) if announces_moves(key) && looks_like_moves(value) => {
                lines.insert(0, value);
                games.push(Game::new(&lines, key, board));
                notes[block.clone()].fill(Note::Other);
            }
            Note::Moves(line) => {
                lines.insert(0, line);
                games.extend(take_block(&mut notes[..block.end], &lines, board));
            }
            _ => {
                at += 1;
                continue;
            }
        }
        at = block.end;
    }
    *moves_read += games.iter().filter_map(|game| game.moves.as_ref()).map(Vec::len).sum::<usize>();
    best(games)
}

/// Whether a value is moves in any notation, unlike `unknown` or a count of moves.
fn looks_like_moves(value: &str) -> bool {
    is_moves(&value.replace([',', '-'], ""))
}

/// The game whose `lines` are the last of the notes, unless they are a title that reads as moves, as
/// `Dull` does. The game's own title is used up.
fn take_block<'a>(
    notes: &mut [Note<'a>],
    lines: &[&'a str],
    board: Option<&Board>,
) -> Option<Game<'a>> {
    let (above, block) = notes.split_at_mut(notes.len() - lines.len());
    let title = above.iter_mut().rfind(|note| **note != Note::Blank);
    let heading = match title.as_deref() {
        Some(&(Note::Text(heading, _) | Note::Property(heading, ""))) => heading,
        _ => "",
    };
    let game = Game::new(lines, heading, board);
    let is_game = announces_moves(heading)
        || matches!(game.outcome, Outcome::Solved(_))
        || lines.len() > 1 && lines.concat().len() >= LONGER_THAN_WORDS
        || lines[0].split(' ').any(|word| word.len() >= LONGER_THAN_WORDS)
        || lines[0].len() >= LONGER_THAN_WORDS && !lines[0].split(' ').all(is_word);
    if !is_game {
        block.iter_mut().zip(lines).for_each(|(note, line)| *note = Note::Text(line, false));
        return None;
    }
    if let Some(title @ Note::Text(..)) = title {
        *title = Note::Other;
    }
    Some(game)
}

/// Whether some letters are capitalised as a word is, and have its vowel.
fn is_word(letters: &str) -> bool {
    letters.contains(['u', 'U'])
        && letters.chars().skip(1).all(|letter| letter.is_ascii_lowercase())
}

fn best(games: Vec<Game<'_>>) -> Solution<'_> {
    // Steps after the last push would be moves to spare once the level is won.
    let solving = games.iter().filter_map(|game| match (game.outcome, &game.moves) {
        (Outcome::Solved(length), Some(moves)) => Some(&moves[..length]),
        _ => None,
    });
    if let Some(shortest) = solving.min_by_key(|moves| moves.len()) {
        return Solution::Moves(shortest.to_vec());
    }
    match games.into_iter().find(|game| game.is_called_solution) {
        Some(Game { moves: Some(moves), .. }) => Solution::Moves(moves),
        Some(game) => Solution::Unreadable(game.first_line),
        None => Solution::None,
    }
}
