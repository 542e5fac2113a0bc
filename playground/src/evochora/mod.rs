//! Evochora. A step is a tick.

mod inspect;
mod listing;
mod picture;
mod series;
mod setup;
mod sources;
mod view;
mod watch;

use common::{Diagnostics, InstructionInfo, Location, Source, Token};
use evochora::{Machine, Organism, Status, Timeline};

use crate::frame::{Mark, Section};
use crate::language::Language;
use crate::project::Project;
use listing::Lister;
use series::Series;
use setup::WorldOptions;
use sources::Sources;
use view::{WorldFocus, WorldView};
use watch::WorldChoice;

pub(crate) struct World {
    timeline: Timeline,
    series: Series,
    sources: Sources,
    lister: Lister,
    warnings: Diagnostics,
    /// The organism that the user chose. It need not be alive at this tick.
    chosen: Option<u64>,
}

impl World {
    fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    fn watched(&self) -> Option<Organism<'_>> {
        watch::watched(self.machine(), self.chosen)
    }

    fn is_extinct(&self) -> bool {
        self.machine().status() == Status::Extinct
    }

    /// Goes back from some time after an extinction to its very tick, which is later than `alive`.
    fn return_to_extinction(&mut self, mut alive: u64) {
        let mut extinct = self.position();
        while alive + 1 < extinct {
            let middle = alive.midpoint(extinct);
            self.timeline.seek(middle);
            *if self.is_extinct() { &mut extinct } else { &mut alive } = middle;
        }
        self.timeline.seek(extinct);
    }
}

impl Language for World {
    type Options = WorldOptions;
    type Focus = WorldFocus;
    type View = WorldView;
    type Action = WorldChoice;
    type Request = ();
    type Reply = ();

    fn tokens(source: &Source) -> Vec<Token> {
        if setup::is_config(source.name()) {
            evochora::config::tokens(source)
        } else {
            evochora::tokens(source)
        }
    }

    fn instructions() -> Vec<InstructionInfo> {
        evochora::instructions()
    }

    fn load(project: &Project<WorldOptions>, _: Option<&Self>) -> Result<Self, Diagnostics> {
        let (experiment, machine, warnings) = setup::start(project)?;
        Ok(Self {
            series: Series::new(&machine),
            timeline: Timeline::new(machine),
            sources: Sources::new(&experiment),
            lister: Lister::default(),
            warnings,
            chosen: None,
        })
    }

    fn position(&self) -> u64 {
        self.timeline.position()
    }

    fn seek(&mut self, goal: u64) {
        if goal < self.position() {
            return self.timeline.seek(goal);
        }
        while self.position() < goal && !self.is_extinct() {
            let alive = self.position();
            self.timeline.seek(goal.min(self.series.next_tick()));
            if self.is_extinct() {
                self.return_to_extinction(alive);
            }
            self.series.offer(self.timeline.machine());
        }
    }

    fn outcome(&self) -> Option<String> {
        self.is_extinct().then(|| "Extinct".to_owned())
    }

    fn upcoming(&self) -> impl Iterator<Item = Location> {
        self.watched().and_then(|one| self.sources.location(self.machine(), one)).into_iter()
    }

    fn marks(&self, _: &WorldFocus) -> Vec<Mark> {
        self.upcoming().map(|location| Mark::new(&location, inspect::TONE)).collect()
    }

    fn inspect(&self, focus: &WorldFocus) -> Vec<Section> {
        let cell = focus.cell.map(|cell| focus.coordinates(self.machine(), self.watched(), cell));
        inspect::sections(self.machine(), self.watched(), cell.as_deref())
    }

    fn view(&mut self, focus: &WorldFocus) -> WorldView {
        WorldView::new(self.timeline.machine(), self.chosen, &self.series, &mut self.lister, focus)
    }

    fn problems(&self) -> Diagnostics {
        self.warnings.clone()
    }

    fn act(&mut self, choice: WorldChoice) -> Result<(), Diagnostics> {
        self.chosen = watch::choose(self.machine(), self.chosen, &choice).or(self.chosen);
        Ok(())
    }

    fn answer(_: &Project<WorldOptions>, (): ()) -> Result<(), Diagnostics> {
        Ok(())
    }
}
