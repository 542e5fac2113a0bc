//! The envelope of a checkpoint: a signature, a version, two lengths, and a checksummed LZ4 frame.

use std::io::{self, Read, Write};

use common::text::grouped;
use lz4_flex::frame::{FrameDecoder, FrameEncoder, FrameInfo};

const SIGNATURE: [u8; 8] = *b"EVOCHORA";
/// The version that is written. All before it are read too.
const VERSION: u32 = 2;
const MAX_STATE_BYTES: usize = 1 << 30;
/// LZ4 can make data slightly longer.
pub(crate) const MAX_FILE_BYTES: usize = MAX_STATE_BYTES + MAX_STATE_BYTES / 100;

/// Why some bytes are no checkpoint.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// They do not start as one.
    #[error("it is not an Evochora checkpoint")]
    Foreign,
    /// They have this version, which is unknown.
    #[error("it has format version {0}, and this release reads versions 1 to {VERSION}")]
    Version(u32),
    /// The end is missing.
    #[error("it is cut short")]
    Cut,
    /// They were changed after they were written.
    #[error("it is damaged")]
    Damaged,
    /// They hold more than 1 GiB of state.
    #[error("a checkpoint may hold {} bytes of state", grouped(MAX_STATE_BYTES as u64))]
    TooLarge,
    /// No machine can be built from them, for this reason.
    #[error("{0}")]
    Unusable(String),
}

pub(super) fn pack(state: &[u8], out: &mut dyn Write) -> io::Result<()> {
    if state.len() > MAX_STATE_BYTES {
        return Err(io::Error::other(CheckpointError::TooLarge));
    }
    let info = FrameInfo::new().content_checksum(true);
    let mut encoder = FrameEncoder::with_frame_info(info, Vec::new());
    encoder.write_all(state)?;
    let frame = encoder.finish()?;
    out.write_all(&SIGNATURE)?;
    for field in [VERSION, state.len() as u32, frame.len() as u32] {
        out.write_all(&field.to_le_bytes())?;
    }
    out.write_all(&frame)
}

/// Whether a file starts as a checkpoint of any version does.
pub(super) fn has_signature(mut file: impl Read) -> bool {
    let mut start = [0; SIGNATURE.len() + size_of_val(&VERSION)];
    // A text can start with the same word, but has no zero where a version's highest byte is.
    file.read_exact(&mut start).is_ok() && start.starts_with(&SIGNATURE) && start.ends_with(&[0])
}

/// The version and the state.
pub(super) fn unpack(bytes: &[u8]) -> Result<(u32, Vec<u8>), CheckpointError> {
    let mut rest = bytes.strip_prefix(&SIGNATURE).ok_or(CheckpointError::Foreign)?;
    let mut field = || {
        let (field, after) = rest.split_first_chunk().ok_or(CheckpointError::Cut)?;
        rest = after;
        Ok(u32::from_le_bytes(*field))
    };
    let version = field()?;
    if !(1..=VERSION).contains(&version) {
        return Err(CheckpointError::Version(version));
    }
    let (state_len, frame_len) = (field()? as usize, field()? as usize);
    if state_len > MAX_STATE_BYTES {
        return Err(CheckpointError::TooLarge);
    }
    // The decoder takes a frame that stops between blocks for a whole one, and skips its checksum.
    if rest.len() < frame_len {
        return Err(CheckpointError::Cut);
    }
    let mut state = Vec::new();
    let whole_frame = rest.len() == frame_len;
    let mut decoder = FrameDecoder::new(&mut rest).take(state_len as u64 + 1);
    let decoded = decoder.read_to_end(&mut state).is_ok();
    if decoded && whole_frame && rest.is_empty() && state.len() == state_len {
        Ok((version, state))
    } else {
        Err(CheckpointError::Damaged)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> (Vec<u8>, Vec<u8>) {
        let state: Vec<u8> = (0..300u32).map(|n| (n * n % 41) as u8).collect();
        let mut file = Vec::new();
        pack(&state, &mut file).unwrap();
        (state, file)
    }

    #[test]
    fn no_flipped_bit_gives_other_contents() {
        let (state, mut file) = sample();
        assert_eq!(unpack(&file), Ok((VERSION, state.clone())));
        for bit in 0..file.len() * 8 {
            file[bit / 8] ^= 1 << (bit % 8);
            assert!(
                unpack(&file).ok().is_none_or(|read| read == (VERSION, state.clone())),
                "{bit}"
            );
            file[bit / 8] ^= 1 << (bit % 8);
        }
    }

    #[test]
    fn a_file_cut_anywhere_is_refused() {
        let (_, file) = sample();
        for end in SIGNATURE.len()..file.len() {
            assert_eq!(unpack(&file[..end]), Err(CheckpointError::Cut));
        }
    }

    #[test]
    fn newer_and_oversized_files_are_refused_by_their_header() {
        let (_, mut file) = sample();
        file[12..16].fill(0xff);
        assert_eq!(unpack(&file), Err(CheckpointError::TooLarge));
        file[8] = 3;
        assert_eq!(unpack(&file), Err(CheckpointError::Version(3)));
    }
}
