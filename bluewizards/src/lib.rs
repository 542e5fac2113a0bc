//! Blue Wizards: a language of agents on a 3-D grid, with a fast engine and tools for learners.
