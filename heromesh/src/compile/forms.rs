//! Instructions that are written in parentheses.

use super::compiler::Compiler;
use super::items::Items;
use super::names::too_many;
use super::op::Op;
use super::pattern::{Gather, Origin};
use super::rules::{CaseResult, Cases};
use super::scope::Scope;
use crate::instructions::{Form, Keyword, Variable, Word};
use crate::syntax::{Place, Sigil, SyntaxError, TokenKind};
use crate::value::{Kind, Value};

const MAX_POPUP_ARGUMENTS: u32 = 32;
const MAX_CASES: usize = 256;

impl Compiler {
    pub(super) fn form(
        &mut self,
        scope: &mut Scope,
        mut items: Items<'_>,
    ) -> Result<(), SyntaxError> {
        use Variable::{CollisionLayers, Misc4, Misc5, Misc6, Misc7};
        let (place, whole) = (items.place(), items);
        let op = match items.optional(Some) {
            Some(&TokenKind::Keyword(Keyword::Word(word), form)) => {
                self.word_form(scope, word, form, place, &mut items)?
            }
            Some(&TokenKind::Keyword(
                Keyword::Variable(variable @ (Misc4 | Misc5 | Misc6 | Misc7 | CollisionLayers)),
                form,
            )) if !form.equals => self.flag_bits(variable, form.comma, &mut items)?,
            Some(TokenKind::Name(Sigil::Flag, _, name)) => {
                items = whole;
                self.flag_bits(self.flag_named(name, place)?.variable, true, &mut items)?
            }
            _ => return Err(not_a_form(place)),
        };
        self.emit(op, place);
        items.end()
    }

    fn word_form(
        &mut self,
        scope: &mut Scope,
        word: Word,
        form: Form,
        place: Place,
        items: &mut Items<'_>,
    ) -> Result<Op, SyntaxError> {
        let origin = match (form.equals, form.comma) {
            (false, false) => Origin::This,
            (false, true) => Origin::Other,
            (true, false) => Origin::Anywhere,
            (true, true) => return Err(not_a_form(place)),
        };
        Ok(match word {
            Word::PopUp => Op::PopUp(items.number_in(0..=MAX_POPUP_ARGUMENTS)? as u8),
            Word::Broadcast => {
                let place = items.place();
                let name = items.required("a class", |kind| match kind {
                    TokenKind::Name(Sigil::Class, _, name) => Some(name),
                    _ => None,
                })?;
                Op::BroadcastTo(self.class_named(name, place)?)
            }
            Word::Bit => {
                let mut bits = 0;
                while !items.is_empty() {
                    bits |= 1_u32.wrapping_shl(items.number()?);
                }
                Op::Push(bits.into())
            }
            Word::Case => self.cases(scope, items)?,
            Word::Pattern => self.pattern(origin, Gather::First, items)?,
            Word::PatternAll => self.pattern(origin, Gather::All, items)?,
            Word::PatternCount => self.pattern(origin, Gather::Count, items)?,
            _ => return Err(not_a_form(place)),
        })
    }

    /// The number with the bits of some flags. Flags of other variables are skipped, unless `strict`.
    fn flag_bits(
        &mut self,
        variable: Variable,
        strict: bool,
        items: &mut Items<'_>,
    ) -> Result<Op, SyntaxError> {
        let mut bits = 0_u32;
        for node in items {
            let Some(TokenKind::Name(Sigil::Flag, form, name)) = node.kind() else {
                return Err(SyntaxError::new(node.place(), "expected a `^flag`"));
            };
            let flag = self.flag_named(name, node.place())?;
            if flag.variable == variable {
                bits = bits & !(1 << flag.bit) | u32::from(!form.comma) << flag.bit;
            } else if strict {
                return Err(SyntaxError::new(
                    node.place(),
                    format!("this flag is in {}, not {}", flag.variable.name(), variable.name()),
                ));
            }
        }
        Ok(Op::Push(bits.into()))
    }

    fn cases(&mut self, scope: &mut Scope, items: &mut Items<'_>) -> Result<Op, SyntaxError> {
        let (mut keys, mut results) = (OneType::default(), OneType::default());
        let (mut cases, mut otherwise) = (Vec::new(), None);
        while !items.is_empty() && otherwise.is_none() {
            let mut case = items.list()?;
            let place = case.place();
            let key =
                if case.word(Word::Else) { None } else { Some(self.case_value(&mut case, false)?) };
            key.map_or(Ok(()), |key| keys.admit(CaseResult::Push(key), place))?;
            let place = case.place();
            let result = self.case_result(scope, &mut case)?;
            results.admit(result, place)?;
            case.end()?;
            match key {
                Some(_) if cases.len() == MAX_CASES => {
                    return Err(too_many(place, MAX_CASES, "cases"));
                }
                Some(key) => cases.push((key, result)),
                None => otherwise = Some(result),
            }
        }
        if cases.is_empty() {
            return Err(items.expected("at least one case"));
        }
        let missing = if results.kind == Some(Kind::Link) {
            CaseResult::Nothing
        } else {
            CaseResult::Push(Value::ZERO)
        };
        let has_number_keys = keys.kind.is_none_or(|kind| kind == Kind::Number);
        self.rules.cases.push(Cases {
            cases,
            otherwise: otherwise.unwrap_or(missing),
            has_number_keys,
        });
        Ok(Op::Case(self.rules.cases.len() as u32 - 1))
    }

    fn case_result(
        &mut self,
        scope: &mut Scope,
        case: &mut Items<'_>,
    ) -> Result<CaseResult, SyntaxError> {
        let place = case.place();
        let label = case.optional(|kind| match kind {
            TokenKind::Name(Sigil::Label, Form::PLAIN, name) => Some(name),
            _ => None,
        });
        match label {
            Some(name) => Ok(CaseResult::Jump(self.label_named(&mut scope.labels, name, place))),
            None => self.case_value(case, true).map(CaseResult::Push),
        }
    }

    fn case_value(&mut self, case: &mut Items<'_>, is_result: bool) -> Result<Value, SyntaxError> {
        let (place, before) = (case.place(), *case);
        let value = match case.optional(Some) {
            Some(&TokenKind::Number(number)) if is_result && number > u16::MAX.into() => None,
            Some(&TokenKind::Number(number)) => Some((number as u16).into()),
            Some(TokenKind::String(_)) if !is_result => None,
            Some(kind) => self.constant(kind, place)?.filter(|value| !value.is(Kind::Sound)),
            None => None,
        };
        value.ok_or_else(|| {
            before.expected(if is_result {
                "a number up to 65535, a class, a message, a string or a label"
            } else {
                "a number, a class, a message or `else`"
            })
        })
    }
}

/// Checks that the keys, or the results, of a `(case)` have one type. Zero goes with any but labels.
#[derive(Default)]
struct OneType {
    kind: Option<Kind>,
    has_zero: bool,
}

impl OneType {
    fn admit(&mut self, result: CaseResult, place: Place) -> Result<(), SyntaxError> {
        let kind = match result {
            CaseResult::Push(Value::ZERO) => None,
            CaseResult::Push(value) => Some(value.kind()),
            _ => Some(Kind::Link),
        };
        self.has_zero |= kind.is_none();
        let differs = kind.is_some_and(|kind| *self.kind.get_or_insert(kind) != kind);
        if differs || (self.has_zero && self.kind == Some(Kind::Link)) {
            return Err(SyntaxError::new(
                place,
                "this has a different type from the cases before it",
            ));
        }
        Ok(())
    }
}

fn not_a_form(place: Place) -> SyntaxError {
    SyntaxError::new(place, "this does not start an instruction in parentheses")
        .with_hint("a `)` may be missing before it")
}
