//! Toroidal indexing.

use common::torus::{ShapeError, Torus, distance};
use proptest::prelude::*;

#[test]
fn the_first_axis_is_most_significant() {
    let torus = Torus::new(&[8, 64, 1024], u32::MAX).unwrap();
    assert_eq!(torus.index([1, -1, 1025]), (64 + 63) * 1024 + 1);
    assert_eq!(distance(1, 63, 64), 2);
}

#[test]
fn empty_and_oversized_worlds_are_refused() {
    assert_eq!(Torus::new(&[4, 0], 100), Err(ShapeError::Empty));
    assert_eq!(Torus::new(&[u32::MAX, u32::MAX], 100), Err(ShapeError::TooLarge(100)));
}

proptest! {
    #![proptest_config(xtask::seeded(256))]

    #[test]
    fn an_offset_is_a_step_on_each_axis(axes in prop::collection::vec((1..9u32, any::<i64>(), any::<i64>()), 1..6)) {
        let extents: Vec<_> = axes.iter().map(|axis| axis.0).collect();
        let torus = Torus::new(&extents, u32::MAX).unwrap();
        let start = torus.index(axes.iter().map(|axis| axis.1));
        prop_assert_eq!(torus.index(torus.coordinates(start).map(i64::from)), start);
        let stepped = axes.iter().enumerate().fold(start, |at, (n, axis)| torus.step(at, n, axis.2));
        prop_assert_eq!(torus.offset(start, axes.iter().map(|axis| axis.2)), stepped);
    }
}
