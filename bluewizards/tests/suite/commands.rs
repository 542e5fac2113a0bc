//! What the verbs print.

use std::io::Read;
use std::process::{Child, Command, Stdio};

use crate::{BINARY, command, printed};

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(BINARY);
    command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_pipe_gets_the_output_byte_for_byte() {
    let (output, _) =
        printed(&["run", "-e", "27 PROPHECY_CHAR \"[1mé\" PROPHECY_STR 13 0 2 PROPHECY_STR"]);
    assert_eq!(output, "\x1b[1mé\r\0");
}

#[cfg(unix)]
#[test]
fn output_comes_while_the_program_runs_and_ctrl_c_ends_it() {
    let mut child = start(&["run", "-e", "7 PROPHECY_NUM idle: idle RITUAL_WARP"]);
    let mut first = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut first).unwrap();
    assert_eq!(&first, b"7");
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success());
    assert!(String::from_utf8_lossy(&ended.stderr).contains("interrupted after tick"));
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    let mut child = start(&["run", "-e", "top: 7 PROPHECY_NUM top RITUAL_WARP"]);
    drop(child.stdout.take());
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success() && ended.stderr.is_empty());
}

#[test]
fn endings_that_may_not_be_meant_are_told() {
    let told = |code, flags: &[&str]| {
        printed(&[&["run", "-e", code, "--no-random-omens"], flags].concat()).1
    };
    assert_eq!(told("1 BANISH_SELF", &["--apples", "5"]), "");
    assert_eq!(told("1 2 3", &["--apples", "2", "--json"]), "");
    let endings = [
        told("FORK 1 2 3", &["--apples", "2"]),
        told("EVENT_DAWN AWAIT_OMEN 1", &[]),
        told("top: 1 2 3 top RITUAL_WARP", &[]),
        told("1 2 3 @GROUND,0,2 WALL", &["--max-ticks", "9"]),
    ];
    insta::assert_snapshot!(endings.join("\n"));
}

#[test]
fn a_warning_comes_once_for_each_cell_even_after_a_loop_is_compiled() {
    let code = "[world 1 1 64] \"twenty-five values go here\" top: INV_DROP top RITUAL_WARP";
    let (_, warnings) = printed(&["run", "-e", code, "--warn", "--max-ticks", "500", "--json"]);
    insta::assert_snapshot!(warnings);
}

#[test]
fn each_opcode_warns_with_one_operand_fewer_than_its_effect_shows() {
    let table: serde_json::Value =
        serde_json::from_str(&printed(&["explain", "--json"]).0).unwrap();
    for opcode in table["opcodes"].as_array().unwrap() {
        let (name, effect) = (opcode["name"].as_str().unwrap(), opcode["effect"].as_str().unwrap());
        let before = effect.split('→').next().unwrap().split_whitespace();
        let needed = before.filter(|operand| !operand.ends_with("...")).count();
        let warns = |operands: usize| {
            let code = format!("{} {name}", "0 ".repeat(operands));
            let ticks = (operands + 1).to_string();
            !printed(&["run", "-e", &code, "--warn", "--json", "--max-ticks", &ticks]).1.is_empty()
        };
        assert!(!warns(needed), "{name}");
        assert!(needed == 0 || warns(needed - 1), "{name}");
    }
}

#[test]
fn a_trace_shows_turns_omens_and_ends() {
    let code =
        "[wizard apples=4] EVENT_DAWN AWAIT_OMEN . . . | [wizard] \"a long stack.\" BANISH_SELF";
    insta::assert_snapshot!(printed(&["run", "-e", code, "--trace", "--omen", "12:6", "--json"]).1);
}

#[test]
fn a_listing_shows_wizards_labels_cells_and_ground() {
    let code = "[wizard apples=9 items=AXE] top: \"Hi\" PROPHECY_STR . &MIRROR\n\
                @1,2,3 WALL end RITUAL_WARP end: @GROUND,0,1 WATER 5";
    insta::assert_snapshot!(
        printed(&["disasm", "-e", code]).0 + &printed(&["disasm", "-e", code, "--json"]).0
    );
}

#[test]
fn the_repl_keeps_its_state_and_survives_mistakes() {
    let lines = "5 3\nALCHEMY_AD\nALCHEMY_ADD ALCHEMY_ADD\n@100 twice: 2 ALCHEMY_MUL RITUAL_RETURN\ntwice MAP\n\
                 1 9 BIND INV_CLONE PROPHECY_NUM CATACLYSM\n:state\n:what\n:reset\n7\n:quit\n8\n";
    let outcome = command().arg("repl").write_stdin(lines).assert().success();
    let output = outcome.get_output();
    insta::assert_snapshot!(String::from_utf8_lossy(
        &[&output.stdout[..], &output.stderr].join(&b'\n')
    ));
}

/// What the REPL prints for these lines in a folder with these files, errors last.
fn repl(lines: &str, files: &[(&str, &str)], flags: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = command();
    let outcome = command.current_dir(&folder).arg("repl").args(flags).write_stdin(lines).assert();
    let output = outcome.success().get_output().clone();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn the_repl_undoes_lines_clearings_and_resets() {
    let lines = "1 2\n7 9 BIND INV_DROP\n:undo\n7 FETCH\n:clear\n:undo\n:reset\n:undo\nexit\n5\n";
    assert_eq!(repl(lines, &[], &[]), "[1 2]\n[1]\n[1 2]\n[1 2 0]\n[]\n[1 2 0]\n[1 2 0]\n");
    assert!(repl(":undo\n", &[], &[]).contains("nothing to undo"));
}

#[test]
fn the_repl_loads_a_file_beside_what_it_has() {
    let files = [("my lib.bw", "4 @50 twice: 2 ALCHEMY_MUL RITUAL_RETURN"), ("bad.bw", "OOPS")];
    let printed = repl("3\n:load my lib.bw\n:load bad.bw\n:load none.bw\ntwice MAP\n", &files, &[]);
    assert!(printed.starts_with("[3]\n[3 4]\n[6 8]\n"), "{printed}");
    let kept =
        repl("@90 less: 1 ALCHEMY_SUB RITUAL_RETURN\n:load my lib.bw\nless MAP\n", &files, &[]);
    assert_eq!(kept, "[]\n[4]\n[3]\n");
    assert!(printed.contains("bad.bw:1:1") && printed.contains("none.bw"), "{printed}");
}

#[test]
fn the_repl_starts_again_from_a_file_with_its_own_world() {
    let files = [("pair.bw", "[world 1 2 4] [wizard] 7 | [wizard] 8 PROPHECY_NUM")];
    assert_eq!(repl("1\n:load pair.bw\nINV_CLONE\n", &files, &[]), "[1]\n8\n[7]\n[7 7]\n");
}

#[test]
fn the_repl_advises_only_what_it_offers() {
    let lines = "help\n[world 1 1 9]\n[wizard] 1\n:lod\n:clear all\n:explain zzz\n900 RITUAL_WARP\n. . . . . . . . .\n";
    insta::assert_snapshot!(repl(lines, &[], &["--apples", "9"]));
}

#[test]
fn each_way_that_a_wizard_goes_is_told_truly() {
    let told = |code, flags: &[&str]| {
        printed(&[&["run", "-e", code, "--no-random-omens"], flags].concat()).1
    };
    for meant in ["end RITUAL_WARP @90 end:", "1 2 @100 3", "1 2 . @4 sub: 3", ""] {
        assert_eq!(told(meant, &["--warn"]), "", "{meant}");
    }
    assert_eq!(told("1 MOVE_SOUTH", &[]), "");
    let endings = [
        told("1 2 @GROUND,0,1 WATER", &[]),
        told(". . 2 @GROUND,0,2 DOOR", &["--apples", "5", "--omen", "1:EVENT_DUSK"]),
        told("1 2 3", &["--apples", "9", "--omen", "1:EVENT_GOBLIN_RAID"]),
        told("[wizard] 1 -50 9 CONJURE_OWL | [wizard apples=20] . . . . . .", &[]),
        told("FORK 20 RITUAL_WARP 7", &[]),
        told("@5 1 2", &[]),
        told("1 MOVE_SOUTH", &["--warn", "--json"]),
        told("1 2 @4 3", &["--warn"]),
    ];
    insta::assert_snapshot!(endings.join("\n"));
}

#[test]
fn a_long_repl_session_never_runs_out_of_room() {
    let lines = format!("0\n{}", format!("{}1 ALCHEMY_ADD\n", ". ".repeat(500)).repeat(600));
    let outcome = command().arg("repl").write_stdin(lines).assert().success();
    assert!(outcome.get_output().stdout.ends_with(b"[599]\n[600]\n"));
}

#[test]
fn explain_refuses_an_unknown_word_and_watch_a_pipe() {
    command().args(["explain", "INV_SWOP"]).assert().code(1);
    command().args(["watch", "examples/hello.bw"]).assert().code(2);
}
