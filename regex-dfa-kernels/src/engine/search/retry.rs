//! Finds a match by trying an anchored DFA at each byte that may start one.
//!
//! For `\+IPD,[0-9]+:` the search passes all bytes but `+` in a loop of a few instructions, and runs
//! the DFA from each `+`. In general that is quadratic, as for `a*b` on `aaaa…`. So the compiler
//! picks this engine only where it has shown that a bounded number of attempts read each byte.

use core::num::NonZero;

use super::Span;
use crate::kernel::{CompactDfa, Until};

/// An anchored DFA, and the range of bytes with which a match may start.
#[derive(Clone, Copy, Debug)]
pub struct Retry<'a, const FORM: u8> {
    dfa: CompactDfa<'a, FORM>,
    first: u8,
    /// The last byte of the range minus `first`, so that one comparison tests the range.
    spread: u8,
}

impl<'a, const FORM: u8> Retry<'a, FORM> {
    /// A match may start with the bytes from `first` to `last`, both included.
    pub const fn new(dfa: &CompactDfa<'a, FORM>, [first, last]: [u8; 2]) -> Self {
        Self { dfa: *dfa, first, spread: last.wrapping_sub(first) }
    }

    /// The first match from `start`. It always finds the whole match: an option to stop as soon
    /// as a match is certain would make every search use more stack.
    #[inline(always)]
    pub fn find(&self, input: &[u8], start: usize) -> Option<Span> {
        self.bounds(input, start).map(|(start, end)| Span { start, end: end.get() })
    }

    /// The start and the end of the first match. No match is empty, so the result fits two
    /// registers.
    fn bounds(&self, input: &[u8], mut start: usize) -> Option<(usize, NonZero<usize>)> {
        loop {
            while usize::from(*input.get(start)?).wrapping_sub(self.first.into())
                > self.spread.into()
            {
                start = start.wrapping_add(1);
            }
            if let Some(end) = self.dfa.scan::<false>(input, start, Until::Last).found() {
                return Some((start, NonZero::new(end)?));
            }
            start = start.wrapping_add(1);
        }
    }
}
