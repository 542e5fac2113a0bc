//! A machine as pixels or letters, and a program as a drawing.
//!
//! Pictures show the plane of axes 0 and 1. The `images` feature encodes them as PNG and GIF.
//!
//! ```
//! use evochora::render::{Camera, Ink};
//! use evochora::{Machine, MemoryLoader, Settings, Source, compile};
//!
//! let shape = "4x2".parse()?;
//! let source = Source::new("fed.evo", "SYNC\n.PLACE ENERGY:5 3|1");
//! let mut machine = Machine::new(&shape, &Settings::default())?;
//! machine.spawn(&compile(&source, &shape, &MemoryLoader::new())?, &[0, 0], 100)?;
//!
//! let camera = Camera::new(&shape, &[], 4).ok_or("the slice does not fit")?;
//! let pixels = camera.pixels(&machine);
//! assert_eq!(camera.size(), [4, 2]);
//! assert_eq!((pixels[0], pixels[1], pixels[7]), (Ink::POINTER, Ink::EMPTY, Ink::ENERGY));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "images")]
mod images;
mod ink;
mod layout;
mod letters;
mod view;

#[cfg(feature = "images")]
pub use images::Film;
pub use ink::Ink;
pub use layout::{DrawError, draw};
pub use letters::{LEGEND, glyph, word};
pub use view::{Camera, View, plane_size};
