//! Looking inside a game.

use std::fmt;

use super::engine::Engine;
use super::machine::{Machine, Object};
use super::{Delivery, Traced};
use crate::compile::Flags;
use crate::instructions::{Keyword, Variable};
use crate::value::{Array, Value};

impl Object<'_> {
    /// Whether its class has the `Player` flag.
    pub fn is_player(&self) -> bool {
        self.class.flags.contains(Flags::PLAYER)
    }
}

impl fmt::Display for Delivery {
    /// Its arguments, receiver, sender and answer, as in `HIT(1 1 0) to <Hero 1 1> from <Box 2 1> -> 0`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b, c] = self.arguments();
        write!(f, "{}({a} {b} {c}) to {}", self.message(), self.to())?;
        self.from().into_iter().try_for_each(|from| write!(f, " from {from}"))?;
        self.answer().into_iter().try_for_each(|answer| write!(f, " -> {answer}"))
    }
}

impl Machine {
    /// The object of the `(Control)` class, if the rules have one.
    pub fn control_object(&self) -> Option<Object<'_>> {
        let entity = &self.world[self.world.control?];
        Some(Object { entity, class: self.level.program.rules().class(entity.class) })
    }

    /// The standard variables of one of its objects, by name. `Hard` and `Sharp` come once for each
    /// side, as in `Hard N`.
    pub fn attributes(&self, object: &Object<'_>) -> Vec<(String, Traced)> {
        let Some(id) = self.world.find(object.entity.serial) else { return Vec::new() };
        let traits = &object.entity.traits;
        self.describe(|engine| {
            let mut values = Vec::new();
            for name in Keyword::names() {
                let sides = |numbers: [u16; 4]| {
                    let sides = ["E", "N", "W", "S"].into_iter().zip(numbers);
                    sides.map(move |(side, number)| (format!("{name} {side}"), number.into()))
                };
                match Keyword::named(name) {
                    Some(Keyword::Variable(Variable::Hard)) => values.extend(sides(traits.hard)),
                    Some(Keyword::Variable(Variable::Sharp)) => values.extend(sides(traits.sharp)),
                    Some(Keyword::Variable(variable)) if !variable.is_sided() => {
                        values.push((name.to_owned(), engine.variable(id, variable)));
                    }
                    _ => {}
                }
            }
            values
        })
    }

    /// The `%` variables of one of its objects, without their `%`. Those of a parent class come first.
    pub fn variables(&self, object: &Object<'_>) -> Vec<(String, Traced)> {
        let rules = self.level.program.rules();
        let Some(id) = self.world.find(object.entity.serial) else { return Vec::new() };
        let lineage: Vec<_> = rules.lineage(self.world[id].class).collect();
        let names = lineage.into_iter().rev().flat_map(|class| &rules.class(class).local_names);
        self.describe(|_| names.cloned().zip(self.world[id].locals.iter().copied()).collect())
    }

    /// The `@` variables, without their `@`, in the order in which the source first names them.
    pub fn globals(&self) -> Vec<(String, Traced)> {
        self.describe(|_| self.named_globals().map(|(name, value)| (name.clone(), value)).collect())
    }

    /// The cells of the array that a global holds, as the rows that `GetArray` indexes second.
    pub fn array(&self, global: &str) -> Option<Vec<Vec<Traced>>> {
        let (_, value) = self.named_globals().find(|(name, _)| *name == global)?;
        let array = Array::of(value)?;
        let cells = self.world.arrays.get(array.cells())?;
        let cells = self.describe(|_| cells.iter().map(|&cell| ((), cell)).collect());
        let row = |row: &[((), Traced)]| row.iter().map(|(_, cell)| cell.clone()).collect();
        Some(cells.chunks(array.columns).map(row).collect())
    }

    fn named_globals(&self) -> impl Iterator<Item = (&String, Value)> {
        let names = self.level.program.rules().global_names.iter();
        // Each `for` loop keeps its place in a global whose name no source can spell.
        names.zip(self.world.shared.globals.iter().copied()).filter(|(name, _)| *name != "(for)")
    }

    /// Spells out the values that `read` gives. Only an engine can, and it takes over the world that it
    /// works on, so it is given a copy.
    fn describe<K>(
        &self,
        read: impl FnOnce(&mut Engine<'_>) -> Vec<(K, Value)>,
    ) -> Vec<(K, Traced)> {
        let mut described = Vec::new();
        self.clone().drive(|engine| {
            let values = read(engine).into_iter();
            described.extend(values.map(|(key, value)| (key, engine.traced(value))));
            Ok(())
        });
        described
    }
}
