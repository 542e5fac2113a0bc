//! What `solve` says of each level, and of all.

use std::io::{self, Write};

use common::cli::style::{BAD, GOOD, NOTICE};
use common::text::{counted, grouped};
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct LevelReport {
    pub level: Option<usize>,
    pub result: &'static str,
    /// Why it gave up.
    pub reason: Option<&'static str>,
    pub keys: Option<String>,
    pub moves: Option<usize>,
    /// The length of the recorded solution, if that wins.
    pub recorded_moves: Option<usize>,
    pub shortcut: bool,
    pub saved: bool,
    pub states: u64,
    pub depth: usize,
    pub seconds: f64,
    /// Whether any solution would do, so that nothing is known of the fewest moves.
    #[serde(skip)]
    pub takes_any: bool,
}

impl LevelReport {
    pub(super) fn new(level: Option<usize>, result: &'static str) -> Self {
        Self {
            level,
            result,
            reason: None,
            keys: None,
            moves: None,
            recorded_moves: None,
            shortcut: false,
            saved: false,
            states: 0,
            depth: 0,
            seconds: 0.0,
            takes_any: false,
        }
    }

    pub(super) fn print(&self, out: &mut impl Write, with_keys: bool) -> io::Result<()> {
        let name = self.level.map(|number| format!("level {number}: ")).unwrap_or_default();
        let states = counted(self.states, "state");
        writeln!(out, "{name}{} ({states}, {:.2} s)", self.headline(), self.seconds)?;
        self.keys.iter().filter(|_| with_keys).try_for_each(|keys| writeln!(out, "{keys}"))
    }

    fn headline(&self) -> String {
        let Some(moves) = self.moves else {
            let reason = match self.reason {
                Some("time") => "the time ran out",
                Some("memory") => "the memory ran out",
                Some("limits") => "some turns pass the engine's limits",
                Some(reason) => reason,
                None => return format!("{BAD}{}{BAD:#}", self.result),
            };
            let bound = (!self.takes_any)
                .then(|| format!("; it takes more than {}", counted(self.depth as u64, "move")));
            return format!("{NOTICE}gave up{NOTICE:#}: {reason}{}", bound.unwrap_or_default());
        };
        let shortcut = self.recorded_moves.filter(|_| self.shortcut).map(|recorded| {
            format!(", {NOTICE}a shortcut{NOTICE:#}: the recorded solution has {recorded}")
        });
        format!(
            "{GOOD}solved{GOOD:#} in {}{}{}",
            counted(moves as u64, "move"),
            shortcut.unwrap_or_default(),
            if self.saved { ", saved" } else { "" }
        )
    }
}

pub(super) fn print_summary(out: &mut impl Write, reports: &[LevelReport]) -> io::Result<()> {
    let count = |is_counted: fn(&LevelReport) -> bool| {
        reports.iter().filter(|report| is_counted(report)).count() as u64
    };
    let (solved, shortcuts) =
        (count(|report| report.keys.is_some()), count(|report| report.shortcut));
    writeln!(
        out,
        "{} of {} solved, {}",
        grouped(solved),
        counted(reports.len() as u64, "level"),
        counted(shortcuts, "shortcut")
    )?;
    out.flush()
}
