//! Noticing when a turn depends on something that the states leave out.
//!
//! The search starts by leaving out all that it can: directions, variables, and which of two like
//! objects is which. It is sound because of one rule. A turn that adds no need would have gone the same
//! way from every game that its state stands for; and a turn that adds one is never used, since the
//! search then starts again with states that keep more.
//!
//! Objects without identity come in any order on the execution list. So the order of a walk matters
//! unless all its objects only compute, in which case each gives the same answer wherever it comes.

use foldhash::HashSet;

use crate::compile::{Flags, Program};
use crate::value::{ClassId, Message};
use crate::vm::{Chain, Effects, Entity, Unknown, Walk, Watcher, World};

/// Something that states must keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Need {
    Value(Unknown),
    /// Which of a class's objects is which, and where each is on the execution list.
    Identity(ClassId),
}

/// The needs that one thread's turns have had.
pub(super) struct Watch {
    program: Program,
    pub needs: HashSet<Need>,
    /// The classes on the execution list whose identity the states leave out.
    interchangeable: Vec<ClassId>,
    /// The chains whose classes are among the needs already: those that answer a message, or all.
    ordered: HashSet<(Chain, Option<Message>)>,
    open_walks: Vec<Start>,
    /// Whether any class has code for a trigger.
    answers_triggers: bool,
}

/// How things stood when a walk began.
struct Start {
    /// How many objects it was to visit.
    length: u32,
    removals: u64,
    /// The classes of the objects with code for a latched trigger, if there were two or more.
    responders: Vec<ClassId>,
}

impl Watch {
    pub(super) fn new(program: Program, kept: &HashSet<Need>) -> Self {
        let classes = program.rules().concrete_classes().filter(|&(id, class)| {
            class.flags.contains(Flags::LISTED) && !kept.contains(&Need::Identity(id))
        });
        let interchangeable = classes.map(|(id, _)| id).collect();
        let (needs, ordered) = Default::default();
        let rules = program.rules();
        let answers_triggers = rules.concrete_classes().any(|(id, _)| {
            Message::TRIGGERS.into_iter().any(|message| rules.handler(id, message).is_some())
        });
        Self { program, needs, interchangeable, ordered, open_walks: Vec::new(), answers_triggers }
    }

    fn interchangeable_on(&self, chain: Chain) -> impl Iterator<Item = ClassId> {
        self.interchangeable.iter().copied().filter(move |&id| {
            let class = self.program.rules().class(id);
            chain.takes(id, class.flags, class.answers)
        })
    }

    /// Needs the order of a chain's objects, or only of those that have code for a message.
    fn need_order(&mut self, chain: Chain, message: Option<Message>) {
        if self.ordered.insert((chain, message)) {
            let rules = self.program.rules();
            let answers = |&id: &ClassId| message.is_none_or(|it| rules.handler(id, it).is_some());
            let classes: Vec<_> = self.interchangeable_on(chain).filter(answers).collect();
            self.needs.extend(classes.into_iter().map(Need::Identity));
        }
    }

    fn need_order_of_awake(&mut self, world: &World) {
        self.needs.extend(listed_awake(world).map(|object| Need::Identity(object.class)));
    }
}

impl Watcher for Watch {
    fn read(&mut self, unknown: Unknown) {
        self.needs.insert(Need::Value(unknown));
    }

    fn walk_begins(&mut self, world: &World, walk: Walk) {
        let length = match walk {
            Walk::Message(chain, _) | Walk::Poll(chain, _) => world.list.len(chain),
            Walk::EndTurn => world.list.len(Chain::EndTurn),
            Walk::Triggers | Walk::Bizarro => 0,
        };
        let may_respond = walk == Walk::Triggers && self.answers_triggers;
        let responders = if may_respond { responders(world) } else { Vec::new() };
        self.open_walks.push(Start { length, removals: world.list.removals(), responders });
    }

    fn walk_ends(&mut self, world: &World, walk: Walk, effects: Effects) {
        let Some(start) = self.open_walks.pop().filter(|_| !effects.is_empty()) else { return };
        // An object with no code for the message still counts and still answers 0. Its place matters if
        // it may be destroyed first, if that answer can end the walk, or if the answers are kept in order.
        let has_removed = start.removals != world.list.removals();
        match walk {
            Walk::Message(chain, message) if start.length > 1 => {
                let all_matter = has_removed || effects.contains(Effects::SHOWED_ORDER);
                self.need_order(chain, Some(message).filter(|_| !all_matter));
            }
            Walk::Poll(chain, _) if start.length > 1 => self.need_order(chain, None),
            Walk::Message(..) | Walk::Poll(..) => {}
            Walk::EndTurn => {
                // A handler may make an object restless before or after the walk looks at it.
                let has_awake = listed_awake(world).next().is_some();
                if start.length > 1 || has_awake {
                    self.need_order(Chain::EndTurn, None);
                }
                self.need_order_of_awake(world);
                if has_awake && has_removed {
                    self.need_order(Chain::All, None);
                }
            }
            Walk::Triggers => {
                self.needs.extend(start.responders.into_iter().map(Need::Identity));
                if effects.contains(Effects::MEDDLED) {
                    self.need_order_of_awake(world);
                }
            }
            Walk::Bizarro => self.need_order_of_awake(world),
        }
    }

    /// In another order the poll would have asked others. If asking all has no effect then the order is
    /// of no account; if it has one, the chain's order is a new need, so the turn is not used.
    fn polls_everyone(&self, chain: Chain) -> bool {
        self.interchangeable_on(chain).next().is_some()
    }
}

fn listed_awake(world: &World) -> impl Iterator<Item = &Entity> {
    world.awake.iter().map(|&id| &world[id]).filter(|object| object.has(Flags::LISTED))
}

fn responders(world: &World) -> Vec<ClassId> {
    let responds = |object: &&Entity| {
        !object.has(Flags::COMPATIBLE)
            && Message::TRIGGERS
                .into_iter()
                .any(|message| object.may_answer(message) && object.latch(message).is_some())
    };
    let all = || listed_awake(world).filter(responds);
    if all().count() > 1 { all().map(|object| object.class).collect() } else { Vec::new() }
}
