//! The code as text.

use std::fmt::Write;

use common::text::printable;

use super::op::{Interval, Linear};
use super::{Op, Rules};
use crate::instructions::{Form, Variable};
use crate::text::spell;
use crate::value::{ClassId, Kind, Value};

pub(super) fn listing(rules: &Rules) -> String {
    let mut text = String::new();
    let ends =
        rules.blocks.iter().skip(1).map(|block| block.start as usize).chain([rules.code.len()]);
    for (block, end) in rules.blocks.iter().zip(ends) {
        let heading = rules.places.locate(block.heading);
        let name = if matches!(rules.code[block.start as usize], Op::Dispatch(_)) {
            "KEY"
        } else {
            heading.text()
        };
        let owner = match block.owner {
            ClassId(0) => String::new(),
            class => format!("${} ", rules.class(class).name),
        };
        _ = writeln!(
            text,
            "{}",
            printable(&format!("{owner}{name}  ; {}:{}", heading.source().name(), heading.line()))
        );
        for address in block.start as usize..end {
            let op = rules.code[address];
            let target = op.target().map(|to| format!(" -> {to}")).unwrap_or_default();
            _ = writeln!(
                text,
                "{address:6}  {}{target}",
                printable(&spelled(rules, block.owner, op))
            );
        }
    }
    text
}

impl Rules {
    /// A value that does not depend on the state of a game, as it would be written.
    pub(crate) fn spell_constant(&self, value: Value) -> String {
        match value.kind() {
            Kind::Number => value.bits().cast_signed().to_string(),
            Kind::Class => format!("${}", self.classes[value.bits() as usize].name),
            Kind::Message => self.message_name(value.as_message().unwrap_or_default()),
            Kind::String => format!("\"{}\"", spell(&self.strings[value.bits() as usize], "\\n")),
            Kind::LevelString => format!("%{}", value.bits()),
            Kind::Mark => "_".to_owned(),
            Kind::Sound => "<sound>".to_owned(),
            Kind::Array => "<array>".to_owned(),
            Kind::Link => "<link>".to_owned(),
            Kind::Object | Kind::Loop | Kind::Forgotten => "<gone>".to_owned(),
        }
    }

    fn local_name(&self, class: ClassId, local: u16) -> &str {
        let mut classes = self.lineage(class).map(|class| self.class(class));
        let name = classes.find_map(|class| {
            class
                .local_names
                .get((usize::from(local) + class.local_names.len()).checked_sub(class.locals)?)
        });
        name.map_or("", String::as_str)
    }
}

/// An instruction as the words that it stands for, where there are such.
fn spelled(rules: &Rules, owner: ClassId, op: Op) -> String {
    let local = |local| rules.local_name(owner, local);
    let global = |global: u16| &rules.global_names[usize::from(global)];
    let variable = |variable: Variable, equals, comma| {
        format!("{}{}", Form { equals, comma }.prefix(), variable.name())
    };
    let equality = |equal, number| format!("{number} {}", if equal { "eq" } else { "ne" });
    match op {
        Op::Push(value) => rules.spell_constant(value),
        Op::Local(index) => format!("%{}", local(index)),
        Op::SetLocal(index) => format!("=%{}", local(index)),
        Op::CopyToLocal(index) => format!("dup =%{}", local(index)),
        Op::Global(index) => format!("@{}", global(index)),
        Op::SetGlobal(index) => format!("=@{}", global(index)),
        Op::Argument(index) => format!("Arg{}", index + 1),
        Op::Get { variable: name, other } => variable(name, false, other),
        Op::Set { variable: name, other, narrow } => {
            variable(name, true, other) + if narrow { " (16 bits)" } else { "" }
        }
        Op::Word(word, form) => format!("{}{}", form.prefix(), word.name()),
        Op::TestBit(bit) => format!("test bit {bit}"),
        Op::SetBit(bit) => format!("set bit {bit}"),
        Op::Super { returns, .. } => format!("{}Super", if returns { "," } else { "" }),
        Op::Send { other, last } => {
            let last = last.map(|number| format!("{} ", number.cast_signed())).unwrap_or_default();
            format!("{last}{}Send", if other { "," } else { "" })
        }
        Op::Dispatch(table) => key_blocks(rules, table),
        Op::Case(index) => format!("case of {}", rules.cases[index as usize].cases.len()),
        Op::Pattern(index) => {
            format!("pattern of {} steps", rules.patterns[index as usize].steps.len())
        }
        Op::PopUp(arguments) => format!("(PopUp {arguments})"),
        Op::BroadcastTo(class) => format!("(Broadcast ${})", rules.class(class).name),
        Op::Scale(linear) => scaled(linear),
        Op::ScaleSecond(linear) => format!("swap {} swap", scaled(linear)),
        Op::UpdateLocal(index, linear) => format!("%{0} {1} =%{0}", local(index), scaled(linear)),
        Op::UpdateAndPushLocal(index, linear) => {
            format!("%{0} {1} dup =%{0}", local(index), scaled(linear))
        }
        Op::StepAndJumpUnlessWithin(step, index, interval, _) => {
            format!("%{0} {step} + dup =%{0} {1} unless", local(index), within(interval))
        }
        Op::AddToLocal(index) => format!("%{0} + =%{0}", local(index)),
        Op::AddLocal(index) => format!("%{} +", local(index)),
        Op::AddArgument(index) => format!("Arg{} +", index + 1),
        Op::JumpUnlessLocalWithin(index, interval, _) => {
            format!("%{} {} unless", local(index), within(interval))
        }
        Op::JumpUnlessArgumentWithin(index, interval, _) => {
            format!("Arg{} {} unless", index + 1, within(interval))
        }
        Op::ScaleLocal(index, linear) => format!("%{} {}", local(index), scaled(linear)),
        Op::ScaleArgument(index, linear) => format!("Arg{} {}", index + 1, scaled(linear)),
        Op::Mask { keep, flip: 0 } => format!("{keep:#x} band"),
        Op::Mask { keep, flip } => format!("{keep:#x} band {flip:#x} bxor"),
        Op::ShiftRight(bits) => format!("{bits} rsh"),
        Op::DupShiftRight(bits) => format!("dup {bits} rsh"),
        Op::Within(interval) => within(interval),
        Op::Equals(equal, number) => equality(equal, number),
        Op::JumpUnlessWithin(interval, _) => format!("{} unless", within(interval)),
        Op::JumpUnlessEquals(equal, number, _) => format!("{} unless", equality(equal, number)),
        Op::DupJumpUnlessEquals(equal, number, _) => {
            format!("dup {} unless", equality(equal, number))
        }
        Op::DupJumpUnlessBits(bits, _) => format!("dup {bits:#x} band unless"),
        _ => fixed_spelling(op).to_owned(),
    }
}

fn fixed_spelling(op: Op) -> &'static str {
    match op {
        Op::Jump(_) => "jump",
        Op::JumpUnless(_) => "unless",
        Op::JumpIf(_) => "lnot unless",
        Op::DupJumpUnless(_) => "dup unless",
        Op::DupJumpIf(_) => "dup lnot unless",
        Op::KeepOrJump(_) => ",unless",
        Op::ShortCircuit(true, _) => "or",
        Op::ShortCircuit(false, _) => "and",
        Op::Call(_) => "call",
        Op::Link(_) => "link",
        Op::For(_) => "for",
        Op::Next(..) => "next",
        Op::KeyDirection => "direction of key",
        Op::Drop => ".",
        Op::Dup => "dup",
        Op::Swap => "swap",
        Op::Tuck => "tuck",
        Op::Add => "+",
        Op::BitXor => "bxor",
        Op::Modulo => "mod",
        Op::Not => "lnot",
        Op::Loc => "Loc",
        _ => "ret",
    }
}

fn scaled(Linear { times, plus }: Linear) -> String {
    match (times.cast_signed(), plus.cast_signed()) {
        (1, plus) => format!("{plus} +"),
        (times, 0) => format!("{times} *"),
        (times, plus) => format!("{times} * {plus} +"),
    }
}

fn within(Interval { low, span }: Interval) -> String {
    let high = low.wrapping_add(span);
    match (low, high) {
        (0, _) => format!("{high} le"),
        (_, u32::MAX) => format!("{low} ge"),
        _ if low.cast_signed() == i32::MIN => format!("{} ,le", high.cast_signed()),
        _ => format!("{} ,ge", low.cast_signed()),
    }
}

fn key_blocks(rules: &Rules, table: u32) -> String {
    let table = &rules.key_tables[table as usize];
    let keys =
        crate::instructions::keys().map(|(code, name)| (name, table.blocks[usize::from(code)]));
    let blocks = keys.chain([("Others", table.others)]).filter(|block| block.1 != super::NOWHERE);
    blocks.map(|(name, to)| format!("{name} -> {to}")).collect::<Vec<_>>().join(", ")
}
