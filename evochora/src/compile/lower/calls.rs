//! Procedures, and the code that passes their arguments through the stacks.

use super::arguments::is_label;
use super::context::{BlockKind, Lowering};
use crate::compile::files::{Files, Mistake};
use crate::compile::items::{Argument, Item};
use crate::compile::operands::{self, expected};
use crate::compile::scopes::{AnyRegister, Meaning, Procedure, Signature};
use crate::instructions::{
    Bank, Instruction, LOCATION_REGISTERS, LocationRegister, Operand, Register,
};
use crate::syntax::{Form, Separator, Term};
use crate::{Dialect, Molecule};

const JMPI: &Instruction = Instruction::known("JMPI");
const CALL: &Instruction = Instruction::known("CALL");
const RET: &Instruction = Instruction::known("RET");
const PUSH: &Instruction = Instruction::known("PUSH");
const PUSI: &Instruction = Instruction::known("PUSI");
const PUSV: &Instruction = Instruction::known("PUSV");
const POP: &Instruction = Instruction::known("POP");
const DROP: &Instruction = Instruction::known("DROP");
const PUSL: &Instruction = Instruction::known("PUSL");
const PSLI: &Instruction = Instruction::known("PSLI");
const POPL: &Instruction = Instruction::known("POPL");

type Step = (&'static Instruction, Vec<Argument>);

/// Something that is copied onto a stack and later back.
#[derive(Clone, Copy)]
enum Reference {
    Register(AnyRegister),
    /// A `.DEFINE`d literal, which programs of dialect 1 pass so. What comes back is dropped.
    Constant(Molecule),
}

impl Reference {
    fn push(self, dialect: Dialect) -> Step {
        let (instruction, cell) = match self {
            Self::Register(AnyRegister::Value(one)) => (PUSH, one.molecule(dialect)),
            Self::Register(AnyRegister::Location(one)) => (PUSL, one.molecule(dialect)),
            Self::Constant(molecule) => (PUSI, molecule),
        };
        (instruction, vec![Argument::Cell(cell)])
    }

    fn pop(self, dialect: Dialect) -> Step {
        match self {
            Self::Register(AnyRegister::Value(_)) => (POP, self.push(dialect).1),
            Self::Register(AnyRegister::Location(_)) => (POPL, self.push(dialect).1),
            Self::Constant(_) => (DROP, Vec::new()),
        }
    }
}

/// The terms after each keyword, in a `.PROC` or a `CALL`.
#[derive(Default)]
struct Clauses<'a> {
    by_reference: Vec<&'a Term>,
    by_value: Vec<&'a Term>,
    with: Vec<&'a Term>,
    locations_by_reference: Vec<&'a Term>,
    locations_by_value: Vec<&'a Term>,
}

impl<'a> Clauses<'a> {
    fn read(terms: impl IntoIterator<Item = &'a Term>, files: &Files) -> Result<Self, Mistake> {
        let dialect = files.dialect();
        let unexpected = |term| match dialect {
            Dialect::One => expected("`REF`, `VAL` or `WITH`", term, files),
            Dialect::Two => expected("`REF`, `VAL`, `LREF` or `LVAL`", term, files),
        };
        let mut clauses = Self::default();
        let mut current = None;
        for term in terms {
            match (term.name().map(|name| &**name), dialect) {
                (Some("REF"), _) => current = Some(&mut clauses.by_reference),
                (Some("VAL"), _) => current = Some(&mut clauses.by_value),
                (Some("WITH" | ".WITH"), Dialect::One) => current = Some(&mut clauses.with),
                (Some("LREF"), Dialect::Two) => current = Some(&mut clauses.locations_by_reference),
                (Some("LVAL"), Dialect::Two) => current = Some(&mut clauses.locations_by_value),
                (Some("EXPORT"), Dialect::Two) => return Err(unexpected(term)),
                _ => current.as_mut().ok_or_else(|| unexpected(term))?.push(term),
            }
        }
        if let Some(extra) = clauses.values().nth(Bank::SIZE) {
            let message = format!("a procedure may have at most {} parameters", Bank::SIZE);
            return Err(Mistake::new(extra.place, message));
        }
        if let Some(extra) = clauses.locations().nth(LOCATION_REGISTERS) {
            let message =
                format!("a procedure may have at most {LOCATION_REGISTERS} location parameters");
            return Err(Mistake::new(extra.place, message));
        }
        match clauses.with.first() {
            Some(first) if clauses.values().count() > clauses.with.len() => {
                Err(Mistake::new(first.place, "`WITH` cannot be mixed with `REF` or `VAL`"))
            }
            _ => Ok(clauses),
        }
    }

    /// In the order of the parameter registers.
    fn values(&self) -> impl Iterator<Item = &'a Term> {
        [&self.by_reference, &self.by_value, &self.with].into_iter().flatten().copied()
    }

    /// In the order of the location parameter registers.
    fn locations(&self) -> impl Iterator<Item = &'a Term> {
        self.locations_by_reference.iter().chain(&self.locations_by_value).copied()
    }

    fn signature(&self) -> Signature {
        Signature {
            by_reference: self.by_reference.len(),
            by_value: self.by_value.len(),
            with: self.with.len(),
            locations_by_reference: self.locations_by_reference.len(),
            locations_by_value: self.locations_by_value.len(),
        }
    }
}

fn value_parameters(count: usize) -> impl DoubleEndedIterator<Item = AnyRegister> {
    (0..count).filter_map(|index| Register::new(Bank::Parameter, index)).map(AnyRegister::Value)
}

fn location_parameters(count: usize) -> impl Iterator<Item = AnyRegister> {
    let registers = (0..count).filter_map(|index| LocationRegister::new(Bank::Parameter, index));
    registers.map(AnyRegister::Location)
}

impl Lowering<'_> {
    pub(super) fn begin_procedure(
        &mut self,
        head: &Term,
        arguments: &[Term],
        is_exported: bool,
    ) -> Result<(), Mistake> {
        let dialect = self.dialect();
        let is_export = |term: &Term| dialect == Dialect::One && term.is("EXPORT");
        let heading = arguments.get(1..).unwrap_or_default();
        // It is opened even after a bad heading, so that its `.ENDP` is no second error.
        let index = self.scopes.procedures.len();
        let named = match arguments.first() {
            Some(name) => {
                self.label(name, Some(index), is_exported || heading.iter().any(is_export))
            }
            None => Err(Mistake::new(head.place, "`.PROC` needs a name")),
        };
        let clauses = Clauses::read(heading.iter().filter(|term| !is_export(term)), self.files)
            .unwrap_or_else(|mistake| {
                self.report(mistake);
                Clauses::default()
            });

        let signature = clauses.signature();
        let popped = value_parameters(signature.by_reference + signature.by_value)
            .chain(value_parameters(signature.with).rev())
            .chain(location_parameters(clauses.locations().count()));
        for register in popped {
            let (instruction, arguments) = Reference::Register(register).pop(dialect);
            self.emit(instruction, arguments);
        }
        let body = (dialect == Dialect::One).then(|| self.scopes.new_label(self.scope(), None));
        self.items.extend(body.map(|body| Item::Label(body, self.origin)));
        self.scopes.procedures.push(Procedure { signature, body, names_a_parameter: false });

        let name = arguments.first().and_then(Term::name);
        let scope = self.scopes.add_inside(self.scope(), name, true);
        let parameters = clauses.values().filter_map(Term::name).cloned().collect();
        self.open(BlockKind::Procedure(index, parameters), scope)?;
        let terms = || clauses.values().chain(clauses.locations());
        named.and(operands::distinct_names(terms(), self.files))?;
        if dialect == Dialect::Two {
            let registers = value_parameters(clauses.values().count())
                .chain(location_parameters(LOCATION_REGISTERS));
            for (term, register) in terms().zip(registers) {
                self.scopes.define(scope, term, Meaning::Register(register), self.files)?;
            }
        }
        Ok(())
    }

    pub(super) fn emit_return(&mut self) {
        let Some(procedure) = self.open_procedure() else {
            return self.emit(RET, Vec::new());
        };
        let (signature, dialect) = (self.scopes.procedures[procedure].signature, self.dialect());
        let returned = location_parameters(signature.locations_by_reference)
            .chain(value_parameters(signature.by_reference + signature.with));
        let pushes = returned.map(|register| Reference::Register(register).push(dialect));
        self.emit_as_one(pushes.chain([(RET, Vec::new())]).collect(), RET);
    }

    pub(super) fn call(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let Some((callee, rest)) = arguments.split_first() else {
            return Err(operands::wrong_count(head, 1, arguments, self.files));
        };
        let (clauses, dialect) = (Clauses::read(rest, self.files)?, self.dialect());
        let mut sequence = Vec::new();
        for term in clauses.by_value.iter().rev() {
            sequence.push(self.push_value(term)?);
        }
        let by_reference = self.references(&clauses.by_reference)?;
        let with = self.references(&clauses.with)?;
        sequence.extend(by_reference.iter().rev().chain(&with).map(|one| one.push(dialect)));
        for term in clauses.locations_by_value.iter().rev() {
            sequence.push(self.push_location(term)?);
        }
        let mut locations = Vec::new();
        for term in clauses.locations_by_reference.iter().rev() {
            locations
                .push(Reference::Register(AnyRegister::Location(self.location_register(term)?)));
        }
        sequence.extend(locations.iter().map(|one| one.push(dialect)));

        let passed = (!rest.is_empty()).then(|| clauses.signature());
        sequence.push((CALL, vec![self.callee(callee, passed)?]));
        let returned = locations.iter().chain(by_reference.iter().chain(&with).rev());
        sequence.extend(returned.map(|one| one.pop(dialect)));
        self.emit_as_one(sequence, CALL);
        Ok(())
    }

    /// A bare `CALL` of dialect 2 may give the key of its label as a literal.
    fn callee(&mut self, term: &Term, passed: Option<Signature>) -> Result<Argument, Mistake> {
        if self.dialect() == Dialect::Two && passed.is_none() {
            match self.evaluate(term)?.form {
                Form::Number(key) => return Ok(Argument::Cell(Molecule::data(key))),
                Form::Joined(Separator::Colon, _) => return self.argument(Operand::Literal, term),
                _ => {}
            }
        }
        Ok(Argument::Callee(term.clone(), self.scope(), passed))
    }

    fn references(&mut self, terms: &[&Term]) -> Result<Vec<Reference>, Mistake> {
        let mut read = |term: &Term| {
            let is_spelled_out = || self.files.locate(term.place).text().contains(':');
            match term.form {
                Form::Joined(Separator::Colon, _) if !is_spelled_out() => {
                    operands::literal(term, self.files).map(Reference::Constant)
                }
                _ => Ok(Reference::Register(AnyRegister::Value(self.register(term)?))),
            }
        };
        terms.iter().map(|term| read(term)).collect()
    }

    fn push_value(&mut self, term: &Term) -> Result<Step, Mistake> {
        let value = self.evaluate(term)?;
        let (instruction, operand) = match &value.form {
            Form::Number(number) => {
                return Ok((PUSI, vec![Argument::Cell(Molecule::data(*number))]));
            }
            _ if self.is_register(&value) => (PUSH, Operand::Source),
            Form::Name(_) | Form::Joined(Separator::Bar, _) => (PUSV, Operand::Vector),
            _ => (PUSI, Operand::Literal),
        };
        Ok((instruction, vec![self.argument(operand, term)?]))
    }

    fn push_location(&mut self, term: &Term) -> Result<Step, Mistake> {
        let value = self.evaluate(term)?;
        let (instruction, operand) = match self.is_register(&value) {
            true => (PUSL, Operand::LocationRegister),
            false if is_label(term) => (PSLI, Operand::Label),
            false => return Err(expected("a location register or a label", term, self.files)),
        };
        Ok((instruction, vec![self.argument(operand, term)?]))
    }

    /// Emits the sequence around a `CALL` or `RET` so that a conditional before it skips the whole.
    fn emit_as_one(&mut self, sequence: Vec<Step>, around: &Instruction) {
        let end = self.negate_guard(sequence.len() > 1).map(|guard| {
            let count = &mut self.guarded[usize::from(around == RET)];
            let name = format!("_SAFE_{}_{count}", around.mnemonic);
            *count += 1;
            let name = (self.dialect() == Dialect::Two).then(|| name.into());
            let end = self.scopes.new_label(self.scope(), name);
            let jump = Item::Code(JMPI, vec![Argument::Generated(end)], self.origin);
            self.items.insert(guard + 1, jump);
            end
        });
        for (instruction, arguments) in sequence {
            self.emit(instruction, arguments);
        }
        self.items.extend(end.map(|end| Item::Label(end, self.origin)));
    }

    /// Negates the conditional that stands last, if a jump must follow it, and gives its index.
    fn negate_guard(&mut self, is_long: bool) -> Option<usize> {
        let takes_room = |item: &Item| matches!(item, Item::Code(..) | Item::Org(_) | Item::Dir(_));
        let index = self.items.iter().rposition(takes_room)?;
        let is_adjacent = index + 1 == self.items.len();
        let dialect = self.dialect();
        let Item::Code(guard, ..) = &mut self.items[index] else {
            return None;
        };
        let negation = guard.negation()?;
        let needs_jump = match dialect {
            // A lone instruction needs no jump, but existing programs' layouts count on these.
            Dialect::One => is_long || is_adjacent && !matches!(guard.mnemonic, "IFI" | "INI"),
            Dialect::Two => is_long && is_adjacent,
        };
        needs_jump.then(|| {
            *guard = negation;
            index
        })
    }
}
