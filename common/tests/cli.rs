//! What the commands share.
#![cfg(feature = "cli")]

use common::cli::{ColourDepth, Control, Pace};

#[test]
fn a_pace_carries_fractions_of_a_step_and_stops_on_a_step_key() {
    let mut pace = Pace::new(4);
    pace.apply(Control::PlayPause);
    pace.apply(Control::Faster);
    assert_eq!((0..31).map(|_| pace.steps_due(Pace::FRAME)).sum::<u64>(), 8);
    pace.apply(Control::Step);
    assert_eq!(pace.to_string(), "paused, 8/s");
}

#[test]
fn a_terminal_of_256_colours_gets_the_nearest() {
    let index = |rgb| ColourDepth::Indexed.colour(rgb, Some, |_, _, _| None);
    assert_eq!([[255, 0, 0], [90, 140, 250], [60; 3]].map(index), [196, 69, 237].map(Some));
}
