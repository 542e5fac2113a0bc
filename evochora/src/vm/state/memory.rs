//! An organism's registers and stacks, and what `CALL` and `RET` do to them.

use std::ops::{Index, IndexMut, Range};

use super::stack::Stack;
use super::word::{Place, Pool, Word};
use crate::Dialect;
use crate::vm::code::Link;
use crate::vm::fault::Fault;
use crate::vm::hash::NumberMap;

/// Registers of both sorts share one array, and an operand is decoded to its slot there.
pub(crate) mod slot {
    use std::ops::Range;

    use crate::instructions::{LocationRegister, Register};

    pub(crate) const LOCATIONS: Range<u32> = Register::SLOTS as u32..COUNT as u32;
    /// The number of real registers.
    pub(crate) const COUNT: usize = Register::SLOTS + LocationRegister::SLOTS;
    /// The first of three that stand in for an operand which needs converting or discarding.
    pub(crate) const SCRATCH: u32 = COUNT as u32;
    /// Stands in for a register that does not exist. It always holds the zero vector.
    pub(crate) const MISSING: u32 = SCRATCH + 3;

    pub(crate) fn of_location(register: LocationRegister) -> u32 {
        LOCATIONS.start + register.slot() as u32
    }
}

/// The slots of the local registers and parameters, which a call saves: values, then locations.
const SAVED: [Range<usize>; 2] = [8..24, 36..44];
const STATIC: [Range<usize>; 2] = [24..32, 44..48];
pub(crate) type SavedSet = [Word; 24];
pub(crate) type StaticSet = [Word; 12];

/// The key of the static set that is in use outside any call. No operand has this value.
pub(crate) const TOP_LEVEL: u32 = u32::MAX;
pub(crate) const MAX_STATIC_SETS: usize = 1024;

/// Long enough that a masked slot needs no bounds check.
#[derive(Clone, Debug)]
pub(crate) struct Registers(pub(crate) [Word; 64]);

impl Index<u32> for Registers {
    type Output = Word;

    #[inline(always)]
    fn index(&self, slot: u32) -> &Word {
        &self.0[slot as usize % 64]
    }
}

impl IndexMut<u32> for Registers {
    #[inline(always)]
    fn index_mut(&mut self, slot: u32) -> &mut Word {
        &mut self.0[slot as usize % 64]
    }
}

impl Registers {
    #[inline(always)]
    fn read_into(&self, [values, locations]: [Range<usize>; 2], set: &mut [Word]) {
        let (first, second) = set.split_at_mut(values.len());
        first.copy_from_slice(&self.0[values]);
        second.copy_from_slice(&self.0[locations]);
    }

    #[inline(always)]
    fn write(&mut self, [values, locations]: [Range<usize>; 2], set: &[Word]) {
        let (first, second) = set.split_at(values.len());
        self.0[values].copy_from_slice(first);
        self.0[locations].copy_from_slice(second);
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) return_to: Place,
    /// The `CALL`'s operand, which selects the static set.
    pub(crate) key: u32,
    /// A guess at the `CALL`'s place in the organism's code, which is checked before use.
    pub(crate) caller: Link,
    pub(crate) saved: SavedSet,
}

/// The static sets that have been left, by key. The one in use is in the registers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Statics {
    pub(crate) sets: NumberMap<StaticSet>,
    /// What each entry held before it was replaced, since the last mark.
    replaced: Vec<(u32, Option<StaticSet>)>,
}

/// The registers come first, to share a cache line with the rest of an organism's hot state.
#[derive(Clone, Debug)]
#[repr(C)]
pub(crate) struct Memory {
    pub(crate) registers: Registers,
    pub(crate) data_stack: Stack<Word>,
    pub(crate) location_stack: Stack<Place>,
    pub(crate) call_stack: Stack<Frame>,
    /// Absent until a static register is written, for till then all the sets are alike.
    pub(crate) statics: Option<Box<Statics>>,
    pub(crate) pool: Pool,
}

impl Memory {
    pub(crate) fn new(dialect: Dialect) -> Self {
        let (data_depth, location_depth) = match dialect {
            Dialect::One => (128, 64),
            Dialect::Two => (1024, 128),
        };
        // A word of zeros is both `CODE:0` and cell 0, as the two sorts of register start.
        let mut registers = Registers([Word::default(); 64]);
        registers[slot::MISSING] = Word::ZERO_VECTOR;
        Self {
            registers,
            data_stack: Stack::new(data_depth),
            location_stack: Stack::new(location_depth),
            call_stack: Stack::new(128),
            statics: None,
            pool: Pool::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn call(&mut self, return_to: Place, key: u32, caller: Link) -> Result<(), Fault> {
        if self.statics.is_some() {
            self.enter_static_set(key)?;
        }
        // Filling the frame where it lies spares two copies of it.
        let frame = Frame { return_to, key, caller, saved: SavedSet::default() };
        self.registers.read_into(SAVED, &mut self.call_stack.push_mut(frame)?.saved);
        Ok(())
    }

    /// Ends a call, and gives the place to go on from and the frame's guess at its `CALL`.
    #[inline(always)]
    pub(crate) fn return_from_call(&mut self) -> Result<(Place, Link), Fault> {
        let frame = self.call_stack.pop()?;
        self.registers.write(SAVED, &frame.saved);
        if self.statics.is_some() {
            self.switch_static_set(frame.key, self.static_key());
        }
        Ok((frame.return_to, frame.caller))
    }

    fn static_key(&self) -> u32 {
        self.call_stack.items().last().map_or(TOP_LEVEL, |frame| frame.key)
    }

    /// From now on each static set is recorded as it is left. The top level's always counts.
    pub(crate) fn start_statics(&mut self) -> &mut Statics {
        let statics = self.statics.get_or_insert_default();
        statics.sets.entry(TOP_LEVEL).or_default();
        statics
    }

    #[inline(never)]
    fn enter_static_set(&mut self, key: u32) -> Result<(), Fault> {
        let has_no_room =
            |it: &Statics| it.sets.len() >= MAX_STATIC_SETS && !it.sets.contains_key(&key);
        if self.call_stack.is_full() || self.statics.as_deref().is_some_and(has_no_room) {
            return Err(Fault::StackOverflow);
        }
        self.switch_static_set(self.static_key(), key);
        Ok(())
    }

    #[inline(never)]
    fn switch_static_set(&mut self, from: u32, to: u32) {
        if let Some(statics) = &mut self.statics {
            let mut set = StaticSet::default();
            self.registers.read_into(STATIC, &mut set);
            let earlier = statics.sets.insert(from, set);
            statics.replaced.push((from, earlier));
            self.registers.write(STATIC, &statics.sets.get(&to).copied().unwrap_or_default());
        }
    }

    /// Makes the present stacks and static sets the ones that [`undo`](Self::undo) returns to.
    #[inline(always)]
    pub(crate) fn mark(&mut self) {
        self.data_stack.mark();
        self.location_stack.mark();
        self.call_stack.mark();
        if let Some(statics) = &mut self.statics {
            statics.replaced.clear();
        }
    }

    pub(crate) fn undo(&mut self) {
        self.data_stack.undo();
        self.location_stack.undo();
        self.call_stack.undo();
        if let Some(statics) = &mut self.statics {
            for (key, earlier) in statics.replaced.drain(..).rev() {
                match earlier {
                    Some(set) => statics.sets.insert(key, set),
                    None => statics.sets.remove(&key),
                };
            }
        }
    }

    /// Frees the pooled vectors that neither this memory nor `places` holds.
    #[cold]
    pub(crate) fn collect_garbage(&mut self, places: [&mut Place; 4], dimensions: usize) {
        let sets = self.statics.iter_mut().flat_map(|statics| statics.sets.values_mut().flatten());
        let words = self.registers.0.iter_mut().chain(self.data_stack.items_mut()).chain(sets);
        let frames = self.call_stack.items_mut().iter_mut().flat_map(|frame| {
            frame.saved.iter_mut().map(|word| &mut word.0).chain([&mut frame.return_to])
        });
        let roots =
            words.map(|word| &mut word.0).chain(frames).chain(self.location_stack.items_mut());
        self.pool.collect(roots.chain(places), dimensions);
    }
}
