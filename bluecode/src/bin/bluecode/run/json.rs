//! The result of `run`, for programs.

use std::io::{self, BufWriter, StdoutLock, Write};

use bluecode::{Machine, Score, Status};
use serde::Serialize;

use super::report::{Report, Totals, shown_cells};

/// A warrior's score, as `run` and `tournament` print it.
#[derive(Serialize)]
pub(crate) struct NamedScore<'a> {
    name: &'a str,
    wins: u64,
    draws: u64,
    losses: u64,
    points: u64,
}

impl<'a> NamedScore<'a> {
    pub(crate) fn new(name: &'a str, score: Score) -> Self {
        Self {
            name,
            wins: score.wins(),
            draws: score.draws(),
            losses: score.losses(),
            points: score.points(),
        }
    }
}

#[derive(Serialize)]
struct Round<'a> {
    cycles: u64,
    steps: u64,
    winner: Option<usize>,
    places: &'a [u32],
    died: &'a [Option<u64>],
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    processes: Option<Vec<Vec<(u32, i8)>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cells: Option<Vec<(usize, String)>>,
}

pub(super) struct Json {
    out: BufWriter<StdoutLock<'static>>,
    state: bool,
    died: Vec<Option<u64>>,
}

impl Json {
    pub(super) fn new(state: bool) -> io::Result<Self> {
        let mut out = BufWriter::new(io::stdout().lock());
        out.write_all(br#"{"rounds":["#)?;
        Ok(Self { out, state, died: Vec::new() })
    }
}

impl Report for Json {
    fn round(&mut self, machine: &Machine) -> io::Result<()> {
        let warriors = 0..machine.warriors().len();
        self.died.clear();
        self.died.extend(warriors.clone().map(|warrior| machine.died(warrior)));
        let queue = |warrior| {
            machine
                .processes(warrior)
                .map(|process| (process.address(), process.direction().sign()))
                .collect()
        };
        let cells = shown_cells(machine).map(|(address, cell)| (address, cell.to_string()));
        let round = Round {
            cycles: machine.cycles(),
            steps: machine.steps(),
            winner: match machine.status() {
                Status::Won(winner) => Some(winner),
                _ => None,
            },
            places: machine.places(),
            died: &self.died,
            status: status(machine),
            processes: self.state.then(|| warriors.map(queue).collect()),
            cells: self.state.then(|| cells.collect()),
        };
        if machine.round() > 0 {
            self.out.write_all(b",")?;
        }
        Ok(serde_json::to_writer(&mut self.out, &round)?)
    }

    fn finish(mut self, machine: &Machine, totals: &Totals) -> io::Result<()> {
        let named = machine.warriors().iter().zip(&totals.scores);
        let scores: Vec<_> =
            named.map(|(warrior, &score)| NamedScore::new(warrior.name(), score)).collect();
        self.out.write_all(br#"],"scores":"#)?;
        serde_json::to_writer(&mut self.out, &scores)?;
        writeln!(self.out, r#","status":"{}"}}"#, status(machine))?;
        self.out.flush()
    }
}

fn status(machine: &Machine) -> &'static str {
    match machine.status() {
        Status::Won(_) => "won",
        Status::Drawn => "drawn",
        Status::Lost => "lost",
        _ => "running",
    }
}
