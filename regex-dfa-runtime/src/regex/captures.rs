//! The groups of one match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, Range};

use regex_dfa_kernels::engine::Groups;

use super::{Match, Names, group_number};
use crate::Haystack;

/// Where each group of a pattern matched. Group 0 is the whole match.
///
/// ```
/// let found = regex_dfa_runtime::regex!(r"(?<volts>\d+)(\.\d+)? V").captures("at 12 V").unwrap();
/// assert_eq!((&found[0], &found["volts"]), ("12 V", "12"));
/// assert_eq!(found.name("volts").unwrap().range(), 3..5);
/// assert!(found.iter().map(|group| group.is_some()).eq([true, true, false]));
/// ```
pub struct Captures<'h, const GROUPS: usize = 0, H: ?Sized = str> {
    pub(super) haystack: &'h H,
    pub(super) names: Names,
    pub(super) groups: Groups<GROUPS>,
}

/// Lets the compiler infer the length of [`Captures::extract`], and refuse any other.
#[diagnostic::on_unimplemented(
    message = "the pattern has {GROUPS} groups, so `extract` gives {GROUPS} parts",
    label = "this takes another number of them"
)]
pub trait HasLength<const GROUPS: usize> {}

impl<const GROUPS: usize> HasLength<GROUPS> for [(); GROUPS] {}

impl<'h, const GROUPS: usize, H: Haystack + ?Sized> Captures<'h, GROUPS, H> {
    /// Group `number`, if there is one and it took part.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex!("(?<x>a)(b)?").captures("-a").unwrap();
    /// assert_eq!((found.get(1).unwrap().as_str(), found.get(2)), ("a", None));
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, number: usize) -> Option<Match<'h, H>> {
        Some(Match::new(self.haystack, self.groups.get(number)?))
    }

    /// The whole match.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex!("(?<x>a)(b)?").captures("-a").unwrap();
    /// assert_eq!(found.get_match().range(), 1..2);
    /// ```
    #[inline]
    #[must_use]
    pub fn get_match(&self) -> Match<'h, H> {
        Match::new(self.haystack, self.groups.whole)
    }

    /// The group called `name`, if there is one and it took part.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex!("(?<x>a)(b)?").captures("-a").unwrap();
    /// assert!(found.name("x").is_some() && found.name("y").is_none());
    /// ```
    #[inline]
    #[must_use]
    pub fn name(&self, name: &str) -> Option<Match<'h, H>> {
        self.get(group_number(self.names, name)?)
    }

    /// The number of groups, the whole match included: `GROUPS + 1`.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex!("(?<x>a)(b)?").captures("-a").unwrap();
    /// assert_eq!(found.len(), 3);
    /// ```
    #[must_use]
    #[expect(clippy::len_without_is_empty, reason = "there is always the whole match")]
    pub const fn len(&self) -> usize {
        GROUPS + 1
    }

    /// Each group in turn, starting with the whole match. A group that took no part gives `None`.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex!("(?<x>a)(b)?").captures("-a").unwrap();
    /// assert_eq!(found.iter().flatten().count(), 2);
    /// ```
    #[inline]
    pub fn iter(&self) -> SubCaptureMatches<'_, 'h, GROUPS, H> {
        SubCaptureMatches { captures: self, numbers: 0..GROUPS + 1 }
    }

    /// The text of the whole match, and of each group. A group that took no part is empty.
    ///
    /// ```
    /// let found = regex_dfa_runtime::regex!(r"(\d+):(\d+)").captures("at 9:30").unwrap();
    /// let (all, [hours, minutes]) = found.extract();
    /// assert_eq!((all, hours, minutes), ("9:30", "9", "30"));
    /// ```
    ///
    /// Any other number of groups does not compile:
    ///
    /// ```compile_fail
    /// let found = regex_dfa_runtime::regex!(r"(\d+):(\d+)").captures("at 9:30").unwrap();
    /// let (_, [hours]) = found.extract();
    /// ```
    #[inline]
    #[must_use]
    pub fn extract<const N: usize>(&self) -> (&'h H, [&'h H; N])
    where
        [(); N]: HasLength<GROUPS>,
    {
        let part =
            |index| self.get(index + 1).map_or(self.haystack.part(0..0), |group| group.part());
        (self.get_match().part(), core::array::from_fn(part))
    }
}

/// # Panics
/// If the group took no part, or there is none. [`Captures::get`] does not panic.
impl<const GROUPS: usize, H: Haystack + ?Sized> Index<usize> for Captures<'_, GROUPS, H> {
    type Output = H;

    #[track_caller]
    fn index(&self, number: usize) -> &H {
        let Some(group) = self.get(number) else { panic!("the match has no group {number}") };
        group.part()
    }
}

/// # Panics
/// If the group took no part, or there is none. [`Captures::name`] does not panic.
impl<const GROUPS: usize, H: Haystack + ?Sized> Index<&str> for Captures<'_, GROUPS, H> {
    type Output = H;

    #[track_caller]
    fn index(&self, name: &str) -> &H {
        let Some(group) = self.name(name) else { panic!("the match has no group {name:?}") };
        group.part()
    }
}

impl<const GROUPS: usize, H: ?Sized> Clone for Captures<'_, GROUPS, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<const GROUPS: usize, H: ?Sized> Copy for Captures<'_, GROUPS, H> {}

impl<const GROUPS: usize, H: Haystack + ?Sized> fmt::Debug for Captures<'_, GROUPS, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter().enumerate()).finish()
    }
}

impl<'c, 'h, const GROUPS: usize, H: Haystack + ?Sized> IntoIterator
    for &'c Captures<'h, GROUPS, H>
{
    type Item = Option<Match<'h, H>>;
    type IntoIter = SubCaptureMatches<'c, 'h, GROUPS, H>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The iterator of [`Captures::iter`].
#[derive(Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct SubCaptureMatches<'c, 'h, const GROUPS: usize = 0, H: Haystack + ?Sized = str> {
    captures: &'c Captures<'h, GROUPS, H>,
    numbers: Range<usize>,
}

impl<'h, const GROUPS: usize, H: Haystack + ?Sized> Iterator
    for SubCaptureMatches<'_, 'h, GROUPS, H>
{
    type Item = Option<Match<'h, H>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.captures.get(self.numbers.next()?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl<const GROUPS: usize, H: Haystack + ?Sized> Clone for SubCaptureMatches<'_, '_, GROUPS, H> {
    fn clone(&self) -> Self {
        Self { numbers: self.numbers.clone(), ..*self }
    }
}

impl<const GROUPS: usize, H: Haystack + ?Sized> ExactSizeIterator
    for SubCaptureMatches<'_, '_, GROUPS, H>
{
}
impl<const GROUPS: usize, H: Haystack + ?Sized> FusedIterator
    for SubCaptureMatches<'_, '_, GROUPS, H>
{
}
