//! Reading a short input with no branch on its length.
//!
//! The lengths of short values vary at random, and one wrong guess at a branch costs more than
//! fifteen steps of a DFA. So work that is not due is done anyway, on zeros, and thrown away.

use regex_dfa_format::wire::array_at;

/// Zeros to read in place of an input that is too short.
#[derive(Clone, Copy)]
pub(crate) struct Zeros<'a>(&'a [u8; 8]);

impl<'a> Zeros<'a> {
    /// Were they known, the optimiser would branch to a path that is folded for them.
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

/// Folds `step` over an input of at most `most` bytes: sixteen at a time, then in runs of 8, 4, 2
/// and 1. `pick` keeps the result of a run if the length has that binary digit.
#[inline(always)]
pub(crate) fn fold<T: Copy>(
    mut state: T,
    mut input: &[u8],
    most: usize,
    step: impl Fn(T, u8) -> T,
    pick: impl Fn(bool, T, T) -> T,
) -> T {
    while let Some((sixteen, rest)) = input.split_first_chunk::<16>() {
        (state, input) = (run(state, sixteen, &step), rest);
    }
    let zeros = Zeros::new();
    unrolled!(N in [8, 4, 2, 1] => if N <= most {
        state = pick(input.len() >= N, run(state, zeros.first::<N>(input), &step), state);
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

/// Whether an input of at most `most` bytes is ASCII.
#[inline(always)]
pub(crate) fn is_ascii(mut input: &[u8], most: usize) -> bool {
    let (zeros, mut bits) = (Zeros::new(), 0);
    while let Some((sixteen, rest)) = input.split_first_chunk::<16>().filter(|_| most >= 16) {
        let both = u128::from_ne_bytes(*sixteen);
        (bits, input) = (bits | both as u64 | (both >> 64) as u64, rest);
    }
    unrolled!(N in [8, 4, 2, 1] => if N <= most {
        let mut word = [0; 8];
        word[..N].copy_from_slice(zeros.first::<N>(input));
        bits |= u64::from_ne_bytes(word);
        input = input.get(input.len() & N..).unwrap_or_default();
    });
    let _ = input;
    bits & u64::from_ne_bytes([0x80; 8]) == 0
}

/// `new` if `due`, else `old`.
#[inline(always)]
pub(crate) fn pick(due: bool, new: usize, old: usize) -> usize {
    [old, new][usize::from(due)]
}
