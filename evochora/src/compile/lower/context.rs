//! Where lowering has got to: the open files, scopes and procedures, and the items so far.

use std::collections::BTreeMap;

use crate::compile::files::{Files, Mistake};
use crate::compile::items::{Argument, Item, Lowered, Origin};
use crate::compile::scopes::{AnyRegister, Meaning, ScopeId, Scopes};
use crate::compile::substitute::{Budget, MAX_DEPTH, Names, Substitution};
use crate::instructions::Instruction;
use crate::syntax::{Name, Place, Term};
use crate::{Dialect, Shape};

pub(super) enum BlockKind {
    File,
    Scope,
    /// With its index among all procedures, and in dialect 1 the names of FPR0, FPR1 and so on.
    Procedure(usize, Vec<Name>),
}

/// A module, scope or procedure that has not ended yet.
pub(super) struct Block {
    pub(super) kind: BlockKind,
    pub(super) scope: ScopeId,
    /// Dialect 1's register aliases, which may be defined again and are seen by included files.
    pub(super) aliases: BTreeMap<Name, AnyRegister>,
    origin: Origin,
}

pub(in crate::compile) struct Lowering<'a> {
    pub(in crate::compile) files: &'a mut Files,
    pub(in crate::compile) budget: Budget,
    /// The statement being lowered.
    pub(in crate::compile) origin: Origin,
    pub(super) shape: &'a Shape,
    pub(super) scopes: Scopes,
    /// From the main module inward.
    pub(super) blocks: Vec<Block>,
    pub(super) items: Vec<Item>,
    /// How many calls, and how many returns, have needed a jump around them.
    pub(super) guarded: [usize; 2],
}

impl<'a> Lowering<'a> {
    /// Starts in the main module, whose labels' full names start with `prefix`.
    pub(in crate::compile) fn new(
        shape: &'a Shape,
        files: &'a mut Files,
        prefix: Option<&str>,
    ) -> Self {
        let place = Place { file: Files::MAIN, span: common::Span::default() };
        let origin = Origin { place, chain: None };
        let (kind, aliases) = (BlockKind::File, BTreeMap::new());
        Self {
            files,
            budget: Budget::default(),
            origin,
            shape,
            scopes: Scopes::new(prefix),
            blocks: vec![Block { kind, scope: Scopes::MAIN, aliases, origin }],
            items: Vec::new(),
            guarded: [0; 2],
        }
    }

    pub(super) fn into_lowered(self) -> Lowered {
        Lowered { items: self.items, scopes: self.scopes }
    }

    pub(in crate::compile) fn dialect(&self) -> Dialect {
        self.files.dialect()
    }

    pub(super) fn report(&mut self, mistake: Mistake) {
        self.files.report(mistake, self.origin.chain);
    }

    pub(super) fn scope(&self) -> ScopeId {
        self.blocks.last().map_or(Scopes::MAIN, |block| block.scope)
    }

    /// The innermost procedure or module, which gets the constants and aliases defined here.
    pub(super) fn holder(&mut self) -> &mut Block {
        let index = self.blocks.iter().rposition(|block| !matches!(block.kind, BlockKind::Scope));
        &mut self.blocks[index.unwrap_or(0)]
    }

    /// The procedure that this statement is in. In dialect 1 that may be open in an outer file.
    pub(super) fn open_procedure(&self) -> Option<usize> {
        for block in self.blocks.iter().rev() {
            match block.kind {
                BlockKind::Procedure(index, _) => return Some(index),
                BlockKind::File if self.dialect() == Dialect::Two => break,
                _ => {}
            }
        }
        None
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

    /// Ends the innermost module, and reports what is still open in it.
    pub(super) fn close_module(&mut self) {
        while let Some(Block { kind, origin, .. }) = self.blocks.pop() {
            let message = match kind {
                BlockKind::File => return,
                BlockKind::Scope => "this scope has no `.ENDS`",
                BlockKind::Procedure(..) => "this procedure has no `.ENDP`",
            };
            self.files.report(Mistake::new(origin.place, message), origin.chain);
        }
    }

    pub(super) fn emit(&mut self, instruction: &'static Instruction, arguments: Vec<Argument>) {
        self.items.push(Item::Code(instruction, arguments, self.origin));
    }

    /// Puts a label here, which may name a procedure.
    pub(in crate::compile) fn label(
        &mut self,
        name: &Term,
        procedure: Option<usize>,
        is_exported: bool,
    ) -> Result<(), Mistake> {
        let scope = self.scope();
        let label = self.scopes.new_label(scope, name.name().cloned());
        self.items.push(Item::Label(label, Origin { place: name.place, ..self.origin }));
        self.scopes.define(scope, name, Meaning::Label(label, procedure), self.files)?;
        if is_exported { self.scopes.export(scope, name, self.files) } else { Ok(()) }
    }

    /// A term with dialect 2's constants replaced by their values.
    pub(in crate::compile) fn evaluate(&mut self, term: &Term) -> Result<Term, Mistake> {
        let (dialect, scope) = (self.dialect(), self.scope());
        if dialect == Dialect::One {
            return Ok(term.clone());
        }
        let (scopes, files) = (&self.scopes, &*self.files);
        let value_of = &|name: &str| match &scopes.find(scope, name, files)?.meaning {
            Meaning::Constant(value) => Some(std::slice::from_ref(value)),
            _ => None,
        };
        let (names, budget) = (Names::Constants, &mut self.budget);
        let mut substitution = Substitution { value_of, names, dialect, budget };
        // A constant's value is one term, so one term comes back.
        Ok(substitution.apply(std::slice::from_ref(term))?.remove(0))
    }
}
