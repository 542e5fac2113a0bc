//! The grammar. Only dialect 2 has "EXPORT" and "^".
//!
//! ```text
//! statement = ("EXPORT"? name ":")* "EXPORT"? term*
//! term      = "," | "^" | range ("|" range)*
//! range     = steps (".." steps)*
//! steps     = atom (":" atom)*
//! atom      = number | name | "-" name | text | "*"
//! ```

use common::Source;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::char;
use nom::combinator::{cond, consumed, map_opt, not, opt, value, verify};
use nom::error::ParseError;
use nom::multi::many;
use nom::sequence::{preceded, terminated};
use nom::{Finish, Parser};

use super::error::{Problem, SyntaxError};
use super::tree::{Form, Label, Place, Separator, Statement, Term};
use super::words::{Parsed, Stop, blanks, gap, name, number, refuse, text};
use crate::Dialect;

/// Bounds the labels and the terms of a statement, and the parts of a term.
const MAX_ITEMS: usize = 100_000;

/// The statements of file number `file`, in order. An error costs the rest of its line.
pub(crate) fn parse(
    source: &Source,
    file: u32,
    dialect: Dialect,
) -> impl Iterator<Item = Result<Statement, SyntaxError>> {
    let grammar = Grammar { source, file, dialect };
    let mut input = source.text();
    std::iter::from_fn(move || {
        input = gap(input).ok()?.0;
        if input.is_empty() {
            return None;
        }
        Some(match grammar.statement(input).finish() {
            Ok((rest, statement)) => {
                input = rest;
                Ok(statement)
            }
            Err(Stop { text, problem }) => {
                input = input.split_once('\n').map_or("", |(_, rest)| rest);
                let span = source.span_of(text);
                Err(SyntaxError { span, problem })
            }
        })
    })
}

#[derive(Clone, Copy)]
struct Grammar<'a> {
    source: &'a Source,
    file: u32,
    dialect: Dialect,
}

impl<'a> Grammar<'a> {
    fn place(self, text: &str) -> Place {
        Place { file: self.file, span: self.source.span_of(text) }
    }

    fn located(
        self,
        form: impl Parser<&'a str, Output = Form, Error = Stop<'a>>,
    ) -> impl Parser<&'a str, Output = Term, Error = Stop<'a>> {
        preceded(blanks, consumed(form))
            .map(move |(text, form)| Term { form, place: self.place(text) })
    }

    fn statement(self, input: &'a str) -> Parsed<'a, Statement> {
        let name = terminated(self.located(name.map(Form::Name)), (blanks, char(':')));
        let label = (|input| self.export(input), name).map(|(export, name)| Label { export, name });
        let (rest, mut labels): (_, Vec<Label>) = many(0..=MAX_ITEMS, label).parse(input)?;
        let (rest, export) = self.export(rest)?;
        let terms = many(0..=MAX_ITEMS, |input| self.term(input));
        let (rest, (text, mut terms)): (_, (_, Vec<Term>)) =
            preceded(blanks, consumed(terms)).parse(rest)?;
        let (rest, _) = blanks(rest)?;
        if labels.len().max(terms.len()) == MAX_ITEMS {
            return refuse(text, Problem::LongStatement);
        }
        if !rest.is_empty() && !rest.starts_with(['\n', ';', '#']) {
            return Err(nom::Err::Failure(Stop::from_char(rest, ';')));
        }
        labels.shrink_to_fit();
        terms.shrink_to_fit();
        let place = self.place(text);
        Ok((rest, Statement { labels, export, terms, place }))
    }

    fn export(self, input: &'a str) -> Parsed<'a, Option<Place>> {
        if self.dialect == Dialect::One {
            return Ok((input, None));
        }
        let word = verify(self.located(name.map(Form::Name)), |term: &Term| term.is("EXPORT"));
        opt(terminated(word, not((blanks, char(':')))).map(|term| term.place)).parse(input)
    }

    fn term(self, input: &'a str) -> Parsed<'a, Term> {
        let steps = |input| Self::joined(input, ":", Separator::Colon, |input| self.atom(input));
        let range = |input| Self::joined(input, "..", Separator::Dots, steps);
        let vector = |input| Self::joined(input, "|", Separator::Bar, range);
        let caret = map_opt(cond(self.dialect == Dialect::Two, char('^')), |caret| caret);
        let mark = alt((value(Form::Comma, char(',')), value(Form::Caret, caret)));
        alt((vector, self.located(mark))).parse(input)
    }

    /// One part, or several with `mark` between them.
    fn joined(
        input: &'a str,
        mark: &'static str,
        separator: Separator,
        part: impl Fn(&'a str) -> Parsed<'a, Term>,
    ) -> Parsed<'a, Term> {
        let (mut rest, first) = part(input)?;
        let mut place = first.place;
        let mut parts = Vec::new();
        while let Ok((after, mark)) = preceded(blanks, tag(mark)).parse(rest) {
            let (after, next) = match part(after) {
                Err(nom::Err::Error(_)) => return refuse(mark, Problem::MissingValue),
                _ if parts.len() == MAX_ITEMS => return refuse(mark, Problem::LongStatement),
                parsed => parsed?,
            };
            place = place.to(next.place);
            parts.push(next);
            rest = after;
        }
        if parts.is_empty() {
            return Ok((rest, first));
        }
        parts.insert(0, first);
        let form = Form::Joined(separator, parts);
        Ok((rest, Term { form, place }))
    }

    fn atom(self, input: &'a str) -> Parsed<'a, Term> {
        self.located(alt((
            name.map(Form::Name),
            number.map(Form::Number),
            preceded(char('-'), name).map(Form::Negated),
            text.map(|text| Form::Text(text.into())),
            value(Form::Star, char('*')),
        )))
        .parse(input)
    }
}
