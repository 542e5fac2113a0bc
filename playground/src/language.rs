//! What the page needs of a language.

use common::{Diagnostics, InstructionInfo, Location, Source, Token};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::frame::{Mark, Section};
use crate::project::Project;

/// A run of one language. It adapts the language's public API, and holds none of its rules.
pub(crate) trait Language: Sized + 'static {
    /// The project's settings, other than the seed.
    type Options: DeserializeOwned;
    /// What the user is looking at, such as a layer or a chosen creature.
    type Focus: DeserializeOwned;
    /// What the language's view draws.
    type View: Serialize;
    /// An input that changes the run.
    type Action: DeserializeOwned;
    /// A job that needs only the project. It has a worker of its own, so it may take long.
    type Request: DeserializeOwned;
    type Reply: Serialize;

    /// The source is named as its file, which may be of another kind than code.
    fn tokens(source: &Source) -> Vec<Token>;

    /// The words that the editor completes and explains.
    fn instructions() -> Vec<InstructionInfo>;

    /// Compiles a project and starts a run. After an edit, `previous` is the run that it replaces.
    fn load(project: &Project<Self::Options>, previous: Option<&Self>)
    -> Result<Self, Diagnostics>;

    /// The steps taken.
    fn position(&self) -> u64;

    /// Goes to a position in either direction, or as near as the run allows.
    fn seek(&mut self, position: u64);

    /// How the run ended, in a few words, if it has.
    fn outcome(&self) -> Option<String>;

    /// The source that the next step runs, which is where breakpoints stop it.
    fn upcoming(&self) -> impl Iterator<Item = Location>;

    fn marks(&self, focus: &Self::Focus) -> Vec<Mark>;

    fn inspect(&self, focus: &Self::Focus) -> Vec<Section>;

    fn view(&mut self, focus: &Self::Focus) -> Self::View;

    /// Warnings about the project, and what has gone wrong in the run.
    fn problems(&self) -> Diagnostics {
        Diagnostics::new()
    }

    fn act(&mut self, _action: Self::Action) -> Result<(), Diagnostics> {
        Ok(())
    }

    fn answer(
        project: &Project<Self::Options>,
        request: Self::Request,
    ) -> Result<Self::Reply, Diagnostics>;
}
