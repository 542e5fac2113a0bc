//! The names that people try for an opcode, from habits in other languages.

use super::constants;
use super::table::Opcode::{self, *};

/// Words that are neither the end of an opcode's name nor its short name on screen.
const SYNONYMS: &[(&str, &[Opcode])] = &[
    ("PLUS", &[AlchemyAdd]),
    ("MINUS SUBTRACT", &[AlchemySub]),
    ("TIMES MULT MULTIPLY", &[AlchemyMul]),
    ("DIVIDE", &[AlchemyDiv]),
    ("% REM MODULO REMAINDER", &[AlchemyMod]),
    ("NEGATE", &[AlchemyNeg]),
    ("^ ** POWER", &[AlchemyPow]),
    ("! NOT ZERO", &[RuneIsZero]),
    ("= == != EQ EQUAL EQUALS", &[AlchemySub, RuneIsZero]),
    ("GTR GREATER", &[RuneGt]),
    ("< LT LESS", &[InvSwap, RuneGt]),
    ("& &&", &[RuneAnd]),
    ("DUPLICATE", &[InvClone]),
    ("2DUP", &[InvClone2]),
    ("POP DISCARD", &[InvDrop]),
    ("ROTATE", &[InvRot]),
    ("PRINT PRINTLN ECHO SAY PUTS OUT OUTPUT", &[ProphecyNum, ProphecyStr, ProphecyChar]),
    ("EMIT PUTC PUTCHAR", &[ProphecyChar]),
    ("JMP JUMP", &[RitualWarp]),
    ("IF BRANCH", &[RitualIfZero, RitualIfPos]),
    ("JZ", &[RitualIfZero]),
    ("FOR REPEAT WHILE", &[RitualCycle]),
    ("GOSUB", &[RitualInvoke]),
    ("RANDOM RND", &[RitualChaos]),
    ("STOP EXIT QUIT", &[Cataclysm]),
    ("NOP NOOP", &[Meditate]),
    ("STORE LET", &[Bind]),
    ("LOAD", &[Fetch]),
    ("SPAWN", &[Fork]),
    ("SLEEP", &[AwaitOmen]),
    ("REVERSE", &[Mirror]),
];

/// Whether `word` is what follows the first `_` of a name, as `ADD` is of `ALCHEMY_ADD`.
fn is_short_for(word: &str, name: &str) -> bool {
    name.split_once('_').is_some_and(|(_, rest)| rest.eq_ignore_ascii_case(word))
}

/// The opcodes that someone who writes this word, in any case, is likely to mean.
pub(crate) fn opcodes_meant_by(word: &str) -> Vec<Opcode> {
    let is_word = |name: &str| name.eq_ignore_ascii_case(word);
    if let Some((_, opcodes)) = SYNONYMS.iter().find(|(words, _)| words.split(' ').any(is_word)) {
        return opcodes.to_vec();
    }
    let is_meant = |opcode: &Opcode| {
        is_word(opcode.name()) || is_short_for(word, opcode.name()) || is_word(opcode.glyph())
    };
    Opcode::ALL.iter().copied().filter(is_meant).collect()
}

/// The constant that someone who writes this word, in any case, is likely to mean.
pub(crate) fn constant_meant_by(word: &str) -> Option<&'static str> {
    let has_family = |name: &str| name.starts_with("ROLE_") || name.starts_with("EVENT_");
    constants::all().map(|(name, _)| name).find(|name| {
        name.eq_ignore_ascii_case(word)
            || (has_family(name) && is_short_for(word, name))
            || name.strip_suffix("_VALUE").or(name.strip_suffix("_TILE")) == Some(word)
    })
}

/// A hint that names the opcodes or the constant behind a word from elsewhere.
pub(crate) fn hint_for(word: &str) -> Option<String> {
    let names: Vec<_> = opcodes_meant_by(word).iter().map(|opcode| opcode.name()).collect();
    match names[..] {
        [] => constant_meant_by(word).map(|name| format!("did you mean `{name}`?")),
        [name] => Some(format!("did you mean `{name}`?")),
        ["ALCHEMY_SUB", second] => Some(format!("`ALCHEMY_SUB {second}` tests for equal values")),
        ["INV_SWAP", second] => Some(format!("`INV_SWAP {second}` tests for less than")),
        [ref others @ .., last] => {
            Some(format!("did you mean `{}` or `{last}`?", others.join("`, `")))
        }
    }
}
