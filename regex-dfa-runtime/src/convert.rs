//! From part of the input to a field of a derived type.

use core::ops::Range;
use core::str::FromStr;

use crate::Haystack;

/// The part of the input that a group or a token matched. Each method gives `None` if it does not
/// convert.
#[derive(Debug)]
pub struct Piece<'h, H: ?Sized> {
    pub(crate) input: &'h H,
    pub(crate) span: Range<usize>,
}

impl<'h, H: Haystack + ?Sized> Piece<'h, H> {
    /// Borrows the piece as `&str` or `&[u8]`.
    #[inline]
    pub fn borrow<B: Borrowed<'h>>(self) -> Option<B> {
        B::from_piece(self)
    }

    /// Converts the piece through `FromStr`.
    #[inline]
    pub fn parse<T: FromStr>(self) -> Option<T> {
        self.borrow::<&str>()?.parse().ok()
    }

    /// Converts the piece through the user's function.
    #[inline]
    pub fn convert<B: Borrowed<'h>, R: Converted<T>, T>(
        self,
        function: impl FnOnce(B) -> R,
    ) -> Option<T> {
        function(self.borrow()?).into_field()
    }
}

/// What a field may borrow from the input.
#[diagnostic::on_unimplemented(
    message = "the input cannot be borrowed as `{Self}`",
    note = "use `&str` or `&[u8]`"
)]
pub trait Borrowed<'h>: Sized {
    fn from_piece<H: Haystack + ?Sized>(piece: Piece<'h, H>) -> Option<Self>;
}

impl<'a, 'h: 'a> Borrowed<'h> for &'a str {
    #[inline]
    fn from_piece<H: Haystack + ?Sized>(piece: Piece<'h, H>) -> Option<Self> {
        piece.input.text(piece.span)
    }
}

impl<'a, 'h: 'a> Borrowed<'h> for &'a [u8] {
    #[inline]
    fn from_piece<H: Haystack + ?Sized>(piece: Piece<'h, H>) -> Option<Self> {
        piece.input.as_ref().get(piece.span)
    }
}

/// What a conversion function may return for a field of type `T`.
#[diagnostic::on_unimplemented(
    message = "the conversion function returns `{Self}`, but the field needs a `{T}` from it",
    note = "return `{T}`, `Option<{T}>` or `Result<{T}, _>`"
)]
pub trait Converted<T> {
    fn into_field(self) -> Option<T>;
}

impl<T> Converted<T> for T {
    #[inline]
    fn into_field(self) -> Option<T> {
        Some(self)
    }
}

impl<T> Converted<T> for Option<T> {
    #[inline]
    fn into_field(self) -> Option<T> {
        self
    }
}

impl<T, E> Converted<T> for Result<T, E> {
    #[inline]
    fn into_field(self) -> Option<T> {
        self.ok()
    }
}
