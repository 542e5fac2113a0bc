//! What each opcode does: one line an opcode, with the longer deeds in the modules beside this.

use std::ops::{BitAnd, BitOr, BitXor};

use super::{CHAOS_RANGE, Flow, kingdom, land, rituals};
use crate::instructions::Opcode;
use crate::space::{COMPASS, DOWN, EAST, NORTH, SOUTH, UP, WEST};
use crate::vm::owls::Contents;
use crate::vm::wizard::{ArrayKind, Stack};
use crate::vm::{Machine, Wizard, alchemy, output};

/// Runs an opcode that touches only its wizard, and is followed by a step. `None` means that it is
/// not one of those, or found too few operands, and that nothing was done.
#[inline(always)]
pub(super) fn calculate(wizard: &mut Wizard, opcode: Opcode) -> Option<()> {
    use Opcode::*;

    let stack = &mut wizard.stack;
    match opcode {
        AlchemyAdd => binary(stack, i64::wrapping_add)?,
        AlchemySub => binary(stack, i64::wrapping_sub)?,
        AlchemyMul => binary(stack, i64::wrapping_mul)?,
        AlchemyDiv => binary(stack, alchemy::divide)?,
        AlchemyMod => binary(stack, alchemy::modulo)?,
        AlchemyAbs => stack.replace(|[a]| [a.wrapping_abs()])?,
        AlchemyNeg => stack.replace(|[a]| [a.wrapping_neg()])?,
        AlchemyMin => binary(stack, i64::min)?,
        AlchemyMax => binary(stack, i64::max)?,
        AlchemyPow => binary(stack, alchemy::power)?,

        RuneIsZero => stack.replace(|[a]| [alchemy::is_zero(a)])?,
        RuneGt => binary(stack, alchemy::greater)?,
        RuneAnd => binary(stack, i64::bitand)?,
        RuneOr => binary(stack, i64::bitor)?,
        RuneXor => binary(stack, i64::bitxor)?,
        RuneShl => binary(stack, alchemy::shift_left)?,
        RuneShr => binary(stack, alchemy::shift_right)?,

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

        Meditate => {}
        _ => return None,
    }
    Some(())
}

impl Machine {
    /// Runs any opcode for a wizard. `None` means too few operands, and that nothing was done.
    #[inline(always)]
    pub(super) fn execute(&mut self, index: usize, opcode: Opcode) -> Option<Flow> {
        use Opcode::*;

        let (wizard, world) = (&mut self.living[index], &mut self.world);
        let (shape, here, sender) = (world.shape, wizard.position, wizard.id);
        let stack = &mut wizard.stack;
        match opcode {
            DivineTime => stack.push(self.tick as i64),
            MyName => stack.push(wizard.id as i64),
            MyMaker => stack.push(wizard.parent.unwrap_or(0) as i64),
            MyApples => stack.push(wizard.apples.count()),
            MyRole | DivineRole => stack.push(wizard.role.id()),
            Wander => wizard.direction = COMPASS[self.chaos.index(COMPASS.len())],
            RitualChaos => stack.push(self.chaos.below(CHAOS_RANGE) as i64),

            RitualWarp => return rituals::warp(wizard, shape),
            RitualIfZero => return rituals::branch(wizard, shape, |value| value == 0),
            RitualIfPos => return rituals::branch(wizard, shape, |value| value > 0),
            RitualCycle => return rituals::cycle(wizard, shape),
            Stride => return rituals::stride(wizard, shape),
            Leap => return stack.pop().map(|to| Flow::Jump(shape.reduce(to))),
            Portal => return stack.pop().map(|by| Flow::Jump(shape.offset(here, by))),
            RitualSkip1 => return Some(rituals::skip(wizard, shape, 1)),
            RitualSkipN => return stack.pop().map(|[n]| rituals::skip(wizard, shape, n)),
            RitualIfEw => return Some(rituals::skip_if_along(wizard, shape, EAST)),
            RitualIfNs => return Some(rituals::skip_if_along(wizard, shape, SOUTH)),
            RitualIfUd => return Some(rituals::skip_if_along(wizard, shape, UP)),
            RitualInvoke => return rituals::invoke(wizard, shape),
            RitualReturn => return Some(rituals::go_back(wizard, shape)),
            RitualSigil => rituals::mark_sigil(wizard, shape),
            RitualOath => return rituals::oath(wizard),
            Map => return rituals::call_array(wizard, shape, ArrayKind::Map),
            Filter => return rituals::call_array(wizard, shape, ArrayKind::Filter),
            Reduce => return rituals::call_array(wizard, shape, ArrayKind::Reduce),
            AwaitOmen => return rituals::await_omen(wizard),
            React => rituals::react(wizard, shape)?,
            Fork | SummonClone => return Some(Flow::Fork),
            BanishSelf => return Some(Flow::Banish),
            Cataclysm => return Some(Flow::Cataclysm),

            ProphecyNum => stack.pop().map(|[value]| output::number(&mut self.output, value))?,
            ProphecyChar => stack.pop().map(|[code]| output::character(&mut self.output, code))?,
            ProphecyStr => output::string(&mut self.output, stack)?,

            ScribeCopy => stack.push(world.underfoot(here)),
            ScribeRead => land::take_tile(wizard, world),
            ScribeWrite => stack.pop().map(|[tile]| world.set_underfoot(here, tile))?,
            ScribeMark => land::mark(wizard, world)?,
            ScribeErase => world.write(shape.spot_at(stack.pop()?), 0, wizard.role),
            ScribeSig => stack.replace(|centre| [land::signature(world, centre)])?,
            DivineScan => land::scan(wizard, world),
            DivineSense => stack.replace(|by| [world.read(shape.spot(here, by))])?,
            DivineTerrain => stack.push(land::terrain(world.underfoot(here))),
            DivineTool => land::divine_tool(wizard)?,

            AppleCollect => land::collect_apple(wizard, world),
            AppleDrop => land::drop_apple(wizard, world),
            HarvestTree => land::harvest(wizard, world),
            Chop => land::chop(wizard, world),
            Mine => land::mine(wizard, world),
            PlantTree => land::plant(wizard, world),
            Craft => land::craft(wizard, world)?,
            Repair => land::repair(wizard)?,
            Trade => land::trade(wizard, world)?,
            ChangeRole => kingdom::change_role(wizard)?,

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
            KingdomGold => self.push_total(index, kingdom::gold),
            KingdomEvent => stack.push(self.last_event.map_or(0, |event| event.id())),
            _ => calculate(wizard, opcode)?,
        }
        Some(Flow::Step)
    }
}

#[inline(always)]
fn binary(stack: &mut Stack, function: impl FnOnce(i64, i64) -> i64) -> Option<()> {
    stack.replace(|[a, b]| [function(a, b)])
}
