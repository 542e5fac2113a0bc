//! Stepping back.

use std::cell::Cell;
use std::rc::Rc;

use common::{History, Rewind};
use proptest::prelude::*;

const END: u64 = 1_000_000;

/// Sums the positions that it passes, and counts the steps that it ever takes.
#[derive(Default)]
struct Sum {
    position: u64,
    sum: u64,
    work: Rc<Cell<u64>>,
}

impl Rewind for Sum {
    type Saved = (u64, u64);

    fn position(&self) -> u64 {
        self.position
    }

    fn run_to(&mut self, position: u64) {
        let steps = position.min(END) - self.position;
        self.sum += steps * (2 * self.position + steps + 1) / 2;
        self.position += steps;
        self.work.set(self.work.get() + steps);
    }

    fn save(&self) -> (u64, u64) {
        (self.position, self.sum)
    }

    fn restore(&mut self, saved: &(u64, u64)) {
        (self.position, self.sum) = *saved;
    }
}

#[test]
fn stepping_back_costs_little_however_long_the_run() {
    let mut history = History::new(Sum::default(), 16, 24);
    history.seek(END);
    assert!(history.step_back());
    let before = history.now().work.get();
    (0..10_000).for_each(|_| assert!(history.step_back()));
    assert!(history.now().work.get() - before < 10_000 * 64);
    history.restart();
    assert!(!history.step_back());
}

proptest! {
    #![proptest_config(xtask::seeded(64))]

    #[test]
    fn any_order_of_seeks_gives_the_state_of_that_position(
        targets in prop::collection::vec(0..END + END / 4, 1..40),
        spacing in 1..5000u64,
        capacity in 0..12usize,
    ) {
        let mut history = History::new(Sum::default(), spacing, capacity);
        for target in targets {
            history.seek(target);
            let reached = target.min(END);
            prop_assert_eq!(history.now().save(), (reached, reached * (reached + 1) / 2));
        }
    }
}
