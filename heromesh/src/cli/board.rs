//! A board in plain text.

use std::collections::BTreeMap;
use std::io::{self, Write};

use common::cli::style::FAINT;
use common::text::printable;

use crate::art::{Glyphs, stacks};
use crate::{Machine, Object};

/// Prints the field with two characters to a cell, and the bizarro world if it has objects.
pub(super) fn print(out: &mut impl Write, game: &Machine) -> io::Result<()> {
    let glyphs = Glyphs::new(game.level().program.rules());
    print_world(out, game, game.objects(), &glyphs)?;
    if game.bizarro_objects().next().is_some() {
        writeln!(out, "{FAINT}bizarro world{FAINT:#}")?;
        print_world(out, game, game.bizarro_objects(), &glyphs)?;
    }
    let objects = game.objects().chain(game.bizarro_objects());
    let legend: BTreeMap<&str, char> =
        objects.map(|object| (object.class(), glyphs.of(object.class_id()))).collect();
    let entries: Vec<String> =
        legend.iter().map(|(name, glyph)| format!("{glyph} {}", printable(name))).collect();
    entries.chunks(6).try_for_each(|line| writeln!(out, "{FAINT}{}{FAINT:#}", line.join("   ")))
}

fn print_world<'a>(
    out: &mut impl Write,
    game: &Machine,
    objects: impl Iterator<Item = Object<'a>>,
    glyphs: &Glyphs,
) -> io::Result<()> {
    for row in stacks(game.level(), objects).chunks(game.level().width.into()) {
        let line: String =
            row.iter().flat_map(|stack| glyphs.pair(stack.iter().map(Object::class_id))).collect();
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
