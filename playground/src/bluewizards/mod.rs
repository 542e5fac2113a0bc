//! Blue Wizards. A step is a tick.

mod inspect;
mod view;

use bluewizards::ending::Ending;
use bluewizards::{Machine, Settings, Status, Timeline, Wizard, explain};
use common::{Diagnostic, Diagnostics, InstructionInfo, Location, Source, Token};
use serde::Deserialize;
use tsify::Tsify;

use crate::frame::{Mark, Section};
use crate::language::Language;
use crate::project::Project;
use view::{KingdomFocus, KingdomView, tone};

#[derive(Debug, Default, Deserialize, Tsify)]
pub(crate) struct KingdomOptions {
    /// The apples of each wizard whose source gives none. Without a count they are immortal.
    #[tsify(optional)]
    apples: Option<u64>,
    random_omens: bool,
}

pub(crate) struct Kingdom(Timeline);

impl Kingdom {
    fn location(&self, wizard: &Wizard) -> Option<Location> {
        self.0.machine().program().location(wizard.position())
    }
}

impl Language for Kingdom {
    type Options = KingdomOptions;
    type Focus = KingdomFocus;
    type View = KingdomView;
    type Action = ();
    type Request = ();
    type Reply = ();

    fn tokens(source: &Source) -> Vec<Token> {
        bluewizards::tokens(source)
    }

    fn instructions() -> Vec<InstructionInfo> {
        let constants = explain::constants().map(|constant| {
            let value = format!("= {}", constant.value());
            InstructionInfo::new(constant.name(), value, "Constants", constant.description())
        });
        bluewizards::instructions().into_iter().chain(constants).collect()
    }

    fn load(project: &Project<KingdomOptions>, _: Option<&Self>) -> Result<Self, Diagnostics> {
        let file = project.files.first().ok_or_else(|| Diagnostic::error("there is no program"))?;
        let program = bluewizards::compile(&file.source()?)?;
        let KingdomOptions { apples, random_omens } = project.options;
        let settings =
            Settings::default().with_seed(project.seed()?).with_random_omens(random_omens);
        let settings = apples.into_iter().fold(settings, Settings::with_apples);
        Ok(Self(Timeline::new(Machine::new(&program, &settings))))
    }

    fn position(&self) -> u64 {
        self.0.position()
    }

    fn seek(&mut self, position: u64) {
        self.0.seek(position);
    }

    fn outcome(&self) -> Option<String> {
        let words = match self.0.machine().status() {
            Status::Running => return None,
            Status::Finished => "Finished",
            Status::Cataclysm => "Ended by a cataclysm",
            Status::Asleep => "All are asleep",
            Status::Overflow => "A wizard overflowed",
            status => status.name(),
        };
        Some(words.to_owned())
    }

    fn upcoming(&self) -> impl Iterator<Item = Location> {
        let awake = self.0.machine().living().iter().filter(|wizard| wizard.awaiting().is_none());
        awake.filter_map(|wizard| self.location(wizard))
    }

    fn marks(&self, focus: &KingdomFocus) -> Vec<Mark> {
        let mut living: Vec<_> = self.0.machine().living().iter().collect();
        living.sort_by_key(|wizard| Some(wizard.id()) != focus.wizard);
        let mark = |wizard| Some(Mark::new(&self.location(wizard)?, tone(wizard.id())));
        living.into_iter().filter_map(mark).collect()
    }

    fn inspect(&self, focus: &KingdomFocus) -> Vec<Section> {
        inspect::sections(&self.0, focus)
    }

    fn view(&mut self, focus: &KingdomFocus) -> KingdomView {
        KingdomView::new(&self.0, focus)
    }

    fn problems(&self) -> Diagnostics {
        let machine = self.0.machine();
        if machine.status() == Status::Running {
            return Diagnostics::new();
        }
        let mut ending = Ending::default();
        ending.note(machine, self.0.wizards());
        ending.warnings(machine)
    }

    fn answer(_: &Project<KingdomOptions>, (): ()) -> Result<(), Diagnostics> {
        Ok(())
    }
}
