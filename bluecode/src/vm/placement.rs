//! Where the warriors are loaded.

use common::Rng;

use super::settings::{MAX_WARRIORS, Settings, SetupError};
use crate::compile::Program;

/// Checks that [`place`] can place the warriors.
pub(super) fn check(warriors: &[Program], settings: &Settings) -> Result<(), SetupError> {
    let (needed, size) = (cells_needed(warriors, settings), settings.battle_size.into());
    match &settings.places {
        Some(places) if places.len() != warriors.len() => Err(SetupError::PlaceCount),
        _ if needed > size => Err(SetupError::NoRoom { needed, size }),
        Some(places) => check_overlap(warriors, places, size),
        None => Ok(()),
    }
}

fn check_overlap(warriors: &[Program], places: &[u32], size: u64) -> Result<(), SetupError> {
    let placed = || warriors.iter().zip(places).enumerate();
    for (index, (first, &start)) in placed() {
        for (other, (second, &other_start)) in placed() {
            let ahead = (u64::from(other_start) + size - u64::from(start) % size) % size;
            if index != other && ahead < first.cells().len() as u64 {
                return Err(SetupError::Overlap {
                    first: first.file().to_owned(),
                    second: second.file().to_owned(),
                });
            }
        }
    }
    Ok(())
}

/// The cells that a warrior takes up, with the gap that must follow it.
fn footprint(warrior: &Program, warriors: &[Program], settings: &Settings) -> u64 {
    let separated = warriors.len() > 1 && settings.places.is_none();
    let gap = if separated { settings.min_spawn_sep } else { 0 };
    warrior.cells().len() as u64 + u64::from(gap)
}

fn cells_needed(warriors: &[Program], settings: &Settings) -> u64 {
    warriors.iter().map(|warrior| footprint(warrior, warriors, settings)).sum()
}

/// The first cell of each warrior.
///
/// The warriors stand round the ring in a random order, and the spare cells are cut at random among
/// the gaps. Unlike trying places until they fit, this is as quick in a full memory as in an empty one.
pub(super) fn place(
    warriors: &[Program],
    settings: &Settings,
    rng: &mut Rng,
) -> [u32; MAX_WARRIORS] {
    let mut places = [0; MAX_WARRIORS];
    if let Some(fixed) = &settings.places {
        for (place, fixed) in places.iter_mut().zip(fixed) {
            *place = fixed % settings.battle_size;
        }
        return places;
    }
    let size = u64::from(settings.battle_size);
    let spare = size - cells_needed(warriors, settings);

    let order = &mut std::array::from_fn::<usize, MAX_WARRIORS, _>(|index| index)[..warriors.len()];
    rng.shuffle(order);
    let cuts = &mut [0; MAX_WARRIORS][..warriors.len()];
    cuts[1..].fill_with(|| rng.below(spare + 1));
    cuts.sort_unstable();

    let mut packed = rng.below(size);
    for (&warrior, &cut) in order.iter().zip(cuts.iter()) {
        places[warrior] = ((packed + cut) % size) as u32;
        packed += footprint(&warriors[warrior], warriors, settings);
    }
    places
}
