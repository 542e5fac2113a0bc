//! Conch: a cycle-counting puzzle language, with a profiler, a debugger and an optimiser.
