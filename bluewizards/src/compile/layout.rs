//! Moving the cursor and laying cells.

use std::collections::HashMap;
use std::sync::Arc;

use common::{Diagnostics, Source, Span};

use super::error::{LayoutError, Problem, unknown_label};
use super::program::{Image, Program, Spawn};
use super::values;
use crate::instructions::Opcode;
use crate::instructions::constants::{self, MAX_WIZARDS};
use crate::space::{Cell, Paged, Position, Shape, Spot};
use crate::syntax::{Atom, Kind, Setting, Word, Words};

#[derive(Clone, Copy, Default)]
struct Cursor {
    /// It may be outside the world, which is a fault only once something is put there.
    position: Position,
    on_ground: bool,
    margin: u32,
    /// Whether anything was laid since the last `@`; until then `|` is ignored.
    has_laid: bool,
    /// Whether its place is wrong and has been reported, so that one fault makes one error.
    lost: bool,
}

impl Cursor {
    fn at((position, on_ground): (Position, bool)) -> Self {
        Self { position, on_ground, margin: position[2], ..Self::default() }
    }

    fn next_row(&mut self) {
        if self.has_laid {
            self.position[1] = self.position[1].saturating_add(1);
            self.position[2] = self.margin;
        }
    }
}

struct Label<'a> {
    name: &'a str,
    /// `None` if the definition was at fault.
    address: Option<u32>,
    /// `None` if it comes from an earlier program, and may be defined again.
    definition: Option<Span>,
}

/// A program in the making.
pub(super) struct Layout<'a> {
    source: &'a Source,
    image: Image,
    errors: Diagnostics,
    cursor: Cursor,
    /// The cursor to go back to after `NB Subroutine at N:`.
    before_subroutine: Cursor,
    is_first_token: bool,
    /// Whether the world exists already, as it does for a line of the REPL.
    is_following: bool,
    tile_origins: Paged<Span>,
    /// In the order of their definitions, with an index by name.
    labels: Vec<Label<'a>>,
    label_indices: HashMap<&'a str, usize>,
    references: Vec<(&'a str, Option<Spot>)>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self {
            source,
            image: Image {
                source: source.clone(),
                shape: Shape::default(),
                cells: Paged::default(),
                tiles: Paged::default(),
                spawns: Vec::new(),
                declares_wizards: false,
                labels: Vec::new(),
                origins: Paged::default(),
            },
            errors: Diagnostics::new(),
            cursor: Cursor::default(),
            before_subroutine: Cursor::default(),
            is_first_token: true,
            is_following: false,
            tile_origins: Paged::default(),
            labels: Vec::new(),
            label_indices: HashMap::new(),
            references: Vec::new(),
        }
    }

    pub(super) fn following(mut self, earlier: &'a Program, shape: Shape, start: Position) -> Self {
        self.image.shape = shape;
        for (address, name) in &earlier.image.labels {
            let index = self.label_index(name);
            self.labels[index].address = Some(*address);
        }
        self.cursor = Cursor::at((start, false));
        self.is_following = true;
        self
    }

    pub(super) fn lay_out(mut self) -> Result<Program, Diagnostics> {
        let source = self.source;
        for token in Words::new(source.text()) {
            match token.map(|token| self.place(token)) {
                Ok(Ok(())) => {}
                Ok(Err(error)) => {
                    self.errors.push_with(|| error.diagnostic(source, self.is_following))
                }
                Err(error) => self.errors.push_with(|| error.diagnostic(source)),
            }
            self.is_first_token = false;
        }
        self.resolve_labels();
        self.image.declares_wizards = !self.image.spawns.is_empty();
        if !self.image.declares_wizards {
            self.image.spawns.push(Spawn::at([0; 3]));
        }
        self.errors.sort();
        let image = Arc::new(self.image);
        self.errors.into_result(Program { image })
    }

    fn place(&mut self, Word { text, kind }: Word<'a>) -> Result<(), LayoutError<'a>> {
        match kind {
            Kind::Number(value) => self.lay(text, Cell::Number(value))?,
            Kind::Blank => self.lay(text, Cell::Blank)?,
            Kind::Name => self.lay(text, named(text)?)?,
            Kind::Quoted(name) => {
                let opcode =
                    Opcode::named(name).ok_or(LayoutError(text, Problem::UnknownOpcode))?;
                self.lay(text, Cell::Number(opcode.reads_as()))?;
            }
            Kind::Text(characters) => self.lay_string(text, &characters)?,
            Kind::Reference => {
                let spot = self.claim(text)?;
                self.references.push((text, spot));
            }
            Kind::Definition(name) => self.define(text, name)?,
            Kind::Cursor(atoms) => self.move_cursor(text, &atoms)?,
            Kind::NextRow => self.cursor.next_row(),
            Kind::SubroutineStart(address) => {
                self.before_subroutine = self.cursor;
                self.move_cursor(text, &[address])?;
            }
            Kind::SubroutineEnd => self.cursor = self.before_subroutine,
            Kind::World(_) if self.is_following => {
                return Err(LayoutError(text, Problem::WorldExists));
            }
            Kind::World(_) if !self.is_first_token => {
                return Err(LayoutError(text, Problem::WorldNotFirst));
            }
            Kind::World(sides) => self.image.shape = values::shape(text, &sides)?,
            Kind::Wizard(settings) => self.spawn(text, &settings)?,
        }
        Ok(())
    }

    fn move_cursor(&mut self, token: &'a str, atoms: &[Atom<'a>]) -> Result<(), LayoutError<'a>> {
        self.cursor.lost = true;
        self.cursor = Cursor::at(values::place(token, atoms, self.image.shape)?);
        Ok(())
    }

    /// Takes the spot under the cursor for a token, and moves on. A lost cursor has none.
    fn claim(&mut self, token: &'a str) -> Result<Option<Spot>, LayoutError<'a>> {
        let Some(position) = self.position(token)? else {
            return Ok(None);
        };
        self.cursor.position[2] += 1;
        self.cursor.has_laid = true;
        let shape = self.image.shape;
        let (origins, index, spot): (_, _, fn(u32) -> Spot) = if self.cursor.on_ground {
            (&mut self.tile_origins, shape.tile(position), Spot::Tile)
        } else {
            (&mut self.image.origins, shape.address(position), Spot::Cell)
        };
        let first = origins.get(index);
        if first != Span::default() {
            self.cursor.lost = true;
            return Err(LayoutError(token, Problem::LaidTwice(first)));
        }
        origins.set(index, self.source.span_of(token));
        Ok(Some(spot(index)))
    }

    /// The cursor's position, checked against the world. A lost cursor has none.
    fn position(&mut self, token: &'a str) -> Result<Option<Position>, LayoutError<'a>> {
        if self.cursor.lost {
            Ok(None)
        } else if self.image.shape.contains(self.cursor.position) {
            Ok(Some(self.cursor.position))
        } else {
            self.cursor.lost = true;
            Err(LayoutError(token, Problem::Outside(self.image.shape)))
        }
    }

    fn require_layer(&self, token: &'a str) -> Result<(), LayoutError<'a>> {
        if self.cursor.on_ground && !self.cursor.lost {
            return Err(LayoutError(token, Problem::OnGround));
        }
        Ok(())
    }

    fn lay(&mut self, token: &'a str, cell: Cell) -> Result<(), LayoutError<'a>> {
        if let Cell::Opcode(_) = cell {
            self.require_layer(token)?;
        }
        let spot = self.claim(token)?;
        self.put(spot, cell);
        Ok(())
    }

    fn put(&mut self, spot: Option<Spot>, cell: Cell) {
        match spot {
            Some(Spot::Cell(address)) => self.image.cells.set(address, cell),
            Some(Spot::Tile(index)) => self.image.tiles.set(index, cell.value()),
            None => {}
        }
    }

    fn lay_string(&mut self, token: &'a str, characters: &str) -> Result<(), LayoutError<'a>> {
        let mut count = 0;
        for character in characters.chars() {
            self.lay(token, Cell::Number(u32::from(character).into()))?;
            count += 1;
        }
        self.lay(token, Cell::Number(count))
    }

    fn label_index(&mut self, name: &'a str) -> usize {
        *self.label_indices.entry(name).or_insert_with(|| {
            self.labels.push(Label { name, address: None, definition: None });
            self.labels.len() - 1
        })
    }

    fn define(&mut self, token: &'a str, name: &'a str) -> Result<(), LayoutError<'a>> {
        let index = self.label_index(name);
        if let Some(first) = self.labels[index].definition {
            return Err(LayoutError(token, Problem::DefinedTwice(first)));
        }
        self.labels[index].definition = Some(self.source.span_of(token));
        self.require_layer(token)?;
        self.labels[index].address = self.position(token)?.map(|at| self.image.shape.address(at));
        Ok(())
    }

    fn spawn(&mut self, token: &'a str, settings: &[Setting<'a>]) -> Result<(), LayoutError<'a>> {
        self.require_layer(token)?;
        if self.image.spawns.len() == MAX_WIZARDS {
            return Err(LayoutError(token, Problem::TooManyWizards));
        }
        let mut spawn = Spawn::at(self.position(token)?.unwrap_or_default());
        for setting in settings {
            values::apply(setting, &mut spawn)?;
        }
        self.image.spawns.push(spawn);
        Ok(())
    }

    fn resolve_labels(&mut self) {
        for (name, spot) in std::mem::take(&mut self.references) {
            match self.label_indices.get(name) {
                Some(&index) => {
                    let address = self.labels[index].address.unwrap_or(0);
                    self.put(spot, Cell::Number(address.into()));
                }
                None => {
                    let known = self.labels.iter().map(|label| label.name);
                    self.errors.push_with(|| unknown_label(self.source, name, known));
                }
            }
        }
        let placed = |label: &Label| Some((label.address?, label.name.to_owned()));
        self.image.labels = self.labels.iter().filter_map(placed).collect();
        self.image.labels.sort();
    }
}

fn named(name: &str) -> Result<Cell, LayoutError<'_>> {
    let opcode = Opcode::named(name).map(Cell::Opcode);
    opcode
        .or_else(|| constants::named(name).map(Cell::Number))
        .ok_or(LayoutError(name, Problem::UnknownName))
}
