//! The names that a program defines, by scope and by module.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt;
use std::rc::Rc;

use super::files::{Files, Mistake};
use super::operands;
use crate::Dialect;
use crate::instructions::{LocationRegister, Register};
use crate::syntax::{MAX_WORD_BYTES, Name, Place, Term};

pub(super) type LabelId = usize;
pub(super) type ScopeId = usize;
pub(super) type ModuleId = usize;

/// How many arguments a procedure takes, or a call passes, in each way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Signature {
    pub(super) by_reference: usize,
    pub(super) by_value: usize,
    pub(super) with: usize,
    pub(super) locations_by_reference: usize,
    pub(super) locations_by_value: usize,
}

impl Signature {
    pub(super) fn is_by_value_only(self) -> bool {
        self.by_reference + self.with == 0
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { by_reference, by_value, .. } = self;
        match (self.with, self.locations_by_reference, self.locations_by_value) {
            (0, 0, 0) => write!(f, "{by_reference} REF and {by_value} VAL"),
            (0, lref, lval) => {
                write!(f, "{by_reference} REF, {by_value} VAL, {lref} LREF and {lval} LVAL")
            }
            (with, ..) => write!(f, "{with} WITH"),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Procedure {
    pub(super) signature: Signature,
    /// The first instruction after the `POP`s of its parameters. Only dialect 1 enters there.
    pub(super) body: Option<LabelId>,
    pub(super) names_a_parameter: bool,
}

#[derive(Clone, Copy)]
pub(super) enum AnyRegister {
    Value(Register),
    Location(LocationRegister),
}

/// What a name stands for. Dialect 1 keeps only labels here: its constants are text, and its
/// aliases have namespaces of their own.
#[derive(Clone)]
pub(super) enum Meaning {
    /// With an index into [`Scopes::procedures`], if it names one.
    Label(LabelId, Option<usize>),
    Constant(Term),
    Register(AnyRegister),
    Import(ModuleId),
    /// The alias of a `.REQUIRE`, which the importer's `USING` ties to a module.
    Requirement,
}

impl Meaning {
    pub(super) fn noun(&self) -> &'static str {
        match self {
            Self::Label(_, None) => "label",
            Self::Label(_, Some(_)) => "procedure",
            Self::Constant(_) => "constant",
            Self::Register(_) => "register",
            Self::Import(_) | Self::Requirement => "module",
        }
    }
}

pub(super) struct Definition {
    pub(super) meaning: Meaning,
    pub(super) scope: ScopeId,
    pub(super) place: Place,
}

pub(super) struct Scope {
    parent: Option<ScopeId>,
    pub(super) module: ModuleId,
    pub(super) names: BTreeMap<Name, Definition>,
    /// What goes before a label's own name in dialect 2: the imports and `.SCOPE`s around it, each
    /// with a dot.
    pub(super) qualifier: Rc<str>,
    /// The same with the procedures, for a label whose shorter name is taken.
    pub(super) long_qualifier: Rc<str>,
}

/// One laying out of a file, apart from a `.SOURCE`d one, which is part of the module that names it.
#[derive(Default)]
pub(super) struct Module {
    pub(super) root: ScopeId,
    /// The scope that defines each export.
    pub(super) exports: BTreeMap<Name, ScopeId>,
    /// For each alias of dialect 1's `.REQUIRE`, the path and where it is written.
    pub(super) requires: BTreeMap<Name, (Rc<str>, Place)>,
    /// For each alias of dialect 2's `.REQUIRE`, the alias that the importer gives for it, and the
    /// scope in which that is written.
    pub(super) usings: BTreeMap<Name, (Term, ScopeId)>,
}

pub(super) struct Scopes {
    pub(super) scopes: Vec<Scope>,
    pub(super) modules: Vec<Module>,
    pub(super) procedures: Vec<Procedure>,
    /// Each label's scope and name. Those that dialect 1's compiler makes have no name.
    pub(super) labels: Vec<(ScopeId, Option<Name>)>,
}

impl Scopes {
    pub(super) const MAIN: ScopeId = 0;

    /// The main module's scope alone.
    pub(super) fn new(prefix: Option<&str>) -> Self {
        let (procedures, labels) = (Vec::new(), Vec::new());
        let mut scopes = Self { scopes: Vec::new(), modules: Vec::new(), procedures, labels };
        scopes.add_module(prefix.map(|prefix| format!("{prefix}.")).unwrap_or_default().into());
        scopes
    }

    pub(super) fn new_label(&mut self, scope: ScopeId, name: Option<Name>) -> LabelId {
        self.labels.push((scope, name));
        self.labels.len() - 1
    }

    /// Adds a module, which sees no name of any other, and gives its scope.
    pub(super) fn add_module(&mut self, qualifier: Rc<str>) -> ScopeId {
        let (root, module) = (self.scopes.len(), self.modules.len());
        self.modules.push(Module { root, ..Module::default() });
        let (names, long_qualifier) = (BTreeMap::new(), qualifier.clone());
        self.scopes.push(Scope { parent: None, module, names, qualifier, long_qualifier });
        root
    }

    /// Adds the scope of a `.SCOPE` or a `.PROC`, with the name that it has if it is well formed.
    pub(super) fn add_inside(
        &mut self,
        parent: ScopeId,
        name: Option<&Name>,
        is_procedure: bool,
    ) -> ScopeId {
        let outer = &self.scopes[parent];
        self.scopes.push(Scope {
            parent: Some(parent),
            module: outer.module,
            names: BTreeMap::new(),
            qualifier: qualified(&outer.qualifier, name.filter(|_| !is_procedure)),
            long_qualifier: qualified(&outer.long_qualifier, name),
        });
        self.scopes.len() - 1
    }

    pub(super) fn module(&self, scope: ScopeId) -> &Module {
        &self.modules[self.scopes[scope].module]
    }

    pub(super) fn module_mut(&mut self, scope: ScopeId) -> &mut Module {
        &mut self.modules[self.scopes[scope].module]
    }

    pub(super) fn define(
        &mut self,
        scope: ScopeId,
        term: &Term,
        meaning: Meaning,
        files: &Files,
    ) -> Result<(), Mistake> {
        let first = match self.scopes[scope].names.entry(operands::new_name(term, files)?) {
            Entry::Vacant(entry) => {
                entry.insert(Definition { meaning, scope, place: term.place });
                return Ok(());
            }
            Entry::Occupied(entry) => entry.get().place,
        };
        let mistake = Mistake::new(term.place, format!("{} is defined twice", files.quote(term)));
        if first != term.place {
            return Err(
                mistake.map(|error| error.with_note("first defined here", files.locate(first)))
            );
        }
        Err(mistake.with_hint(match (meaning, files.dialect()) {
            (_, Dialect::One) => "a macro's labels are not renamed; put them in a `.SCOPE`",
            (Meaning::Label(..), _) => {
                "macros, `.REPEAT` and `.SOURCE` do not rename labels; put them in a `.SCOPE`"
            }
            _ => "macros, `.REPEAT` and `.SOURCE` define their names again at each use",
        }))
    }

    /// Lets other modules reach a name that this scope has just defined.
    pub(super) fn export(
        &mut self,
        scope: ScopeId,
        term: &Term,
        files: &Files,
    ) -> Result<(), Mistake> {
        let name = operands::new_name(term, files)?;
        match self.module_mut(scope).exports.insert(name.clone(), scope) {
            Some(earlier) if files.dialect() == Dialect::Two => {
                let first = files.locate(self.scopes[earlier].names[&name].place);
                Err(Mistake::new(term.place, format!("{} is exported twice", files.quote(term)))
                    .map(|error| error.with_note("first exported here", first)))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn outward(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(self.scopes.get(scope), |scope| self.scopes.get(scope.parent?))
    }

    /// What a name means in a scope or those around it.
    pub(super) fn find_local(&self, scope: ScopeId, name: &str) -> Option<&Definition> {
        self.outward(scope).find_map(|scope| scope.names.get(name))
    }
}

/// A qualifier with one more name. Each scope has a copy, so a very long one stops growing; labels
/// that then get one full name are told apart like any others that do.
pub(super) fn qualified(qualifier: &Rc<str>, name: Option<&Name>) -> Rc<str> {
    match name {
        Some(name) if qualifier.len() < MAX_WORD_BYTES => format!("{qualifier}{name}.").into(),
        _ => qualifier.clone(),
    }
}
