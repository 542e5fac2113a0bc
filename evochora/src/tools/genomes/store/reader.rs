//! Finding genomes in a run's folder.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

use common::text::{counted, quote};

use super::cause::Cause;
use super::file::{Birth, GENOMES_FILE, Header, Heritage, Novelty, Record, Records};
use crate::tools::census::genome_name;
use crate::tools::genomes::genome::Genome;
use crate::tools::genomes::seams::Body;
use crate::{Diagnostic, Dialect, Shape, Topology};

/// The candidates that an error lists for a prefix that is not unique.
const CANDIDATES_SHOWN: usize = 4;

/// The genomes that a run has stored in its folder. The run may still be going.
///
/// ```
/// use evochora::checkpoint::Checkpoint;
/// use evochora::genomes::{Cause, Store};
/// use evochora::records::Recorder;
/// use evochora::{Machine, MemoryLoader, Settings, Source, compile};
///
/// let (folder, shape) = (tempfile::tempdir()?, "32x32".parse()?);
/// let program = compile(&Source::new("idle.evo", "L: JMPI L"), &shape, &MemoryLoader::new())?;
/// let mut machine = Machine::new(&shape, &Settings::default())?;
/// let hash = machine.spawn(&program, &[0, 0], 100)?.genome();
/// let mut recorder = Recorder::new(Checkpoint::new(machine));
/// recorder.record_into(folder.path())?;
/// recorder.finish()?;
///
/// let store = Store::open(folder.path())?;
/// let entry = store.find(&format!("{hash:016x}")[..4])?;
/// assert_eq!((entry.organism(), entry.causes()), (1, &[Cause::Founder][..]));
/// assert_eq!(entry.genome()?.instructions()[0].text(), "JMPI 0|0");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Store {
    path: PathBuf,
    header: Header,
    /// In the order of the file.
    genomes: Vec<Listed>,
    /// Each organism by id, with its place in `genomes`.
    carriers: Vec<(Birth, usize)>,
    /// The place in `genomes` that each hash stands for.
    by_hash: HashMap<u64, usize>,
}

/// A genome whose cells are left in the file.
#[derive(Debug)]
struct Listed {
    offset: u64,
    birth: Birth,
    parent: Option<usize>,
    novelty: Novelty,
}

impl Store {
    /// Whether a folder has a store. Those of the first release have none.
    pub fn exists_in(folder: impl AsRef<Path>) -> bool {
        folder.as_ref().join(GENOMES_FILE).is_file()
    }

    /// Reads the list of a folder's genomes.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let folder = folder.as_ref();
        if !Self::exists_in(folder) {
            return Err(no_store(folder));
        }
        let path = folder.join(GENOMES_FILE);
        let mut records = Records::open(&path)?;
        let (genomes, carriers, by_hash) = Default::default();
        let mut store = Self { path, header: records.header.clone(), genomes, carriers, by_hash };
        loop {
            let offset = records.offset();
            let Some(record) = records.next()? else { return Ok(store) };
            store.add(offset, record).ok_or_else(|| records.damaged(offset))?;
        }
    }

    /// Fails if the record is out of order, or names one that is not before it.
    fn add(&mut self, offset: u64, Record { birth, genome }: Record) -> Option<()> {
        let place = |offset| self.genomes.binary_search_by_key(&offset, |one| one.offset).ok();
        let index = match genome {
            Heritage::Same(offset) => place(offset)?,
            Heritage::New(novelty, _) => {
                let parent = novelty.parent.map_or(Some(None), |at| place(at).map(Some))?;
                let index = self.genomes.len();
                let first = self.by_hash.entry(u64::from_be_bytes(novelty.hash)).or_insert(index);
                let is_as_born = novelty.is_as_born;
                self.genomes.push(Listed { offset, birth, parent, novelty });
                if is_as_born && !self.genomes[*first].novelty.is_as_born {
                    *first = index;
                }
                index
            }
        };
        let is_next = self.carriers.last().is_none_or(|(last, _)| last.organism < birth.organism);
        is_next.then(|| self.carriers.push((birth, index)))
    }

    /// The dialect of the run.
    pub fn dialect(&self) -> Dialect {
        self.header.dialect
    }

    /// The shape of its world.
    pub fn shape(&self) -> &Shape {
        &self.header.shape
    }

    /// The topology of its world.
    pub fn topology(&self) -> Topology {
        self.header.topology
    }

    /// The file that it reads.
    pub fn path(&self) -> &Path {
        &self.path
    }

    fn entry(&self, index: usize) -> Entry<'_> {
        Entry { store: self, index }
    }

    /// Each time that a genome arose, in the order of birth. A genome that arose twice is there twice.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = Entry<'_>> + ExactSizeIterator {
        (0..self.genomes.len()).map(|index| self.entry(index))
    }

    /// The genome that an organism was born with.
    pub fn born_with(&self, organism: u64) -> Option<Entry<'_>> {
        let found =
            self.carriers.binary_search_by_key(&organism, |(birth, _)| birth.organism).ok()?;
        Some(self.entry(self.carriers[found].1))
    }

    /// Every organism by id, with its genome.
    #[cfg(feature = "reports")]
    pub(in crate::tools) fn births(&self) -> impl Iterator<Item = (Birth, Entry<'_>)> {
        self.carriers.iter().map(|&(birth, index)| (birth, self.entry(index)))
    }

    /// The genome with this name. `HASH`, or any start of it that no other shares, is the first that
    /// had the hash, and its `g` may be left out. `@ID` or `HASH@ID` is what that organism was born with.
    pub fn find(&self, name: &str) -> Result<Entry<'_>, Diagnostic> {
        let (file, lower) = (self.path.display(), name.to_ascii_lowercase());
        let (hash, id) = lower.split_once('@').map_or((&*lower, None), |(a, b)| (a, Some(b)));
        let digits = hash.strip_prefix('g').unwrap_or(hash);
        let id = id.map(str::parse::<u64>).transpose();
        let is_hex = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        let Some(id) = id.ok().filter(|id| is_hex && (id.is_some() || !digits.is_empty())) else {
            return Err(Diagnostic::error(format!("{} is not the name of a genome", quote(name)))
                .with_hint("give a hash from organisms.csv, the start of one, or `@` and an id"));
        };
        let fits = |hash: u64| genome_name(hash)[1..].starts_with(digits);
        if let Some(id) = id {
            let absent = || Diagnostic::error(format!("{file} has no organism {id}"));
            let entry = self.born_with(id).ok_or_else(absent)?;
            let hash = genome_name(entry.hash());
            let other = || Diagnostic::error(format!("in {file}, organism {id} has genome {hash}"));
            return fits(entry.hash()).then_some(entry).ok_or_else(other);
        }
        let mut hashes: Vec<u64> = self.by_hash.keys().copied().filter(|&one| fits(one)).collect();
        hashes.sort_unstable();
        match hashes[..] {
            [hash] => Ok(self.entry(self.by_hash[&hash])),
            [] => Err(Diagnostic::error(format!("{file} has no genome {}", quote(name)))
                .with_hint("organisms.csv has the hashes; an organism is named by `@` and its id")),
            _ => {
                let count = counted(hashes.len() as u64, "genome");
                let shown = hashes.iter().take(CANDIDATES_SHOWN).map(|&hash| genome_name(hash));
                let shown = crate::shape::joined(shown, ", ");
                Err(Diagnostic::error(format!("{} fits {count} of {file}", quote(name)))
                    .with_hint(format!("give more of the hash, as in {shown}")))
            }
        }
    }
}

fn no_store(folder: &Path) -> Diagnostic {
    let entries = match folder.read_dir() {
        Ok(entries) => entries.flatten().map(|entry| entry.path()),
        Err(cause) => return Diagnostic::unreadable(folder.display(), cause),
    };
    let hint = match entries.filter(|inner| Store::exists_in(inner)).min() {
        Some(run) => format!("name the folder of one run, such as {}", run.display()),
        None => "`run --out DIR` writes it; a folder that an earlier release began has only the \
                 hashes, so run that again into a new one"
            .to_owned(),
    };
    let message = format!("{} has no stored genomes: it lacks {GENOMES_FILE}", folder.display());
    Diagnostic::error(message).with_hint(hint)
}

/// One genome of a [`Store`], as it arose in one birth.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    store: &'a Store,
    index: usize,
}

impl<'a> Entry<'a> {
    fn listed(self) -> &'a Listed {
        &self.store.genomes[self.index]
    }

    /// Its hash, as [`Organism::genome`](crate::Organism::genome) gives it.
    pub fn hash(self) -> u64 {
        u64::from_be_bytes(self.listed().novelty.hash)
    }

    /// The name by which [`Store::find`] finds it: the hash, and `@ID` if an earlier entry has that
    /// hash too. In dialect 2 such entries can differ, in their DATA.
    pub fn name(self) -> String {
        match self.store.by_hash[&self.hash()] == self.index {
            true => genome_name(self.hash()),
            false => format!("{}@{}", genome_name(self.hash()), self.organism()),
        }
    }

    /// The id of the organism in which it arose.
    pub fn organism(self) -> u64 {
        self.listed().birth.organism
    }

    /// The tick of that organism's birth.
    pub fn born(self) -> u64 {
        self.listed().birth.tick
    }

    /// The genome that its parent was born with, if the store has a parent.
    pub fn parent(self) -> Option<Self> {
        self.listed().parent.map(|parent| self.store.entry(parent))
    }

    /// Why it differs from its parent's, in the order in which they acted.
    pub fn causes(self) -> &'a [Cause] {
        &self.listed().novelty.causes
    }

    /// Its line of descent, from the earliest in the store down to itself.
    pub fn descent(self) -> Vec<Self> {
        let mut line: Vec<Self> = std::iter::successors(Some(self), |one| one.parent()).collect();
        line.reverse();
        line
    }

    /// Reads its cells. In dialect 2 the labels have the values that they had in the founder.
    pub fn genome(self) -> Result<Genome, Diagnostic> {
        let mut records = Records::open(&self.store.path)?;
        let rebuilt = records.rebuild(self.listed().offset)?;
        let Header { dialect, ref shape, topology, max_skips, .. } = records.header;
        let cells = rebuilt.cells.into_iter().map(|(cell, molecule)| (cell, (molecule, 0)));
        let (origin, cells) = (rebuilt.novelty.origin, cells.collect());
        Ok(Genome::of_body(&Body { dialect, shape, topology, max_skips, origin, cells }))
    }

    /// The number of cells that its carriers were born with.
    #[cfg(feature = "reports")]
    pub(in crate::tools) fn size(self) -> u32 {
        self.listed().novelty.size
    }

    /// False if its carrier had changed before the store began, so that the cells are not its genome.
    pub(in crate::tools) fn is_as_born(self) -> bool {
        self.listed().novelty.is_as_born
    }

    /// An origin at which its cells have its hash.
    pub(in crate::tools) fn origin(self) -> Vec<i32> {
        let mut origin = self.listed().novelty.origin.clone();
        origin.resize(self.store.shape().dimensions(), 0);
        origin
    }
}

impl PartialEq for Entry<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.store, other.store) && self.index == other.index
    }
}

impl Eq for Entry<'_> {}

impl fmt::Debug for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Entry").field(&self.name()).finish()
    }
}
