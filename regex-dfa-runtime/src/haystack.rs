//! The two kinds of input.

use core::fmt::Debug;
use core::ops::Range;

/// `str` or `[u8]`. No other type can implement it.
pub trait Haystack: Sealed + AsRef<[u8]> + Debug + Eq + 'static {}

impl Haystack for str {}
impl Haystack for [u8] {}

/// Whether `H` is `str`.
pub const fn is_text<H: Haystack + ?Sized>() -> bool {
    H::IS_TEXT
}

/// What generic code needs of a [`Haystack`]. Other crates cannot name it.
pub trait Sealed: Growable {
    #[doc(hidden)]
    const IS_TEXT: bool;
    /// The part in `range`, or an empty one if there is no such part.
    #[doc(hidden)]
    fn part(&self, range: Range<usize>) -> &Self;
    /// The part in `range`, if it is UTF-8.
    #[doc(hidden)]
    fn text(&self, range: Range<usize>) -> Option<&str>;
}

impl Sealed for str {
    const IS_TEXT: bool = true;

    #[inline]
    fn part(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_default()
    }

    #[inline]
    fn text(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }
}

impl Sealed for [u8] {
    const IS_TEXT: bool = false;

    #[inline]
    fn part(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_default()
    }

    #[inline]
    fn text(&self, range: Range<usize>) -> Option<&str> {
        core::str::from_utf8(self.get(range)?).ok()
    }
}

/// What replacing needs of a [`Haystack`] where there is a heap.
#[cfg(feature = "alloc")]
pub trait Growable: alloc::borrow::ToOwned {
    /// A sink that appends to `owned`, and never fails.
    #[doc(hidden)]
    fn appender(owned: &mut Self::Owned) -> impl FnMut(&Self) -> core::fmt::Result;
}

#[cfg(feature = "alloc")]
impl Growable for str {
    fn appender(owned: &mut Self::Owned) -> impl FnMut(&Self) -> core::fmt::Result {
        |piece| core::fmt::Write::write_str(owned, piece)
    }
}

#[cfg(feature = "alloc")]
impl Growable for [u8] {
    fn appender(owned: &mut Self::Owned) -> impl FnMut(&Self) -> core::fmt::Result {
        |piece| {
            owned.extend_from_slice(piece);
            Ok(())
        }
    }
}

#[cfg(not(feature = "alloc"))]
pub trait Growable {}

#[cfg(not(feature = "alloc"))]
impl<H: ?Sized> Growable for H {}
