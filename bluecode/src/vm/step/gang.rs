//! One step for each of a gang: neighbours in a queue that wait, charge or copy in the same cell.
//!
//! Crowds gather in such cells, since each process stays there for many steps. The cell is read once
//! for them all.

use super::operands::Reader;
use crate::compile::{Form, Mode, Operand};
use crate::instructions::Mnemonic;
use crate::vm::memory::View;
use crate::vm::process::Process;

/// Steps the leading processes that are beside the first and stay in its cell, and gives their
/// number. That may be 0, also where the cell is one that this cannot handle.
#[inline(never)]
pub(in crate::vm) fn work_together(mut memory: View<'_>, processes: &mut [Process]) -> usize {
    try_work(&mut memory, processes).unwrap_or(0)
}

#[inline(always)]
fn try_work(memory: &mut View<'_>, processes: &mut [Process]) -> Option<usize> {
    let first = *processes.first()?;
    let here = i64::from(first.address());
    let word = *memory.words.get(here as usize)?;
    if word.fixed_duration() > 0 {
        return Some(stay(processes, first, word.fixed_duration(), |_| {}));
    }
    let slots = word.shape().filter(|shape| shape.mnemonic == Mnemonic::Copy)?.slots?;
    let (to, from, size) = (word.operand(slots, 0), word.operand(slots, 1), word.operand(slots, 2));
    let steps = u32::try_from(size.number).ok().filter(|_| size.mode == Mode::Number)?;
    let reader = Reader::<true> { memory, here };
    let (start, source) = (reader.target(to)? as i64, reader.target(from)? as i64);

    // What is read only once must lie outside the cells that the gang may write.
    let is_spared = |address: i64| memory.wrap_far(address - start) >= steps as usize;
    let is_fixed = |operand: Operand| {
        let pointer = here + i64::from(operand.number);
        operand.mode == Mode::Number
            || (memory.words[memory.wrap(pointer)].is(Form::Data) && is_spared(pointer))
    };
    if !(is_spared(here) && is_fixed(to) && is_fixed(from)) {
        return None;
    }
    let (mut memory, owner) = (memory.reborrow(), first.stamp());
    Some(stay(
        processes,
        first,
        steps,
        #[inline(always)]
        move |done| {
            let (to, from) = (memory.wrap(start + done), memory.wrap(source + done));
            memory.transfer(to, from, owner);
        },
    ))
}

/// Takes a step of work that lasts `steps`, for each leading process that has more to come after it.
/// `work` is given the steps that the process has done.
#[inline(always)]
fn stay(processes: &mut [Process], first: Process, steps: u32, mut work: impl FnMut(i64)) -> usize {
    for (index, process) in processes.iter_mut().enumerate() {
        if !process.is_beside(first) || process.steps_in_cell() + 1 >= steps {
            return index;
        }
        work(process.steps_in_cell().into());
        *process = process.stayed(1);
    }
    processes.len()
}
