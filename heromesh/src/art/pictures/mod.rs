//! The pictures of a set, decoded.

mod bitmap;
mod derived;
mod drawn;
mod gallery;
pub(crate) mod palette;
#[cfg(test)]
mod tests;

pub(crate) use bitmap::Bitmap;
pub(crate) use drawn::{MAX_SIZES, encode};
pub(crate) use gallery::Gallery;
