//! Applying a parameter file to the settings.

use common::text::quote;
use common::{Diagnostic, Diagnostics, Source};

use super::settings::{BattleSet, Parameter, Settings, SetupError};
use crate::compile::{Parameters, locate};
use crate::syntax::hints;
use crate::syntax::params::{self, Entry};

const BATTLE_SET: &str = "BATTLE_SET";

/// Stores a value that is within its parameter's range, and so fits its field.
type Setter = fn(&mut Settings, u64);

const NUMERIC: [(Parameter, Setter); 7] = [
    (Parameter::WARRIORS, |settings, value| settings.stated_warriors = Some(value as usize)),
    (Parameter::BATTLE_SIZE, |settings, value| settings.battle_size = value as u32),
    (Parameter::MIN_SPAWN_SEP, |settings, value| settings.min_spawn_sep = value as u32),
    (Parameter::MAX_CYCLES, |settings, value| settings.max_cycles = value),
    (Parameter::MAX_WARLOC, |settings, value| settings.max_warloc = value as u32),
    (Parameter::MAX_FORK, |settings, value| settings.max_fork = value as u32),
    (Parameter::BEAM_SEED, |settings, value| settings.beam_seed = value),
];

enum Refusal {
    UnknownName,
    UnknownSet,
    OutOfRange(SetupError),
}

impl Settings {
    /// Sets the parameters that a file of `NAME: value` lines names, and keeps the others.
    pub fn with_params(mut self, file: &Source) -> Result<Self, Diagnostics> {
        let mut errors = Diagnostics::new();
        for entry in params::parse(file) {
            match entry.map(|entry| (entry, self.apply(entry))) {
                Ok((_, Ok(()))) => {}
                Ok((entry, Err(refusal))) => errors.push_with(|| refusal.diagnostic(entry, file)),
                Err(error) => errors.push_with(|| error.diagnostic(file)),
            }
        }
        errors.into_result(self)
    }

    /// The lines of a parameter file for duels under these settings.
    pub(crate) fn parameter_lines(&self) -> Vec<String> {
        let set = match self.battle_set {
            BattleSet::Zero => "ZERO",
            BattleSet::Random => "RANDOM",
            BattleSet::Provided => "PROVIDED",
        };
        let numbers = Parameters { warriors: 2, ..self.parameters() }.named();
        let numbers = numbers.into_iter().map(|(name, value)| format!("{name}: {value}"));
        numbers.chain([format!("{BATTLE_SET}: {set}")]).collect()
    }

    fn apply(&mut self, entry: Entry<'_>) -> Result<(), Refusal> {
        if entry.name.eq_ignore_ascii_case(BATTLE_SET) {
            self.battle_set = match entry.word().to_ascii_uppercase().as_str() {
                "ZERO" => BattleSet::Zero,
                "RANDOM" => BattleSet::Random,
                "PROVIDED" => BattleSet::Provided,
                _ => return Err(Refusal::UnknownSet),
            };
            return Ok(());
        }
        let (parameter, set) = NUMERIC
            .iter()
            .find(|(parameter, _)| parameter.name().eq_ignore_ascii_case(entry.name))
            .ok_or(Refusal::UnknownName)?;
        set(self, parameter.check(entry.number()).map_err(Refusal::OutOfRange)?);
        Ok(())
    }
}

impl Refusal {
    fn diagnostic(self, entry: Entry<'_>, file: &Source) -> Diagnostic {
        let message = match self {
            Self::UnknownName => {
                let names = NUMERIC.iter().map(|(parameter, _)| parameter.name());
                let error = Diagnostic::error(format!("unknown parameter {}", quote(entry.name)));
                let error = match hints::foreign_parameter(entry.name) {
                    Some(hint) => error.with_hint(hint),
                    None => error.with_suggestion(entry.name, names.chain([BATTLE_SET])),
                };
                return error.at(locate(file, entry.name));
            }
            Self::UnknownSet => format!("{BATTLE_SET} must be ZERO, RANDOM or PROVIDED"),
            Self::OutOfRange(error) if entry.value.contains([',', '_', ' ']) => {
                format!("{error}, written without separators")
            }
            Self::OutOfRange(error) => error.to_string(),
        };
        Diagnostic::error(message).at(locate(file, entry.value))
    }
}
