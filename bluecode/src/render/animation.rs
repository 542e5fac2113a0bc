//! A round as an animated GIF.

use std::borrow::Cow;
use std::io::{self, Write};

use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::picture::{Picture, UNCHANGED, palette};
use crate::tools::replay::Replay;
use crate::vm::Machine;

const MAX_FRAMES: u64 = 150;
/// In hundredths of a second.
const FRAME_DELAY: u16 = 8;
const LAST_FRAME_DELAY: u16 = 250;

/// Writes the rest of the machine's round as a GIF of at most 151 frames.
pub fn write_gif(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    let cycles_per_frame = (last_cycle(machine) - machine.cycles()).div_ceil(MAX_FRAMES).max(1);
    let mut picture = Picture::new(machine, []);
    let (width, height) = (picture.width() as u16, picture.height() as u16);
    let mut encoder =
        Encoder::new(out, width, height, palette().as_flattened()).map_err(io::Error::other)?;
    encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other)?;

    let mut replay = Replay::new(machine.clone());
    let mut shown = vec![UNCHANGED; picture.inks().len()];
    loop {
        let pairs = picture.inks().iter().zip(&shown);
        let changes = pairs.map(|(&new, &old)| if new == old { UNCHANGED } else { new });
        let frame = Frame {
            width,
            height,
            delay: if replay.is_over() { LAST_FRAME_DELAY } else { FRAME_DELAY },
            dispose: DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            buffer: Cow::Owned(changes.collect()),
            ..Frame::default()
        };
        encoder.write_frame(&frame).map_err(io::Error::other)?;
        if replay.is_over() {
            return encoder.into_inner().map(drop).map_err(io::Error::other);
        }
        shown.copy_from_slice(picture.inks());
        replay.run_to_cycle(replay.machine().cycles().saturating_add(cycles_per_frame));
        let since = replay.machine().cycles().saturating_sub(cycles_per_frame - 1);
        picture = Picture::new(replay.machine(), replay.beams_since(since));
    }
}

fn last_cycle(machine: &Machine) -> u64 {
    let mut rehearsal = machine.clone();
    rehearsal.run(u64::MAX);
    rehearsal.cycles()
}
