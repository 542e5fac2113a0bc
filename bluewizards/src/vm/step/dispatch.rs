//! What each opcode does: one line an opcode, with the longer ones in the modules beside this.

use std::ops::{BitAnd, BitOr, BitXor};

use super::flow::Flow;
use super::work::Worker;
use super::{control, land, peers};
use crate::instructions::Opcode;
use crate::space::{COMPASS, DOWN, EAST, NORTH, SOUTH, Shape, UP, WEST};
use crate::vm::kingdom::Kingdom;
use crate::vm::owl::Contents;
use crate::vm::wizard::{ArrayKind, Stack, Wizard};
use crate::vm::{arithmetic, output};

/// `RITUAL_CHAOS` gives a number below this.
pub(in crate::vm) const CHAOS_RANGE: u64 = 100;

/// Runs an opcode that touches only its wizard, and ends in a step or a jump. `None` means that it
/// is not one of the commonest of those, or found too few operands, and that nothing was done.
#[inline(always)]
pub(super) fn execute_simple(wizard: &mut Wizard, shape: Shape, opcode: Opcode) -> Option<Flow> {
    use Opcode::*;

    let stack = &mut wizard.stack;
    match opcode {
        AlchemyAdd => binary(stack, i64::wrapping_add)?,
        AlchemySub => binary(stack, i64::wrapping_sub)?,
        AlchemyMul => binary(stack, i64::wrapping_mul)?,
        AlchemyDiv => binary(stack, arithmetic::divide)?,
        AlchemyMod => binary(stack, arithmetic::modulo)?,
        AlchemyAbs => stack.replace(|[a]| [a.wrapping_abs()])?,
        AlchemyNeg => stack.replace(|[a]| [a.wrapping_neg()])?,
        AlchemyMin => binary(stack, i64::min)?,
        AlchemyMax => binary(stack, i64::max)?,
        AlchemyPow => binary(stack, arithmetic::power)?,

        RuneIsZero => stack.replace(|[a]| [arithmetic::is_zero(a)])?,
        RuneGt => binary(stack, arithmetic::greater)?,
        RuneAnd => binary(stack, i64::bitand)?,
        RuneOr => binary(stack, i64::bitor)?,
        RuneXor => binary(stack, i64::bitxor)?,
        RuneShl => binary(stack, arithmetic::shift_left)?,
        RuneShr => binary(stack, arithmetic::shift_right)?,

        InvClone => stack.replace(|[a]| [a, a])?,
        InvSwap => stack.replace(|[a, b]| [b, a])?,
        InvDrop => stack.replace(|[_]| [])?,
        InvNip => stack.replace(|[_, b]| [b])?,
        InvClone2 => stack.replace(|[a, b]| [a, b, a, b])?,
        InvOver => stack.replace(|[a, b]| [a, b, a])?,
        InvRot => stack.replace(|[a, b, c]| [b, c, a])?,
        InvDepth => stack.push(stack.len() as i64),

        MoveEast => wizard.direction = EAST,
        MoveWest => wizard.direction = WEST,
        MoveSouth => wizard.direction = SOUTH,
        MoveNorth => wizard.direction = NORTH,
        MoveAscend => wizard.direction = UP,
        MoveDescend => wizard.direction = DOWN,
        Mirror => wizard.direction = wizard.direction.map(i64::wrapping_neg),
        Orient => wizard.direction = stack.pop()?,

        Bind => stack.pop().map(|[name, value]| wizard.variables.bind(name, value))?,
        Fetch => stack.replace(|[name]| [wizard.variables.fetch(name)])?,
        Enqueue => stack.pop().map(|[value]| wizard.queue.push_back(value))?,
        Dequeue => stack.push(wizard.queue.pop_front().unwrap_or(0)),
        QueueDepth => stack.push(wizard.queue.len() as i64),

        RitualWarp => return control::warp(wizard, shape),
        RitualIfZero => return control::branch(wizard, shape, |value| value == 0),
        RitualIfPos => return control::branch(wizard, shape, |value| value > 0),
        RitualCycle => return control::cycle(wizard, shape),

        MyName => stack.push(wizard.id as i64),
        Meditate => {}
        _ => return None,
    }
    Some(Flow::Step)
}

impl Kingdom {
    /// Runs any opcode for a wizard. `None` means too few operands, and that nothing was done.
    #[inline(always)]
    pub(in crate::vm) fn execute(&mut self, index: usize, opcode: Opcode) -> Option<Flow> {
        use Opcode::*;

        let (wizard, world) = (&mut self.living[index], &mut self.world);
        let (shape, here, sender) = (world.shape, wizard.position, wizard.id);
        let (stack, apples, pack) = (&mut wizard.stack, &mut wizard.apples, &mut wizard.pack);
        let mut worker = Worker { position: here, role: wizard.role, apples, pack, world };
        match opcode {
            DivineTime => stack.push(self.tick as i64),
            MyMaker => stack.push(wizard.parent.unwrap_or(0) as i64),
            MyApples => stack.push(wizard.apples.count()),
            MyRole | DivineRole => stack.push(wizard.role.id()),
            Wander => wizard.direction = COMPASS[self.chaos.index(COMPASS.len())],
            RitualChaos => stack.push(self.chaos.below(CHAOS_RANGE) as i64),

            Stride => return control::stride(wizard, shape),
            Leap => return stack.pop().map(|to| control::jump(wizard, shape.reduce(to))),
            Portal => return stack.pop().map(|by| control::jump(wizard, shape.offset(here, by))),
            RitualSkip1 => return Some(control::skip(wizard, shape, 1)),
            RitualSkipN => return stack.pop().map(|[n]| control::skip(wizard, shape, n)),
            RitualIfEw => return Some(control::skip_if_along(wizard, shape, EAST)),
            RitualIfNs => return Some(control::skip_if_along(wizard, shape, SOUTH)),
            RitualIfUd => return Some(control::skip_if_along(wizard, shape, UP)),
            RitualInvoke => return control::invoke(wizard, shape),
            RitualReturn => return Some(control::go_back(wizard, shape)),
            RitualSigil => control::mark_sigil(wizard, shape),
            RitualOath => return control::oath(wizard, shape),
            Map => return control::call_array(wizard, shape, ArrayKind::Map),
            Filter => return control::call_array(wizard, shape, ArrayKind::Filter),
            Reduce => return control::call_array(wizard, shape, ArrayKind::Reduce),
            AwaitOmen => return control::await_omen(wizard),
            React => control::react(wizard, shape)?,
            Fork | SummonClone => return Some(Flow::Fork),
            BanishSelf => return Some(Flow::Banish),
            Cataclysm => return Some(Flow::Cataclysm),

            ProphecyNum => stack.pop().map(|[value]| output::number(&mut self.output, value))?,
            ProphecyChar => stack.pop().map(|[code]| output::character(&mut self.output, code))?,
            ProphecyStr => output::string(&mut self.output, stack)?,

            ScribeCopy => stack.push(world.underfoot(here)),
            ScribeRead => stack.push(worker.take_tile()),
            ScribeWrite => stack.pop().map(|[tile]| world.set_underfoot(here, tile))?,
            ScribeMark => land::mark(wizard, world)?,
            ScribeErase => world.write(shape.spot_at(stack.pop()?), 0, wizard.role),
            ScribeSig => stack.replace(|centre| [land::signature(world, centre)])?,
            DivineScan => stack.push(land::scan(world, shape.offset(here, wizard.direction))),
            DivineSense => stack.replace(|by| [world.read(shape.spot(here, by))])?,
            DivineTerrain => stack.push(land::terrain(world.underfoot(here))),
            DivineTool => stack.replace(|[id]| [worker.holds(id).into()])?,

            AppleCollect => worker.collect_apple(),
            AppleDrop => worker.drop_apple(),
            HarvestTree => stack.push(worker.harvest()),
            Chop => stack.push(worker.chop()),
            Mine => stack.push(worker.mine()),
            PlantTree => worker.plant(),
            Craft => stack.pop().map(|[id]| worker.craft(id))?,
            Repair => stack.pop().map(|[id]| worker.repair(id))?,
            Trade => stack.pop().map(|[price, id]| worker.trade(price, id))?,
            ChangeRole => peers::change_role(wizard)?,

            SendOwl => {
                let [to, value, radius] = stack.pop()?;
                self.post(here, radius, Contents::Value { to, value });
            }
            ScreamOwl => {
                let [value, radius] = stack.pop()?;
                self.post(here, radius, Contents::Scream { sender, value });
            }
            SendApple => self.send_apples(index)?,
            ConjureOwl => stack.pop().map(|operands| self.conjure_owl(index, operands))?,
            RecallOwls => self.owls.retain(|owl| owl.owner != sender),
            DivineOwls => {
                stack.push(self.owls.iter().filter(|owl| owl.owner == sender).count() as i64)
            }
            DivinePeers => self.divine_peers(index)?,
            RoleSense => self.sense_role(index)?,
            KingdomPop => self.push_total(index, |_| 1),
            KingdomApples => self.push_total(index, |wizard| wizard.apples.mortal().unwrap_or(0)),
            KingdomGold => self.push_total(index, peers::gold),
            KingdomEvent => stack.push(self.last_event.map_or(0, |event| event.id())),

            AlchemyAdd | AlchemySub | AlchemyMul | AlchemyDiv | AlchemyMod | AlchemyAbs
            | AlchemyNeg | AlchemyMin | AlchemyMax | AlchemyPow | RuneIsZero | RuneGt | RuneAnd
            | RuneOr | RuneXor | RuneShl | RuneShr | InvClone | InvSwap | InvDrop | InvNip
            | InvClone2 | InvOver | InvRot | InvDepth | MoveEast | MoveWest | MoveSouth
            | MoveNorth | MoveAscend | MoveDescend | Mirror | Orient | Bind | Fetch | Enqueue
            | Dequeue | QueueDepth | RitualWarp | RitualIfZero | RitualIfPos | RitualCycle
            | MyName | Meditate => return execute_simple(wizard, shape, opcode),
        }
        Some(Flow::Step)
    }
}

#[inline(always)]
fn binary(stack: &mut Stack, function: impl FnOnce(i64, i64) -> i64) -> Option<()> {
    stack.replace(|[a, b]| [function(a, b)])
}
