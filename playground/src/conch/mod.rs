//! Conch. A step is one line of one thread, and each file is a thread unless it is a puzzle.

mod catalogue;
mod entry;
mod score;
mod view;

use common::text::grouped;
use common::{Diagnostics, InstructionInfo, Location, Source, Token};
use conch::{Machine, Settings, Status, Test, Thread, Timeline};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::frame::{Mark, Section};
use crate::language::Language;
use crate::project::Project;
use catalogue::{ConchLevel, ConchTask};
use entry::{ConchOptions, Entry};
use score::ConchScore;
use view::ConchView;

/// The view shows the whole machine, so there is nothing to choose.
#[derive(Debug, Deserialize, Tsify)]
pub(crate) struct ConchFocus {}

/// Starts the run again on another test.
#[derive(Debug, Deserialize, Tsify)]
pub(crate) struct ConchAction {
    test: usize,
}

/// `progress` is the text of a progress file.
#[derive(Debug, Deserialize, Tsify)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ConchRequest {
    Levels {
        progress: Option<String>,
    },
    Task,
    /// Runs every test. With `records`, a new best solution is added to the progress.
    Score {
        progress: Option<String>,
        records: bool,
    },
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ConchReply {
    Levels(Vec<ConchLevel>),
    Task(Option<ConchTask>),
    Score(ConchScore),
}

pub(crate) struct Attempt {
    entry: Entry,
    test: usize,
    timeline: Timeline,
}

impl Attempt {
    fn start(entry: &Entry, test: usize) -> Timeline {
        let bare = Settings::default();
        Timeline::new(Machine::new(&entry.programs, entry.test(test).map_or(&bare, Test::settings)))
    }

    fn next_thread(&self) -> Option<(usize, &Thread)> {
        let machine = self.timeline.machine();
        machine.next_thread().map(|number| (number, &machine.threads()[number]))
    }
}

impl Language for Attempt {
    type Options = ConchOptions;
    type Focus = ConchFocus;
    type View = ConchView;
    type Action = ConchAction;
    type Request = ConchRequest;
    type Reply = ConchReply;

    fn tokens(source: &Source) -> Vec<Token> {
        if source.name().ends_with(entry::PUZZLE_FILE) { Vec::new() } else { conch::tokens(source) }
    }

    fn instructions() -> Vec<InstructionInfo> {
        conch::instructions()
    }

    fn load(project: &Project<ConchOptions>, previous: Option<&Self>) -> Result<Self, Diagnostics> {
        let entry = Entry::new(project)?;
        let test =
            previous.map(|it| it.test).filter(|&test| entry.test(test).is_some()).unwrap_or(0);
        Ok(Self { timeline: Self::start(&entry, test), entry, test })
    }

    fn position(&self) -> u64 {
        self.timeline.position()
    }

    fn seek(&mut self, position: u64) {
        self.timeline.seek(position);
    }

    fn outcome(&self) -> Option<String> {
        let machine = self.timeline.machine();
        let words = match (machine.status(), self.entry.test(self.test)) {
            (Status::Running, _) => return None,
            (Status::Finished, None) => "Finished",
            (Status::Finished, Some(test)) if test.is_passed_by(machine) => "Passed",
            (Status::Finished, Some(_)) => "Wrong answer",
            (Status::Deadlock, _) => "Deadlock",
            (Status::Limit, _) => "Out of cycles",
            _ => "Stopped by an error",
        };
        Some(words.to_owned())
    }

    fn upcoming(&self) -> impl Iterator<Item = Location> {
        self.next_thread().and_then(|(_, thread)| thread.location()).into_iter()
    }

    fn marks(&self, _: &ConchFocus) -> Vec<Mark> {
        let threads = self.timeline.machine().threads().iter().enumerate();
        threads
            .filter_map(|(number, thread)| Some(Mark::new(&thread.location()?, number)))
            .collect()
    }

    fn inspect(&self, _: &ConchFocus) -> Vec<Section> {
        let machine = self.timeline.machine();
        let run = Section::new("This run")
            .row("cycles", grouped(machine.cycles()))
            .row("lines run", grouped(machine.steps()));
        let next = self.next_thread().and_then(|(number, thread)| {
            let line = thread.program().instruction(thread.address())?;
            let section =
                Section::new("Next line").with_tone(number).row("command", line.command());
            Some(section.row("does", line).row("price", line.explain_price()))
        });
        [run].into_iter().chain(next).collect()
    }

    fn view(&mut self, _: &ConchFocus) -> ConchView {
        ConchView::new(self.timeline.machine(), self.test)
    }

    fn problems(&self) -> Diagnostics {
        let mut all =
            self.entry.puzzle.as_ref().map(|it| it.warnings().clone()).unwrap_or_default();
        for error in self.timeline.machine().threads().iter().filter_map(Thread::error) {
            all.push(error);
        }
        all
    }

    fn act(&mut self, ConchAction { test }: ConchAction) -> Result<(), Diagnostics> {
        (self.test, self.timeline) = (test, Self::start(&self.entry, test));
        Ok(())
    }

    fn answer(
        project: &Project<ConchOptions>,
        request: ConchRequest,
    ) -> Result<ConchReply, Diagnostics> {
        Ok(match request {
            ConchRequest::Levels { progress } => {
                ConchReply::Levels(catalogue::levels(&catalogue::progress(progress)?))
            }
            ConchRequest::Task => {
                ConchReply::Task(entry::puzzle(project)?.0.as_ref().map(ConchTask::new))
            }
            ConchRequest::Score { progress, records } => {
                // Progress that cannot be read is never replaced.
                let progress = catalogue::progress(progress).ok().filter(|_| records);
                ConchReply::Score(ConchScore::new(&Entry::new(project)?, progress)?)
            }
        })
    }
}
