//! A prefilter for many literals, by hashed *q-grams*: it is a kind of Bloom filter.
//!
//! A gram is the few bytes from some offset of the input. Its hash picks a byte of a table, whose bits tell at which
//! offsets of a literal such a gram can stand. With grams of four bytes, `holmes` sets the bit for offset 0 in the entry
//! of `holm`, and that for offset 1 in the entry of `olme`. An offset of the input is a candidate if the gram there has
//! the first bit and the next gram has the second. [`Grams`] has the details.
//!
//! Only the table lookups take a step for each byte: the optimiser vectorises the loops before and after them.

use regex_dfa_format::kernels::{Filter, Grams};
use regex_dfa_format::wire::{byte_at, chunk_at};

use super::Candidates;
use crate::simd::{Job, Simd};

/// The grams of one block.
const GRAMS: usize = 64;
/// The bytes that a block's grams span.
const BYTES: usize = GRAMS + Grams::MAX_LEN - 1;
/// The offsets that one block can judge. Each needs its own gram and the next four.
const PLACES: usize = GRAMS - 4;

/// Finds the first block from `at` that has a candidate.
pub(super) struct Seek<'a> {
    pub(super) filter: &'a Filter<'a>,
    pub(super) input: &'a [u8],
    pub(super) at: usize,
    pub(super) found: &'a mut Candidates,
}

/// 0xFF for each offset that is a candidate, and zero for the others. Only the first `count` grams are looked up.
#[inline(always)]
fn test(grams: &Grams, bytes: &[u8; BYTES], count: usize) -> [u8; GRAMS] {
    let (mut hashes, mut bits, mut passes) = ([0; GRAMS], [0; GRAMS + 4], [0; GRAMS]);
    for (at, hash) in hashes.iter_mut().enumerate() {
        *hash = grams.hash([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]);
    }
    // This forces the hashes into memory. To load each is quicker than to extract it from a vector.
    let hashes = core::hint::black_box(&hashes);
    for (bits, hashes) in
        bits.chunks_exact_mut(8).zip(hashes.chunks_exact(8)).take(count.div_ceil(8))
    {
        unrolled!(AT in [0, 1, 2, 3, 4, 5, 6, 7] => bits[AT] = byte_at(grams.table, Grams::index(hashes[AT], grams.table.len())));
    }
    for (at, passes) in passes.iter_mut().enumerate() {
        *passes = u8::from(Grams::passes([
            bits[at],
            bits[at + 1],
            bits[at + 2],
            bits[at + 3],
            bits[at + 4],
        ]))
        .wrapping_neg();
    }
    passes
}

impl Seek<'_> {
    /// `to_bits` packs the result of [`test()`] into a bit for each offset.
    #[inline(always)]
    fn seek(&self, to_bits: impl Fn(&[u8; GRAMS]) -> u64) -> Candidates {
        let (Some(grams), mut at) = (self.filter.grams(), self.at) else {
            return Candidates::default();
        };
        let mut padded = [0; BYTES];
        while let Some(rest @ [_, ..]) = self.input.get(at..) {
            let block = chunk_at(rest, 0).unwrap_or_else(|| {
                padded.iter_mut().zip(rest).for_each(|(place, byte)| *place = *byte);
                &padded
            });
            let places = rest.len().min(PLACES);
            let bits = to_bits(&test(&grams, block, rest.len())) & !(u64::MAX << places);
            if bits != 0 {
                return Candidates::new(at..at + places, bits);
            }
            at += places;
        }
        Candidates::default()
    }
}

impl Job for Seek<'_> {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) {
        *self.found = self.seek(#[inline(always)] |passes| {
            let mut bits = 0;
            unrolled!(AT in [0, 16, 32, 48] => if AT % S::WIDTH == 0 { bits |= u64::from(simd.bits(simd.load(passes, AT))) << AT });
            bits
        });
    }

    #[inline]
    fn portable(&mut self) {
        *self.found = self.seek(|passes| {
            passes.iter().rfold(0, |bits, passes| bits << 1 | u64::from(passes & 1))
        });
    }
}
