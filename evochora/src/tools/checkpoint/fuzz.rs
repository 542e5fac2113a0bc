//! The way in for a fuzzer, which the checksum would otherwise keep from a checkpoint's contents.

use super::{Checkpoint, archive};
use crate::extract::Extract;
use crate::vm::SourceKind;
use crate::{EnergySource, Settings, census};

/// Reads the bytes as a file, or else as the contents of one, and uses the machine that they give.
pub fn fuzz(bytes: &[u8]) {
    const SMALL_WORLD: f64 = 1e5;
    let (version, state) =
        archive::unpack(bytes).unwrap_or((bytes.len() as u32 % 2 + 1, bytes.into()));
    let extents = match version {
        1 => postcard::from_bytes::<Vec<u32>>(&state),
        _ => postcard::from_bytes::<([u64; 2], Vec<u32>)>(&state).map(|(_, extents)| extents),
    };
    if extents.into_iter().flatten().map(f64::from).product::<f64>() > SMALL_WORLD {
        return;
    }
    let Ok(mut machine) = Checkpoint::from_state(version, &state).map(Checkpoint::into_machine)
    else {
        return;
    };
    let later = machine.settings().schedule.iter().map(|change| &change.settings);
    if later.chain([machine.settings()]).all(has_short_ticks) {
        machine.run(20);
    }
    census::columns(&machine);
    machine.organisms().take(2).for_each(|one| drop(Extract::new(&machine, one)));
}

fn has_short_ticks(settings: &Settings) -> bool {
    let is_modest = |source: &EnergySource| match source.0 {
        SourceKind::Seed { .. } => true,
        SourceKind::Geysers { count, radius, .. } => count <= 100 && radius <= 3,
        SourceKind::Solar { tries, radius, .. } => tries <= 100 && radius <= 3,
    };
    settings.mutation.cosmic_rays <= 100.0 && settings.sources.iter().all(is_modest)
}
