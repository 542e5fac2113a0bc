//! Foreseeing the step that ends a wizard's next turn.

use crate::instructions::Opcode;
use crate::space::{Cell, DOWN, EAST, NORTH, SOUTH, UP, Vector, WEST, lies_along};
use crate::vm::wizard::Wizard;

/// The direction in which a wizard will step off this cell. `None` means that it may jump or go
/// instead, or that the direction is not known until the turn is taken.
pub(in crate::vm) fn heading(wizard: &Wizard, cell: Cell) -> Option<Vector> {
    use Opcode::*;

    let straight = wizard.direction;
    let unless_along = |axis| (!lies_along(straight, axis)).then_some(straight);
    let opcode = match cell {
        Cell::Void => return None,
        Cell::Opcode(opcode) if !wizard.lacks_operands(opcode) => opcode,
        _ => return Some(straight),
    };
    match opcode {
        MoveEast => Some(EAST),
        MoveWest => Some(WEST),
        MoveSouth => Some(SOUTH),
        MoveNorth => Some(NORTH),
        MoveAscend => Some(UP),
        MoveDescend => Some(DOWN),
        Mirror => Some(straight.map(i64::wrapping_neg)),
        RitualIfEw => unless_along(EAST),
        RitualIfNs => unless_along(SOUTH),
        RitualIfUd => unless_along(UP),
        Wander | Orient | Stride | Leap | Portal | RitualInvoke | RitualReturn | RitualWarp
        | RitualCycle | RitualSkip1 | RitualSkipN | RitualIfZero | RitualIfPos | RitualOath
        | Map | Filter | Reduce | BanishSelf | Cataclysm => None,
        _ => Some(straight),
    }
}
