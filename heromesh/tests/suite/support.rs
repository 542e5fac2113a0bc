//! Short ways to compile, play and run the command.

use std::path::Path;

use heromesh::{Input, Level, Machine, MemoryLoader, Program, Settings, Source, compile};

pub(crate) fn program(rules: &str) -> Program {
    compile(&Source::new("set.class", rules), &MemoryLoader::new())
        .unwrap_or_else(|errors| panic!("{errors}"))
}

pub(crate) fn errors(rules: &str) -> String {
    compile(&Source::new("set.class", rules), &MemoryLoader::new()).unwrap_err().to_string()
}

/// A level of one row, with a cell for each word; `+` stacks classes and `.` is an empty cell.
pub(crate) fn row(rules: &str, cells: &str) -> Level {
    let mut text = format!("D {} 1\n", cells.split(' ').count());
    for (x, cell) in (1..).zip(cells.split(' ')) {
        text.extend(
            cell.split('+')
                .filter(|&class| class != ".")
                .map(|class| format!("{x} 1 ${class} 0 0 0 0 0\n")),
        );
    }
    Level::parse(&program(rules), &Source::new("level.txt", text)).unwrap()
}

pub(crate) fn play(rules: &str, cells: &str, keys: &str) -> Machine {
    let mut game = Machine::new(
        &row(rules, cells),
        &Settings::default().with_trace(true).with_max_steps(2_000_000),
    );
    game.run(&Input::parse_all(keys).unwrap());
    game
}

/// The traces of a game that has not failed, a line each.
pub(crate) fn traces(game: &Machine) -> Vec<String> {
    assert_eq!(game.error(), None);
    game.trace().iter().map(|[a, b, c]| format!("{a} {b} {c}")).collect()
}

pub(crate) fn lump(name: &str, data: &[u8]) -> Vec<u8> {
    let size = (data.len() as u32).to_le_bytes();
    [name.as_bytes(), &[0, size[2], size[3], size[0], size[1]], data].concat()
}

/// Runs the command in a folder, and gives its exit status and all that it printed.
pub(crate) fn command(folder: &Path, arguments: &str) -> (i32, String) {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_heromesh"));
    let output = command
        .args(arguments.split(' ').map(|word| word.replace('~', " ")))
        .current_dir(folder)
        .output()
        .unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

/// A folder with these files in it.
pub(crate) fn folder(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

/// Runs the command, which must succeed, and gives all that it printed.
pub(crate) fn succeed(folder: &Path, arguments: &str) -> String {
    let (status, printed) = command(folder, arguments);
    assert_eq!(status, 0, "{arguments}: {printed}");
    printed
}

/// A folder with a Sokoban set `g` that has no levels.
pub(crate) fn empty_set() -> tempfile::TempDir {
    let folder = folder(&[]);
    succeed(folder.path(), "new g --empty");
    folder
}
