//! What a program that embeds the crate can do: look inside, step back, highlight and edit.

use heromesh::edit::{Editor, Overwrite, Saved};
use heromesh::import::Reader;
use heromesh::{
    Input, Machine, MemoryLoader, SetFiles, Settings, Source, Status, Timeline, Traced, tokens,
};
use proptest::prelude::*;

use crate::support::{play, program, row};

fn spelled(values: Vec<(String, Traced)>) -> Vec<String> {
    values.into_iter().map(|(name, value)| format!("{name}={value}")).collect()
}

#[test]
fn attributes_variables_and_globals_can_be_read() {
    let rules = "(@grid Array 2 3) (Control (INIT 4 =%tally))
        ($Bird Abstract (POSTINIT 1 =%wings))
        ($Hen $Bird (Height 3) (Sharp (N 5))
          (INIT \"brown\" =%coat Self =@last 0 1 1 for . next @grid 1 2 9 SetArray))";
    let game = play(rules, ". Hen", "");
    let hen = game.objects().next().unwrap();
    let attributes = spelled(game.attributes(&hen));
    for expected in ["Class=$Hen", "Height=3", "Xloc=2", "Sharp N=5", "Sharp E=0", "Busy=0"] {
        assert!(attributes.iter().any(|found| found == expected), "{expected}: {attributes:?}");
    }
    assert_eq!(spelled(game.variables(&hen)), ["wings=1", "coat=\"brown\""]);
    assert_eq!(spelled(game.variables(&game.control_object().unwrap())), ["tally=4"]);
    assert_eq!(spelled(game.globals()), ["grid=<array>", "last=<Hen 2 1>"]);
    let grid = game.array("grid").unwrap();
    assert_eq!((grid.len(), &grid[2][1]), (3, &Traced::Number(9)));
    assert_eq!(game.array("last"), None);
}

#[test]
fn each_token_has_its_kind_even_in_a_faulty_file() {
    let text =
        "($A ; note\n  ('UP N ,Move if 0x1F =%n then :top \"a;\\z\" {m \\1|} Mvoe é Height \"open";
    let source = Source::new("set.class", text);
    let line =
        |token: heromesh::Token| format!("{:?} {}\n", token.kind(), &text[token.span().range()]);
    insta::assert_snapshot!(tokens(&source).into_iter().map(line).collect::<String>());
}

#[test]
fn an_editor_refuses_levels_of_another_program_and_keeps_the_better_solution() {
    let rules = "($Hen Input (KEY MoveNumber 1 eq Key 'W eq lor if WinLevel then))";
    let loader = MemoryLoader::new().with("set.class", rules);
    let mut editor = Editor::open(&SetFiles::at(&loader, "set")).unwrap();
    let text = Source::new("level", "D 1 1\nF $Hen");
    let foreign = Reader::new(&program(rules)).read(&text).unwrap();
    assert!(editor.import(&foreign, Overwrite::Nothing).is_err());
    let own = Reader::new(editor.set().program()).read(&text).unwrap();
    editor.import(&own, Overwrite::Nothing).unwrap();
    let offers = ["A", "A A", "W", "B B"]
        .map(|keys| editor.offer_solution(1, &Input::parse_all(keys).unwrap()).unwrap());
    assert_eq!(offers, [Saved::NotASolution, Saved::Yes, Saved::Yes, Saved::NoBetter]);
}

proptest! {
    #![proptest_config(xtask::seeded(32))]

    #[test]
    fn tokens_cover_all_but_the_blanks(text in r#"([(){}|;"\\$'=,a1 \né>]|dup){0,40}"#) {
        let mut end = 0;
        for range in tokens(&Source::new("set.class", &text)).iter().map(|it| it.span().range()) {
            prop_assert!(text[end..range.start].trim().is_empty() && !range.is_empty());
            end = range.end;
        }
        prop_assert!(text[end..].trim().is_empty());
    }

    #[test]
    fn a_timeline_is_always_where_its_moves_lead(
        actions in prop::collection::vec((0..16_u8, 0..120_u64), 0..250),
    ) {
        let rules = "($Hen Input ('A @sum 3 * =@sum) ('B @sum 1 + =@sum) ('L LoseLevel)
                       ('H IgnoreKey \"A hint\" PopUp))";
        let start = Machine::new(&row(rules, "Hen"), &Settings::default());
        let (mut timeline, mut moves, mut made) = (Timeline::new(start.clone()), Vec::new(), 0);
        for (action, number) in actions {
            match action {
                0 => {
                    timeline.seek(number);
                    made = moves.len().min(number as usize);
                }
                1 => {
                    prop_assert_eq!(timeline.step_back(), made > 0);
                    made = made.saturating_sub(1);
                }
                2 => {
                    timeline.step("H".parse().unwrap());
                    timeline.run(1);
                    made = moves.len().min(made + 1);
                }
                _ if timeline.machine().status() == Status::Running => {
                    let key = if number == 0 { "L" } else { ["A", "B"][usize::from(action % 2)] };
                    let input: Input = key.parse().unwrap();
                    timeline.step(input);
                    if moves.get(made) != Some(&input) {
                        moves.truncate(made);
                        moves.push(input);
                    }
                    made += 1;
                }
                _ => {}
            }
            let mut fresh = start.clone();
            fresh.run(&moves[..made]);
            prop_assert_eq!((timeline.moves_made(), timeline.moves_ahead()), moves.split_at(made));
            prop_assert_eq!(timeline.machine(), &fresh);
        }
    }
}
