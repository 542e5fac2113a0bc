//! Carries out `.INCLUDE`, `.DEFINE` and `.MACRO`, leaving one flat list of lines.

use std::collections::HashMap;
use std::rc::Rc;

use common::Loader;

use super::files::{Chain, Files, Mistake, Via};
use super::operands;
use super::substitute::{Bindings, Budget, MAX_DEPTH, Substitution};
use crate::Dialect;
use crate::instructions::Instruction;
use crate::syntax::{self, Name, Statement, Term};

pub(super) struct Line {
    pub(super) kind: LineKind,
    pub(super) chain: Chain,
}

pub(super) enum LineKind {
    Label(Term),
    /// An instruction or a directive. It has at least one term, and no labels.
    Statement(Statement),
    EnterFile(u32),
    LeaveFile,
}

pub(super) struct Expanded {
    pub(super) lines: Vec<Line>,
    /// For hints about unknown instructions.
    pub(super) macro_names: Vec<Name>,
}

struct Macro {
    name: Term,
    parameters: Vec<Name>,
    body: Vec<Statement>,
}

/// A macro whose `.ENDM` is still to come.
struct Unfinished {
    definition: Macro,
    /// The number of `.MACRO`s open inside it.
    nested: usize,
}

pub(super) fn expand(files: &mut Files, loader: &dyn Loader) -> Expanded {
    let mut expander = Expander {
        files,
        loader,
        defines: Bindings::new(),
        macros: HashMap::new(),
        unfinished: None,
        calls: Vec::new(),
        depth: 0,
        budget: Budget::default(),
        lines: Vec::new(),
    };
    expander.file(Files::MAIN, None);
    let mut macro_names: Vec<Name> = expander.macros.into_keys().collect();
    macro_names.sort();
    let lines = expander.lines;
    Expanded { lines, macro_names }
}

struct Expander<'a> {
    files: &'a mut Files,
    loader: &'a dyn Loader,
    defines: Bindings,
    macros: HashMap<Name, Rc<Macro>>,
    unfinished: Option<Unfinished>,
    /// The macros being expanded, outermost first.
    calls: Vec<Rc<Macro>>,
    depth: usize,
    budget: Budget,
    lines: Vec<Line>,
}

impl Expander<'_> {
    fn emit(&mut self, kind: LineKind, chain: Chain) {
        self.lines.push(Line { kind, chain });
    }

    fn report(&mut self, mistake: Mistake, chain: Chain) {
        self.files.report(mistake, chain);
        if self.budget.is_spent() {
            self.files.give_up();
        }
    }

    fn file(&mut self, file: u32, chain: Chain) {
        self.emit(LineKind::EnterFile(file), chain);
        let source = self.files.source(file).clone();
        for parsed in syntax::parse(&source, file) {
            match parsed.map(|statement| self.statement(statement, chain)) {
                Ok(Ok(())) => {}
                Ok(Err(mistake)) => self.report(mistake, chain),
                Err(error) => self.files.report_syntax(&error, file, chain),
            }
            if self.files.gave_up() {
                return;
            }
        }
        self.expect_no_open_macro(chain);
        self.emit(LineKind::LeaveFile, chain);
    }

    fn expect_no_open_macro(&mut self, chain: Chain) {
        if let Some(Unfinished { definition, .. }) = self.unfinished.take() {
            let message = "this macro has no `.ENDM`";
            self.report(Mistake::new(definition.name.place, message), chain);
        }
    }

    fn statement(&mut self, statement: Statement, chain: Chain) -> Result<(), Mistake> {
        if let Some(unfinished) = self.unfinished.take() {
            let place = statement.place;
            self.collect(unfinished, statement);
            return self.budget.spend(place);
        }
        for label in self.with_defines(&statement.labels)? {
            self.emit(LineKind::Label(label), chain);
        }
        match statement.terms.as_slice() {
            [head, rest @ ..] if head.is(".DEFINE") => return self.define(head, rest),
            [head, rest @ ..] if head.is(".MACRO") => return self.begin_macro(head, rest),
            _ => {}
        }
        let terms = self.with_defines(&statement.terms)?;
        let Some((head, arguments)) = terms.split_first() else {
            return Ok(());
        };
        if head.is(".INCLUDE") {
            self.include(head, arguments, chain)
        } else if let Some(called) = head.name().and_then(|name| self.macros.get(name)) {
            self.call(called.clone(), head, arguments, chain)
        } else {
            let (labels, place) = (Vec::new(), statement.place);
            self.emit(LineKind::Statement(Statement { labels, terms, place }), chain);
            Ok(())
        }
    }

    fn with_defines(&mut self, terms: &[Term]) -> Result<Vec<Term>, Mistake> {
        let (bindings, budget) = (&self.defines, &mut self.budget);
        Substitution { bindings, rescans: true, budget }.apply(terms)
    }

    fn define(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        let [name, value @ ..] = arguments else {
            return Err(Mistake::new(head.place, "`.DEFINE` needs a name and a value"));
        };
        self.budget.spend(head.place)?;
        if value.is_empty() {
            return Err(Mistake::new(name.place, "this name needs a value after it"));
        }
        let name = operands::new_name(name, self.files)?;
        self.defines.insert(name, value.to_vec());
        Ok(())
    }

    fn begin_macro(&mut self, head: &Term, arguments: &[Term]) -> Result<(), Mistake> {
        // The body is collected even after a bad heading, so that it causes no errors of its own.
        let parameters = arguments.iter().skip(1).filter_map(Term::name);
        let definition = Macro {
            name: arguments.first().unwrap_or(head).clone(),
            parameters: parameters.cloned().collect(),
            body: Vec::new(),
        };
        self.unfinished = Some(Unfinished { definition, nested: 0 });
        if arguments.is_empty() {
            return Err(Mistake::new(head.place, "`.MACRO` needs a name"));
        }
        operands::distinct_names(arguments.iter().skip(1), self.files)?;
        operands::new_name(&arguments[0], self.files).map(drop)
    }

    fn collect(&mut self, mut unfinished: Unfinished, mut statement: Statement) {
        let starts_with = |word| statement.terms.first().is_some_and(|head| head.is(word));
        if starts_with(".ENDM") && unfinished.nested == 0 {
            let mut definition = unfinished.definition;
            statement.terms.clear();
            definition.body.push(statement);
            let name = definition.name.name().cloned();
            if let Some(name) = name.filter(|name| Instruction::named(name, Dialect::One).is_none())
            {
                self.macros.insert(name, Rc::new(definition));
            }
            return;
        }
        unfinished.nested += usize::from(starts_with(".MACRO"));
        unfinished.nested -= usize::from(starts_with(".ENDM"));
        unfinished.definition.body.push(statement);
        self.unfinished = Some(unfinished);
    }

    /// Runs `work` one level deeper, on a chain that has this include or call added.
    fn nested(
        &mut self,
        (via, head, chain): (Via, &Term, Chain),
        work: impl FnOnce(&mut Self, Chain),
    ) -> Result<(), Mistake> {
        if self.depth == MAX_DEPTH {
            self.files.give_up();
            let message = format!("includes and macro calls nest more than {MAX_DEPTH} deep");
            return Err(Mistake::new(head.place, message));
        }
        let chain = self.files.link(via, head.place, chain);
        self.depth += 1;
        work(self, chain);
        self.depth -= 1;
        Ok(())
    }

    fn include(&mut self, head: &Term, arguments: &[Term], chain: Chain) -> Result<(), Mistake> {
        let [path] = operands::exactly(head, arguments, ".INCLUDE \"path\"", self.files)?;
        let text = operands::path(path, self.files)?;
        match self.files.open(self.loader, text, path.place)? {
            Some(file) => self.nested((Via::Include, head, chain), |this, chain| {
                this.file(file, chain);
            }),
            None => Ok(()),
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
            let defined = self.files.locate(called.name.place);
            let mistake =
                operands::wrong_count(head, called.parameters.len(), arguments, self.files);
            return Err(mistake.map(|error| error.with_note("the macro is defined here", defined)));
        }
        if self.calls.iter().any(|open| Rc::ptr_eq(open, &called)) {
            let message = format!("the macro {} calls itself", self.files.quote(head));
            return Err(Mistake::new(head.place, message));
        }
        let values = arguments.iter().map(|argument| vec![argument.clone()]);
        let bindings: Bindings = called.parameters.iter().cloned().zip(values).collect();
        self.nested((Via::Macro, head, chain), |this, chain| {
            this.calls.push(called.clone());
            for statement in &called.body {
                if let Err(mistake) = this.body_statement(statement, &bindings, chain) {
                    this.report(mistake, chain);
                }
                if this.files.gave_up() {
                    return;
                }
            }
            this.expect_no_open_macro(chain);
            this.calls.pop();
        })
    }

    fn body_statement(
        &mut self,
        statement: &Statement,
        bindings: &Bindings,
        chain: Chain,
    ) -> Result<(), Mistake> {
        let budget = &mut self.budget;
        let mut arguments = Substitution { bindings, rescans: false, budget };
        let statement = Statement {
            labels: arguments.apply(&statement.labels)?,
            terms: arguments.apply(&statement.terms)?,
            place: statement.place,
        };
        self.statement(statement, chain)
    }
}
