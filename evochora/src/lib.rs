//! Evochora: an artificial-life assembly language, its machine, and tools for evolution experiments.
