//! The inventory, arrays, and data in strings.

use super::queries::array_cell;
use crate::text::{Piece, pieces};
use crate::value::{Array, ClassId, Kind, Message, Value};
use crate::vm::effects::Effects;
use crate::vm::engine::{Engine, NO_ARGUMENTS};
use crate::vm::fault::{Flow, Stop};
use crate::vm::operands::{array, class_or_zero, number, truth};

const MAX_ITEMS: usize = 1 << 16;

impl Engine<'_> {
    /// Where an item is, or would be, in the inventory.
    fn find_item(&mut self, class: ClassId, image: u8) -> Flow<Result<usize, usize>> {
        let inventory = &self.world.shared.inventory;
        self.fuel.spend(inventory.len() / 16)?;
        Ok(inventory.binary_search_by_key(&(class, image), |entry| entry.0))
    }

    /// Where an item is. Only `SetInventory` cuts the image to a byte.
    fn held_item(&mut self, class: ClassId, image: u32) -> Flow<Option<usize>> {
        Ok(self.find_item(class, image as u8)?.ok().filter(|_| image <= u8::MAX.into()))
    }

    pub(in crate::vm) fn set_inventory(&mut self) -> Flow {
        let [class, image, amount] = self.stack.pop_many()?;
        let Some(class) = class_or_zero(class)? else { return Ok(()) };
        let (image, amount) = (number(image)? as u8, number(amount)? as u16);
        let position = self.find_item(class, image)?;
        let inventory = &mut self.world.shared.inventory;
        match position {
            Ok(index) => inventory[index].1 = amount,
            Err(_) if inventory.len() == MAX_ITEMS => return Err(Stop::InventoryFull),
            Err(index) => inventory.insert(index, ((class, image), amount)),
        }
        Ok(())
    }

    pub(in crate::vm) fn get_inventory(&mut self) -> Flow {
        let [class, image] = self.stack.pop_many()?;
        let found = self.held_item(class.as_class().ok_or(Stop::NotClass)?, number(image)?)?;
        if let Some(index) = found {
            self.stack.push(self.world.shared.inventory[index].1)?;
        }
        self.stack.push(found.is_some())
    }

    pub(in crate::vm) fn delete_inventory(&mut self) -> Flow {
        let [class, image] = self.stack.pop_many()?;
        if let Some(class) = class_or_zero(class)?
            && let Some(index) = self.held_item(class, number(image)?)?
        {
            self.world.shared.inventory.remove(index);
        }
        Ok(())
    }

    pub(in crate::vm) fn limit_inventory(&self, most: u32) -> Flow {
        if self.world.shared.inventory.len() > most as usize {
            Err(Stop::InventoryFull)
        } else {
            Ok(())
        }
    }

    /// Takes an array and two coordinates, and gives the cell's place in memory.
    pub(in crate::vm) fn pop_cell(&mut self, from_one: bool) -> Flow<usize> {
        let [x, y] = self.stack.pop_numbers()?;
        array_cell(array(self.stack.pop()?)?, (x, y), from_one)
    }

    pub(in crate::vm) fn set_array(&mut self, from_one: bool) -> Flow {
        self.effects |= Effects::WROTE_ARRAY;
        let (value, cell) = (self.stack.pop()?, self.pop_cell(from_one)?);
        self.world.arrays[cell] = value;
        Ok(())
    }

    pub(in crate::vm) fn fill_array(&mut self) -> Flow {
        self.effects |= Effects::WROTE_ARRAY;
        let (value, cells) = (self.stack.pop()?, array(self.stack.pop()?)?.cells());
        self.world.arrays[cells.clone()].fill(value);
        self.fuel.spend(cells.len() / 4)
    }

    pub(in crate::vm) fn copy_array(&mut self) -> Flow {
        self.effects |= Effects::WROTE_ARRAY;
        let [from, to] = match self.stack.pop_many()? {
            [_, Value::ZERO] => return Ok(()),
            arrays => same_shape(arrays)?,
        };
        self.world.arrays.copy_within(from.cells(), to.start);
        self.fuel.spend(from.cells().len() / 4)
    }

    pub(in crate::vm) fn slice_array(&mut self) -> Flow {
        let [first, rows] = self.stack.pop_numbers()?.map(|number| number as usize);
        let array = array(self.stack.pop()?)?;
        if rows == 0 || first.saturating_add(rows) > array.rows {
            return Err(Stop::OutsideArray);
        }
        self.stack.push(Array { start: array.start + first * array.columns, rows, ..array })
    }

    /// The sum of the products, or the first thing met that is not a number.
    pub(in crate::vm) fn dot_product(&mut self, arrays: [Value; 2]) -> Flow<Value> {
        let [left, right] = same_shape(arrays)?;
        self.fuel.spend(left.cells().len())?;
        let mut sum = 0_u32;
        for cells in left.cells().zip(right.cells()) {
            let product = self.product(self.world.arrays[cells.0], self.world.arrays[cells.1])?;
            match product.of(Kind::Number) {
                Some(number) => sum = sum.wrapping_add(number),
                None => return truth(product).map(|_| product),
            }
        }
        Ok(sum.into())
    }

    fn product(&mut self, a: Value, b: Value) -> Flow<Value> {
        use Kind::{Class, Number, Object};
        let (message, receiver) = match (a.kind(), b.kind()) {
            _ if a == Value::ZERO || b == Value::ZERO => return Ok(Value::ZERO),
            (Number, Number) => return Ok(a.bits().wrapping_mul(b.bits()).into()),
            (Number, Class | Kind::Message | Object) => return Ok(b),
            (Class | Kind::Message | Object, Number) => return Ok(a),
            (_, Object) => (a, b),
            (Object, _) => (b, a),
            _ => return Err(Stop::WrongType),
        };
        let message = message.as_message().ok_or(Stop::WrongType)?;
        self.send(None, self.world.find(receiver.bits()).ok_or(Stop::Gone)?, message, NO_ARGUMENTS)
    }

    pub(in crate::vm) fn data(&mut self) -> Flow {
        let [string, index] = self.stack.pop_many()?;
        let text = self.text(string).ok_or(Stop::NotString)?;
        self.fuel.spend(text.len())?;
        if index == Message::KEY.into() {
            return pieces(text).try_for_each(|piece| {
                if let Piece::Button(key) = piece { self.stack.push(key) } else { Ok(()) }
            });
        }
        let mut blocks = pieces(text)
            .filter_map(|piece| if let Piece::Data(block) = piece { Some(block) } else { None });
        let block =
            String::from_utf8_lossy(blocks.nth(number(index)? as usize).unwrap_or_default());
        block
            .split_terminator(';')
            .try_for_each(|datum| self.datum(datum).and_then(|value| self.stack.push(value)))
    }

    fn datum(&mut self, written: &str) -> Flow<Value> {
        if let Some(name) = written.strip_prefix('$') {
            self.fuel.spend(self.rules.classes.len())?;
            let class = self.rules.concrete_classes().find(|(_, class)| class.name == name);
            return class.map(|(id, _)| id.into()).ok_or(Stop::BadData);
        }
        match written {
            "" => Ok(Value::ZERO),
            "_" => Ok(Value::MARK),
            _ => written
                .trim_start()
                .parse::<i64>()
                .map(|number| (number as u32).into())
                .map_err(|_| Stop::BadData),
        }
    }
}

fn same_shape([a, b]: [Value; 2]) -> Flow<[Array; 2]> {
    let (a, b) = (array(a)?, array(b)?);
    if (a.columns, a.rows) == (b.columns, b.rows) { Ok([a, b]) } else { Err(Stop::ArrayShapes) }
}
