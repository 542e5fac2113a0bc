//! The open calls of MAP, FILTER and REDUCE.

use super::Stack;
use crate::space::{Position, Vector};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::vm) enum ArrayKind {
    Map,
    Filter,
    Reduce,
}

/// Where an array call runs and where it goes back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::vm) struct Route {
    pub(in crate::vm) subroutine: Position,
    pub(in crate::vm) back: Position,
    pub(in crate::vm) direction: Vector,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Call {
    kind: ArrayKind,
    route: Route,
    elements: Vec<i64>,
    /// The index of the element being worked on.
    current: usize,
    /// For REDUCE, just the accumulator.
    results: Vec<i64>,
}

impl Call {
    /// Gives the subroutine its fresh stack, if an element is left.
    fn load(&self, stack: &mut Stack) -> Option<()> {
        let element = *self.elements.get(self.current)?;
        stack.set_len(0);
        if let (ArrayKind::Reduce, &[accumulator]) = (self.kind, &self.results[..]) {
            stack.push(accumulator);
        }
        stack.push(element);
        Some(())
    }

    fn accept(&mut self, result: i64) {
        match self.kind {
            ArrayKind::Map => self.results.push(result),
            ArrayKind::Filter if result == 0 => {}
            ArrayKind::Filter => self.results.extend(self.elements.get(self.current)),
            ArrayKind::Reduce => self.results.fill(result),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::vm) struct ArrayCalls {
    open: Vec<Call>,
    entries: usize,
}

impl ArrayCalls {
    /// What the calls count towards a wizard's limit: each one, and each of its elements.
    pub(super) fn entries(&self) -> usize {
        self.entries
    }

    /// Sets the stack aside and starts on its first element. Tells whether there is one.
    pub(in crate::vm) fn open(&mut self, kind: ArrayKind, route: Route, stack: &mut Stack) -> bool {
        let first = usize::from(kind == ArrayKind::Reduce);
        if stack.len() <= first {
            return false;
        }
        let (results, elements) = stack.values().split_at(first);
        let call = Call {
            kind,
            route,
            elements: elements.to_vec(),
            current: 0,
            results: results.to_vec(),
        };
        call.load(stack);
        self.entries += 1 + call.elements.len();
        self.open.push(call);
        true
    }

    /// Takes the innermost call's result, and gives the position and direction to go on with.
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
        self.entries -= 1 + call.elements.len();
        *stack = call.results.into();
        Some((call.route.back, call.route.direction))
    }
}
