//! Jumps, calls and waiting. `None` means too few operands.

use super::flow::Flow;
use crate::instructions::Event;
use crate::instructions::constants::FRAME_MARK;
use crate::space::{Place, Position, Shape, Vector, lies_along};
use crate::vm::wizard::{ArrayKind, Route, Wizard};

fn ahead(wizard: &Wizard, shape: Shape) -> Position {
    shape.offset(wizard.position, wizard.direction)
}

#[inline(always)]
pub(super) fn jump(wizard: &mut Wizard, to: Position) -> Flow {
    wizard.position = to;
    Flow::Jumped
}

#[inline(always)]
pub(super) fn warp(wizard: &mut Wizard, shape: Shape) -> Option<Flow> {
    let [address] = wizard.stack.pop()?;
    Some(jump(wizard, shape.position(address)))
}

#[inline(always)]
pub(super) fn branch(
    wizard: &mut Wizard,
    shape: Shape,
    jumps: impl FnOnce(i64) -> bool,
) -> Option<Flow> {
    let [value, address] = wizard.stack.pop()?;
    Some(if jumps(value) { jump(wizard, shape.position(address)) } else { Flow::Step })
}

#[inline(always)]
pub(super) fn cycle(wizard: &mut Wizard, shape: Shape) -> Option<Flow> {
    let [address, count] = wizard.stack.pop()?;
    if count <= 1 {
        return Some(Flow::Step);
    }
    wizard.stack.push(address);
    wizard.stack.push(count - 1);
    Some(jump(wizard, shape.position(address)))
}

pub(super) fn stride(wizard: &mut Wizard, shape: Shape) -> Option<Flow> {
    let [steps] = wizard.stack.pop()?;
    let to = shape.stride(wizard.position, wizard.direction, steps);
    Some(jump(wizard, to))
}

pub(super) fn skip(wizard: &mut Wizard, shape: Shape, cells: i64) -> Flow {
    let to = shape.skip(wizard.position, wizard.direction, cells);
    jump(wizard, to)
}

pub(super) fn skip_if_along(wizard: &mut Wizard, shape: Shape, axis: Vector) -> Flow {
    if lies_along(wizard.direction, axis) { skip(wizard, shape, 1) } else { Flow::Step }
}

pub(super) fn invoke(wizard: &mut Wizard, shape: Shape) -> Option<Flow> {
    let [address] = wizard.stack.pop()?;
    wizard.stack.push(FRAME_MARK);
    wizard.stack.push(shape.address(ahead(wizard, shape)).into());
    Some(jump(wizard, shape.position(address)))
}

/// How many values lie beneath the topmost frame, and the address that it holds.
#[inline(always)]
pub(in crate::vm) fn topmost_frame(stack: &[i64]) -> Option<(usize, i64)> {
    let mut pairs = stack.array_windows().enumerate();
    pairs.rfind(|(_, [mark, _])| *mark == FRAME_MARK).map(|(depth, &[_, address])| (depth, address))
}

/// Returns from a subroutine, or failing that from an array call.
pub(super) fn go_back(wizard: &mut Wizard, shape: Shape) -> Flow {
    if let Some((depth, address)) = topmost_frame(wizard.stack.values()) {
        wizard.stack.set_len(depth);
        return jump(wizard, shape.position(address));
    }
    let Some((position, direction)) = wizard.array_calls.advance(&mut wizard.stack) else {
        return Flow::Step;
    };
    wizard.direction = direction;
    jump(wizard, position)
}

pub(super) fn call_array(wizard: &mut Wizard, shape: Shape, kind: ArrayKind) -> Option<Flow> {
    if kind == ArrayKind::Reduce && wizard.stack.len() < 2 {
        return None;
    }
    let [address] = wizard.stack.pop()?;
    let route = Route {
        subroutine: shape.position(address),
        back: ahead(wizard, shape),
        direction: wizard.direction,
        start: Place::new(shape.reduce_address(address), wizard.direction),
    };
    let has_elements = wizard.array_calls.open(kind, route, &mut wizard.stack);
    Some(if has_elements { jump(wizard, route.subroutine) } else { Flow::Step })
}

pub(super) fn mark_sigil(wizard: &mut Wizard, shape: Shape) {
    let name = wizard.stack.values().last().copied().unwrap_or(0);
    wizard.sigils.insert(name, shape.address(ahead(wizard, shape)));
}

pub(super) fn oath(wizard: &mut Wizard, shape: Shape) -> Option<Flow> {
    let [name] = wizard.stack.pop()?;
    let address = wizard.sigils.get(&name).copied();
    Some(address.map_or(Flow::Step, |to| jump(wizard, shape.position(to.into()))))
}

pub(super) fn await_omen(wizard: &mut Wizard) -> Option<Flow> {
    let [id] = wizard.stack.pop()?;
    Some(Event::from_id(id).map_or(Flow::Step, Flow::Sleep))
}

pub(super) fn react(wizard: &mut Wizard, shape: Shape) -> Option<()> {
    let [id, address] = wizard.stack.pop()?;
    if let Some(event) = Event::from_id(id) {
        wizard.handlers[event as usize] = Some(shape.reduce_address(address));
    }
    Some(())
}
