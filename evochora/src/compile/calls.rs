//! Procedures, and the code that passes their arguments through the data stack.

use super::files::{Files, Mistake};
use super::lower::{Argument, BlockKind, Item, Lowering};
use super::operands::{self, expected};
use super::scopes::{Procedure, Signature};
use crate::Dialect;
use crate::Molecule;
use crate::instructions::{Bank, Instruction, Operand, Register};
use crate::syntax::{Form, Name, Separator, Term};

const JMPI: &Instruction = Instruction::known("JMPI");
const PUSH: &Instruction = Instruction::known("PUSH");
const POP: &Instruction = Instruction::known("POP");
const CALL: &Instruction = Instruction::known("CALL");
const RET: &Instruction = Instruction::known("RET");
const PUSI: &Instruction = Instruction::known("PUSI");
const DROP: &Instruction = Instruction::known("DROP");
const PUSV: &Instruction = Instruction::known("PUSV");

type Step = (&'static Instruction, Vec<Argument>);
type Sequence = Vec<Step>;

/// An argument passed by reference.
enum Reference {
    Register(Register),
    /// A `.DEFINE`d literal, which existing programs pass so. What comes back is dropped.
    Constant(Molecule),
}

impl Reference {
    fn copy_in(&self) -> Step {
        match *self {
            Self::Register(register) => on_register(PUSH, register),
            Self::Constant(molecule) => (PUSI, vec![Argument::Cell(molecule)]),
        }
    }

    fn copy_out(&self) -> Step {
        match *self {
            Self::Register(register) => on_register(POP, register),
            Self::Constant(_) => (DROP, Vec::new()),
        }
    }
}

/// A procedure whose `.ENDP` is still to come.
pub(super) struct OpenProcedure {
    /// Its place among all procedures.
    pub(super) index: usize,
    /// The names of FPR0, FPR1 and so on.
    parameters: Vec<Name>,
}

impl OpenProcedure {
    /// The parameter called `NAME` or `%NAME`.
    pub(super) fn parameter(&self, name: &str) -> Option<Register> {
        let index = (self.parameters.iter()).position(|one| bare(one) == bare(name))?;
        Register::new(Bank::Parameter, index)
    }
}

fn bare(name: &str) -> &str {
    name.strip_prefix('%').unwrap_or(name)
}

/// The terms after `REF`, `VAL` and `WITH`, in a `.PROC` or a `CALL`.
#[derive(Default)]
struct Clauses<'a> {
    by_reference: Vec<&'a Term>,
    by_value: Vec<&'a Term>,
    with: Vec<&'a Term>,
}

impl<'a> Clauses<'a> {
    fn read(terms: impl IntoIterator<Item = &'a Term>, files: &Files) -> Result<Self, Mistake> {
        let mut clauses = Self::default();
        let mut keyword = "";
        for term in terms {
            match (term.name().map(|name| &**name), keyword) {
                (Some(word @ ("REF" | "VAL" | "WITH")), _) => keyword = word,
                (Some(".WITH"), _) => keyword = "WITH",
                (_, "REF") => clauses.by_reference.push(term),
                (_, "VAL") => clauses.by_value.push(term),
                (_, "WITH") => clauses.with.push(term),
                _ => return Err(expected("`REF`, `VAL` or `WITH`", term, files)),
            }
        }
        if let Some(extra) = clauses.all().nth(Bank::SIZE) {
            let message = format!("a procedure may have at most {} parameters", Bank::SIZE);
            return Err(Mistake::new(extra.place, message));
        }
        match clauses.with.first() {
            Some(first) if clauses.all().count() > clauses.with.len() => {
                Err(Mistake::new(first.place, "`WITH` cannot be mixed with `REF` or `VAL`"))
            }
            _ => Ok(clauses),
        }
    }

    /// In the order of the parameter registers.
    fn all(&self) -> impl Iterator<Item = &'a Term> {
        [&self.by_reference, &self.by_value, &self.with].into_iter().flatten().copied()
    }

    fn signature(&self) -> Signature {
        Signature {
            by_reference: self.by_reference.len(),
            by_value: self.by_value.len(),
            with: self.with.len(),
        }
    }
}

fn on_register(instruction: &'static Instruction, register: Register) -> Step {
    (instruction, vec![Argument::Cell(register.molecule(Dialect::One))])
}

fn parameter_registers(count: usize) -> impl DoubleEndedIterator<Item = Register> {
    (0..count).filter_map(|index| Register::new(Bank::Parameter, index))
}

impl Lowering<'_> {
    pub(super) fn open_procedure(&self) -> Option<&OpenProcedure> {
        self.blocks.iter().rev().find_map(|block| match &block.kind {
            BlockKind::Procedure(open) => Some(open),
            _ => None,
        })
    }

    pub(super) fn begin_procedure(
        &mut self,
        head: &Term,
        arguments: &[Term],
    ) -> Result<(), Mistake> {
        // It is opened even after a bad heading, so that its `.ENDP` is no second error.
        let index = self.scopes.procedures.len();
        let named = self.name_procedure(index, head, arguments);
        let heading = arguments.iter().skip(1).filter(|term| !term.is("EXPORT"));
        let clauses = Clauses::read(heading, self.files).unwrap_or_else(|mistake| {
            self.files.report(mistake, self.origin.chain);
            Clauses::default()
        });
        let signature = clauses.signature();
        let in_order = parameter_registers(signature.by_reference + signature.by_value);
        for register in in_order.chain(parameter_registers(signature.with).rev()) {
            self.emit(POP, vec![Argument::Cell(register.molecule(Dialect::One))]);
        }
        let body = self.scopes.new_label();
        self.items.push(Item::Label(body, None));
        self.scopes.procedures.push(Procedure { signature, body, names_a_parameter: false });
        let parameters = clauses.all().filter_map(Term::name).cloned().collect();
        let scope = self.scopes.open_inside(self.scope());
        self.open(BlockKind::Procedure(OpenProcedure { index, parameters }), scope)?;
        named.and(operands::distinct_names(clauses.all(), self.files))
    }

    fn name_procedure(
        &mut self,
        index: usize,
        head: &Term,
        arguments: &[Term],
    ) -> Result<(), Mistake> {
        let Some((name, rest)) = arguments.split_first() else {
            return Err(Mistake::new(head.place, "`.PROC` needs a name"));
        };
        let symbol = self.label(name, Some(index))?;
        if rest.iter().any(|term| term.is("EXPORT")) {
            let name = operands::new_name(name, self.files)?;
            self.scopes.export(self.scope(), name, symbol);
        }
        Ok(())
    }

    pub(super) fn emit_return(&mut self) {
        let Some(open) = self.open_procedure() else {
            return self.emit(RET, Vec::new());
        };
        let signature = self.scopes.procedures[open.index].signature;
        let returned = parameter_registers(signature.by_reference + signature.with);
        let mut sequence: Sequence = returned.map(|one| on_register(PUSH, one)).collect();
        sequence.push((RET, Vec::new()));
        self.emit_as_one(sequence);
    }

    pub(super) fn call(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let Some((callee, rest)) = arguments.split_first() else {
            return Err(operands::wrong_count(head, 1, arguments, self.files));
        };
        let clauses = Clauses::read(rest, self.files)?;
        let mut sequence = Sequence::new();
        for term in clauses.by_value.iter().rev() {
            sequence.push(self.push_by_value(term)?);
        }
        let by_reference = self.references(&clauses.by_reference)?;
        let with = self.references(&clauses.with)?;
        sequence.extend(by_reference.iter().rev().chain(&with).map(Reference::copy_in));
        let passed = (!rest.is_empty()).then(|| clauses.signature());
        sequence.push((CALL, vec![Argument::Callee(callee.clone(), self.scope(), passed)]));
        sequence.extend(by_reference.iter().chain(&with).rev().map(Reference::copy_out));
        self.emit_as_one(sequence);
        Ok(())
    }

    fn references(&mut self, terms: &[&Term]) -> Result<Vec<Reference>, Mistake> {
        let mut read = |term: &Term| {
            let is_spelled_out = || self.files.locate(term.place).text().contains(':');
            match term.form {
                Form::Joined(Separator::Colon, _) if !is_spelled_out() => {
                    operands::literal(term, self.files).map(Reference::Constant)
                }
                _ => self.register(term).map(Reference::Register),
            }
        };
        terms.iter().map(|term| read(term)).collect()
    }

    fn push_by_value(&mut self, term: &Term) -> Result<Step, Mistake> {
        let (instruction, operand) = match &term.form {
            Form::Number(number) => {
                return Ok((PUSI, vec![Argument::Cell(Molecule::data(*number))]));
            }
            Form::Name(name) if name.starts_with('%') || self.find_register(name).is_some() => {
                (PUSH, Operand::Source)
            }
            Form::Name(_) | Form::Joined(Separator::Bar, _) => (PUSV, Operand::Vector),
            _ => (PUSI, Operand::Literal),
        };
        Ok((instruction, vec![self.argument(operand, term)?]))
    }

    /// Emits a sequence so that a conditional before it skips the whole.
    fn emit_as_one(&mut self, sequence: Sequence) {
        let end = self.negate_guard(sequence.len() > 1).map(|guard| {
            let end = self.scopes.new_label();
            let jump = Item::Code(JMPI, vec![Argument::Generated(end)], self.origin);
            self.items.insert(guard + 1, jump);
            end
        });
        for (instruction, arguments) in sequence {
            self.emit(instruction, arguments);
        }
        self.items.extend(end.map(|end| Item::Label(end, None)));
    }

    /// Negates the conditional that stands last, if a jump must follow it, and gives its index.
    fn negate_guard(&mut self, is_long: bool) -> Option<usize> {
        let takes_room = |item: &Item| matches!(item, Item::Code(..) | Item::Org(_) | Item::Dir(_));
        let index = self.items.iter().rposition(takes_room)?;
        let is_adjacent = index + 1 == self.items.len();
        let Item::Code(guard, ..) = &mut self.items[index] else {
            return None;
        };
        let negation = guard.negation()?;
        // A lone instruction needs no jump, but existing programs' layouts count on these.
        let is_customary = is_adjacent && !matches!(guard.mnemonic, "IFI" | "INI");
        (is_long || is_customary).then(|| {
            *guard = negation;
            index
        })
    }
}
