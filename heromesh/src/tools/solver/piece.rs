//! Taking pieces of state out of a world, less what need not be kept, and putting them back.

use foldhash::HashSet;

use super::needs::Need;
use crate::compile::{Flags, Rules};
use crate::value::{ClassId, Kind, Value};
use crate::vm::{Dir, Entity, Id, Machine, QuizOwner, SharedState, Unknown, WatchedCells, World};

/// The numbering of the places that a state has a piece for: the cells, and then three more.
#[derive(Clone, Copy)]
pub(super) struct Places {
    cells: usize,
}

impl Places {
    pub(super) fn of(world: &World) -> Self {
        Self { cells: world.cells.len() }
    }

    pub(super) fn is_cell(self, place: usize) -> bool {
        place < self.cells
    }

    pub(super) fn shared(self) -> usize {
        self.cells
    }

    pub(super) fn arrays(self) -> usize {
        self.cells + 1
    }

    pub(super) fn list_order(self) -> usize {
        self.cells + 2
    }

    pub(super) fn count(self) -> usize {
        self.cells + 3
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Piece {
    pub place: usize,
    /// One more than the highest serial number that it mentions.
    pub serials: usize,
    pub contents: Contents,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Contents {
    /// From the bottom up. An object whose identity is not kept has serial number 0.
    Cell(Vec<Entity>),
    SharedState(SharedState),
    /// The array cells that differ from the starting state's.
    Arrays(Vec<(usize, Value)>),
    /// The serial numbers on the execution list, of the objects whose identity is kept.
    ListOrder(Vec<u32>),
}

impl Default for Contents {
    fn default() -> Self {
        Self::Cell(Vec::new())
    }
}

impl Piece {
    pub(super) fn bytes(&self) -> usize {
        // The allocator's share, and the entries for it in a few tables.
        const OVERHEAD: usize = 256;
        let contents = match &self.contents {
            Contents::Cell(objects) => objects
                .iter()
                .map(|object| size_of_val(object) + size_of_val(&*object.locals))
                .sum(),
            Contents::SharedState(shared) => {
                size_of_val(&*shared.globals) + size_of_val(&*shared.inventory)
            }
            Contents::Arrays(cells) => size_of_val(&**cells),
            Contents::ListOrder(serials) => size_of_val(&**serials),
        };
        size_of::<Self>() + OVERHEAD + contents
    }
}

#[derive(Default)]
struct ClassPolicy {
    has_identity: bool,
    forgotten: Flags,
    forgotten_locals: Vec<usize>,
}

/// What the states of one search leave out.
///
/// Whatever is left out is replaced by a fixed value and marked, so that equal states have equal pieces
/// and the engine reports any reading of it. An object without identity has no serial number in a piece
/// and gets a temporary one when it is installed, so no piece may refer to it: one that would is a need.
pub(super) struct Policy {
    classes: Vec<ClassPolicy>,
    forgotten_globals: Vec<usize>,
    keeps_move_number: bool,
    starting_arrays: Vec<Value>,
}

impl Policy {
    /// What must be kept whatever the turns do.
    pub(super) fn basic_needs(rules: &Rules) -> impl Iterator<Item = Need> {
        let classes = rules.concrete_classes().filter(|&(id, class)| {
            rules.control == Some(id)
                || (!rules.orders.is_empty() && class.flags.contains(Flags::LISTED))
        });
        classes.map(|(id, _)| Need::Identity(id))
    }

    pub(super) fn new(start: &Machine, needs: &HashSet<Need>) -> Self {
        let rules = start.level.program.rules();
        let classes = (0..).map(ClassId).zip(&rules.classes).map(|(id, class)| {
            let mut details =
                Flags::DIR_FORGOTTEN | Flags::INERTIA_FORGOTTEN | Flags::IMAGE_FORGOTTEN;
            // Nothing clears the latches of an object that is off the list, and only some words read them.
            details.set(
                Flags::LATCHES_FORGOTTEN,
                !class.flags.intersects(Flags::LISTED | Flags::COMPATIBLE),
            );
            ClassPolicy {
                has_identity: needs.contains(&Need::Identity(id)),
                forgotten: details
                    .iter()
                    .filter(|&detail| !needs.contains(&Need::Value(Unknown::Detail(id, detail))))
                    .collect(),
                forgotten_locals: (0..class.locals)
                    .filter(|&local| {
                        !needs.contains(&Need::Value(Unknown::Local(id, local as u16)))
                    })
                    .collect(),
            }
        });
        Self {
            classes: classes.collect(),
            forgotten_globals: (0..rules.globals.len())
                .filter(|&global| !needs.contains(&Need::Value(Unknown::Global(global as u16))))
                .collect(),
            keeps_move_number: needs.contains(&Need::Value(Unknown::MoveNumber)),
            starting_arrays: start.world.arrays.clone(),
        }
    }

    fn has_identity(&self, object: &Entity) -> bool {
        self.classes[object.class.index()].has_identity
    }

    #[inline]
    fn forget_in(&self, object: &mut Entity) {
        let policy = &self.classes[object.class.index()];
        let forgets = |detail| policy.forgotten.contains(detail);
        object.flags |= policy.forgotten;
        if forgets(Flags::DIR_FORGOTTEN) {
            object.dir = Dir::default();
        }
        if forgets(Flags::INERTIA_FORGOTTEN) {
            object.inertia = 0;
        }
        if forgets(Flags::IMAGE_FORGOTTEN) {
            object.image = 0;
        }
        if forgets(Flags::LATCHES_FORGOTTEN) {
            object.latched = WatchedCells::default();
            object.flags -= Flags::MOVED_LATCHED;
        }
        if !policy.has_identity {
            object.serial = 0;
        }
        policy.forgotten_locals.iter().for_each(|&local| object.locals[local] = Value::FORGOTTEN);
    }

    #[inline]
    pub(super) fn forget_in_shared(&self, shared: &mut SharedState) {
        self.forgotten_globals.iter().for_each(|&global| shared.globals[global] = Value::FORGOTTEN);
        shared.move_number = shared.move_number.filter(|_| self.keeps_move_number);
        shared.popup.iter_mut().for_each(|popup| popup.text.clear());
        // Members left over between turns only make later groups fail, by their number.
        for member in &mut shared.group {
            member.id = Id::new(1).unwrap_or(member.id);
        }
    }

    /// Fills in the piece for a place, and notes the objects that it refers to as needing identity.
    #[inline]
    pub(super) fn capture(
        &self,
        world: &World,
        place: usize,
        piece: &mut Piece,
        needs: &mut HashSet<Need>,
    ) {
        let places = Places::of(world);
        let mut serials = 0;
        let mut mention = |value: Value| {
            if let Some(serial) = value.of(Kind::Object) {
                serials = serials.max(self.refer_to(world, serial, needs));
            }
        };
        piece.contents = if places.is_cell(place) {
            let mut objects = if let Contents::Cell(spare) = &mut piece.contents {
                std::mem::take(spare)
            } else {
                Vec::new()
            };
            copy_stack(world, place, &mut objects);
            for object in &mut objects {
                object.keep_only_state();
                self.forget_in(object);
                object.misc.iter().chain(&object.locals).copied().for_each(&mut mention);
                mention(object.replacement);
                mention(if object.serial == 0 { Value::ZERO } else { object.value() });
            }
            Contents::Cell(objects)
        } else if place == places.shared() {
            let mut shared = world.shared.clone();
            self.forget_in_shared(&mut shared);
            shared.globals.iter().copied().for_each(&mut mention);
            if let Some(QuizOwner::Object(quiz_owner)) =
                shared.popup.as_ref().and_then(|popup| popup.quiz_owner)
            {
                mention(quiz_owner);
            }
            Contents::SharedState(shared)
        } else if place == places.arrays() {
            world.arrays.iter().copied().for_each(&mut mention);
            Contents::Arrays(
                world
                    .arrays
                    .iter()
                    .copied()
                    .enumerate()
                    .filter(|&(index, value)| value != self.starting_arrays[index])
                    .collect(),
            )
        } else {
            Contents::ListOrder(
                world
                    .list
                    .iter()
                    .map(|id| &world[id])
                    .filter(|object| self.has_identity(object))
                    .map(|object| object.serial)
                    .collect(),
            )
        };
        (piece.place, piece.serials) = (place, serials);
    }

    /// Needs the identity of an object that a piece refers to, and gives a bound on its serial number.
    #[inline(never)]
    fn refer_to(&self, world: &World, serial: u32, needs: &mut HashSet<Need>) -> usize {
        let slot = serial.checked_sub(World::ANONYMOUS).map(|slot| &world.objects[slot as usize]);
        match (world.find(serial).map(|id| &world[id]), slot) {
            (Some(object), _) if self.has_identity(object) => {}
            (Some(object), _) => _ = needs.insert(Need::Identity(object.class)),
            // It is gone, and its slot may have held others since, so its class is not known.
            (None, Some(_)) => needs
                .extend((0..self.classes.len()).map(|class| Need::Identity(ClassId(class as u16)))),
            (None, None) => {}
        }
        (serial % World::ANONYMOUS) as usize + 1
    }

    /// Empties a cell. Unless the list is to be reordered, objects with identity keep their places on it.
    #[inline]
    pub(super) fn vacate(&self, world: &mut World, cell: usize, reorders: bool) {
        let mut next = world.cells[cell].bottom;
        world.stack_on(cell, None, None);
        while let Some(id) = next {
            next = world[id].up;
            if world[id].is_listed() {
                if !reorders && self.has_identity(&world[id]) {
                    continue;
                }
                world.list.remove(id);
            }
            world.release(id);
        }
    }

    /// Puts a piece into a world, whose cell must have been vacated.
    #[inline]
    pub(super) fn install(&self, world: &mut World, piece: &Piece) {
        match &piece.contents {
            Contents::Cell(objects) => {
                let mut down = None;
                for object in objects {
                    down = install_object(world, object, piece.place, down);
                }
                world.stack_on(piece.place, down, None);
            }
            Contents::SharedState(shared) => world.shared.clone_from(shared),
            Contents::Arrays(cells) => {
                world.arrays.clone_from(&self.starting_arrays);
                cells.iter().for_each(|&(index, value)| world.arrays[index] = value);
            }
            Contents::ListOrder(serials) => {
                for &serial in serials.iter().rev() {
                    let Some(id) = world.find(serial) else {
                        continue;
                    };
                    world.list.remove(id);
                    world.list.push_front(id, &world.objects[id.slot()]);
                }
            }
        }
    }
}

#[inline]
fn copy_stack(world: &World, cell: usize, copies: &mut Vec<Entity>) {
    let mut count = 0;
    for (_, object) in world.upward(world.cells[cell].bottom) {
        match copies.get_mut(count) {
            Some(copy) => copy.copy_from(object),
            None => copies.push(object.clone()),
        }
        count += 1;
    }
    copies.truncate(count);
}

#[inline]
fn install_object(world: &mut World, object: &Entity, cell: usize, down: Option<Id>) -> Option<Id> {
    let kept = world.find(object.serial);
    let id = kept.or_else(|| world.vacant_slot())?;
    world.occupy(id, object);
    match object.serial {
        0 => world.objects[id.slot()].serial = World::ANONYMOUS | id.slot() as u32,
        serial => world.slots[serial as usize] = Some(id),
    }
    if kept.is_none() && object.is_listed() {
        world.list.push_front(id, object);
    }
    world.stack_on(cell, down, Some(id));
    world.note_watcher(id);
    if object.needs_waking() {
        world.wake(id);
    }
    if object.is_control() {
        world.control = Some(id);
    }
    Some(id)
}
