//! One level in binary.

use common::Diagnostic;
use common::text::quote;

use super::archive::Reader;
use crate::compile::{Program, Rules};
use crate::input::MAX_SIDE;
use crate::level::{Level, Placement};
use crate::value::{ClassId, Kind, Message, Value};

// The first byte of each record.
const END: u8 = 0xff;
const OTHER_WORLD: u8 = 0xfe;
/// A recent object again, and then as many more to its right as the low four bits say.
const REPEAT: u8 = 0x80;
const NEXT_X: u8 = 0x40;
const HAS_X: u8 = 0x20;
const HAS_Y: u8 = 0x10;
const MOVES: u8 = NEXT_X | HAS_X | HAS_Y;
const RUN: u8 = 0x0f;
const HAS_MISC: u8 = 0x08;

const DEFAULT_IMAGE: u16 = 0x8000;
const CLASS_NUMBER: u16 = 0x3fff;
const MISC_KINDS: [Kind; 4] = [Kind::Number, Kind::Class, Kind::Message, Kind::LevelString];

/// Which classes the objects of a level may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Classes {
    Playable,
    /// Also those that have gone from the class file. Such a level can be written, but not played.
    Named,
}

pub(super) fn read(
    mut reader: Reader<'_>,
    program: &Program,
    classes: Classes,
) -> Result<Level, Diagnostic> {
    let (version, code) = (reader.u16("the version")?, reader.u16("the level's code")?);
    let [width, height] = reader.array("the size")?.map(|side| side % MAX_SIDE + 1);
    let title = reader.string("the title")?.into();
    let placements = placements(&mut reader, program.rules(), classes, width, height)?.into();
    let mut strings = Vec::new();
    while !reader.is_empty() && strings.len() <= u16::MAX.into() {
        strings.push(reader.string("a string")?.to_vec());
    }
    let level = Level {
        program: program.clone(),
        width,
        height,
        version,
        code,
        title,
        strings: strings.into(),
        placements,
    };
    level.excess().map_or(Ok(level), |excess| Err(reader.damaged(excess)))
}

fn placements(
    reader: &mut Reader<'_>,
    rules: &Rules,
    classes: Classes,
    width: u8,
    height: u8,
) -> Result<Vec<Placement>, Diagnostic> {
    // The last new object that came with a move to another cell, and the last that came without.
    let mut recent: [Option<Placement>; 2] = [None; 2];
    let (mut placements, mut x, mut y, mut is_bizarro) = (Vec::new(), 0_u8, 1, false);
    loop {
        let (start, flags) = (*reader, reader.u8("the end of the objects")?);
        if flags == END {
            return Ok(placements);
        } else if flags == OTHER_WORLD {
            (x, y, is_bizarro) = (0, 1, !is_bizarro);
            continue;
        }
        x = if flags & HAS_X != 0 { reader.u8("an object's column")? } else { x }
            .saturating_add((flags & NEXT_X != 0).into());
        y = if flags & HAS_Y != 0 { reader.u8("an object's row")? } else { y };
        let slot = usize::from(flags & MOVES == 0);
        if flags & REPEAT == 0 {
            recent[slot] = Some(object(reader, flags, rules, classes)?);
        }
        let run = if flags & REPEAT != 0 { flags & RUN } else { 0 };
        for step in 0..=run {
            let object = recent[if step == 0 { slot } else { 0 }]
                .ok_or_else(|| start.damaged("an object is repeated before there is one"))?;
            x += u8::from(step > 0);
            if !(1..=width).contains(&x) || !(1..=height).contains(&y) {
                return Err(
                    start.damaged(format_args!("an object at {x},{y} is outside the field"))
                );
            }
            placements.push(Placement { x, y, is_bizarro, ..object });
        }
        if placements.len() > Level::MAX_OBJECTS {
            return Err(start.damaged("there are more than 131,072 objects"));
        }
    }
}

fn object(
    reader: &mut Reader<'_>,
    flags: u8,
    rules: &Rules,
    classes: Classes,
) -> Result<Placement, Diagnostic> {
    let (start, number) = (*reader, reader.u16("an object's class")?);
    let id = ClassId(number & CLASS_NUMBER);
    let class = match rules.classes.get(id.index()).filter(|class| !class.name.is_empty()) {
        Some(class) if class.is_concrete() || classes == Classes::Named => class,
        Some(class) => {
            return Err(start.damaged(format_args!(
                "the class {} is abstract, or not in the class file",
                quote(&class.name)
            )));
        }
        None => return Err(start.damaged(format_args!("there is no class number {}", id.0))),
    };
    let image = if number & DEFAULT_IMAGE != 0 {
        class.default_image
    } else {
        reader.u8("an object's image")?
    };
    let mut misc = [Value::ZERO; 3];
    if flags & HAS_MISC != 0 {
        let kinds = reader.u8("an object's Misc values")?;
        let given = [1..3, 0..1, 0..2, 0..3][usize::from(kinds >> 6)].clone();
        for index in given {
            let (start, number) = (*reader, reader.u16("an object's Misc values")?);
            let kind = MISC_KINDS[usize::from(kinds >> (2 * index) & 3)];
            misc[index] = misc_value(kind, number, rules).ok_or_else(|| {
                start.damaged(format_args!("there is no class or message number {number}"))
            })?;
        }
    }
    Ok(Placement { class: id, image, dir: flags % 8, misc, ..Placement::default() })
}

fn misc_value(kind: Kind, number: u16, rules: &Rules) -> Option<Value> {
    match kind {
        Kind::Class => rules
            .classes
            .get(usize::from(number))
            .filter(|class| !class.name.is_empty())
            .map(|_| ClassId(number).into()),
        Kind::Message => Message::from_file_number(number)
            .filter(|message| {
                message.index() < usize::from(Message::FIRST_USER) + rules.messages.len()
            })
            .map(Value::from),
        _ => Some(Value::new(kind, number.into())),
    }
}

/// The lump for a level whose objects are in the order of a text level's.
pub(super) fn write(level: &Level) -> Vec<u8> {
    let mut bytes = [
        level.version.to_le_bytes(),
        level.code.to_le_bytes(),
        [level.width - 1, level.height - 1],
    ]
    .concat();
    bytes.extend(level.title.iter().chain(&[0]));
    let mut recent: [Option<Placement>; 2] = [None; 2];
    // `open_run` is where the last record starts, if it is a repeat.
    let (mut last, mut open_run) = (Placement { y: 1, ..Placement::default() }, None::<usize>);
    for &placement in level.placements.iter() {
        if placement.is_bizarro != last.is_bizarro {
            bytes.push(OTHER_WORLD);
            (last.x, last.y, open_run) = (0, 1, None);
        }
        let moves = match (placement.x.wrapping_sub(last.x), placement.y == last.y) {
            (0, true) => 0,
            (1, true) => NEXT_X,
            (_, true) => HAS_X,
            (_, false) => HAS_X | HAS_Y,
        };
        let (slot, object) =
            (usize::from(moves == 0), Placement { x: 0, y: 0, is_bizarro: false, ..placement });
        let is_repeat = recent[slot].replace(object) == Some(object);
        last = placement;
        if let Some(run) =
            open_run.filter(|&run| is_repeat && moves == NEXT_X && bytes[run] & RUN < RUN)
        {
            bytes[run] += 1;
            continue;
        }
        open_run = is_repeat.then_some(bytes.len());
        let has_misc = if object.misc == [Value::ZERO; 3] { 0 } else { HAS_MISC };
        bytes.push(moves | if is_repeat { REPEAT } else { has_misc | object.dir });
        bytes.extend(
            (moves & HAS_X != 0)
                .then_some(placement.x)
                .into_iter()
                .chain((moves & HAS_Y != 0).then_some(placement.y)),
        );
        if !is_repeat {
            write_object(&mut bytes, object, has_misc != 0);
        }
    }
    bytes.push(END);
    bytes.extend(level.strings.iter().flat_map(|string| string.iter().chain(&[0])));
    bytes
}

fn write_object(bytes: &mut Vec<u8>, object: Placement, has_misc: bool) {
    const ALL_THREE: u8 = 0xc0;
    bytes.extend(object.class.0.to_le_bytes());
    bytes.push(object.image);
    if has_misc {
        let kind =
            |value: &Value| MISC_KINDS.iter().position(|&kind| value.is(kind)).unwrap_or(0) as u8;
        bytes.push(
            ALL_THREE | object.misc.iter().rev().fold(0, |kinds, value| kinds << 2 | kind(value)),
        );
        bytes.extend(object.misc.iter().flat_map(|value| {
            value.as_message().map_or(value.bits() as u16, Message::file_number).to_le_bytes()
        }));
    }
}
