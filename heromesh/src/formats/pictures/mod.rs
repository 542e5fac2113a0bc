//! The pictures of a set, decoded.

mod bitmap;
mod derived;
mod drawn;
mod gallery;
pub mod palette;
#[cfg(test)]
mod tests;

pub use bitmap::Bitmap;
pub(crate) use bitmap::Picture;
pub(crate) use drawn::{MAX_SIZES, encode};
pub use gallery::Pictures;
