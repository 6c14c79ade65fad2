//! What a prefilter gives: the *candidates*, which are the offsets that pass its test.

use core::ops::Range;

/// The candidates in the window from `start` to `end`, a bit each. An iterator keeps them from one search to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Candidates {
    /// There is no candidate from here to `start`.
    from: usize,
    start: usize,
    end: usize,
    pub(super) bits: u64,
}

impl Candidates {
    #[inline(always)]
    pub(super) fn new(window: Range<usize>, bits: u64) -> Self {
        Self { from: window.start, start: window.start, end: window.end, bits }
    }

    /// The first candidate at or after `from`. If this window has none, `refill` replaces it with the next that has one.
    #[inline(always)]
    pub(crate) fn first_from(
        &mut self,
        from: usize,
        refill: impl FnOnce(usize, &mut Self),
    ) -> Option<usize> {
        let mut at = from;
        if (self.from..self.end).contains(&at) {
            at = at.max(self.start);
            let bits = self.bits.wrapping_shr((at - self.start) as u32);
            if bits != 0 {
                return Some(at + bits.trailing_zeros() as usize);
            }
            at = self.end;
        }
        refill(at, self);
        self.from = from;
        (self.bits != 0).then(|| self.start + self.bits.trailing_zeros() as usize)
    }

    /// The last of the consecutive candidates from `first`. Returns `None` if they reach the end of the window, since
    /// they may go on beyond it.
    #[inline(always)]
    pub(crate) fn last_in_run(&self, first: usize) -> Option<usize> {
        let bits = self.bits.wrapping_shr(first.wrapping_sub(self.start) as u32);
        let end = first + bits.trailing_ones() as usize;
        (end < self.end).then_some(end.wrapping_sub(1))
    }
}
