//! The phylogeny table of the ALife Data Standards.

use std::io::{self, Write};

use super::tree::{Kind, Tree};
use crate::tools::census::genome_name;

const HEADS: [&str; 11] = [
    "id",
    "ancestor_list",
    "origin_time",
    "destruction_time",
    "taxon_label",
    "genome",
    "cells",
    "organisms",
    "alive",
    "cause",
    "change",
];
/// The first ones, which a tree of organisms has.
const ORGANISM_COLUMNS: usize = 7;

pub(super) fn write(
    tree: &Tree,
    changes: &[[String; 2]],
    has_one_root: bool,
    out: impl Write,
) -> io::Result<()> {
    let width = if tree.kind == Kind::Organisms { ORGANISM_COLUMNS } else { HEADS.len() };
    let mut table = csv::Writer::from_writer(out);
    table.write_record(&HEADS[..width]).map_err(io_error)?;
    // Ids count from 1, so 0 is free for a root above the founders.
    let top = (has_one_root && tree.has_many_roots()).then_some("0");
    if let Some(id) = top {
        let row = [id, "[none]", "0", "", "root"].into_iter().chain(std::iter::repeat(""));
        table.write_record(row.take(width)).map_err(io_error)?;
    }
    for (index, node) in tree.nodes.iter().enumerate() {
        let parent = node.parent.map(|parent| tree.nodes[parent].id.to_string());
        let [cause, change] = changes.get(index).cloned().unwrap_or_default();
        let row: [String; HEADS.len()] = [
            node.id.to_string(),
            format!("[{}]", parent.as_deref().or(top).unwrap_or("none")),
            node.born.to_string(),
            if node.alive == 0 { node.died.to_string() } else { String::new() },
            tree.label(node),
            genome_name(node.genome),
            node.cells.to_string(),
            node.organisms.to_string(),
            node.alive.to_string(),
            cause,
            change,
        ];
        table.write_record(&row[..width]).map_err(io_error)?;
    }
    table.flush()
}

/// The plain conversion would hide the kind, by which a closed pipe is known.
fn io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    }
}
