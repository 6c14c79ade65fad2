//! A filter that looks the bytes from each place up in a set of keys.

use regex_dfa_format::kernels::{Filter, Keys};
use regex_dfa_format::wire::{array_at, chunk_at};

use super::Candidates;
use crate::simd::{Job, Simd};

/// The places that are tested between two branches.
const BLOCK: usize = 32;

/// Finds the first block from `at` in which some place has a key of one of `N` lengths.
pub(super) struct Seek<'a, const N: usize> {
    pub(super) filter: &'a Filter<'a>,
    pub(super) input: &'a [u8],
    pub(super) at: usize,
    pub(super) found: &'a mut Candidates,
}

impl<const N: usize> Seek<'_, N> {
    #[inline(always)]
    fn test(keys: &Keys, bytes: u64) -> u32 {
        let mut passes = 0;
        unrolled!(INDEX in [0, 1, 2] => if INDEX < N { passes |= keys.test(INDEX, bytes) });
        passes & 1
    }

    #[inline(always)]
    fn seek(&self) -> Candidates {
        let (Some(keys), mut at) = (self.filter.keys(), self.at) else {
            return Candidates::default();
        };
        while let Some(block) = chunk_at::<{ BLOCK + 7 }>(self.input, at) {
            let mut bits = 0;
            for place in (0..BLOCK).rev() {
                bits = 2 * bits + Self::test(&keys, u64::from_le_bytes(*array_at(block, place)));
            }
            if bits != 0 {
                return Candidates { start: at, end: at + BLOCK, bits: bits.into() };
            }
            at += BLOCK;
        }
        let (mut bytes, mut bits) = (0, 0);
        for &byte in self.input.get(at..).unwrap_or_default().iter().rev() {
            bytes = bytes << 8 | u64::from(byte);
            bits = bits << 1 | u64::from(Self::test(&keys, bytes));
        }
        Candidates { start: at, end: self.input.len(), bits }
    }
}

/// It has no vectors, but gains from the shifts that come with the wide ones.
impl<const N: usize> Job for Seek<'_, N> {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&mut self, _: S) {
        *self.found = self.seek();
    }

    fn portable(&mut self) {
        *self.found = self.seek();
    }
}
