//! Blocks of code: words, variables and control flow.

use std::rc::Rc;

use common::text::quote;

use super::compiler::Compiler;
use super::items::Items;
use super::names::too_many;
use super::op::{Address, NOWHERE, Op};
use super::rules::Block;
use super::scope::Scope;
use crate::instructions::{Access, Form, Keyword, Role, Variable, Word};
use crate::syntax::{Node, Place, Sigil, SyntaxError, TokenKind};
use crate::value::Kind;

const MAX_LOCALS: usize = 2048;
const MAX_NESTING: usize = 64;

/// A control structure that has been opened.
#[derive(Clone, Copy)]
enum Structure {
    /// `skip` is where the branch being compiled is skipped to, and `end` where `el` has jumped.
    Branch {
        skip: Address,
        end: Option<Address>,
    },
    /// An `el` that waits for its `if`.
    ElseIf {
        end: Address,
    },
    Begin(Address),
    While {
        exit: Address,
    },
    For {
        global: u16,
        body: Address,
        test: Address,
    },
}

type Nest = Vec<(Structure, Place)>;

impl Compiler {
    pub(super) fn start_block(&mut self, scope: &mut Scope, heading: Place) {
        scope.has_code = true;
        self.barrier = self.rules.code.len();
        self.rules.blocks.push(Block {
            start: self.barrier as Address,
            owner: scope.class.unwrap_or_default(),
            heading,
        });
    }

    pub(super) fn block(
        &mut self,
        scope: &mut Scope,
        heading: Place,
        first: Option<Op>,
        mut items: Items<'_>,
    ) {
        self.start_block(scope, heading);
        first.into_iter().for_each(|op| self.emit(op, heading));
        let mut nest = Nest::new();
        for node in items.by_ref() {
            let outcome = match node {
                Node::Token(token) => self.token(scope, &mut nest, &token.kind, token.place),
                Node::List(list) => self.form(scope, Items::of(list)),
            };
            self.report(outcome);
        }
        if let Some((structure, place)) = nest.pop() {
            let error = SyntaxError::new(place, "this is never closed");
            self.report(Err(error.with_hint(format!("it needs {}", structure.closer()))));
        }
        self.emit(Op::Return, items.place());
    }

    fn token(
        &mut self,
        scope: &mut Scope,
        nest: &mut Nest,
        kind: &TokenKind,
        place: Place,
    ) -> Result<(), SyntaxError> {
        let op = match *kind {
            TokenKind::Keyword(Keyword::Word(Word::Super), form) => {
                let parent = scope.class.and_then(|class| self.rules.class(class).parent);
                Op::Super {
                    parent: parent
                        .ok_or_else(|| SyntaxError::new(place, "`Super` needs a parent class"))?,
                    returns: form.comma,
                }
            }
            TokenKind::Keyword(Keyword::Word(word), form) if word.role() == Role::Syntax => {
                return self.control_word(nest, word, form, place);
            }
            TokenKind::Keyword(Keyword::Word(word @ (Word::Equal | Word::NotEqual)), _)
                if self.follows_small_number() =>
            {
                Op::Identical(word == Word::Equal)
            }
            TokenKind::Keyword(Keyword::Word(word), form) => Op::of_word(word, form),
            TokenKind::Keyword(Keyword::Variable(variable), form) => {
                variable_op(variable, form, scope.narrows)
            }
            TokenKind::Name(Sigil::Local, form, ref name) => {
                let local = self.local_named(scope, name, place)?;
                if form.equals { Op::SetLocal(local) } else { Op::Local(local) }
            }
            TokenKind::Name(Sigil::Global, form, ref name) => {
                let global = self.global_named(name, place)?;
                if form.equals { Op::SetGlobal(global) } else { Op::Global(global) }
            }
            TokenKind::Name(Sigil::Function, _, ref name) => {
                Op::Call(self.function_named(name, place))
            }
            TokenKind::Name(Sigil::Label, form, ref name) => {
                return self.label(scope, name, form, place);
            }
            TokenKind::Name(Sigil::Flag, form, ref name) => {
                return self.user_flag(name, form, place);
            }
            _ => Op::Push(
                self.constant(kind, place)?
                    .ok_or_else(|| SyntaxError::new(place, "this is not an instruction"))?,
            ),
        };
        self.emit(op, place);
        Ok(())
    }

    fn follows_small_number(&self) -> bool {
        matches!(self.rules.code[self.barrier..], [.., Op::Push(value)] if matches!(value.of(Kind::Number), Some(..128)))
    }

    fn local_named(
        &mut self,
        scope: &mut Scope,
        name: &Rc<str>,
        place: Place,
    ) -> Result<u16, SyntaxError> {
        if let Some(&local) = scope.locals.get(name) {
            return Ok(local);
        }
        let class =
            self.class_mut(scope.class.ok_or_else(|| {
                SyntaxError::new(place, "global code cannot use a local variable")
            })?);
        if class.locals == MAX_LOCALS {
            return Err(too_many(place, MAX_LOCALS, "local variables in this class"));
        }
        class.locals += 1;
        class.local_names.push(name.to_string());
        Ok(*scope.locals.entry(name.clone()).or_insert(class.locals as u16 - 1))
    }

    fn label(
        &mut self,
        scope: &mut Scope,
        name: &Rc<str>,
        form: Form,
        place: Place,
    ) -> Result<(), SyntaxError> {
        let label = self.label_named(&mut scope.labels, name, place);
        if form.comma {
            self.emit(Op::Call(label), place);
        } else if form.equals {
            self.emit(Op::Jump(label), place);
        } else if self.labels[label as usize] == NOWHERE {
            self.place_label(label);
        } else {
            return Err(SyntaxError::new(place, "this label is already defined"));
        }
        Ok(())
    }

    fn user_flag(&mut self, name: &str, form: Form, place: Place) -> Result<(), SyntaxError> {
        let flag = self.flag_named(name, place)?;
        let (variable, other) = (flag.variable, form.comma);
        let get = Op::Get { variable, other };
        let (set_bit, set) = (Op::SetBit(flag.bit), Op::Set { variable, other, narrow: false });
        let ops: &[Op] = match (form.equals, other) {
            (false, _) => &[get, Op::TestBit(flag.bit)],
            _ if !variable.is_writable() => {
                return Err(SyntaxError::new(place, "a collision layer cannot be changed"));
            }
            (true, false) => &[get, set_bit, set],
            (true, true) => &[Op::Word(Word::Over, Form::PLAIN), get, set_bit, set],
        };
        ops.iter().for_each(|&op| self.emit(op, place));
        Ok(())
    }

    fn control_word(
        &mut self,
        nest: &mut Nest,
        word: Word,
        form: Form,
        place: Place,
    ) -> Result<(), SyntaxError> {
        let test = if form.comma { Op::KeepOrJump } else { Op::JumpUnless };
        let structure = match word {
            Word::If => {
                let waiting = nest.pop_if(|open| matches!(open.0, Structure::ElseIf { .. }));
                let end = match waiting {
                    Some((Structure::ElseIf { end }, _)) => Some(end),
                    _ => None,
                };
                Structure::Branch { skip: self.forward(test, place), end }
            }
            Word::And => self.branch(|to| Op::ShortCircuit(false, to), place),
            Word::Or => self.branch(|to| Op::ShortCircuit(true, to), place),
            Word::Fork | Word::Link => {
                let body =
                    self.forward(if word == Word::Fork { Op::Call } else { Op::Link }, place);
                let branch = self.branch(Op::Jump, place);
                self.place_label(body);
                branch
            }
            Word::Begin => Structure::Begin(self.label_here()),
            Word::While => Structure::While { exit: self.forward(test, place) },
            Word::MarkBegin => {
                self.control_word(nest, Word::Begin, form, place)?;
                self.emit(Op::Word(Word::TestMark, form), place);
                return self.control_word(nest, Word::While, form, place);
            }
            Word::For => {
                let global = self.new_global("(for)", place)?;
                self.emit(Op::For(global), place);
                Structure::For {
                    global,
                    test: self.forward(Op::Jump, place),
                    body: self.label_here(),
                }
            }
            _ => return self.closing_word(nest, word, test, place),
        };
        nest.push((structure, place));
        if nest.len() > MAX_NESTING {
            Err(too_many(place, MAX_NESTING, "control structures inside one another"))
        } else {
            Ok(())
        }
    }

    /// Emits a jump to a label that is yet to be placed.
    fn forward(&mut self, jump: impl FnOnce(Address) -> Op, place: Place) -> Address {
        let label = self.new_label();
        self.emit(jump(label), place);
        label
    }

    fn branch(&mut self, jump: impl FnOnce(Address) -> Op, place: Place) -> Structure {
        Structure::Branch { skip: self.forward(jump, place), end: None }
    }

    fn closing_word(
        &mut self,
        nest: &mut Nest,
        word: Word,
        test: fn(Address) -> Op,
        place: Place,
    ) -> Result<(), SyntaxError> {
        let innermost = nest.pop();
        match (word, innermost.map(|open| open.0), nest.last().map(|open| open.0)) {
            (Word::Else, Some(Structure::Branch { skip, end }), _) => {
                nest.push((Structure::Branch { skip: self.forward(Op::Jump, place), end }, place));
                self.place_label(skip);
            }
            (Word::ElseIf, Some(Structure::Branch { skip, end }), _) => {
                let end = end.unwrap_or_else(|| self.new_label());
                self.emit(Op::Jump(end), place);
                self.place_label(skip);
                nest.push((Structure::ElseIf { end }, place));
            }
            (Word::Then | Word::ReturnThen, Some(Structure::Branch { skip, end }), _) => {
                if word == Word::ReturnThen {
                    self.emit(Op::Return, place);
                }
                end.into_iter().chain([skip]).for_each(|label| self.place_label(label));
            }
            (Word::Again, Some(Structure::Begin(start)), _) => self.emit(Op::Jump(start), place),
            (Word::Until, Some(Structure::Begin(start)), _) => self.emit(test(start), place),
            (Word::Repeat, Some(Structure::While { exit }), Some(Structure::Begin(start))) => {
                nest.pop();
                self.emit(Op::Jump(start), place);
                self.place_label(exit);
            }
            (Word::Next, Some(Structure::For { global, body, test }), _) => {
                self.place_label(test);
                self.emit(Op::Next(global, body), place);
            }
            _ => {
                let error = misplaced(word, innermost.map(|open| open.0), place);
                nest.extend(innermost);
                return Err(error);
            }
        }
        Ok(())
    }
}

impl Structure {
    fn closer(self) -> &'static str {
        match self {
            Self::Branch { .. } => "`then`",
            Self::ElseIf { .. } => "a test and `if`",
            Self::Begin(_) => "`again`, `until` or `while`",
            Self::While { .. } => "`begin` before it and `repeat` after",
            Self::For { .. } => "`next`",
        }
    }
}

fn misplaced(word: Word, innermost: Option<Structure>, place: Place) -> SyntaxError {
    let name = quote(word.name());
    let opener = match word {
        Word::Else | Word::ElseIf | Word::Then | Word::ReturnThen => "`if`",
        Word::Again | Word::Until => "`begin`",
        Word::Repeat => "`begin ... while`",
        Word::Next => "`for`",
        _ => return SyntaxError::new(place, format!("{name} is not an instruction")),
    };
    let error = SyntaxError::new(place, format!("{name} has no {opener} to match"));
    match innermost {
        Some(open) => {
            error.with_hint(format!("the structure that is open here needs {}", open.closer()))
        }
        None => error,
    }
}

fn variable_op(variable: Variable, form: Form, narrows: bool) -> Op {
    let other = form.comma;
    if !form.equals {
        return Op::Get { variable, other };
    }
    let narrow = narrows && (variable.access() == Access::Narrow || variable == Variable::Inertia);
    Op::Set { variable, other, narrow }
}
