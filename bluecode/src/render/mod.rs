//! A battle as marks, text or pixels, and with the `images` feature as an animated GIF.
//!
//! ```
//! use bluecode::{Machine, Settings, Source, compile, render};
//!
//! let imp = compile(&Source::new("imp", "COPY 1 0"))?;
//! let settings = Settings::default().with_battle_size(12).with_places([2]);
//! let mut machine = Machine::new(&[imp], &settings)?;
//! machine.run(5);
//!
//! assert_eq!(render::text(&machine, [], 6), "··▒▒▒▒\n▒>····\n");
//! let picture = render::Picture::new(&machine, []);
//! assert_eq!(picture.pixels().len(), picture.width() * picture.height());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "images")]
mod animation;
mod font;
mod marks;
mod picture;

#[cfg(feature = "images")]
pub use animation::write_gif;
pub use marks::{Kind, Mark, colour, marks, text};
pub use picture::Picture;
