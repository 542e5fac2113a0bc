//! The common instructions of a two-dimensional world, when all goes well.
//!
//! These loops make no calls and have no failures. Each step gives `None` if it meets anything
//! unusual, before it has changed anything, and the turn is then taken thoroughly instead.

use super::execute::{calculate, compare_scalars, direction_in_plane};
use super::geometry::Direction;
use super::grid::{CHANGED, NOBODY};
use super::memory::Word;
use super::state::State;
use super::world::World;
use crate::Dialect;
use crate::instructions::Operation::{self, *};
use crate::instructions::Test::{self, *};
use crate::instructions::{Instruction, LOCATION_REGISTERS, Register};
use crate::molecule::{MOLECULE_MASK, Molecule};

macro_rules! opcodes {
    ($($mnemonic:ident)*) => {
        $(const $mnemonic: usize = Instruction::known(stringify!($mnemonic)).molecule(Dialect::One).word() as usize;)*
    };
}

opcodes! {
    NOP SETI SETR PUSH PUSI POP ADDS SUBS ADDI SUBI MULI DIVI MODI ANDI ORI XORI SHLI SHRI ROTI
    ADDR SUBR MULR DIVR MODR ANDR ORR XORR JMPI IFI INI LTI GETI GTI LETI IFR INR LTR GETR GTR LETR
    IFMR INMR IFPR INPR IFFR INFR IFVR INVR IFMI INMI IFPI INPI IFFI INFI IFVI INVI
    SCAN SCNI SEEK SEKI SPNR SNTI PEEK PEKI POKE POKI PPKR PPKI ADPI NRG DPLR SKLR
}

/// Why quick turns ended at some organism.
#[derive(Clone, Copy)]
pub(super) enum Interruption {
    /// Its turn is still to be taken.
    Unusual,
    /// Its turn has killed it.
    Spent,
}

impl World {
    /// Takes the turns of organisms from `first` on, and tells where that had to stop.
    #[inline(never)]
    pub(super) fn quick_round(
        &mut self,
        organisms: &mut [State],
        first: usize,
    ) -> Option<(usize, Interruption)> {
        let count = organisms.len();
        let mut waiting = organisms.get_mut(first..)?.iter_mut();
        loop {
            let organism = waiting.next()?;
            let mut turn = Turn::<true>::new(self, organism);
            let outcome = turn.take();
            turn.finish();
            if let Err(why) = outcome {
                return Some((count - waiting.len() - 1, why));
            }
        }
    }

    /// Runs a lone organism up to tick `end`, or to the tick in which that had to stop.
    #[inline(never)]
    pub(super) fn quick_ticks(&mut self, organism: &mut State, end: u64) -> Option<Interruption> {
        let mut left = end - self.tick;
        let mut turn = Turn::<false>::new(self, organism);
        let mut interruption = None;
        while left > 0 {
            if let Err(why) = turn.take() {
                interruption = Some(why);
                break;
            }
            left -= 1;
        }
        turn.finish();
        self.tick = end - left;
        interruption
    }
}

/// Where an instruction has its direction.
#[derive(Clone, Copy)]
enum Aim {
    ByRegister,
    ByVector,
}

use Aim::{ByRegister, ByVector};

impl Aim {
    #[inline(always)]
    fn cells(self) -> usize {
        match self {
            ByRegister => 1,
            ByVector => 2,
        }
    }
}

/// An organism with what changes in every turn held apart, so that it can stay in registers.
struct Turn<'a, const CONTESTED: bool> {
    world: &'a mut World,
    organism: &'a mut State,
    ip: u32,
    energy: i64,
    entropy: i64,
}

impl<'a, const CONTESTED: bool> Turn<'a, CONTESTED> {
    #[inline(always)]
    fn new(world: &'a mut World, organism: &'a mut State) -> Self {
        let &mut State { ip, energy, entropy, .. } = organism;
        Self { world, organism, ip, energy, entropy }
    }

    #[inline(always)]
    fn finish(self) {
        let organism = self.organism;
        (organism.ip, organism.energy, organism.entropy) = (self.ip, self.energy, self.entropy);
    }

    #[inline(always)]
    fn take(&mut self) -> Result<(), Interruption> {
        if !self.world.geometry.is_on_runway(self.ip, self.organism.runway) {
            std::hint::cold_path();
            // The dead are on no runway, and have no turn to take.
            return self.organism.death.map(drop).ok_or(Interruption::Unusual);
        }
        let opcode = (self.word(0) & (MOLECULE_MASK | CHANGED)) as usize;
        let Some(next) = self.execute(opcode) else {
            std::hint::cold_path();
            return Err(Interruption::Unusual);
        };
        self.ip = next;
        // No cap or floor can bite here: a tariff with such gains allows no quick turns.
        let tariff = &self.world.tariff;
        self.energy -= tariff.up_front[opcode].energy;
        self.entropy += tariff.up_front[opcode].entropy;
        if self.energy <= 0 || self.entropy > tariff.max_entropy {
            std::hint::cold_path();
            return Err(Interruption::Spent);
        }
        Ok(())
    }

    /// Gives the next IP.
    #[inline(always)]
    fn execute(&mut self, opcode: usize) -> Option<u32> {
        match opcode {
            NOP => self.after(0),
            SETI => self.give(self.literal(2), 2),
            SETR => self.give(self.register(2)?, 2),
            PUSH => self.push(self.register(1)?),
            PUSI => self.push(self.literal(1).into()),
            POP => self.pop(),
            ADDS => self.on_stack(Add),
            SUBS => self.on_stack(Subtract),
            ADDI => self.with_literal(Add),
            SUBI => self.with_literal(Subtract),
            MULI => self.with_literal(Multiply),
            DIVI => self.with_literal(Divide),
            MODI => self.with_literal(Remainder),
            ANDI => self.with_literal(And),
            ORI => self.with_literal(Or),
            XORI => self.with_literal(Xor),
            SHLI => self.with_literal(ShiftLeft),
            SHRI => self.with_literal(ShiftRight),
            ROTI => self.with_literal(RotateBits),
            ADDR => self.with_register(Add),
            SUBR => self.with_register(Subtract),
            MULR => self.with_register(Multiply),
            DIVR => self.with_register(Divide),
            MODR => self.with_register(Remainder),
            ANDR => self.with_register(And),
            ORR => self.with_register(Or),
            XORR => self.with_register(Xor),
            JMPI => self.jump(),
            IFI => self.compare(Equal, self.literal(2), true),
            INI => self.compare(Equal, self.literal(2), false),
            LTI => self.compare(Less, self.literal(2), true),
            GETI => self.compare(Less, self.literal(2), false),
            GTI => self.compare(Greater, self.literal(2), true),
            LETI => self.compare(Greater, self.literal(2), false),
            IFR => self.compare(Equal, self.scalar(2)?, true),
            INR => self.compare(Equal, self.scalar(2)?, false),
            LTR => self.compare(Less, self.scalar(2)?, true),
            GETR => self.compare(Less, self.scalar(2)?, false),
            GTR => self.compare(Greater, self.scalar(2)?, true),
            LETR => self.compare(Greater, self.scalar(2)?, false),
            IFMR => self.test(Mine, ByRegister, true),
            INMR => self.test(Mine, ByRegister, false),
            IFPR => self.test(Passable, ByRegister, true),
            INPR => self.test(Passable, ByRegister, false),
            IFFR => self.test(Foreign, ByRegister, true),
            INFR => self.test(Foreign, ByRegister, false),
            IFVR => self.test(Vacant, ByRegister, true),
            INVR => self.test(Vacant, ByRegister, false),
            IFMI => self.test(Mine, ByVector, true),
            INMI => self.test(Mine, ByVector, false),
            IFPI => self.test(Passable, ByVector, true),
            INPI => self.test(Passable, ByVector, false),
            IFFI => self.test(Foreign, ByVector, true),
            INFI => self.test(Foreign, ByVector, false),
            IFVI => self.test(Vacant, ByVector, true),
            INVI => self.test(Vacant, ByVector, false),
            SCAN => self.scan(ByRegister),
            SCNI => self.scan(ByVector),
            SEEK => self.seek(ByRegister),
            SEKI => self.seek(ByVector),
            SPNR => self.passable_neighbours(),
            SNTI => self.neighbours_of_type(),
            PEEK => self.change_cell(PEEK, Peek, ByRegister),
            PEKI => self.change_cell(PEKI, Peek, ByVector),
            POKE => self.change_cell(POKE, Poke, ByRegister),
            POKI => self.change_cell(POKI, Poke, ByVector),
            PPKR => self.change_cell(PPKR, Exchange, ByRegister),
            PPKI => self.change_cell(PPKI, Exchange, ByVector),
            ADPI => self.organism.select_pointer(self.literal(1)).and(self.after(1)),
            NRG => self
                .give(Word::data((self.energy - self.world.tariff.up_front[NRG].energy) as i32), 1),
            DPLR => self.move_pointer(|register, pointer| *register = *pointer),
            SKLR => self.move_pointer(|register, pointer| *pointer = *register),
            _ => None,
        }
    }

    /// The word of the cell that lies so far after IP.
    #[inline(always)]
    fn word(&self, offset: usize) -> u32 {
        self.world.grid.code(self.ip)[offset]
    }

    /// The next IP, after so many cells of operands.
    #[inline(always)]
    fn after(&self, cells: usize) -> Option<u32> {
        Some(self.ip + 1 + cells as u32)
    }

    #[inline(always)]
    fn literal(&self, offset: usize) -> Molecule {
        Molecule::from_word(self.word(offset))
    }

    #[inline(always)]
    fn slot(&self, offset: usize) -> Option<usize> {
        Register::in_word(self.word(offset), Dialect::One).map(Register::slot)
    }

    #[inline(always)]
    fn register(&self, offset: usize) -> Option<Word> {
        Some(self.organism.memory.registers[self.slot(offset)?])
    }

    #[inline(always)]
    fn scalar(&self, offset: usize) -> Option<Molecule> {
        self.register(offset)?.as_scalar()
    }

    #[inline(always)]
    fn neighbour(&self, aim: Aim, offset: usize) -> Option<u32> {
        let direction: Direction = match aim {
            ByRegister => self.register(offset)?.as_direction()?,
            ByVector => direction_in_plane(self.word(offset), self.word(offset + 1))?,
        };
        Some(self.world.geometry.neighbour(self.organism.pointer, direction))
    }

    /// Sets the register that the first operand names.
    #[inline(always)]
    fn give(&mut self, result: impl Into<Word>, cells: usize) -> Option<u32> {
        self.organism.memory.registers[self.slot(1)?] = result.into();
        self.after(cells)
    }

    #[inline(always)]
    fn push(&mut self, value: Word) -> Option<u32> {
        self.organism.memory.data_stack.push_without_growing(value)?;
        self.after(1)
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<u32> {
        let slot = self.slot(1)?;
        let memory = &mut self.organism.memory;
        memory.registers[slot] = memory.data_stack.pop().ok()?;
        self.after(1)
    }

    #[inline(always)]
    fn on_stack(&mut self, operation: Operation) -> Option<u32> {
        self.organism.memory.data_stack.merge_top_two(|top, next| {
            let (a, b) = (top.as_scalar()?, next.as_scalar()?);
            calculate(operation, a, b).filter(|_| a.same_type(b)).map(Word::from)
        })?;
        self.after(0)
    }

    #[inline(always)]
    fn with_literal(&mut self, operation: Operation) -> Option<u32> {
        self.give(calculate(operation, self.scalar(1)?, self.literal(2))?, 2)
    }

    #[inline(always)]
    fn with_register(&mut self, operation: Operation) -> Option<u32> {
        let (a, b) = (self.scalar(1)?, self.scalar(2)?);
        self.give(calculate(operation, a, b).filter(|_| a.same_type(b))?, 2)
    }

    #[inline(always)]
    fn jump(&self) -> Option<u32> {
        let (right, down) = (self.literal(1).value(), self.literal(2).value());
        self.world.geometry.offset_in_plane(self.organism.origin, right, down)
    }

    #[inline(always)]
    fn skip_unless(&self, holds: bool, cells: usize) -> Option<u32> {
        if holds {
            return self.after(cells);
        }
        self.after(cells + self.world.skipped_length(self.word(1 + cells)))
    }

    #[inline(always)]
    fn compare(&self, test: Test, second: Molecule, wanted: bool) -> Option<u32> {
        self.skip_unless(compare_scalars(test, self.scalar(1)?, second) == wanted, 2)
    }

    #[inline(always)]
    fn test(&self, test: Test, aim: Aim, wanted: bool) -> Option<u32> {
        let holds = self.world.grid.passes(test, self.neighbour(aim, 1)?, self.organism.tag);
        self.skip_unless(holds == wanted, aim.cells())
    }

    #[inline(always)]
    fn scan(&mut self, aim: Aim) -> Option<u32> {
        self.give(self.world.grid.molecule(self.neighbour(aim, 2)?), 1 + aim.cells())
    }

    #[inline(always)]
    fn seek(&mut self, aim: Aim) -> Option<u32> {
        let cell = self.neighbour(aim, 1)?;
        self.world
            .grid
            .is_passable(cell, self.organism.tag)
            .then(|| self.organism.pointer = cell)?;
        self.after(aim.cells())
    }

    #[inline(always)]
    fn mask(&self, test: impl Fn(u32) -> bool) -> Option<Word> {
        let [east, west, south, north] =
            self.world.geometry.around_inner_cell(self.organism.pointer)?;
        let bit = |cell| i32::from(test(cell));
        Some(Word::data(bit(east) | bit(west) << 1 | bit(south) << 2 | bit(north) << 3))
    }

    #[inline(always)]
    fn passable_neighbours(&mut self) -> Option<u32> {
        let (grid, tag) = (&self.world.grid, self.organism.tag);
        self.give(self.mask(|cell| grid.is_passable(cell, tag))?, 1)
    }

    #[inline(always)]
    fn neighbours_of_type(&mut self) -> Option<u32> {
        let (grid, sample) = (&self.world.grid, self.literal(2));
        self.give(self.mask(|cell| grid.molecule(cell).same_type(sample))?, 2)
    }

    #[inline(always)]
    fn move_pointer(&mut self, copy: impl Fn(&mut u32, &mut u32)) -> Option<u32> {
        let index =
            Some(self.literal(1).bits() as usize).filter(|&index| index < LOCATION_REGISTERS)?;
        copy(&mut self.organism.memory.location_registers[index], &mut self.organism.pointer);
        self.after(1)
    }

    #[inline(always)]
    fn change_cell(&mut self, opcode: usize, operation: Operation, aim: Aim) -> Option<u32> {
        let (slot, cell) = (self.slot(1)?, self.neighbour(aim, 2)?);
        let new = if matches!(operation, Peek) { Molecule::EMPTY } else { self.scalar(1)? };
        let old = self.world.grid.molecule(cell);
        let is_stale = CONTESTED && (self.word(2) | self.word(1 + aim.cells())) & CHANGED != 0;
        if is_stale
            || (matches!(operation, Peek) && old.is_empty())
            || (matches!(operation, Poke) && !old.is_empty())
        {
            return None;
        }
        let owner = if matches!(operation, Poke) { NOBODY } else { self.world.grid.owner(cell) };
        let prices = &self.world.tariff.prices[opcode];
        let price = prices.of_change(
            self.organism.regard(owner),
            old,
            (!matches!(operation, Peek)).then_some(new),
        );
        self.write(cell, new)?;
        (self.energy, self.entropy) = self.world.tariff.pay(price, self.energy, self.entropy);
        if !matches!(operation, Poke) {
            self.organism.memory.registers[slot] = old.into();
        }
        self.after(1 + aim.cells())
    }

    /// Claims and writes a cell in one go, unless that meets a conflict, a mutation or a full list.
    #[inline(always)]
    fn write(&mut self, cell: u32, molecule: Molecule) -> Option<()> {
        let (world, organism) = (&mut *self.world, &mut *self.organism);
        if CONTESTED && !world.grid.can_claim_quickly(cell) {
            return None;
        }
        if !molecule.is_empty() {
            // A block that is noted in vain does no harm.
            organism.body.add_without_growing(cell)?;
            world.mutator.write_faithfully()?;
        }
        if CONTESTED {
            world.grid.claim_quickly(cell);
        }
        world.grid.set(cell, molecule, organism.tag, organism.marker);
        Some(())
    }
}
