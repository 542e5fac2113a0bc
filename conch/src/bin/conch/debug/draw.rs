//! Drawing the debugger.

use common::cli::Control;
use common::text::{counted, grouped, printable};
use conch::render::{SourceRow, source_rows};
use conch::{List, Register, Status, Thread};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph};

use super::screen::{OWN_KEYS, Screen};

const THREADS_WIDTH: u16 = 36;
const HELP_WIDTH: u16 = 52;
const BORDERS: u16 = 2;
/// The values of a list that are shown before the one in focus.
const LEADING_VALUES: usize = 5;

pub(super) fn draw(frame: &mut Frame<'_>, screen: &Screen) {
    let area = frame.area();
    let list_count = screen.timeline.machine().lists().len() as u16;
    let lists_height =
        if list_count == 0 { 0 } else { (list_count + BORDERS).min(area.height * 2 / 5) };
    let heights = [
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(lists_height),
        Constraint::Length(1),
        Constraint::Length(1),
    ];
    let [header, middle, lists, message, footer] = Layout::vertical(heights).areas(area);
    let [source, threads] =
        Layout::horizontal([Constraint::Fill(1), Constraint::Length(THREADS_WIDTH)]).areas(middle);

    frame.render_widget(header_line(screen), header);
    draw_source(frame, source, screen);
    draw_threads(frame, threads, screen);
    draw_lists(frame, lists, screen);
    frame.render_widget(message_line(screen), message);
    frame.render_widget(Line::from(Control::FOOTER).dim(), footer);
    if screen.shows_help {
        draw_help(frame);
    }
}

fn header_line(screen: &Screen) -> Line<'static> {
    let machine = screen.timeline.machine();
    let state = match machine.status() {
        Status::Running if screen.is_at_full_speed => "running, full speed".to_owned(),
        Status::Running => screen.pace.to_string(),
        ended => ended.to_string(),
    };
    let test = screen.test.as_ref().map(|test| format!("  test: {}", printable(test.name())));
    let cycles = counted(machine.cycles(), "cycle");
    let facts = format!(
        "  step {}  {state}{}",
        grouped(screen.timeline.position()),
        test.unwrap_or_default()
    );
    Line::from(vec![cycles.bold(), facts.into()])
}

/// Why it stopped or, failing that, the price of the line at the cursor.
fn message_line(screen: &Screen) -> Line<'static> {
    let (machine, thread) = (screen.timeline.machine(), screen.shown_thread());
    if let Some(error) = thread.error() {
        return Line::from(error.message().to_owned()).red();
    }
    if let Some(test) = &screen.test
        && machine.status() == Status::Finished
    {
        return match test.mismatches(machine).first() {
            Some(mismatch) => Line::from(mismatch.to_string()).red(),
            None => Line::from("the test passes").green(),
        };
    }
    let Some(line) = thread.program().instruction(screen.cursor) else {
        return Line::default();
    };
    let stop = if screen.timeline.is_at_breakpoint() { "breakpoint; " } else { "" };
    let number = line.location().line();
    Line::from(format!("{stop}line {number} costs {}: {}", line.cycles(), line.explain_price()))
}

fn draw_source(frame: &mut Frame<'_>, area: Rect, screen: &Screen) {
    let program = screen.shown_thread().program();
    let rows = source_rows(program);
    let height = usize::from(area.height.saturating_sub(BORDERS));
    let cursor_row = rows.iter().position(|row| row.address() == Some(screen.cursor)).unwrap_or(0);
    let top = cursor_row.saturating_sub(height / 2).min(rows.len().saturating_sub(height));
    let lines: Vec<Line<'_>> =
        rows.iter().skip(top).take(height).map(|row| source_line(row, screen)).collect();
    let title = format!(" {} ", printable(program.source().name()));
    frame.render_widget(Paragraph::new(lines).block(Block::bordered().title(title)), area);
}

fn source_line(row: &SourceRow<'_>, screen: &Screen) -> Line<'static> {
    let thread = screen.shown_thread();
    let has_breakpoint =
        row.address().is_some_and(|address| screen.timeline.has_breakpoint(screen.thread, address));
    let marker = match thread.status() {
        Status::Running if row.address() == Some(thread.address()) => "▶".green(),
        Status::Running | Status::Finished => " ".into(),
        _ if thread.location().map(|place| place.line()) == row.number() => "✗".red(),
        _ => " ".into(),
    };
    let price = row.address().and_then(|address| thread.program().instruction(address));
    let price = price.map(|line| line.cycles().to_string());
    let number = row.number().map(|number| number.to_string());
    let text = Span::from(row.text());
    Line::from(vec![
        if has_breakpoint { "●" } else { " " }.red(),
        marker,
        format!("{:>3} ", number.unwrap_or_default()).dim(),
        format!("{:>2}  ", price.unwrap_or_default()).yellow(),
        if row.address() == Some(screen.cursor) { text.reversed() } else { text },
    ])
}

fn draw_threads(frame: &mut Frame<'_>, area: Rect, screen: &Screen) {
    let threads = screen.timeline.machine().threads().iter().enumerate();
    let panels: Vec<_> =
        threads.map(|(number, thread)| thread_lines(number, thread, screen)).collect();
    let through_shown: usize = panels[..=screen.thread].iter().map(Vec::len).sum();
    let before_shown = through_shown - panels[screen.thread].len();
    let top = through_shown
        .saturating_sub(usize::from(area.height.saturating_sub(BORDERS)))
        .min(before_shown);
    let lines: Vec<Line<'_>> = panels.into_iter().flatten().skip(top).collect();
    frame.render_widget(Paragraph::new(lines).block(Block::bordered().title(" threads ")), area);
}

fn thread_lines(number: usize, thread: &Thread, screen: &Screen) -> Vec<Line<'static>> {
    let state = match thread.status() {
        _ if screen.timeline.machine().next_thread() == Some(number) => "next".to_owned(),
        _ if thread.is_waiting() => "waiting".to_owned(),
        Status::Running => "ready".to_owned(),
        ended => ended.to_string(),
    };
    let mut heading = format!("{number} {state:<8} clock {}", grouped(thread.cycles()));
    if thread.waited() > 0 {
        heading += &format!(" ({} waited)", grouped(thread.waited()));
    }
    let heading = Line::from(heading).bold();
    let mut lines = vec![if number == screen.thread { heading.cyan() } else { heading }];
    for variable in [Register::X, Register::Y, Register::Z] {
        let value = format!("  {variable} {:<11} ", thread.register(variable));
        let cache = format!("{} {}", variable.cache(), thread.register(variable.cache()));
        lines.push(Line::from(vec![value.into(), cache.dim()]));
    }
    lines.extend(thread.args().map(|(index, value)| Line::from(format!("  ARG{index} {value}"))));
    lines.extend(thread.result().map(|result| Line::from(format!("  result {result}")).green()));
    lines
}

fn draw_lists(frame: &mut Frame<'_>, area: Rect, screen: &Screen) {
    let mut lists: Vec<&List> = screen.timeline.machine().lists().iter().collect();
    let height = usize::from(area.height.saturating_sub(BORDERS));
    let mut title = " lists: current value, then all; ▸ is popped next ".to_owned();
    if lists.len() > height {
        // Those that the line at the cursor names come first, so that any can be brought into view.
        let program = screen.shown_thread().program();
        let command =
            program.instruction(screen.cursor).map(|line| line.command().replace("ARG", "LIST"));
        let command = command.unwrap_or_default();
        lists.sort_by_cached_key(|list| {
            !command.split(' ').any(|word| word == list.name().to_string())
        });
        title += &format!("({} more) ", lists.len() - height);
    }
    let lines: Vec<Line<'_>> = lists
        .iter()
        .take(height)
        .map(|list| list_line(list, screen.list_scroll, area.width))
        .collect();
    frame.render_widget(Paragraph::new(lines).block(Block::bordered().title(title)), area);
}

fn list_line(list: &List, scroll: isize, width: u16) -> Line<'static> {
    let (values, cursor) = (list.values(), list.cursor());
    // An input is followed at its cursor, and a list that is only appended to at its end.
    let is_input = cursor > 0 || list.is_read_only() || values.first() == Some(&list.current());
    let focus = if is_input { cursor } else { values.len() };
    let first = focus
        .saturating_sub(LEADING_VALUES)
        .saturating_add_signed(scroll)
        .min(values.len().saturating_sub(1));
    let mut spans =
        vec![format!("{:<6} ", list.name()).bold(), format!("{:>6}  ", list.current()).yellow()];
    if first > 0 {
        spans.push(format!("({} more) ", grouped(first as u64)).dim());
    }
    for (index, value) in values.iter().enumerate().skip(first).take(usize::from(width) / 2) {
        let text = Span::from(format!("{}{value} ", if index == cursor { "▸" } else { "" }));
        spans.push(if index < cursor { text.dim() } else { text });
    }
    Line::from(spans)
}

fn draw_help(frame: &mut Frame<'_>) {
    let keys = Control::help(&OWN_KEYS).into_iter();
    let lines: Vec<Line<'_>> =
        keys.map(|(key, meaning)| Line::from(vec![key.bold(), meaning.into()])).collect();
    let area = frame
        .area()
        .centered(Constraint::Length(HELP_WIDTH), Constraint::Length(lines.len() as u16 + BORDERS));
    frame.render_widget(Clear, area);
    frame.render_widget(Paragraph::new(lines).block(Block::bordered().title(" keys ")), area);
}
