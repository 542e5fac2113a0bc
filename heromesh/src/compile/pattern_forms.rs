//! Compiling `(P ...)` and its kin.

use super::compiler::Compiler;
use super::items::Items;
use super::names::too_many;
use super::op::Op;
use super::pattern::{Gather, Origin, Pattern, Step};
use crate::instructions::{Form, Keyword, Variable, Word};
use crate::syntax::{Node, Place, Sigil, SyntaxError, TokenKind};

const MAX_NESTING: usize = 31;

/// A `begin` or `if` that is open.
struct Group {
    /// The first step of each alternative so far.
    heads: Vec<usize>,
    /// Whether matching none of the alternatives is a last resort.
    is_optional: bool,
}

impl Compiler {
    pub(super) fn pattern(
        &mut self,
        origin: Origin,
        gather: Gather,
        items: &mut Items<'_>,
    ) -> Result<Op, SyntaxError> {
        let (mut steps, mut groups) = (Vec::new(), Vec::new());
        for node in items.by_ref() {
            match node.kind() {
                Some(&TokenKind::Keyword(
                    Keyword::Word(
                        word @ (Word::Begin | Word::If | Word::Else | Word::Then | Word::Again),
                    ),
                    Form::PLAIN,
                )) => structure(word, node.place(), &mut steps, &mut groups)?,
                _ => steps.push(self.step(node)?.ok_or_else(|| {
                    SyntaxError::new(node.place(), "this cannot be used in a pattern")
                })?),
            }
        }
        if !groups.is_empty() {
            return Err(items.expected("`then` or `again`"));
        }
        self.rules.patterns.push(Pattern { origin, gather, steps });
        Ok(Op::Pattern(self.rules.patterns.len() as u32 - 1))
    }

    fn step(&mut self, node: &Node) -> Result<Option<Step>, SyntaxError> {
        let place = node.place();
        let kind = match node {
            Node::Token(token) => &token.kind,
            Node::List(list) => return height_test(Items::of(list)),
        };
        Ok(match *kind {
            TokenKind::Keyword(Keyword::Direction(dir), _) => Some(Step::Go(dir)),
            TokenKind::Keyword(Keyword::Variable(Variable::Dir), form) => Some(Step::Dir(form)),
            TokenKind::Keyword(Keyword::Variable(Variable::Image), form) if !form.equals => {
                Some(Step::Image(form))
            }
            TokenKind::Keyword(Keyword::Variable(_), _) => {
                wants_climbable(kind).map(|wanted| Step::Climbable { limit: None, wanted })
            }
            TokenKind::Keyword(Keyword::Word(word), form) => word_step(word, form),
            TokenKind::Name(Sigil::Class, _, ref name) => {
                Some(Step::Class(self.class_named(name, place)?))
            }
            TokenKind::Name(Sigil::Function, _, ref name) => {
                Some(Step::Call(self.function_named(name, place)))
            }
            TokenKind::Name(Sigil::Flag, form, ref name) if !form.equals => {
                Some(Step::Flag { flag: self.flag_named(name, place)?, wanted: !form.comma })
            }
            _ => self.message_in(kind, place)?.map(Step::Ask),
        })
    }
}

fn word_step(word: Word, form: Form) -> Option<Step> {
    use Word::{
        Add, Cut, Divide, Loc, Mark, Multiply, Next, ObjAbove, ObjBelow, ObjBottomAt, ObjTopAt,
        Subtract,
    };
    Some(match word {
        Divide => Step::Word(word, form),
        _ if form != Form::PLAIN => return None,
        Word::Rook => Step::Turn(&[0, 2, 4, 6]),
        Word::Bishop => Step::Turn(&[1, 3, 5, 7]),
        Word::Queen => Step::Turn(&[0, 1, 2, 3, 4, 5, 6, 7]),
        Word::Trace => Step::Nothing,
        Add | Subtract | Multiply | Loc | Mark | Cut | Next | ObjAbove | ObjBelow | ObjTopAt
        | ObjBottomAt => Step::Word(word, form),
        _ => return None,
    })
}

fn wants_climbable(kind: &TokenKind) -> Option<bool> {
    match kind {
        TokenKind::Keyword(Keyword::Variable(Variable::Climb), Form::PLAIN) => Some(true),
        TokenKind::Keyword(Keyword::Variable(Variable::Height), Form::PLAIN) => Some(false),
        _ => None,
    }
}

fn height_test(mut items: Items<'_>) -> Result<Option<Step>, SyntaxError> {
    let Some(wanted) = items.optional(wants_climbable) else {
        return Ok(None);
    };
    let limit = Some(items.number_in(0..=u16::MAX.into())? as u16);
    items.end().map(|()| Some(Step::Climbable { limit, wanted }))
}

fn structure(
    word: Word,
    place: Place,
    steps: &mut Vec<Step>,
    groups: &mut Vec<Group>,
) -> Result<(), SyntaxError> {
    let unmatched = || SyntaxError::new(place, "this has no `begin` or `if` to match");
    match word {
        Word::Begin | Word::If if groups.len() == MAX_NESTING => {
            return Err(too_many(place, MAX_NESTING, "groups inside one another"));
        }
        Word::Begin | Word::If => {
            groups.push(Group { heads: vec![steps.len()], is_optional: word == Word::If })
        }
        Word::Else => {
            steps.push(Step::Nothing);
            groups.last_mut().ok_or_else(unmatched)?.heads.push(steps.len());
        }
        _ => {
            let group = groups.pop().ok_or_else(unmatched)?;
            if word == Word::Again {
                steps.push(Step::Loop(group.heads[0] + 1));
            }
            close(&group, steps);
            return Ok(());
        }
    }
    steps.push(Step::Nothing);
    Ok(())
}

/// Fills in the steps that were left blank before and after each alternative.
fn close(group: &Group, steps: &mut [Step]) {
    let end = steps.len();
    let head = |index: usize| group.heads.get(index).copied().unwrap_or(end);
    for (index, &at) in group.heads.iter().enumerate() {
        if group.is_optional || index + 1 < group.heads.len() {
            steps[at] = Step::Choice(head(index + 1));
        }
        if index > 0 {
            // As in the original, an alternative that matches skips only the next one.
            steps[at - 1] = Step::Jump(head(index + 1));
        }
    }
}
