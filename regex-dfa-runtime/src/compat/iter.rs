//! The iterators that wrap those of the typed `Regex`. They borrow nothing from the pattern, but
//! have its lifetime `'r`, as those of the `regex` crate do.

use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use super::Match;
use crate::Haystack;
use crate::regex::{self as typed, group_name};

/// Declares an iterator that wraps the one of the same name in `crate::regex`.
macro_rules! wrapper {
    ($(#[$doc:meta])* $name:ident -> $item:ty = $wrap:expr) => {
        $(#[$doc])*
        #[derive(Debug)]
        #[must_use = "an iterator does nothing until it is used"]
        pub struct $name<'r, 'h, H: ?Sized = str>(pub(super) typed::$name<'h, H>, pub(super) PhantomData<&'r ()>);

        impl<'h, H: Haystack + ?Sized> Iterator for $name<'_, 'h, H> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<Self::Item> {
                self.0.next().map($wrap)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl<H: Haystack + ?Sized> FusedIterator for $name<'_, '_, H> {}
    };
}

wrapper! {
    /// The iterator of [`Pattern::find_iter`](super::Pattern::find_iter).
    Matches -> Match<'h, H> = Match
}
wrapper! {
    /// The iterator of [`Pattern::split`](super::Pattern::split).
    Split -> &'h H = core::convert::identity
}
wrapper! {
    /// The iterator of [`Pattern::splitn`](super::Pattern::splitn).
    SplitN -> &'h H = core::convert::identity
}

/// The iterator of [`Pattern::capture_names`](super::Pattern::capture_names).
#[derive(Clone, Debug)]
#[must_use = "an iterator does nothing until it is used"]
pub struct CaptureNames<'r> {
    pub(super) names: &'r [Option<&'r str>],
    pub(super) numbers: Range<usize>,
}

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    fn next(&mut self) -> Option<Self::Item> {
        self.numbers.next().map(|number| group_name(self.names, number))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}
impl FusedIterator for CaptureNames<'_> {}
