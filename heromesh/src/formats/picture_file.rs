//! The `.xclass` archive: which pictures it has, and what each is made from.

use std::collections::BTreeMap;

use common::Diagnostic;

use super::archive::{Archive, Lump, Reader};

const MAX_PICTURES: usize = 32768;
/// The most bytes of all the recipes that `.MUL` lumps make.
const MAX_RECIPE_BYTES: usize = 64 << 20;

#[derive(Clone, Debug)]
pub(crate) enum PictureSource {
    /// The `.IMG` lump with this index.
    Pixels(usize),
    /// The name of a picture and filters to apply to it, as in a `.DEP` lump.
    Recipe(Vec<u8>),
}

#[derive(Clone, Debug)]
pub(crate) struct PictureFile {
    pub archive: Archive,
    /// By name, in lower case.
    sources: BTreeMap<String, PictureSource>,
}

/// Part of a name, and the part of a recipe that goes with it.
type Ingredient = (Vec<u8>, Vec<u8>);

fn key(name: &[u8]) -> String {
    String::from_utf8_lossy(name).to_ascii_lowercase()
}

impl PictureFile {
    pub(crate) fn new(archive: Archive) -> Result<Self, Diagnostic> {
        let (mut sources, mut room) = (BTreeMap::new(), (MAX_PICTURES, MAX_RECIPE_BYTES));
        for (index, lump) in archive.lumps().iter().enumerate() {
            if let Some(name) = lump.stem(".IMG") {
                sources.insert(key(name), PictureSource::Pixels(index));
            } else if let Some(name) = lump.stem(".DEP") {
                sources.insert(key(name), PictureSource::Recipe(lump.data.clone()));
            } else if lump.stem(".MUL").is_some() {
                let recipes = combinations(&archive, lump, &mut room)?;
                sources.extend(
                    recipes
                        .into_iter()
                        .map(|(name, recipe)| (key(&name), PictureSource::Recipe(recipe))),
                );
            }
        }
        Ok(Self { archive, sources })
    }

    pub(crate) fn source(&self, name: &[u8]) -> Option<&PictureSource> {
        self.sources.get(&key(name))
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.source(name.as_bytes()).is_some()
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.sources.keys().map(String::as_str)
    }
}

/// The pictures of a `.MUL` lump: each base with one chain of filters from each of three lists.
/// `room` is how many more pictures, and bytes of recipes, are allowed.
fn combinations(
    archive: &Archive,
    lump: &Lump,
    room: &mut (usize, usize),
) -> Result<Vec<Ingredient>, Diagnostic> {
    let lists = ingredients(archive.read(lump))?;
    let count: usize = lists.iter().map(Vec::len).product();
    let longest: usize = lists
        .iter()
        .filter_map(|list| list.iter().map(|(name, recipe)| name.len() + recipe.len()).max())
        .sum();
    *room = room
        .0
        .checked_sub(count)
        .zip(room.1.checked_sub(count.saturating_mul(longest)))
        .ok_or_else(|| archive.read(lump).damaged("this makes too many pictures"))?;
    let [bases, filters @ ..] = lists;
    let chains =
        filters.iter().fold(vec![Ingredient::default()], |chains, list| joined(&chains, list));
    // A base with no filters at all is the picture that is there already.
    let chains: Vec<_> =
        chains.into_iter().filter(|chain| *chain != Ingredient::default()).collect();
    Ok(joined(&bases, &chains))
}

fn joined(firsts: &[Ingredient], seconds: &[Ingredient]) -> Vec<Ingredient> {
    let pairs = firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)));
    pairs
        .map(|(first, second)| {
            ([&first.0[..], &second.0].concat(), [&first.1[..], &second.1].concat())
        })
        .collect()
}

fn ingredients(mut reader: Reader<'_>) -> Result<[Vec<Ingredient>; 4], Diagnostic> {
    const NULLABLE: u8 = 0x80;
    let counts: [u8; 4] = reader.array("the sizes of the lists")?;
    let mut lists = counts.map(|count| {
        Vec::from_iter((count & NULLABLE != 0 || count == 0).then(Ingredient::default))
    });
    for _ in 0..counts[0] % 64 {
        let name = reader.string("the name of a base")?;
        lists[0].push((name.into(), name.into()));
    }
    let mut chains = Vec::new();
    for list in (1..4).flat_map(|list| std::iter::repeat_n(list, usize::from(counts[list] % 64))) {
        let header = usize::from(reader.u16("a chain of filters")?);
        let name = reader.bytes(header >> 11 & 7, "the name of a chain")?;
        chains.push((
            list,
            [["", "-", "_", "."][header >> 14].as_bytes(), name].concat(),
            header & 0x7ff,
        ));
    }
    for (list, name, length) in chains {
        lists[list].push((name, reader.bytes(length, "a chain of filters")?.into()));
    }
    Ok(lists)
}
