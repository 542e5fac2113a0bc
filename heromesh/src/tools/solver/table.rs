//! The states that a search has found, in the order found, each with the move that led to it.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

/// Where a state's record starts.
pub(super) type StateId = usize;

// A record is its parent's id, the index of an input, the length of its key, and the key.
const ID_BYTES: usize = 5;
const HEADER_BYTES: usize = ID_BYTES + 4;
const ID_MASK: u64 = (1 << (8 * ID_BYTES)) - 1;
const EMPTY: u64 = u64::MAX;

pub(super) struct Table {
    records: Vec<u8>,
    /// An open-addressed index. A slot has the high bits of a key's hash, and below them an id.
    slots: Vec<u64>,
    len: usize,
}

struct Record<'a> {
    parent: StateId,
    input: usize,
    key: &'a [u8],
}

impl<'a> Record<'a> {
    #[inline]
    fn read(bytes: &'a [u8]) -> Option<Self> {
        let (&[a, b, c, d, e, input_low, input_high, length_low, length_high], rest) =
            bytes.split_first_chunk::<HEADER_BYTES>()?;
        Some(Self {
            parent: u64::from_le_bytes([a, b, c, d, e, 0, 0, 0]) as StateId,
            input: u16::from_le_bytes([input_low, input_high]).into(),
            key: rest.get(..u16::from_le_bytes([length_low, length_high]).into())?,
        })
    }

    /// Each record of a series, with where it starts.
    fn all(bytes: &'a [u8]) -> impl Iterator<Item = (usize, Self)> {
        let at = |start: usize| Some((start, Self::read(&bytes[start..])?));
        std::iter::successors(at(0), move |(start, record)| at(start + record.len()))
    }

    fn len(&self) -> usize {
        HEADER_BYTES + self.key.len()
    }
}

#[inline]
fn hash(key: &[u8]) -> u64 {
    FixedState::default().hash_one(key)
}

impl Table {
    /// The starting state, whose key is empty.
    pub(super) const START: StateId = 0;

    pub(super) fn new() -> Self {
        let mut table = Self { records: Vec::new(), slots: Vec::new(), len: 1 };
        Self::write_record(&mut table.records, Self::START, 0, &[]);
        table.reindex(1 << 10);
        table
    }

    pub(super) fn write_record(records: &mut Vec<u8>, parent: StateId, input: usize, key: &[u8]) {
        records.extend_from_slice(&(parent as u64).to_le_bytes()[..ID_BYTES]);
        records.extend_from_slice(&(input as u16).to_le_bytes());
        records.extend_from_slice(&(key.len() as u16).to_le_bytes());
        records.extend_from_slice(key);
    }

    pub(super) fn len(&self) -> u64 {
        self.len as u64
    }

    pub(super) fn bytes(&self) -> usize {
        self.records.len() + size_of_val(&*self.slots)
    }

    /// The id that the next state will have.
    pub(super) fn end(&self) -> StateId {
        self.records.len()
    }

    #[inline]
    pub(super) fn key(&self, state: StateId) -> &[u8] {
        Record::read(&self.records[state..]).map_or(&[], |record| record.key)
    }

    /// Up to `most` states from `next` and before `end`. It advances `next` past them.
    pub(super) fn states(&self, next: &mut StateId, end: StateId, most: usize) -> Vec<StateId> {
        let records = Record::all(&self.records[*next..end]).take(most);
        records.map(|(_, record)| std::mem::replace(next, *next + record.len())).collect()
    }

    /// The indices of the inputs that lead to a state.
    pub(super) fn path(&self, mut state: StateId) -> Vec<usize> {
        let mut inputs = Vec::new();
        while let Some(record) =
            Record::read(&self.records[state..]).filter(|_| state != Self::START)
        {
            inputs.push(record.input);
            state = record.parent;
        }
        inputs.reverse();
        inputs
    }

    /// The state with a key, or else the free slot for that key.
    #[inline]
    fn search(&self, key: &[u8], hash: u64) -> Result<StateId, usize> {
        let mut index = hash as usize;
        loop {
            index &= self.slots.len() - 1;
            match self.slots[index] {
                EMPTY => return Err(index),
                slot if slot & !ID_MASK == hash & !ID_MASK
                    && self.key((slot & ID_MASK) as StateId) == key =>
                {
                    return Ok((slot & ID_MASK) as StateId);
                }
                _ => index += 1,
            }
        }
    }

    /// Moves the records whose keys are not in the table to another series, and drops the rest.
    pub(super) fn sift(&self, records: &mut Vec<u8>, new: &mut Vec<u8>) {
        let hashes: Vec<_> = Record::all(records).map(|(_, record)| hash(record.key)).collect();
        // Reading each slot first, with no test between them, lets the cache misses overlap.
        let slot = |&hash: &u64| self.slots[hash as usize & (self.slots.len() - 1)];
        std::hint::black_box(hashes.iter().map(slot).fold(0, u64::wrapping_add));
        for ((start, record), hash) in Record::all(records).zip(hashes) {
            if self.search(record.key, hash).is_err() {
                new.extend_from_slice(&records[start..start + record.len()]);
            }
        }
        records.clear();
    }

    /// Adds the records whose keys are new, and tells whether they fitted in `max_bytes`.
    pub(super) fn add(&mut self, records: &[u8], max_bytes: usize) -> bool {
        for (start, record) in Record::all(records) {
            if self.is_crowded() {
                if self.peak_bytes() > max_bytes {
                    return false;
                }
                self.reindex(2 * self.slots.len());
            }
            let hash = hash(record.key);
            if let Err(index) = self.search(record.key, hash) {
                self.slots[index] = hash & !ID_MASK | self.end() as u64;
                self.records.extend_from_slice(&records[start..start + record.len()]);
                self.len += 1;
            }
        }
        self.bytes() <= max_bytes
    }

    #[inline]
    pub(super) fn find(&self, key: &[u8]) -> Option<StateId> {
        self.search(key, hash(key)).ok()
    }

    /// The state with a key, which is added with no parent if it is new.
    pub(super) fn intern(&mut self, key: &[u8]) -> StateId {
        if self.is_crowded() {
            self.reindex(2 * self.slots.len());
        }
        let hash = hash(key);
        self.search(key, hash).unwrap_or_else(|index| {
            let state = self.end();
            self.slots[index] = hash & !ID_MASK | state as u64;
            Self::write_record(&mut self.records, Self::START, 0, key);
            self.len += 1;
            state
        })
    }

    /// How many bytes it will take once its index has next grown.
    pub(super) fn peak_bytes(&self) -> usize {
        self.bytes() + size_of_val(&*self.slots)
    }

    fn is_crowded(&self) -> bool {
        self.len >= self.slots.len() / 4 * 3
    }

    fn reindex(&mut self, slots: usize) {
        // The records have all that is needed, so the old index is freed first.
        self.slots = Vec::new();
        self.slots = vec![EMPTY; slots];
        for (state, record) in Record::all(&self.records) {
            let hash = hash(record.key);
            let mut index = hash as usize & (slots - 1);
            while self.slots[index] != EMPTY {
                index = (index + 1) & (slots - 1);
            }
            self.slots[index] = hash & !ID_MASK | state as u64;
        }
    }
}
