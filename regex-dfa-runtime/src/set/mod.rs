//! The handle that `regex_set!` gives.

mod found;
mod matches;

use core::fmt;
use core::marker::PhantomData;

pub use found::{SetFinds, SetMatch};
pub use matches::{SetMatches, SetMatchesIter};

use regex_dfa_kernels::engine::{
    self, FindAny, Found, Memory, Searcher, SearcherRef, Tally, handle,
};

use crate::Haystack;
use crate::regex::Progress;

type FindAnyFn = fn(SearcherRef, &[u8], usize, Option<&mut Memory>) -> Option<Found>;
type CensusFn = fn(SearcherRef, &[u8], &Tally);

/// Patterns compiled by [`regex_set!`](crate::regex_set), which are all looked for in one pass. They
/// are numbered from zero, in the order in which they were written.
///
/// ```
/// use regex_dfa_runtime::{RegexSet, regex_set};
///
/// static UNITS: RegexSet = regex_set!(["[0-9]+px", "[0-9]+", "[a-z]+"]);
///
/// assert!(UNITS.matches("7 em").iter().eq([1, 2]));
/// let found = UNITS.find_iter("12px 7").map(|found| (found.pattern(), found.as_str()));
/// assert!(found.eq([(0, "12px"), (1, "7")]));
/// ```
pub struct RegexSet<H: ?Sized = str> {
    patterns: &'static [&'static str],
    table_bytes: usize,
    stack_words: usize,
    searcher: SearcherRef,
    is_match: fn(SearcherRef, &[u8], usize) -> bool,
    find: FindAnyFn,
    census: CensusFn,
    haystack: PhantomData<fn(&H)>,
}

impl<H: Haystack + ?Sized> RegexSet<H> {
    #[doc(hidden)]
    pub const fn __hosted(
        searcher: &'static Searcher,
        patterns: &'static [&'static str],
        table_bytes: usize,
        stack_words: usize,
    ) -> Self {
        Self {
            patterns,
            table_bytes,
            stack_words,
            searcher: SearcherRef::new(Some(searcher)),
            is_match: handle::is_match,
            find: handle::find_any,
            census: handle::census,
            haystack: PhantomData,
        }
    }

    #[doc(hidden)]
    pub const fn __small<F: FindAny>(
        patterns: &'static [&'static str],
        table_bytes: usize,
        stack_words: usize,
    ) -> Self {
        Self {
            patterns,
            table_bytes,
            stack_words,
            searcher: SearcherRef::new(None),
            is_match: engine::is_any_match::<F>,
            find: engine::find_any::<F>,
            census: F::census,
            haystack: PhantomData,
        }
    }

    /// Whether any pattern occurs in `haystack`.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::regex_set!(["^OK", "[0-9]{3}"]).is_match("error 404"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn is_match(&self, haystack: &H) -> bool {
        (self.is_match)(self.searcher, haystack.as_ref(), 0)
    }

    /// Which patterns occur anywhere in `haystack`. Their matches may overlap.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex_set!(["sam", "frodo", "wise"]).matches("samwise");
    /// assert!(found.iter().eq([0, 2]));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn matches<'h>(&self, haystack: &'h H) -> SetMatches<'h> {
        SetMatches::new(self.searcher, self.census, self.len(), haystack.as_ref())
    }

    /// The match that the patterns would have if they were joined by `|`. It is the leftmost one, and
    /// if several patterns match there, the first of them wins.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex_set!(["wise", "sam", "samwise"]).find("samwise").unwrap();
    /// assert_eq!((found.pattern(), found.range()), (1, 0..3));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn find<'h>(&self, haystack: &'h H) -> Option<SetMatch<'h, H>> {
        self.find_at(haystack, 0)
    }

    /// [`find`](Self::find) from byte `start`. Anchors and word boundaries see what comes before it.
    /// Nothing matches from past the end.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex_set!([r"\bchew", "w"]).find_at("eschew", 2).unwrap();
    /// assert_eq!(found.pattern(), 1);
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn find_at<'h>(&self, haystack: &'h H, start: usize) -> Option<SetMatch<'h, H>> {
        Some(SetMatch::new(haystack, (self.find)(self.searcher, haystack.as_ref(), start, None)?))
    }

    /// Each match that does not overlap the one before.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex_set!(["[0-9]+", "[a-z]+"]).find_iter("3 of 12");
    /// assert!(found.map(|found| found.pattern()).eq([0, 1, 0]));
    /// ```
    #[inline(always)]
    pub fn find_iter<'h>(&self, haystack: &'h H) -> SetFinds<'h, H> {
        SetFinds {
            searcher: self.searcher,
            find: self.find,
            haystack,
            progress: Progress::default(),
        }
    }

    /// The number of patterns.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex_set!(["a", "b"]).len(), 2);
    /// ```
    #[must_use]
    pub const fn len(&self) -> usize {
        self.patterns.len()
    }

    /// Whether there are no patterns, so that nothing matches.
    ///
    /// ```
    /// let none = regex_dfa_runtime::regex_set!([]);
    /// assert!(none.is_empty() && !none.is_match(""));
    /// ```
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    /// The patterns.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex_set!(["a+", "b"]).patterns(), ["a+", "b"]);
    /// ```
    #[must_use]
    pub const fn patterns(&self) -> &'static [&'static str] {
        self.patterns
    }

    /// The size of the static tables; see [`Regex::table_bytes`](crate::Regex::table_bytes).
    ///
    /// ```
    /// assert!(regex_dfa_runtime::regex_set!(["OK", "ERROR"], optimize = size).table_bytes() < 500);
    /// ```
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.table_bytes
    }

    /// The most working memory that a call keeps on the stack; see
    /// [`Regex::stack_bytes`](crate::Regex::stack_bytes).
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex_set!(["OK", "ERROR"]).stack_bytes(), 0);
    /// ```
    #[must_use]
    pub const fn stack_bytes(&self) -> usize {
        self.stack_words * size_of::<usize>()
    }
}

impl<H: ?Sized> Clone for RegexSet<H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: ?Sized> Copy for RegexSet<H> {}

impl<H: ?Sized> fmt::Debug for RegexSet<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RegexSet").field(&self.patterns).finish()
    }
}
