//! The *census* of a set: which of its patterns occur anywhere in the input.

use core::cell::Cell;

use regex_dfa_format::tables::{Census, SearchEngine};
use regex_dfa_format::wire::byte_at;

use super::SmallSearcher;
use crate::kernel::parallel::{self, Subject};
use crate::kernel::utf8::is_continuation;
use crate::kernel::{scan, trie};

if_small! {
    {
        /// The 32-bit words in a [`Tally`], which lives on the stack.
        const WORDS: usize = 4;
    } else {
        /// The 32-bit words in a [`Tally`], which lives on the stack.
        const WORDS: usize = 128;
    }
}

/// The patterns that a census has seen. It has a bit for each pattern of one *block* of consecutive
/// numbers, so its size does not depend on the set.
#[derive(Clone, Debug)]
pub struct Tally {
    /// The number of the first pattern in the block.
    first: Cell<usize>,
    bits: [Cell<u32>; WORDS],
    /// The lowest number after the block that has been seen, or else `usize::MAX`.
    next: Cell<usize>,
}

impl Tally {
    const BLOCK: usize = 32 * WORDS;

    /// An empty tally for the block that has `pattern`.
    #[inline]
    pub fn around(pattern: usize) -> Self {
        let first = Cell::new(pattern - pattern % Self::BLOCK);
        Self { first, bits: [const { Cell::new(0) }; WORDS], next: Cell::new(usize::MAX) }
    }

    /// Empties the tally, and moves it to the block that has `pattern`.
    pub fn move_to(&self, pattern: usize) {
        self.first.set(pattern - pattern % Self::BLOCK);
        self.bits.iter().for_each(|word| word.set(0));
        self.next.set(usize::MAX);
    }

    #[inline]
    pub(crate) fn note(&self, pattern: usize) {
        let Some(index) = pattern.checked_sub(self.first.get()) else { return };
        match self.bits.get(index / 32) {
            Some(word) => word.set(word.get() | 1 << (index % 32)),
            None => self.next.set(self.next.get().min(pattern)),
        }
    }

    /// The lowest number from `pattern` on that was seen. It is at least `end` if there is none
    /// before that. Returns `None` if the tally cannot tell, and the census must be taken for
    /// another block.
    #[inline]
    pub fn first_from(&self, pattern: usize, end: usize) -> Option<usize> {
        let (first, next) = (self.first.get(), self.next.get());
        let mut index = pattern.checked_sub(first).filter(|_| pattern <= next)?;
        while let Some(word) = self.bits.get(index / 32) {
            let bits = word.get() >> (index % 32);
            if bits != 0 {
                return Some(first + index + bits.trailing_zeros() as usize);
            }
            index = (index | 31) + 1;
            if first.saturating_add(index) >= end {
                return Some(end);
            }
        }
        Some(next)
    }
}

impl SmallSearcher<'_> {
    /// Notes in `tally` each pattern that occurs. If `whole_chars`, a match that ends inside a
    /// character does not count. `W` is the words in a set of positions, or zero if a DFA takes the
    /// census.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn census<const W: usize>(
        &self,
        census: &Census,
        input: &[u8],
        whole_chars: bool,
        tally: &Tally,
    ) {
        let alphabet = &self.table.alphabet;
        let counts = |end| !whole_chars || !is_continuation(byte_at(input, end));
        match (census, &self.table.engine) {
            (Census::Dfa { dfa, .. }, _) => {
                let mut last = 0;
                scan::every(
                    dfa,
                    alphabet,
                    input,
                    #[inline(always)]
                    |end, label| {
                        if label != last && counts(end) {
                            census.each_rule(label, |rule| tally.note(rule));
                            last = label;
                        }
                    },
                );
            }
            (Census::Parallel { nfa }, _) | (_, SearchEngine::Parallel { nfa, .. })
                if const { W > 0 } =>
            {
                let is_anchored = matches!(
                    self.table.engine,
                    SearchEngine::Anchored { .. } | SearchEngine::Parallel { anchored: true, .. }
                );
                parallel::every::<W>(
                    Subject { nfa, alphabet, input },
                    0,
                    is_anchored,
                    |end, rule| {
                        if counts(end) {
                            tally.note(rule);
                        }
                    },
                );
            }
            (_, SearchEngine::Trie { trie }) => {
                trie::every(trie, alphabet, input, 0..input.len(), |_, rule| tally.note(rule));
            }
            _ => {}
        }
    }
}
