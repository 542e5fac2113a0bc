//! The threads and the lists.

use conch::{List, Machine, Register, Status, Thread};
use serde::Serialize;
use tsify::Tsify;

const SHOWN_VALUES: usize = 48;

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct ConchView {
    test: usize,
    threads: Vec<ConchThread>,
    lists: Vec<ConchList>,
}

#[derive(Debug, Serialize, Tsify)]
struct ConchThread {
    file: String,
    line: Option<usize>,
    state: String,
    cycles: u64,
    /// Each variable's name, value and cache.
    variables: Vec<(String, i32, i32)>,
    args: Vec<(usize, i32)>,
}

#[derive(Debug, Serialize, Tsify)]
struct ConchList {
    name: String,
    length: usize,
    /// The index of the value that `POP` gives next.
    cursor: usize,
    current: i32,
    /// The index of the first of `values`, which are those near the cursor.
    first: usize,
    values: Vec<i32>,
}

impl ConchView {
    pub(super) fn new(machine: &Machine, test: usize) -> Self {
        let threads = machine.threads().iter().map(ConchThread::new).collect();
        Self { test, threads, lists: machine.lists().iter().map(ConchList::new).collect() }
    }
}

impl ConchThread {
    fn new(thread: &Thread) -> Self {
        let variables = Register::ALL.into_iter().filter(|&register| register.cache() != register);
        let variable =
            |it: Register| (it.to_string(), thread.register(it), thread.register(it.cache()));
        Self {
            file: thread.program().source().name().to_owned(),
            line: thread.location().map(|location| location.line()),
            state: match (thread.result(), thread.status()) {
                (Some(result), _) => format!("returned {result}"),
                (None, Status::Running) if thread.is_waiting() => "waiting".to_owned(),
                (None, status) => status.to_string(),
            },
            cycles: thread.cycles(),
            variables: variables.map(variable).collect(),
            args: thread.args().collect(),
        }
    }
}

impl ConchList {
    fn new(list: &List) -> Self {
        let (length, cursor) = (list.values().len(), list.cursor());
        let first =
            cursor.saturating_sub(SHOWN_VALUES / 2).min(length.saturating_sub(SHOWN_VALUES));
        let values = list.values()[first..].iter().take(SHOWN_VALUES).copied().collect();
        Self {
            name: list.name().to_string(),
            length,
            cursor,
            current: list.current(),
            first,
            values,
        }
    }
}
