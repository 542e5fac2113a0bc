//! A program while it is being edited, and its way back to text.

use std::collections::HashMap;
use std::ops::Range;

use common::{Source, Span};

use crate::instructions::{Keyword, Operand, Operator};
use crate::syntax::{self, Command, Op, Rules, Statement, Value};

/// After [`Draft::tidy`], each level of nesting is indented by this much.
pub(super) const INDENT: u32 = 2;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Draft {
    pub(super) statements: Vec<Statement>,
}

/// How the original was written, so that lines which did not change still look the same.
#[derive(Debug)]
pub(super) struct Spelling {
    name: String,
    labels: Vec<String>,
    commands: HashMap<String, String>,
    indent: String,
}

impl Draft {
    /// The source must compile.
    pub(super) fn read(source: &Source) -> (Self, Spelling) {
        let tree = syntax::parse(source, Rules::STRICT);
        let written = |statement: &Statement| {
            let text = source.text()[statement.span.range().start..].lines().next();
            (
                statement.command.to_text(&tree.labels),
                text.unwrap_or_default().trim_end().to_owned(),
            )
        };
        let with_commands =
            tree.statements.iter().filter(|statement| statement.command != Command::Empty);
        let commands = with_commands.map(written).collect();
        let mut lines = source.text().lines().filter(|line| !line.trim().is_empty());
        let indent = lines.find_map(|line| {
            line.find(|c: char| !c.is_whitespace())
                .filter(|&width| width > 0)
                .map(|width| &line[..width])
        });
        let spelling = Spelling {
            name: source.name().to_owned(),
            labels: tree.labels,
            commands,
            indent: indent.unwrap_or("  ").to_owned(),
        };
        (Self { statements: tree.statements }, spelling)
    }

    /// The text of a tidy draft.
    pub(super) fn write(&self, spelling: &Spelling) -> Source {
        let mut text = String::new();
        for statement in &self.statements {
            let label = statement.label.map(|label| format!("{}: ", spelling.labels[label.id]));
            let command = statement.command.to_text(&spelling.labels);
            let command = spelling.commands.get(&command).unwrap_or(&command);
            text += &spelling.indent.repeat((statement.indent / INDENT) as usize);
            text += (label.unwrap_or_default() + command).trim_end();
            text.push('\n');
        }
        Source::new(&spelling.name, text)
    }

    /// Drops unused labels and empty lines, and evens out the indentation.
    pub(super) fn tidy(&mut self) {
        let jump_target = |statement: &Statement| match statement.command {
            Command::Jump(label, _) => Some(label.id),
            _ => None,
        };
        let used: Vec<usize> = self.statements.iter().filter_map(jump_target).collect();
        let mut open_blocks: Vec<u32> = Vec::new();
        self.statements.retain_mut(|statement| {
            statement.label = statement.label.filter(|label| used.contains(&label.id));
            if statement.label.is_none() && matches!(statement.command, Command::Empty) {
                return false;
            }
            let indent = statement.indent;
            open_blocks.truncate(open_blocks.partition_point(|&head| head < indent));
            statement.indent = INDENT * open_blocks.len() as u32;
            if matches!(statement.command, Command::If(_) | Command::While(_) | Command::Loop(_)) {
                open_blocks.push(indent);
            }
            true
        });
    }

    /// How hard it is to read, to choose between drafts that score alike: names count for more
    /// than literals, and a REDO should line up with its LOOP, around an indented body.
    pub(super) fn clutter(&self) -> usize {
        let operands = self.operands();
        let literals = operands.iter().filter(|operand| matches!(operand, Operand::Literal(_)));
        let mut clutter = 2 * operands.len() - literals.count();
        for (index, statement) in self.statements.iter().enumerate() {
            if let Command::Redo(_) = statement.command {
                let above = self.statements[..index]
                    .iter()
                    .rev()
                    .filter(|line| line.indent <= statement.indent);
                let is_own_loop = |line: &Statement| {
                    line.indent == statement.indent && matches!(line.command, Command::Loop(_))
                };
                clutter += above.take_while(|line| !is_own_loop(line)).count();
            }
        }
        clutter
    }

    /// The lines indented under a line.
    pub(super) fn block(&self, head: usize) -> Range<usize> {
        let indent = self.statements[head].indent;
        let under = self.statements[head + 1..].iter().take_while(|line| line.indent > indent);
        head + 1..head + 1 + under.count()
    }

    /// The op of a line that has just one.
    pub(super) fn op(&self, index: usize) -> Option<Op> {
        match self.statements.get(index)?.command {
            Command::Ops(ops) if ops.len() == 1 => Some(ops[0]),
            _ => None,
        }
    }

    pub(super) fn set(&mut self, index: usize, command: Command) {
        self.statements[index].command = command;
    }

    pub(super) fn insert(&mut self, index: usize, indent: u32, command: Command) {
        self.statements
            .insert(index, Statement { indent, label: None, command, span: Span::default() });
    }

    /// Inserts a command above a line, or at the end, so that jumps to that line run it too.
    pub(super) fn insert_before(&mut self, index: usize, command: Command) {
        let (indent, label) = self
            .statements
            .get_mut(index)
            .map_or((0, None), |line| (line.indent, line.label.take()));
        self.insert(index, indent, command);
        self.statements[index].label = label;
    }

    pub(super) fn indent(&mut self, lines: Range<usize>) {
        self.statements[lines].iter_mut().for_each(|line| line.indent += INDENT);
    }

    pub(super) fn operands(&self) -> Vec<Operand> {
        let mut operands = Vec::with_capacity(2 * self.statements.len());
        for mut command in self.statements.iter().map(|statement| statement.command) {
            command.for_each_operand(&mut |operand| operands.push(*operand));
        }
        operands
    }
}

/// The op of a command that has just one, and no swap.
pub(super) fn only_op(command: &Command) -> Option<Op> {
    match command {
        Command::Ops(ops) if ops.len() == 1 && !ops[0].swaps => Some(ops[0]),
        _ => None,
    }
}

pub(super) fn single(op: Op) -> Command {
    Command::Ops(std::iter::once(op).collect())
}

/// The shortest command that gives `value` to `destination`. If that cannot be written, only the
/// effect on a list's current value remains, if there is one.
pub(super) fn assignment(destination: Option<Operand>, value: Value) -> Command {
    let value = match value {
        Value::Binary(operator, left, right)
            if operator.commutes()
                && (matches!(left, Operand::Literal(_)) || Some(right) == destination) =>
        {
            Value::Binary(operator, right, left)
        }
        _ => value,
    };
    let (fetch, fetched_list) = match value {
        Value::Pop(list) => (Keyword::Pop, Some(list)),
        Value::At(list, _) => (Keyword::At, Some(list)),
        Value::Nothing | Value::Not(None) => return Command::Empty,
        _ => (Keyword::Set, None),
    };
    let keyword = match (destination, value) {
        _ if destination == fetched_list => None,
        (Some(Operand::List(name)), _) => (!name.is_read_only()).then_some(Keyword::Set),
        (Some(target), _) if !target.is_writable() => None,
        (Some(target), Value::Binary(operator, left, right)) if left == target => {
            Some(match (operator, right) {
                (Operator::Add, Operand::Literal(1)) => Keyword::Incr,
                (Operator::Sub, Operand::Literal(1)) => Keyword::Decr,
                _ => Keyword::Binary(operator),
            })
        }
        _ => destination.map(|_| fetch),
    };
    match (keyword, fetched_list) {
        (Some(keyword), _) => single(Op::new(keyword, destination, value)),
        (None, Some(_)) => single(Op::new(fetch, None, value)),
        (None, None) => Command::Empty,
    }
}
