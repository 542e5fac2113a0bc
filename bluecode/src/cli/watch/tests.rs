//! The screen, driven by keys.

use std::time::Duration;

use common::cli::Control;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::draw;
use super::session::Session;
use crate::{Machine, Settings, Source, compile};

fn duel() -> Session {
    let gunner = compile(&Source::new("gunner", "fire: BEAM -9\nJUMP fire")).unwrap();
    let walled = compile(&Source::new(
        "walled",
        "FORK 1\nrest: WAIT 5\nJUMP rest\nWALL 2",
    ))
    .unwrap();
    let settings = Settings::default()
        .with_battle_size(900)
        .with_places([700, 300]);
    Session::new(Machine::new(&[gunner, walled], &settings).unwrap())
}

fn press(session: &mut Session, keys: &str) {
    for key in keys.chars() {
        let code = match key {
            '\t' => KeyCode::Tab,
            '↓' => KeyCode::Down,
            _ => KeyCode::Char(key),
        };
        let grid = draw::grid_in(Rect::new(0, 0, 80, 24), session);
        session.apply(Control::from(KeyEvent::from(code)), grid);
    }
}

fn play_until_paused(session: &mut Session) {
    press(session, " ");
    while session.pace.is_running() {
        session.play(Duration::from_millis(50));
    }
}

fn screen(session: &Session, width: u16, height: u16) -> String {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| draw::screen(frame, session)).unwrap();
    terminal.backend().to_string()
}

#[test]
fn a_beam_shows_in_the_cycle_that_fires_it() {
    let mut session = duel();
    press(&mut session, "ccccccccc\t");
    insta::assert_snapshot!(screen(&session, 80, 24));
}

#[test]
fn help_covers_the_screen_until_a_key() {
    let mut session = duel();
    let before = screen(&session, 80, 24);
    press(&mut session, "?");
    insta::assert_snapshot!(screen(&session, 80, 24));
    press(&mut session, ".");
    assert_eq!(screen(&session, 80, 24), before);
}

#[test]
fn stepping_back_shows_each_earlier_screen() {
    let mut session = duel();
    let mut screens = Vec::new();
    for _ in 0..30 {
        screens.push(screen(&session, 80, 24));
        press(&mut session, ".");
    }
    for earlier in screens.iter().rev() {
        press(&mut session, ",");
        assert_eq!(&screen(&session, 80, 24), earlier);
    }
}

#[test]
fn running_stops_at_each_visit_to_a_breakpoint_and_at_the_end() {
    let mut session = duel();
    press(&mut session, "]b↓");
    for cycle in [10, 20] {
        play_until_paused(&mut session);
        assert_eq!(
            (session.cursor, session.machine().next_cycle()),
            (701, cycle)
        );
    }
    press(&mut session, "b");
    play_until_paused(&mut session);
    assert!(screen(&session, 80, 24).contains("gunner wins"));
    press(&mut session, "r");
    assert_eq!(session.machine().steps(), 0);
}

#[test]
fn a_tiny_terminal_shows_what_fits() {
    let mut session = duel();
    press(&mut session, "b?");
    for (width, height) in [(1, 1), (2, 30), (33, 3), (35, 5)] {
        assert_eq!(
            screen(&session, width, height).lines().count(),
            usize::from(height)
        );
    }
}
