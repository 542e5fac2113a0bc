//! Free Hero Mesh: a grid puzzle engine and its class language, with a player and a solver.
