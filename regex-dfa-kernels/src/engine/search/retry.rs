//! Finding a match by trying an anchored DFA at each byte that may start one.
//!
//! The compiler picks this only where it has shown that few attempts can read the same byte.

use core::num::NonZero;

use super::Span;
use crate::kernel::{CompactDfa, Until};

/// An anchored DFA, and the range of bytes with which a match may start.
#[derive(Clone, Copy, Debug)]
pub struct Retry<'a, const FORM: u8> {
    dfa: CompactDfa<'a, FORM>,
    first: u8,
    spread: u8,
}

impl<'a, const FORM: u8> Retry<'a, FORM> {
    /// The range is inclusive.
    pub const fn new(dfa: &CompactDfa<'a, FORM>, [first, last]: [u8; 2]) -> Self {
        Self { dfa: *dfa, first, spread: last.wrapping_sub(first) }
    }

    /// The first match from `start`. To stop at the first sign of one would cost every search stack.
    #[inline(always)]
    pub fn find(&self, input: &[u8], start: usize) -> Option<Span> {
        self.bounds(input, start).map(|(start, end)| Span { start, end: end.get() })
    }

    /// The same in two registers, as no match is empty.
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
