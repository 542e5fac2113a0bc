//! A machine as plain text.
//!
//! ```
//! use bluewizards::{Machine, Settings, Source, compile, render};
//!
//! let source = Source::new("bank.bw", "6 7 ALCHEMY_MUL . @GROUND,1,0 WATER TREE_VALUE");
//! let mut machine = Machine::new(&compile(&source)?, &Settings::default());
//! machine.run(2);
//!
//! assert_eq!(render::layer(&machine, 0, 0..2, 0..4), " 6    7   @*    ·\n ~~~~ Tree\n");
//! assert_eq!(render::stack(machine.living()[0].stack(), 8), "[6 7]");
//! # Ok::<(), bluewizards::Diagnostics>(())
//! ```

mod grid;
mod state;

pub use grid::{GLYPH_WIDTH, Marker, Terrain, glyph, layer, markers};
pub use state::{coordinate, direction, event, holdings, role, stack, tile_name};
