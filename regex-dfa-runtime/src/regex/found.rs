//! One match.

use core::fmt;
use core::ops::Range;

use regex_dfa_kernels::engine::Span;

use crate::Haystack;

/// Where a pattern or one of its groups matched. Offsets count bytes.
///
/// ```
/// let found = regex_dfa_runtime::regex!("[α-ω]+").find("= αβ").unwrap();
/// assert_eq!((found.start(), found.end(), found.len()), (2, 6, 4));
/// assert_eq!(found.as_str(), "αβ");
/// ```
#[derive(PartialEq, Eq)]
pub struct Match<'h, H: ?Sized = str> {
    span: Span,
    haystack: &'h H,
}

impl<'h, H: Haystack + ?Sized> Match<'h, H> {
    #[inline]
    pub(crate) fn new(haystack: &'h H, span: Span) -> Self {
        Self { span, haystack }
    }

    /// The part of the haystack that matched.
    #[inline]
    pub(crate) fn part(&self) -> &'h H {
        self.haystack.part(self.range())
    }

    /// The offset of the first byte of the match.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex!("é").find("-é").unwrap().start(), 1);
    /// ```
    #[inline]
    #[must_use]
    pub const fn start(&self) -> usize {
        self.span.start
    }

    /// The offset just after the last byte of the match.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex!("é").find("-é").unwrap().end(), 3);
    /// ```
    #[inline]
    #[must_use]
    pub const fn end(&self) -> usize {
        self.span.end
    }

    /// `start()..end()`.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex!("é").find("-é").unwrap().range(), 1..3);
    /// ```
    #[inline]
    #[must_use]
    pub const fn range(&self) -> Range<usize> {
        self.span.start..self.span.end
    }

    /// The length of the match in bytes.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex!("é").find("-é").unwrap().len(), 2);
    /// ```
    #[inline]
    #[must_use]
    pub const fn len(&self) -> usize {
        self.span.end.wrapping_sub(self.span.start)
    }

    /// Whether the match has no bytes.
    ///
    /// ```
    /// assert!(regex_dfa_runtime::regex!("a*").find("b").unwrap().is_empty());
    /// ```
    #[inline]
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<'h> Match<'h, str> {
    /// The text that matched.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex!("é").find("-é").unwrap().as_str(), "é");
    /// ```
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'h str {
        self.part()
    }
}

impl<'h> Match<'h, [u8]> {
    /// The bytes that matched.
    ///
    /// ```
    /// let found = regex_dfa_runtime::bytes::regex!("a+").find(b"\xFFaa").unwrap();
    /// assert_eq!(found.as_bytes(), b"aa");
    /// ```
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.part()
    }
}

impl<H: ?Sized> Clone for Match<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: ?Sized> Copy for Match<'_, H> {}

impl<H: Haystack + ?Sized> fmt::Debug for Match<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Match").field(&self.range()).field(&self.part()).finish()
    }
}

impl<'h> From<Match<'h, str>> for &'h str {
    fn from(found: Match<'h, str>) -> Self {
        found.part()
    }
}

impl<'h> From<Match<'h, [u8]>> for &'h [u8] {
    fn from(found: Match<'h, [u8]>) -> Self {
        found.part()
    }
}

impl<H: Haystack + ?Sized> From<Match<'_, H>> for Range<usize> {
    fn from(found: Match<'_, H>) -> Self {
        found.range()
    }
}
