//! What the PROPHECY opcodes print.

use std::fmt::Write;

use super::wizard::Stack;

pub(super) fn number(output: &mut String, value: i64) {
    // Writing to a string cannot fail.
    _ = write!(output, "{value}");
}

pub(super) fn character(output: &mut String, code: i64) {
    output.extend(u32::try_from(code).ok().and_then(char::from_u32));
}

/// Pops a count and prints that many characters, or does nothing if there are fewer.
pub(super) fn string(output: &mut String, stack: &mut Stack) -> Option<()> {
    let (&count, beneath) = stack.values().split_last()?;
    let first = beneath.len().checked_sub(count.try_into().ok()?)?;
    beneath[first..].iter().for_each(|&code| character(output, code));
    stack.set_len(first);
    Some(())
}
