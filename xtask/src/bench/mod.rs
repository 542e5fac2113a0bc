//! `cargo xtask bench`: our release binaries beside their peers, in one run.

mod measure;
mod peers;
mod workloads;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::workspace::{self, LANGUAGES, Profile};
use measure::{Run, Usage};
use peers::Peers;
use workloads::{Rival, Workload};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The languages to time [default: all]
    #[arg(value_parser = LANGUAGES)]
    languages: Vec<String>,
    /// How often each command runs; the median counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Time the binaries in this folder instead of building them
    #[arg(long, value_name = "DIR")]
    bin_dir: Option<PathBuf>,
    #[command(flatten)]
    peers: Peers,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let languages = workspace::chosen(&options.languages);
    let binaries = match &options.bin_dir {
        Some(folder) => languages.iter().map(|language| folder.join(language)).collect(),
        None => workspace::build(&languages, Profile::Release)?,
    };
    let mut out = io::stdout();
    writeln!(
        out,
        "| Language | Workload | CPU time | Rate | Memory | Peer | Its CPU time | Its memory | Ratio |"
    )?;
    writeln!(out, "| --- | --- | --: | --: | --: | --- | --: | --: | --: |")?;
    for (language, binary) in languages.iter().zip(binaries) {
        let binary = std::path::absolute(binary)?;
        for workload in workloads::all().iter().filter(|workload| workload.language == *language) {
            let row = compare(workload, binary.clone(), options)
                .with_context(|| format!("{language} {}", workload.name))?;
            writeln!(out, "| {language} | {} | {row} |", workload.name)?;
        }
    }
    Ok(())
}

/// Times one workload and gives the measured cells of its row.
fn compare(workload: &Workload, binary: PathBuf, options: &Options) -> Result<String> {
    // A peer may write beside its input, so both sides run in a copy.
    let folder = tempfile::tempdir()?;
    let inputs = workspace::root().join("benches/workloads").join(workload.language);
    xtask::transcript::copy_tree(&inputs, folder.path())?;

    let mut runs = vec![Run::new(binary, &workload.ours)];
    if let Rival::Twin(peer, twin) = &workload.rival {
        runs.extend(options.peers.find(*peer)?.map(|program| Run::new(program, twin)));
    }
    // The sides take turns, so that a slow spell of the machine falls on both.
    for _ in 0..options.runs {
        runs.iter_mut().try_for_each(|run| run.measure(folder.path()))?;
    }

    let ours = runs[0].usage();
    let (count, unit) = workload.work;
    let rate = count as f64 / ours.seconds;
    let rival = match (&workload.rival, runs.get(1).map(Run::usage)) {
        (Rival::Twin(peer, _), Some(Usage { seconds, mebibytes })) => {
            format!("{peer} | {seconds:.3} s | {mebibytes:.0} MiB | {:.1}×", seconds / ours.seconds)
        }
        (Rival::Twin(peer, _), None) => format!("{peer}: skipped, not found | | |"),
        (Rival::Recorded(theirs), _) => {
            format!("original, {}/s, not side by side | | | {:.0}×", scaled(*theirs), rate / theirs)
        }
        (Rival::None, _) => "none | | |".to_owned(),
    };
    Ok(format!(
        "{:.3} s | {} {unit}/s | {:.0} MiB | {rival}",
        ours.seconds,
        scaled(rate),
        ours.mebibytes
    ))
}

fn scaled(number: f64) -> String {
    match number {
        1e7.. => format!("{:.0} M", number / 1e6),
        1e5.. => format!("{:.1} M", number / 1e6),
        _ => format!("{:.1} k", number / 1e3),
    }
}
