//! The inventory, arrays, and data in strings.

use crate::instructions::Word;
use crate::text::{Piece, pieces};
use crate::value::{Array, Kind, Message, Value};
use crate::vm::engine::{Effects, Engine, NO_ARGUMENTS, class_or_zero, number, truth};
use crate::vm::fault::{Flow, Stop};

const MAX_ITEMS: usize = 1 << 16;

fn array(value: Value) -> Flow<Array> {
    Array::of(value).ok_or(Stop::NotArray)
}

impl Engine<'_> {
    pub(super) fn storage_word(&mut self, word: Word, from_one: bool) -> Flow {
        if matches!(word, Word::SetArray | Word::InitArray | Word::CopyArray) {
            self.effects |= Effects::WROTE_ARRAY;
        }
        match word {
            Word::GetArray => {
                self.pop_cell(from_one).and_then(|cell| self.push(self.world.arrays[cell]))
            }
            Word::ArrayCell => self
                .pop_cell(from_one)
                .and_then(|start| self.push(Array { start, columns: 1, rows: 1 })),
            Word::SetArray => {
                let (value, cell) = (self.pop()?, self.pop_cell(from_one)?);
                self.world.arrays[cell] = value;
                Ok(())
            }
            Word::ArraySlice => self.slice(),
            Word::InitArray => {
                let (value, cells) = (self.pop()?, array(self.pop()?)?.cells());
                self.world.arrays[cells.clone()].fill(value);
                self.spend(cells.len() / 4)
            }
            Word::CopyArray => match self.pop_many()? {
                [_, Value::ZERO] => Ok(()),
                arrays => {
                    let [from, to] = same_shape(arrays)?;
                    self.world.arrays.copy_within(from.cells(), to.start);
                    self.spend(from.cells().len() / 4)
                }
            },
            Word::DotProduct => {
                let arrays = same_shape(self.pop_many()?)?;
                self.dot_product(arrays).and_then(|product| self.push(product))
            }
            Word::Data => self.data(),
            Word::MaxInventory => {
                let most = self.pop_number()? as usize;
                if self.world.ledger.inventory.len() > most {
                    Err(Stop::InventoryFull)
                } else {
                    Ok(())
                }
            }
            _ => self.inventory_word(word),
        }
    }

    fn inventory_word(&mut self, word: Word) -> Flow {
        let amount = if word == Word::SetInventory { Some(self.pop()?) } else { None };
        let [class, image] = self.pop_many()?;
        let Some(class) = class_or_zero(class)? else {
            return if word == Word::GetInventory { Err(Stop::NotClass) } else { Ok(()) };
        };
        let (image, amount) = (number(image)?, amount.map(number).transpose()?);
        self.spend(self.world.ledger.inventory.len() / 16)?;
        let (inventory, item) = (&mut self.world.ledger.inventory, (class, image as u8));
        let position = inventory.binary_search_by_key(&item, |entry| entry.0);
        // Only SetInventory cuts the image to a byte.
        let found = position.ok().filter(|_| image <= u8::MAX.into());
        match (amount, position) {
            (Some(amount), Ok(index)) => inventory[index].1 = amount as u16,
            (Some(_), Err(_)) if inventory.len() == MAX_ITEMS => return Err(Stop::InventoryFull),
            (Some(amount), Err(index)) => inventory.insert(index, (item, amount as u16)),
            _ if word == Word::DelInventory => _ = found.map(|index| inventory.remove(index)),
            _ => {
                found.map(|index| inventory[index].1).map_or(Ok(()), |amount| self.push(amount))?;
                self.push(found.is_some())?;
            }
        }
        Ok(())
    }

    /// Takes an array and two coordinates, and gives the cell's place in memory.
    fn pop_cell(&mut self, from_one: bool) -> Flow<usize> {
        let [x, y] =
            self.pop_numbers()?.map(|coordinate| coordinate.wrapping_sub(from_one.into()) as usize);
        let array = array(self.pop()?)?;
        if x < array.columns && y < array.rows {
            Ok(array.start + y * array.columns + x)
        } else {
            Err(Stop::OutsideArray)
        }
    }

    fn slice(&mut self) -> Flow {
        let [first, rows] = self.pop_numbers()?.map(|number| number as usize);
        let array = array(self.pop()?)?;
        if rows == 0 || first.saturating_add(rows) > array.rows {
            return Err(Stop::OutsideArray);
        }
        self.push(Array { start: array.start + first * array.columns, rows, ..array })
    }

    /// The sum of the products, or the first thing met that is not a number.
    fn dot_product(&mut self, [left, right]: [Array; 2]) -> Flow<Value> {
        self.spend(left.cells().len())?;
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

    fn data(&mut self) -> Flow {
        let [string, index] = self.pop_many()?;
        let text = self.text(string).ok_or(Stop::NotString)?;
        self.spend(text.len())?;
        if index == Message::KEY.into() {
            return pieces(text).try_for_each(|piece| {
                if let Piece::Button(key) = piece { self.push(key) } else { Ok(()) }
            });
        }
        let mut blocks = pieces(text)
            .filter_map(|piece| if let Piece::Data(block) = piece { Some(block) } else { None });
        let block =
            String::from_utf8_lossy(blocks.nth(number(index)? as usize).unwrap_or_default());
        block
            .split_terminator(';')
            .try_for_each(|datum| self.datum(datum).and_then(|value| self.push(value)))
    }

    fn datum(&mut self, written: &str) -> Flow<Value> {
        if let Some(name) = written.strip_prefix('$') {
            self.spend(self.rules.classes.len())?;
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
