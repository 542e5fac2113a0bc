//! Guessing what the author of a faulty line meant.

use common::text::quote;

use crate::instructions::foreign;

/// The hint for a word that stands where an instruction should, if it is one of another language.
pub(crate) fn foreign_word(word: &str) -> Option<String> {
    match foreign::redcode(word) {
        Some(advice) => Some(format!("{} is Redcode; in Bluecode, {advice}", quote(word))),
        None => foreign::other(word).map(str::to_owned),
    }
}

/// The hint for a word that may be a label.
pub(crate) fn missing_colon(word: &str) -> String {
    format!("if it is a label, it needs a colon: {}", quote(&format!("{word}:")))
}

/// The hint for the rest of a line, from where it stopped making sense.
pub(super) fn stray_text(rest: &str) -> Option<&'static str> {
    const COMMENT: &str = "a comment starts with `;` or `//`";
    const MODE: &str = "of Redcode's modes only `#` carries over: an address needs no mark, and `*x` reads the number at `x`";
    Some(match rest.as_bytes() {
        [b'`', b'`', b'`', ..] | [b'~', b'~', b'~', ..] => {
            "this is a Markdown fence; delete the line"
        }
        [b'#', ..] | [b'/', b'*', ..] | [b'-', b'-', b' ', ..] | [b'\'', ..] => COMMENT,
        [b'+', b'+', ..] | [b'-', b'-', ..] => {
            "`++` and `--` come after their cell, on a line of their own"
        }
        [b'=' | b'!' | b'<' | b'>', b'=', ..] | [b'<', b'>', ..] | [b'<' | b'>', b' ', ..] => {
            "`IFEQ a b` is the only test, and has no operator between its operands"
        }
        [b'=', ..] => "only `MSET cell = value` has an `=`; `IFEQ a b` has none",
        [b'$' | b'<' | b'>' | b'{' | b'}', ..] => MODE,
        [b'.', b'0'..=b'9', ..] => "numbers are whole",
        [b'.', ..] => {
            "Bluecode has neither Redcode's modifiers nor directives: an instruction works on whole cells"
        }
        [b':', ..] => {
            "a colon comes just after the name of a label, and only where the label is defined"
        }
        [b'[' | b'(', ..] => "there are no brackets or expressions; `*x` reads the number at `x`",
        [b'*' | b'@', b'*' | b'@', ..] => {
            "an operand follows one pointer at most; `COPY` the far cell to a near one first"
        }
        [b'+' | b'-' | b'*' | b'/' | b'%', ..] => {
            "an operand is one number or label, with no arithmetic and no space after its sign or mark; `MSET` calculates"
        }
        _ => return None,
    })
}

/// The hint for a parameter that is not in the manual, if it is one of Core War or of the command.
pub(crate) fn foreign_parameter(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_uppercase().replace('_', "").as_str() {
        "CORESIZE" | "SIZE" => "the number of cells is `BATTLE_SIZE`",
        "MAXPROCESSES" | "PROCESSES" => "the limit on processes is `MAX_FORK`",
        "MAXLENGTH" | "LENGTH" => "the limit on a warrior's length is `MAX_WARLOC`",
        "MINDISTANCE" | "DISTANCE" => "the least distance is `MIN_SPAWN_SEP`",
        "CYCLES" => "the limit on cycles is `MAX_CYCLES`",
        "ROUNDS" => "give it on the command line, as `--rounds`",
        "SEED" => "give it on the command line, as `--seed`",
        "SCHEDULE" => "give it on the command line, as `--schedule`",
        "MEMORYMAP" => "give it on the command line, as `--memory-map`",
        _ => return None,
    })
}
