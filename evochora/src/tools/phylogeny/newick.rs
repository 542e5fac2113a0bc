//! Newick's nested brackets, written without recursion, since a tree is as deep as its run is long.

use std::io::{self, Write};

use super::tree::Tree;

pub(super) fn write(tree: &Tree, mut out: impl Write) -> io::Result<()> {
    let nodes = &tree.nodes;
    // The place after the last node stands for the parent of the roots.
    let top = nodes.len();
    let (mut first_child, mut next_sibling) = (vec![None; top + 1], vec![None; top]);
    for (index, node) in nodes.iter().enumerate().rev() {
        next_sibling[index] = first_child[node.parent.unwrap_or(top)].replace(index);
    }
    let has_many_roots = tree.has_many_roots();
    out.write_all(if has_many_roots { b"(" } else { b"" })?;
    let mut next = first_child[top];
    while let Some(mut index) = next {
        while let Some(child) = first_child[index] {
            out.write_all(b"(")?;
            index = child;
        }
        // This leaf ends each ancestor whose last descendant it is.
        loop {
            let node = &nodes[index];
            let start = node.parent.map_or(0, |parent| nodes[parent].born);
            write!(out, "{}:{}", tree.label(node), node.born.saturating_sub(start))?;
            next = next_sibling[index];
            let Some(parent) = node.parent.filter(|_| next.is_none()) else { break };
            out.write_all(b")")?;
            index = parent;
        }
        out.write_all(if next.is_some() { b"," } else { b"" })?;
    }
    out.write_all(if has_many_roots { b");\n" } else { b";\n" })
}
