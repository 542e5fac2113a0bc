//! The blocks at the top level of a class file.

use super::compiler::{Compiler, OrderGroup};
use super::items::{Items, number};
use super::names::too_many;
use super::pattern::UserFlag;
use super::rules::{Criterion, Flags};
use super::scope::Scope;
use crate::instructions::{Form, Keyword, Variable, Word};
use crate::syntax::{Node, Place, Sigil, SyntaxError, TokenKind};
use crate::value::{Array, ClassId, Message};

const MAX_ORDER_GROUPS: usize = 253;

impl Compiler {
    pub(super) fn definition(&mut self, node: &Node) -> Result<(), SyntaxError> {
        let Node::List(list) = node else {
            return Err(SyntaxError::new(node.place(), "expected `(` to start a definition"));
        };
        let mut items = Items::of(list);
        let place = items.place();
        match items.required("the name of what is defined", Some)? {
            TokenKind::Name(Sigil::Class, _, name) => {
                let class = self.class_named(name, place)?;
                self.class(class, place, items)
            }
            TokenKind::Name(Sigil::Function, _, name) => {
                let label = self.function_named(name, place);
                self.place_label(label);
                self.global_code(place, items);
                Ok(())
            }
            TokenKind::Name(Sigil::Global, Form::PLAIN, name) => {
                let global = self.global_named(name, place)?;
                self.initial_value(global.into(), items)
            }
            TokenKind::Keyword(Keyword::Word(word), Form::PLAIN) => {
                self.word_block(*word, place, items)
            }
            TokenKind::Keyword(Keyword::Variable(variable), Form::PLAIN) => {
                self.variable_block(*variable, place, items)
            }
            kind => {
                let message =
                    self.message_in(kind, place)?.ok_or_else(|| not_a_definition(place))?;
                let label = self.label_here();
                self.global_code(place, items);
                self.set_handler(None, message, label, place)
            }
        }
    }

    pub(super) fn message_in(
        &mut self,
        kind: &TokenKind,
        place: Place,
    ) -> Result<Option<Message>, SyntaxError> {
        Ok(self.constant(kind, place)?.and_then(|value| value.as_message()))
    }

    fn global_code(&mut self, heading: Place, items: Items<'_>) {
        let mut scope = Scope::default();
        self.block(&mut scope, heading, None, items);
        self.report_undefined_code(scope.labels, "label", ':');
    }

    fn initial_value(&mut self, global: usize, mut items: Items<'_>) -> Result<(), SyntaxError> {
        let place = items.place();
        if items.word(Word::Array) {
            let columns = items.number_in(1..=Array::MAX_COLUMNS as u32)? as usize;
            let rows = items.number_in(1..=Array::MAX_ROWS as u32)? as usize;
            let array = Array { start: self.rules.array_cells, columns, rows };
            if array.cells().end > Array::MAX_CELLS {
                return Err(too_many(place, Array::MAX_CELLS, "array cells"));
            }
            self.rules.array_cells = array.cells().end;
            self.rules.globals[global] = array.into();
        } else if let Some(kind) = items.optional(Some) {
            self.rules.globals[global] = self
                .constant(kind, place)?
                .ok_or_else(|| SyntaxError::new(place, "expected a constant"))?;
        }
        items.end()
    }

    fn word_block(
        &mut self,
        word: Word,
        place: Place,
        mut items: Items<'_>,
    ) -> Result<(), SyntaxError> {
        const MULTIBYTE_CODE_PAGES: [u32; 2] = [954, 460_800];
        let options = &mut self.rules.options;
        match word {
            Word::Animate => options.max_animations = items.number_in(1..=256)?,
            Word::InputXy => options.allows_clicks = true,
            Word::CodePage => {
                options.code_page = items.number_in(1..=0x7f_ffff)?;
                options.multibyte |= MULTIBYTE_CODE_PAGES.contains(&options.code_page);
            }
            Word::Background => {
                options.background = items.number_in(0..=255)? as u8;
                if !items.is_empty() {
                    items.number_in(0..=255)?;
                }
            }
            Word::Synchronize => {
                for range in [0..=7, 1..=255, 1..=255] {
                    items.number_in(range)?;
                }
            }
            Word::LevelTable => while items.optional_list().is_some() {},
            Word::Order => return self.order(place, items),
            Word::Control => return self.control_class(place, items),
            _ => return Err(not_a_definition(place)),
        }
        items.end()
    }

    fn variable_block(
        &mut self,
        variable: Variable,
        place: Place,
        mut items: Items<'_>,
    ) -> Result<(), SyntaxError> {
        match variable {
            Variable::Volume => self.rules.options.max_volume = items.number()?,
            Variable::Misc4 | Variable::Misc5 | Variable::Misc6 | Variable::Misc7 => {
                self.user_flags(variable, 32, &mut items)?
            }
            Variable::CollisionLayers => self.user_flags(variable, 8, &mut items)?,
            Variable::Density => {
                self.layer_densities.clear();
                while !items.is_empty() && self.layer_densities.len() < 8 {
                    self.layer_densities.push(items.number_in(1..=255)? as u8);
                }
            }
            Variable::Connection => {
                let place = items.place();
                for letter in items.string()?.iter() {
                    match letter {
                        b't' => self.rules.options.two_hit_passes = true,
                        b'w' => self.rules.options.shared_weight = true,
                        _ => {
                            return Err(SyntaxError::new(
                                place,
                                "the options are the letters `t` and `w`",
                            ));
                        }
                    }
                }
            }
            _ => return Err(not_a_definition(place)),
        }
        items.end()
    }

    fn user_flags(
        &mut self,
        variable: Variable,
        bits: u8,
        items: &mut Items<'_>,
    ) -> Result<(), SyntaxError> {
        for (bit, node) in (0..).zip(items) {
            let Some(TokenKind::Name(Sigil::Flag, _, name)) = node.kind() else {
                return Err(SyntaxError::new(node.place(), "expected a `^flag`"));
            };
            if bit == bits {
                return Err(too_many(node.place(), bits.into(), "flags in this block"));
            }
            if self.names.flags.insert(name.clone(), UserFlag { variable, bit }).is_some() {
                return Err(SyntaxError::new(node.place(), "this flag is already defined"));
            }
        }
        Ok(())
    }

    fn control_class(&mut self, place: Place, items: Items<'_>) -> Result<(), SyntaxError> {
        let control = self.class_named(&"(Control)".into(), place)?;
        self.rules.control = Some(control);
        self.class(control, place, items)?;
        let class = self.rules.class(control);
        if class.is_abstract || !class.images.is_empty() {
            return Err(SyntaxError::new(
                place,
                "the control class cannot be abstract or have images",
            ));
        }
        Ok(())
    }

    fn order(&mut self, place: Place, mut items: Items<'_>) -> Result<(), SyntaxError> {
        if !self.order_groups.is_empty() {
            return Err(SyntaxError::new(place, "there is already an `(Order)` block"));
        }
        // The original needs this number to reserve room.
        items.optional(|kind| number(kind).filter(|room| (1..255).contains(room)));
        if items.is_empty() {
            return Err(items.expected("at least one entry, such as `(Player)`"));
        }
        while !items.is_empty() {
            if self.order_groups.len() == MAX_ORDER_GROUPS {
                return Err(too_many(items.place(), MAX_ORDER_GROUPS, "entries"));
            }
            let mut entry = items.list()?;
            let group = self.order_group(&mut entry)?;
            let criteria = entry.map(|node| self.criterion(node)).collect::<Result<_, _>>()?;
            self.order_groups.push(group);
            self.rules.orders.push(criteria);
        }
        Ok(())
    }

    fn order_group(&mut self, entry: &mut Items<'_>) -> Result<OrderGroup, SyntaxError> {
        let (place, unexpected) =
            (entry.place(), entry.expected("a class, a `^flag`, Player, Input or Control"));
        Ok(match entry.optional(Some) {
            Some(TokenKind::Name(Sigil::Class, _, name)) => {
                OrderGroup::Class(self.class_named(name, place)?)
            }
            Some(TokenKind::Name(Sigil::Flag, Form::PLAIN, name)) => {
                OrderGroup::UserFlag(self.flag_named(name, place)?)
            }
            Some(TokenKind::Keyword(Keyword::Variable(Variable::Player), Form::PLAIN)) => {
                OrderGroup::Flag(Flags::PLAYER)
            }
            Some(TokenKind::Keyword(Keyword::Word(Word::Input), _)) => {
                OrderGroup::Flag(Flags::INPUT)
            }
            Some(TokenKind::Keyword(Keyword::Word(Word::Control), _)) => OrderGroup::Control,
            _ => return Err(unexpected),
        })
    }

    fn criterion(&mut self, node: &Node) -> Result<Criterion, SyntaxError> {
        use Variable::{Density, Image, Temperature, Xloc, Yloc};
        let criterion = match node.kind() {
            Some(&TokenKind::Keyword(Keyword::Variable(variable), form)) if !form.equals => {
                let is_allowed = variable.misc_index().is_some()
                    || [Density, Image, Temperature, Xloc, Yloc].contains(&variable);
                is_allowed.then_some(Criterion::Variable { variable, reversed: form.comma })
            }
            Some(kind @ TokenKind::Name(Sigil::Message, ..)) => {
                self.message_in(kind, node.place())?.map(Criterion::Message)
            }
            _ => None,
        };
        criterion.ok_or_else(|| SyntaxError::new(node.place(), "objects cannot be ordered by this"))
    }

    /// Works out what depends on the whole file.
    pub(super) fn complete_classes(&mut self) {
        for index in 0..self.rules.classes.len() {
            let (rules, id) = (&self.rules, ClassId(index as u16));
            let is_listed = !rules.class(id).handlers.0.is_empty() || !rules.defaults.0.is_empty();
            let answered =
                Message::standard().filter(|&(message, _)| rules.handler(id, message).is_some());
            let answers = answered.fold(0, |bits, (message, _)| bits | 1 << message.0);
            let group = self.order_groups.iter().position(|&group| self.is_in_group(id, group));
            let class = &mut self.rules.classes[index];
            class.flags.set(Flags::LISTED, is_listed);
            class.answers = answers;
            self.rules.answers_hits |= answers & (1 << Message::HIT.0 | 1 << Message::HITBY.0) != 0;
            class.order = group.filter(|_| is_listed).map_or(0, |group| group as u8 + 1);
        }
    }

    fn is_in_group(&self, id: ClassId, group: OrderGroup) -> bool {
        let class = self.rules.class(id);
        match group {
            OrderGroup::Flag(flag) => class.flags.contains(flag),
            OrderGroup::UserFlag(flag) => {
                flag.misc_index().map_or(class.layers.into(), |index| class.misc[index]) >> flag.bit
                    & 1
                    != 0
            }
            OrderGroup::Class(ancestor) => self.rules.lineage(id).any(|class| class == ancestor),
            OrderGroup::Control => self.rules.control == Some(id),
        }
    }
}

fn not_a_definition(place: Place) -> SyntaxError {
    SyntaxError::new(place, "this does not start a definition")
        .with_hint("expected a `$Class`, an `@global`, a `&function`, a message or a global block")
}
