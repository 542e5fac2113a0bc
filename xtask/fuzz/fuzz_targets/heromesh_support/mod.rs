//! What the targets for Hero Mesh's text formats share.

use heromesh::edit::{Editor, Overwrite};
use heromesh::export::{self, Writer};
use heromesh::import::{Format, Reader};
use heromesh::{MemoryLoader, SetFiles, Source};

const RULES: &str =
    "($Floor (Density 2)) ($Wall) ($Goal (Density 1)) ($Crate (#ask)) ($Keeper Player)";

/// Whatever can be imported must be the same level when it is exported and imported again.
pub fn import_and_export(format: Format, bytes: &[u8]) {
    let loader = MemoryLoader::new().with("fuzz.class", RULES).with("levels", bytes);
    let mut editor = Editor::open(&SetFiles::at(&loader, "fuzz")).unwrap();
    let reader = Reader::new(editor.set().program()).with_skip_bad(true);
    let Ok(collection) = reader.clone().with_format(format).load(&loader, "levels") else {
        return;
    };
    let added = editor.import(&collection, Overwrite::Nothing).unwrap().added().to_vec();
    for format in [export::Format::Grid, export::Format::Text] {
        let Ok(export) = Writer::new(format).write(editor.set(), added.clone()) else { continue };
        if let Ok(source) = Source::decode("again", export.text().as_bytes())
            && !added.is_empty()
        {
            let again = reader.read(&source).unwrap();
            assert_eq!(editor.import(&again, Overwrite::Nothing).unwrap().unchanged(), added);
        }
    }
}
