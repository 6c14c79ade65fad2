//! Reads a short input with no branch on its length.
//!
//! The lengths of short values vary at random, so the branch that ends a loop over one is often mispredicted, which
//! costs more than fifteen steps of a DFA. Instead the input is taken in runs of 8, 4, 2 and 1 bytes, and every run is
//! done. A run that the length does not call for is done on other bytes or on zeros, and its result is thrown away:
//! the technique is called predication. For 5 bytes, binary 0101, the runs of 4 and 1 count, and those of 8 and 2 do not.

use regex_dfa_format::wire::array_at;

/// Zeros to read in place of an input that is too short.
#[derive(Clone, Copy)]
pub(crate) struct Zeros<'a>(&'a [u8; 8]);

impl<'a> Zeros<'a> {
    /// Hides the zeros from the optimiser, which would otherwise branch to code that is specialised for them.
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self(core::hint::black_box(&[0; 8]))
    }

    /// The first `N` bytes of `input`, or zeros.
    #[inline(always)]
    pub(crate) fn first<const N: usize>(self, input: &'a [u8]) -> &'a [u8; N] {
        input.first_chunk().unwrap_or(array_at(self.0, 0))
    }

    /// The last `N` bytes of `input`, or zeros.
    #[inline(always)]
    pub(crate) fn last<const N: usize>(self, input: &'a [u8]) -> &'a [u8; N] {
        input.last_chunk().unwrap_or(array_at(self.0, 0))
    }
}

/// Folds `step` over an input of at most `max_len` bytes: sixteen at a time, and then in runs of 8, 4, 2 and 1.
/// `select` must do for a `T` what [`select`] does for a number.
#[inline(always)]
pub(crate) fn fold<T: Copy>(
    mut state: T,
    mut input: &[u8],
    max_len: usize,
    step: impl Fn(T, u8) -> T,
    select: impl Fn(bool, T, T) -> T,
) -> T {
    while let Some((sixteen, rest)) = input.split_first_chunk::<16>() {
        (state, input) = (run(state, sixteen, &step), rest);
    }
    let zeros = Zeros::new();
    unrolled!(N in [8, 4, 2, 1] => if N <= max_len {
        state = select(input.len() >= N, run(state, zeros.first::<N>(input), &step), state);
        input = input.get(input.len() & N..).unwrap_or_default();
    });
    let _ = input;
    state
}

#[inline(always)]
fn run<T, const N: usize>(mut state: T, bytes: &[u8; N], step: &impl Fn(T, u8) -> T) -> T {
    for &byte in bytes {
        state = step(state, byte);
    }
    state
}

/// Whether an input of at most `max_len` bytes is ASCII.
#[inline(always)]
pub(crate) fn is_ascii(mut input: &[u8], max_len: usize) -> bool {
    let (zeros, mut bits) = (Zeros::new(), 0);
    while let Some((sixteen, rest)) = input.split_first_chunk::<16>().filter(|_| max_len >= 16) {
        let both = u128::from_ne_bytes(*sixteen);
        (bits, input) = (bits | both as u64 | (both >> 64) as u64, rest);
    }
    unrolled!(N in [8, 4, 2, 1] => if N <= max_len {
        let mut word = [0; 8];
        word[..N].copy_from_slice(zeros.first::<N>(input));
        bits |= u64::from_ne_bytes(word);
        input = input.get(input.len() & N..).unwrap_or_default();
    });
    let _ = input;
    bits & u64::from_ne_bytes([0x80; 8]) == 0
}

/// `new` if `is_due`, and else `old`, with no branch.
#[inline(always)]
pub(crate) fn select(is_due: bool, new: usize, old: usize) -> usize {
    [old, new][usize::from(is_due)]
}
