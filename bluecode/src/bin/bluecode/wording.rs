//! Words and signs that several verbs print.

use bluecode::{Direction, Machine, Program, Status};
use common::text::printable;
use serde_json::Value;

/// How traces and screens show the way that a process runs.
pub(crate) fn arrow(direction: Direction) -> char {
    match direction {
        Direction::Backward => '<',
        _ => '>',
    }
}

/// What a warrior's `;name` and `;author` lines say, to follow its name. It is not yet printable.
pub(crate) fn credits(warrior: &Program) -> String {
    match (warrior.title(), warrior.author()) {
        (Some(title), Some(author)) => format!(" ({title}, by {author})"),
        (None, Some(author)) => format!(" (by {author})"),
        (Some(title), None) => format!(" ({title})"),
        (None, None) => String::new(),
    }
}

/// A JSON object with the `title` and `author` of a warrior that has them.
pub(crate) fn with_credits(mut object: Value, warrior: &Program) -> Value {
    for (key, text) in [("title", warrior.title()), ("author", warrior.author())] {
        if let Some(text) = text {
            object[key] = text.into();
        }
    }
    object
}

/// How a round stands, in a few words.
pub(crate) fn outcome(machine: &Machine) -> String {
    let name = |warrior: usize| printable(machine.warriors()[warrior].name());
    match machine.status() {
        Status::Won(winner) => format!("{} wins", name(winner)),
        Status::Drawn => "a draw".to_owned(),
        Status::Lost => format!("{} dies", name(0)),
        _ => "no result".to_owned(),
    }
}
