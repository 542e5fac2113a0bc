//! Reading a term as an operand of some kind.

use common::text::closest;

use super::context::{BlockKind, Lowering};
use crate::compile::files::Mistake;
use crate::compile::items::Argument;
use crate::compile::operands::{self, expected};
use crate::compile::scopes::{AnyRegister, Meaning};
use crate::instructions::{Bank, LocationRegister, Operand, Register};
use crate::syntax::{Form, Term};
use crate::{Dialect, Molecule};

impl Lowering<'_> {
    pub(super) fn argument(&mut self, operand: Operand, term: &Term) -> Result<Argument, Mistake> {
        let dialect = self.dialect();
        Ok(match operand {
            Operand::Literal => Argument::Cell(self.literal(term)?),
            // It is not evaluated yet, since a label further on may shadow a constant.
            Operand::Label if is_label(term) => {
                Argument::Label(term.clone(), self.scope(), operand)
            }
            Operand::Label => return Err(expected("a label", term, self.files)),
            Operand::Vector => match self.evaluate(term)? {
                value if is_label(&value) => Argument::Label(term.clone(), self.scope(), operand),
                value => {
                    Argument::Vector(operands::vector(&value, self.shape.dimensions(), self.files)?)
                }
            },
            Operand::LocationRegister => {
                Argument::Cell(self.location_register(term)?.molecule(dialect))
            }
            _ => Argument::Cell(self.register(term)?.molecule(dialect)),
        })
    }

    pub(super) fn literal(&mut self, term: &Term) -> Result<Molecule, Mistake> {
        let value = self.evaluate(term)?;
        match (&term.form, &value.form) {
            // A constant may be a bare number, though an operand may not.
            (Form::Name(_) | Form::Negated(_), &Form::Number(number)) => Ok(Molecule::data(number)),
            _ if is_label(&value) && self.dialect() == Dialect::Two => {
                Err(self.scopes.not_found("constant", self.scope(), &value, self.files))
            }
            _ => operands::literal(&value, self.files),
        }
    }

    pub(super) fn register(&mut self, term: &Term) -> Result<Register, Mistake> {
        match self.any_register(term)? {
            AnyRegister::Value(register) => Ok(register),
            AnyRegister::Location(_) => Err(expected("a data register", term, self.files)
                .with_hint("`LRDR` copies a location register into a data register")),
        }
    }

    pub(super) fn location_register(&mut self, term: &Term) -> Result<LocationRegister, Mistake> {
        match self.any_register(term)? {
            AnyRegister::Location(register) => Ok(register),
            AnyRegister::Value(_) => Err(expected("a location register", term, self.files)),
        }
    }

    pub(super) fn any_register(&mut self, term: &Term) -> Result<AnyRegister, Mistake> {
        let value = self.evaluate(term)?;
        let name = value.name().ok_or_else(|| expected("a register", term, self.files))?;
        self.find_register(name).ok_or_else(|| self.unknown_register(name, term))
    }

    /// Whether a term is meant as a register, even if there is no such register.
    pub(super) fn is_register(&mut self, term: &Term) -> bool {
        term.name().is_some_and(|name| name.starts_with('%') || self.find_register(name).is_some())
    }

    fn find_register(&mut self, name: &str) -> Option<AnyRegister> {
        if let Some(register) = built_in_register(name, self.dialect()) {
            return Some(register);
        }
        if self.dialect() == Dialect::Two {
            return match self.scopes.find_local(self.scope(), name)?.meaning {
                Meaning::Register(register) => Some(register),
                _ => None,
            };
        }
        let mut innermost = true;
        for block in self.blocks.iter().rev() {
            if let Some(register) = block.aliases.get(name) {
                return Some(*register);
            }
            // A parameter is `NAME` or `%NAME`, and an outer procedure's are out of reach.
            if let BlockKind::Procedure(procedure, parameters) = &block.kind
                && std::mem::take(&mut innermost)
                && let Some(index) = parameters.iter().position(|one| bare(one) == bare(name))
            {
                self.scopes.procedures[*procedure].names_a_parameter = true;
                return Register::new(Bank::Parameter, index).map(AnyRegister::Value);
            }
        }
        None
    }

    fn unknown_register(&mut self, name: &str, term: &Term) -> Mistake {
        let message = format!("there is no register {} here", self.files.quote(term));
        let mistake = Mistake::new(term.place, message);
        if self.files.is_flooded() {
            return mistake;
        }
        if !name.starts_with('%') && self.find_register(&format!("%{name}")).is_some() {
            return mistake.with_hint(format!("write `%{name}`"));
        }
        if name.starts_with("%DP") {
            return mistake.with_hint("the data pointers are no registers; `ADPI` selects one");
        }
        if name.starts_with("%FDR") || name.starts_with("%FPR") {
            return mistake.with_hint("a parameter is written by the name that `.PROC` gives it");
        }
        let scoped = self.scopes.outward(self.scope()).flat_map(|scope| &scope.names);
        let scoped = scoped.filter(|(_, found)| matches!(found.meaning, Meaning::Register(_)));
        let aliases = self.blocks.iter().flat_map(|block| block.aliases.keys());
        match (closest(name, aliases.chain(scoped.map(|(name, _)| name))), self.dialect()) {
            (Some(alias), _) => mistake.map(|error| error.with_suggestion(name, [alias])),
            (None, Dialect::One) => {
                mistake.with_hint("there are %DR0 to %DR7, %PR0 to %PR7 and %LR0 to %LR3")
            }
            (None, Dialect::Two) => mistake
                .with_hint("there are %DR, %PDR and %SDR 0 to 7, and %LR, %PLR and %SLR 0 to 3"),
        }
    }
}

pub(super) fn is_label(term: &Term) -> bool {
    term.name().is_some_and(|name| !name.starts_with('%'))
}

fn bare(name: &str) -> &str {
    name.strip_prefix('%').unwrap_or(name)
}

/// The register that has this name in every program. The data parameters have none.
pub(super) fn built_in_register(name: &str, dialect: Dialect) -> Option<AnyRegister> {
    let name = name.strip_prefix('%')?;
    let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let index: usize = digits.parse().ok()?;
    let value = |bank| Register::new(bank, index).map(AnyRegister::Value);
    let location = |bank| LocationRegister::new(bank, index).map(AnyRegister::Location);
    match (letters, dialect) {
        ("DR", _) => value(Bank::Data),
        ("LR", _) => location(Bank::Data),
        ("PR", Dialect::One) | ("PDR", Dialect::Two) => value(Bank::Local),
        ("SDR", Dialect::Two) => value(Bank::Static),
        ("PLR", Dialect::Two) => location(Bank::Local),
        ("FLR", Dialect::Two) => location(Bank::Parameter),
        ("SLR", Dialect::Two) => location(Bank::Static),
        _ => None,
    }
}
