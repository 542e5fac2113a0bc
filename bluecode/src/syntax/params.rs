//! The grammar of a parameter file: `NAME: value` lines.

use common::Source;
use nom::Parser;
use nom::character::complete::char;
use nom::sequence::terminated;

use super::error::{Problem, SyntaxError};
use super::words::{blanks, magnitude, meaningful_lines, name};

/// The line above the standard set in the manual, which people copy along with it.
const TITLE: &str = "B2511 Standard Parameters Set";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<'a> {
    pub name: &'a str,
    pub value: &'a str,
}

impl Entry<'_> {
    /// The value, if it is a whole number without a minus sign.
    pub(crate) fn number(&self) -> Option<u64> {
        magnitude(self.value).ok()
    }

    /// The value without the quotes that the manual puts around words.
    pub(crate) fn word(&self) -> &str {
        self.value.trim_matches('"')
    }
}

pub(crate) fn parse(source: &Source) -> impl Iterator<Item = Result<Entry<'_>, SyntaxError<'_>>> {
    meaningful_lines(source).filter(|line| !line.eq_ignore_ascii_case(TITLE)).map(entry)
}

fn entry(line: &str) -> Result<Entry<'_>, SyntaxError<'_>> {
    match terminated(name, (blanks, char(':'), blanks)).parse(line) {
        Ok((value, name)) => Ok(Entry { name, value }),
        Err(_) => Err(SyntaxError::new(line, Problem::NotAParameter)),
    }
}
