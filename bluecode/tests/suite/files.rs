//! Files as people save them.

use std::fs;

use crate::support::{Folder, IDLER};

fn variants(text: &str) -> [Vec<u8>; 7] {
    let marked = format!("\u{feff}{text}");
    [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
        text.chars().map(|character| character as u8).collect(),
        text.replace('\n', " \t\r\n").into_bytes(),
        text.trim_end().replace(' ', "\t").into_bytes(),
        text.replace(' ', "\u{a0}").into_bytes(),
    ]
}

#[test]
fn encodings_line_ends_and_blanks_change_nothing() {
    let (warrior, params, map) =
        ("début: BEAM -3 ; tiré\nJUMP début\n", "MAX_CYCLES: 9 ; abrégé\n", "WALL 9 ; épais\n");
    let battle = |[warrior, params, map]: [&[u8]; 3]| {
        let folder =
            Folder::new().with("mon guerrier é.blue", warrior).with("set", params).with("map", map);
        let flags = "--params set --memory-map map --at 5 --json --state".split(' ');
        folder.run_with(["run", "mon guerrier é.blue"].into_iter().chain(flags)).json()
    };
    let clean = battle([warrior, params, map].map(str::as_bytes));
    assert_eq!(clean["rounds"][0]["cells"][0][1], "WALL 7");
    for ((warrior, params), map) in
        variants(warrior).iter().zip(variants(params)).zip(variants(map))
    {
        assert_eq!(battle([warrior, &params, &map]), clean);
    }
}

#[test]
fn files_that_cannot_be_used_are_named() {
    let folder = Folder::new().with("empty.blue", "");
    folder.assert_refuses("run missing.blue", 1, "cannot read missing.blue");
    folder.assert_refuses("run empty.blue", 1, "empty.blue has no instruction");
    folder.assert_refuses(
        "run idler.blue --max-cycles 1 --gif no/such.gif",
        1,
        "cannot write no/such.gif",
    );
    folder.assert_refuses(
        "evolve --against examples --out no/such.blue",
        1,
        "cannot write no/such.blue",
    );
}

#[cfg(unix)]
#[test]
fn a_name_cannot_command_the_terminal() {
    let folder = Folder::new().with("a\u{7}\n.blue", "JUMP 0");
    for verb in [
        "run --trace --state --max-cycles 1",
        "check",
        "disasm",
        "tournament --rounds 1 gunner.blue",
    ] {
        let outcome = folder.run(&format!("{verb} a\u{7}\n.blue"));
        assert!(
            outcome.stdout.contains("a\\u{7}\\n") && !outcome.stderr.contains('\u{7}'),
            "{verb}"
        );
    }
}

#[test]
fn no_output_replaces_an_input_however_it_is_spelt() {
    let folder = Folder::new().with("set", "MAX_CYCLES: 2").with("map", "7");
    let before = fs::read(folder.path("examples/imp.blue")).unwrap();
    fs::hard_link(folder.path("idler.blue"), folder.path("twin")).unwrap();
    for command in
        ["run idler.blue examples/imp.blue --gif", "evolve --against idler.blue examples --out"]
    {
        for output in
            ["idler.blue", "./examples/../idler.blue", "twin", "examples/imp.blue", "set", "map"]
        {
            folder.assert_refuses(
                &format!("{command} {output} --params set --memory-map map"),
                2,
                "would replace the input",
            );
        }
    }
    assert_eq!(fs::read_to_string(folder.path("idler.blue")).unwrap(), IDLER);
    assert_eq!(fs::read(folder.path("examples/imp.blue")).unwrap(), before);
}

#[test]
fn a_read_only_output_is_refused_before_the_work() {
    let folder = Folder::new().with("kept", "precious");
    let mut permissions = fs::metadata(folder.path("kept")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("kept"), permissions).unwrap();
    folder.assert_refuses(
        "evolve --against examples --generations 1000000000 --out kept",
        1,
        "read-only",
    );
    folder.assert_refuses(
        "run examples/bomber.blue --max-cycles 1000000000000000 --gif kept",
        1,
        "read-only",
    );
    assert_eq!(fs::read_to_string(folder.path("kept")).unwrap(), "precious");
}

#[test]
fn a_closed_pipe_loses_no_file_and_hides_no_error() {
    let folder = Folder::new().with("broken.blue", "JUMP nowhere");
    let into_closed_pipe = |line: &str| {
        let (_, writer) = std::io::pipe().unwrap();
        let mut command = std::process::Command::new(crate::BINARY);
        command.args(line.split(' ')).current_dir(folder.path(".")).stdout(writer);
        command.output().unwrap().status.code()
    };
    assert_eq!(into_closed_pipe("tournament . --rounds 1"), Some(1));
    assert_eq!(into_closed_pipe("check ."), Some(1));
    assert_eq!(into_closed_pipe("run idler.blue --max-cycles 2 --json --gif out.gif"), Some(0));
    assert_eq!(
        into_closed_pipe(
            "evolve --against idler.blue --generations 0 --population 2 --max-cycles 9 --out out.blue"
        ),
        Some(0)
    );
    assert!(folder.path("out.gif").exists() && folder.path("out.blue").exists());
}
