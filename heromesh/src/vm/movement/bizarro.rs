//! Passing between the field and the bizarro world behind it.

use super::Collision;
use crate::compile::Flags;
use crate::value::{Kind, Value};
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::Point;
use crate::vm::object::Id;
use crate::vm::world::Cell;

/// What `BizarroSwap` gives when it fails for a reason other than layers.
const REFUSED: u32 = 256;

impl Engine<'_> {
    pub(in crate::vm) fn set_bizarro(&mut self, id: Id, is_bizarro: bool) -> Flow {
        let object = &self.world[id];
        if object.is_control() || object.is_destroyed() || object.has(Flags::BIZARRO) == is_bizarro
        {
            return Ok(());
        }
        let clashes = !is_bizarro && self.world.clashes_at(object.layers, object.at()) != 0;
        if !clashes || self.may_emerge(id, object.layers)? {
            self.world.unlink(id);
            self.world.edit(id).flags.set(Flags::BIZARRO, is_bizarro);
            self.world.link(id);
        }
        Ok(())
    }

    fn may_emerge(&mut self, id: Id, layers: u8) -> Flow<bool> {
        let collision =
            self.collide(layers, Some(id), self.world[id].class, self.world[id].at())?;
        Ok(matches!(collision, Collision::Clear))
    }

    pub(in crate::vm) fn swap_worlds(&mut self) -> Flow {
        self.fuel.spend(8 * self.world.objects.len() + self.world.area())?;
        if (0..self.world.area()).any(|cell| self.doubled_layers(cell) != 0) {
            return Err(Stop::LayersClash);
        }
        (0..self.world.area()).for_each(|cell| self.swap_cell(cell));
        if let Some(control) = self.world.control {
            self.world.edit(control).flags.toggle(Flags::BIZARRO);
        }
        Ok(())
    }

    /// The layers that more than one object of a cell has.
    fn doubled_layers(&self, cell: usize) -> u8 {
        let stack = self.world.upward(self.world.cells[cell].bottom);
        stack
            .fold((0, 0), |(seen, doubled), (_, object)| {
                (seen | object.layers, doubled | seen & object.layers)
            })
            .1
    }

    /// Exchanges a cell of the field with its twin.
    fn swap_cell(&mut self, cell: usize) {
        let twin = cell + self.world.area();
        let [shown, hidden] = [cell, twin].map(|cell| self.world.cells[cell]);
        self.world.cells[cell] = Cell { watched: shown.watched, ..hidden };
        self.world.cells[twin] = Cell { watched: hidden.watched, ..shown };
        for mut next in [shown.bottom, hidden.bottom] {
            while let Some(id) = next {
                self.world.edit(id).flags.toggle(Flags::BIZARRO);
                self.world.note_watcher(id);
                self.world.mark_cell(id);
                next = self.world[id].up;
            }
        }
    }

    pub(in crate::vm) fn bizarro_swap(&mut self, a: Value, b: Value) -> Flow<u32> {
        let Some((x, y)) = a.of(Kind::Number).zip(b.of(Kind::Number)) else {
            let pair = self.world.object(a)?.zip(self.world.object(b)?);
            return pair.map_or(Ok(REFUSED), |(a, b)| self.swap_objects(a, b));
        };
        let Some(cell) = self.world.cell_at(Point { x: x.cast_signed(), y: y.cast_signed() })
        else {
            return Ok(REFUSED);
        };
        let clashes = self.doubled_layers(cell + self.world.area());
        if clashes == 0 {
            self.swap_cell(cell);
        }
        Ok(clashes.into())
    }

    fn swap_objects(&mut self, a: Id, b: Id) -> Flow<u32> {
        let (emerging, leaving) = if self.world[a].has(Flags::BIZARRO) { (a, b) } else { (b, a) };
        let (hidden, shown) = (&self.world[emerging], &self.world[leaving]);
        let are_twins =
            hidden.has(Flags::BIZARRO) && !shown.has(Flags::BIZARRO) && hidden.at() == shown.at();
        if !are_twins || hidden.is_destroyed() || shown.is_destroyed() {
            return Ok(REFUSED);
        }
        let clashes = self.world.clashes_at(hidden.layers, hidden.at());
        if self.world.layer_at(hidden.layers, hidden.at()).is_some_and(|id| id != leaving)
            && !self.may_emerge(emerging, clashes)?
        {
            return Ok(clashes.into());
        }
        for id in [emerging, leaving] {
            self.world.unlink(id);
            self.world.edit(id).flags.toggle(Flags::BIZARRO);
        }
        self.world.link(emerging);
        self.world.link(leaving);
        Ok(0)
    }
}
