//! The handle that `compat::regex!` gives.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use regex_dfa_kernels::engine::{
    self, Capture, Find, Groups, Memory, Searcher, SearcherRef, Span, handle,
};

use super::captures::GroupInfo;
use super::spans::Spans;
use super::{CaptureLocations, CaptureNames, Captures, Match, Matches, Split, SplitN};
use crate::Haystack;
use crate::regex::{self as typed, FindFn, Names, Progress, Resume};

/// Finds the groups of the next match. It takes a whole step of an iterator, so that the large
/// result is written once, where it stays.
type NextCapturesFn<H> = for<'h> fn(
    &'static Pattern<H>,
    &'h H,
    &mut Resume,
    Option<&mut Memory>,
) -> Option<Captures<'h, H>>;

/// What a [`Regex`](super::Regex) refers to.
///
/// ```
/// use regex_dfa_runtime::compat::regex;
///
/// let pair = regex!(r"(?<key>\w+)=(\w+)");
/// assert_eq!(pair.find("; a=1").unwrap().range(), 2..5);
/// assert_eq!(&pair.captures("a=1").unwrap()["key"], "a");
/// assert_eq!(pair.replace_all("a=1 b=2", "$2=$key"), "1=a 2=b");
/// assert!(pair.split("<a=1>").eq(["<", ">"]));
/// assert_eq!((pair.captures_len(), pair.static_captures_len()), (3, Some(3)));
/// ```
pub struct Pattern<H: ?Sized + 'static = str> {
    text: &'static str,
    groups: GroupInfo,
    searcher: SearcherRef,
    functions: &'static Functions<H>,
}

/// The functions of a [`Pattern`]. Hosted patterns with equally many groups share them.
struct Functions<H: ?Sized + 'static> {
    first_end: fn(SearcherRef, &[u8], usize) -> Option<usize>,
    find: fn(SearcherRef, &[u8], usize, Option<&mut Memory>) -> Option<Span>,
    capture: NextCapturesFn<H>,
}

/// The body of a [`NextCapturesFn`], given the function that finds `N` groups.
#[inline(always)]
fn capture<'h, const N: usize, H: Haystack + ?Sized>(
    pattern: &'static Pattern<H>,
    haystack: &'h H,
    resume: &mut Resume,
    mut memory: Option<&mut Memory>,
    find_groups: impl Fn(SearcherRef, &[u8], usize, Option<&mut Memory>) -> Option<Groups<N>>,
) -> Option<Captures<'h, H>> {
    let search = |at| match N {
        0 => pattern
            .finder()
            .find(haystack.as_ref(), at, memory.as_deref_mut())
            .map(Groups::of_whole),
        _ => find_groups(pattern.searcher, haystack.as_ref(), at, memory.as_deref_mut()),
    };
    let groups = resume.next(search, |groups| groups.whole)?;
    Some(Captures { info: &pattern.groups, haystack, spans: Spans::new(&groups) })
}

impl<H: Haystack + ?Sized> Pattern<H> {
    #[doc(hidden)]
    pub const fn __hosted<const WORDS: usize, const GROUPS: usize>(
        searcher: &'static Searcher,
        text: &'static str,
        names: Names,
        in_every_match: Option<usize>,
    ) -> Self {
        let functions = &Functions {
            first_end: handle::first_end,
            find: handle::find,
            capture: |pattern, haystack, resume, memory| {
                capture(pattern, haystack, resume, memory, handle::find_groups::<GROUPS, WORDS>)
            },
        };
        let searcher = SearcherRef::new(Some(searcher));
        let groups = GroupInfo { names, len: GROUPS + 1, in_every_match };
        Self { text, groups, searcher, functions }
    }

    #[doc(hidden)]
    pub const fn __small<F: Find, C: Capture, const GROUPS: usize>(
        text: &'static str,
        names: Names,
        in_every_match: Option<usize>,
    ) -> Self {
        let functions = &Functions {
            first_end: engine::first_end::<F>,
            find: engine::find::<F>,
            capture: |pattern, haystack, resume, memory| {
                capture(pattern, haystack, resume, memory, engine::find_groups::<F, C, GROUPS>)
            },
        };
        let searcher = SearcherRef::new(None);
        let groups = GroupInfo { names, len: GROUPS + 1, in_every_match };
        Self { text, groups, searcher, functions }
    }

    #[inline(always)]
    fn finder(&self) -> FindFn {
        FindFn { searcher: self.searcher, find: self.functions.find }
    }

    /// The groups of the next match, from where `resume` stands.
    #[inline(always)]
    fn next_captures<'h>(
        &'static self,
        haystack: &'h H,
        resume: &mut Resume,
        memory: Option<&mut Memory>,
    ) -> Option<Captures<'h, H>> {
        (self.functions.capture)(self, haystack, resume, memory)
    }

    /// Whether the pattern occurs anywhere in `haystack`.
    #[inline(always)]
    #[must_use]
    pub fn is_match(&self, haystack: &H) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// [`is_match`](Self::is_match) from byte `start`; see [`find_at`](Self::find_at).
    #[inline(always)]
    #[must_use]
    pub fn is_match_at(&self, haystack: &H, start: usize) -> bool {
        self.shortest_match_at(haystack, start).is_some()
    }

    /// The end of some match: the first that the engine is sure of. It need not be the earliest.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::compat::regex!("a+").shortest_match("aaa"), Some(1));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn shortest_match(&self, haystack: &H) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// [`shortest_match`](Self::shortest_match) from byte `start`; see [`find_at`](Self::find_at).
    #[inline(always)]
    #[must_use]
    pub fn shortest_match_at(&self, haystack: &H, start: usize) -> Option<usize> {
        (self.functions.first_end)(self.searcher, haystack.as_ref(), start)
    }

    /// The leftmost match. If several start there, it is the one that the pattern prefers.
    #[inline(always)]
    #[must_use]
    pub fn find<'h>(&self, haystack: &'h H) -> Option<Match<'h, H>> {
        self.find_at(haystack, 0)
    }

    /// [`find`](Self::find) from byte `start`. Anchors and word boundaries see what comes before
    /// it. Nothing matches from past the end.
    #[inline(always)]
    #[must_use]
    pub fn find_at<'h>(&self, haystack: &'h H, start: usize) -> Option<Match<'h, H>> {
        Some(Match::new(haystack, self.finder().find(haystack.as_ref(), start, None)?))
    }

    /// Each match that does not overlap the one before.
    #[inline(always)]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h H) -> Matches<'r, 'h, H> {
        Matches(typed::Matches::new(self.finder(), haystack), PhantomData)
    }

    /// The parts of `haystack` around the matches.
    #[inline(always)]
    pub fn split<'r, 'h>(&'r self, haystack: &'h H) -> Split<'r, 'h, H> {
        Split(typed::Split::new(self.finder(), haystack), PhantomData)
    }

    /// At most `limit` of the parts around the matches, the last of which is all that is left.
    #[inline(always)]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h H, limit: usize) -> SplitN<'r, 'h, H> {
        SplitN(typed::SplitN { split: self.split(haystack).0, limit }, PhantomData)
    }

    /// The groups of the match that [`find`](Self::find) gives.
    #[inline(always)]
    #[must_use]
    pub fn captures<'h>(&'static self, haystack: &'h H) -> Option<Captures<'h, H>> {
        self.captures_at(haystack, 0)
    }

    /// The groups of the match that [`find_at`](Self::find_at) gives.
    #[inline(always)]
    #[must_use]
    pub fn captures_at<'h>(
        &'static self,
        haystack: &'h H,
        start: usize,
    ) -> Option<Captures<'h, H>> {
        self.next_captures(haystack, &mut Resume { at: start, after_match: false }, None)
    }

    /// The groups of each match that [`find_iter`](Self::find_iter) gives.
    #[inline(always)]
    pub fn captures_iter<'r, 'h>(&'static self, haystack: &'h H) -> CaptureMatches<'r, 'h, H> {
        CaptureMatches {
            pattern: self,
            haystack,
            progress: Progress::default(),
            regex: PhantomData,
        }
    }

    /// Room for [`captures_read`](Self::captures_read) to write this pattern's groups in.
    #[must_use]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations { spans: None, len: self.captures_len() }
    }

    /// [`find`](Self::find), which also writes where the groups are.
    #[inline(always)]
    pub fn captures_read<'h>(
        &'static self,
        locations: &mut CaptureLocations,
        haystack: &'h H,
    ) -> Option<Match<'h, H>> {
        self.captures_read_at(locations, haystack, 0)
    }

    /// [`find_at`](Self::find_at), which also writes where the groups are.
    #[inline(always)]
    pub fn captures_read_at<'h>(
        &'static self,
        locations: &mut CaptureLocations,
        haystack: &'h H,
        start: usize,
    ) -> Option<Match<'h, H>> {
        locations.spans = self.captures_at(haystack, start).map(|found| found.spans);
        Some(Match::new(haystack, locations.spans.as_ref()?.whole))
    }

    /// The number of groups, the whole match included.
    #[must_use]
    pub const fn captures_len(&self) -> usize {
        self.groups.len
    }

    /// The number of groups that take part in a match, the whole match included, if it is always the same.
    #[must_use]
    pub fn static_captures_len(&self) -> Option<usize> {
        Some(self.groups.in_every_match? + 1)
    }

    /// The name of each group, starting with `None` for the whole match.
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames { names: self.groups.names, numbers: 0..self.groups.len }
    }

    /// The pattern, as it was written.
    #[must_use]
    pub const fn as_str(&self) -> &'static str {
        self.text
    }
}

impl<H: ?Sized> fmt::Debug for Pattern<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.text).finish()
    }
}

/// The pattern.
impl<H: ?Sized> fmt::Display for Pattern<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}

/// The iterator of [`Pattern::captures_iter`].
#[derive(Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct CaptureMatches<'r, 'h, H: ?Sized + 'static = str> {
    pattern: &'static Pattern<H>,
    haystack: &'h H,
    progress: Progress,
    regex: PhantomData<&'r ()>,
}

impl<'h, H: Haystack + ?Sized> Iterator for CaptureMatches<'_, 'h, H> {
    type Item = Captures<'h, H>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let Progress { resume, memory } = &mut self.progress;
        self.pattern.next_captures(self.haystack, resume, Some(memory))
    }
}

impl<H: Haystack + ?Sized> FusedIterator for CaptureMatches<'_, '_, H> {}
