//! A level of a grid file, while its lines are read.

use std::collections::HashMap;

use common::Diagnostic;
use common::text::quote;

use super::line::{Line, Template, symbols};
use crate::formats::{Draft, Glossary};
use crate::input::{Input, MAX_SIDE};
use crate::level::{Level, Placement};
use crate::value::{Kind, Value};

/// What each symbol stands for. One whose class has gone spoils only the levels that use it.
pub(super) type Legend = HashMap<char, Result<Vec<Template>, Diagnostic>>;

pub(super) struct OpenLevel<'a> {
    pub heading: &'a str,
    draft: Draft,
    /// The number that each string from the legend has in this level.
    string_numbers: HashMap<Vec<u8>, u32>,
    /// The world that the next rows draw, as whether it is the bizarro one.
    pub awaited_world: Option<bool>,
    /// Its first mistake. The lines that follow it are passed over.
    pub error: Option<Diagnostic>,
}

impl<'a> OpenLevel<'a> {
    /// Reads what follows the keyword `level`.
    pub(super) fn new(heading: &'a str, line: &mut Line<'_>) -> Self {
        let title = line.string().and_then(|title| line.end().map(|()| title));
        Self {
            heading,
            error: title.as_ref().err().cloned(),
            draft: Draft { title: title.unwrap_or_default(), ..Draft::default() },
            string_numbers: HashMap::new(),
            awaited_world: Some(false),
        }
    }

    pub(super) fn finish(self, glossary: &Glossary<'_>) -> Result<(Level, Vec<Input>), Diagnostic> {
        match self.error {
            Some(error) => Err(error),
            None if self.awaited_world.is_some() => {
                Err(glossary.error(self.heading, "the rows of this level are missing"))
            }
            None => glossary.finish(self.draft, self.heading),
        }
    }

    pub(super) fn statement(
        &mut self,
        keyword: &str,
        line: &mut Line<'_>,
    ) -> Result<(), Diagnostic> {
        let (glossary, is_drawn) = (line.glossary, self.draft.size.is_some());
        match keyword {
            "code" => self.draft.code = glossary.number(line.word(), 0..=u16::MAX)?,
            "string" if is_drawn => {
                return Err(glossary.error(keyword, "a level's strings come before its rows"));
            }
            "string" => self.draft.strings.push(line.string()?),
            "world" if is_drawn && line.skip("bizarro") => self.awaited_world = Some(true),
            "world" => {
                return Err(glossary
                    .error(keyword, "expected `world bizarro`, after the rows of the field"));
            }
            _ => {
                while !line.is_done() {
                    let word = line.word();
                    let (input, times) = word.split_once('*').unwrap_or((word, "1"));
                    self.draft.moves.extend(std::iter::repeat_n(
                        glossary.input(input)?,
                        glossary.number(times, 1..=u16::MAX)?.into(),
                    ));
                    glossary.check(&self.draft, word)?;
                }
            }
        }
        glossary.check(&self.draft, keyword)?;
        line.end()
    }

    pub(super) fn draw(
        &mut self,
        rows: &[&str],
        is_bizarro: bool,
        legend: &Legend,
        glossary: &Glossary<'_>,
    ) -> Result<(), Diagnostic> {
        let (width, height) = (rows[0].chars().count(), rows.len());
        if width.max(height) > MAX_SIDE.into() {
            return Err(glossary.error(
                rows[0],
                format!("this level is {width} by {height}, but the most is 64 by 64"),
            ));
        }
        let size = (width as u8, height as u8);
        if *self.draft.size.get_or_insert(size) != size {
            return Err(glossary.error(rows[0], "the bizarro world must be the size of the field"));
        }
        for (y, row) in (1..).zip(rows) {
            for (x, (symbol, at)) in (1..).zip(symbols(row)) {
                let unknown = || {
                    glossary
                        .error(at, format!("{} is not in the legend", quote(at)))
                        .with_hint("define it before this, as in `# = $Wall`")
                };
                for template in
                    legend.get(&symbol).ok_or_else(unknown)?.as_ref().map_err(Clone::clone)?
                {
                    let misc = self.misc_values(template);
                    self.draft.placements.push(Placement {
                        x,
                        y,
                        is_bizarro,
                        misc,
                        ..template.placement
                    });
                }
            }
            glossary.check(&self.draft, row)?;
        }
        Ok(())
    }

    fn misc_values(&mut self, template: &Template) -> [Value; 3] {
        std::array::from_fn(|index| match &template.texts[index] {
            Some(text) => Value::new(Kind::LevelString, self.string_number(text)),
            None => template.placement.misc[index],
        })
    }

    fn string_number(&mut self, text: &[u8]) -> u32 {
        *self.string_numbers.entry(text.to_vec()).or_insert_with(|| {
            self.draft.strings.push(text.to_vec());
            self.draft.strings.len() as u32 - 1
        })
    }
}
