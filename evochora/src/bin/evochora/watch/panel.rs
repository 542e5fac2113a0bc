//! The selected organism's registers and code.

use common::text::grouped;
use evochora::Organism;
use evochora::census::genome_name;
use ratatui::style::Stylize;
use ratatui::text::Line;

use crate::state::set_registers;
use crate::text::joined;

const FEWEST_CODE_LINES: usize = 4;

fn fact(name: &str, value: String) -> Line<'static> {
    Line::from(vec![format!("{name:<8}").dim(), value.into()])
}

/// Fills `height` lines of `width` columns.
pub(super) fn lines(organism: Organism, width: usize, height: usize) -> Vec<Line<'static>> {
    let point = |at: Vec<i32>| joined(at, "|");
    let pointers = organism.dp_positions().enumerate().map(|(index, at)| {
        format!("{}{}", if index == organism.active_dp() { "*" } else { "" }, point(at))
    });
    let parent = organism.parent().map_or("founder".to_owned(), |id| format!("parent {id}"));
    let (generation, children) = (organism.generation(), organism.children());
    let (dv, marker) = (joined(organism.dv(), "|"), organism.marker());
    let mut lines = vec![
        fact("born", format!("{}, {parent}", grouped(organism.born()))),
        fact("genome", genome_name(organism.genome())),
        fact("family", format!("gen {generation}, children {children}")),
        fact("energy", format!("{}  entropy {}", organism.energy(), organism.entropy())),
        fact("DPs", joined(pointers, "  ")),
        fact("DV", format!("{dv}  MR {marker}  failed {}", organism.failures())),
    ];
    let stacks: [(_, Vec<String>); 3] = [
        ("stack", organism.data_stack().map(|value| value.to_string()).collect()),
        ("places", organism.location_positions().map(point).collect()),
        ("calls", organism.return_positions().map(point).collect()),
    ];
    let filled = stacks.iter().filter(|(_, items)| !items.is_empty());
    lines.extend(filled.map(|(name, items)| fact(name, joined(items.iter().rev(), " "))));
    lines.extend(registers(organism, width));
    lines.truncate(height.saturating_sub(FEWEST_CODE_LINES + 1));
    lines.push(Line::default());
    let code = organism.upcoming().enumerate().map(|(index, (at, text))| {
        let line = Line::from(vec![
            format!("{:<7} ", joined(at.into_iter().map(|at| at as i32), "|")).dim(),
            text.into(),
        ]);
        if index == 0 { line.reversed() } else { line }
    });
    let room = height.saturating_sub(lines.len());
    lines.extend(code.take(room));
    lines
}

/// Two to a line where they fit.
fn registers(organism: Organism, width: usize) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = Vec::new();
    let column = width / 2;
    for (name, value) in set_registers(organism) {
        let value = format!("{:<1$}", format!("{value} "), column.saturating_sub(name.len() + 1));
        let entry = Line::from(vec![format!("{name} ").dim(), value.into()]);
        match lines.last_mut() {
            Some(line) if line.width() + entry.width() <= width + 1 => line.extend(entry.spans),
            _ => lines.push(entry),
        }
    }
    lines
}
