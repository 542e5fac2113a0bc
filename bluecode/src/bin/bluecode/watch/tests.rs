//! The screen, driven by keys.

use std::time::Duration;

use bluecode::{Machine, Settings, Source, compile};
use common::cli::{ColourDepth, Control, Interactive};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::style::Color;

use super::draw;
use super::screen::Screen;

fn duel() -> Screen {
    let gunner = compile(&Source::new("gunner", "fire: BEAM -9\nJUMP fire")).unwrap();
    let walled =
        compile(&Source::new("walled", "FORK 1\nrest: WAIT 5\nJUMP rest\nWALL 2")).unwrap();
    let settings = Settings::default().with_battle_size(900).with_places([700, 300]);
    Screen::new(Machine::new(&[gunner, walled], &settings).unwrap(), ColourDepth::Indexed)
}

fn press(screen: &mut Screen, keys: &str) {
    for key in keys.chars() {
        let code = match key {
            '\t' => KeyCode::Tab,
            '↓' => KeyCode::Down,
            _ => KeyCode::Char(key),
        };
        screen.grid = draw::grid_in(Rect::new(0, 0, 80, 24), screen);
        screen.apply(Control::from(KeyEvent::from(code)));
    }
}

fn play_until_paused(screen: &mut Screen) {
    press(screen, " ");
    while screen.pace.is_running() {
        screen.play(Duration::from_millis(50));
    }
}

fn picture(screen: &Screen, width: u16, height: u16) -> String {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| draw::draw(frame, screen)).unwrap();
    terminal.backend().to_string()
}

#[test]
fn a_beam_shows_in_the_cycle_that_fires_it() {
    let mut screen = duel();
    press(&mut screen, "eeeeeeeee\t");
    insta::assert_snapshot!(picture(&screen, 80, 24));
}

#[test]
fn help_covers_the_screen_until_a_key() {
    let mut screen = duel();
    let before = picture(&screen, 80, 24);
    press(&mut screen, "?");
    insta::assert_snapshot!(picture(&screen, 80, 24));
    press(&mut screen, ".");
    assert_eq!(picture(&screen, 80, 24), before);
}

#[test]
fn stepping_back_shows_each_earlier_screen() {
    let mut screen = duel();
    let mut screens = Vec::new();
    for _ in 0..30 {
        screens.push(picture(&screen, 80, 24));
        press(&mut screen, ".");
    }
    for earlier in screens.iter().rev() {
        press(&mut screen, ",");
        assert_eq!(&picture(&screen, 80, 24), earlier);
    }
}

#[test]
fn running_stops_at_each_visit_to_a_breakpoint_and_at_the_end() {
    let mut screen = duel();
    press(&mut screen, "]b↓");
    for cycle in [10, 20] {
        play_until_paused(&mut screen);
        assert_eq!((screen.cursor, screen.machine().next_cycle()), (701, cycle));
    }
    press(&mut screen, "b");
    play_until_paused(&mut screen);
    assert!(picture(&screen, 80, 24).contains("gunner wins"));
    press(&mut screen, "r");
    assert_eq!(screen.machine().steps(), 0);
}

#[test]
fn a_tiny_terminal_shows_what_fits() {
    let mut screen = duel();
    press(&mut screen, "b?");
    for (width, height) in [(1, 1), (2, 30), (33, 3), (35, 5)] {
        assert_eq!(picture(&screen, width, height).lines().count(), usize::from(height));
    }
}

#[test]
fn colours_are_no_deeper_than_the_terminal_has() {
    let mut screen = duel();
    let mut shown = |colours| {
        screen.colours = colours;
        let mut terminal = Terminal::new(TestBackend::new(80, 24)).unwrap();
        let cells = &terminal.draw(|frame| draw::draw(frame, &screen)).unwrap().buffer.content;
        let exact = cells.iter().any(|cell| matches!(cell.fg, Color::Rgb(..)));
        (cells.iter().any(|cell| matches!(cell.fg, Color::Indexed(_))), exact)
    };
    assert_eq!(shown(ColourDepth::None), (false, false));
    assert_eq!(shown(ColourDepth::Indexed), (true, false));
    assert_eq!(shown(ColourDepth::True), (false, true));
}
