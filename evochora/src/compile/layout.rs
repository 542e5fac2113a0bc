//! Items to cells: gives each instruction its place, then fills in the labels.

use common::text::grouped;

use super::code_map::CodeMap;
use super::files::{Files, Mistake};
use super::full_names::{FullNames, label_value};
use super::items::{Argument, Item, Lowered, Origin};
use super::placement::Placement;
use super::program::{Code, Contents, Program};
use super::resolve::Target;
use super::scopes::{LabelId, ScopeId, Scopes, Signature};
use crate::instructions::Operand;
use crate::shape::joined;
use crate::syntax::Term;
use crate::{Dialect, Molecule, MoleculeType, Shape, Topology};

/// How many more cells than the world has `.PLACE` may name.
const MAX_EXTRA_PLACED: u64 = 1 << 22;
const MAX_CODE_CELLS: usize = 1 << 22;

type Point = Vec<i64>;

/// What an included file cannot change for the file that includes it.
#[derive(Clone)]
struct Frame {
    /// What `.ORG` is relative to.
    base: Point,
    /// What `.PLACE` is relative to: the base, or in dialect 1 the last `.ORG`.
    anchor: Point,
    direction: Point,
}

struct Layout<'a> {
    shape: &'a Shape,
    dialect: Dialect,
    scopes: &'a Scopes,
    /// Empty in dialect 1.
    full_names: FullNames,
    files: &'a mut Files,
    position: Point,
    frame: Frame,
    outer_frames: Vec<Frame>,
    /// Where dialect 1's labels are.
    labels: Vec<Point>,
    /// Those that wait for the next instruction.
    waiting: Vec<LabelId>,
    taken: CodeMap,
    /// The index of the latest instruction that ran into another.
    last_overlap: Option<usize>,
    code: Vec<Code>,
    /// The operands of each instruction, with its index in `code`.
    unlinked: Vec<(usize, Vec<Argument>, Origin)>,
    placements: Vec<(Placement, common::Location)>,
    placed: u64,
}

pub(super) fn lay_out(
    lowered: Lowered,
    shape: &Shape,
    topology: Topology,
    files: &mut Files,
) -> Program {
    let origin = vec![0; shape.dimensions()];
    let mut direction = origin.clone();
    direction[0] = 1;
    let (dialect, Lowered { items, scopes }) = (files.dialect(), lowered);
    let mut layout = Layout {
        shape,
        dialect,
        scopes: &scopes,
        full_names: match dialect {
            Dialect::One => FullNames::default(),
            Dialect::Two => FullNames::of(&scopes),
        },
        files,
        position: origin.clone(),
        frame: Frame { base: origin.clone(), anchor: origin, direction },
        outer_frames: Vec::new(),
        labels: vec![Point::new(); scopes.labels.len()],
        waiting: Vec::new(),
        taken: CodeMap::new(shape.clone(), topology),
        last_overlap: None,
        code: Vec::new(),
        unlinked: Vec::new(),
        placements: Vec::new(),
        placed: 0,
    };
    for item in items {
        if !layout.files.gave_up() {
            layout.item(item);
        }
    }
    layout.bind_labels();
    layout.link();
    Program::new(Contents {
        dialect,
        files: layout.files.count(),
        code: layout.code,
        map: layout.taken,
        placements: layout.placements,
    })
}

impl Layout<'_> {
    fn item(&mut self, item: Item) {
        match item {
            Item::Code(instruction, arguments, origin) => {
                let labels = self.bind_labels();
                let length = instruction.length(self.dialect, self.shape.dimensions());
                self.unlinked.push((self.code.len(), arguments, origin));
                self.code(labels, instruction.molecule(self.dialect), length, origin);
            }
            Item::Label(label, _) if self.dialect == Dialect::One => self.waiting.push(label),
            Item::Label(label, origin) => {
                let name = self.full_names.name(label);
                let molecule = Molecule::new(MoleculeType::Label, label_value(name));
                self.code(vec![name.to_owned()], molecule, 1, origin);
            }
            Item::Org(vector) => {
                let axes = self.frame.base.iter().zip(vector);
                self.position = axes.map(|(base, offset)| base + i64::from(offset)).collect();
                if self.dialect == Dialect::One {
                    self.frame.anchor = self.position.clone();
                }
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

    /// Puts the waiting labels here, and gives the names that they have.
    fn bind_labels(&mut self) -> Vec<String> {
        let mut names = Vec::new();
        for label in self.waiting.drain(..) {
            self.labels[label] = self.position.clone();
            names.extend(self.scopes.labels[label].1.as_deref().map(str::to_owned));
        }
        names
    }

    fn refuse(&mut self, origin: Origin, message: String) {
        self.files.report(Mistake::new(origin.place, message), origin.chain);
        self.files.give_up();
    }

    /// Takes the cells of an instruction or a label. The operands are filled in by linking.
    fn code(&mut self, labels: Vec<String>, first: Molecule, length: usize, origin: Origin) {
        let index = self.code.len() as u32;
        self.code.push(Code {
            labels,
            at: self.position.clone(),
            direction: self.frame.direction.clone(),
            molecules: vec![first],
            target: None,
            location: self.files.locate(origin.place),
        });
        let mut overlap = None;
        for _ in 0..length {
            if let Some(earlier) = self.taken.insert(&self.position, index) {
                overlap.get_or_insert_with(|| (self.position.clone(), earlier));
            }
            for (coordinate, step) in self.position.iter_mut().zip(&self.frame.direction) {
                *coordinate += step;
            }
        }
        if self.taken.len() > MAX_CODE_CELLS {
            let limit = grouped(MAX_CODE_CELLS as u64);
            self.refuse(origin, format!("a program may have at most {limit} cells of code"));
        } else if let Some((at, earlier)) = overlap {
            self.report_overlap(&at, earlier as usize, origin);
        }
    }

    fn report_overlap(&mut self, at: &[i64], earlier: usize, origin: Origin) {
        let this = self.code.len() - 1;
        // Once a row has run into other code, each instruction after it does too.
        if self.last_overlap.replace(this).is_some_and(|last| last + 1 == this) {
            return;
        }
        let at = match self.taken.cell(at) {
            Some(cell) => joined(self.shape.coordinates(cell), "|"),
            None => joined(at, "|"),
        };
        let other = self.code[earlier].location.clone();
        let mut mistake = Mistake::new(origin.place, format!("there is already code at {at}"))
            .map(|error| error.with_note("it comes from here", other));
        let mut axes = self.position.iter().zip(self.shape.extents());
        let is_past_edge = axes.any(|(at, &extent)| !(0..=i64::from(extent)).contains(at));
        if is_past_edge && self.taken.topology == Topology::Torus {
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

    fn link(&mut self) {
        for (index, arguments, origin) in std::mem::take(&mut self.unlinked) {
            for argument in arguments {
                if self.files.gave_up() {
                    return;
                }
                if let Err(mistake) = self.fill_in(index, argument) {
                    self.files.report(mistake, origin.chain);
                }
            }
        }
    }

    /// Adds an operand's cells to an instruction.
    fn fill_in(&mut self, index: usize, argument: Argument) -> Result<(), Mistake> {
        let (label, operand) = match argument {
            Argument::Cell(molecule) => {
                self.code[index].molecules.push(molecule);
                return Ok(());
            }
            Argument::Vector(vector) => {
                self.code[index].molecules.extend(vector.into_iter().map(Molecule::data));
                return Ok(());
            }
            Argument::Generated(label) => (label, Operand::Label),
            Argument::Label(name, scope, operand) => {
                (self.scopes.target(scope, &name, self.files)?.label, operand)
            }
            Argument::Callee(name, scope, passed) => {
                (self.entry_point(&name, scope, passed)?, Operand::Label)
            }
        };
        let Code { molecules, target, .. } = &mut self.code[index];
        if self.dialect == Dialect::One {
            molecules.extend(self.labels[label].iter().map(|&at| Molecule::data(at as i32)));
            return Ok(());
        }
        // As a vector, a label is its key and then empty cells.
        let end = molecules.len() + operand.cells(self.dialect, self.shape.dimensions());
        let name = self.full_names.name(label);
        molecules.push(Molecule::new(MoleculeType::LabelRef, label_value(name)));
        molecules.resize(end, Molecule::EMPTY);
        *target = (operand == Operand::Label).then(|| name.to_owned());
        Ok(())
    }

    /// Where a `CALL` goes, after checking what it passes.
    fn entry_point(
        &self,
        name: &Term,
        scope: ScopeId,
        passed: Option<Signature>,
    ) -> Result<LabelId, Mistake> {
        let (scopes, files) = (self.scopes, &*self.files);
        let Target { label, procedure, place } = match scopes.target(scope, name, files) {
            Ok(target) => target,
            Err(mistake) => {
                let bare = name.name().filter(|_| passed.is_none());
                let hidden = bare.and_then(|name| self.full_names.find(scopes, scope, name, files));
                return hidden.ok_or(mistake);
            }
        };
        let problem = match (procedure.map(|index| scopes.procedures[index]), passed) {
            (Some(called), Some(passed)) if called.signature != passed => {
                format!("takes {}, but is given {passed}", called.signature)
            }
            (None, Some(_)) => "is a label, and only a `.PROC` takes arguments".to_owned(),
            // Such a procedure works on the data stack, where a bare call has left its arguments.
            (Some(called), None)
                if called.signature.is_by_value_only() && !called.names_a_parameter =>
            {
                return Ok(called.body.unwrap_or(label));
            }
            _ => return Ok(label),
        };
        let mistake = Mistake::new(name.place, format!("{} {problem}", files.quote(name)));
        Err(mistake.map(|error| error.with_note("defined here", files.locate(place))))
    }
}
