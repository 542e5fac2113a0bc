//! Changing a set: adding, replacing and removing levels, storing pictures, and recording solutions.
//!
//! An [`Editor`] works in memory, and gives the new contents of the set's files. With the feature
//! `files`, `update` and `save_solutions` write them to disk, under a lock and atomically.
//!
//! ```
//! use heromesh::edit::{Editor, Overwrite};
//! use heromesh::import::Reader;
//! use heromesh::{MemoryLoader, PuzzleSet, SetFiles, Source, Verdict};
//!
//! let rules = "($Floor (Density 1)) ($Hen Player Input (Rook Move))
//!              ($Corn (Arrivals InPlace) (ARRIVED WinLevel))";
//! let loader = MemoryLoader::new().with("yard.class", rules);
//! let mut editor = Editor::open(&SetFiles::open(&loader, "yard")?)?;
//!
//! let grid = "heromesh grid 1\n@ = $Floor $Hen\nc = $Corn\nlevel \"Supper\"\n@c\nsolution RIGHT";
//! let levels = Reader::new(editor.set().program()).read(&Source::new("yard.grid", grid))?;
//! assert_eq!(editor.import(&levels, Overwrite::Nothing)?.added(), [1]);
//!
//! let changes = editor.changes()?.into_iter();
//! let saved = changes.fold(loader.clone(), |loader, (path, bytes)| loader.with(path, bytes));
//! assert_eq!(PuzzleSet::load(&saved, "yard")?.verify(1), Verdict::Ok(1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod editor;
mod levels;
mod pictures;
mod report;
#[cfg(feature = "files")]
mod saving;
mod sketch;
mod solutions;
mod sync;

pub use editor::{Editor, Overwrite};
pub(crate) use pictures::warn_of_missing;
pub use report::Report;
#[cfg(feature = "files")]
pub(crate) use saving::lock;
#[cfg(feature = "files")]
pub use saving::{save_solutions, update};
pub use sketch::{Brush, Sketch};
pub use solutions::Saved;
