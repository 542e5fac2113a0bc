//! The `bluecode` command.

fn main() {}
