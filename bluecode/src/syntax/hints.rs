//! Guessing what the author of a faulty line meant.

use common::Diagnostic;
use common::text::quote;

use crate::instructions::{Mnemonic, foreign};

/// The hint for a word that stands where an instruction should, if it is one of another language.
pub(super) fn foreign_word(word: &str) -> Option<String> {
    match foreign::redcode(word) {
        Some(advice) => Some(format!("{} is Redcode; in Bluecode, {advice}", quote(word))),
        None => foreign::other(word).map(str::to_owned),
    }
}

/// The error for a word from a draft of the language.
pub(super) fn retired_word(word: &str) -> Option<Diagnostic> {
    let advice = foreign::retired(word)?;
    Some(Diagnostic::error(format!("{} is not in B2511; {advice}", quote(word))))
}

/// The error for a name that is not defined. One `alone` on its line may be a misspelt instruction.
pub(crate) fn unknown_name(name: &str, alone: bool, mut known: Vec<&str>) -> Diagnostic {
    if let Some(error) = retired_word(name) {
        return error;
    }
    let what = if alone { "instruction or label" } else { "label" };
    let error = Diagnostic::error(format!("unknown {what} {}", quote(name)));
    known.extend(Mnemonic::names().map(|name| name as &str));
    let hint = match alone {
        true => foreign_word(name),
        false => core_war_parameter(name).map(str::to_owned),
    };
    let error = match hint {
        Some(hint) => error.with_hint(hint),
        None => error.with_suggestion(name, known),
    };
    if alone && (error.hints().is_empty() || name.contains(char::is_lowercase)) {
        return error.with_hint(missing_colon(name));
    }
    if error.hints().is_empty() {
        let (label, constant) = (format!("{name}:"), format!("{name} EQU value"));
        let (label, constant) = (quote(&label), quote(&constant));
        return error
            .with_hint(format!("write {label} before a cell, or {constant} for a constant"));
    }
    error
}

/// The hint for a word that may be a label.
pub(super) fn missing_colon(word: &str) -> String {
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
        [b'[', ..] => "there are no square brackets; `*x` reads the number at `x`",
        [b')', ..] => "no bracket is open here",
        [b'*' | b'@', b'*' | b'@', ..] => {
            "an operand follows one pointer at most; `COPY` the far cell to a near one first"
        }
        [b'+' | b'-' | b'*' | b'/' | b'%', ..] => {
            "a sign or a mark has no space after it, and an operator has one on both sides or on neither"
        }
        _ => return None,
    })
}

/// The hint for a parameter by its name in Core War.
fn core_war_parameter(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_uppercase().replace('_', "").as_str() {
        "CORESIZE" => "the number of cells is `BATTLE_SIZE`",
        "MAXPROCESSES" => "the limit on processes is `MAX_FORK`",
        "MAXLENGTH" => "the limit on a warrior's length is `MAX_WARLOC`",
        "MINDISTANCE" => "the least distance is `MIN_SPAWN_SEP`",
        _ => return None,
    })
}

/// The hint for a parameter that is not in the manual, if it is one of Core War or of the command.
pub(crate) fn foreign_parameter(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_uppercase().replace('_', "").as_str() {
        "SIZE" => return core_war_parameter("CORESIZE"),
        "PROCESSES" => return core_war_parameter("MAXPROCESSES"),
        "LENGTH" => return core_war_parameter("MAXLENGTH"),
        "DISTANCE" => return core_war_parameter("MINDISTANCE"),
        "CYCLES" => "the limit on cycles is `MAX_CYCLES`",
        "ROUNDS" => "give it on the command line, as `--rounds`",
        "SEED" => "give it on the command line, as `--seed`",
        "SCHEDULE" => "give it on the command line, as `--schedule`",
        "MEMORYMAP" => "give it on the command line, as `--memory-map`",
        _ => return core_war_parameter(name),
    })
}
