//! What a prefilter gives: the places at which a match may start.

use core::ops::Range;

/// The places from `start` to `end` that passed a filter, a bit each. An iterator keeps them from
/// one search to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Candidates {
    /// No place passes from here to `start`.
    from: usize,
    start: usize,
    end: usize,
    pub(super) bits: u64,
}

impl Candidates {
    #[inline(always)]
    pub(super) fn new(places: Range<usize>, bits: u64) -> Self {
        Self { from: places.start, start: places.start, end: places.end, bits }
    }

    /// The first place that passes, starting at `from`. Once these are used up, `refill` finds the next from an offset.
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

    /// The last of the places that pass in a row from `first`, if the one after it is among these.
    #[inline(always)]
    pub(crate) fn last_in_run(&self, first: usize) -> Option<usize> {
        let bits = self.bits.wrapping_shr(first.wrapping_sub(self.start) as u32);
        let end = first + bits.trailing_ones() as usize;
        (end < self.end).then_some(end.wrapping_sub(1))
    }
}
