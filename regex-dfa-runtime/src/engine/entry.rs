//! Where an expansion enters the engines. Each function here is compiled for one table, whose header
//! is read while Rust compiles, and keeps its scratch on the stack.

use core::marker::PhantomData;

use regex_dfa_format::tables::{Capturer, Tokenizer};

use super::{Groups, Searcher, Span, Token, capture, token};
use crate::kernel::{Candidates, UNSET, Until};

/// Implemented by each expansion for a type of its own, to name its table.
pub trait Compiled {
    /// The table.
    const TABLE: &'static [u8];
}

/// The tables `F` and `C`, for finding and for capturing, and the words of scratch that each needs.
#[derive(Debug)]
pub struct RegexEntry<F, C, const FIND_WORDS: usize, const CAPTURE_WORDS: usize>(
    PhantomData<(F, C)>,
);

impl<F: Compiled, C: Compiled, const FIND_WORDS: usize, const CAPTURE_WORDS: usize>
    RegexEntry<F, C, FIND_WORDS, CAPTURE_WORDS>
{
    const SEARCHER: &'static Searcher<'static> = &Searcher::new(F::TABLE);
    pub(crate) const TABLE_BYTES: usize = F::TABLE.len() + C::TABLE.len();

    pub(crate) fn is_match(input: &[u8], at: usize) -> bool {
        let candidates = &mut Candidates::default();
        Self::SEARCHER.find(input, at, Until::First, candidates, &mut [UNSET; FIND_WORDS]).is_some()
    }

    #[inline]
    pub(crate) fn find(input: &[u8], at: usize, candidates: &mut Candidates) -> Option<Span> {
        Self::SEARCHER.find(input, at, Until::Last, candidates, &mut [UNSET; FIND_WORDS])
    }

    #[inline]
    pub(crate) fn captures<const N: usize>(
        input: &[u8],
        at: usize,
        candidates: &mut Candidates,
    ) -> Option<Groups<N>> {
        if N == 0 {
            let whole = Self::find(input, at, candidates)?;
            return Some(Groups { rule: 0, whole, inner: [whole; N] });
        }
        let start = if const { Self::SEARCHER.is_anchored() } {
            at
        } else {
            Self::find(input, at, candidates)?.start
        };
        groups_from::<N, CAPTURE_WORDS>(
            const { &Capturer::beside(F::TABLE, C::TABLE) },
            input,
            start,
        )
    }
}

#[inline(always)]
fn groups_from<const N: usize, const WORDS: usize>(
    capturer: &Capturer,
    input: &[u8],
    start: usize,
) -> Option<Groups<N>> {
    let (mut inner, mut scratch) = ([Span { start, end: start }; N], [UNSET; WORDS]);
    let (rule, whole) = capture(capturer, input, start, &mut inner, &mut scratch)?;
    Some(Groups { rule, whole, inner })
}

/// The pattern of a `FromMatch` that matches all of `input`, and its `N` groups.
#[inline]
pub fn match_fields<P: Compiled, const N: usize, const WORDS: usize>(
    input: &[u8],
) -> Option<Groups<N>> {
    groups_from::<N, WORDS>(const { &Capturer::new(P::TABLE) }, input, 0)
}

/// The token that starts at `at`.
#[inline(never)]
pub fn token_by_table<P: Compiled, const WORDS: usize>(input: &[u8], at: usize) -> Token {
    token(const { &Tokenizer::new(P::TABLE) }, input, at, &mut [UNSET; WORDS])
}
