//! Working out which inputs the rules can tell apart.

use std::collections::BTreeSet;

use crate::compile::{Address, NOWHERE, Op, Rules};
use crate::input::Input;
use crate::instructions::{Word, keys};
use crate::level::Level;
use crate::value::Message;

/// One input of each kind: every key that the code singles out, one that it does not, and any clicks.
pub(super) fn inputs_that_matter(level: &Level) -> Vec<Input> {
    let rules = level.program.rules();
    let named = || keys().map(|(code, _)| code);
    let codes: Vec<u8> = match singled_out(rules) {
        None => named().collect(),
        Some(special) => {
            let is_special = |code: &u8| special.contains(&u32::from(*code));
            let ordinary = [b' '].into_iter().chain(named()).find(|code| !is_special(code));
            ordinary.into_iter().chain(named().filter(is_special)).collect()
        }
    };
    let cells = (1..=level.height).flat_map(|y| (1..=level.width).map(move |x| (x, y)));
    let clicks =
        cells.filter(|_| rules.options.allows_clicks).filter_map(|(x, y)| Input::click(x, y));
    codes.into_iter().filter_map(Input::key).chain(clicks).collect()
}

/// The codes that have key blocks or that a key is compared with, unless the code does more with keys.
fn singled_out(rules: &Rules) -> Option<BTreeSet<u32>> {
    let has_block =
        |code: &u32| rules.key_tables.iter().any(|table| table.blocks[*code as usize] != NOWHERE);
    let mut codes: BTreeSet<u32> = (0..256).filter(has_block).collect();
    let has_key_in_arg1 = code_reached_by_keys(rules);
    for (address, op) in rules.code.iter().enumerate() {
        match *op {
            Op::Word(Word::Key, form) if form.comma => return None,
            Op::Word(Word::Key, _) => {}
            Op::Argument(0) if has_key_in_arg1[address] => {}
            Op::Word(Word::Target, _) if has_key_in_arg1[address] => return None,
            _ => continue,
        }
        codes.extend(compared_with(rules, &rules.code[address + 1..])?);
    }
    Some(codes)
}

/// The numbers that some code compares the top value with, if that is all it does with it.
fn compared_with(rules: &Rules, code: &[Op]) -> Option<Vec<u32>> {
    match *code {
        [Op::Push(value), Op::Identical(_) | Op::Word(Word::Equal | Word::NotEqual, _), ..] => {
            Some(vec![value.bits()])
        }
        [Op::Case(index), ..] => {
            Some(rules.cases[index as usize].cases.iter().map(|case| case.0.bits()).collect())
        }
        _ => None,
    }
}

/// For each instruction, whether it can run with a key in Arg1 that has no block of its own.
fn code_reached_by_keys(rules: &Rules) -> Vec<bool> {
    let mut pending: Vec<Address> =
        rules.concrete_classes().filter_map(|(id, _)| rules.handler(id, Message::KEY)).collect();
    if rules.code.iter().any(|op| matches!(op, Op::Word(Word::Quiz, form) if form.comma)) {
        // `,Quiz` can send the key to the control object as any message.
        pending.extend(rules.control.iter().flat_map(|&control| {
            rules.class(control).handlers.addresses().chain(rules.defaults.addresses())
        }));
    }
    let mut is_reached = vec![false; rules.code.len()];
    while let Some(address) = pending.pop() {
        if std::mem::replace(&mut is_reached[address as usize], true) {
            continue;
        }
        let op = rules.code[address as usize];
        pending.extend(op.target());
        match op {
            Op::Exec { .. } | Op::Word(Word::FindConnection, _) => {
                return vec![true; rules.code.len()];
            }
            Op::Dispatch(table) => pending.push(rules.key_tables[table as usize].others),
            Op::Super { parent, .. } => pending.extend(rules.class(parent).handlers.addresses()),
            Op::Pattern(index) => pending.extend(rules.patterns[index as usize].calls()),
            Op::Case(index) => pending.extend(rules.cases[index as usize].targets()),
            _ => {}
        }
        if !matches!(op, Op::Return | Op::Jump(_) | Op::Dispatch(_)) {
            pending.push(address + 1);
        }
    }
    is_reached
}
