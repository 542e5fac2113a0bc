//! Sessions driven by keys and clicks, on a screen in memory.

use std::path::Path;
use std::time::Duration;

use common::cli::ColourDepth;
use heromesh::edit::{self, Overwrite};
use heromesh::import::Reader;
use heromesh::workspace::Workspace;
use heromesh::{Diagnostics, FileLoader, Input, PuzzleSet, SetFiles, Source};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::{
    Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;
use ratatui::style::Color;
use tempfile::TempDir;

use super::screen;
use super::session::Session;
use super::storage::Storage;

const WALK: &str = r#"
    (InputXY)
    ($Floor (Image "f") (Help "Stone.") (Density 1) (CLICK $Hero #Come Loc Broadcast))
    ($Exit (Image "e") (Density 1) (Arrivals InPlace) (ARRIVED WinLevel))
    ($Hero (Image "h") Player Input (Help Misc1)
      (Rook Move .) ('H IgnoreKey "A hint" PopUp) ('Q LoseLevel) ('E 1 0 / .) (#Come Arg1 Arg2 MoveTo))
"#;

/// A set called `game`, in a folder of its own.
fn set_of(rules: &str, grids: &[&str]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("game.class"), rules).unwrap();
    let files = SetFiles::open(&FileLoader, folder.path().join("game")).unwrap();
    for &text in grids {
        let imported = edit::update(&files, |editor| {
            let collection =
                Reader::new(editor.set().program()).read(&Source::new("grid", text))?;
            editor.import(&collection, Overwrite::Nothing).map_err(Diagnostics::from)
        });
        imported.unwrap();
    }
    folder
}

fn corridor(length: usize) -> TempDir {
    let levels = format!(
        "heromesh grid 1\n. = $Floor\n@ = $Floor $Hero misc1=\"That is you.\"\n> = $Exit\nlevel \"Corridor\"\n@{}>\nlevel \"Short\"\n@>\nsolution RIGHT",
        ".".repeat(length)
    );
    set_of(WALK, &[&levels])
}

fn frostkeep() -> TempDir {
    set_of(
        include_str!("../../../../examples/frostkeep.class"),
        &[
            include_str!("../../../../examples/frostkeep-pictures.grid"),
            include_str!("../../../../examples/frostkeep-levels.grid"),
        ],
    )
}

fn recorded(folder: &TempDir) -> Option<String> {
    let set = PuzzleSet::load(&FileLoader, folder.path().join("game")).unwrap();
    set.solution(1).unwrap().map(|moves| Input::spell_all(&moves))
}

struct Player<'a> {
    session: Session<'a>,
    terminal: Terminal<TestBackend>,
}

fn play(folder: &Path, depth: ColourDepth, test: impl FnOnce(Player<'_>)) {
    let files = SetFiles::open(&FileLoader, folder.join("game")).unwrap();
    test(Player {
        session: Session::new(Storage::new(Workspace::new(files), true), depth).unwrap(),
        terminal: Terminal::new(TestBackend::new(80, 24)).unwrap(),
    });
}

impl Player<'_> {
    /// Presses a key for each character. Arrows stand for themselves.
    fn press(&mut self, keys: &str) -> &mut Self {
        for character in keys.chars() {
            let code = match character {
                '←' => KeyCode::Left,
                '↑' => KeyCode::Up,
                '→' => KeyCode::Right,
                '↓' => KeyCode::Down,
                '\n' => KeyCode::Enter,
                _ => KeyCode::Char(character),
            };
            self.session.handle(&Event::Key(code.into()));
        }
        self
    }

    fn screen(&mut self) -> String {
        self.terminal.draw(|frame| screen::draw(frame, &mut self.session)).unwrap();
        self.terminal.backend().to_string()
    }

    fn find(&mut self, text: &str) -> Position {
        let screen = self.screen();
        let found = (0..)
            .zip(screen.lines())
            .find_map(|(y, line)| Some((line[..line.find(text)?].chars().count(), y)));
        let (after_quote, y) = found.unwrap_or_else(|| panic!("no {text} in\n{screen}"));
        Position::new(after_quote as u16 - 1, y)
    }

    fn click(&mut self, button: MouseButton, text: &str) -> &mut Self {
        let Position { x: column, y: row } = self.find(text);
        self.session.handle(&Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(button),
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        self
    }

    /// Saves a file of the set's folder, and lets the session see it.
    fn save(&mut self, folder: &TempDir, name: &str, text: &str) -> &mut Self {
        let path = folder.path().join(name);
        let last_save = path.metadata().and_then(|file| file.modified());
        std::fs::write(&path, text).unwrap();
        // Two saves of one length could fall within one step of the file system's clock.
        if let Ok(time) = last_save {
            let file = std::fs::File::options().append(true).open(path).unwrap();
            file.set_modified(time + Duration::from_secs(2)).unwrap();
        }
        (0..2).for_each(|_| _ = self.session.tick(Duration::from_secs(1)));
        self
    }

    fn await_hint(&mut self) -> &mut Self {
        while self.screen().contains("searching") {
            std::thread::sleep(Duration::from_millis(2));
            self.session.tick(Duration::ZERO);
        }
        self
    }

    fn moves(&self) -> String {
        Input::spell_all(self.session.view.as_ref().unwrap().shown_timeline().moves_made())
    }
}

#[test]
fn the_picker_marks_what_is_solved_and_opens_on_a_click() {
    play(corridor(2).path(), ColourDepth::None, |mut player| {
        insta::assert_snapshot!(player.screen());
        player.click(MouseButton::Left, "Short").find("2/2  Short");
    });
}

#[test]
fn a_win_is_saved_unless_the_record_is_shorter() {
    let folder = corridor(2);
    play(folder.path(), ColourDepth::None, |mut player| {
        player.press("\n→←→→→").find("Solved in 5 moves! Saved.");
        assert_eq!(recorded(&folder).unwrap(), "RIGHT LEFT RIGHT RIGHT RIGHT");
        player.press("r→xh →→").find("Solved in 3 moves! Saved.");
        player.press("r↑→→→").find("The record is 3 moves.");
        player.press("\nq").find("2 of 2 solved");
    });
    assert_eq!(recorded(&folder).unwrap(), "RIGHT RIGHT RIGHT");
}

#[test]
fn a_win_that_cannot_be_saved_is_reported_with_its_moves() {
    let folder = corridor(1);
    play(folder.path(), ColourDepth::None, |mut player| {
        std::fs::write(folder.path().join("game.solution"), "damaged").unwrap();
        player.press("\n→→").find("Not saved");
        assert_eq!(
            player.session.into_problems()[0].notes()[0].message(),
            "level 1 was won with: RIGHT RIGHT"
        );
    });
    assert_eq!(std::fs::read(folder.path().join("game.solution")).unwrap(), b"damaged");
}

#[test]
fn undo_redo_and_restart_reach_across_snapshots() {
    play(corridor(9).path(), ColourDepth::None, |mut player| {
        let machine =
            |player: &Player<'_>| player.session.view.as_ref().unwrap().timeline.machine().clone();
        player.press("\n").press(&"→←".repeat(63)).press("→");
        let before = machine(&player);
        player.press("→→→uuu");
        assert_eq!(machine(&player), before);
        let after_another_way = machine(player.press("←↑→"));
        player.press("r");
        assert_eq!(player.moves(), "");
        assert_eq!(machine(player.press("h").press(&"y".repeat(140))), after_another_way);
        assert_eq!(machine(player.press("uy><")), after_another_way);
    });
}

#[test]
fn a_loss_or_an_error_can_be_taken_back() {
    play(corridor(2).path(), ColourDepth::None, |mut player| {
        player.press("\nQ").find("Lost.");
        player.press("ue").find("Error in the rules, line 6");
        assert_eq!(player.press("u:right up\n").moves(), "RIGHT UP");
    });
}

#[test]
fn the_board_follows_the_player_and_clicks_find_their_cell() {
    play(corridor(60).path(), ColourDepth::None, |mut player| {
        player.press("\n").press(&"→".repeat(30));
        insta::assert_snapshot!(player.screen());
        player.click(MouseButton::Left, ". @");
        assert!(player.moves().ends_with("RIGHT 30,1"));
        player.click(MouseButton::Right, "@ . .").find("That is you.");
        player.find("Stone.");
    });
}

#[test]
fn a_replay_steps_both_ways_runs_and_can_be_taken_over() {
    play(corridor(3).path(), ColourDepth::None, |mut player| {
        player.press("s").find("no recorded solution");
        player.press("\n→→→→s..,").find("move 1 of 4");
        player.press(" ");
        (0..20).for_each(|_| _ = player.session.tick(Duration::from_millis(50)));
        player.find("move 4 of 4");
        player.find("paused");
        assert_eq!(player.press(",,\n←").moves(), "RIGHT RIGHT LEFT");
    });
}

#[test]
fn a_quiz_has_colours_and_buttons_and_the_inventory_shows() {
    play(frostkeep().path(), ColourDepth::True, |mut player| {
        player.press("↓↓↓\n-↓→→→");
        insta::assert_snapshot!(player.screen());
        let candle = player.find("A candle");
        assert_eq!(player.terminal.backend().buffer()[candle].fg, Color::Rgb(0xc0, 0, 0));
        player.click(MouseButton::Left, "I am made").click(MouseButton::Left, "[2]");
        assert_eq!(player.moves(), "DOWN RIGHT RIGHT RIGHT 2");
        player.press("→→↑→→").find("1 × Key");
    });
}

#[test]
fn the_board_is_drawn_in_the_sets_pictures() {
    play(frostkeep().path(), ColourDepth::True, |mut player| {
        let corner = player.press("\n").find("▀▀▀▀▀▀▀▀");
        let hero = &player.terminal.backend().buffer()[(corner.x + 5, corner.y + 2)];
        assert_eq!(
            (hero.fg, hero.bg),
            (Color::Rgb(0xff, 0x28, 0x28), Color::Rgb(0xff, 0xbe, 0x73))
        );
    });
}

#[test]
fn every_screen_fits_any_terminal() {
    play(frostkeep().path(), ColourDepth::Indexed, |mut player| {
        for keys in ["", "?", " \n", "→→", "+++", " t", " :up", "\n?", " @", "+→↓", "!"] {
            player.press(keys);
            for (width, height) in [(1, 1), (3, 5), (7, 4), (45, 3), (46, 9), (90, 1)] {
                player.terminal.backend_mut().resize(width, height);
                player.screen();
            }
        }
        player.terminal.backend_mut().resize(80, 24);
        player.press("?").find("undo, redo");
    });
}

const LEGEND: &str = "heromesh grid 1\n. = $Floor\n@ = $Floor $Hero\n> = $Exit\n";

#[test]
fn saved_rules_are_replayed_and_a_mistake_leaves_the_game_going() {
    let folder = corridor(6);
    play(folder.path(), ColourDepth::None, |mut player| {
        player.press("\n→→").find(". . @ . . . . E");
        player.save(
            &folder,
            "game.class",
            &WALK.replace("(Rook Move .)", "(Rook dup Move . Move .)"),
        );
        player.find("Reloaded.");
        player.find(". . . . @ . . E");
        player.save(&folder, "game.class", &WALK.replace("Rook Move", "Rook Mvoe")).press("→");
        let screen = player.screen();
        assert!(screen.contains("Not reloaded") && screen.contains("Mvoe"), "{screen}");
        player.find(". . . . . . @ E");
        player.save(&folder, "game.class", WALK).find(". . . @ . . . E");
        assert!(!player.screen().contains("Not reloaded"));
    });
}

#[test]
fn rules_that_end_the_game_early_cost_no_moves() {
    for mistake in ["(Rook 1 0 / .)", "(Rook LoseLevel)", "(Rook WinLevel)"] {
        let (folder, faulty) = (corridor(6), WALK.replace("(Rook Move .)", mistake));
        play(folder.path(), ColourDepth::None, |mut player| {
            player.press("\n→→→").session.tick(Duration::from_secs(1));
            assert_eq!(player.save(&folder, "game.class", &faulty).moves(), "RIGHT");
            assert_eq!(player.save(&folder, "game.class", WALK).moves(), "RIGHT RIGHT RIGHT");
            player.save(&folder, "game.class", &faulty).press("q\nq");
            player.save(&folder, "game.class", WALK);
        });
        play(folder.path(), ColourDepth::None, |mut player| {
            assert_eq!(player.press("\n").moves(), "RIGHT RIGHT RIGHT", "{mistake}");
        });
    }
}

#[test]
fn a_saved_grid_edits_moves_renames_and_deletes_levels_in_memory() {
    let folder = corridor(2);
    let stored = std::fs::read(folder.path().join("game.level")).unwrap();
    let grid = |levels: &str| LEGEND.to_owned() + &levels.replace('\'', "\"");
    play(folder.path(), ColourDepth::None, |mut player| {
        player.press("\n→");
        player.save(&folder, "a.grid", &grid("level 'Short'\n@>\nlevel 'Corridor'\n@...>"));
        player.find("2/2  Corridor");
        player.find(". @ . . E");
        player
            .save(&folder, "a.grid", &grid("level 'Short'\n@>\nlevel 'Hall'\n@...>"))
            .find("2/2  Hall");
        player.press("→→→").find("Import the level to save it.");
        player.save(&folder, "a.grid", &grid("level 'Short'\n@>")).find("1 of 1 solved");
    });
    assert_eq!(std::fs::read(folder.path().join("game.level")).unwrap(), stored);
    assert_eq!(recorded(&folder), None);
}

#[test]
fn an_unfinished_level_is_there_at_the_next_start_until_it_is_won() {
    let folder = corridor(3);
    play(folder.path(), ColourDepth::None, |mut player| {
        // The session is never closed, as when its terminal is.
        player.press("\n→→→u").session.tick(Duration::from_secs(1));
    });
    play(folder.path(), ColourDepth::None, |mut player| {
        player.find("… 1  Corridor");
        assert_eq!(player.press("\n").moves(), "RIGHT RIGHT");
        player.press("y→q").find("✓ 1  Corridor");
    });
    assert!(!folder.path().join("game.progress").exists());
}

#[test]
fn the_inspector_shows_a_cell_the_globals_and_the_last_messages() {
    let rules = WALK.replace("(Rook Move .)", "(Rook Move . %steps 1 + =%steps $Exit =@goal)");
    let folder = set_of(&rules, &[&format!("{LEGEND}level \"A\"\n@..>")]);
    play(folder.path(), ColourDepth::None, |mut player| {
        insta::assert_snapshot!(player.press("\n→@").screen());
        player.press("→→→").find("Cell 4,1");
        player.press("u").find("Messages of the start");
        assert_eq!(player.press("q→").moves(), "RIGHT");
    });
}

#[test]
fn hints_lead_to_a_win_or_say_that_there_is_none() {
    let levels = format!("{LEGEND}_ =\nlevel \"A\"\n>.@.\nlevel \"B\"\n@_>");
    play(set_of(WALK, &[&levels]).path(), ColourDepth::None, |mut player| {
        player.press("\n→!").await_hint().find("to win in");
        (0..3).for_each(|_| _ = player.press("!"));
        player.find("Solved in");
    });
    let levels = levels.replace("level \"A\"\n>.@.", "");
    play(
        set_of(&WALK.replace("(InputXY)", ""), &[&levels]).path(),
        ColourDepth::None,
        |mut player| {
            player.press("\n!").await_hint().find("no way to win");
        },
    );
}

#[test]
fn a_level_that_is_too_large_for_the_shortest_solution_still_has_hints() {
    // Each sequence of keys leads to a state of its own.
    let rules = WALK.replace("(InputXY)", "").replace("(Rook", "(Rook dup @path 9 * + =@path");
    let level = format!("{LEGEND}level \"A\"\n@{}>", ".".repeat(20));
    play(set_of(&rules, &[&level]).path(), ColourDepth::None, |mut player| {
        player.press("\n!").await_hint().find("RIGHT, to win in 21 moves");
    });
}

#[test]
fn a_win_of_a_draft_is_saved_when_the_draft_is_imported() {
    let folder = corridor(2);
    let draft = format!("{LEGEND}level \"Corridor\"\n>.@");
    play(folder.path(), ColourDepth::None, |mut player| {
        player.save(&folder, "a.grid", &draft).press("\n←←").find("Import the level");
        let files = SetFiles::open(&FileLoader, folder.path().join("game")).unwrap();
        let synced = edit::update(&files, |editor| {
            let levels = Reader::new(editor.set().program()).read(&Source::new("a", &*draft))?;
            editor.sync(&levels).map_err(Diagnostics::from)
        });
        synced.unwrap();
        player.save(&folder, "a.grid", &draft).find("best 2");
        assert!(player.session.into_problems().is_empty());
    });
    assert_eq!(recorded(&folder).unwrap(), "LEFT LEFT");
}
