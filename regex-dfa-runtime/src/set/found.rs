//! Where the patterns of a set match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, Range};

use regex_dfa_kernels::engine::{Found, SearcherRef};

use super::FindAnyFn;
use crate::regex::Progress;
use crate::{Haystack, Match};

/// A match of a set, and which pattern matched. It dereferences to a [`Match`].
///
/// ```
/// let found = regex_dfa_runtime::regex_set!(["[0-9]+", "[a-z]+"]).find("- em").unwrap();
/// assert_eq!((found.pattern(), found.start(), found.as_str()), (1, 2, "em"));
/// ```
#[derive(PartialEq, Eq)]
pub struct SetMatch<'h, H: ?Sized = str> {
    pattern: usize,
    found: Match<'h, H>,
}

impl<'h, H: Haystack + ?Sized> SetMatch<'h, H> {
    #[inline]
    pub(super) fn new(haystack: &'h H, Found { span, rule }: Found) -> Self {
        Self { pattern: rule, found: Match::new(haystack, span) }
    }

    /// The number of the pattern.
    ///
    /// ```
    /// let set = regex_dfa_runtime::regex_set!(["a", "b+"]);
    /// assert_eq!(set.patterns()[set.find("bb").unwrap().pattern()], "b+");
    /// ```
    #[inline]
    #[must_use]
    pub const fn pattern(&self) -> usize {
        self.pattern
    }
}

impl<'h, H: ?Sized> Deref for SetMatch<'h, H> {
    type Target = Match<'h, H>;

    fn deref(&self) -> &Self::Target {
        &self.found
    }
}

impl<'h, H: ?Sized> From<SetMatch<'h, H>> for Match<'h, H> {
    fn from(found: SetMatch<'h, H>) -> Self {
        found.found
    }
}

impl<H: Haystack + ?Sized> From<SetMatch<'_, H>> for Range<usize> {
    fn from(found: SetMatch<'_, H>) -> Self {
        found.range()
    }
}

impl<H: ?Sized> Clone for SetMatch<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: ?Sized> Copy for SetMatch<'_, H> {}

impl<H: Haystack + ?Sized> fmt::Debug for SetMatch<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SetMatch").field(&self.pattern).field(&self.found).finish()
    }
}

/// The iterator of [`RegexSet::find_iter`](super::RegexSet::find_iter).
#[derive(Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct SetFinds<'h, H: ?Sized = str> {
    pub(super) searcher: SearcherRef,
    pub(super) find: FindAnyFn,
    pub(super) haystack: &'h H,
    pub(super) progress: Progress,
}

impl<'h, H: Haystack + ?Sized> Iterator for SetFinds<'h, H> {
    type Item = SetMatch<'h, H>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { searcher, find, haystack, .. } = *self;
        let found = self.progress.next(
            |at, memory| find(searcher, haystack.as_ref(), at, Some(memory)),
            |found| found.span,
        )?;
        Some(SetMatch::new(haystack, found))
    }
}

impl<H: Haystack + ?Sized> FusedIterator for SetFinds<'_, H> {}

impl<H: ?Sized> Clone for SetFinds<'_, H> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}
