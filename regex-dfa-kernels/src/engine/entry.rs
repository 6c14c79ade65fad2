//! Where a *handle*, such as a `Regex`, enters the engines.
//!
//! A handle has a function pointer for each question, and a [`SearcherRef`] to pass to it. On a
//! hosted target all handles point to the same functions, and only the searcher differs. The tables
//! of a small target have no header in flash. There an expansion declares types of its own, and
//! implements [`Find`] and [`Capture`] for them with one call each of the engine that the compiler
//! chose. The functions here are generic over those types.

use super::{Found, Groups, Memory, Searcher, Span, Tally, whole_chars};
use crate::kernel::Until;

/// A table that starts a cache line.
#[derive(Debug)]
#[repr(align(64))]
pub struct Aligned<const N: usize>(pub [u8; N]);

if_small! {
    {
        /// An empty stand-in: a small target has no [`Searcher`]s, and no register to spare for
        /// one.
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

    /// The leftmost-first match from `at`, which is within the input. With [`Until::First`] only
    /// the end of the span counts: it is where the engine first knew of a match. An iterator passes
    /// its `memory`.
    fn find(input: &[u8], at: usize, until: Until, memory: Option<&mut Memory>) -> Option<Span>;
}

/// Finds the matches of a set of patterns.
pub trait FindAny {
    /// Whether the engine may find an empty match inside a character, which must not count.
    const MAY_SPLIT: bool;

    /// [`Find::find`] for the patterns joined by `|`. It also tells which pattern matched.
    fn find(input: &[u8], at: usize, until: Until, memory: Option<&mut Memory>) -> Option<Found>;

    /// Notes in `tally` each pattern that occurs.
    fn census(searcher: SearcherRef, input: &[u8], tally: &Tally);
}

/// Finds the groups of one pattern, or of the first of several that matches.
pub trait Capture {
    /// Whether the match must be found first. If not, the engine runs from where the search starts.
    const NEEDS_START: bool;

    /// The `N` groups of the match at `at`. If [`Self::NEEDS_START`], `end` is where the match
    /// ends.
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

/// [`Find::find`] from any offset, which passes over empty matches inside characters.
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
