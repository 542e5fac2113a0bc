//! Wrapping addresses without dividing.

/// Takes remainders by the size of memory with two multiplications, by Lemire's method.
#[derive(Clone, Copy, Debug)]
pub(super) struct Modulus {
    size: u64,
    /// 2⁶⁴ / size, rounded up.
    inverse: u64,
    /// A multiple of the size that lifts every operand above zero.
    bias: i64,
}

impl Modulus {
    pub(super) fn new(size: u32) -> Self {
        let size = u64::from(size);
        Self {
            size,
            inverse: (u64::MAX / size).wrapping_add(1),
            bias: (1u64 << 32).next_multiple_of(size) as i64,
        }
    }

    /// Exact from -2³² to 2³³, for sizes below 2²⁹.
    #[inline(always)]
    pub(super) fn reduce(self, number: i64) -> usize {
        let fraction = self.inverse.wrapping_mul((number + self.bias) as u64);
        ((u128::from(fraction) * u128::from(self.size)) >> u64::BITS) as usize
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(xtask::seeded(2000))]

        #[test]
        fn multiplying_gives_the_remainder(
            size in prop_oneof![1..70u32, 1..=10_000_000u32],
            number in -(1i64 << 32)..1 << 33,
        ) {
            let expected = number.rem_euclid(size.into()) as usize;
            prop_assert_eq!(super::Modulus::new(size).reduce(number), expected);
        }
    }
}
