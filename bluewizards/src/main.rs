//! The `bluewizards` command.

fn main() {}
