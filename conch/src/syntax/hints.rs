//! Advice on a faulty line, which names what the writer most likely meant.

use std::collections::HashSet;

use common::text::quote;
use common::{Diagnostic, Location, Source};

use super::commands::is_label;
use super::error::{Problem, SyntaxError, error_at};
use super::tree::{Command, Tree};
use crate::instructions::{INSTRUCTIONS, Keyword, ListName, Operand, Register};

const OPERANDS: &str = "an operand is a number, X, Y, Z, XC, YC, ZC, LISTX, LISTY, LISTZ, \
                        or ARG, LIST, DAT or OUT with a number from 0 to 99";

/// Words and signs of other languages, with Conch's way. A sign comes before those that it starts with.
#[rustfmt::skip]
const FOREIGN: &[(&str, &str)] = &[
    (">= => ≥ GE GEQ GTE", "there is no \"at least\": write `IFN a LSR b`, or GTR with one less"),
    ("<= =< ≤ LE LEQ LTE", "there is no \"at most\": write `IFN a GTR b`, or LSR with one more"),
    ("!= <> ≠ NE NEQ", "there is no \"not equal\": write `IFN a EQL b`"),
    ("<< >> SHL SHR", "there are no shifts: use MUL or DIV with a power of 2"),
    ("&& ||", "a condition is one test: nest two IFs for both, or use two JUMPs for either"),
    ("> GT GREATER", "\"greater than\" is written `a GTR b`"),
    ("< LT LESS", "\"less than\" is written `a LSR b`"),
    ("== EQ EQU EQUAL EQUALS", "\"equals\" is written `a EQL b`"),
    ("=", "assign with `SET d v`, and compare with `a EQL b`"),
    ("/* # ; REM NOTE", "a comment starts with `//`"),
    ("++ INC", "add 1 with `INCR d`"),
    ("-- DEC", "subtract 1 with `DECR d`"),
    ("+ ADDI PLUS", "add with `ADD d v` or `SET d ADD a b`; a positive number has no sign"),
    ("- SUBI MINUS", "subtract with `SUB d v` or `SET d SUB a b`; a minus sign touches its digits"),
    ("* × MULI", "multiply with `MUL d v` or `SET d MUL a b`"),
    ("/ ÷ DIVI", "divide with `DIV d v` or `SET d DIV a b`; a comment starts with `//`"),
    ("% MOD MODI", "there is no remainder: for X modulo Y write `SET Z DIV X Y`, `MUL Z Y`, `SUB X Z`"),
    ("& | ^ ~", "the bitwise ops are AND, OR, XOR and NOT"),
    ("!", "IFN runs its block when the condition is false"),
    ("NEG", "negate with `MUL d -1`"),
    (",", "separate operands with spaces"),
    ("( )", "there are no brackets: an op takes the operands that follow it"),
    ("[ ]", "read a list at an index with `AT d list i`"),
    ("{ } THEN DO BEGIN", "a block is the lines indented under its head"),
    ("\" '", "there is no text: every value is a 32-bit integer"),
    (".", "every number is a whole one"),
    ("MOV MOVE COPY LET LOAD STORE", "assign with `SET d v`, the destination first"),
    ("JMP GOTO JEZ JNZ JGZ JLZ JZ TJMP FJMP", "jump with `JUMP label`, or `JUMP label c` for a condition"),
    ("MARK LABEL", "a label is a name and a colon at the start of a line, such as `TOP:`"),
    ("WHILE UNTIL FOR REPEAT NEXT", "a loop is `LOOP c`, its block, and `REDO`; `REDO d` counts d down"),
    ("BREAK", "leave a loop by a JUMP to a label after it"),
    ("CONTINUE", "REDO goes back to its LOOP, and a loop may have several"),
    ("ELSE ELIF", "there is no ELSE; use IFN, or JUMP over the other case"),
    ("RETURN HALT STOP EXIT", "end the thread with `RET`, or `RET v` for a result"),
    ("CALL DEF FUNC FUNCTION", "there are no calls: each file is one function, with ARG0, ARG1 and RET"),
    ("PRINT OUT OUTPUT WRITE", "nothing prints: append with `SET OUT0 v`, or give a result with `RET v`"),
    ("IN INPUT READ", "inputs are arguments and lists: read ARG0, or `POP d DAT0`"),
    ("PUSH APPEND", "append with `SET list v`"),
    ("LEN LENGTH", "a list has no length to read; `LOOP list` runs while it has values left"),
    ("LISTEN RECV RECEIVE", "receive with `LSTN channel d`"),
    ("SWAP SAV", "`SWP X` exchanges X and its cache, and every write saves the old value there"),
    ("DUP DROP", "there is no stack: copy a value with `SET d v`"),
    ("NOP PASS", "the op that does nothing is `NOOP`"),
];

/// Turns the errors of one source into diagnostics.
pub(crate) struct Advisor<'a> {
    source: &'a Source,
    tree: &'a Tree,
    defined: Vec<&'a str>,
    jumped_to: HashSet<&'a str>,
}

impl<'a> Advisor<'a> {
    pub(crate) fn new(source: &'a Source, tree: &'a Tree) -> Self {
        let (mut defined, mut jumped_to) = (Vec::new(), HashSet::new());
        for statement in &tree.statements {
            defined.extend(statement.label.map(|label| &*tree.labels[label.id]));
            if let Command::Jump(label, _) = statement.command {
                jumped_to.insert(&*tree.labels[label.id]);
            }
        }
        Self { source, tree, defined, jumped_to }
    }

    pub(crate) fn diagnose(&self, SyntaxError { span, problem }: SyntaxError) -> Diagnostic {
        let place = self.source.locate(span);
        let word = place.text();
        let error = error_at(self.source, span, problem.message(&quote(word)));
        if problem == Problem::RedoWithoutLoop
            && let Some(label) = self.loop_label_above(&place)
        {
            return error
                .with_note("with its colon this is a label, and not a loop", label)
                .with_hint("write `LOOP` without the colon");
        }
        if let Some(hint) = self.hint(problem, &place) {
            return error.with_hint(hint);
        }
        let keywords = INSTRUCTIONS.iter().map(|entry| entry.name);
        match problem {
            Problem::NotACommand => {
                let error = error.with_suggestion(word, keywords);
                let next = self.rest_of_line(&place).split_whitespace().nth(1);
                let could_be_label = next.is_none_or(|next| Keyword::named(next).is_some());
                match error.hints() {
                    [] if could_be_label && is_label(word) => error.with_hint(colon_hint(word)),
                    _ => error,
                }
            }
            Problem::Surplus => error.with_suggestion(word, keywords),
            Problem::NotAnOperand => {
                let samples = ["ARG0", "LIST0", "DAT0", "OUT0"];
                let names = samples.into_iter().chain(ListName::LETTERED).chain(Register::NAMES);
                error.with_suggestion(word, names.chain(keywords)).with_hint(OPERANDS)
            }
            Problem::UndefinedLabel => match error.with_suggestion(word, &self.defined) {
                error if error.hints().is_empty() => {
                    error.with_hint(format!("start the line to jump to with {}", with_colon(word)))
                }
                error => error,
            },
            Problem::DuplicateLabel { first } => {
                error.with_note("it is first defined here", self.source.locate(first))
            }
            _ => error,
        }
    }

    fn hint(&self, problem: Problem, place: &Location) -> Option<String> {
        let word = place.text();
        let is_operand = Operand::named(word).is_some();
        let hint = match problem {
            Problem::NotACommand if self.jumped_to.contains(word) => return Some(colon_hint(word)),
            Problem::NotACommand if is_operand => "the command comes first, as in `ADD X 1`",
            Problem::NotACommand if matches!(Keyword::named(word), Some(Keyword::Compare(_))) => {
                "a comparison follows IF, IFN, LOOP, REDO or JUMP"
            }
            Problem::NotAnOperand if word.starts_with("0x") || word.starts_with("0b") => {
                "numbers are decimal"
            }
            Problem::NotAnOperand => return case_hint(word),
            Problem::NotACommand | Problem::Surplus => {
                return case_hint(word).or_else(|| foreign_word_hint(word).map(str::to_owned));
            }
            Problem::BadCharacter => foreign_sign_hint(self.rest_of_line(place))?,
            Problem::MissingOperand(keyword @ Keyword::Binary(_)) => {
                return Some(format!("write {}, or inline `SET d {keyword} a b`", keyword.usage()));
            }
            Problem::MissingOperand(keyword) => return Some(format!("write {}", keyword.usage())),
            Problem::MustStandAlone if word == "NOT" && self.starts_with(place, "IF") => {
                "IFN runs its block when the condition is false"
            }
            Problem::MustStandAlone
                if ["AND", "OR"].contains(&word) && self.starts_with(place, "IF") =>
            {
                foreign_sign_hint("&&")?
            }
            Problem::Comment => "`conch run` and `conch check` accept them without `--strict`",
            Problem::NumberTooLarge => "numbers run from -2147483648 to 2147483647",
            Problem::Unwritable(Keyword::Swp, _) => "only X, Y and Z have a cache to swap with",
            Problem::Unwritable(_, Operand::Register(_)) => {
                "a cache changes only when its variable is written or swapped"
            }
            Problem::Unwritable(_, Operand::List(_)) => "only SET writes to a list, by appending",
            Problem::Unwritable(..) => "the destination comes first: X, Y, Z or an ARG",
            Problem::NotACounter => "REDO takes X, Y, Z, an ARG, a list or a comparison",
            Problem::NotAChannel => "a channel is a literal number, 0 or more",
            Problem::NotALabel => "a label starts with a letter or `_`, and is not EQL, GTR or LSR",
            Problem::MustStandAlone => {
                "IF, IFN, LOOP, REDO, JUMP, RET, SEND and LSTN fill a line alone, and take no ops"
            }
            Problem::RedoWithoutLoop => "a REDO needs a LOOP above it that is indented no deeper",
            Problem::EmptyWhileBlock => "indent the lines to repeat under it",
            _ => return None,
        };
        Some(hint.to_owned())
    }

    fn rest_of_line(&self, place: &Location) -> &'a str {
        self.source.text()[place.span().range().start..].lines().next().unwrap_or_default()
    }

    fn starts_with(&self, place: &Location, command: &str) -> bool {
        self.source.line(place.line()).trim_start().starts_with(command)
    }

    /// The nearest label above that spells LOOP.
    fn loop_label_above(&self, place: &Location) -> Option<Location> {
        let mut labels = self.tree.statements.iter().filter_map(|statement| statement.label);
        let label = labels.rfind(|label| {
            self.tree.labels[label.id].eq_ignore_ascii_case("LOOP")
                && label.span.range().start < place.span().range().start
        });
        label.map(|label| self.source.locate(label.span))
    }
}

fn with_colon(word: &str) -> String {
    quote(&format!("{word}:"))
}

fn colon_hint(word: &str) -> String {
    format!("a label ends in a colon: write {}", with_colon(word))
}

fn case_hint(word: &str) -> Option<String> {
    let upper = word.to_ascii_uppercase();
    (upper != word && (Keyword::named(&upper).is_some() || Operand::named(&upper).is_some()))
        .then(|| format!("commands and names are upper case: write `{upper}`"))
}

fn foreign_word_hint(word: &str) -> Option<&'static str> {
    let upper = word.to_ascii_uppercase();
    let found = FOREIGN.iter().find(|(words, _)| words.split(' ').any(|known| known == upper));
    let ends_block = upper.starts_with("END").then_some("a block ends where its indentation does");
    found.map(|&(_, hint)| hint).or(ends_block)
}

/// `text` starts with a character that Conch does not have.
fn foreign_sign_hint(text: &str) -> Option<&'static str> {
    let found =
        FOREIGN.iter().find(|(signs, _)| signs.split(' ').any(|sign| text.starts_with(sign)));
    found.map(|&(_, hint)| hint)
}
