//! Finding which patterns of a set occur.

use core::cell::Cell;

use regex_dfa_format::tables::{Census, SearchEngine};
use regex_dfa_format::wire::byte_at;

use super::SmallSearcher;
use crate::kernel::parallel::{self, Subject};
use crate::kernel::utf8::is_continuation;
use crate::kernel::{scan, trie};

if_small! {
    {
        const WORDS: usize = 4;
    } else {
        const WORDS: usize = 128;
    }
}

/// Which patterns of one block have been seen.
#[derive(Clone, Debug)]
pub struct Tally {
    /// The first of the block.
    first: Cell<usize>,
    bits: [Cell<u32>; WORDS],
    /// The first that has been seen after the block, or else `usize::MAX`.
    next: Cell<usize>,
}

impl Tally {
    const BLOCK: usize = 32 * WORDS;

    /// That of the block which has `pattern`, with nothing seen.
    #[inline]
    pub fn around(pattern: usize) -> Self {
        let first = Cell::new(pattern - pattern % Self::BLOCK);
        Self { first, bits: [const { Cell::new(0) }; WORDS], next: Cell::new(usize::MAX) }
    }

    /// Makes it [`Self::around`] `pattern`.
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

    /// The first pattern from `pattern` that was seen, if the tally can tell. It is at least `end` if
    /// there is none before that.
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
    /// Notes in `tally` each pattern that occurs. If `whole_chars`, no match ends inside a character. A set of
    /// positions has `W` words.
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
