//! The groups of one match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, Range};

use super::Match;
use super::found::Quoted;
use super::spans::Spans;
use crate::Haystack;
use crate::regex::{Names, fill_in, group_name, group_number};

/// What a pattern knows of its groups.
pub(super) struct GroupInfo {
    pub(super) names: Names,
    /// The number of groups, the whole match included.
    pub(super) len: usize,
    /// How many groups take part in a match, if that is always the same. The whole match is not
    /// counted.
    pub(super) in_every_match: Option<usize>,
}

/// The groups of a match. Number 0 is the whole match.
///
/// ```
/// let found = regex_dfa_runtime::compat::regex!("(?<sign>-)?([0-9]+)").captures("x 42").unwrap();
/// assert_eq!((found.name("sign"), &found[2], found.len()), (None, "42", 3));
/// assert_eq!(found.iter().flatten().count(), 2);
///
/// let mut out = String::new();
/// found.expand("<$sign$2>", &mut out);
/// assert_eq!(out, "<42>");
/// ```
pub struct Captures<'h, H: ?Sized + 'static = str> {
    pub(super) info: &'static GroupInfo,
    pub(super) haystack: &'h H,
    pub(super) spans: Spans,
}

impl<'h, H: Haystack + ?Sized> Captures<'h, H> {
    /// The group with this number, if it took part in the match.
    #[inline]
    #[must_use]
    pub fn get(&self, number: usize) -> Option<Match<'h, H>> {
        Some(Match::new(self.haystack, self.spans.get(number)?))
    }

    /// The whole match.
    #[inline]
    #[must_use]
    pub fn get_match(&self) -> Match<'h, H> {
        Match::new(self.haystack, self.spans.whole)
    }

    /// The group with this name, if it took part in the match.
    #[inline]
    #[must_use]
    pub fn name(&self, name: &str) -> Option<Match<'h, H>> {
        self.get(group_number(self.info.names, name)?)
    }

    /// The number of groups in the pattern, the whole match included.
    #[must_use]
    #[expect(clippy::len_without_is_empty, reason = "there is always the whole match")]
    pub const fn len(&self) -> usize {
        self.info.len
    }

    /// Each group, from number 0.
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h, H> {
        SubCaptureMatches { captures: self, numbers: 0..self.len() }
    }

    /// The whole match, and the groups that took part in it.
    ///
    /// ```
    /// let found = regex_dfa_runtime::compat::regex!("'(.)'|<(.)>").captures("<a>").unwrap();
    /// assert_eq!(found.extract(), ("<a>", ["a"]));
    /// ```
    ///
    /// # Panics
    ///
    /// Unless `N` groups take part in every match of the pattern.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h H, [&'h H; N]) {
        let has_length = self.info.in_every_match == Some(N);
        assert!(has_length, "`extract` needs a pattern with {N} groups in every match");
        let mut parts = self.iter().skip(1).flatten().map(|group| group.0.part());
        let part = |_| parts.next().unwrap_or(self.haystack.part(0..0));
        (self.get_match().0.part(), core::array::from_fn(part))
    }

    /// Appends `template` to `out`, with the groups in place of `$1`, `$name` and `${name}`, and `$` for `$$`.
    pub fn expand(&self, template: &H, out: &mut H::Owned) {
        let part = |number| Some(self.get(number)?.0.part());
        let _ = fill_in(template, self.info.names, part, &mut H::appender(out));
    }
}

/// The text of a group. It panics if the group took no part.
impl<H: Haystack + ?Sized> Index<usize> for Captures<'_, H> {
    type Output = H;

    #[inline]
    #[track_caller]
    fn index(&self, number: usize) -> &H {
        self.get(number).unwrap_or_else(|| panic!("no group at index '{number}'")).0.part()
    }
}

/// The text of a group. It panics if the group took no part.
impl<H: Haystack + ?Sized> Index<&str> for Captures<'_, H> {
    type Output = H;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &H {
        self.name(name).unwrap_or_else(|| panic!("no group named '{name}'")).0.part()
    }
}

impl<H: Haystack + ?Sized> fmt::Debug for Captures<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct Groups<'c, 'h, H: ?Sized + 'static>(&'c Captures<'h, H>);
        impl<H: Haystack + ?Sized> fmt::Debug for Groups<'_, '_, H> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut map = f.debug_map();
                for (number, group) in self.0.iter().enumerate() {
                    match group_name(self.0.info.names, number) {
                        Some(name) => map.key(&format_args!("{number}/{name:?}")),
                        None => map.key(&number),
                    };
                    match group {
                        Some(group) => map.value(&format_args!(
                            "{:?}/{:?}",
                            group.range(),
                            Quoted(group.0.part())
                        )),
                        None => map.value(&group),
                    };
                }
                map.finish()
            }
        }
        f.debug_tuple("Captures").field(&Groups(self)).finish()
    }
}

/// The iterator of [`Captures::iter`].
#[derive(Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct SubCaptureMatches<'c, 'h, H: Haystack + ?Sized = str> {
    captures: &'c Captures<'h, H>,
    numbers: Range<usize>,
}

impl<'h, H: Haystack + ?Sized> Iterator for SubCaptureMatches<'_, 'h, H> {
    type Item = Option<Match<'h, H>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.numbers.next().map(|number| self.captures.get(number))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl<H: Haystack + ?Sized> Clone for SubCaptureMatches<'_, '_, H> {
    fn clone(&self) -> Self {
        Self { captures: self.captures, numbers: self.numbers.clone() }
    }
}

impl<H: Haystack + ?Sized> ExactSizeIterator for SubCaptureMatches<'_, '_, H> {}
impl<H: Haystack + ?Sized> FusedIterator for SubCaptureMatches<'_, '_, H> {}

/// Where the groups of the last match that was read into it are.
///
/// ```
/// let pair = regex_dfa_runtime::compat::regex!("([a-z])([0-9])?");
/// let mut locations = pair.capture_locations();
/// pair.captures_read(&mut locations, "-a").unwrap();
/// assert_eq!((locations.get(1), locations.get(2), locations.len()), (Some((1, 2)), None, 3));
/// ```
#[derive(Clone, Debug)]
pub struct CaptureLocations {
    pub(super) spans: Option<Spans>,
    pub(super) len: usize,
}

impl CaptureLocations {
    /// The start and end of a group, if the last search matched and the group took part.
    #[inline]
    #[must_use]
    pub fn get(&self, number: usize) -> Option<(usize, usize)> {
        self.spans.as_ref()?.get(number).map(|span| (span.start, span.end))
    }

    /// The number of groups in the pattern, the whole match included.
    #[must_use]
    #[expect(clippy::len_without_is_empty, reason = "there is always the whole match")]
    pub fn len(&self) -> usize {
        self.len
    }
}
