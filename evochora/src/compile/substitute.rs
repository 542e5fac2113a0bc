//! Putting `.DEFINE`d values and macro arguments in place of their names.

use common::text::{grouped, quote};

use super::files::Mistake;
use crate::Dialect;
use crate::MoleculeType;
use crate::syntax::{Form, Label, Place, Separator, Statement, Term};

/// How deep includes and macro calls may nest, and likewise definitions.
pub(super) const MAX_DEPTH: usize = 64;
const MAX_TERMS: usize = 1_000_000;

/// Counts the terms handled, since a few nested macros can ask for any number.
#[derive(Default)]
pub(super) struct Budget {
    spent: usize,
}

impl Budget {
    pub(super) fn spend(&mut self, place: Place) -> Result<(), Mistake> {
        self.spent += 1;
        if self.is_spent() {
            let limit = grouped(MAX_TERMS as u64);
            let message = format!("the program expands to more than {limit} names and numbers");
            return Err(Mistake::new(place, message));
        }
        Ok(())
    }

    pub(super) fn is_spent(&self) -> bool {
        self.spent > MAX_TERMS
    }
}

/// What kind of names are being replaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Names {
    /// A macro's parameters.
    Parameters,
    /// Dialect 1's `.DEFINE`s, which are text: a value is searched for names in its turn.
    Definitions,
    /// Dialect 2's `.DEFINE`s, whose values were worked out where they were defined.
    Constants,
}

pub(super) struct Substitution<'a> {
    pub(super) value_of: &'a dyn Fn(&str) -> Option<&'a [Term]>,
    pub(super) names: Names,
    pub(super) dialect: Dialect,
    pub(super) budget: &'a mut Budget,
}

impl Substitution<'_> {
    pub(super) fn apply(&mut self, terms: &[Term]) -> Result<Vec<Term>, Mistake> {
        let mut replaced = Vec::with_capacity(terms.len());
        for term in terms {
            self.replace(term, None, 0, &mut replaced)?;
        }
        Ok(replaced)
    }

    pub(super) fn apply_to_statement(&mut self, old: &Statement) -> Result<Statement, Mistake> {
        let mut labels = Vec::with_capacity(old.labels.len());
        for Label { export, name } in &old.labels {
            let names = self.apply(std::slice::from_ref(name))?;
            labels.extend(names.into_iter().map(|name| Label { export: *export, name }));
        }
        Ok(Statement { labels, terms: self.apply(&old.terms)?, ..*old })
    }

    /// `used_at` is the name that this term replaces, if any.
    fn replace(
        &mut self,
        term: &Term,
        used_at: Option<Place>,
        depth: usize,
        out: &mut Vec<Term>,
    ) -> Result<(), Mistake> {
        // A constant is wrong where it is used; a macro's argument, where it is written.
        let place = used_at.filter(|_| self.names != Names::Parameters).unwrap_or(term.place);
        self.budget.spend(place)?;
        let searches = self.names == Names::Definitions || used_at.is_none();
        let binding = match &term.form {
            Form::Name(name) | Form::Negated(name) if searches => {
                (self.value_of)(name).map(|value| (name, value))
            }
            _ => None,
        };
        if let Some((name, value)) = binding {
            if depth >= MAX_DEPTH {
                let message = format!("the definition of {} never ends", quote(name));
                return Err(Mistake::new(place, message));
            }
            let first = out.len();
            for part in value {
                self.replace(part, Some(place), depth + 1, out)?;
            }
            return match (&term.form, out.get_mut(first)) {
                (Form::Negated(_), Some(first)) => negate(first),
                _ => Ok(()),
            };
        }
        let form = match &term.form {
            Form::Joined(separator, parts) => self.join(*separator, parts, used_at, depth)?,
            other => other.clone(),
        };
        out.push(Term { form, place });
        Ok(())
    }

    fn join(
        &mut self,
        separator: Separator,
        parts: &[Term],
        used_at: Option<Place>,
        depth: usize,
    ) -> Result<Form, Mistake> {
        if let Some(first) = parts.first().filter(|_| depth > MAX_DEPTH) {
            let message = format!("this value is nested more than {MAX_DEPTH} deep");
            return Err(Mistake::new(first.place, message));
        }
        let mut replaced = Vec::with_capacity(parts.len());
        for (index, part) in parts.iter().enumerate() {
            // `ENERGY:5` keeps its type even where something else is called ENERGY.
            let is_type =
                part.name().and_then(|name| MoleculeType::named(name, self.dialect)).is_some();
            if is_type && index == 0 && separator == Separator::Colon {
                replaced.push(part.clone());
            } else {
                self.replace(part, used_at, depth + 1, &mut replaced)?;
            }
        }
        let flattened = replaced.into_iter().flat_map(|part| match part.form {
            Form::Joined(inner, parts) if inner == separator => parts,
            _ => vec![part],
        });
        Ok(Form::Joined(separator, flattened.collect()))
    }
}

fn negate(term: &mut Term) -> Result<(), Mistake> {
    term.form = match &term.form {
        Form::Number(number) => Form::Number(number.wrapping_neg()),
        Form::Name(name) => Form::Negated(name.clone()),
        Form::Negated(name) => Form::Name(name.clone()),
        _ => return Err(Mistake::new(term.place, "only a number can follow `-`")),
    };
    Ok(())
}
