//! What each turn touches, which decides whether a wizard may take it ahead of the others.

use super::work::Backlog;
use crate::instructions::Opcode;
use crate::space::{Cell, Spot};
use crate::vm::wizard::Wizard;
use crate::vm::world::World;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    /// It changes only what a checkpoint saves of the wizard, and reads nothing that another
    /// wizard, a meal or an omen can have changed within the stretch.
    Private,
    /// It also uses the world, the output or the random numbers, so it must come in its turn.
    Shared,
    /// It needs the whole kingdom at its tick, and so ends the stretch.
    Exclusive,
}

/// The access of the turn that a wizard takes next, if its cell stays as it is.
#[inline]
pub(super) fn of_turn(wizard: &Wizard, cell: Cell, world: &World, backlog: Backlog) -> Access {
    let access = match cell {
        Cell::Void => Access::Exclusive,
        Cell::Blank | Cell::Number(_) => Access::Private,
        Cell::Opcode(opcode) => of_opcode(opcode, wizard, world, backlog),
    };
    // Fetching a cell and stepping off it read the world too, unless neither can change.
    if access == Access::Private && (world.has_barriers() || !world.is_pinned(wizard.position)) {
        return Access::Shared;
    }
    access
}

#[inline]
fn of_opcode(opcode: Opcode, wizard: &Wizard, world: &World, backlog: Backlog) -> Access {
    use Opcode::*;

    let writing = |spot, value| {
        if world.is_quiet(spot, value) { Access::Shared } else { Access::Exclusive }
    };
    let if_allowed = |access| {
        let from_top = |depth| wizard.stack().iter().nth_back(depth).copied().unwrap_or(0);
        if backlog.allows(opcode, [1, 0].map(from_top)) { access } else { Access::Exclusive }
    };
    match opcode {
        AlchemyAdd | AlchemySub | AlchemyMul | AlchemyDiv | AlchemyMod | AlchemyAbs
        | AlchemyNeg | AlchemyMin | AlchemyMax | AlchemyPow | RuneIsZero | RuneGt | RuneAnd
        | RuneOr | RuneXor | RuneShl | RuneShr | InvClone | InvSwap | InvDrop | InvNip
        | InvClone2 | InvOver | InvRot | InvDepth | MoveEast | MoveWest | MoveSouth | MoveNorth
        | MoveAscend | MoveDescend | Mirror | Orient | Stride | Leap | Portal | RitualInvoke
        | RitualReturn | RitualWarp | RitualCycle | RitualSkip1 | RitualSkipN | RitualIfZero
        | RitualIfPos | RitualIfEw | RitualIfNs | RitualIfUd | RitualSigil | RitualOath | Map
        | Filter | Reduce | Bind | Fetch | Enqueue | Dequeue | QueueDepth | Meditate
        | DivineTime | MyName | MyMaker | MyRole | DivineRole | KingdomPop | DivineOwls => {
            Access::Private
        }

        Wander | RitualChaos | ProphecyStr | ProphecyNum | ProphecyChar | ScribeCopy
        | ScribeRead | ScribeSig | DivineScan | DivineSense | DivineTerrain => Access::Shared,
        ScribeWrite => wizard.stack().last().map_or(Access::Private, |&value| {
            writing(Spot::Tile(world.shape.tile(wizard.position)), value)
        }),
        ScribeMark => match wizard.stack().last_chunk() {
            Some(&[layer, row, column, value]) => {
                writing(world.shape.spot_at([layer, row, column]), value)
            }
            None => Access::Private,
        },
        ScribeErase => match wizard.stack().last_chunk() {
            Some(&at) => writing(world.shape.spot_at(at), 0),
            None => Access::Private,
        },

        MyApples | DivineTool | Craft | Repair | KingdomEvent => if_allowed(Access::Private),
        AppleCollect | AppleDrop | HarvestTree | Chop | Mine | PlantTree | Trade => {
            if_allowed(Access::Shared)
        }

        // These look at other wizards, or change what will happen to somebody.
        DivinePeers | RoleSense | KingdomApples | KingdomGold | SendOwl | ScreamOwl | SendApple
        | ConjureOwl | RecallOwls | Fork | SummonClone | BanishSelf | Cataclysm | AwaitOmen
        | React | ChangeRole => Access::Exclusive,
    }
}
