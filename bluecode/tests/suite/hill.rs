//! Standing hills, in memory and on disk.

use std::fs;
use std::io::{BufRead, BufReader};
use std::ops::ControlFlow;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};

use bluecode::hill::{self, Hill};
use bluecode::{Settings, Source};
use serde_json::{Value, json};

use crate::support::{Folder, GUNNER, IDLER};

const SAMPLE: &str = include_str!("../samples/hill-1.json");
const QUICK: &str = "--rounds 6 --seed 3 --max-cycles 200 --max-fork 20";

fn names(hill: &Value) -> Vec<&str> {
    hill["standings"].as_array().unwrap().iter().map(|row| row["name"].as_str().unwrap()).collect()
}

fn spawn(folder: &Folder, line: &str) -> Child {
    let mut command = Command::new(crate::BINARY);
    command.args(line.split(' ')).current_dir(folder.path("."));
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn first_line(stream: &mut Option<impl std::io::Read>) -> String {
    BufReader::new(stream.as_mut().unwrap()).lines().next().unwrap().unwrap()
}

#[test]
fn stored_results_are_those_of_a_tournament_between_the_members() {
    let folder = Folder::new().with("map", "FOR 9\nWALL 1\nROF");
    let flags = format!("{QUICK} --memory-map map --schedule shared --beam-seed 5");
    folder.run(&format!("hill new arena --size 5 {flags}"));
    folder.json("hill challenge arena gunner.blue examples");
    let mut shown = folder.json("hill show arena");
    let members: Vec<String> = names(&shown).iter().map(|name| format!("{name}.blue")).collect();
    assert_eq!(members.len(), 5);
    for name in names(&shown) {
        fs::write(
            folder.path(&format!("{name}.blue")),
            folder.run(&format!("hill source arena {name}")).stdout,
        )
        .unwrap();
    }
    for row in shown["standings"].as_array_mut().unwrap() {
        row.as_object_mut()
            .unwrap()
            .retain(|key, _| !["age", "title", "author"].contains(&key.as_str()));
    }
    let played = folder.json(&format!("tournament {} {flags}", members.join(" ")));
    assert_eq!(shown["standings"], played["standings"]);
}

#[test]
fn a_challenge_plays_only_its_own_duels_and_must_do_better_than_tie() {
    let mut hill = Hill::new(&Settings::default().with_max_cycles(50), 3, 4).unwrap();
    for name in ["a", "b", ""] {
        hill.challenge(&Source::new(name, IDLER)).unwrap();
    }
    assert!(!hill.challenge(&Source::new("d", IDLER)).unwrap().entered());
    let before = hill.to_html();
    assert!(
        hill.challenge_with(&Source::new("a", GUNNER), true, |_| ControlFlow::Break(())).is_err()
    );
    assert_eq!(hill.to_html(), before);

    let played = AtomicU64::new(0);
    let count = |rounds| {
        played.fetch_add(rounds, Ordering::Relaxed);
        ControlFlow::Continue(())
    };
    let outcome = hill.challenge_with(&Source::new("e", GUNNER), false, count).unwrap();
    assert_eq!(
        (outcome.standing().rank(), outcome.pushed_off(), played.into_inner()),
        (1, Some(".blue"), 12)
    );
    let ages: Vec<_> = hill.members().iter().map(|member| (member.name(), member.age())).collect();
    assert_eq!(ages, [("a", 3), ("b", 2), ("e", 0)]);
}

#[test]
fn nothing_is_replaced_unasked_or_lost() {
    let folder = Folder::new().with("broken.blue", "JUMP nowhere").with("index.html", "mine");
    folder.assert_refuses("hill new .", 1, "index.html exists already");
    folder.assert_refuses("hill challenge examples idler.blue", 1, "there is no hill in examples");
    folder.assert_refuses("hill new tiny --battle-size 9", 1, "do not fit");
    folder.run(&format!("hill new arena {QUICK}"));
    folder.assert_refuses("hill challenge arena broken.blue idler.blue", 1, "broken.blue:1:6");
    folder.assert_refuses("hill new arena", 1, "exists already");
    let folder = folder.with("idler.blue", GUNNER);
    folder.assert_refuses("hill challenge arena idler.blue", 1, "--replace");
    let result = folder.json("hill challenge arena idler.blue --replace");
    assert_eq!(result["retired"], json!([{ "name": "idler", "age": 0, "by": "idler" }]));
    assert_eq!(hill::Folder::read(&folder.path("arena")).unwrap().retired()[0].text(), IDLER);
}

#[test]
fn a_long_warrior_cannot_take_the_room_of_later_challengers() {
    let folder = Folder::new().with("long.blue", "FOR 9\nJUMP 0\nROF");
    folder.run(&format!("hill new arena {QUICK} --battle-size 2010"));
    folder.assert_refuses("hill challenge arena long.blue", 1, "long.blue is too long");
    assert_eq!(names(&folder.json("hill challenge arena idler.blue gunner.blue")).len(), 2);
}

#[test]
fn challenges_at_once_take_turns() {
    let folder = Folder::new();
    folder.run(&format!("hill new arena {QUICK}"));
    let held = hill::Folder::open(&folder.path("arena"), || {}).unwrap();
    let mut children = ["idler", "gunner"]
        .map(|name| spawn(&folder, &format!("hill challenge arena {name}.blue")));
    children
        .iter_mut()
        .for_each(|child| assert!(first_line(&mut child.stderr).contains("waiting")));
    drop(held);
    children.iter_mut().for_each(|child| assert!(child.wait().unwrap().success()));
    assert_eq!(names(&folder.json("hill show arena")), ["gunner", "idler"]);
}

#[test]
fn a_killed_challenge_leaves_the_hill_whole_and_unlocked() {
    let folder = Folder::new();
    folder.run("hill new arena --rounds 4000000000");
    let mut child = spawn(&folder, "hill challenge arena idler.blue gunner.blue");
    assert_eq!(first_line(&mut child.stdout), "idler enters at rank 1");
    child.kill().unwrap();
    child.wait().unwrap();
    fs::remove_file(folder.path("arena/index.html")).unwrap();
    let (_, hill) = hill::Folder::open(&folder.path("arena"), || {}).unwrap();
    assert_eq!((hill.members().len(), hill.challenges()), (1, 1));
    assert_eq!(fs::read_to_string(folder.path("arena/index.html")).unwrap(), hill.to_html());
}

#[test]
fn the_first_format_still_loads_and_takes_a_challenge() {
    let folder = Folder::new().with("hill.json", SAMPLE);
    insta::assert_snapshot!(folder.run("hill challenge . examples/battery.blue").stdout);
}

#[test]
fn a_damaged_or_newer_file_is_refused_and_left_alone() {
    let edited = |pointer: &str, value: Value| {
        let mut hill: Value = serde_json::from_str(SAMPLE).unwrap();
        *hill.pointer_mut(pointer).unwrap() = value;
        hill.to_string()
    };
    for (text, cause) in [
        (SAMPLE[..200].to_owned(), "line"),
        (edited("/version", json!(2)), "version 2"),
        (edited("/rounds", json!(1)), "needs a result"),
        (edited("/size", json!(1)), "one more than"),
        (edited("/members/1/results", json!({})), "needs a result"),
        (edited("/members/0/name", json!("../x")), "without folders"),
        (edited("/members/0/source", json!("JUMP")), "one operand"),
    ] {
        let folder = Folder::new().with("hill.json", &text);
        folder.assert_refuses("hill challenge . idler.blue", 1, cause);
        assert_eq!(fs::read_to_string(folder.path("hill.json")).unwrap(), text);
    }
}

#[test]
fn the_page_keeps_players_text_as_text() {
    let mut hill = Hill::new(&Settings::default(), 1, 1).unwrap();
    for (name, code) in [("<x>.blue", IDLER), ("private/\"<x>.blue", GUNNER)] {
        hill.challenge(&Source::new(name, format!(";name <x>\n;author <x>\n{code}"))).unwrap();
    }
    let page = hill.to_html();
    assert!(page.contains("&#34;&#60;x&#62;") && !page.contains("<x") && !page.contains("private"));
}
