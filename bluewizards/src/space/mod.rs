//! The geometry and storage that the compiler and the machine share.

mod cell;
mod paged;
mod place;
mod shape;

pub use cell::Cell;
pub(crate) use paged::Paged;
pub(crate) use place::Place;
pub(crate) use shape::{COMPASS, DOWN, EAST, NORTH, SOUTH, UP, WEST};
pub(crate) use shape::{Coordinate, Position, Shape, ShapeError, Spot, Vector, lies_along};
