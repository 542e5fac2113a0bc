//! Writing a grid file.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt::{self, Write};

use super::header::{SIGNATURE, VERSION};
use crate::compile::{Flags, Rules};
use crate::formats::Collection;
use crate::formats::pictures::Picture;
use crate::formats::pictures::palette::{self, CLEAR};
use crate::formats::spelling::{escaped, misc_value, runs};
use crate::input::Input;
use crate::instructions::DIRECTIONS;
use crate::level::{Level, Placement};
use crate::value::Value;

const RUNS_PER_LINE: usize = 12;

pub(crate) fn write(out: &mut String, collection: &Collection) -> fmt::Result {
    writeln!(out, "{SIGNATURE} {VERSION}")?;
    let mut legend = Legend::default();
    for (level, solution) in collection.levels.iter().zip(&collection.solutions) {
        write_level(out, level, solution, &mut legend)?;
    }
    write_pictures(out, &collection.pictures)
}

/// Symbols enough for every cell of both worlds of two levels, the plainest first.
pub(crate) fn spare_symbols() -> impl Iterator<Item = char> {
    let plain =
        ('a'..='z').chain('A'..='Z').chain('0'..='9').chain("*+~%&!?^/<>()[]{}|:,-".chars());
    plain
        .chain('α'..='ω')
        .chain('А'..='я')
        .chain('\u{100}'..='\u{24f}')
        .chain('\u{4e00}'..='\u{9fff}')
}

fn string(text: &[u8]) -> String {
    format!("\"{}\"", escaped(text).replace('"', "\\\""))
}

/// The objects of a cell from the bottom up, without their place.
type Stack = Vec<Placement>;

struct Legend {
    symbols: HashMap<Stack, char>,
    taken: HashSet<char>,
    spare: Box<dyn Iterator<Item = char>>,
}

impl Default for Legend {
    fn default() -> Self {
        Self { symbols: HashMap::new(), taken: HashSet::new(), spare: Box::new(spare_symbols()) }
    }
}

impl Legend {
    /// Past this size the next level starts a new legend, so that it cannot run out of symbols.
    const FULL: usize = 8192;

    /// The symbol for a stack. A new one is defined in `definitions`.
    fn symbol(&mut self, stack: &Stack, rules: &Rules, definitions: &mut String) -> char {
        if let Some(&symbol) = self.symbols.get(stack) {
            return symbol;
        }
        let mut candidates = telling_symbols(stack, rules).into_iter().chain(&mut self.spare);
        let symbol = candidates.find(|&symbol| self.taken.insert(symbol)).unwrap_or('?');
        self.symbols.insert(stack.clone(), symbol);
        let objects: String = stack.iter().map(|object| template(object, rules)).collect();
        *definitions += &format!("{symbol} ={objects}\n");
        symbol
    }
}

/// The symbols that a reader would guess for a stack, best first.
fn telling_symbols(stack: &Stack, rules: &Rules) -> Vec<char> {
    let Some(top) = stack.last().map(|top| rules.class(top.class)) else {
        return vec!['_'];
    };
    let customary = [
        (top.flags.contains(Flags::PLAYER), '@'),
        (top.traits.shovable != 0, '$'),
        (stack.len() == 1 && top.traits.height > 0, '#'),
        (stack.len() == 1 && top.traits.height == 0, '.'),
    ];
    let initial = top.name.chars().find(char::is_ascii_alphabetic);
    let initials = initial
        .into_iter()
        .flat_map(|initial| [initial.to_ascii_lowercase(), initial.to_ascii_uppercase()]);
    customary
        .into_iter()
        .filter(|&(fits, _)| fits)
        .map(|(_, symbol)| symbol)
        .chain(initials)
        .collect()
}

fn template(object: &Placement, rules: &Rules) -> String {
    let mut text = format!(" ${}", rules.class(object.class).name);
    if object.image != 0 {
        text += &format!(" image={}", object.image);
    }
    if object.dir != 0 {
        text += &format!(" dir={}", DIRECTIONS[usize::from(object.dir)]);
    }
    for (number, value) in (1..).zip(object.misc).filter(|&(_, value)| value != Value::ZERO) {
        text += &format!(" misc{number}={}", misc_value(value, rules));
    }
    text
}

fn rows(level: &Level, is_bizarro: bool, legend: &mut Legend, definitions: &mut String) -> String {
    let mut stacks = vec![vec![Stack::new(); level.width.into()]; level.height.into()];
    for object in level.placements.iter().filter(|object| object.is_bizarro == is_bizarro) {
        stacks[usize::from(object.y - 1)][usize::from(object.x - 1)].push(Placement {
            x: 0,
            y: 0,
            is_bizarro: false,
            ..*object
        });
    }
    let mut text = String::new();
    for row in stacks {
        text.extend(
            row.iter().map(|stack| legend.symbol(stack, level.program.rules(), definitions)),
        );
        text.push('\n');
    }
    text
}

fn write_level(
    out: &mut String,
    level: &Level,
    solution: &[Input],
    legend: &mut Legend,
) -> fmt::Result {
    if legend.symbols.len() > Legend::FULL {
        *legend = Legend::default();
    }
    let mut definitions = String::new();
    let mut worlds = rows(level, false, legend, &mut definitions);
    if level.placements.iter().any(|object| object.is_bizarro) {
        write!(worlds, "world bizarro\n{}", rows(level, true, legend, &mut definitions))?;
    }
    if !definitions.is_empty() {
        write!(out, "\n{definitions}")?;
    }
    writeln!(out, "\nlevel {}", string(&level.title))?;
    if level.code != 0 {
        writeln!(out, "code {}", level.code)?;
    }
    level.strings.iter().try_for_each(|text| writeln!(out, "string {}", string(text)))?;
    out.push_str(&worlds);
    let words: Vec<String> = runs(solution)
        .map(
            |(input, times)| {
                if times == 1 { input.to_string() } else { format!("{input}*{times}") }
            },
        )
        .collect();
    words.chunks(RUNS_PER_LINE).try_for_each(|line| writeln!(out, "solution {}", line.join(" ")))
}

fn write_pictures(out: &mut String, pictures: &[Picture]) -> fmt::Result {
    let bitmaps = pictures.iter().flat_map(|(_, sizes)| sizes);
    let used: BTreeSet<u8> = bitmaps.flat_map(|bitmap| bitmap.pixels()).copied().collect();
    let mut symbols = ['.'; 256];
    if !used.is_empty() {
        writeln!(out, "\ncolour . clear")?;
    }
    for (colour, symbol) in used.into_iter().filter(|&colour| colour != CLEAR).zip(spare_symbols())
    {
        symbols[usize::from(colour)] = symbol;
        // By number, as the palette has some colours twice and filters tell them apart.
        let [red, green, blue] = palette::rgb(colour);
        writeln!(out, "colour {symbol} {colour:<3} ; #{red:02X}{green:02X}{blue:02X}")?;
    }
    for (name, sizes) in pictures {
        for bitmap in sizes {
            writeln!(out, "\npicture {}", string(name))?;
            for row in bitmap.rows() {
                out.extend(row.iter().map(|&colour| symbols[usize::from(colour)]));
                out.push('\n');
            }
        }
    }
    Ok(())
}
