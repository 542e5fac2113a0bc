//! Hero Mesh. A step is a move.

mod inspect;
mod jobs;
mod painting;
mod pictures;
mod set;
mod view;

use std::cell::OnceCell;

use common::{Diagnostic, Diagnostics, InstructionInfo, Location, Source, Token};
use heromesh::{Input, Machine, Settings, Status, Timeline, import};
use serde::Deserialize;
use tsify::Tsify;

use crate::frame::{Mark, Section};
use crate::language::Language;
use crate::project::Project;
use jobs::{PuzzleJob, PuzzleReply};
use set::{PuzzleOptions, Set};
use view::{PuzzleFocus, PuzzleView, Screen};

/// The colour of the code that has run.
const TONE: usize = 4;

#[derive(Debug, Deserialize, Tsify)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum PuzzleAction {
    /// A key by its name, or a click as `3,4`.
    Play { input: String },
    /// Puts these moves ahead of the present position.
    Queue { moves: Vec<String> },
    /// Goes back to the start, with the recorded solution ahead.
    Rewind,
}

pub(crate) struct Puzzle {
    screen: Screen,
    timeline: Timeline,
    /// The code that the last move ran. Finding it takes a replay, so it is kept.
    last_code: OnceCell<Vec<Location>>,
}

impl Puzzle {
    fn start_with(&mut self, moves: Vec<Input>) {
        let start = Machine::new(self.timeline.machine().level(), &Settings::default());
        self.timeline = Timeline::with_moves(start, moves);
    }
}

impl Language for Puzzle {
    type Options = PuzzleOptions;
    type Focus = PuzzleFocus;
    type View = PuzzleView;
    type Action = PuzzleAction;
    type Request = PuzzleJob;
    type Reply = PuzzleReply;

    fn tokens(source: &Source) -> Vec<Token> {
        if set::is_grid(source.name()) {
            import::grid_tokens(source)
        } else {
            heromesh::tokens(source)
        }
    }

    fn instructions() -> Vec<InstructionInfo> {
        heromesh::instructions()
    }

    fn load(
        project: &Project<PuzzleOptions>,
        previous: Option<&Self>,
    ) -> Result<Self, Diagnostics> {
        let loader = project.loader();
        let set = Set::build(project, &loader)?;
        let level = set.level()?;
        let screen = Screen::new(set)?;
        let is_begun = |it: &&Self| it.screen.number() == screen.number() && it.position() > 0;
        let timeline = match previous.filter(is_begun) {
            Some(previous) => previous.timeline.replayed_on(&level),
            None => {
                let start = Machine::new(&level, &Settings::default());
                Timeline::with_moves(start, screen.solution().to_vec())
            }
        };
        Ok(Self { screen, timeline, last_code: OnceCell::new() })
    }

    fn position(&self) -> u64 {
        self.timeline.position()
    }

    fn seek(&mut self, position: u64) {
        self.last_code.take();
        self.timeline.seek(position);
    }

    fn outcome(&self) -> Option<String> {
        let words = match self.timeline.machine().status() {
            Status::Running => return None,
            Status::Won => "Won",
            Status::Lost => "Lost",
            _ => "The rules failed",
        };
        Some(words.to_owned())
    }

    /// The next move is not known, so the marks and the breakpoints go by the last.
    fn upcoming(&self) -> impl Iterator<Item = Location> {
        let find = || match self.timeline.machine().error() {
            // To play an endless loop again would only double the wait.
            Some(error) => error.location().cloned().into_iter().collect(),
            None => {
                let program = self.timeline.machine().level().program();
                let addresses = self.timeline.last_addresses().into_iter();
                addresses.filter_map(|address| program.location(address)).collect()
            }
        };
        self.last_code.get_or_init(find).iter().cloned()
    }

    fn marks(&self, _: &PuzzleFocus) -> Vec<Mark> {
        self.upcoming().map(|location| Mark::new(&location, TONE)).collect()
    }

    fn inspect(&self, focus: &PuzzleFocus) -> Vec<Section> {
        inspect::sections(&self.timeline, focus.cell)
    }

    fn view(&mut self, focus: &PuzzleFocus) -> PuzzleView {
        self.screen.view(&self.timeline, focus)
    }

    fn problems(&self) -> Diagnostics {
        let error = self.timeline.machine().error();
        error.into_iter().chain(self.screen.warnings()).cloned().collect()
    }

    fn act(&mut self, action: PuzzleAction) -> Result<(), Diagnostics> {
        self.last_code.take();
        match action {
            PuzzleAction::Play { input } => {
                for input in jobs::inputs(&[input])? {
                    self.timeline.step(input);
                }
            }
            PuzzleAction::Queue { moves } => {
                let position = self.position();
                self.start_with([self.timeline.moves_made(), &jobs::inputs(&moves)?].concat());
                self.timeline.seek(position);
            }
            PuzzleAction::Rewind if self.screen.solution().is_empty() => {
                return Err(Diagnostic::error("this level has no recorded solution").into());
            }
            PuzzleAction::Rewind => self.start_with(self.screen.solution().to_vec()),
        }
        Ok(())
    }

    fn answer(
        project: &Project<PuzzleOptions>,
        job: PuzzleJob,
    ) -> Result<PuzzleReply, Diagnostics> {
        jobs::answer(project, job)
    }
}
