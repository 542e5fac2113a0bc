//! Words and signs that several verbs print.

use bluecode::{Direction, Machine, Status};
use common::text::printable;

/// How traces and screens show the way that a process runs.
pub(crate) fn arrow(direction: Direction) -> char {
    match direction {
        Direction::Backward => '<',
        _ => '>',
    }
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
