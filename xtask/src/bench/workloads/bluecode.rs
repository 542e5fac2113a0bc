//! Bluecode's workloads.
//!
//! The engine counts without running the steps of waiting processes and of a state that repeats,
//! such as two imps. So these are compared by their times, and not by steps a second.

use super::{Kind, Peer, Workload};

pub(super) fn all() -> Vec<Workload> {
    let ordinary = |name, arguments: &str, answer| {
        Workload::new(Kind::Ordinary, name, format!("{arguments} --json"), answer)
    };
    vec![
        duel("bomber-imp", "imp", 300, r#""wins":61,"draws":239"#, "51 249\n0 249"),
        duel("two-bombers", "pebble", 1000, r#""wins":367,"draws":234"#, "353 242\n405 242"),
        // Redcode has no twin for these: its processes share a turn, and it has no beams or long copies.
        ordinary(
            "long-draw",
            "run mill.blue mill.blue --at 0,5000 --max-cycles 45000",
            r#""steps":89925914"#,
        ),
        ordinary(
            "random-memory",
            "tournament gunner.blue league/carpet.blue --battle-set random --rounds 14000 --jobs 1",
            r#""wins":12212"#,
        ),
        ordinary(
            "many-births",
            "tournament blitz.blue gunner.blue --rounds 9000 --jobs 1",
            r#""wins":8981"#,
        ),
        ordinary("tournament", "tournament league --rounds 600 --jobs 1", r#""wins":2979"#),
        ordinary(
            "melee",
            "run league/bomber.blue league/carpet.blue league/imp.blue league/scanner.blue mill.blue --rounds 150",
            r#""wins":147"#,
        ),
        ordinary("clerks", "run depot.blue depot.blue --rounds 100", r#""wins":0,"draws":100"#),
        ordinary(
            "replication",
            "run paper.blue stone.blue --max-cycles 20000 --rounds 4",
            r#""steps":39347356,"#,
        ),
        mirror_match("imp"),
        mirror_match("bomber"),
        mirror_match("swarm"),
    ]
}

/// The bomber against another lone process, at random places. Each side draws its own places, so the
/// scores differ a little.
fn duel(name: &'static str, enemy: &str, rounds: u32, ours: &str, theirs: &str) -> Workload {
    let battle = format!("run bomber.blue {enemy}.blue --rounds {rounds} --json");
    let twin = format!(
        "-b -k -s 10000 -p 1000 -d 1000 -F 5000 -c 100000 -r {rounds} bomber.red {enemy}.red"
    );
    Workload::new(Kind::Ordinary, name, battle, ours).with_twin(Peer::Exhaust, twin, theirs)
}

/// A warrior against its copy, which is a draw.
fn mirror_match(name: &'static str) -> Workload {
    let battle = "--at 0,5000 --schedule shared --max-cycles 50000000";
    let ours = format!("run {name}.blue {name}.blue {battle} --json");
    let twin = format!("-b -k -s 10000 -p 1000 -F 5000 -c 50000000 {name}.red {name}.red");
    Workload::new(Kind::Kernel, name, ours, r#""steps":100000000,"winner":null"#).with_twin(
        Peer::Exhaust,
        twin,
        "0 1\n0 1",
    )
}
