//! The directives that are left after expansion.

use super::arguments::built_in_register;
use super::context::{BlockKind, Lowering};
use crate::Dialect;
use crate::compile::files::Mistake;
use crate::compile::items::Item;
use crate::compile::operands::{self, exactly, expected};
use crate::compile::placement::Placement;
use crate::compile::scopes::{AnyRegister, Meaning};
use crate::instructions::{Bank, Register};
use crate::syntax::{Form, Term};

/// The directives of a dialect.
pub(in crate::compile) fn directives(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    let shared = [
        ".DEFINE", ".REG", ".ORG", ".DIR", ".PLACE", ".MACRO", ".ENDM", ".PROC", ".ENDP",
        ".REQUIRE", ".SCOPE", ".ENDS",
    ];
    let own: &[&str] = match dialect {
        Dialect::One => &[".PREG", ".INCLUDE"],
        Dialect::Two => &[".IMPORT", ".SOURCE", ".REPEAT", ".ENDR"],
    };
    shared.into_iter().chain(own.iter().copied())
}

impl Lowering<'_> {
    pub(super) fn directive(
        &mut self,
        name: &str,
        head: &Term,
        arguments: &[Term],
        is_exported: bool,
    ) -> Result<(), Mistake> {
        let unopened =
            |opener| Err(Mistake::new(head.place, format!("there is no `{opener}` to end here")));
        match (name, self.dialect()) {
            (".ORG", _) => self.steer(Item::Org, head, arguments),
            (".DIR", _) => self.steer(Item::Dir, head, arguments),
            (".PLACE", _) => self.place(head, arguments),
            (".DEFINE", Dialect::Two) => self.constant(head, arguments, is_exported),
            (".REG", _) | (".PREG", Dialect::One) => self.alias(head, arguments),
            (".REQUIRE", _) => self.require(head, arguments),
            (".PROC", _) => self.begin_procedure(head, arguments, is_exported),
            (".SCOPE", _) => self.begin_scope(head, arguments),
            (".ENDP" | ".ENDS", _) if !self.end_block(head) => {
                unopened(if name == ".ENDS" { ".SCOPE" } else { ".PROC" })
            }
            (".ENDP" | ".ENDS", _) if arguments.is_empty() => Ok(()),
            (".ENDP" | ".ENDS", _) => Err(operands::wrong_count(head, 0, arguments, self.files)),
            (".ENDM", _) => unopened(".MACRO"),
            (".ENDR", Dialect::Two) => unopened(".REPEAT"),
            (_, dialect) => {
                let message = format!("there is no directive {}", self.files.quote(head));
                let mistake = Mistake::new(head.place, message);
                Err(mistake.map(|error| error.with_suggestion(name, directives(dialect))))
            }
        }
    }

    fn steer(
        &mut self,
        item: fn(Vec<i32>) -> Item,
        head: &Term,
        arguments: &[Term],
    ) -> Result<(), Mistake> {
        let usage = if head.is(".ORG") { ".ORG x|y" } else { ".DIR x|y" };
        let [vector] = exactly(head, arguments, usage, self.files)?;
        let vector =
            operands::vector(&self.evaluate(vector)?, self.shape.dimensions(), self.files)?;
        self.items.push(item(vector));
        Ok(())
    }

    fn place(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let incomplete = |place| {
            Mistake::new(place, "`.PLACE` needs a literal, and positions with commas between them")
                .with_hint("write `.PLACE TYPE:n x|y, a..b|y`")
        };
        let (literal, positions) = arguments.split_first().ok_or_else(|| incomplete(head.place))?;
        let molecule = self.literal(literal)?;
        for between_commas in positions.split(|term| matches!(term.form, Form::Comma)) {
            let [position] = between_commas else {
                return Err(incomplete(between_commas.get(1).unwrap_or(head).place));
            };
            let position = self.evaluate(position)?;
            let placement = Placement::read(molecule, &position, self.shape, self.files)?;
            self.items.push(Item::Place(placement, self.origin));
        }
        Ok(())
    }

    fn constant(&mut self, head: &Term, terms: &[Term], is_exported: bool) -> Result<(), Mistake> {
        let [name, value] = exactly(head, terms, ".DEFINE NAME VALUE", self.files)?;
        let (value, scope) = (self.evaluate(value)?, self.holder().scope);
        self.scopes.define(scope, name, Meaning::Constant(value), self.files)?;
        if is_exported { self.scopes.export(scope, name, self.files) } else { Ok(()) }
    }

    fn alias(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let (is_local, dialect) = (head.is(".PREG"), self.dialect());
        let usage = if is_local { ".PREG %NAME %PR0" } else { ".REG %NAME %DR0" };
        let [alias, target] = exactly(head, arguments, usage, self.files)?;
        let name = operands::new_name(alias, self.files)?;
        if built_in_register(&name, dialect).is_some() {
            return Err(expected("a new name", alias, self.files));
        }
        let register = match (&target.form, dialect) {
            (&Form::Number(index), Dialect::One) => {
                let bank = if is_local { Bank::Local } else { Bank::Data };
                let register = index.try_into().ok().and_then(|index| Register::new(bank, index));
                let out_of_range = || expected("a register, or 0 to 7", target, self.files);
                AnyRegister::Value(register.ok_or_else(out_of_range)?)
            }
            _ => self.any_register(target)?,
        };
        self.check_alias(head, target, register)?;
        match dialect {
            Dialect::One => _ = self.holder().aliases.insert(name, register),
            Dialect::Two => {
                let scope = self.holder().scope;
                self.scopes.define(scope, alias, Meaning::Register(register), self.files)?;
            }
        }
        Ok(())
    }

    /// Refuses a register that this directive cannot give a name here.
    fn check_alias(
        &self,
        head: &Term,
        target: &Term,
        register: AnyRegister,
    ) -> Result<(), Mistake> {
        let bank = match register {
            AnyRegister::Value(register) => register.bank(),
            AnyRegister::Location(register) => register.bank(),
        };
        let is_outside = self.open_procedure().is_none();
        let refuse = |term: &Term, message| Err(Mistake::new(term.place, message));
        match (self.dialect(), bank) {
            (Dialect::One, _) if !head.is(".PREG") => Ok(()),
            (Dialect::One, Bank::Local) if is_outside => {
                refuse(head, "`.PREG` belongs inside a `.PROC`")
            }
            (Dialect::Two, Bank::Local) if is_outside => {
                refuse(target, "a local register can be given a name only inside a `.PROC`")
            }
            (Dialect::Two, Bank::Parameter) => {
                refuse(target, "a parameter has only the name that `.PROC` gives it")
            }
            (Dialect::One, Bank::Local) | (Dialect::Two, _) => Ok(()),
            (Dialect::One, _) => Err(expected("one of %PR0 to %PR7", target, self.files)),
        }
    }

    fn begin_scope(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let name = arguments.first().and_then(Term::name);
        let scope = self.scopes.add_inside(self.scope(), name, false);
        self.open(BlockKind::Scope, scope)?;
        let [name] = exactly(head, arguments, ".SCOPE NAME", self.files)?;
        operands::new_name(name, self.files).map(drop)
    }

    /// Ends the innermost block, if it is of the kind that this directive ends.
    fn end_block(&mut self, head: &Term) -> bool {
        let ended = self.blocks.pop_if(|block| match block.kind {
            BlockKind::File => false,
            BlockKind::Scope => head.is(".ENDS"),
            BlockKind::Procedure(..) => head.is(".ENDP"),
        });
        ended.is_some()
    }
}
