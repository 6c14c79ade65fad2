//! The engine of a small target for a set, a list of words or the bit-parallel engine. Its table
//! has a header, which is read while Rust compiles, so only the kernel that it names is linked.

use regex_dfa_format::automata::Scanner;
use regex_dfa_format::tables::{self, MemoPlan, SearchEngine};

use super::{Found, Memory, may_match_anchored};
use crate::kernel::memo::{DfaMemo, NfaMemo};
use crate::kernel::parallel::{self, Subject};
use crate::kernel::{GeneralDfa, Query, SPECIALIZED, Scanning, Until, trie};

/// A table whose header has been read.
#[derive(Clone, Copy, Debug)]
pub struct SmallSearcher<'a> {
    pub(super) table: tables::SmallSearchTable<'a>,
    memo_plan: MemoPlan<'a>,
}

impl<'a> SmallSearcher<'a> {
    /// Reads the header of `table`.
    #[inline]
    pub const fn new(table: &'a [u8], memo_plan: MemoPlan<'a>) -> Self {
        Self { table: tables::SmallSearchTable::new(table), memo_plan }
    }

    #[inline(always)]
    fn dfa<'s>(&'s self, scanner: &'s Scanner) -> GeneralDfa<'s, SPECIALIZED> {
        GeneralDfa::new(&self.table.alphabet, scanner)
    }

    /// Whether the length and the last byte of the input allow a match from `at`.
    #[inline(always)]
    pub fn may_match(&self, input: &[u8], at: usize) -> bool {
        let tables::SmallSearchTable { shortest, too_long, last_bytes, .. } = self.table;
        let Some(rest) = input.get(at..) else { return false };
        rest.len() >= shortest && may_match_anchored(rest, too_long, || &[], || last_bytes)
    }

    /// See [`Find::find`](crate::engine::Find::find). `W` is the words in a set of positions for
    /// the bit-parallel engine, and otherwise zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<const W: usize>(
        &self,
        input: &[u8],
        at: usize,
        until: Until,
        memory: Option<&mut Memory>,
    ) -> Option<Found> {
        if !self.may_match(input, at) {
            return None;
        }
        let alphabet = &self.table.alphabet;
        let (memo, plan) = (Memory::memo(memory), self.memo_plan);
        match &self.table.engine {
            SearchEngine::Anchored { dfa } => {
                DfaMemo::new(memo, plan).scan(&self.dfa(dfa), input, at, until).starting_at(at)
            }
            SearchEngine::ForwardReverse { forward, reverse } => {
                let scan = DfaMemo::new(memo, plan).scan(&self.dfa(forward), input, at, until);
                let end = scan.found()?;
                scan.starting_at(match until {
                    Until::First => end,
                    _ => self.dfa(reverse).backward(input, at, end)?,
                })
            }
            SearchEngine::Parallel { anchored, nfa } if const { W > 0 } => {
                let last_start = if *anchored { at } else { usize::MAX };
                let query = Query { from: at, last_start, is_at_cut: false, until };
                let memo = NfaMemo::new(memo, plan);
                parallel::find::<W>(Subject { nfa, alphabet, input }, query, memo).0
            }
            SearchEngine::Parallel { .. } => None,
            SearchEngine::Trie { trie } => trie::find(trie, alphabet, input, at..=usize::MAX).0,
        }
    }
}
