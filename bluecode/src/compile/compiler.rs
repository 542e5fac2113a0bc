//! The ways in to the assembler.

use common::text::counted;
use common::{Diagnostic, Diagnostics, Source, Span};

use super::assembler::Assembler;
use super::cell::Cell;
use super::errors::Errors;
use super::layout::{Layout, MAX_CELLS};
use super::program::Program;
use super::symbols::Parameters;
use crate::syntax;

/// Compiles a warrior for the standard parameters, or reports all that is wrong with it.
///
/// `MAX_WARLOC` belongs to a battle, so [`Machine::new`](crate::Machine::new) checks it.
pub fn compile(source: &Source) -> Result<Program, Diagnostics> {
    Compiler::default().compile(source)
}

/// Compiles a warrior that may have `max_warloc` cells, and points at the first cell too many.
pub fn compile_within(source: &Source, max_warloc: u32) -> Result<Program, Diagnostics> {
    Compiler::new(Parameters { max_warloc, ..Parameters::STANDARD }).compile(source)
}

/// Compiles warriors for one battle, whose parameters they may use as names.
///
/// [`Settings::compiler`](crate::Settings::compiler) makes one. The default has the standard
/// parameters, and allows any length.
///
/// ```
/// use bluecode::{Settings, Source, Span};
///
/// let source = Source::new("leaper", "far EQU BATTLE_SIZE/2 \n COPY far 0 2 \n JUMP far-1");
/// let compiler = Settings::default().with_battle_size(800).compiler();
/// assert_eq!(compiler.compile(&source)?.cells()[1].to_string(), "JUMP 399");
/// assert!(compiler.with_strict(true).compile(&source).is_err());
/// # Ok::<(), bluecode::Diagnostics>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Compiler {
    parameters: Parameters,
    max_cells: u32,
    strict: bool,
}

impl Default for Compiler {
    fn default() -> Self {
        Self::new(Parameters::STANDARD).with_any_length()
    }
}

impl Compiler {
    pub(crate) fn new(parameters: Parameters) -> Self {
        Self { parameters, max_cells: parameters.max_warloc, strict: false }
    }

    /// Sets the value of `WARRIORS`.
    #[must_use]
    pub fn with_warriors(self, warriors: usize) -> Self {
        Self { parameters: Parameters { warriors, ..self.parameters }, ..self }
    }

    /// Allows more cells than `MAX_WARLOC`.
    #[must_use]
    pub fn with_any_length(self) -> Self {
        Self { max_cells: MAX_CELLS, ..self }
    }

    /// Says whether to refuse all that goes beyond the manual.
    #[must_use]
    pub fn with_strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Compiles a warrior, or reports all that is wrong with it.
    pub fn compile(&self, source: &Source) -> Result<Program, Diagnostics> {
        let mut errors = Errors::new(source, self.strict);
        let [title, author] = ["name", "author"].map(|word| {
            let (mut first, what) = (None, format!("`;{word}`"));
            let tags = syntax::tags(source, word);
            for tag in tags.filter(|tag| tag.code.is_empty() && !tag.value.is_empty()) {
                errors.extension(tag.comment, &what);
                first.get_or_insert(tag.value);
            }
            first
        });
        let (cells, spans) = self.assemble(source, errors)?;
        let program = Program::new(source.name(), &cells).ok_or_else(|| {
            Diagnostic::error(format!("{} has no instruction", source.name()))
                .with_hint("a warrior starts at its first instruction; `JUMP 0` is enough")
                .at(source.locate(spans.first().copied().unwrap_or(Span::new(0, 0))))
        })?;
        Ok(program.with_source(source, spans).with_credits(title, author))
    }

    /// Compiles a memory map, which needs no instruction and may have any length.
    pub(crate) fn compile_map(self, source: &Source) -> Result<Vec<Cell>, Diagnostics> {
        Ok(self.with_any_length().assemble(source, Errors::new(source, self.strict))?.0)
    }

    /// The cells, and the place of each.
    fn assemble(
        &self,
        source: &Source,
        mut errors: Errors<'_>,
    ) -> Result<(Vec<Cell>, Vec<Span>), Diagnostics> {
        let lines = Layout::read(source)?;
        let Layout { cells, symbols, .. } = Layout::new(&lines, self.parameters, &mut errors)?;
        let spans = cells.iter().map(|cell| source.span_of(cell.text)).collect();
        if let Some(extra) = cells.get(self.max_cells as usize) {
            let length = counted(cells.len() as u64, "cell");
            let message = format!("the warrior has {length}, and MAX_WARLOC is {}", self.max_cells);
            errors.push(extra.text, || Diagnostic::error(message));
        }
        let cells = Assembler { symbols, errors: &mut errors }.cells(&cells);
        errors.into_result((cells, spans))
    }
}
