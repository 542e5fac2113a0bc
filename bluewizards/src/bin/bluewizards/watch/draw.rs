//! The layout of the screen, and the panels around the grid.

use bluewizards::{Cause, Cell, Machine, Status, Wizard, render};
use common::cli::Control;
use common::text::{counted, grouped, printable};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, List, ListState, Padding, Paragraph};

use super::grid;
use super::screen::Screen;
use crate::console::defused;

const OWN_KEYS: [(&str, &str); 5] = [
    ("Tab", "choose the next wizard"),
    ("f", "follow the chosen wizard"),
    ("[ ]", "the layer below, above"),
    ("g", "the ground alone"),
    ("i o", "zoom in, out"),
];
const LEGEND: [&str; 3] = [
    "@ wizard  ☾ asleep  ^ owl  ● breakpoint",
    "# wall  ~ water  \" grass  = farmland",
    ": stone  * ore  o apples  · blank cell",
];

pub(super) fn draw(frame: &mut Frame, screen: &mut Screen) {
    let line = Constraint::Length(1);
    let panels = Constraint::Length((frame.area().height / 8 * 3).min(14));
    let [title, world, cursor, panels, footer] =
        Layout::vertical([line, Constraint::Fill(1), line, panels, line]).areas(frame.area());
    let [wizards, output] =
        Layout::horizontal([Constraint::Fill(3), Constraint::Fill(2)]).areas(panels);

    frame.render_widget(title_line(screen), title);
    grid::draw(frame, world, screen);
    frame.render_widget(cursor_line(screen), cursor);
    draw_wizards(frame, wizards, screen);
    draw_output(frame, output, screen.timeline.output());
    frame.render_widget(Control::FOOTER.dim(), footer);
    if screen.shows_help {
        draw_help(frame);
    }
}

fn title_line(screen: &Screen) -> Line<'static> {
    let machine = screen.machine();
    let progress = match machine.status() {
        Status::Running if screen.wizard_at_breakpoint().is_some() => "at a breakpoint".light_red(),
        Status::Running => screen.pace.to_string().into(),
        ended => format!("ended: {}", ended.name().replace('_', " ")).yellow(),
    };
    let hour = if machine.is_night() { "night" } else { "day" };
    let omen = machine.last_event().map(|event| format!(", last omen {}", render::event(event)));
    let name = machine.program().source().name();
    let file =
        std::path::Path::new(name).file_name().map_or(name.into(), |file| file.to_string_lossy());
    Line::from(vec![
        printable(&file).into_owned().bold(),
        format!("  tick {}  ", grouped(machine.tick())).into(),
        progress,
        format!("  {hour}{}", omen.unwrap_or_default()).into(),
    ])
}

/// What lies under the cursor.
fn cursor_line(screen: &Screen) -> Line<'static> {
    let position @ [_, row, column] = screen.cursor;
    let cell = screen.machine().cell(position);
    let mut line = Line::from(vec![
        format!(" {} ", render::coordinate(position)).into(),
        cell.to_string().bold(),
    ]);
    if let Cell::Opcode(opcode) = cell
        && opcode.effect() != "→"
    {
        line.push_span(format!("  {}", opcode.effect()));
    }
    match screen.machine().tile([row, column]) {
        0 => {}
        tile => line.push_span(format!("  over {}", render::tile_name(tile))),
    }
    if let Some(location) = screen.machine().program().location(position) {
        line.push_span(format!("  line {}", location.line()).dim());
    }
    line
}

fn draw_wizards(frame: &mut Frame, area: Rect, screen: &Screen) {
    let (machine, wizards) = (screen.machine(), screen.timeline.wizards());
    let title = format!(
        " {} living, {} ",
        machine.living().len(),
        counted(machine.owls().len() as u64, "owl")
    );
    let block = Block::bordered().title(title);
    let inner = block.inner(area);
    let entries = wizards.iter().map(|wizard| {
        let mut lines = describe(machine, wizard, inner.width.into());
        lines.truncate(inner.height.into());
        lines
    });
    let chosen = wizards.iter().position(|wizard| wizard.id() == screen.chosen);
    let list = List::new(entries).block(block).highlight_symbol("▸");
    frame.render_stateful_widget(list, area, &mut ListState::default().with_selected(chosen));
}

fn describe(machine: &Machine, wizard: &Wizard, width: usize) -> Vec<Line<'static>> {
    const INDENT_AND_HEADING: usize = 9;
    let doing = match (wizard.fate(), wizard.awaiting()) {
        (Some(fate), _) => match wizard.cause() {
            Some(Cause::Raid) => "slain by a raid".to_owned(),
            Some(Cause::Owl(owner)) => format!("slain by {owner}"),
            Some(Cause::Barrier(tile)) => format!("starved at {}", render::tile_name(tile)),
            _ => fate.name().to_owned(),
        },
        (_, Some(event)) => format!("awaits {}", render::event(event)),
        _ => render::direction(wizard.direction()),
    };
    let apples = wizard
        .apples()
        .map_or("immortal".to_owned(), |count| counted(count.unsigned_abs(), "apple"));
    let name = format!("{} {}", wizard.id(), render::role(wizard.role()))
        .bold()
        .fg(grid::wizard_colour(wizard.id()));
    let heading = Line::from(vec![
        name,
        format!("  {apples}  {} {doing}", render::coordinate(wizard.position())).into(),
    ]);
    let stack = ("stack", stack_fitting(wizard.stack(), width.saturating_sub(INDENT_AND_HEADING)));
    let details = [stack].into_iter().chain(render::holdings(wizard));
    let details =
        details.map(|(name, list)| Line::from(vec![format!("  {name:<6}").dim(), Span::raw(list)]));
    let trouble = trouble(machine, wizard).map(|text| Line::from(format!("  ! {text}").yellow()));
    [heading].into_iter().chain(trouble).chain(details).collect()
}

/// What will go wrong in a wizard's next turn, as things stand.
fn trouble(machine: &Machine, wizard: &Wizard) -> Option<String> {
    if wizard.fate().is_some() || wizard.awaiting().is_some() {
        return None;
    }
    match machine.cell(wizard.position()) {
        Cell::Opcode(opcode) if wizard.lacks_operands(opcode) => {
            Some(format!("{opcode} lacks operands"))
        }
        _ => machine
            .barrier_ahead(wizard)
            .map(|tile| format!("{} bars the way", render::tile_name(tile))),
    }
}

/// As much of the top of a stack as fits.
fn stack_fitting(values: &[i64], width: usize) -> String {
    let mut texts = (2..=values.len().min(width / 2)).rev().map(|most| render::stack(values, most));
    texts.find(|text| text.len() <= width).unwrap_or_else(|| render::stack(values, 1))
}

fn draw_output(frame: &mut Frame, area: Rect, output: &str) {
    let block = Block::bordered().title(" output ");
    let inner = block.inner(area);
    let mut rows: Vec<String> = Vec::new();
    for line in defused(output).replace('\t', "    ").lines() {
        let characters: Vec<char> = line.chars().collect();
        rows.extend(characters.chunks(usize::from(inner.width).max(1)).map(String::from_iter));
        rows.extend(line.is_empty().then(String::new));
    }
    let shown = rows.split_off(rows.len().saturating_sub(inner.height.into()));
    frame.render_widget(Paragraph::new(shown.join("\n")).block(block), area);
}

fn draw_help(frame: &mut Frame) {
    let keys = Control::help(&OWN_KEYS).into_iter();
    let mut lines: Vec<Line> =
        keys.map(|(key, does)| vec![key.bold(), does.into()].into()).collect();
    lines.push(Line::default());
    lines.extend(LEGEND.map(Line::from));
    let width = lines.iter().map(Line::width).max().unwrap_or(0) as u16 + 4;
    let area = frame
        .area()
        .centered(Constraint::Length(width), Constraint::Length(lines.len() as u16 + 2));
    frame.render_widget(Clear, area);
    let block = Block::bordered().title(" keys ").padding(Padding::horizontal(1));
    frame.render_widget(Paragraph::new(lines).block(block), area);
}
