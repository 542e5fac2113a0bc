//! Blue Wizards' workloads.

use super::{Kind, Peer, Workload};

pub(super) fn all() -> Vec<Workload> {
    vec![
        kernel("arithmetic", "4696").with_twin(Peer::Cfunge, "arithmetic.b98", "4696"),
        kernel("sieve", "1600").with_twin(Peer::Cfunge, "sieve.b98", "1600"),
        kernel("owls", "54590"),
    ]
}

fn kernel(name: &'static str, printed: &str) -> Workload {
    Workload::new(Kind::Kernel, name, format!("run {name}.bw --no-random-omens"), printed)
}
