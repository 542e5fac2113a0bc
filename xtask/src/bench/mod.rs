//! `cargo xtask bench`: our release binaries beside their peers, in one run.

mod measure;
mod peers;
mod workloads;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::workspace::{self, LANGUAGES, Profile};
use measure::{Run, Usage};
use peers::{Peer, Peers};
use workloads::{Kind, Workload};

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
    writeln!(out, "| Language | Workload | Kind | CPU time | Memory | Times as fast as |")?;
    writeln!(out, "| --- | --- | --- | --: | --: | --- |")?;
    let mut ordinary: BTreeMap<(&str, Peer), Vec<f64>> = BTreeMap::new();
    for (language, binary) in languages.iter().zip(binaries) {
        let binary = std::path::absolute(binary)?;
        for workload in workloads::of(language) {
            let name = workload.name;
            let (ours, rivals) = compare(language, &workload, &binary, options)
                .with_context(|| format!("{language} {name}"))?;
            let mut cells = Vec::new();
            for (peer, usage) in rivals {
                let Some(Usage { seconds, mebibytes }) = usage else {
                    cells.push(format!("{peer}: not found"));
                    continue;
                };
                let ratio = seconds / ours.seconds;
                cells.push(format!("{peer} {ratio:.1}× ({seconds:.3} s, {mebibytes:.0} MiB)"));
                if workload.kind == Kind::Ordinary {
                    ordinary.entry((language, peer)).or_default().push(ratio);
                }
            }
            let kind = if workload.kind == Kind::Ordinary { "ordinary" } else { "kernel" };
            let Usage { seconds, mebibytes } = ours;
            let usage = format!("{seconds:.3} s | {mebibytes:.0} MiB");
            writeln!(out, "| {language} | {name} | {kind} | {usage} | {} |", cells.join("; "))?;
        }
    }
    writeln!(out, "\n| Language | Beside | Ordinary programs | Geometric mean | Worst |")?;
    writeln!(out, "| --- | --- | --: | --: | --: |")?;
    for ((language, peer), ratios) in ordinary {
        let count = ratios.len();
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / count as f64).exp();
        let worst = ratios.into_iter().fold(f64::INFINITY, f64::min);
        writeln!(out, "| {language} | {peer} | {count} | {mean:.1}× | {worst:.1}× |")?;
    }
    Ok(())
}

/// What each peer used, if it was found.
type Rivals = Vec<(Peer, Option<Usage>)>;

/// Times one workload on our side and on each peer's.
fn compare(
    language: &str,
    workload: &Workload,
    binary: &Path,
    options: &Options,
) -> Result<(Usage, Rivals)> {
    // A peer may write beside its input, so all sides run in a copy.
    let folder = tempfile::tempdir()?;
    let inputs = workspace::root().join("benches/workloads").join(language);
    xtask::transcript::copy_tree(&inputs, folder.path())?;

    let mut ours = Run::new(binary.to_owned(), &workload.ours);
    let mut rivals = Vec::new();
    for (peer, twin) in &workload.twins {
        let program = options.peers.find(*peer, language)?;
        rivals.push((*peer, program.map(|program| Run::new(program, twin))));
    }
    if let Some(program) = options.peers.find(Peer::Baseline, language)? {
        // An older build may lack what a workload needs, and is then left out.
        let mut baseline = Run::new(program, &workload.ours);
        if baseline.measure(folder.path()).is_ok() {
            rivals.push((Peer::Baseline, Some(baseline)));
        }
    }
    // The sides take turns, so that a slow spell of the machine falls on all.
    for _ in 0..options.runs {
        ours.measure(folder.path())?;
        rivals
            .iter_mut()
            .flat_map(|(_, run)| run)
            .try_for_each(|run| run.measure(folder.path()))?;
    }
    let rivals = rivals.iter().map(|(peer, run)| (*peer, run.as_ref().map(Run::usage)));
    Ok((ours.usage(), rivals.collect()))
}
