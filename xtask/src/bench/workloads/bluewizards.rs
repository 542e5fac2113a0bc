//! Blue Wizards' workloads.

use super::{Kind, Peer, Workload};

pub(super) fn all() -> Vec<Workload> {
    vec![
        // Befunge has no array calls, and its threads share their variables. So its twins keep the
        // arrays in rows of the grid, and do the wizards' work one after another.
        twinned("two-summers", "249887 249887"),
        twinned("ten-counters", "1033 983 958 930 924 878 902 876 879 861"),
        twinned("arrays", "208332500000"),
        twinned("table", "12285614250000"),
        twinned("fibonacci", "3524578"),
        ordinary("life", "21"),
        ordinary("couriers", "490152"),
        ordinary("dice", "....................78245291398"),
        kernel("arithmetic", "4696").with_twin(Peer::Cfunge, "arithmetic.b98", "4696"),
        kernel("sieve", "1600").with_twin(Peer::Cfunge, "sieve.b98", "1600"),
        kernel("owls", "54590"),
    ]
}

fn ordinary(name: &'static str, printed: &str) -> Workload {
    Workload::new(Kind::Ordinary, name, format!("run {name}.bw"), printed)
}

fn twinned(name: &'static str, printed: &str) -> Workload {
    ordinary(name, printed).with_twin(Peer::Cfunge, format!("{name}.b98"), printed)
}

fn kernel(name: &'static str, printed: &str) -> Workload {
    Workload::new(Kind::Kernel, name, format!("run {name}.bw --no-random-omens"), printed)
}
