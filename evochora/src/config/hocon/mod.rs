//! A reader of HOCON, the format of the original's configuration.
//!
//! Substitutions are resolved on demand, so the parts of a file that are passed over may name
//! things that only the original knows, such as its Java system properties.

mod include;
mod parse;
mod print;
mod properties;
mod resolve;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;

pub(super) use include::{first_found, spellings};
pub(super) use parse::Document;
pub(super) use print::quoted;
pub(super) use resolve::{Entry, Node, Resolver, Value, as_list};
pub(super) use tree::Key;
