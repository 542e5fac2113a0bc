//! Tokens to a [`Program`]: the cells, tiles and wizards that a run starts with.

mod error;
mod foreign;
mod layout;
mod listing;
mod program;
mod values;

use common::{Diagnostics, Source};

use crate::space::{Position, Shape};
use layout::Layout;
pub use program::{Program, Spawn};

/// Compiles source text, or reports all that is wrong with it.
///
/// ```
/// use bluewizards::{Source, compile};
///
/// let errors = compile(&Source::new("sum.bw", "40 2 ALCHEMY_AD")).unwrap_err();
/// assert_eq!(errors[0].hints(), ["did you mean `ALCHEMY_ADD`?"]);
/// ```
pub fn compile(source: &Source) -> Result<Program, Diagnostics> {
    Layout::new(source)
        .lay_out()
        .map_err(|errors| foreign::j_script(source).map_or(errors, Into::into))
}

/// Compiles text that is laid from `start` in a world that exists, and may use the labels of an earlier program.
pub(crate) fn compile_following(
    source: &Source,
    earlier: &Program,
    shape: Shape,
    start: Position,
) -> Result<Program, Diagnostics> {
    Layout::new(source).following(earlier, shape, start).lay_out()
}
