//! The plots of what a population is like: its ages, its new genomes, its instructions and its world.

use std::collections::{HashMap, HashSet};

use super::page::Page;
use super::plot::{self, Points};
use super::series::{RATE_TICKS, Series};
use crate::instructions::Family;
use crate::tools::readback::Life;
use crate::{Dialect, MoleculeType};

/// Counts are small and samples noisy, so they are gathered into no more bins than this.
const BINS: usize = 50;

pub(super) fn add(page: &mut Page, series: &Series, lives: &[Life]) {
    add_new_genomes(page, series.ticks, lives);
    add_lifespans(page, lives);
    if series.has("mean_age") {
        let lines = ["mean_age", "max_age"].map(|head| series.levels(head));
        let svg = plot::lines(series.ticks, &Vec::from_iter(lines.into_iter().enumerate()));
        page.figure("Age", "Of the living, in ticks", &svg, &["mean", "oldest"].map(String::from));
    }
    add_composition(page, series);
    add_instruction_use(page, series);
    if !series.has("use_nop") {
        page.note(
            "series.csv has no columns for the ages of the living, instruction use or the world's \
             composition. An earlier release began it, or they were taken out.",
        );
    }
}

/// The outline of a histogram from `first` to `last`, whose heights are counts for each `unit`.
fn histogram(
    values: impl Iterator<Item = u64>,
    (first, last): (f64, f64),
    unit: Option<f64>,
) -> Points {
    let width = ((last - first) / BINS as f64).ceil().max(1.0);
    let mut counts = vec![0_u64; (((last - first) / width).ceil() as usize).max(1)];
    for value in values.map(|value| value as f64).filter(|value| (first..=last).contains(value)) {
        let bin = (((value - first) / width) as usize).min(counts.len() - 1);
        counts[bin] += 1;
    }
    let bar = |(bin, count): (usize, u64)| {
        let start = first + bin as f64 * width;
        let end = (start + width).min(last).max(start + 1.0);
        let height = count as f64 * unit.map_or(1.0, |unit| unit / (end - start));
        [(start, height), (end, height)]
    };
    counts.into_iter().enumerate().flat_map(bar).collect()
}

fn add_new_genomes(page: &mut Page, ticks: (f64, f64), lives: &[Life]) {
    let parents: HashSet<u64> = lives.iter().filter_map(|life| life.parent).collect();
    // Each genome's first carrier, and whether any carrier had a child.
    let mut genomes: HashMap<&str, (&Life, bool)> = HashMap::new();
    for life in lives {
        genomes.entry(&life.genome).or_insert((life, false)).1 |= parents.contains(&life.id);
    }
    let rate = |must_breed: bool| {
        let new = genomes
            .values()
            .filter(|(first, bred)| first.parent.is_some() && (*bred || !must_breed));
        histogram(new.map(|(first, _)| first.born), ticks, Some(RATE_TICKS))
    };
    let svg = plot::lines(ticks, &[(0, rate(false)), (1, rate(true))]);
    let legend = ["all", "those that went on to breed"].map(String::from);
    page.figure("New genomes", "Hashes not seen before, in every 1,000 ticks", &svg, &legend);
}

fn add_lifespans(page: &mut Page, lives: &[Life]) {
    let spans = || lives.iter().filter_map(|life| Some(life.died?.saturating_sub(life.born)));
    let ages = (0.0, spans().max().unwrap_or(0) as f64);
    let svg = plot::areas(ages, "age in ticks", &[(0, histogram(spans(), ages, None))]);
    page.figure("Lifespans", "The dead, by their age at death", &svg, &[]);
}

/// The columns of these names that have a count above 0, each with its name in words.
fn columns(
    series: &Series,
    start: &str,
    names: impl Iterator<Item = String>,
) -> (Vec<String>, Vec<Points>) {
    let columns =
        names.map(|name| (name.replace('_', " "), series.levels(&format!("{start}{name}"))));
    columns.filter(|(_, points)| points.iter().any(|&(_, count)| count > 0.0)).unzip()
}

fn add_instruction_use(page: &mut Page, series: &Series) {
    let names = Family::ALL.map(Family::name).into_iter().chain(["none".to_owned()]);
    let (legend, counts) = columns(series, "use_", names);
    let Some(rows) = counts.first() else { return };
    let mut bands: Vec<(usize, Points)> =
        (0..counts.len()).map(|index| (index, Vec::new())).collect();
    let step = rows.len().div_ceil(BINS);
    for first in (0..rows.len()).step_by(step) {
        let sum =
            |points: &Points| points.iter().skip(first).take(step).map(|one| one.1).sum::<f64>();
        let total: f64 = counts.iter().map(sum).sum();
        let ends = [first.saturating_sub(1), (first + step).min(rows.len()) - 1];
        for ((_, band), points) in bands.iter_mut().zip(&counts) {
            let share = if total > 0.0 { 100.0 * sum(points) / total } else { 0.0 };
            band.extend(ends.map(|row| (rows[row].0, share)));
        }
    }
    let caption =
        "Percent by family, sampled: the next instruction of each of the living, at each row";
    page.wide_figure("Instruction use", caption, &plot::wide_areas(series.ticks, &bands), &legend);
}

fn add_composition(page: &mut Page, series: &Series) {
    let names = MoleculeType::all(Dialect::Two).iter().map(|kind| kind.name().to_lowercase());
    let (legend, counts) = columns(series, "cells_", names);
    if !counts.is_empty() {
        let svg =
            plot::areas(series.ticks, "tick", &Vec::from_iter(counts.into_iter().enumerate()));
        let legend: Vec<String> = legend.iter().map(|name| name.to_uppercase()).collect();
        page.figure(
            "The world",
            "Cells that are not empty, by the type of their molecule",
            &svg,
            &legend,
        );
    }
}
