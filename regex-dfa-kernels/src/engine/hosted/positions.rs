//! The kernels that a table links only if it has a position automaton or a trie.
//!
//! The position automaton's kernels are compiled once for each size of set, which is a power of two of words.

use regex_dfa_format::automata::{Alphabet, ByteMap, Label, Parallel, Trie};
use regex_dfa_format::tables::{Part, SearchTable};

use crate::engine::{Found, Span};
use crate::kernel::memo::{Memo, NfaMemo};
use crate::kernel::parallel::{self, Subject};
use crate::kernel::{Query, trie};

/// A backward pass narrows the start only if more than `NEAR / W` bytes lie before the cut, where a set has `W`
/// words. For fewer, the forward pass alone is cheaper. The figure is an estimate.
const NEAR: usize = 512;

/// Gives the match that a query asks for, and how far it read.
pub(super) type Find = fn(SearchTable, &[u8], Query, Option<&mut Memo>) -> (Option<Found>, usize);
/// Fills the slots of the match that lies at a span, and returns its label.
pub(super) type Walk = fn(SearchTable, &[u8], Span, &mut [usize]) -> Label;
/// Gives a function the end and the rule of each match from an offset. If it is allowed to pause, it may stop
/// where no match is under way, and returns that offset.
pub(super) type Every = fn(SearchTable, &[u8], usize, bool, &dyn Fn(usize, usize)) -> Option<usize>;

/// The kernels for one size of set.
pub(super) struct Kernels {
    pub(super) find: Find,
    pub(super) walk: Walk,
    pub(super) every: Every,
}

/// The kernels whose sets hold so many `words`.
#[inline]
pub(super) const fn kernels(words: usize) -> Kernels {
    unrolled!(W in [1, 2, 4, 8, 16, 32, 64, 128, 256, 512] => if words <= W {
        return Kernels { find: find::<W>, walk: walk::<W>, every: every::<W> };
    });
    Kernels { find: find::<1024>, walk: walk::<1024>, every: every::<1024> }
}

/// The alphabet, in a way that tells the optimiser the form of its map.
#[inline(always)]
fn alphabet(table: SearchTable) -> Alphabet {
    let map = ByteMap::Window { first: 0, symbols: table.byte_symbols(), outside: 0 };
    Alphabet { map, ..Alphabet::new(table.part(Part::Alphabet)) }
}

fn find<const W: usize>(
    table: SearchTable,
    input: &[u8],
    mut query: Query,
    mut memo: Option<&mut Memo>,
) -> (Option<Found>, usize) {
    let nfa = &Parallel::new(table.part(Part::Positions));
    let subject = Subject { nfa, alphabet: &alphabet(table), input };
    let head = table.part(Part::Head);
    let mut try_anchored_first = !head.is_empty() && query.is_at_cut;
    if try_anchored_first && query.last_start.wrapping_sub(query.from) > NEAR / W {
        query.from = parallel::earliest_start::<W>(subject, head, query.from, query.last_start);
    }
    // A match that starts as soon as it can needs no pass to find its start.
    try_anchored_first &= query.from < query.last_start;
    loop {
        let last_start = if try_anchored_first { query.from } else { query.last_start };
        let memo = NfaMemo::new(memo.as_deref_mut(), table.memo_plan());
        let outcome = parallel::find::<W>(subject, Query { last_start, ..query }, memo);
        if !core::mem::take(&mut try_anchored_first) || outcome.0.is_some() {
            return outcome;
        }
    }
}

fn walk<const W: usize>(
    table: SearchTable,
    input: &[u8],
    span: Span,
    slots: &mut [usize],
) -> Label {
    let nfa = &Parallel::new(table.part(Part::Positions));
    parallel::capture::<W>(Subject { nfa, alphabet: &alphabet(table), input }, span, slots)
}

fn every<const W: usize>(
    table: SearchTable,
    input: &[u8],
    at: usize,
    may_pause: bool,
    each: &dyn Fn(usize, usize),
) -> Option<usize> {
    let nfa = &Parallel::new(table.part(Part::Positions));
    parallel::every::<W>(Subject { nfa, alphabet: &alphabet(table), input }, at, may_pause, each)
}

/// A [`Find`] by the trie.
#[inline]
pub(super) fn find_word(
    table: SearchTable,
    input: &[u8],
    query: Query,
    _: Option<&mut Memo>,
) -> (Option<Found>, usize) {
    let (words, alphabet) = (&Trie::new(table.part(Part::Trie)), &alphabet(table));
    trie::find(words, alphabet, input, query.from..=query.last_start)
}

/// An [`Every`] by the trie.
#[inline]
pub(super) fn every_word(
    table: SearchTable,
    input: &[u8],
    at: usize,
    may_pause: bool,
    each: &dyn Fn(usize, usize),
) -> Option<usize> {
    let (words, alphabet) = (&Trie::new(table.part(Part::Trie)), &alphabet(table));
    let end = if may_pause { input.len().min(at + 1) } else { input.len() };
    trie::every(words, alphabet, input, at..end, each);
    (end < input.len()).then_some(end)
}
