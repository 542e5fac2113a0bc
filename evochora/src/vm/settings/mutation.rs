//! The rates of mutation.

use super::error::{SetupError, check_range};

/// The rates of mutation. All are 0 by default, and the dead do not decay.
///
/// Code holds positions in the body, so nothing is shifted: a deletion leaves empty cells, which
/// are `NOP`s, and insertions and duplications go into such gaps or onto the end of a row.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mutation {
    pub(crate) write_rate: f64,
    pub(crate) substitution: f64,
    pub(crate) insertion: f64,
    pub(crate) deletion: f64,
    pub(crate) duplication: f64,
    pub(crate) cosmic_rays: f64,
    pub(crate) decay: Option<u32>,
}

impl Mutation {
    pub(crate) const MAX_RAYS: f64 = 1e6;

    /// Sets the chance that a CODE or DATA molecule is changed as an organism writes it.
    #[must_use]
    pub fn with_write_rate(self, write_rate: f64) -> Self {
        Self { write_rate, ..self }
    }

    /// Sets the chance that one of a newborn's CODE or DATA molecules is changed.
    #[must_use]
    pub fn with_substitution(self, substitution: f64) -> Self {
        Self { substitution, ..self }
    }

    /// Sets the chance that a newborn gains a random instruction.
    #[must_use]
    pub fn with_insertion(self, insertion: f64) -> Self {
        Self { insertion, ..self }
    }

    /// Sets the chance that a newborn loses an instruction.
    #[must_use]
    pub fn with_deletion(self, deletion: f64) -> Self {
        Self { deletion, ..self }
    }

    /// Sets the chance that a newborn gains a copy of some of its instructions.
    #[must_use]
    pub fn with_duplication(self, duplication: f64) -> Self {
        Self { duplication, ..self }
    }

    /// Sets the mean number of rays in a tick. Each hits a random cell, and changes CODE or DATA.
    #[must_use]
    pub fn with_cosmic_rays(self, cosmic_rays: f64) -> Self {
        Self { cosmic_rays, ..self }
    }

    /// Makes what is left of a body vanish this many ticks after its death.
    #[must_use]
    pub fn with_decay(self, ticks: u32) -> Self {
        Self { decay: Some(ticks), ..self }
    }

    pub(crate) fn check(self) -> Result<(), SetupError> {
        let chances =
            [self.write_rate, self.substitution, self.insertion, self.deletion, self.duplication];
        for chance in chances {
            check_range("a chance of mutation", chance, 0.0..=1.0)?;
        }
        check_range("the number of cosmic rays in a tick", self.cosmic_rays, 0.0..=Self::MAX_RAYS)
    }
}
