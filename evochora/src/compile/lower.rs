//! Lines to items: checks operands, resolves registers, and collects labels.

use std::collections::BTreeMap;

use super::calls::OpenProcedure;
use super::expand::{Expanded, LineKind};
use super::files::{Chain, Files, Mistake};
use super::operands;
use super::placement::Placement;
use super::scopes::{LabelId, ScopeId, Scopes, Signature, Symbol};
use super::substitute::MAX_DEPTH;
use crate::Dialect;
use crate::instructions::{Bank, Instruction, LOCATION_REGISTERS, Operand, Operation, Register};
use crate::syntax::{Name, Place, Statement, Term};
use crate::{Molecule, Shape};

/// The statement that an item comes from.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) place: Place,
    pub(super) chain: Chain,
}

pub(super) enum Item {
    Code(&'static Instruction, Vec<Argument>, Origin),
    /// With its name, unless the compiler made it.
    Label(LabelId, Option<Name>),
    Org(Vec<i32>),
    Dir(Vec<i32>),
    Place(Placement, Origin),
    EnterFile,
    LeaveFile,
}

pub(super) enum Argument {
    Cell(Molecule),
    Vector(Vec<i32>),
    /// A label that the compiler made.
    Generated(LabelId),
    Label(Term, ScopeId),
    /// The target of a `CALL`, with what the call passes unless it is bare.
    Callee(Term, ScopeId, Option<Signature>),
}

pub(super) struct Lowered {
    pub(super) items: Vec<Item>,
    pub(super) scopes: Scopes,
}

#[derive(Clone, Copy)]
pub(super) enum AnyRegister {
    Value(Register),
    Location(usize),
}

pub(super) enum BlockKind {
    File,
    Scope,
    Procedure(OpenProcedure),
}

/// A file, scope or procedure that has not ended yet.
pub(super) struct Block {
    pub(super) kind: BlockKind,
    pub(super) scope: ScopeId,
    pub(super) aliases: BTreeMap<Name, AnyRegister>,
    origin: Origin,
}

pub(super) struct Lowering<'a> {
    pub(super) shape: &'a Shape,
    pub(super) files: &'a mut Files,
    pub(super) scopes: Scopes,
    pub(super) blocks: Vec<Block>,
    pub(super) items: Vec<Item>,
    pub(super) origin: Origin,
    macro_names: Vec<Name>,
}

pub(super) fn lower(expanded: Expanded, shape: &Shape, files: &mut Files) -> Lowered {
    let place = Place { file: Files::MAIN, span: common::Span::default() };
    let mut lowering = Lowering {
        shape,
        scopes: Scopes::new(files.count()),
        files,
        blocks: Vec::new(),
        items: Vec::new(),
        origin: Origin { place, chain: None },
        macro_names: expanded.macro_names,
    };
    for line in expanded.lines {
        lowering.origin.chain = line.chain;
        if let Err(mistake) = lowering.line(line.kind) {
            lowering.files.report(mistake, line.chain);
        }
        if lowering.files.gave_up() {
            lowering.items.clear();
            break;
        }
    }
    let Lowering { items, scopes, .. } = lowering;
    Lowered { items, scopes }
}

impl Lowering<'_> {
    fn line(&mut self, kind: LineKind) -> Result<(), Mistake> {
        match kind {
            LineKind::Label(name) => self.label(&name, None).map(drop),
            LineKind::Statement(statement) => self.statement(&statement),
            LineKind::EnterFile(file) => {
                self.items.push(Item::EnterFile);
                let scope = self.scopes.open_file(file);
                self.open(BlockKind::File, scope)
            }
            LineKind::LeaveFile => {
                self.items.push(Item::LeaveFile);
                self.leave_file();
                Ok(())
            }
        }
    }

    pub(super) fn scope(&self) -> ScopeId {
        self.blocks.last().map_or(0, |block| block.scope)
    }

    pub(super) fn open(&mut self, kind: BlockKind, scope: ScopeId) -> Result<(), Mistake> {
        // Files count too, and may by themselves be as deep as the expansion allows.
        if self.blocks.len() > 2 * MAX_DEPTH {
            self.files.give_up();
            let message =
                format!("scopes, procedures and files nest more than {} deep", 2 * MAX_DEPTH);
            return Err(Mistake::new(self.origin.place, message));
        }
        let (aliases, origin) = (BTreeMap::new(), self.origin);
        self.blocks.push(Block { kind, scope, aliases, origin });
        Ok(())
    }

    fn leave_file(&mut self) {
        while let Some(Block { kind, origin, .. }) = self.blocks.pop() {
            let message = match kind {
                BlockKind::File => return,
                BlockKind::Scope => "this scope has no `.ENDS`",
                BlockKind::Procedure(_) => "this procedure has no `.ENDP`",
            };
            self.files.report(Mistake::new(origin.place, message), origin.chain);
        }
    }

    pub(super) fn label(
        &mut self,
        name: &Term,
        procedure: Option<usize>,
    ) -> Result<Symbol, Mistake> {
        let (label, place) = (self.scopes.new_label(), name.place);
        self.items.push(Item::Label(label, name.name().cloned()));
        let symbol = Symbol { label, procedure, place };
        self.scopes.define(self.scope(), name, symbol, self.files)?;
        Ok(symbol)
    }

    pub(super) fn emit(&mut self, instruction: &'static Instruction, arguments: Vec<Argument>) {
        self.items.push(Item::Code(instruction, arguments, self.origin));
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Mistake> {
        self.origin.place = statement.place;
        let Some((head, arguments)) = statement.terms.split_first() else {
            return Ok(());
        };
        let Some(name) = head.name() else {
            return Err(operands::expected("an instruction", head, self.files));
        };
        match Instruction::named(name, Dialect::One) {
            Some(call) if call.operation == Operation::Call => self.call(head, arguments),
            Some(instruction) => self.instruction(instruction, head, arguments),
            None if name.starts_with('.') => self.directive(name, head, arguments),
            None => Err(self.unknown_instruction(name, head)),
        }
    }

    fn unknown_instruction(&self, name: &Name, head: &Term) -> Mistake {
        let message = format!("there is no instruction or macro {}", self.files.quote(head));
        let mistake = Mistake::new(head.place, message);
        if self.files.is_flooded() {
            return mistake;
        }
        if self.macro_names.contains(name) {
            return mistake.with_hint("a macro must be defined before it is used");
        }
        let mut known: Vec<&str> = Instruction::all(Dialect::One).map(|one| one.mnemonic).collect();
        known.extend(self.macro_names.iter().map(|name| &**name));
        mistake.map(|error| error.with_suggestion(name, known))
    }

    fn instruction(
        &mut self,
        instruction: &'static Instruction,
        head: &Term,
        terms: &[Term],
    ) -> Result<(), Mistake> {
        let wanted = instruction.written_operands().count();
        if terms.len() != wanted {
            let mistake = operands::wrong_count(head, wanted, terms, self.files);
            return Err(mistake.with_hint(format!("write `{}`", instruction.usage())));
        }
        let mut arguments = Vec::with_capacity(wanted);
        for (operand, term) in instruction.written_operands().zip(terms) {
            match self.argument(operand, term) {
                Ok(argument) => arguments.push(argument),
                Err(mistake) => self.files.report(mistake, self.origin.chain),
            }
        }
        match instruction.operation {
            Operation::Return => self.emit_return(),
            _ => self.emit(instruction, arguments),
        }
        Ok(())
    }

    pub(super) fn argument(&mut self, operand: Operand, term: &Term) -> Result<Argument, Mistake> {
        let is_label = term.name().is_some_and(|name| !name.starts_with('%'));
        Ok(match operand {
            Operand::Literal => Argument::Cell(operands::literal(term, self.files)?),
            Operand::Vector | Operand::Label if is_label => {
                Argument::Label(term.clone(), self.scope())
            }
            Operand::Vector => {
                Argument::Vector(operands::vector(term, self.shape.dimensions(), self.files)?)
            }
            Operand::Label => return Err(operands::expected("a label", term, self.files)),
            Operand::LocationRegister => match self.any_register(term)? {
                AnyRegister::Location(index) => Argument::Cell(Molecule::data(index as i32)),
                AnyRegister::Value(_) => {
                    return Err(operands::expected("a location register", term, self.files));
                }
            },
            _ => Argument::Cell(self.register(term)?.molecule(Dialect::One)),
        })
    }

    pub(super) fn register(&mut self, term: &Term) -> Result<Register, Mistake> {
        match self.any_register(term)? {
            AnyRegister::Value(register) => Ok(register),
            AnyRegister::Location(_) => {
                Err(operands::expected("a data register", term, self.files)
                    .with_hint("`LRDR` copies a location register into a data register"))
            }
        }
    }

    pub(super) fn any_register(&mut self, term: &Term) -> Result<AnyRegister, Mistake> {
        let name =
            (term.name()).ok_or_else(|| operands::expected("a register", term, self.files))?;
        self.find_register(name).ok_or_else(|| {
            let message = format!("there is no register {} here", self.files.quote(term));
            let mistake = Mistake::new(term.place, message);
            let aliases = self.blocks.iter().flat_map(|block| block.aliases.keys());
            match (!self.files.is_flooded()).then(|| common::text::closest(name, aliases)) {
                Some(Some(alias)) => mistake.map(|error| error.with_suggestion(name, [alias])),
                _ => mistake.with_hint("there are %DR0 to %DR7, %PR0 to %PR7 and %LR0 to %LR3"),
            }
        })
    }

    pub(super) fn find_register(&mut self, name: &str) -> Option<AnyRegister> {
        if let Some(register) = built_in_register(name) {
            return Some(register);
        }
        let mut innermost = true;
        for block in self.blocks.iter().rev() {
            if let Some(register) = block.aliases.get(name) {
                return Some(*register);
            }
            if let BlockKind::Procedure(open) = &block.kind
                && std::mem::take(&mut innermost)
                && let Some(register) = open.parameter(name)
            {
                self.scopes.procedures[open.index].names_a_parameter = true;
                return Some(AnyRegister::Value(register));
            }
        }
        None
    }
}

pub(super) fn built_in_register(name: &str) -> Option<AnyRegister> {
    let (prefix, digits) = name.strip_prefix('%')?.split_at_checked(2)?;
    let index: usize = digits.parse().ok()?;
    match prefix {
        "DR" => Register::new(Bank::Data, index).map(AnyRegister::Value),
        "PR" => Register::new(Bank::Local, index).map(AnyRegister::Value),
        "LR" if index < LOCATION_REGISTERS => Some(AnyRegister::Location(index)),
        _ => None,
    }
}
