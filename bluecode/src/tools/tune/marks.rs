//! Finding the constants that are marked for tuning, and rewriting them.

use std::ops::{Range, RangeInclusive};

use common::{Diagnostic, Diagnostics, Source};

use crate::compile::locate;
use crate::syntax::{self, Keyword, Term};

const EXAMPLE: &str = "mark a constant with its range, as in `step EQU 4 ;tune 1..100`";

/// A constant that is marked for tuning.
#[derive(Clone, Debug)]
pub struct Constant {
    name: String,
    range: RangeInclusive<i32>,
    value: i32,
    /// Where its value is written.
    place: Range<usize>,
}

impl Constant {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values to try.
    pub fn range(&self) -> RangeInclusive<i32> {
        self.range.clone()
    }

    /// The value that the source gives it, which need not be in the range.
    pub fn value(&self) -> i32 {
        self.value
    }
}

/// The marked constants, in the order of the source. There is at least one.
pub(super) fn find(source: &Source) -> Result<Vec<Constant>, Diagnostics> {
    let (mut constants, mut errors) = (Vec::new(), Diagnostics::new());
    for tag in syntax::tags(source, "tune") {
        match read(source, tag.code, tag.value) {
            Ok(constant) => constants.push(constant),
            Err(cause) => errors.push_with(|| {
                Diagnostic::error(cause).with_hint(EXAMPLE).at(locate(source, tag.comment))
            }),
        }
    }
    if constants.is_empty() && errors.is_empty() {
        let message = format!("{} has no constant to tune", source.name());
        return Err(Diagnostic::error(message).with_hint(EXAMPLE).into());
    }
    errors.into_result(constants)
}

fn read(source: &Source, code: &str, mark: &str) -> Result<Constant, &'static str> {
    let line = syntax::line(code);
    let directive = line.directive().filter(|directive| directive.keyword == Keyword::Equ);
    let directive = directive.ok_or("`;tune` belongs on the line of a constant")?;
    let (Some(name), &Ok(Term::Number(value))) = (directive.name, &directive.value) else {
        return Err("a constant to tune must be a plain number");
    };
    let range = range(mark).ok_or("`;tune` needs a range of two numbers, the lesser first")?;
    Ok(Constant {
        name: name.to_owned(),
        range,
        value,
        place: source.span_of(directive.written).range(),
    })
}

/// The range at the start of a mark. Any remark may follow it.
fn range(mark: &str) -> Option<RangeInclusive<i32>> {
    let (low, rest) = mark.split_once("..")?;
    let high = rest.split_whitespace().next()?.trim_end_matches([',', ':', ';']);
    let (low, high) = (low.trim().parse().ok()?, high.parse().ok()?);
    (low <= high).then_some(low..=high)
}

/// The source with other values for its constants, and nothing else changed.
pub(super) fn rewrite(source: &Source, constants: &[Constant], values: &[i32]) -> Source {
    let (mut text, mut copied) = (String::new(), 0);
    for (constant, &value) in constants.iter().zip(values) {
        if value != constant.value {
            text += &source.text()[copied..constant.place.start];
            text += &value.to_string();
            copied = constant.place.end;
        }
    }
    Source::new(source.name(), text + &source.text()[copied..])
}
