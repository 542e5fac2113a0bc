//! A program as text.

use std::fmt;

use common::text::{printable, quote};

use super::program::{Program, Spawn};
use crate::instructions::constants::TILES;
use crate::space::{Cell, Coordinate};

impl Program {
    /// Disassembles the program: its world, wizards, cells and tiles, one to a line.
    pub fn listing(&self) -> String {
        Listing { program: self }.to_string()
    }
}

struct Listing<'a> {
    program: &'a Program,
}

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [layers, rows, columns] = self.program.shape();
        writeln!(f, "world {layers} x {rows} x {columns}")?;
        for (id, spawn) in (1..).zip(&self.program.image.spawns) {
            writeln!(f, "wizard {id} {spawn}")?;
        }
        self.write_cells(f)?;
        self.write_tiles(f)
    }
}

impl Listing<'_> {
    fn write_cells(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let image = &self.program.image;
        let mut labels = image.labels.iter().map(|(at, name)| (*at, name)).peekable();
        let mut next_address = None;
        writeln!(f, "\n address  place        line  cell")?;
        for (address, cell) in image.cells.entries() {
            if next_address.is_some_and(|next| next != address) {
                writeln!(f)?;
            }
            next_address = Some(address + 1);
            while let Some((at, name)) = labels.next_if(|&(at, _)| at <= address) {
                write_label(f, name, at, at == address)?;
            }
            let position = image.shape.position(address.into());
            let origin = image.source.locate(image.origins.get(address));
            let (place, line) = (Coordinate(position), origin.line());
            let ends_token = image.origins.get(address + 1) != origin.span();
            let remark = remark(cell, origin.text(), ends_token);
            let entry = format!("{address:>8}  {place:<11} {line:>5}  {cell:<15} {remark}");
            writeln!(f, "{}", entry.trim_end())?;
        }
        labels.try_for_each(|(at, name)| write_label(f, name, at, false))
    }

    fn write_tiles(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let image = &self.program.image;
        for (count, (index, value)) in image.tiles.entries().enumerate() {
            if count == 0 {
                writeln!(f, "\n  ground  place        tile")?;
            }
            let [_, row, column] = image.shape.position(index.into());
            write!(f, "          {:<12} {value}", format!("{row},{column}"))?;
            match TILES.iter().find(|(_, known)| *known == value) {
                Some((name, _)) => writeln!(f, "  {name}")?,
                None => writeln!(f)?,
            }
        }
        Ok(())
    }
}

fn write_label(f: &mut fmt::Formatter<'_>, name: &str, address: u32, is_laid: bool) -> fmt::Result {
    if is_laid { writeln!(f, "{name}:") } else { writeln!(f, "{name}: void at {address}") }
}

/// An opcode's effect, or what the source wrote for a number.
fn remark(cell: Cell, token: &str, ends_token: bool) -> String {
    match cell {
        Cell::Opcode(opcode) if opcode.effect() != "→" => opcode.effect().to_owned(),
        Cell::Number(_) if token.starts_with('"') && ends_token => "count".to_owned(),
        Cell::Number(code) if token.starts_with('"') => {
            let character = u32::try_from(code).ok().and_then(char::from_u32);
            character
                .filter(|c| !c.is_control())
                .map_or_else(String::new, |c| printable(&format!("'{c}'")).into())
        }
        Cell::Number(_) if token.parse::<i64>().is_err() => quote(token).replace('`', ""),
        _ => String::new(),
    }
}

impl fmt::Display for Spawn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (position, direction) = (Coordinate(self.position), Coordinate(self.direction));
        write!(f, "at {position} role={} dir={direction}", self.role.name())?;
        if let Some(apples) = self.apples {
            write!(f, " apples={apples}")?;
        }
        if !self.items.is_empty() {
            let names: Vec<_> = self.items.iter().map(|item| item.name()).collect();
            write!(f, " items={}", names.join(","))?;
        }
        Ok(())
    }
}
