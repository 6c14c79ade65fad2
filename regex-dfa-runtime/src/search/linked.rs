//! The kernels as an expansion links them: compiled for one table, with their scratch on the stack.

use core::marker::PhantomData;

use super::{Capturer, Searcher, Span};
use crate::table::{Compiled, UNSET, Until};
use crate::vector::Window;

/// The tables `F` and `C`, for finding and for capturing, and the words of scratch that each needs.
#[derive(Debug)]
pub struct Linked<F, C, const FIND_WORDS: usize, const CAPTURE_WORDS: usize>(PhantomData<(F, C)>);

/// The groups of a match.
#[derive(Clone, Copy, Debug)]
pub struct Groups<const N: usize> {
    /// Which of several patterns matched.
    pub rule: usize,
    pub(crate) whole: Span,
    pub(crate) inner: [Span; N],
}

impl<const N: usize> Groups<N> {
    /// Group `number`, if it took part.
    #[inline]
    pub(crate) fn get(&self, number: usize) -> Option<Span> {
        match number.checked_sub(1) {
            None => Some(self.whole),
            Some(index) => self.inner.get(index).copied().filter(|span| span.start != UNSET),
        }
    }
}

impl<F: Compiled, C: Compiled, const FIND_WORDS: usize, const CAPTURE_WORDS: usize>
    Linked<F, C, FIND_WORDS, CAPTURE_WORDS>
{
    const SEARCHER: &'static Searcher<'static> = &Searcher::new(F::TABLE);
    const CAPTURER: &'static Capturer<'static> = &Capturer::new(C::TABLE);
    pub(crate) const TABLE_BYTES: usize = F::TABLE.len() + C::TABLE.len();

    pub(crate) fn is_match(input: &[u8], at: usize) -> bool {
        let window = &mut Window::default();
        Self::SEARCHER.find(input, at, Until::First, window, &mut [UNSET; FIND_WORDS]).is_some()
    }

    #[inline]
    pub(crate) fn find(input: &[u8], at: usize, window: &mut Window) -> Option<Span> {
        Self::SEARCHER.find(input, at, Until::Last, window, &mut [UNSET; FIND_WORDS])
    }

    #[inline]
    pub(crate) fn captures<const N: usize>(
        input: &[u8],
        at: usize,
        window: &mut Window,
    ) -> Option<Groups<N>> {
        if N == 0 {
            let whole = Self::find(input, at, window)?;
            return Some(Groups { rule: 0, whole, inner: [whole; N] });
        }
        Self::captures_from(
            input,
            Self::SEARCHER.start_of_match(at, || Self::find(input, at, window))?,
        )
    }

    /// The groups of the match that starts at `start`.
    #[inline]
    pub fn captures_from<const N: usize>(input: &[u8], start: usize) -> Option<Groups<N>> {
        let (mut inner, mut scratch) = ([Span { start, end: start }; N], [UNSET; CAPTURE_WORDS]);
        let (rule, whole) =
            Self::SEARCHER.capture(Self::CAPTURER, input, start, &mut inner, &mut scratch)?;
        Some(Groups { rule, whole, inner })
    }
}
