//! What each of dialect 2's plugins is to do.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::error::{SetupError, check_range};
use crate::instructions::{Bank, Instruction, LOCATION_REGISTERS};
use crate::{Dialect, Molecule, MoleculeType};

/// The bits of a label's value that a mutation may flip.
pub(crate) const LABEL_BITS: u32 = 19;
const LAST_MOLECULE: Molecule = Molecule::new(MoleculeType::Register, -1);
pub(crate) const MAX_WEIGHT: f64 = 1e9;
pub(crate) const MAX_EXPONENT: f64 = 10.0;
/// Above 1, some of the seeded amounts are not positive, and their cells stay empty.
pub(crate) const MAX_VARIANCE: f64 = 1000.0;
pub(crate) const MAX_RADIUS: u32 = 100;
pub(crate) const MAX_TRIES: u32 = 1_000_000;

/// Something that acts on a world of dialect 2: before each tick, on the dead or on the newborn.
///
/// A world's plugins run in the order in which they were added, and draw from one stream of
/// random numbers. A cell is *clear* if nobody owns a cell of the cube of some radius around it.
///
/// ```
/// use evochora::{Dialect, Insertion, Machine, Plugin, Settings};
///
/// let turns = Insertion::instruction(1.0).among(["TRNI", "TURN"]);
/// let settings = Settings::new(Dialect::Two)
///     .with_plugin(Plugin::seed(0.01, 5000, 0.0))
///     .with_plugin(Plugin::insertion(0.1, [turns, Insertion::label(1.0, 2)]));
/// let mut machine = Machine::new(&"40x20".parse()?, &settings)?;
/// machine.run(1);
/// assert_eq!(machine.cells().count(), 8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Plugin(pub(crate) Kind);

/// Checkpoints store these types as they are, so a variant may be added only at the end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Kind {
    Seed { fraction: f64, amount: u32, variance: f64 },
    Geysers { fraction: f64, interval: u32, amount: u32, radius: u32 },
    Solar { probability: f64, amount: u32, radius: u32, tries: u32 },
    Decay { replacement: u32 },
    Duplication { rate: f64, min_run: u32 },
    Deletion { rate: f64, exponent: f64 },
    Insertion { rate: f64, entries: Vec<Entry> },
    Substitution { rate: f64, weights: Weights },
    LabelRewrite,
}

impl Plugin {
    /// The standard nine, in the order of the constructors below.
    pub fn standard() -> [Self; 9] {
        [
            Self::seed(0.0025, 10_000, 0.2),
            Self::geysers(0.0002, 100, 10_000, 3),
            Self::solar(0.02, 10_000, 1, 1),
            Self::decay(Molecule::EMPTY),
            Self::duplication(0.1, 8),
            Self::deletion(0.025, 2.0),
            Self::insertion(0.05, [Insertion::instruction(3.0), Insertion::label(1.0, 2)]),
            Self::substitution(0.025, Substitution::default()),
            Self::label_rewrite(),
        ]
    }

    /// In tick 0, this fraction of the empty cells gets ENERGY of `amount × (1 ± variance)`, if
    /// that is above 0.
    pub fn seed(fraction: f64, amount: u32, variance: f64) -> Self {
        Self(Kind::Seed { fraction, amount, variance })
    }

    /// This fraction of all cells, but at least one, become geysers. Every `interval` ticks each
    /// puts ENERGY on one neighbour that is empty and clear.
    pub fn geysers(fraction: f64, interval: u32, amount: u32, radius: u32) -> Self {
        Self(Kind::Geysers { fraction, interval, amount, radius })
    }

    /// In each tick, `tries` times but at least once, and with this probability, a random cell
    /// gets ENERGY if it is empty and clear.
    pub fn solar(probability: f64, amount: u32, radius: u32, tries: u32) -> Self {
        Self(Kind::Solar { probability, amount, radius, tries: tries.max(1) })
    }

    /// The non-empty cells of an organism that dies become this molecule.
    pub fn decay(replacement: Molecule) -> Self {
        Self(Kind::Decay { replacement: replacement.word() })
    }

    /// In this share of children, the code from a label on is copied into a run of at least
    /// `min_run` empty cells within the body.
    pub fn duplication(rate: f64, min_run: u32) -> Self {
        Self(Kind::Duplication { rate, min_run })
    }

    /// In this share of children, a label and the code up to the next are emptied. A label's
    /// chance goes by the number of labels with its value, to the power `exponent`.
    pub fn deletion(rate: f64, exponent: f64) -> Self {
        Self(Kind::Deletion { rate, exponent })
    }

    /// In this share of children, one of `entries` is written into empty cells within the body.
    pub fn insertion(rate: f64, entries: impl IntoIterator<Item = Insertion>) -> Self {
        Self(Kind::Insertion { rate, entries: entries.into_iter().map(|one| one.0).collect() })
    }

    /// In this share of children, one molecule gets another value.
    pub fn substitution(rate: f64, substitution: Substitution) -> Self {
        Self(Kind::Substitution { rate, weights: substitution.0 })
    }

    /// Every child's labels and label operands are xor-ed with one random mask, so that its jumps
    /// do not find its relatives' labels.
    pub fn label_rewrite() -> Self {
        Self(Kind::LabelRewrite)
    }

    pub(super) fn check(&self) -> Result<(), SetupError> {
        let share = |what, value| check_range(what, value, 0.0..=1.0);
        let energy = |amount: u32, radius| {
            check_range("the amount of energy", amount, 0..=Molecule::MAX_VALUE as u32)?;
            check_range("the safety radius", radius, 0..=MAX_RADIUS)
        };
        match self.0 {
            Kind::Seed { fraction, amount, variance } => {
                share("the seeded fraction", fraction)?;
                check_range("the variance", variance, 0.0..=MAX_VARIANCE).and(energy(amount, 0))
            }
            Kind::Geysers { fraction, interval, amount, radius } => {
                share("the fraction of geysers", fraction)?;
                check_range("the interval", interval, 1..=u32::MAX).and(energy(amount, radius))
            }
            Kind::Solar { probability, amount, radius, tries } => {
                share("the probability", probability)?;
                check_range("the number of tries in a tick", tries, 1..=MAX_TRIES)?;
                energy(amount, radius)
            }
            Kind::Decay { replacement } => {
                check_range("a molecule", replacement, 0..=LAST_MOLECULE.word())
            }
            Kind::Duplication { rate, min_run } => {
                share("a rate", rate).and(check_range("the least run", min_run, 1..=u32::MAX))
            }
            Kind::Deletion { rate, exponent } => {
                share("a rate", rate).and(check_exponent(exponent))
            }
            Kind::Insertion { rate, ref entries } => {
                share("a rate", rate).and(entries.iter().try_for_each(Entry::check))
            }
            Kind::Substitution { rate, ref weights } => share("a rate", rate).and(weights.check()),
            Kind::LabelRewrite => Ok(()),
        }
    }
}

fn check_weight(weight: f64) -> Result<(), SetupError> {
    check_range("a weight", weight, 0.0..=MAX_WEIGHT)
}

fn check_exponent(exponent: f64) -> Result<(), SetupError> {
    check_range("an exponent", exponent, 0.0..=MAX_EXPONENT)
}

fn check_flips(flips: u32) -> Result<(), SetupError> {
    check_range("the number of flipped bits", flips, 0..=LABEL_BITS)
}

/// One kind of thing that [`Plugin::insertion`] may write, with its weight among the others.
#[derive(Clone, Debug, PartialEq)]
pub struct Insertion(pub(crate) Entry);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) weight: f64,
    /// For a label, the bits to flip. An instruction has none.
    pub(crate) flips: Option<u32>,
    /// An empty list stands for all.
    pub(crate) mnemonics: Vec<String>,
    pub(crate) operands: Operands,
}

/// What an inserted instruction's operands may be. One that needs a missing kind is not inserted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Operands {
    pub(crate) registers: Option<RangeInclusive<i32>>,
    pub(crate) location_registers: Option<RangeInclusive<i32>>,
    pub(crate) literals: Option<RangeInclusive<i32>>,
    pub(crate) labels: bool,
    pub(crate) vectors: bool,
}

impl Insertion {
    /// A label whose value is that of one of the child's, with so many bits flipped.
    pub fn label(weight: f64, flips: u32) -> Self {
        let (mnemonics, operands) = Default::default();
        Self(Entry { weight, flips: Some(flips), mnemonics, operands })
    }

    /// Any instruction, with any DR and LR, DATA from 0 to 255, a unit vector, and one of the
    /// child's labels.
    pub fn instruction(weight: f64) -> Self {
        let operands = Operands {
            registers: Some(0..=7),
            location_registers: Some(0..=3),
            literals: Some(0..=255),
            labels: true,
            vectors: true,
        };
        Self(Entry { weight, flips: None, mnemonics: Vec::new(), operands })
    }

    /// Only these instructions. An unknown mnemonic is refused by `Machine::new`.
    #[must_use]
    pub fn among(mut self, mnemonics: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let upper_case = mnemonics.into_iter().map(|one| one.as_ref().to_ascii_uppercase());
        self.0.mnemonics = upper_case.collect();
        self
    }

    /// Only the DRs and the LRs with these indices.
    #[must_use]
    pub fn with_registers(
        mut self,
        data: RangeInclusive<u8>,
        location: RangeInclusive<u8>,
    ) -> Self {
        let widen =
            |range: RangeInclusive<u8>| Some((*range.start()).into()..=(*range.end()).into());
        self.0.operands.registers = widen(data);
        self.0.operands.location_registers = widen(location);
        self
    }

    /// Only these values of DATA.
    #[must_use]
    pub fn with_literals(mut self, values: RangeInclusive<i32>) -> Self {
        self.0.operands.literals = Some(values);
        self
    }
}

impl Entry {
    fn check(&self) -> Result<(), SetupError> {
        check_weight(self.weight).and(check_flips(self.flips.unwrap_or(0)))?;
        let is_unknown = |name: &&String| Instruction::named(name, Dialect::Two).is_none();
        if let Some(name) = self.mnemonics.iter().find(is_unknown) {
            let name = common::text::quote(name);
            return Err(SetupError::OutOfRange(format!(
                "there is no instruction {name} to insert"
            )));
        }
        let Operands { registers, location_registers, literals, .. } = &self.operands;
        for (range, low, high) in [
            (registers, 0, Bank::SIZE as i32 - 1),
            (location_registers, 0, LOCATION_REGISTERS as i32 - 1),
            (literals, -Molecule::MAX_VALUE - 1, 2 * Molecule::MAX_VALUE + 1),
        ] {
            let Some(range) = range else { continue };
            check_range("the start of an operand's range", *range.start(), low..=high)?;
            check_range("the end of an operand's range", *range.end(), *range.start()..=high)?;
        }
        Ok(())
    }
}

/// How likely [`Plugin::substitution`] is to choose a molecule of each type, and how it changes it.
///
/// By default each weight is 1. ENERGY and STRUCTURE never change.
#[derive(Clone, Debug, PartialEq)]
pub struct Substitution(pub(crate) Weights);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Weights {
    pub(crate) code: f64,
    /// Of an opcode's operation, family and variant.
    pub(crate) fields: [f64; 3],
    pub(crate) register: f64,
    pub(crate) data: f64,
    pub(crate) exponent: f64,
    /// With the number of bits to flip.
    pub(crate) label: (f64, u32),
    pub(crate) label_ref: (f64, u32),
}

impl Default for Substitution {
    fn default() -> Self {
        Self(Weights {
            code: 1.0,
            fields: [0.7, 0.2, 0.1],
            register: 1.0,
            data: 1.0,
            exponent: 0.7,
            label: (1.0, 1),
            label_ref: (1.0, 1),
        })
    }
}

impl Substitution {
    /// An opcode becomes one that differs in its operation, its family or its variant alone, by
    /// these three weights: 0.7, 0.2 and 0.1 by default.
    #[must_use]
    pub fn with_code(self, weight: f64, [operation, family, variant]: [f64; 3]) -> Self {
        Self(Weights { code: weight, fields: [operation, family, variant], ..self.0 })
    }

    /// A register becomes its neighbour in the bank.
    #[must_use]
    pub fn with_register(self, weight: f64) -> Self {
        Self(Weights { register: weight, ..self.0 })
    }

    /// DATA moves by at most its unsigned value to the power `exponent`, which is 0.7 by default.
    #[must_use]
    pub fn with_data(self, weight: f64, exponent: f64) -> Self {
        Self(Weights { data: weight, exponent, ..self.0 })
    }

    /// A label has so many bits flipped, 1 by default.
    #[must_use]
    pub fn with_label(self, weight: f64, flips: u32) -> Self {
        Self(Weights { label: (weight, flips), ..self.0 })
    }

    /// A label operand has so many bits flipped, 1 by default.
    #[must_use]
    pub fn with_label_ref(self, weight: f64, flips: u32) -> Self {
        Self(Weights { label_ref: (weight, flips), ..self.0 })
    }
}

impl Weights {
    fn check(&self) -> Result<(), SetupError> {
        let of_types = [self.code, self.register, self.data, self.label.0, self.label_ref.0];
        of_types.into_iter().chain(self.fields).try_for_each(check_weight)?;
        check_flips(self.label.1.max(self.label_ref.1)).and(check_exponent(self.exponent))
    }
}
