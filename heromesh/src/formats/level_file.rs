//! The `.level` archive: the order of the levels, and the numbers of the names that they use.

use std::collections::{HashMap, HashSet};

use common::Diagnostic;

use super::archive::Archive;
use super::level_lump::{self, Classes};
use crate::compile::{KnownNames, Program};
use crate::level::Level;
use crate::value::{ClassId, Message};

const ORDER_LUMP: &str = "LEVEL.IDX";
const DIVISIONS_LUMP: &str = "DIVISION.IDX";
const NAMES_LUMP: &str = "CLASS.DEF";

#[derive(Clone, Debug)]
pub(crate) struct LevelFile {
    pub archive: Archive,
    /// The ids of the levels, in the order of play.
    pub ids: Vec<u16>,
}

fn lump_name(id: u16) -> String {
    format!("{id}.LVL")
}

impl LevelFile {
    pub(crate) fn new(archive: Archive) -> Result<Self, Diagnostic> {
        let mut ids = Vec::new();
        if !archive.lumps().is_empty() {
            let mut reader =
                archive.read(archive.get(ORDER_LUMP).ok_or_else(|| missing(&archive, ORDER_LUMP))?);
            while !reader.is_empty() {
                if ids.len() == usize::from(u16::MAX) {
                    return Err(reader.damaged("there are more than 65,535 levels"));
                }
                ids.push(reader.u16("the end of a level's id")?);
            }
        }
        Ok(Self { archive, ids })
    }

    pub(crate) fn known_names(&self) -> Result<KnownNames, Diagnostic> {
        let mut known = KnownNames::default();
        let Some(mut reader) = self.archive.get(NAMES_LUMP).map(|lump| self.archive.read(lump))
        else {
            return Ok(known);
        };
        let (mut are_messages, mut used) = (false, HashSet::new());
        while reader.rest().len() >= 2 {
            let (start, number) = (reader, reader.u16("a number")?);
            if number == 0 && !are_messages {
                are_messages = true;
                continue;
            }
            let name = String::from_utf8_lossy(reader.string("a name")?).into_owned();
            if name.is_empty() || !used.insert((are_messages, number)) {
                return Err(start.damaged(format_args!("number {number} has no name, or two")));
            }
            let is_user = |message: &Message| {
                message
                    .0
                    .checked_sub(Message::FIRST_USER)
                    .is_some_and(|index| usize::from(index) < KnownNames::MAX_MESSAGES)
            };
            match Message::from_file_number(number).filter(is_user) {
                Some(message) if are_messages => known.messages.push((message, name)),
                _ if !are_messages && usize::from(number) <= KnownNames::MAX_CLASSES => {
                    known.classes.push((ClassId(number), name))
                }
                _ => return Err(start.damaged(format_args!("number {number} is out of range"))),
            }
        }
        Ok(known)
    }

    pub(crate) fn level(&self, id: u16, program: &Program) -> Result<Level, Diagnostic> {
        self.read(id, program, Classes::Playable)
    }

    /// A level that is only to be compared or written, so that its classes need not exist any more.
    pub(crate) fn drawing(&self, id: u16, program: &Program) -> Result<Level, Diagnostic> {
        self.read(id, program, Classes::Named)
    }

    fn read(&self, id: u16, program: &Program, classes: Classes) -> Result<Level, Diagnostic> {
        let lump = self
            .archive
            .get(lump_name(id))
            .ok_or_else(|| missing(&self.archive, &lump_name(id)))?;
        level_lump::read(self.archive.read(lump), program, classes)
    }

    pub(crate) fn has_lump(&self, id: u16) -> bool {
        self.archive.get(lump_name(id)).is_some()
    }

    pub(crate) fn put(&mut self, id: u16, level: &Level) {
        self.archive.set(lump_name(id), level_lump::write(level));
    }

    /// The id here of a level of another file, if it is stored alike in all but its version.
    #[cfg(feature = "files")]
    pub(crate) fn find(&self, other: &Self, id: u16) -> Option<u16> {
        let wanted = other.contents(id)?;
        let likeliest = self.ids.contains(&id).then_some(&id);
        likeliest
            .into_iter()
            .chain(&self.ids)
            .copied()
            .find(|&id| self.contents(id) == Some(wanted))
    }

    #[cfg(feature = "files")]
    fn contents(&self, id: u16) -> Option<&[u8]> {
        self.archive.get(lump_name(id))?.data.get(size_of::<u16>()..)
    }

    /// Deletes levels that are no longer in the order of play.
    pub(crate) fn delete(&mut self, ids: &[u16]) {
        self.archive.remove(ids.iter().copied().map(lump_name));
    }

    /// Changes the order of play. Each of the original's divisions, which it knows by the number of
    /// their first level, then starts at the first of its levels that is left.
    pub(crate) fn reorder(&mut self, ids: Vec<u16>) {
        let old = std::mem::replace(&mut self.ids, ids);
        let Some(lump) = self.archive.get(DIVISIONS_LUMP).filter(|_| old != self.ids) else {
            return;
        };
        let (mut reader, mut divisions) = (self.archive.read(lump), Vec::new());
        while let (Ok(first), Ok(name)) = (reader.u16("a place"), reader.string("a name")) {
            divisions.push((usize::from(first.saturating_sub(1)), name));
        }
        let places: HashMap<u16, u16> = self.ids.iter().copied().zip(1..=u16::MAX).collect();
        let ends = divisions.iter().skip(1).map(|next| next.0).chain([old.len()]);
        let moved = divisions.iter().zip(ends).filter_map(|(&(first, name), end)| {
            Some((*old.get(first..end)?.iter().filter_map(|id| places.get(id)).min()?, name))
        });
        let mut moved: Vec<_> = moved.collect();
        moved.sort_unstable();
        let entry = |(first, name): (u16, &[u8])| [&first.to_le_bytes(), name, &[0]].concat();
        let bytes = moved.into_iter().flat_map(entry).collect();
        self.archive.set(DIVISIONS_LUMP, bytes);
    }

    /// A level's version and title, which can be read even if its objects cannot.
    pub(crate) fn heading(&self, id: u16) -> Option<(u16, &[u8])> {
        let mut reader = self.archive.read(self.archive.get(lump_name(id))?);
        let version = reader.u16("the version").ok()?;
        reader.bytes(4, "the code and size").ok()?;
        Some((version, reader.string("the title").ok()?))
    }

    /// The whole file, with the order of the levels and the program's names brought up to date.
    pub(crate) fn into_bytes(mut self, program: &Program) -> Vec<u8> {
        let rules = program.rules();
        let entry =
            |number: u16, name: &str| [&number.to_le_bytes(), name.as_bytes(), &[0]].concat();
        let classes = (0..)
            .zip(&rules.classes)
            .filter(|(_, class)| !class.name.is_empty())
            .flat_map(|(number, class)| entry(number, &class.name));
        let messages =
            (Message::FIRST_USER..).zip(&rules.messages).filter(|(_, name)| !name.is_empty());
        let messages =
            messages.flat_map(|(number, name)| entry(Message(number).file_number(), name));
        self.archive.set(NAMES_LUMP, classes.chain([0, 0]).chain(messages).collect());
        self.archive.set(ORDER_LUMP, self.ids.iter().flat_map(|id| id.to_le_bytes()).collect());
        self.archive.to_bytes()
    }
}

fn missing(archive: &Archive, lump: &str) -> Diagnostic {
    Diagnostic::error(format!("{}: there is no lump `{lump}`", archive.name))
}
