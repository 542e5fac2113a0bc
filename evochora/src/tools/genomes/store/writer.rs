//! Turning births into records.
//!
//! Only the genomes of the living are held in memory. What is written depends on nothing but those and
//! the newborn, and they can be read back from the file, so a resumed run writes the same bytes.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;
use std::sync::Arc;

use super::cause::Cause;
use super::cells::{Cells, Patch, differences, molecule_at, unmask};
use super::file::{
    Birth, Header, Heritage, MAX_PATCHES, Novelty, Rebuilt, Record, Records, write_frame,
};
use crate::{Diagnostic, Dialect, Machine, Molecule, Organism, Topology};

/// A genome that has a record.
#[derive(Debug)]
struct Stored {
    offset: u64,
    hash: u64,
    cells: Vec<(u32, Molecule)>,
    patches: u32,
    is_as_born: bool,
}

#[derive(Debug)]
struct Carrier {
    genome: Arc<Stored>,
    /// The cell of its origin.
    origin: u32,
}

#[derive(Debug)]
pub(crate) struct Writer {
    header: Header,
    living: HashMap<u64, Carrier>,
    /// The length of the file, with the pending bytes.
    length: u64,
    pending: Vec<u8>,
}

impl Writer {
    /// A new store, with the genomes of those who live in the machine.
    pub(crate) fn start(machine: &Machine) -> Self {
        let (header, mut pending) = (Header::of(machine), Vec::new());
        header.write(&mut pending);
        let length = pending.len() as u64;
        let mut writer = Self { header, living: HashMap::new(), length, pending };
        // A body that has changed no longer shows its genome, but a relative's may.
        let intact = machine.organisms().rev().filter(|one| one.is_intact());
        let models: HashMap<u64, Organism> = intact.map(|one| (one.genome(), one)).collect();
        let mut by_hash: HashMap<u64, Vec<Arc<Stored>>> = HashMap::new();
        for organism in machine.organisms() {
            let model = models.get(&organism.genome()).copied();
            let model = organism.is_intact().then_some(organism).or(model);
            let mut cells = model.unwrap_or(organism).unmarked_cells();
            let relatives = by_hash.entry(organism.genome()).or_default();
            relatives.first().inspect(|first| unmask(&mut cells, &first.cells));
            if let Some(same) = relatives.iter().find(|one| one.cells == cells) {
                writer.add_carrier(organism, Arc::clone(same));
                continue;
            }
            let cause = if organism.parent().is_none() { Cause::Founder } else { Cause::Unknown };
            let novelty = Novelty {
                causes: vec![cause],
                is_as_born: model.is_some(),
                origin: writer.bounded_origin(model.unwrap_or(organism)),
                ..writer.novelty(organism)
            };
            relatives.push(writer.add_genome(organism, novelty, cells, None));
        }
        writer
    }

    /// Takes up a file as it was when the run stood as this machine does, if it is that run's and
    /// reaches so far. The file is to be cut to [`length`](Self::length).
    pub(crate) fn resume(path: &Path, machine: &Machine) -> Result<Option<Self>, Diagnostic> {
        let mut records = Records::open(path)?;
        let (header, births) = (records.header.clone(), machine.totals().births());
        // Whatever follows the last that is wanted may have been torn by a crash, and is not read.
        let last = match header.births == births {
            true => machine.organisms().next_back().map_or(0, Organism::id),
            false => births,
        };
        let (mut offsets, mut reached) = (BTreeMap::new(), 0);
        while reached < last {
            let offset = records.offset();
            let Some(Record { birth, genome }) = records.next()? else { return Ok(None) };
            let organism = birth.organism;
            if machine.organism(organism).is_some() {
                offsets.insert(organism, if let Heritage::Same(at) = genome { at } else { offset });
            }
            reached = organism;
        }
        let is_alike = (header.dialect, &header.shape) == (machine.dialect(), machine.shape());
        if !is_alike || header.births > births || offsets.len() != machine.population() {
            return Ok(None);
        }
        let length = records.offset();
        let mut genomes = HashMap::new();
        for offset in BTreeSet::from_iter(offsets.values().copied()) {
            let Rebuilt { novelty, cells, patches } = records.rebuild(offset)?;
            let (hash, is_as_born) = (u64::from_be_bytes(novelty.hash), novelty.is_as_born);
            genomes.insert(offset, Arc::new(Stored { offset, hash, cells, patches, is_as_born }));
        }
        let mut writer = Self { header, living: HashMap::new(), length, pending: Vec::new() };
        for (organism, offset) in machine.organisms().zip(offsets.values()) {
            if genomes[offset].hash != organism.genome() {
                return Ok(None);
            }
            writer.remember(organism, Arc::clone(&genomes[offset]));
        }
        Ok(Some(writer))
    }

    pub(crate) fn length(&self) -> u64 {
        self.length
    }

    /// The bytes that are to be added to the file.
    pub(crate) fn take_pending(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.pending)
    }

    /// To be called in the tick of a birth, before that tick's deaths.
    pub(crate) fn add_birth(&mut self, child: Organism<'_>) {
        let Some(carrier) = child.parent().and_then(|parent| self.living.get(&parent)) else {
            return;
        };
        let (parent, parents_origin) = (Arc::clone(&carrier.genome), carrier.origin);
        let has_same_hash = parent.is_as_born && parent.hash == child.genome();
        // Dialect 1's hash covers every cell, while dialect 2's passes over DATA.
        if has_same_hash && self.header.dialect == Dialect::One {
            return self.add_carrier(child, parent);
        }
        let mut cells = child.unmarked_cells();
        unmask(&mut cells, &parent.cells);
        if has_same_hash && cells == parent.cells {
            return self.add_carrier(child, parent);
        }
        let novelty = Novelty {
            parent: Some(parent.offset),
            causes: causes(child, &cells, &parent, parents_origin),
            is_patched: parent.patches < MAX_PATCHES,
            ..self.novelty(child)
        };
        let base = novelty.is_patched.then_some(&*parent);
        self.add_genome(child, novelty, cells, base);
    }

    pub(crate) fn add_death(&mut self, dead: Organism<'_>) {
        self.living.remove(&dead.id());
    }

    fn bounded_origin(&self, organism: Organism<'_>) -> Vec<i32> {
        match self.header.topology {
            Topology::Bounded => organism.origin_position(),
            Topology::Torus => Vec::new(),
        }
    }

    fn novelty(&self, organism: Organism<'_>) -> Novelty {
        Novelty {
            hash: organism.genome().to_be_bytes(),
            size: organism.genome_size(),
            parent: None,
            causes: Vec::new(),
            is_patched: false,
            is_as_born: true,
            origin: self.bounded_origin(organism),
        }
    }

    fn add_genome(
        &mut self,
        organism: Organism<'_>,
        novelty: Novelty,
        cells: Vec<(u32, Molecule)>,
        base: Option<&Stored>,
    ) -> Arc<Stored> {
        let patch = Patch::between(base.map_or(&[], |base| &base.cells), &cells);
        let genome = Arc::new(Stored {
            offset: self.length,
            hash: organism.genome(),
            cells,
            patches: base.map_or(0, |base| base.patches + 1),
            is_as_born: novelty.is_as_born,
        });
        self.write(organism, Heritage::New(novelty, patch));
        self.remember(organism, Arc::clone(&genome));
        genome
    }

    fn add_carrier(&mut self, organism: Organism<'_>, genome: Arc<Stored>) {
        self.write(organism, Heritage::Same(genome.offset));
        self.remember(organism, genome);
    }

    fn write(&mut self, organism: Organism<'_>, genome: Heritage) {
        let parent = organism.parent().unwrap_or(0);
        let birth = Birth { organism: organism.id(), parent, tick: organism.born() };
        let before = self.pending.len();
        write_frame(&Record { birth, genome }, &mut self.pending);
        self.length += (self.pending.len() - before) as u64;
    }

    fn remember(&mut self, organism: Organism<'_>, genome: Arc<Stored>) {
        let origin = self.header.shape.cell(&organism.origin_position());
        self.living.insert(organism.id(), Carrier { genome, origin });
    }
}

/// The operators account for the cells that they wrote. Nothing notes how any other cell came to
/// differ, since that would slow every write, so it is told from the parent and from the difference.
fn causes(child: Organism<'_>, cells: &Cells, parent: &Stored, parents_origin: u32) -> Vec<Cause> {
    let (operators, edited): (Vec<_>, Vec<_>) = child.edits().unzip();
    let edited: BTreeSet<u32> = edited.into_iter().flatten().collect();
    let cause_at = |cell| {
        let at_birth = molecule_at(&parent.cells, cell).unwrap_or_default();
        let now = child.parents_molecule(parents_origin, cell);
        // The living parent's labels have a mask of their own.
        let is_intact = now == at_birth || now.is_label_value() && now.same_type(at_birth);
        let copy = molecule_at(cells, cell).unwrap_or_default();
        match (is_intact, child.could_be_miswritten(at_birth, copy)) {
            (false, _) => Cause::ChangedParent,
            (true, false) => Cause::FaultyReplication,
            (true, true) => Cause::CopyingError,
        }
    };
    let mut causes = Vec::new();
    if parent.is_as_born {
        let others = differences(&parent.cells, cells).filter(|cell| !edited.contains(cell));
        let mut found: BTreeMap<u32, Cause> = others.map(|cell| (cell, cause_at(cell))).collect();
        // In a stretch that has slipped, some cells look like copying errors by chance.
        if found.values().any(|&cause| cause == Cause::FaultyReplication) {
            let differing = BTreeSet::from_iter(found.keys().copied());
            let is_alone =
                |cell: u32| differing.range(cell.saturating_sub(1)..=cell + 1).count() == 1;
            found.retain(|&cell, cause| *cause != Cause::CopyingError || is_alone(cell));
        }
        let order = [Cause::ChangedParent, Cause::FaultyReplication, Cause::CopyingError];
        causes.extend(order.into_iter().filter(|one| found.values().any(|cause| cause == one)));
    }
    if !parent.is_as_born || causes.is_empty() && operators.is_empty() {
        causes.push(Cause::Unknown);
    }
    causes.extend(operators.into_iter().map(Cause::from));
    causes
}
