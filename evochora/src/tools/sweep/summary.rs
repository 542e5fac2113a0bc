//! The one table that a sweep gathers.

use std::io::{self, Write};

use super::plan::{Parameter, Trial};
use super::trial::Outcome;

/// A row for each run: its folder, its parameter values, its seed, and its census at the end.
#[derive(Clone, Debug)]
pub struct Summary {
    heads: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Summary {
    /// `values` are those of each treatment.
    pub(super) fn new(
        parameters: &[Parameter],
        values: &[Vec<String>],
        runs: &[(&Trial, Outcome)],
    ) -> Self {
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
            row.extend(values[trial.treatment].iter().cloned());
            row.push(trial.seed.to_string());
            row.extend(outcome.columns.iter().map(|(_, field)| field.clone()));
            row.extend(outcome.alive_by_founder.iter().map(u64::to_string));
            row.resize(heads.len(), String::new());
            row
        };
        let rows = runs.iter().map(row).collect();
        Self { heads, rows }
    }

    /// The names of the columns.
    pub fn heads(&self) -> &[String] {
        &self.heads
    }

    /// The fields of each run.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    /// Writes the table as CSV.
    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        for row in std::iter::once(&self.heads).chain(&self.rows) {
            writer.write_record(row.iter().map(|field| inert(field)))?;
        }
        writer.flush()
    }
}

/// A field that no spreadsheet takes for a formula.
fn inert(field: &str) -> String {
    let is_formula = field.starts_with(['=', '+', '-', '@']) && field.parse::<f64>().is_err();
    format!("{}{field}", if is_formula { "'" } else { "" })
}
