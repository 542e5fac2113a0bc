//! Reading terms as names, literals, vectors and paths.

use std::collections::HashSet;

use common::text::{counted, quote};

use super::files::{Files, Mistake};
use crate::instructions::Instruction;
use crate::molecule::{Molecule, MoleculeType};
use crate::syntax::{Form, Name, Separator, Term};

pub(super) fn expected(what: &str, found: &Term, files: &Files) -> Mistake {
    let message = format!("expected {what}, found {}", files.quote(found));
    Mistake::new(found.place, message)
}

pub(super) fn wrong_count(head: &Term, wanted: usize, given: &[Term], files: &Files) -> Mistake {
    let message = format!(
        "{} takes {}, but has {}",
        files.quote(head),
        counted(wanted as u64, "operand"),
        given.len()
    );
    Mistake::new(given.get(wanted).unwrap_or(head).place, message)
}

/// The arguments of a directive that takes a fixed number.
pub(super) fn exactly<'a, const N: usize>(
    head: &Term,
    arguments: &'a [Term],
    usage: &str,
    files: &Files,
) -> Result<&'a [Term; N], Mistake> {
    (arguments.try_into())
        .map_err(|_| wrong_count(head, N, arguments, files).with_hint(format!("write `{usage}`")))
}

/// A name that is being defined.
pub(super) fn new_name(term: &Term, files: &Files) -> Result<Name, Mistake> {
    match term.name() {
        Some(name) if Instruction::named(name, files.dialect()).is_some() => {
            let message =
                format!("{} is an instruction, so it cannot be a name", files.quote(term));
            Err(Mistake::new(term.place, message))
        }
        Some(name) => Ok(name.clone()),
        None => Err(expected("a name", term, files)),
    }
}

/// Checks the names of a macro's or a procedure's parameters.
pub(super) fn distinct_names<'a>(
    terms: impl IntoIterator<Item = &'a Term>,
    files: &Files,
) -> Result<(), Mistake> {
    let mut seen = HashSet::new();
    for term in terms {
        if !seen.insert(new_name(term, files)?) {
            let message = format!("there is already a parameter {}", files.quote(term));
            return Err(Mistake::new(term.place, message));
        }
    }
    Ok(())
}

pub(super) fn path<'a>(term: &'a Term, files: &Files) -> Result<&'a str, Mistake> {
    match &term.form {
        Form::Text(text) => Ok(text),
        _ => Err(expected("a path in double quotes", term, files)),
    }
}

pub(super) fn number(term: &Term, files: &Files) -> Result<i32, Mistake> {
    match term.form {
        Form::Number(number) => Ok(number),
        _ => Err(expected("a number", term, files)),
    }
}

pub(super) fn literal(term: &Term, files: &Files) -> Result<Molecule, Mistake> {
    let not_literal = || expected("a literal such as `DATA:1`", term, files);
    let [kind, value] = term.split(Separator::Colon) else {
        return Err(match &term.form {
            Form::Number(number) => not_literal().with_hint(format!("write `DATA:{number}`")),
            Form::Name(name) if !name.starts_with('%') => {
                not_literal().with_hint("a constant needs a `.DEFINE` before it is used")
            }
            _ => not_literal(),
        });
    };
    let name = kind.name().ok_or_else(not_literal)?;
    let kind = MoleculeType::named(name, files.dialect()).ok_or_else(|| {
        let names = MoleculeType::all(files.dialect()).iter().map(|kind| kind.name());
        let mut choices: Vec<String> = names.clone().map(quote).collect();
        let last = choices.pop().unwrap_or_default();
        expected(&format!("{} or {last}", choices.join(", ")), kind, files)
            .map(|error| error.with_suggestion(name, names))
    })?;
    Ok(Molecule::new(kind, number(value, files)?))
}

/// The parts of a vector or a placement, one for each axis.
pub(super) fn components(term: &Term, dimensions: usize) -> Result<&[Term], Mistake> {
    let parts = term.split(Separator::Bar);
    if parts.len() == dimensions {
        return Ok(parts);
    }
    let message = format!(
        "this has {}, but the world has {}",
        counted(parts.len() as u64, "component"),
        counted(dimensions as u64, "dimension")
    );
    Err(Mistake::new(term.place, message))
}

pub(super) fn vector(term: &Term, dimensions: usize, files: &Files) -> Result<Vec<i32>, Mistake> {
    if !matches!(term.form, Form::Number(_) | Form::Joined(Separator::Bar, _)) {
        return Err(expected("a vector such as `1|0`", term, files));
    }
    let parts = components(term, dimensions)?;
    parts.iter().map(|part| number(part, files)).collect()
}
