//! Reading records.

use common::{Diagnostic, Source};

use crate::compile::{Flags, Program};
use crate::formats::code_page::characters;
use crate::formats::lines::{is_blank, word};
use crate::formats::{Collection, Draft, Glossary, fences};
use crate::input::{Input, MAX_SIDE};
use crate::level::{Level, Placement};
use crate::syntax::{TextFile, level_string};

impl Level {
    /// Reads a level in Free Hero Mesh's text format. [`import::Reader`](crate::import::Reader)
    /// reads the other formats.
    pub fn parse(program: &Program, source: &Source) -> Result<Self, Diagnostic> {
        let file = TextFile::from(source.clone());
        let glossary = Glossary::new(&file, program);
        let mut lines = file.source.text().split('\n');
        let (level, _) = read_level(&glossary, &mut up_to_separator(&mut lines))?;
        match lines.find(|line| !is_blank(line)) {
            Some(line) => {
                Err(glossary.error(line, "a second level starts here, but only one is wanted"))
            }
            None => Ok(level),
        }
    }
}

/// Whether a text has the record that gives a level's size.
pub(crate) fn recognises(text: &str) -> bool {
    text.lines().any(|line| {
        let size = line.trim_ascii().strip_prefix('D').unwrap_or_default();
        size.split_ascii_whitespace().map(|side| side.parse::<u32>().is_ok()).eq([true, true])
    })
}

/// Reads levels that are separated by lines of `=`.
pub(crate) fn read(glossary: &Glossary<'_>) -> Result<Collection, Diagnostic> {
    let mut collection = Collection::default();
    for block in fences::contents(glossary.file.source.text(), recognises) {
        let mut lines = block.split('\n').peekable();
        while lines.peek().is_some() {
            let records: Vec<&str> = up_to_separator(&mut lines).collect();
            if let Some(first) = records.first() {
                let level = read_level(glossary, &mut records.iter().copied());
                collection.add(level, glossary, first)?;
            }
        }
    }
    Ok(collection)
}

/// The records before the next line of `=`, which is used up.
fn up_to_separator<'a>(lines: &mut impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    lines.filter(|line| !is_blank(line)).map(str::trim_ascii).take_while(|&line| line != "=")
}

fn read_level<'a>(
    glossary: &Glossary<'_>,
    records: &mut impl Iterator<Item = &'a str>,
) -> Result<(Level, Vec<Input>), Diagnostic> {
    let mut reading = Reading { glossary, draft: Draft::default(), is_swapped: false };
    let mut last = &glossary.file.source.text()[..0];
    for line in records {
        reading.record(line)?;
        glossary.check(&reading.draft, line)?;
        last = line;
    }
    let Reading { mut draft, is_swapped, .. } = reading;
    draft.placements.iter_mut().for_each(|placement| placement.is_bizarro ^= is_swapped);
    glossary.finish(draft, last)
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
            ("@", _) => self.draft.title = title(rest, glossary)?,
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

/// The original reads a title's bytes in the set's code page, and an editor saves them in
/// Windows-1252. It is the latter if only that makes words of them.
fn title(written: &str, glossary: &Glossary<'_>) -> Result<Vec<u8>, Diagnostic> {
    let is_latin = |character: char| character.is_alphabetic() && character < '\u{250}';
    let makes_words = |text: &str| {
        let mut accented = text.split(' ').filter(|word| !word.is_ascii());
        accented.all(|word| {
            word.contains(|character: char| character.is_ascii_alphabetic())
                && word.chars().all(|character| character.is_ascii() || is_latin(character))
        })
    };
    let in_code_page = characters(&glossary.file.bytes_of(written), glossary.program.rules());
    if makes_words(written) && !makes_words(&in_code_page) {
        let typed = glossary.file.as_typed();
        level_string(written, &typed).map_err(|(message, at)| glossary.error(at, message))
    } else {
        glossary.text(written)
    }
}
