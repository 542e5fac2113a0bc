//! The screen, driven by keys.

use common::cli::{ColourDepth, Interactive};
use evochora::checkpoint::Checkpoint;
use evochora::{
    Compiler, Dialect, EnergySource, Machine, MemoryLoader, Settings, Shape, Source, Topology,
    compile,
};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::{KeyCode, KeyEvent};
use ratatui::style::Color;

use super::draw::draw;
use super::screen::Screen;

const COUNTER: &str =
    "SETI %DR0 DATA:0\nUP: ADDI %DR0 DATA:1\nPUSH %DR0\nRAND %DR0\nPOP %DR0\nJMPI UP";

fn screen(shape: &str) -> Screen {
    let shape: Shape = shape.parse().unwrap();
    let program = compile(&Source::new("counter.evo", COUNTER), &shape, &MemoryLoader::new());
    let settings = Settings::default().with_source(EnergySource::seed(0.02, 100, 0.0));
    let mut machine = Machine::new(&shape, &settings).unwrap();
    for start in [2, 19] {
        let at = vec![start; shape.dimensions()];
        machine.spawn(program.as_ref().unwrap(), &at, 1000).unwrap();
    }
    Screen::new(machine, ColourDepth::Indexed)
}

fn press(screen: &mut Screen, keys: &str) {
    for key in keys.chars() {
        let code = match key {
            '\t' => KeyCode::Tab,
            '\n' => KeyCode::Enter,
            '>' => KeyCode::Right,
            other => KeyCode::Char(other),
        };
        screen.apply(KeyEvent::from(code).into());
    }
}

fn state(screen: &Screen) -> Vec<u8> {
    let mut bytes = Vec::new();
    Checkpoint::new(screen.machine().clone()).write(&mut bytes).unwrap();
    bytes
}

fn shown(screen: &Screen, width: u16, height: u16) -> String {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| draw(frame, screen)).unwrap();
    terminal.backend().to_string()
}

#[test]
fn each_zoom_shows_the_world_beside_the_organism() {
    let mut screen = screen("40x30");
    for (name, keys) in [("pixels", "...."), ("letters", "i\t"), ("words", "if."), ("help", "?")] {
        press(&mut screen, keys);
        insta::assert_snapshot!(name, shown(&screen, 80, 24));
    }
}

#[test]
fn stepping_back_and_restarting_give_the_earlier_state() {
    let mut screen = screen("40x30");
    let start = state(&screen);
    press(&mut screen, ",");
    assert_eq!(screen.message, "this is the start");
    screen.run(50);
    let earlier = state(&screen);
    press(&mut screen, "...,,,");
    assert_eq!(state(&screen), earlier);
    press(&mut screen, "r");
    assert_eq!(state(&screen), start);
}

#[test]
fn a_breakpoint_pauses_and_selects_whoever_reaches_it() {
    let mut screen = screen("40x30");
    press(&mut screen, "\t>>>>>>b\t ");
    screen.run(500);
    assert_eq!((screen.machine().tick(), screen.selected), (2, Some(2)));
    assert!(!screen.pace.is_running());
}

#[test]
fn a_slice_shows_only_its_own_plane() {
    let mut screen = screen("30x10x4x5");
    press(&mut screen, "i");
    assert!(shown(&screen, 80, 24).contains("S--A--P-R-P-J"));
    press(&mut screen, "a]");
    let other = shown(&screen, 80, 24);
    assert!(other.contains("axis 3 at 3") && !other.contains("S--A"));
}

#[test]
fn every_zoom_fits_any_terminal_and_world() {
    for shape in ["50", "20x1", "300x200", "20x3x3"] {
        let mut screen = screen(shape);
        for key in "ioiiooooooob\n]L?".chars() {
            press(&mut screen, &key.to_string());
            for (width, height) in [(1, 1), (7, 6), (41, 9)] {
                assert_eq!(shown(&screen, width, height).lines().count(), usize::from(height));
            }
        }
    }
}

#[test]
fn a_terminal_gets_no_more_colours_than_it_has() {
    let mut screen = screen("40x30");
    for (depth, exact, indexed) in [
        (ColourDepth::True, true, false),
        (ColourDepth::Indexed, false, true),
        (ColourDepth::None, false, false),
    ] {
        screen.colours = depth;
        let mut terminal = Terminal::new(TestBackend::new(80, 24)).unwrap();
        let cells = terminal.draw(|frame| draw(frame, &screen)).unwrap().buffer.content();
        let colours = || cells.iter().flat_map(|cell| [cell.fg, cell.bg]);
        assert_eq!(colours().any(|colour| matches!(colour, Color::Rgb(..))), exact);
        assert_eq!(colours().any(|colour| matches!(colour, Color::Indexed(_))), indexed);
    }
}

#[test]
fn dialect_2_shows_its_labels_and_registers_and_a_bounded_world_ends() {
    let shape: Shape = "40x30".parse().unwrap();
    let source = Source::new("two.evo", "UP: INCR %PDR1\nSEKI -1|0\nDPLR %SLR0\nJMPI UP");
    let program = Compiler::new(&shape).compile(&source, &MemoryLoader::new()).unwrap();
    let settings = Settings::new(Dialect::Two).with_topology(Topology::Bounded);
    let mut machine = Machine::new(&shape, &settings).unwrap();
    machine.spawn(&program, &[0, 1], 1000).unwrap();
    let mut screen = Screen::new(machine, ColourDepth::Indexed);
    press(&mut screen, "ii.....,HK");
    assert_eq!(screen.cursor, [0, 0]);
    insta::assert_snapshot!("dialect_2", shown(&screen, 90, 18));
}
