//! The execution list, with shortcuts so that a walk passes over objects that would do nothing.

use super::object::{Entity, Id};
use crate::compile::Flags;
use crate::value::{ClassId, Message};

/// The whole list, or the part of it that one kind of walk cares about, in the same order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Chain {
    All,
    /// Input and Player objects.
    Keyed,
    BeginTurn,
    EndTurn,
    PlayerMoving,
    Class(ClassId),
}

const LANES: usize = 6;

impl Chain {
    /// Which of an object's pairs of links it uses.
    #[inline(always)]
    fn lane(self) -> usize {
        match self {
            Self::All => 0,
            Self::Keyed => 1,
            Self::BeginTurn => 2,
            Self::EndTurn => 3,
            Self::PlayerMoving => 4,
            Self::Class(_) => 5,
        }
    }

    #[inline(always)]
    fn index(self) -> usize {
        match self {
            Self::Class(class) => self.lane() + class.index(),
            _ => self.lane(),
        }
    }

    /// Whether a listed object with these properties is on it.
    #[inline(always)]
    pub(crate) fn takes(self, class: ClassId, flags: Flags, answers: u32) -> bool {
        let answers = |message: Message| answers >> message.0 & 1 != 0;
        match self {
            Self::All => true,
            Self::Keyed => flags.intersects(Flags::INPUT | Flags::PLAYER),
            Self::BeginTurn => answers(Message::BEGIN_TURN),
            Self::EndTurn => answers(Message::END_TURN),
            Self::PlayerMoving => answers(Message::PLAYERMOVING),
            Self::Class(wanted) => class == wanted,
        }
    }

    #[inline(always)]
    fn each(class: ClassId) -> [Self; LANES] {
        [
            Self::All,
            Self::Keyed,
            Self::BeginTurn,
            Self::EndTurn,
            Self::PlayerMoving,
            Self::Class(class),
        ]
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Links {
    previous: [Option<Id>; LANES],
    /// A bit for each lane that it is linked in.
    lanes: u8,
    class: ClassId,
    /// Greater for objects that were added later.
    age_rank: u64,
}

impl Links {
    #[inline(always)]
    fn is_on(&self, chain: Chain) -> bool {
        self.lanes >> chain.lane() & 1 != 0
            && !matches!(chain, Chain::Class(class) if class != self.class)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Ends {
    first: Option<Id>,
    last: Option<Id>,
    len: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ExecutionList {
    /// These are apart from the other links because a walk reads nothing else.
    successors: Vec<[Option<Id>; LANES]>,
    links: Vec<Links>,
    ends: Vec<Ends>,
    additions: u64,
}

impl ExecutionList {
    pub(crate) fn new(classes: usize) -> Self {
        Self { ends: vec![Ends::default(); LANES + classes], ..Self::default() }
    }

    #[inline(always)]
    pub(crate) fn first(&self, chain: Chain) -> Option<Id> {
        self.ends[chain.index()].first
    }

    pub(crate) fn last(&self) -> Option<Id> {
        self.ends[Chain::All.index()].last
    }

    #[inline]
    pub(crate) fn len(&self, chain: Chain) -> u32 {
        self.ends[chain.index()].len
    }

    /// How many objects have ever left the list.
    pub(crate) fn removals(&self) -> u64 {
        self.additions - u64::from(self.len(Chain::All))
    }

    /// Where a walk goes next from an object that is on a chain, or that was when it left the list. From
    /// one that has left, that is the successor that it had in the whole list, which may be off the chain.
    #[inline(always)]
    pub(crate) fn next(&self, id: Id, chain: Chain) -> Option<Id> {
        self.successors[id.slot()][chain.lane()]
    }

    pub(crate) fn previous(&self, id: Id) -> Option<Id> {
        self.links[id.slot()].previous[0]
    }

    /// Without an `(Order)` block, the list runs from the greatest of these to the least.
    #[inline]
    pub(crate) fn age_rank(&self, id: Id) -> u64 {
        self.links[id.slot()].age_rank
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Id> {
        std::iter::successors(self.first(Chain::All), |&id| self.next(id, Chain::All))
    }

    pub(crate) fn push_front(&mut self, id: Id, object: &Entity) {
        if self.links.len() <= id.slot() {
            self.links.resize(id.slot() + 1, Links::default());
            self.successors.resize(id.slot() + 1, [None; LANES]);
        }
        self.additions += 1;
        self.links[id.slot()] =
            Links { class: object.class, age_rank: self.additions, ..Links::default() };
        for chain in Chain::each(object.class) {
            if chain.takes(object.class, object.flags, object.answers) {
                self.insert_before(self.first(chain), id, chain);
            }
        }
    }

    pub(crate) fn remove(&mut self, id: Id) {
        let (links, successors) = (self.links[id.slot()], self.successors[id.slot()]);
        self.links[id.slot()].lanes = 0;
        self.successors[id.slot()] = [successors[Chain::All.lane()]; LANES];
        for chain in Chain::each(links.class) {
            if links.is_on(chain) {
                self.join(links.previous[chain.lane()], successors[chain.lane()], chain);
                self.ends[chain.index()].len -= 1;
            }
        }
    }

    /// Moves an object to just after another.
    pub(crate) fn move_after(&mut self, id: Id, anchor: Id) {
        let links = self.links[id.slot()];
        self.remove(id);
        let following = self.next(anchor, Chain::All);
        for chain in Chain::each(links.class).into_iter().filter(|&chain| links.is_on(chain)) {
            let mut rest = std::iter::successors(following, |&other| self.next(other, Chain::All));
            let next = rest.find(|other| self.links[other.slot()].is_on(chain));
            self.insert_before(next, id, chain);
        }
    }

    #[inline(always)]
    fn insert_before(&mut self, next: Option<Id>, id: Id, chain: Chain) {
        let previous = next.map_or(self.ends[chain.index()].last, |next| {
            self.links[next.slot()].previous[chain.lane()]
        });
        self.join(previous, Some(id), chain);
        self.join(Some(id), next, chain);
        self.links[id.slot()].lanes |= 1 << chain.lane();
        self.ends[chain.index()].len += 1;
    }

    #[inline(always)]
    fn join(&mut self, previous: Option<Id>, next: Option<Id>, chain: Chain) {
        match previous {
            Some(previous) => self.successors[previous.slot()][chain.lane()] = next,
            None => self.ends[chain.index()].first = next,
        }
        match next {
            Some(next) => self.links[next.slot()].previous[chain.lane()] = previous,
            None => self.ends[chain.index()].last = previous,
        }
    }
}
