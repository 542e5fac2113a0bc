//! One HTML page about a run or a sweep, with no scripts and nothing to fetch.

mod input;
mod lineage;
mod page;
mod plot;

use std::io::Read;

use common::Diagnostic;
use common::text::grouped;

use input::{Rows, Series};
use lineage::{Life, Lineage, MOMENTS};
use page::{Page, Table};

const RATE_TICKS: f64 = 1000.0;
const FAILURE_CAUSES_SHOWN: usize = 5;

/// The columns that are plotted as they are, with a title and a caption.
const LEVELS: [(&str, &str, &str); 8] = [
    ("population", "Population", "Organisms alive"),
    ("diversity", "Diversity", "Shannon index of the living genomes, in nats"),
    ("genomes", "Genomes", "Distinct genomes among the living"),
    ("top_share", "Dominance", "Share of the living that have the commonest genome"),
    ("mean_generation", "Generation", "Mean number of ancestors"),
    ("mean_cells", "Size", "Mean cells at birth"),
    ("mean_energy", "Energy", "Mean of the living"),
    ("mean_entropy", "Entropy", "Mean of the living"),
];

/// A CSV file, and the name by which errors call it.
pub(crate) type Input<R> = (String, R);

pub(crate) fn run_page(
    title: &str,
    series: Input<impl Read>,
    organisms: Input<impl Read>,
) -> Result<String, Diagnostic> {
    let series = Series::read(Rows::new(series.0, series.1)?)?;
    let lives = lineage::read_lives(Rows::new(organisms.0, organisms.1)?)?;
    let ticks = (series.first_tick, series.last_tick);

    let mut page = Page::new(title);
    page.facts(&[
        ("Ticks", grouped(series.last("tick"))),
        ("Alive at the end", grouped(series.last("population"))),
        ("Genomes at the end", grouped(series.last("genomes"))),
        ("Ever born", grouped(series.total("births"))),
        ("Deepest generation", grouped(series.last("max_generation"))),
        ("Instructions", grouped(series.total("steps"))),
    ]);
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
    Ok(page.finish())
}

fn add_rates(page: &mut Page, series: &Series, title: &str, columns: &[&str]) {
    let rates = columns.iter().map(|head| series.rates(head, RATE_TICKS));
    let lines: Vec<_> = rates.enumerate().collect();
    let name = |head: &&str| {
        let name = head.trim_start_matches("failures_");
        name.replace("deaths_", "deaths by ").replace('_', " ")
    };
    let svg = plot::lines((series.first_tick, series.last_tick), &lines);
    let legend: Vec<String> = columns.iter().map(name).collect();
    page.figure(title, "In every 1,000 ticks", &svg, &legend);
}

fn commonest_failures(series: &Series) -> Vec<&str> {
    let causes = series.heads().filter(|head| head.starts_with("failures_"));
    let mut causes: Vec<&str> = causes.filter(|head| series.total(head) > 0).collect();
    causes.sort_by_cached_key(|head| std::cmp::Reverse(series.total(head)));
    causes.truncate(FAILURE_CAUSES_SHOWN);
    causes
}

fn add_lineages(page: &mut Page, series: &Series, lives: &[Life]) {
    let ticks = (series.first_tick, series.last_tick);
    let lineages = lineage::lineages(lives, ticks);
    let survivors: i64 = lineages.iter().map(|one| one.alive[MOMENTS - 1]).sum();
    if survivors == 0 && series.last("population") > 0 {
        page.notice("The run is still going, or was killed: the lineages leave out the living.");
    }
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

/// A line for each run, coloured by its parameter values. `open` gives the series of a run's folder.
pub(crate) fn sweep_page<R: Read>(
    title: &str,
    summary: Input<impl Read>,
    mut open: impl FnMut(&str) -> Result<Input<R>, Diagnostic>,
) -> Result<String, Diagnostic> {
    let mut rows = Rows::new(summary.0, summary.1)?;
    let (folder, seed) = (rows.column("run")?, rows.column("seed")?);
    let mut table = Table { heads: rows.heads.clone(), rows: Vec::new() };
    let mut treatments: Vec<String> = Vec::new();
    let mut plots = LEVELS.map(|_| Vec::new());
    let mut last_tick = 0.0;
    while rows.advance()? {
        let varied = (folder + 1..seed).map(|at| format!("{} = {}", rows.heads[at], rows.text(at)));
        let treatment = varied.collect::<Vec<_>>().join(", ");
        let colour = (treatments.iter().position(|one| *one == treatment)).unwrap_or_else(|| {
            treatments.push(treatment);
            treatments.len() - 1
        });
        let (name, input) = open(rows.text(folder))?;
        let series = Series::read(Rows::new(name, input)?)?;
        for (lines, (column, ..)) in plots.iter_mut().zip(LEVELS) {
            lines.push((colour, series.levels(column)));
        }
        last_tick = series.last_tick.max(last_tick);
        let fields = (0..rows.heads.len()).map(|column| rows.text(column).to_owned());
        table.rows.push((colour, fields.collect()));
    }
    let mut page = Page::new(title);
    let runs = grouped(table.rows.len() as u64);
    page.facts(&[("Runs", runs), ("Ticks", grouped(last_tick as u64))]);
    for (lines, (_, title, caption)) in plots.iter().zip(LEVELS) {
        page.figure(title, caption, &plot::lines((0.0, last_tick), lines), &treatments);
    }
    page.table("Runs", "The state of each at its end", "", &table);
    Ok(page.finish())
}
