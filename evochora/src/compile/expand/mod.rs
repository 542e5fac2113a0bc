//! Carries out the directives that copy text, and hands on every other statement to be lowered.
//!
//! The two stages run in step, because the count of a `.REPEAT` may be a constant of dialect 2,
//! whose meaning depends on the procedure and the module that lowering is in.

mod blocks;
mod unknown;

use std::collections::HashMap;
use std::rc::Rc;

use common::Loader;

use self::blocks::{Block, Macro, Opener};
use super::files::{Chain, Files, Mistake, Via};
use super::items::Origin;
use super::lower::Lowering;
use super::operands::{self, exactly};
use super::substitute::{MAX_DEPTH, Names, Substitution};
use crate::Dialect;
use crate::instructions::Instruction;
use crate::syntax::{self, Form, Label, Name, Place, Statement, Term};

type Bindings = HashMap<Name, Vec<Term>>;

pub(super) fn expand(lowering: &mut Lowering<'_>, loader: &dyn Loader) {
    let mut expander = Expander {
        dialect: lowering.dialect(),
        lowering,
        loader,
        defines: Bindings::new(),
        macros: HashMap::new(),
        block: None,
        calls: Vec::new(),
        open_files: Vec::new(),
        in_source: false,
        depth: 0,
        unknown: Vec::new(),
    };
    expander.file(Files::MAIN, None);
    let Expander { macros, unknown, .. } = expander;
    unknown::report(&unknown, macros.into_keys().collect(), lowering.files);
}

struct Expander<'a, 'b> {
    dialect: Dialect,
    lowering: &'a mut Lowering<'b>,
    loader: &'a dyn Loader,
    /// Dialect 1's `.DEFINE`s. Dialect 2's have scopes, and are left to the lowering.
    defines: Bindings,
    macros: HashMap<Name, Rc<Macro>>,
    /// The macro or repetition whose statements are being collected.
    block: Option<Block>,
    /// The macros being expanded, outermost first.
    calls: Vec<Rc<Macro>>,
    open_files: Vec<u32>,
    /// Whether the innermost open file was named by `.SOURCE`.
    in_source: bool,
    depth: usize,
    /// Statements that start with an unknown word. They are reported once every macro is known.
    unknown: Vec<(Vec<Term>, Chain)>,
}

impl Expander<'_, '_> {
    fn files(&mut self) -> &mut Files {
        self.lowering.files
    }

    /// Reports what went wrong, if anything did, and says whether to go on.
    fn settle(&mut self, outcome: Result<(), Mistake>, chain: Chain) -> bool {
        if let Err(mistake) = outcome {
            self.files().report(mistake, chain);
        }
        if self.lowering.budget.is_spent() {
            self.files().give_up();
        }
        !self.files().gave_up()
    }

    fn file(&mut self, file: u32, chain: Chain) {
        self.open_files.push(file);
        let source = self.files().source(file).clone();
        for parsed in syntax::parse(&source, file, self.dialect) {
            let outcome = match parsed {
                Ok(statement) => self.statement(statement, chain),
                Err(error) => {
                    self.files().report_syntax(&error, file, chain);
                    Ok(())
                }
            };
            if !self.settle(outcome, chain) {
                return;
            }
        }
        self.expect_no_open_block(chain);
        self.open_files.pop();
    }

    fn expect_no_open_block(&mut self, chain: Chain) {
        if let Some(block) = self.block.take() {
            self.files().report(block.unfinished(), chain);
        }
    }

    fn statement(&mut self, statement: Statement, chain: Chain) -> Result<(), Mistake> {
        if let Some(block) = &mut self.block {
            self.lowering.budget.spend(statement.place)?;
            let has_ended = block.collect(statement);
            return match self.block.take_if(|_| has_ended) {
                Some(block) => self.end_block(block, chain),
                None => Ok(()),
            };
        }
        self.lowering.origin = Origin { place: statement.place, chain };
        for Label { export, name } in &statement.labels {
            for name in self.with_defines(std::slice::from_ref(name))? {
                let outcome = self.lowering.label(&name, None, export.is_some());
                self.settle(outcome, chain);
            }
        }
        let can_be_exported = |head: &Term| head.is(".PROC") || head.is(".DEFINE");
        match statement.export {
            Some(export) if !statement.terms.first().is_some_and(can_be_exported) => {
                Err(Mistake::new(export, "`EXPORT` goes before a label, `.PROC` or `.DEFINE`"))
            }
            export => self.terms(&statement.terms, export.is_some(), chain),
        }
    }

    /// Carries out a statement whose labels have been placed.
    fn terms(&mut self, terms: &[Term], is_exported: bool, chain: Chain) -> Result<(), Mistake> {
        let is_caret = |term: &Term| matches!(term.form, Form::Caret);
        match (terms, self.dialect) {
            ([body @ .., caret, count], _) if is_caret(caret) && !body.is_empty() => {
                return self.repeat_inline(body, count, chain);
            }
            ([head, rest @ ..], Dialect::One) if head.is(".DEFINE") => {
                return self.define(head, rest);
            }
            ([head, rest @ ..], _) if head.is(".MACRO") => return self.begin_macro(head, rest),
            _ => {}
        }
        if let Some(caret) = terms.iter().rfind(|term| is_caret(term)) {
            let message = "`^` goes between a statement and a count, as in `NOP^4`";
            return Err(Mistake::new(caret.place, message));
        }
        let terms = self.with_defines(terms)?;
        let Some((head, arguments)) = terms.split_first() else {
            return Ok(());
        };
        let Some(name) = head.name() else {
            return self.lowering.statement(head, arguments, is_exported);
        };
        match (&**name, self.dialect) {
            (".INCLUDE", Dialect::One) => self.include(head, arguments, chain),
            (".IMPORT" | ".REQUIRE", Dialect::Two) if self.in_source => {
                let message = format!("a file that `.SOURCE` names cannot have `{name}`");
                Err(Mistake::new(head.place, message).with_hint("`.IMPORT` that file instead"))
            }
            (".IMPORT", Dialect::Two) => self.import(head, arguments, chain),
            (".SOURCE", Dialect::Two) => self.source(head, arguments, chain),
            (".REPEAT", Dialect::Two) => self.begin_repeat(head, arguments, chain),
            _ if self.macros.contains_key(name) => {
                self.call(self.macros[name].clone(), head, arguments, chain)
            }
            _ if name.starts_with('.') || Instruction::named(name, self.dialect).is_some() => {
                self.lowering.statement(head, arguments, is_exported)
            }
            _ => {
                self.unknown.push((terms, chain));
                Ok(())
            }
        }
    }

    fn with_defines(&mut self, terms: &[Term]) -> Result<Vec<Term>, Mistake> {
        let (defines, dialect, budget) = (&self.defines, self.dialect, &mut self.lowering.budget);
        let value_of = &|name: &str| defines.get(name).map(Vec::as_slice);
        Substitution { value_of, names: Names::Definitions, dialect, budget }.apply(terms)
    }

    fn define(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let [name, value @ ..] = arguments else {
            return Err(Mistake::new(head.place, "`.DEFINE` needs a name and a value"));
        };
        self.lowering.budget.spend(head.place)?;
        if value.is_empty() {
            return Err(Mistake::new(name.place, "this name needs a value after it"));
        }
        let name = operands::new_name(name, self.files())?;
        self.defines.insert(name, value.to_vec());
        Ok(())
    }

    /// Runs `work` one level deeper.
    fn nested(
        &mut self,
        place: Place,
        work: impl FnOnce(&mut Self) -> Result<(), Mistake>,
    ) -> Result<(), Mistake> {
        if self.depth == MAX_DEPTH {
            self.files().give_up();
            let message = format!("files, macro calls and repeats nest more than {MAX_DEPTH} deep");
            return Err(Mistake::new(place, message));
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    /// The file that a path names, if it is to be laid out here.
    fn open(&mut self, path: &Term) -> Result<Option<u32>, Mistake> {
        let path = self.lowering.evaluate(path)?;
        let text = operands::path(&path, self.lowering.files)?;
        let opened = self.lowering.files.open(self.loader, text, path.place);
        if opened.is_err() && self.dialect == Dialect::Two {
            // Every use of the file's macros, constants and labels would be one more error.
            self.files().give_up();
        }
        let file = opened?;
        if file.is_some_and(|file| self.open_files.contains(&file)) {
            let message = format!("{} leads back to itself", common::text::quote(text));
            return Err(Mistake::new(path.place, message));
        }
        Ok(file)
    }

    fn inner_file(
        &mut self,
        file: u32,
        via: Via,
        head: &Term,
        chain: Chain,
    ) -> Result<(), Mistake> {
        let inner = self.files().link(via, head.place, chain);
        let was_in_source = std::mem::replace(&mut self.in_source, head.is(".SOURCE"));
        let outcome = self.nested(head.place, |this| {
            this.file(file, inner);
            Ok(())
        });
        self.in_source = was_in_source;
        outcome
    }

    fn include(&mut self, head: &Term, arguments: &[Term], chain: Chain) -> Result<(), Mistake> {
        let [path] = exactly(head, arguments, ".INCLUDE \"path\"", self.files())?;
        let Some(file) = self.open(path)? else { return Ok(()) };
        self.lowering.enter_module(None)?;
        self.inner_file(file, Via::Include, head, chain)?;
        if self.files().gave_up() { Ok(()) } else { self.lowering.leave_module(None) }
    }

    fn import(&mut self, head: &Term, arguments: &[Term], chain: Chain) -> Result<(), Mistake> {
        let import = self.lowering.read_import(head, arguments)?;
        let Some(file) = self.open(import.path)? else { return Ok(()) };
        self.lowering.enter_module(Some(&import))?;
        self.inner_file(file, Via::Import, head, chain)?;
        if self.files().gave_up() { Ok(()) } else { self.lowering.leave_module(Some(&import)) }
    }

    fn source(&mut self, head: &Term, arguments: &[Term], chain: Chain) -> Result<(), Mistake> {
        let [path] = exactly(head, arguments, ".SOURCE \"path\"", self.files())?;
        let Some(file) = self.open(path)? else { return Ok(()) };
        self.lowering.enter_source();
        self.inner_file(file, Via::Include, head, chain)?;
        self.lowering.leave_source();
        Ok(())
    }

    fn begin_macro(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        // The body is collected even after a bad heading, so that it causes no errors of its own.
        let name = arguments.first().unwrap_or(head).clone();
        let parameters = arguments.iter().skip(1).filter_map(Term::name).cloned().collect();
        self.block = Some(Block::new(Opener::Macro { name, parameters }));
        if arguments.is_empty() {
            return Err(Mistake::new(head.place, "`.MACRO` needs a name"));
        }
        operands::distinct_names(arguments.iter().skip(1), self.files())?;
        operands::new_name(&arguments[0], self.files()).map(drop)
    }

    fn begin_repeat(&mut self, head: &Term, terms: &[Term], chain: Chain) -> Result<(), Mistake> {
        if let [count, _, ..] = terms {
            return self.repeat_inline(&terms[1..], count, chain);
        }
        let count = match terms.first() {
            Some(count) => self.count(count),
            None => Err(Mistake::new(head.place, "`.REPEAT` needs a count")),
        };
        let opener = Opener::Repeat { place: head.place, count: *count.as_ref().unwrap_or(&0) };
        self.block = Some(Block::new(opener));
        count.map(drop)
    }

    fn count(&mut self, term: &Term) -> Result<u32, Mistake> {
        let number = operands::number(&self.lowering.evaluate(term)?, self.files())?;
        number.try_into().map_err(|_| Mistake::new(term.place, "a count cannot be negative"))
    }

    fn repeat_inline(&mut self, body: &[Term], count: &Term, chain: Chain) -> Result<(), Mistake> {
        let (labels, place) = (Vec::new(), self.lowering.origin.place);
        let statement = Statement { labels, export: None, terms: body.to_vec(), place };
        let count = self.count(count)?;
        self.repeat(&[statement], count, place, chain)
    }

    fn repeat(
        &mut self,
        body: &[Statement],
        count: u32,
        place: Place,
        chain: Chain,
    ) -> Result<(), Mistake> {
        self.nested(place, |this| {
            for _ in 0..count {
                // An empty body would otherwise go round for nothing, two billion times.
                this.lowering.budget.spend(place)?;
                if !this.run(body, &Bindings::new(), chain) {
                    break;
                }
            }
            Ok(())
        })
    }

    fn end_block(&mut self, block: Block, chain: Chain) -> Result<(), Mistake> {
        let (term, parameters) = match block.opener {
            Opener::Repeat { place, count } => {
                return self.repeat(&block.body, count, place, chain);
            }
            Opener::Macro { name, parameters } => (name, parameters),
        };
        // A bad name was reported with the heading.
        let Ok(name) = operands::new_name(&term, self.files()) else { return Ok(()) };
        let definition = Macro { place: term.place, parameters, body: block.body };
        match self.macros.insert(name, Rc::new(definition)) {
            // A file that two modules source defines its macros again, at the same place.
            Some(first) if self.dialect == Dialect::Two && first.place != term.place => {
                let message = format!("the macro {} is defined twice", self.files().quote(&term));
                let first = self.files().locate(first.place);
                Err(Mistake::new(term.place, message)
                    .map(|error| error.with_note("first defined here", first)))
            }
            _ => Ok(()),
        }
    }

    fn call(
        &mut self,
        called: Rc<Macro>,
        head: &Term,
        arguments: &[Term],
        chain: Chain,
    ) -> Result<(), Mistake> {
        if arguments.len() != called.parameters.len() {
            let defined = self.files().locate(called.place);
            let mistake =
                operands::wrong_count(head, called.parameters.len(), arguments, self.files());
            return Err(mistake.map(|error| error.with_note("the macro is defined here", defined)));
        }
        if self.calls.iter().any(|open| Rc::ptr_eq(open, &called)) {
            let message = format!("the macro {} calls itself", self.files().quote(head));
            return Err(Mistake::new(head.place, message));
        }
        let values = arguments.iter().map(|argument| vec![argument.clone()]);
        let bindings: Bindings = called.parameters.iter().cloned().zip(values).collect();
        let inner = self.files().link(Via::Macro, head.place, chain);
        self.nested(head.place, |this| {
            this.calls.push(called.clone());
            this.run(&called.body, &bindings, inner);
            this.calls.pop();
            Ok(())
        })
    }

    /// Carries out a block's statements with its parameters replaced, and says whether to go on.
    fn run(&mut self, body: &[Statement], bindings: &Bindings, chain: Chain) -> bool {
        for statement in body {
            let (dialect, budget) = (self.dialect, &mut self.lowering.budget);
            let value_of = &|name: &str| bindings.get(name).map(Vec::as_slice);
            let outcome = Substitution { value_of, names: Names::Parameters, dialect, budget }
                .apply_to_statement(statement)
                .and_then(|statement| self.statement(statement, chain));
            if !self.settle(outcome, chain) {
                return false;
            }
        }
        self.expect_no_open_block(chain);
        true
    }
}
