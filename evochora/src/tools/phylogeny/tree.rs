//! Gathering organisms into nodes.

use std::collections::HashMap;

use common::text::quote;

use crate::tools::census::genome_name;
use crate::tools::readback::Life;

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Organisms,
    Genomes,
}

/// An organism, or all that have one genome.
#[derive(Debug)]
pub(super) struct Node {
    /// That of its first organism.
    pub(super) id: u64,
    /// An earlier node.
    pub(super) parent: Option<usize>,
    pub(super) born: u64,
    /// The latest death so far, which is its end only if none is alive.
    pub(super) died: u64,
    pub(super) genome: u64,
    pub(super) cells: u32,
    pub(super) organisms: u64,
    pub(super) alive: u64,
}

#[derive(Debug)]
pub(super) struct Tree {
    pub(super) kind: Kind,
    pub(super) nodes: Vec<Node>,
}

impl Tree {
    /// `lives` are sorted by id, and each of `parents` is the index of an earlier one.
    pub(super) fn new(
        kind: Kind,
        lives: &[Life],
        parents: &[Option<usize>],
    ) -> Result<Self, String> {
        let (mut nodes, mut node_of, mut by_genome) = (Vec::new(), Vec::new(), HashMap::new());
        for (life, parent) in lives.iter().zip(parents) {
            let &Life { id, born, cells, .. } = life;
            let unfit =
                || format!("organism {id} has {} where `genome` needs a hash", quote(&life.genome));
            let genome = life.hash().ok_or_else(unfit)?;
            let index = match kind {
                Kind::Organisms => nodes.len(),
                Kind::Genomes => *by_genome.entry(genome).or_insert(nodes.len()),
            };
            if index == nodes.len() {
                let parent = parent.map(|parent| node_of[parent]);
                nodes.push(Node {
                    id,
                    parent,
                    born,
                    died: 0,
                    genome,
                    cells,
                    organisms: 0,
                    alive: 0,
                });
            }
            let node = &mut nodes[index];
            node.organisms += 1;
            node.alive += u64::from(life.died.is_none());
            node.died = node.died.max(life.died.unwrap_or(0));
            node_of.push(index);
        }
        Ok(Self { kind, nodes })
    }

    pub(super) fn has_many_roots(&self) -> bool {
        self.nodes.iter().filter(|node| node.parent.is_none()).nth(1).is_some()
    }

    pub(super) fn label(&self, node: &Node) -> String {
        match self.kind {
            Kind::Organisms => node.id.to_string(),
            Kind::Genomes => genome_name(node.genome),
        }
    }
}
