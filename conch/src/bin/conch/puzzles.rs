//! `conch puzzles`.

use std::io::{self, Write};

use common::cli::style::{FAINT, GOOD, HEADING};
use common::cli::{Failure, print_json, stdout};
use common::text::grouped;
use conch::campaign::Level;
use serde::Serialize;

use super::progress::{self, Figures};

/// List the built-in puzzles from easy to hard, with your best cycles and lines
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  conch puzzles
  conch puzzles --json")]
pub(super) struct Puzzles {
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    puzzles: Vec<Row>,
    progress_file: String,
}

#[derive(Serialize)]
struct Row {
    name: &'static str,
    title: String,
    threads: usize,
    par: u64,
    best: Option<Figures>,
}

impl Puzzles {
    pub(super) fn run(self) -> Result<(), Failure> {
        let progress = progress::load()?;
        let row = |level: Level| Row {
            name: level.name(),
            title: level.puzzle().title().to_owned(),
            threads: level.puzzle().max_threads(),
            par: level.par(),
            best: progress.best(&level).map(Figures::new),
        };
        let progress_file = progress::path()?.display().to_string();
        let report = Report { puzzles: Level::all().map(row).collect(), progress_file };
        Ok(if self.json { print_json(&report) } else { print(&report.puzzles) }?)
    }
}

fn print(rows: &[Row]) -> io::Result<()> {
    let mut out = stdout();
    writeln!(
        out,
        "{HEADING}name        title           threads    par   cycles  lines{HEADING:#}"
    )?;
    for Row { name, title, threads, par, best } in rows {
        write!(out, "{name:<10}  {title:<14}  {threads:>7}  {:>5}", grouped(*par))?;
        if let Some(Figures { cycles, lines }) = best {
            write!(out, "  {:>7}  {lines:>5}", grouped(*cycles))?;
            if cycles <= par {
                write!(out, "  {GOOD}{}{GOOD:#}", if cycles < par { "under par" } else { "par" })?;
            }
        }
        writeln!(out)?;
    }
    let solved = rows.iter().filter(|row| row.best.is_some()).count();
    write!(out, "\n{solved} of {} solved.", rows.len())?;
    if let Some(next) = rows.iter().find(|row| row.best.is_none()) {
        write!(out, " {FAINT}Next: conch start {}{FAINT:#}", next.name)?;
    }
    writeln!(out)?;
    out.flush()
}
