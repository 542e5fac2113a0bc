//! How a game looks, as text or as pixels.
//!
//! [`Board`] is a game in letters. For pixels, take a [`Scene`] of it and let [`Tiles`] draw that,
//! with the set's [`Pictures`] or with plain shapes. The feature `images` adds PNG and GIF files.
//!
//! ```
//! use heromesh::render::{Board, Pictures, Scene, Tiles};
//! use heromesh::{Level, Machine, MemoryLoader, Settings, Source, compile};
//!
//! let rules = Source::new("yard.class", "($Floor (Density 1)) ($Hen Player)");
//! let program = compile(&rules, &MemoryLoader::new())?;
//! let level = Source::new("yard.txt", "D 3 1\nF $Floor\n2 1 $Hen 0 0 0 0 0");
//! let game = Machine::new(&Level::parse(&program, &level)?, &Settings::default());
//! assert_eq!(Board::of(&game).field(), [". @ ."]);
//!
//! let image = Tiles::new(&program, Pictures::default()).draw(&Scene::of(&game), 16);
//! assert_eq!((image.width(), image.height()), (48, 16));
//! assert_eq!(image.rgba().len(), 48 * 16 * 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod board;
#[cfg(feature = "images")]
mod encode;
mod glyphs;
mod image;
mod plain;
mod scene;
mod text;
mod tiles;

pub use board::Board;
#[cfg(feature = "images")]
pub use encode::GifWriter;
pub use glyphs::Glyphs;
pub use image::Image;
pub use scene::{Scene, Sprite};
pub use text::{Piece, Text};
pub use tiles::Tiles;

pub use crate::formats::pictures::{Bitmap, Pictures, palette};
