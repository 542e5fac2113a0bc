//! Toroidal indexing.

use common::torus::{distance, wrap};
use proptest::prelude::*;

proptest! {
    #![proptest_config(xtask::seeded(256))]

    #[test]
    fn a_distance_is_the_shorter_way_round(from in any::<i32>(), by in -50..=50i64, extent in 100..999u32) {
        let (from, to) = (wrap(from.into(), extent), wrap(i64::from(from) + by, extent));
        prop_assert!(from < extent && to < extent);
        prop_assert_eq!(i64::from(distance(from, to, extent)), by.abs());
    }
}
