//! The memo of a position automaton: positions from which the rest of the input leads to no match.
//!
//! A thread that outlives a search's match has failed, or it would have given a better match. The next search
//! drops any thread of its own that comes to such a position at the same offset. Only positions that lead to a cycle
//! are kept, since any other thread ends within a few steps anyway.

use regex_dfa_format::tables::MemoPlan;
use regex_dfa_format::wire::byte_at;

use super::store::{KeptRuns, Memo, StateCell};

/// An iterator's memo, lent to one search by a position automaton. It does nothing if no memo is needed.
#[derive(Debug)]
pub struct NfaMemo<'a> {
    memo: Option<&'a mut Memo>,
    /// A bit for each position that leads to a cycle.
    cyclic: &'a [u8],
    /// How many of the kept positions come from earlier searches. The others come from this search's latest match,
    /// and a later match of this search may yet pass through them.
    earlier: usize,
}

impl<'a> NfaMemo<'a> {
    /// For a search that remembers nothing.
    pub(crate) const NONE: Self = Self { memo: None, cyclic: &[], earlier: 0 };

    /// `memo` is `None` for a search that is not part of an iteration.
    #[inline(always)]
    pub fn new(memo: Option<&'a mut Memo>, plan: MemoPlan<'a>) -> Self {
        let memo = memo.filter(|_| !plan.cyclic.is_empty());
        let earlier = match &memo {
            Some(Memo { kept: KeptRuns::Failed(runs), .. }) => runs.list().len(),
            _ => 0,
        };
        Self { memo, cyclic: plan.cyclic, earlier }
    }

    /// Whether the search has a memo at all.
    #[inline(always)]
    pub(crate) fn is_enabled(&self) -> bool {
        self.memo.is_some()
    }

    /// The offset at which earlier searches left failed threads, and the positions of those threads.
    #[inline(always)]
    pub(crate) fn failed(&self) -> Option<(usize, &[StateCell])> {
        match &self.memo {
            Some(Memo { kept: KeptRuns::Failed(runs), .. }) if self.earlier > 0 => {
                Some((runs.at, runs.list().get(..self.earlier)?))
            }
            _ => None,
        }
    }

    /// Prepares to keep positions for the offset `at`, and forgets any that were kept for an earlier offset.
    ///
    /// Returns `false` if none may be kept. That is so if the memo is already past `at`, as it is when a search
    /// starts inside a character.
    #[inline(always)]
    pub(crate) fn move_to(&mut self, at: usize) -> bool {
        let Some(runs) = self.memo.as_mut().and_then(|memo| memo.kept.failed_or_new()) else {
            return false;
        };
        if at > runs.at {
            runs.clear();
            (runs.at, self.earlier) = (at, 0);
        }
        at == runs.at
    }

    /// Keeps a thread that is at `position`, at the offset last given to [`move_to`](Self::move_to).
    #[inline(always)]
    pub(crate) fn keep(&mut self, position: usize) {
        let Some(Memo { kept: KeptRuns::Failed(runs), .. }) = &mut self.memo else { return };
        let is_cyclic = byte_at(self.cyclic, position / 8) >> (position % 8) & 1 != 0;
        let cell = position as StateCell;
        if is_cyclic && !runs.list().iter().take(self.earlier).any(|&known| known == cell) {
            runs.push(cell);
        }
    }
}
