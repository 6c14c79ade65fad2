//! Where the groups of a match are, in one type for any number of them.

use alloc::boxed::Box;

use regex_dfa_kernels::engine::{Groups, Span, group};

/// The most groups that are held without the heap. Their offsets then fill 64 bytes.
const INLINE: usize = 16;

/// In [`Spans::near`], a group that took no part.
const ABSENT: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(super) struct Spans {
    pub(super) whole: Span,
    /// The start and the end of each group from number 1, in 16 bits each, as offsets from the
    /// start of the match. Full offsets would make a `Captures` slow to move.
    near: [u32; INLINE],
    /// The groups with full offsets, if there are too many for `near` or the match is too long.
    far: Option<Box<[Span]>>,
}

impl Spans {
    #[inline(always)]
    pub(super) fn new<const N: usize>(groups: &Groups<N>) -> Self {
        let whole = groups.whole;
        let is_far = N > INLINE || N > 0 && whole.end.wrapping_sub(whole.start) >= u16::MAX.into();
        let far = is_far.then(|| Box::from(groups.inner));
        let (mut near, offset) =
            ([ABSENT; INLINE], |at: usize| at.wrapping_sub(whole.start) as u32);
        // With constant indices the array is built in its final place. A copy of it would stall
        // until the narrow stores had finished.
        regex_dfa_kernels::unrolled!(INDEX in [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15] => {
            if let Some(span) = groups.get(INDEX + 1) {
                near[INDEX] = offset(span.start) | offset(span.end) << 16;
            }
        });
        Self { whole, near, far }
    }

    /// Group `number`, if it took part.
    #[inline]
    pub(super) fn get(&self, number: usize) -> Option<Span> {
        let (None, Some(index)) = (&self.far, number.checked_sub(1)) else {
            return group(self.whole, self.far.as_deref().unwrap_or_default(), number);
        };
        let packed = *self.near.get(index).filter(|&&packed| packed != ABSENT)? as usize;
        let start = self.whole.start;
        Some(Span { start: start + (packed & 0xFFFF), end: start + (packed >> 16) })
    }
}
