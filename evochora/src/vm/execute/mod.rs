//! What each instruction does: the one definition, for every dialect and number of dimensions.
//!
//! An [`Execution`] interprets a row of the instruction table. It is inlined once for each row,
//! where the row is a constant and all but that instruction's own work folds away. Paying the base
//! cost, the penalty and moving on are left to the caller.

mod cells;
pub(super) mod change;
mod control;
mod execution;
mod scalars;
mod vectors;

use super::code::{Flow, Link, Op};
use super::fault::Fault;
use super::kind::Kind;
use super::meter::Meter;
use super::state::State;
use super::world::World;
use crate::instructions::Operation;
use execution::Execution;

/// Executes an op of kind number `KIND`, which is at `link` in its organism's code. `unbooked` is
/// what the organism has spent, this op included, that its state does not show yet.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn execute<const KIND: usize>(
    world: &mut World,
    state: &mut State,
    op: &Op,
    link: Link,
    unbooked: Meter,
    may_be_apart: bool,
) -> Result<Flow, Fault> {
    if const { KIND >= Kind::UNKNOWN.index() } {
        return Err(Fault::UnknownOpcode);
    }
    let instruction = const { Kind::at(KIND).instruction() };
    let mut execution =
        Execution::start(world, state, op, instruction, link, unbooked, may_be_apart)?;
    (const { performer(Kind::at(KIND).operation()) })(&mut execution)?;
    Ok(execution.flow)
}

type Performer<'a> = fn(&mut Execution<'a>) -> Result<(), Fault>;

/// The method that carries out an operation. Choosing it at compile time keeps all the others out
/// of each copy, which would otherwise take minutes to optimise.
const fn performer<'a>(operation: Operation) -> Performer<'a> {
    use Operation::*;
    match operation {
        // Those that change a cell are in `change`, since they also set their own price.
        Nothing | Peek | Poke | Exchange => |_| Ok(()),
        Copy => Execution::copy,
        SwapRegisters => Execution::swap_registers,
        Shuffle(_) | ShuffleLocations(_) => Execution::shuffle,
        Add | Subtract | Multiply | Divide | Remainder | Minimum | Maximum => Execution::arithmetic,
        And | Or | Xor | Nand | Nor | Equivalence | AndNot | OrNot => Execution::bitwise,
        ShiftLeft | ShiftRight | RotateBits => Execution::bitwise,
        Not | Negate | Absolute | Increment | Decrement | Sign => Execution::unary,
        CountBits => Execution::count_bits,
        NthBit => Execution::nth_bit,
        Random => Execution::random,
        RandomBit => Execution::random_bit,
        Dot => Execution::dot,
        Cross => Execution::cross,
        GetComponent => Execution::get_component,
        SetComponent => Execution::set_component,
        BuildVector => Execution::build_vector,
        BitToVector => Execution::bit_to_vector,
        VectorToBit => Execution::vector_to_bit,
        RotateVector => Execution::rotate_vector,
        Jump => Execution::jump,
        Call => Execution::call,
        Return => Execution::return_from_call,
        If(_) | Unless(_) => Execution::skip_unless_met,
        Scan => Execution::scan,
        Seek => Execution::seek,
        PassableNeighbours => Execution::passable_neighbours,
        NeighboursOfType => Execution::neighbours_of_type,
        Position | Difference | Heading | Energy | Entropy | Marker => Execution::report_state,
        Sync | Turn | SetMarker | ClearMarked => Execution::change_state,
        SelectPointer => Execution::select_pointer,
        Fork => Execution::fork,
        MoveLocation(..) => Execution::move_location,
        FindLabel(_) => Execution::take_label,
    }
}
