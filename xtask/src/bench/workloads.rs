//! What is timed. The files are in `benches/workloads`.

use super::peers::Peer;

pub(super) struct Workload {
    pub(super) language: &'static str,
    pub(super) name: &'static str,
    /// How much our side does, and of what.
    pub(super) work: (u64, &'static str),
    pub(super) ours: Invocation,
    pub(super) rival: Rival,
}

pub(super) struct Invocation {
    /// Separated by spaces. `<FILE` is standard input, and `@FILE` stands for the words in a file.
    pub(super) arguments: String,
    /// What the command must print.
    pub(super) answer: String,
}

pub(super) enum Rival {
    /// A peer that does the same work in the same run.
    Twin(Peer, Invocation),
    /// The original's rate, as recorded apart from our runs.
    Recorded(f64),
    None,
}

fn invocation(arguments: impl Into<String>, answer: impl Into<String>) -> Invocation {
    Invocation { arguments: arguments.into(), answer: answer.into() }
}

pub(super) fn all() -> Vec<Workload> {
    vec![
        bluecode("imp"),
        bluecode("bomber"),
        bluecode("swarm"),
        bluewizards("arithmetic", 220_000_005, "4696"),
        bluewizards("sieve", 188_782_660, "1600"),
        Workload { rival: Rival::None, ..bluewizards("owls", 17_501_203, "54590") },
        conch("nested", "", 75_009_001, 330_024_004),
        conch("collatz", "", 75_676_881, 259_533_000),
        conch("lists", "@lists.args", 61_018_001, 244_032_004),
        lone_organism("arithmetic", 1_979_987_148, 2.5e6),
        lone_organism("world", 1_946_153_849, 1.7e6),
        Workload {
            language: "evochora",
            name: "replicator",
            work: (378_278, "steps"),
            ours: invocation(
                "run replicator.evo --shape 128x256 --energy 500000 --ticks 10000",
                "124 ever born",
            ),
            rival: Rival::Recorded(1.5e6),
        },
        heromesh("compute"),
        heromesh("physics"),
    ]
}

/// A warrior against its copy, which is a draw.
fn bluecode(name: &'static str) -> Workload {
    let battle = "--at 0,5000 --schedule shared --max-cycles 50000000";
    let twin = format!("-b -k -s 10000 -p 1000 -F 5000 -c 50000000 {name}.red {name}.red");
    Workload {
        language: "bluecode",
        name,
        work: (100_000_000, "steps"),
        ours: invocation(
            format!("run {name}.blue {name}.blue {battle} --json"),
            r#""steps":100000000,"winner":null"#,
        ),
        rival: Rival::Twin(Peer::Exhaust, invocation(twin, "0 1\n0 1")),
    }
}

fn bluewizards(name: &'static str, cells: u64, printed: &str) -> Workload {
    Workload {
        language: "bluewizards",
        name,
        work: (cells, "cells"),
        ours: invocation(format!("run {name}.bw --no-random-omens"), printed),
        rival: Rival::Twin(Peer::Cfunge, invocation(format!("{name}.b98"), printed)),
    }
}

fn conch(name: &'static str, inputs: &str, lines: u64, cycles: u64) -> Workload {
    let twin = format!("-joff {name}.jit.lua <lists.args");
    Workload {
        language: "conch",
        name,
        work: (lines, "lines"),
        ours: invocation(
            format!("run {name}.conch --max-cycles 0 --json {inputs}"),
            format!(r#""cycles":{cycles},"#),
        ),
        rival: Rival::Twin(Peer::LuaJit, invocation(twin, cycles.to_string())),
    }
}

fn lone_organism(name: &'static str, energy_left: u64, original_rate: f64) -> Workload {
    Workload {
        language: "evochora",
        name,
        work: (20_000_000, "steps"),
        ours: invocation(
            format!("run {name}.evo --shape 128x64 --energy 2000000000 --ticks 20000000 --json"),
            format!(r#""energy":{energy_left},"#),
        ),
        rival: Rival::Recorded(original_rate),
    }
}

/// A set of one level, which is won only if its checksum is right.
fn heromesh(name: &'static str) -> Workload {
    let twin = format!("-h -a {name} sqlFile::memory:");
    Workload {
        language: "heromesh",
        name,
        work: (2500, "moves"),
        ours: invocation(format!("verify {name} --json"), r#""ok":true"#),
        rival: Rival::Twin(Peer::FreeHeroMesh, invocation(twin, "Level 1: OK")),
    }
}
