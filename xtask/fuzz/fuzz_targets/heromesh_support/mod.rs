//! What the targets for Hero Mesh's text formats share.

use heromesh::edit::{Editor, Overwrite};
use heromesh::export::{self, Writer};
use heromesh::import::{Format, Reader};
use heromesh::{MemoryLoader, SetFiles};

const RULES: &str =
    "($Floor (Density 2)) ($Wall) ($Goal (Density 1)) ($Crate (#ask)) ($Keeper Player)";

/// The levels of a file as they are exported from a set that they were imported into.
fn exported(bytes: &[u8], from: Format, to: export::Format) -> Option<String> {
    let loader = MemoryLoader::new().with("fuzz.class", RULES).with("levels", bytes);
    let mut editor = Editor::open(&SetFiles::at(&loader, "fuzz")).unwrap();
    let reader = Reader::new(editor.set().program()).with_format(from).with_skip_bad(true);
    let report = editor.import(&reader.load(&loader, "levels").ok()?, Overwrite::Nothing).ok()?;
    let export = Writer::new(to).write(editor.set(), report.added().to_vec()).ok()?;
    Some(export.text().to_owned()).filter(|text| text.len() < 1 << 20)
}

/// Whatever can be imported gives the same export when that is imported in its turn.
pub fn import_and_export(format: Format, bytes: &[u8]) {
    for (from, to) in [(Format::Grid, export::Format::Grid), (Format::Text, export::Format::Text)] {
        if let Some(text) = exported(bytes, format, to) {
            assert_eq!(exported(text.as_bytes(), from, to), Some(text));
        }
    }
}
