//! What names stand for, and the values of expressions.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use common::text::{grouped, quote};
use common::{Diagnostic, MAX_SOURCE_BYTES};

use super::errors::{Errors, locate};
use crate::instructions::Mnemonic;
use crate::syntax::{Arithmetic, Expression, Term, hints};

/// The deepest that constants and expressions may lie within one another, which bounds the recursion.
const MAX_DEPTH: usize = 200;

/// The battle's parameters, which a source may use as names.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters {
    pub warriors: usize,
    pub battle_size: u32,
    pub min_spawn_sep: u32,
    pub max_cycles: u64,
    pub max_warloc: u32,
    pub max_fork: u32,
    pub beam_seed: u64,
}

impl Parameters {
    /// The B2511 standard set.
    pub(crate) const STANDARD: Self = Self {
        warriors: 2,
        battle_size: 10_000,
        min_spawn_sep: 1000,
        max_cycles: 100_000,
        max_warloc: 100,
        max_fork: 1000,
        beam_seed: 0,
    };

    pub(crate) fn named(self) -> [(&'static str, u64); 7] {
        [
            ("WARRIORS", self.warriors as u64),
            ("BATTLE_SIZE", self.battle_size.into()),
            ("MIN_SPAWN_SEP", self.min_spawn_sep.into()),
            ("MAX_CYCLES", self.max_cycles),
            ("MAX_WARLOC", self.max_warloc.into()),
            ("MAX_FORK", self.max_fork.into()),
            ("BEAM_SEED", self.beam_seed),
        ]
    }
}

/// The file, or one repetition of a block. Each has names of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Scope(usize);

impl Scope {
    pub(super) const FILE: Self = Self(0);
}

#[derive(Clone, Copy)]
pub(super) enum Symbol<'a> {
    /// The index of a cell.
    Label(usize),
    Counter(i32),
    /// It is worked out at each use, since a label in it counts from the cell that uses it. A faulty
    /// one has no term.
    Constant {
        term: Option<&'a Term<'a>>,
        written: &'a str,
    },
}

/// Where an expression stands.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub scope: Scope,
    /// The index of its cell. The count of a block has none, and so cannot use labels.
    pub cell: Option<usize>,
    /// Whether it is alone on its line, and so may be a misspelt instruction.
    pub alone: bool,
}

#[derive(Clone, Copy)]
struct Value {
    number: i128,
    /// The labels added less those subtracted. An address has exactly one.
    labels: i64,
}

impl Value {
    fn plain(number: impl Into<i128>) -> Self {
        Self { number: number.into(), labels: 0 }
    }
}

pub(super) struct Symbols<'a> {
    parameters: Parameters,
    /// By scope and name in lower case, with the name as it was written.
    table: HashMap<(Scope, String), (Symbol<'a>, &'a str)>,
    /// For each scope, the one around it.
    parents: Vec<Option<Scope>>,
    /// The constants being worked out, outermost first.
    open: Vec<&'a str>,
    /// The bytes of text that blocks and constants have stood for so far.
    expanded: usize,
    /// Whether a constant is being checked apart from any use.
    checking: bool,
}

impl<'a> Symbols<'a> {
    pub(super) fn new(parameters: Parameters) -> Self {
        Self {
            parameters,
            table: HashMap::new(),
            parents: vec![None],
            open: Vec::new(),
            expanded: 0,
            checking: false,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    pub(super) fn scope_within(&mut self, parent: Scope) -> Scope {
        self.parents.push(Some(parent));
        Scope(self.parents.len() - 1)
    }

    /// Counts text that a block or a constant stands for. Passing the limit is reported once.
    pub(super) fn expand(
        &mut self,
        bytes: usize,
        blamed: &str,
        errors: &mut Errors<'_>,
    ) -> Option<()> {
        if self.expanded > MAX_SOURCE_BYTES {
            return None;
        }
        self.expanded += bytes;
        if self.expanded > MAX_SOURCE_BYTES {
            let limit = grouped(MAX_SOURCE_BYTES as u64);
            let message = format!("blocks and constants may expand to at most {limit} bytes");
            errors.push(blamed, || Diagnostic::error(message));
            return None;
        }
        Some(())
    }

    pub(super) fn define(
        &mut self,
        scope: Scope,
        name: &'a str,
        symbol: Symbol<'a>,
        errors: &mut Errors<'_>,
    ) {
        let what = match symbol {
            Symbol::Label(_) => "label",
            Symbol::Counter(_) => "counter",
            Symbol::Constant { .. } => "constant",
        };
        if Mnemonic::named(name).is_some() {
            return errors.push(name, || {
                Diagnostic::error(format!(
                    "{} is an instruction, and cannot be a {what}",
                    quote(name)
                ))
            });
        }
        match self.table.entry((scope, name.to_lowercase())) {
            Entry::Vacant(entry) => _ = entry.insert((symbol, name)),
            Entry::Occupied(entry) => {
                let (source, (_, first)) = (errors.source, *entry.get());
                errors.push(name, || {
                    Diagnostic::error(format!("the {what} {} is defined twice", quote(name)))
                        .with_note("it is first defined here", locate(source, first))
                });
            }
        }
    }

    /// The number that a term stands for, and whether it is an address. With `None` the cause has
    /// been reported.
    pub(super) fn evaluate(
        &mut self,
        term: &Term<'a>,
        written: &str,
        place: Place,
        errors: &mut Errors<'_>,
    ) -> Option<(i32, bool)> {
        let Value { number, labels } = self.value(term, place, 0, errors)?;
        let fitted = i32::try_from(number).ok();
        if fitted.is_none() {
            errors.push(written, || {
                Diagnostic::error(format!(
                    "{} is {number}, which does not fit in 32 bits",
                    quote(written)
                ))
            });
        }
        Some((fitted?, labels == 1))
    }

    /// Reports what is wrong with the names in a constant, whether or not it is used. Its arithmetic
    /// is judged only at each use, since `8/label` divides by zero at just one cell.
    pub(super) fn check(&mut self, name: &'a str, scope: Scope, errors: &mut Errors<'_>) {
        self.checking = true;
        self.named(name, Place { scope, cell: Some(0), alone: false }, 0, errors);
        self.checking = false;
    }

    fn value(
        &mut self,
        term: &Term<'a>,
        place: Place,
        depth: usize,
        errors: &mut Errors<'_>,
    ) -> Option<Value> {
        match term {
            Term::Number(number) => Some(Value::plain(*number)),
            Term::Code(mnemonic) => Some(Value::plain(mnemonic.code())),
            Term::Name(name) => self.named(name, place, depth, errors),
            Term::Expression(expression) => {
                let Expression { text, first, others } = &**expression;
                let place = Place { alone: false, ..place };
                let mut total = self.value(first, place, depth + 1, errors)?;
                for (operator, term) in others {
                    let next = self.value(term, place, depth + 1, errors)?;
                    if self.checking {
                        continue;
                    }
                    let blame = |cause| {
                        errors.push(text, || Diagnostic::error(format!("{} {cause}", quote(text))));
                    };
                    total = calculate(total, *operator, next).map_err(blame).ok()?;
                }
                Some(total)
            }
        }
    }

    fn named(
        &mut self,
        name: &'a str,
        place: Place,
        depth: usize,
        errors: &mut Errors<'_>,
    ) -> Option<Value> {
        let Some((scope, symbol, definition)) = self.find(name, place.scope) else {
            return self.parameter(name, place, errors);
        };
        let problem = match (symbol, place.cell) {
            (Symbol::Label(target), Some(cell)) => {
                return Some(Value { number: target as i128 - cell as i128, labels: 1 });
            }
            (Symbol::Counter(count), _) => return Some(Value::plain(count)),
            (Symbol::Label(_), None) => {
                "is a label, which the count of a block cannot use".to_owned()
            }
            _ if self.open.iter().any(|&open| std::ptr::eq(open, definition)) => {
                "is defined in terms of itself".to_owned()
            }
            _ if depth >= MAX_DEPTH => {
                format!("lies within more than {MAX_DEPTH} constants and expressions")
            }
            (Symbol::Constant { term, written }, _) => {
                let term = term?;
                self.expand(written.len(), name, errors)?;
                self.open.push(definition);
                let value =
                    self.value(term, Place { scope, alone: false, ..place }, depth + 1, errors);
                self.open.pop();
                return value;
            }
        };
        errors.push(name, || Diagnostic::error(format!("{} {problem}", quote(name))));
        None
    }

    /// The innermost definition of a name.
    fn find(&self, name: &str, scope: Scope) -> Option<(Scope, Symbol<'a>, &'a str)> {
        let mut key = (scope, name.to_lowercase());
        loop {
            if let Some(&(symbol, definition)) = self.table.get(&key) {
                return Some((key.0, symbol, definition));
            }
            key.0 = self.parents[key.0.0]?;
        }
    }

    /// Parameters are looked up last, since the manual allows their names as labels.
    fn parameter(&self, name: &str, place: Place, errors: &mut Errors<'_>) -> Option<Value> {
        let parameters = self.parameters.named();
        match parameters.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
            Some(&(_, value)) => {
                errors.extension(name, "a parameter as a name");
                Some(Value::plain(value))
            }
            None => {
                errors.push(name, || self.unknown(name, place));
                None
            }
        }
    }

    fn unknown(&self, name: &str, place: Place) -> Diagnostic {
        /// With more names than this, sorting them for each error would take too long.
        const MOST: usize = 1000;
        let mut known: Vec<&str> = match self.table.len() {
            ..=MOST => self.table.values().map(|&(_, name)| name).collect(),
            _ => Vec::new(),
        };
        known.sort_unstable();
        if known.iter().any(|known| known.eq_ignore_ascii_case(name)) {
            return Diagnostic::error(format!("{} is not known here", quote(name)))
                .with_hint("a name that is defined in a block is known only inside it");
        }
        known.extend(self.parameters.named().map(|(name, _)| name));
        if place.cell.is_none() {
            return Diagnostic::error(format!("unknown constant {}", quote(name)))
                .with_suggestion(name, known)
                .with_hint("the count of a block can use only what is defined above it");
        }
        hints::unknown_name(name, place.alone, known)
    }
}

/// One step of arithmetic, or what is wrong with it.
fn calculate(left: Value, operator: Arithmetic, right: Value) -> Result<Value, &'static str> {
    let (a, b) = (left.number, right.number);
    let (number, labels) = match operator {
        Arithmetic::Add => (a.checked_add(b), left.labels + right.labels),
        Arithmetic::Subtract => (a.checked_sub(b), left.labels - right.labels),
        Arithmetic::Multiply => (a.checked_mul(b), 0),
        Arithmetic::Divide | Arithmetic::Remainder if b == 0 => return Err("divides by zero"),
        Arithmetic::Divide => (a.checked_div(b), 0),
        Arithmetic::Remainder => (a.checked_rem(b), 0),
    };
    Ok(Value { number: number.ok_or("is too large to work out")?, labels })
}
