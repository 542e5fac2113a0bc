//! A machine and its programs as text that is safe to show in a terminal.
//!
//! ```
//! use conch::{Machine, Settings, Source, render};
//!
//! let program = conch::compile(&Source::new("p.conch", "DECR Z\nSET OUT0 Z"))?;
//! let mut machine = Machine::new(&[program], &Settings::default());
//! machine.run(u64::MAX);
//!
//! let text = render::machine(&machine).to_string();
//! assert!(text.starts_with("finished in 8 cycles, 2 steps\n"));
//! assert!(text.ends_with("OUT0   [-1]\n"));
//! # Ok::<(), conch::Diagnostics>(())
//! ```

mod source;
mod state;

pub use source::{SourceRow, source_line, source_rows};
pub(crate) use state::show_values;
pub use state::{Text, Tone, event, machine};
