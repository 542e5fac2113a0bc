//! The private readers, for the fuzz targets.

use super::session::Session;
use crate::config::Config;
use crate::tools::census::{Counts, census};
use crate::tools::{archive, body, report};
use crate::vm::SourceKind;
use crate::{Machine, MemoryLoader, Source};

/// Reads a configuration that can include itself, and shows its errors.
pub fn config(bytes: &[u8]) {
    let Ok(source) = Source::decode("a.conf", bytes) else {
        return;
    };
    let loader = MemoryLoader::new().with("a.conf", bytes).with("b.conf", "seed = 1");
    match Config::read(&[source], &loader, &|_| None) {
        Ok(config) => {
            let shape = "4x4".parse().expect("it is a shape");
            Machine::new(&shape, &config.settings).expect("the reader checks every range");
        }
        Err(errors) => drop(errors.to_string()),
    }
}

/// Reads the bytes both as a file and as its contents, which a checksum would otherwise shield.
pub fn checkpoint(bytes: &[u8]) {
    const SMALL_WORLD: f64 = 1e5;
    let unpacked = archive::unpack(bytes);
    let state = unpacked.as_deref().unwrap_or(bytes);
    let extents = postcard::take_from_bytes::<Vec<u32>>(state).unwrap_or_default().0;
    if extents.into_iter().map(f64::from).product::<f64>() > SMALL_WORLD {
        return;
    }
    let Ok(Session { mut machine, .. }) = Session::decode(state) else {
        return;
    };
    if has_short_ticks(&machine) {
        machine.run(20);
    }
    census(&machine, &Counts::default());
    machine.organisms().take(2).for_each(|one| drop(body::source(&machine, one)));
}

fn has_short_ticks(machine: &Machine) -> bool {
    let settings = machine.settings();
    let is_modest = |source: &crate::EnergySource| match source.0 {
        SourceKind::Seed { .. } => true,
        SourceKind::Geysers { count, radius, .. } => count <= 100 && radius <= 3,
        SourceKind::Solar { tries, radius, .. } => tries <= 100 && radius <= 3,
    };
    settings.mutation.cosmic_rays <= 100.0 && settings.sources.iter().all(is_modest)
}

/// Plots two CSV files with a `~` between them.
pub fn report(bytes: &[u8]) {
    let mut files = bytes.split(|&byte| byte == b'~').map(|text| (String::new(), text));
    if let (Some(series), Some(other)) = (files.next(), files.next()) {
        _ = report::run_page("", series.clone(), other.clone());
        _ = report::sweep_page("", other, |_| Ok(series.clone()));
    }
}
