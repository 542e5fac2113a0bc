//! Dialect 2's instructions that seek a label as they run.

use crate::instructions::{Operand, Operation};
use crate::molecule::VALUE_MASK;
use crate::vm::code::{Flow, Link, Op};
use crate::vm::fault::Fault;
use crate::vm::random::Draws;
use crate::vm::space::geometry::OUTSIDE;
use crate::vm::space::grid::NOBODY;
use crate::vm::state::State;
use crate::vm::state::word::Word;
use crate::vm::world::World;
use crate::vm::world::footprints::Survey;
use crate::vm::world::labels::Seeker;

/// The key that an op seeks, read without popping it.
fn key(world: &World, state: &State, op: &Op) -> Result<u32, Fault> {
    let instruction = op.kind.instruction();
    let word = match instruction.operands {
        [Operand::Source] => state.memory.registers[op.operand(instruction, 0)],
        [Operand::Pop] => state.memory.data_stack.top()?,
        _ => Word(op.rest[0]),
    };
    if word.is_vector() && instruction.operation == Operation::Jump {
        return Ok(
            state.memory.pool.vector(word, world.geometry.dimensions())?[0] as u32 & VALUE_MASK
        );
    }
    Ok(word.scalar()?.bits())
}

/// Executes an op that is at `link` in its organism's code and already paid for.
pub(super) fn seek_label(
    world: &mut World,
    state: &mut State,
    op: &Op,
    link: Link,
) -> Result<Flow, Fault> {
    let instruction = op.kind.instruction();
    let key = key(world, state, op);
    if instruction.operands == [Operand::Pop] {
        state.memory.data_stack.pop()?;
    }
    let key = key?;
    if let Operation::FindLabel(to) = instruction.operation {
        let label = find(world, state, key, state.core.pointer)?;
        if ![NOBODY, state.tag].contains(&world.grid.owner(label)) {
            return Err(Fault::Blocked);
        }
        return state.put_location(label, to, op.operand(instruction, 0)).map(|()| Flow::Next);
    }
    let label = find(world, state, key, op.cell)?;
    if instruction.operation == Operation::Call {
        let length = world.encoding.length(op.kind);
        let return_to = state.memory.pool.advance(op.cell, op.heading, length, &world.geometry);
        state.memory.call(return_to, key, link)?;
    }
    state.core.ip = state.memory.pool.advance(label, op.heading, 1, &world.geometry);
    Ok(Flow::Moved)
}

fn find(world: &mut World, state: &State, key: u32, from: u32) -> Result<u32, Fault> {
    if world.is_apart && world.labels.own(state.tag, key).is_empty() {
        world.note_survey(Survey::Labels(key), state.tag);
    }
    let World { labels, geometry, grid, ids, seed, .. } = world;
    // Distances wrap even in a bounded world, so a place outside counts as the cell it wraps to.
    let from = if from < OUTSIDE {
        from
    } else {
        geometry.offset(0, &state.memory.pool.coordinates(from, geometry))
    };
    let seeker = Seeker { tag: state.tag, from, geometry, grid, ids };
    let draws = || Draws::new(*seed, state.core.tick - 1, state.record.id);
    labels.find(key, &seeker, draws).ok_or(Fault::NoLabel)
}
