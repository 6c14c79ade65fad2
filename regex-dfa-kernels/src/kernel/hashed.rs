//! A filter that looks up the gram at each place. Only the look-ups take a step for each byte: the
//! optimiser turns the loops before and after them into vectors.

use regex_dfa_format::kernels::{Filter, Grams};
use regex_dfa_format::wire::{byte_at, chunk_at};

use super::Candidates;
use crate::simd::{Job, Simd};

/// The grams of one block, and the bytes that they span.
const GRAMS: usize = 64;
const BYTES: usize = GRAMS + Grams::MAX_LEN - 1;
/// The places that have all their grams within a block.
const PLACES: usize = GRAMS - 4;

/// Finds the first block from `at` in which some place passes.
pub(super) struct Seek<'a> {
    pub(super) filter: &'a Filter<'a>,
    pub(super) input: &'a [u8],
    pub(super) at: usize,
    pub(super) found: &'a mut Candidates,
}

/// 0xFF for each place that passes, and else zero. Only the first `count` grams are looked up.
#[inline(always)]
fn test(grams: &Grams, bytes: &[u8; BYTES], count: usize) -> [u8; GRAMS] {
    let (mut hashes, mut bits, mut passes) = ([0; GRAMS], [0; GRAMS + 4], [0; GRAMS]);
    for (at, hash) in hashes.iter_mut().enumerate() {
        *hash = grams.hash([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]);
    }
    // Loading each from memory is quicker than taking it out of a vector.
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
    /// `to_bits` gives a bit for each of its bytes.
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
