//! A machine as version 1 stored it. Nothing here may change.

use common::Rng;
use serde::Deserialize;

use super::organism::{SavedFrame, SavedOrganism, SavedRecord, SavedRegisters, SavedWord};
use super::settings::SavedPlan;
use super::settings_1::SettingsV1;
use super::whole::{SavedCell, SavedNature, SavedTotals, Snapshot};
use crate::vm::settings::Settings;
use crate::vm::state::Record;

#[derive(Debug, Deserialize)]
pub(crate) struct SnapshotV1 {
    extents: Vec<u32>,
    settings: SettingsV1,
    tick: u64,
    totals: SavedTotals<[u64; 12]>,
    nature: SavedNature,
    organisms: Vec<OrganismV1>,
    cells: Vec<SavedCell>,
}

#[derive(Debug, Deserialize)]
struct OrganismV1 {
    #[serde(with = "SavedRecord")]
    record: Record,
    rng: Rng,
    energy: u32,
    entropy: u32,
    origin: u32,
    ip: u32,
    heading: u8,
    pointers: [u32; 2],
    active_pointer: bool,
    marker: u8,
    registers: [SavedWord; 24],
    location_registers: [u32; 4],
    data_stack: Vec<SavedWord>,
    location_stack: Vec<u32>,
    call_stack: Vec<(u32, [SavedWord; 16])>,
}

impl From<SnapshotV1> for Snapshot {
    fn from(old: SnapshotV1) -> Self {
        let SavedTotals { turns, conflicts, births, mutations, deaths, failures } = old.totals;
        let settings = Settings::from(&old.settings);
        Self {
            extents: old.extents,
            settings: SavedPlan::of(&settings),
            key: settings.seed,
            tick: old.tick,
            totals: SavedTotals {
                turns,
                conflicts,
                births,
                mutations,
                deaths,
                failures: failures.to_vec(),
            },
            nature: old.nature,
            plugins: None,
            idle_geysers: Vec::new(),
            organisms: old.organisms.into_iter().map(SavedOrganism::from).collect(),
            cells: old.cells,
        }
    }
}

impl From<OrganismV1> for SavedOrganism {
    fn from(old: OrganismV1) -> Self {
        let frame = |(return_to, values): (u32, [SavedWord; 16])| SavedFrame {
            return_to: SavedWord::Plain(return_to),
            key: 0,
            saved: SavedRegisters { values: values.into(), locations: Vec::new() },
        };
        let locations = old.location_registers.map(SavedWord::Plain).into();
        Self {
            record: old.record,
            rng: old.rng,
            energy: old.energy,
            entropy: old.entropy,
            has_just_failed: false,
            origin: SavedWord::Plain(old.origin),
            ip: SavedWord::Plain(old.ip),
            heading: old.heading,
            pointers: old.pointers.map(SavedWord::Plain),
            active_pointer: old.active_pointer,
            marker: old.marker,
            registers: SavedRegisters { values: old.registers.into(), locations },
            data_stack: old.data_stack,
            location_stack: old.location_stack.into_iter().map(SavedWord::Plain).collect(),
            call_stack: old.call_stack.into_iter().map(frame).collect(),
            statics: Vec::new(),
        }
    }
}
