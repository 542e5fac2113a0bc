//! Bluecode: Core War-like battles, with a fast engine, tournaments and a warrior breeder.
