//! What the keys of a terminal mean while a level is played.

use common::cli::Control;
use heromesh::Input;
use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// What a key asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Send(Input),
    Undo,
    Redo,
    Restart,
    Replay,
    NextLevel,
    PreviousLevel,
    /// So many steps closer.
    Zoom(i8),
    /// Look this many cells right and down.
    Scroll(i8, i8),
    ShowTitle,
    Inspect,
    Hint,
    TypeKeys,
    Leave,
}

pub(super) const PLAYING_FOOTER: &str =
    "arrows move  u undo  r restart  s solution  ! hint  @ inspect  ? help  q levels";
pub(super) const PLAYING_HELP: [(&str, &str); 15] = [
    ("arrows, other keys", "go to the game"),
    ("Shift-letter", "sends a letter that has a use below"),
    (":", "type keys by name, such as NUMPAD5"),
    ("click", "a move, if the game takes clicks"),
    ("right click", "what is in that cell"),
    ("u or z, y", "undo, redo"),
    ("r", "restart; redo brings the moves back"),
    ("s", "replay the recorded solution"),
    ("!", "a hint; again, and it is played"),
    ("@", "inspect cells, globals and messages"),
    ("t", "the level's title in full"),
    ("+ -", "zoom"),
    ("Shift-arrows, wheel", "look around"),
    ("< >", "previous and next level"),
    ("q", "back to the levels"),
];

pub(super) const INSPECTOR_FOOTER: &str =
    "arrows cursor  Shift-arrows move  PgUp/PgDn scroll  u undo  y redo  @ close";

pub(super) const REPLAY_FOOTER: &str =
    "space run  . step  , back  +/- speed  r restart  Enter play on  ? help  q back";

/// The keys that move through a run on every screen, and then a replay's own.
pub(super) fn replay_help() -> Vec<(&'static str, &'static str)> {
    let shared =
        Control::HELP.into_iter().filter(|(keys, _)| !["arrows", "b", "?", "q"].contains(keys));
    let own =
        [("arrows", "look around"), ("Enter", "play on from here"), ("q", "back to your own game")];
    shared.chain(own).collect()
}

pub(super) const PICKER_FOOTER: &str =
    "arrows choose  Enter play  s solution  Tab next unsolved  ? help  q quit";
pub(super) const PICKER_HELP: [(&str, &str); 6] = [
    ("arrows, PgUp, PgDn", "choose a level"),
    ("Home, End", "the first, the last"),
    ("Tab", "the next that is not solved"),
    ("Enter, click", "play it"),
    ("s", "replay its solution"),
    ("q", "quit"),
];

/// While the inspector's cursor has the plain arrows, it is the shifted ones that go to the game.
pub(super) fn command(key: KeyEvent, is_inspecting: bool) -> Option<Command> {
    let shifted = key.modifiers.contains(KeyModifiers::SHIFT) && !is_inspecting;
    Some(match key.code {
        KeyCode::Char('u' | 'z') => Command::Undo,
        KeyCode::Char('y') => Command::Redo,
        KeyCode::Char('r') => Command::Restart,
        KeyCode::Char('s') => Command::Replay,
        KeyCode::Char('t') => Command::ShowTitle,
        KeyCode::Char('>') => Command::NextLevel,
        KeyCode::Char('<') => Command::PreviousLevel,
        KeyCode::Char('+') => Command::Zoom(1),
        KeyCode::Char('-') => Command::Zoom(-1),
        KeyCode::Char('!') => Command::Hint,
        KeyCode::Char('@') => Command::Inspect,
        KeyCode::Char('q') | KeyCode::Esc if is_inspecting => Command::Inspect,
        KeyCode::Char(':') => Command::TypeKeys,
        KeyCode::Char('q') | KeyCode::Esc => Command::Leave,
        KeyCode::Left if shifted => Command::Scroll(-1, 0),
        KeyCode::Right if shifted => Command::Scroll(1, 0),
        KeyCode::Up if shifted => Command::Scroll(0, -1),
        KeyCode::Down if shifted => Command::Scroll(0, 1),
        code => Command::Send(game_key(code)?),
    })
}

/// The game's key for one of the terminal's.
pub(super) fn game_key(code: KeyCode) -> Option<Input> {
    let name = match code {
        KeyCode::Char(character) if character.is_ascii_alphanumeric() => {
            return Input::key(character.to_ascii_uppercase() as u8);
        }
        KeyCode::F(number) => return format!("F{number}").parse().ok(),
        KeyCode::Char(' ') => "SPACE",
        KeyCode::Char('*') => "MULTIPLY",
        KeyCode::Char(';') => "SEMICOLON",
        KeyCode::Char('=') => "EQUALS",
        KeyCode::Char(',') => "COMMA",
        KeyCode::Char('-' | '_') => "MINUS",
        KeyCode::Char('.') => "PERIOD",
        KeyCode::Char('/') => "SLASH",
        KeyCode::Char('`' | '~') => "TILDE",
        KeyCode::Char('[') => "OBRACKET",
        KeyCode::Char('\\') => "BACKSLASH",
        KeyCode::Char(']') => "CBRACKET",
        KeyCode::Char('\'') => "QUOTE",
        KeyCode::Backspace => "BACK",
        KeyCode::Tab => "TAB",
        KeyCode::KeypadBegin => "CENTER",
        KeyCode::Enter => "ENTER",
        KeyCode::PageUp => "PGUP",
        KeyCode::PageDown => "PGDN",
        KeyCode::End => "END",
        KeyCode::Home => "HOME",
        KeyCode::Left => "LEFT",
        KeyCode::Up => "UP",
        KeyCode::Right => "RIGHT",
        KeyCode::Down => "DOWN",
        KeyCode::Delete => "DELETE",
        _ => return None,
    };
    name.parse().ok()
}
