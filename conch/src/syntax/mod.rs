//! Text to tree. Lines are parsed one by one, so each faulty line gets its own error.

mod commands;
mod error;
mod highlight;
mod hints;
mod ops;
mod print;
mod tree;
mod words;

use common::{Source, Span};
use nom::Parser;
use nom::combinator::{iterator, opt};
use nom::sequence::terminated;

use crate::instructions::{ArgSet, Keyword, Operand};
use commands::Commands;
pub use error::MAX_LINES;
pub(crate) use error::{Problem, SyntaxError, error_at};
pub use highlight::tokens;
pub(crate) use hints::Advisor;
pub(crate) use tree::{Channel, Command, Condition, Guard, Op, Ops, Statement, Tree, Value};
use words::{Stop, colon, split_legal, word};

const TAB_WIDTH: u32 = 4;

/// What a source may contain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub(crate) comments: bool,
    pub(crate) args: ArgSet,
}

impl Rules {
    pub(crate) const LENIENT: Self = Self { comments: true, args: ArgSet::ALL };
    pub(crate) const STRICT: Self = Self { comments: false, ..Self::LENIENT };
}

pub(crate) fn parse(source: &Source, rules: Rules) -> Tree {
    if let Some(line) = source.text().lines().nth(MAX_LINES) {
        let error = SyntaxError { span: source.span_of(line), problem: Problem::TooManyLines };
        return Tree { errors: vec![error], ..Tree::default() };
    }
    let mut reader =
        Reader { source, rules, commands: Commands::new(source), tree: Tree::default() };
    source.text().lines().for_each(|line| reader.line(line));
    Tree { labels: reader.commands.label_names, ..reader.tree }
}

struct Reader<'a> {
    source: &'a Source,
    rules: Rules,
    commands: Commands<'a>,
    tree: Tree,
}

impl<'a> Reader<'a> {
    fn line(&mut self, line: &'a str) {
        let (code, tail) = split_legal(line);
        let is_comment = tail.starts_with("//");
        let has_bad_character = !is_comment && !tail.is_empty();
        if has_bad_character {
            self.report(&tail[..tail.ceil_char_boundary(1)], Problem::BadCharacter);
        }
        if has_bad_character || !code.trim_start().is_empty() {
            let statement = self.statement(code);
            self.tree.statements.push(statement);
        }
        if is_comment && !self.rules.comments {
            self.report(tail, Problem::Comment);
        }
    }

    fn statement(&mut self, code: &'a str) -> Statement {
        let (rest, name) = opt(terminated(word, colon)).parse(code).unwrap_or((code, None));
        let label = name.and_then(|name| {
            let label = self.commands.label(name);
            self.recover(label)
        });
        let first_word = word(rest).ok().map(|(_, text)| text);
        let parsed = self.commands.whole_command(rest);
        let command = match self.recover(parsed) {
            Some((_, command)) => command,
            // A faulty LOOP is still a LOOP, or its REDO would be reported too.
            None if first_word.and_then(Keyword::named) == Some(Keyword::Loop) => {
                Command::Loop(None)
            }
            None => Command::Empty,
        };
        self.check_args(command, rest);
        let span = first_word.map_or_else(Span::default, |text| self.source.span_of(text));
        Statement { indent: indentation(code), label, command, span }
    }

    /// Reports the first mention of each argument that the rules do not allow.
    fn check_args(&mut self, mut command: Command, text: &'a str) {
        let mut refused = ArgSet::default();
        command.for_each_operand(&mut |operand| match *operand {
            Operand::Arg(index) if !self.rules.args.contains(index) => refused.insert(index),
            _ => {}
        });
        if refused.is_empty() {
            return;
        }
        self.rules.args = self.rules.args.union(refused);
        let is_refused = |word: &&str| matches!(Operand::named(word), Some(Operand::Arg(index)) if refused.contains(index));
        if let Some(mention) = iterator(text, word).find(is_refused) {
            self.report(mention, Problem::ArgNotSupplied);
        }
    }

    fn recover<T>(&mut self, parsed: Result<T, nom::Err<Stop<'a>>>) -> Option<T> {
        if let Err(nom::Err::Error(stop) | nom::Err::Failure(stop)) = parsed {
            self.report(stop.at, stop.problem);
        }
        parsed.ok()
    }

    fn report(&mut self, at: &str, problem: Problem) {
        self.tree.errors.push(SyntaxError { span: self.source.span_of(at), problem });
    }
}

fn indentation(line: &str) -> u32 {
    let width = |blank| match blank {
        b' ' => Some(1),
        b'\t' => Some(TAB_WIDTH),
        _ => None,
    };
    line.bytes().map_while(width).fold(0, u32::saturating_add)
}
