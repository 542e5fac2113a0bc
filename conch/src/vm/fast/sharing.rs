//! Which lines must wait for their turn, because another thread could tell if they did not.
//!
//! Only the lines that a thread can still reach count. So a table that is filled first and then
//! only read stops being shared.

use std::collections::{BTreeMap, BTreeSet};

use crate::compile::{Action, Line};
use crate::instructions::Operand;
use crate::syntax::{Channel, Condition, Value};
use crate::vm::lists::Lists;
use crate::vm::run::Run;
use crate::vm::thread::{Status, Thread};

/// Something that several threads may use. A list is known by its index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Resource {
    Values(usize),
    Cursor(usize),
    Current(usize),
    /// The nth sender on a channel meets the nth listener, at the later of their clocks. So senders
    /// need keep their order only among themselves, and listeners likewise.
    Senders(Channel),
    Listeners(Channel),
}

/// A read conflicts with another thread's write. Two writes alone do not conflict: only a list's
/// current value is written without being read, and there the later write wins in any order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Access {
    Read,
    Write,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Sharing {
    /// The thread and the address of each line that must wait for its turn.
    ordered: BTreeSet<(usize, usize)>,
}

impl Sharing {
    pub(super) fn new(run: &Run) -> Self {
        let live = || run.threads.iter().filter(|thread| thread.status() == Status::Running);
        let mut ordered = BTreeSet::new();
        if live().count() < 2 {
            return Self { ordered };
        }
        let lines: Vec<_> = live().flat_map(reachable_lines).collect();

        // The lines come thread by thread, so the first and last user tell if there are several.
        let mut users = BTreeMap::new();
        for &(thread, _, line) in &lines {
            for_each_access(line, &run.lists, &mut |resource, access| {
                users.entry((resource, access)).or_insert([thread; 2])[1] = thread;
            });
        }
        let conflicts = |thread, resource, access| {
            let opposite = if access == Access::Read { Access::Write } else { Access::Read };
            users.get(&(resource, opposite)).is_some_and(|&users| users != [thread; 2])
        };

        // A value is read when the two meet. If it can change while the sender waits, both sides
        // of that channel must come in their turn.
        let sends_changing_value = |&(thread, _, line): &(usize, usize, &Line)| match line.action {
            Action::Send(channel, value) => {
                let current = Resource::Current(run.lists.resolve(value)?);
                conflicts(thread, current, Access::Read).then_some(channel)
            }
            _ => None,
        };
        let timed: BTreeSet<Channel> = lines.iter().filter_map(sends_changing_value).collect();

        for &(thread, address, line) in &lines {
            let mut must_wait = line.action.channel().is_some_and(|own| timed.contains(&own));
            for_each_access(line, &run.lists, &mut |resource, access| {
                must_wait |= conflicts(thread, resource, access);
            });
            if must_wait {
                ordered.insert((thread, address));
            }
        }
        Self { ordered }
    }

    pub(super) fn is_ordered(&self, thread: usize, address: usize) -> bool {
        self.ordered.contains(&(thread, address))
    }

    pub(super) fn orders_any(&self) -> bool {
        !self.ordered.is_empty()
    }
}

/// For each list, whether several threads name it. Those that have ended count too, since their
/// last fetch may be later than another's next.
pub(super) fn shared_lists(run: &Run) -> Vec<bool> {
    let (mut is_shared, mut user) = (vec![false; run.lists.all.len()], BTreeMap::new());
    for (number, program) in run.threads.iter().map(Thread::program).enumerate() {
        let lists = program.lists().iter().copied().map(Operand::List);
        let names = lists.chain(program.args().iter().map(Operand::Arg));
        for list in names.filter_map(|name| run.lists.resolve(name)) {
            is_shared[list] |= *user.entry(list).or_insert(number) != number;
        }
    }
    is_shared
}

/// The lines that a thread may yet run or complete, each with the thread's number and its address.
fn reachable_lines(thread: &Thread) -> Vec<(usize, usize, &Line)> {
    let code = thread.program().code();
    let (mut lines, mut is_seen) = (Vec::new(), vec![false; code.len()]);
    let mut pending = vec![thread.address()];
    while let Some(address) = pending.pop() {
        if address < code.len() && !std::mem::replace(&mut is_seen[address], true) {
            lines.push((thread.state.number, address, &code[address]));
            pending.extend(code[address].action.successors(address));
        }
    }
    lines
}

fn for_each_access(line: &Line, lists: &Lists, visit: &mut impl FnMut(Resource, Access)) {
    let mut accesses = Accesses { lists, visit };
    match line.action {
        Action::Ops(ops) => {
            for op in ops.iter() {
                accesses.evaluate(op.value);
                op.destination.into_iter().for_each(|destination| accesses.assign(destination));
            }
        }
        Action::Pass | Action::Goto(_) => {}
        Action::Branch(guard, _) => accesses.test(guard.condition),
        Action::CountDown(counter, _) => accesses.test(Condition::Nonzero(counter)),
        Action::Return(value) => accesses.read(value),
        Action::Send(channel, value) => {
            accesses.read(value);
            accesses.update(Resource::Senders(channel));
        }
        Action::Listen(channel, _) => accesses.update(Resource::Listeners(channel)),
    }
}

struct Accesses<'a, F> {
    lists: &'a Lists,
    visit: F,
}

impl<F: FnMut(Resource, Access)> Accesses<'_, F> {
    fn update(&mut self, resource: Resource) {
        (self.visit)(resource, Access::Read);
        (self.visit)(resource, Access::Write);
    }

    fn read(&mut self, operand: Operand) {
        if let Some(list) = self.lists.resolve(operand) {
            (self.visit)(Resource::Current(list), Access::Read);
        }
    }

    fn assign(&mut self, destination: Operand) {
        if let Some(list) = self.lists.resolve(destination) {
            self.update(Resource::Values(list));
            (self.visit)(Resource::Current(list), Access::Write);
        }
    }

    fn fetch(&mut self, source: Operand) -> Option<usize> {
        let list = self.lists.resolve(source)?;
        (self.visit)(Resource::Values(list), Access::Read);
        (self.visit)(Resource::Current(list), Access::Write);
        Some(list)
    }

    fn evaluate(&mut self, value: Value) {
        match value {
            Value::Nothing | Value::Not(None) => {}
            Value::Copy(source) | Value::Not(Some(source)) => self.read(source),
            Value::Binary(_, left, right) => [left, right].into_iter().for_each(|it| self.read(it)),
            Value::Pop(source) => {
                if let Some(list) = self.fetch(source) {
                    self.update(Resource::Cursor(list));
                }
            }
            Value::At(source, index) => {
                self.read(index);
                self.fetch(source);
            }
        }
    }

    fn test(&mut self, condition: Condition) {
        match condition {
            Condition::Compare(_, left, right) => {
                [left, right].into_iter().for_each(|it| self.read(it));
            }
            Condition::Nonzero(operand) => {
                if let Some(list) = self.lists.resolve(operand) {
                    (self.visit)(Resource::Values(list), Access::Read);
                    (self.visit)(Resource::Cursor(list), Access::Read);
                }
            }
        }
    }
}
