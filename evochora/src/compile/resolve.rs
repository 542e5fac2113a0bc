//! What a name means, seen from a scope, also when it leads into another module.

use common::text::quote;

use super::files::{Files, Mistake};
use super::operands;
use super::scopes::{Definition, LabelId, Meaning, Module, ScopeId, Scopes};
use super::substitute::MAX_DEPTH;
use crate::Dialect;
use crate::syntax::{Place, Term};

const CONSTANTS_HOLD: &str = "a constant holds from its `.DEFINE` on";

/// A label that a name has led to.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) label: LabelId,
    /// An index into [`Scopes::procedures`].
    pub(super) procedure: Option<usize>,
    pub(super) place: Place,
}

/// Each way to read a name as `ALIAS.MEMBER`. Both parts may have dots of their own.
fn splits(name: &str) -> impl Iterator<Item = (&str, &str)> {
    name.match_indices('.').map(|(dot, _)| (&name[..dot], &name[dot + 1..]))
}

impl Scopes {
    /// The module that an alias stands for, if it is known by now.
    pub(super) fn aliased(&self, scope: ScopeId, alias: &str, files: &Files) -> Option<&Module> {
        if files.dialect() == Dialect::One {
            // Each file is laid out once, so files and modules are numbered alike.
            let (path, place) = self.module(scope).requires.get(alias)?;
            return self.modules.get(files.find(path, place.file)? as usize);
        }
        match self.find_local(scope, alias)?.meaning {
            Meaning::Import(module) => Some(&self.modules[module]),
            // Each step leads to an importer, so this ends at the main module at the latest.
            Meaning::Requirement => {
                let (given, importer) = self.module(scope).usings.get(alias)?;
                self.aliased(*importer, given.name()?, files)
            }
            _ => None,
        }
    }

    /// The module that a dotted name leads into, and the rest of the name.
    pub(super) fn member<'a>(
        &self,
        scope: ScopeId,
        name: &'a str,
        files: &Files,
    ) -> Option<(&Module, &'a str)> {
        splits(name).find_map(|(alias, member)| Some((self.aliased(scope, alias, files)?, member)))
    }

    /// A name of this module, or else an export. `ALIAS.X` finds one called `X` or `ALIAS.X`.
    pub(super) fn find(&self, scope: ScopeId, name: &str, files: &Files) -> Option<&Definition> {
        self.find_local(scope, name).or_else(|| {
            let (module, member) = self.member(scope, name, files)?;
            let export = |name| self.scopes[*module.exports.get(name)?].names.get(name);
            export(member).or_else(|| export(name))
        })
    }

    /// The label that a name means, perhaps by way of constants that stand for its name.
    pub(super) fn target(
        &self,
        scope: ScopeId,
        term: &Term,
        files: &Files,
    ) -> Result<Target, Mistake> {
        let name = (term.name()).ok_or_else(|| operands::expected("a label", term, files))?;
        let chain = std::iter::successors(self.find(scope, name, files), |found| {
            let Meaning::Constant(value) = &found.meaning else { return None };
            self.find(found.scope, value.name()?, files)
        });
        match chain.take(MAX_DEPTH).last() {
            Some(&Definition { meaning: Meaning::Label(label, procedure), place, .. }) => {
                Ok(Target { label, procedure, place })
            }
            _ => Err(self.not_found("label", scope, term, files)),
        }
    }

    /// Says why a name is not the label or the constant that is `wanted`.
    pub(super) fn not_found(
        &self,
        wanted: &str,
        scope: ScopeId,
        term: &Term,
        files: &Files,
    ) -> Mistake {
        let (name, quoted) = (term.name().map_or("", |name| name), files.quote(term));
        let noted = |mistake: Mistake, note: &str, place| {
            mistake.map(|error| error.with_note(note, files.locate(place)))
        };
        if let Some(other) = self.find(scope, name, files) {
            // A constant's value is worked out where it is defined, and may then be a bare name.
            let noun = other.meaning.noun();
            let message = match noun == wanted {
                true => {
                    format!("{quoted} stands for {}, which was not defined before it", quote(name))
                }
                false => format!("{quoted} is a {noun}, not a {wanted}"),
            };
            let mistake = noted(Mistake::new(term.place, message), "defined here", other.place);
            let is_earlier = other.place.file == term.place.file
                && other.place.span.range().start < term.place.span.range().start;
            return match other.meaning {
                Meaning::Constant(_) if !is_earlier => mistake.with_hint(CONSTANTS_HOLD),
                _ => mistake,
            };
        }
        if let Some((module, member)) = self.member(scope, name, files) {
            return self.not_exported(module, member, scope, term, files);
        }
        let requires = &self.module(scope).requires;
        if let Some((path, place)) = splits(name).find_map(|(alias, _)| requires.get(alias)) {
            let message = format!("{} is required, but never included", quote(path));
            return noted(Mistake::new(term.place, message), "required here", *place)
                .with_hint("`.INCLUDE` it where its code should lie");
        }
        let mistake = Mistake::new(term.place, format!("there is no {wanted} {quoted} here"));
        if files.is_flooded() {
            return mistake;
        }
        if let Some(hidden) = self.scopes.iter().find_map(|scope| scope.names.get(name)) {
            return noted(
                mistake,
                "this one is private to its file, scope or procedure",
                hidden.place,
            );
        }
        let alias = splits(name).find_map(|(alias, _)| self.find_local(scope, alias));
        match (files.dialect(), name.contains('.'), alias.map(|alias| &alias.meaning)) {
            (Dialect::One, true, _) => {
                mistake.with_hint("another file's procedure needs `.REQUIRE \"path\" AS ALIAS`")
            }
            (_, _, Some(Meaning::Requirement)) => mistake.with_hint(
                "the importer gives a required module with `USING`; for its constants, import it first",
            ),
            (_, true, _) => {
                mistake.with_hint("another file's name needs `.IMPORT \"path\" AS ALIAS`")
            }
            _ => {
                let visible = self.outward(scope).flat_map(|scope| scope.names.keys());
                let mistake = mistake.map(|error| error.with_suggestion(name, visible));
                if wanted == "constant" { mistake.with_hint(CONSTANTS_HOLD) } else { mistake }
            }
        }
    }

    fn not_exported(
        &self,
        module: &Module,
        member: &str,
        scope: ScopeId,
        term: &Term,
        files: &Files,
    ) -> Mistake {
        let name = term.name().map_or("", |name| name);
        let alias = &name[..name.len() - member.len() - 1];
        // Dialect 1 knows a module by its path.
        let known_as = self.module(scope).requires.get(alias).map_or(alias, |(path, _)| path);
        let message = format!("{} does not export {}", quote(known_as), quote(member));
        let mistake = Mistake::new(term.place, message);
        let own_names = &self.scopes[module.root].names;
        match own_names.get(member).or_else(|| own_names.get(name)) {
            Some(private) => {
                let note = match files.dialect() {
                    Dialect::One => "it is defined here, but not by a `.PROC` with `EXPORT`",
                    Dialect::Two => "it is defined here, with no `EXPORT` before it",
                };
                mistake.map(|error| error.with_note(note, files.locate(private.place)))
            }
            None if files.is_flooded() => mistake,
            None => mistake.map(|error| error.with_suggestion(member, module.exports.keys())),
        }
    }
}
