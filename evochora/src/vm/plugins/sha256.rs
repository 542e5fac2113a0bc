//! SHA-256 (FIPS 180-4) of a sequence of 64-bit words.
//!
//! The machine needs it whatever features are on, and a library would add eight crates to them all.

/// The first 32 bits of the fractions of the square or cube roots of the first primes.
const fn root_fractions<const N: usize>(degree: u32) -> [u32; N] {
    let (mut fractions, mut count, mut number) = ([0; N], 0, 2_u128);
    while count < N {
        let mut divisor = 2;
        while number % divisor != 0 {
            divisor += 1;
        }
        if divisor == number {
            // The root of the prime times 2^(32 × degree), found bit by bit.
            let (mut root, mut bit) = (0_u128, 1 << 36);
            while bit > 0 {
                if (root | bit).pow(degree) <= number << (32 * degree) {
                    root |= bit;
                }
                bit >>= 1;
            }
            (fractions[count], count) = (root as u32, count + 1);
        }
        number += 1;
    }
    fractions
}

const START: [u32; 8] = root_fractions(2);
const ROUND_CONSTANTS: [u32; 64] = root_fractions(3);

/// The first eight bytes of the digest of some words, each taken as eight big-endian bytes.
pub(super) fn digest(words: impl Iterator<Item = u64>) -> u64 {
    let (mut state, mut block, mut count) = (START, [0; 8], 0);
    let mut add = |word, count: &mut usize| {
        block[*count % 8] = word;
        *count += 1;
        if count.is_multiple_of(8) {
            compress(&mut state, block);
        }
    };
    words.for_each(|word| add(word, &mut count));
    // The padding is one set bit, zeros, and the message's length in bits at the end of a block.
    let bits = 64 * count as u64;
    add(1 << 63, &mut count);
    while count % 8 != 7 {
        add(0, &mut count);
    }
    add(bits, &mut count);
    u64::from(state[0]) << 32 | u64::from(state[1])
}

fn compress(state: &mut [u32; 8], block: [u64; 8]) {
    let sum = |terms: [u32; 4]| terms.into_iter().fold(0, u32::wrapping_add);
    let mut schedule = [0_u32; 64];
    for (index, word) in block.into_iter().enumerate() {
        (schedule[2 * index], schedule[2 * index + 1]) = ((word >> 32) as u32, word as u32);
    }
    for index in 16..64 {
        let (early, late) = (schedule[index - 15], schedule[index - 2]);
        let early = early.rotate_right(7) ^ early.rotate_right(18) ^ early >> 3;
        let late = late.rotate_right(17) ^ late.rotate_right(19) ^ late >> 10;
        schedule[index] = sum([schedule[index - 16], early, schedule[index - 7], late]);
    }
    let mut working = *state;
    for (word, constant) in schedule.into_iter().zip(ROUND_CONSTANTS) {
        let [a, b, c, d, e, f, g, h] = working;
        let mixed_e = e.rotate_right(6) ^ e.rotate_right(11) ^ e.rotate_right(25);
        let mixed_a = a.rotate_right(2) ^ a.rotate_right(13) ^ a.rotate_right(22);
        let first = sum([h, mixed_e, e & f ^ !e & g, constant.wrapping_add(word)]);
        let second = mixed_a.wrapping_add(a & b ^ a & c ^ b & c);
        working = [first.wrapping_add(second), a, b, c, d.wrapping_add(first), e, f, g];
    }
    for (word, more) in state.iter_mut().zip(working) {
        *word = word.wrapping_add(more);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn digests_are_right_on_either_side_of_a_full_block() {
        for (words, expected) in [
            (0, 0xE3B0_C442_98FC_1C14),
            (6, 0x55E5_6A09_C879_3714),
            (7, 0xB78D_2683_0486_3017),
            (8, 0x2AD0_3270_B388_80B0),
            (100, 0xCF52_AAE6_05F8_6A97),
        ] {
            assert_eq!(super::digest(0..words), expected, "{words}");
        }
    }
}
