//! The state of the turn in progress.

use std::collections::VecDeque;

use crate::vm::object::Id;

#[derive(Default)]
pub(in crate::vm) struct Turn {
    /// The key, during the input phase.
    pub key: Option<u8>,
    pub key_ignored: bool,
    /// The value of `Finished`.
    pub finished: u8,
    /// Whether a Compatible object is handling LASTIMAGE, when nothing may move.
    pub in_last_image: bool,
    pub queued_keys: VecDeque<u8>,
    /// How many members of the connected group have been gathered in full.
    pub gathered: usize,
    /// Room for the trigger phase to sort objects in.
    pub agenda: Vec<(u64, Id)>,
    pub score: Option<i32>,
}
