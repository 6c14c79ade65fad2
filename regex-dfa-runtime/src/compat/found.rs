//! One match.

use core::fmt::{self, Write};
use core::ops::Range;

use regex_dfa_kernels::engine::Span;

use crate::Haystack;

/// A match or a group: where it is, and its text.
///
/// ```
/// let found = regex_dfa_runtime::compat::regex!("[0-9]+").find("a 42").unwrap();
/// assert_eq!((found.start(), found.end(), found.as_str()), (2, 4, "42"));
/// assert_eq!(format!("{found:?}"), r#"Match { start: 2, end: 4, string: "42" }"#);
/// ```
#[derive(PartialEq, Eq)]
pub struct Match<'h, H: ?Sized = str>(pub(super) crate::Match<'h, H>);

impl<'h, H: Haystack + ?Sized> Match<'h, H> {
    #[inline]
    pub(super) fn new(haystack: &'h H, span: Span) -> Self {
        Self(crate::Match::new(haystack, span))
    }

    /// The offset of the first byte of the match.
    #[inline]
    #[must_use]
    pub const fn start(&self) -> usize {
        self.0.start()
    }

    /// The offset just after the last byte of the match.
    #[inline]
    #[must_use]
    pub const fn end(&self) -> usize {
        self.0.end()
    }

    /// `start()..end()`.
    #[inline]
    #[must_use]
    pub const fn range(&self) -> Range<usize> {
        self.0.range()
    }

    /// The length of the match in bytes.
    #[inline]
    #[must_use]
    pub const fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether the match has no bytes.
    #[inline]
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<'h> Match<'h, str> {
    /// The text that matched.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'h str {
        self.0.part()
    }
}

impl<'h> Match<'h, [u8]> {
    /// The bytes that matched.
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.0.part()
    }
}

impl<H: ?Sized> Clone for Match<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: ?Sized> Copy for Match<'_, H> {}

/// Shows text or bytes as a string literal.
pub(super) struct Quoted<'h, H: ?Sized>(pub(super) &'h H);

impl<H: Haystack + ?Sized> fmt::Debug for Quoted<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if H::IS_TEXT {
            return self.0.fmt(f);
        }
        f.write_char('"')?;
        for chunk in self.0.as_ref().utf8_chunks() {
            for c in chunk.valid().chars() {
                if c.is_ascii_control() && !"\0\t\n\r".contains(c) {
                    write!(f, r"\x{:02x}", u32::from(c))?;
                } else {
                    write!(f, "{}", c.escape_debug())?;
                }
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, r"\x{byte:02x}"))?;
        }
        f.write_char('"')
    }
}

impl<H: Haystack + ?Sized> fmt::Debug for Match<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("start", &self.start())
            .field("end", &self.end())
            .field(if H::IS_TEXT { "string" } else { "bytes" }, &Quoted(self.0.part()))
            .finish()
    }
}

impl<'h> From<Match<'h, str>> for &'h str {
    fn from(found: Match<'h, str>) -> Self {
        found.as_str()
    }
}

impl<'h> From<Match<'h, [u8]>> for &'h [u8] {
    fn from(found: Match<'h, [u8]>) -> Self {
        found.as_bytes()
    }
}

impl<H: Haystack + ?Sized> From<Match<'_, H>> for Range<usize> {
    fn from(found: Match<'_, H>) -> Self {
        found.range()
    }
}
