//! Which label or procedure a name means, seen from a scope.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt;
use std::rc::Rc;

use common::text::quote;

use super::files::{Files, Mistake};
use super::operands;
use crate::syntax::{Name, Place, Term};

pub(super) type LabelId = usize;
pub(super) type ScopeId = usize;

/// How many arguments a procedure takes, or a call passes, in each way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Signature {
    pub(super) by_reference: usize,
    pub(super) by_value: usize,
    pub(super) with: usize,
}

impl Signature {
    pub(super) fn is_by_value_only(self) -> bool {
        self.by_reference + self.with == 0
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.with {
            0 => write!(f, "{} REF and {} VAL", self.by_reference, self.by_value),
            with => write!(f, "{with} WITH"),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Procedure {
    pub(super) signature: Signature,
    /// The first instruction after the `POP`s of its parameters.
    pub(super) body: LabelId,
    pub(super) names_a_parameter: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Symbol {
    pub(super) label: LabelId,
    /// An index into [`Scopes::procedures`].
    pub(super) procedure: Option<usize>,
    pub(super) place: Place,
}

struct Scope {
    parent: Option<ScopeId>,
    file: u32,
    symbols: BTreeMap<Name, Symbol>,
}

/// What a file offers to others, and asks of them.
#[derive(Default)]
struct Module {
    root: ScopeId,
    exports: BTreeMap<Name, Symbol>,
    /// The path for each alias, and where it is written.
    requires: BTreeMap<Name, (Rc<str>, Place)>,
}

pub(super) struct Scopes {
    scopes: Vec<Scope>,
    modules: Vec<Module>,
    pub(super) procedures: Vec<Procedure>,
    labels: usize,
}

impl Scopes {
    pub(super) fn new(files: usize) -> Self {
        Self {
            scopes: Vec::new(),
            modules: std::iter::repeat_with(Module::default).take(files).collect(),
            procedures: Vec::new(),
            labels: 0,
        }
    }

    pub(super) fn new_label(&mut self) -> LabelId {
        self.labels += 1;
        self.labels - 1
    }

    pub(super) fn label_count(&self) -> usize {
        self.labels
    }

    pub(super) fn open_file(&mut self, file: u32) -> ScopeId {
        self.modules[file as usize].root = self.scopes.len();
        self.add(None, file)
    }

    pub(super) fn open_inside(&mut self, parent: ScopeId) -> ScopeId {
        self.add(Some(parent), self.scopes[parent].file)
    }

    fn add(&mut self, parent: Option<ScopeId>, file: u32) -> ScopeId {
        let symbols = BTreeMap::new();
        self.scopes.push(Scope { parent, file, symbols });
        self.scopes.len() - 1
    }

    fn module_mut(&mut self, scope: ScopeId) -> &mut Module {
        &mut self.modules[self.scopes[scope].file as usize]
    }

    pub(super) fn define(
        &mut self,
        scope: ScopeId,
        term: &Term,
        symbol: Symbol,
        files: &Files,
    ) -> Result<(), Mistake> {
        match self.scopes[scope].symbols.entry(operands::new_name(term, files)?) {
            Entry::Vacant(entry) => {
                entry.insert(symbol);
                Ok(())
            }
            Entry::Occupied(entry) => {
                let mistake =
                    Mistake::new(term.place, format!("{} is defined twice", files.quote(term)));
                let first = entry.get().place;
                Err(if first == term.place {
                    mistake.with_hint("a macro's labels are not renamed; put them in a `.SCOPE`")
                } else {
                    mistake.map(|error| error.with_note("first defined here", files.locate(first)))
                })
            }
        }
    }

    pub(super) fn export(&mut self, scope: ScopeId, name: Name, symbol: Symbol) {
        self.module_mut(scope).exports.insert(name, symbol);
    }

    pub(super) fn require(&mut self, scope: ScopeId, alias: Name, path: &str, place: Place) {
        (self.module_mut(scope).requires).insert(alias, (path.into(), place));
    }

    fn outward(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(self.scopes.get(scope), |scope| self.scopes.get(scope.parent?))
    }

    pub(super) fn resolve(
        &self,
        scope: ScopeId,
        term: &Term,
        files: &Files,
    ) -> Result<Symbol, Mistake> {
        let name = (term.name()).ok_or_else(|| operands::expected("a label", term, files))?;
        if let Some(symbol) = self.outward(scope).find_map(|scope| scope.symbols.get(name)) {
            return Ok(*symbol);
        }
        let requires = &self.modules[self.scopes[scope].file as usize].requires;
        let mut splits = name.match_indices('.').map(|(dot, _)| (&name[..dot], &name[dot + 1..]));
        match splits.find_map(|(alias, member)| Some((requires.get(alias)?, member))) {
            Some((required, member)) => self.resolve_export(required, [member, name], term, files),
            None => Err(self.undefined(scope, name, term, files)),
        }
    }

    /// `ALIAS.X` finds an export under either of `names`: `X`, or `ALIAS.X`.
    fn resolve_export(
        &self,
        (path, required_at): &(Rc<str>, Place),
        names: [&str; 2],
        term: &Term,
        files: &Files,
    ) -> Result<Symbol, Mistake> {
        let Some(file) = files.find(path, required_at.file) else {
            let message = format!("{} is required, but never included", quote(path));
            return Err(Mistake::new(term.place, message)
                .map(|error| error.with_note("required here", files.locate(*required_at)))
                .with_hint("`.INCLUDE` it where its code should lie"));
        };
        let module = &self.modules[file as usize];
        let find = |symbols: &BTreeMap<Name, Symbol>| {
            names.iter().find_map(|&name| symbols.get(name).copied())
        };
        find(&module.exports).ok_or_else(|| {
            let message = format!("{} does not export {}", quote(path), quote(names[0]));
            let mistake = Mistake::new(term.place, message);
            match find(&self.scopes[module.root].symbols) {
                Some(private) => mistake.map(|error| {
                    let note = "it is defined here, but not by a `.PROC` with `EXPORT`";
                    error.with_note(note, files.locate(private.place))
                }),
                None if files.is_flooded() => mistake,
                None => mistake.map(|error| error.with_suggestion(names[0], module.exports.keys())),
            }
        })
    }

    fn undefined(&self, scope: ScopeId, name: &str, term: &Term, files: &Files) -> Mistake {
        let mistake =
            Mistake::new(term.place, format!("there is no label {} here", files.quote(term)));
        if files.is_flooded() {
            return mistake;
        }
        if let Some(hidden) = self.scopes.iter().find_map(|scope| scope.symbols.get(name)) {
            let note = "this one is private to its file, scope or procedure";
            return mistake.map(|error| error.with_note(note, files.locate(hidden.place)));
        }
        if name.contains('.') {
            return mistake
                .with_hint("another file's procedure needs `.REQUIRE \"path\" AS ALIAS`");
        }
        let visible = self.outward(scope).flat_map(|scope| scope.symbols.keys());
        mistake.map(|error| error.with_suggestion(name, visible))
    }
}
