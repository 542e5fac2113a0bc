//! Moving a run into a frame, and back.

use super::frame::Frame;
use super::scheduler::Position;
use super::slots::Slot;
use super::trace::Code;
use crate::instructions::Register;
use crate::vm::thread::{Phase, Thread};
use crate::vm::time::Time;

/// The code must have an entry for every thread that has not ended.
pub(super) fn load(frame: &mut Frame<'_>, code: &Code, threads: &[Thread], waiting: &[usize]) {
    for (index, list) in frame.lists.iter().enumerate() {
        frame.slots.set(Slot::of_list(index), list.current);
    }
    for (Thread { state, .. }, slots) in threads.iter().zip(code.slots()) {
        for register in Register::ALL {
            frame.slots.set(slots.saved(register), state.registers[register as usize]);
        }
        for index in slots.args.iter() {
            frame.slots.set(slots.arg(index), state.args[usize::from(index)]);
        }
        let context = frame.scheduler.context(slots.thread);
        context.time = Time::new(state.clock, state.number);
        (context.steps, context.waited) = (state.steps, state.waited);
        if state.phase == Phase::Ready
            && let Some(node) = code.entry(state.number, state.address)
        {
            context.position = Position { address: state.address as u32, node };
            frame.scheduler.release(slots.thread);
        }
    }
    for &number in waiting {
        if let Some(node) = code.message_node(number, threads[number].address()) {
            let context = frame.scheduler.context(number as u8);
            (context.position, context.message) = (node.edge.to, node.message());
            context.steps += 1;
            frame.scheduler.enqueue(node.queue(), number as u8);
        }
    }
}

pub(super) fn store(
    frame: &mut Frame<'_>,
    code: &Code,
    threads: &mut [Thread],
    waiting: &mut Vec<usize>,
) {
    for (index, list) in frame.lists.iter_mut().enumerate() {
        list.current = frame.slots.get(Slot::of_list(index));
    }
    for (Thread { program, state, .. }, slots) in threads.iter_mut().zip(code.slots()) {
        if !matches!(state.phase, Phase::Ready | Phase::Waiting) {
            continue;
        }
        state.registers = Register::ALL.map(|register| frame.slots.get(slots.saved(register)));
        for index in slots.args.iter() {
            state.args[usize::from(index)] = frame.slots.get(slots.arg(index));
        }
        let context = frame.scheduler.context(slots.thread);
        state.clock = context.time.clock();
        (state.steps, state.waited) = (context.steps, context.waited);
        state.address = context.position.address as usize;
        let has_ended = state.address == program.code().len();
        state.phase = if has_ended { Phase::Finished } else { Phase::Ready };
    }
    waiting.clear();
    for queue in 0..code.queue_count() as u32 {
        while let Some(number) = frame.scheduler.dequeue(queue).map(usize::from) {
            let state = &mut threads[number].state;
            state.phase = Phase::Waiting;
            (state.address, state.steps) = (state.address - 1, state.steps - 1);
            waiting.push(number);
        }
    }
}
