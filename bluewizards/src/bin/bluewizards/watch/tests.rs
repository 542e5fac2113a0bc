//! The screen, driven by keys.

use bluewizards::{Settings, Source, compile};
use common::cli::{Control, Interactive};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::KeyCode;

use super::draw;
use super::screen::Screen;

const VILLAGE: &str = r#"
| [wizard apples=40 items=AXE] 10 -3 2 CONJURE_OWL 7 1234567 BIND CHOP "ok" PROPHECY_STR . . .
| [wizard role=ROLE_GUARDIAN] 1 2 EVENT_DUSK AWAIT_OMEN .
@GROUND,0,7 TREE_VALUE
@GROUND,3,0 WALL WATER DOOR SHOP FARMLAND GRASS STONE_TILE ORE_TILE TREE_VALUE 12 -7"#;

fn watching(text: &str) -> Screen {
    Screen::new(&compile(&Source::new("village.bw", text)).unwrap(), &Settings::default())
}

fn picture(screen: &mut Screen, width: u16, height: u16) -> String {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| draw::draw(frame, screen)).unwrap();
    terminal.backend().to_string()
}

fn press(screen: &mut Screen, control: Control, times: usize) {
    (0..times).for_each(|_| screen.apply(control));
}

#[test]
fn it_shows_code_ground_wizards_and_owls() {
    let mut screen = watching(VILLAGE);
    press(&mut screen, Control::Step, 12);
    insta::assert_snapshot!(picture(&mut screen, 80, 24));
}

#[test]
fn the_ground_can_be_seen_alone_and_from_afar() {
    let mut screen = watching(VILLAGE);
    screen.apply(Control::Other(KeyCode::Char('g')));
    screen.apply(Control::Other(KeyCode::Char('o')));
    screen.apply(Control::Next);
    insta::assert_snapshot!(picture(&mut screen, 60, 18));
}

#[test]
fn help_lists_the_keys() {
    let mut screen = watching(VILLAGE);
    screen.apply(Control::Help);
    insta::assert_snapshot!(picture(&mut screen, 80, 24));
}

#[test]
fn a_step_back_undoes_a_step() {
    let mut screen = watching(VILLAGE);
    press(&mut screen, Control::Step, 7);
    let before = picture(&mut screen, 80, 24);
    press(&mut screen, Control::Step, 30);
    let ticks = screen.machine().tick() as usize;
    press(&mut screen, Control::StepBack, ticks - 7);
    assert_eq!(picture(&mut screen, 80, 24), before);
}

#[test]
fn a_breakpoint_pauses_before_its_cell_on_each_lap() {
    let mut screen = watching("top: 1 2 ALCHEMY_ADD top RITUAL_WARP");
    press(&mut screen, Control::Cursor(1, 0), 2);
    screen.apply(Control::Breakpoint);
    for tick in [2, 7] {
        screen.apply(Control::PlayPause);
        screen.advance(1000, || true);
        assert_eq!((screen.machine().tick(), screen.pace.is_running()), (tick, false));
    }
}

#[test]
fn an_opcode_that_lacks_operands_is_flagged_before_it_runs() {
    let mut screen = watching("21 ALCHEMY_ADD 1 ALCHEMY_ADD");
    let flags = [(); 4].map(|()| {
        let is_flagged = picture(&mut screen, 80, 24).contains("! ALCHEMY_ADD lacks operands");
        screen.apply(Control::Step);
        is_flagged
    });
    assert_eq!(flags, [false, true, false, false]);
}

#[test]
fn any_size_can_be_drawn() {
    for text in [VILLAGE, "[world 1 1 1] FORK", "27 PROPHECY_CHAR"] {
        let mut screen = watching(text);
        press(&mut screen, Control::Step, 9);
        for (width, height) in [(1, 1), (2, 30), (30, 2), (9, 9), (200, 60)] {
            for control in [Control::Cursor(-1, 0), Control::Help, Control::Help] {
                screen.apply(control);
                assert!(!picture(&mut screen, width, height).contains('\x1b'));
            }
        }
    }
}
