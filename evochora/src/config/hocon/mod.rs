//! A reader of HOCON, the format of the original's configuration.
//!
//! Substitutions are resolved on demand, so the parts of a file that are passed over may name
//! things that only the original knows, such as `${user.dir}`.

mod parse;
mod resolve;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;

use common::Location;

pub(super) use parse::Document;
pub(super) use resolve::Resolver;

/// How deep objects, lists, dotted keys and includes may nest.
const MAX_DEPTH: usize = 64;

/// A value with its substitutions made, and the place where it was written.
#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) at: Location,
    pub(super) value: Value,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Null,
    /// Also numbers and booleans, which HOCON converts from text when they are asked for.
    Text(String),
    List(Vec<Node>),
    /// Sorted by key.
    Object(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) key: String,
    pub(super) key_at: Location,
    pub(super) node: Node,
}
