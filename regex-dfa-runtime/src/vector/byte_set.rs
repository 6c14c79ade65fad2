//! Testing a whole vector of bytes for membership in any set.

use super::{Cpu, Job, Simd, run};
use crate::table::array_at;

/// A set of bytes as two tables, for the bytes below and above 0x80. The low nibble of a byte
/// picks an entry and its next three bits pick a bit, so a test is three table look-ups.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ByteSet<'a>(pub(crate) &'a [u8; 32]);

impl ByteSet<'_> {
    #[inline(always)]
    pub(crate) fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte & 0xF | (byte >> 7) << 4)] >> (byte >> 4 & 7) & 1 != 0
    }

    /// The first place from `at` whose byte is not in the set, or the end.
    #[inline]
    pub(crate) fn span(self, input: &[u8], at: usize, cpu: Cpu) -> usize {
        run(Span { set: self, input, at }, cpu)
    }

    /// 0xFF for each of `bytes` that is outside the set.
    #[inline(always)]
    pub(crate) fn outsiders<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector {
        let (low, high) = (simd.table(array_at(self.0, 0)), simd.table(array_at(self.0, 16)));
        let bits = simd.table(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
        let flipped = simd.xor(bytes, simd.splat(0x80));
        let entries = simd.or(simd.look_up(low, bytes), simd.look_up(high, flipped));
        simd.equal(simd.and(entries, simd.look_up(bits, simd.high_nibbles(bytes))), simd.splat(0))
    }
}

struct Span<'a> {
    set: ByteSet<'a>,
    input: &'a [u8],
    at: usize,
}

impl Job for Span<'_> {
    type Output = usize;

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) -> usize {
        let Self { set, input, mut at } = *self;
        let Some(last) = input.len().checked_sub(S::WIDTH) else { return self.portable() };
        while at < last {
            let bits = simd.bits(set.outsiders(simd, simd.load(input, at)));
            if bits != 0 {
                return at + bits.trailing_zeros() as usize;
            }
            at += S::WIDTH;
        }
        // The last vector overlaps bytes that are done; shift those out.
        let bits =
            u64::from(simd.bits(set.outsiders(simd, simd.load(input, last)))) | 1 << S::WIDTH;
        at + bits.wrapping_shr((at - last) as u32).trailing_zeros() as usize
    }

    fn portable(&mut self) -> usize {
        let rest = self.input.get(self.at..).unwrap_or_default();
        self.at + rest.iter().take_while(|&&byte| self.set.contains(byte)).count()
    }
}
