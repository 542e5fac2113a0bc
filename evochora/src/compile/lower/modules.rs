//! Entering and leaving files, and tying modules together.

use super::context::{BlockKind, Lowering};
use crate::Dialect;
use crate::compile::files::Mistake;
use crate::compile::items::{Item, Lowered};
use crate::compile::operands::{self, exactly, expected};
use crate::compile::scopes::{Meaning, ScopeId, Scopes, qualified};
use crate::syntax::Term;

/// The terms of an `.IMPORT`.
pub(in crate::compile) struct Import<'a> {
    pub(in crate::compile) path: &'a Term,
    alias: &'a Term,
    /// For each `USING`, the importer's alias and the imported module's.
    usings: Vec<(&'a Term, &'a Term)>,
}

impl Lowering<'_> {
    /// Starts a file that is laid out as part of the present module.
    pub(in crate::compile) fn enter_source(&mut self) {
        self.items.push(Item::EnterFile);
    }

    pub(in crate::compile) fn leave_source(&mut self) {
        self.items.push(Item::LeaveFile);
    }

    /// Starts a file with names of its own: one that dialect 1 includes, or dialect 2 imports.
    pub(in crate::compile) fn enter_module(
        &mut self,
        import: Option<&Import<'_>>,
    ) -> Result<(), Mistake> {
        let importer = self.holder().scope;
        let outer = &self.scopes.scopes[self.scopes.module(importer).root].qualifier;
        let scope =
            self.scopes.add_module(qualified(outer, import.and_then(|one| one.alias.name())));
        if let Some(import) = import {
            let meaning = Meaning::Import(self.scopes.scopes[scope].module);
            self.scopes.define(importer, import.alias, meaning, self.files)?;
            for &(given, required) in &import.usings {
                let name = operands::new_name(required, self.files)?;
                let usings = &mut self.scopes.module_mut(scope).usings;
                if usings.insert(name, (given.clone(), importer)).is_some() {
                    let message = format!("{} is given twice", self.files.quote(required));
                    return Err(Mistake::new(required.place, message));
                }
            }
        }
        self.enter_source();
        self.open(BlockKind::File, scope)
    }

    pub(in crate::compile) fn leave_module(
        &mut self,
        import: Option<&Import<'_>>,
    ) -> Result<(), Mistake> {
        let root = self.scopes.module(self.scope()).root;
        self.close_module();
        self.leave_source();
        let mut required = import.iter().flat_map(|one| &one.usings).map(|&(_, required)| required);
        match required.find(|alias| !self.is_required(root, alias)) {
            Some(alias) => {
                let message =
                    format!("the module has no `.REQUIRE` as {}", self.files.quote(alias));
                Err(Mistake::new(alias.place, message))
            }
            None => Ok(()),
        }
    }

    fn is_required(&self, root: ScopeId, alias: &Term) -> bool {
        let found = alias.name().and_then(|name| self.scopes.find_local(root, name));
        found.is_some_and(|found| matches!(found.meaning, Meaning::Requirement))
    }

    /// Ends the main module. Only now is every alias known that a `USING` may give.
    pub(in crate::compile) fn finish(mut self) -> Lowered {
        if self.files.gave_up() {
            return self.into_lowered();
        }
        self.close_module();
        for (given, scope) in self.scopes.modules.iter().flat_map(|module| module.usings.values()) {
            let found = given.name().and_then(|name| self.scopes.find_local(*scope, name));
            let mistake = match found.map(|found| &found.meaning) {
                Some(Meaning::Import(_)) => continue,
                Some(Meaning::Requirement) => {
                    let message = format!(
                        "{} is only required here, so it cannot be handed on",
                        self.files.quote(given)
                    );
                    Mistake::new(given.place, message)
                        .with_hint("`USING` takes the alias of an `.IMPORT` in this module")
                }
                _ => self.scopes.not_found("module", *scope, given, self.files),
            };
            self.files.report(mistake, None);
        }
        self.into_lowered()
    }

    pub(in crate::compile) fn read_import<'t>(
        &self,
        head: &Term,
        arguments: &'t [Term],
    ) -> Result<Import<'t>, Mistake> {
        let (first, rest) = arguments.split_at(arguments.len().min(3));
        let [path, keyword, alias] = exactly(head, first, ".IMPORT \"path\" AS ALIAS", self.files)?;
        self.expect_keyword("AS", keyword)?;
        let read_using = |clause: &'t [Term]| {
            self.expect_keyword("USING", &clause[0])?;
            let usage = "USING OURS AS THEIRS";
            let [given, keyword, required] = exactly(&clause[0], &clause[1..], usage, self.files)?;
            self.expect_keyword("AS", keyword).map(|()| (given, required))
        };
        Ok(Import {
            path,
            alias,
            usings: rest.chunks(4).map(read_using).collect::<Result<_, _>>()?,
        })
    }

    fn expect_keyword(&self, keyword: &str, term: &Term) -> Result<(), Mistake> {
        match term.is(keyword) {
            true => Ok(()),
            false => Err(expected(&format!("`{keyword}`"), term, self.files)),
        }
    }

    pub(super) fn require(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let [path, keyword, alias] =
            exactly(head, arguments, ".REQUIRE \"path\" AS ALIAS", self.files)?;
        let path = self.evaluate(path)?;
        let text = operands::path(&path, self.files)?;
        self.expect_keyword("AS", keyword)?;
        let name = operands::new_name(alias, self.files)?;
        let (scope, dialect) = (self.scope(), self.dialect());
        let module = self.scopes.module_mut(scope);
        if dialect == Dialect::One {
            module.requires.insert(name, (text.into(), path.place));
            return Ok(());
        }
        // A library can be checked by itself, as far as it does not use what it requires.
        let (root, is_met) = (module.root, module.usings.contains_key(&name));
        self.scopes.define(root, alias, Meaning::Requirement, self.files)?;
        if is_met || root == Scopes::MAIN {
            return Ok(());
        }
        let message = format!("the importer gives no module for {}", self.files.quote(alias));
        Err(Mistake::new(alias.place, message)
            .with_hint(format!("add `USING ALIAS AS {name}` to the `.IMPORT`")))
    }
}
