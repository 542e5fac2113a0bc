//! Levels in Free Hero Mesh's text format, with one record on each line.

use common::{Diagnostic, Source};
use nom::bytes::complete::take_till;
use nom::character::complete::space0;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::draft::{Draft, Glossary};
use crate::compile::{Flags, Program};
use crate::input::{Input, MAX_SIDE};
use crate::level::{Level, Placement};
use crate::syntax::TextFile;

impl Level {
    /// Reads a level in Free Hero Mesh's text format.
    pub fn parse(program: &Program, source: &Source) -> Result<Self, Diagnostic> {
        Self::parse_file(program, &source.clone().into())
    }

    pub(crate) fn parse_file(program: &Program, file: &TextFile) -> Result<Self, Diagnostic> {
        let glossary = Glossary::new(file, program);
        let mut lines = file.source.text().split('\n');
        let (level, _) = read_level(&glossary, &mut lines)?;
        match lines.find(|line| !is_blank(line)) {
            Some(line) => {
                Err(glossary.error(line, "a second level starts here, but only one is wanted"))
            }
            None => Ok(level),
        }
    }
}

pub(crate) fn is_blank(line: &str) -> bool {
    line.trim_ascii().is_empty() || line.trim_ascii_start().starts_with(';')
}

/// Reads up to a line of `=`, or to the end.
pub(crate) fn read_level<'a>(
    glossary: &Glossary<'_>,
    lines: &mut impl Iterator<Item = &'a str>,
) -> Result<(Level, Vec<Input>), Diagnostic> {
    let mut reading = Reading { glossary, draft: Draft::default(), is_swapped: false };
    let mut last = &glossary.file.source.text()[..0];
    for line in
        lines.filter(|line| !is_blank(line)).map(str::trim_ascii).take_while(|&line| line != "=")
    {
        reading.record(line)?;
        glossary.check(&reading.draft, line)?;
        last = line;
    }
    let Reading { mut draft, is_swapped, .. } = reading;
    draft.placements.iter_mut().for_each(|placement| placement.is_bizarro ^= is_swapped);
    glossary.finish(draft, last)
}

/// The next run of characters other than blanks, which is empty at the end.
pub(crate) fn word(input: &str) -> (&str, &str) {
    let parsed: IResult<&str, &str, ()> =
        preceded(space0, take_till(|character| character == ' ' || character == '\t')).parse(input);
    parsed.unwrap_or((input, input))
}

struct Reading<'a> {
    glossary: &'a Glossary<'a>,
    draft: Draft,
    /// Whether an odd number of `W` lines have exchanged the worlds.
    is_swapped: bool,
}

impl Reading<'_> {
    /// Exactly `N` words, of which missing ones are empty.
    fn words<'t, const N: usize>(&self, mut rest: &'t str) -> Result<[&'t str; N], Diagnostic> {
        let words = std::array::from_fn(|_| {
            let found;
            (rest, found) = word(rest);
            found
        });
        if rest.is_empty() {
            Ok(words)
        } else {
            Err(self.glossary.error(rest.trim_ascii_start(), "expected the end of the line"))
        }
    }

    fn record(&mut self, line: &str) -> Result<(), Diagnostic> {
        let glossary = self.glossary;
        let (letter, rest) = line.split_at(line.ceil_char_boundary(1));
        match (letter, self.draft.size) {
            ("@", _) => self.draft.title = glossary.text(rest)?,
            ("%", _) => self.draft.strings.push(glossary.text(rest)?),
            ("C", _) => {
                self.draft.code =
                    self.words(rest).and_then(|[code]| glossary.number(code, 0..=u16::MAX))?
            }
            ("V", _) => {
                self.draft.version =
                    self.words(rest).and_then(|[version]| glossary.number(version, 0..=u16::MAX))?
            }
            ("'", _) => {
                let [key, times] = self.words(rest)?;
                let times =
                    if times.is_empty() { 1 } else { glossary.number(times, 0..=u16::MAX)? };
                self.draft.moves.extend(std::iter::repeat_n(glossary.input(key)?, times.into()));
            }
            ("D", None) => {
                let [width, height] =
                    self.words(rest)?.map(|side| glossary.number(side, 1..=MAX_SIDE.into()));
                self.draft.size = Some((width? as u8, height? as u8));
            }
            ("D", Some(_)) => {
                return Err(glossary
                    .error(line, "the size is given twice")
                    .with_hint("a line of `=` separates levels"));
            }
            _ if !"FW0123456789".contains(letter) => {
                return Err(glossary.error(letter, "this does not start a record of a level"));
            }
            (_, None) => {
                return Err(glossary
                    .error(line, "the size must come before this")
                    .with_hint("give it as `D WIDTH HEIGHT`"));
            }
            ("W", _) => self.is_swapped ^= true,
            ("F", Some((width, height))) => {
                let class = self.words(rest).and_then(|[class]| glossary.class(class))?;
                for (x, y) in (1..=height).flat_map(|y| (1..=width).map(move |x| (x, y))) {
                    self.place(Placement { class, x, y, ..Placement::default() });
                }
            }
            (_, Some(size)) => self.object(line, size)?,
        }
        Ok(())
    }

    fn object(&mut self, line: &str, (width, height): (u8, u8)) -> Result<(), Diagnostic> {
        let glossary = self.glossary;
        let [x, y, class, image, misc1, misc2, misc3, dir] = self.words(line)?;
        self.place(Placement {
            x: glossary.number(x, 1..=width.into())? as u8,
            y: glossary.number(y, 1..=height.into())? as u8,
            class: glossary.class(class)?,
            image: glossary.number(image, 0..=u16::MAX)? as u8,
            misc: [glossary.value(misc1)?, glossary.value(misc2)?, glossary.value(misc3)?],
            dir: glossary.number(dir, 0..=7)? as u8,
            is_bizarro: false,
        });
        Ok(())
    }

    fn place(&mut self, placement: Placement) {
        let is_bizarro =
            self.glossary.program.rules().class(placement.class).flags.contains(Flags::BIZARRO);
        self.draft
            .placements
            .push(Placement { is_bizarro: is_bizarro ^ self.is_swapped, ..placement });
    }
}
