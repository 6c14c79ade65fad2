//! What an iterator keeps from one search to the next.

use crate::kernel::memo::Memo;
use crate::kernel::{Candidates, Found};

if_small! {
    {
        /// A small target has no prefilters to count a debt for, and no stack to spare.
        pub(crate) type Debt = usize;
    } else {
        /// The steps that a prefilter's failed attempts have wasted. It is wide enough for many
        /// steps on each byte of any haystack.
        pub(crate) type Debt = u64;
    }
}

/// What an iterator keeps from one search to the next. A small target uses only the memo.
#[derive(Clone, Copy, Debug, Default)]
pub struct Memory {
    /// The places that the prefilter has found, and that are yet to be tried.
    pub(crate) candidates: Candidates,
    /// The work that the prefilter's failed attempts have wasted so far.
    pub(crate) debt: Debt,
    /// The runs that read far in vain, so that no later search repeats them.
    pub(crate) memo: Memo,
    /// The matches that were found before they were asked for.
    pub(crate) ahead: MatchQueue,
}

impl Memory {
    /// The memo of the iterator, if the search is part of one.
    #[inline(always)]
    pub fn memo(memory: Option<&mut Self>) -> Option<&mut Memo> {
        Some(&mut memory?.memo)
    }
}

if_small! {
    {
        /// A small target has no hosted searches, and no stack to spare.
        pub(crate) const MAX_AHEAD: usize = 0;
    } else {
        /// The most matches that are found at once.
        pub(crate) const MAX_AHEAD: usize = 16;
    }
}

/// The matches that an iterator has yet to give.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MatchQueue {
    /// `matches[next..len]` are yet to be given. The array is `None` until it is needed, so that a
    /// new iterator need not clear it.
    pub(crate) matches: Option<[Found; MAX_AHEAD]>,
    pub(crate) next: u8,
    pub(crate) len: u8,
    /// How many matches to find next time. It doubles, so that an iterator which stops early has not
    /// searched much further than it was asked to.
    pub(crate) wanted: u8,
}

impl MatchQueue {
    /// The next match, if it is known to be the first from `at`.
    #[inline(always)]
    pub(crate) fn take(&mut self, at: usize) -> Option<Found> {
        let found =
            *self.matches.as_ref()?.get(usize::from(self.next)).filter(|_| self.next < self.len)?;
        self.next += 1;
        (found.span.start >= at).then_some(found)
    }
}
