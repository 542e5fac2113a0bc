//! `run`.

use std::io::{self, Write};

use common::cli::style::{BAD, FAINT, GOOD, HEADING};
use common::cli::{Failure, print_json, report, stdout};
use common::text::{counted, printable};
use heromesh::render::{Board, Text};
use heromesh::{Machine, Object, Settings, Status, Traced};
use serde::Serialize;
use serde_json::Value;

use crate::arguments::{LevelChoice, Moves, SetPath};
use crate::messages::Filter;

/// Play some keys on a level and show what comes of it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  heromesh run examples/sokoban --level 1 --keys 'RIGHT RIGHT'
  heromesh run examples/sokoban --level-file draft.grid --json
  heromesh run examples/frostkeep --level 1 --keys UP --trace-messages=Hero,HITBY")]
pub(crate) struct Run {
    #[command(flatten)]
    set: SetPath,
    #[command(flatten)]
    level: LevelChoice,
    #[command(flatten)]
    moves: Moves,
    /// List each turn's messages on standard error; only those of some classes or messages, if named
    #[arg(long, visible_alias = "trace", value_name = "NAMES", num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    trace_messages: Option<Vec<String>>,
    /// Roughly how many instructions one key may cost before it is taken for an endless loop
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_steps: u64,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Run {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let level = self.level.load(&self.set)?.level;
        let filter = self
            .trace_messages
            .as_deref()
            .map(|names| Filter::new(names, level.program()))
            .transpose()?;
        let settings = Settings::default().with_trace(true).with_max_steps(self.max_steps);
        let moves = self.moves.given().unwrap_or_default();
        let game = match filter {
            Some(filter) => filter.play(&level, &settings, moves)?,
            None => {
                let mut game = Machine::new(&level, &settings);
                game.run(moves);
                game
            }
        };
        if self.json {
            print_json(&Report::of(&game))?
        } else {
            print_game(&game)?
        }
        game.error().cloned().into_iter().for_each(report);
        Ok(())
    }
}

fn outcome(status: Status) -> &'static str {
    match status {
        Status::Running => "playing",
        Status::Won => "won",
        Status::Lost => "lost",
        _ => "error",
    }
}

fn print_board(out: &mut impl Write, board: &Board) -> io::Result<()> {
    const CLASSES_PER_LINE: usize = 6;
    board.field().iter().try_for_each(|row| writeln!(out, "{row}"))?;
    if !board.bizarro().is_empty() {
        writeln!(out, "{FAINT}bizarro world{FAINT:#}")?;
        board.bizarro().iter().try_for_each(|row| writeln!(out, "{row}"))?;
    }
    for line in board.legend().chunks(CLASSES_PER_LINE) {
        let entries: Vec<_> = line.iter().map(|(glyph, name)| format!("{glyph} {name}")).collect();
        writeln!(out, "{FAINT}{}{FAINT:#}", printable(&entries.join("   ")))?;
    }
    Ok(())
}

fn print_game(game: &Machine) -> io::Result<()> {
    let mut out = stdout();
    for [a, b, c] in game.trace() {
        writeln!(out, "{FAINT}trace{FAINT:#} {}", printable(&format!("{a} {b} {c}")))?;
    }
    let title = Text::title(game.level());
    if !title.pieces().is_empty() {
        writeln!(out, "{HEADING}{title}{HEADING:#}")?;
    }
    print_board(&mut out, &Board::of(game))?;
    for item in game.inventory() {
        writeln!(
            out,
            "inventory: {} (image {}): {}",
            printable(item.class()),
            item.image(),
            item.value()
        )?;
    }
    if let Some(popup) = Text::popup(game) {
        writeln!(out, "popup: {popup}")?;
    }
    let style = match game.status() {
        Status::Running => HEADING,
        Status::Won => GOOD,
        _ => BAD,
    };
    let score = game.score().map(|score| format!(", with a score of {score}")).unwrap_or_default();
    writeln!(
        out,
        "{style}{}{style:#} after {}{score}",
        outcome(game.status()),
        counted(game.inputs_used() as u64, "key")
    )?;
    out.flush()
}

#[derive(Serialize)]
struct Report<'a> {
    status: &'static str,
    outcome: &'static str,
    error: Option<&'a str>,
    move_number: u32,
    keys_used: usize,
    score: Option<i32>,
    trace: Vec<[Value; 3]>,
    inventory: Vec<ItemReport<'a>>,
    popup: Option<String>,
    objects: Vec<ObjectReport<'a>>,
    bizarro: Vec<ObjectReport<'a>>,
}

#[derive(Serialize)]
struct ItemReport<'a> {
    class: &'a str,
    image: u16,
    value: u16,
}

#[derive(Serialize)]
struct ObjectReport<'a> {
    class: &'a str,
    x: u8,
    y: u8,
    image: u16,
    dir: u8,
}

impl<'a> Report<'a> {
    fn of(game: &'a Machine) -> Self {
        let traced = |value: &Traced| match value {
            Traced::Number(number) => Value::from(*number),
            other => Value::from(other.to_string()),
        };
        let object = |object: Object<'a>| ObjectReport {
            class: object.class(),
            x: object.x(),
            y: object.y(),
            image: object.image(),
            dir: object.dir(),
        };
        Self {
            status: match game.status() {
                Status::Running => "running",
                ending => outcome(ending),
            },
            outcome: outcome(game.status()),
            error: game.error().map(|error| error.message()),
            move_number: game.move_number(),
            keys_used: game.inputs_used(),
            score: game.score(),
            trace: game.trace().iter().map(|values| values.each_ref().map(traced)).collect(),
            inventory: game
                .inventory()
                .iter()
                .map(|item| ItemReport {
                    class: item.class(),
                    image: item.image(),
                    value: item.value(),
                })
                .collect(),
            popup: game.popup(),
            objects: game.objects().map(object).collect(),
            bizarro: game.bizarro_objects().map(object).collect(),
        }
    }
}
