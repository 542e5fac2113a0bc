//! The `evochora` command.

fn main() {}
