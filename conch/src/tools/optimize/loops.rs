//! Rewrites between the forms of loops and branches, which are priced differently.

use std::ops::Range;

use super::draft::{INDENT, assignment, only_op};
use super::editor::Editor;
use crate::instructions::{Comparison, Operand};
use crate::syntax::{Command, Condition, Guard, Op, Statement, Value};

/// A condition that holds when the guard does, since LOOP and REDO have no negated form. Where
/// there is no exact one it guesses, and the oracle decides.
fn as_condition(editor: &mut Editor<'_>, guard: Guard) -> Option<Condition> {
    use Comparison::{Equal, Greater, Less};
    use Operand::Literal;
    Some(match guard.condition {
        condition if guard.wanted => condition,
        Condition::Nonzero(number) => Condition::Compare(Equal, number, Literal(0)),
        Condition::Compare(Less, left, Literal(bound)) => {
            Condition::Compare(Greater, left, Literal(bound.checked_sub(1)?))
        }
        Condition::Compare(Greater, left, Literal(bound)) => {
            Condition::Compare(Less, left, Literal(bound.checked_add(1)?))
        }
        Condition::Compare(Equal, left, Literal(0)) if !editor.is_list(left) && editor.coin() => {
            Condition::Nonzero(left)
        }
        Condition::Compare(_, left, right) => {
            Condition::Compare(editor.any(&[Greater, Less])?, left, right)
        }
    })
}

/// A loop of either kind, by its lines.
struct Loop {
    head: usize,
    body: Range<usize>,
    /// A `REDO IF` loop has none.
    redo: Option<usize>,
}

fn any_loop(editor: &mut Editor<'_>) -> Option<Loop> {
    let (head, is_while) = editor.find(|command| match command {
        Command::While(_) => Some(true),
        Command::Loop(_) => Some(false),
        _ => None,
    })?;
    let block = editor.draft.block(head);
    if is_while {
        return Some(Loop { head, body: block, redo: None });
    }
    let statements = &editor.draft.statements;
    let is_redo = |index: &usize| matches!(statements[*index].command, Command::Redo(_));
    let after = (block.end..statements.len())
        .take_while(|&index| statements[index].indent >= statements[head].indent);
    let redo = after.chain([block.end - 1]).find(is_redo)?;
    Some(Loop { head, body: head + 1..redo, redo: Some(redo) })
}

/// Makes it `LOOP top ... REDO foot`.
fn reshape(editor: &mut Editor<'_>, found: &Loop, top: Option<Condition>, foot: Option<Condition>) {
    editor.draft.set(found.head, Command::Loop(top));
    match found.redo {
        Some(redo) => editor.draft.set(redo, Command::Redo(foot)),
        None => editor.draft.insert(
            found.body.end,
            editor.draft.statements[found.head].indent,
            Command::Redo(foot),
        ),
    }
}

/// A loop that tests at its foot runs at least once, which may need a test around it.
fn perhaps_guard(editor: &mut Editor<'_>, found: &Loop, condition: Condition) {
    if editor.coin() {
        editor.draft.insert_before(found.head, Command::Loop(Some(condition)));
        editor.draft.indent(found.head + 1..found.body.end + 2);
    }
}

/// `REDO IF` tests at both ends of every turn; `LOOP` tests once.
pub(super) fn while_to_loop(editor: &mut Editor<'_>) -> Option<()> {
    let found = any_loop(editor)?;
    let Command::While(guard) = editor.draft.statements[found.head].command else {
        return None;
    };
    let condition = as_condition(editor, guard)?;
    reshape(editor, &found, Some(condition), None);
    Some(())
}

/// Moves a loop's test between its top and its foot, where a comparison is a cycle cheaper.
pub(super) fn move_test(editor: &mut Editor<'_>) -> Option<()> {
    let found = any_loop(editor)?;
    let condition = match editor.draft.statements[found.head].command {
        Command::While(guard) => as_condition(editor, guard)?,
        Command::Loop(Some(condition)) => condition,
        _ => {
            let Command::Redo(foot) = editor.draft.statements[found.redo?].command else {
                return None;
            };
            reshape(editor, &found, foot, None);
            return Some(());
        }
    };
    let foot = match condition {
        Condition::Nonzero(number) if !editor.is_list(number) => {
            Condition::Compare(Comparison::Greater, number, Operand::Literal(0))
        }
        _ => condition,
    };
    reshape(editor, &found, None, Some(foot));
    perhaps_guard(editor, &found, condition);
    Some(())
}

/// Lets a list drive a loop, which is free, in place of an index or a sentinel.
pub(super) fn drain_list(editor: &mut Editor<'_>) -> Option<()> {
    let found = any_loop(editor)?;
    let fetch_at = |index: usize| match only_op(&editor.draft.statements[index].command)? {
        op @ Op { value: Value::Pop(list) | Value::At(list, _), .. } => {
            Some((index, op.destination, list))
        }
        _ => None,
    };
    let fetches: Vec<_> = found.body.clone().filter_map(fetch_at).collect();
    let before: Vec<_> = (0..found.head).filter_map(fetch_at).collect();
    let (index, destination, list) = editor.any(&fetches)?;
    let pop = assignment(destination, Value::Pop(list));
    reshape(editor, &found, Some(Condition::Nonzero(list)), None);

    // A loop that fetches ahead has a first fetch above it. The two become one, at the top.
    match before.iter().rfind(|&&(_, _, primed)| primed == list).filter(|_| editor.rng.chance(0.7))
    {
        Some(&(priming, ..)) => {
            editor.draft.set(priming, Command::Empty);
            editor.draft.set(index, Command::Empty);
            editor.draft.insert(
                found.body.start,
                editor.draft.statements[found.body.start].indent,
                pop,
            );
        }
        None => editor.draft.set(index, pop),
    }
    Some(())
}

/// Lets REDO do the counting, in place of a line of the body.
pub(super) fn count_down(editor: &mut Editor<'_>) -> Option<()> {
    let found = any_loop(editor)?;
    let counter = editor.mentioned(Operand::is_writable)?;
    let is_step = |index: &usize| {
        matches!(
            editor.draft.op(*index).map(|op| op.value),
            Some(Value::Binary(_, _, Operand::Literal(1)))
        )
    };
    let steps: Vec<usize> = found.body.clone().filter(is_step).collect();
    let step = editor.any(&steps)?;
    editor.draft.set(step, Command::Empty);
    let counter = Condition::Nonzero(counter);
    reshape(editor, &found, None, Some(counter));
    perhaps_guard(editor, &found, counter);
    Some(())
}

fn any_if(editor: &mut Editor<'_>) -> Option<(usize, Guard)> {
    editor.find(|command| match *command {
        Command::If(guard) => Some(guard),
        _ => None,
    })
}

/// A LOOP without a REDO is an IF that costs a cycle less.
pub(super) fn if_to_loop(editor: &mut Editor<'_>) -> Option<()> {
    let (index, guard) = any_if(editor)?;
    let condition = as_condition(editor, guard)?;
    editor.draft.set(index, Command::Loop(Some(condition)));
    Some(())
}

/// A JUMP, with the line of its label and its condition.
fn any_jump(editor: &mut Editor<'_>) -> Option<(usize, usize, Option<Condition>)> {
    let (index, (label, condition)) = editor.find(|command| match *command {
        Command::Jump(label, condition) => Some((label, condition)),
        _ => None,
    })?;
    let mut statements = editor.draft.statements.iter();
    let target = statements.position(|line| line.label.is_some_and(|own| own.id == label.id))?;
    Some((index, target, condition))
}

/// A conditional jump forward becomes a block.
pub(super) fn jump_to_block(editor: &mut Editor<'_>) -> Option<()> {
    let (index, target, condition) =
        any_jump(editor).filter(|(index, target, _)| target > index)?;
    editor.draft.set(index, Command::If(Guard::when(condition?).negated()));
    editor.draft.indent(index + 1..target);
    Some(())
}

/// A jump back becomes a REDO, whose comparison is a cycle cheaper.
pub(super) fn jump_to_loop(editor: &mut Editor<'_>) -> Option<()> {
    let (index, target, condition) =
        any_jump(editor).filter(|(index, target, _)| target < index)?;
    if let Some(Condition::Nonzero(operand)) = condition
        && !editor.is_list(operand)
    {
        return None;
    }
    editor.draft.set(index, Command::Redo(condition));
    if editor.draft.statements[index].indent > editor.draft.statements[target].indent {
        editor.draft.statements[index].indent -= INDENT;
    }
    if !matches!(editor.draft.statements[target].command, Command::Loop(_)) {
        editor.draft.insert_before(target, Command::Loop(None));
        editor.draft.indent(target + 1..index + 1);
    }
    Some(())
}

/// An IF over a single JUMP becomes the jump's condition.
pub(super) fn merge_jump(editor: &mut Editor<'_>) -> Option<()> {
    let (head, guard) = any_if(editor)?;
    let [Statement { command: Command::Jump(label, None), .. }] =
        editor.draft.statements[editor.draft.block(head)]
    else {
        return None;
    };
    let condition = as_condition(editor, guard)?;
    editor.draft.set(head, Command::Jump(label, Some(condition)));
    editor.draft.set(head + 1, Command::Empty);
    Some(())
}

/// Of two IFs in a row, the second block may run first and always, for the other to overrule.
pub(super) fn drop_else(editor: &mut Editor<'_>) -> Option<()> {
    let (first, _) = any_if(editor)?;
    let second = editor.draft.block(first).end;

    editor.draft.statements.get(second).filter(|line| matches!(line.command, Command::If(_)))?;
    let (end, indent) = (editor.draft.block(second).end, editor.draft.statements[first].indent);
    editor.draft.set(second, Command::Empty);
    for line in &mut editor.draft.statements[second..end] {
        line.indent = line.indent.saturating_sub(INDENT).max(indent);
    }
    editor.draft.statements[first..end].rotate_left(second - first);
    Some(())
}
