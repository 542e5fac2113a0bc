//! Everything that lasts from one turn to the next.

use std::ops::Index;

use super::fault::{Flow, Stop};
use super::geometry::{CellSet, Dir, Point, WATCHING_BITS, bits_of};
use super::list::ExecutionList;
use super::object::{Entity, Id};
use crate::compile::Flags;
use crate::level::Level;
use crate::value::{ClassId, Kind, Message, Value};

const MAX_OBJECTS: usize = 1 << 19;
/// The most objects that one game may ever create.
const MAX_SERIALS: usize = 1 << 26;
const MAX_LIVE_LOCALS: usize = 1 << 25;

/// Who gets the key that dismisses a quiz.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum QuizOwner {
    Object(Value),
    /// The control object gets this message in place of KEY.
    Control(Message),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Popup {
    pub text: Vec<u8>,
    pub quiz_owner: Option<QuizOwner>,
    /// Whether the key that raised it was ignored.
    pub is_free: bool,
}

/// An object in a connected group, and whether it was VisualOnly before it joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    pub id: Id,
    pub was_visual: bool,
    pub joined: u16,
}

/// The state that belongs to no object, apart from arrays.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SharedState {
    pub globals: Vec<Value>,
    /// Sorted by class and image.
    pub inventory: Vec<((ClassId, u8), u16)>,
    pub popup: Option<Popup>,
    /// `None` while the solver has left it out.
    pub move_number: Option<u32>,
    pub group: Vec<Member>,
}

/// One cell of one world.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell {
    pub bottom: Option<Id>,
    pub top: Option<Id>,
    /// The bits of Arrivals, and of Departures, with which some object may be watching this cell.
    pub watched: [u32; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct World {
    pub width: u32,
    pub height: u32,
    pub objects: Vec<Entity>,
    free_slots: Vec<Id>,
    live_locals: usize,
    /// The slot of each serial number, which is stale if the object there has another.
    pub slots: Vec<Option<Id>>,
    /// The field by rows, then the bizarro world, then a cell for the control object.
    pub cells: Vec<Cell>,
    pub list: ExecutionList,
    pub control: Option<Id>,
    pub shared: SharedState,
    pub arrays: Vec<Value>,
    /// The objects that have changed in this turn, each with the cell that it was in before.
    pub touched: Vec<(Id, u16)>,
    /// Includes every object that the trigger phase has work for.
    pub awake: Vec<Id>,
    /// Includes the cell of each awake object of the field, in a round that marks cells.
    pub awake_cells: CellSet,
    marks_cells: bool,
}

impl Index<Id> for World {
    type Output = Entity;

    #[inline(always)]
    fn index(&self, id: Id) -> &Entity {
        &self.objects[id.slot()]
    }
}

impl World {
    /// Marks a serial number that is just a slot. A tool gives one to an object that nothing refers to.
    pub(crate) const ANONYMOUS: u32 = 1 << 31;

    pub(crate) fn new(level: &Level) -> Self {
        let rules = level.program.rules();
        let (width, height) = (u32::from(level.width), u32::from(level.height));
        let mut objects = Vec::with_capacity(level.placements.len() + 2);
        objects.push(Entity { flags: Flags::FREED, ..Entity::default() });
        Self {
            width,
            height,
            objects,
            slots: vec![None],
            cells: vec![Cell::default(); (2 * width * height + 1) as usize],
            list: ExecutionList::new(rules.classes.len()),
            shared: SharedState {
                globals: rules.globals.clone(),
                move_number: Some(0),
                ..SharedState::default()
            },
            arrays: vec![Value::ZERO; rules.array_cells],
            ..Self::default()
        }
    }

    /// The number of cells in one world.
    #[inline(always)]
    pub(crate) fn area(&self) -> usize {
        (self.width * self.height) as usize
    }

    /// The index of a cell, if it is on the field.
    #[inline(always)]
    pub(crate) fn cell_at(&self, at: Point) -> Option<usize> {
        let (column, row) =
            (at.x.cast_unsigned().wrapping_sub(1), at.y.cast_unsigned().wrapping_sub(1));
        (column < self.width && row < self.height).then(|| (row * self.width + column) as usize)
    }

    #[inline]
    pub(crate) fn contains(&self, at: Point) -> bool {
        self.cell_at(at).is_some()
    }

    #[inline(always)]
    pub(crate) fn cell_of(&self, object: &Entity) -> usize {
        match self.cell_at(object.at()) {
            Some(cell) if object.has(Flags::BIZARRO) => cell + self.area(),
            Some(cell) => cell,
            None => 2 * self.area(),
        }
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = Point> + use<> {
        let (width, height) = (self.width.cast_signed(), self.height.cast_signed());
        (1..=height).flat_map(move |y| (1..=width).map(move |x| Point { x, y }))
    }

    #[inline(always)]
    pub(crate) fn bottom(&self, at: Point) -> Option<Id> {
        self.cells[self.cell_at(at)?].bottom
    }

    /// An object and those above it.
    #[inline(always)]
    pub(crate) fn upward(&self, mut next: Option<Id>) -> impl Iterator<Item = (Id, &Entity)> {
        std::iter::from_fn(move || {
            let (id, object) = (next?, &self[next?]);
            next = object.up;
            Some((id, object))
        })
    }

    /// Everything in a cell of the field, bottom first.
    #[inline(always)]
    pub(crate) fn stack(&self, at: Point) -> impl Iterator<Item = (Id, &Entity)> {
        self.upward(self.bottom(at))
    }

    #[inline(always)]
    pub(crate) fn tangibles(&self, at: Point) -> impl Iterator<Item = (Id, &Entity)> {
        self.stack(at).filter(|(_, object)| object.is_tangible())
    }

    #[inline(always)]
    pub(crate) fn lowest(&self, at: Point, is_wanted: impl Fn(&Entity) -> bool) -> Option<Id> {
        self.first_upward(self.bottom(at), is_wanted)
    }

    // These two are plain loops because `find` is not always inlined.
    #[inline(always)]
    fn first_upward(&self, from: Option<Id>, is_wanted: impl Fn(&Entity) -> bool) -> Option<Id> {
        let mut id = from?;
        while !is_wanted(&self[id]) {
            id = self[id].up?;
        }
        Some(id)
    }

    #[inline(always)]
    fn first_tangible_downward(&self, from: Option<Id>) -> Option<Id> {
        let mut id = from?;
        while !self[id].is_tangible() {
            id = self[id].down?;
        }
        Some(id)
    }

    #[inline(always)]
    pub(crate) fn top(&self, at: Point) -> Option<Id> {
        self.first_tangible_downward(self.cells[self.cell_at(at)?].top)
    }

    #[inline]
    pub(crate) fn beside(&self, id: Id, dir: Dir) -> Option<Id> {
        self.top(self[id].at().step(dir))
    }

    #[inline(always)]
    pub(crate) fn above(&self, id: Id) -> Option<Id> {
        self.first_upward(self[id].up, Entity::is_tangible)
    }

    #[inline(always)]
    pub(crate) fn below(&self, id: Id) -> Option<Id> {
        self.first_tangible_downward(self[id].down)
    }

    #[inline]
    pub(crate) fn height_at(&self, at: Point) -> i32 {
        self.tangibles(at).fold(0, |most, (_, object)| most.max(object.traits.height))
    }

    #[inline]
    pub(crate) fn volume_at(&self, at: Point) -> i32 {
        self.tangibles(at).fold(0, |most, (_, object)| most.max(object.traits.volume))
    }

    #[inline]
    pub(crate) fn class_at(&self, class: ClassId, at: Point) -> Option<Id> {
        self.lowest(at, |object| object.class == class && !object.is_destroyed())
    }

    pub(crate) fn layer_at(&self, layers: u8, at: Point) -> Option<Id> {
        self.lowest(at, |object| object.layers & layers != 0 && !object.is_destroyed())
    }

    /// Which of these layers are taken in a cell.
    #[inline]
    pub(crate) fn clashes_at(&self, layers: u8, at: Point) -> u8 {
        if layers == 0 {
            return 0;
        }
        self.stack(at)
            .filter(|(_, object)| !object.is_destroyed())
            .fold(0, |taken, (_, object)| taken | object.layers)
            & layers
    }

    /// The object with a serial number, unless it has been freed.
    #[inline(always)]
    pub(crate) fn find(&self, serial: u32) -> Option<Id> {
        let id = match self.slots.get(serial as usize) {
            Some(&slot) => slot?,
            None => Id::new(serial.checked_sub(Self::ANONYMOUS)? as usize)?,
        };
        (self[id].serial == serial).then_some(id)
    }

    /// The object that a value refers to, or `None` for 0.
    #[inline(always)]
    pub(crate) fn object(&self, value: Value) -> Flow<Option<Id>> {
        match value.of(Kind::Object) {
            Some(serial) => self.find(serial).ok_or(Stop::Gone).map(Some),
            None if value == Value::ZERO => Ok(None),
            None => Err(Stop::NotObject),
        }
    }

    #[inline(always)]
    pub(crate) fn value(&self, id: impl Into<Option<Id>>) -> Value {
        id.into().map_or(Value::ZERO, |id| self[id].value())
    }

    /// An object, to be changed in a way that the trigger phase need not know of.
    #[inline(always)]
    pub(crate) fn edit(&mut self, id: Id) -> &mut Entity {
        if !self[id].has(Flags::TOUCHED) {
            self.touch(id);
        }
        &mut self.objects[id.slot()]
    }

    #[inline(always)]
    fn touch(&mut self, id: Id) {
        self.objects[id.slot()].flags |= Flags::TOUCHED;
        self.touched.push((id, self.cell_of(&self[id]) as u16));
    }

    /// An object, to be changed in any way.
    #[inline(always)]
    pub(crate) fn wake(&mut self, id: Id) -> &mut Entity {
        if !self[id].has(Flags::AWAKE) {
            self.awake.push(id);
        }
        self.mark_cell(id);
        let object = self.edit(id);
        object.flags |= Flags::AWAKE;
        object
    }

    #[inline]
    pub(crate) fn mark_cell(&mut self, id: Id) {
        let object = &self.objects[id.slot()];
        if self.marks_cells && object.is_on_field() {
            self.awake_cells.insert(object.at());
        }
    }

    /// Starts a round by forgetting the awake objects that have come to rest. It gives the flags that any
    /// of the others has.
    pub(crate) fn prune_awake(&mut self) -> Flags {
        let mut flags = Flags::empty();
        self.awake.retain(|&id| {
            let object = &mut self.objects[id.slot()];
            let stays = object.needs_waking();
            if stays {
                flags |= object.flags;
            } else {
                object.flags -= Flags::AWAKE;
            }
            stays
        });
        self.marks_cells = false;
        flags
    }

    /// Keeps `awake_cells` true for the rest of the round.
    pub(crate) fn start_marking_cells(&mut self) {
        self.marks_cells = true;
        self.awake_cells.clear();
        (0..self.awake.len()).for_each(|index| self.mark_cell(self.awake[index]));
    }

    /// Clears what lasts only for a turn, and perhaps the record of what has changed.
    pub(crate) fn start_turn(&mut self, forgets_changes: bool) {
        for &(id, _) in &self.touched {
            let object = &mut self.objects[id.slot()];
            object.start_turn();
            object.flags.set(Flags::TOUCHED, !forgets_changes);
        }
        if forgets_changes {
            self.touched.clear();
        }
    }

    /// Adds an object to the execution list and to its cell.
    pub(crate) fn spawn(&mut self, mut object: Entity) -> Flow<Id> {
        let has_room = self.slots.len() < MAX_SERIALS && self.live_locals < MAX_LIVE_LOCALS;
        let id = self.vacant_slot().filter(|_| has_room).ok_or(Stop::TooManyObjects)?;
        object.serial = self.slots.len() as u32;
        self.slots.push(Some(id));
        if object.is_listed() {
            self.list.push_front(id, &object);
        }
        self.occupy(id, &object);
        self.edit(id);
        self.link(id);
        Ok(id)
    }

    #[inline]
    pub(crate) fn vacant_slot(&mut self) -> Option<Id> {
        self.free_slots.pop().or_else(|| {
            let slot = Id::new(self.objects.len()).filter(|id| id.slot() <= MAX_OBJECTS)?;
            self.objects.push(Entity::default());
            Some(slot)
        })
    }

    #[inline(always)]
    pub(crate) fn occupy(&mut self, id: Id, object: &Entity) {
        let slot = &mut self.objects[id.slot()];
        // These say that the slot is in a list, whatever is in the slot.
        let listings = slot.flags & (Flags::TOUCHED | Flags::AWAKE);
        self.live_locals = self.live_locals + object.locals.len() - slot.locals.len();
        slot.copy_from(object);
        slot.flags |= listings;
    }

    /// Gives up the slot of an object that is in no cell and off the list.
    #[inline]
    pub(crate) fn release(&mut self, id: Id) {
        let object = &mut self.objects[id.slot()];
        object.flags |= Flags::FREED | Flags::DESTROYED;
        object.serial = 0;
        self.free_slots.push(id);
    }

    /// Puts an object into its cell, above everything that is at least as dense.
    #[inline(always)]
    pub(crate) fn link(&mut self, id: Id) {
        let (cell, density) = (self.cell_of(&self[id]), self[id].traits.density);
        let (mut down, mut up) = (None, self.cells[cell].bottom);
        while let Some(other) = up.filter(|&other| self[other].traits.density >= density) {
            (down, up) = (up, self[other].up);
        }
        self.stack_on(cell, down, Some(id));
        self.stack_on(cell, Some(id), up);
        self.note_watcher(id);
        if self[id].has(Flags::AWAKE) {
            self.mark_cell(id);
        }
    }

    #[inline(always)]
    pub(crate) fn unlink(&mut self, id: Id) {
        let object = self.edit(id);
        let (down, up) = (object.down.take(), object.up.take());
        self.stack_on(self.cell_of(&self[id]), down, up);
    }

    /// Makes two objects neighbours in a cell; `None` is the floor or the ceiling.
    #[inline(always)]
    pub(crate) fn stack_on(&mut self, cell: usize, down: Option<Id>, up: Option<Id>) {
        match down {
            Some(down) => self.objects[down.slot()].up = up,
            None => self.cells[cell].bottom = up,
        }
        match up {
            Some(up) => self.objects[up.slot()].down = down,
            None => self.cells[cell].top = down,
        }
    }

    /// Tells the cells that an object watches. They find out for themselves when it has stopped.
    #[inline(always)]
    pub(crate) fn note_watcher(&mut self, id: Id) {
        let (at, traits) = (self[id].at(), &self[id].traits);
        if traits.arrivals | traits.departures == 0 {
            return;
        }
        for (sense, bits) in [traits.arrivals, traits.departures].into_iter().enumerate() {
            for bit in bits_of(bits & WATCHING_BITS) {
                if let Some(cell) = self.cell_at(at.minus(Point::watcher_offset(bit))) {
                    self.cells[cell].watched[sense] |= 1 << bit;
                }
            }
        }
    }
}
