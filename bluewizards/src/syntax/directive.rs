//! `[world …]` and `[wizard …]`.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::char;
use nom::combinator::value;
use nom::multi::separated_list1;
use nom::sequence::separated_pair;

use super::error::{Problem, SyntaxError};
use super::lexeme::{Parsed, digits, identifier, is_separator, whole};
use super::token::{Atom, Kind, Setting, SettingKind};

/// Parses a token that starts and ends with square brackets.
pub(super) fn parse(token: &str) -> Result<Kind<'_>, SyntaxError<'_>> {
    let inside = &token[1..token.len() - 1];
    let mut words = inside.split(is_separator).filter(|word| !word.is_empty());
    match words.next() {
        Some("world") => words
            .map(|side| whole(atom, side, Problem::Number))
            .collect::<Result<_, _>>()
            .map(Kind::World),
        Some("wizard") => words.map(setting).collect::<Result<_, _>>().map(Kind::Wizard),
        _ => Err(SyntaxError::new(token, Problem::Directive)),
    }
}

fn setting(text: &str) -> Result<Setting<'_>, SyntaxError<'_>> {
    let name = alt((
        value(SettingKind::Role, tag("role")),
        value(SettingKind::Apples, tag("apples")),
        value(SettingKind::Direction, tag("dir")),
        value(SettingKind::Items, tag("items")),
    ));
    let (kind, values) = whole(separated_pair(name, char('='), atoms), text, Problem::Setting)?;
    Ok(Setting { text, kind, values })
}

fn atom(input: &str) -> Parsed<'_, Atom<'_>> {
    alt((digits, identifier)).map(Atom).parse(input)
}

pub(super) fn atoms(input: &str) -> Parsed<'_, Vec<Atom<'_>>> {
    separated_list1(char(','), atom).parse(input)
}
