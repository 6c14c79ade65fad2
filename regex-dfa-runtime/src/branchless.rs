//! Reading a short input with no branch on its length.
//!
//! The lengths of short values vary at random, and one wrong guess at a branch costs more than
//! fifteen steps of a DFA. So work that is not due is done anyway, on zeros, and thrown away.

use crate::table::array_at;

/// An input, and zeros to read in its place. Indexing picks one; the optimiser would turn an `if`
/// back into a branch.
pub(crate) struct OrZeros<'a>([&'a [u8]; 2]);

impl<'a> OrZeros<'a> {
    #[inline(always)]
    pub(crate) fn new(input: &'a [u8]) -> Self {
        Self([&[0; 16], input])
    }

    /// If `due`, the `N` bytes from `at`, and if not, zeros. `at + N` should not exceed 16.
    #[inline(always)]
    pub(crate) fn chunk<const N: usize>(&self, at: usize, due: bool) -> &'a [u8; N] {
        array_at(self.0[usize::from(due)], at)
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
    let source = OrZeros::new(input);
    unrolled!(N in [8, 4, 2, 1] => if N <= most {
        let due = input.len() & N != 0;
        let bytes = source.chunk::<N>(input.len() & (16 - 2 * N), due);
        state = pick(due, run(state, bytes, &step), state);
    });
    state
}

#[inline(always)]
fn run<T, const N: usize>(mut state: T, bytes: &[u8; N], step: &impl Fn(T, u8) -> T) -> T {
    for &byte in bytes {
        state = step(state, byte);
    }
    state
}

/// `new` if `due`, else `old`.
#[inline(always)]
pub(crate) fn pick(due: bool, new: usize, old: usize) -> usize {
    [old, new][usize::from(due)]
}
