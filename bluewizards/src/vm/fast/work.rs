//! Using apples and the pack within a stretch, although meals and omens are settled only at its end.

use crate::instructions::constants::Item;
use crate::instructions::recipes::{item_recipe, structure_recipe};
use crate::instructions::{Opcode, Role};
use crate::vm::step::{PLANTING_PRICE, Worker};
use crate::vm::wizard::Apples;

/// The ticks of a stretch.
#[derive(Clone, Copy)]
pub(super) struct Period {
    /// The tick before its first.
    pub(super) start: u64,
    /// Nobody may run past this tick. It only ever moves nearer.
    pub(super) horizon: u64,
    /// The tick at whose end the first random omen comes.
    pub(super) first_omen: u64,
}

/// What is still to be settled when a wizard takes some turn.
#[derive(Clone, Copy)]
pub(super) struct Backlog {
    /// The meals that have not been taken from its apples.
    pub(super) eaten: i64,
    /// It can pay or gain this many apples, and neither starve by the horizon nor saturate. The
    /// meals then make no difference to the deed.
    leeway: u64,
    /// Whether an omen has come, so that gold, essence and the last event may be out of date.
    pub(super) has_omens: bool,
}

impl Backlog {
    #[inline(always)]
    pub(super) fn at(tick: u64, period: Period, apples: Apples, role: Role) -> Self {
        let meals_until = |tick: u64| role.meal() * (tick - period.start) as i64;
        let (eaten, leeway) = apples.mortal().map_or((0, u64::MAX), |count| {
            let leeway = (count - meals_until(period.horizon) - 1).min(i64::MAX - count);
            (meals_until(tick - 1), leeway.max(0) as u64)
        });
        Self { eaten, leeway, has_omens: tick > period.first_omen }
    }

    /// Whether an opcode does just what it would with everything settled. Its operands are at the
    /// end of the pair.
    #[inline(always)]
    pub(super) fn allows(self, opcode: Opcode, [price, id]: [i64; 2]) -> bool {
        use Opcode::*;

        let is_settled = |item| !(self.has_omens && matches!(item, Item::Gold | Item::Essence));
        let can_spare = |apples: i64| apples.unsigned_abs() <= self.leeway;
        match opcode {
            ScribeRead | Chop | Mine => true,
            MyApples => self.eaten == 0,
            AppleCollect | AppleDrop | HarvestTree => can_spare(1),
            PlantTree => can_spare(PLANTING_PRICE),
            Trade => can_spare(price) && Item::from_id(id).is_none_or(is_settled),
            DivineTool => Item::from_id(id).is_none_or(is_settled),
            Repair | KingdomEvent => !self.has_omens,
            Craft => match Item::from_id(id).and_then(item_recipe) {
                Some(recipe) => recipe.iter().all(|&(_, item)| is_settled(item)),
                // A structure may be a barrier.
                None => structure_recipe(id).is_none(),
            },
            _ => false,
        }
    }
}

/// Runs an opcode that [`Backlog::allows`], and gives what it pushes, or else 0.
#[inline(never)]
pub(super) fn perform(mut worker: Worker, opcode: Opcode, [price, id]: [i64; 2]) -> i64 {
    use Opcode::*;

    match opcode {
        DivineTool => return worker.holds(id).into(),
        ScribeRead => return worker.take_tile(),
        HarvestTree => return worker.harvest(),
        Chop => return worker.chop(),
        Mine => return worker.mine(),
        AppleCollect => worker.collect_apple(),
        AppleDrop => worker.drop_apple(),
        PlantTree => worker.plant(),
        Craft => worker.craft(id),
        Repair => worker.repair(id),
        Trade => worker.trade(price, id),
        _ => unreachable!("{opcode} is not compiled as work"),
    }
    0
}
