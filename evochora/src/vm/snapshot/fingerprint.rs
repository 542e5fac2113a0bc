//! A world's rules as bytes to be hashed.

use serde::Serialize;

use super::settings::SavedRules;
use super::settings_1::SettingsV1;
use crate::vm::settings::Settings;

/// Settings in the oldest form that holds them whole, so that stored hashes stay right.
#[derive(Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum SavedSettings {
    Version1(Box<SettingsV1>),
    Version2(Box<SavedRules>),
}

impl SavedSettings {
    pub(crate) fn of(settings: &Settings) -> Self {
        let old = SettingsV1::from(settings);
        match Settings::from(&old) == *settings {
            true => Self::Version1(Box::new(old)),
            false => Self::Version2(Box::new(SavedRules::of(settings))),
        }
    }
}
