//! How far a run has come.

/// Whether a run goes on, or how it ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// There are more ticks to take.
    Running,
    /// Nobody is living.
    Finished,
    /// A wizard ran `CATACLYSM`.
    Cataclysm,
    /// All the living sleep, and no omen is to come.
    Asleep,
    /// A wizard holds more than 2²⁰ values.
    Overflow,
    /// The last tick that the [`Settings`](crate::Settings) allow is over.
    TickLimit,
}

impl Status {
    /// Its name in snake case, such as `tick_limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Running => "running",
            Self::Finished => "finished",
            Self::Cataclysm => "cataclysm",
            Self::Asleep => "asleep",
            Self::Overflow => "overflow",
            Self::TickLimit => "tick_limit",
        }
    }
}
