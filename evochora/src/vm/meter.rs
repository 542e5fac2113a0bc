//! Counting ticks, energy and entropy with one addition, and testing all three limits at once.

/// What something costs in energy, and adds in entropy.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Price {
    pub(super) energy: i64,
    pub(super) entropy: i64,
}

impl std::ops::Add for Price {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { energy: self.energy + other.energy, entropy: self.entropy + other.entropy }
    }
}

/// Three counts in one word. Above each is a guard bit, which its overflow sets.
///
/// A meter starts each count as far below overflow as the organism can afford, so an instruction
/// may run as long as adding its cost leaves all the guards clear.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Meter(u32);

#[derive(Clone, Copy)]
struct Field {
    shift: u32,
    max: u32,
}

const TICKS: Field = Field { shift: 0, max: 511 };
const ENERGY: Field = Field { shift: 10, max: Meter::MAX_ROOM as u32 };
const ENTROPY: Field = Field { shift: 21, max: Meter::MAX_ROOM as u32 };
const GUARDS: u32 = TICKS.guard() | ENERGY.guard() | ENTROPY.guard();

impl Field {
    const fn guard(self) -> u32 {
        (self.max + 1) << self.shift
    }

    fn holding(self, count: i64) -> Option<u32> {
        (0..=self.max.into()).contains(&count).then(|| (count as u32) << self.shift)
    }

    #[inline(always)]
    fn leaving(self, room: u64) -> u32 {
        (self.max - room.min(self.max.into()) as u32) << self.shift
    }

    #[inline(always)]
    fn of(self, meter: Meter) -> u32 {
        meter.0 >> self.shift & self.max
    }
}

impl Meter {
    pub(super) const ZERO: Self = Self(0);
    /// The most energy, and the most entropy, that a meter can count.
    pub(super) const MAX_ROOM: i64 = 1023;
    /// A cost that no meter has room for, which keeps an instruction out of the tuned loops.
    pub(super) const PROHIBITIVE: Self = Self(TICKS.guard());

    /// The cost of so many ticks at a price each. A gain is prohibitive, since it may meet a cap.
    pub(super) fn cost(ticks: u32, price: Price) -> Self {
        let ticks = i64::from(ticks);
        let parts =
            [(TICKS, ticks), (ENERGY, ticks * price.energy), (ENTROPY, ticks * price.entropy)];
        let sum: Option<u32> = parts.into_iter().map(|(field, count)| field.holding(count)).sum();
        sum.map_or(Self::PROHIBITIVE, Self)
    }

    /// A meter with room for at most so much, and for nothing if either amount is negative.
    #[inline(always)]
    pub(super) fn with_room(ticks: u64, energy: i64, entropy: i64) -> Self {
        let ticks = if energy | entropy < 0 { 0 } else { ticks };
        Self(TICKS.leaving(ticks) | ENERGY.leaving(energy as u64) | ENTROPY.leaving(entropy as u64))
    }

    #[inline(always)]
    pub(super) fn charged(self, cost: Self) -> Option<Self> {
        let sum = self.0 + cost.0;
        (sum & GUARDS == 0).then_some(Self(sum))
    }

    /// What has been charged since an earlier reading.
    #[inline(always)]
    pub(super) fn since(self, earlier: Self) -> Self {
        Self(self.0 - earlier.0)
    }

    #[inline(always)]
    pub(super) fn ticks(self) -> u64 {
        TICKS.of(self).into()
    }

    #[inline(always)]
    pub(super) fn energy(self) -> i64 {
        ENERGY.of(self).into()
    }

    #[inline(always)]
    pub(super) fn entropy(self) -> i64 {
        ENTROPY.of(self).into()
    }
}
