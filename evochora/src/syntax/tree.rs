//! What the parser makes.

use std::rc::Rc;

use common::Span;

/// A name in upper case.
pub(crate) type Name = Rc<str>;

/// Some text in one of a program's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(crate) file: u32,
    pub(crate) span: Span,
}

impl Place {
    /// From here to the end of `other`, if that is in the same file.
    pub(crate) fn to(self, other: Self) -> Self {
        if self.file != other.file {
            return self;
        }
        let span = self.span.to(other.span);
        Self { span, ..self }
    }
}

/// Labels, then an instruction, a directive or a macro call with its arguments.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) labels: Vec<Label>,
    /// An `EXPORT` before the terms.
    pub(crate) export: Option<Place>,
    pub(crate) terms: Vec<Term>,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub(crate) export: Option<Place>,
    pub(crate) name: Term,
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) form: Form,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Number(i32),
    Name(Name),
    /// `-NAME`, for a name that stands for a number.
    Negated(Name),
    Text(Rc<str>),
    Star,
    Comma,
    Caret,
    /// Terms with one separator between them.
    Joined(Separator, Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    /// `1|0`
    Bar,
    /// `1..5`
    Dots,
    /// `DATA:5`, or the stepped range `0:2:10`.
    Colon,
}

impl Term {
    pub(crate) fn name(&self) -> Option<&Name> {
        match &self.form {
            Form::Name(name) => Some(name),
            _ => None,
        }
    }

    pub(crate) fn is(&self, keyword: &str) -> bool {
        self.name().is_some_and(|name| **name == *keyword)
    }

    /// The parts between this separator, or the term itself if it has none.
    pub(crate) fn split(&self, by: Separator) -> &[Self] {
        match &self.form {
            Form::Joined(separator, parts) if *separator == by => parts,
            _ => std::slice::from_ref(self),
        }
    }
}
