//! What the lines of grid files and of text levels have in common.

use nom::bytes::complete::take_till;
use nom::character::complete::space0;
use nom::sequence::preceded;
use nom::{IResult, Parser};

/// Whether a line is empty or a comment.
pub(super) fn is_blank(line: &str) -> bool {
    line.trim_ascii().is_empty() || line.trim_ascii_start().starts_with(';')
}

/// The next run of characters other than blanks, which is empty at the end.
pub(super) fn word(input: &str) -> (&str, &str) {
    let parsed: IResult<&str, &str, ()> =
        preceded(space0, take_till(|character| character == ' ' || character == '\t')).parse(input);
    parsed.unwrap_or((input, input))
}
