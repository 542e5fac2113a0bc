//! The JSON of a run. These keys are a promise, so they have types of their own.

use serde::Serialize;
use serde_json::{Map, Value};

use conch::{Machine, Program, Register, Thread};

#[derive(Serialize)]
pub(super) struct RunJson {
    status: String,
    cycles: u64,
    static_cycles: u64,
    steps: u64,
    threads: Vec<ThreadJson>,
    lists: std::collections::BTreeMap<String, Vec<i32>>,
    errors: Vec<ErrorJson>,
}

#[derive(Serialize)]
struct ThreadJson {
    status: String,
    cycles: u64,
    waited: u64,
    steps: u64,
    #[serde(rename = "return")]
    result: Option<i32>,
    registers: Map<String, Value>,
    args: Map<String, Value>,
}

#[derive(Serialize)]
struct ErrorJson {
    thread: usize,
    file: String,
    line: usize,
    col: usize,
    message: String,
}

impl RunJson {
    pub(super) fn new(machine: &Machine) -> Self {
        let threads = machine.threads();
        Self {
            status: machine.status().to_string(),
            cycles: machine.cycles(),
            static_cycles: threads.iter().map(Thread::program).map(Program::static_cycles).sum(),
            steps: machine.steps(),
            threads: threads.iter().map(ThreadJson::new).collect(),
            lists: machine
                .lists()
                .iter()
                .map(|list| (list.name().to_string(), list.values().to_vec()))
                .collect(),
            errors: threads.iter().enumerate().filter_map(ErrorJson::new).collect(),
        }
    }
}

impl ThreadJson {
    fn new(thread: &Thread) -> Self {
        let registers =
            Register::ALL.map(|register| (register.to_string(), thread.register(register).into()));
        Self {
            status: thread.status().to_string(),
            cycles: thread.cycles(),
            waited: thread.waited(),
            steps: thread.steps(),
            result: thread.result(),
            registers: registers.into_iter().collect(),
            args: thread
                .args()
                .map(|(index, value)| (format!("ARG{index}"), value.into()))
                .collect(),
        }
    }
}

impl ErrorJson {
    fn new((number, thread): (usize, &Thread)) -> Option<Self> {
        let error = thread.error()?;
        let place = error.location()?;
        Some(Self {
            thread: number,
            file: place.source().name().to_owned(),
            line: place.line(),
            col: place.column(),
            message: error.message().to_owned(),
        })
    }
}
