//! The functions of a handle that has a [`Searcher`](super::Searcher). All such handles share them.

use crate::engine::{Found, Groups, Memory, SearcherRef, Span, Tally};
use crate::kernel::Until;

/// Whether there is a match from `at`.
#[inline]
pub fn is_match(searcher: SearcherRef, input: &[u8], at: usize) -> bool {
    first_end(searcher, input, at).is_some()
}

/// Where a search from `at` first knows that there is a match.
#[inline]
pub fn first_end(searcher: SearcherRef, input: &[u8], at: usize) -> Option<usize> {
    Some(searcher.get()?.find(input, at, Until::First, None)?.span.end)
}

/// The leftmost-first match from `at`.
#[inline]
pub fn find(
    searcher: SearcherRef,
    input: &[u8],
    at: usize,
    mut memory: Option<&mut Memory>,
) -> Option<Span> {
    // Most matches of an iterator were found ahead, and this spares them a call.
    match memory.as_deref_mut().and_then(|memory| memory.ahead.take(at)) {
        Some(found) => Some(found.span),
        None => Some(find_any(searcher, input, at, memory)?.span),
    }
}

/// The leftmost-first match of a set from `at`, and which pattern it is.
#[inline]
pub fn find_any(
    searcher: SearcherRef,
    input: &[u8],
    at: usize,
    memory: Option<&mut Memory>,
) -> Option<Found> {
    searcher.get()?.find(input, at, Until::Last, memory)
}

/// The `N` groups of the leftmost-first match from `at`. The searcher takes `WORDS` of scratch.
#[inline]
pub fn find_groups<const N: usize, const WORDS: usize>(
    searcher: SearcherRef,
    input: &[u8],
    at: usize,
    memory: Option<&mut Memory>,
) -> Option<Groups<N>> {
    searcher.get()?.groups::<N, WORDS>(input, at, memory)
}

/// Notes in `tally` each pattern of a set that occurs.
#[inline]
pub fn census(searcher: SearcherRef, input: &[u8], tally: &Tally) {
    if let Some(searcher) = searcher.get() {
        searcher.census(input, tally);
    }
}
