//! Parsing, compiling and running in each language. Every benchmark checks its answer.
//!
//! `LANGUAGE/run/primes` is one task in all five, so `cargo bench -- primes` compares them.

mod bluecode;
mod bluewizards;
mod conch;
mod evochora;
mod heromesh;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    bluecode::all(&mut criterion);
    bluewizards::all(&mut criterion);
    conch::all(&mut criterion);
    evochora::all(&mut criterion);
    heromesh::all(&mut criterion);
    criterion.final_summary();
}
