//! The five languages behind one interface, for the playground's page.
//!
//! Each language has a module that implements `Language` on its public API. The types that cross to
//! the page derive `Tsify`, so the page is checked against them.

mod bluecode;
mod bluewizards;
mod conch;
mod editor;
mod evochora;
mod frame;
mod heromesh;
mod language;
mod problem;
mod project;
mod runner;
mod session;

pub use session::{Session, decode};
