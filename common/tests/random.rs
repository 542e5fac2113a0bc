//! Seeded streams.

use common::Rng;
use proptest::prelude::*;

/// Every stored seed depends on these numbers, so they must never change.
#[test]
fn a_seed_keeps_its_numbers() {
    let mut rng = Rng::new(42, 7);
    let drawn = (rng.next_u32(), rng.below(1000), rng.between(-5, 5), rng.fraction());
    insta::assert_compact_debug_snapshot!(drawn);
}

#[test]
fn neighbouring_seeds_and_streams_start_evenly() {
    let mut counts = [0; 6];
    for seed in 0..100 {
        for stream in 0..60 {
            counts[Rng::new(seed, stream).index(6)] += 1;
        }
    }
    assert!(counts.iter().all(|count| (900..1100).contains(count)), "{counts:?}");
}

proptest! {
    #![proptest_config(xtask::seeded(256))]

    #[test]
    fn draws_stay_in_range(seed: u64, low: i64, high: i64) {
        let mut rng = Rng::new(seed, 0);
        prop_assert!((low..=high.max(low)).contains(&rng.between(low, high)));
        prop_assert_eq!(rng.below(0), 0);
    }
}
