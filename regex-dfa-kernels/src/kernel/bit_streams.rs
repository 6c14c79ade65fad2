//! Matches a short input by *parallel bit streams*, the method of Parabix.
//!
//! Each class of the pattern becomes a `u64` with a bit for each byte of the input that is in the class. Each state
//! becomes a `u64` too, whose bit `n` says that the DFA is in that state after `n` bytes. A transition is then an
//! `and` and a shift, for the whole input at once, and a loop is an addition. Here is `[a-z]+[0-9]` on `ab1`, with
//! bit 0 on the left:
//!
//! | Word | Bits | Made by |
//! |---|---|---|
//! | `letters` | `1100` | [`ByteClasses::members`] |
//! | `digits` | `0010` | [`ByteClasses::members`] |
//! | `entered` | `0100` | `(1 & letters) << 1` |
//! | `looping` | `0110` | [`match_star`]`(entered, letters)` |
//! | `accepted` | `0001` | `(looping & digits) << 1` |
//!
//! Bit 3 of `accepted` is set, so the three bytes match. The macro writes these steps as code for each pattern. This
//! file gives that code the words of the classes.

use regex_dfa_format::tables::Plan;
use regex_dfa_format::wire::chunk_at;

use crate::simd::{Permuting, in_ranges};

/// An input whose bytes can be tested for a class all at once.
pub trait ByteClasses {
    /// A bit for each byte of the input that is in an ASCII class. The bits beyond the input mean nothing.
    ///
    /// The class is given in two ways, of which an implementation uses the quicker. `ranges` has the first and the
    /// last byte of each range. And unless the class is a single byte, its bytes are those whose entry in `table` has
    /// `bit`.
    fn members(&self, ranges: &[u8], table: [u8; 128], bit: u8) -> u64;
}

/// Parabix's MatchStar: the offsets in `from`, and each offset that bytes of `class` lead to from one of them. The
/// addition carries a bit through a run of ones.
#[inline(always)]
pub fn match_star(from: u64, class: u64) -> u64 {
    (from & class).wrapping_add(class) ^ class | from
}

/// An ASCII input in one AVX-512 vector.
pub(crate) struct OneVector<P: Permuting> {
    simd: P,
    bytes: P::Vector,
}

impl<P: Permuting> OneVector<P> {
    /// Loads an `input` of at most `max_len` bytes. Returns `None` if the input is not ASCII.
    #[inline(always)]
    pub(crate) fn new(simd: P, input: &[u8], max_len: usize) -> Option<Self> {
        let bytes = simd.load_few(input, if max_len <= 32 { 32 } else { 64 }).0;
        (simd.high_bits(bytes) == 0).then_some(Self { simd, bytes })
    }
}

impl<P: Permuting> ByteClasses for OneVector<P> {
    #[inline(always)]
    fn members(&self, ranges: &[u8], table: [u8; 128], bit: u8) -> u64 {
        let Self { simd, bytes } = *self;
        match *ranges {
            [first, last] if first == last => simd.equal(bytes, first),
            _ => simd.having(simd.look_up(&table, bytes, u64::MAX), bit),
        }
    }
}

/// An input that is read in 16-byte vectors of SSE2 or NEON. The last vector overlaps the one before, rather than
/// pass the end. A byte above ASCII is in no class.
pub(crate) struct OverlappingVectors<'a> {
    input: &'a [u8],
    max_len: usize,
}

impl<'a> OverlappingVectors<'a> {
    /// Takes an `input` of at most `max_len` bytes. Returns `None` if it is shorter than a vector or too long for
    /// bit streams, or if the target has no vectors.
    #[inline(always)]
    pub(crate) fn new(input: &'a [u8], max_len: usize) -> Option<Self> {
        let has_vectors = in_ranges(input.first_chunk()?, &[]).is_some();
        (has_vectors && input.len() <= Plan::MAX_BIT_STREAM_LEN).then_some(Self { input, max_len })
    }
}

impl ByteClasses for OverlappingVectors<'_> {
    #[inline(always)]
    fn members(&self, ranges: &[u8], _: [u8; 128], _: u8) -> u64 {
        let (last, mut members) = (self.input.len().wrapping_sub(16), 0);
        // The first two vectors are always read, so an input of up to 32 bytes takes no branch.
        unrolled!(AT in [0, 16, 32, 48] => if AT < self.max_len && (AT < 32 || self.input.len() > 32) {
            let at = if AT < last { AT } else { last };
            let inside = chunk_at(self.input, at).and_then(|chunk| in_ranges(chunk, ranges));
            members |= u64::from(inside.unwrap_or(0)) << at;
        });
        members
    }
}
