//! Writing records.

use std::fmt::{self, Write};

use crate::compile::{Flags, Rules};
use crate::formats::Collection;
use crate::formats::spelling::{escaped, misc_value, runs};
use crate::input::Input;
use crate::level::{Level, Placement};

pub(crate) fn write(out: &mut String, collection: &Collection) -> fmt::Result {
    for (index, (level, solution)) in
        collection.levels.iter().zip(&collection.solutions).enumerate()
    {
        if index > 0 {
            writeln!(out, "=")?;
        }
        write_level(out, level, solution)?;
    }
    Ok(())
}

fn write_level(out: &mut String, level: &Level, solution: &[Input]) -> fmt::Result {
    let rules = level.program.rules();
    writeln!(
        out,
        "@{}\nC {}\nD {} {}",
        line_of(&level.title),
        level.code,
        level.width,
        level.height
    )?;
    // An object of a Bizarro class is read into the world that is hidden at the time.
    let needs_swap = |object: &&Placement| {
        object.is_bizarro != rules.class(object.class).flags.contains(Flags::BIZARRO)
    };
    let (swapped, plain): (Vec<_>, Vec<_>) = level.placements.iter().partition(needs_swap);
    write_objects(out, &plain, rules)?;
    if !swapped.is_empty() {
        writeln!(out, "W")?;
        write_objects(out, &swapped, rules)?;
        writeln!(out, "W")?;
    }
    level.strings.iter().try_for_each(|string| writeln!(out, "%{}", line_of(string)))?;
    runs(solution).try_for_each(|(input, times)| writeln!(out, "'{input} {times}"))
}

fn write_objects(out: &mut String, objects: &[&Placement], rules: &Rules) -> fmt::Result {
    objects.iter().try_for_each(|&&Placement { class, x, y, image, dir, misc, .. }| {
        let [misc1, misc2, misc3] = misc.map(|value| misc_value(value, rules));
        writeln!(out, "{x} {y} ${} {image} {misc1} {misc2} {misc3} {dir}", rules.class(class).name)
    })
}

/// A text as the rest of a line, safe from editors that trim blanks.
fn line_of(text: &[u8]) -> String {
    let mut line = escaped(text);
    if line.ends_with(' ') {
        line.replace_range(line.len() - 1.., "\\x20");
    }
    line
}
