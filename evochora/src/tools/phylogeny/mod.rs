//! A run's family tree, in the formats that phylogenetic tools read.
//!
//! ```
//! use evochora::phylogeny::Phylogeny;
//!
//! let folder = tempfile::tempdir()?;
//! let organisms = "id,parent,born,died,genome,cells\n1,,0,90,ga,3\n2,1,40,,ga,3\n3,2,70,,gb,3\n";
//! std::fs::write(folder.path().join("organisms.csv"), organisms)?;
//!
//! let mut newick = Vec::new();
//! Phylogeny::of_organisms(folder.path())?.write_newick(&mut newick)?;
//! assert_eq!(String::from_utf8(newick)?, "((3:30)2:40)1:0;\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alife;
mod newick;
mod tree;

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use common::text::counted;

use self::tree::{Kind, Tree};
use super::diff::Diff;
use super::genomes::Store;
use super::readback::{Life, add_living, all_are_dead, parents, read_lives};
use super::records::{GENOMES_FILE, ORGANISMS_FILE};
use crate::Diagnostic;
use crate::shape::joined;

/// A tree with a root for each founder.
#[derive(Debug)]
pub struct Phylogeny {
    tree: Tree,
    /// For each genome, its cause and its change in words. It is empty until they are read.
    changes: Vec<[String; 2]>,
    has_one_root: bool,
    notices: Vec<String>,
}

impl Phylogeny {
    /// The tree with a node for each organism in the folder of a run.
    pub fn of_organisms(folder: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::read(folder.as_ref(), Kind::Organisms)
    }

    /// The tree with a node for each genome hash, under that of its first carrier's parent.
    pub fn of_genomes(folder: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::read(folder.as_ref(), Kind::Genomes)
    }

    fn read(folder: &Path, kind: Kind) -> Result<Self, Diagnostic> {
        let path = folder.join(ORGANISMS_FILE);
        let name = path.display().to_string();
        let file = File::open(&path).map_err(|cause| {
            let hint = "name the `--out` folder of a run, or the folder of one run of a sweep";
            Diagnostic::unreadable(&name, cause).with_hint(hint)
        })?;
        let (mut lives, mut notices) = (read_lives(name.clone(), file)?, Vec::new());
        if all_are_dead(&lives)
            && let Ok(store) = Store::open(folder)
            && let living @ 1.. = add_living(&mut lives, &store)
        {
            notices.push(format!(
                "the run is still going, or was killed: the tree takes {} of {GENOMES_FILE} as \
                 alive, for lack of a row in {name}",
                counted(living, "organism")
            ));
        }
        if lives.is_empty() {
            let hint = "the living get their rows when the run stops";
            return Err(Diagnostic::unreadable(&name, "it has no organisms").with_hint(hint));
        }
        let parents = parents(&lives);
        let is_orphan =
            |(life, parent): &(&Life, &Option<usize>)| life.parent.is_some() && parent.is_none();
        let orphans = lives.iter().zip(&parents).filter(is_orphan).count() as u64;
        notices.extend((orphans > 0).then(|| {
            format!(
                "{name} lacks the parent of {}, so the tree has more roots than founders: the \
                 folder begins at a checkpoint, or rows are missing",
                counted(orphans, "organism")
            )
        }));
        let tree = Tree::new(kind, &lives, &parents);
        let tree = tree.map_err(|cause| Diagnostic::unreadable(&name, cause))?;
        Ok(Self { tree, changes: Vec::new(), has_one_root: false, notices })
    }

    /// Adds the cause and the change of each genome from the folder's store, for
    /// [`write_alife`](Self::write_alife). A tree of organisms stays as it is, and so does one whose
    /// folder has no store, apart from a notice.
    pub fn with_changes(mut self, folder: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let folder = folder.as_ref();
        if self.tree.kind == Kind::Organisms {
            return Ok(self);
        }
        if !Store::exists_in(folder) {
            let folder = folder.display();
            self.notices
                .push(format!("{folder} lacks {GENOMES_FILE}, so `cause` and `change` are empty"));
            return Ok(self);
        }
        let store = Store::open(folder)?;
        let describe = |node: &tree::Node| {
            let entry = store.born_with(node.id).filter(|entry| entry.hash() == node.genome);
            let Some(entry) = entry else { return Ok(Default::default()) };
            let change = Diff::of_entry(entry)?.map(|diff| diff.summary());
            Ok([joined(entry.causes(), " + "), change.unwrap_or_default()])
        };
        self.changes = self.tree.nodes.iter().map(describe).collect::<Result<_, Diagnostic>>()?;
        let missing = self.changes.iter().filter(|[cause, _]| cause.is_empty()).count() as u64;
        if missing > 0 {
            let (file, missing) = (store.path().display(), counted(missing, "genome"));
            self.notices.push(format!("{file} lacks {missing}, so it is cut or of another run"));
        }
        Ok(self)
    }

    /// Sets whether [`write_alife`](Self::write_alife) joins several roots under one with id 0, for
    /// the tools that take only one tree.
    #[must_use]
    pub fn with_one_root(self, has_one_root: bool) -> Self {
        Self { has_one_root, ..self }
    }

    /// What the data lack.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// Writes a CSV file of the ALife Data Standards, with parents before their children.
    pub fn write_alife(&self, out: impl Write) -> io::Result<()> {
        alife::write(&self.tree, &self.changes, self.has_one_root, out)
    }

    /// Writes one Newick tree, with lengths in ticks. Several roots are joined under one without a name.
    pub fn write_newick(&self, out: impl Write) -> io::Result<()> {
        newick::write(&self.tree, out)
    }
}
