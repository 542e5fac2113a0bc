//! The directives that are left after expansion.

use super::files::Mistake;
use super::lower::{AnyRegister, BlockKind, Item, Lowering, built_in_register};
use super::operands::{self, exactly, expected};
use super::placement::Placement;
use crate::instructions::Bank;
use crate::syntax::{Form, Term};

const DIRECTIVES: [&str; 14] = [
    ".DEFINE", ".REG", ".PREG", ".ORG", ".DIR", ".PLACE", ".MACRO", ".ENDM", ".PROC", ".ENDP",
    ".REQUIRE", ".INCLUDE", ".SCOPE", ".ENDS",
];

impl Lowering<'_> {
    pub(super) fn directive(
        &mut self,
        name: &str,
        head: &Term,
        arguments: &[Term],
    ) -> Result<(), Mistake> {
        match name {
            ".ORG" => self.steer(Item::Org, head, arguments),
            ".DIR" => self.steer(Item::Dir, head, arguments),
            ".PLACE" => self.place(head, arguments),
            ".REG" | ".PREG" => self.alias(head, arguments),
            ".REQUIRE" => self.require(head, arguments),
            ".PROC" => self.begin_procedure(head, arguments),
            ".SCOPE" => self.begin_scope(head, arguments),
            ".ENDP" | ".ENDS" => self.end_block(head, arguments),
            ".ENDM" => Err(Mistake::new(head.place, "there is no `.MACRO` to end here")),
            _ => {
                let message = format!("there is no directive {}", self.files.quote(head));
                let mistake = Mistake::new(head.place, message);
                Err(mistake.map(|error| error.with_suggestion(name, DIRECTIVES)))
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
        let vector = operands::vector(vector, self.shape.dimensions(), self.files)?;
        self.items.push(item(vector));
        Ok(())
    }

    fn place(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let incomplete = |place| {
            Mistake::new(place, "`.PLACE` needs a literal, and positions with commas between them")
                .with_hint("write `.PLACE TYPE:n x|y, a..b|y`")
        };
        let (literal, positions) = arguments.split_first().ok_or_else(|| incomplete(head.place))?;
        let molecule = operands::literal(literal, self.files)?;
        for between_commas in positions.split(|term| matches!(term.form, Form::Comma)) {
            let [position] = between_commas else {
                return Err(incomplete(between_commas.get(1).unwrap_or(head).place));
            };
            let placement = Placement::read(molecule, position, self.shape, self.files)?;
            self.items.push(Item::Place(placement, self.origin));
        }
        Ok(())
    }

    fn alias(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let is_local = head.is(".PREG");
        let usage = if is_local { ".PREG %NAME %PR0" } else { ".REG %NAME %DR0" };
        let [alias, target] = exactly(head, arguments, usage, self.files)?;
        let name = operands::new_name(alias, self.files)?;
        if built_in_register(&name).is_some() {
            return Err(expected("a new name", alias, self.files));
        }
        let register = self.any_register(target)?;
        let is_pr = matches!(register, AnyRegister::Value(one) if one.bank() == Bank::Local);
        if is_local && !is_pr {
            return Err(expected("one of %PR0 to %PR7", target, self.files));
        }
        if is_local && self.open_procedure().is_none() {
            return Err(Mistake::new(head.place, "`.PREG` belongs inside a `.PROC`"));
        }
        let mut outward = self.blocks.iter_mut().rev();
        if let Some(block) = outward.find(|block| !matches!(block.kind, BlockKind::Scope)) {
            block.aliases.insert(name, register);
        }
        Ok(())
    }

    fn require(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let [path, keyword, alias] =
            exactly(head, arguments, ".REQUIRE \"path\" AS ALIAS", self.files)?;
        let text = operands::path(path, self.files)?;
        if !keyword.is("AS") {
            return Err(expected("`AS`", keyword, self.files));
        }
        let alias = operands::new_name(alias, self.files)?;
        self.scopes.require(self.scope(), alias, text, path.place);
        Ok(())
    }

    fn begin_scope(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let scope = self.scopes.open_inside(self.scope());
        self.open(BlockKind::Scope, scope)?;
        let [name] = exactly(head, arguments, ".SCOPE NAME", self.files)?;
        operands::new_name(name, self.files).map(drop)
    }

    fn end_block(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let ends_scope = head.is(".ENDS");
        let ended = self.blocks.pop_if(|block| match block.kind {
            BlockKind::File => false,
            BlockKind::Scope => ends_scope,
            BlockKind::Procedure(_) => !ends_scope,
        });
        match ended {
            Some(_) if arguments.is_empty() => Ok(()),
            Some(_) => Err(operands::wrong_count(head, 0, arguments, self.files)),
            None => {
                let opener = if ends_scope { ".SCOPE" } else { ".PROC" };
                Err(Mistake::new(head.place, format!("there is no `{opener}` to end here")))
            }
        }
    }
}
