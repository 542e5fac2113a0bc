//! Ways in for the fuzz targets, to the readers that only the command has.

use common::{MemoryLoader, Source};

use crate::art::pictures::Gallery;
use crate::formats::{Archive, Glossary, PictureFile};
use crate::syntax::TextFile;
use crate::tools::convert::{Collection, grid, records, xsb};
use crate::{Program, compile};

fn with_glossary<T>(bytes: &[u8], read: impl FnOnce(&Glossary<'_>) -> Option<T>) -> Option<T> {
    thread_local! {
        static PROGRAM: Program = {
            let rules = "($Floor (Density 2)) ($Wall) ($Goal (Density 1)) ($Crate (#ask)) ($Keeper Player)";
            compile(&Source::new("fuzz.class", rules), &MemoryLoader::new()).expect("the rules compile")
        };
    }
    let file = TextFile::decode("fuzz", bytes).ok()?;
    PROGRAM.with(|program| read(&Glossary::new(&file, program)))
}

/// Whatever has been read must read again once it is written, in both formats.
fn write_and_read_again(collection: &Collection) {
    let (mut as_grid, mut as_records) = (String::new(), String::new());
    grid::write(&mut as_grid, collection)
        .and(records::write(&mut as_records, collection))
        .expect("a string takes any text");
    let from_grid = with_glossary(as_grid.as_bytes(), |glossary| grid::read(glossary).ok());
    let from_records =
        with_glossary(as_records.as_bytes(), |glossary| records::read(glossary).ok());
    for again in [from_grid, from_records] {
        let again = again.expect("our own text is read");
        assert_eq!(again.solutions, collection.solutions);
        assert!(
            again
                .levels
                .iter()
                .zip(&collection.levels)
                .all(|(new, old)| new.placements == old.placements)
        );
    }
}

/// Reads a grid file.
pub fn grid(bytes: &[u8]) {
    with_glossary(bytes, |glossary| grid::read(glossary).ok()).inspect(write_and_read_again);
}

/// Reads a Sokoban collection.
pub fn xsb(bytes: &[u8]) {
    let read = |glossary: &Glossary<'_>| {
        xsb::read(glossary, &xsb::Cast::new(glossary.program, &[]).ok()?).ok()
    };
    with_glossary(bytes, read).inspect(write_and_read_again);
}

/// Decodes the first pictures of an `.xclass` archive.
pub fn pictures(bytes: &[u8]) {
    let Ok(file) = Archive::parse("fuzz".to_owned(), bytes).and_then(PictureFile::new) else {
        return;
    };
    let gallery = Gallery::new(Some(&file));
    for (name, side) in file.names().zip([24, 4, 1, 7, 24, 16, 32, 12]) {
        _ = gallery.picture(name.as_bytes(), side);
    }
}
