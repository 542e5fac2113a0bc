//! Tokens to a [`Program`]: the cells, tiles and wizards that a run starts with.

mod fault;
mod layout;
mod listing;
mod program;
mod values;

use common::{Diagnostics, Source};

use layout::Layout;
pub use program::Program;
pub(crate) use program::Spawn;

/// Compiles source text, or reports all that is wrong with it.
///
/// ```
/// use bluewizards::{Source, compile};
///
/// let errors = compile(&Source::new("sum.bw", "5 3 ALCHEMY_AD")).unwrap_err();
/// assert_eq!(errors[0].hints(), ["did you mean `ALCHEMY_ADD`?"]);
/// ```
pub fn compile(source: &Source) -> Result<Program, Diagnostics> {
    Layout::new(source).lay_out()
}

/// Compiles text that is laid from `start` and may use the labels of an earlier program.
#[cfg(feature = "cli")]
pub(crate) fn compile_sequel(
    source: &Source,
    earlier: &Program,
    start: crate::space::Position,
) -> Result<Program, Diagnostics> {
    Layout::new(source).following(earlier, start).lay_out()
}
