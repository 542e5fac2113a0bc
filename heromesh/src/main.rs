//! The `heromesh` command.

fn main() {}
