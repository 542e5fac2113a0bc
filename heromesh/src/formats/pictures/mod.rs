//! The pictures of a set, decoded.

mod bitmap;
mod derived;
mod drawn;
mod gallery;
pub mod palette;
mod sheet;
#[cfg(test)]
mod tests;

pub use bitmap::Bitmap;
pub(crate) use bitmap::{Orientation, Picture};
pub(crate) use drawn::{MAX_SIZES, check_name, encode};
pub use gallery::Pictures;
pub(crate) use sheet::{Sheet, add_size_for_original};
