//! The way in for a fuzzer, which the checksums would otherwise keep from a store's records.

use std::{env, fs, process};

use super::file::{GENOMES_FILE, with_sound_checksums};
use super::reader::Store;
use crate::diff::Diff;
use crate::extract::Extract;

/// Reads the bytes as a store, as they are and with their checksums mended, and uses its genomes.
pub fn fuzz(bytes: &[u8]) {
    let folder = env::temp_dir().join(format!("evochora-fuzz-{}", process::id()));
    fs::create_dir_all(&folder).expect("the folder can be made");
    for contents in [bytes, &with_sound_checksums(bytes)] {
        fs::write(folder.join(GENOMES_FILE), contents).expect("the file can be written");
        Store::open(&folder).iter().for_each(use_genomes);
    }
    _ = fs::remove_dir_all(folder);
}

fn use_genomes(store: &Store) {
    const SMALL_WORLD: u32 = 100_000;
    for entry in store.entries().rev().take(4) {
        assert_eq!(store.find(&entry.name()).ok(), Some(entry));
        assert_eq!(entry.descent().last(), Some(&entry));
        Diff::of_entry(entry).iter().flatten().for_each(|diff| drop(diff.summary()));
        // An extract is checked in a world of the store's shape.
        if store.shape().cell_count() <= SMALL_WORLD {
            drop(Extract::of_entry(entry));
        }
    }
}
