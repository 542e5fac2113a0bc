//! Choosing the register instructions for a stack instruction that does not jump.

use super::builder::Builder;
use super::code::{Instruction, Opcode};
use super::layout::Register;
use crate::compile::op::Op;
use crate::compile::rules::{CaseResult, Rules};
use crate::instructions::{Form, Group, Variable, Word};
use crate::value::{Array, Kind};

/// Whether an instruction may run other code, jump or change Self, so that no register outlasts it.
/// It is safe to say so of any, and a new word is taken to unless its group never does.
pub(super) fn calls_out(rules: &Rules, op: Op) -> bool {
    use Word::{
        Animate, Assassinate, DelInventory, From, GetArray, GetInventory, Key, Level, LoseLevel,
        MoveNumber, Msg, SetArray, SetInventory, Sound, This, Trace, WinLevel,
    };
    match op {
        Op::Word(
            This | Msg | From | Key | Level | MoveNumber | WinLevel | LoseLevel | Animate
            | Assassinate | Trace | Sound | GetArray | SetArray | GetInventory | SetInventory
            | DelInventory,
            _,
        ) => false,
        Op::Word(word, _) => !matches!(
            word.group(),
            Group::Stack | Group::Arithmetic | Group::Tests | Group::Lists | Group::Queries
        ),
        Op::Set { variable, .. } => matches!(variable, Variable::Bizarro | Variable::Density),
        Op::Case(index) => {
            let mut results = rules.cases[index as usize].results();
            !results.all(|result| matches!(result, CaseResult::Push(_)))
        }
        Op::Call(_)
        | Op::Exec { .. }
        | Op::Super { .. }
        | Op::Chain
        | Op::Next(..)
        | Op::Dispatch(_)
        | Op::Pattern(_)
        | Op::BroadcastTo(_) => true,
        Op::Push(_)
        | Op::Local(_)
        | Op::SetLocal(_)
        | Op::Global(_)
        | Op::SetGlobal(_)
        | Op::Argument(_)
        | Op::SetArgument(_)
        | Op::Get { .. }
        | Op::TestBit(_)
        | Op::SetBit(_)
        | Op::Identical(_)
        | Op::Jump(_)
        | Op::JumpIf(_)
        | Op::JumpUnless(_)
        | Op::KeepOrJump(_)
        | Op::ShortCircuit(..)
        | Op::Link(_)
        | Op::Return
        | Op::ReturnIf(_)
        | Op::For(_)
        | Op::KeyDirection
        | Op::PopUp(_) => false,
    }
}

impl Builder<'_> {
    /// Leaves an instruction to the complete step.
    pub(super) fn step(&mut self, calls_out: bool) {
        if calls_out {
            self.prepare_call(0);
        }
        self.spill(0);
        self.emit(Instruction::new(Opcode::Step, &[]).with_index(self.site.address));
    }

    /// Applies an opcode to the top values.
    pub(super) fn apply(&mut self, opcode: Opcode, count: usize) {
        let instruction = Instruction::new(opcode, self.top(count));
        self.replace_top(count, instruction);
    }

    /// The same, with the inputs in another order.
    fn apply_as(&mut self, opcode: Opcode, count: usize, order: &[usize]) {
        let top = self.top(count);
        let inputs: Vec<_> = order.iter().map(|&index| top[index]).collect();
        self.replace_top(count, Instruction::new(opcode, &inputs));
    }

    /// Applies an opcode to the top values and to Self, or else to the object under them.
    fn apply_to(&mut self, other: bool, opcode: Opcode, count: usize) -> &mut Self {
        let count = count + usize::from(other);
        let this = (!other).then_some(Register::THIS);
        let inputs: Vec<_> = this.into_iter().chain(self.top(count).iter().copied()).collect();
        self.replace_top(count, Instruction::new(opcode, &inputs));
        self
    }

    /// Gives the last instruction its index.
    pub(super) fn set_index(&mut self, index: u32) {
        if let Some(last) = self.instructions.last_mut() {
            last.index = index;
        }
    }

    /// Keeps one of the two outputs of the last instruction.
    fn keep(&mut self, output: usize) {
        self.shuffle(2, &[output]);
    }

    pub(super) fn get(&mut self, variable: Variable, other: bool) {
        self.apply_to(other, Opcode::Get(variable), 0);
    }

    pub(super) fn set(&mut self, variable: Variable, other: bool, narrow: bool) {
        self.apply_to(other, Opcode::Set(variable), 1).set_index(narrow.into());
    }

    /// Compiles a word, and tells whether it could. The complete step runs any other.
    pub(super) fn word(&mut self, word: Word, Form { comma, equals }: Form) -> bool {
        let signed = |unsigned, signed| if comma { signed } else { unsigned };
        let less = if comma { Opcode::LessSigned } else { Opcode::Less };
        let divide = signed(Opcode::Divide, Opcode::DivideSigned);
        let modulo = signed(Opcode::Modulo, Opcode::ModuloSigned);
        match word {
            _ if equals => return false,
            Word::Drop => self.shuffle(1, &[]),
            Word::Dup => self.shuffle(1, &[0, 0]),
            Word::Swap => self.shuffle(2, &[1, 0]),
            Word::Nip => self.shuffle(2, &[1]),
            Word::Tuck => self.shuffle(2, &[1, 0, 1]),
            Word::Over => self.shuffle(2, &[0, 1, 0]),
            Word::Rot => self.shuffle(3, &[1, 2, 0]),
            Word::RotBack => self.shuffle(3, &[2, 0, 1]),
            Word::Pick => return self.pick(),
            Word::Sound => self.shuffle(2, &[]),

            Word::Add => self.apply(Opcode::Add, 2),
            Word::Subtract => self.apply(Opcode::Subtract, 2),
            Word::Multiply => self.apply(Opcode::Multiply, 2),
            Word::Divide => self.apply(divide, 2),
            Word::Modulo => self.apply(modulo, 2),
            Word::DivideModulo => {
                let division = Instruction::new(divide, self.top(2));
                self.replace_top(0, division);
                // If the division has not failed then nor can this, so its exit is never taken.
                self.replace_top(0, Instruction { opcode: modulo, ..division });
                self.shuffle(4, &[2, 3]);
            }
            Word::Negate => self.apply(Opcode::Negate, 1),
            Word::Min => self.apply(signed(Opcode::Min, Opcode::MinSigned), 2),
            Word::Max => self.apply(signed(Opcode::Max, Opcode::MaxSigned), 2),
            Word::Delta => self.apply(Opcode::Delta, 2),
            Word::ShiftLeft => self.apply(Opcode::ShiftLeft, 2),
            Word::ShiftRight => self.apply(signed(Opcode::ShiftRight, Opcode::ShiftRightSigned), 2),
            Word::BitAnd => self.apply(Opcode::BitAnd, 2),
            Word::BitOr => self.apply(Opcode::BitOr, 2),
            Word::BitXor => self.apply(Opcode::BitXor, 2),
            Word::BitNot => self.apply(Opcode::BitNot, 1),

            Word::Equal => self.apply(Opcode::Equal(true), 2),
            Word::NotEqual => self.apply(Opcode::Equal(false), 2),
            Word::Less => self.apply(less(true), 2),
            Word::GreaterOrEqual => self.apply(less(false), 2),
            Word::Greater => self.apply_as(less(true), 2, &[1, 0]),
            Word::LessOrEqual => self.apply_as(less(false), 2, &[1, 0]),
            Word::LogicalAnd => self.apply(Opcode::LogicalAnd, 2),
            Word::LogicalOr => self.apply(Opcode::LogicalOr, 2),
            Word::LogicalXor => self.apply(Opcode::LogicalXor, 2),
            Word::LogicalNot => self.apply(Opcode::LogicalNot, 1),
            Word::Is => self.apply(Opcode::Is, 2),
            Word::IsNumber
            | Word::IsClass
            | Word::IsClassOrZero
            | Word::IsMessage
            | Word::IsString
            | Word::IsObject
            | Word::IsObjectOrZero
            | Word::IsArray => self.apply(Opcode::HasType(word), 1),

            Word::This => self.apply(Opcode::This, 0),
            Word::From => self.apply(Opcode::From, 0),
            Word::Msg => self.apply(Opcode::Msg, 0),
            Word::Key if !comma => self.apply(Opcode::Key, 0),
            Word::MoveNumber => self.apply(Opcode::MoveNumber, 0),
            Word::GetArray => {
                self.access_array(Opcode::GetArray(comma), Opcode::GetFixedArray(comma), 3)
            }
            Word::SetArray => {
                self.access_array(Opcode::SetArray(comma), Opcode::SetFixedArray(comma), 4)
            }

            Word::ObjTopAt => self.apply(Opcode::ObjTopAt, 2),
            Word::ObjBottomAt => self.apply(Opcode::ObjBottomAt, 2),
            Word::ObjClassAt => self.apply(Opcode::ObjClassAt, 3),
            Word::ObjLayerAt => self.apply(Opcode::ObjLayerAt, 3),
            Word::HeightAt => self.apply(Opcode::HeightAt, 2),
            Word::VolumeAt => self.apply(Opcode::VolumeAt, 2),
            Word::NewXy => self.apply(Opcode::NewXy, 3),
            Word::NewX | Word::NewY => {
                self.apply_as(Opcode::NewXy, 2, &[0, 0, 1]);
                self.keep((word == Word::NewY).into());
            }
            _ => return self.word_with_subject(word, comma),
        }
        true
    }

    fn access_array(&mut self, any: Opcode, fixed: Opcode, count: usize) {
        let mut instruction = Instruction::new(any, self.top(count));
        if let Some(array) = self.layout.value(instruction.inputs[0]).and_then(Array::of) {
            let (index, cost) = (array.start as u32, (array.rows << 16 | array.columns) as u32);
            instruction = Instruction { opcode: fixed, index, cost, ..instruction };
        }
        self.replace_top(count, instruction);
    }

    /// With a small constant, `pick` is one more shuffle.
    fn pick(&mut self) -> bool {
        let depth = self.frame.operands().last().and_then(|&top| self.layout.value(top));
        let Some(depth @ ..8) = depth.and_then(|it| it.of(Kind::Number)).map(|it| it as usize)
        else {
            return false;
        };
        self.shuffle(depth + 2, &(0..=depth).chain([0]).collect::<Vec<_>>());
        true
    }

    fn word_with_subject(&mut self, word: Word, other: bool) -> bool {
        let (opcode, count) = match word {
            Word::Loc => (Opcode::Loc, 0),
            Word::ObjAbove => (Opcode::ObjAbove, 0),
            Word::ObjBelow => (Opcode::ObjBelow, 0),
            Word::ObjDir => (Opcode::ObjDir, 1),
            Word::Walkable => (Opcode::Walkable, 2),
            Word::Coloc => (Opcode::Coloc, 1),
            Word::Manhattan => (Opcode::Manhattan, 1),
            Word::Chebyshev => (Opcode::Chebyshev, 1),
            Word::Seek => (Opcode::Seek, 1),
            Word::Rel => (Opcode::Rel, 1),
            Word::XDir | Word::YDir | Word::XyDir => (Opcode::XyDir, 1),
            Word::XStep | Word::YStep => (Opcode::XyStep, 1),
            Word::Send => (Opcode::Send, 3),
            Word::Move => (Opcode::Move, 1),
            _ => return false,
        };
        if matches!(opcode, Opcode::Send | Opcode::Move) {
            self.prepare_call(count + usize::from(other));
        }
        self.apply_to(other, opcode, count);
        match word {
            Word::XDir | Word::XStep => self.keep(0),
            Word::YDir | Word::YStep => self.keep(1),
            _ => {}
        }
        true
    }
}
