//! Which patterns of a set occur.

use core::fmt;
use core::iter::FusedIterator;

use regex_dfa_kernels::engine::{SearcherRef, Tally};

use super::CensusFn;

/// The result of [`RegexSet::matches`](super::RegexSet::matches).
///
/// With no heap and no count in its type, this holds the answers for only one block of patterns:
/// 4,096, or 128 on a small target. A question about another block searches the haystack again,
/// unless that block is known to have no match. That is why it borrows the haystack, and why a
/// larger set is best gone through in order.
///
/// ```
/// let found = regex_dfa_runtime::regex_set!(["[0-9]%", "full$", "(?i)WARN"]).matches("warn: full");
/// assert!(found.matched(1) && !found.matched(0) && found.matched_any() && !found.matched_all());
/// assert_eq!(Vec::from_iter(found), [1, 2]);
/// ```
#[derive(Clone)]
pub struct SetMatches<'h> {
    searcher: SearcherRef,
    census: CensusFn,
    len: usize,
    input: &'h [u8],
    tally: Tally,
}

impl<'h> SetMatches<'h> {
    #[inline(always)]
    pub(super) fn new(
        searcher: SearcherRef,
        census: CensusFn,
        len: usize,
        input: &'h [u8],
    ) -> Self {
        let matches = Self { searcher, census, len, input, tally: Tally::around(0) };
        census(searcher, input, &matches.tally);
        matches
    }

    /// The lowest number in `start..end` of a pattern that occurs.
    #[inline]
    fn first_in(&self, start: usize, end: usize) -> Option<usize> {
        if start >= end.min(self.len) {
            return None;
        }
        let found = self.tally.first_from(start, end).or_else(|| {
            self.tally.move_to(start);
            (self.census)(self.searcher, self.input, &self.tally);
            self.tally.first_from(start, end)
        });
        found.filter(|&pattern| pattern < end)
    }

    /// Whether the pattern with this number occurs. It is false if there is no such pattern.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex_set!(["a", "b"]).matches("b");
    /// assert_eq!([0, 1, 2].map(|pattern| found.matched(pattern)), [false, true, false]);
    /// ```
    #[inline]
    #[must_use]
    pub fn matched(&self, pattern: usize) -> bool {
        self.first_in(pattern, pattern.saturating_add(1)).is_some()
    }

    /// Whether any pattern occurs.
    ///
    /// ```
    /// assert!(!regex_dfa_runtime::regex_set!(["a", "b"]).matches("c").matched_any());
    /// ```
    #[inline]
    #[must_use]
    pub fn matched_any(&self) -> bool {
        self.first_in(0, self.len).is_some()
    }

    /// Whether every pattern occurs.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::regex_set!(["a", "b"]).matches("ba").matched_all());
    /// ```
    #[must_use]
    pub fn matched_all(&self) -> bool {
        (0..self.len).all(|pattern| self.matched(pattern))
    }

    /// The number of patterns in the set, whether they occur or not.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex_set!(["a", "b"]).matches("b").len(), 2);
    /// ```
    #[must_use]
    #[expect(clippy::len_without_is_empty, reason = "it would be taken for `!matched_any()`")]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// The number of each pattern that occurs, from the lowest.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::regex_set!(["a", "b", "c"]).matches("ca").iter().eq([0, 2]));
    /// ```
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<&Self> {
        SetMatchesIter { matches: self, next: 0 }
    }
}

impl fmt::Debug for SetMatches<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

/// The numbers of the patterns that occur. `M` is a [`SetMatches`], or a reference to one.
#[derive(Clone, Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct SetMatchesIter<M> {
    matches: M,
    next: usize,
}

impl SetMatches<'_> {
    /// One step of an iterator that has yet to look at the patterns from `next` on.
    #[inline]
    fn advance(&self, next: &mut usize) -> Option<usize> {
        let found = self.first_in(*next, self.len);
        *next = found.map_or(self.len, |pattern| pattern + 1);
        found
    }
}

impl Iterator for SetMatchesIter<&SetMatches<'_>> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.matches.advance(&mut self.next)
    }
}

impl Iterator for SetMatchesIter<SetMatches<'_>> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.matches.advance(&mut self.next)
    }
}

impl<M> FusedIterator for SetMatchesIter<M> where Self: Iterator {}

impl IntoIterator for &SetMatches<'_> {
    type Item = usize;
    type IntoIter = SetMatchesIter<Self>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for SetMatches<'_> {
    type Item = usize;
    type IntoIter = SetMatchesIter<Self>;

    fn into_iter(self) -> Self::IntoIter {
        SetMatchesIter { matches: self, next: 0 }
    }
}
