//! Bluecode. A step is one process's, and each file is a warrior unless its extension says otherwise.

mod setup;
mod view;

use bluecode::{Machine, Process, Program, Status, Timeline, bench};
use common::text::grouped;
use common::{Diagnostics, InstructionInfo, Location, Source, Token};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::frame::{Mark, Section};
use crate::language::Language;
use crate::project::{Project, ProjectFile};
use setup::BattleOptions;
use view::{BattleFocus, BattleView};

#[derive(Debug, Deserialize, Tsify)]
#[serde(rename_all = "snake_case")]
pub(crate) enum BattleRequest {
    /// Plays the first of two warriors against the second, under the project's settings.
    Duel { warriors: [ProjectFile; 2], rounds: u32 },
    /// The text of a new parameter file.
    Parameters,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(untagged)]
pub(crate) enum BattleReply {
    Score(BattleScore),
    Text(String),
}

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct BattleScore {
    wins: u64,
    draws: u64,
    losses: u64,
    points: u64,
}

pub(crate) struct Battle(Timeline);

impl Battle {
    /// The source of the cell that a process stands on. Memory does not record where a cell came
    /// from, so a copy is traced only if just one of its warrior's cells is like it.
    fn location(&self, process: Process) -> Option<Location> {
        let machine = self.0.machine();
        let (warrior, cell) =
            (&machine.warriors()[process.warrior()], machine.cell(process.address()));
        let distance =
            i64::from(process.address()) - i64::from(machine.places()[process.warrior()]);
        let index = common::torus::wrap(distance, machine.settings().battle_size()) as usize;
        if warrior.cells().get(index).is_some_and(|loaded| loaded.mnemonic() == cell.mnemonic()) {
            return warrior.location(index);
        }
        let mut alike = (0..warrior.cells().len()).filter(|&index| warrior.cells()[index] == cell);
        alike.next().filter(|_| alike.next().is_none()).and_then(|index| warrior.location(index))
    }
}

impl Language for Battle {
    type Options = BattleOptions;
    type Focus = BattleFocus;
    type View = BattleView;
    type Action = ();
    type Request = BattleRequest;
    type Reply = BattleReply;

    fn tokens(source: &Source) -> Vec<Token> {
        bluecode::tokens(source)
    }

    fn instructions() -> Vec<InstructionInfo> {
        bluecode::instructions()
    }

    fn load(project: &Project<BattleOptions>, _: Option<&Self>) -> Result<Self, Diagnostics> {
        let (settings, files) = (setup::settings(project)?, setup::warrior_files(project));
        let warriors = setup::compile(&files, settings.compiler().with_warriors(files.len()))?;
        let mut machine = Machine::new(&warriors, &settings).map_err(setup::refusal)?;
        machine.start_round(project.options.round);
        Ok(Self(Timeline::new(machine)))
    }

    fn position(&self) -> u64 {
        self.0.position()
    }

    fn seek(&mut self, position: u64) {
        self.0.seek(position);
    }

    fn outcome(&self) -> Option<String> {
        let machine = self.0.machine();
        match machine.status() {
            Status::Running => None,
            Status::Won(winner) => Some(format!("{} wins", machine.warriors()[winner].name())),
            Status::Lost => Some("Lost".to_owned()),
            _ => Some("Drawn".to_owned()),
        }
    }

    fn upcoming(&self) -> impl Iterator<Item = Location> {
        self.0.machine().next_process().and_then(|process| self.location(process)).into_iter()
    }

    fn marks(&self, _: &BattleFocus) -> Vec<Mark> {
        let machine = self.0.machine();
        let next = machine.next_process();
        let others = (0..machine.warriors().len())
            .filter(|&warrior| next.is_none_or(|next| next.warrior() != warrior))
            .filter_map(|warrior| machine.processes(warrior).next());
        let mark = |process: Process| Some(Mark::new(&self.location(process)?, process.warrior()));
        next.into_iter().chain(others).filter_map(mark).collect()
    }

    fn inspect(&self, focus: &BattleFocus) -> Vec<Section> {
        let machine = self.0.machine();
        let name = |warrior: usize| Program::name(&machine.warriors()[warrior]);
        let round = Section::new("Round")
            .row("cycle", grouped(machine.cycles()))
            .row("limit", grouped(machine.settings().max_cycles()))
            .row("memory", grouped(machine.settings().battle_size().into()));
        let next = machine.next_process().map(|process| {
            Section::new("Next process")
                .with_tone(process.warrior())
                .row("warrior", name(process.warrior()))
                .row(
                    "at",
                    format!("{}, {:?}", process.address(), process.direction()).to_lowercase(),
                )
                .row("runs", machine.cell(process.address()))
                .row("steps there", process.steps_in_cell())
        });
        let cell = focus.address.map(|address| {
            Section::new(format!("Cell {address}"))
                .row("holds", machine.cell(address))
                .row("written by", machine.owner(address).map_or("nobody", name))
        });
        [round].into_iter().chain(next).chain(cell).collect()
    }

    fn view(&mut self, focus: &BattleFocus) -> BattleView {
        BattleView::new(&self.0, focus)
    }

    fn answer(
        project: &Project<BattleOptions>,
        request: BattleRequest,
    ) -> Result<BattleReply, Diagnostics> {
        let BattleRequest::Duel { warriors, rounds } = request else {
            return Ok(BattleReply::Text(setup::standard_parameters()));
        };
        let settings = setup::settings(project)?;
        let pair = setup::compile(&warriors.each_ref(), settings.compiler().with_warriors(2))?;
        let score =
            bench::play(&pair[0], &pair[1..], &settings, rounds).map_err(setup::refusal)?.total();
        Ok(BattleReply::Score(BattleScore {
            wins: score.wins(),
            draws: score.draws(),
            losses: score.losses(),
            points: score.points(),
        }))
    }
}
