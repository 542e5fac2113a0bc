//! Recognising bytes that were seen before.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

/// The length and the FNV-1a hash of all that has been written to it. Unlike the standard
/// hashers it is the same in every release, and it can be saved and carried on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fingerprint {
    pub(crate) length: u64,
    pub(crate) hash: u64,
}

impl Fingerprint {
    pub(crate) const EMPTY: Self = Self { length: 0, hash: 0xcbf2_9ce4_8422_2325 };
    const PRIME: u64 = 0x0100_0000_01b3;

    pub(crate) fn add(&mut self, bytes: &[u8]) {
        self.length += bytes.len() as u64;
        for &byte in bytes {
            self.hash = (self.hash ^ u64::from(byte)).wrapping_mul(Self::PRIME);
        }
    }

    /// Adds a value in the encoding of checkpoints.
    pub(crate) fn add_encoded(&mut self, value: &impl Serialize) {
        // Neither our plain data nor this writer can fail.
        _ = postcard::to_io(value, self);
    }
}

impl Write for Fingerprint {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.add(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
