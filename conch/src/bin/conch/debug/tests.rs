use std::time::Duration;

use common::cli::{Control, Interactive};
use conch::{Machine, Register, Settings, Source, Status};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::{KeyCode, KeyEvent};

use super::draw::draw;
use super::screen::Screen;

const PRODUCER: &str =
    "// Doubles each value.\nREDO IF DAT0\n  POP X DAT0\n  ADD X X\n  SEND 0 X\n";
const CONSUMER: &str = "LOOP\n  LSTN 0 Y\n  SET OUT0 Y\nREDO\n";

fn open(texts: &[&str]) -> Screen {
    let compile = |text: &&str| conch::compile(&Source::new("p.conch", *text)).unwrap();
    let programs: Vec<_> = texts.iter().map(compile).collect();
    let settings = Settings::default().with_list("DAT0".parse().unwrap(), [4, -5, 6]);
    Screen::new(Machine::new(&programs, &settings), None)
}

/// `v` stands for the down arrow.
fn press(screen: &mut Screen, keys: &str) {
    for key in keys.chars() {
        let code = if key == 'v' { KeyCode::Down } else { KeyCode::Char(key) };
        screen.apply(Control::from(KeyEvent::from(code)));
        screen.play(Duration::ZERO);
    }
}

fn picture(screen: &Screen, width: u16, height: u16) -> String {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| draw(frame, screen)).unwrap();
    terminal.backend().to_string()
}

#[test]
fn a_breakpoint_shows_every_thread_and_list() {
    let mut screen = open(&[PRODUCER, CONSUMER]);
    press(&mut screen, "vvvbcc");
    insta::assert_snapshot!(picture(&screen, 80, 24));
}

#[test]
fn a_deadlock_is_marked_and_explained() {
    let mut screen = open(&[PRODUCER, CONSUMER]);
    press(&mut screen, "c");
    insta::assert_snapshot!(picture(&screen, 80, 24));
}

#[test]
fn help_lists_the_keys() {
    let mut screen = open(&[PRODUCER]);
    press(&mut screen, "?");
    insta::assert_snapshot!(picture(&screen, 80, 24));
}

#[test]
fn stepping_back_retraces_every_picture() {
    let mut screen = open(&[PRODUCER, CONSUMER]);
    let mut pictures = Vec::new();
    while screen.timeline.machine().status() == Status::Running {
        pictures.push(picture(&screen, 60, 18));
        press(&mut screen, ".");
    }
    press(&mut screen, "..");
    for expected in pictures.iter().rev() {
        press(&mut screen, ",");
        assert_eq!(&picture(&screen, 60, 18), expected);
    }
}

#[test]
fn going_back_works_far_into_a_run() {
    let mut screen = open(&["LOOP\n  INCR X\nREDO X LSR 9000\nSET X -1\n"]);
    press(&mut screen, "c,");
    assert_eq!(screen.shown_thread().register(Register::X), 9000);
    screen.apply(Control::Cursor(0, -2));
    press(&mut screen, "bCC");
    assert_eq!(screen.shown_thread().register(Register::X), 8998);
    press(&mut screen, "r");
    assert_eq!(screen.timeline.machine().cycles(), 0);
}

#[test]
fn any_size_and_an_empty_program_can_be_drawn() {
    for texts in [&[PRODUCER, CONSUMER][..], &[""]] {
        let mut screen = open(texts);
        press(&mut screen, "vb..,?");
        for (width, height) in [(1, 1), (3, 40), (200, 2), (36, 7)] {
            assert_eq!(picture(&screen, width, height).lines().count(), usize::from(height));
        }
    }
}
