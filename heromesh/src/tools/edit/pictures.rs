//! Adding pictures to a set in memory.

use std::collections::{BTreeSet, HashMap};

use common::text::quote;
use common::{Diagnostic, Diagnostics};

use crate::compile::Rules;
use crate::formats::PictureFile;
use crate::formats::pictures::{Picture, Pictures, encode};

/// The file with the offered pictures in it, and how many of them were new or different.
pub(super) fn merged(
    file: &PictureFile,
    offered: &[Picture],
    replaces: bool,
) -> Result<(PictureFile, usize), Diagnostic> {
    let (old, mut archive) = (Pictures::new(Some(file.clone())), file.archive.clone());
    let mut stored = BTreeSet::new();
    let mut seen = HashMap::new();
    for (name, sizes) in offered {
        if seen.insert(name.to_ascii_lowercase(), sizes).is_some_and(|earlier| earlier != sizes) {
            let name = quote(&String::from_utf8_lossy(name));
            return Err(Diagnostic::error(format!("the files have two pictures called {name}"))
                .with_hint("the sizes of one picture belong in one grid file"));
        }
        if old.every_size(name).is_ok_and(|old| old == *sizes) {
            continue;
        }
        if !replaces && file.source(name).is_some() {
            let name = quote(&String::from_utf8_lossy(name));
            let error = format!("{} has another picture called {name}", archive.name);
            return Err(Diagnostic::error(error).with_hint("`--replace` replaces it"));
        }
        archive.set([name, &b".IMG"[..]].concat(), encode(sizes));
        stored.insert(name.to_ascii_lowercase());
    }
    // A recipe of the same name would hide the new pixels.
    archive.retain(|lump| {
        !lump.stem(".DEP").is_some_and(|name| stored.contains(&name.to_ascii_lowercase()))
    });
    Ok((PictureFile::new(archive)?, stored.len()))
}

/// A set that has any pictures must have all that its rules name.
pub(crate) fn warn_of_missing(file: &PictureFile, rules: &Rules, warnings: &mut Diagnostics) {
    let named = rules.classes.iter().flat_map(|class| &class.images);
    for (name, place) in named.filter(|(name, _)| file.names().next().is_some() && !file.has(name))
    {
        warnings.push_with(|| {
            let message = format!("there is no picture {} yet", quote(name));
            let hint = "a plain tile stands in, but `check`, `verify` and the original need it";
            rules.places.point(Diagnostic::warning(message), *place).with_hint(hint)
        });
    }
}
