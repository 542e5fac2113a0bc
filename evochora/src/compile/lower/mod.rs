//! Statements to items: checks operands, resolves registers and constants, and collects labels.

mod arguments;
mod calls;
mod context;
mod directives;
mod modules;

pub(super) use context::Lowering;
pub(super) use directives::directives;

use super::files::Mistake;
use super::operands;
use crate::instructions::{Group, Instruction, Operand, Operation};
use crate::syntax::{Form, Separator, Term};

impl Lowering<'_> {
    /// Lowers an instruction, or a directive if the head is no mnemonic.
    pub(super) fn statement(
        &mut self,
        head: &Term,
        arguments: &[Term],
        is_exported: bool,
    ) -> Result<(), Mistake> {
        let Some(name) = head.name() else {
            return Err(operands::expected("an instruction", head, self.files));
        };
        match Instruction::named(name, self.dialect()) {
            Some(call) if call.operation == Operation::Call => self.call(head, arguments),
            Some(instruction) => self.instruction(instruction, head, arguments),
            None => self.directive(name, head, arguments, is_exported),
        }
    }

    fn instruction(
        &mut self,
        instruction: &'static Instruction,
        head: &Term,
        terms: &[Term],
    ) -> Result<(), Mistake> {
        if let Some(comma) = terms.iter().find(|term| matches!(term.form, Form::Comma)) {
            return Err(Mistake::new(comma.place, "unexpected `,`")
                .with_hint("operands have spaces between them, and a vector's components bars")
                .with_hint(format!("write `{}`", instruction.usage())));
        }
        let wanted = instruction.written_operands().count();
        if terms.len() != wanted {
            let mistake = operands::wrong_count(head, wanted, terms, self.files)
                .with_hint(format!("write `{}`", instruction.usage()));
            return Err(self.suggest_form(mistake, instruction, terms));
        }
        let mut arguments = Vec::with_capacity(wanted);
        for (operand, term) in instruction.written_operands().zip(terms) {
            match self.argument(operand, term) {
                Ok(argument) => arguments.push(argument),
                Err(mistake) => {
                    let mistake = self.suggest_form(mistake, instruction, terms);
                    self.report(mistake);
                }
            }
        }
        match instruction.operation {
            Operation::Return => self.emit_return(),
            _ => self.emit(instruction, arguments),
        }
        Ok(())
    }

    /// Names the form of the same operation that takes such operands, as `SETR` for `SETI %A %B`.
    fn suggest_form(&mut self, mistake: Mistake, written: &Instruction, terms: &[Term]) -> Mistake {
        let group = Group::all(self.dialect()).find(|group| group.forms.contains(written));
        let mut fits = |form: &&Instruction| {
            form.written_operands().count() == terms.len()
                && form.written_operands().zip(terms).all(|(operand, term)| match operand {
                    Operand::Literal => matches!(term.form, Form::Joined(Separator::Colon, _)),
                    Operand::Vector => matches!(term.form, Form::Joined(Separator::Bar, _)),
                    Operand::Label => term.name().is_some() && !self.is_register(term),
                    _ => self.is_register(term),
                })
        };
        // `SETI` and `PUSH` share an operation, but are no forms of one another to a programmer.
        let is_alike = |form: &&Instruction| form.mnemonic[..2] == written.mnemonic[..2];
        match group.and_then(|group| group.forms.iter().filter(is_alike).find(&mut fits)) {
            Some(form) if !fits(&written) => {
                mistake.with_hint(format!("`{}` takes such operands", form.mnemonic))
            }
            _ => mistake,
        }
    }
}
