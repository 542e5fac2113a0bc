//! The format of the store: a header, and then one record for each organism, by id.
//!
//! Fields are stored by position, so a change to any of these types needs a new version. Records name
//! one another by their offsets in the file, so that reading one needs no index.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::cause::Cause;
use super::cells::Patch;
use crate::tools::fingerprint::Fingerprint;
use crate::tools::versioned::check_version;
use crate::{Diagnostic, Dialect, Machine, Molecule, Shape, Topology};

/// The name of the file with a run's genomes.
pub const GENOMES_FILE: &str = "genomes.bin";
const MAGIC: [u8; 8] = *b"EVOGENES";
const VERSION: u32 = 1;
/// A genome is stored whole after this many patches, which bounds the work of reading one.
pub(super) const MAX_PATCHES: u32 = 64;

/// The world that the genomes are of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Header {
    pub(super) dialect: Dialect,
    pub(super) shape: Shape,
    pub(super) topology: Topology,
    pub(super) max_skips: u32,
    /// The births before the store began. Of those it has only the ones who lived then.
    pub(super) births: u64,
}

#[derive(Serialize, Deserialize)]
struct StoredHeader {
    dialect: u8,
    extents: Vec<u32>,
    is_bounded: bool,
    max_skips: u32,
    births: u64,
}

impl Header {
    pub(super) fn of(machine: &Machine) -> Self {
        Self {
            dialect: machine.dialect(),
            shape: machine.shape().clone(),
            topology: machine.settings().topology(),
            max_skips: machine.settings().max_skips,
            births: machine.totals().births(),
        }
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        out.extend(MAGIC);
        out.extend(VERSION.to_le_bytes());
        let stored = StoredHeader {
            dialect: self.dialect.number(),
            extents: self.shape.extents().to_vec(),
            is_bounded: self.topology == Topology::Bounded,
            max_skips: self.max_skips,
            births: self.births,
        };
        write_frame(&stored, out);
    }

    fn restore(stored: StoredHeader) -> Option<Self> {
        let StoredHeader { dialect, extents, is_bounded, max_skips, births } = stored;
        Some(Self {
            dialect: [Dialect::One, Dialect::Two]
                .into_iter()
                .find(|one| one.number() == dialect)?,
            shape: Shape::new(&extents).ok()?,
            topology: if is_bounded { Topology::Bounded } else { Topology::Torus },
            max_skips,
            births,
        })
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Record {
    pub(super) birth: Birth,
    pub(super) genome: Heritage,
}

/// With these a family tree can be drawn also of the living, which have no rows until the run stops.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(in crate::tools) struct Birth {
    pub(in crate::tools) organism: u64,
    /// Ids count from 1, so a founder has 0.
    pub(in crate::tools) parent: u64,
    pub(in crate::tools) tick: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Heritage {
    /// It has the genome of the record at this offset.
    Same(u64),
    New(Novelty, Patch),
}

/// What is known of a new genome, apart from its cells.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Novelty {
    pub(super) hash: [u8; 8],
    /// The number of cells at birth.
    pub(super) size: u32,
    /// The offset of the record with its parent's genome.
    pub(super) parent: Option<u64>,
    pub(super) causes: Vec<Cause>,
    /// Whether the patch is to its parent's cells, and not to none.
    pub(super) is_patched: bool,
    /// False if the cells are those of an organism that had changed before the store began.
    pub(super) is_as_born: bool,
    /// Its first carrier's origin, which only a bounded world needs.
    pub(super) origin: Vec<i32>,
}

fn checksum(payload: &[u8]) -> [u8; 4] {
    let mut fingerprint = Fingerprint::EMPTY;
    fingerprint.add(payload);
    ((fingerprint.hash ^ fingerprint.hash >> u32::BITS) as u32).to_le_bytes()
}

/// Adds the length of a value, the value and its checksum.
pub(super) fn write_frame(value: &impl Serialize, out: &mut Vec<u8>) {
    // Neither our plain data nor a vector can fail. A slice is written after its length.
    let payload = postcard::to_stdvec(value).unwrap_or_default();
    _ = postcard::to_io(&(&payload, checksum(&payload)), out);
}

/// The file with each whole frame's checksum made right.
#[cfg(all(fuzzing, feature = "diffs"))]
pub(super) fn with_sound_checksums(file: &[u8]) -> Vec<u8> {
    let (start, mut rest) = file.split_at(file.len().min(MAGIC.len() + size_of_val(&VERSION)));
    let mut sound = start.to_vec();
    while let Ok(((payload, _), after)) = postcard::take_from_bytes::<(&[u8], [u8; 4])>(rest) {
        _ = postcard::to_io(&(payload, checksum(payload)), &mut sound);
        rest = after;
    }
    [&sound, rest].concat()
}

/// Reads frames in turn, or from any offset.
struct Frames {
    path: PathBuf,
    input: BufReader<File>,
    offset: u64,
}

impl Frames {
    fn error(&self, cause: impl Display) -> Diagnostic {
        Diagnostic::unreadable(self.path.display(), cause)
    }

    fn damaged(&self, offset: u64) -> Diagnostic {
        self.error(format!("it is damaged at byte {offset}"))
    }

    fn bytes<const COUNT: usize>(&mut self) -> io::Result<[u8; COUNT]> {
        let mut bytes = [0; COUNT];
        self.input.read_exact(&mut bytes)?;
        self.offset += COUNT as u64;
        Ok(bytes)
    }

    fn payload(&mut self) -> io::Result<(Vec<u8>, [u8; 4])> {
        // The length has seven bits in each byte, and the high bit says that more follow.
        let mut length = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let [byte] = self.bytes()?;
            length |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                break;
            }
        }
        let mut payload = Vec::new();
        self.offset += self.input.by_ref().take(length).read_to_end(&mut payload)? as u64;
        if (payload.len() as u64) < length {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        Ok((payload, self.bytes()?))
    }

    /// A last frame that a running or killed process left unfinished is none.
    fn next<T: DeserializeOwned>(&mut self) -> Result<Option<T>, Diagnostic> {
        let start = self.offset;
        match self.payload() {
            Err(cause) if cause.kind() == ErrorKind::UnexpectedEof => Ok(None),
            Err(cause) => Err(self.error(cause)),
            Ok((payload, sum)) => match postcard::take_from_bytes(&payload) {
                Ok((value, [])) if sum == checksum(&payload) => Ok(Some(value)),
                _ => Err(self.damaged(start)),
            },
        }
    }
}

/// An open store.
pub(super) struct Records {
    frames: Frames,
    pub(super) header: Header,
}

/// A genome as it is read back.
pub(super) struct Rebuilt {
    pub(super) novelty: Novelty,
    pub(super) cells: Vec<(u32, Molecule)>,
    /// The patches since one that was stored whole.
    pub(super) patches: u32,
}

impl Records {
    pub(super) fn open(path: &Path) -> Result<Self, Diagnostic> {
        let file =
            File::open(path).map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
        let mut frames = Frames { path: path.to_owned(), input: BufReader::new(file), offset: 0 };
        match (frames.bytes().ok(), frames.bytes().ok().map(u32::from_le_bytes)) {
            (Some(MAGIC), Some(version)) => check_version(path, version, VERSION)?,
            _ => return Err(frames.error("it is not a store of Evochora's genomes")),
        }
        let start = frames.offset;
        let header = frames.next()?.and_then(Header::restore);
        Ok(Self { header: header.ok_or_else(|| frames.damaged(start))?, frames })
    }

    /// Where the next record starts.
    pub(super) fn offset(&self) -> u64 {
        self.frames.offset
    }

    pub(super) fn damaged(&self, offset: u64) -> Diagnostic {
        self.frames.damaged(offset)
    }

    pub(super) fn next(&mut self) -> Result<Option<Record>, Diagnostic> {
        self.frames.next()
    }

    fn new_genome_at(&mut self, offset: u64) -> Result<(Novelty, Patch), Diagnostic> {
        let frames = &mut self.frames;
        frames.offset =
            frames.input.seek(SeekFrom::Start(offset)).map_err(|cause| frames.error(cause))?;
        match self.next()? {
            Some(Record { genome: Heritage::New(novelty, patch), .. }) => Ok((novelty, patch)),
            _ => Err(self.damaged(offset)),
        }
    }

    /// The genome of the record at this offset.
    pub(super) fn rebuild(&mut self, offset: u64) -> Result<Rebuilt, Diagnostic> {
        let base = |novelty: &Novelty| novelty.parent.filter(|_| novelty.is_patched);
        let (novelty, patch) = self.new_genome_at(offset)?;
        let (mut chain, mut next) = (vec![patch], base(&novelty));
        while let Some(parent) = next {
            if chain.len() > MAX_PATCHES as usize {
                return Err(self.damaged(offset));
            }
            let (novelty, patch) = self.new_genome_at(parent)?;
            chain.push(patch);
            next = base(&novelty);
        }
        let Header { dialect, shape, topology, .. } = &self.header;
        let has_origin = *topology == Topology::Torus || novelty.origin.len() == shape.dimensions();
        let apply =
            |cells: Vec<_>, patch: &Patch| patch.apply(&cells, *dialect, shape.cell_count());
        let cells = chain.iter().rev().try_fold(Vec::new(), apply).filter(|_| has_origin);
        let cells = cells.ok_or_else(|| self.damaged(offset))?;
        Ok(Rebuilt { novelty, cells, patches: chain.len() as u32 - 1 })
    }
}
