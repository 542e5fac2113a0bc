//! A game with its past and, after an undo, its future.

use crate::{Input, Level, Machine, Settings, Status};

/// The state is kept every so many moves, and those between are played again.
const MOVES_PER_CHECKPOINT: usize = 128;

#[derive(Clone)]
pub(super) struct Game {
    machine: Machine,
    moves: Vec<Input>,
    /// How many of the moves have been made. The rest can be redone.
    position: usize,
    checkpoints: Vec<Machine>,
}

impl Game {
    /// A game at its start, with these moves to redo.
    pub(super) fn new(level: &Level, moves: Vec<Input>) -> Self {
        let machine = Machine::new(level, &Settings::default());
        Self { checkpoints: vec![machine.clone()], machine, moves, position: 0 }
    }

    pub(super) fn machine(&self) -> &Machine {
        &self.machine
    }

    pub(super) fn moves_made(&self) -> &[Input] {
        &self.moves[..self.position]
    }

    pub(super) fn moves_to_redo(&self) -> &[Input] {
        &self.moves[self.position..]
    }

    /// Plays an input. One that the rules ignore is not a move, so it leaves the history alone.
    pub(super) fn play(&mut self, input: Input) {
        if self.machine.status() != Status::Running {
            return;
        }
        self.machine.step(input);
        if self.machine.ignored_input {
            return;
        }
        if self.moves.get(self.position) != Some(&input) {
            self.moves.truncate(self.position);
            self.checkpoints.truncate(self.position / MOVES_PER_CHECKPOINT + 1);
            self.moves.push(input);
        }
        self.advance();
    }

    fn advance(&mut self) {
        self.position += 1;
        if self.position == self.checkpoints.len() * MOVES_PER_CHECKPOINT {
            self.checkpoints.push(self.machine.clone());
        }
    }

    pub(super) fn undo(&mut self) {
        self.go_to(self.position.saturating_sub(1));
    }

    /// Makes the next move again, and says whether there was one.
    pub(super) fn redo(&mut self) -> bool {
        if self.machine.ignored_input {
            // An ignored key may have left a popup, which would swallow the move.
            self.go_to(self.position);
        }
        self.step_forward()
    }

    pub(super) fn restart(&mut self) {
        self.go_to(0);
    }

    fn step_forward(&mut self) -> bool {
        let next = self
            .moves
            .get(self.position)
            .copied()
            .filter(|_| self.machine.status() == Status::Running);
        if let Some(input) = next {
            self.machine.step(input);
            self.advance();
        }
        next.is_some()
    }

    /// Goes back to a position that has been reached before.
    fn go_to(&mut self, position: usize) {
        let checkpoint = position / MOVES_PER_CHECKPOINT;
        self.machine.clone_from(&self.checkpoints[checkpoint]);
        self.position = checkpoint * MOVES_PER_CHECKPOINT;
        while self.position < position && self.step_forward() {}
    }
}
