//! One game of one level.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use common::Diagnostic;

use super::engine::{Engine, Threaded};
use super::fast::thread;
use super::fault::{Flow, Stop};
use super::object::Entity;
use super::recording::{Delivery, Recording, Traced};
use super::world::World;
use crate::compile::{Class, Flags, Op};
use crate::input::Input;
use crate::level::Level;
use crate::text::spell;

/// What a game may vary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    trace: bool,
    pub(crate) max_steps: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { trace: false, max_steps: 100_000_000 }
    }
}

impl Settings {
    /// Whether to keep what `Trace` is given, for [`Machine::trace`]. The default is not to.
    #[must_use]
    pub fn with_trace(self, trace: bool) -> Self {
        Self { trace, ..self }
    }

    /// Roughly how many instructions one input may cost before it is taken for an endless loop, which
    /// is an error. The default is 100 million.
    #[must_use]
    pub fn with_max_steps(self, max_steps: u64) -> Self {
        Self { max_steps, ..self }
    }
}

/// Whether a game goes on, or how it ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It waits for an input.
    Running,
    /// The code ran `WinLevel`.
    Won,
    /// The code ran `LoseLevel`.
    Lost,
    /// The code made a mistake, which [`Machine::error`] describes.
    Error,
}

/// What [`Machine::run_with`] shows its observer.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A message has run some code. Messages come in the order in which they were sent.
    Message(&'a Delivery),
    /// An input has been played, and has left the game like this. It comes after that input's messages.
    Played(Input, &'a Machine),
}

/// A game in progress. A clone plays on by itself, which is all that undo needs.
///
/// Machines are equal if their games are in the same state, which includes `MoveNumber`.
#[derive(Clone)]
pub struct Machine {
    pub(crate) level: Level,
    pub(crate) settings: Settings,
    threaded: Arc<[Threaded]>,
    pub(crate) world: World,
    recording: Recording,
    status: Status,
    score: Option<i32>,
    error: Option<Diagnostic>,
    inputs_used: usize,
    pub(crate) ignored_input: bool,
}

impl Machine {
    /// Starts a level. Its code runs up to the first input, so the game may be over already.
    pub fn new(level: &Level, settings: &Settings) -> Self {
        let mut machine = Self::unstarted(level, *settings);
        machine.drive(Engine::start);
        machine
    }

    /// Starts a level, and shows an observer the messages of its start.
    pub fn new_with(
        level: &Level,
        settings: &Settings,
        mut observer: impl FnMut(Event<'_>),
    ) -> Self {
        let mut machine = Self::unstarted(level, *settings);
        machine.observe(&mut observer, |machine| machine.drive(Engine::start));
        machine
    }

    pub(super) fn unstarted(level: &Level, settings: Settings) -> Self {
        let recording = Recording { traces: settings.trace.then(Vec::new), ..Recording::default() };
        Self {
            level: level.clone(),
            settings,
            threaded: thread(level.program.register_code()),
            world: World::new(level),
            recording,
            status: Status::Running,
            score: None,
            error: None,
            inputs_used: 0,
            ignored_input: false,
        }
    }

    /// Plays one input, unless the game is over.
    pub fn step(&mut self, input: Input) -> Status {
        self.run(&[input])
    }

    /// Plays inputs until they run out or the game ends.
    pub fn run(&mut self, inputs: &[Input]) -> Status {
        if self.status == Status::Running {
            let mut used = 0;
            self.drive(|engine| {
                inputs.iter().try_for_each(|input| {
                    used += 1;
                    engine.play(input.0)
                })
            });
            self.inputs_used += used;
        }
        self.status
    }

    /// Plays inputs like [`run`](Self::run), and shows an observer what happens.
    ///
    /// ```
    /// use heromesh::{Event, Input, Level, Machine, MemoryLoader, Settings, Source, compile};
    ///
    /// let rules = Source::new("bell.class", "($Bell Input ('SPACE #ring 0 0 Send) (#ring 1))");
    /// let program = compile(&rules, &MemoryLoader::new())?;
    /// let level = Level::parse(&program, &Source::new("level.txt", "D 1 1\nF $Bell"))?;
    ///
    /// let mut messages = Vec::new();
    /// Machine::new(&level, &Settings::default()).run_with(&Input::parse_all("SPACE")?, |event| {
    ///     if let Event::Message(delivery) = event {
    ///         messages.push(delivery.message().to_owned());
    ///     }
    /// });
    /// assert_eq!(messages, ["KEY", "#ring"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run_with(&mut self, inputs: &[Input], mut observer: impl FnMut(Event<'_>)) -> Status {
        for &input in inputs {
            if self.status != Status::Running {
                break;
            }
            self.observe(&mut observer, |machine| _ = machine.step(input));
            observer(Event::Played(input, self));
        }
        self.status
    }

    /// Plays an input, and gives the addresses of the instructions that it runs.
    pub(crate) fn addresses_run_by(mut self, input: Input) -> Vec<usize> {
        self.recording.visited = Some(vec![false; self.level.program.rules().code.len()]);
        self.run_with(&[input], |_| {});
        let visited = self.recording.visited.into_iter().flatten().enumerate();
        // The choice among key blocks has the place of the first, which need not be the one chosen.
        let is_written =
            |at: &usize| !matches!(self.level.program.rules().code[*at], Op::Dispatch(_));
        visited.filter_map(|(at, has_run)| has_run.then_some(at)).filter(is_written).collect()
    }

    fn observe(&mut self, observer: &mut impl FnMut(Event<'_>), work: impl FnOnce(&mut Self)) {
        self.recording.deliveries = Some(Vec::new());
        work(self);
        for delivery in self.recording.deliveries.take().unwrap_or_default() {
            observer(Event::Message(&delivery));
        }
    }

    pub(super) fn drive<'a>(&'a mut self, work: impl FnOnce(&mut Engine<'a>) -> Flow) {
        let mut engine = Engine::new(
            &self.level,
            self.level.program.register_code(),
            &self.threaded,
            std::mem::take(&mut self.world),
            self.settings.max_steps,
        );
        engine.recording = std::mem::take(&mut self.recording);
        self.status = match work(&mut engine) {
            Ok(()) => Status::Running,
            Err(Stop::Won) => Status::Won,
            Err(Stop::Lost) => Status::Lost,
            Err(stop) => {
                self.error = Some(engine.explain(stop));
                Status::Error
            }
        };
        self.ignored_input = engine.turn.key_ignored && self.status == Status::Running;
        (self.world, self.recording, self.score) =
            (engine.world, engine.recording, engine.turn.score);
    }

    /// Whether the game goes on.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The run-time error that ended the game.
    pub fn error(&self) -> Option<&Diagnostic> {
        self.error.as_ref()
    }

    /// The operand of `,WinLevel`. Lower is better.
    pub fn score(&self) -> Option<i32> {
        self.score
    }

    /// The value of `MoveNumber`.
    pub fn move_number(&self) -> u32 {
        self.world.shared.move_number.unwrap_or(0)
    }

    /// How many inputs have been played, counting those that were ignored.
    pub fn inputs_used(&self) -> usize {
        self.inputs_used
    }

    /// The level being played.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The popup that is showing, with its formatting spelled as in source.
    pub fn popup(&self) -> Option<String> {
        self.popup_bytes().map(|text| spell(text, "\n"))
    }

    pub(crate) fn popup_bytes(&self) -> Option<&[u8]> {
        self.world.shared.popup.as_ref().map(|popup| popup.text.as_slice())
    }

    /// The operands of each `Trace` so far, if the settings ask for them.
    pub fn trace(&self) -> &[[Traced; 3]] {
        self.recording.traces.as_deref().unwrap_or_default()
    }

    /// The inventory, by class name and then image.
    pub fn inventory(&self) -> Vec<Item<'_>> {
        let entries = self.world.shared.inventory.iter();
        let mut items: Vec<_> = entries
            .map(|&((class, image), value)| Item {
                class_id: class,
                class: self.level.program.rules().class(class),
                image,
                value,
            })
            .collect();
        items.sort_by_key(|item| (item.class(), item.image));
        items
    }

    /// The objects on the field, by row, then column, then from the bottom of the cell.
    pub fn objects(&self) -> impl Iterator<Item = Object<'_>> {
        self.objects_in(0..self.world.area())
    }

    /// The objects of the bizarro world, in the same order.
    pub fn bizarro_objects(&self) -> impl Iterator<Item = Object<'_>> {
        self.objects_in(self.world.area()..2 * self.world.area())
    }

    fn objects_in(&self, cells: std::ops::Range<usize>) -> impl Iterator<Item = Object<'_>> {
        let entities = self.entities_in(cells).filter(|entity| !entity.is_destroyed());
        entities
            .map(|entity| Object { entity, class: self.level.program.rules().class(entity.class) })
    }

    fn entities_in(&self, cells: std::ops::Range<usize>) -> impl Iterator<Item = &Entity> {
        self.world.cells[cells]
            .iter()
            .flat_map(|cell| self.world.upward(cell.bottom))
            .map(|(_, entity)| entity)
    }

    /// All that play can depend on, apart from the objects' own state.
    fn shared_state(&self) -> impl Eq + Hash {
        let order: Vec<u32> = self.world.list.iter().map(|id| self.world[id].serial).collect();
        (self.status, self.score, &self.world.shared, &self.world.arrays, order)
    }

    fn object_states(&self) -> impl Iterator<Item = Entity> {
        self.entities_in(0..self.world.cells.len()).cloned().map(|mut object| {
            object.keep_only_state();
            object
        })
    }
}

impl PartialEq for Machine {
    fn eq(&self, other: &Self) -> bool {
        self.shared_state() == other.shared_state()
            && self.object_states().eq(other.object_states())
    }
}

impl Eq for Machine {}

impl Hash for Machine {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.shared_state().hash(hasher);
        self.object_states().for_each(|object| object.hash(hasher));
    }
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("status", &self.status)
            .field("move_number", &self.move_number())
            .finish_non_exhaustive()
    }
}

/// An object of a game.
#[derive(Clone, Copy)]
pub struct Object<'a> {
    pub(super) entity: &'a Entity,
    pub(crate) class: &'a Class,
}

impl<'a> Object<'a> {
    /// The name of its class, without the `$`.
    pub fn class(&self) -> &'a str {
        &self.class.name
    }

    /// What a player is told about it.
    pub(crate) fn help(&self, level: &'a Level) -> &'a [u8] {
        let number = self.entity.misc[0]
            .of(crate::value::Kind::LevelString)
            .filter(|_| self.class.help_is_misc1);
        number.and_then(|number| level.strings.get(number as usize)).unwrap_or(&self.class.help)
    }

    pub(crate) fn class_id(&self) -> crate::value::ClassId {
        self.entity.class
    }

    /// Its column, from 1.
    pub fn x(&self) -> u8 {
        self.entity.x
    }

    /// Its row, from 1 at the top.
    pub fn y(&self) -> u8 {
        self.entity.y
    }

    /// Which of its class's images it shows, from 0.
    pub fn image(&self) -> u16 {
        self.entity.image
    }

    /// The way it faces: 0 is east, and each 1 more is an eighth of a turn to the left.
    pub fn dir(&self) -> u8 {
        self.entity.dir.number()
    }

    /// Whether it is drawn.
    pub fn is_visible(&self) -> bool {
        !self.entity.has(Flags::INVISIBLE)
    }
}

impl fmt::Debug for Object<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{} {} {}>", self.class(), self.x(), self.y())
    }
}

/// An entry of the inventory.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub(crate) class_id: crate::value::ClassId,
    pub(crate) class: &'a Class,
    image: u8,
    value: u16,
}

impl<'a> Item<'a> {
    /// The name of its class, without the `$`.
    pub fn class(&self) -> &'a str {
        &self.class.name
    }

    /// Which of that class's images stands for it.
    pub fn image(&self) -> u16 {
        self.image.into()
    }

    /// Its number, usually how many the player has.
    pub fn value(&self) -> u16 {
        self.value
    }
}

impl fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{} x{}", self.class(), self.image, self.value)
    }
}
