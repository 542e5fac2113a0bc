//! The file of genomes, as a run adds to it.

use std::path::Path;

use super::stream::{Stream, mismatch};
use crate::tools::fingerprint::Fingerprint;
use crate::tools::genomes::store::{GENOMES_FILE, Store, Writer};
use crate::{Diagnostic, Event, Machine};

#[derive(Debug)]
pub(super) struct Genomes {
    pub(super) stream: Stream,
    writer: Writer,
}

impl Genomes {
    /// Begins with the living. The file is not changed until its stream is cut or flushed.
    pub(super) fn start(folder: &Path, machine: &Machine) -> Result<Self, Diagnostic> {
        let mut stream = Stream::open(&folder.join(GENOMES_FILE), Fingerprint::EMPTY)?;
        let mut writer = Writer::start(machine);
        stream.push_bytes(&writer.take_pending());
        Ok(Self { stream, writer })
    }

    /// Takes the file up, likewise without changing it. A folder that has none goes on without.
    pub(super) fn reopen(folder: &Path, machine: &Machine) -> Result<Option<Self>, Diagnostic> {
        if !Store::exists_in(folder) {
            return Ok(None);
        }
        let path = folder.join(GENOMES_FILE);
        let mut stream = Stream::open(&path, Fingerprint::EMPTY)?;
        let writer =
            Writer::resume(&path, machine).and_then(|own| own.ok_or_else(|| mismatch(&path)));
        let hint = "to go on in this folder without genomes, move the file away";
        let writer = writer.map_err(|error| error.with_hint(hint))?;
        stream.accept(writer.length())?;
        Ok(Some(Self { stream, writer }))
    }

    pub(super) fn observe(&mut self, event: Event<'_>) {
        match event {
            Event::Born(child) => {
                self.writer.add_birth(child);
                self.stream.push_bytes(&self.writer.take_pending());
            }
            Event::Died(dead) => self.writer.add_death(dead),
        }
    }
}
