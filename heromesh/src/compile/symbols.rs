//! The tables of the names that a program makes up.

use std::collections::HashMap;
use std::rc::Rc;

use super::op::Address;
use super::pattern::UserFlag;
use super::rules::{Class, Rules};
use crate::syntax::Place;
use crate::value::{ClassId, Message};

/// The names that a level file has already numbered.
#[derive(Clone, Debug, Default)]
pub(crate) struct KnownNames {
    pub classes: Vec<(ClassId, String)>,
    pub messages: Vec<(Message, String)>,
}

impl KnownNames {
    pub(crate) const MAX_CLASSES: usize = 16383;
    pub(crate) const MAX_MESSAGES: usize = 16384;
}

/// Labels or functions: names for code, which may be used before they are defined.
#[derive(Default)]
pub(super) struct CodeNames(pub HashMap<Rc<str>, (Address, Place)>);

#[derive(Default)]
pub(super) struct Names {
    pub classes: HashMap<Rc<str>, ClassId>,
    pub first_mentions: HashMap<ClassId, Place>,
    pub spare_classes: Vec<usize>,
    pub messages: HashMap<Rc<str>, Message>,
    pub spare_messages: Vec<usize>,
    pub globals: HashMap<Rc<str>, u16>,
    pub strings: HashMap<Rc<[u8]>, u32>,
    pub functions: CodeNames,
    pub flags: HashMap<Rc<str>, UserFlag>,
}

impl Names {
    pub(super) fn new(rules: &mut Rules, known: &KnownNames) -> Self {
        let mut names = Self::default();
        let highest = known.classes.iter().map(|known| known.0.index()).max();
        rules.classes.resize_with(highest.unwrap_or(0) + 1, Class::default);
        for (class, name) in &known.classes {
            rules.classes[class.index()].name.clone_from(name);
            names.classes.entry(name.as_str().into()).or_insert(*class);
        }
        for (message, name) in &known.messages {
            let index = usize::from(message.0 - Message::FIRST_USER);
            rules.messages.resize(rules.messages.len().max(index + 1), String::new());
            rules.messages[index].clone_from(name);
            names.messages.entry(name.as_str().into()).or_insert(*message);
        }
        names.spare_classes = (1..rules.classes.len())
            .filter(|&index| rules.classes[index].name.is_empty())
            .collect();
        names.spare_messages =
            (0..rules.messages.len()).filter(|&index| rules.messages[index].is_empty()).collect();
        names
    }
}
