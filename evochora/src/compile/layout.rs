//! Items to cells: gives each instruction its place, then fills in the labels.

use std::collections::HashMap;

use common::text::grouped;

use super::files::{Files, Mistake};
use super::lower::{Argument, Item, Lowered, Origin};
use super::placement::Placement;
use super::program::{Code, Contents, Program};
use super::scopes::{LabelId, Scopes, Signature, Symbol};
use crate::Dialect;
use crate::instructions::Instruction;
use crate::shape::joined;
use crate::syntax::Term;
use crate::{Molecule, Shape};

/// How many more cells than the world has `.PLACE` may name.
const MAX_EXTRA_PLACED: u64 = 1 << 22;
const MAX_CODE_CELLS: usize = 1 << 22;

type Point = Vec<i64>;

/// What an included file cannot change for the file that includes it.
#[derive(Clone)]
struct Frame {
    /// What `.ORG` is relative to.
    base: Point,
    /// What `.PLACE` is relative to.
    anchor: Point,
    direction: Point,
}

struct Layout<'a> {
    shape: &'a Shape,
    files: &'a mut Files,
    position: Point,
    frame: Frame,
    outer_frames: Vec<Frame>,
    labels: Vec<Point>,
    /// The labels that wait for the next instruction.
    waiting: Vec<LabelId>,
    waiting_names: Vec<String>,
    /// For each cell that has code, the index of its instruction.
    taken: HashMap<u32, u32>,
    /// The index of the latest instruction that ran into another.
    last_overlap: Option<usize>,
    code: Vec<Code>,
    unlinked: Vec<(Vec<Argument>, Origin)>,
    placements: Vec<(Placement, common::Location)>,
    placed: u64,
}

pub(super) fn lay_out(lowered: Lowered, shape: &Shape, files: &mut Files) -> Program {
    let origin = vec![0; shape.dimensions()];
    let mut direction = origin.clone();
    direction[0] = 1;
    let mut layout = Layout {
        shape,
        files,
        position: origin.clone(),
        frame: Frame { base: origin.clone(), anchor: origin, direction },
        outer_frames: Vec::new(),
        labels: vec![Point::new(); lowered.scopes.label_count()],
        waiting: Vec::new(),
        waiting_names: Vec::new(),
        taken: HashMap::new(),
        last_overlap: None,
        code: Vec::new(),
        unlinked: Vec::new(),
        placements: Vec::new(),
        placed: 0,
    };
    for item in lowered.items {
        if !layout.files.gave_up() {
            layout.item(item);
        }
    }
    layout.bind_labels();
    layout.link(&lowered.scopes);
    Program::new(Contents {
        shape: shape.clone(),
        files: layout.files.count(),
        code: layout.code,
        placements: layout.placements,
    })
}

impl Layout<'_> {
    fn item(&mut self, item: Item) {
        match item {
            Item::Code(instruction, arguments, origin) => {
                self.instruction(instruction, arguments, origin)
            }
            Item::Label(label, name) => {
                self.waiting.push(label);
                self.waiting_names.extend(name.as_deref().map(str::to_owned));
            }
            Item::Org(vector) => {
                let axes = self.frame.base.iter().zip(vector);
                self.position = axes.map(|(base, offset)| base + i64::from(offset)).collect();
                self.frame.anchor = self.position.clone();
            }
            Item::Dir(vector) => self.frame.direction = vector.into_iter().map(i64::from).collect(),
            Item::Place(placement, origin) => self.place(placement, origin),
            Item::EnterFile => {
                self.outer_frames.push(self.frame.clone());
                self.frame.base = self.position.clone();
                self.frame.anchor = self.position.clone();
            }
            Item::LeaveFile => {
                if let Some(outer) = self.outer_frames.pop() {
                    self.frame = outer;
                }
            }
        }
    }

    fn bind_labels(&mut self) {
        for label in self.waiting.drain(..) {
            self.labels[label] = self.position.clone();
        }
    }

    fn refuse(&mut self, origin: Origin, message: String) {
        self.files.report(Mistake::new(origin.place, message), origin.chain);
        self.files.give_up();
    }

    fn instruction(&mut self, instruction: &Instruction, arguments: Vec<Argument>, origin: Origin) {
        self.bind_labels();
        let index = self.code.len() as u32;
        self.code.push(Code {
            labels: std::mem::take(&mut self.waiting_names),
            at: self.position.clone(),
            direction: self.frame.direction.clone(),
            molecules: vec![instruction.molecule(Dialect::One)],
            location: self.files.locate(origin.place),
        });
        self.unlinked.push((arguments, origin));
        let mut overlap = None;
        for _ in 0..instruction.length(Dialect::One, self.shape.dimensions()) {
            let cell = self.shape.cell(&self.position);
            overlap = overlap.or(self.taken.insert(cell, index).map(|earlier| (cell, earlier)));
            for (coordinate, step) in self.position.iter_mut().zip(&self.frame.direction) {
                *coordinate += step;
            }
        }
        if self.taken.len() > MAX_CODE_CELLS {
            let limit = grouped(MAX_CODE_CELLS as u64);
            self.refuse(origin, format!("a program may have at most {limit} cells of code"));
        } else if let Some((cell, earlier)) = overlap {
            self.report_overlap(cell, earlier as usize, origin);
        }
    }

    fn report_overlap(&mut self, cell: u32, earlier: usize, origin: Origin) {
        let this = self.code.len() - 1;
        // Once a row has run into other code, each instruction after it does too.
        if self.last_overlap.replace(this).is_some_and(|last| last + 1 == this) {
            return;
        }
        let at = joined(self.shape.coordinates(cell), "|");
        let other = self.code[earlier].location.clone();
        let mut mistake = Mistake::new(origin.place, format!("there is already code at {at}"))
            .map(|error| error.with_note("it comes from here", other));
        let mut axes = self.position.iter().zip(self.shape.extents());
        if axes.any(|(at, &extent)| !(0..=i64::from(extent)).contains(at)) {
            mistake = mistake.with_hint(format!("the code wraps around a world of {}", self.shape));
        }
        self.files.report(mistake, origin.chain);
    }

    fn place(&mut self, mut placement: Placement, origin: Origin) {
        self.placed = self.placed.saturating_add(placement.count());
        let limit = u64::from(self.shape.cell_count()) + MAX_EXTRA_PLACED;
        if self.placed > limit {
            let message =
                format!("`.PLACE` may fill at most {} cells in this world", grouped(limit));
            return self.refuse(origin, message);
        }
        placement.shift(&self.frame.anchor);
        self.placements.push((placement, self.files.locate(origin.place)));
    }

    fn link(&mut self, scopes: &Scopes) {
        for (index, (arguments, origin)) in
            std::mem::take(&mut self.unlinked).into_iter().enumerate()
        {
            for argument in arguments {
                if self.files.gave_up() {
                    return;
                }
                match self.cells_of(argument, scopes) {
                    Ok(cells) => self.code[index].molecules.extend(cells),
                    Err(mistake) => self.files.report(mistake, origin.chain),
                }
            }
        }
    }

    fn cells_of(&self, argument: Argument, scopes: &Scopes) -> Result<Vec<Molecule>, Mistake> {
        let label = match argument {
            Argument::Cell(molecule) => return Ok(vec![molecule]),
            Argument::Vector(vector) => {
                return Ok(vector.into_iter().map(Molecule::data).collect());
            }
            Argument::Generated(label) => label,
            Argument::Label(name, scope) => scopes.resolve(scope, &name, self.files)?.label,
            Argument::Callee(name, scope, passed) => {
                let symbol = scopes.resolve(scope, &name, self.files)?;
                entry_point(symbol, passed, &name, scopes, self.files)?
            }
        };
        Ok(self.labels[label].iter().map(|&at| Molecule::data(at as i32)).collect())
    }
}

/// Where a `CALL` goes, after checking what it passes.
fn entry_point(
    symbol: Symbol,
    passed: Option<Signature>,
    name: &Term,
    scopes: &Scopes,
    files: &Files,
) -> Result<LabelId, Mistake> {
    let procedure = symbol.procedure.map(|index| scopes.procedures[index]);
    let problem = match (procedure, passed) {
        (Some(called), Some(passed)) if called.signature != passed => {
            format!("takes {}, but is given {passed}", called.signature)
        }
        (None, Some(_)) => "is a label, and only a `.PROC` takes arguments".to_owned(),
        // Such a procedure works on the data stack, where a bare call has left its arguments.
        (Some(called), None)
            if called.signature.is_by_value_only() && !called.names_a_parameter =>
        {
            return Ok(called.body);
        }
        _ => return Ok(symbol.label),
    };
    let mistake = Mistake::new(name.place, format!("{} {problem}", files.quote(name)));
    Err(mistake.map(|error| error.with_note("defined here", files.locate(symbol.place))))
}
