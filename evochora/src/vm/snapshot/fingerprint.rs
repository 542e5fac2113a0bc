//! A world's rules as bytes to be hashed.

use serde::Serialize;

use super::settings::{SavedPlan, SavedRules};
use super::settings_1::SettingsV1;
use crate::vm::settings::Settings;

/// Settings in the oldest form that holds them whole, so that stored hashes stay right.
#[derive(Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum SavedSettings {
    Version1(Box<SettingsV1>),
    Version2(Box<SavedRules>),
    Scheduled(Box<SavedPlan>),
}

impl SavedSettings {
    pub(crate) fn of(settings: &Settings) -> Self {
        let old = SettingsV1::from(settings);
        let rests = !settings.resting_sources.is_empty() || !settings.resting_plugins.is_empty();
        if Settings::from(&old) == *settings {
            Self::Version1(Box::new(old))
        } else if settings.schedule.is_empty() && !rests {
            Self::Version2(Box::new(SavedRules::of(settings)))
        } else {
            Self::Scheduled(Box::new(SavedPlan::of(settings)))
        }
    }
}
