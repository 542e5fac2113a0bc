//! The compiled form: one entry for each line that runs.

use std::sync::{Arc, OnceLock};

use common::{Source, Span};

use super::cost::Price;
use super::layout::{Row, lay_out};
use crate::instructions::{ArgSet, ListName, Operand};
use crate::syntax::{Channel, Command, Condition, Guard, Op, Ops, Statement, SyntaxError};

/// The compiled program of one thread. It is immutable, and cheap to clone.
#[derive(Clone, Debug)]
pub struct Program(Arc<Compiled>);

#[derive(Debug)]
struct Compiled {
    source: Source,
    code: Vec<Line>,
    static_cycles: u64,
    args: ArgSet,
    lists: Vec<ListName>,
    steps_per_cycle: OnceLock<u64>,
}

/// One step of a thread.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub(crate) action: Action,
    pub(crate) cycles: u32,
    /// Whether it closes a `REDO IF` block, and so has no source line of its own.
    pub(crate) is_hidden: bool,
    /// The first word of its command.
    pub(crate) span: Span,
    /// Unused for ops, which are priced one by one.
    price: Price,
}

/// Targets are indices into the code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    Ops(Ops),
    /// A LOOP without a condition.
    Pass,
    Goto(usize),
    Branch(Guard, usize),
    /// Counts a number down and goes back unless it is 0; goes back if a list has values left.
    CountDown(Operand, usize),
    Return(Operand),
    Send(Channel, Operand),
    Listen(Channel, Operand),
}

impl Program {
    pub(crate) fn assemble(
        source: &Source,
        statements: &[Statement],
    ) -> Result<Self, Vec<SyntaxError>> {
        let rows = lay_out(statements)?;
        // A line with only a label takes no step, so it stands for the next line that does.
        let mut addresses = Vec::with_capacity(rows.len() + 1);
        addresses.push(0);
        for (index, row) in rows.iter().enumerate() {
            addresses.push(
                addresses[index] + usize::from(!matches!(row.statement.command, Command::Empty)),
            );
        }
        let mut compiled = Compiled {
            source: source.clone(),
            code: Vec::with_capacity(rows.len()),
            static_cycles: 0,
            args: ArgSet::default(),
            lists: Vec::new(),
            steps_per_cycle: OnceLock::new(),
        };
        for row in &rows {
            compiled.push(row, addresses[row.target]);
        }
        compiled.lists.sort_unstable();
        Ok(Self(Arc::new(compiled)))
    }

    /// The text that it was compiled from.
    pub fn source(&self) -> &Source {
        &self.0.source
    }

    /// The cost of running every line once.
    pub fn static_cycles(&self) -> u64 {
        self.0.static_cycles
    }

    /// The number of source lines that hold a command.
    pub fn lines(&self) -> usize {
        self.code().iter().filter(|line| !line.is_hidden).count()
    }

    #[inline]
    pub(crate) fn code(&self) -> &[Line] {
        &self.0.code
    }

    /// The arguments that it names.
    pub(crate) fn args(&self) -> ArgSet {
        self.0.args
    }

    /// The lists that it names.
    pub(crate) fn lists(&self) -> &[ListName] {
        &self.0.lists
    }

    /// The most lines that a thread can start at one clock: some that are free, and then one more.
    pub(crate) fn steps_per_cycle(&self) -> u64 {
        *self.0.steps_per_cycle.get_or_init(|| {
            // Only the head of a loop can be free, and that never jumps back.
            let mut free_run = vec![0; self.code().len() + 1];
            for (address, line) in self.code().iter().enumerate().rev() {
                if line.cycles == 0 {
                    let after = line.action.successors(address).map(|next| free_run[next]).max();
                    free_run[address] = 1 + after.unwrap_or(0);
                }
            }
            1 + free_run.into_iter().max().unwrap_or(0)
        })
    }
}

impl Compiled {
    fn push(&mut self, row: &Row<'_>, target: usize) {
        let Statement { command, span, .. } = *row.statement;
        let Some(action) = action(row, target) else {
            return;
        };
        self.note_operands(command);
        let price = Price::of_command(command, row.is_hidden);
        let cycles = match action {
            Action::Ops(ops) => ops.iter().map(Op::cycles).sum(),
            _ => price.cycles(),
        };
        self.static_cycles += u64::from(cycles);
        self.code.push(Line { action, cycles, is_hidden: row.is_hidden, span, price });
    }

    fn note_operands(&mut self, mut command: Command) {
        command.for_each_operand(&mut |operand| match *operand {
            Operand::Arg(index) => self.args.insert(index),
            Operand::List(name) if !self.lists.contains(&name) => self.lists.push(name),
            Operand::List(_) | Operand::Literal(_) | Operand::Register(_) => {}
        });
    }
}

fn action(row: &Row<'_>, target: usize) -> Option<Action> {
    Some(match row.statement.command {
        Command::Empty => return None,
        Command::Ops(ops) => Action::Ops(ops),
        Command::While(guard) if row.is_hidden => Action::Branch(guard, target),
        Command::If(guard) | Command::While(guard) => Action::Branch(guard.negated(), target),
        Command::Loop(None) => Action::Pass,
        Command::Loop(Some(condition)) => Action::Branch(Guard::when(condition).negated(), target),
        Command::Redo(None) | Command::Jump(_, None) => Action::Goto(target),
        Command::Redo(Some(Condition::Nonzero(counter))) => Action::CountDown(counter, target),
        Command::Redo(Some(condition)) | Command::Jump(_, Some(condition)) => {
            Action::Branch(Guard::when(condition), target)
        }
        Command::Return(value) => Action::Return(value.unwrap_or(Operand::Literal(0))),
        Command::Send(channel, value) => Action::Send(channel, value),
        Command::Listen(channel, destination) => Action::Listen(channel, destination),
    })
}

impl Op {
    pub(crate) fn cycles(&self) -> u32 {
        Price::of_op(*self).cycles()
    }
}

impl Line {
    /// Why it costs what it does, with its ops in the order written.
    pub(crate) fn explain_price(&self) -> String {
        let Action::Ops(ops) = self.action else {
            return self.price.to_string();
        };
        let prices: Vec<String> =
            ops.iter().rev().map(|&op| Price::of_op(op).to_string()).collect();
        prices.join("; ")
    }
}

impl Action {
    /// The address that it may jump to.
    pub(crate) fn target(self) -> Option<usize> {
        match self {
            Self::Goto(target) | Self::Branch(_, target) | Self::CountDown(_, target) => {
                Some(target)
            }
            Self::Ops(_) | Self::Pass | Self::Return(_) | Self::Send(..) | Self::Listen(..) => None,
        }
    }

    /// The addresses that may come after it, if it stands at `address`.
    pub(crate) fn successors(self, address: usize) -> impl Iterator<Item = usize> {
        let falls_through = !matches!(self, Self::Goto(_) | Self::Return(_));
        falls_through.then_some(address + 1).into_iter().chain(self.target())
    }

    pub(crate) fn channel(self) -> Option<Channel> {
        match self {
            Self::Send(channel, _) | Self::Listen(channel, _) => Some(channel),
            _ => None,
        }
    }
}
