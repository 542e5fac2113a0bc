//! The start of a stretch, kept in case wizards run past a tick in which they are disturbed.

use std::collections::VecDeque;

use common::Rng;
use rustc_hash::FxHashMap;

use crate::space::{Position, Vector};
use crate::vm::kingdom::Kingdom;
use crate::vm::wizard::{Apples, ArrayCalls, Pack, Wizard};

/// All that a stretch can change. The world and the variables may be large and are changed a
/// little at a time, so they keep journals; the rest is copied.
#[derive(Debug)]
pub(super) struct Checkpoint {
    wizards: Vec<Saved>,
    /// The saved stacks, end to end.
    stacks: Vec<i64>,
    chaos: Rng,
    output_len: usize,
}

#[derive(Debug)]
struct Saved {
    index: usize,
    position: Position,
    direction: Vector,
    depth: usize,
    apples: Apples,
    pack: Pack,
    queue: VecDeque<i64>,
    sigils: FxHashMap<i64, u32>,
    array_calls: ArrayCalls,
}

impl Checkpoint {
    /// How many of a wizard's values a checkpoint has to copy.
    pub(super) fn size_for(wizard: &Wizard) -> usize {
        wizard.entries() - wizard.variables.len()
    }

    pub(super) fn open(kingdom: &mut Kingdom) -> Self {
        let (mut wizards, mut stacks) = (Vec::with_capacity(kingdom.living.len()), Vec::new());
        let all = kingdom.living.iter_mut().enumerate();
        for (index, wizard) in all.filter(|(_, wizard)| wizard.is_awake()) {
            wizard.variables.open_checkpoint();
            stacks.extend_from_slice(wizard.stack());
            wizards.push(Saved {
                index,
                position: wizard.position,
                direction: wizard.direction,
                depth: wizard.stack.len(),
                apples: wizard.apples,
                pack: wizard.pack.clone(),
                queue: wizard.queue.clone(),
                sigils: wizard.sigils.clone(),
                array_calls: wizard.array_calls.clone(),
            });
        }
        kingdom.world.open_checkpoint();
        Self { wizards, stacks, chaos: kingdom.chaos.clone(), output_len: kingdom.output.len() }
    }

    /// Returns to the checkpoint, which stays open.
    pub(super) fn roll_back(&self, kingdom: &mut Kingdom) {
        let mut stacks = &self.stacks[..];
        for saved in &self.wizards {
            let wizard = &mut kingdom.living[saved.index];
            (wizard.position, wizard.direction) = (saved.position, saved.direction);
            wizard.stack.assign(&stacks[..saved.depth]);
            stacks = &stacks[saved.depth..];
            wizard.apples = saved.apples;
            wizard.pack.clone_from(&saved.pack);
            wizard.queue.clone_from(&saved.queue);
            wizard.sigils.clone_from(&saved.sigils);
            wizard.array_calls.clone_from(&saved.array_calls);
            wizard.variables.roll_back();
        }
        kingdom.world.roll_back();
        kingdom.chaos = self.chaos.clone();
        kingdom.output.truncate(self.output_len);
    }

    pub(super) fn close(self, kingdom: &mut Kingdom) {
        for saved in self.wizards {
            kingdom.living[saved.index].variables.close_checkpoint();
        }
        kingdom.world.close_checkpoint();
    }
}
