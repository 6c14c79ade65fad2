//! Skipping the bytes of any set, a vector at a time, by the nibble lookup that Hyperscan calls Truffle.
//!
//! A byte's low nibble picks an entry of the [`ByteSet`] by a shuffle, and its high nibble picks a bit of that entry.
//! For `a`, which is 0x61, that is bit 6 of entry 1.

use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::wire::array_at;

use crate::simd::{Cpu, Job, Simd, run};

/// The first offset from `at` whose byte is not in `set`, or the end.
#[inline]
pub(crate) fn span(set: ByteSet, input: &[u8], at: usize, cpu: Cpu) -> usize {
    run(SkipJob { set, input, at }, cpu)
}

/// 0xFF for each of `bytes` that is outside `set`.
#[inline(always)]
pub(super) fn outsiders<S: Simd>(set: ByteSet, simd: S, bytes: S::Vector) -> S::Vector {
    let (low, high) = (simd.table(array_at(set.0, 0)), simd.table(array_at(set.0, 16)));
    let bits = simd.table(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
    let flipped = simd.xor(bytes, simd.splat(0x80));
    let entries = simd.or(simd.look_up(low, bytes), simd.look_up(high, flipped));
    simd.equal(simd.and(entries, simd.look_up(bits, simd.high_nibbles(bytes))), simd.splat(0))
}

struct SkipJob<'a> {
    set: ByteSet<'a>,
    input: &'a [u8],
    at: usize,
}

impl Job for SkipJob<'_> {
    type Output = usize;

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) -> usize {
        let Self { set, input, mut at } = *self;
        let Some(last) = input.len().checked_sub(S::WIDTH) else { return self.portable() };
        while at < last {
            let bits = simd.bits(outsiders(set, simd, simd.load(input, at)));
            if bits != 0 {
                return at + bits.trailing_zeros() as usize;
            }
            at += S::WIDTH;
        }
        // The last vector overlaps bytes that are done; shift those out.
        let bits =
            u64::from(simd.bits(outsiders(set, simd, simd.load(input, last)))) | 1 << S::WIDTH;
        at + bits.wrapping_shr((at - last) as u32).trailing_zeros() as usize
    }

    fn portable(&mut self) -> usize {
        let rest = self.input.get(self.at..).unwrap_or_default();
        self.at + rest.iter().take_while(|&&byte| self.set.contains(byte)).count()
    }
}
