//! Going through all the matches in a haystack.

use core::iter::FusedIterator;

use regex_dfa_kernels::engine::{Memory, Span};

use super::{Captures, CapturesFn, FindFn, Match, Names};
use crate::Haystack;

/// What an iterator keeps from one search to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    pub(crate) resume: Resume,
    pub(crate) memory: Memory,
}

/// Where the next search starts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Resume {
    pub(crate) at: usize,
    /// Whether a match ended at `at`, so that an empty one there does not count.
    pub(crate) after_match: bool,
}

impl Progress {
    /// [`Resume::next`], for a `search` that is also given the iterator's memory.
    #[inline(always)]
    pub(crate) fn next<T>(
        &mut self,
        search: impl Fn(usize, &mut Memory) -> Option<T>,
        span: impl Fn(&T) -> Span,
    ) -> Option<T> {
        self.resume.next(
            #[inline(always)]
            |at| search(at, &mut self.memory),
            span,
        )
    }
}

impl Resume {
    /// The next match that `search` finds from here. As in the `regex` crate, an empty match right
    /// after the last one is passed over. `span` tells where a match lies.
    #[inline(always)]
    pub(crate) fn next<T>(
        &mut self,
        mut search: impl FnMut(usize) -> Option<T>,
        span: impl Fn(&T) -> Span,
    ) -> Option<T> {
        loop {
            let Some(found) = search(self.at) else {
                self.at = usize::MAX;
                return None;
            };
            let end = span(&found).end;
            if !(self.after_match && end == self.at) {
                (self.at, self.after_match) = (end, true);
                return Some(found);
            }
            (self.at, self.after_match) = (end + 1, false);
        }
    }
}

/// The iterator of [`Regex::find_iter`](super::Regex::find_iter).
#[derive(Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct Matches<'h, H: ?Sized = str> {
    pub(super) finder: FindFn,
    pub(super) haystack: &'h H,
    pub(super) progress: Progress,
}

impl<'h, H: ?Sized> Matches<'h, H> {
    #[inline(always)]
    pub(crate) fn new(finder: FindFn, haystack: &'h H) -> Self {
        Self { finder, haystack, progress: Progress::default() }
    }
}

impl<'h, H: Haystack + ?Sized> Iterator for Matches<'h, H> {
    type Item = Match<'h, H>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { finder, haystack, .. } = *self;
        let span = self
            .progress
            .next(|at, memory| finder.find(haystack.as_ref(), at, Some(memory)), |span| *span)?;
        Some(Match::new(haystack, span))
    }
}

/// The iterator of [`Regex::captures_iter`](super::Regex::captures_iter).
#[derive(Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct CaptureMatches<'h, const GROUPS: usize = 0, H: ?Sized = str> {
    pub(super) finders: CapturesFn<GROUPS>,
    pub(super) names: Names,
    pub(super) haystack: &'h H,
    pub(super) progress: Progress,
}

impl<'h, const GROUPS: usize, H: Haystack + ?Sized> Iterator for CaptureMatches<'h, GROUPS, H> {
    type Item = Captures<'h, GROUPS, H>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { finders, names, haystack, .. } = *self;
        let groups = self.progress.next(
            |at, memory| finders.groups(haystack.as_ref(), at, Some(memory)),
            |groups| groups.whole,
        )?;
        Some(Captures { haystack, names, groups })
    }
}

/// The iterator of [`Regex::split`](super::Regex::split).
#[derive(Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct Split<'h, H: ?Sized = str> {
    pub(super) matches: Matches<'h, H>,
    /// Where the next part starts, if there is one.
    pub(super) rest: Option<usize>,
}

impl<'h, H: Haystack + ?Sized> Split<'h, H> {
    #[inline(always)]
    pub(crate) fn new(finder: FindFn, haystack: &'h H) -> Self {
        Self { matches: Matches::new(finder, haystack), rest: Some(0) }
    }

    /// The part before `found`, or all that is left.
    #[inline]
    fn before(&mut self, found: Option<Match<'h, H>>) -> Option<&'h H> {
        let haystack = self.matches.haystack;
        let start = core::mem::replace(&mut self.rest, found.map(|found| found.end()))?;
        Some(haystack.part(start..found.map_or(haystack.as_ref().len(), |found| found.start())))
    }
}

impl<'h, H: Haystack + ?Sized> Iterator for Split<'h, H> {
    type Item = &'h H;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let found = self.matches.next();
        self.before(found)
    }
}

/// The iterator of [`Regex::splitn`](super::Regex::splitn).
#[derive(Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct SplitN<'h, H: ?Sized = str> {
    pub(crate) split: Split<'h, H>,
    pub(crate) limit: usize,
}

impl<'h, H: Haystack + ?Sized> Iterator for SplitN<'h, H> {
    type Item = &'h H;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 { self.split.before(None) } else { self.split.next() }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

impl<H: Haystack + ?Sized> FusedIterator for Matches<'_, H> {}
impl<const GROUPS: usize, H: Haystack + ?Sized> FusedIterator for CaptureMatches<'_, GROUPS, H> {}
impl<H: Haystack + ?Sized> FusedIterator for Split<'_, H> {}
impl<H: Haystack + ?Sized> FusedIterator for SplitN<'_, H> {}

// A derived `Clone` would ask for `H: Clone`.
impl<H: ?Sized> Clone for Matches<'_, H> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<const GROUPS: usize, H: ?Sized> Clone for CaptureMatches<'_, GROUPS, H> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<H: ?Sized> Clone for Split<'_, H> {
    fn clone(&self) -> Self {
        Self { matches: self.matches.clone(), ..*self }
    }
}

impl<H: ?Sized> Clone for SplitN<'_, H> {
    fn clone(&self) -> Self {
        Self { split: self.split.clone(), ..*self }
    }
}
