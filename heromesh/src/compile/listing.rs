//! The stack code, for people and tools to read.

use std::fmt::{self, Write};

use common::Location;
use common::text::printable;

use super::op::{Address, NOWHERE, Op};
use super::rules::Rules;
use crate::instructions::{Form, Variable};
use crate::text::spell;
use crate::value::{ClassId, Kind, Value};

/// An instruction of a program's stack code.
#[derive(Clone, Copy)]
pub struct Instruction<'a> {
    rules: &'a Rules,
    address: Address,
}

impl<'a> Instruction<'a> {
    pub(super) fn all(rules: &'a Rules) -> impl ExactSizeIterator<Item = Self> {
        // Address 0 holds a return that no source asked for.
        (1..rules.code.len() as Address).map(move |address| Self { rules, address })
    }

    /// Its position in the code, from 1.
    pub fn address(&self) -> usize {
        self.address as usize
    }

    /// The class in whose definition it stands, without the `$`. Global code has none.
    pub fn class(&self) -> Option<&'a str> {
        let owner = self.rules.owner(self.address);
        (owner != ClassId(0)).then(|| self.rules.class(owner).name.as_str())
    }

    /// The heading of its block, such as `INIT`, `'SPACE` or `&twice`.
    pub fn block(&self) -> String {
        match self.rules.block_at(self.address) {
            Some(_) if matches!(self.op(), Op::Dispatch(_)) => "KEY".to_owned(),
            Some(block) => self.rules.places.locate(block.heading).text().to_owned(),
            None => String::new(),
        }
    }

    /// The word that it stands for, or what it does.
    pub fn text(&self) -> String {
        spelled(self.rules, self.rules.owner(self.address), self.op())
    }

    /// The address that it jumps to, calls or links to, if that is fixed.
    pub fn target(&self) -> Option<usize> {
        self.op().target().map(|address| address as usize)
    }

    /// Where it was written.
    pub fn location(&self) -> Location {
        self.rules.places.locate(self.rules.origins[self.address()])
    }

    fn op(&self) -> Op {
        self.rules.code[self.address()]
    }
}

impl fmt::Debug for Instruction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.address, self.text())
    }
}

pub(super) fn listing(rules: &Rules) -> String {
    let (mut text, mut blocks) = (String::new(), rules.blocks.iter().peekable());
    for instruction in Instruction::all(rules) {
        let address = instruction.address;
        if let Some(block) = blocks.next_if(|block| block.start == address) {
            let owner = instruction.class().map(|name| format!("${name} ")).unwrap_or_default();
            let (name, at) = (instruction.block(), rules.places.locate(block.heading));
            let heading = format!("{owner}{name}  ; {}:{}", at.source().name(), at.line());
            _ = writeln!(text, "{}", printable(&heading));
        }
        let target = instruction.target().map(|to| format!(" -> {to}")).unwrap_or_default();
        _ = writeln!(text, "{address:6}  {}{target}", printable(&instruction.text()));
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

/// An instruction as the word that it stands for, where there is one.
fn spelled(rules: &Rules, owner: ClassId, op: Op) -> String {
    let local = |local| rules.local_name(owner, local);
    let global = |global: u16| &rules.global_names[usize::from(global)];
    let variable = |variable: Variable, equals, comma| {
        format!("{}{}", Form { equals, comma }.prefix(), variable.name())
    };
    let called = |name, returns| format!("{}{name}", if returns { "," } else { "" });
    match op {
        Op::Push(value) => rules.spell_constant(value),
        Op::Local(index) => format!("%{}", local(index)),
        Op::SetLocal(index) => format!("=%{}", local(index)),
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
        Op::SetArgument(index) => format!("=Arg{}", index + 1),
        Op::Super { returns, .. } => called("Super", returns),
        Op::Exec { returns } => called("exec", returns),
        Op::Dispatch(table) => key_blocks(rules, table),
        Op::Case(index) => format!("case of {}", rules.cases[index as usize].cases.len()),
        Op::Pattern(index) => {
            format!("pattern of {} steps", rules.patterns[index as usize].steps.len())
        }
        Op::PopUp(arguments) => format!("(PopUp {arguments})"),
        Op::BroadcastTo(class) => format!("(Broadcast ${})", rules.class(class).name),
        Op::Identical(true) => "eq".into(),
        Op::Identical(false) => "ne".into(),
        Op::Jump(_) => "jump".into(),
        Op::JumpIf(_) => "when".into(),
        Op::JumpUnless(_) => "unless".into(),
        Op::KeepOrJump(_) => ",unless".into(),
        Op::ShortCircuit(true, _) => "or".into(),
        Op::ShortCircuit(false, _) => "and".into(),
        Op::Call(_) => "call".into(),
        Op::Link(_) => "link".into(),
        Op::Return => "ret".into(),
        Op::ReturnIf(true) => "retnz".into(),
        Op::ReturnIf(false) => "retz".into(),
        Op::Chain => "chain".into(),
        Op::For(_) => "for".into(),
        Op::Next(..) => "next".into(),
        Op::KeyDirection => "direction of key".into(),
    }
}

fn key_blocks(rules: &Rules, table: u32) -> String {
    let table = &rules.key_tables[table as usize];
    let keys =
        crate::instructions::keys().map(|(code, name)| (name, table.blocks[usize::from(code)]));
    let blocks = keys.chain([("Others", table.others)]).filter(|block| block.1 != NOWHERE);
    blocks.map(|(name, to)| format!("{name} -> {to}")).collect::<Vec<_>>().join(", ")
}
