//! The grammar.
//!
//! ```text
//! statement = (name ":")* term*
//! term      = "," | range ("|" range)*
//! range     = steps (".." steps)*
//! steps     = atom (":" atom)*
//! atom      = number | name | "-" name | text | "*"
//! ```

use common::Source;
use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_till, take_while, take_while1};
use nom::character::complete::{char, one_of, satisfy};
use nom::combinator::{consumed, not, opt, peek, recognize, success, value};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many, many0_count, many1_count};
use nom::sequence::{preceded, terminated};
use nom::{Finish, Parser};

use super::{Form, Name, Place, Problem, Separator, Statement, SyntaxError, Term};

/// Bounds the labels and the terms of a statement, and the parts of a term.
const MAX_ITEMS: usize = 100_000;
/// Bounds a name, a number and a path.
pub(crate) const MAX_WORD_BYTES: usize = 1000;

struct Stop<'a> {
    text: &'a str,
    problem: Problem,
}

impl<'a> ParseError<&'a str> for Stop<'a> {
    fn from_error_kind(input: &'a str, _: ErrorKind) -> Self {
        Self { text: &input[..input.ceil_char_boundary(1)], problem: Problem::Unexpected }
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

type Parsed<'a, T> = nom::IResult<&'a str, T, Stop<'a>>;

fn refuse<T>(text: &str, problem: Problem) -> Parsed<'_, T> {
    Err(nom::Err::Failure(Stop { text, problem }))
}

/// The statements of file number `file`, in order. An error costs the rest of its line.
pub(crate) fn parse(
    source: &Source,
    file: u32,
) -> impl Iterator<Item = Result<Statement, SyntaxError>> {
    let grammar = Grammar { source, file };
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

/// What may stand between statements.
fn gap(input: &str) -> Parsed<'_, usize> {
    let comment = preceded(char('#'), take_till(|c| c == '\n'));
    let space = take_while1(|c: char| c.is_whitespace() || c == ';');
    many0_count(alt((space, comment))).parse(input)
}

fn blanks(input: &str) -> Parsed<'_, &str> {
    take_while(|c: char| c.is_whitespace() && c != '\n').parse(input)
}

/// Letters, digits and the marks that names may have, up to any `..`.
fn word(input: &str) -> Parsed<'_, &str> {
    let plain = take_while1(|c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '$' | '%'));
    let dot = terminated(tag("."), not(char('.')));
    recognize(many1_count(alt((plain, dot)))).and_then(short).parse(input)
}

fn short(text: &str) -> Parsed<'_, &str> {
    if text.len() > MAX_WORD_BYTES {
        return refuse(text, Problem::LongWord);
    }
    Ok(("", text))
}

fn name(input: &str) -> Parsed<'_, Name> {
    preceded(not(satisfy(|c| c.is_ascii_digit())), word)
        .map(|word| word.to_ascii_uppercase().into())
        .parse(input)
}

fn number(input: &str) -> Parsed<'_, i32> {
    let first_digit = peek(satisfy(|c| c.is_ascii_digit()));
    let (rest, (text, (sign, word))) =
        consumed((opt(one_of("+-")), preceded(first_digit, word))).parse(input)?;
    let (digits, radix) = alt((
        value(16, tag_no_case("0x")),
        value(8, tag_no_case("0o")),
        value(2, tag_no_case("0b")),
        success(10),
    ))
    .parse(word)?;
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return refuse(text, Problem::MalformedNumber);
    }
    let signed =
        i64::from_str_radix(digits, radix).map(|size| if sign == Some('-') { -size } else { size });
    match signed.map(i32::try_from) {
        Ok(Ok(number)) => Ok((rest, number)),
        _ => refuse(text, Problem::HugeNumber),
    }
}

fn text(input: &str) -> Parsed<'_, &str> {
    let inside = take_till(|c| c == '"' || c == '\n').and_then(short);
    let (rest, (opened, inside)) = consumed(preceded(char('"'), inside)).parse(input)?;
    match rest.strip_prefix('"') {
        Some(rest) => Ok((rest, inside)),
        None => refuse(opened, Problem::UnclosedText),
    }
}

#[derive(Clone, Copy)]
struct Grammar<'a> {
    source: &'a Source,
    file: u32,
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
        let label = terminated(self.located(name.map(Form::Name)), (blanks, char(':')));
        let (rest, mut labels): (_, Vec<Term>) = many(0..=MAX_ITEMS, label).parse(input)?;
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
        Ok((rest, Statement { labels, terms, place }))
    }

    fn term(self, input: &'a str) -> Parsed<'a, Term> {
        let steps = |input| Self::joined(input, ":", Separator::Colon, |input| self.atom(input));
        let range = |input| Self::joined(input, "..", Separator::Dots, steps);
        let vector = |input| Self::joined(input, "|", Separator::Bar, range);
        alt((vector, self.located(value(Form::Comma, char(','))))).parse(input)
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
