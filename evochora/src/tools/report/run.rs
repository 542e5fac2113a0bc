//! The page about one run.

use std::io::Read;

use common::Diagnostic;
use common::text::grouped;

use super::lineage::{self, Life, Lineage, MOMENTS};
use super::page::{Page, Table};
use super::plot;
use super::series::{LEVELS, Series};
use crate::{Dialect, Fault};

const RATE_TICKS: f64 = 1000.0;
const FAILURE_CAUSES_SHOWN: usize = 5;

/// Each file comes with the name by which errors call it.
pub(super) fn page(
    title: &str,
    series: (String, impl Read),
    organisms: (String, impl Read),
) -> Result<Page, Diagnostic> {
    let series = Series::read(series.0, series.1)?;
    let lives = lineage::read_lives(organisms.0, organisms.1)?;
    let ticks = series.ticks;

    let mut page = Page::new(title);
    let total = |head| series.total(head).filter(|_| !series.lacks_rows());
    page.facts(&[
        ("Ticks", series.last("tick")),
        ("Alive at the end", series.last("population")),
        ("Genomes at the end", series.last("genomes")),
        ("Ever born", total("births")),
        ("Deepest generation", series.last("max_generation")),
        ("Instructions", total("steps")),
    ]);
    let notices = series.notice.as_deref().into_iter().chain(disagreement(&series, &lives));
    notices.for_each(|notice| page.notice(notice));
    for (index, (column, title, caption)) in LEVELS.into_iter().enumerate() {
        let svg = plot::lines(ticks, &[(0, series.levels(column))]);
        page.figure(title, caption, &svg, &[]);
        if index == 1 {
            add_lineages(&mut page, &series, &lives);
        }
    }
    add_rates(
        &mut page,
        &series,
        "Births and deaths",
        &["births", "deaths_energy", "deaths_entropy"],
    );
    add_rates(&mut page, &series, "Failed instructions", &commonest_failures(&series));
    Ok(page)
}

/// How the two files fail to tell of one whole run, if they do.
fn disagreement(series: &Series, lives: &[Life]) -> Option<&'static str> {
    let living = lives.iter().filter(|life| life.died.is_none()).count() as u64;
    let population = series.last("population").unwrap_or(0);
    let dead = lives.len() as u64 - living;
    let is_late = |life: &Life| life.died.unwrap_or(life.born) as f64 > series.ticks.1;
    // The first row counts the deaths before the files began, which have no rows.
    let began_later = series.ticks.0 > 0.0;
    let lacks_dead =
        series.total("deaths").is_some_and(|all| dead > all || dead < all && !began_later);
    if series.lacks_rows() {
        Some(
            "The counts of series.csv do not add up, so rows are missing or changed: the totals are left out, and the rates may be too low.",
        )
    } else if living == 0 && population > 0 {
        Some("The run is still going, or was killed: the lineages leave out the living.")
    } else if living != population || lacks_dead || lives.iter().any(is_late) {
        Some(
            "organisms.csv does not match series.csv, so one is cut, older or of another run: the lineages may be wrong.",
        )
    } else {
        None
    }
}

fn add_rates(page: &mut Page, series: &Series, title: &str, columns: &[&str]) {
    let rates = columns.iter().map(|head| series.rates(head, RATE_TICKS));
    let lines: Vec<_> = rates.enumerate().collect();
    let name = |head: &&str| {
        let name = head.trim_start_matches("failures_");
        name.replace("deaths_", "deaths by ").replace('_', " ")
    };
    let svg = plot::lines(series.ticks, &lines);
    let legend: Vec<String> = columns.iter().map(name).collect();
    page.figure(title, "In every 1,000 ticks", &svg, &legend);
}

fn commonest_failures(series: &Series) -> Vec<&str> {
    let causes = series.heads().filter(|head| head.starts_with("failures_"));
    let mut causes: Vec<&str> = causes.filter(|head| series.total(head) > Some(0)).collect();
    // Equals keep the order in which we write them, whatever the file's is.
    let place = |head: &str| Fault::all(Dialect::Two).position(|one| head.ends_with(one.name()));
    causes.sort_by_cached_key(|&head| (std::cmp::Reverse(series.total(head)), place(head)));
    causes.truncate(FAILURE_CAUSES_SHOWN);
    causes
}

fn add_lineages(page: &mut Page, series: &Series, lives: &[Life]) {
    let ticks = series.ticks;
    let lineages = lineage::lineages(lives, ticks);
    // Colours start at the first lineage with a founder.
    let colour = |index: usize| (index + lineages.len() - 1) % lineages.len();
    let half_band = |index: usize| {
        let counts = lineages[index].alive.iter().enumerate();
        let point = |(moment, &alive)| (lineage::tick_of(moment, ticks), alive as f64 / 2.0);
        (colour(index), counts.map(point).collect())
    };
    let shown = |&index: &usize| lineages[index].members > 0;
    let bands = lineage::bands(&lineages).into_iter().filter(shown);
    let svg = plot::stacked(ticks, &bands.map(half_band).collect::<Vec<_>>());
    let heads = "Founder,Genome,Cells,Born,Descends from,Members,Most alive,Alive at the end";
    let rows = (0..lineages.len()).filter(shown);
    let table = Table {
        heads: heads.split(',').map(str::to_owned).collect(),
        rows: (rows.map(|index| (colour(index), lineage_row(&lineages, index)))).collect(),
    };
    let caption = "Organisms alive in each lineage, drawn inside the lineage that it came from. A \
                   lineage is a founder, or a mutant whose family lived 4% of all the ticks lived.";
    page.table("Lineages", caption, &svg, &table);
}

fn lineage_row(lineages: &[Lineage], index: usize) -> Vec<String> {
    let lineage = &lineages[index];
    let about_founder = |fact: fn(&Life) -> String| lineage.founder.map(fact).unwrap_or_default();
    let name = |lineage: &Lineage| match lineage.founder {
        Some(life) => format!("#{}", life.id),
        None => "others".to_owned(),
    };
    vec![
        name(lineage),
        about_founder(|life| life.genome.to_string()),
        about_founder(|life| grouped(life.cells.into())),
        about_founder(|life| grouped(life.born)),
        (lineage.parent.map(|parent| name(&lineages[parent]))).unwrap_or_default(),
        grouped(lineage.members),
        grouped(lineage.alive.iter().copied().max().unwrap_or(0) as u64),
        grouped(lineage.alive[MOMENTS - 1] as u64),
    ]
}
