//! The page about a sweep.

use std::io::Read;
use std::path::Path;

use common::Diagnostic;
use common::text::{counted, grouped};

use super::folder::{Files, run_folders};
use super::page::{Page, Table};
use super::plot;
use super::series::{LEVELS, Series};
use crate::tools::readback::{Kind, Rows};
use crate::tools::records::SERIES_FILE;
use crate::tools::sweep::SUMMARY_FILE;

/// The columns of a summary that are results, by their names or the starts of those. The rest are
/// parameters, which have a dot or a hyphen in their keys or are `ticks`, or are a user's own.
const RESULTS: [&str; 15] = [
    "population",
    "genomes",
    "diversity",
    "top_",
    "mean_",
    "max_generation",
    "energy",
    "entropy",
    "births",
    "deaths",
    "mutations",
    "steps",
    "conflicts",
    "failures",
    "founder_",
];
/// The columns of the table that is made when there is no summary to show.
const AT_END: [&str; 4] = ["tick", "population", "genomes", "max_generation"];

struct Run {
    folder: String,
    /// Its parameter values, in words.
    treatment: String,
    series: Series,
    fields: Vec<String>,
}

/// A line for each run, coloured by its parameter values.
pub(super) fn page(title: &str, folder: &Path, files: &mut Files) -> Result<Page, Diagnostic> {
    let mut page = Page::new(title);
    let on_disk = run_folders(folder);
    let summary = files.exists(folder, SUMMARY_FILE).then(|| files.open(folder, SUMMARY_FILE));
    let mut series_of = |run: &str| {
        let (name, input) = files.open(&folder.join(run), SERIES_FILE)?;
        Series::read(name, input)
    };
    let listed = summary.map(|summary| read_summary(summary?, &mut series_of)).transpose()?;
    let (heads, runs, notice) = match listed {
        Some(Some((heads, runs))) => {
            let listed: std::collections::HashSet<_> = runs.iter().map(|run| &run.folder).collect();
            let others = on_disk.iter().filter(|name| !listed.contains(name)).count() as u64;
            let notice = (others > 0).then(|| {
                format!(
                    "Left out, since {SUMMARY_FILE} does not list them: {}.",
                    counted(others, "run")
                )
            });
            (heads, runs, notice)
        }
        unusable => {
            let runs = on_disk.into_iter().map(|name| Ok(unlisted(series_of(&name)?, name)));
            let cause = match unusable {
                Some(_) => format!("The runs have changed since {SUMMARY_FILE} was written"),
                None => "The sweep is unfinished, or its table is not gathered".to_owned(),
            };
            let heads = std::iter::once("run").chain(AT_END).map(String::from).collect();
            let notice = format!("{cause}: each run is shown as far as it has come.");
            (heads, runs.collect::<Result<_, Diagnostic>>()?, Some(notice))
        }
    };
    let last_tick = runs.iter().map(|run| run.series.ticks.1).fold(0.0, f64::max);
    page.facts(&[("Runs", Some(runs.len() as u64)), ("Ticks", Some(last_tick as u64))]);
    let notices = notice.iter().chain(runs.iter().flat_map(|run| &run.series.notice));
    notices.for_each(|notice| page.notice(notice));
    draw(&mut page, heads, &runs, last_tick);
    Ok(page)
}

fn draw(page: &mut Page, heads: Vec<String>, runs: &[Run], last_tick: f64) {
    let mut treatments: Vec<String> = Vec::new();
    let mut colour_of = |run: &Run| {
        treatments.iter().position(|one| *one == run.treatment).unwrap_or_else(|| {
            treatments.push(run.treatment.clone());
            treatments.len() - 1
        })
    };
    let coloured: Vec<(usize, &Run)> = runs.iter().map(|run| (colour_of(run), run)).collect();
    for (column, title, caption) in LEVELS {
        let lines = coloured.iter().map(|&(colour, run)| (colour, run.series.levels(column)));
        let svg = plot::lines((0.0, last_tick), &lines.collect::<Vec<_>>());
        page.figure(title, caption, &svg, if treatments.len() > 1 { &treatments } else { &[] });
    }
    let rows = coloured.iter().map(|&(colour, run)| (colour, run.fields.clone())).collect();
    page.table("Runs", "The state of each at its end", "", &Table { heads, rows, is_prose: false });
}

/// A run that is known by its folder alone, whose name holds its parameter values.
fn unlisted(series: Series, folder: String) -> Run {
    let treatment = folder.rsplit_once("_seed-").map_or("", |(values, _)| values).to_owned();
    let at_end = AT_END.map(|head| series.last(head).map(grouped).unwrap_or_default());
    let fields = std::iter::once(folder.clone()).chain(at_end).collect();
    Run { folder, treatment, series, fields }
}

type Listed = (Vec<String>, Vec<Run>);

/// The heads and the runs of a summary, unless some run no longer ends as its row says.
fn read_summary(
    (name, input): (String, impl Read),
    series_of: &mut dyn FnMut(&str) -> Result<Series, Diagnostic>,
) -> Result<Option<Listed>, Diagnostic> {
    let mut rows = Rows::new(name, input, "run")?;
    let folder = rows.column("run")?;
    rows.column("seed")?;
    let checked = AT_END.map(|head| (head, rows.column(head).ok()));
    let heads = rows.plain_heads();
    // A data frame's index is saved as a column with no head.
    let shown: Vec<usize> = (0..heads.len())
        .filter(|&column| !heads[column].is_empty() && !heads[column].starts_with("unnamed:"))
        .collect();
    let is_parameter = |&&column: &&usize| {
        let head = heads[column].as_str();
        let is_result = RESULTS.iter().any(|start| head.starts_with(start));
        head.contains(['.', '-']) || !is_result && !["run", "seed", "tick"].contains(&head)
    };
    let mut runs = Vec::new();
    while rows.advance()? {
        let folder = rows.text(folder);
        let series = series_of(&folder)?;
        for (head, column) in checked {
            let stated = column.map(|column| rows.number(column, Kind::Whole)).transpose()?;
            let both = stated.flatten().zip(series.last(head));
            if both.is_some_and(|(stated, found)| stated as u64 != found) {
                return Ok(None);
            }
        }
        let varied = (shown.iter().filter(is_parameter))
            .map(|&column| format!("{} = {}", rows.heads()[column], rows.text(column)));
        let treatment = varied.collect::<Vec<_>>().join(", ");
        let fields = shown.iter().map(|&column| rows.text(column)).collect();
        runs.push(Run { folder, treatment, series, fields });
    }
    Ok(Some((shown.iter().map(|&column| rows.heads()[column].clone()).collect(), runs)))
}
