//! The handle that `regex!` gives.

mod captures;
mod found;
mod iter;
mod replace;
mod template;

use core::fmt;
use core::iter::FusedIterator;

pub use captures::{Captures, SubCaptureMatches};
pub use found::Match;
pub(crate) use iter::Progress;
#[cfg(feature = "alloc")]
pub(crate) use iter::Resume;
pub use iter::{CaptureMatches, Matches, Split, SplitN};
pub use replace::{NoExpand, Replacer};
#[cfg(feature = "alloc")]
pub(crate) use replace::{collect_replaced, replace_each};
#[cfg(feature = "alloc")]
pub(crate) use template::{as_fixed, fill_in};

use regex_dfa_kernels::engine::{
    self, Capture, Find, Groups, Memory, Searcher, SearcherRef, Span, handle,
};

use crate::Haystack;

/// A pattern's function that finds a match, with the searcher to give it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FindFn {
    pub(crate) searcher: SearcherRef,
    pub(crate) find: fn(SearcherRef, &[u8], usize, Option<&mut Memory>) -> Option<Span>,
}

impl FindFn {
    #[inline(always)]
    pub(crate) fn find(self, input: &[u8], at: usize, memory: Option<&mut Memory>) -> Option<Span> {
        (self.find)(self.searcher, input, at, memory)
    }
}

/// A pattern's functions that find a match, without and with its groups.
#[derive(Clone, Copy, Debug)]
struct CapturesFn<const GROUPS: usize> {
    finder: FindFn,
    capture: fn(SearcherRef, &[u8], usize, Option<&mut Memory>) -> Option<Groups<GROUPS>>,
}

impl<const GROUPS: usize> CapturesFn<GROUPS> {
    /// The groups of the first match from `at`.
    #[inline(always)]
    fn groups(
        &self,
        input: &[u8],
        at: usize,
        memory: Option<&mut Memory>,
    ) -> Option<Groups<GROUPS>> {
        if GROUPS > 0 {
            return (self.capture)(self.finder.searcher, input, at, memory);
        }
        Some(Groups::of_whole(self.finder.find(input, at, memory)?))
    }
}

/// The name of each group from number 1. The list may end after the last group that has a name.
pub(crate) type Names = &'static [Option<&'static str>];

pub(crate) fn group_name<'a>(names: &[Option<&'a str>], number: usize) -> Option<&'a str> {
    *names.get(number.checked_sub(1)?)?
}

#[inline]
pub(crate) fn group_number(names: Names, name: &str) -> Option<usize> {
    Some(1 + names.iter().position(|known| *known == Some(name))?)
}

/// A pattern compiled by [`regex!`](crate::regex), with the `regex` crate's methods and results.
///
/// `GROUPS` is the number of capture groups, the whole match not counted. One search takes time in
/// proportion to the haystack, and stack of a size that is fixed at compile time.
///
/// ```
/// use regex_dfa_runtime::{Regex, regex};
///
/// static WORD: Regex = regex!(r"\b\w+\b");
/// static DATE: Regex<3> = regex!(r"(?<year>\d{4})-(\d\d)-(\d\d)");
///
/// assert_eq!(WORD.find_iter("один, two").count(), 2);
/// assert_eq!(&DATE.captures("on 2024-05-17").unwrap()["year"], "2024");
/// ```
pub struct Regex<const GROUPS: usize = 0, H: ?Sized = str> {
    pattern: &'static str,
    names: Names,
    table_bytes: usize,
    stack_words: usize,
    is_match: fn(SearcherRef, &[u8], usize) -> bool,
    finders: CapturesFn<GROUPS>,
    haystack: core::marker::PhantomData<fn(&H)>,
}

impl<const GROUPS: usize, H: Haystack + ?Sized> Regex<GROUPS, H> {
    #[doc(hidden)]
    pub const fn __hosted<const WORDS: usize>(
        searcher: &'static Searcher,
        pattern: &'static str,
        names: Names,
        table_bytes: usize,
        stack_words: usize,
    ) -> Self {
        let finder = FindFn { searcher: SearcherRef::new(Some(searcher)), find: handle::find };
        let capture =
            if GROUPS == 0 { no_groups::<GROUPS> } else { handle::find_groups::<GROUPS, WORDS> };
        Self {
            pattern,
            names,
            table_bytes,
            stack_words,
            is_match: handle::is_match,
            finders: CapturesFn { finder, capture },
            haystack: core::marker::PhantomData,
        }
    }

    #[doc(hidden)]
    pub const fn __small<F: Find, C: Capture>(
        pattern: &'static str,
        names: Names,
        table_bytes: usize,
        stack_words: usize,
    ) -> Self {
        let finder = FindFn { searcher: SearcherRef::new(None), find: engine::find::<F> };
        // With no groups this is never called, so all such patterns point at one function.
        let capture =
            if GROUPS == 0 { no_groups::<GROUPS> } else { engine::find_groups::<F, C, GROUPS> };
        Self {
            pattern,
            names,
            table_bytes,
            stack_words,
            is_match: engine::is_match::<F>,
            finders: CapturesFn { finder, capture },
            haystack: core::marker::PhantomData,
        }
    }

    /// Whether the pattern occurs anywhere in `haystack`.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::regex!("[0-9]{3}").is_match("error 404"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn is_match(&self, haystack: &H) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// [`is_match`](Self::is_match) from byte `start`; see [`find_at`](Self::find_at).
    ///
    /// ```
    /// let digit = regex_dfa_runtime::regex!("[0-9]");
    /// assert!(digit.is_match_at("a1b", 1) && !digit.is_match_at("a1b", 2));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn is_match_at(&self, haystack: &H, start: usize) -> bool {
        (self.is_match)(self.finders.finder.searcher, haystack.as_ref(), start)
    }

    /// The leftmost match. If several start there, it is the one that the pattern prefers.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex!("sam|samwise").find("I am samwise").unwrap();
    /// assert_eq!((found.range(), found.as_str()), (5..8, "sam"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn find<'h>(&self, haystack: &'h H) -> Option<Match<'h, H>> {
        self.find_at(haystack, 0)
    }

    /// [`find`](Self::find) from byte `start`. Anchors and word boundaries see what comes before
    /// it. Nothing matches from past the end.
    ///
    /// ```
    /// let chew = regex_dfa_runtime::regex!(r"\bchew");
    /// assert!(chew.find(&"eschew"[2..]).is_some());
    /// assert!(chew.find_at("eschew", 2).is_none());
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn find_at<'h>(&self, haystack: &'h H, start: usize) -> Option<Match<'h, H>> {
        Some(Match::new(haystack, self.finders.finder.find(haystack.as_ref(), start, None)?))
    }

    /// Each match that does not overlap the one before.
    ///
    /// ```
    /// let numbers = regex_dfa_runtime::regex!("[0-9]+").find_iter("3 of 12");
    /// assert!(numbers.map(|found| found.as_str()).eq(["3", "12"]));
    /// ```
    #[inline(always)]
    pub fn find_iter<'h>(&self, haystack: &'h H) -> Matches<'h, H> {
        Matches::new(self.finders.finder, haystack)
    }

    /// The parts of `haystack` around the matches.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::regex!(", *").split("a, b,").eq(["a", "b", ""]));
    /// ```
    #[inline(always)]
    pub fn split<'h>(&self, haystack: &'h H) -> Split<'h, H> {
        Split::new(self.finders.finder, haystack)
    }

    /// At most `limit` of the parts around the matches, the last of which is all that is left.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::regex!(" +").splitn("a  b c", 2).eq(["a", "b c"]));
    /// ```
    #[inline(always)]
    pub fn splitn<'h>(&self, haystack: &'h H, limit: usize) -> SplitN<'h, H> {
        SplitN { split: self.split(haystack), limit }
    }

    /// The groups of the match that [`find`](Self::find) gives.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex!(r"(\w+)=(\w+)?").captures("; key=").unwrap();
    /// assert_eq!((&found[1], found.get(2)), ("key", None));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn captures<'h>(&self, haystack: &'h H) -> Option<Captures<'h, GROUPS, H>> {
        self.captures_at(haystack, 0)
    }

    /// The groups of the match that [`find_at`](Self::find_at) gives.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex!("([a-z])[0-9]").captures_at("a1 b2", 1).unwrap();
    /// assert_eq!(&found[1], "b");
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn captures_at<'h>(
        &self,
        haystack: &'h H,
        start: usize,
    ) -> Option<Captures<'h, GROUPS, H>> {
        let groups = self.finders.groups(haystack.as_ref(), start, None)?;
        Some(Captures { haystack, names: self.names, groups })
    }

    /// The groups of each match that [`find_iter`](Self::find_iter) gives.
    ///
    /// ```
    /// let pairs = regex_dfa_runtime::regex!("([a-z])([0-9])").captures_iter("a1 b2");
    /// assert!(pairs.map(|found| found.extract().1).eq([["a", "1"], ["b", "2"]]));
    /// ```
    #[inline(always)]
    pub fn captures_iter<'h>(&self, haystack: &'h H) -> CaptureMatches<'h, GROUPS, H> {
        CaptureMatches {
            finders: self.finders,
            names: self.names,
            haystack,
            progress: Progress::default(),
        }
    }

    /// The number of groups, the whole match included: `GROUPS + 1`.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex!("(a)(?:b)(c)").captures_len(), 3);
    /// ```
    #[must_use]
    pub const fn captures_len(&self) -> usize {
        GROUPS + 1
    }

    /// The name of each group, starting with `None` for the whole match.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::regex!("(?<x>a)(b)").capture_names().eq([None, Some("x"), None]));
    /// ```
    pub fn capture_names(
        &self,
    ) -> impl ExactSizeIterator<Item = Option<&'static str>>
    + FusedIterator
    + Clone
    + fmt::Debug
    + use<GROUPS, H> {
        let names = self.names;
        (0..GROUPS + 1).map(move |number| group_name(names, number))
    }

    /// The pattern.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex!("a+").as_str(), "a+");
    /// ```
    #[must_use]
    pub const fn as_str(&self) -> &'static str {
        self.pattern
    }

    /// The size of the static tables, which is what `max_bytes` limits. The Unicode sets that all
    /// patterns share are not counted.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::regex!("OK", optimize = size).table_bytes() < 100);
    /// ```
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.table_bytes
    }

    /// The most working memory that a call keeps on the stack, which is what `max_stack` limits. The
    /// functions' own frames and the result come on top.
    ///
    /// ```
    /// use regex_dfa_runtime::regex;
    ///
    /// assert_eq!(regex!("[0-9]+").stack_bytes(), 0);
    /// assert!(regex!("a.{20}b", max_stack = 256).stack_bytes() <= 256);
    /// ```
    #[must_use]
    pub const fn stack_bytes(&self) -> usize {
        self.stack_words * size_of::<usize>()
    }
}

/// Stands in for the function that finds groups, where the pattern has none.
fn no_groups<const N: usize>(
    _: SearcherRef,
    _: &[u8],
    _: usize,
    _: Option<&mut Memory>,
) -> Option<Groups<N>> {
    None
}

impl<const GROUPS: usize, H: ?Sized> Clone for Regex<GROUPS, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<const GROUPS: usize, H: ?Sized> Copy for Regex<GROUPS, H> {}

impl<const GROUPS: usize, H: ?Sized> fmt::Debug for Regex<GROUPS, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.pattern).finish()
    }
}

/// The pattern.
impl<const GROUPS: usize, H: ?Sized> fmt::Display for Regex<GROUPS, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.pattern)
    }
}
