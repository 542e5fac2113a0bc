//! Hamster archives: a series of named lumps.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use common::Diagnostic;
use common::text::quote;

pub(crate) const MAX_ARCHIVE_BYTES: usize = 64 << 20;
const MAX_LUMPS: usize = 1 << 18;

#[derive(Clone, Debug)]
pub(crate) struct Lump {
    pub name: Vec<u8>,
    pub data: Vec<u8>,
    /// Where its data starts in the file.
    offset: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Archive {
    /// What messages call it.
    pub name: String,
    lumps: Vec<Lump>,
    /// The last lump of each name, in capitals.
    index: HashMap<Vec<u8>, usize>,
}

impl Archive {
    pub(crate) fn empty(name: String) -> Self {
        Self { name, ..Self::default() }
    }

    pub(crate) fn parse(name: String, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let mut archive = Self::empty(name);
        let mut reader = Reader { file: &archive.name, lump: None, rest: bytes, offset: 0 };
        let mut lumps = Vec::new();
        while !reader.is_empty() {
            reader.lump = None;
            if lumps.len() == MAX_LUMPS {
                return Err(reader.damaged("there are more than 262,144 lumps"));
            }
            let name = reader.string("the name of a lump")?;
            reader.lump = Some(name);
            let (high, low) = (reader.u16("the size")?, reader.u16("the size")?);
            let (size, offset) = (usize::from(high) << 16 | usize::from(low), reader.offset);
            let data = reader.bytes(size, format_args!("the {size} bytes of the lump"))?;
            lumps.push(Lump { name: name.into(), data: data.into(), offset });
        }
        lumps.into_iter().for_each(|lump| archive.push(lump));
        Ok(archive)
    }

    fn push(&mut self, lump: Lump) {
        self.index.insert(lump.name.to_ascii_uppercase(), self.lumps.len());
        self.lumps.push(lump);
    }

    pub(crate) fn lumps(&self) -> &[Lump] {
        &self.lumps
    }

    /// The lump with a name, in any case.
    pub(crate) fn get(&self, name: impl AsRef<[u8]>) -> Option<&Lump> {
        self.index.get(&name.as_ref().to_ascii_uppercase()).map(|&index| &self.lumps[index])
    }

    pub(crate) fn read<'a>(&'a self, lump: &'a Lump) -> Reader<'a> {
        Reader { file: &self.name, lump: Some(&lump.name), rest: &lump.data, offset: lump.offset }
    }

    /// Replaces the data of a lump, or adds the lump at the end.
    pub(crate) fn set(&mut self, name: impl AsRef<[u8]>, data: Vec<u8>) {
        match self.index.get(&name.as_ref().to_ascii_uppercase()) {
            Some(&index) => self.lumps[index].data = data,
            None => self.push(Lump { name: name.as_ref().into(), data, offset: 0 }),
        }
    }

    pub(crate) fn retain(&mut self, keeps: impl FnMut(&Lump) -> bool) {
        self.index.clear();
        std::mem::take(&mut self.lumps).into_iter().filter(keeps).for_each(|lump| self.push(lump));
    }

    /// Drops the lumps with these names, which are in capitals.
    pub(crate) fn remove(&mut self, names: impl Iterator<Item = String>) {
        let names: HashSet<Vec<u8>> = names.map(String::into_bytes).collect();
        self.retain(|lump| !names.contains(&lump.name.to_ascii_uppercase()));
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for Lump { name, data, .. } in &self.lumps {
            let [low, low_middle, high_middle, high] = (data.len() as u32).to_le_bytes();
            bytes.extend(name);
            bytes.extend([0, high_middle, high, low, low_middle]);
            bytes.extend(data);
        }
        bytes
    }
}

impl Lump {
    /// The name before a suffix such as `.IMG`, in any case.
    pub(crate) fn stem(&self, suffix: &str) -> Option<&[u8]> {
        let (stem, end) = self.name.split_at(self.name.len().checked_sub(suffix.len())?);
        end.eq_ignore_ascii_case(suffix.as_bytes()).then_some(stem)
    }
}

/// Reads binary data, and knows where it is for messages.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    file: &'a str,
    lump: Option<&'a [u8]>,
    rest: &'a [u8],
    offset: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn damaged(&self, cause: impl Display) -> Diagnostic {
        let lump =
            self.lump.map(|name| format!("in lump {} ", quote(&String::from_utf8_lossy(name))));
        Diagnostic::error(format!(
            "{}: {}at offset {}: {cause}",
            self.file,
            lump.unwrap_or_default(),
            self.offset
        ))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub(crate) fn bytes(
        &mut self,
        count: usize,
        what: impl Display,
    ) -> Result<&'a [u8], Diagnostic> {
        let bytes = self
            .rest
            .split_off(..count)
            .ok_or_else(|| self.damaged(format_args!("the data ends before {what}")))?;
        self.offset += count;
        Ok(bytes)
    }

    pub(crate) fn array<const N: usize>(&mut self, what: &str) -> Result<[u8; N], Diagnostic> {
        self.bytes(N, what).map(|bytes| std::array::from_fn(|index| bytes[index]))
    }

    pub(crate) fn u8(&mut self, what: &str) -> Result<u8, Diagnostic> {
        self.array(what).map(u8::from_le_bytes)
    }

    pub(crate) fn u16(&mut self, what: &str) -> Result<u16, Diagnostic> {
        self.array(what).map(u16::from_le_bytes)
    }

    /// Bytes up to a zero, which is skipped.
    pub(crate) fn string(&mut self, what: &str) -> Result<&'a [u8], Diagnostic> {
        let length = self.rest.iter().position(|&byte| byte == 0).unwrap_or(self.rest.len());
        Ok(&self.bytes(length + 1, format_args!("the end of {what}"))?[..length])
    }
}
