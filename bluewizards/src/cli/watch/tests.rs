//! The screen, driven by keys.

use common::cli::Control;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::KeyCode;

use super::screen;
use super::state::State;
use crate::{Settings, Source, compile};

const VILLAGE: &str = r#"
| [wizard apples=40 items=AXE] 10 -3 2 CONJURE_OWL 7 1234567 BIND CHOP "ok" PROPHECY_STR . . .
| [wizard role=ROLE_GUARDIAN] 1 2 EVENT_DUSK AWAIT_OMEN .
@GROUND,0,7 TREE_VALUE
@GROUND,3,0 WALL WATER DOOR SHOP FARMLAND GRASS STONE_TILE ORE_TILE TREE_VALUE 12 -7"#;

fn watching(text: &str) -> State {
    State::new(
        compile(&Source::new("village.bw", text)).unwrap(),
        &Settings::default(),
    )
}

fn screen(state: &mut State, width: u16, height: u16) -> String {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| screen::draw(frame, state)).unwrap();
    terminal.backend().to_string()
}

fn press(state: &mut State, control: Control, times: usize) {
    (0..times).for_each(|_| state.apply(control));
}

#[test]
fn it_shows_code_ground_wizards_and_owls() {
    let mut state = watching(VILLAGE);
    press(&mut state, Control::Step, 12);
    insta::assert_snapshot!(screen(&mut state, 80, 24));
}

#[test]
fn the_ground_can_be_seen_alone_and_from_afar() {
    let mut state = watching(VILLAGE);
    state.apply(Control::Other(KeyCode::Char('g')));
    state.apply(Control::Other(KeyCode::Char('z')));
    state.apply(Control::Next);
    insta::assert_snapshot!(screen(&mut state, 60, 18));
}

#[test]
fn help_lists_the_keys() {
    let mut state = watching(VILLAGE);
    state.apply(Control::Help);
    insta::assert_snapshot!(screen(&mut state, 80, 24));
}

#[test]
fn a_step_back_undoes_a_step() {
    let mut state = watching(VILLAGE);
    press(&mut state, Control::Step, 7);
    let before = screen(&mut state, 80, 24);
    press(&mut state, Control::Step, 30);
    let ticks = state.machine().tick() as usize;
    press(&mut state, Control::StepBack, ticks - 7);
    assert_eq!(screen(&mut state, 80, 24), before);
}

#[test]
fn a_breakpoint_pauses_before_its_cell_on_each_lap() {
    let mut state = watching("top: 1 2 ALCHEMY_ADD top RITUAL_WARP");
    press(&mut state, Control::Cursor(1, 0), 2);
    state.apply(Control::Breakpoint);
    for tick in [2, 7] {
        state.apply(Control::PlayPause);
        state.play(1000, || true);
        assert_eq!(
            (state.machine().tick(), state.pace.is_running()),
            (tick, false)
        );
    }
}

#[test]
fn any_size_can_be_drawn() {
    for text in [VILLAGE, "[world 1 1 1] FORK", "27 PROPHECY_CHAR"] {
        let mut state = watching(text);
        press(&mut state, Control::Step, 9);
        for (width, height) in [(1, 1), (2, 30), (30, 2), (9, 9), (200, 60)] {
            for control in [Control::Cursor(-1, 0), Control::Help, Control::Help] {
                state.apply(control);
                assert!(!screen(&mut state, width, height).contains('\x1b'));
            }
        }
    }
}
