//! Giving meaning to the numbers in `@…` and `[…]`.

use super::error::{LayoutError, Problem};
use super::program::Spawn;
use crate::instructions::Role;
use crate::instructions::constants::{self, GROUND, IMMORTAL, Item};
use crate::space::{Position, Shape};
use crate::syntax::{Atom, Setting, SettingKind};

fn value(Atom(text): Atom<'_>) -> Result<i64, LayoutError<'_>> {
    if text.starts_with(char::is_alphabetic) {
        constants::named(text).ok_or(LayoutError(text, Problem::UnknownConstant))
    } else {
        text.parse().map_err(|_| LayoutError(text, Problem::TooLarge))
    }
}

fn values<'a>(atoms: &[Atom<'a>]) -> Result<Vec<i64>, LayoutError<'a>> {
    atoms.iter().copied().map(value).collect()
}

/// Narrows a number so that one out of range stays out of range.
fn saturate(value: i64) -> u32 {
    u32::try_from(value).unwrap_or(u32::MAX)
}

pub(super) fn shape<'a>(token: &'a str, sides: &[Atom<'a>]) -> Result<Shape, LayoutError<'a>> {
    let Ok(sides) = <[i64; 3]>::try_from(values(sides)?) else {
        return Err(LayoutError(token, Problem::Expected("three sides: layers, rows and columns")));
    };
    Shape::new(sides.map(|side| saturate(side.max(0))))
        .map_err(|cause| LayoutError(token, Problem::BadWorld(cause)))
}

/// Where an `@` points, and whether that is on the ground.
pub(super) fn place<'a>(
    token: &'a str,
    atoms: &[Atom<'a>],
    shape: Shape,
) -> Result<(Position, bool), LayoutError<'a>> {
    let outside = LayoutError(token, Problem::Outside(shape));
    let (position, on_ground) = match values(atoms)?[..] {
        [address] if saturate(address) < shape.cells() => (shape.position(address), false),
        [_] => return Err(outside),
        [GROUND, row, column] => ([0, row, column].map(saturate), true),
        [layer, row, column] => ([layer, row, column].map(saturate), false),
        _ => {
            return Err(LayoutError(
                token,
                Problem::Expected("an address, or a layer, a row and a column"),
            ));
        }
    };
    shape.contains(position).then_some((position, on_ground)).ok_or(outside)
}

pub(super) fn apply<'a>(setting: &Setting<'a>, spawn: &mut Spawn) -> Result<(), LayoutError<'a>> {
    let expected = |what| LayoutError(setting.text, Problem::Expected(what));
    let values = values(&setting.values)?;
    let single = <[i64; 1]>::try_from(&values[..]).ok().map(|[value]| value);
    match setting.kind {
        SettingKind::Role => {
            let role = single.and_then(Role::from_id);
            spawn.role = role.ok_or(expected("a role from 0 to 6, such as ROLE_FARMER"))?;
        }
        SettingKind::Apples => {
            let count = single.filter(|&count| count > 0 || count == IMMORTAL);
            spawn.apples = Some(count.ok_or(expected("a positive count, or IMMORTAL"))?);
        }
        SettingKind::Direction => {
            let direction = values.try_into().ok();
            spawn.direction =
                direction.ok_or(expected("three numbers: layers, rows and columns"))?;
        }
        SettingKind::Items => {
            let items: Option<_> = values.into_iter().map(Item::from_id).collect();
            spawn.items = items.ok_or(expected("only items and resources, such as AXE,WOOD"))?;
        }
    }
    Ok(())
}
