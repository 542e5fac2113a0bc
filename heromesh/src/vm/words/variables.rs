//! Reading and writing locals, globals and the standard variables.

use crate::compile::{Flags, Traits};
use crate::instructions::{Access, Variable};
use crate::value::{Kind, Message, Value};
use crate::vm::effects::Effects;
use crate::vm::engine::{Engine, NO_ARGUMENTS, just_arg3};
use crate::vm::fault::{Flow, Stop};
use crate::vm::object::{Entity, Id};
use crate::vm::operands::{number, truth};
use crate::vm::watcher::Unknown;

/// The bits of Arrivals and its kin that can be read.
const SQUARE: u32 = (1 << 25) - 1;

/// The flag that a variable is.
#[inline(always)]
fn flag(variable: Variable) -> Flags {
    match variable {
        Variable::Bizarro => Flags::BIZARRO,
        Variable::Busy => Flags::BUSY,
        Variable::Compatible => Flags::COMPATIBLE,
        Variable::Connection => Flags::CONNECTION,
        Variable::Crush => Flags::CRUSH,
        Variable::Destroyed => Flags::DESTROYED,
        Variable::Done => Flags::DONE,
        Variable::Invisible => Flags::INVISIBLE,
        Variable::KeyCleared => Flags::KEY_CLEARED,
        Variable::Moved => Flags::MOVED,
        Variable::Moving => Flags::MOVING,
        Variable::Player => Flags::PLAYER,
        Variable::Stealthy => Flags::STEALTHY,
        Variable::UserSignal => Flags::USER_SIGNAL,
        Variable::UserState => Flags::USER_STATE,
        Variable::VisualOnly => Flags::VISUAL_ONLY,
        _ => Flags::empty(),
    }
}

/// A variable that objects and classes hold alike.
#[inline(always)]
fn shared_variable(variable: Variable, traits: &Traits, flags: Flags, layers: u8) -> Value {
    match variable {
        Variable::Arrivals => (traits.arrivals & SQUARE).into(),
        Variable::Departures => (traits.departures & SQUARE).into(),
        Variable::Climb => traits.climb.into(),
        Variable::CollisionLayers => layers.into(),
        Variable::Density => traits.density.into(),
        Variable::Height => traits.height.into(),
        Variable::Shape => traits.shape.into(),
        Variable::Shovable => traits.shovable.into(),
        Variable::Strength => traits.strength.into(),
        Variable::Temperature => traits.temperature.into(),
        Variable::Volume => traits.volume.into(),
        Variable::Weight => traits.weight.into(),
        _ => flags.intersects(flag(variable)).into(),
    }
}

fn sided_variable(variable: Variable, traits: &Traits, side: usize) -> Value {
    match variable {
        Variable::Hard => traits.hard[side].into(),
        Variable::Sharp => traits.sharp[side].into(),
        _ => (traits.shape >> (2 * side) & 3).into(),
    }
}

impl Engine<'_> {
    /// A local as it is stored, which may be [`Value::FORGOTTEN`].
    #[inline(always)]
    pub(in crate::vm) fn stored_local(&self, this: Id, local: u16) -> Flow<Value> {
        self.world[this].locals.get(usize::from(local)).copied().ok_or(Stop::ForeignLink)
    }

    pub(in crate::vm) fn local(&mut self, this: Id, local: u16) -> Flow<Value> {
        Ok(match self.stored_local(this, local)? {
            Value::FORGOTTEN => self.read_unknown(Unknown::Local(self.world[this].class, local)),
            value => value,
        })
    }

    #[inline(always)]
    pub(in crate::vm) fn set_local(&mut self, this: Id, local: u16, value: Value) -> Flow {
        *self.world.edit(this).locals.get_mut(usize::from(local)).ok_or(Stop::ForeignLink)? = value;
        self.effects |= Effects::CHANGED;
        Ok(())
    }

    pub(in crate::vm) fn global(&mut self, global: u16) -> Value {
        match self.world.shared.globals[usize::from(global)] {
            Value::FORGOTTEN => self.read_unknown(Unknown::Global(global)),
            value => value,
        }
    }

    #[inline(always)]
    pub(in crate::vm) fn set_global(&mut self, global: u16, value: Value) {
        self.world.shared.globals[usize::from(global)] = value;
        self.effects |= Effects::CHANGED;
    }

    /// Any variable of an object but the sided ones.
    #[inline(always)]
    pub(in crate::vm) fn variable(&mut self, id: Id, variable: Variable) -> Value {
        let object = &self.world[id];
        match variable {
            Variable::Xloc => object.x.into(),
            Variable::Yloc => object.y.into(),
            Variable::Class => object.class.into(),
            Variable::Arrived => (object.pending.arrived & SQUARE).into(),
            Variable::Departed => (object.pending.departed & SQUARE).into(),
            Variable::Distance => object.distance.into(),
            Variable::Dir => self.dir_of(id).number().into(),
            Variable::Image => self.image_of(id).into(),
            Variable::Inertia => self.inertia_of(id).into(),
            Variable::ThisR if object.replacement == Value::ZERO => object.value(),
            Variable::NextR | Variable::ThisR => object.replacement,
            _ => match variable.misc_index() {
                Some(index) => object.misc[index],
                None => shared_variable(variable, &object.traits, object.flags, object.layers),
            },
        }
    }

    /// A variable of an object or a class, or of one of its sides. The subject 0 has 0.
    pub(in crate::vm) fn variable_of(
        &mut self,
        subject: Value,
        variable: Variable,
        side: Option<usize>,
    ) -> Flow<Value> {
        if let Some(class) = subject.as_class().filter(|_| variable.is_of_class()) {
            let class = self.rules.class(class);
            let misc =
                variable.misc_index().and_then(|index| class.misc.get(index.wrapping_sub(3)));
            return Ok(match (side, misc) {
                (Some(side), _) => sided_variable(variable, &class.traits, side),
                (_, Some(&misc)) => misc.into(),
                _ => shared_variable(variable, &class.traits, class.flags, class.layers),
            });
        }
        Ok(match (self.world.object(subject), side) {
            (Err(Stop::Gone), _) if variable == Variable::Destroyed => true.into(),
            (Err(stop), _) => return Err(stop),
            (Ok(None), _) => Value::ZERO,
            // As in the original, `,ThisR` gives back its operand.
            (Ok(Some(_)), _) if variable == Variable::ThisR => subject,
            (Ok(Some(id)), Some(side)) => sided_variable(variable, &self.world[id].traits, side),
            (Ok(Some(id)), None) => self.variable(id, variable),
        })
    }

    /// Writes a variable, or one of its sides. Only Bizarro and Density send messages.
    #[inline(always)]
    pub(in crate::vm) fn set_variable(
        &mut self,
        subject: Option<Id>,
        variable: Variable,
        side: usize,
        mut value: Value,
        narrow: bool,
    ) -> Flow {
        self.effects |=
            if variable.access() == Access::Scratch { Effects::ACTED } else { Effects::CHANGED };
        if narrow && value.is(Kind::Number) {
            value = (value.bits() as u16).into();
        }
        let is_flag = !flag(variable).is_empty() && variable != Variable::Bizarro;
        let takes_any = variable.misc_index().is_some()
            || matches!(variable, Variable::NextR | Variable::ThisR);
        if !is_flag && !takes_any {
            number(value)?;
        }
        let Some(id) = subject else { return Ok(()) };
        match variable {
            Variable::Bizarro => self.set_bizarro(id, value != Value::ZERO)?,
            Variable::Density => self.set_density(id, value.bits().cast_signed())?,
            Variable::Dir => {
                let dir = self.resolve(id, value.bits());
                self.world.edit(id).set_dir(dir);
            }
            Variable::Arrived => self.world.wake(id).pending.arrived = value.bits(),
            Variable::Departed => self.world.wake(id).pending.departed = value.bits(),
            _ if is_flag => self.world.wake(id).flags.set(flag(variable), truth(value)?),
            _ => store(self.world.edit(id), variable, side, value),
        }
        if matches!(variable, Variable::Arrivals | Variable::Departures) {
            self.world.note_watcher(id);
        }
        Ok(())
    }

    /// Changes an object's Density, and lets it float or sink past one neighbour at a time.
    fn set_density(&mut self, id: Id, density: i32) -> Flow {
        if self.world[id].has(Flags::BIZARRO) {
            return Ok(());
        }
        let before = std::mem::replace(&mut self.world.edit(id).traits.density, density);
        loop {
            let (object, density_of) = (&self.world[id], |other| self.world[other].traits.density);
            let (sinker, floater) = match (object.up, object.down) {
                (Some(up), _) if density < before && density_of(up) > density => (up, id),
                (_, Some(down)) if density > before && density_of(down) < density => (id, down),
                _ => return Ok(()),
            };
            self.fuel.spend(1)?;
            let (cell, under, over) = (
                self.world.cell_of(&self.world[id]),
                self.world[floater].down,
                self.world[sinker].up,
            );
            self.world.stack_on(cell, under, Some(sinker));
            self.world.stack_on(cell, Some(sinker), Some(floater));
            self.world.stack_on(cell, Some(floater), over);
            let answer = self.send(sinker, floater, Message::FLOATED, NO_ARGUMENTS)?;
            if self.world[sinker].is_tangible() && self.world[floater].is_tangible() {
                self.send(floater, sinker, Message::SUNK, just_arg3(answer))?;
            }
        }
    }
}

/// Writes a variable that nothing else has to hear about.
#[inline(always)]
fn store(object: &mut Entity, variable: Variable, side: usize, value: Value) {
    let (traits, bits, signed) = (&mut object.traits, value.bits(), value.bits().cast_signed());
    match variable {
        Variable::Arrivals => traits.arrivals = bits,
        Variable::Departures => traits.departures = bits,
        Variable::Climb => traits.climb = signed,
        Variable::Height => traits.height = signed,
        Variable::Strength => traits.strength = signed,
        Variable::Temperature => traits.temperature = signed,
        Variable::Volume => traits.volume = signed,
        Variable::Weight => traits.weight = signed,
        Variable::Shape => traits.shape = bits as u16,
        Variable::Shovable => traits.shovable = bits as u16,
        Variable::Hard => traits.hard[side] = bits as u16,
        Variable::Sharp => traits.sharp[side] = bits as u16,
        Variable::ShapeDir => {
            traits.shape = traits.shape & !(3 << (2 * side)) | (bits as u16 & 3) << (2 * side)
        }
        Variable::Distance => object.distance = bits as u16,
        Variable::Image => object.set_image(bits),
        Variable::Inertia => object.set_inertia(signed),
        Variable::ThisR if value == object.value() => object.replacement = Value::ZERO,
        _ => {
            *variable
                .misc_index()
                .map_or(&mut object.replacement, |index| &mut object.misc[index]) = value
        }
    }
}
