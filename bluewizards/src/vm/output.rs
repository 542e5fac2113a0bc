//! What the PROPHECY opcodes print.

use super::wizard::Stack;

pub(super) fn number(output: &mut String, value: i64) {
    // `write!` takes several times as long, which shows in a loop that prints.
    let (mut digits, mut count, mut rest) = ([0; 20], 0, value.unsigned_abs());
    while rest > 0 || count == 0 {
        digits[count] = (rest % 10) as u8;
        (count, rest) = (count + 1, rest / 10);
    }
    if value < 0 {
        output.push('-');
    }
    output.extend(digits[..count].iter().rev().map(|&digit| char::from(b'0' | digit & 0xf)));
}

#[inline]
pub(super) fn character(output: &mut String, code: i64) {
    if let Some(character) = u32::try_from(code).ok().and_then(char::from_u32) {
        output.push(character);
    }
}

/// Pops a count and prints that many characters, or does nothing if there are fewer.
pub(super) fn string(output: &mut String, stack: &mut Stack) -> Option<()> {
    let (&count, beneath) = stack.values().split_last()?;
    let first = beneath.len().checked_sub(count.try_into().ok()?)?;
    beneath[first..].iter().for_each(|&code| character(output, code));
    stack.set_len(first);
    Some(())
}
