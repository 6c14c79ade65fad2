//! A short input as bit streams: a word for each class, with a bit for each byte that is in it.
//!
//! A state is a word too, whose bit `n` says that the DFA is in it after `n` bytes. A transition is then an
//! `and` and a shift, for the whole input at once, and a loop is an addition. The compiler writes these steps
//! as code; this file gives that its classes.

use regex_dfa_format::tables::Tuning;
use regex_dfa_format::wire::chunk_at;

use crate::simd::{Permuting, in_ranges};

/// The classes of the bytes of an input.
pub trait Masks {
    /// A bit for each byte that is in one of `ranges`, each a first byte and a last. Unless that is a single
    /// byte, they are also the ASCII bytes whose entry in `classes` has `bit`. The bits beyond the input mean
    /// nothing.
    fn of(&self, ranges: &[u8], classes: [u8; 128], bit: u8) -> u64;
}

/// `from`, and each place that one of its own leads to over bytes of `class`. An addition carries a bit past
/// a run of ones.
#[inline(always)]
pub fn pass_bits(from: u64, class: u64) -> u64 {
    (from & class).wrapping_add(class) ^ class | from
}

/// An input of ASCII in one vector.
pub(crate) struct Loaded<P: Permuting>(P, P::Vector);

impl<P: Permuting> Loaded<P> {
    /// Unless it has another byte. It has no more than `most`.
    #[inline(always)]
    pub(crate) fn new(simd: P, input: &[u8], most: usize) -> Option<Self> {
        let bytes = simd.load_few(input, if most <= 32 { 32 } else { 64 }).0;
        (simd.high_bits(bytes) == 0).then_some(Self(simd, bytes))
    }
}

impl<P: Permuting> Masks for Loaded<P> {
    #[inline(always)]
    fn of(&self, ranges: &[u8], classes: [u8; 128], bit: u8) -> u64 {
        let Self(simd, bytes) = *self;
        match *ranges {
            [first, last] if first == last => simd.equal(bytes, first),
            _ => simd.having(simd.look_up(&classes, bytes, u64::MAX), bit),
        }
    }
}

/// An input of at least 16 bytes, read by the vectors that every processor of the target has. A byte above
/// ASCII is in no class.
pub(crate) struct Overlapping<'a> {
    input: &'a [u8],
    most: usize,
}

impl<'a> Overlapping<'a> {
    /// Unless it is too short or too long, or there are no vectors. It has no more than `most` bytes.
    #[inline(always)]
    pub(crate) fn new(input: &'a [u8], most: usize) -> Option<Self> {
        in_ranges(input.first_chunk()?, &[])
            .and((input.len() <= Tuning::STREAMED).then_some(Self { input, most }))
    }
}

impl Masks for Overlapping<'_> {
    #[inline(always)]
    fn of(&self, ranges: &[u8], _: [u8; 128], _: u8) -> u64 {
        let (last, mut mask) = (self.input.len().wrapping_sub(16), 0);
        // Up to 32 bytes take no branch.
        unrolled!(AT in [0, 16, 32, 48] => if AT < self.most && (AT < 32 || self.input.len() > 32) {
            let at = if AT < last { AT } else { last };
            let inside = chunk_at(self.input, at).and_then(|chunk| in_ranges(chunk, ranges));
            mask |= u64::from(inside.unwrap_or(0)) << at;
        });
        mask
    }
}
