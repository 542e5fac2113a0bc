//! Drawing the `watch` screen.

use bluecode::render::{self, Kind, Mark};
use bluecode::{Process, Status};
use common::cli::Control;
use common::text::{counted, grouped, printable};
use common::torus::wrap;
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph};

use super::screen::{Grid, Screen};
use crate::wording::{arrow, outcome};

const PANEL_WIDTH: u16 = 32;
const MAX_WARRIORS_LISTED: usize = 8;

const OWN_KEYS: [(&str, &str); 3] = [
    ("e", "go to the end of the cycle"),
    ("[ ]", "move the cursor by one cell"),
    ("Tab", "follow the next warrior"),
];

const LEGEND: [&str; 2] = ["> < process   ▒ code   █ wall", "░ data   ─ beam   * hit"];

struct Areas {
    status: Rect,
    field: Rect,
    warriors: Rect,
    code: Rect,
    footer: Rect,
}

impl Areas {
    fn of(area: Rect, screen: &Screen) -> Self {
        let listed = screen.machine().warriors().len().min(MAX_WARRIORS_LISTED) as u16;
        let [status, middle, footer] =
            Layout::vertical([Length(1), Fill(1), Length(1)]).areas(area);
        let [field, panel] = Layout::horizontal([Fill(1), Length(PANEL_WIDTH)]).areas(middle);
        let [warriors, code] = Layout::vertical([Length(listed + 2), Fill(1)]).areas(panel);
        Self { status, field, warriors, code, footer }
    }
}

/// The layout that shows all of memory on this screen.
pub(super) fn grid_in(area: Rect, screen: &Screen) -> Grid {
    let inside = Block::bordered().inner(Areas::of(area, screen).field);
    let (columns, rows) = (usize::from(inside.width.max(1)), usize::from(inside.height.max(1)));
    Grid { columns, cells_per_spot: screen.machine().cells().len().div_ceil(columns * rows) }
}

pub(super) fn draw(frame: &mut Frame<'_>, screen: &Screen) {
    let areas = Areas::of(frame.area(), screen);
    frame.render_widget(status(screen), areas.status);
    frame.render_widget(field(screen, grid_in(frame.area(), screen)), areas.field);
    frame.render_widget(warriors(screen), areas.warriors);
    frame.render_widget(code(screen, areas.code.height.saturating_sub(2)), areas.code);
    frame.render_widget(Control::FOOTER.dim(), areas.footer);
    if screen.shows_help {
        help(frame);
    }
}

fn status(screen: &Screen) -> Line<'static> {
    let machine = screen.machine();
    let state = match screen.breakpoint_reached() {
        _ if machine.status() != Status::Running => outcome(machine),
        Some(address) if !screen.pace.is_running() => format!("at the breakpoint on {address}"),
        _ => screen.pace.to_string(),
    };
    let (cycle, step) = (grouped(machine.cycles()), grouped(machine.steps()));
    Line::from(vec![
        format!("round {}  cycle {cycle}  step {step}  ", machine.round()).into(),
        state.bold(),
    ])
}

fn style_of(screen: &Screen, warrior: Option<usize>) -> Style {
    Style::new().fg(screen.colours.colour(render::colour(warrior), Color::Indexed, Color::Rgb))
}

fn field(screen: &Screen, grid: Grid) -> Paragraph<'static> {
    let beams = screen.timeline.beams_since(screen.beams_since);
    let marks = render::marks(screen.machine(), beams, grid.cells_per_spot);
    let mut spots: Vec<Span<'_>> = marks.into_iter().map(|mark| spot(screen, mark)).collect();
    for &address in &screen.breakpoints {
        spots[address as usize / grid.cells_per_spot].style.bg = Some(Color::Red);
    }
    let cursor = &mut spots[screen.cursor as usize / grid.cells_per_spot];
    cursor.style = cursor.style.not_dim().reversed();
    let rows: Vec<Line<'_>> = spots.chunks(grid.columns).map(|row| row.to_vec().into()).collect();
    let title = format!(" memory, {} a spot ", counted(grid.cells_per_spot as u64, "cell"));
    Paragraph::new(rows).block(Block::bordered().title(title))
}

fn spot(screen: &Screen, mark: Mark) -> Span<'static> {
    let spot = Span::styled(mark.kind().symbol().to_string(), style_of(screen, mark.warrior()));
    match mark.kind() {
        Kind::Empty => spot.dim(),
        Kind::Hit | Kind::Backward | Kind::Forward => spot.bold(),
        _ => spot,
    }
}

fn warriors(screen: &Screen) -> Paragraph<'static> {
    let machine = screen.machine();
    let in_turn = machine.next_process().map(|process| process.warrior());
    let lines = machine.warriors().iter().enumerate().map(|(index, warrior)| {
        let state = match machine.died(index) {
            Some(cycle) => format!("died in {}", grouped(cycle)),
            None => counted(machine.process_count(index) as u64, "process"),
        };
        let turn = if in_turn == Some(index) { '▸' } else { ' ' };
        let line = Line::styled(
            format!("{turn}{:13.13} {state:>15}", printable(warrior.name())),
            style_of(screen, Some(index)),
        );
        if screen.followed == Some(index) { line.bold() } else { line }
    });
    let hidden = (screen.followed.unwrap_or(0) + 1).saturating_sub(MAX_WARRIORS_LISTED);
    Paragraph::new(lines.skip(hidden).collect::<Vec<_>>())
        .block(Block::bordered().title(" warriors "))
}

/// The cells around the cursor.
fn code(screen: &Screen, height: u16) -> Paragraph<'static> {
    let machine = screen.machine();
    let size = machine.cells().len() as u32;
    let processes: Vec<Process> =
        (0..machine.warriors().len()).flat_map(|warrior| machine.processes(warrior)).collect();
    let rows = i64::from(size.min(height.into()));
    let top = i64::from(screen.cursor) - rows / 3;
    let lines = (top..top + rows).map(|address| code_line(screen, wrap(address, size), &processes));
    Paragraph::new(lines.collect::<Vec<_>>()).block(Block::bordered().title(" code "))
}

fn code_line(screen: &Screen, address: u32, processes: &[Process]) -> Line<'static> {
    let machine = screen.machine();
    let breakpoint = if screen.breakpoints.contains(&address) { "●" } else { " " };
    let number = Span::raw(format!(
        "{address:>digits$}",
        digits = (machine.cells().len() - 1).to_string().len()
    ));
    let mut visitors = processes.iter().filter(|process| process.address() == address);
    let (marker, detail) = match (visitors.next(), visitors.count()) {
        (None, _) => (Span::raw("   "), String::new()),
        (Some(first), others) => {
            let marker = Span::styled(
                format!(" {} ", arrow(first.direction())),
                style_of(screen, Some(first.warrior())),
            );
            let detail = match (others, first.steps_in_cell()) {
                (0, 0) => String::new(),
                (0, spent) => format!("  {spent} done"),
                _ => format!("  ×{}", others + 1),
            };
            (marker, detail)
        }
    };
    Line::from(vec![
        breakpoint.red(),
        if address == screen.cursor { number.reversed() } else { number.dim() },
        marker.bold(),
        Span::styled(machine.cell(address).to_string(), style_of(screen, machine.owner(address))),
        detail.dim(),
    ])
}

fn help(frame: &mut Frame<'_>) {
    let keys = Control::help(&OWN_KEYS).into_iter();
    let mut lines: Vec<Line<'_>> =
        keys.map(|(key, meaning)| Line::from(vec![key.bold(), meaning.into()])).collect();
    lines.push(Line::default());
    lines.extend(LEGEND.map(|marks| Line::from(format!(" {marks}"))));
    let width = lines.iter().map(Line::width).max().unwrap_or(0);
    let area = frame.area().centered(Length(width as u16 + 3), Length(lines.len() as u16 + 2));
    frame.render_widget(Clear, area);
    frame.render_widget(Paragraph::new(lines).block(Block::bordered().title(" keys ")), area);
}
