//! Rewrites that change where values are kept, and how they get there.

use std::ops::Range;

use super::draft::{assignment, only_op, single};
use super::editor::Editor;
use crate::instructions::{Comparison, Keyword, Operand, Operator};
use crate::syntax::{Command, Condition, Guard, Op, Value};

const ZERO: Operand = Operand::Literal(0);
const ONE: Operand = Operand::Literal(1);

fn copy(destination: Operand, source: Operand) -> Command {
    assignment(Some(destination), Value::Copy(source))
}

/// Keeps a variable as the current value of a spare list, which is free to read and to append to.
pub(super) fn keep_in_list(editor: &mut Editor<'_>) -> Option<()> {
    let variable = editor.mentioned(|operand| operand.as_variable().is_some())?;
    let cache = Operand::Register(variable.as_variable()?.cache());
    let mut spare = editor.spare_lists();
    let (list, cache_list) = (spare.next()?, spare.next()?);
    let mut lines = editor.any_lines();

    if editor.draft.operands().contains(&cache) {
        lines = move_cache(editor, lines, (variable, cache), cache_list);
    }
    lines = substitute(editor, lines, variable, list);
    // The variable may be an input or an output. Copies that are not needed are deleted later.
    if editor.rng.chance(0.35) {
        editor.draft.insert_before(lines.end, copy(variable, list));
        for index in lines.clone().rev() {
            if let Command::Return(_) = editor.draft.statements[index].command {
                editor.draft.insert_before(index, copy(variable, list));
            }
        }
    }
    if editor.rng.chance(0.35) {
        editor.draft.insert(lines.start, 0, copy(list, variable));
        editor.draft.statements[lines.start].indent =
            editor.draft.statements.get(lines.start + 1)?.indent;
    }
    Some(())
}

/// Saves a variable in `list` before each write, to be read in place of its cache.
fn move_cache(
    editor: &mut Editor<'_>,
    mut lines: Range<usize>,
    (variable, cache): (Operand, Operand),
    list: Operand,
) -> Range<usize> {
    lines = substitute(editor, lines, cache, list);
    for index in lines.clone().rev() {
        if editor
            .draft
            .op(index)
            .is_some_and(|op| op.destination == Some(variable) && !reads(op, list))
        {
            editor.draft.insert_before(index, copy(list, variable));
            lines.end += 1;
        }
    }
    lines
}

fn reads(mut op: Op, operand: Operand) -> bool {
    let mut found = false;
    op.value.for_each_operand(&mut |read| found |= *read == operand);
    found
}

/// Uses another operand for one: a cache, a list's current value, an argument or another variable.
/// Writes that the new one cannot take are dropped, so a literal removes a dead variable.
pub(super) fn rename(editor: &mut Editor<'_>) -> Option<()> {
    let old = editor.mentioned(|operand| !matches!(operand, Operand::Literal(_)))?;
    let new = editor.any_operand().filter(|&new| new != old)?;
    let lines = editor.any_lines();
    substitute(editor, lines, old, new);
    Some(())
}

/// Returns the lines again, with any that it had to add.
fn substitute(
    editor: &mut Editor<'_>,
    mut lines: Range<usize>,
    old: Operand,
    new: Operand,
) -> Range<usize> {
    // A bare list as a condition asks whether it has more, so a number kept there is compared.
    let needs_comparison = editor.is_list(new) && !editor.is_list(old);
    let mut replace =
        |operand: &mut Operand| *operand = if *operand == old { new } else { *operand };
    for index in lines.clone().rev() {
        let before = editor.draft.statements[index].command;
        let mut command = before;
        command.for_each_operand(&mut replace);
        if command == before {
            continue;
        }
        let (first, second) = match command {
            Command::Ops(_) => {
                (only_op(&command).map_or(before, |op| assignment(op.destination, op.value)), None)
            }
            Command::Listen(..) if !new.is_writable() => (before, Some(copy(new, old))),
            Command::Redo(Some(Condition::Nonzero(_))) if needs_comparison => {
                let decrement = assignment(Some(new), Value::Binary(Operator::Sub, new, ONE));
                (
                    decrement,
                    Some(Command::Redo(Some(Condition::Compare(Comparison::Greater, new, ZERO)))),
                )
            }
            Command::Redo(Some(Condition::Nonzero(_)))
                if !new.is_writable() && !editor.is_list(new) =>
            {
                (before, None)
            }
            _ if needs_comparison => (compare_with_zero(command), None),
            _ => (command, None),
        };
        editor.draft.set(index, first);
        if let Some(second) = second {
            editor.draft.insert(index + 1, editor.draft.statements[index].indent, second);
            lines.end += 1;
            if let Command::Redo(_) = second {
                editor.draft.indent(index..index + 1);
            }
        }
    }
    lines
}

fn compare_with_zero(mut command: Command) -> Command {
    if let Command::If(guard) | Command::While(guard) = &mut command
        && let Condition::Nonzero(number) = guard.condition
    {
        *guard = Guard {
            condition: Condition::Compare(Comparison::Equal, number, ZERO),
            ..guard.negated()
        };
    } else if let Some(condition) = command.condition_mut()
        && let Condition::Nonzero(number) = *condition
    {
        // Only right for a number that is never negative, which the oracle will find out.
        *condition = Condition::Compare(Comparison::Greater, number, ZERO);
    }
    command
}

/// Moves what a line computes into the lines that use it.
pub(super) fn inline(editor: &mut Editor<'_>) -> Option<()> {
    let (index, definition) = editor.find(only_op)?;
    let Some(name) = definition.destination else {
        return inline_fetch(editor, index, definition);
    };
    match definition.value {
        Value::Copy(source) => replace_reads(editor, index, name, source),
        Value::Pop(list) | Value::At(list, _) if editor.coin() => {
            replace_reads(editor, index, name, list)
        }
        value => {
            let (user, op) = next_reader(editor, index, name)?;
            editor.draft.set(user, assignment(op.destination, combine(value, name, op.value)?));
            editor.draft.set(index, Command::Empty);
            return Some(());
        }
    }
    if editor.rng.chance(0.8) {
        editor.draft.set(index, assignment(None, definition.value));
    }
    Some(())
}

/// `POP list` and then `SET d list` become `SET d POP list`.
fn inline_fetch(editor: &mut Editor<'_>, index: usize, fetch: Op) -> Option<()> {
    let (Value::Pop(list) | Value::At(list, _)) = fetch.value else {
        return None;
    };
    let (user, op) = next_reader(editor, index, list)?;
    editor.draft.set(user, assignment(op.destination, combine(fetch.value, list, op.value)?));
    editor.draft.set(index, Command::Empty);
    Some(())
}

fn next_reader(editor: &Editor<'_>, after: usize, name: Operand) -> Option<(usize, Op)> {
    let later = editor.draft.statements.iter().enumerate().skip(after + 1);
    later
        .filter_map(|(index, line)| Some((index, only_op(&line.command)?)))
        .find(|&(_, op)| reads(op, name))
}

/// Replaces the reads of `name` below a line, as far as its next write.
fn replace_reads(editor: &mut Editor<'_>, after: usize, name: Operand, source: Operand) {
    let mut replace =
        |operand: &mut Operand| *operand = if *operand == name { source } else { *operand };
    for statement in &mut editor.draft.statements[after + 1..] {
        match (only_op(&statement.command), &mut statement.command) {
            (Some(mut op), command) if reads(op, name) || op.destination == Some(name) => {
                op.value.for_each_operand(&mut replace);
                *command = assignment(op.destination, op.value);
                if op.destination == Some(name) {
                    return;
                }
            }
            (
                _,
                Command::Ops(_) | Command::Listen(..) | Command::Redo(Some(Condition::Nonzero(_))),
            ) => {}
            (_, command) => command.for_each_operand(&mut replace),
        }
    }
}

/// One value for `outer`, in which `name` stands for `inner`.
fn combine(inner: Value, name: Operand, outer: Value) -> Option<Value> {
    use Operator::{Add, Div, Mul, Sub};
    let (first, source, a, second, b) = match (inner, outer) {
        (_, Value::Copy(_)) => return Some(inner),
        (
            Value::Binary(first, source, Operand::Literal(a)),
            Value::Binary(second, left, Operand::Literal(b)),
        ) if left == name => (first, source, a, second, b),
        (Value::Binary(Add, source, a), Value::Binary(Add, _, b)) if source == a && a == b => {
            return Some(Value::Binary(Mul, source, Operand::Literal(3)));
        }
        _ => return None,
    };
    let merge = match (first, second) {
        (Add, Add) | (Sub, Sub) => Add,
        (Add, Sub) | (Sub, Add) => Sub,
        (Div, Div) => Mul,
        _ if first == second => first,
        _ => return None,
    };
    Some(Value::Binary(first, source, Operand::Literal(merge.apply(a, b))))
}

/// Works out what does not depend on the run, and turns sums of a value into products.
pub(super) fn fold(editor: &mut Editor<'_>) -> Option<()> {
    use Operand::Literal;
    let (index, op) = editor.find(only_op)?;
    let value = match op.value {
        Value::Binary(operator, Literal(left), Literal(right)) => {
            Value::Copy(Literal(operator.apply(left, right)))
        }
        Value::Not(Some(Literal(value))) => Value::Copy(Literal(!value)),
        Value::Binary(Operator::Add, left, right) if left == right => {
            Value::Binary(Operator::Mul, left, Literal(2))
        }
        Value::Binary(_, left, Literal(0 | 1)) | Value::Binary(_, Literal(0 | 1), left)
            if editor.coin() =>
        {
            Value::Copy(left)
        }
        Value::Binary(operator, left, right) => Value::Binary(operator, right, left),
        _ => return None,
    };
    editor.draft.set(index, assignment(op.destination, value));
    Some(())
}

/// Gives each op a line, at the same cost, so that the other rewrites can reach it.
pub(super) fn split_ops(editor: &mut Editor<'_>) -> Option<()> {
    let len = editor.draft.statements.len();
    for index in (0..len).rev() {
        if let Command::Ops(ops) = editor.draft.statements[index].command
            && let Some((&last, earlier)) = ops.split_last()
        {
            editor.draft.set(index, single(last));
            earlier.iter().rev().for_each(|&op| editor.draft.insert_before(index, single(op)));
        }
    }
    (editor.draft.statements.len() > len).then(|| editor.rewrite())
}

/// Any write and then a SWP become one `SWP SET`.
pub(super) fn merge_swap(editor: &mut Editor<'_>) -> Option<()> {
    let (index, op) = editor.find(only_op)?;
    editor
        .draft
        .op(index + 1)
        .filter(|next| next.keyword == Keyword::Swp && next.destination == op.destination)?;
    editor.draft.set(index, single(Op { keyword: Keyword::Set, swaps: true, ..op }));
    editor.draft.set(index + 1, Command::Empty);
    Some(())
}
