//! The first pass, which repeats the blocks, gives each cell its index and defines the names.

use std::collections::HashMap;
use std::ops::Range;

use common::text::grouped;
use common::{Diagnostic, Source};

use super::errors::{Errors, locate};
use super::symbols::{Parameters, Place, Scope, Symbol, Symbols};
use crate::syntax::{self, Content, Directive, Keyword, Line, Statement, SyntaxError};

/// The most cells in one source. It also bounds the names, the directives and the repetitions.
pub(crate) const MAX_CELLS: u32 = 1_000_000;
const MAX_COUNT: usize = MAX_CELLS as usize;

/// The deepest that blocks may nest.
const MAX_NESTING: usize = 16;

/// A cell that has its index, but not yet its numbers.
pub(super) struct Placed<'a> {
    pub statement: &'a Result<Statement<'a>, SyntaxError<'a>>,
    pub text: &'a str,
    pub scope: Scope,
}

pub(super) struct Layout<'a> {
    pub cells: Vec<Placed<'a>>,
    pub symbols: Symbols<'a>,
    lines: &'a [Line<'a>],
    /// For the line of each `FOR`, that of its `ROF`.
    ends: HashMap<usize, usize>,
    constants: Vec<(&'a str, Scope)>,
    repetitions: usize,
}

impl<'a> Layout<'a> {
    /// Parses a source, but refuses a flood before it takes up memory.
    pub(super) fn read(source: &'a Source) -> Result<Vec<Line<'a>>, Diagnostic> {
        let (mut lines, mut labels, mut contents) = (Vec::new(), 0, 0);
        for line in syntax::parse(source) {
            labels += line.labels.len();
            contents += usize::from(line.content.is_some());
            if labels.max(contents) > MAX_COUNT {
                return Err(too_many(source, line.text));
            }
            lines.push(line);
        }
        Ok(lines)
    }

    /// An error that leaves no layout is returned, and the others go to `errors`.
    pub(super) fn new(
        lines: &'a [Line<'a>],
        parameters: Parameters,
        errors: &mut Errors<'_>,
    ) -> Result<Self, Diagnostic> {
        errors.expanding = lines.iter().any(|line| line.directive().is_some());
        let mut layout = Self {
            cells: Vec::with_capacity(lines.len()),
            symbols: Symbols::new(parameters),
            lines,
            ends: match_blocks(lines, errors.source)?,
            constants: Vec::new(),
            repetitions: 0,
        };
        layout.place(0..lines.len(), Scope::FILE, errors)?;
        layout.check_constants(errors);
        Ok(layout)
    }

    fn place(
        &mut self,
        range: Range<usize>,
        scope: Scope,
        errors: &mut Errors<'_>,
    ) -> Result<(), Diagnostic> {
        let mut index = range.start;
        while index < range.end {
            let line = &self.lines[index];
            self.define_labels(line, scope, errors);
            match &line.content {
                Some(Content::Cell(statement)) => {
                    self.cells.push(Placed { statement, text: line.text, scope });
                }
                Some(Content::Directive(directive)) => {
                    errors.extension(directive.word, &format!("`{}`", directive.word));
                    if let Err(error) = directive.value {
                        errors.push_syntax(line.text, error);
                    }
                    match self.ends.get(&index) {
                        Some(&end) => {
                            self.repeat(directive, index + 1..end, scope, errors)?;
                            index = end;
                        }
                        None => self.define_constant(directive, scope, errors),
                    }
                }
                None => {}
            }
            if self.cells.len().max(self.symbols.len()) > MAX_COUNT {
                return Err(too_many(errors.source, line.text));
            }
            index += 1;
        }
        Ok(())
    }

    fn define_labels(&mut self, line: &Line<'a>, scope: Scope, errors: &mut Errors<'_>) {
        for label in &line.labels {
            self.symbols.define(scope, label, Symbol::Label(self.cells.len()), errors);
        }
    }

    fn define_constant(
        &mut self,
        directive: &'a Directive<'a>,
        scope: Scope,
        errors: &mut Errors<'_>,
    ) {
        let Some(name) = directive.name else {
            return errors.push(directive.written, || {
                Diagnostic::error("the constant has no name").with_hint("write `name EQU value`")
            });
        };
        let (term, written) = (directive.value.as_ref().ok(), directive.written);
        self.symbols.define(scope, name, Symbol::Constant { term, written }, errors);
        self.constants.push((name, scope));
    }

    /// Places the `body` of a block as many times as its `FOR` says.
    fn repeat(
        &mut self,
        head: &Directive<'a>,
        body: Range<usize>,
        scope: Scope,
        errors: &mut Errors<'_>,
    ) -> Result<(), Diagnostic> {
        let place = Place { scope, cell: None, alone: false };
        let term = head.value.as_ref().ok();
        let count = term.and_then(|term| self.symbols.evaluate(term, head.written, place, errors));
        let count = count.map_or(0, |(count, _)| count);
        if count < 0 {
            errors.push(head.written, || {
                Diagnostic::error(format!("a block cannot be repeated {count} times"))
            });
        }
        let end = &self.lines[body.end];
        let bytes = end.text.as_ptr().addr() - head.name.unwrap_or(head.word).as_ptr().addr();
        for counter in 1..=count {
            self.repetitions += 1;
            if self.repetitions > MAX_COUNT {
                let limit = grouped(MAX_CELLS.into());
                let message = format!("blocks may be repeated at most {limit} times in all");
                return Err(Diagnostic::error(message).at(locate(errors.source, head.written)));
            }
            if self.symbols.expand(bytes, head.written, errors).is_none() {
                break;
            }
            let inner = self.symbols.scope_within(scope);
            if let Some(name) = head.name {
                self.symbols.define(inner, name, Symbol::Counter(counter), errors);
            }
            self.place(body.clone(), inner, errors)?;
            self.define_labels(end, inner, errors);
        }
        Ok(())
    }

    /// Reports the faults of each constant, since no cell may use it.
    fn check_constants(&mut self, errors: &mut Errors<'_>) {
        for &(name, scope) in &self.constants {
            self.symbols.check(name, scope, errors);
        }
    }
}

fn match_blocks(lines: &[Line<'_>], source: &Source) -> Result<HashMap<usize, usize>, Diagnostic> {
    let (mut ends, mut open) = (HashMap::new(), Vec::new());
    for (index, line) in lines.iter().enumerate() {
        if line.directive().is_some_and(|directive| directive.keyword == Keyword::For) {
            if open.len() == MAX_NESTING {
                let message = format!("blocks may nest at most {MAX_NESTING} deep");
                return Err(Diagnostic::error(message).at(locate(source, line.text)));
            }
            open.push(index);
        } else if let Some(start) = open.pop_if(|_| syntax::is_block_end(line.text)) {
            ends.insert(start, index);
        }
    }
    match open.pop() {
        Some(start) => Err(Diagnostic::error("this block is never closed")
            .with_hint("end it with `ROF` on a line of its own")
            .at(locate(source, lines[start].text))),
        None => Ok(ends),
    }
}

fn too_many(source: &Source, text: &str) -> Diagnostic {
    let limit = grouped(MAX_CELLS.into());
    Diagnostic::error(format!("a file may have at most {limit} cells, and as many names"))
        .at(locate(source, text))
}
