//! Where a handle enters the engines.
//!
//! A handle has a function for each question, and a [`SearcherRef`] to give it. On a hosted target that is all
//! that tells one search from another. The tables of a small target have no header in flash, so there an
//! expansion implements these traits for types of its own, each with one call of the engine that the compiler
//! chose.

use regex_dfa_format::automata::Label;

use super::{Found, Groups, Memory, Searcher, Span, Tally, whole_chars};
use crate::kernel::{UNSET, Until};

/// A table that starts a cache line.
#[derive(Debug)]
#[repr(align(64))]
pub struct Aligned<const N: usize>(pub [u8; N]);

if_small! {
    {
        /// Nothing, as a small target has no [`Searcher`]s and no register to spare.
        #[derive(Clone, Copy, Debug)]
        pub struct SearcherRef;

        impl SearcherRef {
            /// Refers to `searcher`, if there is one.
            pub const fn new(_: Option<&'static Searcher>) -> Self {
                Self
            }

            /// The searcher.
            #[inline(always)]
            pub fn get(self) -> Option<&'static Searcher<'static>> {
                None
            }
        }
    } else {
        /// The [`Searcher`] of a handle, unless its tables are those of a small target.
        #[derive(Clone, Copy, Debug)]
        pub struct SearcherRef(Option<&'static Searcher<'static>>);

        impl SearcherRef {
            /// Refers to `searcher`, if there is one.
            pub const fn new(searcher: Option<&'static Searcher>) -> Self {
                Self(searcher)
            }

            /// The searcher.
            #[inline(always)]
            pub fn get(self) -> Option<&'static Searcher<'static>> {
                self.0
            }
        }
    }
}

/// Finds the matches of one pattern.
pub trait Find {
    /// Whether the engine may find an empty match inside a character, which must not count.
    const MAY_SPLIT: bool;

    /// The leftmost-first match from `at`, which is within the input. With [`Until::First`] the
    /// span means nothing. An iterator has a `memory`.
    fn find(input: &[u8], at: usize, until: Until, memory: Option<&mut Memory>) -> Option<Span>;
}

/// Finds the matches of a set of patterns.
pub trait FindAny {
    /// As for [`Find`].
    const MAY_SPLIT: bool;

    /// As [`Find::find`], for the patterns joined by `|`.
    fn find(input: &[u8], at: usize, until: Until, memory: Option<&mut Memory>) -> Option<Found>;

    /// Notes each pattern that occurs.
    fn census(searcher: SearcherRef, input: &[u8], tally: &Tally);
}

/// Finds the groups of one pattern, or of the first of several that matches.
pub trait Capture {
    /// Whether it must be told where the match starts, rather than where the search does.
    const NEEDS_START: bool;

    /// The groups of the match, of which there are `N`. `end` is that of the match, if it was found first.
    fn capture<const N: usize>(input: &[u8], at: usize, end: usize) -> Option<Groups<N>>;
}

/// Stands in for the [`Capture`] of a pattern that has no groups.
#[derive(Debug)]
pub enum NoGroups {}

impl Capture for NoGroups {
    const NEEDS_START: bool = false;

    fn capture<const N: usize>(_: &[u8], _: usize, _: usize) -> Option<Groups<N>> {
        None
    }
}

#[inline(always)]
fn search<F: Find>(
    input: &[u8],
    at: usize,
    until: Until,
    memory: Option<&mut Memory>,
) -> Option<Span> {
    if F::MAY_SPLIT {
        let own = &mut Memory::default();
        let memory = memory.unwrap_or(own);
        whole_chars(
            input,
            at,
            #[inline(always)]
            |at| F::find(input, at, Until::Last, Some(memory)),
        )
    } else if at <= input.len() {
        F::find(input, at, until, memory)
    } else {
        None
    }
}

/// Whether there is a match from `at`.
pub fn is_match<F: Find>(_: SearcherRef, input: &[u8], at: usize) -> bool {
    search::<F>(input, at, Until::First, None).is_some()
}

/// Where a search from `at` first knows that there is a match.
pub fn first_end<F: Find>(_: SearcherRef, input: &[u8], at: usize) -> Option<usize> {
    Some(search::<F>(input, at, Until::First, None)?.end)
}

/// The leftmost-first match from `at`.
#[inline]
pub fn find<F: Find>(
    _: SearcherRef,
    input: &[u8],
    at: usize,
    memory: Option<&mut Memory>,
) -> Option<Span> {
    search::<F>(input, at, Until::Last, memory)
}

/// [`is_match`] for a set.
pub fn is_any_match<F: FindAny>(searcher: SearcherRef, input: &[u8], at: usize) -> bool {
    if F::MAY_SPLIT {
        return find_any::<F>(searcher, input, at, Some(&mut Memory::default())).is_some();
    }
    at <= input.len() && F::find(input, at, Until::First, None).is_some()
}

/// [`find`] for a set.
#[inline(never)]
pub fn find_any<F: FindAny>(
    _: SearcherRef,
    input: &[u8],
    at: usize,
    mut memory: Option<&mut Memory>,
) -> Option<Found> {
    if !F::MAY_SPLIT {
        return input.get(at..).and_then(|_| F::find(input, at, Until::Last, memory));
    }
    let (own, mut rule) = (&mut Memory::default(), 0);
    let span = whole_chars(input, at, |at| {
        let found = F::find(input, at, Until::Last, memory.as_deref_mut().or(Some(own)))?;
        rule = found.rule;
        Some(found.span)
    })?;
    Some(Found { span, rule })
}

/// [`find`], with the groups.
#[inline]
pub fn find_groups<F: Find, C: Capture, const N: usize>(
    searcher: SearcherRef,
    input: &[u8],
    at: usize,
    memory: Option<&mut Memory>,
) -> Option<Groups<N>> {
    input.get(at..)?;
    let span = if C::NEEDS_START {
        find::<F>(searcher, input, at, memory)?
    } else {
        Span { start: at, end: at }
    };
    C::capture(input, span.start, span.end)
}

if_small! {
    {
        /// Hiding the value keeps the optimiser from linking `memset`, which is larger than a kernel.
        #[inline(always)]
        fn unset<const WORDS: usize>() -> [usize; WORDS] {
            [core::hint::black_box(UNSET); WORDS]
        }
    } else {
        #[inline(always)]
        fn unset<const WORDS: usize>() -> [usize; WORDS] {
            [UNSET; WORDS]
        }
    }
}

/// Gives `engine` the number of slots and `WORDS` of scratch, and reads the groups from there.
#[inline(always)]
pub fn groups<const N: usize, const WORDS: usize>(
    engine: impl FnOnce(usize, &mut [usize]) -> Label,
) -> Option<Groups<N>> {
    let mut scratch = unset::<WORDS>();
    let rule = engine(2 * N + 2, &mut scratch).checked_sub(1)?;
    let span = |number: usize| {
        Some(Span { start: *scratch.get(2 * number)?, end: *scratch.get(2 * number + 1)? })
    };
    let whole = span(0)?;
    let mut inner = [whole; N];
    for (index, group) in inner.iter_mut().enumerate() {
        *group = span(index + 1)?;
    }
    Some(Groups { rule, whole, inner })
}

/// [`groups`] where each alternative of the pattern is a rule that numbers its own groups from 1, and has
/// at most `M`. Those of rule `r` are the pattern's from `bounds[r]` to `bounds[r + 1]`.
#[inline(always)]
pub fn spread<const N: usize, const M: usize>(
    own: Option<Groups<M>>,
    bounds: &[u32],
) -> Option<Groups<N>> {
    let Groups { rule, whole, inner } = own?;
    let mut all = Groups { rule: 0, whole, inner: [Span { start: UNSET, end: UNSET }; N] };
    let &[first, end, ..] = bounds.get(rule..)? else { return None };
    for (place, group) in all.inner.get_mut(first as usize..end as usize)?.iter_mut().zip(inner) {
        *place = group;
    }
    Some(all)
}

/// The groups of a pattern in which each spans the whole match.
#[inline(always)]
pub fn all_of<const N: usize>(start: usize, end: usize) -> Option<Groups<N>> {
    Some(Groups::of_whole(Span { start, end }))
}
