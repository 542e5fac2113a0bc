//! The one table that a sweep gathers.

use std::io::{self, Write};
use std::path::Path;

use common::cli::replace_file;
use common::cli::style::{FAINT, HEADING};
use common::text::{grouped, printable};
use serde_json::Value;

use super::trial::Outcome;
use crate::Diagnostic;
use crate::tools::plan::{Parameter, Trial};

/// The columns that are shown to people, after the parameters and the seed.
const SHOWN: [&str; 5] = ["population", "births", "genomes", "diversity", "max_generation"];
const MAX_SHOWN_ROWS: usize = 40;

pub(super) struct Summary {
    heads: Vec<String>,
    rows: Vec<Vec<String>>,
    parameters: usize,
}

impl Summary {
    pub(super) fn new(parameters: &[Parameter], runs: &[(&Trial, Outcome)]) -> Self {
        let founders = runs.iter().map(|(_, one)| one.alive_by_founder.len()).max();
        // With one founder, its column would repeat the population.
        let founders = founders.filter(|&count| count > 1).unwrap_or(0);
        let mut heads = vec!["run".to_owned()];
        heads.extend(parameters.iter().map(|parameter| parameter.key.clone()));
        heads.push("seed".to_owned());
        let columns = runs.first().map_or(&[][..], |(_, first)| &first.columns);
        heads.extend(columns.iter().map(|(head, _)| head.clone()));
        heads.extend((1..=founders).map(|id| format!("founder_{id}")));
        let row = |(trial, outcome): &(&Trial, Outcome)| {
            let mut row = vec![trial.folder.clone()];
            row.extend(trial.values.iter().map(|&value| value.to_owned()));
            row.push(trial.seed.to_string());
            row.extend(outcome.columns.iter().map(|(_, field)| field.clone()));
            row.extend(outcome.alive_by_founder.iter().map(u64::to_string));
            row.resize(heads.len(), String::new());
            row
        };
        let rows = runs.iter().map(row).collect();
        Self { heads, rows, parameters: parameters.len() }
    }

    pub(super) fn save(&self, path: &Path) -> Result<(), Diagnostic> {
        replace_file(path, |out| {
            let mut writer = csv::Writer::from_writer(out);
            for row in std::iter::once(&self.heads).chain(&self.rows) {
                writer.write_record(row.iter().map(|field| inert(field)))?;
            }
            writer.flush()
        })
    }

    /// An object for each run.
    pub(super) fn json(&self) -> Value {
        let value = |field: &String| match field.parse() {
            Ok(number) => Value::Number(number),
            Err(_) if field.is_empty() => Value::Null,
            Err(_) => field.clone().into(),
        };
        let object = |row: &Vec<String>| -> Value {
            self.heads.iter().cloned().zip(row.iter().map(value)).collect()
        };
        self.rows.iter().map(object).collect()
    }

    pub(super) fn show(&self, out: &mut impl Write) -> io::Result<()> {
        let is_shown = |&column: &usize| {
            let head = self.heads[column].as_str();
            column <= self.parameters + 1 || SHOWN.contains(&head) || head.starts_with("founder_")
        };
        let rows = &self.rows[..self.rows.len().min(MAX_SHOWN_ROWS)];
        let with_width = |column: usize| {
            let fields = rows.iter().chain([&self.heads]).map(|row| printable(&row[column]));
            (column, fields.map(|field| field.chars().count()).max().unwrap_or(0))
        };
        let columns: Vec<_> = (1..self.heads.len()).filter(is_shown).map(with_width).collect();
        let line = |row: &[String]| {
            let padded =
                |&(column, width): &(usize, usize)| format!("{:>width$}", printable(&row[column]));
            columns.iter().map(padded).collect::<Vec<_>>().join("  ")
        };
        writeln!(out, "{HEADING}{}{HEADING:#}", line(&self.heads))?;
        rows.iter().try_for_each(|row| writeln!(out, "{}", line(row)))?;
        match self.rows.len() - rows.len() {
            0 => Ok(()),
            more => writeln!(out, "{FAINT}and {} more{FAINT:#}", grouped(more as u64)),
        }
    }
}

/// A field that no spreadsheet takes for a formula.
fn inert(field: &str) -> String {
    let is_formula = field.starts_with(['=', '+', '-', '@']) && field.parse::<f64>().is_err();
    format!("{}{field}", if is_formula { "'" } else { "" })
}
