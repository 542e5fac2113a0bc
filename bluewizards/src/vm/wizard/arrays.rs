//! The open calls of MAP, FILTER and REDUCE.

use super::stack::Stack;
use crate::instructions::Opcode;
use crate::space::{Place, Position, Vector};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::vm) enum ArrayKind {
    Map,
    Filter,
    Reduce,
}

impl ArrayKind {
    /// How many values the subroutine is given.
    #[inline]
    fn arguments(self) -> usize {
        if self == Self::Reduce { 2 } else { 1 }
    }
}

/// Where an array call runs and where it goes back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::vm) struct Route {
    pub(in crate::vm) subroutine: Position,
    pub(in crate::vm) back: Position,
    pub(in crate::vm) direction: Vector,
    /// The subroutine and the direction again, as compiled code knows them.
    pub(in crate::vm) start: Option<Place>,
}

/// A `MAP`, `FILTER` or `REDUCE` that has not yet come to the end of its array.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ArrayCall {
    kind: ArrayKind,
    route: Route,
    /// The stack that was set aside. Results overwrite it from the front, and never overtake the
    /// current element. `REDUCE` has one result, which starts as `init`.
    values: Vec<i64>,
    results: usize,
    current: usize,
}

impl ArrayCall {
    /// The opcode that opened it.
    pub fn opcode(&self) -> Opcode {
        match self.kind {
            ArrayKind::Map => Opcode::Map,
            ArrayKind::Filter => Opcode::Filter,
            ArrayKind::Reduce => Opcode::Reduce,
        }
    }

    /// Where the subroutine starts.
    pub fn subroutine(&self) -> [u32; 3] {
        self.route.subroutine
    }

    /// Where the wizard goes on after the last element.
    pub fn return_position(&self) -> [u32; 3] {
        self.route.back
    }

    /// The direction that each return restores.
    pub fn direction(&self) -> [i64; 3] {
        self.route.direction
    }

    /// The results so far. For `REDUCE` that is one value.
    pub fn results(&self) -> &[i64] {
        &self.values[..self.results]
    }

    /// The element being worked on, and those after it.
    pub fn pending(&self) -> &[i64] {
        &self.values[self.current..]
    }

    /// What it counts towards a wizard's limit: itself, and each of its elements.
    fn entries(&self) -> usize {
        2 + self.values.len() - self.kind.arguments()
    }

    /// Gives the subroutine its fresh stack, if an element is left.
    #[inline]
    fn load(&self, stack: &mut Stack) -> Option<()> {
        let element = *self.values.get(self.current)?;
        stack.set_len(0);
        if self.kind == ArrayKind::Reduce {
            stack.push(self.values[0]);
        }
        stack.push(element);
        Some(())
    }

    #[inline(always)]
    fn accept(&mut self, result: i64) {
        match self.kind {
            ArrayKind::Map => {
                self.values[self.results] = result;
                self.results += 1;
            }
            ArrayKind::Filter => {
                self.values[self.results] = self.values[self.current];
                self.results += usize::from(result != 0);
            }
            ArrayKind::Reduce => self.values[0] = result,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::vm) struct ArrayCalls {
    open: Vec<ArrayCall>,
    entries: usize,
}

impl ArrayCalls {
    /// Outermost first.
    pub(super) fn all(&self) -> &[ArrayCall] {
        &self.open
    }

    /// What the calls count towards a wizard's limit.
    pub(in crate::vm) fn entries(&self) -> usize {
        self.entries
    }

    /// Where the innermost call's subroutine starts, if compiled code can run it.
    #[inline]
    pub(in crate::vm) fn start(&self) -> Option<Place> {
        self.open.last()?.route.start
    }

    /// Sets the stack aside and starts on its first element. Tells whether there is one.
    pub(in crate::vm) fn open(&mut self, kind: ArrayKind, route: Route, stack: &mut Stack) -> bool {
        if stack.len() < kind.arguments() {
            return false;
        }
        let (values, first) = (stack.values().to_vec(), kind.arguments() - 1);
        let call = ArrayCall { kind, route, values, results: first, current: first };
        call.load(stack);
        self.entries += call.entries();
        self.open.push(call);
        true
    }

    /// Takes the innermost call's result, and gives the position and direction to go on with.
    #[inline]
    pub(in crate::vm) fn advance(&mut self, stack: &mut Stack) -> Option<(Position, Vector)> {
        let call = self.open.last_mut()?;
        if let Some([result]) = stack.pop() {
            call.accept(result);
        }
        call.current += 1;
        if call.load(stack).is_some() {
            return Some((call.route.subroutine, call.route.direction));
        }
        let call = self.open.pop()?;
        self.entries -= call.entries();
        stack.assign(call.results());
        Some((call.route.back, call.route.direction))
    }

    /// Takes a result and gives the next element, if there is one and the innermost call runs from
    /// `start` with this many arguments. Otherwise it does nothing.
    #[inline(always)]
    pub(in crate::vm) fn next_element(
        &mut self,
        start: Place,
        arguments: usize,
        result: i64,
    ) -> Option<i64> {
        let call = self.open.last_mut()?;
        let element = *call.values.get(call.current + 1)?;
        if call.route.start != Some(start) || call.kind.arguments() != arguments {
            return None;
        }
        call.accept(result);
        call.current += 1;
        Some(element)
    }
}
