//! The less common instructions, most of which may jump.

use super::Tally;
use crate::compile::{Address, CaseResult, Flags, NOWHERE, Op};
use crate::instructions::Word;
use crate::value::{ClassId, Kind, Value};
use crate::vm::engine::{Effects, Engine, number, truth};
use crate::vm::fault::{Flow, Stop};
use crate::vm::interpreter::Frame;
use crate::vm::object::Id;

/// Where to go on: `None` for the next instruction, and [`NOWHERE`] to return.
type Jump = Option<Address>;

// A `for` loop remembers its cell, or that it is off the field, and its direction.
const OFF_FIELD: u32 = u16::MAX as u32;
const UPWARD: u32 = 1 << 16;

impl Engine<'_> {
    #[inline(never)]
    pub(in crate::vm) fn rare_op(&mut self, op: Op, frame: &mut Frame) -> Flow<Jump> {
        let (this, here) = (frame.this, frame.pc as Address - 1);
        match op {
            Op::Get { variable, other } => self.get(this, variable, other)?,
            Op::Set { variable, other, narrow } => self.set(this, variable, other, narrow)?,
            Op::SetBit(bit) => {
                let [value, bits] = self.pop_many()?;
                self.push(number(bits)? & !(1 << bit) | u32::from(truth(value)?) << bit)?;
            }
            Op::Link(address) => self.push(Value::new(Kind::Link, address))?,
            Op::KeyDirection => self.push(key_direction(number(self.envelope.arguments[0])?))?,
            Op::PopUp(arguments) => self.pop_up(this, arguments.into())?,
            Op::Pattern(pattern) => self.pattern(&self.rules.patterns[pattern as usize], this)?,
            Op::BroadcastTo(class) => {
                let (message, arguments) = self.pop_message(false)?;
                self.broadcast_word(this, Some(class), message, arguments, Tally::Count)?;
            }
            Op::For(global) => self.start_loop(global)?,
            Op::Next(global, body) => return Ok(self.continue_loop(global)?.then_some(body)),
            Op::KeepOrJump(to) => return Ok((!self.keep_if_truth_is(true)?).then_some(to)),
            Op::ShortCircuit(wanted, to) => {
                return Ok(self.keep_if_truth_is(wanted)?.then_some(to));
            }
            Op::Dispatch(table) => return self.dispatch(table).map(Some),
            Op::Case(cases) => return self.case(cases),
            Op::Super { parent, returns } => {
                return self.transfer(
                    self.rules.class(parent).handlers.get(self.envelope.message),
                    returns,
                    this,
                );
            }
            Op::Word(Word::ReturnIfTrue, _) => {
                return Ok(self.keep_if_truth_is(true)?.then_some(NOWHERE));
            }
            Op::Word(Word::ReturnIfFalse, _) => {
                return Ok(self.keep_if_truth_is(false)?.then_some(NOWHERE));
            }
            Op::Word(Word::Exec, form) => {
                let link = self.pop()?;
                return self.transfer(self.follow(link, this, Some(here))?, form.comma, this);
            }
            Op::Word(Word::Chain, _) => frame.this = self.chain(this)?,
            _ => {}
        }
        Ok(None)
    }

    /// Drops the top value unless its truth is as wanted, and tells whether it stayed.
    fn keep_if_truth_is(&mut self, wanted: bool) -> Flow<bool> {
        let stays = truth(self.pop()?)? == wanted;
        self.depth += usize::from(stays);
        Ok(stays)
    }

    /// Calls some code or jumps to it, where no code is code that returns at once.
    fn transfer(&mut self, target: Option<Address>, returns: bool, this: Id) -> Flow<Jump> {
        match target {
            Some(address) if returns => self.call(address, this).map(|()| None),
            None if returns => Ok(None),
            _ => Ok(Some(target.unwrap_or(NOWHERE))),
        }
    }

    /// The code that a link or a message leads to, from the instruction at `here`.
    pub(super) fn follow(
        &self,
        link: Value,
        this: Id,
        here: Option<Address>,
    ) -> Flow<Option<Address>> {
        let class = self.world[this].class;
        if let Some(address) = link.of(Kind::Link) {
            let owner = self.rules.owner(address);
            let is_shared = match here {
                Some(here) => owner == self.rules.owner(here),
                None => self.rules.lineage(class).any(|class| class == owner),
            };
            return if owner == class || owner == ClassId(0) || is_shared {
                Ok(Some(address))
            } else {
                Err(Stop::ForeignLink)
            };
        }
        match link.as_message() {
            Some(message) => Ok(self.rules.handler(class, message)),
            None if link == Value::ZERO => Ok(None),
            None => Err(Stop::NotLink),
        }
    }

    fn chain(&mut self, this: Id) -> Flow<Id> {
        let value = self.pop()?;
        truth(value)?;
        let object = value.of(Kind::Object).and_then(|serial| self.world.find(serial));
        let sibling = object.filter(|&other| self.world[other].class == self.world[this].class);
        self.push(sibling.is_none())?;
        Ok(sibling.unwrap_or(this))
    }

    fn dispatch(&mut self, table: u32) -> Flow<Address> {
        let table = &self.rules.key_tables[table as usize];
        let [code, previous_answer, quiz] = self.envelope.arguments;
        let key = u8::try_from(number(code)?).ok();
        let block = key.map_or(NOWHERE, |key| table.blocks[usize::from(key)]);
        if block == NOWHERE && table.others == NOWHERE {
            self.push(previous_answer)?;
        }
        if key == Some(0) {
            return Ok(NOWHERE);
        }
        if self.key.is_some() && !truth(quiz)? && !key.is_some_and(|key| self.rules.is_bound(key)) {
            self.ignore_key();
        }
        let is_other =
            block == NOWHERE && key.is_some() && quiz == Value::ZERO && !self.key_ignored;
        Ok(if is_other { table.others } else { block })
    }

    fn case(&mut self, index: u32) -> Flow<Jump> {
        let block = &self.rules.cases[index as usize];
        let mut value = self.pop()?;
        truth(value)?;
        if block.has_number_keys && value.is(Kind::Number) {
            value = (value.bits() as u16).into();
        }
        self.spend(block.cases.len() / 4)?;
        match block.cases.iter().find(|case| case.0 == value).map_or(block.otherwise, |case| case.1)
        {
            CaseResult::Push(result) => self.push(result).map(|()| None),
            CaseResult::Jump(to) => Ok(Some(to)),
            CaseResult::Nothing => Ok(None),
        }
    }

    fn start_loop(&mut self, global: u16) -> Flow {
        self.effects |= Effects::CHANGED;
        let (at, upward) = (self.pop_point()?, self.pop()?);
        let state = match self.world.cell_at(at) {
            Some(cell) => cell as u32 | if truth(upward)? { UPWARD } else { 0 },
            None => OFF_FIELD,
        };
        self.world.ledger.globals[usize::from(global)] = Value::new(Kind::Loop, state);
        let mut next = self.world.bottom(at);
        while let Some(id) = next {
            if self.world[id].has(Flags::DONE) {
                self.world.edit(id).flags -= Flags::DONE;
            }
            next = self.world[id].up;
        }
        Ok(())
    }

    /// Pushes the loop's next object, if there is one.
    fn continue_loop(&mut self, global: u16) -> Flow<bool> {
        let state = self.global(global).of(Kind::Loop).ok_or(Stop::NextWithoutFor)?;
        let bottom = self.world.cells.get(usize::from(state as u16)).and_then(|cell| cell.bottom);
        let waiting = self
            .world
            .upward(bottom)
            .filter(|(_, object)| object.is_tangible() && !object.has(Flags::DONE));
        let reach = if state & UPWARD != 0 { 1 } else { usize::MAX };
        let Some((id, _)) = waiting.take(reach).last() else {
            return Ok(false);
        };
        self.effects |= Effects::ACTED;
        self.world.edit(id).flags |= Flags::DONE;
        self.push_object(id).map(|()| true)
    }
}

/// The direction of an arrow key or of the four keys between them, by the low bits of its code.
fn key_direction(key: u32) -> u8 {
    // DOWN, PGUP, PGDN, END, HOME, LEFT, UP, RIGHT
    [6, 1, 7, 5, 3, 4, 2, 0][key as usize % 8]
}
