//! A game with its past and, after a step back, its future.

use common::{History, Rewind};

use crate::input::Input;
use crate::level::Level;
use crate::vm::{Delivery, Event, Machine, Status};

const MOVES_PER_SNAPSHOT: u64 = 32;
const MAX_SNAPSHOTS: usize = 64;

/// A game that can take moves back and make them again. Its position counts the moves made.
///
/// ```
/// use heromesh::{FileLoader, Machine, PuzzleSet, Settings, Timeline};
///
/// let level = PuzzleSet::load(&FileLoader, "examples/sokoban")?.level(1)?;
/// let mut timeline = Timeline::new(Machine::new(&level, &Settings::default()));
/// timeline.step("DOWN".parse()?);
/// let before = timeline.machine().clone();
/// timeline.step("RIGHT".parse()?);
/// assert!(timeline.step_back());
/// assert_eq!(timeline.machine(), &before);
///
/// timeline.run(1);
/// assert_eq!(timeline.position(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Timeline {
    history: History<Game>,
    /// Whether the last input was ignored, so that the machine may show a popup that no move raised.
    has_ignored: bool,
}

#[derive(Clone)]
struct Game {
    machine: Machine,
    moves: Vec<Input>,
    /// How many of the moves have been made.
    made: usize,
}

impl Rewind for Game {
    type Saved = (Machine, usize);

    fn position(&self) -> u64 {
        self.made as u64
    }

    fn run_to(&mut self, position: u64) {
        let end = position.min(self.moves.len() as u64) as usize;
        let used_before = self.machine.inputs_used();
        if end > self.made {
            self.machine.run(&self.moves[self.made..end]);
        }
        self.made += self.machine.inputs_used() - used_before;
    }

    fn save(&self) -> Self::Saved {
        (self.machine.clone(), self.made)
    }

    fn restore(&mut self, (machine, made): &Self::Saved) {
        self.machine.clone_from(machine);
        self.made = *made;
    }
}

impl Timeline {
    /// Starts at a game's present state, which becomes position 0.
    pub fn new(machine: Machine) -> Self {
        Self::with_moves(machine, Vec::new())
    }

    /// Likewise, with moves ahead of it, such as a recorded solution.
    pub fn with_moves(machine: Machine, moves: Vec<Input>) -> Self {
        let game = Game { machine, moves, made: 0 };
        Self { history: History::new(game, MOVES_PER_SNAPSHOT, MAX_SNAPSHOTS), has_ignored: false }
    }

    /// The game at the present position.
    pub fn machine(&self) -> &Machine {
        &self.history.now().machine
    }

    /// How many moves have been made.
    pub fn position(&self) -> u64 {
        self.history.now().position()
    }

    /// The moves that led here.
    pub fn moves_made(&self) -> &[Input] {
        let game = self.history.now();
        &game.moves[..game.made]
    }

    /// The moves that [`run`](Self::run) would make.
    pub fn moves_ahead(&self) -> &[Input] {
        let game = self.history.now();
        &game.moves[game.made..]
    }

    /// Plays an input, unless the game is over. The moves ahead are dropped if it is not the first of
    /// them. An input that the rules ignore is no move, and leaves them and the position alone.
    pub fn step(&mut self, input: Input) -> Status {
        if self.machine().status() != Status::Running {
            return self.machine().status();
        }
        let departs = self.moves_ahead().first() != Some(&input);
        if departs {
            self.history.forget_future();
        }
        self.has_ignored = self.history.advance(|game| {
            game.machine.step(input);
            if game.machine.ignored_input {
                return true;
            }
            if departs {
                game.moves.truncate(game.made);
                game.moves.push(input);
            }
            game.made += 1;
            false
        });
        self.machine().status()
    }

    /// Makes up to `budget` of the moves ahead.
    pub fn run(&mut self, budget: u64) -> Status {
        self.seek(self.position().saturating_add(budget));
        self.machine().status()
    }

    /// Takes back a move, and says whether there was one.
    pub fn step_back(&mut self) -> bool {
        let position = self.position();
        self.seek(position.saturating_sub(1));
        position > 0
    }

    /// Goes to a position in either direction, or as near as the moves and the game's end allow.
    pub fn seek(&mut self, position: u64) {
        // A popup that an ignored key raised would swallow the next move, so the state is rebuilt.
        if std::mem::take(&mut self.has_ignored) {
            self.history.restart();
        }
        self.history.seek(position);
    }

    /// The same moves on another level, or on this one under other rules, as far as they go there.
    #[must_use]
    pub fn replayed_on(&self, level: &Level) -> Self {
        let start = Machine::new(level, &self.machine().settings);
        let mut timeline = Self::with_moves(start, self.history.now().moves.clone());
        timeline.seek(self.position());
        timeline
    }

    /// The messages of the last move in the order of their sending, or at position 0 those that start
    /// the level. The turn is played again to see them.
    pub fn last_messages(&self) -> Vec<Delivery> {
        let mut deliveries = Vec::new();
        let keep = |event: Event<'_>| {
            if let Event::Message(delivery) = event {
                deliveries.push(delivery.clone());
            }
        };
        match self.before_last_move() {
            Some((mut earlier, input)) => _ = earlier.run_with(&[input], keep),
            None => _ = Machine::new_with(self.machine().level(), &self.machine().settings, keep),
        }
        deliveries
    }

    /// The addresses of the instructions that the last move ran, in rising order, for
    /// [`Program::location`](crate::Program::location). The turn is played again to see them.
    pub fn last_addresses(&self) -> Vec<usize> {
        let last = self.before_last_move();
        last.map_or_else(Vec::new, |(earlier, input)| earlier.addresses_run_by(input))
    }

    fn before_last_move(&self) -> Option<(Machine, Input)> {
        let &input = self.moves_made().last()?;
        let mut earlier = self.clone();
        earlier.step_back();
        Some((earlier.machine().clone(), input))
    }

    /// The game as the moves alone leave it, without what an ignored key has shown.
    pub(crate) fn settled(&self) -> Machine {
        let mut timeline = self.clone();
        timeline.seek(self.position());
        timeline.machine().clone()
    }

    /// Goes back to position 0, with every move ahead.
    pub fn restart(&mut self) {
        self.seek(0);
    }
}
