//! The page about one run.

use std::io::Read;
use std::path::Path;

use common::Diagnostic;
use common::text::grouped;

use super::lineage::{self, Lineage, MOMENTS};
use super::page::{Page, Table};
use super::series::{LEVELS, RATE_TICKS, Series};
use super::{changes, plot, profile};
use crate::tools::genomes::Store;
use crate::tools::readback::{Life, add_living, all_are_dead, entry_of, read_lives};
use crate::tools::records::GENOMES_FILE;
use crate::{Dialect, Fault};

const FAILURE_CAUSES_SHOWN: usize = 5;

/// Each file comes with the name by which errors call it. `genomes` is the folder of the store, and one
/// that cannot be read costs the page only its mutations.
pub(super) fn page(
    title: &str,
    series: (String, impl Read),
    organisms: (String, impl Read),
    genomes: Option<&Path>,
) -> Result<Page, Diagnostic> {
    let series = Series::read(series.0, series.1)?;
    let mut lives = read_lives(organisms.0, organisms.1)?;
    let store = genomes.map(Store::open);
    let opened = store.as_ref().and_then(|store| store.as_ref().ok());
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
    let disagreement = reconcile(&series, &mut lives, opened);
    let notices = series.notice.as_deref().into_iter().chain(disagreement);
    notices.for_each(|notice| page.notice(notice));
    for (index, (column, title, caption)) in LEVELS.into_iter().enumerate() {
        let svg = plot::lines(ticks, &[(0, series.levels(column))]);
        page.figure(title, caption, &svg, &[]);
        if index == 1 {
            let was_mutated =
                |life: &Life| opened.is_some_and(|store| changes::was_mutated(store, life));
            let lineages = lineage::lineages(&lives, ticks, was_mutated);
            add_lineages(&mut page, ticks, &lineages);
            add_changes(&mut page, &lineages, store.as_ref());
        }
    }
    add_rates(
        &mut page,
        &series,
        "Births and deaths",
        &["births", "deaths_energy", "deaths_entropy"],
    );
    add_rates(&mut page, &series, "Failed instructions", &commonest_failures(&series));
    profile::add(&mut page, &series, &lives);
    Ok(page)
}

/// How the two files fail to tell of one whole run, if they do. Where only the living are missing,
/// they are added from the store.
fn reconcile(
    series: &Series,
    lives: &mut Vec<Life>,
    store: Option<&Store>,
) -> Option<&'static str> {
    let living = lives.iter().filter(|life| life.died.is_none()).count() as u64;
    let population = series.last("population").unwrap_or(0);
    let dead = lives.len() as u64 - living;
    let is_late = |life: &Life| life.died.unwrap_or(life.born) as f64 > series.ticks.1;
    // The first row counts the deaths before the files began, which have no rows.
    let began_later = series.ticks.0 > 0.0;
    let deaths = series.total("deaths").unwrap_or(dead);
    let lacks_dead = dead < deaths && !began_later;
    if series.lacks_rows() {
        Some(
            "The counts of series.csv do not add up, so rows are missing or changed: the totals are left out, and the rates may be too low.",
        )
    } else if all_are_dead(lives) && population > 0 {
        Some(match store.filter(|_| !lacks_dead).map_or(0, |store| add_living(lives, store)) {
            0 => "The run is still going, or was killed: the lineages leave out the living.",
            _ => "The run is still going, or was killed: those who have no row yet count as alive.",
        })
    } else if living != population || lacks_dead || dead > deaths || lives.iter().any(is_late) {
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

/// Colours start at the first lineage with a founder.
fn colour_of(lineages: &[Lineage], index: usize) -> usize {
    (index + lineages.len() - 1) % lineages.len()
}

fn add_changes(page: &mut Page, lineages: &[Lineage], store: Option<&Result<Store, Diagnostic>>) {
    let Some(store) = store else {
        return page.note(&format!(
            "Without {GENOMES_FILE}, the changes that began the lineages are not known."
        ));
    };
    let mut founders = lineages.iter().filter_map(|lineage| lineage.founder);
    if store.as_ref().is_ok_and(|store| founders.any(|life| entry_of(store, life).is_none())) {
        page.notice(&format!(
            "{GENOMES_FILE} is cut or of another run: some mutations are left out."
        ));
    }
    let rows = store.as_ref().map_err(Diagnostic::clone).and_then(|store| {
        let mut rows = Vec::new();
        for (index, lineage) in lineages.iter().enumerate() {
            let own =
                changes::rows(store, lineage, lineage.parent.map(|parent| &lineages[parent]))?;
            rows.extend(own.into_iter().map(|row| (colour_of(lineages, index), row)));
        }
        Ok(rows)
    });
    let caption = "The change that began each lineage, and those before it since the lineage that it \
                   came from. Any of them may have helped it, or only been carried along.";
    match rows {
        Err(error) => page.notice(&format!("The mutations are left out: {}.", error.message())),
        Ok(rows) if rows.is_empty() => {}
        Ok(rows) => {
            let table =
                Table { heads: changes::HEADS.map(String::from).into(), rows, is_prose: true };
            page.table("Mutations that spread", caption, "", &table);
        }
    }
}

fn add_lineages(page: &mut Page, ticks: (f64, f64), lineages: &[Lineage]) {
    let colour = |index: usize| colour_of(lineages, index);
    let half_band = |index: usize| {
        let counts = lineages[index].alive.iter().enumerate();
        let point = |(moment, &alive)| (lineage::tick_of(moment, ticks), alive as f64 / 2.0);
        (colour(index), counts.map(point).collect())
    };
    let shown = |&index: &usize| lineages[index].members > 0;
    let bands = lineage::bands(lineages).into_iter().filter(shown);
    let svg = plot::wide_areas(ticks, &bands.map(half_band).collect::<Vec<_>>());
    let heads = "Founder,Genome,Cells,Born,Descends from,Members,Most alive,Alive at the end";
    let rows = (0..lineages.len()).filter(shown);
    let table = Table {
        heads: heads.split(',').map(str::to_owned).collect(),
        rows: (rows.map(|index| (colour(index), lineage_row(lineages, index)))).collect(),
        is_prose: false,
    };
    let caption = "Organisms alive in each lineage, drawn inside the lineage that it came from. A \
                   lineage is a founder, or a mutant whose family lived 4% of all the ticks lived.";
    page.table("Lineages", caption, &svg, &table);
}

fn lineage_row(lineages: &[Lineage], index: usize) -> Vec<String> {
    let lineage = &lineages[index];
    let about_founder = |fact: fn(&Life) -> String| lineage.founder.map(fact).unwrap_or_default();
    vec![
        lineage.name(),
        about_founder(|life| life.genome.to_string()),
        about_founder(|life| grouped(life.cells.into())),
        about_founder(|life| grouped(life.born)),
        (lineage.parent.map(|parent| lineages[parent].name())).unwrap_or_default(),
        grouped(lineage.members),
        grouped(lineage.alive.iter().copied().max().unwrap_or(0) as u64),
        grouped(lineage.alive[MOMENTS - 1] as u64),
    ]
}
