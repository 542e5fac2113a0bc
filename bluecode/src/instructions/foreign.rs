//! Words that are not Bluecode but are often written in it, each with what to write instead.

/// Words from drafts of the language.
const RETIRED: &[(&str, &str)] = &[
    ("OPER", "`MSET` replaces it"),
    ("EVAL", "`IFEQ` replaces it"),
    ("KILL", "a data cell such as `0` replaces it"),
    ("OPEX", "nothing replaces it"),
];

/// The words of Core War's Redcode that Bluecode lacks. A row may have several words.
const REDCODE: &[(&str, &str)] = &[
    ("DAT", "a number alone on its line, such as `0`, is data"),
    ("MOV", "write `COPY to from`, which takes its destination first"),
    ("ADD", "write `MSET cell += value`"),
    ("SUB", "write `MSET cell -= value`"),
    ("MUL", "write `MSET cell *= value`"),
    ("DIV", "write `MSET cell /= value`"),
    ("MOD", "write `MSET cell %= value`"),
    ("JMP", "write `JUMP to`"),
    ("JMZ", "write `IFEQ *cell 0`, and then `JUMP to`"),
    ("JMN", "write `IFEQ *cell 0`, `JUMP 2`, and then `JUMP to`"),
    ("DJN", "write `MSET cell --`, `IFEQ *cell 0`, `JUMP 2`, and then `JUMP to`"),
    ("SPL", "write `FORK at`"),
    ("SNE", "write `IFEQ a b`, which also skips a cell if the two differ"),
    ("CMP SEQ", "`IFEQ a b` does the opposite: it skips a cell if the two differ"),
    ("SLT", "`IFEQ` is the only test, and it tests for equality"),
    ("NOP", "write `WAIT 1`"),
    ("LDP STP PIN", "there is no P-space, and nothing lasts from one round to the next"),
    ("ORG END", "leave it out: a warrior starts at its first instruction, which may be a `JUMP`"),
];

/// Words from other assembly languages, and plain words for what an instruction does.
const OTHERS: &[(&str, &str)] = &[
    ("GOTO GO BRA BR", "write `JUMP to`"),
    ("CALL RET RETURN", "there are no calls; `JUMP *cell` goes to an offset that is kept as data"),
    ("SPLIT SPAWN CLONE", "write `FORK at`"),
    ("MOVE BOMB", "write `COPY to from`"),
    ("FIRE SHOOT LASER", "write `BEAM power`"),
    ("SLEEP DELAY PAUSE NOOP", "write `WAIT steps`"),
    ("SET LET STORE LOAD", "write `MSET cell = value`"),
    ("INC INCR", "write `MSET cell ++`"),
    ("DEC DECR", "write `MSET cell --`"),
    (
        "IF IFNE IFLT IFGT JE JEQ JNE JZ JNZ BEQ BNE SCAN",
        "`IFEQ a b` is the only test: it runs the next cell only if the two are equal",
    ),
    ("DATA DB DW WORD", "a number alone on its line, such as `0`, is data"),
    ("EQU CONST DEFINE", "a constant is written `name EQU value`"),
    ("FOR ROF REPEAT REPT ENDR ENDFOR", "a block starts with `FOR count` and ends with `ROF`"),
    ("HALT HLT STOP EXIT DIE", "a process dies at `WAIT 0`, or at a data cell such as `0`"),
];

fn advice_in(table: &[(&str, &'static str)], word: &str) -> Option<&'static str> {
    let has_word = |words: &str| words.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    table.iter().find(|(words, _)| has_word(words)).map(|&(_, advice)| advice)
}

/// What to write instead of a word that is no longer in the language.
pub(crate) fn retired(word: &str) -> Option<&'static str> {
    advice_in(RETIRED, word)
}

/// What to write instead of a word of Redcode.
pub(crate) fn redcode(word: &str) -> Option<&'static str> {
    advice_in(REDCODE, word)
}

/// What to write instead of any other word that is often taken for an instruction.
pub(crate) fn other(word: &str) -> Option<&'static str> {
    advice_in(OTHERS, word)
}
