//! Arithmetic and logic on 64-bit values. Nothing here can fail.

#[inline]
pub(super) fn divide(a: i64, b: i64) -> i64 {
    if b == 0 {
        return 0;
    }
    let rounded_up = a.wrapping_rem(b) != 0 && (a < 0) != (b < 0);
    a.wrapping_div(b) - i64::from(rounded_up)
}

#[inline]
pub(super) fn modulo(a: i64, b: i64) -> i64 {
    if b == 0 {
        return 0;
    }
    match a.wrapping_rem(b) {
        rest if rest != 0 && (rest < 0) != (b < 0) => rest + b,
        rest => rest,
    }
}

pub(super) fn power(base: i64, exponent: i64) -> i64 {
    if exponent < 0 {
        let is_negative = base < 0 && exponent % 2 != 0;
        return if is_negative { -1 } else { i64::from(base.unsigned_abs() == 1) };
    }
    let (mut result, mut square, mut bits) = (1_i64, base, exponent);
    while bits > 0 {
        if bits & 1 == 1 {
            result = result.wrapping_mul(square);
        }
        square = square.wrapping_mul(square);
        bits >>= 1;
    }
    result
}

#[inline]
pub(super) fn shift_left(value: i64, count: i64) -> i64 {
    let size = count.unsigned_abs().min(u64::from(i64::BITS)) as u32;
    if count < 0 { value.unbounded_shr(size) } else { value.unbounded_shl(size) }
}

#[inline]
pub(super) fn shift_right(value: i64, count: i64) -> i64 {
    shift_left(value, count.saturating_neg())
}

#[inline]
pub(super) fn is_zero(value: i64) -> i64 {
    i64::from(value == 0)
}

#[inline]
pub(super) fn greater(a: i64, b: i64) -> i64 {
    i64::from(a > b)
}

/// A constant divisor above 1, which divides by multiplying (Granlund and Montgomery, 1994).
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor {
    reciprocal: u64,
    value: u32,
    shift: u32,
}

impl Divisor {
    pub(super) fn new(value: i64) -> Option<Self> {
        let value = u32::try_from(value).ok().filter(|&value| value > 1)?;
        let shift = (value - 1).ilog2();
        let reciprocal = ((1 << (u64::BITS + shift)) / u128::from(value) + 1) as u64;
        Some(Self { reciprocal, value, shift })
    }

    #[inline(always)]
    pub(super) fn divide(&self, dividend: i64) -> i64 {
        // The product is exact for 63 bits. Inverting a negative dividend leaves that many, and
        // inverting the quotient back rounds it down.
        let sign = dividend >> 63;
        let product = u128::from((dividend ^ sign) as u64) * u128::from(self.reciprocal);
        ((product >> u64::BITS) as u64 >> self.shift) as i64 ^ sign
    }

    #[inline(always)]
    pub(super) fn modulo(&self, dividend: i64) -> i64 {
        dividend.wrapping_sub(self.divide(dividend).wrapping_mul(self.value.into()))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn value() -> impl Strategy<Value = i64> {
        let edges = vec![i64::MIN, i64::MAX, u32::MAX.into(), 1 << 32, 1 << 31];
        prop_oneof![
            any::<i64>(),
            any::<u32>().prop_map(i64::from),
            -20..20_i64,
            prop::sample::select(edges)
        ]
    }

    proptest! {
        #![proptest_config(xtask::seeded(4000))]

        #[test]
        fn quotient_and_remainder_rebuild_the_dividend(a in value(), b in value()) {
            prop_assume!(b != 0);
            let rest = modulo(a, b);
            prop_assert_eq!(divide(a, b).wrapping_mul(b).wrapping_add(rest), a);
            prop_assert!(rest == 0 || (rest < 0) == (b < 0));
            prop_assert!(rest.unsigned_abs() < b.unsigned_abs());
        }

        #[test]
        fn a_constant_divisor_agrees_with_division(a in value(), b in value()) {
            if let Some(divisor) = Divisor::new(b) {
                prop_assert_eq!(divisor.divide(a), divide(a, b));
                prop_assert_eq!(divisor.modulo(a), modulo(a, b));
            }
        }
    }
}
