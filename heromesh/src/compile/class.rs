//! Class definitions.

use std::ops::RangeInclusive;

use common::text::quote;

use super::compiler::Compiler;
use super::items::{Items, absolute_direction, number, numeric};
use super::names::too_many;
use super::op::{Address, NOWHERE, Op};
use super::rules::{Class, Flags, KeyTable};
use super::scope::Scope;
use crate::instructions::{Form, Keyword, Variable, Word};
use crate::syntax::{Node, Place, Sigil, SyntaxError, TokenKind};
use crate::value::{ClassId, Message};

const MAX_IMAGES: usize = 255;
const MAX_ANCESTORS: usize = 100;
/// The most entries in the message tables of all classes together.
const MAX_HANDLER_CELLS: usize = 1 << 25;
const ARROW_KEYS: RangeInclusive<u8> = 37..=40;
const DIAGONAL_KEYS: RangeInclusive<u8> = 33..=36;
const ORTHOGONAL_SHOVES: u16 = 0x55;

impl Compiler {
    pub(super) fn class(
        &mut self,
        id: ClassId,
        place: Place,
        items: Items<'_>,
    ) -> Result<(), SyntaxError> {
        if std::mem::replace(&mut self.class_mut(id).is_defined, true) {
            return Err(SyntaxError::new(
                place,
                format!("the class {} is already defined", quote(&self.rules.class(id).name)),
            ));
        }
        let mut scope = Scope { class: Some(id), ..Scope::default() };
        for node in items {
            let outcome = match node {
                Node::Token(token) => self.class_flag(id, &mut scope, &token.kind, token.place),
                Node::List(list) => self.class_block(id, &mut scope, Items::of(list)),
            };
            self.report(outcome);
        }
        self.report_undefined_code(scope.labels, "label", ':');
        let class = &mut self.rules.classes[id.index()];
        if class.traits.density == 0 {
            let density = self.layer_densities.get(class.layers.trailing_zeros() as usize);
            class.traits.density = density.copied().unwrap_or(0).into();
        }
        if class.is_abstract && !(class.images.is_empty() && class.help.is_empty()) {
            return Err(SyntaxError::new(place, "an abstract class cannot have images or help"));
        }
        if class.images.is_empty() && !class.is_abstract {
            class.flags |= Flags::INVISIBLE;
        }
        Ok(())
    }

    pub(super) fn class_mut(&mut self, id: ClassId) -> &mut Class {
        &mut self.rules.classes[id.index()]
    }

    fn class_flag(
        &mut self,
        id: ClassId,
        scope: &mut Scope,
        kind: &TokenKind,
        place: Place,
    ) -> Result<(), SyntaxError> {
        match kind {
            TokenKind::Name(Sigil::Class, _, name) => {
                let parent = self.class_named(name, place)?;
                self.inherit(id, parent, scope, place)?;
            }
            TokenKind::Name(Sigil::Flag, _, name) => {
                let flag = self.flag_named(name, place)?;
                match flag.misc_index() {
                    Some(index) => self.class_mut(id).misc[index] |= 1 << flag.bit,
                    None => self.class_mut(id).layers |= 1 << flag.bit,
                }
            }
            TokenKind::Keyword(Keyword::Variable(Variable::Compatible), form) => {
                self.class_mut(id).flags |= Flags::COMPATIBLE;
                scope.narrows |= !form.comma;
            }
            TokenKind::Keyword(Keyword::Variable(Variable::Shovable), Form::PLAIN) => {
                self.class_mut(id).traits.shovable = ORTHOGONAL_SHOVES
            }
            TokenKind::Keyword(Keyword::Word(Word::Abstract), _) => {
                self.class_mut(id).is_abstract = true
            }
            _ => {
                self.class_mut(id).flags |= simple_flag(kind).ok_or_else(|| {
                    SyntaxError::new(place, "this is not a class flag")
                        .with_hint("code goes in a block, such as `(INIT ...)`")
                })?
            }
        }
        Ok(())
    }

    fn inherit(
        &mut self,
        id: ClassId,
        parent_id: ClassId,
        scope: &Scope,
        place: Place,
    ) -> Result<(), SyntaxError> {
        if scope.has_code || self.rules.class(id).parent.is_some() {
            return Err(SyntaxError::new(
                place,
                "a class has one parent, which comes before its code",
            ));
        }
        if !self.rules.class(parent_id).is_abstract || parent_id == id {
            return Err(SyntaxError::new(
                place,
                "a parent must be an Abstract class that is defined earlier",
            ));
        }
        if self.rules.lineage(parent_id).count() > MAX_ANCESTORS {
            return Err(too_many(place, MAX_ANCESTORS, "ancestors"));
        }
        self.count_handler_cells(self.rules.class(parent_id).handlers.0.len(), place)?;
        let Ok([class, parent]) =
            self.rules.classes.get_disjoint_mut([id.index(), parent_id.index()])
        else {
            return Ok(());
        };
        let watched = (class.traits.arrivals, class.traits.departures);
        class.traits = parent.traits;
        class.traits.arrivals |= watched.0;
        class.traits.departures |= watched.1;
        class.misc = std::array::from_fn(|index| class.misc[index] | parent.misc[index]);
        class.flags |= parent.flags;
        class.layers |= parent.layers;
        class.locals = parent.locals;
        class.handlers = parent.handlers.clone();
        class.parent = Some(parent_id);
        Ok(())
    }

    fn count_handler_cells(&mut self, cells: usize, place: Place) -> Result<(), SyntaxError> {
        self.handler_cells += cells;
        if self.handler_cells > MAX_HANDLER_CELLS {
            return Err(too_many(place, MAX_HANDLER_CELLS, "pairs of a class and a message"));
        }
        Ok(())
    }

    /// Sets a class's code for a message, or the default code.
    pub(super) fn set_handler(
        &mut self,
        class: Option<ClassId>,
        message: Message,
        label: Address,
        place: Place,
    ) -> Result<(), SyntaxError> {
        let length =
            class.map_or(&self.rules.defaults, |id| &self.rules.class(id).handlers).0.len();
        let added = (message.index() + 1).saturating_sub(length);
        self.count_handler_cells(added, place)?;
        let handlers = match class {
            Some(id) => &mut self.class_mut(id).handlers,
            None => &mut self.rules.defaults,
        };
        handlers.0.resize(length + added, NOWHERE);
        handlers.0[message.index()] = label;
        Ok(())
    }

    fn class_block(
        &mut self,
        id: ClassId,
        scope: &mut Scope,
        mut items: Items<'_>,
    ) -> Result<(), SyntaxError> {
        let (place, whole) = (items.place(), items);
        match *items.required("a message, a key or a variable", Some)? {
            TokenKind::Key(key) => {
                let is_bound = !items.clone().word(Word::IgnoreKey);
                self.key_block(id, scope, place, key..=key, is_bound)?;
                self.block(scope, place, None, items);
            }
            TokenKind::Keyword(
                Keyword::Word(word @ (Word::Rook | Word::Bishop | Word::Queen)),
                _,
            ) => {
                let first = if word == Word::Rook { ARROW_KEYS } else { DIAGONAL_KEYS };
                let last = if word == Word::Bishop { DIAGONAL_KEYS } else { ARROW_KEYS };
                self.key_block(id, scope, place, *first.start()..=*last.end(), true)?;
                self.block(scope, place, Some(Op::KeyDirection), items);
            }
            TokenKind::Keyword(Keyword::Word(Word::Others), _) => {
                if !self.rules.class(id).flags.contains(Flags::INPUT) {
                    return Err(SyntaxError::new(
                        place,
                        "`(Others)` needs the Input flag before it",
                    ));
                }
                let table = self.key_table(id, scope, place)?;
                self.rules.key_tables[table].others = self.label_here();
                self.block(scope, place, None, items);
            }
            TokenKind::Keyword(Keyword::Word(Word::Subs), _) => {
                self.block(scope, place, None, items)
            }
            TokenKind::Name(Sigil::Label, ..) => self.block(scope, place, None, whole),
            TokenKind::Keyword(
                keyword @ (Keyword::Word(_) | Keyword::Variable(_)),
                Form::PLAIN,
            ) => attribute(self.class_mut(id), keyword, place, items)?,
            ref kind => {
                let message = self.message_in(kind, place)?.ok_or_else(|| not_a_block(place))?;
                let label = self.label_here();
                self.block(scope, place, None, items);
                self.set_handler(Some(id), message, label, place)?;
            }
        }
        Ok(())
    }

    /// The class's table of key blocks. The first use makes it the code for KEY.
    fn key_table(
        &mut self,
        id: ClassId,
        scope: &mut Scope,
        place: Place,
    ) -> Result<usize, SyntaxError> {
        if let Some(table) = scope.key_table {
            return Ok(table);
        }
        if self.rules.class(id).handlers.get(Message::KEY).is_some() {
            return Err(SyntaxError::new(
                place,
                "this class already has code for KEY, so it cannot have key blocks",
            ));
        }
        let table = self.rules.key_tables.len();
        self.rules.key_tables.push(KeyTable { blocks: [NOWHERE; 256], others: NOWHERE });
        let label = self.label_here();
        self.set_handler(Some(id), Message::KEY, label, place)?;
        self.start_block(scope, place);
        self.emit(Op::Dispatch(table as u32), place);
        Ok(*scope.key_table.insert(table))
    }

    /// Makes the code that comes next the block for some keys.
    fn key_block(
        &mut self,
        id: ClassId,
        scope: &mut Scope,
        place: Place,
        keys: RangeInclusive<u8>,
        is_bound: bool,
    ) -> Result<(), SyntaxError> {
        let table = self.key_table(id, scope, place)?;
        let label = self.label_here();
        let is_bound = is_bound && self.rules.class(id).flags.contains(Flags::INPUT);
        for key in keys.map(usize::from) {
            self.rules.key_tables[table].blocks[key] = label;
            self.rules.bound_keys[key / 32] |= u32::from(is_bound) << (key % 32);
        }
        Ok(())
    }
}

fn not_a_block(place: Place) -> SyntaxError {
    SyntaxError::new(place, "this does not start a block of a class")
}

fn simple_flag(kind: &TokenKind) -> Option<Flags> {
    let TokenKind::Keyword(keyword, Form::PLAIN) = kind else {
        return None;
    };
    Some(match keyword {
        Keyword::Variable(Variable::Player) => Flags::PLAYER,
        Keyword::Variable(Variable::Invisible) => Flags::INVISIBLE,
        Keyword::Variable(Variable::VisualOnly) => Flags::VISUAL_ONLY,
        Keyword::Variable(Variable::Stealthy) => Flags::STEALTHY,
        Keyword::Variable(Variable::UserState) => Flags::USER_STATE,
        Keyword::Variable(Variable::Bizarro) => Flags::BIZARRO,
        Keyword::Variable(Variable::Connection) => Flags::CONNECTION,
        Keyword::Variable(Variable::Crush) => Flags::CRUSH,
        Keyword::Word(Word::Input) => Flags::INPUT,
        // It only hides variables from the original's inspector.
        Keyword::Word(Word::Quiz) => Flags::empty(),
        _ => return None,
    })
}

fn attribute(
    class: &mut Class,
    keyword: Keyword,
    place: Place,
    mut items: Items<'_>,
) -> Result<(), SyntaxError> {
    match keyword {
        Keyword::Variable(Variable::Image) if !class.images.is_empty() => {
            return Err(SyntaxError::new(place, "this class already has images"));
        }
        Keyword::Variable(variable) => variable_attribute(class, variable, place, &mut items)?,
        Keyword::Word(Word::DefaultImage) => {
            class.default_image = default_image(class.images.len() as u32, &mut items)?
        }
        Keyword::Word(Word::Help) if !class.help.is_empty() => {
            return Err(SyntaxError::new(place, "this class already has help"));
        }
        Keyword::Word(Word::Help) => match help(&mut items)? {
            Some(text) => class.help = text,
            None => class.help_is_misc1 = true,
        },
        Keyword::Word(Word::EditorHelp) => _ = help(&mut items)?,
        _ => return Err(not_a_block(place)),
    }
    items.end()
}

fn variable_attribute(
    class: &mut Class,
    variable: Variable,
    place: Place,
    items: &mut Items<'_>,
) -> Result<(), SyntaxError> {
    let traits = &mut class.traits;
    match variable {
        Variable::Height => traits.height = items.number()?.cast_signed(),
        Variable::Weight => traits.weight = items.number()?.cast_signed(),
        Variable::Climb => traits.climb = items.number()?.cast_signed(),
        Variable::Density => traits.density = items.number()?.cast_signed(),
        Variable::Volume => traits.volume = items.number()?.cast_signed(),
        Variable::Strength => traits.strength = items.number()?.cast_signed(),
        Variable::Temperature => traits.temperature = items.number()?.cast_signed(),
        Variable::Arrivals => traits.arrivals = watched_cells(items)?,
        Variable::Departures => traits.departures = watched_cells(items)?,
        Variable::Hard => traits.hard = sides(traits.hard, u16::MAX, items)?,
        Variable::Sharp => traits.sharp = sides(traits.sharp, u16::MAX, items)?,
        Variable::Shape => {
            traits.shape =
                sides([0; 4], 3, items)?.iter().rev().fold(0, |shape, side| shape << 2 | side)
        }
        Variable::Shovable => traits.shovable = shovable(items)?.into(),
        Variable::Misc4 => class.misc[0] = bits(items),
        Variable::Misc5 => class.misc[1] = bits(items),
        Variable::Misc6 => class.misc[2] = bits(items),
        Variable::Misc7 => class.misc[3] = bits(items),
        Variable::CollisionLayers => {
            class.layers = u8::try_from(bits(items))
                .map_err(|_| SyntaxError::new(place, "there are only eight collision layers"))?
        }
        Variable::Image => class.images = images(items)?,
        _ => return Err(not_a_block(place)),
    }
    Ok(())
}

fn bits(items: &mut Items<'_>) -> u32 {
    std::iter::from_fn(|| items.optional(numeric)).fold(0, |bits, more| bits | more)
}

/// Twenty-five digits, as the square looks on the screen.
fn watched_cells(items: &mut Items<'_>) -> Result<u32, SyntaxError> {
    const OWN_CELL: u32 = 1 << 12;
    if items.word(Word::InPlace) {
        return Ok(OWN_CELL);
    }
    let mut cells = 0;
    for row in 0..5 {
        for column in (0..5).rev() {
            cells |= items.number_in(0..=1)? << (row * 5 + column);
        }
    }
    Ok(cells)
}

/// Numbers for all four sides, and pairs such as `(N 2)` for one.
fn sides(mut sides: [u16; 4], most: u16, items: &mut Items<'_>) -> Result<[u16; 4], SyntaxError> {
    while !items.is_empty() {
        if let Some(mut pair) = items.optional_list() {
            let dir = pair.required("E, N, W or S", |kind| {
                absolute_direction(kind).filter(|dir| dir % 2 == 0)
            })?;
            sides[usize::from(dir / 2)] = pair.number_in(0..=most.into())? as u16;
            pair.end()?;
        } else {
            sides = [items.number_in(0..=most.into())? as u16; 4];
        }
    }
    Ok(sides)
}

fn shovable(items: &mut Items<'_>) -> Result<u8, SyntaxError> {
    if let Some(bits) = items.optional(number) {
        return Ok(bits as u8);
    }
    let mut bits = 0;
    while !items.is_empty() {
        bits |= 1 << items.required("an absolute direction", absolute_direction)?;
    }
    Ok(bits)
}

fn images(items: &mut Items<'_>) -> Result<Vec<(String, Place)>, SyntaxError> {
    let mut images = Vec::new();
    while !items.is_empty() {
        let place = items.place();
        if images.len() == MAX_IMAGES {
            return Err(too_many(place, MAX_IMAGES, "images in this class"));
        }
        images.push((String::from_utf8_lossy(items.string()?).into_owned(), place));
    }
    Ok(images)
}

/// The lowest of the images that a `(DefaultImage)` block names, which is all that levels depend on.
fn default_image(images: u32, items: &mut Items<'_>) -> Result<u8, SyntaxError> {
    let image_from = |first: u32, items: &mut Items<'_>| {
        items.required("the number of one of the images given so far", |kind| {
            number(kind).filter(|image| (first..images).contains(image))
        })
    };
    let mut named = Vec::new();
    while !items.is_empty() {
        if items.word(Word::Modulo) {
            items.number_in(1..=u32::MAX)?;
        } else if let Some(mut range) = items.optional_list() {
            if !range.is_empty() {
                let first = image_from(0, &mut range)?;
                image_from(first, &mut range)?;
                named.push(first);
            }
            range.end()?;
        } else {
            named.push(image_from(0, items)?);
        }
    }
    Ok(named.into_iter().min().unwrap_or(0) as u8)
}

/// The text of a help block, or `None` if it names Misc1.
fn help(items: &mut Items<'_>) -> Result<Option<Vec<u8>>, SyntaxError> {
    let misc1 = TokenKind::Keyword(Keyword::Variable(Variable::Misc1), Form::PLAIN);
    if items.optional(|kind| (*kind == misc1).then_some(())).is_some() {
        return Ok(None);
    }
    let mut lines = Vec::new();
    while !items.is_empty() {
        lines.push(&items.string()?[..]);
    }
    Ok(Some(lines.join(&b'\n')))
}
