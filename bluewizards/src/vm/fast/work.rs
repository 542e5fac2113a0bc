//! Using apples and the pack within a stretch, although meals and omens are settled only at its end.

use crate::instructions::Opcode;
use crate::instructions::constants::Item;
use crate::instructions::recipes::{item_recipe, structure_recipe};
use crate::vm::step::Worker;
use crate::vm::wizard::Apples;

/// Which of a wizard's belongings are as the complete step would have them at some turn.
#[derive(Clone, Copy)]
pub(super) struct Settled {
    /// An immortal has no meals to settle, and cannot starve sooner for what it pays.
    apples: bool,
    /// Gold, essence and the last event are right until the stretch passes its first omen.
    pub(super) omens: bool,
}

impl Settled {
    #[inline(always)]
    pub(super) fn at(tick: u64, apples: Apples, first_omen: u64) -> Self {
        Self { apples: apples == Apples::Immortal, omens: tick <= first_omen }
    }

    /// Whether an opcode uses only what is settled. `id` is its last operand, if it has any.
    #[inline(always)]
    pub(super) fn allows(self, opcode: Opcode, id: i64) -> bool {
        use Opcode::*;

        let is_settled = |item| self.omens || !matches!(item, Item::Gold | Item::Essence);
        match opcode {
            ScribeRead | Chop | Mine => true,
            MyApples | AppleCollect | AppleDrop | HarvestTree | PlantTree => self.apples,
            DivineTool => Item::from_id(id).is_none_or(is_settled),
            Trade => self.apples && Item::from_id(id).is_none_or(is_settled),
            Repair | KingdomEvent => self.omens,
            Craft => match Item::from_id(id).and_then(item_recipe) {
                Some(recipe) => recipe.iter().all(|&(_, item)| is_settled(item)),
                // A structure may be a barrier.
                None => structure_recipe(id).is_none(),
            },
            _ => false,
        }
    }
}

/// Runs an opcode that [`Settled::allows`], and gives what it pushes, or else 0.
#[inline(never)]
pub(super) fn perform(mut worker: Worker, opcode: Opcode, [price, id]: [i64; 2]) -> i64 {
    use Opcode::*;

    match opcode {
        MyApples => return worker.apples.count(),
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
