//! `manifest.json`: what a folder's run is, how far it went, and which files describe it.

use std::collections::BTreeMap;
use std::io;
use std::num::NonZeroU64;
use std::path::Path;

use common::files::replace_file;
use common::text::quote;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::Diagnostic;
use crate::config::Programs;
use crate::tools::versioned::read_json;

pub(super) const FOLDER: &str = "provenance";
pub(super) const MANIFEST_FILE: &str = "manifest.json";
pub(super) const CONFIG_FILE: &str = "experiment.conf";
pub(super) const START_FILE: &str = "start.ckpt";
pub(super) const VERSION: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Manifest {
    pub(super) version: u32,
    /// The release that began the folder.
    pub(super) evochora: String,
    pub(super) run: String,
    pub(super) branched_from: Option<Parent>,
    pub(super) dialect: u8,
    pub(super) seed: u64,
    pub(super) first_tick: u64,
    pub(super) last_tick: u64,
    /// The interval of the time series from each of these ticks on.
    pub(super) sample_every: Vec<(u64, NonZeroU64)>,
    /// The SHA-256 of each other file.
    pub(super) files: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Parent {
    pub(super) run: String,
    pub(super) tick: u64,
}

pub(super) fn run_name(run: u64) -> String {
    format!("{run:016x}")
}

pub(super) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Manifest {
    /// `folder` is the run's.
    pub(super) fn read(folder: &Path) -> Result<Self, Diagnostic> {
        let path = folder.join(FOLDER).join(MANIFEST_FILE);
        let manifest: Self = read_json(&path, VERSION)?;
        let unreadable = |cause: String| Diagnostic::unreadable(path.display(), cause);
        let is_ours =
            |name: &str| [CONFIG_FILE, START_FILE].contains(&name) || Programs::allows(name);
        if let Some(name) = manifest.files.keys().find(|name| !is_ours(name)) {
            return Err(unreadable(format!("{} is no file of a run", quote(name))));
        }
        if !manifest.sample_every.is_sorted_by(|one, next| one.0 < next.0) {
            return Err(unreadable("the ticks of `sample_every` do not rise".to_owned()));
        }
        Ok(manifest)
    }

    pub(super) fn write(&self, folder: &Path) -> Result<(), Diagnostic> {
        replace_file(&folder.join(FOLDER).join(MANIFEST_FILE), |out| {
            serde_json::to_writer_pretty(&mut *out, self).map_err(io::Error::from)?;
            writeln!(out)
        })
    }
}
