//! A cursor on the board, and the column that shows what is under it, the globals and the messages.

use common::text::printable;
use heromesh::{Delivery, Input, Machine, Object, Timeline, Traced};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::{Block, Borders, Padding, Paragraph, Widget, Wrap};

use super::board::Cell;

pub(super) const WIDTH: u16 = 52;
/// A heap of objects or a storm of messages must not make drawing slow.
const MAX_OBJECTS: usize = 16;
const MAX_MESSAGES: usize = 1000;
const MAX_INDENT: usize = 12;
/// The attributes that only repeat which object it is and where.
const SELF_EVIDENT: [&str; 4] = ["Class", "ThisR", "Xloc", "Yloc"];

#[derive(Default)]
pub(super) struct Inspector {
    pub cursor: Cell,
    pub skipped_rows: u16,
    /// The moves whose last turn was looked at, and its messages. Getting those replays the turn.
    messages: Option<(Vec<Input>, Vec<Delivery>)>,
}

impl Inspector {
    pub(super) fn at(cursor: Cell) -> Self {
        Self { cursor, ..Self::default() }
    }

    pub(super) fn move_by(&mut self, right: i8, down: i8, machine: &Machine) {
        let moved = |at: usize, by: i8, side: u8| {
            at.saturating_add_signed(by.into()).min(usize::from(side) - 1)
        };
        let ([x, y], level) = (self.cursor, machine.level());
        self.cursor = [moved(x, right, level.width()), moved(y, down, level.height())];
        self.skipped_rows = 0;
    }

    pub(super) fn draw(&mut self, timeline: &Timeline, area: Rect, buffer: &mut Buffer) {
        let made = timeline.moves_made();
        let known = self.messages.take().filter(|(moves, _)| moves == made);
        let (moves, messages) = known.unwrap_or_else(|| (made.to_vec(), timeline.last_messages()));
        let machine = timeline.machine();
        let turn = made.last().map_or("the start".to_owned(), Input::to_string);
        let sections = [
            (
                format!("Cell {},{}", self.cursor[0] + 1, self.cursor[1] + 1),
                cell(machine, self.cursor),
            ),
            ("Globals".to_owned(), globals(machine)),
            (format!("Messages of {turn}"), message_tree(&messages)),
        ];
        self.messages = Some((moves, messages));
        let mut lines: Vec<Line<'static>> = Vec::new();
        for (heading, entries) in sections {
            lines.push(heading.cyan().bold().into());
            lines.extend(entries.is_empty().then(|| "none".dim().into()));
            lines.extend(entries);
        }
        let block = Block::new().borders(Borders::LEFT).padding(Padding::left(1));
        let width = usize::from(block.inner(area).width.max(1));
        // Wrapping at words can take more rows than this, but scrolling still reaches the last screen.
        let rows: usize = lines.iter().map(|line| line.width().div_ceil(width).max(1)).sum();
        self.skipped_rows = self.skipped_rows.min(u16::try_from(rows - 1).unwrap_or(u16::MAX / 2));
        let text = Paragraph::new(lines).wrap(Wrap { trim: false }).scroll((self.skipped_rows, 0));
        text.block(block).render(area, buffer);
    }
}

fn plain(text: &str) -> Line<'static> {
    printable(text).into_owned().into()
}

fn assignments(sigil: &str, values: Vec<(String, Traced)>) -> Option<Line<'static>> {
    let pair =
        |(name, value): (String, Traced)| format!("{sigil}{}={value}", name.replace(' ', "."));
    let pairs: Vec<String> = values.into_iter().map(pair).collect();
    (!pairs.is_empty()).then(|| plain(&pairs.join("  ")))
}

/// An object's name, its attributes that are not zero, and its variables.
fn describe(machine: &Machine, object: &Object<'_>, remark: &str) -> Vec<Line<'static>> {
    let mut attributes = machine.attributes(object);
    attributes.retain(|(name, value)| {
        *value != Traced::Number(0) && !SELF_EVIDENT.contains(&name.as_str())
    });
    let name = plain(&format!("${}{remark}", object.class())).bold();
    let values = [assignments("", attributes), assignments("%", machine.variables(object))];
    [name].into_iter().chain(values.into_iter().flatten()).collect()
}

/// The objects of a cell from the top down, and then those of the bizarro world.
fn cell(machine: &Machine, [x, y]: Cell) -> Vec<Line<'static>> {
    let worlds = machine.bizarro_objects().map(|object| (object, " (bizarro)"));
    let worlds = worlds.chain(machine.objects().map(|object| (object, "")));
    let here: Vec<_> = worlds
        .filter(|(object, _)| [object.x(), object.y()].map(usize::from) == [x + 1, y + 1])
        .collect();
    let shown = here.iter().rev().take(MAX_OBJECTS);
    let lines = shown.flat_map(|(object, remark)| describe(machine, object, remark));
    lines.chain(omitted(here.len(), MAX_OBJECTS)).collect()
}

fn globals(machine: &Machine) -> Vec<Line<'static>> {
    let (mut scalars, mut lines) = (Vec::new(), Vec::new());
    for (name, value) in machine.globals() {
        let is_array = value.to_string() == "<array>";
        let Some(rows) = is_array.then(|| machine.array(&name)).flatten() else {
            scalars.push((name, value));
            continue;
        };
        lines.push(plain(&format!("@{name}=")));
        for row in rows {
            lines.push(plain(
                &row.iter().fold(" ".to_owned(), |text, cell| format!("{text} {cell}")),
            ));
        }
    }
    let control = machine.control_object().map(|object| describe(machine, &object, ""));
    assignments("@", scalars)
        .into_iter()
        .chain(lines)
        .chain(control.into_iter().flatten())
        .collect()
}

fn message_tree(messages: &[Delivery]) -> Vec<Line<'static>> {
    let line = |message: &Delivery| {
        plain(&format!("{}{message}", " ".repeat(message.depth().min(MAX_INDENT))))
    };
    messages
        .iter()
        .take(MAX_MESSAGES)
        .map(line)
        .chain(omitted(messages.len(), MAX_MESSAGES))
        .collect()
}

fn omitted(count: usize, most: usize) -> Option<Line<'static>> {
    (count > most).then(|| format!("and {} more", count - most).dim().into())
}
