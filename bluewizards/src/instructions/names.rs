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
    ("GTR GREATER", &[RuneGt]),
    ("COMPARE CMP", &[RuneGt, RuneIsZero]),
    ("& &&", &[RuneAnd]),
    ("DUPLICATE", &[InvClone]),
    ("2DUP", &[InvClone2]),
    ("POP DISCARD", &[InvDrop]),
    ("ROTATE", &[InvRot]),
    ("PRINT PRINTLN ECHO SAY PUTS OUT OUTPUT", &[ProphecyNum, ProphecyStr, ProphecyChar]),
    ("STRING TEXT", &[ProphecyStr]),
    ("EMIT PUTC PUTCHAR", &[ProphecyChar]),
    ("JMP JUMP", &[RitualWarp]),
    ("IF BRANCH", &[RitualIfZero, RitualIfPos]),
    ("JZ", &[RitualIfZero]),
    ("FOR REPEAT WHILE", &[RitualCycle]),
    ("GOSUB FUNCTION", &[RitualInvoke]),
    ("RANDOM RND", &[RitualChaos]),
    ("STOP EXIT QUIT", &[Cataclysm]),
    ("NOP NOOP", &[Meditate]),
    ("STORE LET", &[Bind]),
    ("LOAD", &[Fetch]),
    ("SPAWN THREAD", &[Fork]),
    ("MESSAGE LETTER MAIL", &[SendOwl, ScreamOwl]),
    ("SLEEP", &[AwaitOmen]),
    ("REVERSE", &[Mirror]),
];

/// The comparisons that take several opcodes, and what each tests for.
const COMPARISONS: &[(&str, &[Opcode], &str)] = &[
    ("= == EQ EQUAL EQUALS", &[AlchemySub, RuneIsZero], "equal values"),
    ("!= <> NE", &[AlchemySub, RuneIsZero, RuneIsZero], "unequal values"),
    ("< LT LESS", &[InvSwap, RuneGt], "less than"),
    ("<= LE", &[RuneGt, RuneIsZero], "less than or equal"),
    (">= GE", &[InvSwap, RuneGt, RuneIsZero], "greater than or equal"),
];

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

fn comparison(word: &str) -> Option<(&'static [Opcode], &'static str)> {
    let &(_, opcodes, meaning) = COMPARISONS.iter().find(|(words, ..)| is_among(word, words))?;
    Some((opcodes, meaning))
}

/// Whether `word` is what follows the first `_` of a name, as `ADD` is of `ALCHEMY_ADD`.
fn is_short_for(word: &str, name: &str) -> bool {
    name.split_once('_').is_some_and(|(_, rest)| rest.eq_ignore_ascii_case(word))
}

/// The opcodes that someone who writes this word, in any case, is likely to mean.
pub(crate) fn opcodes_meant_by(word: &str) -> Vec<Opcode> {
    let synonym = SYNONYMS.iter().find(|(words, _)| is_among(word, words));
    if let Some(opcodes) = synonym.map(|entry| entry.1).or(comparison(word).map(|entry| entry.0)) {
        return opcodes.to_vec();
    }
    let is_word = |name: &str| name.eq_ignore_ascii_case(word);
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
    let names = |opcodes: &[Opcode]| opcodes.iter().map(|opcode| opcode.name()).collect::<Vec<_>>();
    if let Some((opcodes, meaning)) = comparison(word) {
        return Some(format!("`{}` tests for {meaning}", names(opcodes).join(" ")));
    }
    let mut meant = Vec::from_iter(constant_meant_by(word));
    meant.extend(names(&opcodes_meant_by(word)));
    Some(match meant.split_last()? {
        (only, []) => format!("did you mean `{only}`?"),
        (last, others) => format!("did you mean `{}` or `{last}`?", others.join("`, `")),
    })
}

#[cfg(test)]
mod tests {
    use super::hint_for;

    #[test]
    fn a_hint_names_all_that_a_word_could_mean() {
        let hint = |word| hint_for(word).unwrap();
        assert_eq!(hint("TREE"), "did you mean `TREE_VALUE`, `HARVEST_TREE` or `PLANT_TREE`?");
        assert_eq!(hint("<="), "`RUNE_GT RUNE_ISZERO` tests for less than or equal");
        assert_eq!(hint("!="), "`ALCHEMY_SUB RUNE_ISZERO RUNE_ISZERO` tests for unequal values");
    }
}
