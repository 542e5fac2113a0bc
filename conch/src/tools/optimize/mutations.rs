//! Blind changes, which find what the other rewrites do not know of.

use super::draft::{INDENT, assignment, only_op};
use super::editor::Editor;
use crate::instructions::{Comparison, Operand, Operator};
use crate::syntax::{Command, Condition, Value};

/// The line's block, if it has one, takes its place.
pub(super) fn delete_line(editor: &mut Editor<'_>) -> Option<()> {
    let index = editor.any_line()?;
    let block = editor.draft.block(index);
    editor.draft.set(index, Command::Empty);
    for line in &mut editor.draft.statements[block] {
        line.indent = line.indent.saturating_sub(INDENT);
    }
    Some(())
}

/// Deletes a line with its block and the REDO after it, or with the next line.
pub(super) fn delete_block(editor: &mut Editor<'_>) -> Option<()> {
    let head = editor.any_line()?;
    let block = editor.draft.block(head);
    let next = editor.draft.statements.get(block.end);
    let takes_next =
        next.is_some_and(|line| block.is_empty() || matches!(line.command, Command::Redo(_)));
    (head..block.end + usize::from(takes_next))
        .for_each(|index| editor.draft.set(index, Command::Empty));
    Some(())
}

/// Puts a command above or below a random line, and perhaps outside its block.
fn place(editor: &mut Editor<'_>, command: Command) -> Option<()> {
    let neighbour = editor.any_line()?;
    let indent = editor.draft.statements[neighbour].indent;
    if editor.coin() {
        editor.draft.insert(neighbour, indent, command);
    } else {
        let below = editor.draft.block(neighbour).end;
        editor.draft.insert(below, indent, command);
    }
    Some(())
}

pub(super) fn move_line(editor: &mut Editor<'_>) -> Option<()> {
    let (index, command) = editor.find(|command| {
        matches!(command, Command::Ops(_) | Command::Send(..) | Command::Listen(..))
            .then_some(*command)
    })?;
    editor.draft.set(index, Command::Empty);
    place(editor, command)
}

pub(super) fn swap_lines(editor: &mut Editor<'_>) -> Option<()> {
    let index = editor.any_line()?;
    let [first, second] = editor.draft.statements.get_disjoint_mut([index, index + 1]).ok()?;
    std::mem::swap(&mut first.command, &mut second.command);
    Some(())
}

/// Moves a line into the block above it, or out.
pub(super) fn shift_line(editor: &mut Editor<'_>) -> Option<()> {
    let (index, inward) = (editor.any_line()?, editor.coin());
    let indent = &mut editor.draft.statements[index].indent;
    *indent = if inward { *indent + INDENT } else { indent.checked_sub(INDENT)? };
    Some(())
}

pub(super) fn change_operand(editor: &mut Editor<'_>) -> Option<()> {
    let index = editor.any_line()?;
    let mut command = editor.draft.statements[index].command;
    let mut count = 0;
    command.for_each_operand(&mut |_| count += 1);
    let (chosen, new) = (editor.rng.index(count), editor.any_operand()?);
    let nudge = editor.any(&[-1, 0, 1])?;
    let mut position = 0;
    command.for_each_operand(&mut |operand| {
        if position == chosen {
            *operand = match *operand {
                Operand::Literal(value) if nudge != 0 => {
                    Operand::Literal(value.wrapping_add(nudge))
                }
                _ => new,
            };
        }
        position += 1;
    });
    editor.draft.set(index, legalised(command)?);
    Some(())
}

/// A command that the parser would accept, after its operands have been changed.
fn legalised(command: Command) -> Option<Command> {
    match command {
        Command::Ops(_) => only_op(&command).map(|op| assignment(op.destination, op.value)),
        Command::Redo(Some(Condition::Nonzero(Operand::List(_)))) => Some(command),
        Command::Redo(Some(Condition::Nonzero(written))) | Command::Listen(_, written) => {
            written.is_writable().then_some(command)
        }
        _ => Some(command),
    }
}

fn any_value(editor: &mut Editor<'_>) -> Option<Value> {
    Some(match editor.rng.below(8) {
        0 | 1 => Value::Copy(editor.any_operand()?),
        2 => Value::Pop(editor.any_list()?),
        3 => Value::At(editor.any_list()?, editor.any_operand()?),
        _ => {
            Value::Binary(editor.any(&Operator::ALL)?, editor.any_operand()?, editor.any_operand()?)
        }
    })
}

pub(super) fn change_value(editor: &mut Editor<'_>) -> Option<()> {
    let (index, op) = editor.find(only_op)?;
    let value = match op.value {
        Value::Binary(_, left, right) if editor.coin() => {
            Value::Binary(editor.any(&Operator::ALL)?, left, right)
        }
        Value::At(list, _) if editor.coin() => Value::Pop(list),
        _ => any_value(editor)?,
    };
    editor.draft.set(index, assignment(op.destination, value));
    Some(())
}

pub(super) fn change_condition(editor: &mut Editor<'_>) -> Option<()> {
    let (index, mut command) = editor.find(|command| {
        let branches = matches!(
            command,
            Command::If(_)
                | Command::While(_)
                | Command::Loop(_)
                | Command::Redo(_)
                | Command::Jump(..)
        );
        branches.then_some(*command)
    })?;
    let comparison = editor.any(&Comparison::ALL)?;
    let new = match (command.condition_mut().copied(), editor.rng.below(6)) {
        (Some(_), 0) => None,
        (Some(Condition::Compare(_, left, right)), 1) => {
            Some(Condition::Compare(comparison, left, right))
        }
        (Some(Condition::Compare(_, left, _)), 2) => Some(Condition::Nonzero(left)),
        (_, ..5) => Some(Condition::Nonzero(editor.any_operand()?)),
        _ => Some(Condition::Compare(comparison, editor.any_operand()?, editor.any_operand()?)),
    };
    match &mut command {
        Command::If(guard) | Command::While(guard) => {
            guard.condition = new.unwrap_or(guard.condition);
            guard.wanted = editor.coin();
        }
        Command::Loop(condition) | Command::Redo(condition) | Command::Jump(_, condition) => {
            *condition = new
        }
        _ => return None,
    }
    editor.draft.set(index, legalised(command)?);
    Some(())
}

pub(super) fn insert_line(editor: &mut Editor<'_>) -> Option<()> {
    let command = assignment(editor.any_operand(), any_value(editor)?);
    place(editor, command)
}
