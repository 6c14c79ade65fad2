//! One match.

use core::fmt;
use core::ops::Range;

use crate::Haystack;
use crate::engine::Span;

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
    pub(super) fn new(haystack: &'h H, span: Span) -> Self {
        Self { span, haystack }
    }

    #[inline]
    pub(super) fn part(&self) -> &'h H {
        self.haystack.part(self.range())
    }

    /// The offset of its first byte.
    #[inline]
    #[must_use]
    pub const fn start(&self) -> usize {
        self.span.start
    }

    /// The offset after its last byte.
    #[inline]
    #[must_use]
    pub const fn end(&self) -> usize {
        self.span.end
    }

    /// `start()..end()`.
    #[inline]
    #[must_use]
    pub const fn range(&self) -> Range<usize> {
        self.span.start..self.span.end
    }

    /// Its length in bytes.
    #[inline]
    #[must_use]
    pub const fn len(&self) -> usize {
        self.span.end.wrapping_sub(self.span.start)
    }

    /// Whether its length is zero.
    #[inline]
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<'h> Match<'h, str> {
    /// The text that matched.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'h str {
        self.part()
    }
}

impl<'h> Match<'h, [u8]> {
    /// The bytes that matched.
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
