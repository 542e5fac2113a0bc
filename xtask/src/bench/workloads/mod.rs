//! What is timed. The files are in `benches/workloads`.

mod bluecode;
mod bluewizards;
mod conch;
mod evochora;
mod heromesh;

use super::peers::Peer;

pub(super) struct Workload {
    pub(super) name: &'static str,
    pub(super) kind: Kind,
    pub(super) ours: Invocation,
    /// Each peer that can do the same work, with its side of it.
    pub(super) twins: Vec<(Peer, Invocation)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A program as users write them, under default settings. These make the headline.
    Ordinary,
    /// A tight loop that shows one part of an engine at its best.
    Kernel,
}

pub(super) struct Invocation {
    /// Separated by spaces. `<FILE` is standard input, and `@FILE` stands for the words in a file.
    pub(super) arguments: String,
    /// What the command must print.
    pub(super) answer: String,
}

impl Workload {
    fn new(
        kind: Kind,
        name: &'static str,
        arguments: impl Into<String>,
        answer: impl Into<String>,
    ) -> Self {
        let ours = Invocation { arguments: arguments.into(), answer: answer.into() };
        Self { name, kind, ours, twins: Vec::new() }
    }

    fn with_twin(
        mut self,
        peer: Peer,
        arguments: impl Into<String>,
        answer: impl Into<String>,
    ) -> Self {
        self.twins.push((peer, Invocation { arguments: arguments.into(), answer: answer.into() }));
        self
    }
}

pub(super) fn of(language: &str) -> Vec<Workload> {
    match language {
        "bluecode" => bluecode::all(),
        "bluewizards" => bluewizards::all(),
        "conch" => conch::all(),
        "evochora" => evochora::all(),
        "heromesh" => heromesh::all(),
        _ => Vec::new(),
    }
}
